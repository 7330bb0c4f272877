//! The flow fields for ParaView: a `.vtu` file for each frequency, and `fields.pvd` to list them.

mod lattice;

use rayon::prelude::*;
use vtkio::model::{
    Attribute, Attributes, ByteOrder, CellType, Cells, DataSet, UnstructuredGridPiece, Version,
    VertexNumbers, Vtk,
};
use vtkio::xml::Compressor;

use self::lattice::Lattice;
use super::directory::Directory;
use super::profiles::{mean_pressure, pressure};
use crate::analysis::{Run, RunSampler};
use crate::diagnostics::{Error, Result};
use crate::hydro::Sample;

/// Frequencies share the evaluation of the basis, as many at a time as fit in this many samples.
const MOST_SAMPLES: usize = 4_000_000;
const CELLS_IN_A_TASK: usize = 64;

/// `frequencies` are indices into the results, distinct and in rising order of ω.
pub(super) fn write(run: &Run, frequencies: &[usize], directory: &Directory) -> Result<()> {
    let lattice = Lattice::new(run);
    let file_name = |index: usize| format!("fields_{:04}.vtu", index + 1);
    let samples = lattice.points.len() * (run.results.modes.len() + 2);
    for batch in frequencies.chunks((MOST_SAMPLES / samples).max(1)) {
        let sampler = run.sampler(batch);
        let blocks = sample(&sampler, &lattice);
        let flows: Vec<_> =
            sampler.flows().iter().map(|flow| (flow.frequency, &flow.name)).collect();
        batch.par_iter().try_for_each(|&index| {
            let flows = flows.par_iter().enumerate().filter(|(_, (other, _))| *other == index);
            let arrays = flows.flat_map_iter(|(flow, (_, name))| {
                arrays(run, index, name, blocks.iter().flat_map(|block| &block[flow]))
            });
            directory.write(&file_name(index), vtu(run, &lattice, arrays.collect())?)
        })?;
    }

    let (mut collection, mut time) = (String::new(), 0.0);
    for &index in frequencies {
        // ParaView needs a finite time, so ω = ∞ goes at twice the highest frequency.
        let omega = run.results.frequencies[index].omega;
        time = if omega.is_finite() { omega } else { 2.0 * time };
        collection +=
            &format!("    <DataSet timestep=\"{time}\" file=\"{}\"/>\n", file_name(index));
    }
    let pvd = format!(
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n  <Collection>\n{collection}  </Collection>\n</VTKFile>\n"
    );
    directory.write("fields.pvd", pvd)
}

/// For each run of cells, for each flow, the samples at the points that those cells made.
fn sample(sampler: &RunSampler, lattice: &Lattice) -> Vec<Vec<Vec<Sample>>> {
    let cells = (0..lattice.first_points.len() - 1).into_par_iter().chunks(CELLS_IN_A_TASK);
    let sample_cells = |sampler: &mut RunSampler, cells: Vec<usize>| {
        let mut block = vec![Vec::new(); sampler.flows().len()];
        for cell in cells {
            let locals =
                &lattice.locals[lattice.first_points[cell]..lattice.first_points[cell + 1]];
            if !locals.is_empty() {
                let found = sampler.sample(cell, locals).chunks(locals.len());
                block.iter_mut().zip(found).for_each(|(all, new)| all.extend_from_slice(new));
            }
        }
        block
    };
    cells.map_with(sampler.clone(), sample_cells).collect()
}

/// Single precision is plenty for pictures, and halves the files.
fn single(value: f64) -> f32 {
    (value as f32).clamp(f32::MIN, f32::MAX)
}

fn arrays<'a>(
    run: &Run,
    frequency: usize,
    flow: &str,
    samples: impl Iterator<Item = &'a Sample> + Clone,
) -> Vec<Attribute> {
    let (density, omega) = (run.results.settings.density, run.results.frequencies[frequency].omega);
    // Without a dot, a name needs no quotes in ParaView's calculator.
    let name = |quantity: &str| format!("{}_{quantity}", flow.replace('.', "_"));
    let scalar = |quantity: &str, value: &dyn Fn(&Sample) -> f64| {
        let values: Vec<f32> = samples.clone().map(|sample| single(value(sample))).collect();
        Attribute::scalars(name(quantity), 1).with_data(values)
    };
    let vector = |quantity: &str, value: fn(&Sample) -> [f64; 2]| {
        let values = samples.clone().map(value).flat_map(|[u, v]| [single(u), single(v), 0.0]);
        Attribute::vectors(name(quantity)).with_data(values.collect::<Vec<f32>>())
    };
    let pressure = |sample: &Sample| pressure(density, omega, sample.potential);
    vec![
        scalar("potential_re", &|sample| sample.potential.re),
        scalar("potential_im", &|sample| sample.potential.im),
        vector("velocity_re", |sample| sample.velocity.map(|part| part.re)),
        vector("velocity_im", |sample| sample.velocity.map(|part| part.im)),
        scalar("pressure_re", &|sample| pressure(sample).re),
        scalar("pressure_im", &|sample| pressure(sample).im),
        scalar("mean_pressure", &|sample| mean_pressure(density, sample)),
    ]
}

fn vtu(run: &Run, lattice: &Lattice, point: Vec<Attribute>) -> Result<Vec<u8>> {
    let of_parents = |name: &str, value: &dyn Fn(usize) -> usize| {
        let values: Vec<u32> = lattice.parents.iter().map(|&cell| value(cell) as u32).collect();
        Attribute::scalars(name, 1).with_data(values)
    };
    let cell = vec![
        of_parents("enriched", &|cell| run.is_enriched(cell).into()),
        of_parents("order", &|cell| run.order(cell)),
        of_parents("cell", &|cell| cell),
    ];
    let starts = [0].iter().chain(&lattice.ends);
    let kind = |(start, end)| if end - start == 3 { CellType::Triangle } else { CellType::Quad };
    let points: Vec<f64> =
        lattice.points.iter().flat_map(|point| [point.x, point.y, 0.0]).collect();
    let piece = UnstructuredGridPiece {
        points: points.into(),
        cells: Cells {
            cell_verts: VertexNumbers::XML {
                connectivity: lattice.connectivity.clone(),
                offsets: lattice.ends.clone(),
            },
            types: starts.zip(&lattice.ends).map(kind).collect(),
        },
        data: Attributes { point, cell },
    };
    let model = Vtk {
        version: Version::new_xml(1, 0),
        title: String::new(),
        byte_order: ByteOrder::LittleEndian,
        data: DataSet::inline(piece),
        file_path: None,
    };
    let mut bytes = Vec::new();
    // `Vtk::export` never compresses, and LZ4 is quicker than no compression.
    let written =
        model.try_into_xml_format(Compressor::LZ4, 1).and_then(|xml| xml.write(&mut bytes));
    written.map(|()| bytes).map_err(|cause| {
        Error::new("cannot-write", format!("cannot encode the fields: {cause}; try --fields none"))
    })
}

//! The flow fields for ParaView: `.vtu` files for each frequency, and `fields.pvd` to list them.

mod lattice;
mod revolved;

use std::f64::consts::PI;

use rayon::prelude::*;
use vtkio::model::{
    Attribute, Attributes, ByteOrder, CellType, Cells, DataSet, UnstructuredGridPiece, Version,
    VertexNumbers, Vtk,
};
use vtkio::xml::Compressor;

use self::lattice::Lattice;
use self::revolved::{Revolved, in_cartesian_axes};
use super::directory::Directory;
use super::profiles::{mean_pressure, pressure};
use crate::analysis::{Run, RunSampler};
use crate::diagnostics::{Error, Result};
use crate::domain::Role;
use crate::hydro::Sample;
use crate::results::Complex64;

/// Frequencies share the evaluation of the basis, as many at a time as fit in this many samples.
const MOST_SAMPLES: usize = 4_000_000;
const CELLS_IN_A_TASK: usize = 64;

/// What the names of a frequency's files start with. A section has only the first.
const WATER: &str = "fields";
const UPWAVE: &str = "upwave";
const SURFACE: &str = "surface";
const HULL: &str = "hull";

fn file_name(part: &str, frequency: usize) -> String {
    format!("{part}_{:04}.vtu", frequency + 1)
}

/// `frequencies` are indices into the results, distinct and in rising order of ω.
pub(super) fn write(run: &Run, frequencies: &[usize], directory: &Directory) -> Result<()> {
    let lattice = Lattice::new(run);
    let mut parts = vec![WATER];
    write_plane(run, &lattice, WATER, frequencies, directory)?;
    if run.results.settings.axisymmetric {
        parts.push(UPWAVE);
        write_plane(run, &lattice, UPWAVE, frequencies, directory)?;
        if run.domain().has(Role::FreeSurface) {
            parts.push(SURFACE);
            write_revolved(run, SURFACE, |role| role == Role::FreeSurface, frequencies, directory)?;
        }
        if !run.results.bodies.is_empty() {
            parts.push(HULL);
            write_revolved(run, HULL, Role::is_body, frequencies, directory)?;
        }
    }
    directory.write("fields.pvd", collection(run, &parts, frequencies))
}

/// The meshed water; or, as `UPWAVE`, the other half of a body of revolution's meridian plane.
fn write_plane(
    run: &Run,
    lattice: &Lattice,
    part: &str,
    frequencies: &[usize],
    directory: &Directory,
) -> Result<()> {
    let (azimuth, side) = if part == UPWAVE { (PI, -1.0) } else { (0.0, 1.0) };
    let points: Vec<[f64; 3]> = lattice.points.iter().map(|at| [side * at.x, at.y, 0.0]).collect();
    let samples = lattice.points.len() * (run.results.modes.len() + 2);
    for batch in frequencies.chunks((MOST_SAMPLES / samples).max(1)) {
        let sampler = run.sampler(batch);
        let blocks = sample(&sampler, lattice, azimuth);
        let flows: Vec<_> =
            sampler.flows().iter().map(|flow| (flow.frequency, &flow.name)).collect();
        batch.par_iter().try_for_each(|&index| {
            let flows = flows.par_iter().enumerate().filter(|(_, (other, _))| *other == index);
            let arrays = flows.flat_map_iter(|(flow, (_, name))| {
                arrays(run, index, name, blocks.iter().flat_map(|block| &block[flow]))
            });
            let data = Attributes { point: arrays.collect(), cell: cell_arrays(run, lattice) };
            let file = vtu(&points, &lattice.connectivity, &lattice.ends, data)?;
            directory.write(&file_name(part, index), file)
        })?;
    }
    Ok(())
}

/// The boundaries that have some roles, turned about the axis.
fn write_revolved(
    run: &Run,
    part: &str,
    is_wanted: fn(Role) -> bool,
    frequencies: &[usize],
    directory: &Directory,
) -> Result<()> {
    for &index in frequencies {
        let wavenumber = run.results.frequencies[index].wavenumber.unwrap_or_default();
        let surface = Revolved::new(run, is_wanted, wavenumber);
        let sampler = run.sampler(&[index]);
        let mut point = Vec::new();
        for (flow, samples) in sampler.flows().iter().zip(surface.sample(&sampler)) {
            point.extend(arrays(run, index, &flow.name, samples.iter()));
            if part == SURFACE {
                point.extend(elevation_arrays(run, index, &flow.name, &samples));
            }
        }
        let ends: Vec<u64> = (4..=surface.connectivity.len() as u64).step_by(4).collect();
        let data = Attributes { point, cell: Vec::new() };
        let file = vtu(&surface.points, &surface.connectivity, &ends, data)?;
        directory.write(&file_name(part, index), file)?;
    }
    Ok(())
}

/// The text of `fields.pvd`. ParaView makes a block of each part, if there are several.
fn collection(run: &Run, parts: &[&str], frequencies: &[usize]) -> String {
    let (mut entries, mut time) = (String::new(), 0.0);
    for &index in frequencies {
        // ParaView needs a finite time, so ω = ∞ goes at twice the highest frequency.
        let omega = run.results.frequencies[index].omega;
        time = if omega.is_finite() { omega } else { 2.0 * time };
        for (number, part) in parts.iter().enumerate() {
            let block = match parts.len() {
                1 => String::new(),
                _ => format!(" part=\"{number}\" name=\"{part}\""),
            };
            let file = file_name(part, index);
            entries += &format!("    <DataSet timestep=\"{time}\"{block} file=\"{file}\"/>\n");
        }
    }
    format!(
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n  <Collection>\n{entries}  </Collection>\n</VTKFile>\n"
    )
}

/// For each run of cells, for each flow, the samples at the points that those cells made.
fn sample(sampler: &RunSampler, lattice: &Lattice, azimuth: f64) -> Vec<Vec<Vec<Sample>>> {
    let cells = (0..lattice.first_points.len() - 1).into_par_iter().chunks(CELLS_IN_A_TASK);
    let sample_cells = |sampler: &mut RunSampler, cells: Vec<usize>| {
        let mut block = vec![Vec::new(); sampler.flows().len()];
        for cell in cells {
            let locals =
                &lattice.locals[lattice.first_points[cell]..lattice.first_points[cell + 1]];
            if !locals.is_empty() {
                let found = sampler.sample_at_azimuth(cell, locals, azimuth).chunks(locals.len());
                for (all, new) in block.iter_mut().zip(found) {
                    all.extend(new.iter().map(|sample| in_cartesian_axes(sample, azimuth)));
                }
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

/// Without a dot, a name needs no quotes in ParaView's calculator.
fn array_name(flow: &str, quantity: &str) -> String {
    format!("{}_{quantity}", flow.replace('.', "_"))
}

fn arrays<'a>(
    run: &Run,
    frequency: usize,
    flow: &str,
    samples: impl Iterator<Item = &'a Sample> + Clone,
) -> Vec<Attribute> {
    let (density, omega) = (run.results.settings.density, run.results.frequencies[frequency].omega);
    let name = |quantity: &str| array_name(flow, quantity);
    let scalar = |quantity: &str, value: &dyn Fn(&Sample) -> f64| {
        let values: Vec<f32> = samples.clone().map(|sample| single(value(sample))).collect();
        Attribute::scalars(name(quantity), 1).with_data(values)
    };
    let vector = |quantity: &str, part: fn(Complex64) -> f64| {
        let velocity = |it: &Sample| [it.velocity[0], it.velocity[1], it.transverse_velocity];
        let values = samples.clone().flat_map(velocity).map(|value| single(part(value)));
        Attribute::vectors(name(quantity)).with_data(values.collect::<Vec<f32>>())
    };
    let pressure = |sample: &Sample| pressure(density, omega, sample.potential);
    vec![
        scalar("potential_re", &|sample| sample.potential.re),
        scalar("potential_im", &|sample| sample.potential.im),
        vector("velocity_re", |value| value.re),
        vector("velocity_im", |value| value.im),
        scalar("pressure_re", &|sample| pressure(sample).re),
        scalar("pressure_im", &|sample| pressure(sample).im),
        scalar("mean_pressure", &|sample| mean_pressure(density, sample)),
    ]
}

/// Of samples on the free surface.
fn elevation_arrays(run: &Run, frequency: usize, flow: &str, samples: &[Sample]) -> [Attribute; 2] {
    let (settings, omega) = (&run.results.settings, run.results.frequencies[frequency].omega);
    let elevation = |sample: &Sample| {
        pressure(settings.density, omega, sample.potential) / (settings.density * settings.gravity)
    };
    let array = |quantity: &str, part: fn(Complex64) -> f64| {
        let values: Vec<f32> = samples.iter().map(|it| single(part(elevation(it)))).collect();
        Attribute::scalars(array_name(flow, quantity), 1).with_data(values)
    };
    [array("elevation_re", |value| value.re), array("elevation_im", |value| value.im)]
}

fn cell_arrays(run: &Run, lattice: &Lattice) -> Vec<Attribute> {
    let of_parents = |name: &str, value: &dyn Fn(usize) -> usize| {
        let values: Vec<u32> = lattice.parents.iter().map(|&cell| value(cell) as u32).collect();
        Attribute::scalars(name, 1).with_data(values)
    };
    vec![
        of_parents("enriched", &|cell| run.is_enriched(cell).into()),
        of_parents("order", &|cell| run.order(cell)),
        of_parents("cell", &|cell| cell),
    ]
}

/// Each cell's points end in `connectivity` where `ends` says.
fn vtu(
    points: &[[f64; 3]],
    connectivity: &[u64],
    ends: &[u64],
    data: Attributes,
) -> Result<Vec<u8>> {
    let starts = [0].iter().chain(ends);
    let kind = |(start, end)| if end - start == 3 { CellType::Triangle } else { CellType::Quad };
    let piece = UnstructuredGridPiece {
        points: points.as_flattened().to_vec().into(),
        cells: Cells {
            cell_verts: VertexNumbers::XML {
                connectivity: connectivity.to_vec(),
                offsets: ends.to_vec(),
            },
            types: starts.zip(ends).map(kind).collect(),
        },
        data,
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

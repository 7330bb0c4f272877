//! The shapes of a tank's sloshing modes: a `.vtu` file for each, and `sloshing.pvd` to list them.
//!
//! A mode's potential is φ cos ωt, so its pressure is ρωφ sin ωt, its elevation (ω/g) φ sin ωt, and
//! the water's displacement (∇φ/ω) sin ωt. Each is scaled to a largest elevation of 1 m.

use vtkio::model::{Attribute, Attributes};

use super::arrays::{cell_arrays, single};
use super::lattice::Lattice;
use super::vtu::{collection, vtu};
use crate::analysis::Run;
use crate::diagnostics::Result;
use crate::hydro::{FieldSampler, RealSample};
use crate::output::directory::Directory;

/// Writes nothing if the run has no tank, or has not kept its shapes.
pub(in crate::output) fn write_sloshing(run: &Run, directory: &Directory) -> Result<()> {
    let Some((view, shapes)) = run.sloshing_shapes() else { return Ok(()) };
    let settings = &run.results.settings;
    let lattice = Lattice::new(&view);
    let points: Vec<[f64; 3]> = lattice.points.iter().map(|at| [at.x, at.y, 0.0]).collect();
    let mut data_sets = String::new();
    for (number, (shape, &omega)) in (1..).zip(shapes.iter().zip(&run.results.sloshing_frequencies))
    {
        let mut sampler = FieldSampler::new(&shape.fields);
        let mut samples = Vec::new();
        for (cell, &[first, end]) in lattice.first_points.array_windows().enumerate() {
            sampler.sample(shape.field, cell, &lattice.locals[first..end], &mut samples);
        }
        let point = arrays(&samples, omega, settings.density, settings.gravity);
        let data = Attributes { point, cell: cell_arrays(&view, &lattice) };
        let quads = lattice.quads.iter().map(|(points, _)| *points);
        let triangles = lattice.triangles.iter().map(|(points, _)| *points);
        let file = format!("sloshing_{number}.vtu");
        directory.write(&file, vtu(&points, quads, triangles, data)?)?;
        // Two modes may share a frequency, so the time is the mode's number.
        data_sets += &format!("    <DataSet timestep=\"{number}\" file=\"{file}\"/>\n");
    }
    directory.write("sloshing.pvd", collection(&data_sets))
}

fn arrays(samples: &[RealSample], omega: f64, density: f64, gravity: f64) -> Vec<Attribute> {
    // A potential is largest on the free surface, since it is harmonic and the walls are at rest.
    let potentials = samples.iter().map(|sample| sample.value);
    let largest = potentials.max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(1.0);
    let scale = gravity / (omega * largest);
    let scalar = |name: &str, value: &dyn Fn(&RealSample) -> f64| {
        let values: Vec<f32> = samples.iter().map(|sample| single(value(sample))).collect();
        Attribute::scalars(name, 1).with_data(values)
    };
    let gradient = |name: &str, factor: f64| {
        let vectors = samples.iter().flat_map(|it| [it.gradient[0], it.gradient[1], 0.0]);
        Attribute::vectors(name)
            .with_data(vectors.map(|it| single(factor * it)).collect::<Vec<_>>())
    };
    vec![
        scalar("potential", &|sample| scale * sample.value),
        scalar("pressure", &|sample| density * omega * scale * sample.value),
        gradient("velocity", scale),
        scalar("speed", &|sample| scale.abs() * sample.gradient[0].hypot(sample.gradient[1])),
        gradient("displacement", scale / omega),
    ]
}

//! The arrays of a field file, by name.

use vtkio::model::Attribute;

use super::lattice::Lattice;
use crate::analysis::RunView;
use crate::hydro::Sample;
use crate::output::profiles::{mean_pressure, pressure};
use crate::results::Complex64;

/// Single precision is plenty for pictures, and halves the files.
pub(super) fn single(value: f64) -> f32 {
    (value as f32).clamp(f32::MIN, f32::MAX)
}

/// Without a dot, a name needs no quotes in ParaView's calculator.
fn array_name(flow: &str, quantity: &str) -> String {
    format!("{}_{quantity}", flow.replace('.', "_"))
}

fn velocity(sample: &Sample) -> [Complex64; 3] {
    [sample.velocity[0], sample.velocity[1], sample.transverse_velocity]
}

/// The greatest speed in a period. Re(v e^{iωt}) traces an ellipse, and its square is
/// ½(v·v̄ + Re(v·v e^{2iωt})).
fn speed_amplitude(velocity: [Complex64; 3]) -> f64 {
    let steady: f64 = velocity.iter().map(Complex64::norm_sqr).sum();
    let oscillating: Complex64 = velocity.iter().map(|part| part * part).sum();
    (0.5 * (steady + oscillating.norm_sqr().sqrt())).sqrt()
}

pub(super) fn flow_arrays<'a>(
    run: &RunView,
    frequency: usize,
    flow: &str,
    samples: impl Iterator<Item = &'a Sample> + Clone,
) -> Vec<Attribute> {
    let density = run.results.settings.density;
    let omega = run.results.frequencies[frequency].omega;
    let name = |quantity: &str| array_name(flow, quantity);
    let scalar = |quantity: &str, value: &dyn Fn(&Sample) -> f64| {
        let values: Vec<f32> = samples.clone().map(|sample| single(value(sample))).collect();
        Attribute::scalars(name(quantity), 1).with_data(values)
    };
    let vector = |quantity: &str, part: fn(Complex64) -> f64| {
        let values = samples.clone().flat_map(velocity).map(|value| single(part(value)));
        Attribute::vectors(name(quantity)).with_data(values.collect::<Vec<f32>>())
    };
    let pressure = |sample: &Sample| pressure(density, omega, sample.potential);
    vec![
        scalar("potential_re", &|sample| sample.potential.re),
        scalar("potential_im", &|sample| sample.potential.im),
        vector("velocity_re", |value| value.re),
        vector("velocity_im", |value| value.im),
        scalar("speed_amplitude", &|sample| speed_amplitude(velocity(sample))),
        scalar("pressure_re", &|sample| pressure(sample).re),
        scalar("pressure_im", &|sample| pressure(sample).im),
        scalar("pressure_amplitude", &|sample| pressure(sample).norm_sqr().sqrt()),
        scalar("mean_pressure", &|sample| mean_pressure(density, sample)),
    ]
}

/// The arrays of the elevation, from samples on the free surface.
pub(super) fn elevation_arrays(
    run: &RunView,
    frequency: usize,
    flow: &str,
    samples: &[Sample],
) -> [Attribute; 3] {
    let settings = &run.results.settings;
    let omega = run.results.frequencies[frequency].omega;
    let elevation = |sample: &Sample| {
        pressure(settings.density, omega, sample.potential) / (settings.density * settings.gravity)
            + sample.air_head
    };
    let array = |quantity: &str, part: fn(Complex64) -> f64| {
        let values: Vec<f32> = samples.iter().map(|it| single(part(elevation(it)))).collect();
        Attribute::scalars(array_name(flow, quantity), 1).with_data(values)
    };
    [
        array("elevation_re", |value| value.re),
        array("elevation_im", |value| value.im),
        array("elevation_amplitude", |value| value.norm()),
    ]
}

pub(super) fn cell_arrays(run: &RunView, lattice: &Lattice) -> Vec<Attribute> {
    let of_parents = |name: &str, value: &dyn Fn(usize) -> usize| {
        let values: Vec<u32> = lattice.parents().map(|cell| value(cell) as u32).collect();
        Attribute::scalars(name, 1).with_data(values)
    };
    vec![
        of_parents("enriched", &|cell| run.is_enriched(cell).into()),
        of_parents("order", &|cell| run.order(cell)),
        of_parents("cell", &|cell| cell),
    ]
}

//! The sweep against the direct solver, over random settings.

use fastrand::Rng;
use xfem::{Analysis, Mesh, Radiation, Settings, Solver};

use crate::common::repository;
use crate::consistency::{floats, section};
use crate::likeness::difference;

/// One, two or a few frequencies, some of them nearly equal, or enough to be interpolated.
fn frequencies(random: &mut Rng) -> Vec<f64> {
    let count = [1, 2, 2, 3, 5, 12, 45][random.usize(..7)];
    let mut omegas: Vec<f64> = (0..count).map(|_| 0.3 + 3.5 * random.f64()).collect();
    match random.usize(..4) {
        0 => omegas.push(omegas[0] * (1.0 + 1e-7)),
        1 => omegas.push(omegas[0]),
        2 => omegas.push(f64::INFINITY),
        _ => {}
    }
    omegas
}

fn settings(random: &mut Rng) -> Settings {
    let mut settings = Settings::default();
    settings.omega = frequencies(random);
    settings.order = Some(random.usize(2..=if settings.omega.len() > 6 { 4 } else { 7 }));
    settings.estimate = false;
    if random.usize(..4) == 0 {
        settings.radiation = Radiation::Sommerfeld;
    }
    if random.bool() {
        floats(&mut settings);
    }
    for _ in 0..random.usize(..3) {
        let side = if random.bool() { 1.0 } else { -1.0 };
        settings.probes.push([side * (2.0 + 0.9 * random.f64()), -2.0 * random.f64()]);
    }
    settings
}

fn difference_from_direct(mesh: &Mesh, settings: &Settings) -> f64 {
    let [sweep, direct] = [Solver::Sweep, Solver::Direct].map(|solver| {
        let mut settings = settings.clone();
        settings.solver = solver;
        Analysis::new(mesh, &settings).unwrap().run().unwrap().results
    });
    difference(&sweep, &direct)
}

#[test]
fn the_sweep_is_the_direct_solution_with_any_settings() {
    // Its ends are 40 m deep, so their dense blocks are factorised.
    let deep = Mesh::read(repository("tests/data/coarse.msh")).unwrap();
    for seed in 0..24 {
        let mut random = Rng::with_seed(seed);
        let mesh = if seed % 2 == 0 { deep.clone() } else { section(&mut random).mesh() };
        let settings = settings(&mut random);
        let difference = difference_from_direct(&mesh, &settings);
        assert!(difference < 1e-7, "seed {seed}: {difference:e} with {settings:?}");
    }
}

#[test]
fn a_few_frequencies_lose_no_digits() {
    let mesh = Mesh::read(repository("tests/data/coarse.msh")).unwrap();
    for omegas in [&[1.0][..], &[1.0, 3.0], &[1.0, 2.0, 3.0], &[1.0, 3.0, 3.0000001]] {
        let mut settings = Settings::default();
        (settings.omega, settings.order, settings.estimate) = (omegas.to_vec(), Some(7), false);
        let difference = difference_from_direct(&mesh, &settings);
        assert!(difference < 1e-9, "{omegas:?}: {difference:e}");
    }
}

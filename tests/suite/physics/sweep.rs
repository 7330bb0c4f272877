//! The sweep against the direct solver, over random settings.

use fastrand::Rng;
use xfem::{Analysis, Mesh, Radiation, Settings, Solver};

use crate::support::common::repository;
use crate::support::likeness::difference;
use crate::support::sketch::{HULL, Sketch, WATER};
use crate::support::waters::deep_water;
use crate::support::waters::open_water;
use crate::support::waters::{floats, section};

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
fn the_sweep_is_the_direct_solution_with_headings_and_losses_and_in_deep_water() {
    for seed in 0..18 {
        let mut random = Rng::with_seed(seed);
        let mut settings = settings(&mut random);
        settings.omega.retain(|omega| omega.is_finite());
        settings.order = settings.order.min(Some(4));
        settings.radiation = Radiation::Modal;
        settings.headings = (0..random.usize(..3)).map(|_| 170.0 * random.f64() - 85.0).collect();
        let mut sketch = match seed % 3 {
            0 => deep_water(WATER, &[HULL]).hull("body", HULL),
            _ => section(&mut random),
        };
        if seed % 3 == 1 {
            sketch = sketch.regroup("radiation", [[2.9, -9.0], [3.1, 0.0]], Some("wall"));
            settings.reflection.insert("wall".into(), random.f64());
        }
        if random.bool() {
            sketch = sketch.regroup("free_surface", [[-2.5, 0.0], [0.0, 0.0]], Some("gap"));
            settings.groups.insert("gap".into(), "free_surface".into());
            settings.surface_damping.insert("gap".into(), 0.3 * random.f64());
        }
        if seed % 3 == 0 && random.bool() {
            sketch = sketch.line("screen", &[[1.5, 0.0], [1.5, -1.5]]);
            settings.groups.insert("screen".into(), "wall".into());
            settings.porous.insert("screen".into(), [random.f64(), -random.f64()]);
        }
        let difference = difference_from_direct(&sketch.mesh(), &settings);
        assert!(difference < 1e-7, "seed {seed}: {difference:e} with {settings:?}");
    }
}

#[test]
fn the_sweep_is_the_direct_solution_on_a_body_of_revolution() {
    let mesh = Sketch::barge().half().rename("symmetry", "axis").mesh();
    for seed in 0..6 {
        let mut random = Rng::with_seed(seed);
        let mut settings = Settings::default();
        (settings.axisymmetric, settings.estimate) = (true, false);
        (settings.omega, settings.order) = (frequencies(&mut random), Some(random.usize(2..=4)));
        let difference = difference_from_direct(&mesh, &settings);
        assert!(difference < 1e-7, "seed {seed}: {difference:e} with {settings:?}");
    }
}

/// So few waves on so long a surface are solved one by one.
#[test]
fn a_long_surface_gives_the_direct_solution() {
    let water = [[-20.0, -1.5], [20.0, 0.0]];
    let long = || open_water(water, &[HULL]).hull("body", HULL);
    let lossy = long()
        .regroup("radiation", [[19.9, -2.0], [20.1, 0.0]], Some("wall"))
        .line("wall", &[[3.0, 0.0], [3.0, -1.0]])
        .line("screen", &[[3.0, 0.0], [3.0, -1.0]]);
    type Change = fn(&mut Settings);
    let cases: [(Sketch, Change); 5] = [
        (long(), floats),
        (long(), |it| it.headings = vec![40.0]),
        (long(), |it| it.radiation = Radiation::Sommerfeld),
        (long().half().rename("symmetry", "axis"), |it| it.axisymmetric = true),
        (lossy, |it| it.porous = [("screen".into(), [0.5, -0.2])].into()),
    ];
    for (index, (sketch, change)) in cases.into_iter().enumerate() {
        let mut settings = Settings::default();
        (settings.omega, settings.order, settings.estimate) = (vec![5.0, 6.0], Some(4), false);
        change(&mut settings);
        let difference = difference_from_direct(&sketch.mesh(), &settings);
        assert!(difference < 1e-9, "case {index}: {difference:e}");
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

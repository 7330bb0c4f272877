//! However the equations are solved, the answer is the same.

use fastrand::Rng;
use xfem::results::Results;
use xfem::{Radiation, Settings, Solver};

use crate::support::common::{repository, solve};
use crate::support::likeness::assert_alike;
use crate::support::sketch::Sketch;
use crate::support::solving::{assert_near, solved};
use crate::support::waters::{OMEGAS, section};

#[test]
fn the_sweep_is_the_direct_solution() {
    let sketch = section(&mut Rng::with_seed(3));
    let omegas: Vec<f64> = (1..=40).map(|i| 0.1 * f64::from(i)).collect();
    for (radiation, tolerance) in [(Radiation::Modal, 1e-9), (Radiation::Sommerfeld, 1e-7)] {
        let [sweep, direct] = [Solver::Sweep, Solver::Direct].map(|solver| {
            solved(&sketch, &omegas, |settings| {
                (settings.order, settings.estimate, settings.solver, settings.radiation) =
                    (Some(5), false, solver, radiation)
            })
        });
        assert_alike(&sweep, &direct, tolerance);
    }
}

#[test]
fn the_sweep_is_the_direct_solution_with_corner_functions_on_the_ends() {
    // A large radius puts corner functions on the ends.
    for (radius, unevenness) in [(None, 0.0), (Some(4.0), 0.0), (Some(2.7), 0.0), (None, 1e-5)] {
        let sketch = Sketch::barge()
            .moved(|[x, y]| [x, y + unevenness * x.max(0.0) * y * (y + 1.0) * (y + 2.5)]);
        let [sweep, direct] = [Solver::Sweep, Solver::Direct].map(|solver| {
            solved(&sketch, &OMEGAS, |settings| {
                (settings.order, settings.estimate) = (Some(5), false);
                (settings.solver, settings.radius) = (solver, radius);
            })
        });
        assert_alike(&sweep, &direct, 1e-9);
    }
}

/// Every so many of the frequencies: taken from the whole sweep, and solved without the others.
fn within_a_sweep_and_apart(
    sketch: &Sketch,
    omegas: &[f64],
    step: usize,
    change: fn(&mut Settings),
) -> [Results; 2] {
    let mut long = solved(sketch, omegas, change);
    long.frequencies = long.frequencies.into_iter().step_by(step).collect();
    let few: Vec<f64> = omegas.iter().copied().step_by(step).collect();
    [long, solved(sketch, &few, change)]
}

#[test]
fn a_long_sweep_gives_what_each_frequency_gives_alone() {
    // In these depths the band passes close to where the depth modes merge.
    let omegas: Vec<f64> = (0..100).map(|i| 0.8 + 0.04 * f64::from(i)).collect();
    for stretch in [0.0, 5.0] {
        let sketch = Sketch::barge().moved(|[x, y]| [x, y + stretch * (y + 1.0).min(0.0)]);
        let [long, few] = within_a_sweep_and_apart(&sketch, &omegas, 11, |settings| {
            (settings.order, settings.estimate) = (Some(3), false)
        });
        assert_alike(&long, &few, 2e-8);
    }
}

#[test]
fn a_sweep_too_rich_to_interpolate_gives_what_each_frequency_gives_alone() {
    let sketch = Sketch::barge().moved(|[x, y]| [x + 25.0 * (x - x.clamp(-1.0, 1.0)), y]);
    let omegas: Vec<f64> = (0..140).map(|i| 1.0 + 0.025 * f64::from(i)).collect();
    let [long, few] = within_a_sweep_and_apart(&sketch, &omegas, 19, |settings| {
        (settings.order, settings.refine, settings.estimate) = (Some(4), 2, false)
    });
    assert_alike(&long, &few, 1e-7);
}

#[test]
fn the_sweep_loses_nothing_at_the_closed_boxs_resonances() {
    // With no body and few modes the factorised box sloshes at kL = nπ.
    let omegas = [1.0, 2.0, 3.0]
        .map(|n| n * std::f64::consts::PI / 6.0)
        .map(|k| (9.81 * k * (2.5 * k).tanh()).sqrt());
    let results = solved(&Sketch::sea(&[]), &omegas, |settings| settings.order = Some(6));
    results
        .frequencies
        .iter()
        .for_each(|entry| assert_near(entry.transmission.unwrap(), 1.0, 1e-10));
}

#[test]
fn threads_change_nothing() {
    // The second is large enough for single fronts and solves to be shared.
    for options in ["", "--refine 1 --order 5 --no-estimate"] {
        let [one, two] = [1, 2].map(|threads| {
            solve(
                &repository("tests/data/reference/skirt.msh"),
                &format!("--omega 1:4:30 --threads {threads} {options}"),
            )
        });
        assert_eq!(one["frequencies"], two["frequencies"]);
    }
}

#[test]
fn a_mesh_large_enough_to_be_dissected_gives_what_a_small_one_gives() {
    let sketch = Sketch::barge().line("body", &[[1.0, -1.0], [1.0, -1.5]]);
    let [large, small] = [(4, 2), (1, 6)].map(|(refine, order)| {
        solved(&sketch, &[2.0, f64::INFINITY], |settings| {
            (settings.refine, settings.order, settings.estimate) = (refine, Some(order), false)
        })
    });
    // Dissection starts at 12,000 cells, and a cell of order 2 has about four unknowns.
    assert!(large.unknowns > 4 * 13_000);
    assert_alike(&large, &small, 2e-5);
}

//! Motions, drag, natural frequencies and seas, against the closed forms of an oscillator.

use std::f64::consts::PI;

use super::example::{self, ADDED_MASS, DAMPING, EXCITATION, HEAVE_STIFFNESS, MASS};
use super::{Curves, EquationOfMotion, InRegularWaves, Recorder, in_seas, ratio_damping, respond};
use crate::diagnostics::Log;
use crate::linalg::Complex;
use crate::model::{Design, Waves};
use crate::results::{Floating, SeaResponse};
use crate::settings::{Sea, Settings, Spectrum};

const HEAVE_INERTIA: f64 = MASS + ADDED_MASS[1];

#[track_caller]
fn assert_close(found: impl Into<Complex>, wanted: impl Into<Complex>, tolerance: f64) {
    let (found, wanted) = (found.into(), wanted.into());
    assert!((found - wanted).norm() <= tolerance * wanted.norm(), "{found}, not {wanted}");
}

fn in_wave(omega: f64, design: Design) -> Floating {
    let water = example::water([omega]);
    let response = respond(&water, std::slice::from_ref(&design)).remove(0).unwrap();
    Recorder { water: &water, design: &design }.entry(0, &response[0]).floating.unwrap()
}

fn even_steps(step: f64, count: u32) -> impl Iterator<Item = f64> {
    (1..=count).map(move |index| step * f64::from(index))
}

fn in_sea(step: f64, count: u32, design: Design) -> SeaResponse {
    let water = example::water(even_steps(step, count));
    let response = respond(&water, std::slice::from_ref(&design)).remove(0).unwrap();
    let headings = Waves::new(&Settings::default()).headings;
    let regular = InRegularWaves { design: &design, response: &response, estimates: &[] };
    in_seas(&water, &[regular], &headings).remove(0).unwrap().remove(0).statistics
}

fn heave_damper(damping: f64) -> Vec<Vec<f64>> {
    vec![vec![0.0; 3], vec![0.0, damping, 0.0], vec![0.0; 3]]
}

#[test]
fn heave_is_that_of_a_damped_oscillator() {
    let omega = 1.7;
    let found = in_wave(omega, example::design(|it| it.damping = heave_damper(3e3)));
    let stiffness = HEAVE_STIFFNESS - omega * omega * HEAVE_INERTIA;
    let heave = EXCITATION[1] / Complex::new(stiffness, omega * (DAMPING[1] + 3e3));
    assert_close(found.rao[1], heave, 1e-13);
    assert_close(found.absorbed_power, 0.5 * 3e3 * (omega * heave.norm()).powi(2), 1e-13);
    assert_close(found.restraint[1], Complex::new(0.0, -omega * 3e3) * heave, 1e-13);
}

#[test]
fn a_lock_holds_its_mode_and_takes_the_wave_force() {
    let found = in_wave(1.7, example::design(|it| it.lock = vec!["sway".into()]));
    assert_eq!(found.rao[0], Complex::ZERO);
    assert_close(found.restraint[0], -EXCITATION[0], 1e-12);
}

#[test]
fn at_resonance_drag_gives_the_amplitude_that_solves_a_quadratic() {
    let omega = (HEAVE_STIFFNESS / HEAVE_INERTIA).sqrt();
    let design = example::design(|settings| {
        settings.drag = vec![0.0, 5e3, 0.0];
        settings.amplitude = Some(0.4);
    });
    // The speed U has (B + (8/3π)cU)·U = aX.
    let quadratic = 8.0 / (3.0 * PI) * 5e3;
    let discriminant = DAMPING[1].powi(2) + 4.0 * quadratic * 0.4 * EXCITATION[1].norm();
    let speed = (discriminant.sqrt() - DAMPING[1]) / (2.0 * quadratic);
    assert_close(0.4 * omega * in_wave(omega, design).rao[1].norm(), speed, 1e-10);
}

#[test]
fn a_damping_ratio_adds_its_share_at_the_natural_frequency() {
    let design = example::design(|it| it.damping_ratio = [("heave".into(), 0.1)].into());
    let curves =
        Curves::at_heading(&design.bodies.modes, &example::water(even_steps(0.1, 60)), 0.0);
    let design =
        design.with_ratio_damping(ratio_damping(&design, &curves, &mut Log::default()).unwrap());
    let critical = 2.0 * (HEAVE_STIFFNESS * HEAVE_INERTIA).sqrt();
    assert_close(design.ratio_damping[1], 0.1 * critical, 1e-10);

    let equation = EquationOfMotion::new(&design);
    let oscillations = equation.oscillations(&curves, &curves.omegas());
    let mut natural = oscillations.iter().map(|it| equation.natural_frequency(&curves, it));
    let heave = natural.find(|natural| natural.mode == "heave").unwrap();
    assert_close(heave.omega, (HEAVE_STIFFNESS / HEAVE_INERTIA).sqrt(), 1e-10);
    assert_close(heave.damping_ratio.unwrap(), 0.1 + DAMPING[1] / critical, 1e-10);
}

#[test]
fn in_white_noise_an_oscillator_has_its_known_variance() {
    let density = 0.01;
    let white = Spectrum::new("white", vec![0.0, 60.0], vec![density; 2]);
    let found = in_sea(0.02, 3000, example::design(|settings| settings.spectra = vec![white]));
    // σ² = πS|X|²/2BC, less the part below the first frequency, where the body rides the wave.
    let variance = PI * density * HEAVE_STIFFNESS / (2.0 * DAMPING[1]) - 0.02 * density;
    assert_close(found.significant_motion[1], 2.0 * variance.sqrt(), 1e-5);
}

#[test]
fn in_a_sea_drag_acts_as_the_damper_that_stands_for_it() {
    let seas = vec![Sea::new(1.0, 4.0)];
    let with_drag = example::design(|settings| {
        settings.seas = seas.clone();
        settings.drag = vec![0.0, 5e3, 0.0];
    });
    let with_drag = in_sea(0.02, 400, with_drag);
    let damping = with_drag.drag_damping[1];
    let with_damper = example::design(|settings| {
        settings.seas = seas;
        settings.damping = heave_damper(damping);
    });
    let with_damper = in_sea(0.02, 400, with_damper);
    assert_close(with_drag.significant_motion[1], with_damper.significant_motion[1], 1e-10);
    // A damper b takes the power bσ², for the standard deviation σ of the velocity.
    let deviation = (with_damper.absorbed_power.unwrap() / damping).sqrt();
    assert_close(damping, (8.0 / PI).sqrt() * 5e3 * deviation, 1e-9);
}

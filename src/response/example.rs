//! A body and hydrodynamics in closed form, for tests that need no mesh.
//!
//! The body is a rectangle whose added mass and damping are constant and diagonal, so that each of
//! its modes is a plain oscillator. Its excitation is that of very long waves in heave.

use std::sync::Arc;

use nalgebra::{DMatrix, DVector};

use crate::diagnostics::Log;
use crate::equation::WaveCondition;
use crate::hydrodynamics::{AtWave, Coefficients, FarField, Hydrodynamics, Incident, Outputs};
use crate::linalg::Complex;
use crate::model::{Bodies, Design};
use crate::settings::{Mass, Settings};

pub const MASS: f64 = 1025.0 * 4.0;
pub const HEAVE_STIFFNESS: f64 = 1025.0 * 9.81 * 4.0;
pub const ADDED_MASS: [f64; 3] = [1500.0, 6000.0, 900.0];
pub const DAMPING: [f64; 3] = [800.0, 2500.0, 100.0];
pub const EXCITATION: [Complex; 3] =
    [Complex::new(0.0, 9e3), Complex::new(HEAVE_STIFFNESS, 0.0), Complex::new(0.0, 2e3)];

/// A floating rectangle, 4 m by 1 m, whose centre is its centre of gravity.
pub fn design(change: impl FnOnce(&mut Settings)) -> Design {
    let mut settings = Settings::default();
    settings.body.mass = Some(Mass::Auto);
    settings.body.centre = Some([0.0, -0.5]);
    settings.body.gyration = Some(1.2);
    change(&mut settings);
    let bodies = Arc::new(Bodies::rectangle(4.0, 1.0, &settings));
    Design::new(&bodies, &settings, &mut Log::default()).unwrap()
}

pub fn water(omegas: impl IntoIterator<Item = f64>) -> Hydrodynamics {
    let diagonal = |entries: [f64; 3]| DMatrix::from_diagonal(&DVector::from_row_slice(&entries));
    let at_wave = |omega: f64| AtWave {
        wave: WaveCondition::new(omega, 0.0, 9.81, f64::INFINITY),
        coefficients: Coefficients {
            omega,
            added_mass: diagonal(ADDED_MASS),
            damping: diagonal(DAMPING),
        },
        radiation: vec![Outputs::default(); 3],
        incident: Some(Incident {
            excitation: EXCITATION.into(),
            froude_krylov: Vec::new(),
            outputs: Outputs::default(),
            power: 1025.0 * 9.81 * 9.81 / (4.0 * omega),
            far_field: FarField::Section { transmitted_power: 1.0 },
            drift_factor: None,
        }),
        chambers: Vec::new(),
        edges: Vec::new(),
        losses: Vec::new(),
        checks: Vec::new(),
    };
    Hydrodynamics { waves: omegas.into_iter().map(at_wave).collect(), ..Hydrodynamics::default() }
}

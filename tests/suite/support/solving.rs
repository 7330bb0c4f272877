//! Solving a sketch, and reading its results.

use xfem::Settings;
use xfem::results::{Complex64, Floating, Frequency, Results};

use crate::support::sketch::Sketch;

pub const DENSITY: f64 = 1025.0;

pub const GRAVITY: f64 = 9.81;

/// The added mass of a square of side 2a in unbounded fluid, over ρa².
pub const SQUARE: f64 = 4.753758;

/// With the default method.
#[track_caller]
pub fn solved(sketch: &Sketch, omega: &[f64], change: impl FnOnce(&mut Settings)) -> Results {
    let results = sketch.try_with(|settings| {
        *settings = Settings::default();
        settings.omega = omega.to_vec();
        change(settings);
    });
    results.unwrap()
}

#[track_caller]
pub fn assert_near(found: impl Into<Complex64>, wanted: impl Into<Complex64>, tolerance: f64) {
    let (found, wanted) = (found.into(), wanted.into());
    assert!(
        (found - wanted).norm() <= tolerance,
        "{found} is not {wanted}: off by {:e}",
        (found - wanted).norm()
    );
}

pub fn floating(entry: &Frequency) -> &Floating {
    entry.floating.as_ref().unwrap()
}

pub fn diagonal(entries: &[f64]) -> Vec<Vec<f64>> {
    let row =
        |i: usize| (0..entries.len()).map(|j| if i == j { entries[i] } else { 0.0 }).collect();
    (0..entries.len()).map(row).collect()
}

pub fn has_warning(results: &Results, code: &str) -> bool {
    results.warnings.iter().any(|warning| warning.code == code)
}

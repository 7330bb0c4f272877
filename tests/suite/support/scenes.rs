//! Sketches that several tests start from, and what may be expected of one.

use xfem::Settings;
use xfem::results::Results;

use crate::support::sketch::{Area, Point, Sketch};

/// For two descriptions of the very same cells.
pub const SAME: f64 = 1e-9;
/// For other cells or other corner functions, at order 4 on the sketches' coarse cells.
pub const CLOSE: f64 = 1e-4;

pub const LEFT: Area = [[-3.0, -9.0], [-3.0, 0.0]];
pub const RIGHT: Area = [[3.0, -9.0], [3.0, 0.0]];
pub const UNDERSIDE: Area = [[-1.0, -1.0], [1.0, -1.0]];
pub const TWINS: [Area; 2] = [[[-2.0, -1.0], [-1.0, 0.0]], [[1.0, -1.0], [2.0, 0.0]]];
pub const SUNK: Area = [[-0.5, -1.5], [0.5, -0.5]];
pub const KEEL: [Point; 2] = [[0.0, -1.0], [0.0, -2.0]];

pub fn given(pairs: &[(&str, &str)]) -> impl FnOnce(&mut Settings) {
    |settings| settings.groups.extend(pairs.iter().map(|&(key, role)| (key.into(), role.into())))
}

#[track_caller]
pub fn refused(sketch: Sketch, code: &str, place: &str) {
    let error = sketch.try_with(|_| {}).expect_err("the mesh was accepted");
    assert_eq!(error.code, code, "{error}");
    assert!(error.message.contains(place), "{error}");
}

#[track_caller]
pub fn noted(sketch: Sketch, code: &str) -> Results {
    let results = sketch.solve();
    assert!(results.notes.iter().any(|note| note.code == code), "{:?}", results.notes);
    assert_eq!(results.warnings, []);
    results
}

#[track_caller]
pub fn warned(sketch: Sketch, code: &str) -> Results {
    let results = sketch.solve();
    assert!(results.warnings.iter().any(|warning| warning.code == code), "{:?}", results.warnings);
    results
}

pub fn twins(left: &str, right: &str) -> Sketch {
    Sketch::sea(&TWINS).hull(left, TWINS[0]).hull(right, TWINS[1])
}

pub fn unbounded() -> Sketch {
    let (all, square) = ([[-2.0, -1.5], [2.0, 2.5]], [[-0.5, -0.5], [0.5, 0.5]]);
    Sketch::default().fill("fluid", all, &[square]).hull("far_field", all).hull("body", square)
}

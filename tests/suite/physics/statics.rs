//! Hydrostatics, masses and what restores a body.

use xfem::Mass;
use xfem::results::Results;

use crate::support::common::{repository, solve};
use crate::support::scenes::{KEEL, SUNK};
use crate::support::sketch::Sketch;
use crate::support::solving::has_warning;

#[test]
fn a_body_on_a_foundation_displaces_its_own_area() {
    let [flap, foundation] = [[[-0.5, -2.0], [0.5, 0.0]], [[-1.0, -2.5], [1.0, -2.0]]];
    let sketch = Sketch::sea(&[flap, foundation]).hull("body", flap).hull("wall", foundation);
    let body = sketch.moved(|[x, y]| [x + 0.25, y]).solve().bodies.remove(0);
    let [x, y] = body.centre_of_buoyancy.unwrap();
    for (found, wanted) in [(body.area, 2.0), (body.waterplane, 1.0), (x, 0.25), (y, -1.0)] {
        assert!((found - wanted).abs() < 1e-12, "{body:?}");
    }
}

#[test]
fn a_mass_of_nothing_gets_a_warning() {
    let floating = |sketch: Sketch| {
        sketch
            .try_with(|it| (it.body.mass, it.lock) = (Some(Mass::Auto), vec!["heave".into()]))
            .unwrap()
    };
    assert!(has_warning(&floating(Sketch::sea(&[]).line("body", &KEEL)), "no-displacement"));
    assert!(!has_warning(&floating(Sketch::sea(&[SUNK]).hull("body", SUNK)), "no-displacement"));
}

#[test]
fn a_resonance_that_nothing_restores_has_no_damping_ratio() {
    let options = "--omega 0.5:2.5:11 --order 2 --mass auto --lock heave,roll";
    let json = solve(&repository("meshes/two_barges.msh"), options);
    let results: Results = serde_json::from_value(json).unwrap();
    assert!(!results.natural_frequencies.is_empty());
    assert!(results.natural_frequencies.iter().all(|it| it.damping_ratio.is_none()));
}

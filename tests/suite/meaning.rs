//! Numbers that would have no meaning are made right, or get a warning.

use xfem::results::Results;
use xfem::{Mass, Settings};

use crate::common::{repository, solve};
use crate::likeness::assert_alike;
use crate::scenes::{KEEL, RIGHT, SUNK, given};
use crate::sketch::{HULL, Sketch};

fn has_warning(results: &Results, code: &str) -> bool {
    results.warnings.iter().any(|warning| warning.code == code)
}

/// A tank whose walls lean, with a floating box in it.
fn tank(walls: &str) -> Sketch {
    let sketch = Sketch::barge().rename("body", "body_1").rename("radiation", walls);
    sketch.rename("bottom", walls).moved(|[x, y]| [x * (1.0 + 0.1 * y) + 0.05 * y, y])
}

#[test]
fn closed_water_has_no_mean_vertical_force() {
    let at_order_6 = |settings: &mut Settings| settings.order = Some(6);
    let results = tank("body_2").try_with(at_order_6).unwrap();
    let forces = &results.frequencies[0].mean_force;
    for (case, force) in forces {
        assert!(force[1].abs() > 1.0, "{case}: {force:?}");
        assert!(
            (force[1] + force[4]).abs() < 1e-5 * force[1].abs().max(100.0),
            "{case}: {force:?}"
        );
    }
    // Walls that are no body take their share just the same.
    let in_fixed_tank = tank("wall").try_with(at_order_6).unwrap();
    for (mode, force) in &in_fixed_tank.frequencies[0].mean_force {
        let wanted = forces[&format!("body_1.{mode}")][1];
        assert!((force[1] - wanted).abs() < 1e-5 * wanted.abs(), "{mode}: {force:?}, {wanted}");
    }
}

#[test]
fn a_tank_in_a_hull_adds_no_mean_vertical_force() {
    let shell = Sketch::sea(&[]).hull("body", HULL).try_with(given(&[("fluid", "fluid")])).unwrap();
    let solid = Sketch::barge().solve();
    for (case, force) in &shell.frequencies[0].mean_force {
        let wanted = solid.frequencies[0].mean_force[case][1];
        assert!(
            (force[1] - wanted).abs() < 1e-3 * wanted.abs().max(1000.0),
            "{case}: {force:?}, {wanted}"
        );
    }
}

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
fn a_velocity_without_bound_gets_a_warning() {
    for (probe, omega, is_unbounded) in [
        ([1.0, -1.0], 2.0, true),
        ([1.001, -1.0], 2.0, false),
        ([0.5, -1.0], 2.0, false),
        ([1.0, 0.0], 2.0, false),
        ([1.0, 0.0], f64::INFINITY, true),
    ] {
        let results =
            Sketch::barge().try_with(|it| (it.probes, it.omega) = (vec![probe], vec![omega]));
        assert_eq!(has_warning(&results.unwrap(), "probe-on-corner"), is_unbounded, "{probe:?}");
    }
}

#[test]
fn a_drawing_far_from_its_origin_loses_nothing() {
    // The corner's functions are nearly polynomials at so shallow an angle, which magnifies noise.
    let [home, far] = [0.0, 500e3].map(|shift| {
        let sketch =
            Sketch::barge().moved(|[x, y]| [x + shift + 0.7 * y * (1.0 - x.abs() / 3.0), y / 16.0]);
        let sketch = sketch.moved(|node| node.map(|value| (value * 1024.0).round() / 1024.0));
        let mut results = sketch
            .try_with(|it| (it.order, it.body.centre) = (Some(7), Some([shift, 0.0])))
            .unwrap();
        // Phases refer to x = 0.
        let entry = &mut results.frequencies[0];
        let phase = xfem::results::Complex64::cis(entry.wavenumber.unwrap() * shift);
        for force in &mut entry.excitation {
            *force *= phase;
        }
        entry.reflection = entry.reflection.map(|wave| wave * phase * phase);
        results
    });
    assert_alike(&far, &home, 1e-7);
}

#[test]
fn water_behind_a_porous_screen_has_the_mean_pressure_of_that_before_it() {
    let screen = [[-2.0, 0.0], [-2.0, -2.5]];
    let quay = || Sketch::barge().regroup("radiation", RIGHT, Some("wall"));
    let tank = || Sketch::barge().rename("radiation", "wall");
    for sketch in [quay as fn() -> Sketch, tank] {
        let open = sketch().solve();
        let screened = sketch().line("screen", &screen).try_with(|settings| {
            settings.groups.insert("screen".into(), "wall".into());
            settings.porous.insert("screen".into(), [1e6, 0.0]);
        });
        for (case, force) in &screened.unwrap().frequencies[0].mean_force {
            let wanted = open.frequencies[0].mean_force[case][1];
            assert!((force[1] / wanted - 1.0).abs() < 1e-3, "{case}: {force:?}, {wanted}");
        }
    }
}

#[test]
fn a_resonance_that_nothing_restores_has_no_damping_ratio() {
    let options = "--omega 0.5:2.5:11 --order 2 --mass auto --lock heave,roll";
    let json = solve(&repository("meshes/two_barges.msh"), options);
    let results: Results = serde_json::from_value(json).unwrap();
    assert!(!results.natural_frequencies.is_empty());
    assert!(results.natural_frequencies.iter().all(|it| it.damping_ratio.is_none()));
}

#[test]
fn a_vanishing_heading_is_square_on() {
    let mesh = repository("meshes/deep_water.msh");
    let [a, b] =
        ["0", "1e-310"].map(|it| solve(&mesh, &format!("--omega 1 --order 2 --heading {it}")));
    assert_eq!(a["frequencies"][0]["added_mass"], b["frequencies"][0]["added_mass"]);
}

//! The mean forces of water that is closed in.

use xfem::Settings;

use crate::support::scenes::{RIGHT, given};
use crate::support::sketch::{HULL, Sketch};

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

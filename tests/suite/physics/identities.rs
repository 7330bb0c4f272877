//! Identities between bodies, parts and the two routes to the mean force.

use xfem::{MeanForce, Side};

use crate::support::likeness::assert_alike;
use crate::support::sketch::{HULL, Sketch};
use crate::support::solving::{assert_near, solved};
use crate::support::waters::{OMEGAS, floats};

#[test]
fn two_bodies_that_move_as_one_are_one() {
    let hulls = [[[-2.0, -1.0], [-0.5, 0.0]], [[0.5, -0.5], [1.5, 0.0]]];
    let named = |left, right| {
        solved(
            &Sketch::sea(&hulls).hull(left, hulls[0]).hull(right, hulls[1]),
            &OMEGAS,
            |settings| settings.order = Some(6),
        )
    };
    let (one, two) = (named("body", "body"), named("body_1", "body_2"));
    assert_eq!(two.modes[4], "body_2.heave");
    for (one, two) in one.frequencies.iter().zip(&two.frequencies) {
        for i in 0..3 {
            for (j, (own, parts)) in (0..3).flat_map(|j| {
                [(j, (&one.added_mass, &two.added_mass)), (j, (&one.damping, &two.damping))]
            }) {
                assert_near(
                    parts[i][j] + parts[i][j + 3] + parts[i + 3][j] + parts[i + 3][j + 3],
                    own[i][j],
                    1e-5,
                );
            }
            assert_near(two.excitation[i] + two.excitation[i + 3], one.excitation[i], 1e-4);
            assert_near(
                two.mean_force["fixed"][i] + two.mean_force["fixed"][i + 3],
                one.mean_force["fixed"][i],
                1e-2,
            );
        }
        assert!(two.checks["mean_force_routes"] < 1e-3);
    }
}

#[test]
fn a_step_in_the_bed_keeps_energy_and_reciprocity() {
    let step = [[2.0, -2.5], [3.0, -1.5]];
    let sketch = Sketch::sea(&[HULL, step]).hull("body", HULL).hull("bottom", step);
    let [left, right] = [Side::Left, Side::Right]
        .map(|side| solved(&sketch, &OMEGAS, |settings| settings.waves_from = Some(side)));
    for (left, right) in left.frequencies.iter().zip(&right.frequencies) {
        let (reflected, [onward, back]) = (
            left.reflection.unwrap().norm(),
            [left, right].map(|entry| entry.transmission.unwrap()),
        );
        assert!(
            left.wavenumber < right.wavenumber
                && left.checks["energy"] < 1e-9
                && right.checks["haskind"] < 1e-7
        );
        assert_near(right.reflection.unwrap().norm(), reflected, 1e-6);
        assert_near(onward * back.conj(), 1.0 - reflected * reflected, 1e-6);
    }
}

#[test]
fn the_loads_on_parts_add_up_and_a_half_model_gives_them_too() {
    let whole = Sketch::barge().line("keel", &[[0.0, -1.0], [0.0, -2.0]]);
    let [whole, half] = [whole.clone(), whole.half()].map(|sketch| {
        solved(&sketch, &OMEGAS, |settings| {
            floats(settings);
            settings.groups = [("keel".into(), "body".into())].into();
            settings.parts = ["keel", "body"].map(|name| (name.into(), [0.2, -0.3])).into();
            (settings.probes, settings.order, settings.mean_force) =
                (vec![[-1.7, 0.0]], Some(6), Some(MeanForce::Pressure));
        })
    });
    assert_alike(&half, &whole, 1e-7);
    for (whole, half) in whole.frequencies.iter().zip(&half.frequencies) {
        for i in 0..3 {
            assert_near(
                half.parts["keel"]["fixed"][i] + half.parts["body"]["fixed"][i],
                whole.excitation[i],
                1e-4,
            );
            assert_near(
                half.parts["keel"]["floating"][i],
                whole.parts["keel"]["floating"][i],
                1e-3,
            );
        }
        assert_near(
            half.probes[0]["floating"].elevation.unwrap(),
            whole.probes[0]["floating"].elevation.unwrap(),
            1e-7,
        );
    }
}

#[test]
fn bent_and_branching_plates_agree_by_both_routes() {
    let plates: [&[&[[f64; 2]]]; 3] = [
        &[&[[-1.0, -0.5], [0.5, -0.5], [0.5, -1.5]]],
        &[&[[0.0, 0.0], [0.0, -1.0]], &[[-1.0, -1.0], [0.5, -1.0]]],
        &[&[[0.5, -2.5], [0.5, -1.0]]],
    ];
    for lines in plates {
        let sketch = lines.iter().fold(Sketch::sea(&[]), |sketch, line| sketch.line("body", line));
        let [momentum, pressure] = [MeanForce::Momentum, MeanForce::Pressure]
            .map(|route| solved(&sketch, &OMEGAS, |settings| settings.mean_force = Some(route)));
        assert_alike(&pressure, &momentum, 1e-4);
    }
}

#[test]
fn the_suction_holds_when_a_tips_faces_are_refined_apart() {
    // A short keel in long cells, of which the flow asks more on one side.
    let keeled = Sketch::barge().line("body", &[[1.0, -1.0], [1.5, -1.0]]);
    let sketch = keeled.moved(|[x, y]| [if [x, y] == [1.5, -1.0] { 1.04 } else { x }, y]);
    for tolerance in [1e-6, 1e-7, 1e-8] {
        let results = solved(&sketch, &[2.0], |settings| settings.tolerance = Some(tolerance));
        assert!(results.frequencies[0].checks["mean_force_routes"] < 1e-2, "{tolerance}");
    }
    let [momentum, pressure] = [MeanForce::Momentum, MeanForce::Pressure]
        .map(|route| solved(&sketch, &OMEGAS, |settings| settings.mean_force = Some(route)));
    assert_alike(&pressure, &momentum, 1e-4);
}

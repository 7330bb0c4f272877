//! The quadratic transfer functions, against exact values and identities.

use xfem::results::{Qtf, QtfMatrices, Results};
use xfem::{Mass, QtfKind, Settings};

use crate::support::sketch::{HULL, Sketch};
use crate::support::solving::{DENSITY, GRAVITY, assert_near, floating, solved};

/// The natural size of a second-order force on the sketches' barge.
const SIZE: f64 = DENSITY * GRAVITY;

/// Water of this depth between two x, with the usual surface, bed and left end.
fn channel([left, right]: [f64; 2], depth: f64, holes: &[[[f64; 2]; 2]]) -> Sketch {
    let sketch = Sketch::default().fill("fluid", [[left, -depth], [right, 0.0]], holes);
    let sketch = sketch.edge("free_surface", [left, 0.0], [right, 0.0]);
    let sketch = sketch.edge("bottom", [left, -depth], [right, -depth]);
    sketch.edge("radiation", [left, -depth], [left, 0.0])
}

fn afloat(sketch: &Sketch, omega: &[f64], change: impl FnOnce(&mut Settings)) -> Results {
    solved(sketch, omega, |settings| {
        settings.qtf = Some(QtfKind::Both);
        settings.body.mass = Some(Mass::Auto);
        settings.body.cog = Some([0.0, -0.7]);
        settings.body.gyration = Some(0.6);
        change(settings);
    })
}

/// The difference's and the sum's matrices, of the held and of the floating body.
fn all(qtf: &Qtf) -> Vec<&QtfMatrices> {
    let problems = [&qtf.fixed, qtf.floating.as_ref().unwrap()];
    problems.iter().flat_map(|it| [&it.difference, &it.sum]).flatten().collect()
}

#[test]
fn a_vertical_wall_has_its_exact_loads() {
    let wall = channel([-2.0, 0.0], 5.0, &[]).edge("body", [0.0, -5.0], [0.0, 0.0]);
    let qtf = solved(&wall, &[1.5, 1.0], |it| it.qtf = Some(QtfKind::Both)).qtf.unwrap();
    let [difference, sum] = [&qtf.fixed.difference, &qtf.fixed.sum].map(|it| it.as_ref().unwrap());
    for (matrices, k, quadratic, total) in [
        (difference, 1, 7833.5425, -8573.4930),
        (sum, 1, 12276.9575, 4401.8263),
        (sum, 0, 13184.1282, -6809.9970),
    ] {
        assert_near(matrices.quadratic[0][0][k], quadratic, 0.01);
        assert_near(matrices.total[0][0][k], total, 0.01);
    }
    assert_near(qtf.fixed.set_down[0][0], -10914.530, 0.01);
}

#[test]
fn the_diagonal_is_the_mean_force_and_beside_it_the_set_down_is_added() {
    let keeled = Sketch::barge().line("body", &[[1.0, -1.0], [1.5, -1.0]]);
    let results = afloat(&keeled, &[2.0, 2.0 + 2e-5], |_| {});
    let qtf = results.qtf.as_ref().unwrap();
    let entry = &results.frequencies[0];
    for (problem, mean) in [
        (&qtf.fixed, &entry.mean_force["fixed"]),
        (qtf.floating.as_ref().unwrap(), &floating(entry).mean_force),
    ] {
        let total = &problem.difference.as_ref().unwrap().total;
        for mode in 0..3 {
            assert_near(total[mode][0][0], mean[mode], 1e-4 * SIZE);
            // The load changes in proportion to the difference, by about ten times its size for each rad/s.
            let limit = mean[mode] + problem.set_down[mode][0];
            assert_near(total[mode][1][0], limit, 5e-4 * limit.abs().max(SIZE));
        }
        assert!(problem.set_down[1][0] < -0.1 * SIZE);
    }
}

#[test]
fn the_loads_do_not_depend_on_the_open_ends_and_their_estimate_holds() {
    let wide = channel([-5.0, 2.0], 2.5, &[HULL]).edge("radiation", [2.0, -2.5], [2.0, 0.0]);
    let [first, second] =
        [Sketch::barge(), wide.hull("body", HULL)].map(|it| afloat(&it, &[1.4, 2.1], |_| {}));
    for (first, second) in all(&first.qtf.unwrap()).into_iter().zip(all(&second.qtf.unwrap())) {
        let estimate = first.error_estimate.unwrap() + second.error_estimate.unwrap();
        assert!(estimate < 2e-4);
        let [first, second] = [first, second].map(|it| it.total.concat().concat());
        let size = first.iter().map(|load| load.norm()).fold(0.0, f64::max);
        first.into_iter().zip(second).for_each(|(a, b)| assert_near(a, b, 2.0 * estimate * size));
    }
}

#[test]
fn the_loads_on_a_held_body_do_not_depend_on_the_centre() {
    let [x, y] = [0.6, -0.9];
    let [first, second] = [[0.0, 0.0], [x, y]].map(|centre| {
        let results = afloat(&Sketch::barge(), &[1.4, 2.1], |settings| {
            settings.body.centre = Some(centre);
            settings.order = Some(4);
        });
        results.qtf.unwrap()
    });
    for (first, second) in all(&first).into_iter().zip(all(&second)).take(2) {
        for (j, k) in [(0, 0), (0, 1), (1, 1)] {
            let [first, second] =
                [first, second].map(|it| [0, 1, 2].map(|mode| it.total[mode][j][k]));
            let [fx, fy, moment] = first;
            for (found, wanted) in second.into_iter().zip([fx, fy, moment - x * fy + y * fx]) {
                assert_near(found, wanted, 1e-6 * SIZE);
            }
        }
    }
}

#[test]
fn what_the_theory_does_not_cover_is_refused() {
    let error = Sketch::barge().try_with(|settings| {
        settings.qtf = Some(QtfKind::Sum);
        settings.headings = vec![20.0];
    });
    assert_eq!(error.unwrap_err().code, "qtf-unavailable");
}

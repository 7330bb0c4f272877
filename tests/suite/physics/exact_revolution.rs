//! Exact solutions for bodies of revolution.

use std::f64::consts::PI;

use complex_bessel::hankel2;
use xfem::results::{Complex64, Results};

use crate::support::common::{number, repository, solve};
use crate::support::sketch::Sketch;
use crate::support::solving::{DENSITY, GRAVITY, assert_near, solved};

fn revolved(sketch: &Sketch, omega: &[f64]) -> Results {
    solved(sketch, omega, |settings| settings.axisymmetric = true)
}

/// H′ₙ(x), of the second kind.
fn hankel_slope(n: i32, x: f64) -> Complex64 {
    let hankel = |n: i32| hankel2(f64::from(n), x.into()).unwrap();
    hankel(n) * f64::from(n) / x - hankel(n + 1)
}

#[test]
fn a_sphere_in_unbounded_fluid() {
    let results = solve(&repository("tests/data/sphere.msh"), "--axisymmetric");
    let added_mass = &results["frequencies"][0]["added_mass"];
    for (mode, wanted) in [2.0 / 3.0 * PI, 2.0 / 3.0 * PI, 0.0].into_iter().enumerate() {
        assert_near(number(&added_mass[mode][mode]) / DENSITY, wanted, 1e-6);
    }
    assert_near(number(&results["bodies"][0]["volume"]), 4.0 / 3.0 * PI, 1e-7);
}

#[test]
fn a_disc_in_unbounded_fluid() {
    for area @ [[_, low], [_, high]] in [[[0.0, -3.0], [3.0, 3.0]], [[0.0, -1.0], [1.5, 4.0]]] {
        let disc = Sketch::default()
            .fill("fluid", area, &[])
            .hull("far_field", area)
            .regroup("far_field", [[0.0, low], [0.0, high]], Some("axis"))
            .line("body", &[[0.0, 0.0], [1.0, 0.0]]);
        let added_mass = &revolved(&disc, &[]).frequencies[0].added_mass;
        for (mode, wanted) in [0.0, 8.0 / 3.0, 16.0 / 45.0].into_iter().enumerate() {
            assert_near(added_mass[mode][mode] / DENSITY, wanted, 1e-6);
        }
    }
}

/// The force is MacCamy and Fuchs's, and the drift is the sum over its Fourier modes.
#[test]
fn a_column_on_the_bed() {
    let (radius, depth, end) = (1.0, 2.5, 3.0);
    let column = Sketch::default()
        .fill("fluid", [[radius, -depth], [end, 0.0]], &[])
        .edge("free_surface", [radius, 0.0], [end, 0.0])
        .edge("bottom", [radius, -depth], [end, -depth])
        .edge("radiation", [end, -depth], [end, 0.0])
        .edge("body", [radius, -depth], [radius, 0.0]);
    let weight = DENSITY * GRAVITY;
    for entry in revolved(&column, &[0.7, 2.0, 3.5, 6.0]).frequencies {
        let k = entry.wavenumber.unwrap();
        let (x, kh) = (k * radius, k * depth);
        let surge = 4.0 * weight * kh.tanh() / (k * k * hankel_slope(1, x));
        assert_near(entry.excitation[0] / surge, 1.0, 1e-6);
        assert_near(entry.excitation[2] / surge, -(0.5 * kh).tanh() / k, 1e-6);

        let term = |n: i32| {
            (1.0 - f64::from(n * (n + 1)) / (x * x)).powi(2)
                / (hankel_slope(n, x) * hankel_slope(n + 1, x)).norm_sqr()
        };
        let group = 1.0 + 2.0 * kh / (2.0 * kh).sinh();
        let drift = 4.0 * radius * group / (PI * PI * x.powi(3)) * (0..25).map(term).sum::<f64>();
        assert_near(entry.mean_force["fixed"][0] / weight, drift, 2e-6 * drift.max(0.01));
    }
}

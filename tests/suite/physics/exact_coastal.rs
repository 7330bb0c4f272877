//! Exact solutions at a heading, with losses, and in deep water.

use std::f64::consts::PI;

use complex_bessel::{besseli, besselk};
use xfem::results::Complex64;

use crate::support::likeness::assert_alike;
use crate::support::sketch::{HULL, Sketch, WATER};
use crate::support::solving::{DENSITY, GRAVITY, SQUARE, assert_near, solved};
use crate::support::waters::deep_water;
use crate::support::waters::{deepened, open_water};

const HEADINGS: [f64; 3] = [0.0, 35.0, 75.0];

#[test]
fn a_porous_screen_across_the_water() {
    let screen = Sketch::sea(&[]).line("body", &[[0.0, 0.0], [0.0, WATER[0][1]]]);
    for g in [Complex64::new(0.8, 0.0), Complex64::new(0.3, -0.6)] {
        let results = solved(&screen, &[1.0, 2.5], |settings| {
            settings.headings = HEADINGS.to_vec();
            settings.porous = [("body".into(), [g.re, g.im])].into();
        });
        for (index, entry) in results.frequencies.iter().enumerate() {
            let cosine = HEADINGS[index / 2].to_radians().cos();
            let reflection = cosine / (cosine + 2.0 * g);
            assert_near(entry.reflection.unwrap(), reflection, 1e-7);
            assert_near(entry.transmission.unwrap(), 1.0 - reflection, 1e-7);
            let lost = 1.0 - reflection.norm_sqr() - (1.0 - reflection).norm_sqr();
            assert_near(entry.dissipation.unwrap(), lost, 1e-7);
        }
    }
}

#[test]
fn a_partly_reflecting_wall() {
    let quay = Sketch::sea(&[])
        .regroup("radiation", [[3.0, -9.0], [3.0, 0.0]], Some("wall"))
        .moved(|[x, y]| [x - 3.0, y]);
    let square_on = 0.4;
    let alpha = (1.0 - square_on) / (1.0 + square_on);
    let results = solved(&quay, &[1.0, 2.5], |settings| {
        settings.headings = HEADINGS.to_vec();
        settings.reflection = [("wall".into(), square_on)].into();
    });
    for (index, entry) in results.frequencies.iter().enumerate() {
        let cosine = HEADINGS[index / 2].to_radians().cos();
        let reflection = (cosine - alpha) / (cosine + alpha);
        assert_near(entry.reflection.unwrap(), reflection, 1e-7);
        assert_near(entry.dissipation.unwrap(), 1.0 - reflection * reflection, 1e-7);
    }
}

/// The values are from a matching of eigenfunctions. Beyond 34° no wave fits in the deeper water.
#[test]
fn a_step_down_refracts_and_then_reflects_everything() {
    let shelf = [[-3.0, -8.0], [0.0, -2.0]];
    let step = open_water([[-3.0, -8.0], [3.0, 0.0]], &[shelf])
        .line("bottom", &[[-3.0, -2.0], [0.0, -2.0], [0.0, -8.0]]);
    let results = solved(&step, &[1.0], |settings| {
        (settings.headings, settings.tolerance) = (vec![30.0, 60.0], Some(1e-7))
    });
    let [passing, reflected] = &results.frequencies[..] else { panic!("two headings") };
    assert_near(passing.reflection.unwrap(), Complex64::new(0.11891510, 0.09143315), 1e-7);
    assert_near(passing.transmission.unwrap(), Complex64::new(1.13254315, -0.11356363), 1e-7);
    assert_near(reflected.reflection.unwrap(), Complex64::new(-0.73006808, 0.68337442), 1e-7);
    assert_near(reflected.transmission.unwrap(), 0.0, 0.0);
}

#[test]
fn ursells_barrier_in_deep_water() {
    let wavenumbers = [0.05, 0.3, 0.7, 1.5];
    // The second boundary is off centre, and one cell below the tip.
    for area in [[[-3.0, -3.0], [3.0, 0.0]], [[-1.0, -1.5], [4.0, 0.0]]] {
        let barrier = deep_water(area, &[]).line("body", &[[0.0, 0.0], [0.0, -1.0]]);
        let results = solved(&barrier, &wavenumbers.map(|k| (k * GRAVITY).sqrt()), |_| {});
        assert_eq!(results.water_depth, Some(f64::INFINITY));
        for (k, entry) in wavenumbers.into_iter().zip(&results.frequencies) {
            let pi_i1 = PI * besseli(1.0, k.into()).unwrap().re;
            let k1 = besselk(1.0, k.into()).unwrap().re;
            let reflection = pi_i1 / pi_i1.hypot(k1);
            assert_near(entry.reflection.unwrap().norm(), reflection, 1e-7);
            assert_near(entry.transmission.unwrap().norm(), k1 / pi_i1.hypot(k1), 1e-7);
            let drift = entry.mean_force["fixed"][0] / (0.5 * DENSITY * GRAVITY);
            assert_near(drift, reflection * reflection, 1e-6);
        }
    }
}

#[test]
fn deep_water_at_infinite_frequency() {
    let area = [[-2.0, -2.0], [3.0, 0.0]];
    let barge = solved(&deep_water(area, &[HULL]).hull("body", HULL), &[f64::INFINITY], |_| {});
    assert_near(barge.frequencies[0].added_mass[1][1] / DENSITY, SQUARE / 2.0, 2e-6);
    let barrier = deep_water(area, &[]).line("body", &[[0.0, 0.0], [0.0, -1.0]]);
    let barrier = solved(&barrier, &[f64::INFINITY], |_| {});
    assert_near(barrier.frequencies[0].added_mass[0][0] / DENSITY, 2.0 / PI, 1e-6);
}

/// At a heading the near field decays like e^(−κr), so a distant bed is not felt.
#[test]
fn deep_water_at_a_heading_is_the_limit_of_a_deep_bed() {
    let at_headings = |sketch: Sketch| {
        solved(&sketch, &[2.2, 3.4], |settings| settings.headings = vec![20.0, 70.0])
    };
    let deep = at_headings(deep_water([[-2.5, -2.0], [3.0, 0.0]], &[HULL]).hull("body", HULL));
    let bed = at_headings(deepened(|water| open_water(water, &[HULL]).hull("body", HULL), 80.0));
    assert_alike(&deep, &bed, 2e-6);
}

//! Exact solutions.

use std::f64::consts::PI;

use xfem::results::Complex64;
use xfem::{Mass, Sea, Settings};

use crate::support::common::{repository, solve};
use crate::support::sketch::{HULL, Sketch, WATER};
use crate::support::solving::{DENSITY, GRAVITY, SQUARE, assert_near, solved};
use crate::support::waters::{deepened, open_water};

#[test]
fn a_plate_and_a_square_in_unbounded_fluid() {
    // The second boundary is long, off centre, and one cell from the body.
    for all in [[[-3.0, -3.0], [3.0, 3.0]], [[-1.5, -1.5], [7.0, 2.0]]] {
        let outer =
            |holes: &[_]| Sketch::default().fill("fluid", all, holes).hull("far_field", all);
        let plate = solved(&outer(&[]).line("body", &[[-1.0, 0.0], [1.0, 0.0]]), &[], |_| {});
        for (mode, wanted) in [0.0, PI, PI / 8.0].into_iter().enumerate() {
            assert_near(plate.frequencies[0].added_mass[mode][mode] / DENSITY, wanted, 1e-6);
        }
        let hole = [[-1.0, -1.0], [1.0, 1.0]];
        let square = solved(&outer(&[hole]).hull("body", hole), &[], |settings| {
            settings.probes = vec![[0.0, 1.5], [0.0, -1.5]]
        });
        let entry = &square.frequencies[0];
        assert!(entry.omega.is_infinite() && entry.damping.is_empty());
        (0..2).for_each(|mode| assert_near(entry.added_mass[mode][mode] / DENSITY, SQUARE, 3e-6));
        // The potential has no constant, so it is odd.
        assert_near(
            entry.probes[0]["heave"].pressure / entry.probes[1]["heave"].pressure,
            -1.0,
            1e-5,
        );
    }
}

#[test]
fn at_infinite_frequency_a_box_heaves_as_half_a_square() {
    let deep = deepened(|water| open_water(water, &[HULL]).hull("body", HULL), 1500.0);
    let results = solved(&deep, &[f64::INFINITY, 2.0], |_| {});
    assert_near(results.frequencies[0].added_mass[1][1] / DENSITY, SQUARE / 2.0, 3e-6);
    assert!(
        results.frequencies[0].mean_force.is_empty()
            && !results.frequencies[1].mean_force.is_empty()
    );
}

#[test]
fn at_infinite_frequency_a_barrier_sways_with_two_over_pi() {
    let deep =
        deepened(|water| open_water(water, &[]).line("body", &[[0.0, 0.0], [0.0, -1.0]]), 300.0);
    assert_near(
        solved(&deep, &[f64::INFINITY], |_| {}).frequencies[0].added_mass[0][0] / DENSITY,
        2.0 / PI,
        1e-6,
    );
}

#[test]
fn ursells_barrier() {
    let integral = |end: f64, integrand: &dyn Fn(f64) -> f64| {
        (0..4000)
            .map(|i| integrand((f64::from(i) + 0.5) * end / 4000.0) * end / 4000.0)
            .sum::<f64>()
    };
    let deep =
        deepened(|water| open_water(water, &[]).line("body", &[[0.0, 0.0], [0.0, -1.0]]), 200.0);
    let wavenumbers = [0.3, 0.7, 1.5];
    let results = solved(&deep, &wavenumbers.map(|k| (k * GRAVITY).sqrt()), |_| {});
    for (k, entry) in wavenumbers.into_iter().zip(&results.frequencies) {
        let pi_i1 = integral(PI, &|t| (k * t.cos()).exp() * t.cos());
        let k1 = integral(12.0, &|t| (-k * t.cosh()).exp() * t.cosh());
        assert_near(entry.transmission.unwrap().norm(), k1 / pi_i1.hypot(k1), 1e-6);
        // All of the drift is pressure on the faces, and the suction at the tip is vertical.
        assert_near(
            entry.mean_force["fixed"][0] / (0.5 * DENSITY * GRAVITY),
            (pi_i1 / pi_i1.hypot(k1)).powi(2),
            1e-5,
        );
    }
}

#[test]
fn a_circle_that_rolls_about_its_centre_does_nothing() {
    let results = solve(&repository("tests/data/reference/semicircle.msh"), "--omega 1.5,3");
    for entry in results["frequencies"].as_array().unwrap() {
        assert_near(entry["added_mass"][2][2].as_f64().unwrap() / DENSITY, 0.0, 1e-8);
        assert_near(entry["damping"][2][2].as_f64().unwrap() / DENSITY, 0.0, 1e-8);
        (0..3).for_each(|i| {
            assert_near(
                entry["mean_force"]["roll"][i].as_f64().unwrap() / (DENSITY * GRAVITY),
                0.0,
                1e-6,
            )
        });
    }
}

#[test]
fn a_circle_that_rolls_about_another_point_only_sways() {
    // About (0, −1) its centre moves by −α sideways and, at second order, α²/2 down.
    let results =
        solve(&repository("tests/data/reference/semicircle.msh"), "--omega 2 --centre 0,-1");
    let force = |mode: &str| {
        results["frequencies"][0]["mean_force"][mode][1].as_f64().unwrap() / (DENSITY * GRAVITY)
    };
    assert_near(force("roll"), force("sway") + 2.0 * 0.25, 1e-4);
}

#[test]
fn a_wave_passes_through_empty_water_and_stands_before_a_wall() {
    let (omega, depth) = (2.5, -WATER[0][1]);
    let probes = |settings: &mut Settings| settings.probes = vec![[0.3, 0.0], [-1.2, -0.7]];
    let open = &solved(&Sketch::sea(&[]), &[omega], probes).frequencies[0];
    let k = open.wavenumber.unwrap();
    assert_near(k * (k * depth).tanh(), omega * omega / GRAVITY, 1e-13);
    assert_near(open.transmission.unwrap(), 1.0, 1e-6);
    assert_near(open.probes[0]["fixed"].elevation.unwrap(), Complex64::cis(-0.3 * k), 1e-5);
    let head = Complex64::cis(1.2 * k) * (k * (depth - 0.7)).cosh() / (k * depth).cosh();
    assert_near(open.probes[1]["fixed"].pressure / (DENSITY * GRAVITY), head, 1e-5);
    assert_near(open.probes[1]["fixed"].velocity[0], head * GRAVITY * k / omega, 1e-3);

    let quay = Sketch::sea(&[]).regroup("radiation", [[3.0, -9.0], [3.0, 0.0]], Some("wall"));
    let closed =
        &solved(&quay, &[omega], |settings| settings.parts = [("wall".into(), [3.0, 0.0])].into())
            .frequencies[0];
    assert!(closed.transmission.is_none());
    assert_near(closed.reflection.unwrap(), Complex64::cis(-6.0 * k), 1e-6);
    assert_near(
        closed.parts["wall"]["fixed"][0] / (DENSITY * GRAVITY),
        Complex64::cis(-3.0 * k) * 2.0 * (k * depth).tanh() / k,
        1e-5,
    );
}

#[test]
fn a_box_has_its_hydrostatics_and_follows_long_waves() {
    let results = solved(&Sketch::barge(), &[0.02], |settings| {
        (settings.body.mass, settings.body.cog, settings.body.gyration) =
            (Some(Mass::Auto), Some([0.0, -0.4]), Some(0.6));
    });
    let (body, entry) = (&results.bodies[0], &results.frequencies[0]);
    let floating = body.floating.as_ref().unwrap();
    let height = 8.0 / 12.0 / 2.0 - 0.5 + 0.4;
    assert_near(floating.mass, 2.0 * DENSITY, 1e-9);
    assert_near(floating.metacentric_height.unwrap(), height, 1e-12);
    assert_near(floating.stiffness[2][2] / (DENSITY * GRAVITY), 2.0 * height, 1e-12);
    assert_near(entry.floating.as_ref().unwrap().rao[1], 1.0, 1e-3);
    let k = entry.wavenumber.unwrap();
    assert_near(
        entry.froude_krylov[1] / (DENSITY * GRAVITY),
        2.0 * k.sin() / k * (1.5 * k).cosh() / (2.5 * k).cosh(),
        1e-12,
    );
}

#[test]
fn a_tuned_symmetric_body_absorbs_half_of_the_wave() {
    let (omega, barge) = (2.0, Sketch::barge());
    let held = &solved(&barge, &[omega], |_| {}).frequencies[0];
    let in_heave = |value: f64| vec![vec![0.0; 3], vec![0.0, value, 0.0], vec![0.0; 3]];
    let results = solved(&barge, &[omega], |settings| {
        (settings.body.mass, settings.lock) =
            (Some(Mass::Auto), vec!["sway".into(), "roll".into()]);
        settings.stiffness = in_heave(
            omega * omega * (2.0 * DENSITY + held.added_mass[1][1]) - 2.0 * DENSITY * GRAVITY,
        );
        settings.damping = in_heave(held.damping[1][1]);
    });
    let entry = &results.frequencies[0];
    assert_near(entry.floating.as_ref().unwrap().efficiency, 0.5, 1e-6);
    assert!(entry.checks["floating_energy"] < 1e-8 && entry.checks["floating_drift"] < 1e-5);
}

#[test]
fn a_long_sea_lifts_a_small_body_by_its_own_height() {
    let results = solved(&Sketch::barge(), &[], |settings| {
        (settings.body.mass, settings.seas) = (Some(Mass::Auto), vec![Sea::new(0.4, 200.0)]);
        settings.damping_ratio.insert("roll".into(), 0.05);
    });
    let sea = &results.seas[0];
    assert!(sea.coverage > 0.995 && results.warnings.is_empty(), "{:?}", results.warnings);
    assert_near(sea.significant_motion[1], 0.2, 1e-3);
    assert_near(sea.transmission.unwrap(), 1.0, 1e-4);
}

#[test]
fn a_wall_across_the_water_takes_the_seas_radiation_stress() {
    let barrier =
        deepened(|water| open_water(water, &[]).line("body", &[[0.0, 0.0], [0.0, -6.0]]), 200.0);
    let omegas: Vec<f64> = (20..=200).map(|i| f64::from(i) * 0.025).collect();
    let sea =
        &solved(&barrier, &omegas, |settings| settings.seas = vec![Sea::new(1.0, 5.0)]).seas[0];
    assert_near(sea.reflection.unwrap(), 1.0, 1e-6);
    assert_near(sea.mean_force[0] / (DENSITY * GRAVITY / 16.0), 1.0, 1e-4);
}

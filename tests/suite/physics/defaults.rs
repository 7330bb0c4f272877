//! What must hold of the answers that are built on the water's, under default settings.

use fastrand::Rng;
use xfem::results::{Complex64, Results};
use xfem::{Export, Mass, Mooring, Sea, Settings};

use crate::support::scenes::twins;
use crate::support::sketch::Sketch;
use crate::support::solving::{
    DENSITY, GRAVITY, assert_near, diagonal, floating, has_warning, solved,
};
use crate::support::waters::{OMEGAS, section};

/// The motion of the point (x, y) of the only body, and its rotation.
fn motion_of(results: &Results, wave: usize, [x, y]: [f64; 2]) -> [Complex64; 3] {
    let rao = &floating(&results.frequencies[wave]).rao;
    let centre = results.bodies[0].centre;
    [rao[0] - rao[2] * (y - centre[1]), rao[1] + rao[2] * (x - centre[0]), rao[2]]
}

#[test]
fn no_physical_result_depends_on_the_centre() {
    let mut random = Rng::with_seed(23);
    for trial in 0..4 {
        let sketch = section(&mut random);
        let centre = [4.0 * random.f64() - 2.0, 2.0 * random.f64() - 1.5];
        let [own, moved] = [None, Some(centre)].map(|centre| {
            let results = sketch.try_with(|it| {
                it.omega = OMEGAS.into();
                it.body.centre = centre;
                // The body is too light, so that its lines carry a load.
                (it.body.mass, it.body.gyration) = (Some(Mass::Given(1500.0)), Some(0.7));
                it.body.cog = Some([0.0, -0.7]);
                it.moorings = [([-1.0, -1.0], 250.0), ([1.0, -1.0], -65.0), ([0.0, -1.0], -90.0)]
                    .map(|(fairlead, angle)| Mooring::new(fairlead, angle, 4e3))
                    .into();
                it.damping_ratio = [("heave".into(), 0.1), ("roll".into(), 0.05)].into();
            });
            results.unwrap()
        });
        assert!(own.notes.iter().any(|note| note.code == "lines-carry-imbalance"));
        assert!(!has_warning(&own, "body-out-of-balance"), "trial {trial}");
        for wave in 0..OMEGAS.len() {
            let [a, b] = [&own, &moved].map(|it| motion_of(it, wave, [0.3, -0.2]));
            // Critical damping comes from an interpolated added mass, which is good to about 1e-5.
            a.into_iter().zip(b).for_each(|(a, b)| assert_near(a, b, 1e-4));
            let [a, b] = [&own, &moved].map(|it| floating(&it.frequencies[wave]));
            assert_near(a.drift.unwrap(), b.drift.unwrap(), 1e-5 * DENSITY * GRAVITY);
            assert_near(a.tension[0], b.tension[0], 1e-4 * 4e3);
        }
        assert_eq!(own.natural_frequencies.len(), moved.natural_frequencies.len());
    }
}

#[test]
fn a_floating_body_turns_about_its_own_centre() {
    let results = twins("body_1", "body_2").try_with(|it| {
        it.bodies.entry("body_2".into()).or_default().mass = Some(Mass::Auto);
    });
    let centres: Vec<_> = results.unwrap().bodies.iter().map(|body| body.centre).collect();
    assert_eq!(centres, [[0.0, 0.0], [1.5, 0.0]]);
}

#[test]
fn a_damping_ratio_dissipates_and_a_damper_absorbs() {
    let with = |change: &dyn Fn(&mut Settings)| {
        let results = Sketch::barge().try_with(|it| {
            (it.body.mass, it.body.cog) = (Some(Mass::Auto), Some([0.0, -0.6]));
            change(it);
        });
        results.unwrap()
    };
    let viscous = with(&|it| it.damping_ratio = [("heave".into(), 0.1)].into());
    let damper = with(&|it| it.damping = diagonal(&viscous.ratio_damping));
    let [viscous, damper] = [&viscous, &damper].map(|it| floating(&it.frequencies[0]));
    assert!(damper.efficiency > 0.01 && viscous.absorbed_power == 0.0);
    assert_near(viscous.dissipation.unwrap(), damper.efficiency, 1e-12);
    assert_near(viscous.restraint[1], 0.0, 0.0);
}

#[test]
fn a_flap_on_the_bed_has_the_drift_of_its_far_waves() {
    let flap = [[-0.5, -2.5], [0.5, -0.5]];
    let sketch = Sketch::sea(&[flap]).hull("body", flap);
    let results = solved(&sketch, &[0.8, 2.0], |it| {
        (it.body.centre, it.body.cog) = (Some([0.0, -2.5]), Some([0.0, -1.6]));
        (it.body.mass, it.body.gyration) = (Some(Mass::Given(600.0)), Some(0.6));
        it.lock = vec!["sway".into(), "heave".into()];
        it.damping = diagonal(&[0.0, 0.0, 5e3]);
    });
    assert!(has_warning(&results, "body-sealed"));
    // A turn about the foot bares as much hull on one side as it covers on the other.
    assert_near(results.bodies[0].floating.as_ref().unwrap().stiffness[0][2], 0.0, 1e-6);
    for entry in &results.frequencies {
        assert!(entry.checks["floating_drift"] < 1e-5, "{:?}", entry.checks);
        assert!(floating(entry).rao[2].norm() > 0.05 && !floating(entry).mean_force.is_empty());
    }
}

#[test]
fn a_float_on_its_spar_has_whole_hydrostatics_and_the_drift_of_its_far_waves() {
    let [spar, float] = [[[-0.5, -2.0], [0.5, 0.0]], [[-1.5, -0.5], [1.5, 0.0]]];
    let sketch = Sketch::sea(&[spar, float]).hull("body_1", float).hull("body_2", spar);
    let sketch = sketch.half().rename("symmetry", "axis");
    let results = solved(&sketch, &[2.0], |it| {
        (it.axisymmetric, it.body.mass) = (true, Some(Mass::Auto));
        it.body.cog = Some([0.0, -1.5]);
        it.lock = vec!["surge".into(), "pitch".into()];
    });
    // GM = I/∀ + y_B − y_G, for the spar as if it stood alone.
    let height = results.bodies[1].floating.as_ref().unwrap().metacentric_height;
    assert_near(height.unwrap(), 0.25 * 0.25 / 2.0 - 1.0 + 1.5, 1e-9);
    assert!(results.frequencies[0].checks["floating_drift"] < 1e-5);
}

#[test]
fn bodies_that_pass_through_each_other_get_no_mean_force() {
    let [left, right] = [[[-1.0, -1.0], [0.0, 0.0]], [[0.0, -0.5], [1.0, 0.0]]];
    let sketch = Sketch::sea(&[left, right]).hull("body_1", left).hull("body_2", right);
    let results = solved(&sketch, &[2.0], |it| it.body.mass = Some(Mass::Auto));
    let entry = &results.frequencies[0];
    let is_withheld = floating(entry).mean_force.is_empty();
    assert_eq!(is_withheld, entry.checks["floating_drift"] > 1e-4);
    assert_eq!(is_withheld, has_warning(&results, "mean-force-withheld"));
    let waves = floating(entry);
    let momentum =
        1.0 + waves.reflection.unwrap().norm_sqr() - waves.transmission.unwrap().norm_sqr();
    let held = 2.0 * entry.reflection.unwrap().norm_sqr();
    assert_near(waves.drift.unwrap() / entry.drift.unwrap(), momentum / held, 1e-4);
}

#[test]
fn a_mat_on_the_surface_has_the_drift_of_its_far_waves() {
    let mat = [[-1.0, 0.0], [1.0, 0.0]];
    let sketch = Sketch::sea(&[]).regroup("free_surface", mat, Some("body"));
    let entry = solved(&sketch, &[2.0], |_| {}).frequencies.remove(0);
    assert!(entry.drift.unwrap() > 100.0 && entry.checks["drift"] < 1e-4, "{entry:?}");
}

/// A box of 4 m by 1.5 m, with a tank of 2 m by 0.5 m inside it.
fn hull_with_tank() -> Sketch {
    let [hull, tank] = [[[-2.0, -1.5], [2.0, 0.0]], [[-1.0, -0.5], [1.0, 0.0]]];
    let sketch =
        Sketch::sea(&[hull]).hull("body", hull).fill("fluid", tank, &[]).hull("body", tank);
    sketch.edge("free_surface", [-1.0, 0.0], [1.0, 0.0]).edge("tank_top", [-1.0, 0.0], [1.0, 0.0])
}

#[test]
fn a_tank_lowers_the_metacentre_and_does_not_damp_heave() {
    let [plain, damped] = [0.0, 0.3].map(|damping| {
        let results = hull_with_tank().try_with(|it| {
            (it.body.mass, it.body.cog) = (Some(Mass::Auto), Some([0.0, -0.8]));
            it.surface_damping = [("tank_top".into(), damping)].into();
            it.lock = vec!["sway".into(), "roll".into()];
        });
        results.unwrap()
    });
    let [a, b] = [&plain, &damped].map(|it| floating(&it.frequencies[0]).rao[1]);
    assert_near(a, b, 1e-6);
    // The hull's 5 m² at −0.8 and the tank's 1 m² at −0.25, under a buoyancy of 6 m² at −0.75.
    let gravity = (5.0 * -0.8 - 0.25) / 6.0;
    let wanted = (4f64.powi(3) - 2f64.powi(3)) / 12.0 / 6.0 - 0.75 - gravity;
    assert_near(
        plain.bodies[0].floating.as_ref().unwrap().metacentric_height.unwrap(),
        wanted,
        1e-9,
    );
}

#[test]
fn a_swells_drift_is_within_its_estimate() {
    let drift = |omega: Vec<f64>| {
        let results = Sketch::barge().try_with(|it| {
            (it.omega, it.order, it.estimate) = (omega, None, true);
            (it.body.mass, it.body.cog) = (Some(Mass::Auto), Some([0.0, -0.6]));
            it.damping_ratio = [("roll".into(), 0.1)].into();
            (it.seas, it.tolerance) = (vec![Sea::new(0.5, 9.0)], Some(1e-3));
        });
        let sea = results.unwrap().seas.remove(0);
        (sea.drift.unwrap(), sea.error_estimate.unwrap())
    };
    let (found, estimate) = drift(Vec::new());
    let (wanted, _) = drift((0..600).map(|step| 0.25 * 1.0064f64.powi(step)).collect());
    assert!(
        estimate < 0.01 && (found / wanted - 1.0).abs() < estimate,
        "{found} {wanted} {estimate}"
    );
    // Five times the peak frequency holds all but a thousandth of the energy, and not the drift.
    let (short, estimate) = drift((0..200).map(|step| 0.3 + 0.016 * f64::from(step)).collect());
    assert!(short < 0.9 * wanted && estimate > 1.0 - short / wanted, "{short} {estimate}");
}

#[test]
fn the_default_frequencies_find_the_peak_of_a_gap_between_held_bodies() {
    let hulls = [[[-2.0, -1.5], [-0.5, 0.0]], [[0.0, -1.5], [1.5, 0.0]]];
    let sketch = Sketch::sea(&hulls).hull("body", hulls[0]).hull("body", hulls[1]);
    let peak = |omega: Vec<f64>| {
        let results = sketch.try_with(|it| (it.omega, it.probes) = (omega, vec![[-0.25, 0.0]]));
        let entries = results.unwrap().frequencies.into_iter();
        entries.map(|it| it.probes[0]["fixed"].elevation.unwrap().norm()).fold(0.0, f64::max)
    };
    let dense = (0..1000).map(|step| 1.5 + 1e-3 * f64::from(step)).collect();
    assert_near(peak(Vec::new()) / peak(dense), 1.0, 0.02);
}

#[test]
fn an_export_goes_on_until_the_damping_has_died_out() {
    let sketch = Sketch::barge().half().rename("symmetry", "axis");
    let results = solved(&sketch, &[], |it| {
        (it.axisymmetric, it.exports, it.tolerance) = (true, vec![Export::Netcdf], Some(1e-2));
    });
    for mode in 0..3 {
        let dampings: Vec<f64> =
            results.frequencies.iter().map(|it| it.damping[mode][mode]).collect();
        let peak = dampings.iter().copied().fold(0.0, f64::max);
        assert!(dampings[dampings.len() - 1] < 0.1 * peak, "mode {mode}");
    }
}

#[test]
fn a_sea_that_drives_a_body_into_the_bed_gets_a_warning() {
    let warns = |height: f64| {
        let results = Sketch::barge().try_with(|it| {
            (it.omega, it.seas) = (Vec::new(), vec![Sea::new(height, 8.0)]);
            (it.body.mass, it.lock) = (Some(Mass::Auto), vec!["roll".into()]);
        });
        has_warning(&results.unwrap(), "gap-closes")
    };
    assert!(warns(2.0) && !warns(1.0));
}

#[test]
fn results_that_would_not_fit_in_memory_are_refused() {
    let error = Sketch::barge().try_with(|it| {
        it.omega = (1..=10_000).map(|step| 3e-4 * f64::from(step)).collect();
        it.probes = vec![[2.0, -1.0]; 1000];
    });
    assert_eq!(error.unwrap_err().code, "too-many-results");
}

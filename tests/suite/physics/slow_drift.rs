//! The mean offset, the slow drift and the design tensions of moored bodies in a sea.

use xfem::results::{SeaResponse, SlowDriftMethod};
use xfem::{AnchorLine, Joint, JointKind, Mass, Mooring, Sea, Settings, TakeOff, TakeOffDamping};

use crate::support::afloat::Scene;
use crate::support::common::{number, solve};
use crate::support::sketch::Sketch;
use crate::support::solving::{assert_near, diagonal, solved};

const SPRING: f64 = 150.0;

fn in_a_sea(scene: Scene, change: impl FnOnce(&mut Settings)) -> SeaResponse {
    let mut results = scene.solve(|settings| {
        settings.omega = (0..100).map(|step| 1.2 + 0.05 * f64::from(step)).collect();
        settings.seas = vec![Sea::new(0.2, 2.5)];
        settings.damping_ratio = [(scene.rotation().into(), 0.1)].into();
        change(settings);
    });
    results.seas.swap_remove(0)
}

/// Two soft, level springs from the bilges, and a damper in sway.
fn moored(settings: &mut Settings) {
    settings.moorings =
        vec![Mooring::new([-1.0, -1.0], 180.0, SPRING), Mooring::new([1.0, -1.0], 0.0, SPRING)];
    settings.damping_ratio.insert("sway".into(), 0.1);
}

#[track_caller]
fn assert_close(found: f64, wanted: f64, share: f64) {
    assert_near(found, wanted, share * wanted.abs());
}

#[test]
fn the_lines_carry_the_drift_and_the_bands_add_by_the_codes_rule() {
    let sea = in_a_sea(Scene::Section, moored);
    let (wave, slow) = (sea.wave_frequency.as_ref().unwrap(), sea.slow_drift.as_ref().unwrap());
    assert_eq!(slow.method, SlowDriftMethod::Full);
    assert_close(sea.mean_tension[0] - sea.mean_tension[1], sea.drift.unwrap(), 1e-9);

    let slow = &slow.amplitudes;
    let [wave, slow] = [wave, slow].map(|it| [it.significant_tension[0], it.maximum_tension[0]]);
    assert!(slow[0] > wave[0]);
    assert_close(sea.significant_tension[0], wave[0].hypot(slow[0]), 1e-12);
    let largest = (slow[1] + wave[0]).max(slow[0] + wave[1]);
    assert_close(sea.design_tension[0], sea.mean_tension[0] + largest, 1e-12);
}

#[test]
fn the_design_tension_does_not_depend_on_the_centre() {
    let [first, second] = [[0.0, 0.0], [0.5, -0.8]].map(|centre| {
        in_a_sea(Scene::Section, |settings| {
            moored(settings);
            settings.bodies.get_mut("body").unwrap().centre = Some(centre);
        })
    });
    assert_close(second.design_tension[0], first.design_tension[0], 1e-4);
}

#[test]
fn newmans_approximation_is_the_limit_of_a_soft_mooring() {
    let [full, approximate] = [Vec::new(), vec![1e-3]].map(|headings| {
        let sea = in_a_sea(Scene::Section, |settings| {
            moored(settings);
            settings.moorings.iter_mut().for_each(|line| line.stiffness = 0.1);
            settings.headings = headings;
        });
        sea.slow_drift.unwrap()
    });
    assert_eq!(approximate.method, SlowDriftMethod::Pinkster);
    let [found, wanted] = [approximate, full].map(|it| it.amplitudes.significant_motion[0]);
    assert_close(found, wanted, 0.01);
}

#[test]
fn a_catenary_is_read_from_its_own_curve() {
    let sea = in_a_sea(Scene::Section, |settings| {
        for (name, side) in [("weather", -1.0), ("lee", 1.0)] {
            let anchor = [12.0 * side, -2.5];
            settings.lines.push(AnchorLine::new(name, [side, -1.0], anchor, 11.3, 20.0, 1e7));
        }
        settings.drag = vec![1000.0, 0.0, 0.0];
    });
    // A chain stiffens as it lifts, so its largest tension is above that of its tangent.
    let [weather, lee] = [0, 1].map(|line| sea.design_tension[line] - sea.mean_tension[line]);
    assert!(sea.mean_tension[0] > 0.0 && sea.mean_tension[1] < 0.0);
    assert!(weather - sea.maximum_tension[0] > lee - sea.maximum_tension[1]);
}

#[test]
fn a_joint_and_a_take_off_have_the_slow_band_of_a_lock_and_a_damper() {
    let locked = in_a_sea(Scene::Section, |settings| {
        settings.damping_ratio.clear();
        settings.lock = vec!["sway".into(), "roll".into()];
        settings.damping = diagonal(&[0.0, 900.0, 0.0]);
    });
    let on_a_slider = |damping| {
        in_a_sea(Scene::Section, |settings| {
            settings.damping_ratio.clear();
            let slider = Joint::new(JointKind::Slider, ["body", "ground"], [0.0, 0.0]);
            settings.joints.insert("pile".into(), slider);
            settings.ptos.insert("pto".into(), TakeOff::new("pile", damping));
        })
    };
    let joined = on_a_slider(TakeOffDamping::Given(900.0));
    let wave_band = locked.wave_frequency.as_ref().unwrap();
    assert!(locked.maximum_restraint[0] > 1.01 * wave_band.maximum_restraint[0]);
    assert_close(joined.maximum_joints["pile"].load[0], locked.maximum_restraint[0], 1e-8);
    assert_close(joined.maximum_ptos["pto"].force, locked.maximum_restraint[1], 1e-8);

    let best = on_a_slider(TakeOffDamping::Best);
    let given = on_a_slider(TakeOffDamping::Given(best.ptos["pto"].damping));
    assert_close(best.maximum_ptos["pto"].force, given.maximum_ptos["pto"].force, 1e-6);
}

#[test]
#[ignore = "needs Gmsh"]
fn a_softly_moored_barge_has_the_slow_drift_of_the_reference() {
    let results = solve(
        "stock:box",
        "--set beam=20 --set draft=4 --set depth=15 --mass auto --cog 0,0 --gyration 7 --mooring -10,-4,200,550 --mooring 10,-4,-20,550 --drag 4100,20500,0 --damping-ratio roll=0.05 --sea 2,12",
    );
    let sea = &results["seas"][0];
    assert_close(number(&sea["slow_drift"]["significant_tension"][0]), 676.0, 0.01);
    assert_close(number(&sea["design_tension"][0]), 2299.0, 0.01);
}

#[test]
fn a_body_that_drifts_away_has_a_mean_tension_that_does_not_depend_on_the_centre() {
    let [first, second] = [[0.0, 0.0], [0.0, -1.5]].map(|centre| {
        in_a_sea(Scene::Section, |settings| {
            settings.moorings = vec![Mooring::new([0.8, -1.0], -90.0, SPRING)];
            // The range ends before the waves are short, so no tail is extrapolated into the mean force.
            settings.omega.retain(|&omega| omega < 4.5);
            settings.bodies.get_mut("body").unwrap().centre = Some(centre);
        })
    });
    assert!(first.mean_motion.is_empty());
    assert_close(second.mean_tension[0], first.mean_tension[0], 1e-4);
}

#[test]
fn a_line_is_warned_of_in_its_worst_sea() {
    let results = Scene::Section.solve(|settings| {
        settings.omega = (0..100).map(|step| 1.2 + 0.05 * f64::from(step)).collect();
        settings.seas = vec![Sea::new(0.15, 2.5), Sea::new(0.3, 2.5)];
        settings.drag = vec![1000.0, 0.0, 1000.0];
        for (name, side) in [("weather", -1.0), ("lee", 1.0)] {
            let anchor = [12.0 * side, -3.0];
            settings.lines.push(AnchorLine::new(name, [side, -1.0], anchor, 11.3, 20.0, 1e7));
        }
    });
    let said = |code: &str| results.warnings.iter().rfind(|it| it.code == code).expect(code);
    for code in ["anchor-lifted", "line-taut"] {
        assert!(said(code).message.contains("Hs 0.3 m"), "{}", said(code).message);
    }
    assert!(said("anchor-below-bed").message.contains("`lee` by 0.5 m"));
}

#[test]
fn a_softly_moored_buoy_keeps_its_mean_forces_in_long_waves() {
    let mesh = Sketch::barge().half().rename("symmetry", "axis");
    let results = solved(&mesh, &[], |settings| {
        settings.axisymmetric = true;
        settings.body.mass = Some(Mass::Auto);
        settings.stiffness = diagonal(&[30.0, 0.0, 0.0]);
        settings.seas = vec![Sea::new(0.3, 3.5)];
    });
    assert!(results.frequencies[0].omega < 0.1 && !results.seas[0].mean_force.is_empty());
    for entry in results.frequencies.iter().filter(|entry| entry.omega < 0.5) {
        assert!(entry.checks["energy"] < 1e-5, "{}: {:?}", entry.omega, entry.checks);
    }
}

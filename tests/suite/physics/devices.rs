//! Joints, take-offs, chambers and scatter tables, each against another route to the same number.

use xfem::results::{Complex64, Results};
use xfem::{
    Chamber, Joint, JointKind, Mass, Scatter, ScatterPeriod, Sea, Settings, TakeOff, TakeOffDamping,
};

use crate::support::afloat::Scene;
use crate::support::common::{Scratch, number, repository};
use crate::support::scenes::TWINS;
use crate::support::sketch::{Sketch, WATER};
use crate::support::solving::{DENSITY, GRAVITY, assert_near, floating, has_warning, solved};

const BEST: TakeOffDamping = TakeOffDamping::Best;

fn hinge(settings: &mut Settings) {
    settings
        .joints
        .insert("hinge".into(), Joint::new(JointKind::Hinge, ["body_1", "body_2"], [0.0, 0.4]));
}

fn take_off(settings: &mut Settings, on: &str, damping: TakeOffDamping) {
    settings.ptos.insert("pto".into(), TakeOff::new(on, damping));
}

fn in_a_sea(settings: &mut Settings) {
    settings.omega = (0..70).map(|step| 0.8 + 0.05 * f64::from(step)).collect();
    settings.seas = vec![Sea::new(0.4, 3.5)];
}

#[test]
fn a_joint_is_the_limit_of_a_stiff_spring() {
    // The relative motion at (0, 0.4), of bodies whose centres are at x = ∓1.5.
    let rows = [[1.0, 0.0, -0.4, -1.0, 0.0, 0.4], [0.0, 1.0, 1.5, 0.0, -1.0, 1.5]];
    let stiffness = 1e11;
    let spring = Scene::Twins.solve(|it| {
        let entry = |i: usize, j: usize| rows.iter().map(|row| stiffness * row[i] * row[j]).sum();
        it.stiffness = (0..6).map(|i| (0..6).map(|j| entry(i, j)).collect()).collect();
    });
    let joined = Scene::Twins.solve(hinge);
    let (found, wanted) = (&joined.frequencies[0], floating(&spring.frequencies[0]));
    for (found, wanted) in floating(found).rao.iter().zip(&wanted.rao) {
        assert_near(*found, *wanted, 1e-5);
    }
    for axis in 0..2 {
        assert_near(found.joints["hinge"].load[axis], wanted.restraint[axis], 0.5);
    }
    assert_near(found.joints["hinge"].motion.unwrap(), wanted.rao[2] - wanted.rao[5], 1e-5);
}

#[test]
fn a_loaded_joint_does_not_depend_on_the_centres() {
    let [first, second] = [[0.0, 0.0], [0.7, -0.9]].map(|[x, y]| {
        Scene::Twins.solve(|it| {
            hinge(it);
            take_off(it, "hinge", TakeOffDamping::Given(300.0));
            it.drag = vec![0.0, 0.0, 200.0, 0.0, 0.0, 0.0];
            // The first body hangs on the second by 100 kg, and each is balanced by its centre of gravity.
            for (name, side, mass) in [("body_1", -1.0, 1125.0), ("body_2", 1.0, 925.0)] {
                let body = it.bodies.get_mut(name).unwrap();
                (body.mass, body.cog) =
                    (Some(Mass::Given(mass)), Some([side * 1.5 * 1025.0 / mass, -0.7]));
                body.centre = Some([side * (1.5 + x), y]);
            }
        })
    });
    assert!(!has_warning(&first, "body-out-of-balance"), "{:?}", first.warnings);
    for results in [&first, &second] {
        assert_near(results.joints["hinge"].static_load[1], 100.0 * GRAVITY, 1e-8);
        assert!(results.frequencies[0].checks["floating_energy"] < 1e-9);
    }
    let [a, b] = [&first, &second].map(|it| &it.frequencies[0].joints["hinge"]);
    a.load.into_iter().zip(b.load).for_each(|(a, b)| assert_near(a, b, 1e-5));
    assert_near(a.motion.unwrap(), b.motion.unwrap(), 1e-9);
    assert_near(a.load[2], first.frequencies[0].ptos["pto"].force, 1e-9);
}

#[test]
fn a_hinge_to_the_ground_is_a_lock_about_its_point() {
    let with = |change: &dyn Fn(&mut Settings)| {
        Scene::Section.solve(|it| {
            it.bodies.get_mut("body").unwrap().mass = Some(Mass::Given(1200.0));
            change(it);
        })
    };
    let locked = with(&|it| {
        it.bodies.get_mut("body").unwrap().centre = Some([0.0, -2.0]);
        it.lock = vec!["sway".into(), "heave".into()];
    });
    let hinged = with(&|it| {
        it.joints
            .insert("foot".into(), Joint::new(JointKind::Hinge, ["body", "ground"], [0.0, -2.0]));
    });
    let (found, wanted) = (&hinged.frequencies[0], floating(&locked.frequencies[0]));
    assert_near(floating(found).rao[2], wanted.rao[2], 1e-9);
    assert_near(found.joints["foot"].load[0], wanted.restraint[0], 1e-5);
    assert_near(hinged.joints["foot"].static_load[1], (1200.0 - 2.0 * DENSITY) * GRAVITY, 1e-8);
}

#[test]
fn the_best_damping_beats_its_neighbours() {
    for vortices in [false, true] {
        let with = |damping| {
            Scene::Twins.solve(|it| {
                hinge(it);
                in_a_sea(it);
                take_off(it, "hinge", damping);
                it.vortices = vortices;
            })
        };
        let best = with(BEST);
        let in_sea = &best.seas[0].ptos["pto"];
        let in_wave = &best.frequencies[30].ptos["pto"];
        assert_near(in_sea.power, best.seas[0].absorbed_power.unwrap(), 1e-9 * in_sea.power);
        assert!(best.frequencies[30].checks["floating_energy"] < 1e-8);
        for factor in [0.98, 1.02] {
            let near = with(TakeOffDamping::Given(factor * in_sea.damping)).seas.remove(0);
            assert!((0.999..1.0).contains(&(near.ptos["pto"].power / in_sea.power)));
            let near = with(TakeOffDamping::Given(factor * in_wave.damping)).frequencies.remove(30);
            assert!((0.999..1.0).contains(&(near.ptos["pto"].power / in_wave.power)));
        }
    }
}

#[test]
fn the_best_damping_in_heave_is_the_modulus_of_the_impedance() {
    let results = Scene::Revolution.solve(|it| take_off(it, "heave", BEST));
    let (entry, body) = (&results.frequencies[0], results.bodies[0].floating.as_ref().unwrap());
    let reactance =
        entry.omega * (body.mass + entry.added_mass[1][1]) - body.stiffness[1][1] / entry.omega;
    assert_near(entry.ptos["pto"].damping / reactance.hypot(entry.damping[1][1]), 1.0, 1e-7);
}

/// A chamber 2 m wide, between a thin lip and a wall that closes the right end.
fn water_column() -> Sketch {
    let [_, [right, _]] = WATER;
    let sketch = Sketch::sea(&[]).regroup("radiation", [[right, -9.0], [right, 0.0]], Some("wall"));
    sketch.line("body", &[[1.0, 0.0], [1.0, -1.0]]).edge("chamber", [1.0, 0.0], [right, 0.0])
}

fn turbine(settings: &mut Settings, turbine: f64, volume: f64) {
    settings.chambers.insert("chamber".into(), Chamber::new(turbine, volume));
}

#[test]
fn the_best_turbine_before_a_wall_takes_what_the_formula_gives() {
    let with = |admittance: f64| solved(&water_column(), &[1.8], |it| turbine(it, admittance, 3.0));
    let first = with(1e-4).frequencies.remove(0);
    let chamber = &first.chambers["chamber"];
    let incident = floating(&first).absorbed_power / floating(&first).efficiency;
    // |Q|²/(8 Re Y) is all that a wave brings.
    assert_near(chamber.open_flow.norm_sqr() / (8.0 * chamber.admittance.re) / incident, 1.0, 1e-8);
    assert_near(chamber.flow, chamber.open_flow - chamber.admittance * chamber.pressure, 1e-9);

    let best = with(chamber.optimal_turbine).frequencies.remove(0);
    assert_near(best.chambers["chamber"].power / chamber.optimal_power, 1.0, 1e-8);
    assert_near(
        floating(&best).efficiency,
        1.0 - floating(&best).reflection.unwrap().norm_sqr(),
        1e-8,
    );
}

#[test]
fn the_air_of_a_sealed_chamber_holds_its_mean_level() {
    let probes = [1.0 + 1e-9, 1.5, 2.0, 2.5, 3.0].map(|x| [x, 0.0]);
    let results = solved(&water_column(), &[1.2], |it| {
        turbine(it, 0.0, 0.0);
        it.probes = probes.into();
    });
    // Boole's rule over the chamber.
    let at_probes = results.frequencies[0].probes.iter().zip([7.0, 32.0, 12.0, 32.0, 7.0]);
    let mean = |case: &str| {
        at_probes
            .clone()
            .map(|(probe, weight)| probe[case].elevation.unwrap() * weight / 90.0)
            .sum::<Complex64>()
    };
    assert!(mean("fixed").norm() > 1.0 && mean("floating").norm() < 1e-3, "{}", mean("floating"));
}

#[test]
fn a_floating_chamber_balances_energy_and_momentum() {
    let twins = Sketch::sea(&TWINS).hull("body", TWINS[0]).hull("body", TWINS[1]);
    let twins = twins.edge("chamber", [-1.0, 0.0], [1.0, 0.0]);
    for (sketch, is_round) in
        [(twins.clone(), false), (twins.half().rename("symmetry", "axis"), true)]
    {
        for vortices in [false, true] {
            let results = solved(&sketch, &[1.5, 2.4], |it| {
                (it.axisymmetric, it.body.mass) = (is_round, Some(Mass::Auto));
                (it.vortices, it.amplitude) = (vortices, vortices.then_some(0.1));
                turbine(it, 5e-4, 4.0);
            });
            for entry in &results.frequencies {
                let (efficiency, checks) = (floating(entry).efficiency, &entry.checks);
                assert!(
                    efficiency > 1e-3 && checks["floating_energy"] < 1e-8,
                    "{efficiency}: {checks:?}"
                );
                assert!(vortices || entry.checks["floating_drift"] < 1e-5, "{:?}", entry.checks);
            }
        }
    }
}

#[test]
fn a_sites_mean_power_is_the_sum_over_its_seas() {
    let (heights, periods) = ([0.2, 0.5], [3.0, 4.0]);
    let hours = [[30.0, 0.0], [50.0, 20.0]];
    for drag in [0.0, 2e3] {
        let results = Scene::Section.solve(|it| {
            in_a_sea(it);
            take_off(it, "heave", BEST);
            it.drag = if drag > 0.0 { vec![drag; 3] } else { Vec::new() };
            it.seas = heights.iter().flat_map(|&hs| periods.map(|tp| Sea::new(hs, tp))).collect();
            it.scatter = Some(Scatter::new(
                heights.into(),
                ScatterPeriod::Peak,
                periods.into(),
                hours.map(Vec::from).into(),
            ));
        });
        let site = results.scatter.unwrap();
        let mut mean = 0.0;
        for ((sea, hours), found) in
            results.seas.iter().zip(hours.concat()).zip(site.power_matrix.concat())
        {
            assert_near(found.unwrap() / sea.absorbed_power.unwrap(), 1.0, 1e-6);
            mean += sea.absorbed_power.unwrap() * hours / 100.0;
        }
        assert_near(site.mean_power / mean, 1.0, 1e-6);
    }
}

#[test]
fn devices_that_make_no_sense_are_refused() {
    let refusal = |results: xfem::Result<Results>, code: &str, cause: &str| {
        let error = results.unwrap_err();
        assert!(error.code == code && error.message.contains(cause), "{error}");
    };
    let twins = |change: &dyn Fn(&mut Settings)| {
        Scene::Twins.try_with(|it| {
            hinge(it);
            change(it);
        })
    };
    let joint = |it: &mut Settings, kind, bodies| {
        drop(it.joints.insert("more".into(), Joint::new(kind, bodies, [0.0, 0.4])))
    };
    refusal(
        twins(&|it| joint(it, JointKind::Hinge, ["body_2", "body_1"])),
        "bad-joint",
        "holds already",
    );
    refusal(
        twins(&|it| it.lock = vec!["sway".into(), "roll".into()]),
        "bad-joint",
        "holds already",
    );
    refusal(twins(&|it| joint(it, JointKind::Rigid, ["body_1", "body_3"])), "bad-joint", "no body");
    refusal(twins(&|it| take_off(it, "hnige", BEST)), "bad-take-off", "hinge");
    refusal(twins(&|it| take_off(it, "heave", BEST)), "bad-take-off", "several bodies");
    let open = Sketch::barge().edge("chamber", [1.0, 0.0], [2.0, 0.0]);
    refusal(
        open.try_with(|it| turbine(it, 1e-3, 0.0)),
        "bad-chamber",
        "open to the sea's surface at x = 2",
    );
    let afloat = water_column().try_with(|it| {
        turbine(it, 1e-3, 0.0);
        (it.body.mass, it.body.cog) = (Some(Mass::Given(100.0)), Some([1.0, -0.5]));
    });
    refusal(afloat, "bad-chamber", "roof");
}

#[test]
fn a_case_with_devices_is_repeated_by_its_command_and_varied_by_name() {
    let scratch = Scratch::new();
    scratch.write("site.csv", "Hs \\ Te,5,6\n0.5,3,1\n");
    let devices = "scatter = 'site.csv'\n[joints]\n'<a>' = { kind = 'hinge', bodies = ['body_1', 'body_2'], point = [0, 1] }\n[ptos]\nram = { on = '<a>', damping = 1e5 }\n";
    let input = repository("meshes/two_barges.msh");
    scratch.write(
        "a.toml",
        format!("input = '{input}'\norder = 2\nmass = 'auto'\nomega = '0.5:2.5:21'\n{devices}"),
    );
    let printed = scratch.run("solve", "a.toml", "--fields none --out out").succeeds().stdout;
    assert!(printed.contains("a year's energy is") && printed.contains("ram stroke"), "{printed}");
    let report = scratch.read("out/report.html");
    assert!(report.contains("--pto") && !report.contains("<a>"));
    assert_eq!(scratch.csv("out/power_matrix.csv")[0].len(), 3);
    let results = Results::read(scratch.path("out/results.json")).unwrap();

    let flags = "--order 2 --mass auto --omega 0.5:2.5:21 --scatter site.csv --joint '<a>=hinge,body_1,body_2,0,1'";
    let again = scratch
        .run("solve", &input, &format!("{flags} --pto 'ram=<a>,1e5' --json --fields none"))
        .succeeds();
    assert_eq!(number(&again.json()["scatter"]["mean_power"]), results.scatter.unwrap().mean_power);

    scratch.run("study", "a.toml", "--vary 'pto=ram=<a>,1e4:1e5:3' --out study").succeeds();
    assert!(scratch.read("study/report.html").contains("Take-off damping, ram [kg·m²/s/m]"));
}

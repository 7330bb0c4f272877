//! Floating bodies: natural frequencies, damping, drag, moorings and restraint.
//!
//! Each result is held to its definition, by another route than the one that gave it.

use std::f64::consts::{PI, TAU};

use nalgebra::{DMatrix, Matrix3};
use xfem::results::{Complex64, Frequency, Results};
use xfem::{Analysis, Mass, Settings};

use crate::support::afloat::{SCENES, Scene};
use crate::support::common::{Scratch, repository};
use crate::support::sketch::Sketch;
use crate::support::solving::{DENSITY, GRAVITY, assert_near};
use crate::support::solving::{diagonal, floating, has_warning};

#[track_caller]
fn assert_alike(found: &[Complex64], wanted: &[Complex64], tolerance: f64) {
    let size = wanted.iter().map(|it| it.norm()).fold(0.0, f64::max);
    assert!(size > 0.0 && found.len() == wanted.len());
    found.iter().zip(wanted).for_each(|(&a, &b)| assert_near(a, b, tolerance * size));
}

/// M and C + C_extra, from the bodies as the results describe them.
fn matrices(results: &Results) -> [DMatrix<f64>; 2] {
    let size = results.modes.len();
    let extra = |i: usize, j: usize| results.settings.stiffness.get(i).map_or(0.0, |row| row[j]);
    let (mut mass, mut stiffness) =
        (DMatrix::zeros(size, size), DMatrix::from_fn(size, size, extra));
    for (index, body) in results.bodies.iter().enumerate() {
        let it = body.floating.as_ref().unwrap();
        // Pitch turns the other way from roll.
        let arm = if results.settings.axisymmetric { it.cog[1] } else { -it.cog[1] };
        let own =
            Matrix3::new(1.0, 0.0, arm, 0.0, 1.0, 0.0, arm, 0.0, arm * arm + it.gyration.powi(2));
        for (i, j) in (0..3).flat_map(|i| (0..3).map(move |j| (i, j))) {
            mass[(3 * index + i, 3 * index + j)] = it.mass * own[(i, j)];
            stiffness[(3 * index + i, 3 * index + j)] += it.stiffness[i][j];
        }
    }
    [mass, stiffness]
}

fn determinant(results: &Results, entry: &Frequency) -> f64 {
    let [mass, stiffness] = matrices(results);
    let inertia = mass.map_with_location(|i, j, mass| mass + entry.added_mass[i][j]);
    (stiffness - entry.omega.powi(2) * inertia).determinant()
}

#[test]
fn a_natural_frequency_makes_the_matrix_singular() {
    for scene in SCENES {
        let springs = |settings: &mut Settings| {
            settings.stiffness = diagonal(&[4e3, 0.0, 0.0, 5e3, 0.0, 0.0][..scene.modes()]);
            // A stiffness need not be symmetric.
            settings.stiffness[2][0] = if scene == Scene::HalfModel { 500.0 } else { 0.0 };
        };
        let with = |omega: Vec<f64>| {
            scene.solve(|settings| {
                springs(settings);
                settings.omega = omega;
            })
        };
        // Two frequencies are enough to ask for.
        let found = with(vec![0.4, 4.0]).natural_frequencies;
        let beside =
            found.iter().flat_map(|it| [1.0 - 2e-6, 1.0 + 2e-6].map(|side| side * it.omega));
        let close = with(beside.collect());
        for [below, above] in close.frequencies.as_chunks().0 {
            assert!(determinant(&close, below) * determinant(&close, above) < 0.0, "{scene:?}");
        }
        // None is missed.
        let dense = with((0..=900).map(|step| 0.4 + 0.004 * f64::from(step)).collect());
        let signs: Vec<bool> =
            dense.frequencies.iter().map(|it| determinant(&dense, it) > 0.0).collect();
        let changes = signs.windows(2).filter(|pair| pair[0] != pair[1]).count();
        assert!(found.len() == changes && changes >= scene.modes(), "{scene:?}: {found:?}");
        assert_eq!(found[0].heading, (scene == Scene::Oblique).then_some(35.0));
        if scene.modes() == 3 {
            let mut named: Vec<_> = found.iter().map(|it| &it.mode).collect();
            named.sort_by_key(|name| dense.modes.iter().position(|mode| mode == *name));
            assert!(named.into_iter().eq(&dense.modes), "{scene:?}: {found:?}");
        }
    }
}

#[test]
fn the_default_frequencies_show_the_height_of_each_resonance() {
    for scene in [Scene::Section, Scene::Oblique, Scene::Revolution] {
        let with = |omega: Vec<f64>| {
            scene.solve(|settings| {
                // A soft mooring, whose resonance lies below the waves that suit the body.
                (settings.omega, settings.stiffness) = (omega, diagonal(&[300.0, 0.0, 0.0]));
            })
        };
        let default = with(Vec::new());
        assert!(default.settings.omega.is_sorted() && default.frequencies.len() < 250);
        assert_eq!(default.natural_frequencies.len(), 3, "{scene:?}");
        for natural in &default.natural_frequencies {
            let mode = default.modes.iter().position(|mode| *mode == natural.mode).unwrap();
            let reach = (3.0 * natural.damping_ratio.unwrap()).min(0.1) * natural.omega;
            let peak = |results: &Results| {
                let near = results
                    .frequencies
                    .iter()
                    .filter(|it| (it.omega - natural.omega).abs() <= reach);
                near.map(|entry| floating(entry).rao[mode].norm()).fold(0.0, f64::max)
            };
            let dense = with(
                (-100..=100).map(|step| natural.omega + 0.01 * reach * f64::from(step)).collect(),
            );
            assert!((peak(&default) / peak(&dense) - 1.0).abs() < 0.012, "{scene:?}: {natural:?}");
        }
    }
}

#[test]
fn a_resonance_that_only_waves_damp_gets_a_warning() {
    let warns = |change: fn(&mut Settings)| {
        let results = Scene::Section.solve(|settings| {
            (settings.omega, settings.lock) = (vec![1.0, 4.0], vec!["heave".into()]);
            settings.bodies.get_mut("body").unwrap().cog = Some([0.0, -0.4]);
            change(settings);
        });
        has_warning(&results, "resonance-undamped")
    };
    assert!(warns(|_| {}));
    assert!(warns(|it| it.drag = vec![0.0, 1e3, 0.0]));
    assert!(!warns(|it| it.drag = vec![0.0, 0.0, 1e3]));
    assert!(!warns(|it| it.damping = diagonal(&[0.0, 0.0, 100.0])));
    assert!(!warns(|it| it.damping_ratio = [("roll".into(), 0.02)].into()));
    assert!(!warns(|it| it.omega = vec![0.5, 1.0]));
}

#[test]
fn a_damping_ratio_is_that_share_of_critical() {
    for scene in [Scene::Section, Scene::HalfModel, Scene::Revolution] {
        let with = |omega: Vec<f64>| {
            scene.solve(|settings| {
                settings.omega = omega;
                settings.damping_ratio =
                    [("heave".into(), 0.2), (scene.rotation().into(), 0.05)].into();
            })
        };
        // The natural frequencies need not be among those asked for.
        let (alone, wide) = (with(vec![0.3]), with(vec![0.5, 4.0]));
        let [_, stiffness] = matrices(&wide);
        for (mode, ratio) in [(1, 0.2), (2, 0.05)] {
            let natural =
                wide.natural_frequencies.iter().find(|it| it.mode == wide.modes[mode]).unwrap();
            let critical = 2.0 * stiffness[(mode, mode)] / natural.omega;
            assert_near(alone.ratio_damping[mode] / critical, ratio, 1e-6);
            assert!(natural.damping_ratio.unwrap() > ratio);
        }
        let given = scene.solve(|settings| {
            (settings.omega, settings.damping) = (vec![0.5, 4.0], diagonal(&wide.ratio_damping));
        });
        for (damper, ratio) in given.frequencies.iter().zip(&wide.frequencies) {
            assert_alike(&floating(damper).rao, &floating(ratio).rao, 1e-12);
        }
    }
}

#[test]
fn the_linear_damping_spends_the_power_of_the_drag() {
    const AMPLITUDE: f64 = 0.3;
    for scene in SCENES {
        let drag = &[800.0, 1500.0, 600.0, 0.0, 900.0, 400.0][..scene.modes()];
        let results = scene.solve(|settings| {
            settings.omega = (0..=30).map(|step| 0.8 + 0.1 * f64::from(step)).collect();
            (settings.drag, settings.amplitude) = (drag.into(), Some(AMPLITUDE));
        });
        for entry in &results.frequencies {
            let it = floating(entry);
            for ((motion, damping), drag) in it.rao.iter().zip(&it.drag_damping).zip(drag) {
                let at = |step: i32| {
                    AMPLITUDE * entry.omega * motion.norm() * (TAU * f64::from(step) / 1e3).cos()
                };
                let power = |force: &dyn Fn(f64) -> f64| {
                    (0..1000).map(at).map(|u| force(u) * u).sum::<f64>()
                };
                let wanted = power(&|u| drag * u * u.abs());
                assert_near(power(&|u| damping * u), wanted, 1e-9 * wanted);
            }
            assert!(entry.checks["floating_energy"] < 1e-6 && it.dissipation > Some(0.0));
            assert_eq!(it.absorbed_power, 0.0);
        }
        let entry = &results.frequencies[15];
        let linear = scene.solve(|settings| {
            (settings.omega, settings.damping) =
                (vec![entry.omega], diagonal(&floating(entry).drag_damping));
        });
        let (linear, with_drag) = (floating(&linear.frequencies[0]), floating(entry));
        assert_alike(&with_drag.rao, &linear.rao, 1e-7);
        assert_near(with_drag.dissipation.unwrap(), linear.efficiency, 1e-7);
    }
}

#[test]
fn a_line_is_a_spring_between_its_fairlead_and_its_anchor() {
    for scene in SCENES {
        let results = scene.solve(|settings| settings.moorings = scene.moorings());
        let (it, first) = (floating(&results.frequencies[0]), scene.modes() - 3);
        let [centre_x, _] = results.bodies[first / 3].centre;
        let sense = if scene == Scene::Revolution { -1.0 } else { 1.0 };
        let mut pull = vec![Complex64::ZERO; scene.modes()];
        for (line, &tension) in scene.moorings().iter().zip(&it.tension) {
            let (along_y, along_x) = line.angle.to_radians().sin_cos();
            let [x, y] = [line.fairlead[0] - centre_x, line.fairlead[1]];
            // The distance to an anchor 10 m away, with the body moved by a small multiple of a motion.
            let length = |part: fn(Complex64) -> f64, multiple: f64| {
                let [sway, heave, turn] =
                    [0, 1, 2].map(|mode| multiple * part(it.rao[first + mode]));
                let (sin, cos) = (sense * turn).sin_cos();
                let moved = [sway + cos * x - sin * y, heave + sin * x + cos * y];
                (x + 10.0 * along_x - moved[0]).hypot(y + 10.0 * along_y - moved[1])
            };
            let stretch = |part| (length(part, 1e-5) - length(part, -1e-5)) / 2e-5;
            let wanted = line.stiffness * Complex64::new(stretch(|it| it.re), stretch(|it| it.im));
            assert_near(tension, wanted, 1e-7 * wanted.norm());
            for (mode, share) in
                [along_x, along_y, sense * (x * along_y - y * along_x)].iter().enumerate()
            {
                pull[first + mode] += tension * share;
            }
        }
        assert_alike(&it.restraint, &pull, 1e-12);

        // With that pull, the body obeys Newton.
        let (entry, [mass, stiffness]) = (&results.frequencies[0], matrices(&results));
        let needed = |i: usize| -> Complex64 {
            let impedance = |j: usize| {
                let inertia = entry.omega.powi(2) * (mass[(i, j)] + entry.added_mass[i][j]);
                Complex64::new(stiffness[(i, j)] - inertia, entry.omega * entry.damping[i][j])
            };
            (0..scene.modes()).map(|j| impedance(j) * it.rao[j]).sum::<Complex64>()
                - entry.excitation[i]
        };
        assert_alike(&(0..scene.modes()).map(needed).collect::<Vec<_>>(), &pull, 1e-10);
    }
}

#[test]
fn the_load_in_a_lock_is_the_limit_of_a_stiff_springs() {
    for scene in SCENES {
        let restraint = |change: &dyn Fn(&mut Settings)| {
            let results = scene.solve(|settings| {
                (settings.moorings, settings.drag) = (scene.moorings(), vec![500.0; scene.modes()]);
                settings.damping = vec![vec![200.0; scene.modes()]; scene.modes()];
                change(settings);
            });
            floating(&results.frequencies[0]).restraint.clone()
        };
        let stiff = diagonal(&[0.0, 1e12, 1e12].repeat(scene.modes() / 3));
        let locked = restraint(&|it| it.lock = vec!["heave".into(), scene.rotation().into()]);
        assert_alike(&restraint(&|it| it.stiffness = stiff.clone()), &locked, 1e-6);
    }
}

#[test]
fn a_tuned_damper_takes_half_of_the_wave_from_a_symmetric_section() {
    let with = |omega: Vec<f64>, damping: f64| {
        Scene::Section.solve(|settings| {
            (settings.omega, settings.damping) = (omega, diagonal(&[0.0, damping, 0.0]));
            settings.lock = vec!["sway".into(), "roll".into()];
        })
    };
    let natural = with(vec![1.0, 4.0], 0.0).natural_frequencies.remove(0);
    let critical = 2.0 * DENSITY * GRAVITY * 2.0 / natural.omega;
    let tuned = with(vec![natural.omega], natural.damping_ratio.unwrap() * critical);
    let it = floating(&tuned.frequencies[0]);
    assert_near(it.efficiency, 0.5, 1e-7);
    // In tune, the force is a quarter of a period ahead of the motion.
    assert_near((tuned.frequencies[0].excitation[1] / it.rao[1]).arg(), 0.5 * PI, 1e-4);
}

#[test]
fn the_default_method_meets_its_goal_at_a_resonance() {
    let mut settings = Settings::default();
    (settings.body.mass, settings.body.cog) = (Some(Mass::Auto), Some([0.0, -0.4]));
    let results = Analysis::new(&Sketch::barge().mesh(), &settings).unwrap().run().unwrap().results;
    assert!(results.frequencies.iter().all(|entry| entry.error_estimate.unwrap().linear < 1e-6));
    assert!(results.warnings.iter().map(|it| &it.code).eq(["resonance-undamped"]));
}

#[test]
fn restraints_that_make_no_sense_are_refused() {
    let (scratch, twins) = (Scratch::new(), repository("meshes/two_barges.msh"));
    for (options, status, hint) in [
        ("--mooring 0,0,0,1e3", 1, "--mass auto"),
        ("--drag 1,1,1,1,1,1", 1, "--mass auto"),
        ("--mass auto --mooring 0,0,0,1e3", 1, "one of body_1, body_2"),
        ("--mass body_1=auto --mooring body_2=0,0,0,1e3", 1, "no floating body"),
        ("--mass auto --drag 1,1,1", 1, "6 entries"),
        ("--mass auto --damping-ratio sway=0.1", 1, "no restoring force"),
        ("--mass auto --damping-ratio pitch=0.1", 1, "sway, heave or roll"),
        ("--mass auto --damping-ratio heave=0.1 --lock heave", 1, "locked"),
        ("--damping-ratio roll=5", 2, "0.05 for 5%"),
        ("--mooring 0,0,0,-1", 2, "stiffness"),
        ("--drag -1,0,0", 2, "drag"),
        ("--amplitude 0", 2, "amplitude"),
    ] {
        let said = scratch.run("check", &twins, options).fails(status, "bad-setting").stderr;
        assert!(said.contains(hint), "{options}: {said}");
    }
    for (options, code) in [
        ("--mass auto --mooring body_1=-40,-20,200,1e3", "warning[fairlead-far-from-body]"),
        ("--amplitude 2", "warning[setting-unused]"),
    ] {
        assert!(
            scratch.run("check", &twins, options).succeeds().stderr.contains(code),
            "{options}"
        );
    }
}

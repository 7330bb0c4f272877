//! Two ways to the same answer, on sections that have no reference.

use fastrand::Rng;
use xfem::results::Results;
use xfem::{Element, Enrich, Mass, MeanForce, Radiation, Settings, Side, Solver};

use crate::common::{repository, solve};
use crate::exact::{assert_near, solved};
use crate::likeness::{assert_alike, difference};
use crate::sketch::{HULL, Sketch};

const OMEGAS: [f64; 3] = [1.0, 2.2, 3.4];

/// A keeled box whose sides flare or overhang, over a bed that rises or dips, on uneven cells.
pub fn section(random: &mut Rng) -> Sketch {
    let mut between = |low: f64, high: f64| low + (high - low) * random.f64();
    let (flare, lean, ridge, keel) =
        (between(-0.45, 0.45), between(-0.25, 0.25), between(-0.6, 0.3), between(0.0, 1.0));
    let sketch = if keel < 0.5 {
        Sketch::barge()
    } else {
        Sketch::barge().line("body", &[[1.0, -1.0], [1.0, -1.5]])
    };
    sketch.moved(|[x, y]| {
        let near = (1.0 - (x.abs() - 1.0).max(0.0) / 2.0) * (y + 2.5).min(1.5) / 1.5;
        let lift = ridge * (1.0 - (x - 0.5).abs()).max(0.0) * (-y - 1.5).max(0.0);
        [x + near * (y.max(-1.0) + 0.5) * (flare * x.clamp(-1.0, 1.0) + lean), y + lift]
    })
}

pub fn floats(settings: &mut Settings) {
    (settings.body.mass, settings.body.gyration) = (Some(Mass::Auto), Some(0.7));
    settings.body.centre = Some([0.2, -0.3]);
}

fn largest_estimate(results: &Results) -> f64 {
    let estimates = results.frequencies.iter().map(|entry| entry.error_estimate.unwrap());
    estimates
        .map(|estimate| estimate.linear.max(estimate.mean_force.unwrap_or(0.0)))
        .fold(0.0, f64::max)
}

#[test]
fn default_settings_meet_their_goal_on_any_section() {
    let mut random = Rng::with_seed(7);
    for _ in 0..6 {
        let sketch = section(&mut random);
        let omegas = [OMEGAS[0], OMEGAS[1], OMEGAS[2], f64::INFINITY];
        let usual = solved(&sketch, &omegas, floats);
        let fine = solved(&sketch, &omegas, |settings| {
            floats(settings);
            (settings.refine, settings.order, settings.estimate) = (1, Some(7), false);
        });
        assert!(largest_estimate(&usual) < 5e-6);
        assert_alike(&usual, &fine, largest_estimate(&usual).max(1e-7));
        // The routes share no integral, so this covers Fy and Mz of the floating body too.
        assert!(fine.frequencies[..3].iter().all(|entry| entry.checks["mean_force_routes"] < 1e-3));
    }
}

#[test]
fn the_sweep_is_the_direct_solution() {
    let sketch = section(&mut Rng::with_seed(3));
    let omegas: Vec<f64> = (1..=40).map(|i| 0.1 * f64::from(i)).collect();
    for (radiation, tolerance) in [(Radiation::Modal, 1e-9), (Radiation::Sommerfeld, 1e-7)] {
        let [sweep, direct] = [Solver::Sweep, Solver::Direct].map(|solver| {
            solved(&sketch, &omegas, |settings| {
                (settings.order, settings.estimate, settings.solver, settings.radiation) =
                    (Some(5), false, solver, radiation)
            })
        });
        assert_alike(&sweep, &direct, tolerance);
    }
}

#[test]
fn the_sweep_is_the_direct_solution_with_corner_functions_on_the_ends() {
    // A large radius puts corner functions on the ends.
    for (radius, unevenness) in [(None, 0.0), (Some(4.0), 0.0), (Some(2.7), 0.0), (None, 1e-5)] {
        let sketch = Sketch::barge()
            .moved(|[x, y]| [x, y + unevenness * x.max(0.0) * y * (y + 1.0) * (y + 2.5)]);
        let [sweep, direct] = [Solver::Sweep, Solver::Direct].map(|solver| {
            solved(&sketch, &OMEGAS, |settings| {
                (settings.order, settings.estimate) = (Some(5), false);
                (settings.solver, settings.radius) = (solver, radius);
            })
        });
        assert_alike(&sweep, &direct, 1e-9);
    }
}

/// Every so many of the frequencies: taken from the whole sweep, and solved without the others.
fn within_a_sweep_and_apart(
    sketch: &Sketch,
    omegas: &[f64],
    step: usize,
    change: fn(&mut Settings),
) -> [Results; 2] {
    let mut long = solved(sketch, omegas, change);
    long.frequencies = long.frequencies.into_iter().step_by(step).collect();
    let few: Vec<f64> = omegas.iter().copied().step_by(step).collect();
    [long, solved(sketch, &few, change)]
}

#[test]
fn a_long_sweep_gives_what_each_frequency_gives_alone() {
    // In these depths the band passes close to where the depth modes merge.
    let omegas: Vec<f64> = (0..100).map(|i| 0.8 + 0.04 * f64::from(i)).collect();
    for stretch in [0.0, 5.0] {
        let sketch = Sketch::barge().moved(|[x, y]| [x, y + stretch * (y + 1.0).min(0.0)]);
        let [long, few] = within_a_sweep_and_apart(&sketch, &omegas, 11, |settings| {
            (settings.order, settings.estimate) = (Some(3), false)
        });
        assert_alike(&long, &few, 2e-8);
    }
}

#[test]
fn a_sweep_too_rich_to_interpolate_gives_what_each_frequency_gives_alone() {
    let sketch = Sketch::barge().moved(|[x, y]| [x + 25.0 * (x - x.clamp(-1.0, 1.0)), y]);
    let omegas: Vec<f64> = (0..140).map(|i| 1.0 + 0.025 * f64::from(i)).collect();
    let [long, few] = within_a_sweep_and_apart(&sketch, &omegas, 19, |settings| {
        (settings.order, settings.refine, settings.estimate) = (Some(4), 2, false)
    });
    assert_alike(&long, &few, 1e-7);
}

#[test]
fn the_sweep_loses_nothing_at_the_closed_boxs_resonances() {
    // With no body and few modes the factorised box sloshes at kL = nπ.
    let omegas = [1.0, 2.0, 3.0]
        .map(|n| n * std::f64::consts::PI / 6.0)
        .map(|k| (9.81 * k * (2.5 * k).tanh()).sqrt());
    let results = solved(&Sketch::sea(&[]), &omegas, |settings| settings.order = Some(6));
    results
        .frequencies
        .iter()
        .for_each(|entry| assert_near(entry.transmission.unwrap(), 1.0, 1e-10));
}

#[test]
fn errors_fall_at_twice_the_order() {
    let at = |order, refine| {
        solved(&Sketch::barge(), &[3.0], |settings| {
            (settings.order, settings.refine, settings.radius, settings.estimate) =
                (Some(order), refine, Some(0.9), false);
        })
    };
    let exact = at(7, 1).frequencies[0].transmission.unwrap();
    for order in 1..=3 {
        let [coarse, fine] = [1, 2]
            .map(|refine| (at(order, refine).frequencies[0].transmission.unwrap() - exact).norm());
        assert_near((coarse / fine).log2(), 2.0 * order as f64, 0.25);
    }
}

#[test]
fn a_distant_sommerfeld_boundary_is_the_modal_one() {
    let long = Sketch::barge().moved(|[x, y]| [x + 7.0 * (x.abs() - 1.5).max(0.0).copysign(x), y]);
    let with = |sketch: &Sketch, radiation| {
        solved(sketch, &[2.5], |settings| {
            (settings.order, settings.refine, settings.radiation) = (Some(7), 1, radiation)
        })
    };
    let modal = with(&Sketch::barge(), Radiation::Modal);
    assert_alike(&with(&long, Radiation::Sommerfeld), &modal, 1e-6);
    let near = with(&Sketch::barge(), Radiation::Sommerfeld);
    assert!(near.warnings.iter().any(|warning| warning.code == "sommerfeld-too-near"));
    assert!(difference(&near, &modal) > 1e-3 && largest_estimate(&near) > 1e-3);
}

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

#[test]
fn each_of_the_papers_strategies_beats_the_one_before() {
    let exact = solved(&Sketch::barge(), &[2.0], |_| {});
    let errors = [Enrich::None, Enrich::Point, Enrich::Patch, Enrich::Radius].map(|enrich| {
        let results = solved(&Sketch::barge(), &[2.0], |settings| {
            (settings.element, settings.enrich, settings.refine) = (Some(Element::Q8), enrich, 1)
        });
        (results.frequencies[0].added_mass[1][1] - exact.frequencies[0].added_mass[1][1]).abs()
    });
    assert!(errors.is_sorted_by(|a, b| a > b), "{errors:?}");
}

#[test]
fn threads_change_nothing() {
    // The second is large enough for single fronts and solves to be shared.
    for options in ["", "--refine 1 --order 5 --no-estimate"] {
        let [one, two] = [1, 2].map(|threads| {
            solve(
                &repository("tests/data/reference/skirt.msh"),
                &format!("--omega 1:4:30 --threads {threads} {options}"),
            )
        });
        assert_eq!(one["frequencies"], two["frequencies"]);
    }
}

#[test]
fn what_cannot_be_trusted_gets_a_warning() {
    type Change = fn(&mut Settings);
    let cases: [(&str, Change); 7] = [
        ("frequency-unresolved", |settings| settings.omega = vec![14.0]),
        ("large-error", |settings| (settings.order, settings.estimate) = (Some(1), true)),
        ("centre-far-from-body", |settings| settings.body.centre = Some([40.0, 0.0])),
        ("body-out-of-balance", |settings| settings.body.mass = Some(Mass::Given(1500.0))),
        ("body-out-of-balance", |settings| {
            (settings.body.mass, settings.body.cog) = (Some(Mass::Auto), Some([0.2, -0.5]))
        }),
        ("unstable-body", |settings| {
            (settings.body.mass, settings.body.cog) = (Some(Mass::Auto), Some([0.0, 0.0]))
        }),
        ("tolerance-not-met", |settings| {
            (settings.tolerance, settings.estimate) = (Some(1e-15), true)
        }),
    ];
    assert!(Sketch::barge().solve().warnings.is_empty());
    for (code, change) in cases {
        let warnings = Sketch::barge().try_with(change).unwrap().warnings;
        assert!(warnings.iter().any(|warning| warning.code == code), "{code}: {warnings:?}");
    }
    let abyss = Sketch::barge().moved(|[x, y]| [x, if y < -2.0 { -9000.0 } else { y }]);
    let warnings = abyss.try_with(|settings| settings.order = Some(1)).unwrap().warnings;
    assert!(warnings.iter().any(|warning| warning.code == "radiation-too-near"));
    let faceted = Sketch::barge()
        .moved(|[x, y]| [x, y - 0.2 * (1.0 - x * x).max(0.0) * (1.0 - (y + 1.0).abs()).max(0.0)]);
    assert!(faceted.solve().warnings.iter().any(|warning| warning.code == "faceted-curve"));
}

#[test]
fn what_makes_no_sense_on_this_mesh_is_refused() {
    type Change = fn(&mut Settings);
    let cases: [(&str, Change); 6] = [
        ("probe-misplaced", |settings| settings.probes = vec![[0.0, -0.5]]),
        ("probe-misplaced", |settings| settings.probes = vec![[0.0, -1.2]]),
        ("unknown-part", |settings| settings.parts = [("skeg".into(), [0.0; 2])].into()),
        ("bad-setting", |settings| settings.lock = vec!["heave".into()]),
        ("bad-setting", |settings| {
            (settings.body.mass, settings.damping) = (Some(Mass::Auto), vec![vec![1.0]])
        }),
        ("too-many-cells", |settings| settings.refine = 10),
    ];
    let keeled = Sketch::barge().line("body", &[[0.0, -1.0], [0.0, -1.5]]);
    cases
        .into_iter()
        .for_each(|(code, change)| assert_eq!(keeled.try_with(change).unwrap_err().code, code));
}

#[test]
fn a_mesh_large_enough_to_be_dissected_gives_what_a_small_one_gives() {
    let sketch = Sketch::barge().line("body", &[[1.0, -1.0], [1.0, -1.5]]);
    let [large, small] = [(4, 2), (1, 6)].map(|(refine, order)| {
        solved(&sketch, &[2.0, f64::INFINITY], |settings| {
            (settings.refine, settings.order, settings.estimate) = (refine, Some(order), false)
        })
    });
    // Dissection starts at 12,000 cells, and a cell of order 2 has about four unknowns.
    assert!(large.unknowns > 4 * 13_000);
    assert_alike(&large, &small, 2e-5);
}

#[test]
fn a_probe_just_outside_the_water_survives_the_splitting_of_its_cell() {
    let results = solved(&Sketch::barge(), &[1.0, 3.0], |settings| {
        settings.probes = vec![[0.8, -0.9997], [0.8, -1.0]];
        (settings.element, settings.tolerance) = (Some(Element::Q8), Some(1e-4));
    });
    let [outside, on_hull] =
        [0, 1].map(|probe| results.frequencies[1].probes[probe]["fixed"].pressure);
    assert!(results.unknowns > 1000, "no cell was split");
    assert_near(outside, on_hull, 1e-6);
}

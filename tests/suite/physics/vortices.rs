//! The vortices of sharp edges: the law, the balance of energy, and what must not change them.

use std::f64::consts::{PI, TAU};

use xfem::results::{Frequency, Results};
use xfem::{Export, Mass, Sea, Settings};

use crate::support::afloat::{SCENES, Scene};
use crate::support::common::{Scratch, number, repository, solve};
use crate::support::scenes::KEEL;
use crate::support::sketch::Sketch;
use crate::support::solving::{DENSITY, GRAVITY, assert_near, floating, has_warning, solved};
use crate::support::waters::open_water;

fn sheds(settings: &mut Settings, amplitude: f64) {
    (settings.vortices, settings.amplitude) = (true, Some(amplitude));
}

/// The drag coefficient of a small body held at mid-depth in long waves, whose flow there is uniform. A
/// cycle takes (4/3)ρC_D ω² A³ times the frontal area, for the water's excursion A. It also gives KC.
fn drag_coefficient(
    entry: &Frequency,
    amplitude: f64,
    excursion: f64,
    [width, area]: [f64; 2],
) -> [f64; 2] {
    let power: f64 = entry.vortex_power["fixed"].iter().sum::<f64>() * amplitude.powi(2);
    let of_unit_drag = 4.0 / 3.0 * DENSITY * entry.omega.powi(2) * excursion.powi(3) * area;
    [power * TAU / entry.omega / of_unit_drag, TAU * excursion / width]
}

/// Water 200 m deep round the paper's middle, whose inner cells keep their size.
fn far_from_all(sketch: Sketch) -> Sketch {
    let stretched = |it: f64| {
        if it.abs() <= 1.0 { it } else { it.signum() * 100f64.powf((it.abs() - 1.0) / 3.0) }
    };
    sketch.moved(|[x, y]| [stretched(x), stretched(y + 4.0) - 100.0])
}

const AREA: [[f64; 2]; 2] = [[-4.0, -8.0], [4.0, 0.0]];

#[test]
fn a_plate_and_a_square_have_their_drag_coefficients() {
    let square = [[-0.5, -4.5], [0.5, -3.5]];
    let plate = open_water(AREA, &[]).line("body", &[[0.0, -4.5], [0.0, -3.5]]);
    let (omega, amplitude) = (0.01, 0.01);
    for (sketch, is_plate) in
        [(plate, true), (open_water(AREA, &[square]).hull("body", square), false)]
    {
        let entry = solved(&far_from_all(sketch), &[omega], |it| sheds(it, amplitude))
            .frequencies
            .remove(0);
        let k = entry.wavenumber.unwrap();
        let excursion = amplitude * (100.0 * k).cosh() / (200.0 * k).sinh();
        let [found, kc] = drag_coefficient(&entry, amplitude, excursion, [1.0; 2]);
        let wanted = if is_plate { 9.9645 / kc.cbrt() } else { 3.0047 };
        assert_near(found / wanted, 1.0, 2e-3);
    }
}

#[test]
fn a_disc_has_its_drag_coefficient() {
    let disc = open_water(AREA, &[]).line("body", &[[-0.5, -4.0], [0.5, -4.0]]);
    let disc = far_from_all(disc.half().rename("symmetry", "axis"));
    let amplitude = 0.3;
    let entry = solved(&disc, &[0.1], |it| {
        (it.axisymmetric, it.order, it.refine) = (true, Some(6), 1);
        sheds(it, amplitude);
    });
    let entry = &entry.frequencies[0];
    // The water's vertical excursion meets the disc face on, and its horizontal one slides along it.
    let k = entry.wavenumber.unwrap();
    let excursion = amplitude * (100.0 * k).sinh() / (200.0 * k).sinh();
    let [found, kc] = drag_coefficient(entry, amplitude, excursion, [1.0, PI / 4.0]);
    assert_near(found / (5.9772 / kc.cbrt()), 1.0, 2e-3);
}

#[test]
fn the_vortices_take_the_power_that_the_far_waves_lack() {
    for scene in SCENES {
        let results = scene.solve(|it| {
            it.omega = vec![1.2, 2.4];
            it.drag = vec![300.0; scene.modes()];
            sheds(it, 0.2);
        });
        for entry in &results.frequencies {
            assert!(entry.dissipation.unwrap() > 1e-3, "{scene:?}");
            for check in ["energy", "floating_energy"] {
                assert!(entry.checks[check] < 1e-8, "{scene:?}: {:?}", entry.checks);
            }
            assert!(
                floating(entry).mean_force.is_empty() && !entry.mean_force.contains_key("fixed")
            );
            assert!(floating(entry).drift.is_some() && entry.mean_force.len() == scene.modes());
        }
    }
}

#[test]
fn vortices_and_other_losses_balance_together() {
    let barrier = Sketch::barge()
        .line("screen", &[[2.0, 0.0], [2.0, -1.0]])
        .line("wall", &[[2.0, 0.0], [2.0, -1.0]]);
    let results = barrier.try_with(|it| {
        it.porous = [("screen".into(), [0.5, 0.0])].into();
        sheds(it, 0.2);
    });
    let results = results.unwrap();
    let entry = &results.frequencies[0];
    assert!(entry.checks["energy"] < 1e-8, "{:?}", entry.checks);
    // The tip of the porous screen has a strength, and sheds nothing.
    assert_eq!(entry.vortex_size["fixed"].iter().filter(|&&size| size > 0.0).count(), 2);
}

#[test]
fn the_mesh_has_no_part_in_the_answer() {
    let keeled = Sketch::barge().line("body", &KEEL);
    let [even, uneven] = [0.0, 0.15].map(|shift| {
        // The nodes on the boundary keep their lines, and all others move.
        let sketch = keeled.clone().moved(|[x, y]| [x + shift * (PI * x).sin(), y]);
        solved(&sketch, &[2.0], |it| {
            (it.body.mass, it.body.cog) = (Some(Mass::Auto), Some([0.0, -0.6]));
            it.refine = usize::from(shift > 0.0);
            sheds(it, 0.1);
        })
    });
    let [a, b] = [&even, &uneven].map(|it| &it.frequencies[0]);
    let allowed = a.error_estimate.unwrap().linear + b.error_estimate.unwrap().linear;
    assert!(allowed < 2e-4);
    assert_near(floating(a).rao[2], floating(b).rao[2], allowed * floating(a).rao[1].norm());
    assert_near(a.transmission.unwrap(), b.transmission.unwrap(), allowed);
}

#[test]
fn a_barrier_gives_what_another_method_does() {
    let barrier =
        open_water([[-3.0, -4.0], [3.0, 0.0]], &[]).line("body", &[[0.0, 0.0], [0.0, -1.0]]);
    let entry = solved(&barrier, &[1.4], |it| sheds(it, 0.15)).frequencies.remove(0);
    // From triangles of order 8 that are graded to the tip, without corner functions.
    assert_near(
        entry.reflection.unwrap(),
        xfem::results::Complex64::new(0.056902574, 0.071419679),
        2e-4,
    );
    assert_near(entry.dissipation.unwrap(), 0.097127802, 1e-4);
    assert_near(entry.drift.unwrap(), 438.50162, 1e-4 * DENSITY * GRAVITY);
}

#[test]
fn in_a_sea_the_edges_take_what_the_waves_lose() {
    for scene in [Scene::Section, Scene::Revolution] {
        let results = scene.solve(|it| {
            it.omega = (0..60).map(|step| 0.9 + 0.06 * f64::from(step)).collect();
            (it.vortices, it.seas) = (true, vec![Sea::new(0.3, 3.0)]);
        });
        let sea = &results.seas[0];
        let linear = scene.solve(|it| {
            (it.omega, it.seas) = (results.settings.omega.clone(), vec![Sea::new(0.3, 3.0)])
        });
        assert!(sea.significant_motion[2] < 0.9 * linear.seas[0].significant_motion[2]);
        assert!(sea.mean_force.is_empty() && sea.drift.unwrap() > 0.0);
        assert!(
            sea.dissipation.unwrap() > 0.0
                && sea.vortex_power["floating"].iter().all(|&it| it > 0.0)
        );
        if let Some((reflection, transmission)) = sea.reflection.zip(sea.transmission) {
            assert!(reflection.powi(2) + transmission.powi(2) < 0.995);
        }
    }
}

#[test]
fn the_share_of_critical_is_that_of_the_damper_that_takes_as_much() {
    let roll = |results: &Results| {
        results.natural_frequencies.iter().find(|it| it.mode == "roll").cloned().unwrap()
    };
    let with = |omega: Vec<f64>| {
        Scene::Section.solve(|it| {
            (it.omega, it.lock) = (omega, vec!["sway".into(), "heave".into()]);
            sheds(it, 1e-3);
        })
    };
    let natural = roll(&with(vec![1.0, 4.0]));
    let results = with(vec![natural.omega]);
    let entry = &results.frequencies[0];
    let critical =
        2.0 * results.bodies[0].floating.as_ref().unwrap().stiffness[2][2] / natural.omega;
    let power: f64 = entry.vortex_power["floating"].iter().sum();
    let damper = 2.0 * power / (natural.omega * floating(entry).rao[2].norm()).powi(2);
    // The wave's own flow round the edges takes some of that power too.
    assert_near(natural.vortex_damping_ratio.unwrap() / (damper / critical), 1.0, 0.1);
}

#[test]
fn facets_of_a_curve_shed_nothing() {
    // Each pair of the barge's cells becomes a facet of a circle, with kinks of 22.5°.
    let onto_circle = |[x, y]: [f64; 2]| {
        let level = x.abs().max(-y);
        let factor = if level == 0.0 { 1.0 } else { level / x.hypot(y) };
        let weight = ((2.5 - level) / 1.5).clamp(0.0, 1.0);
        [x, y].map(|it| it * (1.0 + weight * (factor - 1.0)))
    };
    let results = Sketch::barge().moved(onto_circle).try_with(|it| sheds(it, 0.2)).unwrap();
    assert!(results.corners.iter().any(|corner| corner.exponent.unwrap() < 0.9));
    assert!(
        has_warning(&results, "no-sharp-edges") && results.frequencies[0].vortex_size.is_empty()
    );
}

#[test]
fn vortices_beyond_their_range_get_a_warning() {
    let warns = |amplitude| {
        has_warning(
            &Sketch::barge().try_with(|it| sheds(it, amplitude)).unwrap(),
            "vortices-too-large",
        )
    };
    assert!(warns(5.0) && !warns(0.1));
}

#[test]
fn the_exports_stay_linear() {
    let [linear, shedding] = [false, true].map(|vortices| {
        let results = Scene::Revolution
            .solve(|it| (it.vortices, it.exports) = (vortices, vec![Export::Wamit]));
        results.frequencies[0].clone()
    });
    let without = shedding.without_vortices.as_ref().unwrap();
    assert_near(without.excitation[1], linear.excitation[1], 1e-8 * linear.excitation[1].norm());
    assert!(
        (shedding.excitation[1] - linear.excitation[1]).norm() > 1e-2 * linear.excitation[1].norm()
    );
    assert_near(without.mean_force[0] / floating(&linear).mean_force[0], 1.0, 1e-7);
    assert_near(shedding.damping[1][1] / linear.damping[1][1], 1.0, 1e-8);
}

#[test]
fn a_study_of_amplitudes_gives_what_single_runs_do() {
    let mesh = repository("tests/data/coarse.msh");
    let options = "--order 3 --omega 2.6 --mass auto --gyration 0.6 --vortices";
    let scratch = Scratch::new();
    scratch
        .run("study", &mesh, &format!("{options} --vary amplitude=0.05,0.2 --out out"))
        .succeeds();
    let rows = scratch.csv("out/study.csv");
    let alone = solve(&mesh, &format!("{options} --amplitude 0.2"));
    let wanted = number(&alone["frequencies"][0]["floating"]["dissipation"]);
    assert_near(rows[1]["floating.dissipation"].parse::<f64>().unwrap(), wanted, 1e-9);

    scratch.run("solve", &mesh, &format!("{options} --out one")).succeeds();
    assert_eq!(scratch.csv("one/vortices.csv").len(), 4);
    assert!(scratch.read("one/report.html").contains("largest vortices"));
}

//! Sections with features far smaller than their cells: the stated error holds.

use xfem::Settings;
use xfem::results::Results;

use crate::support::common::{repository, solve};
use crate::support::likeness::{assert_alike, difference};
use crate::support::scenes::{KEEL, RIGHT, SUNK};
use crate::support::sketch::Sketch;

/// Maps the interval from `fixed` to `moved` onto one `length` long, and shifts what lies beyond.
fn squeezed(value: f64, fixed: f64, moved: f64, length: f64) -> f64 {
    let share = ((value - fixed) / (moved - fixed)).clamp(0.0, 1.0);
    value + share * (length * (moved - fixed).signum() - (moved - fixed))
}

/// A section of this kind whose small feature has this size. Each keeps the sketch's rows of cells.
fn awkward(kind: usize, size: f64) -> Sketch {
    match kind {
        // A gap over the bed, and one beside a quay.
        0 => Sketch::barge().moved(|[x, y]| [x, squeezed(y, -1.0, -2.5, size)]),
        1 => Sketch::barge()
            .regroup("radiation", RIGHT, Some("wall"))
            .moved(|[x, y]| [squeezed(x, 1.0, 3.0, size), y]),
        // A short keel, and a plate whose tip is near the bed.
        2 => Sketch::barge().line("body", &KEEL).moved(|[x, y]| [x, squeezed(y, -1.0, -2.0, size)]),
        3 => Sketch::barge().line("body", &KEEL).moved(|[x, y]| [x, squeezed(y, -2.0, -2.5, size)]),
        // A deck just under the surface.
        _ => Sketch::sea(&[SUNK])
            .hull("body", SUNK)
            .moved(|[x, y]| [x, squeezed(y, 0.0, -0.5, 10.0 * size)]),
    }
}

fn adaptive(sketch: &Sketch, change: impl FnOnce(&mut Settings)) -> Results {
    let defaults = |settings: &mut Settings| {
        (settings.order, settings.estimate) = (None, true);
        change(settings);
    };
    sketch.try_with(defaults).unwrap()
}

fn stated(results: &Results) -> f64 {
    let estimates = results.frequencies.iter().map(|entry| entry.error_estimate.unwrap());
    estimates.map(|it| it.linear.max(it.mean_force.unwrap_or(0.0))).fold(0.0, f64::max)
}

fn is_fitted(results: &Results) -> bool {
    results.notes.iter().any(|note| note.code == "mesh-fitted")
}

#[test]
fn awkward_sections_meet_the_goal_and_state_their_error() {
    for seed in 0..10 {
        let mut dice = fastrand::Rng::with_seed(seed);
        let size = 1e-3 * 10f64.powf(dice.f64());
        let omega = vec![1.0 + 2.0 * dice.f64()];
        let sketch = awkward(seed as usize % 5, size);
        let found = adaptive(&sketch, |settings| settings.omega = omega.clone());
        let finer = adaptive(&sketch, |settings| {
            (settings.omega, settings.refine, settings.tolerance) = (omega, 1, Some(5e-7));
        });
        assert!(is_fitted(&found), "seed {seed}");
        assert_eq!(found.warnings, [], "seed {seed}");
        assert!(stated(&found) <= 5e-6, "seed {seed}: {:e}", stated(&found));
        let (gap, both) = (difference(&found, &finer), stated(&found) + stated(&finer));
        assert!(gap <= both, "seed {seed}: {gap:e} apart, and {both:e} stated");
    }
}

#[test]
fn a_fitted_half_model_stays_symmetric_and_keeps_its_parts() {
    let with_part = |settings: &mut Settings| settings.parts = [("body".into(), [0.0; 2])].into();
    let sketch = awkward(3, 0.003);
    let half = Sketch::barge().line("body", &KEEL).half();
    let half = adaptive(&half.moved(|[x, y]| [x, squeezed(y, -2.0, -2.5, 0.003)]), with_part);
    assert!(is_fitted(&half));
    assert_alike(&half, &adaptive(&sketch, with_part), 1e-5);
    let entry = &half.frequencies[0];
    assert!(entry.added_mass[0][1].abs() < 1e-7 * entry.added_mass[0][0]);
    for (load, force) in entry.parts["body"]["fixed"].iter().zip(&entry.excitation) {
        assert!((load - force).norm() < 1e-9 * force.norm(), "{load} against {force}");
    }
}

#[test]
fn a_run_at_a_given_order_keeps_its_cells() {
    let results = awkward(2, 0.003).try_with(|settings| settings.estimate = true).unwrap();
    assert!(results.warnings.iter().any(|warning| warning.code == "mesh-unfit"));
    assert!(!results.frequencies[0].checks.contains_key("mean_force_routes"));
    assert!(!is_fitted(&results));
    assert_eq!(results.orders, [4, 4]);
}

#[test]
fn cells_longer_than_the_waves_are_cut() {
    let results = adaptive(&Sketch::barge(), |settings| settings.omega = vec![14.0]);
    assert!(is_fitted(&results));
    assert_eq!(results.warnings, []);
    // So short a wave meets the hull as a wall: all is reflected, and the drift is ½ρg.
    let drift = results.frequencies[0].mean_force["fixed"][0];
    assert!((drift / (0.5 * 1025.0 * 9.81) - 1.0).abs() < 5e-6, "{drift}");
}

/// Gmsh's recombination left an inverted triangle whose vertices are all on the boundary.
#[test]
fn a_fold_in_a_gap_is_remade() {
    let results = solve(&repository("tests/data/hard/folded-gap.msh"), "--omega 2");
    let folded: Results = serde_json::from_value(results).unwrap();
    assert!(folded.notes.iter().any(|note| note.code == "cells-untangled"));
    assert_alike(&folded, &adaptive(&awkward(0, 0.03), |_| {}), 1e-5);
}

/// On this bow of 5°, two orders in a row happen to agree on a wrong elevation at the waterline.
#[test]
fn the_estimate_holds_at_a_shallow_waterline() {
    let mesh = repository("tests/data/hard/shallow-bow.msh");
    let waves = "--omega 1.0111159774,4.0524965267,10.3708516587,inf --centre 0,0";
    let [found, finer] = ["", "--tolerance 1e-10"].map(|option| -> Results {
        serde_json::from_value(solve(&mesh, &format!("{waves} {option}"))).unwrap()
    });
    let [found, finer] = [&found.frequencies[2], &finer.frequencies[2]];
    let [force, wanted] = [found, finer].map(|entry| entry.mean_force["heave"][1]);
    let stated = found.error_estimate.unwrap().mean_force.unwrap();
    assert!((force / wanted - 1.0).abs() <= stated, "{force} against {wanted}, stated {stated:e}");
}

/// Here the second solution, though two orders higher, has the same error at the waterline itself.
#[test]
fn the_estimate_holds_where_both_solutions_err_alike_at_a_waterline() {
    // From another mesh of this section, graded to its corners and solved to 1e-9.
    const WANTED: f64 = 310_800.381_5;
    let mesh = repository("tests/data/hard/shallow-wedge.msh");
    let waves = "--omega 0.053328227256857444,2.367585847882327,9.13461648855428";
    let results = solve(&mesh, &format!("{waves} --unit m --centre 0,0"));
    let results: Results = serde_json::from_value(results).unwrap();
    let entry = &results.frequencies[2];
    let force = entry.mean_force["heave"][1];
    let stated = entry.error_estimate.unwrap().mean_force.unwrap();
    assert!((force / WANTED - 1.0).abs() <= stated, "{force}, stated {stated:e}");
}

//! Errors fall as they should, and default settings meet their goal.

use fastrand::Rng;
use xfem::results::Results;
use xfem::{Element, Enrich, Radiation};

use crate::support::likeness::{assert_alike, difference};
use crate::support::sketch::Sketch;
use crate::support::solving::{assert_near, solved};
use crate::support::waters::{OMEGAS, floats, section};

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

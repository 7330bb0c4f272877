//! Settings that cannot be trusted, or make no sense, on the mesh at hand.

use xfem::{Element, Mass, Settings};

use crate::support::sketch::Sketch;
use crate::support::solving::{assert_near, has_warning, solved};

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

#[test]
fn a_velocity_without_bound_gets_a_warning() {
    for (probe, omega, is_unbounded) in [
        ([1.0, -1.0], 2.0, true),
        ([1.001, -1.0], 2.0, false),
        ([0.5, -1.0], 2.0, false),
        ([1.0, 0.0], 2.0, false),
        ([1.0, 0.0], f64::INFINITY, true),
    ] {
        let results =
            Sketch::barge().try_with(|it| (it.probes, it.omega) = (vec![probe], vec![omega]));
        assert_eq!(has_warning(&results.unwrap(), "probe-on-corner"), is_unbounded, "{probe:?}");
    }
}

//! Anchor lines and steady forces.

use xfem::{AnchorLine, Settings, SteadyForce};

use crate::support::afloat::Scene;
use crate::support::solving::{assert_near, floating, has_warning};

/// A chain from each bilge of the sketches' barge.
fn chains(settings: &mut Settings) {
    for (name, side) in [("weather", -1.0), ("lee", 1.0)] {
        let line = AnchorLine::new(name, [side, -1.0], [12.0 * side, -2.5], 11.15, 40.0, 1e7);
        settings.lines.push(line);
    }
    settings.line_spacing = Some(4.0);
}

#[test]
fn the_oc3_spar_has_its_published_mooring_stiffness() {
    let results = Scene::Revolution.solve(|settings| {
        let chain =
            AnchorLine::new("chain", [5.2, -70.0], [853.87, -320.0], 902.2, 698.094, 384.243e6);
        settings.lines = vec![chain];
        settings.line_azimuths = vec![0.0, 120.0, 240.0];
    });
    let stiffness = &results.bodies[0].floating.as_ref().unwrap().line_stiffness;
    // MoorPy gives these digits, and Jonkman (2010) agrees with them to 0.2%.
    for (i, j, wanted) in [
        (0, 0, 41181.18),
        (1, 1, 11941.51),
        (0, 2, -2815432.0),
        (2, 0, -2815432.0),
        (2, 2, 3.10785e8),
    ] {
        assert_near(stiffness[i][j] / wanted, 1.0, 5e-7);
    }
    assert_near(results.lines["chain_3"].tension, 911088.36, 0.01);
    assert_near(results.lines["chain_3"].on_bed, 134.78551, 1e-5);
}

#[test]
fn tensions_do_not_depend_on_the_centre() {
    let about = |centre: [f64; 2]| {
        Scene::Section.solve(|settings| {
            chains(settings);
            let lift = 2.0 * Scene::Section.solve(chains).lines["lee"].pull[1] / 4.0;
            settings.forces = vec![SteadyForce::new([0.0, lift], [0.0, 0.7])];
            settings.bodies.get_mut("body").unwrap().centre = Some(centre);
        })
    };
    let [first, second] = [[0.0, 0.0], [0.4, -0.9]].map(about);
    assert!(!has_warning(&first, "body-out-of-balance"));
    for (first, second) in first.frequencies.iter().zip(&second.frequencies) {
        let tension = first.lines["lee"].tension;
        assert_near(second.lines["lee"].tension, tension, 1e-9 * tension.norm());
        assert_eq!(floating(first).tension[1], tension);
    }
}

#[test]
fn lines_that_have_no_answer_are_refused() {
    let refused = |scene: Scene, code: &str, words: &str, change: fn(&mut Settings)| {
        let error = scene.try_with(|it| {
            chains(it);
            change(it);
        });
        let error = error.unwrap_err();
        assert!(error.code == code && error.message.contains(words), "{error}");
    };
    refused(Scene::Section, "line-too-short", "`lee`", |it| it.lines[1].length = 9.0);
    refused(Scene::Section, "bad-setting", "not above", |it| it.lines[0].anchor[1] = 2.5);
    refused(Scene::Section, "bad-setting", "two lines", |it| it.lines[0].name = "lee".into());
    refused(Scene::Section, "bad-setting", "--axisymmetric", |it| it.line_azimuths = vec![0.0]);
    refused(Scene::Twins, "bad-setting", "body_1, body_2", |_| {});
    refused(Scene::Revolution, "bad-setting", "270°", |it| {
        it.line_spacing = None;
        it.line_azimuths = vec![0.0, 90.0];
    });
}

//! Roles from names and from the geometry, and half models.

use xfem::Settings;

use crate::support::likeness::assert_alike;
use crate::support::scenes::{
    CLOSE, KEEL, RIGHT, SAME, SUNK, UNDERSIDE, given, noted, refused, twins, unbounded, warned,
};
use crate::support::sketch::{HULL, Sketch};

#[test]
fn names_are_taken_in_any_spelling() {
    let clean = Sketch::barge().solve();
    for [body, surface, bottom, ends] in [
        ["Hull", "FreeSurface", "sea-bed", "RADIATION_BC"],
        ["wetted body surface", "still water level", "Sea Floor", "open boundary"],
        ["barge", "fs", "bottomWall", "outlet2"],
    ] {
        let sketch = Sketch::barge().rename("body", body).rename("free_surface", surface);
        let results =
            noted(sketch.rename("bottom", bottom).rename("radiation", ends), "role-from-name");
        assert!(results.notes.iter().all(|note| note.code != "role-from-geometry"));
        assert_alike(&results, &clean, SAME);
    }
    let closed = |name| Sketch::barge().regroup("radiation", RIGHT, Some(name));
    for name in ["back wall", "RearWall", "vertical harbour wall"] {
        assert_alike(&noted(closed(name), "role-from-name"), &closed("wall").solve(), SAME);
    }
    let far = Sketch::barge().rename("radiation", "far field");
    assert_alike(&noted(far, "role-from-geometry"), &clean, SAME);
}

#[test]
fn a_given_role_beats_a_name() {
    let quay = Sketch::barge().regroup("radiation", RIGHT, Some("wall")).solve();
    let outlet = Sketch::barge().regroup("radiation", RIGHT, Some("Outlet"));
    assert_alike(&outlet.try_with(given(&[("outlet", "wall")])).unwrap(), &quay, SAME);
    let error = outlet.try_with(given(&[("Outlte", "wall")])).unwrap_err();
    assert!(error.code == "group-unknown" && error.message.contains("mean 'Outlet'"), "{error}");
    let error = outlet.try_with(given(&[("Outlet", "radation")])).unwrap_err();
    assert!(error.code == "role-unknown" && error.message.contains("mean 'radiation'"), "{error}");
}

#[test]
fn bodies_come_in_numeric_order() {
    let results = twins("body_10", "Body 2").solve();
    let names: Vec<&str> = results.bodies.iter().map(|body| body.name.as_str()).collect();
    assert_eq!(names, ["body_2", "body_10"]);
    assert!(results.bodies[0].centre_of_buoyancy.unwrap()[0] > 0.0);
    assert_eq!(twins("body", "body").solve().modes, ["sway", "heave", "roll"]);
    warned(
        Sketch::barge().rename("body", "body_1").regroup("body_1", UNDERSIDE, Some("body_2")),
        "bodies-touch",
    );
    warned(twins("ship", "pontoon"), "bodies-joined");
    warned(twins("body", "body").ungrouped(), "bodies-joined");
}

#[test]
fn roles_are_inferred_where_they_are_sure() {
    let step = [[2.0, -2.5], [3.0, -2.0]];
    let stepped = Sketch::sea(&[HULL, step]).hull("body", HULL);
    for sketch in [
        Sketch::sea(&[SUNK]).hull("body", SUNK),
        stepped.line("bottom", &[[2.0, -2.5], [2.0, -2.0], [3.0, -2.0]]),
    ] {
        let inferred = noted(sketch.clone().ungrouped(), "role-from-geometry");
        assert_alike(&inferred, &sketch.solve(), SAME);
    }
    let keeled = twins("body", "body").line("body", &[[1.0, -1.0], [1.0, -1.5]]);
    assert_alike(
        &noted(keeled.clone().rename("body", "4"), "role-from-geometry"),
        &keeled.solve(),
        SAME,
    );
    let half = Sketch::barge().half();
    let bare = half.clone().without("body").without("free_surface").without("bottom");
    assert_alike(&noted(bare.without("radiation"), "role-from-geometry"), &half.solve(), SAME);
}

#[test]
fn roles_that_are_not_sure_are_refused() {
    refused(Sketch::barge().regroup("radiation", RIGHT, None), "role-unclear", "(3, ");
    refused(Sketch::barge().half().ungrouped(), "role-unclear", "(0, ");
    refused(twins("body", "Ponton"), "role-unclear", "\"Ponton\"");
    refused(
        Sketch::sea(&[HULL, [[2.0, -2.0], [2.5, -1.0]]]).hull("body", HULL),
        "hole-in-water",
        "(2.25, -1.5)",
    );
    refused(unbounded().ungrouped(), "no-free-surface", "y = 2.5");
    refused(
        Sketch::barge().regroup("body", UNDERSIDE, Some("bottom")),
        "hull-partly-fixed",
        ", -1)",
    );
    let leaning = Sketch::barge().moved(|[x, y]| [if x == 3.0 { x - 0.1 * y } else { x }, y]);
    refused(leaning.ungrouped(), "role-unclear", "(3.");
}

#[test]
fn roles_that_are_likely_get_a_warning() {
    let moonpool = twins("body", "body").regroup("free_surface", HULL, None);
    assert_alike(&warned(moonpool, "role-assumed"), &twins("body", "body").solve(), SAME);
    warned(twins("body", "body").half().ungrouped(), "role-assumed");
    let aside = [[1.0, -1.0], [2.0, 0.0]];
    warned(Sketch::sea(&[aside]).hull("body", aside).without("radiation"), "role-assumed");
    warned(
        Sketch::barge().regroup("radiation", RIGHT, Some("pier")).rename("radiation", "7"),
        "role-assumed",
    );
    warned(Sketch::barge().rename("radiation", "7").rename("bottom", "7"), "role-assumed");
    warned(Sketch::barge().regroup("body", UNDERSIDE, Some("wall")), "hull-partly-fixed");
}

#[test]
fn a_half_model_is_the_whole() {
    let sea = || Sketch::sea(&[]);
    for whole in [
        Sketch::barge().line("body", &KEEL),
        Sketch::barge().line("body", &KEEL).line("body", &[[-0.5, -2.0], [0.5, -2.0]]),
        twins("body", "body"),
        Sketch::sea(&[SUNK]).hull("body", SUNK),
        sea().line("body", &[[0.0, 0.0], [0.0, -1.0]]),
        sea().line("body", &[[-1.0, -1.0], [1.0, -1.0]]),
        Sketch::barge().line("wall", &[[0.0, -2.5], [0.0, -2.0]]),
        Sketch::barge().rename("radiation", "wall"),
        unbounded(),
    ] {
        let (half, whole) = (whole.clone().half(), whole.solve());
        assert_alike(&half.solve(), &whole, CLOSE);
        assert_alike(&half.moved(|[x, y]| [-x, y]).solve(), &whole, CLOSE);
    }
    let keeled = Sketch::barge().line("body", &KEEL).half();
    assert_alike(&keeled.clone().line("symmetry", &KEEL).solve(), &keeled.solve(), SAME);
    refused(keeled.moved(|[x, y]| [x + 1.0, y]), "symmetry-misplaced", "(1, ");
}

#[test]
fn parts_of_a_half_model_have_their_images() {
    let fin = |x: f64| [[x, -1.0], [x, -1.5]];
    let whole = Sketch::barge().line("fin", &fin(1.0)).line("fin_mirror", &fin(-1.0));
    let ask = |settings: &mut Settings| {
        settings.parts.extend(["body", "fin", "fin_mirror"].map(|name| (name.into(), [0.0; 2])));
    };
    let half = whole.clone().half().try_with(ask).unwrap();
    let whole = whole.try_with(|settings| {
        ask(settings);
        given(&[("fin_mirror", "body")])(settings);
    });
    let parts = &whole.unwrap().frequencies[0].parts;
    assert_eq!(parts.len(), 3);
    for (name, loads) in parts {
        let pairs = loads["fixed"].iter().zip(half.frequencies[0].parts[name]["fixed"]);
        assert!(pairs.into_iter().all(|(a, b)| (a - b).norm() < CLOSE * 1e4), "{name}");
    }
}

#[test]
fn a_sloping_surface_is_named_though_a_wall_without_a_role_rises_from_it() {
    let tank = Sketch::sea(&[]).rename("radiation", "7").rename("bottom", "7");
    let walled = tank.line("7", &[[-3.0, 0.0], [-3.0, 1.0]]);
    refused(walled.moved(|[x, y]| [x, y + 0.2 * x]), "surface-not-level", "one height");
}

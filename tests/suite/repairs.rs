//! Roles, plates and repairs on small meshes: the right answer, or the right refusal.

use xfem::Settings;
use xfem::results::Results;

use crate::likeness::{assert_alike, difference};
use crate::sketch::{Area, HULL, Point, Sketch, WATER};

/// For two descriptions of the very same cells.
const SAME: f64 = 1e-9;
/// For other cells or other corner functions, at order 4 on the sketches' coarse cells.
const CLOSE: f64 = 1e-4;

const LEFT: Area = [[-3.0, -9.0], [-3.0, 0.0]];
const RIGHT: Area = [[3.0, -9.0], [3.0, 0.0]];
const UNDERSIDE: Area = [[-1.0, -1.0], [1.0, -1.0]];
const TWINS: [Area; 2] = [[[-2.0, -1.0], [-1.0, 0.0]], [[1.0, -1.0], [2.0, 0.0]]];
const SUNK: Area = [[-0.5, -1.5], [0.5, -0.5]];
const KEEL: [Point; 2] = [[0.0, -1.0], [0.0, -2.0]];

fn given(pairs: &[(&str, &str)]) -> impl FnOnce(&mut Settings) {
    |settings| settings.groups.extend(pairs.iter().map(|&(key, role)| (key.into(), role.into())))
}

#[track_caller]
fn refused(sketch: Sketch, code: &str, place: &str) {
    let error = sketch.try_with(|_| {}).expect_err("the mesh was accepted");
    assert_eq!(error.code, code, "{error}");
    assert!(error.message.contains(place), "{error}");
}

#[track_caller]
fn noted(sketch: Sketch, code: &str) -> Results {
    let results = sketch.solve();
    assert!(results.notes.iter().any(|note| note.code == code), "{:?}", results.notes);
    assert_eq!(results.warnings, []);
    results
}

#[track_caller]
fn warned(sketch: Sketch, code: &str) -> Results {
    let results = sketch.solve();
    assert!(results.warnings.iter().any(|warning| warning.code == code), "{:?}", results.warnings);
    results
}

fn twins(left: &str, right: &str) -> Sketch {
    Sketch::sea(&TWINS).hull(left, TWINS[0]).hull(right, TWINS[1])
}

fn unbounded() -> Sketch {
    let (all, square) = ([[-2.0, -1.5], [2.0, 2.5]], [[-0.5, -0.5], [0.5, 0.5]]);
    Sketch::default().fill("fluid", all, &[square]).hull("far_field", all).hull("body", square)
}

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
    let far = Sketch::barge().rename("radiation", "far field");
    assert_alike(&noted(far, "role-from-geometry"), &clean, SAME);
}

#[test]
fn a_given_role_beats_a_name() {
    let quay = Sketch::barge().regroup("radiation", RIGHT, Some("wall")).solve();
    let outlet = Sketch::barge().regroup("radiation", RIGHT, Some("Outlet"));
    assert_alike(&outlet.try_with(given(&[("outlet", "wall")])).unwrap(), &quay, SAME);
    let error = outlet.try_with(given(&[("Outlte", "wall")])).unwrap_err();
    assert!(error.code == "group-unknown" && error.message.contains("mean \"Outlet\""), "{error}");
    let error = outlet.try_with(given(&[("Outlet", "radation")])).unwrap_err();
    assert!(
        error.code == "role-unknown" && error.message.contains("mean \"radiation\""),
        "{error}"
    );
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

/// A plate that left the water joined at one node would give quite another result.
#[test]
fn a_plate_is_the_limit_of_a_thin_part() {
    let thin = |x: f64| if x.abs() <= 0.5 { x * 0.001 } else { x - 0.4995 * x.signum() };
    for [low, high] in [[-1.0, 0.0], [-1.5, -1.0], [-2.5, -1.5]] {
        let slab = [[-0.5, low], [0.5, high]];
        let slab = Sketch::sea(&[slab]).hull("body", slab).moved(|[x, y]| [thin(x), y]);
        let plate = Sketch::sea(&[]).line("body", &[[0.0, low], [0.0, high]]);
        let [slab, plate] = [slab, plate].map(|it| it.solve().frequencies[0].added_mass[0][0]);
        assert!((slab / plate - 1.0).abs() < 0.03, "{slab} against {plate}");
    }
}

#[test]
fn plates_may_bend_branch_and_cross() {
    let cross = Sketch::sea(&[]).line("body", &[[-0.5, -1.0], [0.5, -1.0]]);
    let cross = cross.line("body", &[[0.0, -0.5], [0.0, -1.5]]).solve();
    let count =
        |angle: f64| cross.corners.iter().filter(|it| (it.angle_deg - angle).abs() < 1e-6).count();
    assert_eq!([count(360.0), count(90.0)], [4, 4]);
    // A closed loop has no tips: it is a body whose inside was meshed.
    let inside = noted(Sketch::sea(&[]).hull("body", SUNK), "cells-left-out");
    assert_alike(&inside, &Sketch::sea(&[SUNK]).hull("body", SUNK).solve(), SAME);
}

#[test]
fn a_wall_from_bed_to_surface_parts_the_water() {
    let parted = Sketch::barge().line("wall", &[[2.0, -2.5], [2.0, 0.0]]).solve();
    let waves = &parted.frequencies[0];
    assert!(waves.transmission.unwrap().norm() < 1e-9);
    assert!((waves.reflection.unwrap().norm() - 1.0).abs() < 1e-9);
}

#[test]
fn a_line_that_may_be_a_plate_is_never_dropped_in_silence() {
    let (bare, keeled) = (Sketch::barge().solve(), Sketch::barge().line("body", &KEEL).solve());
    assert!(difference(&bare, &keeled) > 0.1);
    let unknown = Sketch::barge().line("Kiel", &KEEL);
    refused(unknown.clone(), "plate-or-guide", "(0, -1.");
    assert_alike(&unknown.try_with(given(&[("Kiel", "body")])).unwrap(), &keeled, SAME);
    assert_alike(&unknown.try_with(given(&[("Kiel", "ignore")])).unwrap(), &bare, SAME);
    assert_alike(&noted(unknown.clone().rename("Kiel", "Keel"), "role-from-name"), &keeled, SAME);
    assert_alike(&warned(unknown.clone().rename("Kiel", ""), "plate-or-guide"), &bare, SAME);
    refused(unknown.half(), "role-unclear", "\"Kiel\"");
    warned(Sketch::barge().line("probe", &[[2.0, -2.5], [2.0, 0.0]]), "plate-or-guide");
    warned(Sketch::barge().line("", &[[0.1, -1.0], [0.1, -2.0]]), "plate-not-embedded");
    refused(Sketch::sea(&[]).hull("7", SUNK), "plate-or-guide", "\"7\"");
}

#[test]
fn cells_that_are_not_water_are_left_out() {
    let clean = Sketch::barge().solve();
    let above = [[-3.0, 0.0], [3.0, 1.0]];
    let deck = [[-1.0, 0.0], [-1.0, 0.5], [1.0, 0.5], [1.0, 0.0]];
    for sketch in [
        Sketch::barge().fill("fluid", above, &[]).fill("fluid", HULL, &[]).line("body", &deck),
        Sketch::barge().fill("fluid", [[-3.0, -3.0], [3.0, -2.5]], &[]),
        Sketch::barge().apart().fill("fluid", HULL, &[]),
        Sketch::barge().fill("Ship", HULL, &[]).without("body"),
        Sketch::barge().fill("steel", HULL, &[]).line("free_surface", &[[-1.0, 0.0], [1.0, 0.0]]),
    ] {
        assert_alike(&noted(sketch, "cells-left-out"), &clean, SAME);
    }
    let shell = Sketch::sea(&[]).hull("body", HULL);
    refused(shell.clone(), "inside-or-water", "");
    let tank = shell.try_with(given(&[("fluid", "fluid")])).unwrap();
    assert!(difference(&tank, &clean) > 0.1);
    warned(
        Sketch::barge().regroup("fluid", [[2.0, -9.0], [3.0, 0.0]], Some("zone")),
        "cells-taken-for-water",
    );
}

#[test]
fn blocks_are_glued_or_refused() {
    let block = |sketch: Sketch, x: f64| {
        let (area, end) = ([[x.min(0.0), -2.5], [x.max(0.0), 0.0]], [x, 0.0]);
        let sketch = sketch.apart().fill("fluid", area, &[HULL]).hull("body", HULL);
        let sketch =
            sketch.edge("free_surface", [0.0; 2], end).edge("bottom", [0.0, -2.5], [x, -2.5]);
        sketch.edge("radiation", [x, -2.5], end)
    };
    let blocks = block(block(Sketch::default(), -3.0), 3.0);
    assert_alike(&noted(blocks.clone(), "nodes-merged"), &Sketch::barge().solve(), SAME);
    let mut slid = blocks;
    slid.nodes.iter_mut().find(|node| **node == [0.0, -2.0]).unwrap()[1] += 0.1;
    refused(slid, "hanging-node", "(0, -");

    // The body was meshed, but not cut out of the water.
    let patch = [[-0.3, -1.3], [0.7, -0.3]];
    refused(Sketch::sea(&[]).fill("fluid", patch, &[]).hull("body", patch), "cells-overlap", "");
    let afloat = [[-0.3, -0.5], [0.7, 0.5]];
    refused(Sketch::sea(&[]).fill("fluid", afloat, &[]).hull("body", afloat), "cells-overlap", "");
    let twice = Sketch::barge().apart().line("body", &[[-0.75, -1.0], [0.75, -1.0]]);
    assert_alike(&twice.solve(), &Sketch::barge().solve(), SAME);
    let island = [[0.0, -5.0], [1.0, -4.0]];
    refused(
        Sketch::barge().fill("fluid", island, &[]).hull("wall", island),
        "water-enclosed",
        ", -5)",
    );
}

#[test]
fn flat_and_reflex_quadrilaterals_are_split() {
    for to in [[1.75, -1.75], [1.7, -1.8]] {
        let dented = Sketch::barge().moved(|node| if node == [2.0, -1.5] { to } else { node });
        assert_alike(&noted(dented, "cells-split"), &Sketch::barge().solve(), CLOSE);
    }
    let pinched =
        Sketch::barge().moved(|node| if node == [2.0, -1.5] { [1.5, -1.5] } else { node });
    refused(pinched, "cell-degenerate", "(1.");
}

#[test]
fn folds_are_undone_if_the_boundary_can_stay() {
    let fold = |from: Point| {
        Sketch::barge().moved(|it| if it == from { [it[0] + 0.7, it[1] + 0.1] } else { it })
    };
    assert_alike(&noted(fold([2.0, -1.5]), "cells-untangled"), &Sketch::barge().solve(), CLOSE);
    let error = fold([0.0, -2.5]).try_with(|_| {}).unwrap_err();
    assert!(matches!(error.code, "cell-inverted" | "cells-overlap"), "{error}");
}

#[test]
fn open_boundaries_must_be_whole() {
    let [[left, bed], [right, _]] = WATER;
    refused(Sketch::barge().rename("bottom", "radiation"), "radiation-not-vertical", ", -2.5)");
    refused(
        Sketch::barge().regroup("radiation", [[left, bed], [left, -2.0]], Some("wall")).regroup(
            "radiation",
            [[left, -0.5], [left, 0.0]],
            Some("wall"),
        ),
        "radiation-broken",
        "(-3, -0.5)",
    );
    refused(
        Sketch::barge().line("wall", &[[2.0, -1.0], [right, -1.0]]),
        "radiation-broken",
        "(3, -1)",
    );
    refused(
        Sketch::barge().line("radiation", &[[2.0, bed], [2.0, 0.0]]),
        "radiation-misplaced",
        "(2, ",
    );
    refused(Sketch::barge().rename("bottom", "far_field"), "far-field-misplaced", ", -2.5)");
    refused(
        unbounded().regroup("far_field", [[-2.0, -1.5], [2.0, -1.5]], Some("wall")),
        "far-field-misplaced",
        ", -1.5)",
    );
    refused(
        Sketch::barge().regroup("radiation", LEFT, Some("symmetry")),
        "symmetry-misplaced",
        "(-3, ",
    );
}

#[test]
fn places_are_given_as_drawn() {
    let drawing = Sketch::barge().line("wall", &[[2.0, -1.0], [3.0, -1.0]]);
    let drawing = drawing.moved(|[x, y]| [1000.0 * x, 1000.0 * y + 2500.0]);
    let error = drawing.try_with(|settings| settings.unit = Some(xfem::Unit::Mm)).unwrap_err();
    assert!(error.message.contains("(3000, 1500)"), "{error}");
    let error = Sketch::barge().try_with(|it| it.surface_level = Some(1.0)).unwrap_err();
    assert_eq!(error.code, "surface-level-mismatch");
}

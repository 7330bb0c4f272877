//! Plates and repairs on small meshes: the right answer, or the right refusal.

use crate::support::likeness::{assert_alike, difference};
use crate::support::scenes::{
    CLOSE, KEEL, LEFT, SAME, SUNK, given, noted, refused, unbounded, warned,
};
use crate::support::sketch::{HULL, Point, Sketch, WATER};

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
    let tank = |holes: &[_]| {
        Sketch::sea(holes).hull("body", SUNK).rename("radiation", "wall").without("free_surface")
    };
    assert_alike(&noted(tank(&[]), "cells-left-out"), &tank(&[SUNK]).solve(), SAME);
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

/// Gmsh lists some folded cells backwards, so that every area is positive.
#[test]
fn a_fold_is_found_whichever_way_round_its_cells_are_listed() {
    let [a, b, c, d] = [[1.5, -2.0], [2.0, -2.0], [2.0, -1.5], [1.5, -1.5]];
    let astray = [2.1, -1.7];
    for folded in [[b, c, astray], [c, b, astray]] {
        let fan = [[a, b, astray], folded, [c, d, astray], [d, a, astray]];
        let mesh = Sketch::sea(&[HULL, [a, c]]).triangles("fluid", &fan).hull("body", HULL);
        assert_alike(&noted(mesh, "cells-untangled"), &Sketch::barge().solve(), CLOSE);
    }
}

/// Gmsh leaves such triangles where cells are graded steeply towards a corner.
#[test]
fn a_triangle_of_three_nodes_along_the_boundary_is_remade() {
    let [a, b, c] = [[1.5, -2.5], [2.0, -2.5], [2.5, -2.5]];
    let [d, e, f] = [[2.5, -2.0], [2.0, -2.0], [1.5, -2.0]];
    let mesh = Sketch::sea(&[HULL, [a, d]]).hull("body", HULL);
    let mesh = mesh.triangles("fluid", &[[a, b, c], [a, c, e], [c, d, e], [a, e, f]]);
    let mesh = mesh.line("bottom", &[a, c]);
    assert_alike(&noted(mesh, "cells-untangled"), &Sketch::barge().solve(), CLOSE);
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

//! Bodies of revolution as a user gives them, and the units that they come back in.

use std::f64::consts::PI;

use crate::support::common::{Scratch, number};
use crate::support::sketch::Sketch;

/// A cylinder of radius and draft 1 m in 2 m of water, on three square cells.
const CYLINDER: &str = "\
$MeshFormat\n2.2 0 8\n$EndMeshFormat
$PhysicalNames\n6\n1 1 \"body\"\n1 2 \"free_surface\"\n1 3 \"radiation\"\n1 4 \"bottom\"\n1 5 \"axis\"\n2 6 \"fluid\"\n$EndPhysicalNames
$Nodes\n8\n1 0 -2 0\n2 1 -2 0\n3 2 -2 0\n4 0 -1 0\n5 1 -1 0\n6 2 -1 0\n7 1 0 0\n8 2 0 0\n$EndNodes
$Elements\n11
1 1 2 1 1 4 5\n2 1 2 1 1 5 7\n3 1 2 2 2 7 8\n4 1 2 3 3 8 6\n5 1 2 3 3 6 3
6 1 2 4 4 3 2\n7 1 2 4 4 2 1\n8 1 2 5 5 1 4
9 3 2 6 6 1 2 5 4\n10 3 2 6 6 2 3 6 5\n11 3 2 6 6 5 6 8 7
$EndElements\n";

#[test]
fn results_are_in_3d_units_and_have_no_reflection() {
    let scratch = Scratch::new();
    scratch.write("buoy.msh", CYLINDER);
    let refusal = scratch.run("check", "buoy.msh", "").fails(1, "axis-misplaced");
    assert!(refusal.stderr.contains("--axisymmetric"));
    let checked = scratch.run("check", "buoy.msh", "--axisymmetric").succeeds().stdout;
    assert!(checked.contains("volume [m³]") && checked.contains("3.14159"), "{checked}");

    let options = "--axisymmetric --order 2 --no-estimate --omega 1,2 --mass auto --sea 1,5 --probe 1.5,0 --probe 1.5,0,90 --all-tables --out out";
    let printed = scratch.run("solve", "buoy.msh", options).succeeds().stdout;
    assert!(printed.contains("volume 3.14159 m³") && printed.contains("A pitch"), "{printed}");
    for word in ["kg/m", "N/m", "sway", "roll", "reflection"] {
        assert!(!printed.contains(word), "{word} in {printed}");
    }
    assert!(scratch.csv("out/coefficients.csv")[0].contains_key("added_mass.surge.pitch [kg*m]"));
    assert!(scratch.csv("out/seas.csv")[0].contains_key("mean_force.Fx [N]"));
    assert!(!scratch.read("out/results.json").contains("reflection"));
    let results = xfem::results::Results::read(scratch.path("out/results.json")).unwrap();
    assert_eq!(results.settings.probe_azimuths, [0.0, 90.0]);
    let rows = scratch.csv("out/probes.csv");
    let surge = |azimuth: &str| -> f64 {
        let row =
            rows.iter().find(|row| row["problem"] == "surge" && row["azimuth [deg]"] == azimuth);
        row.unwrap()["pressure.abs [Pa]"].parse().unwrap()
    };
    assert!(surge("90.0") < 1e-12 * surge("0.0"));
    assert!(scratch.read("out/report.html").contains("--probe 1.5,0,0 --probe 1.5,0,90"));
}

#[test]
#[ignore = "needs Gmsh"]
fn symmetric_shapes_give_their_right_half() {
    let scratch = Scratch::new();
    scratch.write("cone.csv", "x,y\n-1,0\n0,-1\n1,0\n");
    scratch.write("sunk.csv", "x,y\n1,-1\n-1,-1\n-1,-2\n1,-2\n1,-1\n");
    scratch.write("lopsided.csv", "x,y\n-1,0\n-1,-1\n2,-1\n2,0\n");
    for (input, options, volume) in [
        ("stock:box", "", PI),
        ("stock:box", "--set depth=1.05", PI),
        ("stock:box", "--set depth=200", PI),
        ("stock:keels", "", PI),
        ("stock:trapezoid", "--set bottom_width=0", PI / 3.0),
        ("stock:rounded", "--set bilge_radius=1", 2.0 * PI / 3.0),
        ("stock:twin", "", 6.0 * PI),
        ("stock:plate", "", 0.0),
        ("cone.csv", "", PI / 3.0),
        ("sunk.csv", "", PI),
        ("sunk.csv", "--set depth=2.05", PI),
    ] {
        let output = scratch.run("check", input, &format!("--axisymmetric --json {options}"));
        let found = output.succeeds().json();
        let gap = number(&found["bodies"][0]["volume"]) - volume;
        assert!(gap.abs() < 1e-6, "{input} {options}: {gap}");
    }
    for (input, options, words) in [
        ("lopsided.csv", "", "not symmetric"),
        ("stock:box", "--set heel=5", "upright"),
        ("stock:twin", "--set bodies=2", "one ring"),
        ("stock:plate", "--set angle=30", "level plate"),
    ] {
        let output = scratch.run("check", input, &format!("--axisymmetric {options}"));
        assert!(output.status == Some(1) && output.stderr.contains(words), "{}", output.stderr);
    }
}

#[test]
fn a_far_field_under_a_surface_is_refused_with_a_depth_that_serves() {
    let half = Sketch::barge().half().rename("symmetry", "axis");
    let deep = half.rename("bottom", "far_field").rename("radiation", "far_field");
    let error = deep.try_with(|it| (it.axisymmetric, it.omega) = (true, vec![1.0])).unwrap_err();
    assert!(
        error.code == "far-field-misplaced" && error.message.contains("62 m serves"),
        "{error}"
    );
}

//! Headings, spreading and losses as a user meets them: options, tables, studies and refusals.

use std::f64::consts::PI;

use crate::support::common::{Scratch, number, repository, solve};

const QUICK: &str = "--order 1 --enrich none --no-estimate";

fn coarse() -> String {
    repository("tests/data/coarse.msh")
}

#[test]
fn a_spread_sea_is_the_sum_over_its_directions() {
    let options = format!("{QUICK} --omega 1:2:3 --sea 1,5 --mass auto --damping 0,2000,2000");
    let spread = solve(&coarse(), &format!("{options} --heading -30 --spreading 4"));
    assert_eq!(spread["frequencies"].as_array().unwrap().len(), 3);
    assert!(spread["frequencies"].as_array().unwrap().iter().all(|it| it["heading"] == -30.0));
    let sea = &spread["seas"][0];

    // The midpoint rule in steps of 1°, from −90° to 60°. cos⁴ has the integral 3π/8.
    let fine = solve(&coarse(), &format!("{options} --heading -89.5:59.5:150"));
    let sum = |value: &dyn Fn(&serde_json::Value) -> f64| -> f64 {
        let share = |heading: f64| {
            (heading + 30.0).to_radians().cos().powi(4) / 180.0 * PI / (3.0 * PI / 8.0)
        };
        let seas = fine["seas"].as_array().unwrap().iter();
        seas.map(|sea| share(number(&sea["heading"])) * value(sea)).sum()
    };
    let arriving = sum(&|_| 1.0);
    assert!((number(&sea["left_out"]) - (1.0 - arriving)).abs() < 1e-5);
    for (path, power, total) in [
        ("/significant_motion/0", 2, 1.0),
        ("/significant_motion/1", 2, 1.0),
        ("/significant_excitation/1", 2, 1.0),
        ("/mean_force/0", 1, 1.0),
        ("/absorbed_power", 1, 1.0),
        ("/transmission", 2, arriving),
        ("/coverage", 1, arriving),
    ] {
        let value = |sea: &serde_json::Value| number(sea.pointer(path).unwrap()).powi(power);
        let gap = value(sea) / (sum(&value) / total) - 1.0;
        assert!(gap.abs() < 1e-3, "{path}: {gap}");
    }
}

#[test]
fn a_sea_that_leaves_much_out_says_so() {
    let options = format!("{QUICK} --omega 1,2 --sea 1,5 --spreading 2 --heading");
    let warns = |heading: u32| {
        solve(&coarse(), &format!("{options} {heading}"))["warnings"]
            .to_string()
            .contains("sea-left-out")
    };
    assert!(warns(60) && !warns(10));
}

#[test]
fn every_table_says_its_heading() {
    let scratch = Scratch::new();
    let options = format!(
        "{QUICK} --omega 1,2 --heading 40,0 --surface-damping free_surface=0.1 --mass auto --sea 1,5 --probe 2,-1 --part body --fields 2 --out out"
    );
    let printed = scratch.run("solve", &coarse(), &options).succeeds().stdout;
    assert!(printed.contains("heading °") && printed.contains("dissipated"), "{printed}");
    for file in ["coefficients", "parts", "probes", "seas", "pressure", "elevation"] {
        let rows = scratch.csv(&format!("out/{file}.csv"));
        let count =
            |heading: &str| rows.iter().filter(|row| row["heading [deg]"] == heading).count();
        assert_eq!([2 * count("40.0"), 2 * count("0.0")], [rows.len(); 2], "{file}");
    }
    let results: serde_json::Value =
        serde_json::from_str(&scratch.read("out/results.json")).unwrap();
    let (entry, row) = (&results["frequencies"][0], &scratch.csv("out/coefficients.csv")[0]);
    let gap = |text: &str, wanted: f64| (text.parse::<f64>().unwrap() / wanted - 1.0).abs();
    assert!(gap(&row["dissipation"], number(&entry["dissipation"])) < 1e-12);
    assert!(gap(&row["floating.dissipation"], number(&entry["floating"]["dissipation"])) < 1e-12);
    let along = &entry["probes"][0]["fixed"]["transverse_velocity"];
    let probe = &scratch.csv("out/probes.csv")[0];
    assert_eq!((&*probe["problem"], &*probe["elevation.abs [m]"]), ("fixed", ""));
    let speed = number(&along[0]).hypot(number(&along[1]));
    assert!(gap(&probe["transverse_velocity.abs [m/s]"], speed) < 1e-12);
}

#[test]
fn the_repeat_command_keeps_the_options_of_a_case_file() {
    let scratch = Scratch::new();
    std::fs::copy(repository("meshes/porous_screen.msh"), scratch.path("screen.msh")).unwrap();
    scratch.write(
        "case.toml",
        "input = 'screen.msh'\nomega = [1, 2]\nheading = [-20, 0, 5]\nspreading = 500\nsea = [1, 5]\n\
         [porous]\nscreen = [1, -0.5]\n[reflection]\nwall = 0.9\n[surface-damping]\nchamber = 0.05\n",
    );
    let options = format!("{QUICK} --fields none --json --out first");
    let first = scratch.run("solve", "case.toml", &options).succeeds().json();
    assert_eq!(first["settings"]["porous"]["screen"], serde_json::json!([1.0, -0.5]));
    let report = scratch.read("first/report.html");
    let command =
        report.split("id=\"command\">xfem solve ").nth(1).unwrap().split('<').next().unwrap();
    let again =
        scratch.run("solve", "", &format!("{command} --fields none --json")).succeeds().json();
    assert_eq!(again["settings"], first["settings"]);
}

#[test]
fn a_study_compares_like_with_like() {
    let scratch = Scratch::new();
    let options = "--omega 1 --enrich none --no-estimate --vary heading=0,50 --vary surface-damping=free_surface=0.1,0.3 --vary order=1,2 --reference finest --out out";
    scratch.run("study", &coarse(), options).succeeds();
    let rows = scratch.csv("out/study.csv");
    assert_eq!(rows.len(), 8);
    for row in &rows {
        assert_eq!(row["heading [deg]"], format!("{}.0", row["heading"]));
        assert_eq!(
            row["error.linear"].is_empty(),
            row["order"] == "2",
            "each pair has a finest run"
        );
    }
    assert_eq!(rows[2]["surface-damping"], "free_surface=0.3");
    assert_ne!(rows[0]["dissipation"], rows[2]["dissipation"]);
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    for (options, code, words) in [
        ("--heading 90", "bad-setting", "--waves-from"),
        ("--heading 10,-120", "bad-setting", "-120"),
        ("--heading 30 --omega inf", "bad-setting", "infinite frequency"),
        ("--porous body=-1", "bad-setting", "add energy"),
        ("--reflection bottom=1.2", "bad-setting", "add energy"),
        ("--surface-damping free_surface=-0.1", "bad-setting", "add energy"),
        ("--porous body=1", "wrong-group", "a plate"),
        ("--reflection body=0.5", "wrong-group", "a wall"),
        ("--surface-damping bottom=0.1", "wrong-group", "free surface"),
        ("--surface-damping gap=0.1", "wrong-group", "no group"),
        ("--spreading 2", "bad-setting", "--sea"),
        ("--spreading 0 --sea 1,5", "bad-setting", "spreading"),
        ("--probe 2,-1,30", "bad-setting", "--axisymmetric"),
        ("--axisymmetric", "axis-misplaced", "x"),
        ("--axisymmetric --spreading 2 --sea 1,5", "bad-setting", "--spreading"),
    ] {
        let output = Scratch::new().run("check", &coarse(), options);
        let said = &output.stderr;
        assert!(
            said.contains(&format!("error[{code}]")) && said.contains(words),
            "{options}: {said}"
        );
    }
}

#[test]
fn a_porous_plate_is_refined_on_both_faces() {
    let results = solve(&repository("geo/porous_screen.toml"), "--porous screen=2");
    assert_eq!(results["warnings"], serde_json::json!([]));
}

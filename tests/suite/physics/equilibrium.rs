//! A hull that `--equilibrium` has moved, against one that is drawn where it floats.

use serde_json::Value;

use crate::support::common::{Scratch, number, repository, solve};
use crate::support::solving::assert_near;

const PONTOON: &str =
    "--set beam=6 --set draft=1.5 --equilibrium --mass 9000 --cog 0,-0.2 --gyration 1.9 --omega 1";

fn chains(bed: f64) -> String {
    let line = |name: &str, side: f64| {
        format!("--line {name}={},-1.5,{},{bed},46.5,300,1.2e8", 3.0 * side, 46.0 * side)
    };
    format!("{} {} --line-spacing 10 --force 2500,0,0,1", line("weather", -1.0), line("lee", 1.0))
}

/// The numbers of a list, or of a list of lists.
fn numbers(value: &Value) -> Vec<f64> {
    value.as_array().map_or_else(|| vec![number(value)], |it| it.iter().flat_map(numbers).collect())
}

#[track_caller]
fn assert_alike(results: [&Value; 2], pointer: &str, share: f64) {
    let [found, wanted] = results.map(|it| numbers(it.pointer(pointer).expect(pointer)));
    let size = wanted.iter().fold(0.0, |size: f64, it| size.max(it.abs()));
    assert_eq!(found.len(), wanted.len());
    found
        .into_iter()
        .zip(wanted)
        .for_each(|(found, wanted)| assert_near(found, wanted, share * size));
}

fn has_warning(results: &Value, code: &str) -> bool {
    results["warnings"].as_array().unwrap().iter().any(|warning| warning["code"] == code)
}

#[test]
#[ignore = "needs Gmsh"]
fn a_box_in_loll_has_the_heel_and_the_motions_of_the_reference() {
    let results = solve(
        "stock:box",
        "--set beam=8 --set draft=2.5 --set depth=15 --equilibrium --mass 24600 --cog 0.02,0.9 --gyration 2.8 --omega 0.7",
    );
    let body = &results["bodies"][0];
    assert_near(number(&body["equilibrium"][2]).to_degrees(), -23.508998, 1e-6);
    assert_near(number(&body["floating"]["metacentric_height"]), 0.4169867, 1e-6);
    let roll = numbers(&results["frequencies"][0]["floating"]["rao"][2]);
    assert_near(roll[0].hypot(roll[1]), 0.1060137f64.hypot(0.1747174), 1e-6);
    assert!(!has_warning(&results, "body-out-of-balance"));
}

#[test]
#[ignore = "needs Gmsh"]
fn a_tide_is_deeper_water_with_deeper_anchors() {
    let tide =
        solve("stock:box", &format!("{PONTOON} --set depth=15 --tide 0.5 {}", chains(-15.0)));
    let deeper = solve("stock:box", &format!("{PONTOON} --set depth=15.5 {}", chains(-15.5)));
    for pointer in ["/bodies/0/equilibrium", "/lines/weather/pull", "/frequencies/0/floating/rao"] {
        assert_alike([&tide, &deeper], pointer, 1e-6);
    }
    assert!(!has_warning(&tide, "body-out-of-balance"));
}

#[test]
#[ignore = "needs Gmsh"]
fn nothing_depends_on_the_draft_at_which_the_hull_is_drawn() {
    for held in ["--drag 2000,8000,0", "--lock sway --force 500,0,0,{top}"] {
        let [first, second] = [1.0, 2.0].map(|draft| {
            let held = held.replace("{top}", &(3.0 - draft).to_string());
            let loading = format!("--mass 9000 --cog 0.2,{} --gyration 2", 1.3 - draft);
            solve(
                "stock:box",
                &format!(
                    "--set beam=6 --set draft={draft} --equilibrium {loading} {held} --omega 1.5"
                ),
            )
        });
        let roll = |results: &Value| {
            let parts = numbers(&results["frequencies"][0]["floating"]["rao"][2]);
            parts[0].hypot(parts[1])
        };
        assert_near(roll(&first), roll(&second), 1e-5);
        assert!(!has_warning(&first, "body-out-of-balance"));
    }
}

#[test]
#[ignore = "needs Gmsh"]
fn each_kind_of_hull_floats_at_the_draft_that_its_mass_needs() {
    let offsets = repository("geo/hull.csv");
    for (input, options, [drawn, needed]) in [
        ("stock:rounded", "--set bilge_radius=0.5", [1.0, 1.3]),
        ("stock:keels", "--set depth=5", [1.0, 0.8]),
        ("stock:twin", "", [1.0, 1.2]),
        ("stock:box", "--axisymmetric --set depth=6", [1.0, 0.7]),
        (&offsets, "", [2.0, 3.1]),
    ] {
        let common = format!("{options} --gyration 1 --omega 1.5");
        let there = format!("{common} --set draft={needed} --mass auto --cog 0,{}", 0.3 - needed);
        let there = solve(input, &there);
        let mass = number(&there["bodies"][0]["floating"]["mass"]);
        let moved = format!("{common} --set draft={drawn} --mass {mass} --cog 0,{}", 0.3 - drawn);
        let moved = solve(input, &format!("{moved} --equilibrium"));
        assert_near(number(&moved["bodies"][0]["equilibrium"][1]), drawn - needed, 1e-6);
        for key in ["rao/1", "rao/2", "drift"] {
            assert_alike([&moved, &there], &format!("/frequencies/0/floating/{key}"), 5e-5);
        }
    }
}

#[test]
#[ignore = "needs Gmsh"]
fn springs_and_a_round_bodys_lines_balance_a_steady_force() {
    let springs =
        "--mooring -3,-1.5,200,1e3 --mooring 3,-1.5,-20,1e3 --stiffness 500,0,0 --force 900,0,0,1";
    let round = "--axisymmetric --line chain=3,-1.5,46,-15,46.5,100,1e8 --line-azimuths 0,120,240 --force 3000,0,0,0 --lock pitch";
    for options in [springs, round] {
        let results = solve("stock:box", &format!("{PONTOON} --set depth=15 --tide 0.4 {options}"));
        assert!(number(&results["bodies"][0]["equilibrium"][0]) > 0.1);
        assert!(!has_warning(&results, "body-out-of-balance"), "{}", results["warnings"]);
    }
}

#[test]
#[ignore = "needs Gmsh"]
fn a_study_of_loadings_moves_the_hull_for_each() {
    let scratch = Scratch::new();
    let options = "--equilibrium --cog 0,-0.7 --omega 1 --vary mass=1025,3075 --out loadings";
    scratch.run("study", "stock:box", options).succeeds();
    let rows = scratch.csv("loadings/study.csv");
    for (row, wanted) in rows.iter().zip([0.5, 1.5]) {
        let (_, draft) = row.iter().find(|(title, _)| title.starts_with("draft")).unwrap();
        assert_near(draft.parse::<f64>().unwrap(), wanted, 1e-8);
    }
}

#[test]
fn an_equilibrium_needs_the_whole_hull_and_a_tide_needs_an_equilibrium() {
    let mesh = repository("tests/data/coarse.msh");
    for (options, words) in [("--equilibrium", "above the water"), ("--tide 1", "--equilibrium")] {
        let output = Scratch::new().run("solve", &mesh, &format!("--mass auto {options}"));
        assert!(output.status != Some(0) && output.stderr.contains(words), "{}", output.stderr);
    }
}

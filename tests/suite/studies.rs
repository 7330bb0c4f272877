//! `xfem study`.

use crate::common::{Scratch, repository};

#[test]
fn plain_elements_converge_at_the_corners_rate() {
    let scratch = Scratch::new();
    let options = "--omega 1,1.5 --order 2 --vary refine=0:3:4 --vary enrich=none,radius --out out";
    scratch.run("study", &repository("tests/data/coarse.msh"), options).succeeds();
    let rows = scratch.csv("out/study.csv");
    assert_eq!(rows.len(), 4 * 2 * 2);
    let value = |refine: &str, enrich: &str, title: &str| {
        let row = rows.iter().find(|row| row["refine"] == refine && row["enrich"] == enrich);
        row.unwrap()[title].parse::<f64>().ok()
    };
    // The energy error at a corner of 270° falls as h^(4/3), whatever the order.
    let rate = value("3", "none", "rate.linear").unwrap();
    assert!((rate - 4.0 / 3.0).abs() < 0.1, "{rate}");
    let known = |refine, enrich, title| value(refine, enrich, title).unwrap();
    assert!(known("2", "radius", "error.linear") < known("3", "none", "error.linear"));
    assert!(known("3", "radius", "unknowns") > known("3", "none", "unknowns"));
    assert_eq!(value("3", "radius", "error.linear"), None);
    assert!(scratch.read("out/error-linear-unknowns.svg").contains("enrich=none"));
}

#[test]
fn a_failed_run_does_not_lose_the_others() {
    let scratch = Scratch::new();
    let options = "--omega 2 --order 2 --set nox=10 --set truncation=5 --vary nrx=2,0,3 --out out";
    let output = scratch.run("study", "stock:paper-rectangle", options).fails(1, "runs-failed");
    assert!(output.stderr.contains("error[bad-shape]: nrx=0"), "{}", output.stderr);
    let rows = scratch.csv("out/study.csv");
    let solved: Vec<_> = rows.iter().map(|row| !row["unknowns"].is_empty()).collect();
    assert_eq!(solved, [true, false, true]);
    assert!(rows[1]["failure"].starts_with("bad-shape"));
}

#[test]
fn different_problems_are_not_each_others_errors() {
    let scratch = Scratch::new();
    let options =
        "--vary density=1000,1025 --vary half_width=1,2 --vary order=2,3 --set cells=2 --out out";
    scratch.run("study", "stock:paper-plate", options).succeeds();
    let rows = scratch.csv("out/study.csv");
    assert_eq!(rows.len(), 8);
    for row in rows {
        let error = row["error.linear"].parse::<f64>().ok();
        assert_eq!(error.is_some(), row["order"] == "2");
        assert!(error.unwrap_or(0.0) < 0.01);
    }
}

#[test]
fn slips_in_the_grid_are_bad_usage() {
    for (options, code) in [
        ("--vary ordre=2,3", "bad-value"),
        ("--vary order", "bad-value"),
        ("--vary enrich=none,raduis", "bad-value"),
        ("--vary radius=0,1;0,2", "decimal-comma"),
        ("--vary order=2,3 --vary element=q4", "bad-study"),
        ("--vary radius=1:2:100 --vary density=1:2:100", "bad-study"),
    ] {
        Scratch::new().run("study", "section.msh", options).fails(2, code);
    }
}

//! What `xfem study` says of meshes and methods, with default settings.

use std::collections::{BTreeMap, BTreeSet};

use crate::support::common::{Scratch, number, repository, solve};
use crate::support::sketch::Sketch;

type Row = BTreeMap<String, String>;

#[track_caller]
fn value(row: &Row, title: &str) -> f64 {
    row[title].parse().unwrap_or_else(|_| panic!("{title} is '{}'", row[title]))
}

/// A box of 2 m by 1 m, with a notch in its bottom and a fin under its right side.
fn notched() -> Scratch {
    let blocks =
        [[[-1.0, -1.0], [-0.5, 0.0]], [[-0.5, -0.5], [0.0, 0.0]], [[0.0, -1.0], [1.0, 0.0]]];
    let hull =
        blocks.iter().fold(Sketch::sea(&blocks), |sketch, &block| sketch.hull("body", block));
    let scratch = Scratch::new();
    scratch.write("notch.msh", hull.line("body", &[[1.0, -1.0], [1.0, -1.5]]).to_msh());
    scratch
}

/// The study's rows, and what it printed on standard output and on standard error.
#[track_caller]
fn study(scratch: &Scratch, input: &str, options: &str) -> (Vec<Row>, String, String) {
    let output = scratch.run("study", input, &format!("{options} --out out")).succeeds();
    (scratch.csv("out/study.csv"), output.stdout, output.stderr)
}

#[test]
fn every_space_converges_at_its_full_rate_past_a_plate_and_a_notch() {
    let scratch = notched();
    for (space, refinements, full_rate) in [
        ("--element q4", "2,3", 2.0),
        ("--element q8", "2,3", 4.0),
        ("--order 1", "2,3", 2.0),
        ("--order 2", "2,3", 4.0),
        ("--order 3", "1,2", 6.0),
    ] {
        let options = format!("--omega 2 {space} --no-estimate --vary refine={refinements}");
        let (rows, printed, _) = study(&scratch, "notch.msh", &options);
        let rate = value(&rows[1], "rate.linear");
        assert!(rate > 0.9 * full_rate, "{space}: {rate}");
        let errors = [0, 1].map(|run| value(&rows[run], "error.linear"));
        assert!((rate - (errors[0] / errors[1]).log2()).abs() < 1e-9, "{space}");
        assert!(
            value(&rows[1], "error.mean_force") < value(&rows[0], "error.mean_force"),
            "{space}"
        );
        assert!(rows.iter().all(|row| row["corners.sharp_1.radius [m]"] == "1.0"), "{space}");
        assert!(printed.contains("in all runs of a series: 1 m."), "{printed}");
    }
}

#[test]
fn a_single_run_can_have_the_radius_of_a_study() {
    let scratch = notched();
    let mesh = scratch.path("notch.msh");
    let (rows, ..) = study(&scratch, "notch.msh", "--omega 2 --order 2 --vary refine=0,2");
    let alone = solve(mesh.to_str().unwrap(), "--omega 2 --order 2 --refine 2 --fixed-radius");
    let mass = number(&alone["frequencies"][0]["added_mass"][1][1]);
    assert_eq!(value(&rows[1], "added_mass.heave.heave [kg/m]"), mass);

    let nodal = solve(mesh.to_str().unwrap(), "--omega 2 --element q4 --refine 3 --no-estimate");
    assert!(nodal["corners"].as_array().unwrap().iter().all(|corner| corner["radius"] == 1.0));
}

#[test]
fn stretching_alone_gives_no_rate_and_one_ranking() {
    let options = "--set depth=6 --set truncation=4 --set nrx=4 --set nox=8 --set noy=6 --omega 2 \
        --element q4 --vary stretch=1,1.3,1.6,2";
    let (rows, printed, _) = study(&Scratch::new(), "stock:paper-rectangle", options);
    assert!(
        rows.iter().all(|row| row["no_rate"] == "same size" && value(row, "error.linear") > 0.0)
    );
    let rankings: Vec<&str> = printed.split("At equal cost").skip(1).collect();
    assert_eq!(rankings.len(), 1, "{printed}");
    assert_eq!(rankings[0].matches("stretch = ").count(), 4, "{printed}");
}

#[test]
fn series_stay_together_and_a_repeated_value_keeps_the_rates() {
    let options = "--omega 2 --element q4 --vary refine=0,1,1,2 --vary enrich=none,radius";
    let scratch = notched();
    let (rows, printed, _) = study(&scratch, "notch.msh", options);
    assert!(rows[2..].iter().all(|row| value(row, "rate.linear") > 0.5));
    let table = printed.split("Convergence").nth(1).unwrap();
    let names = table.lines().filter_map(|line| line.split_whitespace().nth(1));
    let names: Vec<&str> = names.filter(|name| ["none", "radius"].contains(name)).take(8).collect();
    assert_eq!(names, [["none"; 4], ["radius"; 4]].concat(), "{table}");
}

#[test]
fn a_shared_warning_is_in_the_words_of_the_worst_run() {
    let options = "--omega 2 --order 1 --vary refine=1,0,2";
    let (.., said) = study(&notched(), "notch.msh", options);
    assert!(said.contains("warning[large-error]: refine=0 (and 2 more)"), "{said}");
}

#[test]
fn a_plot_has_a_legend_for_each_name_and_a_triangle_for_each_slope() {
    let scratch = notched();
    let options =
        "--omega 2 --no-estimate --vary refine=1,2 --vary order=1,2 --vary enrich=none,radius";
    study(&scratch, "notch.msh", options);
    let plot = scratch.read("out/error-linear-size.svg");
    for words in ["order p = 1", "order p = 2", "no enrichment", "radius enrichment"] {
        assert_eq!(plot.matches(words).count(), 1, "{words}");
    }
    assert!(plot.matches("class=\"slope\"").count() >= 2);
    let titles: BTreeSet<String> = ["size", "unknowns", "time", "parameter"]
        .map(|ending| scratch.read(&format!("out/error-linear-{ending}.svg")))
        .map(|svg| svg.lines().find(|line| line.contains("against")).unwrap().to_owned())
        .into();
    assert_eq!(titles.len(), 4);
}

#[test]
fn what_symmetry_makes_zero_has_no_relative_error() {
    let options =
        "--period 4 --vary order=1,2 --show added_mass.sway.heave --show added_mass.sway.roll";
    let mesh = repository("tests/data/reference/rectangle.msh");
    let (rows, printed, _) = study(&Scratch::new(), &mesh, options);
    assert!(rows.iter().all(|row| row["error.added_mass.sway.heave"].is_empty()));
    assert!(rows.iter().all(|row| value(row, "error.added_mass.sway.roll") > 0.0));
    assert!(printed.contains("At T = 4 s"), "{printed}");
}

#[test]
fn a_bare_name_means_the_floating_body_if_it_floats() {
    let scratch = Scratch::new();
    let mesh = repository("tests/data/coarse.msh");
    let floating = "--omega 2 --order 1 --mass auto --vary gyration=0.6,0.7";
    for (options, name, column, state) in [
        (floating, "transmission", "floating.transmission.abs", "floating"),
        (floating, "mean_force.Fx", "floating.mean_force.Fx [N/m per m^2]", "floating"),
        (floating, "fixed.transmission", "transmission.abs", "held"),
        (
            "--omega 2 --order 1 --vary density=1000,1025",
            "transmission",
            "transmission.abs",
            "held",
        ),
    ] {
        let (rows, printed, _) = study(&scratch, &mesh, &format!("{options} --show {name}"));
        let last_row = printed.lines().take_while(|line| !line.starts_with("The ")).last().unwrap();
        let shown: f64 = last_row.split_whitespace().nth(1).unwrap().parse().unwrap();
        assert!((shown / value(&rows[1], column) - 1.0).abs() < 1e-5, "{name}: {printed}");
        assert!(printed.contains(state), "{printed}");
    }
}

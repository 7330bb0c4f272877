//! `xfem study`.

use std::collections::BTreeMap;

use crate::support::common::{Scratch, number, repository, solve};

/// A small block mesh of a floating rectangle, which needs no Gmsh.
const BLOCKS: &str = "--set depth=6 --set truncation=4 --set nrx=2 --set nox=5 --set noy=4";

fn coarse() -> String {
    repository("tests/data/coarse.msh")
}

#[track_caller]
fn value(row: &BTreeMap<String, String>, title: &str) -> f64 {
    row[title].parse().unwrap_or_else(|_| panic!("{title} is '{}'", row[title]))
}

#[track_caller]
fn assert_near(found: f64, wanted: f64, share: f64) {
    assert!((found - wanted).abs() <= share * wanted.abs(), "{found} is not {wanted}");
}

#[test]
fn plain_elements_converge_at_the_corners_rate() {
    let scratch = Scratch::new();
    let options = "--omega 1,1.5 --order 2 --vary refine=0:3:4 --vary enrich=none,radius --reference finest --out out";
    scratch.run("study", &coarse(), options).succeeds();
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
    assert!(scratch.read("out/error-linear-unknowns.svg").contains("no enrichment"));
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
    let options = "--vary density=1000,1025 --vary half_width=1,2 --vary order=2,3 --set cells=2 --reference finest --out out";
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
        ("--vary damping-ratio=0.1,0.2", "bad-value"),
        ("--vary density+gravity=1000,9,81", "bad-value"),
        ("--vary order=2,3 --reference best", "bad-usage"),
        ("--vary order+order=2,3", "bad-study"),
        ("--vary input=a.csv,b.csv --vary station=all", "bad-study"),
        ("--vary order=2,3 --vary element=q4", "bad-study"),
        ("--vary radius=1:2:100 --vary density=1:2:100", "bad-study"),
    ] {
        Scratch::new().run("study", "section.msh", options).fails(2, code);
    }
}

#[test]
fn errors_against_a_converged_solution_are_the_true_ones() {
    let scratch = Scratch::new();
    let options = "--element q4 --enrich none --vary cells=2,4,8 --reference converged --out out";
    let output = scratch.run("study", "stock:paper-plate", options).succeeds();
    let rows = scratch.csv("out/study.csv");
    let exact = 1025.0 * std::f64::consts::PI;
    for row in &rows {
        let error = (value(row, "added_mass.heave.heave [kg/m]") / exact - 1.0).abs();
        assert_near(value(row, "error.added_mass.heave.heave"), error, 1e-4);
        // The printed error is that of the value beside it.
        let is_own = |line: &&str| line.trim_start().starts_with(&format!("{} ", row["set.cells"]));
        let line = output.stdout.lines().find(is_own).unwrap();
        assert_eq!(line.split_whitespace().nth(2).unwrap(), format!("{error:.1e}"), "{line}");
    }
    // Plain elements converge as h at a plate's edge.
    assert_near(value(&rows[2], "rate.added_mass.heave.heave"), 1.0, 0.2);
    assert_eq!(rows[0]["no_rate"], "coarsest");
}

#[test]
fn stretch_ratios_are_ranked_and_the_lack_of_a_rate_is_explained() {
    let scratch = Scratch::new();
    let options = format!("{BLOCKS} --omega 2 --order 1 --vary stretch=1,1.6,6 --out out");
    let output = scratch.run("study", "stock:paper-rectangle", &options).succeeds();
    let mut rows = scratch.csv("out/study.csv");
    assert!(
        rows.iter().all(|row| row["reference"] == "converged" && row["rate.linear"].is_empty())
    );
    assert!(output.stdout.contains("the cells are not refined throughout"), "{}", output.stdout);

    rows.sort_by(|a, b| value(a, "error.linear").total_cmp(&value(b, "error.linear")));
    let ranking = output.stdout.split("At equal cost").nth(1).unwrap();
    let place = |row: &BTreeMap<_, String>| ranking.find(&format!("stretch = {} ", row["stretch"]));
    assert!(rows.iter().map(|row| place(row).unwrap()).is_sorted(), "{ranking}");
}

#[test]
fn a_finest_run_that_is_no_better_is_not_trusted_in_silence() {
    let options = "--omega 1.5 --order 3 --enrich none --vary refine=0,1 --vary solver=sweep,direct --reference finest";
    let output = Scratch::new().run("study", &coarse(), options).succeeds();
    assert!(output.stderr.contains("warning[reference-inexact]"), "{}", output.stderr);
}

#[test]
fn a_small_change_of_the_hull_is_a_design_and_one_of_the_truncation_is_not() {
    for (varied, is_design) in
        [("beam=2,2.002", true), ("depth=6,7", true), ("truncation=4,6", false)]
    {
        let scratch = Scratch::new();
        let options =
            format!("{BLOCKS} --omega 2 --order 2 --vary {varied} --reference finest --out out");
        let output = scratch.run("study", "stock:paper-rectangle", &options).succeeds();
        let has_errors =
            scratch.csv("out/study.csv").iter().any(|row| !row["error.linear"].is_empty());
        assert_eq!(has_errors, !is_design, "{varied}");
        for text in [output.stdout, scratch.read("out/report.html")] {
            assert_eq!(text.contains("Convergence"), !is_design, "{varied}");
        }
    }
}

#[test]
fn transmission_in_a_sea_is_plotted_for_widths_and_drafts() {
    let scratch = Scratch::new();
    let common = format!("{BLOCKS} --order 2 --no-estimate --omega 0.8:4:33 --sea 0.5,3");
    let options =
        format!("{common} --vary beam=2,3,4 --vary draft=0.8,1.2 --show transmission --out out");
    let output = scratch.run("study", "stock:paper-rectangle", &options).succeeds();
    let rows = scratch.csv("out/seas.csv");
    assert_eq!(rows.len(), 6);
    let alone = solve("stock:paper-rectangle", &format!("{common} --set beam=3 --set draft=1.2"));
    let transmission = number(&alone["seas"][0]["transmission"]);
    assert_near(value(&rows[3], "transmission"), transmission, 1e-9);
    assert!(output.stdout.contains(&format!("{transmission:.7}")[..6]), "{}", output.stdout);
    let plot = scratch.read("out/transmission.svg");
    for words in ["Beam [m]", "draft = 0.8 m", "draft = 1.2 m", "Hs = 0.5 m, Tp = 3 s"] {
        assert!(plot.contains(words), "{words}");
    }
}

#[test]
fn designs_that_share_a_solution_get_what_each_would_alone() {
    let scratch = Scratch::new();
    let common = "--order 2 --omega 0.8:4:33 --mass auto";
    let varied = "--vary damping=0,500:2000:4,0 --vary 'sea=0.5,3;1,4' --show absorbed_power";
    scratch.run("study", &coarse(), &format!("{common} {varied} --out out")).succeeds();
    let rows = scratch.csv("out/seas.csv");
    assert_eq!((rows.len(), &*rows[5]["damping"], &*rows[5]["sea"]), (8, "0,1500,0", "1,4"));
    let alone = solve(&coarse(), &format!("{common} --damping 0,1500,0 --sea 1,4"));
    let power = number(&alone["seas"][0]["absorbed_power"]);
    assert_near(value(&rows[5], "absorbed_power [W/m]"), power, 1e-9);
    assert!(scratch.read("out/absorbed-power.svg").contains("Damping in heave [kg/s/m]"));
    // One solution's time is split evenly among the runs that share it.
    let waves = scratch.csv("out/study.csv");
    assert!(waves.iter().all(|row| row["time [s]"] == waves[0]["time [s]"]));
}

#[test]
fn meshes_of_a_floating_body_are_compared_at_the_same_frequencies() {
    let scratch = Scratch::new();
    let options = "--mass auto --gyration 0.6 --vary order=2,3 --show natural_period.heave --reference finest --out out";
    scratch.run("study", &coarse(), options).succeeds();
    let rows = scratch.csv("out/study.csv");
    let (coarser, finer) = rows.split_at(rows.len() / 2);
    assert!(coarser.iter().zip(finer).all(|(a, b)| a["omega [rad/s]"] == b["omega [rad/s]"]));
    let [found, wanted] = [coarser, finer].map(|rows| value(&rows[0], "natural_period.heave [s]"));
    assert_near(
        value(&coarser[0], "error.natural_period.heave"),
        (found / wanted - 1.0).abs(),
        1e-6,
    );
}

#[test]
fn values_change_together_and_inputs_bring_their_own_settings() {
    let scratch = Scratch::new();
    let options = format!("{BLOCKS} --omega 2 --order 1 --vary 'beam+draft=4,1.2;5,1.6' --out out");
    scratch.run("study", "stock:paper-rectangle", &options).succeeds();
    let rows = scratch.csv("out/study.csv");
    assert_eq!((rows.len(), &*rows[1]["beam"], &*rows[1]["draft"]), (2, "5", "1.6"));
    assert_near(value(&rows[1], "displacement.body [m^2]"), 8.0, 1e-12);

    scratch.write("my mesh.msh", std::fs::read(coarse()).unwrap());
    scratch.write("light.toml", "input = 'my mesh.msh'\ndensity = 512.5");
    let options = "--omega 1 --order 1 --vary 'input=my mesh.msh,light.toml,lost.msh' --out out";
    scratch.run("study", "", options).fails(1, "runs-failed");
    let rows = scratch.csv("out/study.csv");
    let [heavy, light] = [0, 1].map(|run| value(&rows[run], "added_mass.heave.heave [kg/m]"));
    assert_near(heavy, 2.0 * light, 1e-12);
    assert!(rows[0]["error.linear"].is_empty() && !rows[2]["failure"].is_empty());
    scratch.run("study", "", "--vary order=1,2").fails(2, "bad-usage");
}

#[test]
fn a_name_that_is_no_column_is_refused_with_the_likely_one() {
    for (name, cure) in [
        ("transmision.abs", "did you mean 'transmission.abs'?"),
        ("excitation.heave.", "excitation.heave.abs, excitation.heave.phase"),
        ("significant_motion.heave", "give --sea"),
    ] {
        let options = format!("--omega 1 --vary order=1,2 --show {name}");
        let output = Scratch::new().run("study", &coarse(), &options).fails(2, "unknown-column");
        assert!(output.stderr.contains(cure), "{}", output.stderr);
    }
    // Only all the runs can tell that none has this one, so they are kept.
    let scratch = Scratch::new();
    let options = "--omega 1 --vary order=1,2 --show natural_period.heave --out out";
    scratch.run("study", &coarse(), options).fails(1, "unknown-column");
    assert_eq!(scratch.csv("out/study.csv").len(), 2);
}

#[test]
fn no_curve_is_left_out_of_a_plot() {
    let scratch = Scratch::new();
    let options = "--omega 1:2:3 --order 1 --mass auto --vary gyration=0.51:0.8:30 --show floating.rao.roll --out out";
    scratch.run("study", &coarse(), options).succeeds();
    let plot = scratch.read("out/floating-rao-roll-abs.svg");
    assert_eq!(plot.matches("radius of gyration = ").count(), 30);
}

#[test]
#[ignore = "needs Gmsh"]
fn every_wet_station_of_a_hull_is_solved() {
    let scratch = Scratch::new();
    scratch.write(
        "hull.csv",
        "Station,WL 0 m,WL 1 m,WL 2 m,WL 3 m\nAP,-,-,1,2\n1,2,2,2,2\n2,2,2,2,2\n3,1,1,1,1\nFP,0,0,0,1",
    );
    let options =
        "--set waterline=1.5 --set depth=8 --omega 2 --order 2 --vary station=all --out out";
    let output = scratch.run("study", "hull.csv", options).succeeds();
    assert!(output.stderr.contains("left out: AP, FP"), "{}", output.stderr);
    let rows = scratch.csv("out/study.csv");
    assert_eq!(rows.iter().map(|row| &row["station"]).collect::<Vec<_>>(), ["1", "2", "3"]);
    assert_near(value(&rows[2], "displacement.body [m^2]"), 3.0, 1e-9);
    assert!(rows.iter().all(|row| row["error.linear"].is_empty()));
}

#[test]
#[ignore = "needs Gmsh"]
fn facets_do_not_make_another_section_but_a_wider_gap_does() {
    let scratch = Scratch::new();
    let geo = "size = 0.3; radius = 1; gap = 2;
        Point(1) = {-4, 0, 0, 1}; Point(2) = {-radius, 0, 0, size}; Point(3) = {0, 0, 0};
        Point(4) = {0, -radius, 0, size}; Point(5) = {radius, 0, 0, size};
        Point(6) = {1 + gap, 0, 0, 1}; Point(7) = {1 + gap, -3, 0, 1}; Point(8) = {-4, -3, 0, 1};
        Line(1) = {1, 2}; Circle(2) = {2, 3, 4}; Circle(3) = {4, 3, 5}; Line(4) = {5, 6};
        Line(5) = {6, 7}; Line(6) = {7, 8}; Line(7) = {8, 1};
        Curve Loop(1) = {1 : 7}; Plane Surface(1) = {1};
        Physical Curve(\"body\") = {2, 3}; Physical Curve(\"free_surface\") = {1, 4};
        Physical Curve(\"wall\") = {5}; Physical Curve(\"bottom\") = {6};
        Physical Curve(\"radiation\") = {7}; Physical Surface(\"fluid\") = {1};\n";
    scratch.write("quay.geo", geo.replace("; ", ";\n"));
    for (varied, errors) in [("size=0.6,0.25,0.1", 2), ("set.radius=1,1.005", 0), ("gap=2,2.02", 0)]
    {
        let options = format!("--omega 2 --order 2 --vary {varied} --reference finest --out out");
        scratch.run("study", "quay.geo", &options).succeeds();
        let rows = scratch.csv("out/study.csv");
        assert_eq!(
            rows.iter().filter(|row| !row["error.linear"].is_empty()).count(),
            errors,
            "{varied}"
        );
    }
}

#[test]
fn a_tank_without_a_body_is_studied_by_its_sloshing() {
    let scratch = Scratch::new();
    let options = "--group body=wall --vary order=1,2 --reference converged --out out";
    scratch.run("study", &repository("meshes/baffled_tank.msh"), options).succeeds();
    let rows = scratch.csv("out/study.csv");
    let [first, second] = [0, 1].map(|run| value(&rows[run], "error.sloshing_frequency.1"));
    assert!(rows.len() == 2 && second < 0.01 * first, "{first} {second}");
}

#[test]
fn the_mean_forces_of_many_dampings_are_those_of_each_alone() {
    let scratch = Scratch::new();
    let common = "--order 2 --no-estimate --omega 1,2.4 --heading 0,30 --mass auto --cog 0.05,-0.6 --gyration 0.7";
    // One damper moves the motions along a line. Two do not.
    for (dampings, sixth) in [("0,0,100:800:8", "0,0,600"), ("0,100:800:8,800:100:8", "0,600,300")]
    {
        let options = format!("{common} --vary damping={dampings} --out out");
        scratch.run("study", &coarse(), &options).succeeds();
        let alone = solve(&coarse(), &format!("{common} --damping {sixth}"));
        for (wave, row) in scratch.csv("out/study.csv")[20..24].iter().enumerate() {
            let wanted = &alone["frequencies"][wave]["floating"]["mean_force"];
            for (index, title) in ["Fx [N/m", "Fy [N/m", "Mz [N*m/m"].into_iter().enumerate() {
                let found = value(row, &format!("floating.mean_force.{title} per m^2]"));
                assert!(
                    (found - number(&wanted[index])).abs() < 1e-6,
                    "{dampings}: {found} {wanted}"
                );
            }
        }
    }
}

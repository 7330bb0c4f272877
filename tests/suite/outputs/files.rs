//! What `xfem solve` prints and writes.

use std::collections::BTreeMap;
use std::process::Stdio;

use serde_json::Value;
use xfem::results::Results;

use crate::support::common::{Output, Scratch, number, repository};

const QUICK: &str = "--order 3 --omega 1,2,inf --out out";

fn coarse() -> String {
    repository("tests/data/coarse.msh")
}

/// The visible files of the output directory.
fn files(scratch: &Scratch) -> BTreeMap<String, Vec<u8>> {
    let entries = std::fs::read_dir(scratch.path("out")).unwrap().map(Result::unwrap);
    let named = entries.map(|entry| (entry.file_name().into_string().unwrap(), entry.path()));
    let visible = named.filter(|(name, _)| !name.starts_with('.'));
    visible.map(|(name, path)| (name, std::fs::read(path).unwrap())).collect()
}

#[test]
fn the_table_the_csv_and_the_json_agree() {
    let scratch = Scratch::new();
    let output = scratch.run("solve", &coarse(), QUICK).succeeds();
    let results: Value = serde_json::from_str(&scratch.read("out/results.json")).unwrap();
    let heave = number(&results["frequencies"][1]["added_mass"][1][1]);
    assert!(output.stdout.contains(&format!("{heave:.1}")), "{}", output.stdout);
    assert!(!(output.stdout + &output.stderr).contains('\x1b'));

    let rows = scratch.csv("out/coefficients.csv");
    assert_eq!(rows.len(), 3);
    assert_eq!(rows[1]["added_mass.heave.heave [kg/m]"].parse(), Ok(heave));
    assert_eq!((&*rows[2]["omega [rad/s]"], &*rows[2]["reflection.abs"]), ("inf", ""));
    assert!(number(&results["seconds"]["total"]) > number(&results["seconds"]["read"]));

    let printed = scratch.run("solve", &coarse(), &format!("{QUICK} --json")).succeeds();
    assert_eq!(printed.stdout, scratch.read("out/results.json"));
}

#[test]
fn every_run_says_its_water_depth() {
    let scratch = Scratch::new();
    let shape = "--set depth=7 --set truncation=3 --set nrx=2 --set nox=2 --set noy=2";
    for (input, options, shown, depth) in [
        ("stock:paper-rectangle", format!("{shape} --omega 1"), "7 m", 7.0),
        ("stock:paper-rectangle", format!("{shape} --omega inf"), "7 m", 7.0),
        ("stock:paper-rectangle", format!("{shape} --omega 1 --group radiation=wall"), "7 m", 7.0),
        ("stock:paper-plate", "--set cells=1".into(), "infinite", f64::INFINITY),
    ] {
        let options = format!("{options} --order 2 --fields none --out out");
        let printed = scratch.run("solve", input, &options).succeeds().stdout;
        assert!(printed.contains(&format!("Water depth: {shown}\n")), "{printed}");
        let results = Results::read(scratch.path("out/results.json")).unwrap();
        assert_eq!(results.water_depth, Some(depth));
        assert_eq!(scratch.csv("out/coefficients.csv")[0]["water_depth [m]"].parse(), Ok(depth));
    }
}

#[test]
fn the_pressure_along_the_body_sums_to_the_excitation() {
    let scratch = Scratch::new();
    let mesh = repository("meshes/rectangle.msh");
    let results =
        scratch.run("solve", &mesh, "--omega 2 --order 4 --probe 7,0 --json --out out").json();
    let complex = |row: &BTreeMap<String, String>, name: &str, unit: &str| {
        let part = |title: String| row[&title].parse::<f64>().unwrap();
        let (abs, phase) =
            (part(format!("{name}.abs [{unit}]")), part(format!("{name}.phase [deg]")));
        xfem::results::Complex64::from_polar(abs, phase.to_radians())
    };
    let fixed = |file| {
        let mut rows = scratch.csv(file);
        rows.retain(|row| row["problem"] == "fixed");
        rows
    };
    let x = |row: &BTreeMap<String, String>| row["x [m]"].parse::<f64>().unwrap();
    let strip = |[a, b]: &[_; 2]| {
        0.5 * (complex(a, "pressure", "Pa") + complex(b, "pressure", "Pa")) * (x(b) - x(a))
    };
    let lift: xfem::results::Complex64 = fixed("out/pressure.csv").array_windows().map(strip).sum();
    let wanted = &results["frequencies"][0]["excitation"][1];
    assert!(
        (lift.re - number(&wanted[0])).hypot(lift.im - number(&wanted[1])) < 1e-3 * lift.norm()
    );

    let (surface, probe) = (fixed("out/elevation.csv"), fixed("out/probes.csv"));
    let gap =
        complex(surface.last().unwrap(), "elevation", "m") - complex(&probe[0], "elevation", "m");
    assert!(gap.norm() < 1e-9, "{gap}");
}

#[test]
fn stale_fields_go_and_the_users_files_stay() {
    let scratch = Scratch::new();
    scratch.write("out/fields_0009.vtu", "mine");
    scratch.run("solve", &coarse(), &format!("{QUICK} --fields all")).succeeds();
    assert_eq!(scratch.read("out/fields.pvd").matches("<DataSet").count(), 3);
    scratch.run("solve", &coarse(), &format!("{QUICK} --fields none")).succeeds();
    let names: Vec<_> = files(&scratch).into_keys().collect();
    let tables = ["coefficients.csv", "corner_strength.csv", "corners.csv"];
    assert_eq!(names, [tables, ["fields_0009.vtu", "report.html", "results.json"]].concat());

    scratch.write("out/coefficients.csv", "edited");
    let before = files(&scratch);
    scratch.run("solve", &coarse(), QUICK).fails(1, "output-in-the-way");
    assert!(files(&scratch) == before);
}

#[test]
fn an_unusable_directory_is_found_before_the_mesh_is_read() {
    let scratch = Scratch::new();
    scratch.write("file", "");
    scratch.run("solve", "missing.msh", "--out file/below").fails(1, "cannot-write");
    assert_eq!(scratch.run("solve", "missing.msh", "").status, Some(1));
    assert!(!scratch.path("missing-results").exists());
}

/// A limit on the size of files stops the run in the middle of writing, as a full disk would.
#[cfg(unix)]
#[test]
fn a_run_that_cannot_finish_leaves_the_earlier_results() {
    let scratch = Scratch::new();
    scratch.run("solve", &coarse(), QUICK).succeeds();
    let before = files(&scratch);
    for prelude in ["trap '' XFSZ", "ulimit -c 0"] {
        let script =
            format!("{prelude}; ulimit -f 100; exec \"$0\" solve \"$1\" --omega 3 --out out");
        let mut shell = std::process::Command::new("sh");
        shell.current_dir(scratch.path("")).args([
            "-c",
            &script,
            env!("CARGO_BIN_EXE_xfem"),
            &coarse(),
        ]);
        assert_ne!(Output::of(&mut shell).status, Some(0));
        assert!(files(&scratch) == before);
    }
    scratch.run("solve", &coarse(), QUICK).succeeds();
    let hidden = std::fs::read_dir(scratch.path("out")).unwrap().count() - before.len();
    assert_eq!(hidden, 1, "only the ledger is left");
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let scratch = Scratch::new();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = scratch.command("solve", &coarse(), QUICK);
    command.stdout(writer.try_clone().unwrap()).stderr(Stdio::from(writer));
    assert!(command.status().unwrap().success());
}

#[test]
fn fields_fall_on_the_nearest_frequency_with_a_note() {
    let scratch = Scratch::new();
    let output = scratch.run("solve", &coarse(), &format!("{QUICK} --fields 1.9")).succeeds();
    assert!(output.stderr.contains("note[fields-nearest]"));
    assert!(scratch.read("out/fields.pvd").contains(r#"timestep="2" file="fields_0002.vtu""#));
}

#[test]
fn the_reports_command_repeats_a_case_file() {
    let scratch = Scratch::new();
    let keels = std::fs::read_to_string(repository("meshes/bilge_keels.msh")).unwrap();
    scratch.write("cases/it's $HOME.msh", keels.replace("left_keel", "=1+1"));
    let case =
        "input = \"it's $HOME.msh\"\nout = 'out'\nperiod = '5:9:5'\nelement = 'q4'\nmass = 'auto'
        cog = [0, -0.5]\ndamping = [0, 1, 2e4]\nlock = ['sway']\nsea = [1, 7]\nprobes = [[-8, 0]]
        parts = { '=1+1' = [-5, -3] }";
    scratch.write("cases/a.toml", case);
    let first =
        scratch.run("solve", "cases/a.toml", "--order 2 --centre -1,-0.5 --json").succeeds().json();
    assert_eq!(first["orders"], serde_json::json!([2, 2]));
    assert_eq!(scratch.csv("cases/out/parts.csv")[0]["part"], "'=1+1");

    let report = scratch.read("cases/out/report.html");
    let command =
        report.split_once("id=\"command\">xfem solve ").unwrap().1.split_once("</pre>").unwrap().0;
    let command = quick_xml::escape::unescape(command).unwrap();
    let second = scratch.run("solve", "", &format!("{command} --json")).succeeds().json();
    assert_eq!(first["settings"], second["settings"]);
}

#[test]
fn results_read_back_as_they_were_written() {
    let scratch = Scratch::new();
    let mut settings = xfem::Settings::default();
    (settings.omega, settings.order) = (vec![1.0, f64::INFINITY], Some(2));
    settings.body.mass = Some(xfem::Mass::Auto);
    let mesh = xfem::Mesh::read(coarse()).unwrap();
    let run = xfem::Analysis::new(&mesh, &settings).unwrap().run().unwrap();
    run.write(scratch.path("out"), &[0]).unwrap();
    assert_eq!(Results::read(scratch.path("out/results.json")).unwrap(), run.results);
    assert_eq!(run.write(scratch.path("out"), &[2]).unwrap_err().code, "bad-setting");
}

#[test]
fn results_of_format_1_always_open() {
    let stored = repository("tests/data/format-1/results.json");
    let results = Results::read(&stored).unwrap();
    assert_eq!(results.modes, ["sway", "heave", "roll"]);
    assert_eq!(results.frequencies.last().unwrap().omega, f64::INFINITY);
    assert!(results.frequencies[0].floating.is_some() && results.seas.len() == 1);

    let scratch = Scratch::new();
    let text = std::fs::read_to_string(stored).unwrap();
    scratch.write("later.json", text.replace("\"format\": 1", "\"format\": 99"));
    assert!(Results::read(scratch.path("later.json")).unwrap_err().message.contains("newer xfem"));
}

/// The case files, and the meshes that have none.
fn worked_examples() -> Vec<std::path::PathBuf> {
    let inputs = |folder: &str, ending: &'static str| {
        let paths =
            std::fs::read_dir(repository(folder)).unwrap().map(|entry| entry.unwrap().path());
        paths.filter(move |path| path.extension().is_some_and(|own| own == ending))
    };
    let cases: Vec<_> = inputs("geo", "toml").collect();
    let has_no_case =
        |mesh: &std::path::PathBuf| cases.iter().all(|case| case.file_stem() != mesh.file_stem());
    inputs("meshes", "msh").filter(has_no_case).chain(cases.iter().cloned()).collect()
}

fn solve_worked_examples(with_gmsh: bool) {
    for input in worked_examples() {
        let mesh = xfem::Case::open(&input).unwrap().input;
        if mesh.extension().is_some_and(|ending| ending == "msh") == with_gmsh {
            continue;
        }
        let results = crate::support::common::solve(input.to_str().unwrap(), "");
        let codes: Vec<_> =
            results["warnings"].as_array().unwrap().iter().map(|it| &it["code"]).collect();
        // The flap stands on the bed, and is told what is assumed of its base.
        let wanted = if input.ends_with("flap.toml") { vec!["body-sealed"] } else { Vec::new() };
        assert_eq!(codes, wanted, "{}", input.display());
    }
}

#[test]
fn every_worked_example_with_a_mesh_solves_without_a_warning() {
    solve_worked_examples(false);
}

#[test]
#[ignore = "needs Gmsh"]
fn every_other_worked_example_solves_without_a_warning() {
    solve_worked_examples(true);
}

#[test]
fn a_run_without_fields_reports_the_same() {
    let [with, without] = ["", "--fields none"].map(|fields| {
        let (scratch, options) =
            (Scratch::new(), format!("--order 2 --omega 1,2 --out out --json {fields}"));
        let results =
            scratch.run("solve", &repository("meshes/quay.msh"), &options).succeeds().json();
        let report = scratch.read("out/report.html");
        let profiles = report.lines().find(|line| line.contains("id=\"profiles-data\"")).unwrap();
        (results["frequencies"].clone(), profiles.to_owned())
    });
    assert!(with.1.contains("wall") && with.1.contains("free_surface"));
    assert_eq!(with, without);
}

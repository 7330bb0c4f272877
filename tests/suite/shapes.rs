//! Stock shapes and `.geo` files.

use std::f64::consts::PI;

use crate::common::{Output, Scratch, number, repository, solve};

fn assert_close(value: f64, wanted: f64, share: f64) {
    assert!((value - wanted).abs() <= share * wanted.abs(), "{value} is not {wanted}");
}

#[test]
fn the_papers_meshes_need_no_gmsh() {
    let scratch = Scratch::new();
    let mut command = scratch.command("mesh", "paper-plate", "--half-width 2 --cells 4");
    let written = Output::of(command.env("XFEM_GMSH", "absent")).succeeds().stdout;
    let results = solve(scratch.path(written.trim()).to_str().unwrap(), "");
    assert_close(number(&results["frequencies"][0]["added_mass"][1][1]), 1025.0 * PI * 4.0, 1e-5);
    scratch.run("mesh", "paper-rectangle", "--nrx 2.5").fails(2, "bad-shape");
    scratch.run("solve", "stock:paper-plate", "--set cell=3").fails(1, "unknown-constant");
    scratch.run("solve", "stock:boat", "").fails(1, "unknown-shape");
}

#[test]
fn a_missing_gmsh_is_named() {
    let scratch = Scratch::new();
    let mut command = scratch.command("solve", &repository("geo/rectangle.geo"), "");
    Output::of(command.env("XFEM_GMSH", scratch.path("absent"))).fails(1, "gmsh-missing");
}

#[test]
#[ignore = "needs Gmsh"]
fn stock_sections_have_their_dimensions() {
    let hull = repository("geo/hull.csv");
    for (input, values, [beam, draft, area]) in [
        ("stock:box", "beam=4 draft=1.5", [4.0, 1.5, 6.0]),
        ("stock:trapezoid", "bottom_width=3", [3.0, 1.0, 2.5]),
        ("stock:trapezoid", "bottom_width=0", [2.0, 1.0, 1.0]),
        ("stock:rounded", "bilge_radius=0.5", [2.0, 1.0, 1.5 + PI / 8.0]),
        ("stock:rounded", "bilge_radius=1", [2.0, 1.0, PI / 2.0]),
        ("stock:keels", "keel_angle=90", [2.0, 1.2, 2.0]),
        ("stock:plate", "angle=30", [3f64.sqrt(), 1.5, 0.0]),
        ("stock:plate", "angle=90 submergence=0", [0.0, 2.0, 0.0]),
        ("stock:twin", "gap=0.5", [4.5, 1.0, 4.0]),
        (&hull, "draft=1", [9.2, 1.0, 7.11]),
    ] {
        let options: String = values.split(' ').map(|value| format!(" --set {value}")).collect();
        let results = solve(input, &format!("--omega 1.5{options}"));
        for (key, wanted) in [("beam", beam), ("draft", draft), ("area", area)] {
            let found = number(&results["bodies"][0][key]);
            assert!((found - wanted).abs() < 1e-6, "{input} {values}: {key} is {found}");
        }
        assert_eq!(results["warnings"], serde_json::json!([]), "{input} {values}");
    }
    let output = Scratch::new().run("mesh", "box", "--depth 0.5").fails(1, "gmsh-failed");
    assert!(output.stderr.contains("depth must be more than 1"), "{}", output.stderr);
}

#[test]
#[ignore = "needs Gmsh"]
fn a_written_geo_makes_its_mesh_and_is_kept_once_edited() {
    let scratch = Scratch::new();
    scratch.run("mesh", "keels", "--beam 3 --out .").succeeds();
    let mesh = |file: &str| {
        solve(scratch.path(file).to_str().unwrap(), "--omega 1 --order 1")["mesh"].take()
    };
    assert_eq!(mesh("keels.geo"), mesh("keels.msh"));
    scratch.write("keels.geo", scratch.read("keels.geo").replace("beam = 3;", "beam = 5;"));
    scratch.run("mesh", "keels", "--out .").fails(1, "output-in-the-way");
}

#[test]
#[ignore = "needs Gmsh"]
fn a_geo_file_is_meshed_with_new_constants_and_no_litter() {
    let scratch = Scratch::new();
    let rectangle = std::fs::read_to_string(repository("geo/rectangle.geo")).unwrap();
    scratch.write("own/parts/section.geo", rectangle.replace("draft = 1;", ""));
    let script = "\u{FEFF}DefineConstant[ draft = {1, Name \"Draft\"} ];\r\nInclude \"parts\\section.geo\";\r\nMesh 2; Save \"litter.msh\";";
    scratch.write("own/a.geo", script);
    let options = "--set beam=3 --set draft=2 --omega 1 --order 1 --json";
    let results = scratch.run("solve", "own/a.geo", options).succeeds().json();
    assert_close(number(&results["bodies"][0]["area"]), 6.0, 1e-12);
    assert_eq!(std::fs::read_dir(scratch.path("own")).unwrap().count(), 2);

    let output = scratch.run("solve", "own/a.geo", "--set bean=3").fails(1, "unknown-constant");
    assert!(output.stderr.contains("did you mean 'beam'?"), "{}", output.stderr);
    scratch.write("broken.geo", "a = 1;\nPoint(1) = {0, 0;\n");
    let output = scratch.run("solve", "broken.geo", "").fails(1, "gmsh-failed");
    assert!(output.stderr.contains("'broken.geo', line 2"), "{}", output.stderr);
}

/// Cells differ between versions of Gmsh, but the water that they fill does not.
#[test]
#[ignore = "needs Gmsh"]
fn each_stored_mesh_is_what_its_source_makes() {
    for entry in std::fs::read_dir(repository("meshes")).unwrap() {
        let mesh = entry.unwrap().path();
        let stem = mesh.file_stem().unwrap().to_str().unwrap();
        let stem = if stem.starts_with("paper_") { "paper_unstructured" } else { stem };
        let source = repository(&format!("geo/{stem}.geo"));
        let area = |input: &str| {
            number(&Scratch::new().run("check", input, "--json").succeeds().json()["mesh"]["area"])
        };
        assert_close(area(&source), area(mesh.to_str().unwrap()), 1e-9);
    }
}

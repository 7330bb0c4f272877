//! Stock shapes, offsets, and the `.geo` files of the repository.

use std::f64::consts::PI;

use serde_json::Value;

use crate::support::common::{Output, Scratch, number, repository, solve};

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
        let results = solve(input, &format!("--omega 2{options}"));
        for (key, wanted) in [("beam", beam), ("draft", draft), ("area", area)] {
            let found = number(&results["bodies"][0][key]);
            assert!((found - wanted).abs() < 1e-6, "{input} {values}: {key} is {found}");
        }
        assert_eq!(results["warnings"], serde_json::json!([]), "{input} {values}");
    }
    let output = Scratch::new().run("mesh", "box", "--depth 0.5").fails(1, "gmsh-failed");
    assert!(output.stderr.contains("depth must be more than 1"), "{}", output.stderr);
}

/// What `xfem check` finds, with these parameters set.
fn checked(scratch: &Scratch, input: &str, values: &str) -> Value {
    let options: String = values.split(' ').map(|value| format!(" --set {value}")).collect();
    println!("{input}{options}");
    scratch.run("check", input, &format!("--json{options}")).succeeds().json()
}

#[test]
#[ignore = "needs Gmsh"]
fn heeled_sections_have_their_area_and_draft() {
    let (sin, cos) = 20f64.to_radians().sin_cos();
    for (input, values, area, draft) in [
        ("stock:box", "heel=20", 2.0, cos + sin),
        // The bottom's right end is out of the water.
        ("stock:box", "heel=45 beam=4", 4.5, 1.5 * 2f64.sqrt()),
        // Above the semicircle, the side is straight.
        ("stock:rounded", "heel=-20 bilge_radius=1", PI / 2.0 + (sin / cos - PI / 9.0) / 2.0, 1.0),
        ("stock:trapezoid", "heel=20 bottom_width=0", cos * cos / (cos * cos - sin * sin), cos),
        ("stock:keels", "heel=20 keel_angle=90", 2.0, 1.2 * cos + sin),
        ("stock:twin", "heel=20", 4.0, cos + 2.5 * sin),
        ("stock:plate", "heel=20", 0.0, 0.5 * cos + sin),
        ("stock:plate", "heel=90", 0.0, 1.0),
    ] {
        let body = &checked(&Scratch::new(), input, values)["bodies"][0];
        assert!((number(&body["area"]) - area).abs() < 1e-6, "{body}");
        assert!((number(&body["draft"]) - draft).abs() < 1e-3, "{body}");
    }
    // Anticlockwise puts the left side down.
    let body = &checked(&Scratch::new(), "stock:box", "heel=20 beam=4")["bodies"][0];
    assert!(number(&body["centre_of_buoyancy"][0]) < 0.0);
    Scratch::new().run("mesh", "keels", "--heel 60").fails(1, "gmsh-failed");
}

#[test]
#[ignore = "needs Gmsh"]
fn very_deep_and_very_shallow_water_take_few_cells() {
    for (input, values, water) in [
        ("stock:box", "depth=1000", 8.0 * 1000.0 - 2.0),
        ("stock:box", "depth=4000", 10.0 * 4000.0 - 2.0),
        ("stock:box", "depth=1.0001", 8.0 * 1.0001 - 2.0),
        ("stock:rounded", "bilge_radius=1 depth=1.001", 8.0 * 1.001 - PI / 2.0),
        ("stock:trapezoid", "beam=11 draft=4.4 bottom_width=0 depth=4.93", 44.0 * 4.93 - 24.2),
    ] {
        let mesh = &checked(&Scratch::new(), input, values)["mesh"];
        assert_close(number(&mesh["area"]), water, 1e-7);
        assert!(number(&mesh["cells"]) < 1000.0, "{mesh}");
    }
}

#[test]
#[ignore = "needs Gmsh"]
fn deep_water_ends_in_a_far_field() {
    let scratch = Scratch::new();
    scratch.write("hull.csv", "half-breadth,height\n1,-1\n1,0\n");
    for (shape, options) in [("box", ""), ("offsets", "hull.csv")] {
        scratch.run("mesh", shape, &format!("{options} --depth inf --out {shape}")).succeeds();
    }
    for file in ["box/box.msh", "offsets/hull.msh"] {
        let text = scratch.read(file);
        let mut groups: Vec<&str> = text.split('"').skip(1).step_by(2).collect();
        groups.sort_unstable();
        assert_eq!(groups, ["body", "far_field", "fluid", "free_surface"]);
        // As a wall, the same group closes a tank of 8 m by 4 m.
        let report = scratch.run("check", file, "--json --group far_field=wall").succeeds().json();
        let wall = report["boundaries"].as_array().unwrap().iter().find(|it| it["role"] == "wall");
        assert_close(number(&wall.unwrap()["length"]), 4.0 + 8.0 + 4.0, 1e-12);
    }
}

#[test]
#[ignore = "needs Gmsh"]
fn the_water_is_deep_unless_a_depth_is_given() {
    let hull = repository("geo/hull.csv");
    for (input, options) in [("stock:box", ""), (&hull, "--set draft=2 --set smooth=45")] {
        let results = solve(input, &format!("--omega 0.4 {options}"));
        let deep = solve(input, &format!("--omega 0.4 {options} --set depth=inf"));
        assert_eq!(results["water_depth"], "inf");
        assert_eq!(results["frequencies"], deep["frequencies"]);
        assert_eq!(results["warnings"], serde_json::json!([]));
    }
    // A script that was written for deep water still takes a depth.
    let scratch = Scratch::new();
    scratch.run("mesh", "box", "--out .").succeeds();
    let results = solve(scratch.path("box.geo").to_str().unwrap(), "--omega 2 --set depth=7");
    assert_eq!(results["water_depth"], 7.0);
}

#[test]
#[ignore = "needs Gmsh"]
fn a_round_body_in_deep_water_does_not_feel_its_bed() {
    let options = "--axisymmetric --set draft=0.5 --omega 0.7,2";
    let deep = solve("stock:box", options);
    let depth = number(&deep["water_depth"]);
    assert!(deep["notes"].to_string().contains(&format!("a bed {depth} m down")));
    let deeper = solve("stock:box", &format!("{options} --set depth={}", 3.0 * depth));
    for (index, key) in [(0, "added_mass"), (0, "damping"), (1, "added_mass")] {
        let heave = |results: &Value| number(&results["frequencies"][index][key][1][1]);
        assert_close(heave(&deep), heave(&deeper), 2e-6);
    }

    // The frequencies that xfem chooses are deep-water waves too.
    for options in [
        "--order 1",
        "--order 3",
        "--order 3 --unit ft",
        "--order 1 --set depth=inf --sea 2,14",
        "--order 1 --omega 1 --export retardation",
    ] {
        let options = format!("--axisymmetric --no-estimate {options}");
        let results = solve("stock:box", &options);
        let entries = results["frequencies"].as_array().unwrap();
        let wavenumbers = entries.iter().filter_map(|entry| entry["wavenumber"].as_f64());
        let lowest = wavenumbers.fold(f64::INFINITY, f64::min);
        assert!(lowest * number(&results["water_depth"]) > 9.0, "{options}: {lowest}");
    }
    let refusal = Scratch::new().run("check", "stock:box", "--axisymmetric --omega 0.001");
    assert!(refusal.fails(1, "gmsh-failed").stderr.contains("--set depth=H"));
}

#[test]
#[ignore = "needs Gmsh"]
fn the_parameters_of_offsets_are_in_metres_whatever_the_tables_unit() {
    let scratch = Scratch::new();
    scratch.write("bare.csv", "half-breadth,height\n2000,0\n2000,3000\n");
    scratch.write("titled.csv", "half-breadth [mm],height [mm]\n2000,0\n2000,3000\n");
    scratch.write("numbered.csv", "Station,WL0,WL1,WL2\n5,2000,2000,2000\n");
    for (table, more) in [("bare", ""), ("titled", ""), ("numbered", "--set waterline_spacing=1.5")]
    {
        let options = format!("--unit mm --set waterline=2 --set depth=30 --omega 1 {more}");
        let results = solve(scratch.path(format!("{table}.csv")).to_str().unwrap(), &options);
        assert_close(number(&results["bodies"][0]["area"]), 8.0, 1e-12);
        assert_close(number(&results["mesh"]["area"]), 16.0 * 30.0 - 8.0, 1e-12);
        assert_eq!(results["water_depth"], 30.0);
    }
}

#[test]
#[ignore = "needs Gmsh"]
fn offsets_of_each_topology_are_meshed() {
    let scratch = Scratch::new();
    let bulb = "y,z\n0,-6\n1,-5\n0,-4\n0,-1\n1,0\n2,2";
    let grid = "Station,WL0,WL1,WL2,WL4\nAP,-,0,2,2\n5,4,5,5,5";
    for (table, values, area, wetted_length) in [
        (bulb, "waterline=0", 3.0, 6.0 * 2f64.sqrt() + 6.0),
        (bulb, "waterline=-2", 2.0, 4.0 * 2f64.sqrt() + 4.0),
        ("y,z\n1,1\n1,-1\n2,-1\n2,1", "half=1", 2.0, 6.0),
        ("y,z\n1,-1\n1,-2\n2,-2\n2,-1\n1,-1", "half=1 depth=2.01", 2.0, 8.0),
        (grid, "station=AP waterline=3", 6.0, 2.0 * 5f64.sqrt() + 2.0),
        (grid, "station=5 draft=3 keel_length=0.5", 29.0, 14.0 + 2.0 * 2f64.sqrt()),
    ] {
        scratch.write("hull.txt", table);
        let report = checked(&scratch, "hull.txt", values);
        assert_close(number(&report["bodies"][0]["area"]), area, 1e-9);
        assert_close(number(&report["boundaries"][0]["length"]), wetted_length, 1e-9);
    }
}

#[test]
#[ignore = "needs Gmsh"]
fn five_smoothed_offsets_give_a_semicircles_damping() {
    let scratch = Scratch::new();
    let rows =
        [-1.0, -0.75, -0.5, -0.25, 0.0f64].map(|y| format!("{y},{}\n", (1.0 - y * y).sqrt()));
    scratch.write("hull.csv", format!("height,half-breadth\n{}", rows.concat()));
    let damping = |input: &str, options: &str| {
        let results = solve(input, &format!("--omega 3 --set {options}"));
        assert_eq!(results["warnings"], serde_json::json!([]));
        number(&results["frequencies"][0]["damping"][1][1])
    };
    let smoothed = damping(scratch.path("hull.csv").to_str().unwrap(), "smooth=45");
    assert_close(smoothed, damping("stock:rounded", "bilge_radius=1"), 1e-5);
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
        let is_round = std::fs::read_to_string(&source).unwrap().contains("(\"axis\")");
        let options = if is_round { "--json --axisymmetric" } else { "--json" };
        let area = |input: &str| {
            number(&Scratch::new().run("check", input, options).succeeds().json()["mesh"]["area"])
        };
        assert_close(area(&source), area(mesh.to_str().unwrap()), 1e-9);
    }
}

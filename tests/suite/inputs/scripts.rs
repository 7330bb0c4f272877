//! A `.geo` file gives the mesh that `gmsh -2` gives.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::support::common::{Output, Scratch, number};

/// Water of 24 m², less a box 2 m wide with the draft `d`.
const SHAPE: &str = r#"
xs[] = {-4, 4, 4, 1, 1, -1, -1, -4}; ys[] = {-3, -3, 0, 0, -d, -d, 0, 0};
For i In {1 : 8}
  Point(i) = {xs[i - 1], ys[i - 1], 0, 0.8};
EndFor
For i In {1 : 8}
  Line(i) = {i, i % 8 + 1};
EndFor
Curve Loop(1) = {1 : 8}; Plane Surface(1) = {1};
Physical Curve("bottom") = {1}; Physical Curve("radiation") = {2, 8};
Physical Curve("free_surface") = {3, 7}; Physical Curve("body") = {4 : 6};
Physical Surface("fluid") = {1};
"#;
const FOLDER: &str = "it's a folder";

/// A folder with `a.geo`, in which `SHAPE` stands for the line that includes the shape.
fn project(script: &str) -> Scratch {
    let scratch = Scratch::new();
    let script = script.replace("SHAPE", "\nInclude \"parts/shape.geo\";\n");
    scratch.write(&format!("{FOLDER}/a.geo"), script + "\n");
    scratch.write(&format!("{FOLDER}/parts/shape.geo"), SHAPE);
    scratch.write(&format!("{FOLDER}/parts/draft_2.geo"), "d = 2;\nPrintf(\"d\") > \"log.txt\";\n");
    scratch.write(&format!("{FOLDER}/parts/back.geo"), "Merge \"../parts/draft_2.geo\";\n");
    scratch.write(&format!("{FOLDER}/drafts.txt"), "0.5 2\n");
    scratch
}

fn files(folder: &Path) -> BTreeSet<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files(&path) } else { [path].into() }).collect()
}

/// What `xfem check` prints of the project, which it must leave as it was.
fn check(scratch: &Scratch, options: &str) -> Output {
    let before = files(&scratch.path(FOLDER));
    let output = scratch.run("check", &format!("{FOLDER}/a.geo"), &format!("--json {options}"));
    assert_eq!(files(&scratch.path(FOLDER)), before);
    output
}

#[track_caller]
fn assert_draft(script: &str, options: &str, draft: f64) -> Value {
    println!("{script}");
    let report = check(&project(script), options).succeeds().json();
    let area = number(&report["mesh"]["area"]);
    assert!((area - (24.0 - 2.0 * draft)).abs() < 1e-9, "the water's area is {area}");
    report
}

#[test]
#[ignore = "needs Gmsh"]
fn a_script_keeps_its_meaning_whether_or_not_it_must_be_edited() {
    for (script, draft) in [
        ("d = 1; If (FileExists(\"parts/draft_2.geo\")) d = 2; EndIf SHAPE", 2.0),
        ("d = 1;\nIf (FileExists(\"no.geo\"))\nInclude \"no.geo\";\nEndIf SHAPE", 1.0),
        ("Include StrCat(CurrentDirectory, \"parts/draft_2.geo\"); SHAPE", 2.0),
        ("Include Sprintf(\"parts/draft_%g.geo\", 1 + 1); SHAPE", 2.0),
        ("Include \"parts/back.geo\"; SHAPE", 2.0),
        ("d = 1 + FileExists(StrCat(StrPrefix(General.FileName), \".geo\")); SHAPE", 2.0),
        ("drafts[] = ListFromFile(\"drafts.txt\"); d = drafts[0]; SHAPE", 0.5),
        ("Printf(\"d = 2;\") > \"made.geo\";\nInclude \"made.geo\"; SHAPE", 2.0),
        ("d = 1; Save = 1; If (Save) d = 2 * Save; EndIf SHAPE", 2.0),
        ("General.Terminal = 0; d = 1; SHAPE", 1.0),
        ("d = 1; SHAPE Macro Preview\nMesh 2;\nReturn", 1.0),
        ("d = 1; SHAPE Mesh.MshFileVersion = 4.0; Mesh.Format = 16;", 1.0),
        ("d = 1; SHAPE If (d > 1) Exit; EndIf\nTranslate {0, -1, 0} { Point{5, 6}; }", 2.0),
        ("d = 1; SHAPE Mesh 2; Save \"a.vtk\"; Exit;\nTranslate {0, -1, 0} { Point{5, 6}; }", 1.0),
    ] {
        let plain = assert_draft(script, "", draft);
        let edited = assert_draft(&format!("unused = 1;\n{script}"), "--set unused=2", draft);
        assert_eq!(plain["mesh"], edited["mesh"]);
    }
}

#[test]
#[ignore = "needs Gmsh"]
fn the_options_beside_a_script_apply() {
    let scratch = project("d = 1; SHAPE");
    let cells = |options| number(&check(&scratch, options).succeeds().json()["mesh"]["cells"]);
    let (usual, finer) = (cells(""), cells("--set Mesh.MeshSizeFactor=0.5"));
    assert!(finer > 3.0 * usual);
    scratch.write(&format!("{FOLDER}/a.geo.opt"), "Mesh.MeshSizeFactor = 0.5;\n");
    assert_eq!([cells(""), cells("--set d=1")], [finer; 2]);
    assert_eq!(cells("--set Mesh.MeshSizeFactor=1"), usual);
}

#[test]
#[ignore = "needs Gmsh"]
fn a_constant_is_set_however_it_is_declared() {
    for script in [
        "d = 1; SHAPE",
        "SHAPE",
        "DefineConstant[ d ]; SHAPE",
        "d = DefineNumber[1, Name \"Draft\"]; SHAPE",
        "If (!Exists(d))\nd = 1;\nEndIf SHAPE",
        "Include StrCat(\"parts/\", \"draft_2.geo\"); SHAPE",
    ] {
        assert_draft(script, "--set d=0.25", 0.25);
    }
    assert_draft("DefineConstant[ t~{1} = 1 ]; d = t~{1}; SHAPE", "--set t_1=0.25", 0.25);
}

#[test]
#[ignore = "needs Gmsh"]
fn a_constant_that_would_have_no_effect_is_refused() {
    let scratch = project("t~{1} = 1; d = t~{1}; SHAPE");
    for (options, code) in [
        ("--set e=1", "unknown-constant"),
        ("--set xs=1", "unknown-constant"),
        ("--set t_1=2", "gmsh-failed"),
        ("--set i=2", "gmsh-failed"),
        ("--set Mesh.Nothing=2", "gmsh-failed"),
        ("--set depth=inf", "bad-value"),
    ] {
        check(&scratch, options).fails(1, code);
    }
}

#[test]
#[ignore = "needs Gmsh"]
fn a_missing_or_endless_include_is_named() {
    for (script, name) in [
        ("Include \"no.geo\";", "no.geo"),
        ("Include StrCat(\"no\", \".geo\");", "no.geo"),
        ("If (0) Exit; EndIf\nInclude \"parts/../a.geo\";", "a.geo"),
    ] {
        let said = check(&project(script), "").fails(1, "gmsh-failed").stderr;
        assert!(said.contains(&format!("/{name}'")) && !said.contains("xfem-"), "{said}");
    }
}

#[test]
#[ignore = "needs Gmsh"]
fn a_script_that_silences_gmsh_still_has_its_errors_shown() {
    for option in ["Terminal", "Verbosity"] {
        let script = format!("General.{option} = 0; d = 1; SHAPE Line(20) = {{5, 31}};");
        let said = check(&project(&script), "").fails(1, "gmsh-failed").stderr;
        assert!(said.contains("31"), "{said}");
    }
}

#[test]
#[ignore = "needs Gmsh"]
fn surfaces_in_no_group_are_taken_with_a_note() {
    let script = format!("d = 1;{}", SHAPE.replace("Physical Surface(\"fluid\") = {1};", ""));
    assert_eq!(assert_draft(&script, "", 1.0)["notes"][0]["code"], "surfaces-assumed");
}

#[test]
#[ignore = "needs Gmsh"]
fn saved_options_reach_a_script_but_no_stock_shape() {
    let scratch = project("d = 1; SHAPE");
    scratch.write("home/.gmsh-options", "Mesh.ScalingFactor = 0.5;\n");
    for (input, beam) in [(&*format!("{FOLDER}/a.geo"), 1.0), ("stock:box", 2.0)] {
        let mut command = scratch.command("check", input, "--json");
        let report = Output::of(command.env("GMSH_HOME", scratch.path("home"))).succeeds().json();
        assert_eq!(report["bodies"][0]["beam"], beam);
    }
}

/// pip's launcher is `gmsh.bat` on Windows, and ends with status 0 whatever happened.
#[cfg(unix)]
#[test]
fn pips_launcher_is_found_and_its_errors_are_seen() {
    use std::os::unix::fs::symlink;

    let scratch = Scratch::new();
    // The shell runs its first argument, so the script can play Gmsh's part.
    scratch.write("a.geo", "echo 'Error   : no such curve'\n");
    symlink("/bin/sh", scratch.path("gmsh.bat")).unwrap();
    let mut command = scratch.command("check", "a.geo", "");
    command.env("PATH", scratch.path("")).env_remove("XFEM_GMSH");
    assert!(Output::of(&mut command).fails(1, "gmsh-failed").stderr.contains("no such curve"));
}

/// The script in the manual, on a STEP file of a hull's outline in millimetres.
#[test]
#[ignore = "needs Gmsh"]
fn the_recipe_for_a_hull_from_cad_meshes_the_water() {
    let manual =
        include_str!("../../../docs/meshing.md").split_once("## A hull from CAD").unwrap().1;
    let recipe = manual.split_once("```geo\n").unwrap().1.split_once("```").unwrap().0;
    for remove_face in ["", "Delete { Surface{1}; }"] {
        let scratch = Scratch::new();
        let drawing = format!(
            "SetFactory(\"OpenCASCADE\");\nRectangle(1) = {{-5000, 0, 0, 10000, 6000, 1000}};\n{remove_face}\nSave \"hull.step\";\n"
        );
        scratch.write("drawing.geo", drawing);
        let mut gmsh = std::process::Command::new("gmsh");
        Output::of(gmsh.args(["drawing.geo", "-"]).current_dir(scratch.path(""))).succeeds();
        scratch.write("hull.geo", recipe);
        let report = scratch.run("check", "hull.geo", "--json --set draft=2").succeeds().json();
        let wanted = 20.0 - 2.0 * (1.0 - std::f64::consts::FRAC_PI_4);
        assert!((number(&report["bodies"][0]["area"]) - wanted).abs() < 1e-5, "{report}");
        assert_eq!(report["warnings"], serde_json::json!([]));
        let refusal = scratch.run("check", "hull.step", "").fails(1, "not-a-mesh");
        assert!(refusal.stderr.contains("A hull from CAD"));
    }
}

//! Opening inputs from the library.

use std::path::Path;

use xfem::{Case, Enrich, Log, Mass, Side, Unit};

use crate::support::common::{Scratch, repository, solve};

/// It was written for the first release. Every later one must read it the same way.
#[test]
fn the_stored_case_keeps_its_meaning() {
    let folder = repository("tests/data/format-1");
    let case = Case::open(format!("{folder}/case.toml")).unwrap();
    let settings = &case.settings;
    assert_eq!(case.input, Path::new(&folder).join("../reference/twin_boxes.msh"));
    assert_eq!(settings.omega, [1.0, 1.5, f64::INFINITY]);
    assert_eq!((settings.order, settings.enrich), (Some(3), Enrich::Patch));
    assert_eq!((settings.density, settings.unit), (1000.0, Some(Unit::M)));
    assert_eq!((settings.waves_from, settings.estimate), (Some(Side::Right), false));
    assert_eq!(settings.bodies["body_1"].mass, Some(Mass::Auto));
    assert_eq!(settings.bodies["body_2"].mass, Some(Mass::Given(2000.0)));
    assert_eq!(settings.bodies["body_2"].centre, Some([1.5, 0.0]));
    assert_eq!((settings.damping[1][1], settings.damping[1][0]), (500.0, 0.0));
    assert_eq!(settings.lock, ["sway", "body_2.roll"]);
    assert_eq!(settings.probes, [[0.0, 0.0], [0.0, -2.0]]);
    assert_eq!(settings.parts["keel"], [1.0, -1.0]);
    assert_eq!(settings.groups["7"], "wall");
    let seas: Vec<_> = settings.seas.iter().map(|sea| [sea.hs, sea.tp, sea.gamma]).collect();
    assert_eq!(seas, [[1.0, 5.0, 3.3], [0.5, 4.0, 1.0]]);
}

#[test]
fn the_library_gives_what_the_command_gives() {
    let mut case = Case::open("stock:paper-plate").unwrap();
    case.set("cells", 2).unwrap();
    case.settings.order = Some(2);
    let results = case.analysis(&mut Log::default()).unwrap().run().unwrap().results;
    let printed = solve("stock:paper-plate", "--set cells=2 --order 2");
    assert_eq!(results.mesh.cells, 64);
    let wanted = printed["frequencies"][0]["added_mass"][1][1].as_f64().unwrap();
    assert!((results.frequencies[0].added_mass[1][1] / wanted - 1.0).abs() < 1e-12);

    assert_eq!(case.set("cells", "many").unwrap_err().code, "bad-value");
    case.set("cell", 2).unwrap();
    assert_eq!(case.mesh(&mut Log::default()).err().unwrap().code, "unknown-constant");
}

#[test]
fn a_mesh_that_ends_in_txt_is_no_table() {
    let scratch = Scratch::new();
    scratch.write("box.msh.txt", std::fs::read(repository("tests/data/as-saved/box.msh")).unwrap());
    let report = scratch.run("check", "box.msh.txt", "--json").succeeds().json();
    assert_eq!(report["mesh"]["cells"], 126);
}

#[test]
fn a_failure_keeps_its_notes() {
    let case = Case::open(repository("tests/data/as-saved/keel-no-groups.msh")).unwrap();
    let mut log = Log::default();
    assert_eq!(case.analysis(&mut log).err().unwrap().code, "plate-or-guide");
    assert_eq!(log.notes[0].code, "role-from-geometry");
}

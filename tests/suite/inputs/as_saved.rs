//! Every file of `tests/data/as-saved` does what `expected.tsv` says.

use std::collections::BTreeMap;

use xfem::results::Results;

use crate::support::common::{Output, Scratch, repository};
use crate::support::likeness::difference;

/// The error that each refused file must get.
const REFUSALS: &[(&str, &[&str])] = &[
    ("bad-coordinate", &["box-nan"]),
    ("cell-inverted", &["box-bow-tie-cell"]),
    ("cells-overlap", &["box-meshed-twice"]),
    ("hanging-node", &["box-hanging-nodes", "box-unglued-mismatched"]),
    ("hole-in-water", &["box-missing-cell"]),
    ("mesh-cut-short", &["box-truncated", "box-truncated-at-line", "box-truncated-binary"]),
    ("mesh-decimal-comma", &["box-decimal-comma"]),
    ("mesh-is-3d", &["box-3d-one-layer", "box-3d-tetrahedra"]),
    ("mesh-line-ends", &["box-binary-crlf"]),
    ("mesh-version", &["box-v1", "box-v40"]),
    ("no-cells", &["box-boundary-only"]),
    ("node-missing", &["box-missing-node"]),
    ("not-a-mesh", &["empty", "not-a-mesh-fluent", "not-a-mesh-geo", "not-a-mesh-lfs"]),
    ("not-meshed", &["box-not-meshed"]),
    ("not-planar", &["box-3d-panels"]),
    ("partition-missing", &["box-one-partition-only"]),
    ("plate-not-embedded", &["keel-not-embedded"]),
    ("plate-or-guide", &["keel-no-groups", "keel-own-group"]),
    ("radiation-not-vertical", &["box-sloping-radiation"]),
    ("role-unclear", &["box-half-unnamed"]),
    ("surface-not-level", &["box-sloping-surface"]),
    ("two-roles", &["box-two-roles"]),
    ("water-above-surface", &["box-swapped-names", "box-y-down"]),
    ("water-missing", &["box-block-forgotten"]),
];

/// The warning or note that each file which is repaired, inferred or doubtful must get.
const MESSAGES: &[(&str, &[&str])] = &[
    ("cells-collapsed", &["box-collapsed-quads"]),
    ("cells-left-out", &["box-air-meshed", "box-inside-in-fluid", "box-inside-meshed"]),
    ("cells-untangled", &["box-inverted-cell"]),
    ("count-corrected", &["box-wrong-count"]),
    ("dry-lines", &["box-dry-topsides", "box-surface-through-body"]),
    ("mesh-decoded", &["box-gzip", "box-utf16"]),
    ("mesh-fitted", &["box-coarse-far-cells"]),
    ("mesh-32-bit", &["box-32bit-binary"]),
    ("no-body", &["box-hull-named-wall"]),
    ("nodes-merged", &["box-unglued-blocks"]),
    ("role-assumed", &["box-hull-curve-forgotten"]),
    ("role-from-geometry", &["box-no-groups", "box-numbered-groups", "box-one-boundary-group"]),
    ("role-from-name", &["box-capital-names", "box-other-names"]),
    ("section-plane", &["box-xz-plane", "keel-yz-plane"]),
    ("surface-level-found", &["box-surface-at-3"]),
    ("unit-doubtful", &["box-mm-unstated"]),
];

fn code_of(file: &str, table: &[(&'static str, &[&str])]) -> Option<&'static str> {
    let stem = file.trim_end_matches(".msh");
    table.iter().find(|(_, files)| files.contains(&stem)).map(|&(code, _)| code)
}

fn solve(file: &str, flags: &str) -> Output {
    let path = repository(&format!("tests/data/as-saved/{file}"));
    Scratch::new().run("solve", &path, &format!("--omega 1.5,2.5 --json --fields none {flags}"))
}

fn results(output: Output) -> Results {
    serde_json::from_str(&output.succeeds().stdout).unwrap()
}

/// Checks the rows that expect this, and counts them.
fn check_rows(expectation: &str) -> usize {
    let list = std::fs::read_to_string(repository("tests/data/as-saved/expected.tsv")).unwrap();
    let rows = list.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let rows: Vec<_> = rows.filter(|row| row[2] == expectation).collect();
    let mut bases = BTreeMap::new();
    for row in &rows {
        let (file, base, flags) = (row[0], row[1], row[3]);
        println!("{file}");
        let output = solve(file, flags);
        if let Some(code) = code_of(file, REFUSALS) {
            assert!(matches!(expectation, "refuse" | "repair"));
            output.fails(1, code);
            continue;
        }
        let found = results(output);
        let messages = if expectation == "warn" { &[][..] } else { &found.notes };
        let codes: Vec<&str> = messages.iter().chain(&found.warnings).map(|it| &*it.code).collect();
        match code_of(file, MESSAGES) {
            Some(code) => assert!(codes.contains(&code), "{codes:?}"),
            None => assert!(matches!(expectation, "same" | "close"), "no message is expected"),
        }
        if matches!(expectation, "same" | "close") {
            assert_eq!(found.warnings, []);
        }
        if expectation != "warn" {
            let base = bases.entry(base).or_insert_with(|| results(solve(base, "")));
            let difference = difference(&found, base);
            assert!(
                difference <= if expectation == "same" { 1e-6 } else { 2e-3 },
                "{difference:e}"
            );
        }
    }
    rows.len()
}

#[test]
fn the_same_cells_give_the_same_results() {
    assert_eq!(check_rows("same"), 71);
}

#[test]
fn other_meshes_of_the_problem_give_close_results() {
    assert_eq!(check_rows("close"), 32);
}

#[test]
fn faulty_files_are_repaired_with_a_note_or_refused() {
    assert_eq!(check_rows("repair"), 33);
}

#[test]
fn hopeless_files_are_refused_with_their_cause() {
    assert_eq!(check_rows("refuse"), 15);
}

#[test]
fn doubtful_files_get_a_warning() {
    assert_eq!(check_rows("warn"), 2);
}

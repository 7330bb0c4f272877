//! The manual explains every code that the program can give, and no other.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use crate::support::common::repository;

type Codes = BTreeSet<(String, String)>;

/// Each code with its kind. A code is a literal, so that it can be searched for.
fn scan(path: &Path, codes: &mut Codes) {
    if path.is_dir() {
        return path.read_dir().unwrap().for_each(|entry| scan(&entry.unwrap().path(), codes));
    }
    if path.extension().is_none_or(|extension| extension != "rs") {
        return;
    }
    let text = fs::read_to_string(path).unwrap();
    for (call, kind) in [("Error::new(", "error"), (".warn(", "warning"), (".note(", "note")] {
        let calls = text.match_indices(call).filter(|&(at, _)| !text[..at].ends_with("::"));
        for (at, _) in calls {
            let literal = text[at + call.len()..].trim_start().strip_prefix('"');
            let literal =
                literal.unwrap_or_else(|| panic!("{call} in {path:?} has no literal code"));
            codes.insert((literal.split('"').next().unwrap().to_owned(), kind.to_owned()));
        }
    }
}

#[test]
fn troubleshooting_has_an_entry_for_each_code() {
    let (mut given, mut explained) = (Codes::new(), Codes::new());
    scan(repository("src").as_ref(), &mut given);
    let manual = fs::read_to_string(repository("docs/troubleshooting.md")).unwrap();
    for row in manual.lines().filter(|line| line.starts_with("| `")) {
        let columns: Vec<&str> = row.split('|').map(str::trim).collect();
        for code in columns[1].split(", ").map(|code| code.trim_matches('`')) {
            explained.extend(columns[2].split(", ").map(|kind| (code.to_owned(), kind.to_owned())));
        }
    }
    let missing: Vec<_> = given.difference(&explained).collect();
    assert!(missing.is_empty(), "add to docs/troubleshooting.md: {missing:?}");
    let stale: Vec<_> = explained.difference(&given).collect();
    assert!(stale.is_empty(), "remove from docs/troubleshooting.md: {stale:?}");
}

//! Tells the user which roles came from names.

use std::collections::BTreeSet;

use super::borders::Border;
use crate::diagnostics::{Log, listed};
use crate::domain::labels::{GroupLabels, Label, Priority, is_axis, words};
use crate::domain::wording::titles;
use crate::mesh::Mesh;

/// Notes the roles that came from names other than their own.
pub(super) fn roles_from_names(
    mesh: &Mesh,
    labels: &GroupLabels,
    borders: &[Border],
    log: &mut Log,
) {
    let deciding: BTreeSet<usize> = borders.iter().filter_map(|border| border.decided_by).collect();
    let mut taken = Vec::new();
    let mut hulls = Vec::new();
    for group in deciding {
        let Some((priority, label)) = labels.of(group) else { continue };
        let title = mesh.groups[group].title();
        if priority != Priority::Given && title != label.to_string() && !is_axis(&title) {
            taken.push(format!("{title:?} as {label}"));
        }
        if priority == Priority::Named && label == Label::Body(None) {
            hulls.push(group);
        }
    }
    if !taken.is_empty() {
        let taken = listed(taken);
        let message = format!("took {taken}; to change a role, give --group NAME=ROLE");
        log.note("role-from-name", message);
    }
    let noun = |group: usize| words(&mesh.groups[group].title()).0.into_iter().next();
    if hulls.iter().any(|&group| noun(group) != noun(hulls[0])) {
        warn_bodies_joined(&format!("the groups {}", titles(mesh, &hulls)), log);
    }
}

pub(super) fn warn_bodies_joined(what: &str, log: &mut Log) {
    let message = format!(
        "took {what} for one rigid body; to confirm that, give them all the role body; if they \
         move apart, give them the roles body_1, body_2, …"
    );
    log.warn("bodies-joined", message);
}

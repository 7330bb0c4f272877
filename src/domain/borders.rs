//! The edges that may need a role, and the role that their groups give them.

use rustc_hash::FxHashMap;

use super::draft::{Draft, titles};
use super::names::{Label, Names};
use crate::diagnostics::{Error, Result};
use crate::mesh::CellSide;

/// An edge on the boundary, or one between cells that has a line on it.
pub(super) struct Border {
    pub at: CellSide,
    /// The other cell's side, if there is one.
    pub twin: Option<CellSide>,
    pub label: Option<Label>,
    /// The group that gave the label.
    pub decided_by: Option<usize>,
    pub groups: Vec<usize>,
    /// Indices into [`Draft::lines`].
    pub lines: Vec<usize>,
}

impl Border {
    pub fn sides(&self) -> impl Iterator<Item = CellSide> + use<> {
        [self.at].into_iter().chain(self.twin)
    }

    pub fn is(&self, label: Label) -> bool {
        self.label == Some(label)
    }

    pub fn is_body(&self) -> bool {
        self.label.is_some_and(Label::is_body)
    }

    pub fn is_solid(&self) -> bool {
        self.label.is_some_and(Label::is_solid)
    }

    /// On the boundary, with no role yet.
    pub fn is_unnamed(&self) -> bool {
        self.twin.is_none() && self.label.is_none()
    }

    /// Says which groups it is in, and how to give it one of these roles.
    pub fn cure(&self, draft: &Draft, roles: &str) -> String {
        match self.groups.first() {
            None => format!(
                "it is in no group; add it to a Physical Curve whose name is its role: {roles}"
            ),
            Some(_) => {
                let groups = titles(draft.mesh, &self.groups);
                format!(
                    "it is in the group {groups}; give its role with --group NAME=ROLE: {roles}"
                )
            }
        }
    }
}

pub(super) fn find(draft: &Draft, names: &Names) -> Result<Vec<Border>> {
    let key = |[a, b]: [usize; 2]| [a.min(b), a.max(b)];
    let mut lines_at: FxHashMap<[usize; 2], Vec<usize>> = FxHashMap::default();
    let mut has_line = vec![false; draft.grid.vertices.len()];
    for (index, line) in draft.lines.iter().enumerate() {
        lines_at.entry(key(line.ends)).or_default().push(index);
        line.ends.into_iter().for_each(|end| has_line[end] = true);
    }
    let mut borders = Vec::new();
    for edge in &draft.grid.edges {
        let ends = draft.grid.ends(edge.first);
        let lines =
            if ends.iter().all(|&end| has_line[end]) { lines_at.get(&key(ends)) } else { None };
        if lines.is_none() && edge.second.is_some() {
            continue;
        }
        let lines = lines.cloned().unwrap_or_default();
        let groups = lines.iter().flat_map(|&line| draft.lines[line].groups());
        let mut groups: Vec<usize> = groups.copied().collect();
        groups.sort_unstable();
        groups.dedup();
        let decided = decide(draft, names, edge.first, &groups)?;
        // On the boundary, to be no boundary is to have no role.
        let is_void =
            |label| edge.second.is_none() && matches!(label, Label::Fluid | Label::Ignore);
        let (decided_by, label) = decided.filter(|&(_, label)| !is_void(label)).unzip();
        borders.push(Border {
            at: edge.first,
            twin: edge.second,
            label,
            decided_by,
            groups,
            lines,
        });
    }
    Ok(borders)
}

/// The one role of an edge in these groups, and the group that gives it.
fn decide(
    draft: &Draft,
    names: &Names,
    side: CellSide,
    groups: &[usize],
) -> Result<Option<(usize, Label)>> {
    let roles = || groups.iter().filter_map(|&group| Some((group, names.of(group)?)));
    // A broad role gives way to one that says more about the same edge.
    let gives_way = |broad, other: Label| match broad {
        Label::Fluid | Label::Ignore => other < Label::Fluid,
        Label::Symmetry => other.is_solid(),
        Label::Body(None) => matches!(other, Label::Body(Some(_))),
        Label::Wall => other == Label::Bottom,
        _ => false,
    };
    let standing = || {
        roles().filter(|&(_, (strength, label))| {
            let is_rival = |other| other >= strength || label >= Label::Symmetry;
            !roles().any(|(_, (other, narrow))| is_rival(other) && gives_way(label, narrow))
        })
    };
    let Some((group, (strength, label))) = standing().max_by_key(|&(_, (strength, _))| strength)
    else {
        return Ok(None);
    };
    let mut rivals =
        standing().filter(|&(_, (other, _))| other == strength && label < Label::Fluid);
    let Some((second, (_, rival))) = rivals.find(|&(_, (_, other))| other != label) else {
        return Ok(Some((group, label)));
    };
    let message = format!(
        "the edge at {} has two roles, {rival} and {label}, from the groups {}; take its curve out \
         of one of them",
        draft.place(side),
        titles(draft.mesh, &[second, group])
    );
    Err(Error::new("two-roles", message))
}

//! The edges that may need a role, and the role that their groups give them.

use rustc_hash::FxHashMap;

use crate::diagnostics::{Error, Result};
use crate::domain::drawing::Drawing;
use crate::domain::labels::{GroupLabels, Label, Priority};
use crate::domain::wording::titles;
use crate::mesh::CellSide;

/// An edge on the boundary, or one between cells that has a line on it.
pub(in crate::domain) struct Border {
    pub at: CellSide,
    /// The other cell's side, if there is one.
    pub opposite: Option<CellSide>,
    pub label: Option<Label>,
    /// The group that gave the label.
    pub decided_by: Option<usize>,
    pub groups: Vec<usize>,
    /// Indices into [`Drawing::lines`].
    pub lines: Vec<usize>,
}

impl Border {
    pub fn sides(&self) -> impl Iterator<Item = CellSide> + use<> {
        [self.at].into_iter().chain(self.opposite)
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
        self.opposite.is_none() && self.label.is_none()
    }

    /// Says which groups it is in, and how to give it one of these roles.
    pub fn cure(&self, drawing: &Drawing, roles: &str) -> String {
        match self.groups.first() {
            None => format!(
                "it is in no group; add it to a Physical Curve whose name is its role: {roles}"
            ),
            Some(_) => {
                let groups = titles(drawing.mesh, &self.groups);
                format!(
                    "it is in the group {groups}; give its role with --group NAME=ROLE: {roles}"
                )
            }
        }
    }
}

pub(super) fn find(drawing: &Drawing, labels: &GroupLabels) -> Result<Vec<Border>> {
    let key = |[a, b]: [usize; 2]| [a.min(b), a.max(b)];
    let mut lines_at: FxHashMap<[usize; 2], Vec<usize>> = FxHashMap::default();
    let mut has_line = vec![false; drawing.grid.vertices.len()];
    for (index, line) in drawing.lines.iter().enumerate() {
        lines_at.entry(key(line.ends)).or_default().push(index);
        for end in line.ends {
            has_line[end] = true;
        }
    }
    let mut borders = Vec::new();
    for edge in &drawing.grid.edges {
        let ends = drawing.grid.ends(edge.first);
        let lines =
            if ends.iter().all(|&end| has_line[end]) { lines_at.get(&key(ends)) } else { None };
        if lines.is_none() && edge.second.is_some() {
            continue;
        }
        let lines = lines.cloned().unwrap_or_default();
        let groups = lines.iter().flat_map(|&line| drawing.lines[line].groups());
        let mut groups: Vec<usize> = groups.copied().collect();
        groups.sort_unstable();
        groups.dedup();
        let decided = decide(drawing, labels, edge.first, &groups)?;
        // On the boundary, to be no boundary is to have no role.
        let decided = decided.filter(|claim| edge.second.is_some() || claim.label.is_boundary());
        let decided_by = decided.map(|claim| claim.group);
        let label = decided.map(|claim| claim.label);
        borders.push(Border {
            at: edge.first,
            opposite: edge.second,
            label,
            decided_by,
            groups,
            lines,
        });
    }
    Ok(borders)
}

/// The role that one group gives to an edge.
#[derive(Clone, Copy)]
struct Claim {
    group: usize,
    priority: Priority,
    label: Label,
}

impl Claim {
    /// A broad role gives way to one that says more about the same edge.
    fn gives_way_to(self, other: Self) -> bool {
        let is_outranked = other.priority >= self.priority;
        match self.label {
            Label::Fluid | Label::Ignore => other.label.is_boundary(),
            Label::Symmetry => other.label.is_solid(),
            Label::Body(None) => is_outranked && other.label.is_body() && other.label != self.label,
            Label::Wall => is_outranked && other.label == Label::Bottom,
            Label::Body(Some(_))
            | Label::FreeSurface
            | Label::Bottom
            | Label::Radiation
            | Label::FarField => false,
        }
    }
}

/// The one role of an edge in these groups.
fn decide(
    drawing: &Drawing,
    labels: &GroupLabels,
    side: CellSide,
    groups: &[usize],
) -> Result<Option<Claim>> {
    let mut claims = Vec::new();
    for &group in groups {
        if let Some((priority, label)) = labels.of(group) {
            claims.push(Claim { group, priority, label });
        }
    }
    let mut standing = claims.clone();
    standing.retain(|claim| !claims.iter().any(|&other| claim.gives_way_to(other)));
    let Some(&best) = standing.iter().max_by_key(|claim| claim.priority) else { return Ok(None) };
    for rival in standing {
        if best.label.is_boundary() && rival.priority == best.priority && rival.label != best.label
        {
            let message = format!(
                "the edge at {} has two roles, {} and {}, from the groups {}; take its curve out \
                 of one of them",
                drawing.place(side),
                rival.label,
                best.label,
                titles(drawing.mesh, &[rival.group, best.group])
            );
            return Err(Error::new("two-roles", message));
        }
    }
    Ok(Some(best))
}

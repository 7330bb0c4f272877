//! Places and groups as messages about a mesh give them.

use crate::diagnostics::{listed, place};
use crate::element::Point;
use crate::mesh::Mesh;

pub(super) fn at(point: Point) -> String {
    place(point.x, point.y)
}

/// The groups' names in quotes.
pub(super) fn titles(mesh: &Mesh, groups: &[usize]) -> String {
    listed(groups.iter().map(|&group| format!("{:?}", mesh.groups[group].title())))
}

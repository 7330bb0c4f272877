//! The boundary's faces in the order in which they follow each other.

use rustc_hash::FxHashMap;

use crate::domain::{Domain, Face, Role};

/// Closed loops with the water on their left. Each starts where the role changes, if it does.
pub(super) fn loops(domain: &Domain) -> Vec<Vec<Face>> {
    let ends = |face: &Face| domain.grid.ends(face.at);
    let mut starting_at: FxHashMap<usize, Face> =
        domain.faces.iter().map(|face| (ends(face)[0], *face)).collect();
    let mut loops = Vec::new();
    for first in &domain.faces {
        let (mut faces, mut vertex) = (Vec::new(), ends(first)[0]);
        while let Some(face) = starting_at.remove(&vertex) {
            vertex = ends(&face)[1];
            faces.push(face);
        }
        let change = faces.iter().position(|face| face.role != first.role);
        faces.rotate_left(change.unwrap_or(0));
        loops.extend((!faces.is_empty()).then_some(faces));
    }
    loops
}

/// The unbroken runs of one role.
pub(super) fn stretches(loops: &[Vec<Face>]) -> impl Iterator<Item = &[Face]> {
    loops.iter().flat_map(|faces| faces.chunk_by(|a, b| a.role == b.role))
}

pub(crate) fn role_name(domain: &Domain, role: Role) -> &str {
    match role {
        Role::Body(index) => &domain.bodies[index],
        Role::FreeSurface => "free_surface",
        Role::Bottom => "bottom",
        Role::Wall => "wall",
        Role::Radiation => "radiation",
        Role::FarField => "far_field",
        Role::Axis => "axis",
    }
}

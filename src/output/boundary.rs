//! The boundary's faces in the order in which they follow each other.

use rustc_hash::FxHashMap;

use crate::diagnostics::short;
use crate::domain::{Domain, Face, Role};
use crate::results::Results;

/// Closed loops with the water on their left. Each starts where the role changes, if it does.
pub(super) fn loops(domain: &Domain) -> Vec<Vec<Face>> {
    let ends = |face: &Face| domain.grid.ends(face.at);
    let mut starting_at: FxHashMap<usize, Face> =
        domain.faces.iter().map(|face| (ends(face)[0], *face)).collect();
    let mut loops = Vec::new();
    for first in &domain.faces {
        let mut faces = Vec::new();
        let mut vertex = ends(first)[0];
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

/// The depth of the water in words, with that at each open end if they differ.
pub(crate) fn depth_words(results: &Results, domain: &Domain) -> Option<String> {
    let depth = results.water_depth?;
    if depth.is_infinite() {
        return Some("infinite".into());
    }
    // Each open end is a vertical line, from the bed to the surface.
    let points: Vec<_> = domain.outline(domain.faces_of(Role::Radiation)).collect();
    let leftmost = points.iter().map(|point| point.x).fold(f64::INFINITY, f64::min);
    let [left, right] = [true, false].map(|is_left| {
        let own = points.iter().filter(|point| (point.x == leftmost) == is_left);
        own.map(|point| -point.y).reduce(f64::max).map(short)
    });
    Some(match (left, right) {
        (Some(left), Some(right)) if left != right => {
            format!("{left} m on the left, {right} m on the right")
        }
        _ => format!("{} m", short(depth)),
    })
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

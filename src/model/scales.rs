//! The frequencies at which the shape of a section makes its answers change.

use std::f64::consts::PI;

use crate::domain::{Domain, Role};
use crate::mesh::{Bounds, CellSide};

/// Waves are short for a solid once ω²/g times its size is this: it then reflects them as a wall would.
const SHORT: f64 = 12.0;

/// A draft or a submergence counts this many times in that size, as waves die out fast with depth.
const WEIGHT_OF_DEPTH: f64 = 4.0;

/// A body just under the surface counts as at least this share of its width.
const LEAST_SHARE_OF_WIDTH: f64 = 0.1;

/// The first resonance of a gap lies below this many times ω²/g of the simplest estimate.
const GAP_MARGIN: f64 = 1.5;

/// The ω²/g from which waves are short for every body, or without one for the walls.
pub(super) fn short_waves(domain: &Domain, axisymmetric: bool) -> f64 {
    let mut roles: Vec<Role> = (0..domain.bodies.len()).map(Role::Body).collect();
    if roles.is_empty() {
        roles = vec![if domain.has(Role::Wall) { Role::Wall } else { Role::Bottom }];
    }
    let size = |role: Role| {
        let extent = domain.extent(domain.faces_of(role))?;
        let waterline = Bounds::of(domain.outline(domain.faces_of(role)).filter(|it| it.y == 0.0));
        Some(if !waterline.low.x.is_finite() {
            (-WEIGHT_OF_DEPTH * extent.high.y).max(LEAST_SHARE_OF_WIDTH * extent.sides().x)
        } else if axisymmetric && waterline.high.x > 0.0 {
            2.0 * waterline.high.x
        } else {
            waterline.sides().x.max(-WEIGHT_OF_DEPTH * extent.low.y)
        })
    };
    SHORT / roles.into_iter().filter_map(size).reduce(f64::min).unwrap_or(domain.feature_size())
}

/// An ω²/g above the first resonance of each gap and moonpool, if there is any: a piece of the sea's
/// surface that ends on solids both ways. `tanks` are the faces of the closed basins.
pub(super) fn gap_resonances(domain: &Domain, tanks: &[CellSide]) -> Option<f64> {
    let x_of = |vertex: usize| domain.grid.vertices[vertex].x;
    // The water lies to the left of a face, so the surface runs towards −x.
    let of_sea = domain.faces_of(Role::FreeSurface).filter(|face| !tanks.contains(face));
    let mut faces: Vec<[usize; 2]> = of_sea.map(|face| domain.grid.ends(face)).collect();
    faces.sort_by(|a, b| x_of(b[0]).total_cmp(&x_of(a[0])));
    let open = domain.faces.iter().filter(|face| face.role.is_open());
    let open_vertices: Vec<usize> = open.flat_map(|face| domain.grid.ends(face.at)).collect();

    let solids = (0..domain.bodies.len()).map(Role::Body).chain([Role::Wall]);
    let extents = solids.filter_map(|role| domain.extent(domain.faces_of(role)));
    let draft = extents.map(|extent| -extent.low.y).fold(f64::INFINITY, f64::min);
    let mut highest = None;
    for piece in faces.chunk_by(|face, next| face[1] == next[0]) {
        let ends = [piece[0][0], piece[piece.len() - 1][1]];
        if !ends.iter().any(|end| open_vertices.contains(end)) {
            // The water pumps as a piston as long as the draft, or else sloshes across the gap.
            let resonance = (1.0 / draft).min(PI / (x_of(ends[0]) - x_of(ends[1])).abs());
            highest = Some((GAP_MARGIN * resonance).max(highest.unwrap_or(0.0)));
        }
    }
    highest
}

//! Points where the flow is mildly singular and no corner function is added: the tip of a cone on
//! the axis, and where a loss begins or changes along a smooth boundary.
//!
//! The cells are graded towards them instead. A tip's functions would differ from one Fourier mode
//! to the next, and graded cells let all modes share one space.

use std::f64::consts::FRAC_PI_2;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::boundary::{Boundaries, Condition};
use crate::domain::Domain;
use crate::mesh::{CellSide, Edge};

/// The relative error that such a point leaves on an ordinary mesh, and what each halving of its
/// cells divides that by. A cone's exponent ν is at least 0.85, and its error goes like h^{2ν+1};
/// the error at a change of loss goes like h².
const UNGRADED_ERROR: f64 = 1e-3;
const GAIN_OF_HALVING: f64 = 4.0;

/// A face that meets the axis within this many radians of square is no cone.
const SQUARE: f64 = 0.01;

/// The domain with its cells halved towards each such point, until the goal is likely met.
pub(super) fn graded(mut domain: Arc<Domain>, boundaries: &Boundaries, goal: f64) -> Arc<Domain> {
    let points = find(&domain, boundaries);
    let halvings = (UNGRADED_ERROR / goal).log(GAIN_OF_HALVING).ceil() as usize;
    for _ in 0..if points.is_empty() { 0 } else { halvings } {
        // Splitting cells keeps the numbers of the vertices.
        let grid = &domain.grid;
        let touches = |edge: &Edge| grid.ends(edge.first).iter().any(|end| points.contains(end));
        domain = Arc::new(domain.refined(&grid.edges.iter().map(touches).collect::<Vec<_>>()).0);
    }
    domain
}

fn find(domain: &Domain, boundaries: &Boundaries) -> Vec<usize> {
    let grid = &domain.grid;
    let faces = || {
        let all = boundaries.list.iter().enumerate();
        all.flat_map(|(index, boundary)| boundary.faces.iter().map(move |&face| (index, face)))
    };
    let starting_at: FxHashMap<usize, _> = faces().map(|it| (grid.ends(it.1)[0], it)).collect();
    let mut points = Vec::new();
    for (before, face) in faces() {
        let vertex = grid.ends(face)[1];
        let (after, next) = starting_at[&vertex];
        let tangent =
            |face: CellSide, t| grid.geometry(face.cell).tangent(face.side, t).normalize();
        let turn = tangent(face, 1.0).angle(&tangent(next, 0.0));
        let sides = [before, after].map(|index| &boundaries.list[index]);
        let is_on_axis = sides.iter().any(|it| matches!(it.condition, Condition::Axis));
        let is_weak = if is_on_axis {
            let is_solid = sides.iter().any(|it| {
                matches!(it.condition, Condition::Impermeable | Condition::Porous { .. })
            });
            is_solid && (turn - FRAC_PI_2).abs() > SQUARE
        } else {
            sides.iter().any(|it| it.dissipates()) && turn < SQUARE
        };
        if before != after && is_weak {
            points.push(vertex);
        }
    }
    points
}

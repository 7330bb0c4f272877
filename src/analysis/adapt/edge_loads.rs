//! The loads of the edges' vortices, and the part of their flow that belongs to the mesh.
//!
//! A unit vortex is the load π on an edge's strength. Its flow goes as r^−m, which no space holds, so the
//! strengths in it have a large constant that depends on the mesh. The same loads in the same space, with
//! φ = 0 on the surface and no losses, have the same constant. It is taken off.

use std::f64::consts::PI;
use std::sync::Arc;

use crate::assembly::{EdgeLoad, Subproblem};
use crate::boundary::Boundaries;
use crate::diagnostics::{Error, Result, place};
use crate::equation::{Equation, WaveCondition};
use crate::model::Water;
use crate::settings::{Losses, Radiation, Solver};
use crate::solve::{Solution, solve};
use crate::space::Space;

pub(super) fn edge_loads(water: &Water, space: &Space) -> Result<Vec<EdgeLoad>> {
    let mut loads = Vec::new();
    for edge in &water.shedding {
        let Some(corner) = space.singular_corner_at(edge.position) else {
            return Err(Error::new(
                "bad-setting",
                format!(
                    "--vortices needs the strength of the edge at {}, which these options leave without corner functions; leave --radius and --enrich out",
                    place(edge.position.x, edge.position.y)
                ),
            ));
        };
        let (dof, factor) = space.leading_dof(corner);
        loads.push(EdgeLoad { dof, size: PI * water.coordinates.measure(edge.position) * factor });
    }
    Ok(loads)
}

/// The flows of the edges' loads under a surface at which φ = 0, square on and without losses. The space
/// must have room for the open boundaries of infinite frequency.
pub(super) fn without_waves(
    water: &Water,
    space: &Arc<Space>,
    equation: Equation,
    edges: &[EdgeLoad],
) -> Result<Solution> {
    let subproblem = Subproblem {
        equation: if equation == Equation::Oblique { Equation::Plane } else { equation },
        waves: &[WaveCondition::new(f64::INFINITY, 0.0, water.gravity, water.depth)],
        boundaries: &Boundaries::new(&space.domain, &Losses::default(), Radiation::Modal, false)?,
        modes: &[],
        surface_loads: &[],
        chambers: &[],
        edges,
        incoming: None,
        shared: None,
    };
    solve(space, &subproblem, Solver::Sweep, Some(&[]), &|_, _| {})
}

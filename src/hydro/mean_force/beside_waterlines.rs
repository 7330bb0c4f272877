//! The load of each sloping waterline, with the elevation taken a little way off it.
//!
//! That load squares the elevation at one point, and a shallow slope magnifies it. A point value's
//! error swings in sign from order to order, so two solutions may agree there by chance. They do
//! not also agree at the points beside it, so the error estimate compares those too.

use super::body_flows::{BodyFlows, by_flow};
use super::motion_terms::add_waterline;
use crate::domain::Role;
use crate::hydro::flows::Flows;
use crate::hydro::solved_water::SolvedWater;
use crate::quadrature::QuadraturePoint;
use crate::space::{FacetValues, Space};

/// The points lie at these shares of the surface's first face. An error of degree p first changes sign about 1/p² along it.
const FRACTIONS: [f64; 3] = [1.0 / 64.0, 1.0 / 16.0, 1.0 / 4.0];

/// For each flow and each of the points, the load of the sloping waterlines on each body in turn.
/// A flow has none if no waterline slopes.
pub(super) fn loads(solved: &SolvedWater, flows: &Flows) -> Vec<Vec<Vec<f64>>> {
    let mut all = vec![Vec::new(); flows.list.len()];
    let waterlines = &solved.junctions.waterlines;
    if !waterlines.iter().flatten().any(|waterline| waterline.is_sloping) {
        return all;
    }
    for fraction in FRACTIONS {
        let mut on_bodies = Vec::new();
        for (index, hull) in solved.hulls.iter().enumerate() {
            let body = BodyFlows { solved, flows, parts: &[], body: index, hull };
            let mut loads = body.no_loads();
            for waterline in waterlines[index].iter().filter(|waterline| waterline.is_sloping) {
                let point = on_surface(body.space(), waterline.vertex, fraction);
                let potentials = flows
                    .at_point(&solved.solutions, |it| point.values(&it.fields.at(&point.dofs)));
                add_waterline(&body, waterline, true, &potentials, &mut loads);
            }
            on_bodies.push(loads);
        }
        for (of_flow, load) in all.iter_mut().zip(by_flow(flows, &on_bodies)) {
            of_flow.push(load);
        }
    }
    all
}

/// The basis functions at a fraction of the way from a waterline along the free surface's face.
fn on_surface(space: &Space, vertex: usize, fraction: f64) -> FacetValues {
    let grid = space.grid();
    let mut faces = space.domain.faces_of(Role::FreeSurface);
    let face = faces.find(|&it| grid.ends(it).contains(&vertex)).expect("a waterline ends a face");
    let along = if grid.ends(face)[0] == vertex { fraction } else { 1.0 - fraction };
    let at = grid.cells[face.cell].shape.on_side(face.side, along);
    FacetValues::with_rule(space, [face], |_, rule| rule.push(QuadraturePoint::new(at, 1.0)))
}

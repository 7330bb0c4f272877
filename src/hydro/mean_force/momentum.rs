//! The route by momentum, which squares no singular velocity.
//!
//! The mean flux Σ = ⟨½(u·u)I − u⊗u⟩ is symmetric and free of divergence. So with a cut-off χ that
//! is 1 on the body and 0 away from it,
//!
//! ```text
//! I = ∫_water ∇χ·Σe dA − ∫_other boundaries χ n·Σe dS + ∫_body ⟨(U·n)(u·e) − (U·u)(n·e)⟩ dS
//! ```
//!
//! The normal part of u cancels from the last integral. Edge suction, and the momentum of any flow
//! through the body, are included.

use rayon::prelude::*;

use super::body_flows::{BodyFlows, along_normals};
use super::cutoff::Cutoff;
use super::mean_product::{Component, Load, MeanProduct, Sums};
use super::velocity::{Pair, Trace, VelocityPart};
use crate::boundary::{Boundary, Condition, both_faces};
use crate::element::{Point, ShapeTable};
use crate::equation::{MomentumFlux, Vector3};
use crate::linalg::{Buffer, add_product};
use crate::quadrature::{QuadraturePoint, gauss_rule};
use crate::space::{CellValues, FacetPoint, FacetValues, Space, batches};

/// Threads take the cells in chunks of so many. Added in order, those give the same sum whatever
/// the threads.
const CHUNK: usize = 32;

pub(super) fn integral(body: &BodyFlows) -> Vec<Load> {
    let cutoff = Cutoff::new(body.space(), body.body);
    let pairs = Pair::all(body.parts);
    let mut loads = body.no_loads();

    let compute = || flux_forms(body, &cutoff, &pairs);
    let forms = match body.solved.kept_loads.get() {
        Some(kept) if !body.parts[0].has_own_fields() => {
            kept.flux_forms(body.body, body.parts.len(), compute)
        }
        _ => compute(),
    };
    for (pair, form) in pairs.iter().zip(forms) {
        let mut product = pair.product_of_fields(body.parts);
        product.sums = form;
        product.add_to(&mut loads);
    }

    for boundary in &body.solved.boundaries.list {
        // The axis has no area.
        if boundary.body != Some(body.body) && !matches!(boundary.condition, Condition::Axis) {
            subtract_boundary(body, &cutoff, &pairs, boundary, &mut loads);
        }
    }
    add_hull_term(body, &mut loads);
    loads
}

/// ∫_body ⟨(U·n)(u·e) − (U·u)(n·e)⟩ dS.
pub(super) fn add_hull_term(body: &BodyFlows, loads: &mut [Load]) {
    body.add_with_own_velocity(|flux, n, e| flux.convection(n, e) - flux.pressure(n, e), loads);
}

/// ∫ ∇χ·Σe dA for each pair of parts, as a form over their fields.
fn flux_forms(body: &BodyFlows, cutoff: &Cutoff, pairs: &[Pair]) -> Vec<Sums> {
    let cells: Vec<usize> = cutoff.falling_cells().collect();
    let of_chunk = |cells| water_integral(body, cutoff, pairs, cells);
    let mut chunks = cells.par_chunks(CHUNK).map(of_chunk).collect::<Vec<_>>().into_iter();
    let mut sums = chunks.next().unwrap_or_default();
    for chunk in chunks {
        for (sum, more) in sums.iter_mut().zip(&chunk) {
            sum.merge(more);
        }
    }
    sums.into_iter().map(|product| product.sums).collect()
}

/// ∫ ∇χ·Σe dA over some cells, for each pair of parts.
fn water_integral<'a>(
    body: &BodyFlows<'a>,
    cutoff: &Cutoff,
    pairs: &[Pair],
    cells: &[usize],
) -> Vec<MeanProduct<'a>> {
    let space = body.space();
    let mut sums: Vec<MeanProduct> =
        pairs.iter().map(|it| it.product_of_fields(body.parts)).collect();
    let mut rule = Vec::new();
    let mut values = CellValues::default();
    let mut chi = ShapeTable::default();
    let mut coefficients = vec![Buffer::default(); body.parts.len()];
    let mut tables = vec![ShapeTable::default(); body.parts.len()];
    for &cell in cells {
        flux_rule(space, cell, &mut rule);
        for (part, coefficients) in body.parts.iter().zip(&mut coefficients) {
            part.in_cell(cell, coefficients);
        }
        for batch in batches(&rule) {
            values.fill(space, cell, batch);
            values.evaluate::<false>(cutoff.in_cell(cell).as_ref(), &mut chi);
            // ∇u and ∇v, of the reference coordinates.
            let inverses: Vec<[Point; 2]> =
                (0..batch.len()).map(|q| values.coordinate_gradients(q)).collect();
            // ∇χ dA.
            let slope = |q: usize| {
                let area = batch[q].weight * values.jacobians[q].determinant();
                let gradient = inverses[q][0] * chi.du[(0, q)] + inverses[q][1] * chi.dv[(0, q)];
                gradient * area * space.coordinates.measure(values.positions[q])
            };
            let slopes: Vec<Point> = (0..batch.len()).map(slope).collect();

            let evaluations = body.parts.iter().zip(&coefficients).zip(&mut tables);
            let velocities: Vec<Vec<Component>> = evaluations
                .map(|((part, coefficients), table)| {
                    velocity(part, &values, &inverses, coefficients, table)
                })
                .collect();
            for (pair, sum) in pairs.iter().zip(&mut sums) {
                let [a, b] = pair.parts.map(|part| &velocities[part]);
                sum.add(a, b, |q, component| {
                    let motion = body.motions(values.positions[q])[component];
                    pair.tensor(component, |flux| flux.total(slopes[q], &motion))
                });
            }
        }
    }
    sums
}

/// The highest degrees are small in a solution, so its square takes a lower rule than the basis's.
pub(in crate::hydro) fn flux_rule(space: &Space, cell: usize, rule: &mut Vec<QuadraturePoint>) {
    let basis = space.basis(cell);
    if space.enriched(cell) > 0 {
        return space.cell_rule(cell, (basis.order - 1).max(1), rule);
    }
    let is_curved = space.grid().cells[cell].curve.is_some();
    rule.clear();
    rule.extend(gauss_rule(basis.shape, basis.order + 1 + usize::from(is_curved)));
}

/// A part's velocity at a cell's points: ∇φ = φ_u ∇u + φ_v ∇v, and what it has out of the plane.
fn velocity<'a>(
    part: &VelocityPart,
    values: &CellValues,
    coordinate_gradients: &[[Point; 2]],
    coefficients: &Buffer,
    table: &'a mut ShapeTable,
) -> Vec<Component<'a>> {
    if part.has_transverse() {
        values.evaluate::<true>(coefficients.view(), table);
    } else {
        values.evaluate::<false>(coefficients.view(), table);
    }
    let mut components = Vec::new();
    for (axis, scalars) in
        [&table.du, &table.dv].into_iter().enumerate().filter(|_| part.is_in_plane)
    {
        let directions: Vec<Vector3> =
            coordinate_gradients.iter().map(|it| it[axis].push(0.0)).collect();
        components.push(Component { scalars, directions });
    }
    components.extend(part.transverse(&table.value, values.positions.iter().copied()));
    components
}

/// −∫ χ n·Σe dS over one boundary. The normal velocity is taken from its condition, which is more
/// accurate than the solution's gradient. That depends on ω, so this is summed flow by flow.
pub(super) fn subtract_boundary(
    body: &BodyFlows,
    cutoff: &Cutoff,
    pairs: &[Pair],
    boundary: &Boundary,
    loads: &mut [Load],
) {
    let mut means: Vec<_> = pairs.iter().map(|pair| pair.product_of_flows(loads.len())).collect();
    for face in weighted_faces(body.space(), cutoff, boundary) {
        let points = &face.points;
        let traces: Vec<_> = body.parts.iter().map(|part| part.trace_in_flows(&face)).collect();
        let normal_velocities: Vec<Buffer> = (body.parts.iter().zip(&traces))
            .map(|(part, trace)| normal_velocity(body, boundary, part, trace, points))
            .collect();
        for (pair, mean) in pairs.iter().zip(&mut means) {
            let [a, b] = pair.parts.map(|index| {
                let part = &body.parts[index];
                let mut components = part.tangential(&traces[index], &face);
                if part.is_in_plane {
                    components.push(along_normals(&normal_velocities[index], points));
                }
                components
            });
            mean.add(&a, &b, |q, component| {
                -pair.tensor(component, |flux| {
                    body.at_face(MomentumFlux::total, flux, &points[q], component)
                })
            });
        }
    }
    for mean in means {
        mean.add_to(loads);
    }
}

/// ∂φ/∂n = V·n − cφ in each flow, from a part's trace at some points of the boundary.
fn normal_velocity(
    body: &BodyFlows,
    boundary: &Boundary,
    part: &VelocityPart,
    trace: &Trace,
    points: &[FacetPoint],
) -> Buffer {
    let mut velocities = body.flow_through(boundary, part, trace);
    if matches!(boundary.condition, Condition::FreeSurface { .. }) && part.equation.harmonic() == 0
    {
        add_air(body, points, &mut velocities);
    }
    if let Some(other) = boundary.body {
        let normal = |point: &FacetPoint| point.normal().push(0.0);
        let speeds = body.motions_along(other, part.equation.harmonic(), points, normal);
        let rates = body.velocities_of(other);
        add_product(velocities.view_mut(), 1.0, rates.parts().transpose(), speeds.view());
    }
    velocities
}

/// Adds iωξ_c to the upward velocity at the points of a chamber's surface.
fn add_air(body: &BodyFlows, points: &[FacetPoint], velocities: &mut Buffer) {
    for (q, point) in points.iter().enumerate() {
        let Some(chamber) = body.solved.water.bodies.chamber_at(point.position.x) else { continue };
        for ([re, im], flow) in
            velocities.column_mut(q).as_chunks_mut().0.iter_mut().zip(&body.flows.list)
        {
            let velocity = body.solved.waves[flow.wave].time_derivative()
                * flow.sources.head_in(Some(chamber));
            *re += velocity.re;
            *im += velocity.im;
        }
    }
}

/// Each of a boundary's faces on which χ is not zero, with χ in its weights. A face of a porous
/// plate comes together with the one behind it.
pub(in crate::hydro) fn weighted_faces(
    space: &Space,
    cutoff: &Cutoff,
    boundary: &Boundary,
) -> Vec<FacetValues> {
    let fronts = boundary.faces.len() / if boundary.is_porous() { 2 } else { 1 };
    let mut weighted = Vec::new();
    for first in 0..fronts {
        let faces = || boundary.faces[first..].iter().copied().step_by(fronts);
        if faces().all(|face| cutoff.at_ends(face) == [0.0; 2]) {
            continue;
        }
        let mut values = if boundary.is_porous() {
            both_faces(space, &Vec::from_iter(faces()))
        } else {
            FacetValues::new(space, faces())
        };
        for (face, facet) in faces().zip(&values.facets) {
            let [start, end] = cutoff.at_ends(face);
            for point in &mut values.points[facet.points.clone()] {
                point.weight *= start + (end - start) * point.fraction;
            }
        }
        weighted.push(values);
    }
    weighted
}

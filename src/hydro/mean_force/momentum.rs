//! The route by momentum, which squares no singular velocity.
//!
//! Σ = ⟨½|∇φ|² I − ∇φ⊗∇φ⟩ is free of divergence. With χ = 1 on the body and 0 away from it,
//! I·e = ∫_water ∇χ·Σe dA − ∫_other boundaries χ n·Σe dS + ∫_body ⟨φ_s V^⊥⟩·e dS.

use std::cmp::Ordering;

use faer::Mat;
use nalgebra::Matrix2;
use rayon::prelude::*;

use super::forms::{COMPONENTS, Forms};
use super::plateau::{plateau, ring};
use super::{Load, OneBody};
use crate::domain::{Face, Role};
use crate::element::{Point, Table, turned};
use crate::numerics::{Buffer, combine, vectorised};
use crate::quadrature::{Node, plain_rule};
use crate::space::{CellValues, Trace, TracePoint, batches};
use crate::system::rigid_motions;

pub(super) fn integral(body: &OneBody) -> Vec<Load> {
    let domain = &body.fields.space.domain;
    let inside = plateau(&body.fields.space, body.index);
    let mirror = body.fields.parity.as_ref().map(|parity| &parity.mirror).filter(|mirror| {
        inside.iter().zip(&mirror.vertices).all(|(&own, &image)| own == inside[image])
    });
    // A cell stands for its mirror image too.
    let times = |cell: usize| match mirror.map_or(cell, |mirror| mirror.cells[cell]).cmp(&cell) {
        Ordering::Less => 0.0,
        Ordering::Equal => 1.0,
        Ordering::Greater => 2.0,
    };
    let ring = ring(&domain.grid, &inside).map(|cell| (cell, times(cell)));
    let ring = Vec::from_iter(ring.filter(|&(_, times)| times > 0.0));
    // Fixed chunks, added in order, give the same sum whatever the threads.
    let partial: Vec<Forms> =
        ring.par_chunks(32).map(|cells| ring_forms(body, &inside, cells)).collect();
    let mut forms = Forms::zeros(body.fields, 6);
    partial.iter().for_each(|part| forms.add(part));

    // n·Σe = ⟨½(φ_s² − φ_n²)⟩ n·e − ⟨φ_n φ_s⟩ t·e, with φ_n from the boundary condition.
    let mut moving = Vec::new();
    for (role, trace) in other_boundaries(body, &inside, times) {
        let slopes = body.fields.slopes_on(&trace);
        body.add_tangential_speed((&trace.points, slopes.as_ref()), -0.5, &mut forms);
        match role {
            Role::FreeSurface => {
                let (points, values) = (trace.points.iter(), body.fields.on(&trace));
                let along = points.clone().map(|point| point.weight * point.tangent.x);
                forms.add_weighted(3, along, [values.as_ref(), slopes.as_ref()]);
                for i in [1, 2] {
                    let up = points
                        .clone()
                        .map(|point| 0.5 * body.load(point.position, Point::y() * point.weight)[i]);
                    forms.add_weighted(3 + i, up, [values.as_ref(); 2]);
                }
            }
            Role::Body(other) => moving.push((other, trace)),
            _ => {}
        }
    }
    let [x, y, moment] = COMPONENTS;
    let along_surface = body.load(Point::zeros(), Point::x());
    let mut loads = forms.read(body, [x, y, moment, (along_surface, 1), (y.0, 2), (moment.0, 2)]);
    for (other, trace) in moving {
        let slip = |point: &TracePoint, velocity: Point| {
            body.load(point.position, point.tangent * velocity.dot(&point.normal()))
        };
        body.add_slip(&trace, other, slip, &mut loads);
        body.add_normal_speed(&trace.points, other, 0.5, &mut loads);
    }

    let slip = |point: &TracePoint, velocity| body.load(point.position, turned(velocity));
    body.add_slip(body.hull, body.index, slip, &mut loads);
    loads
}

/// Each other boundary on which χ is not zero, with χ in its weights. Where it does not move, the
/// weights also count how many `times` its cell is taken.
fn other_boundaries(
    body: &OneBody,
    inside: &[bool],
    times: impl Fn(usize) -> f64,
) -> Vec<(Role, Trace)> {
    let space = &body.fields.space;
    let chi_at_ends = |face: &Face| {
        let times = if matches!(face.role, Role::Body(_)) { 1.0 } else { times(face.at.cell) };
        space.grid().ends(face.at).map(|vertex| times * f64::from(inside[vertex]))
    };
    let faces = space.domain.faces.iter();
    let faces: Vec<_> = faces
        .filter(|face| face.role != Role::Body(body.index) && chi_at_ends(face) != [0.0; 2])
        .collect();
    let mut roles: Vec<Role> = Vec::new();
    for face in &faces {
        roles.extend((!roles.contains(&face.role)).then_some(face.role));
    }
    let boundary = |role: Role| {
        let faces = faces.iter().copied().filter(|face| face.role == role);
        let mut trace = Trace::new(space, faces.clone().map(|face| face.at), |_| 0.0);
        for ([start, end], face) in faces.map(chi_at_ends).zip(&trace.faces) {
            for point in &mut trace.points[face.points.clone()] {
                point.weight *= start + (end - start) * point.fraction;
            }
        }
        (role, trace)
    };
    roles.into_iter().map(boundary).collect()
}

/// ∫ ∇χ·Σe dA over some cells, each so many times.
fn ring_forms(body: &OneBody, inside: &[bool], cells: &[(usize, f64)]) -> Forms {
    let (space, count) = (&body.fields.space, body.fields.count());
    let mut forms = Forms::zeros(body.fields, 3);
    let (mut values, mut nodes, mut coefficients) = <(CellValues, Vec<Node>, Buffer)>::default();
    let (mut fields, mut chi, mut factors) = <(Table, Table, [Buffer; 2])>::default();
    let mut weights = Vec::new();
    for &(cell, times) in cells {
        let (basis, vertices) = (space.basis(cell), space.grid().cells[cell].vertices());
        body.fields.in_cell(cell, &mut coefficients);
        let hats =
            Mat::from_fn(1, vertices.len(), |_, hat| times * f64::from(inside[vertices[hat]]));
        if space.enriched(cell) > 0 {
            space.coarser_cell_rule(cell, &mut nodes);
        } else {
            let is_curved = space.grid().cells[cell].curve.is_some();
            nodes.clear();
            nodes.extend(plain_rule(basis.shape, basis.order + 1 + usize::from(is_curved)));
        }
        for nodes in batches(&nodes) {
            values.fill(space, cell, nodes);
            values.evaluate_slopes(coefficients.view(), &mut fields);
            values.polynomials.evaluate::<false>(hats.as_ref(), &mut chi);
            weights.clear();
            weights.extend(nodes.iter().enumerate().map(|(point, node)| {
                let slope = Point::new(chi.du[(0, point)], chi.dv[(0, point)]) * node.weight;
                flux_factors(&values.jacobians[point], slope, values.positions[point] - body.centre)
            }));
            for form in 0..3 {
                factors.iter_mut().for_each(|factor| factor.reshape(fields.du.rows(), nodes.len()));
                vectorised(
                    #[inline(always)]
                    || {
                        for (point, weights) in weights.iter().enumerate() {
                            let slopes = [fields.du.column(point), fields.dv.column(point)];
                            combine(factors[0].column_mut(point), weights[form][0].into(), slopes);
                            combine(factors[1].column_mut(point), weights[form][1].into(), slopes);
                        }
                    },
                );
                let [left, right] =
                    factors.each_ref().map(|factor| factor.view().subrows(0, count));
                forms.add_products(form, left, right);
            }
        }
    }
    forms
}

/// For each rigid motion e, ∇χ·Σe times the area as the product of two sums of φ_u and φ_v.
/// `chi` is the gradient of χ in u and v.
fn flux_factors(jacobian: &Matrix2<f64>, chi: Point, arm: Point) -> [[Point; 2]; 3] {
    let adjugate = Matrix2::new(jacobian.m22, -jacobian.m12, -jacobian.m21, jacobian.m11);
    let slope = adjugate.tr_mul(&chi) * (-0.5 / jacobian.determinant().powi(2));
    rigid_motions(arm).map(|e| {
        // a(φ_x² − φ_y²) + 2b φ_x φ_y = (a φ_x + s φ_y)(φ_x − a φ_y / s), where s = b ± √(a² + b²)
        let (a, b) = (slope.x * e.x - slope.y * e.y, slope.x * e.y + slope.y * e.x);
        let s = b + ((a * a + b * b).sqrt() + 1e-200).copysign(b);
        [adjugate * Point::new(a, s), adjugate * Point::new(1.0, -a / s)]
    })
}

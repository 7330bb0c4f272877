//! The route by momentum, which squares no singular velocity.
//!
//! Σ = ⟨½|∇φ|² I − ∇φ⊗∇φ⟩ is free of divergence. With χ = 1 on the body and 0 away from it,
//! I·e = ∫_water ∇χ·Σe dA − ∫_other boundaries χ n·Σe dS + ∫_body ⟨φ_s V^⊥⟩·e dS.

use faer::Mat;
use rayon::prelude::*;
use rstar::RTree;

use super::{Load, OneBody, mean};
use crate::domain::{Face, Role};
use crate::element::{Point, turned};
use crate::numerics::{Buffer, Complex, add_symmetric_product};
use crate::quadrature::{Node, plain_rule};
use crate::space::{BATCH, CellValues, Space, Trace};
use crate::system::rigid_motions;

/// χ stays 1 out to this share of the body's size, where there is room.
const PLATEAU: f64 = 0.3;

pub(super) fn integral(body: &OneBody) -> Vec<Load> {
    let domain = &body.fields.space.domain;
    let inside = plateau(&body.fields.space, body.index);
    let falls = |&cell: &usize| {
        let vertices = domain.grid.cells[cell].vertices();
        vertices.iter().any(|&vertex| inside[vertex] != inside[vertices[0]])
    };
    let ring: Vec<usize> = (0..domain.grid.cells.len()).filter(falls).collect();
    // Fixed chunks, added in order, give the same sum whatever the threads.
    let partial: Vec<Mat<f64>> =
        ring.par_chunks(32).map(|cells| ring_forms(body, &inside, cells)).collect();
    let count = body.fields.count();
    let forms = partial.into_iter().fold(Mat::zeros(count, 3 * count), |sum, part| sum + part);

    let mut loads = body.quadratic(forms);
    subtract_other_boundaries(body, &inside, &mut loads);
    let slopes = body.fields.slopes_on(body.hull);
    body.add_slip(
        slopes.as_ref(),
        |point, velocity| body.load(point.position, turned(velocity)),
        &mut loads,
    );
    loads
}

/// The cells in which this route reads the fields.
pub(crate) fn cells_near_bodies(space: &Space) -> Vec<usize> {
    let plateaus: Vec<Vec<bool>> =
        (0..space.domain.bodies.len()).map(|body| plateau(space, body)).collect();
    let is_near = |&cell: &usize| {
        space.grid().cells[cell]
            .vertices()
            .iter()
            .any(|&vertex| plateaus.iter().any(|inside| inside[vertex]))
    };
    (0..space.grid().cells.len()).filter(is_near).collect()
}

/// The vertices at which χ = 1: near the body, and nearer to it than to anything but the surface.
fn plateau(space: &Space, body: usize) -> Vec<bool> {
    let (domain, grid) = (&space.domain, space.grid());
    let vertices_of = |wanted: &dyn Fn(Role) -> bool| -> Vec<usize> {
        domain
            .faces
            .iter()
            .filter(|face| wanted(face.role))
            .flat_map(|face| grid.ends(face.at))
            .collect()
    };
    let own = vertices_of(&|role| role == Role::Body(body));
    let others = vertices_of(&|role| role != Role::Body(body) && role != Role::FreeSurface);
    let [to_own, to_others] = [&own, &others].map(|vertices| {
        RTree::<[f64; 2]>::bulk_load(
            vertices.iter().map(|&vertex| grid.vertices[vertex].into()).collect(),
        )
    });
    let distance = |tree: &RTree<[f64; 2]>, from: Point| {
        tree.nearest_neighbor(from.into())
            .map_or(f64::INFINITY, |&near| (Point::from(near) - from).norm())
    };

    let extent = domain.extent(domain.faces_of(Role::Body(body))).expect("a body has faces");
    let reach = PLATEAU * extent.size();
    let is_inside = |&point: &Point| {
        (extent.low - point).sup(&(point - extent.high)).max() < reach && {
            let own = distance(&to_own, point);
            own < reach && own < (1.0 + 1e-9) * distance(&to_others, point)
        }
    };
    let mut inside: Vec<bool> = grid.vertices.iter().map(is_inside).collect();
    // However large a corner's cells are, χ is best level on them.
    let corners = space.corners().iter().map(|corner| &corner.joint);
    let fans = corners
        .filter(|joint| joint.faces.iter().any(|face| face.role == Role::Body(body)))
        .flat_map(|joint| &joint.fan);
    fans.flat_map(|wedge| grid.cells[wedge.at.cell].vertices())
        .for_each(|&vertex| inside[vertex] = true);
    others.into_iter().for_each(|vertex| inside[vertex] = false);
    own.into_iter().for_each(|vertex| inside[vertex] = true);
    inside
}

/// ∫ ∇χ·Σe dA over some cells, as the lower triangles of three quadratic forms side by side.
fn ring_forms(body: &OneBody, inside: &[bool], cells: &[usize]) -> Mat<f64> {
    let (space, count) = (&body.fields.space, body.fields.count());
    let mut forms = Mat::zeros(count, 3 * count);
    let (mut values, mut nodes, mut coefficients) =
        (CellValues::default(), Vec::<Node>::new(), Buffer::default());
    let (mut gradients, mut of_chi, mut weighted) =
        (<[Buffer; 2]>::default(), <[Buffer; 2]>::default(), <[Buffer; 2]>::default());
    let mut factors = Buffer::default();
    for &cell in cells {
        let (basis, vertices) = (space.basis(cell), space.grid().cells[cell].vertices());
        body.fields.in_cell(cell, &mut coefficients);
        let chi = Mat::from_fn(coefficients.columns(), 1, |function, _| {
            f64::from(vertices.get(function).is_some_and(|&vertex| inside[vertex]))
        });
        if space.enriched(cell) > 0 {
            space.cell_rule(cell, &mut nodes);
        } else {
            nodes.clear();
            nodes.extend(plain_rule(basis.shape, basis.order + 2));
        }
        for nodes in nodes.chunks(BATCH) {
            values.fill(space, cell, nodes);
            values.gradients(coefficients.view().transpose(), &mut gradients);
            values.gradients(chi.as_ref(), &mut of_chi);
            // ∇χ·Σe = a(φ_x² − φ_y²) + 2b φ_x φ_y
            factors.reshape(nodes.len(), 6);
            for (row, node) in nodes.iter().enumerate() {
                let slope = Point::new(of_chi[0][(row, 0)], of_chi[1][(row, 0)])
                    * node.weight
                    * values.jacobians[row].determinant();
                for (i, e) in
                    rigid_motions(values.positions[row] - body.centre).into_iter().enumerate()
                {
                    factors[(row, 2 * i)] = -0.25 * (slope.x * e.x - slope.y * e.y);
                    factors[(row, 2 * i + 1)] = -0.25 * (slope.x * e.y + slope.y * e.x);
                }
            }
            let ([dx, dy], [with_dx, with_dy]) = (&gradients, &mut weighted);
            with_dx.reshape(nodes.len(), count);
            with_dy.reshape(nodes.len(), count);
            for i in 0..3 {
                let (a, b) = (factors.column(2 * i), factors.column(2 * i + 1));
                for field in 0..count {
                    let (x, y) = (dx.column(field), dy.column(field));
                    let (with_dx, with_dy) = (with_dx.column_mut(field), with_dy.column_mut(field));
                    for row in 0..a.len() {
                        with_dx[row] = a[row] * x[row] + b[row] * y[row];
                        with_dy[row] = b[row] * x[row] - a[row] * y[row];
                    }
                }
                for (gradient, weighted) in [(dx, &*with_dx), (dy, &*with_dy)] {
                    add_symmetric_product(
                        forms.subcols_mut(i * count, count),
                        1.0,
                        gradient.view().transpose(),
                        weighted.view(),
                    );
                }
            }
        }
    }
    forms
}

/// n·Σe = ⟨½(φ_s² − φ_n²)⟩ n·e − ⟨φ_n φ_s⟩ t·e, with φ_n from the boundary condition.
fn subtract_other_boundaries(body: &OneBody, inside: &[bool], loads: &mut [Load]) {
    let (space, centres) = (&body.fields.space, body.scene.bodies.centres());
    let chi_at_ends =
        |face: &Face| space.grid().ends(face.at).map(|vertex| f64::from(inside[vertex]));
    let faces = space
        .domain
        .faces
        .iter()
        .filter(|face| face.role != Role::Body(body.index) && chi_at_ends(face) != [0.0; 2]);
    let faces: Vec<&Face> = faces.collect();
    // Few faces at a time keep the values of all flows in the cache.
    for faces in faces.chunks(16) {
        let trace = Trace::new(space, faces.iter().map(|face| face.at), |_| 0.0);
        let values = body.in_flows(body.fields.on(&trace).as_ref());
        let slopes = body.in_flows(body.fields.slopes_on(&trace).as_ref());
        for (face, traced) in faces.iter().zip(&trace.faces) {
            let ([start, end], points) = (chi_at_ends(face), &trace.points[traced.points.clone()]);
            let units = points.iter().map(|point| {
                let weight = point.weight * (start + (end - start) * point.fraction);
                [point.normal(), point.tangent]
                    .map(|direction| body.load(point.position, direction * weight))
            });
            let units: Vec<[Load; 2]> = units.collect();
            for (column, (flow, load)) in body.flows.list.iter().zip(loads.iter_mut()).enumerate() {
                let (omega, mut sum) = (body.omega(flow), Load::zeros());
                let deep = body.scene.deep(omega);
                let [values, slopes] = [&values, &slopes].map(|all| {
                    [0, 1].map(|part| &all.col_as_slice(2 * column + part)[traced.points.clone()])
                });
                for (row, (point, [normal, tangent])) in points.iter().zip(&units).enumerate() {
                    let along = Complex::new(slopes[0][row], slopes[1][row]);
                    let across = match face.role {
                        Role::FreeSurface => Complex::new(values[0][row], values[1][row]) * deep,
                        Role::Body(other) => {
                            let motions = rigid_motions(point.position - centres[other])
                                .into_iter()
                                .zip(&flow.motion[3 * other..]);
                            motions
                                .map(|(unit, motion)| motion * unit.dot(&point.normal()))
                                .sum::<Complex>()
                                * Complex::new(0.0, omega)
                        }
                        _ => Complex::ZERO,
                    };
                    sum += normal * (0.5 * (mean(along, along) - mean(across, across)))
                        - tangent * mean(across, along);
                }
                *load -= sum;
            }
        }
    }
}

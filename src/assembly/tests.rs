//! The cell matrices against a plain quadrature loop, and a patch test of the whole assembly.

use std::sync::Arc;

use faer::Mat;

use super::cell_matrix::CellMatrix;
use super::*;
use crate::element::{Point, Shape, ShapeTable};
use crate::equation::Coordinates;
use crate::linalg::Buffer;
use crate::linalg::sparse::multiply;
use crate::space::tests::{domain, options};
use crate::space::{CellValues, FacetValues, Space, SpaceOptions};

/// The form as it is written, on a rule far finer than it needs.
fn plain_cell_matrix(space: &Space, cell: usize, form: Form) -> Mat<f64> {
    let size = space.basis(cell).len() + space.enriched(cell);
    let (mut rule, mut values, mut shapes) =
        (Vec::new(), CellValues::default(), ShapeTable::default());
    space.cell_rule(cell, 12, &mut rule);
    values.fill(space, cell, &rule);
    values.evaluate::<true>(Mat::identity(size, size).as_ref(), &mut shapes);
    values.to_gradients(&mut shapes);

    let mut matrix = Mat::zeros(size, size);
    for (q, point) in rule.iter().enumerate() {
        let position = values.positions[q];
        let area =
            point.weight * values.jacobians[q].determinant() * form.coordinates.measure(position);
        let gradient =
            |function: usize| Point::new(shapes.du[(function, q)], shapes.dv[(function, q)]);
        for a in 0..size {
            for b in 0..size {
                let diffusion = form.diffusion * gradient(a).dot(&gradient(b));
                let reaction =
                    form.reaction_at(position) * shapes.value[(a, q)] * shapes.value[(b, q)];
                matrix[(a, b)] += (diffusion + reaction) * area;
            }
        }
    }
    matrix
}

#[test]
fn cell_matrices_are_those_of_a_plain_loop() {
    let domain = domain("bilge_keels");
    let space = Space::new(Arc::clone(&domain), &options(&domain), &[]);
    let forms = [
        Form { coordinates: Coordinates::Cartesian, diffusion: 1.0, reaction: 0.0, harmonic: 0 },
        Form { coordinates: Coordinates::Cartesian, diffusion: 0.0, reaction: 2.0, harmonic: 0 },
        Form { coordinates: Coordinates::Cylindrical, diffusion: 1.0, reaction: 0.0, harmonic: 2 },
    ];
    // An enriched quadrilateral's rules are meant to be exact; a plain one's only keep the order.
    let is_exact =
        |&cell: &usize| space.enriched(cell) > 0 || space.basis(cell).shape == Shape::Triangle;
    let cells = (0..domain.grid.cells.len()).filter(|&cell| domain.grid.centre(cell).x > 1.0);
    let cells: Vec<usize> = cells.filter(is_exact).step_by(3).collect();
    assert!(cells.len() > 8);
    for cell in cells {
        for form in forms {
            let wanted = plain_cell_matrix(&space, cell, form);
            let shared = (form.harmonic > 0).then(|| SharedRows::new(&space));
            let mut scratch = CellMatrix::default();
            let found = scratch.integrate(&space, cell, form, shared.as_ref());
            let error = (found.view() - &wanted).norm_max();
            assert!(error < 1e-8 * wanted.norm_max(), "cell {cell}, {form:?}: {error:e}");
        }
    }
}

/// For a linear φ, ∫ ∇φ·∇v dA = ∮ v ∂φ/∂n dS for every v: at inner dofs the forces cancel.
#[test]
fn a_linear_potential_passes_the_patch_test() {
    let domain = domain("bilge_keels");
    let gradient = Point::new(0.7, -0.4);
    for condensed in [false, true] {
        let space =
            Space::new(Arc::clone(&domain), &SpaceOptions { condensed, ..options(&domain) }, &[]);
        let form = Form::stiffness(crate::equation::Equation::Plane);
        let (stiffness, _) = assemble(&space, form, &|_| false, &|_| {}).unwrap();
        let mut potential = Buffer::zeros(1, space.dofs.len());
        for (vertex, position) in domain.grid.vertices.iter().enumerate() {
            potential[(0, space.vertex_dof(vertex))] = gradient.dot(position);
        }
        let mut residual = multiply(stiffness.to_full().view(), &potential);

        let boundary = FacetValues::new(&space, domain.faces.iter().map(|face| face.at));
        let inflow = Mat::from_fn(1, boundary.points.len(), |_, q| {
            -gradient.dot(&boundary.points[q].normal())
        });
        residual.scatter_add(&boundary.dofs, &boundary.integrate(inflow.as_ref()));
        assert!(residual.view().norm_max() < 1e-9, "{:e}", residual.view().norm_max());
    }
}

//! The space's functions are continuous, and agree between a cell and its faces.

use std::sync::Arc;

use faer::Mat;

use super::*;
use crate::diagnostics::Log;
use crate::domain::Domain;
use crate::element::{Local, ShapeTable};
use crate::equation::Coordinates;
use crate::linalg::{Buffer, random_matrix};
use crate::mesh::{CellSide, Mesh};
use crate::quadrature::QuadraturePoint;
use crate::settings::{Element, Enrich, Settings};

/// A mesh of the repository's examples.
pub(crate) fn domain(name: &str) -> Arc<Domain> {
    let mesh = Mesh::read(format!("{}/meshes/{name}.msh", env!("CARGO_MANIFEST_DIR"))).unwrap();
    Arc::new(Domain::new(&mesh, &Settings::default(), &mut Log::default()).unwrap())
}

/// Enriched, not condensed, and with orders from 2 to 4 that change from cell to cell.
pub(crate) fn options(domain: &Domain) -> SpaceOptions {
    SpaceOptions {
        orders: (0..domain.grid.cells.len()).map(|cell| 2 + (cell % 3) as u8).collect(),
        element: None,
        enrich: Enrich::Radius,
        radius: None,
        fixed_radius: false,
        radius_basis: None,
        series: Series::Needed { below: 3.6, count: None },
        dirichlet_surface: false,
        coordinates: Coordinates::Cartesian,
        condensed: false,
        digits: 11.0,
    }
}

/// A function with these values of the dofs, at a point of a cell.
fn evaluate(space: &Space, dofs: &Mat<f64>, cell: usize, at: Local) -> (ShapeTable, CellValues) {
    let mut locals = Vec::new();
    space.cell_dofs(cell, &mut locals);
    let mut coefficients = Mat::zeros(1, space.basis(cell).len() + space.enriched(cell));
    for local in locals {
        coefficients[(0, local.function)] = local.sign * dofs[(0, local.dof)];
    }
    let (mut values, mut table) = (CellValues::default(), ShapeTable::default());
    values.fill(space, cell, &[QuadraturePoint::new(at, 1.0)]);
    values.evaluate::<true>(coefficients.as_ref(), &mut table);
    values.to_gradients(&mut table);
    (table, values)
}

fn on_side(space: &Space, side: CellSide, t: f64) -> Local {
    space.basis(side.cell).shape.on_side(side.side, t)
}

#[test]
fn every_function_is_continuous() {
    let domain = domain("bilge_keels");
    let nodal = SpaceOptions {
        orders: vec![2; domain.grid.cells.len()],
        element: Some(Element::Q8),
        series: Series::Leading { count: 3 },
        ..options(&domain)
    };
    for options in [options(&domain), nodal] {
        let space = Space::new(Arc::clone(&domain), &options, &[]);
        let dofs = random_matrix(1, space.dofs.len(), &mut fastrand::Rng::with_seed(1));
        let mut enriched_edges = 0;
        for edge in &domain.grid.edges {
            let Some(second) = edge.second else { continue };
            let [here, there] = [(edge.first, 0.3), (second, 0.7)]
                .map(|(side, t)| evaluate(&space, &dofs, side.cell, on_side(&space, side, t)).0);
            assert!((here.value[(0, 0)] - there.value[(0, 0)]).abs() < 1e-11);
            enriched_edges += usize::from(space.enriched(second.cell) > 0);
        }
        assert!(enriched_edges > 50);
    }
}

#[test]
fn gradients_are_those_of_the_values() {
    let domain = domain("bilge_keels");
    let space = Space::new(Arc::clone(&domain), &options(&domain), &[]);
    let dofs = random_matrix(1, space.dofs.len(), &mut fastrand::Rng::with_seed(2));
    for cell in (0..domain.grid.cells.len()).filter(|&cell| space.enriched(cell) > 0) {
        let [(before, from), (middle, _), (after, to)] = [-1e-5, 0.0, 1e-5]
            .map(|step| evaluate(&space, &dofs, cell, [0.3 + step, 0.4 - 2.0 * step]));
        let step = to.positions[0] - from.positions[0];
        let change = middle.du[(0, 0)] * step.x + middle.dv[(0, 0)] * step.y;
        assert!((after.value[(0, 0)] - before.value[(0, 0)] - change).abs() < 1e-11, "{cell}");
    }
}

#[test]
fn a_face_has_the_values_of_its_cell() {
    let domain = domain("bilge_keels");
    let space = Space::new(Arc::clone(&domain), &options(&domain), &[]);
    let dofs = random_matrix(1, space.dofs.len(), &mut fastrand::Rng::with_seed(3));
    let faces =
        FacetValues::with_rule(&space, domain.faces.iter().map(|face| face.at), |face, rule| {
            rule.push(QuadraturePoint::new(on_side(&space, face, 0.3), 1.0))
        });
    let coefficients = Buffer::copy_of(dofs.as_ref()).select(&faces.dofs);
    let (values, derivatives) = (faces.values(&coefficients), faces.derivatives(&coefficients));
    for (q, (face, point)) in domain.faces.iter().zip(&faces.points).enumerate() {
        let (wanted, _) = evaluate(&space, &dofs, face.at.cell, on_side(&space, face.at, 0.3));
        let along = wanted.du[(0, 0)] * point.tangent.x + wanted.dv[(0, 0)] * point.tangent.y;
        assert!((values[(0, q)] - wanted.value[(0, 0)]).abs() < 1e-11);
        assert!((derivatives[(0, q)] - along).abs() < 1e-9);
    }
}

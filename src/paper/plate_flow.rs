//! A plate of half-width 1 across a uniform flow, with the exact potential on the outer boundary.

use std::f64::consts::PI;
use std::sync::Arc;

use super::PaperSpace;
use crate::diagnostics::{Log, Result};
use crate::domain::{Domain, Role};
use crate::element::line;
use crate::equation::Coordinates;
use crate::linalg::Complex;
use crate::mesh::CellSide;
use crate::quadrature::QuadraturePoint;
use crate::settings::{Element, Settings};
use crate::solve::{Fields, solve_dirichlet};
use crate::space::{FacetValues, Series, Space, SpaceOptions};
use crate::stock::Plate;

pub(super) struct PlateFlow(Fields);

/// The exact potential Im √(z² − 1) on a side of a cell; on the plate, that of the cell's face.
fn exact(domain: &Domain, at: CellSide, t: f64) -> f64 {
    let geometry = domain.grid.geometry(at.cell);
    let point = geometry.position(geometry.shape.on_side(at.side, t));
    let centre = geometry.position(geometry.shape.centre());
    let z = Complex::new(point.x, point.y.abs());
    ((z - 1.0).sqrt() * (z + 1.0).sqrt()).im * centre.y.signum()
}

impl PlateFlow {
    /// `cells` is a/h.
    pub fn solve(cells: usize, method: PaperSpace, radius: f64) -> Result<Self> {
        let mesh = Plate { half_width: 1.0, cells }.mesh()?;
        let domain = Arc::new(Domain::new(&mesh, &Settings::default(), &mut Log::default())?);
        let options = SpaceOptions {
            orders: vec![
                if method.element == Element::Q4 { 1 } else { 2 };
                domain.grid.cells.len()
            ],
            element: Some(method.element),
            enrich: method.enrich,
            radius: Some(radius),
            fixed_radius: false,
            radius_basis: None,
            series: Series::PlateFlow { width: 2.0 },
            dirichlet_surface: false,
            coordinates: Coordinates::Cartesian,
            condensed: true,
            digits: 13.0,
        };
        let space = Space::new(Arc::clone(&domain), &options, &[]);
        let mut prescribed = Vec::new();
        for face in domain.faces_of(Role::FarField) {
            let [start, middle, end] = [0.0, 0.5, 1.0].map(|t| exact(&domain, face, t));
            prescribed.push((space.vertex_dof(domain.grid.ends(face)[0]), start));
            let bulge = (middle - 0.5 * (start + end)) / line(2, 0.5)[2][0];
            prescribed.extend(space.edge_dofs(domain.grid.edge(face)).map(|dof| (dof, bulge)));
        }
        solve_dirichlet(space, &prescribed).map(Self)
    }

    pub fn unknowns(&self) -> usize {
        self.0.space.dimension()
    }

    /// The root mean square of the error at the nodes, over that of the potential.
    pub fn potential_error(&self) -> f64 {
        let space = &self.0.space;
        let value = |dof| self.0.at(&[dof])[(0, 0)];
        let grid = space.grid();
        let mut seen = vec![false; space.grid().vertices.len()];
        let mut pairs = Vec::new();
        for (index, edge) in grid.edges.iter().enumerate() {
            // Enriched functions vanish at all nodes.
            let ends =
                grid.ends(edge.first).map(|vertex| (vertex, value(space.vertex_dof(vertex))));
            for (t, (vertex, value)) in [0.0, 1.0].into_iter().zip(ends) {
                pairs.extend(
                    (!std::mem::replace(&mut seen[vertex], true))
                        .then(|| (value, exact(&space.domain, edge.first, t))),
                );
            }
            let middle = |dof| 0.5 * (ends[0].1 + ends[1].1) + value(dof) * line(2, 0.5)[2][0];
            pairs.extend(
                space
                    .edge_dofs(index)
                    .map(|dof| (middle(dof), exact(&space.domain, edge.first, 0.5))),
            );
        }
        let (errors, sizes) = pairs.iter().fold((0.0, 0.0), |(errors, sizes), (value, exact)| {
            (errors + (value - exact).powi(2), sizes + exact * exact)
        });
        f64::sqrt(errors / sizes)
    }

    /// Relative to ρπa². The moving plate's potential is y − φ.
    pub fn added_mass_error(&self) -> f64 {
        let trace = FacetValues::new(&self.0.space, self.0.space.domain.faces_of(Role::Body(0)));
        let potentials = trace.values(&self.0.at(&trace.dofs));
        let mass: f64 = trace
            .points
            .iter()
            .zip(potentials.as_slice())
            .map(|(point, value)| -point.weight * point.normal().y * value)
            .sum();
        (mass / PI - 1.0).abs()
    }

    /// x and ∂φ/∂x along the upper face.
    pub fn velocity(&self) -> Vec<[f64; 2]> {
        let space = &self.0.space;
        let count = 12;
        let trace =
            FacetValues::with_rule(space, space.domain.faces_of(Role::Body(0)), |face, rule| {
                let shape = space.grid().cells[face.cell].shape;
                rule.extend((0..count).map(|i| {
                    QuadraturePoint::new(
                        shape.on_side(face.side, (f64::from(i) + 0.5) / f64::from(count)),
                        1.0,
                    )
                }));
            });
        let slopes = trace.derivatives(&self.0.at(&trace.dofs));
        let upper =
            trace.points.iter().zip(slopes.as_slice()).filter(|(point, _)| point.tangent.x > 0.0);
        let mut points: Vec<[f64; 2]> =
            upper.map(|(point, &slope)| [point.position.x, slope]).collect();
        points.sort_by(|a, b| a[0].total_cmp(&b[0]));
        points
    }
}

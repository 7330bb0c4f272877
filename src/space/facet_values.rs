//! The basis functions at the quadrature points of some faces of the boundary.

use std::ops::Range;

use faer::MatRef;

use super::cell_values::CellValues;
use super::enriched_space::Space;
use crate::element::{Point, perp};
use crate::linalg::sparse::{SparseMatrix, positions_in, sorted_set};
use crate::linalg::{Buffer, set_product};
use crate::mesh::CellSide;
use crate::quadrature::QuadraturePoint;

/// A quadrature point of the boundary.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FacetPoint {
    pub position: Point,
    /// The unit tangent, with the water to its left.
    pub tangent: Point,
    /// w dS: a length times the measure.
    pub weight: f64,
    /// The fraction of the way along the face.
    pub fraction: f64,
}

impl FacetPoint {
    /// Out of the water.
    pub fn normal(&self) -> Point {
        -perp(self.tangent)
    }
}

/// One face's share of a [`FacetValues`].
pub(crate) struct Facet {
    pub points: Range<usize>,
    /// Its functions, as indices into [`FacetValues::dofs`].
    pub functions: Vec<usize>,
    /// The value of each function (row) at each point (column).
    pub values: Buffer,
    /// The same for the derivative along the tangent.
    derivatives: Buffer,
}

/// Matrices that go in or come out have a row for each field or load, and a column for each of the
/// dofs or of the points.
pub(crate) struct FacetValues {
    /// The dofs of the functions that are not zero on the faces, sorted.
    pub dofs: Vec<usize>,
    pub points: Vec<FacetPoint>,
    /// In the order in which the faces were given.
    pub facets: Vec<Facet>,
}

impl FacetValues {
    /// With a rule for products of two functions.
    pub fn new(space: &Space, faces: impl IntoIterator<Item = CellSide>) -> Self {
        Self::with_rule(space, faces, |face, rule| space.face_rule(face, 0.0, rule))
    }

    /// At the points that `make_rule` puts into an empty list for each face.
    pub fn with_rule(
        space: &Space,
        faces: impl IntoIterator<Item = CellSide>,
        make_rule: impl Fn(CellSide, &mut Vec<QuadraturePoint>),
    ) -> Self {
        let mut points = Vec::new();
        let mut facets = Vec::new();
        let mut cell_values = CellValues::default();
        let mut rule = Vec::new();
        let mut locals = Vec::new();
        for face in faces {
            rule.clear();
            make_rule(face, &mut rule);
            space.face_dofs(face, &mut locals);
            let basis = space.basis(face.cell);
            let is_enriched = locals.iter().any(|local| local.function >= basis.len());
            cell_values.fill_face(space, face, &rule, is_enriched);

            let mut facet = Facet {
                points: points.len()..points.len() + rule.len(),
                functions: locals.iter().map(|local| local.dof).collect(),
                values: Buffer::zeros(locals.len(), rule.len()),
                derivatives: Buffer::zeros(locals.len(), rule.len()),
            };
            let rows: Vec<_> =
                locals.iter().map(|local| cell_values.on_face(basis, local.function)).collect();
            for (q, point) in rule.iter().enumerate() {
                let position = cell_values.positions[q];
                let along = cell_values.jacobians[q].column(0);
                let length = along.norm();
                points.push(FacetPoint {
                    position,
                    tangent: along / length,
                    weight: point.weight * length * space.coordinates.measure(position),
                    fraction: basis.shape.fraction(face.side, point.at),
                });
                for (i, (local, &(table, row))) in locals.iter().zip(&rows).enumerate() {
                    facet.values[(i, q)] = local.sign * table.value[(row, q)];
                    facet.derivatives[(i, q)] = local.sign * table.du[(row, q)] / length;
                }
            }
            facets.push(facet);
        }
        let dofs = sorted_set(facets.iter().flat_map(|facet| facet.functions.iter().copied()));
        for facet in &mut facets {
            facet.functions = positions_in(&dofs, &facet.functions);
        }
        Self { dofs, points, facets }
    }

    /// Fields at the points, from their coefficients.
    pub fn values(&self, coefficients: &Buffer) -> Buffer {
        self.evaluate(coefficients, |facet| &facet.values)
    }

    /// Their derivatives along the tangent.
    pub fn derivatives(&self, coefficients: &Buffer) -> Buffer {
        self.evaluate(coefficients, |facet| &facet.derivatives)
    }

    fn evaluate(&self, coefficients: &Buffer, table: fn(&Facet) -> &Buffer) -> Buffer {
        assert_eq!(coefficients.columns(), self.dofs.len());
        let mut out = Buffer::zeros(coefficients.rows(), self.points.len());
        let mut local = Buffer::default();
        for facet in &self.facets {
            local.gather(coefficients, facet.functions.iter().copied());
            let out = out.view_mut().get_mut(.., facet.points.clone());
            set_product(out, local.view(), table(facet).view());
        }
        out
    }

    /// ∫ f v w dS for each basis function v, from the values of each f at the points.
    pub fn integrate(&self, densities: MatRef<f64>) -> Buffer {
        assert_eq!(densities.ncols(), self.points.len());
        let mut integrals = Buffer::zeros(densities.nrows(), self.dofs.len());
        let mut weighted = Buffer::default();
        let mut local = Buffer::default();
        for facet in &self.facets {
            self.weigh(facet, &mut weighted);
            local.set_product(densities.get(.., facet.points.clone()), weighted.transpose());
            integrals.scatter_add(&facet.functions, &local);
        }
        integrals
    }

    /// Makes `out` a face's values times the weights of its points.
    pub fn weigh(&self, facet: &Facet, out: &mut Buffer) {
        out.clone_from(&facet.values);
        for (q, point) in self.points[facet.points.clone()].iter().enumerate() {
            for value in out.column_mut(q) {
                *value *= point.weight;
            }
        }
    }

    /// The matrix R that takes coefficients to √weight times the values at the points. The mass
    /// matrix ∫ uv w dS is RᵀR.
    pub fn mass_root(&self) -> SparseMatrix {
        let mut starts = vec![0];
        let mut columns = Vec::new();
        let mut entries = Vec::new();
        for facet in &self.facets {
            let mut order: Vec<usize> = (0..facet.functions.len()).collect();
            order.sort_unstable_by_key(|&i| facet.functions[i]);
            for (q, point) in self.points[facet.points.clone()].iter().enumerate() {
                let root = point.weight.sqrt();
                columns.extend(order.iter().map(|&i| facet.functions[i] as u32));
                entries.extend(order.iter().map(|&i| root * facet.values[(i, q)]));
                starts.push(columns.len() as u32);
            }
        }
        SparseMatrix::new((self.points.len(), self.dofs.len()), starts, columns, entries)
    }
}

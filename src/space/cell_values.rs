//! A cell's basis functions at some points, whether the cell is enriched or not.

use faer::MatRef;
use nalgebra::Matrix2;

use super::enriched_space::Space;
use super::enrichment::PolarPoints;
use crate::element::{Basis, LANES, Point, PolynomialValues, ShapeTable};
use crate::linalg::{Buffer, add_product, vectorised};
use crate::mesh::CellSide;
use crate::quadrature::QuadraturePoint;

/// The tables of this many points stay in the cache.
const BATCH: usize = 128;

/// A long rule in even parts.
pub(crate) fn batches(rule: &[QuadraturePoint]) -> impl Iterator<Item = &[QuadraturePoint]> {
    let count = rule.len().div_ceil(BATCH);
    rule.chunks(rule.len().div_ceil(count).next_multiple_of(LANES))
}

/// Refilled for each cell. Derivatives are along the reference coordinates u and v.
#[derive(Clone, Default)]
pub(crate) struct CellValues {
    pub positions: Vec<Point>,
    pub jacobians: Vec<Matrix2<f64>>,
    /// Each ramp · (F − shift), and then rows of zeros up to a multiple of [`LANES`].
    pub enriched: ShapeTable,
    /// The positions as measured from the cell's first vertex, which keeps their last digits.
    displacements: Vec<Point>,
    polynomials: PolynomialValues,
    /// The numbers, in the cell, of the polynomials that were filled in.
    filled: Vec<usize>,
    polar: PolarPoints,
    /// Coefficients of polynomials (columns), for each enriched function (row).
    coefficients: Buffer,
    /// 1 − ramp, for each enriched function.
    complements: ShapeTable,
}

impl CellValues {
    pub fn fill(&mut self, space: &Space, cell: usize, points: &[QuadraturePoint]) {
        let basis = space.basis(cell);
        self.map(space, cell, points);
        self.polynomials.fill(basis, points.len(), |index| points[index].at);
        self.filled.clear();
        self.filled.extend(0..basis.len());
        self.fill_enriched(space, cell, points);
    }

    /// For points on a face: only the polynomials that are not zero there, and the enriched
    /// functions if they are wanted. u runs along the face, and v is unused.
    pub(super) fn fill_face(
        &mut self,
        space: &Space,
        face: CellSide,
        points: &[QuadraturePoint],
        with_enriched: bool,
    ) {
        let basis = space.basis(face.cell);
        self.map(space, face.cell, points);
        let direction = Point::from(basis.shape.direction(face.side));
        for jacobian in &mut self.jacobians {
            *jacobian = Matrix2::from_columns(&[*jacobian * direction, Point::zeros()]);
        }
        let fractions = points.iter().map(|point| basis.shape.fraction(face.side, point.at));
        self.polynomials.fill_side(basis, fractions);
        self.filled.clear();
        self.filled.extend(basis.on_side(face.side));
        if with_enriched {
            self.fill_enriched(space, face.cell, points);
        }
    }

    /// After [`Self::fill_face`]: the table that holds one of the cell's functions, and its row.
    pub(super) fn on_face(&self, basis: Basis, function: usize) -> (&ShapeTable, usize) {
        match self.filled.iter().position(|&polynomial| polynomial == function) {
            Some(row) => (&self.polynomials.table, row),
            None => (&self.enriched, function - basis.len()),
        }
    }

    /// Makes `out` the fields (rows) with these coefficients of the cell's first functions
    /// (columns). Rows of zeros may follow. Without `VALUES`, only the derivatives are found.
    pub fn evaluate<const VALUES: bool>(&self, coefficients: MatRef<f64>, out: &mut ShapeTable) {
        let (of_polynomials, of_enriched) =
            coefficients.split_at_col(self.filled.len().min(coefficients.ncols()));
        self.polynomials.evaluate::<VALUES>(of_polynomials, out);
        if of_enriched.ncols() == 0 {
            return;
        }
        let parts = out.parts_mut().into_iter().zip(self.enriched.parts());
        for (out, enriched) in parts.skip(usize::from(!VALUES)) {
            let out = out.view_mut().subrows_mut(0, coefficients.nrows());
            add_product(out, 1.0, of_enriched, enriched.view().subrows(0, of_enriched.ncols()));
        }
    }

    /// The transpose of [`Self::evaluate`]. For each row of `weights` and each function N of the
    /// cell (column of `out`), adds Σ (value·N + du·∂N/∂u + dv·∂N/∂v) over the points.
    pub fn integrate<const VALUES: bool>(&self, weights: &ShapeTable, out: &mut Buffer) {
        self.polynomials.integrate::<VALUES>(weights, out);
        let count = out.columns() - self.filled.len();
        let parts = weights.parts().into_iter().zip(self.enriched.parts());
        for (weights, enriched) in parts.skip(usize::from(!VALUES)) {
            let out = out.view_mut().subcols_mut(self.filled.len(), count);
            add_product(out, 1.0, weights.view(), enriched.view().subrows(0, count).transpose());
        }
    }

    /// ∇u and ∇v at a point: the rows of the Jacobian's inverse.
    #[inline(always)]
    pub fn coordinate_gradients(&self, point: usize) -> [Point; 2] {
        let j = &self.jacobians[point];
        let scale = j.determinant().recip();
        [Point::new(j.m22, -j.m12) * scale, Point::new(-j.m21, j.m11) * scale]
    }

    /// Turns derivatives along u and v into those along x and y.
    pub fn to_gradients(&self, ShapeTable { du, dv, .. }: &mut ShapeTable) {
        vectorised(
            #[inline(always)]
            || {
                for point in 0..self.jacobians.len() {
                    let [u, v] = self.coordinate_gradients(point);
                    for (du, dv) in du.column_mut(point).iter_mut().zip(dv.column_mut(point)) {
                        (*du, *dv) = (u.x * *du + v.x * *dv, u.y * *du + v.y * *dv);
                    }
                }
            },
        );
    }

    fn map(&mut self, space: &Space, cell: usize, points: &[QuadraturePoint]) {
        let geometry = space.grid().geometry(cell);
        self.positions.resize(points.len(), Point::zeros());
        self.jacobians.resize(points.len(), Matrix2::zeros());
        self.displacements.resize(points.len(), Point::zeros());
        for (q, point) in points.iter().enumerate() {
            (self.displacements[q], self.jacobians[q]) = geometry.local_map(point.at);
            self.positions[q] = geometry.vertices[0] + self.displacements[q];
        }
    }

    fn fill_enriched(&mut self, space: &Space, cell: usize, points: &[QuadraturePoint]) {
        let rows = space.enriched(cell).next_multiple_of(LANES);
        self.enriched.reshape(rows, points.len());
        if rows > 0 {
            self.set_to_minus_shifts(space, cell);
            self.add_corner_functions(space, cell, points);
            self.multiply_by_ramps(space, cell);
        }
    }

    fn set_to_minus_shifts(&mut self, space: &Space, cell: usize) {
        self.coefficients.clear(self.enriched.value.rows(), self.filled.len());
        for (_, ramp, rows) in space.enrichment.ramps(cell) {
            for (term, row) in rows.enumerate() {
                let shift = ramp.shifts.col_as_slice(term);
                for (column, &polynomial) in self.filled.iter().enumerate() {
                    self.coefficients[(row, column)] = -shift.get(polynomial).unwrap_or(&0.0);
                }
            }
        }
        self.polynomials.evaluate::<true>(self.coefficients.view(), &mut self.enriched);
    }

    fn add_corner_functions(&mut self, space: &Space, cell: usize, points: &[QuadraturePoint]) {
        let geometry = space.grid().geometry(cell);
        let vertices = space.grid().cells[cell].vertices();
        for (enrichment, _, rows) in space.enrichment.ramps(cell) {
            let corner = &space.corners()[enrichment.corner];
            // Very near the corner, a difference of positions would round to nothing.
            let offset = |(point, displacement): (&QuadraturePoint, &Point)| match point.from_vertex
            {
                Some((vertex, step)) if vertices[vertex] == corner.joint.vertex => {
                    geometry.offset(vertex, step)
                }
                _ => (geometry.vertices[0] - corner.joint.position) + displacement,
            };
            let offsets = points.iter().zip(&self.displacements).map(offset);
            self.polar.tabulate(
                &corner.functions,
                enrichment.branch_angle,
                offsets.zip(self.jacobians.iter().copied()),
                &mut self.enriched,
                rows.start,
            );
        }
    }

    /// Works with 1 − ramp, whose coefficients are all zero where the ramp is the constant 1.
    fn multiply_by_ramps(&mut self, space: &Space, cell: usize) {
        let ramps = || {
            let all = space.enrichment.ramps(cell);
            all.filter_map(|(_, ramp, rows)| Some((ramp.coefficients.as_ref()?, rows)))
        };
        let Some(used) = ramps().map(|(ramp, _)| ramp.len()).max() else { return };
        let polynomials = &self.filled[..self.filled.iter().take_while(|&&it| it < used).count()];
        let vertices = space.basis(cell).shape.sides();
        self.coefficients.clear(self.enriched.value.rows(), polynomials.len());
        for (ramp, rows) in ramps() {
            for (column, &polynomial) in polynomials.iter().enumerate() {
                let of_one = f64::from(polynomial < vertices);
                self.coefficients.column_mut(column)[rows.clone()].fill(of_one - ramp[polynomial]);
            }
        }
        self.polynomials.evaluate::<true>(self.coefficients.view(), &mut self.complements);

        let [f, f_u, f_v] = self.enriched.parts_mut().map(Buffer::as_mut_slice);
        let [c, c_u, c_v] = self.complements.parts().map(Buffer::as_slice);
        assert!([f_u.len(), f_v.len(), c.len(), c_u.len(), c_v.len()] == [f.len(); 5]);
        vectorised(
            #[inline(always)]
            || {
                for i in 0..f.len() {
                    let ramp = 1.0 - c[i];
                    f_u[i] = f_u[i] * ramp - f[i] * c_u[i];
                    f_v[i] = f_v[i] * ramp - f[i] * c_v[i];
                    f[i] *= ramp;
                }
            },
        );
    }
}

//! The evaluator: a cell's functions at points, whether the cell is enriched or not.

use faer::MatRef;
use nalgebra::Matrix2;

use super::Space;
use super::polar::Polar;
use crate::element::{LANES, Point, Sums, Table};
use crate::mesh::CellSide;
use crate::numerics::{Buffer, add_product, vectorised};
use crate::quadrature::Node;

/// A long rule in even parts, whose tables stay in the cache.
pub(crate) fn batches(nodes: &[Node]) -> impl Iterator<Item = &[Node]> {
    nodes.chunks(nodes.len().div_ceil(nodes.len().div_ceil(128)).next_multiple_of(8))
}

/// A buffer that is refilled for each cell.
#[derive(Clone, Default)]
pub(crate) struct CellValues {
    pub positions: Vec<Point>,
    pub jacobians: Vec<Matrix2<f64>>,
    pub polynomials: Sums,
    /// Each window · (F − offset), and zeros up to a multiple of [`LANES`].
    pub enriched: Table,
    /// The numbers, in the cell, of the polynomials.
    functions: Vec<usize>,
    polar: Polar,
    /// For each enriched function, those of −offset and those of 1 − window.
    coefficients: [Buffer; 2],
    /// 1 − window.
    falls: Table,
}

impl CellValues {
    pub fn fill(&mut self, space: &Space, cell: usize, nodes: &[Node]) {
        let basis = space.basis(cell);
        self.map(space, cell, nodes);
        self.polynomials.fill(basis, nodes.len(), |index| nodes[index].at);
        self.functions.clear();
        self.functions.extend(0..basis.len());
        self.fill_enriched(space, cell, nodes);
    }

    /// Only the polynomials that are not zero on a side. u runs along the side, and v is unused.
    pub(super) fn fill_side(
        &mut self,
        space: &Space,
        at: CellSide,
        nodes: &[Node],
        is_enriched: bool,
    ) {
        let basis = space.basis(at.cell);
        self.map(space, at.cell, nodes);
        let direction = Point::from(basis.shape.direction(at.side));
        for jacobian in &mut self.jacobians {
            *jacobian = Matrix2::from_columns(&[*jacobian * direction, Point::zeros()]);
        }
        self.polynomials
            .fill_side(basis, nodes.iter().map(|node| basis.shape.fraction(at.side, node.at)));
        if is_enriched {
            self.functions.clear();
            self.functions.extend(basis.on_side(at.side));
            self.fill_enriched(space, at.cell, nodes);
        }
    }

    /// Makes `out` the fields (rows) with these coefficients of the cell's functions (columns).
    /// Rows of zeros may follow.
    pub fn evaluate(&self, coefficients: MatRef<f64>, out: &mut Table) {
        self.evaluate_parts::<true>(coefficients, out);
    }

    /// As [`Self::evaluate`], but leaves the values unspecified.
    pub fn evaluate_slopes(&self, coefficients: MatRef<f64>, out: &mut Table) {
        self.evaluate_parts::<false>(coefficients, out);
    }

    fn evaluate_parts<const VALUES: bool>(&self, coefficients: MatRef<f64>, out: &mut Table) {
        let (of_polynomials, of_enriched) = coefficients.split_at_col(self.functions.len());
        self.polynomials.evaluate::<VALUES>(of_polynomials, out);
        for (out, enriched) in
            out.parts_mut().into_iter().zip(self.enriched.parts()).skip(usize::from(!VALUES))
        {
            let out = out.view_mut().subrows_mut(0, coefficients.nrows());
            add_product(out, 1.0, of_enriched, enriched.view().subrows(0, of_enriched.ncols()));
        }
    }

    /// Turns slopes in u and v into slopes in x and y.
    pub fn to_gradients(&self, Table { du, dv, .. }: &mut Table) {
        for (point, jacobian) in self.jacobians.iter().enumerate() {
            let scale = jacobian.determinant().recip();
            let [a, b, c, d] = [jacobian.m22, -jacobian.m21, -jacobian.m12, jacobian.m11]
                .map(|entry| entry * scale);
            for (du, dv) in du.column_mut(point).iter_mut().zip(dv.column_mut(point)) {
                (*du, *dv) = (a * *du + b * *dv, c * *du + d * *dv);
            }
        }
    }

    fn map(&mut self, space: &Space, cell: usize, nodes: &[Node]) {
        let geometry = space.grid().geometry(cell);
        self.positions.resize(nodes.len(), Point::zeros());
        self.jacobians.resize(nodes.len(), Matrix2::zeros());
        for ((position, jacobian), node) in
            self.positions.iter_mut().zip(&mut self.jacobians).zip(nodes)
        {
            (*position, *jacobian) = geometry.map(node.at);
        }
    }

    fn fill_enriched(&mut self, space: &Space, cell: usize, nodes: &[Node]) {
        let (geometry, vertices) =
            (space.grid().geometry(cell), space.grid().cells[cell].vertices());
        let rows = space.enriched(cell).next_multiple_of(LANES);
        self.enriched.reshape(rows, nodes.len());
        if rows == 0 {
            return;
        }
        self.gather_coefficients(space, cell, rows);
        self.polynomials.evaluate::<true>(self.coefficients[0].view(), &mut self.enriched);
        for (attachment, _, functions) in space.windows(cell) {
            let corner = &space.enrichment.corners[attachment.corner];
            let offsets =
                nodes.iter().zip(&self.positions).map(|(node, position)| match node.from_vertex {
                    Some((vertex, step)) if vertices[vertex] == corner.joint.vertex => {
                        geometry.offset(vertex, step)
                    }
                    _ => position - corner.joint.position,
                });
            let points = offsets.zip(self.jacobians.iter().copied());
            self.polar.tabulate(
                &corner.functions,
                attachment.near,
                points,
                &mut self.enriched,
                functions.start,
            );
        }
        if self.coefficients[1].columns() > 0 {
            self.multiply_by_windows();
        }
    }

    fn multiply_by_windows(&mut self) {
        self.polynomials.evaluate::<true>(self.coefficients[1].view(), &mut self.falls);
        let [value, du, dv] = self.enriched.parts_mut().map(Buffer::as_mut_slice);
        let [fall, fall_u, fall_v] = self.falls.parts().map(Buffer::as_slice);
        vectorised(
            #[inline(always)]
            || {
                for (slopes, fall_slopes) in [(du, fall_u), (dv, fall_v)] {
                    for ((slope, value), (fall, fall_slope)) in
                        slopes.iter_mut().zip(&*value).zip(fall.iter().zip(fall_slopes))
                    {
                        *slope = *slope * (1.0 - fall) - value * fall_slope;
                    }
                }
                value.iter_mut().zip(fall).for_each(|(value, fall)| *value *= 1.0 - fall);
            },
        );
    }

    /// The second set has no columns if all windows are 1.
    fn gather_coefficients(&mut self, space: &Space, cell: usize, rows: usize) {
        let [offsets, falls] = &mut self.coefficients;
        let (hats, functions) = (space.basis(cell).shape.sides(), &self.functions);
        let weights = space.windows(cell).filter_map(|(_, window, _)| window.weights.as_ref());
        let used = weights.map(Vec::len).max().unwrap_or(0);
        offsets.clear(rows, functions.len());
        falls.clear(rows, functions.iter().take_while(|&&function| function < used).count());
        for (_, window, own) in space.windows(cell) {
            for (term, row) in own.clone().enumerate() {
                let known = window.offsets.col_as_slice(term);
                for (column, &function) in functions.iter().enumerate() {
                    offsets[(row, column)] = known.get(function).map_or(0.0, |offset| -offset);
                }
            }
            let Some(weights) = &window.weights else { continue };
            for (column, &function) in functions[..falls.columns()].iter().enumerate() {
                falls.column_mut(column)[own.clone()]
                    .fill(f64::from(function < hats) - weights[function]);
            }
        }
    }
}

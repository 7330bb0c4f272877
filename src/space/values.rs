//! The evaluator: a cell's functions at points, whether the cell is enriched or not.

use faer::MatRef;
use nalgebra::Matrix2;

use super::Space;
use super::enrichment::Window;
use super::polar::Polar;
use crate::element::{Point, Table};
use crate::mesh::CellSide;
use crate::numerics::{Buffer, add_product, add_scaled, vectorised};
use crate::quadrature::Node;

/// A long rule in even parts, whose tables stay in the cache.
pub(crate) fn batches(nodes: &[Node]) -> impl Iterator<Item = &[Node]> {
    nodes.chunks(nodes.len().div_ceil(nodes.len().div_ceil(128)).next_multiple_of(8))
}

/// A buffer that is refilled for each cell.
#[derive(Clone, Default)]
pub(crate) struct CellValues {
    /// The polynomials, then the enriched functions.
    pub table: Table,
    pub positions: Vec<Point>,
    pub jacobians: Vec<Matrix2<f64>>,
    /// The cell's polynomial in each of the table's first columns.
    polynomials: Vec<usize>,
    polar: Polar,
    offsets: Buffer,
    scratch: Buffer,
}

impl CellValues {
    pub fn fill(&mut self, space: &Space, cell: usize, nodes: &[Node]) {
        let basis = space.basis(cell);
        self.map(space, cell, nodes);
        basis.tabulate(nodes.iter().map(|node| node.at), &mut self.table, &mut self.scratch);
        self.polynomials.clear();
        self.polynomials.extend(0..basis.len());
        self.append_enriched(space, cell, nodes);
    }

    /// Only the polynomials that are not zero on a side. u runs along the side, and v is unused.
    pub(super) fn fill_side(&mut self, space: &Space, at: CellSide, nodes: &[Node]) {
        let basis = space.basis(at.cell);
        self.map(space, at.cell, nodes);
        let direction = Point::from(basis.shape.direction(at.side));
        for jacobian in &mut self.jacobians {
            *jacobian = Matrix2::from_columns(&[*jacobian * direction, Point::zeros()]);
        }
        let fractions = nodes.iter().map(|node| basis.shape.fraction(at.side, node.at));
        basis.tabulate_side(fractions, &mut self.table, &mut self.scratch);
        self.polynomials.clear();
        self.polynomials.extend(basis.on_side(at.side));
        self.append_enriched(space, at.cell, nodes);
    }

    /// The gradients in x and y, at each point (row), of the fields with these coefficients.
    pub fn gradients(&self, coefficients: MatRef<f64>, [dx, dy]: &mut [Buffer; 2]) {
        dx.set_product(self.table.du.view(), coefficients);
        dy.set_product(self.table.dv.view(), coefficients);
        for (row, jacobian) in self.jacobians.iter().enumerate() {
            let scale = jacobian.determinant().recip();
            let [a, b, c, d] = [jacobian.m22, -jacobian.m21, -jacobian.m12, jacobian.m11]
                .map(|entry| entry * scale);
            for field in 0..coefficients.ncols() {
                let (du, dv) = (dx[(row, field)], dy[(row, field)]);
                (dx[(row, field)], dy[(row, field)]) = (a * du + b * dv, c * du + d * dv);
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

    /// Adds a column for each window · (F − offset).
    fn append_enriched(&mut self, space: &Space, cell: usize, nodes: &[Node]) {
        let (geometry, vertices) =
            (space.grid().geometry(cell), space.grid().cells[cell].vertices());
        let (first, count) = (self.polynomials.len(), space.enriched(cell));
        if count == 0 {
            return;
        }
        self.table.reshape(nodes.len(), first + count);
        self.offsets.reshape(first, count);
        for (attachment, window, columns) in space.windows(cell) {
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
                &mut self.table,
                first + columns.start,
            );
            for (term, column) in columns.enumerate() {
                let offsets = window.offsets.col_as_slice(term);
                for (out, &function) in
                    self.offsets.column_mut(column).iter_mut().zip(&self.polynomials)
                {
                    *out = offsets.get(function).copied().unwrap_or(0.0);
                }
            }
        }
        for part in [&mut self.table.value, &mut self.table.du, &mut self.table.dv] {
            let (polynomials, enriched) = part.view_mut().split_at_col_mut(first);
            add_product(enriched, -1.0, polynomials.as_ref(), self.offsets.view());
        }
        for (_, window, columns) in space.windows(cell) {
            vectorised(
                #[inline(always)]
                || self.multiply(window, first + columns.start..first + columns.end),
            );
        }
    }

    #[inline(always)]
    fn multiply(&mut self, window: &Window, columns: std::ops::Range<usize>) {
        let Some(weights) = &window.weights else { return };
        let (table, points) = (&mut self.table, self.positions.len());
        self.scratch.clear(points, 3);
        for (column, &function) in self.polynomials.iter().enumerate() {
            let Some(&weight) = weights.get(function).filter(|&&weight| weight != 0.0) else {
                continue;
            };
            for (part, all) in [&table.value, &table.du, &table.dv].into_iter().enumerate() {
                add_scaled(self.scratch.column_mut(part), weight, all.column(column));
            }
        }
        let [window, window_du, window_dv] =
            self.scratch.columns_mut(0).map(|part| &part[..points]);
        for column in columns {
            let value = &mut table.value.column_mut(column)[..points];
            for (slope, window_slope) in [(&mut table.du, window_du), (&mut table.dv, window_dv)] {
                let slope = &mut slope.column_mut(column)[..points];
                for row in 0..points {
                    slope[row] = slope[row] * window[row] + value[row] * window_slope[row];
                }
            }
            value.iter_mut().zip(window).for_each(|(value, window)| *value *= window);
        }
    }
}

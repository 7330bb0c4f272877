//! The evaluator: a cell's functions at points, whether the cell is enriched or not.

use faer::MatRef;
use nalgebra::Matrix2;

use super::Space;
use super::enrichment::{Attachment, Window};
use crate::element::{Point, Table};
use crate::numerics::{Buffer, add_product, add_scaled};
use crate::quadrature::Node;

/// Long rules are evaluated this many points at a time, to keep the tables in the cache.
pub(crate) const BATCH: usize = 128;

/// A buffer that is refilled for each cell.
#[derive(Clone, Default)]
pub(crate) struct CellValues {
    /// The polynomials, then the enriched functions.
    pub table: Table,
    pub positions: Vec<Point>,
    pub jacobians: Vec<Matrix2<f64>>,
    corner: Table,
    window: Buffer,
    scratch: Buffer,
}

impl CellValues {
    pub fn fill(&mut self, space: &Space, cell: usize, nodes: &[Node]) {
        let (geometry, basis) = (space.grid().geometry(cell), space.basis(cell));
        self.positions.clear();
        self.jacobians.clear();
        for node in nodes {
            let (position, jacobian) = geometry.map(node.at);
            self.positions.push(position);
            self.jacobians.push(jacobian);
        }
        basis.tabulate(nodes.iter().map(|node| node.at), &mut self.table, &mut self.scratch);
        self.table.reshape(nodes.len(), basis.len() + space.enriched(cell));
        let mut first = basis.len();
        for attachment in &space.enrichment.attachments[cell] {
            self.fill_corner(space, cell, attachment, nodes);
            for window in &attachment.windows {
                self.append(window, first);
                first += window.offsets.ncols();
            }
        }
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

    /// The corner's own functions F.
    fn fill_corner(&mut self, space: &Space, cell: usize, attachment: &Attachment, nodes: &[Node]) {
        let corner = &space.enrichment.corners[attachment.corner];
        let (geometry, vertices) =
            (space.grid().geometry(cell), space.grid().cells[cell].vertices());
        let table = &mut self.corner;
        table.reshape(nodes.len(), corner.functions.len());
        for (row, node) in nodes.iter().enumerate() {
            let offset = match node.from_vertex {
                Some((vertex, step)) if vertices[vertex] == corner.joint.vertex => {
                    geometry.offset(vertex, step)
                }
                _ => self.positions[row] - corner.joint.position,
            };
            let jacobian = &self.jacobians[row];
            corner.functions.evaluate(offset, attachment.near, |term, value, gradient| {
                table.value[(row, term)] = value;
                table.du[(row, term)] = jacobian.m11 * gradient.x + jacobian.m21 * gradient.y;
                table.dv[(row, term)] = jacobian.m12 * gradient.x + jacobian.m22 * gradient.y;
            });
        }
    }

    /// Writes window · (F − offset) to the columns from `first` on.
    fn append(&mut self, window: &Window, first: usize) {
        let (used, terms) = window.offsets.shape();
        let Self { table, corner, .. } = self;
        for (all, own) in [
            (&mut table.value, &corner.value),
            (&mut table.du, &corner.du),
            (&mut table.dv, &corner.dv),
        ] {
            let (polynomials, enriched) = all.view_mut().split_at_col_mut(first);
            let mut enriched = enriched.subcols_mut(0, terms);
            enriched.copy_from(own.view());
            add_product(
                enriched,
                -1.0,
                polynomials.as_ref().subcols(0, used),
                window.offsets.as_ref(),
            );
        }
        let Some(weights) = &window.weights else { return };
        let points = table.value.rows();
        self.window.clear(points, 3);
        for (part, all) in [&table.value, &table.du, &table.dv].into_iter().enumerate() {
            for (function, &weight) in
                weights.iter().enumerate().filter(|&(_, &weight)| weight != 0.0)
            {
                add_scaled(self.window.column_mut(part), weight, all.column(function));
            }
        }
        let (window, window_du, window_dv) =
            (self.window.column(0), self.window.column(1), self.window.column(2));
        for function in first..first + terms {
            let (value, du, dv) = (
                table.value.column_mut(function),
                table.du.column_mut(function),
                table.dv.column_mut(function),
            );
            for row in 0..points {
                du[row] = du[row] * window[row] + value[row] * window_du[row];
                dv[row] = dv[row] * window[row] + value[row] * window_dv[row];
                value[row] *= window[row];
            }
        }
    }
}

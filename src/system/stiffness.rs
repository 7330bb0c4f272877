//! The matrix ∫ ∇u·∇v dA of one cell.

use faer::Mat;
use nalgebra::Matrix2;

use crate::element::{Basis, Geometry, Local, Shape, Table, line};
use crate::numerics::{Buffer, Cache, add_product, set_product, vectorised};
use crate::quadrature::{Node, legendre, plain_rule};
use crate::space::{CellValues, Space, batches};

/// Scratch space, refilled for each cell.
#[derive(Default)]
pub(super) struct Stiffness {
    /// In the order of the cell's functions.
    pub matrix: Buffer,
    values: CellValues,
    nodes: Vec<Node>,
    metrics: Buffer,
    fluxes: [Buffer; 2],
}

/// What the weight of a point makes of products of local derivatives: g_uu, g_uv and g_vv.
#[inline]
fn metric(jacobian: &Matrix2<f64>, weight: f64) -> [f64; 3] {
    let (du, dv) = (jacobian.column(0), jacobian.column(1));
    let scale = weight / jacobian.determinant();
    [scale * dv.norm_squared(), -scale * du.dot(&dv), scale * du.norm_squared()]
}

impl Stiffness {
    pub fn fill(&mut self, space: &Space, cell: usize) {
        let (geometry, basis, enriched) =
            (space.grid().geometry(cell), space.basis(cell), space.enriched(cell));
        self.matrix.reshape(basis.len() + enriched, basis.len() + enriched);
        let points = gauss_points(&geometry, basis.order, (enriched > 0).then_some(space.digits));
        self.metrics.reshape(points * points, 3);
        for (row, node) in plain_rule(basis.shape, points).enumerate() {
            for (part, value) in
                metric(&geometry.map(node.at).1, node.weight).into_iter().enumerate()
            {
                self.metrics[(row, part)] = value;
            }
        }
        match basis.shape {
            Shape::Quad => self.quad_block(basis, points),
            Shape::Triangle => self.triangle_block(basis, points),
        }
        if enriched > 0 {
            self.enriched_columns(space, cell, basis.len());
        }
    }

    /// By sum factorisation: first over v for each pair of functions of v, then over u.
    fn quad_block(&mut self, basis: Basis, points: usize) {
        let pairs = LinePairs::get(basis, points);
        let [partial, whole] = &mut self.fluxes;
        partial.reshape(4 * points, pairs.products.ncols());
        for (term, part) in [2, 1, 1, 0].into_iter().enumerate() {
            let metric =
                faer::MatRef::from_column_major_slice(self.metrics.column(part), points, points);
            let out = partial.view_mut().subrows_mut(term * points, points);
            set_product(out, metric, pairs.products.subrows((3 - term) * points, points));
        }
        whole.set_product(pairs.transposed.as_ref(), partial.view());
        let count = basis.order + 1;
        for (column, &(sign, i, j)) in pairs.factors.iter().enumerate() {
            for (out, &(other_sign, k, l)) in
                self.matrix.column_mut(column).iter_mut().zip(pairs.factors)
            {
                *out = sign * other_sign * whole[(i * count + k, j * count + l)];
            }
        }
    }

    fn triangle_block(&mut self, basis: Basis, points: usize) {
        static TABLES: Cache<(Basis, usize), Table> = Cache::new();
        let table = TABLES.get((basis, points), || {
            basis
                .table(&plain_rule(basis.shape, points).map(|node| node.at).collect::<Vec<Local>>())
        });
        let mut block = self.matrix.view_mut().submatrix_mut(0, 0, basis.len(), basis.len());
        block.fill(0.0);
        add_rows(block, table, 0, &self.metrics, &mut self.fluxes);
    }

    /// Only these need the singular rule, as the polynomials' own rule is as exact.
    fn enriched_columns(&mut self, space: &Space, cell: usize, first: usize) {
        let size = self.matrix.rows();
        self.matrix.view_mut().subrows_mut(first, size - first).fill(0.0);
        space.cell_rule(cell, &mut self.nodes);
        for nodes in batches(&self.nodes) {
            self.values.fill(space, cell, nodes);
            self.metrics.reshape(nodes.len(), 3);
            let [uu, uv, vv] = self.metrics.columns_mut(0);
            for (row, (node, jacobian)) in nodes.iter().zip(&self.values.jacobians).enumerate() {
                [uu[row], uv[row], vv[row]] = metric(jacobian, node.weight);
            }
            let rows = self.matrix.view_mut().subrows_mut(first, size - first);
            add_rows(rows, &self.values.table, first, &self.metrics, &mut self.fluxes);
        }
        for column in first..size {
            for row in 0..first {
                self.matrix[(row, column)] = self.matrix[(column, row)];
            }
            // The functions may be nearly dependent, or so small that they are mostly round-off.
            self.matrix[(column, column)] = self.matrix[(column, column)] * (1.0 + 1e-11) + 1e-19;
        }
    }
}

/// Adds the products of a table's functions from `first` on (rows) with all of them.
fn add_rows(
    mut out: faer::MatMut<f64>,
    table: &Table,
    first: usize,
    metrics: &Buffer,
    fluxes: &mut [Buffer; 2],
) {
    for (axis, flux) in fluxes.iter_mut().enumerate() {
        flux.reshape(metrics.rows(), out.nrows());
        let weights = [metrics.column(axis), metrics.column(axis + 1)];
        vectorised(
            #[inline(always)]
            || {
                for column in 0..flux.columns() {
                    let slopes =
                        table.du.column(first + column).iter().zip(table.dv.column(first + column));
                    let terms = slopes.zip(weights[0].iter().zip(weights[1]));
                    for (out, ((du, dv), (a, b))) in flux.column_mut(column).iter_mut().zip(terms) {
                        *out = a * du + b * dv;
                    }
                }
            },
        );
        add_product(
            out.as_mut(),
            1.0,
            flux.view().transpose(),
            [&table.du, &table.dv][axis].view(),
        );
    }
}

/// Gauss points each way. The fewest keep the order of convergence; an enriched cell needs its
/// polynomial block to `digits`, as there the polynomials' high degrees carry a share of F.
fn gauss_points(geometry: &Geometry, order: usize, digits: Option<f64>) -> usize {
    let fewest = order + 1 + geometry.curve.map_or(0, |curve| curve.order.min(3) - 1);
    let Some(digits) = digits else { return fewest };
    let areas = geometry.shape.vertices().iter().map(|&at| geometry.map(at).1.determinant());
    let (least, most) = areas
        .fold((f64::INFINITY, 0.0f64), |(least, most), area| (least.min(area), most.max(area)));
    let ellipse = ((most + least) / (most - least)).acosh();
    fewest + ((0.8 * digits / ellipse).round() as usize).min(12)
}

/// Products of two functions of one coordinate at the Gauss points.
struct LinePairs {
    /// A column for each pair; blocks of rows for value·value, value·slope, slope·value, slope·slope.
    products: Mat<f64>,
    transposed: Mat<f64>,
    factors: &'static [(f64, usize, usize)],
}

impl LinePairs {
    fn get(basis: Basis, points: usize) -> &'static Self {
        static PAIRS: Cache<(Basis, usize), LinePairs> = Cache::new();
        PAIRS.get((basis, points), || {
            let lines: Vec<_> =
                legendre(points).iter().map(|&(t, _)| line(basis.order, t)).collect();
            let count = basis.order + 1;
            let products = Mat::from_fn(4 * points, count * count, |row, pair| {
                let (term, at) = (row / points, &lines[row % points]);
                at[pair / count][term / 2] * at[pair % count][term % 2]
            });
            Self { transposed: products.transpose().to_owned(), products, factors: basis.factors() }
        })
    }
}

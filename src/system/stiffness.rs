//! The matrix ∫ ∇u·∇v dA of one cell.

use faer::Mat;
use nalgebra::Matrix2;

use crate::element::{Basis, Geometry, LANES, Local, Shape, Table, line};
use crate::numerics::{Buffer, Cache, add_product, combine, set_product, vectorised};
use crate::quadrature::{Node, legendre, plain_rule};
use crate::space::{CellValues, Space, batches};

/// Scratch space, refilled for each cell.
#[derive(Default)]
pub(super) struct Stiffness {
    /// The products of the polynomials, in a layout that `places` describes.
    polynomials: Buffer,
    places: Vec<Place>,
    /// A row for each enriched function, and a column for each of the cell's functions.
    enriched: Buffer,
    /// The functions in the order in which they are read.
    arranged: Vec<Place>,
    /// Each enriched function's index in that order, and its row.
    arranged_enriched: Vec<(usize, usize)>,
    values: CellValues,
    nodes: Vec<Node>,
    metrics: Buffer,
    fluxes: [Buffer; 2],
}

/// The product of two polynomials lies at the one's `row` plus the other's `column`.
#[derive(Clone, Copy, Default)]
struct Place {
    function: usize,
    sign: f64,
    row: usize,
    column: usize,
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
        let points = gauss_points(&geometry, basis.order, (enriched > 0).then_some(space.digits));
        self.metrics.reshape(points * points, 3);
        let [uu, uv, vv] = self.metrics.columns_mut(0);
        plain_rule(basis.shape, points).enumerate().for_each(|(row, node)| {
            [uu[row], uv[row], vv[row]] = metric(&geometry.map(node.at).1, node.weight);
        });
        self.places.clear();
        match basis.shape {
            Shape::Quad => self.quad_block(basis, points),
            Shape::Triangle => self.triangle_block(basis, points),
        }
        self.enriched.clear(enriched.next_multiple_of(LANES), basis.len() + enriched);
        if enriched > 0 {
            self.enriched_rows(space, cell, basis.len());
        }
    }

    /// Sets the order in which [`Self::lower_column`] takes some functions, each with a sign.
    pub fn arrange(&mut self, functions: impl Iterator<Item = (usize, f64)>) {
        self.arranged.clear();
        self.arranged_enriched.clear();
        for (index, (function, sign)) in functions.enumerate() {
            let place = self.places.get(function).copied().unwrap_or_else(|| {
                self.arranged_enriched.push((index, function - self.places.len()));
                Place { function, sign: 1.0, ..Place::default() }
            });
            self.arranged.push(Place { sign: sign * place.sign, ..place });
        }
    }

    /// A column from the diagonal down.
    pub fn lower_column(&self, column: usize, out: &mut [f64]) {
        let (own, rows) = (self.arranged[column], &self.arranged[column..]);
        let polynomial_sign = |place: &Place| {
            place.sign * self.places.get(place.function).map_or(1.0, |own| own.sign)
        };
        if let Some(enriched) = own.function.checked_sub(self.places.len()) {
            for (out, row) in out.iter_mut().zip(rows) {
                *out = own.sign * polynomial_sign(row) * self.enriched[(enriched, row.function)];
            }
            return;
        }
        let products = &self.polynomials.as_slice()[own.column..];
        for (out, row) in out.iter_mut().zip(rows) {
            *out = own.sign * row.sign * products[row.row];
        }
        for &(index, enriched) in
            self.arranged_enriched.iter().filter(|&&(index, _)| index > column)
        {
            out[index - column] = polynomial_sign(&own)
                * self.arranged[index].sign
                * self.enriched[(enriched, own.function)];
        }
    }

    /// By sum factorisation: first over v for each pair of functions of v, then over u.
    fn quad_block(&mut self, basis: Basis, points: usize) {
        let (pairs, partial) = (LinePairs::get(basis, points), &mut self.fluxes[0]);
        partial.reshape(4 * points, pairs.products.ncols());
        for (term, part) in [2, 1, 1, 0].into_iter().enumerate() {
            let metric =
                faer::MatRef::from_column_major_slice(self.metrics.column(part), points, points);
            let out = partial.view_mut().subrows_mut(term * points, points);
            set_product(out, metric, pairs.products.subrows((3 - term) * points, points));
        }
        self.polynomials.set_product(pairs.transposed.as_ref(), partial.view());
        let count = basis.order + 1;
        self.places.extend(basis.factors().iter().enumerate().map(|(function, &(sign, i, j))| {
            let row = i + j * count * count;
            Place { function, sign, row, column: row * count }
        }));
    }

    fn triangle_block(&mut self, basis: Basis, points: usize) {
        static TABLES: Cache<(Basis, usize), Table> = Cache::new();
        let table = TABLES.get((basis, points), || {
            basis
                .table(&plain_rule(basis.shape, points).map(|node| node.at).collect::<Vec<Local>>())
        });
        let size = basis.len();
        self.polynomials.clear(size, size);
        let metrics =
            (0..points * points).map(|point| [0, 1, 2].map(|part| self.metrics[(point, part)]));
        add_own_products(self.polynomials.view_mut(), table, metrics, &mut self.fluxes);
        self.places.extend((0..size).map(|row| Place {
            function: row,
            sign: 1.0,
            row,
            column: row * size,
        }));
    }

    /// Only these need the singular rule, as the polynomials' own rule is as exact.
    fn enriched_rows(&mut self, space: &Space, cell: usize, first: usize) {
        let count = self.enriched.columns() - first;
        space.cell_rule(cell, &mut self.nodes);
        for nodes in batches(&self.nodes) {
            self.values.fill(space, cell, nodes);
            let metrics = nodes
                .iter()
                .zip(&self.values.jacobians)
                .map(|(node, jacobian)| metric(jacobian, node.weight));
            let own = self.enriched.view_mut().subcols_mut(first, count);
            add_own_products(own, &self.values.enriched, metrics, &mut self.fluxes);
            self.values.polynomials.integrate(&self.fluxes, &mut self.enriched);
        }
        for row in 0..count {
            // The functions may be nearly dependent, or so small that they are mostly round-off.
            self.enriched[(row, first + row)] =
                self.enriched[(row, first + row)] * (1.0 + 1e-11) + 1e-19;
        }
    }
}

/// Finds the fluxes of a table's functions, and adds their products with the first functions.
fn add_own_products(
    mut out: faer::MatMut<f64>,
    table: &Table,
    metrics: impl Iterator<Item = [f64; 3]>,
    fluxes: &mut [Buffer; 2],
) {
    fluxes.iter_mut().for_each(|flux| flux.reshape(table.du.rows(), table.du.columns()));
    let [in_u, in_v] = fluxes;
    vectorised(
        #[inline(always)]
        || {
            for (point, [uu, uv, vv]) in metrics.enumerate() {
                let slopes = [table.du.column(point), table.dv.column(point)];
                combine(in_u.column_mut(point), [uu, uv], slopes);
                combine(in_v.column_mut(point), [uv, vv], slopes);
            }
        },
    );
    for (flux, slopes) in [(in_u, &table.du), (in_v, &table.dv)] {
        let slopes = slopes.view().subrows(0, out.ncols());
        add_product(out.as_mut(), 1.0, flux.view(), slopes.transpose());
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
            Self { transposed: products.transpose().to_owned(), products }
        })
    }
}

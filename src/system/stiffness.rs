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
    /// The products of the polynomials, in a layout that [`places`] describes.
    polynomials: Buffer,
    /// A row for each enriched function, and a column for each of the cell's functions.
    enriched: Buffer,
    values: CellValues,
    nodes: Vec<Node>,
    metrics: Buffer,
    fluxes: [Buffer; 2],
}

/// The polynomials in the order of the matrix: the interior ones first.
fn arranged(basis: Basis) -> impl Iterator<Item = usize> + Clone {
    basis.interior().chain(0..basis.interior().start)
}

/// Where a function that is not an interior one lies in the matrix, after those.
pub(super) fn outer_index(basis: Basis, function: usize) -> usize {
    if function < basis.len() { function } else { function - basis.interior().len() }
}

/// For the lower triangle, column by column: where each product lies, and its sign.
fn places(basis: Basis) -> &'static [(u32, f32)] {
    static PLACES: Cache<Basis, Vec<(u32, f32)>> = Cache::new();
    PLACES.get(basis, || {
        let (count, functions) = (basis.order + 1, Vec::from_iter(arranged(basis)));
        let factors = (basis.shape == Shape::Quad).then(|| basis.factors());
        let place = |own: usize, other: usize| {
            let Some(factors) = factors else { return ((own + other * basis.len()) as u32, 1.0) };
            let (own, other) = (factors[own], factors[other]);
            let (high, low) = if own.2 >= other.2 { (own, other) } else { (other, own) };
            let column = high.2 * (high.2 + 1) / 2 + low.2;
            (((column * count + high.1) * count + low.1) as u32, (own.0 * other.0) as f32)
        };
        let mut places = Vec::with_capacity(basis.len() * (basis.len() + 1) / 2);
        for (column, &own) in functions.iter().enumerate() {
            places.extend(functions[column..].iter().map(|&other| place(own, other)));
        }
        places
    })
}

/// What the weight of a point makes of products of local derivatives: g_uu, g_uv and g_vv.
#[inline]
fn metric(jacobian: &Matrix2<f64>, weight: f64) -> [f64; 3] {
    let (du, dv) = (jacobian.column(0), jacobian.column(1));
    let scale = weight / jacobian.determinant();
    [scale * dv.norm_squared(), -scale * du.dot(&dv), scale * du.norm_squared()]
}

impl Stiffness {
    /// Makes `out` the lower triangle: the interior polynomials, the others, the enriched functions.
    pub fn find(&mut self, space: &Space, cell: usize, out: &mut Buffer) {
        let (geometry, basis, enriched) =
            (space.grid().geometry(cell), space.basis(cell), space.enriched(cell));
        let points = gauss_points(&geometry, basis.order, (enriched > 0).then_some(space.digits));
        self.metrics.reshape(points * points, 3);
        let [uu, uv, vv] = self.metrics.columns_mut(0);
        plain_rule(basis.shape, points).enumerate().for_each(|(row, node)| {
            [uu[row], uv[row], vv[row]] = metric(&geometry.map(node.at).1, node.weight);
        });
        match basis.shape {
            Shape::Quad => self.quad_block(basis, points),
            Shape::Triangle => self.triangle_block(basis, points),
        }
        self.enriched.clear(enriched.next_multiple_of(LANES), basis.len() + enriched);
        if enriched > 0 {
            self.enriched_rows(space, cell, basis.len());
        }
        let (size, products, mut places) =
            (basis.len(), self.polynomials.as_slice(), places(basis));
        out.reshape(size + enriched, size + enriched);
        for (column, function) in arranged(basis).enumerate() {
            let (plain, rest) = out.column_mut(column)[column..].split_at_mut(size - column);
            let own = places.split_off(..plain.len()).expect("there is a place for each entry");
            for (out, &(place, sign)) in plain.iter_mut().zip(own) {
                *out = f64::from(sign) * products[place as usize];
            }
            rest.iter_mut().zip(self.enriched.column(function)).for_each(|(out, own)| *out = *own);
        }
        for column in size..size + enriched {
            out.column_mut(column)[size..]
                .copy_from_slice(&self.enriched.column(column)[..enriched]);
        }
    }

    /// By sum factorisation: first over v for each pair of functions of v, then over u.
    fn quad_block(&mut self, basis: Basis, points: usize) {
        let (pairs, partial) = (LinePairs::get(basis, points), &mut self.fluxes[0]);
        partial.reshape(4 * points, pairs.of_v.ncols());
        for (term, part) in [2, 1, 1, 0].into_iter().enumerate() {
            let metric =
                faer::MatRef::from_column_major_slice(self.metrics.column(part), points, points);
            let out = partial.view_mut().subrows_mut(term * points, points);
            set_product(out, metric, pairs.of_v.subrows((3 - term) * points, points));
        }
        self.polynomials.set_product(pairs.of_u.as_ref(), partial.view());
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
    /// A row for each pair; blocks of columns for value·value, value·slope, slope·value, slope·slope.
    of_u: Mat<f64>,
    /// The transpose, but by symmetry only for pairs whose second function is no later.
    of_v: Mat<f64>,
}

impl LinePairs {
    fn get(basis: Basis, points: usize) -> &'static Self {
        static PAIRS: Cache<(Basis, usize), LinePairs> = Cache::new();
        PAIRS.get((basis, points), || {
            let lines: Vec<_> =
                legendre(points).iter().map(|&(t, _)| line(basis.order, t)).collect();
            let count = basis.order + 1;
            let of_u = Mat::from_fn(count * count, 4 * points, |pair, column| {
                let (term, at) = (column / points, &lines[column % points]);
                at[pair / count][term / 2] * at[pair % count][term % 2]
            });
            let pairs =
                Vec::from_iter((0..count).flat_map(|high| high * count..=high * (count + 1)));
            let of_v = Mat::from_fn(4 * points, pairs.len(), |row, pair| of_u[(pairs[pair], row)]);
            Self { of_u, of_v }
        })
    }
}

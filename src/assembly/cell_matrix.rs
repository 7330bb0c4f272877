//! The matrix of a form on one cell: K_ab = ∫ (∇N_a·∇N_b + c·N_a N_b) w dA.
//!
//! Products of two polynomials take a Gauss rule. Only the rows of the enriched functions take the
//! long rule that a corner needs. The tests hold both to one plain loop over a fine rule.

use std::sync::OnceLock;

use super::form::{Form, PointForm};
use super::polynomial_block::PolynomialBlock;
use crate::element::{Basis, Geometry, LANES, Local, Shape, ShapeTable};
use crate::equation::Coordinates;
use crate::linalg::{Buffer, Cache, add_product, add_scaled, vectorised};
use crate::quadrature::{QuadraturePoint, gauss_rule};
use crate::space::{CellValues, Space, batches};

/// Enriched functions may be nearly dependent, so their diagonal is raised by this share. That
/// keeps the matrix definite, and changes energies by no more than that share of the enrichment's.
const RELATIVE_SHIFT: f64 = 1e-11;

/// They may also be so small as to be mostly round-off, so this is added, times the measure. The
/// stiffness of a function of size one is about one.
const ABSOLUTE_SHIFT: f64 = 1e-19;

/// A Gauss rule gains at most this many points for a cell's distortion.
const MOST_EXTRA_POINTS: usize = 12;

/// What the Fourier modes of one space share. The stiffness of the mode n is S + n²M, so the rows of each
/// cell's enriched functions are integrated once in S and once in M.
pub(crate) struct SharedRows(Vec<OnceLock<[Buffer; 2]>>);

impl SharedRows {
    pub fn new(space: &Space) -> Self {
        Self(space.grid().cells.iter().map(|_| OnceLock::new()).collect())
    }
}

/// Scratch space, refilled for each cell.
#[derive(Default)]
pub(super) struct CellMatrix {
    /// A row and a column for each polynomial, and then for each enriched function.
    matrix: Buffer,
    form: Vec<PointForm>,
    polynomial_block: PolynomialBlock,
    rule: Vec<QuadraturePoint>,
    values: CellValues,
    weighted: ShapeTable,
    enriched_rows: Buffer,
}

impl CellMatrix {
    /// With `shared` rows, the form must be the stiffness of a Fourier mode.
    pub fn integrate(
        &mut self,
        space: &Space,
        cell: usize,
        form: Form,
        shared: Option<&SharedRows>,
    ) -> &Buffer {
        let (basis, enriched) = (space.basis(cell), space.enriched(cell));
        self.matrix.reshape(basis.len() + enriched, basis.len() + enriched);
        self.integrate_polynomials(space, cell, form);
        if enriched > 0 {
            match shared {
                Some(shared) => self.combine_enriched(space, cell, form, shared),
                None => self.integrate_enriched(space, cell, form),
            }
            self.place_enriched(space, cell, form);
        }
        &self.matrix
    }

    fn integrate_polynomials(&mut self, space: &Space, cell: usize, form: Form) {
        let (geometry, basis) = (space.grid().geometry(cell), space.basis(cell));
        let digits = (space.enriched(cell) > 0).then_some(space.digits);
        let points = gauss_points(&geometry, basis.order, form, digits);
        self.form.clear();
        for point in gauss_rule(basis.shape, points) {
            let (position, jacobian) = geometry.map(point.at);
            self.form.push(form.at(position, &jacobian, point.weight));
        }
        if basis.shape == Shape::Quad {
            let block = &mut self.polynomial_block;
            return block.integrate(basis, points, &self.form, form.has_mass(), &mut self.matrix);
        }
        let table = triangle_table(basis, points);
        weigh(table, &self.form, form.has_mass(), &mut self.weighted);
        let mut block = self.matrix.view_mut().get_mut(..basis.len(), ..basis.len());
        block.fill(0.0);
        let parts = self.weighted.parts().into_iter().zip(table.parts());
        for (weighted, table) in parts.skip(usize::from(!form.has_mass())) {
            add_product(block.as_mut(), 1.0, weighted.view(), table.transpose());
        }
    }

    fn combine_enriched(&mut self, space: &Space, cell: usize, form: Form, shared: &SharedRows) {
        let [in_plane, round_axis] = shared.0[cell].get_or_init(|| {
            [Form { harmonic: 0, ..form }, Form { diffusion: 0.0, harmonic: 1, ..form }].map(
                |part| {
                    self.integrate_enriched(space, cell, part);
                    self.enriched_rows.clone()
                },
            )
        });
        self.enriched_rows.clone_from(in_plane);
        let square = form.harmonic.pow(2) as f64;
        add_scaled(self.enriched_rows.as_mut_slice(), square, round_axis.as_slice());
    }

    fn integrate_enriched(&mut self, space: &Space, cell: usize, form: Form) {
        let (basis, enriched) = (space.basis(cell), space.enriched(cell));
        self.enriched_rows.clear(enriched.next_multiple_of(LANES), basis.len() + enriched);
        space.cell_rule(cell, basis.order, &mut self.rule);
        for batch in batches(&self.rule) {
            self.values.fill(space, cell, batch);
            self.form.clear();
            for (q, point) in batch.iter().enumerate() {
                let (position, jacobian) = (self.values.positions[q], &self.values.jacobians[q]);
                self.form.push(form.at(position, jacobian, point.weight));
            }
            weigh(&self.values.enriched, &self.form, form.has_mass(), &mut self.weighted);
            if form.has_mass() {
                self.values.integrate::<true>(&self.weighted, &mut self.enriched_rows);
            } else {
                self.values.integrate::<false>(&self.weighted, &mut self.enriched_rows);
            }
        }
    }

    /// Copies the enriched rows into the matrix, and raises their diagonal.
    fn place_enriched(&mut self, space: &Space, cell: usize, form: Form) {
        let (basis, enriched) = (space.basis(cell), space.enriched(cell));
        let least = ABSOLUTE_SHIFT * form.coordinates.measure(space.grid().centre(cell));
        for row in 0..enriched {
            let a = basis.len() + row;
            for b in 0..=a {
                self.matrix[(a, b)] = self.enriched_rows[(row, b)];
                self.matrix[(b, a)] = self.enriched_rows[(row, b)];
            }
            self.matrix[(a, a)] += form.diffusion * (RELATIVE_SHIFT * self.matrix[(a, a)] + least);
        }
    }
}

/// Applies the form at each point to some functions. What is left is to multiply by the others.
fn weigh(functions: &ShapeTable, form: &[PointForm], has_mass: bool, out: &mut ShapeTable) {
    let rows = functions.du.rows();
    out.reshape(rows, form.len());
    vectorised(
        #[inline(always)]
        || {
            for (q, at) in form.iter().enumerate() {
                let derivatives = functions.du.column(q).iter().zip(functions.dv.column(q));
                let fluxes = out.du.column_mut(q).iter_mut().zip(out.dv.column_mut(q));
                for ((flux_u, flux_v), (du, dv)) in fluxes.zip(derivatives) {
                    *flux_u = at.uu * du + at.uv * dv;
                    *flux_v = at.uv * du + at.vv * dv;
                }
                if has_mass {
                    for (out, value) in
                        out.value.column_mut(q).iter_mut().zip(functions.value.column(q))
                    {
                        *out = at.mass * value;
                    }
                }
            }
        },
    );
}

fn triangle_table(basis: Basis, points: usize) -> &'static ShapeTable {
    static TABLES: Cache<(Basis, usize), ShapeTable> = Cache::new();
    TABLES.get((basis, points), || {
        let points: Vec<Local> = gauss_rule(basis.shape, points).map(|point| point.at).collect();
        basis.table(&points)
    })
}

/// Gauss points each way. The fewest keep the order of convergence. An enriched cell needs its
/// polynomial block to `digits`, as there the high degrees carry a share of the corner's function.
fn gauss_points(geometry: &Geometry, order: usize, form: Form, digits: Option<f64>) -> usize {
    let vertices = || geometry.shape.vertices().iter().map(|&at| geometry.map(at));
    let mut points = order + 1 + geometry.curve.map_or(0, |curve| curve.order.min(3) - 1);
    if form.has_mass() || form.coordinates == Coordinates::Cylindrical {
        points += 1;
    }
    let mut extra = digits.map_or(0, |digits| {
        points_for_reciprocal(vertices().map(|(_, jacobian)| jacobian.determinant()), digits)
    });
    if form.harmonic > 0 {
        // For n²/r, of which half the digits suffice: the solution is small where r is.
        let radii = vertices().map(|(position, _)| position.x);
        extra = extra.max(points_for_reciprocal(radii, 0.5 * digits.unwrap_or(order as f64)));
    }
    points + extra
}

/// The points that 1/f adds to a rule, for a linear f with these values at the vertices. Each takes
/// a factor ρ² off the error, where ρ is the size of the Bernstein ellipse through f's zero.
fn points_for_reciprocal(values: impl Iterator<Item = f64>, digits: f64) -> usize {
    /// ln 10 / 2 would be the bound; this is fitted against fine rules.
    const POINTS_PER_DIGIT: f64 = 0.8;
    let (mut least, mut most) = (f64::INFINITY, 0.0f64);
    for value in values {
        least = least.min(value);
        most = most.max(value);
    }
    let log_ellipse = ((most + least) / (most - least)).acosh();
    ((POINTS_PER_DIGIT * digits / log_ellipse).round() as usize).min(MOST_EXTRA_POINTS)
}

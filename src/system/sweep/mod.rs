//! The fast path: one real factorisation for all frequencies.
//!
//! With A = S + σM + D₀, τ = K + σ and U = [body loads, W], every solution is
//! φ = A⁻¹(U·u + τR·y), where (I − τH)y = Z·u and Z = RᵀA⁻¹U. On the poles of H that is a
//! diagonal solve and a small dense one. The solutions of all frequencies span few dimensions,
//! so only a basis of them is carried into the water.

mod band;
mod reduced;

use faer::{Mat, MatRef};

use super::Parts;
use super::cholesky::Cholesky;
use super::matrix::Matrix;
use super::poles::{Poles, Surface};
use super::ports::Port;
use super::solution::{Compressed, Found};
use super::tree::{Reach, Tree};
use crate::diagnostics::Result;
use crate::numerics::{Buffer, add_product, add_scaled, add_symmetric_product, product};
use band::Band;
use reduced::Reduced;

/// The Krylov space is first fitted to this many of the frequencies.
const TRIALS: usize = 6;

/// On a surface of so few points, a generous start costs less than trials.
const SHORT: usize = 128;

pub(super) fn solve(parts: &Parts, mut matrix: Matrix) -> Result<Found> {
    let (problem, space) = (parts.problem, parts.space);
    let tolerance = 0.1f64.powf(space.digits);
    let highest = problem.deep.iter().copied().fold(0.0, f64::max);
    let shift = 0.25 * highest;

    (problem.progress)("open boundaries", 0.35);
    let ports = Port::all(parts)?;
    let trace = parts.surface();
    trace
        .faces
        .iter()
        .for_each(|face| matrix.add(&face.unknowns, shift, trace.mass(face).as_ref()));
    for port in &ports {
        port.base.iter().for_each(|base| matrix.add(&port.unknowns, 1.0, base.as_ref()));
    }
    (problem.progress)("factorisation", 0.4);
    let (loads, tree) = (Loads::new(parts, &ports), Tree::new(&space.numbering));
    let on_boundary = loads.unknowns.iter().copied().chain(trace.unknowns());
    let boundary = tree.reach(on_boundary.clone());
    let [kept, wanted] = match &parts.wanted {
        Some(cells) => [
            tree.reach(on_boundary.chain(space.unknowns_in(cells))),
            tree.reach(space.unknowns_in(cells)),
        ],
        None => [tree.everything(), tree.everything()],
    };
    let factor = Cholesky::new(tree, matrix, &kept)?;

    (problem.progress)("sweep", 0.65);
    let mut surface = Surface::new(&trace, &factor, highest + shift, tolerance);
    let (gram, on_surface) = loads.responses(&factor, &boundary, &surface);
    let energies: Vec<f64> =
        (0..gram.nrows()).map(|load| gram[(load, load)].max(1e-300).sqrt()).collect();
    // A rough start: the residuals of the true problems then show which directions matter.
    let is_short = trace.points.len() <= SHORT;
    let start = if is_short { 10.0 } else { 0.01 };
    surface.grow(Mat::from_fn(on_surface.nrows(), energies.len(), |row, load| {
        start * on_surface[(row, load)] / energies[load]
    }));

    let mut all: Vec<usize> = (0..problem.deep.len()).collect();
    all.sort_by(|&a, &b| problem.deep[b].total_cmp(&problem.deep[a]));
    let trials: Vec<usize> = all.iter().copied().step_by(all.len().div_ceil(TRIALS)).collect();
    all.sort_unstable();
    let mut trials = (trials.len() < all.len() && !is_short).then_some(trials);
    loop {
        let poles = surface.poles()?;
        let mut coupling = Buffer::default();
        coupling.set_product(on_surface.transpose(), poles.shapes.as_ref());
        let reduced = Reduced {
            problem,
            ports: &ports,
            shift,
            gram: gram.as_ref(),
            poles: &poles.values,
            coupling: &coupling,
        };
        // Scales that give the field of each load and each pole unit energy.
        let of_poles = poles.values.iter().map(|value| value.max(1e-300).sqrt());
        let scales: Vec<f64> = energies.iter().copied().chain(of_poles).collect();
        let misses = misses(on_surface.as_ref(), &poles, &coupling, &scales);

        if let Some(trials) = trials.take() {
            let band = Band::solve(&reduced, &trials, &scales, tolerance)?;
            if surface.mend(band.worst_images(misses.as_ref())) {
                continue;
            }
        }
        let band = Band::solve(&reduced, &all, &scales, tolerance)?;
        if surface.mend(band.worst_images(misses.as_ref())) {
            continue;
        }
        let (Compressed { mut basis, coefficients }, far) = band.compressed(tolerance);
        basis.row_iter_mut().zip(&scales).for_each(|(mut row, scale)| row *= scale.recip());

        let (of_loads, of_poles) = basis.split_at_row(energies.len());
        (problem.progress)("fields", 0.85);
        let mut fields = loads.combined(of_loads, &kept);
        surface.add_loads(product(poles.shapes.as_ref(), of_poles).as_ref(), &mut fields, &kept);
        factor.forward(&boundary, &kept, &mut fields);
        factor.backward(&wanted, &kept, &mut fields);
        return Ok(Found { fields, reach: Some(kept.only(&wanted)), coefficients, far });
    }
}

/// What the surface's equation leaves of each scaled load and pole.
fn misses(on_surface: MatRef<f64>, poles: &Poles, coupling: &Buffer, scales: &[f64]) -> Mat<f64> {
    let mut misses = Mat::zeros(on_surface.nrows(), scales.len());
    let (mut of_loads, mut of_poles) = misses.split_at_col_mut(on_surface.ncols());
    of_loads.copy_from(on_surface);
    add_product(of_loads, -1.0, poles.shapes.as_ref(), coupling.view().transpose());
    of_poles.copy_from(&poles.residuals);
    misses.col_iter_mut().zip(scales).for_each(|(mut miss, scale)| miss *= scale.recip());
    misses
}

/// U, on the unknowns where it is not zero.
struct Loads {
    unknowns: Vec<usize>,
    /// A row for each load.
    values: Buffer,
}

impl Loads {
    fn new(parts: &Parts, ports: &[Port]) -> Self {
        let on_hulls = parts.hulls.iter().flat_map(|hull| hull.unknowns());
        let mut unknowns: Vec<usize> =
            on_hulls.chain(ports.iter().flat_map(|port| port.unknowns.iter().copied())).collect();
        unknowns.sort_unstable();
        unknowns.dedup();
        let place = |unknown| super::open_end::place(&unknowns, unknown);
        let mut first = parts.problem.modes();
        let mut values =
            Buffer::zeros(first + ports.iter().map(Port::rank).sum::<usize>(), unknowns.len());
        parts.add_body_loads(&mut values, place);
        for port in ports {
            for (row, &unknown) in port.unknowns.iter().enumerate() {
                values
                    .view_mut()
                    .col_mut(place(unknown))
                    .subrows_mut(first, port.rank())
                    .copy_from(port.directions.row(row).transpose());
            }
            first += port.rank();
        }
        Self { unknowns, values }
    }

    /// (U·weights)ᵀ, laid out for a solve.
    fn combined(&self, weights: MatRef<f64>, reach: &Reach) -> Buffer {
        let own = product(weights.transpose(), self.values.view());
        let mut loads = Buffer::zeros(weights.ncols(), reach.len());
        for (column, &unknown) in self.unknowns.iter().enumerate() {
            add_scaled(loads.column_mut(reach.place(unknown)), 1.0, own.col_as_slice(column));
        }
        loads
    }

    /// UᵀA⁻¹U and Z.
    fn responses(
        &self,
        factor: &Cholesky,
        boundary: &Reach,
        surface: &Surface,
    ) -> (Mat<f64>, Mat<f64>) {
        let count = self.values.rows();
        let mut fields = self.combined(Mat::identity(count, count).as_ref(), boundary);
        factor.forward(boundary, boundary, &mut fields);
        let mut gram = Mat::zeros(count, count);
        add_symmetric_product(gram.as_mut(), 1.0, fields.view(), fields.view().transpose());
        factor.backward(&surface.reach, boundary, &mut fields);
        (
            Mat::from_fn(count, count, |i, j| gram[(i.max(j), i.min(j))]),
            surface.sample(&fields, boundary),
        )
    }
}

//! The simple path: a sparse complex LU at each frequency. The sweep is tested against it.

use faer::linalg::solvers::Solve;
use faer::sparse::{SparseColMat, Triplet};
use faer::{Mat, MatRef};
use rayon::prelude::*;

use super::Parts;
use super::cholesky::singular;
use super::matrix::Matrix;
use super::open_end::OpenEnd;
use super::solution::{Found, compress, pair_sizes};
use crate::diagnostics::Result;
use crate::numerics::{Buffer, Complex, product};
use crate::settings::Radiation;
use crate::space::Trace;

type Entries = Vec<Triplet<usize, usize, Complex>>;

pub(super) fn solve(parts: &Parts, stiffness: &Matrix) -> Result<Found> {
    let (problem, size) = (parts.problem, parts.space.len());
    (problem.progress)("factorisation", 0.4);
    let ends: Vec<OpenEnd> =
        problem.ends.iter().map(|end| OpenEnd::new(parts.space, end, problem.deep)).collect();
    let surface = parts.surface();
    let mut body_loads = Buffer::zeros(problem.cases(), size);
    parts.add_body_loads(&mut body_loads, |unknown| unknown);

    let at_frequency = |index: usize| {
        let mut loads = Mat::from_fn(size, problem.cases(), |unknown, case| {
            Complex::from(body_loads[(case, unknown)])
        });
        if let Some(end) = problem.incoming.map(|end| &ends[end]) {
            for (&unknown, profile) in end.unknowns.iter().zip(end.profiles.col_as_slice(index)) {
                loads[(unknown, problem.modes())] =
                    Complex::new(0.0, 2.0 * end.waves[index].wavenumber * profile);
            }
        }
        let entries = entries(parts, stiffness, &surface, &ends, index);
        let matrix =
            SparseColMat::try_new_from_triplets(size, size, &entries).map_err(|_| singular())?;
        let potentials = matrix.sp_lu().map_err(|_| singular())?.solve(&loads);
        // faer's LU does not report a singular matrix.
        let sound = (&matrix * &potentials - &loads).norm_l2() <= 1e-6 * loads.norm_l2();
        if sound { Ok(potentials) } else { Err(singular()) }
    };
    let potentials: Vec<Mat<Complex>> =
        (0..problem.deep.len()).into_par_iter().map(at_frequency).collect::<Result<_>>()?;

    let (mut far, mut snapshots) =
        (Vec::new(), Buffer::zeros(size, 2 * problem.cases() * potentials.len()));
    let columns = potentials
        .iter()
        .enumerate()
        .flat_map(|(index, each)| each.col_iter().map(move |column| (index, column)));
    for (case, (index, potential)) in columns.enumerate() {
        for (unknown, value) in potential.iter().enumerate() {
            (snapshots[(unknown, 2 * case)], snapshots[(unknown, 2 * case + 1)]) =
                (value.re, value.im);
        }
        far.extend(ends.iter().map(|end| {
            let shares = end.unknowns.iter().zip(end.profiles.col_as_slice(index));
            shares.map(|(&unknown, profile)| potential[unknown] * profile).sum::<Complex>()
                / end.waves[index].norm()
        }));
    }
    let allowed: Vec<f64> = pair_sizes(snapshots.view()).map(|size| 1e-14 * size).collect();
    let compressed = compress(snapshots.view(), &allowed);
    let mut fields = Buffer::zeros(compressed.basis.ncols(), size);
    fields.view_mut().copy_from(compressed.basis.transpose());
    Ok(Found { fields, reach: None, parity: None, coefficients: compressed.coefficients, far })
}

fn entries(
    parts: &Parts,
    stiffness: &Matrix,
    surface: &Trace,
    ends: &[OpenEnd],
    index: usize,
) -> Entries {
    let deep = parts.problem.deep[index];
    let mut entries = Entries::new();
    for (row, column, value) in stiffness.entries() {
        entries.push(Triplet::new(row, column, value.into()));
        entries.extend((row != column).then(|| Triplet::new(column, row, value.into())));
    }
    add_mass(&mut entries, surface, (-deep).into());
    for end in ends {
        let (wave, profile) = (end.waves[index], end.profiles.subcols(index, 1));
        let outgoing = Complex::new(0.0, wave.wavenumber);
        if parts.problem.radiation == Radiation::Sommerfeld {
            add_mass(&mut entries, &end.trace, outgoing);
        } else {
            add_block(
                &mut entries,
                &end.unknowns,
                outgoing / wave.norm(),
                product(profile, profile.transpose()).as_ref(),
            );
            add_block(&mut entries, &end.unknowns, Complex::ONE, end.modes.operator(deep).as_ref());
        }
    }
    entries
}

fn add_mass(entries: &mut Entries, trace: &Trace, factor: Complex) {
    trace
        .faces
        .iter()
        .for_each(|face| add_block(entries, &face.unknowns, factor, trace.mass(face).as_ref()));
}

fn add_block(entries: &mut Entries, unknowns: &[usize], factor: Complex, block: MatRef<f64>) {
    for (j, &column) in unknowns.iter().enumerate() {
        entries.extend(
            unknowns
                .iter()
                .enumerate()
                .map(|(i, &row)| Triplet::new(row, column, factor * block[(i, j)])),
        );
    }
}

//! One frequency of the sweep: a dense system of the size of W.
//!
//! With T = UᵀA⁻¹U + τZᵀ(I − τH)⁻¹Z, the traces w = Wᵀφ satisfy w = T_W·u, where
//! u = u₀ − [0; C·w] and u₀ is the problem's own load. C·w = E·w + ik·b·a, with E evanescent and
//! a = bᵀw the strength of the propagating mode at each end.
//!
//! The unknowns are the near poles' y, then w, then a. Under the modal condition only the columns
//! of a are complex, so all but the last step of the elimination is in real numbers.

use std::ops::Range;

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::lu::partial_pivoting::factor::{lu_in_place, lu_in_place_scratch};
use faer::linalg::solvers::Solve;
use faer::linalg::triangular_solve::solve_upper_triangular_in_place;
use faer::{Mat, MatMut, MatRef, Par};

use super::sector::Sector;
use crate::numerics::{Buffer, Complex, add_product, add_scaled, set_product, vectorised};
use crate::settings::Radiation;
use crate::system::Problem;
use crate::system::ports::Port;

/// Poles with |1 − τλ| below this stay unknowns: eliminating them would lose that many digits.
const NEAR: f64 = 1e-3;

pub(super) struct Reduced<'a> {
    pub problem: &'a Problem<'a>,
    pub sector: &'a Sector<'a>,
    /// σ.
    pub shift: f64,
    /// UᵀA⁻¹U.
    pub gram: MatRef<'a, f64>,
    /// λ.
    pub poles: &'a [f64],
    /// Zᵀ, with a column for each pole.
    pub coupling: &'a Buffer,
}

#[derive(Default)]
pub(super) struct Scratch {
    near: Vec<usize>,
    /// τ/(1 − τλ) for each of the other poles.
    gains: Vec<f64>,
    /// Z for each near pole, then T_W: what u adds to the right of each equation.
    response: Buffer,
    weighted: Buffer,
    /// E at each end.
    evanescent: Vec<Buffer>,
    /// The matrix's real part, the imaginary part of its complex columns, and the bodies' loads.
    system: Buffer,
    /// A real and an imaginary column for each problem.
    unknowns: Buffer,
    pivots: [Vec<usize>; 2],
}

impl Reduced<'_> {
    /// The rows of a solution: u, τy, and the propagating mode's potential at each end.
    pub fn rows(&self) -> usize {
        self.gram.nrows() + self.poles.len() + self.sector.ports.len()
    }

    /// Writes a real and an imaginary column for each problem.
    pub fn solve(&self, index: usize, out: &mut [f64], scratch: &mut Scratch) {
        let tau = self.problem.deep[index] + self.shift;
        self.fill_response(tau, scratch);
        self.fill_system(index, tau, scratch);
        self.eliminate(index, scratch);
        let out = MatMut::from_column_major_slice_mut(out, self.rows(), 2 * self.sector.cases());
        self.write(index, tau, out, scratch);
    }

    /// Each port with its rows of w.
    fn placed_ports(&self) -> impl Iterator<Item = (&Port, Range<usize>)> {
        self.sector.ports.iter().scan(0, |next, port| {
            *next += port.rank();
            Some((port, *next - port.rank()..*next))
        })
    }

    /// The number of real columns, among so many for y and w.
    fn real_columns(&self, scratch: &Scratch) -> usize {
        match self.problem.radiation {
            Radiation::Modal => scratch.response.rows(),
            Radiation::Sommerfeld => scratch.near.len(),
        }
    }

    fn fill_response(
        &self,
        tau: f64,
        Scratch { near, gains, response, weighted, .. }: &mut Scratch,
    ) {
        let (modes, loads) = (self.sector.modes.len(), self.gram.nrows());
        let (rank, gaps) = (loads - modes, self.poles.iter().map(|pole| 1.0 - tau * pole));
        near.clear();
        near.extend(
            gaps.clone().enumerate().filter(|(_, gap)| gap.abs() < NEAR).map(|(pole, _)| pole),
        );
        gains.clear();
        gains.extend(gaps.map(|gap| if gap.abs() < NEAR { 0.0 } else { tau / gap }));
        weighted.reshape(rank, gains.len());
        vectorised(
            #[inline(always)]
            || {
                for (pole, &gain) in gains.iter().enumerate() {
                    let column = &self.coupling.column(pole)[modes..];
                    weighted
                        .column_mut(pole)
                        .iter_mut()
                        .zip(column)
                        .for_each(|(out, z)| *out = z * gain);
                }
            },
        );
        response.reshape(near.len() + rank, loads);
        let (mut kept, mut traces) = response.view_mut().split_at_row_mut(near.len());
        traces.copy_from(self.gram.subrows(modes, rank));
        add_product(traces, 1.0, weighted.view(), self.coupling.view().transpose());
        for (row, &pole) in near.iter().enumerate() {
            kept.as_mut().row_mut(row).copy_from(self.coupling.view().col(pole).transpose());
        }
    }

    fn fill_system(&self, index: usize, tau: f64, scratch: &mut Scratch) {
        let (modes, real) = (self.sector.modes.len(), self.real_columns(scratch));
        let Scratch { near, response, evanescent, system, .. } = scratch;
        let (kept, first_end) = (near.len(), response.rows());
        let size = first_end + self.sector.ports.len();
        let imaginary = |column: usize| size + column - real;
        system.clear(size, imaginary(size) + modes);
        for (column, &pole) in near.iter().enumerate() {
            system[(column, column)] = 1.0 - tau * self.poles[pole];
            add_scaled(
                &mut system.column_mut(column)[kept..],
                -tau,
                &self.coupling.column(pole)[modes..],
            );
        }
        evanescent.resize_with(self.sector.ports.len(), Buffer::default);
        for (end, ((port, own), evanescent)) in self.placed_ports().zip(evanescent).enumerate() {
            let (wavenumber, profile) =
                (port.waves[index].wavenumber, port.profiles.subcols(index, 1));
            let (response, first) =
                (response.view().subcols(modes + own.start, own.len()), kept + own.start);
            port.evanescent(index, evanescent);
            let (column, factor) =
                if first < real { (first, 1.0) } else { (imaginary(first), wavenumber) };
            let mut upper = system.view_mut().subrows_mut(0, first_end);
            add_product(
                upper.as_mut().subcols_mut(column, own.len()),
                factor,
                response,
                evanescent.view(),
            );
            add_product(
                upper.subcols_mut(imaginary(first_end + end), 1),
                wavenumber,
                response,
                profile,
            );
            for (column, &profile) in (first..).zip(profile.col(0).iter()) {
                system[(column, column)] += 1.0;
                system[(first_end + end, column)] = profile;
            }
            system[(first_end + end, first_end + end)] = -1.0;
        }
        let mut loads = system.view_mut().submatrix_mut(0, imaginary(size), first_end, modes);
        loads.copy_from(response.view().subcols(0, modes));
    }

    /// Gaussian elimination with partial pivoting, on the real columns and then on what is left.
    fn eliminate(&self, index: usize, scratch: &mut Scratch) {
        let (modes, cases, real) =
            (self.sector.modes.len(), self.sector.cases(), self.real_columns(scratch));
        let Scratch { system, unknowns, pivots: [forward, backward], .. } = scratch;
        let (size, complex) = (system.rows(), system.rows() - real);
        forward.resize(size, 0);
        backward.resize(size, 0);
        let mut memory = MemBuffer::new(lu_in_place_scratch::<usize, f64>(
            size,
            system.columns(),
            Par::Seq,
            Default::default(),
        ));
        lu_in_place(
            system.view_mut(),
            forward,
            backward,
            Par::Seq,
            MemStack::new(&mut memory),
            Default::default(),
        );

        unknowns.clear(size, 2 * cases);
        for mode in 0..modes {
            unknowns.column_mut(2 * mode).copy_from_slice(system.column(size + complex + mode));
        }
        if let Some(end) = self.sector.incoming {
            let along_profile = system.column(size + complex - self.sector.ports.len() + end);
            add_scaled(
                unknowns.column_mut(2 * modes + 1),
                self.incoming(end, index),
                along_profile,
            );
        }
        let (upper, imaginary) =
            (system.view().subcols(real, complex), system.view().subcols(size, complex));
        let rest = Mat::from_fn(complex, complex, |row, column| {
            let re = if row <= column { upper[(real + row, column)] } else { 0.0 };
            Complex::new(re, imaginary[(real + row, column)])
        });
        let mut last = Mat::from_fn(complex, cases, |row, case| {
            Complex::new(unknowns[(real + row, 2 * case)], unknowns[(real + row, 2 * case + 1)])
        });
        rest.partial_piv_lu().solve_in_place(last.as_mut());
        for case in 0..cases {
            let [re, im] = unknowns.columns_mut(2 * case);
            for (column, value) in last.col_as_slice(case).iter().enumerate() {
                let entries =
                    system.column(real + column)[..real].iter().zip(system.column(size + column));
                for ((re, im), (a, b)) in re.iter_mut().zip(im.iter_mut()).zip(entries) {
                    (*re, *im) =
                        (*re - a * value.re + b * value.im, *im - a * value.im - b * value.re);
                }
                (re[real + column], im[real + column]) = (value.re, value.im);
            }
        }
        let triangle = system.view().submatrix(0, 0, real, real);
        solve_upper_triangular_in_place(
            triangle,
            unknowns.view_mut().subrows_mut(0, real),
            Par::Seq,
        );
    }

    /// The load of a wave that comes in with unit potential is ik·b times this.
    fn incoming(&self, end: usize, index: usize) -> f64 {
        2.0 * self.sector.ports[end].waves[index].norm().sqrt()
    }

    fn write(&self, index: usize, tau: f64, mut out: MatMut<f64>, scratch: &Scratch) {
        let (modes, cases) = (self.sector.modes.len(), self.sector.cases());
        let Scratch { near, gains, evanescent, unknowns, response, .. } = scratch;
        out.fill(0.0);
        let (mut strengths, rest) = out.split_at_row_mut(self.gram.nrows());
        let (mut of_poles, mut far) = rest.split_at_row_mut(self.poles.len());
        (0..modes).for_each(|mode| strengths[(mode, 2 * mode)] = 1.0);
        for (end, ((port, own), evanescent)) in self.placed_ports().zip(evanescent).enumerate() {
            let (wave, traces) =
                (port.waves[index], unknowns.view().subrows(near.len() + own.start, own.len()));
            let mut strengths = strengths.as_mut().subrows_mut(modes + own.start, own.len());
            add_product(strengths.as_mut(), -1.0, evanescent.view(), traces);
            let (incoming, profile) =
                (self.incoming(end, index), port.profiles.col_as_slice(index));
            for case in 0..cases {
                let [re, im] = [2 * case, 2 * case + 1];
                let leaving = Complex::new(
                    unknowns[(response.rows() + end, re)],
                    unknowns[(response.rows() + end, im)],
                );
                (far[(end, re)], far[(end, im)]) =
                    (2.0 * leaving.re / incoming, 2.0 * leaving.im / incoming);
                let entering =
                    if case == modes && self.sector.incoming == Some(end) { incoming } else { 0.0 };
                let ik = Complex::new(0.0, wave.wavenumber);
                let gain =
                    if self.problem.radiation == Radiation::Modal { Complex::ONE } else { ik };
                let along_profile = ik * (entering - leaving);
                for (row, profile) in profile.iter().enumerate() {
                    let sum = gain * Complex::new(strengths[(row, re)], strengths[(row, im)])
                        + along_profile * profile;
                    (strengths[(row, re)], strengths[(row, im)]) = (sum.re, sum.im);
                }
            }
        }
        set_product(of_poles.as_mut(), self.coupling.view().transpose(), strengths.as_ref());
        for (column, mut values) in of_poles.col_iter_mut().enumerate() {
            values.as_mut().iter_mut().zip(gains).for_each(|(value, gain)| *value *= gain);
            for (kept, &pole) in near.iter().enumerate() {
                values[pole] = tau * unknowns[(kept, column)];
            }
        }
    }
}

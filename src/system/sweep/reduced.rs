//! One frequency of the sweep: a dense system of the size of W.
//!
//! With T = UᵀA⁻¹U + τZᵀ(I − τH)⁻¹Z, the traces w = Wᵀφ satisfy w = T_W·u, where
//! u = u₀ − [0; C·w] and u₀ is the problem's own load.

use faer::linalg::solvers::Solve;
use faer::{Mat, MatMut, MatRef};

use crate::numerics::{Buffer, Complex, add_product, set_product};
use crate::system::Problem;

use crate::system::ports::Port;

/// Poles with |1 − τλ| below this stay unknowns: eliminating them would lose that many digits.
const NEAR: f64 = 1e-3;

pub(super) struct Reduced<'a> {
    pub problem: &'a Problem<'a>,
    pub ports: &'a [Port],
    /// σ.
    pub shift: f64,
    /// UᵀA⁻¹U.
    pub gram: MatRef<'a, f64>,
    /// λ.
    pub poles: &'a [f64],
    /// Z, with a row for each pole.
    pub coupling: MatRef<'a, f64>,
}

#[derive(Default)]
pub(super) struct Scratch {
    /// T_W, then Z for each near pole: what u adds to the right of each equation.
    response: Buffer,
    weighted: Buffer,
    /// Real and imaginary parts of C, and of response · C.
    change: [Buffer; 2],
    feedback: [Buffer; 2],
    evanescent: Buffer,
}

impl Reduced<'_> {
    /// A column for each problem: u, τy, and the propagating mode's potential at each end.
    pub fn solve(&self, index: usize, scratch: &mut Scratch) -> Mat<Complex> {
        let (modes, loads, cases) = (self.problem.modes(), self.gram.nrows(), self.problem.cases());
        let (rank, tau) = (loads - modes, self.problem.deep[index] + self.shift);
        let detuning = |pole: usize| 1.0 - tau * self.poles[pole];
        let near: Vec<usize> =
            (0..self.poles.len()).filter(|&pole| detuning(pole).abs() < NEAR).collect();
        let gains: Vec<f64> = (0..self.poles.len())
            .map(detuning)
            .map(|gap| if gap.abs() < NEAR { 0.0 } else { tau / gap })
            .collect();
        self.fill_response(&gains, &near, scratch);
        self.fill_feedback(index, scratch);
        let Scratch { response, feedback, change, .. } = scratch;

        let size = rank + near.len();
        let system = Mat::from_fn(size, size, |row, column| match column.checked_sub(rank) {
            None => Complex::new(
                feedback[0][(row, column)] + f64::from(row == column),
                feedback[1][(row, column)],
            ),
            Some(kept) if row < rank => (-tau * self.coupling[(near[kept], modes + row)]).into(),
            Some(kept) => (f64::from(row == column) * detuning(near[kept])).into(),
        });
        let mut out = Mat::zeros(loads + self.poles.len(), 2 * cases);
        let (mut strengths, mut of_poles) = out.split_at_row_mut(loads);
        self.own_loads(index, strengths.as_mut());
        let mut parts = Mat::zeros(size, 2 * cases);
        set_product(parts.as_mut(), response.view(), strengths.as_ref());
        let mut unknowns = Mat::from_fn(size, cases, |row, case| {
            Complex::new(parts[(row, 2 * case)], parts[(row, 2 * case + 1)])
        });
        system.partial_piv_lu().solve_in_place(unknowns.as_mut());

        // C·w = Re C · w + Im C · iw
        for (change, turn) in change.iter().zip([Complex::ONE, Complex::I]) {
            let part = |row: usize, column: usize| {
                let value = unknowns[(row, column / 2)] * turn;
                [value.re, value.im][column % 2]
            };
            add_product(
                strengths.as_mut().subrows_mut(modes, rank),
                -1.0,
                change.view(),
                Mat::from_fn(rank, 2 * cases, part).as_ref(),
            );
        }
        set_product(of_poles.as_mut(), self.coupling, strengths.as_ref());
        for (column, mut values) in of_poles.col_iter_mut().enumerate() {
            values.as_mut().iter_mut().zip(&gains).for_each(|(value, gain)| *value *= gain);
            for (kept, &pole) in near.iter().enumerate() {
                let y = unknowns[(rank + kept, column / 2)];
                values[pole] = tau * [y.re, y.im][column % 2];
            }
        }
        let (outgoing, ends) = (self.outgoing(index, unknowns.as_ref()), self.ports.len());
        Mat::from_fn(out.nrows() + ends, cases, |row, case| match row.checked_sub(out.nrows()) {
            None => Complex::new(out[(row, 2 * case)], out[(row, 2 * case + 1)]),
            Some(end) => outgoing[case * ends + end],
        })
    }

    fn fill_response(
        &self,
        gains: &[f64],
        near: &[usize],
        Scratch { response, weighted, .. }: &mut Scratch,
    ) {
        let (modes, loads) = (self.problem.modes(), self.gram.nrows());
        let rank = loads - modes;
        weighted.reshape(gains.len(), loads);
        for load in 0..loads {
            let column = self
                .coupling
                .col(load)
                .try_as_col_major()
                .expect("a product is column-major")
                .as_slice();
            weighted
                .column_mut(load)
                .iter_mut()
                .zip(column.iter().zip(gains))
                .for_each(|(out, (z, gain))| *out = z * gain);
        }
        response.reshape(rank + near.len(), loads);
        let (mut traces, mut kept) = response.view_mut().split_at_row_mut(rank);
        traces.copy_from(self.gram.subrows(modes, rank));
        add_product(traces, 1.0, self.coupling.subcols(modes, rank).transpose(), weighted.view());
        near.iter()
            .enumerate()
            .for_each(|(row, &pole)| kept.as_mut().row_mut(row).copy_from(self.coupling.row(pole)));
    }

    fn fill_feedback(
        &self,
        index: usize,
        Scratch { response, change, feedback, evanescent, .. }: &mut Scratch,
    ) {
        let modes = self.problem.modes();
        let rank = response.columns() - modes;
        change.iter_mut().for_each(|part| part.clear(rank, rank));
        feedback.iter_mut().for_each(|part| part.reshape(response.rows(), rank));
        let mut first = 0;
        for port in self.ports {
            let own = port.rank();
            port.change(
                index,
                change.each_mut().map(|part| part.view_mut().submatrix_mut(first, first, own, own)),
                evanescent,
            );
            for (feedback, change) in feedback.iter_mut().zip(change.iter()) {
                let block = change.view().submatrix(first, first, own, own);
                set_product(
                    feedback.view_mut().subcols_mut(first, own),
                    response.view().subcols(modes + first, own),
                    block,
                );
            }
            first += own;
        }
    }

    /// u₀ of each problem.
    fn own_loads(&self, index: usize, mut strengths: MatMut<f64>) {
        let modes = self.problem.modes();
        (0..modes).for_each(|mode| strengths[(mode, 2 * mode)] = 1.0);
        if let Some(end) = self.problem.incoming {
            let first = modes + self.ports[..end].iter().map(Port::rank).sum::<usize>();
            for (row, load) in self.ports[end].incoming(index).enumerate() {
                (strengths[(first + row, 2 * modes)], strengths[(first + row, 2 * modes + 1)]) =
                    (load.re, load.im);
            }
        }
    }

    /// The propagating mode's share of the potential at each end, for each problem.
    fn outgoing(&self, index: usize, traces: MatRef<Complex>) -> Vec<Complex> {
        let mut amplitudes = Vec::with_capacity(traces.ncols() * self.ports.len());
        for trace in traces.col_iter() {
            let mut values = trace.iter();
            for port in self.ports {
                let sum: Complex = port
                    .profiles
                    .col_as_slice(index)
                    .iter()
                    .zip(&mut values)
                    .map(|(b, w)| b * w)
                    .sum();
                amplitudes.push(sum / port.waves[index].norm());
            }
        }
        amplitudes
    }
}

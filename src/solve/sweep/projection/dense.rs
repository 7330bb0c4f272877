//! The projected matrix at one wave: B + iE + GᵀΛG, with B, E and G real.
//!
//! E holds the losses, and G the waves that leave. Without losses, and with few rows in G, the
//! Woodbury identity needs only a real factor of B, which is a quarter of the work.

use faer::linalg::solvers::Solve;
use faer::{Mat, concat};

use crate::boundary::ExteriorOperator;
use crate::linalg::{Complex, ComplexColumns, add_product, add_scaled, product};

/// B is singular where the water would slosh with its ends closed. If the identity then cancels
/// more than this factor, it has lost too many digits.
const MOST_CANCELLATION: f64 = 1e3;

pub(super) struct DenseMatrix<'a> {
    real: Mat<f64>,
    imaginary: Option<Mat<f64>>,
    /// Each has a block of G and of Λ.
    exteriors: Vec<&'a ExteriorOperator>,
}

impl<'a> DenseMatrix<'a> {
    pub fn new(real: Mat<f64>) -> Self {
        Self { real, imaginary: None, exteriors: Vec::new() }
    }

    /// Adds a multiple of a real matrix.
    pub fn add(&mut self, factor: Complex, matrix: &Mat<f64>) {
        let size = matrix.nrows();
        let add_to = |sum: &mut Mat<f64>, factor: f64| {
            for column in 0..size {
                add_scaled(sum.col_as_slice_mut(column), factor, matrix.col_as_slice(column));
            }
        };
        add_to(&mut self.real, factor.re);
        if factor.im != 0.0 {
            add_to(self.imaginary.get_or_insert_with(|| Mat::zeros(size, size)), factor.im);
        }
    }

    pub fn add_exterior(&mut self, operator: &'a ExteriorOperator) {
        let root = &operator.decaying;
        if root.rows() > 0 {
            add_product(self.real.as_mut(), 1.0, root.transpose(), root.view());
        }
        self.exteriors.push(operator);
    }

    pub fn solve(&self, loads: Mat<Complex>) -> Mat<Complex> {
        let (mut rows, mut symbol) = (Mat::zeros(0, loads.nrows()), Mat::<Complex>::new());
        for operator in &self.exteriors {
            rows = concat![[rows], [operator.radiating.view()]];
            let (first, size) = (symbol.nrows(), rows.nrows());
            symbol.resize_with(size, size, |_, _| Complex::ZERO);
            symbol.get_mut(first.., first..).copy_from(&operator.symbol);
        }
        let is_nearly_real = self.imaginary.is_none() && rows.nrows() <= self.exteriors.len();
        let found = is_nearly_real.then(|| self.solve_by_woodbury(&rows, &symbol, &loads));
        found.flatten().unwrap_or_else(|| self.whole(&rows, &symbol).partial_piv_lu().solve(loads))
    }

    /// B⁻¹b − FΛ(I + GFΛ)⁻¹GB⁻¹b, with F = B⁻¹Gᵀ.
    fn solve_by_woodbury(
        &self,
        rows: &Mat<f64>,
        symbol: &Mat<Complex>,
        loads: &Mat<Complex>,
    ) -> Option<Mat<Complex>> {
        let factor = self.real.partial_piv_lu();
        let responses = factor.solve(rows.transpose());
        let closed = factor.solve(ComplexColumns::copy_of(loads.as_ref()).parts());
        let closed = ComplexColumns::from_parts(closed.as_ref());
        let work = product(rows.as_ref(), responses.as_ref());
        let capacitance =
            Mat::<Complex>::identity(rows.nrows(), rows.nrows()) + times(&work, symbol);
        let traces = ComplexColumns::product(rows.as_ref(), &closed).to_mat();
        let strengths = symbol * capacitance.partial_piv_lu().solve(traces);
        let found = closed.to_mat() - times(&responses, &strengths);
        let keeps_digits =
            |case| closed.norm(case) <= MOST_CANCELLATION * found.col(case).norm_l2();
        (0..found.ncols()).all(keeps_digits).then_some(found)
    }

    fn whole(&self, rows: &Mat<f64>, symbol: &Mat<Complex>) -> Mat<Complex> {
        // Λ is symmetric, so (GᵀΛ)ᵀ is ΛG.
        let columns = rows.transpose().to_owned();
        let mut whole = times(&columns, &times(&columns, symbol).transpose().to_owned());
        for column in 0..whole.ncols() {
            for (row, entry) in whole.col_as_slice_mut(column).iter_mut().enumerate() {
                entry.re += self.real[(row, column)];
                entry.im += self.imaginary.as_ref().map_or(0.0, |it| it[(row, column)]);
            }
        }
        whole
    }
}

fn times(real: &Mat<f64>, complex: &Mat<Complex>) -> Mat<Complex> {
    ComplexColumns::product(real.as_ref(), &ComplexColumns::copy_of(complex.as_ref())).to_mat()
}

#[test]
fn it_solves_the_whole_matrix_with_and_without_losses_and_near_a_resonance() {
    use crate::linalg::{Buffer, random_matrix};
    let mut random = fastrand::Rng::with_seed(7);
    let size = 9;
    let operator = ExteriorOperator {
        decaying: Buffer::zeros(0, size),
        radiating: Buffer::copy_of(random_matrix(1, size, &mut random).as_ref()),
        symbol: Mat::full(1, 1, Complex::new(0.1, 2.0)),
        incident: Mat::new(),
        amplitudes: Mat::new(),
        passing: Mat::new(),
    };
    for (first, factor) in
        [(1.0, Complex::ONE), (1.0, Complex::new(1.0, 0.3)), (1e-13, Complex::ONE)]
    {
        let diagonal = |i: usize| if i == 0 { first } else { 4.5 - i as f64 };
        let real = Mat::from_fn(size, size, |i, j| f64::from(i == j) * diagonal(i));
        let mut matrix = DenseMatrix::new(Mat::zeros(size, size));
        matrix.add(factor, &real);
        matrix.add_exterior(&operator);
        let loads = Mat::from_fn(size, 2, |_, _| Complex::new(random.f64(), random.f64()));
        let whole = Mat::from_fn(size, size, |i, j| factor * real[(i, j)]) + operator.matrix();
        assert!((whole * matrix.solve(loads.clone()) - loads).norm_max() < 1e-11);
    }
}

//! A form on the polynomials of a quadrilateral, by sum factorisation.
//!
//! Each polynomial is f_i(u)·f_j(v), and the Gauss points form a square array. So a term
//! ∫ c·a·b of the form, with a = f_i f_j and b = f_k f_l or their derivatives, is
//!
//! ```text
//! Σ_p f_i(u_p) f_k(u_p) · Σ_q c(u_p, v_q) · f_j(v_q) f_l(v_q)
//! ```
//!
//! That is two matrix products, and costs O(p⁵) where a plain loop costs O(p⁶).

use faer::Mat;

use super::form::PointForm;
use crate::element::{Basis, line};
use crate::linalg::{Buffer, Cache, set_product};
use crate::quadrature::legendre;

/// A term of the form: its coefficient, and which of a and b are differentiated along u and v.
struct FormTerm {
    coefficient: fn(&PointForm) -> f64,
    along_u: [bool; 2],
    along_v: [bool; 2],
}

/// The mass term is last, so that it can be left out.
const TERMS: [FormTerm; 5] = [
    FormTerm { coefficient: |at| at.uu, along_u: [true, true], along_v: [false, false] },
    FormTerm { coefficient: |at| at.uv, along_u: [true, false], along_v: [false, true] },
    FormTerm { coefficient: |at| at.uv, along_u: [false, true], along_v: [true, false] },
    FormTerm { coefficient: |at| at.vv, along_u: [false, false], along_v: [true, true] },
    FormTerm { coefficient: |at| at.mass, along_u: [false, false], along_v: [false, false] },
];

/// Scratch space.
#[derive(Default)]
pub(super) struct PolynomialBlock {
    coefficients: Buffer,
    /// The inner sums: a row for each pair (j, l), and a column for each term and each u_p.
    inner_sums: Buffer,
    /// A row for each pair (i, k), and a column for each pair (j, l).
    integrals: Buffer,
}

impl PolynomialBlock {
    /// Writes the first rows and columns of `out`. `form` is given at `points` × `points` Gauss
    /// points, with u running fastest.
    pub fn integrate(
        &mut self,
        basis: Basis,
        points: usize,
        form: &[PointForm],
        has_mass: bool,
        out: &mut Buffer,
    ) {
        assert_eq!(form.len(), points * points);
        let terms = &TERMS[..TERMS.len() - usize::from(!has_mass)];
        let pairs = LinePairs::get(basis.order, points);
        self.coefficients.reshape(points, points);
        self.inner_sums.reshape(pairs.of_v.nrows(), terms.len() * points);
        for (index, term) in terms.iter().enumerate() {
            for (coefficient, at) in self.coefficients.as_mut_slice().iter_mut().zip(form) {
                *coefficient = (term.coefficient)(at);
            }
            let sums = self.inner_sums.view_mut().subcols_mut(index * points, points);
            let of_v = pairs.of_v.subcols(index * points, points);
            set_product(sums, of_v, self.coefficients.transpose());
        }
        let of_u = pairs.of_u.subcols(0, terms.len() * points);
        self.integrals.set_product(of_u, self.inner_sums.transpose());

        let (factors, count) = (basis.factors(), basis.order + 1);
        for (b, &(b_sign, k, l)) in factors.iter().enumerate() {
            for (entry, &(a_sign, i, j)) in out.column_mut(b).iter_mut().zip(factors) {
                *entry = a_sign * b_sign * self.integrals[(i + count * k, j + count * l)];
            }
        }
    }
}

/// Products of two functions of one coordinate, with a column for each term and each Gauss point.
/// The pair (i, k) is row i + (order + 1)·k.
struct LinePairs {
    of_u: Mat<f64>,
    of_v: Mat<f64>,
}

impl LinePairs {
    fn get(order: usize, points: usize) -> &'static Self {
        static PAIRS: Cache<(usize, usize), LinePairs> = Cache::new();
        PAIRS.get((order, points), || {
            let count = order + 1;
            let lines: Vec<_> = legendre(points).iter().map(|&(t, _)| line(order, t)).collect();
            let table = |derivatives: fn(&FormTerm) -> [bool; 2]| {
                Mat::from_fn(count * count, TERMS.len() * points, |pair, column| {
                    let term = &TERMS[column / points];
                    let [of_first, of_second] = derivatives(term).map(usize::from);
                    let functions = &lines[column % points];
                    functions[pair % count][of_first] * functions[pair / count][of_second]
                })
            };
            Self { of_u: table(|term| term.along_u), of_v: table(|term| term.along_v) }
        })
    }
}

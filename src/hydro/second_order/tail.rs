//! The free surface beyond an open end, where each potential is Σ c e^{−λz} at the distance z outwards.
//!
//! The wave that arrives has λ = −ik, the one that leaves +ik, and each evanescent mode its own k_m.
//! The surface integral of [`super::pair`] then gains, with 3 for the radiation potential,
//!
//! ```text
//! Σ c₁c₂c₃ [Ω(λ₁λ₂ + κ) − (ω₁λ₂ + ω₂λ₁)λ₃] / (λ₁ + λ₂ + λ₃)
//! ```
//!
//! This holds the bound wave that comes in with the two incident ones.

use std::f64::consts::{FRAC_PI_2, LN_10, PI};

use crate::boundary::{DepthModes, OpenEnd};
use crate::linalg::{Complex, ComplexColumns};
use crate::solve::Fields;
use crate::space::FacetValues;
use crate::waves::evanescent_shifts;

/// One term c e^{−λz}, of one potential or of several that share λ.
#[derive(Clone, Copy)]
pub(super) struct Term<Amplitude> {
    pub rate: Complex,
    pub amplitude: Amplitude,
}

/// The evanescent modes of one end, against the fields.
pub(super) struct EndModes {
    depth: f64,
    count: usize,
    modes: DepthModes,
    /// The logarithms of a few rates that stand for all modes. Empty if the modes are as few.
    nodes: Vec<f64>,
}

impl EndModes {
    pub fn new(fields: &Fields, end: &OpenEnd, digits: f64) -> Self {
        let space = &fields.space;
        // A mode that the solver leaves out decays on its way to the end and back, and here only one way.
        let count = end.modes(&space.domain, |cell| space.basis(cell).order, 2.0 * digits);
        let dofs = FacetValues::new(space, end.faces.iter().copied()).dofs;
        let modes =
            DepthModes::new(space, end, &dofs, count).in_basis(fields.at(&dofs).transpose());

        // The triple sum costs the cube of the number of terms. It is analytic in ln λ within π/2 of
        // the real axis, so Chebyshev interpolation in ln λ gathers many modes on a few rates.
        let [low, high] = [FRAC_PI_2, PI * count as f64].map(|kh| (kh / end.depth).ln());
        let half_width = 0.5 * (high - low);
        let needed = (digits * LN_10 / (FRAC_PI_2 / half_width).asinh()).ceil() as usize;
        let node = |index: usize| {
            low + half_width * (1.0 - (PI * (index as f64 + 0.5) / needed as f64).cos())
        };
        let nodes = if needed < count { (0..needed).map(node).collect() } else { Vec::new() };
        Self { depth: end.depth, count, modes, nodes }
    }

    /// The evanescent terms of some potentials (columns) at one K = ω²/g.
    pub fn terms<const N: usize>(
        &self,
        nu: f64,
        coefficients: &ComplexColumns,
        columns: [usize; N],
    ) -> Vec<Term<[Complex; N]>> {
        let at_surface =
            self.modes.integrals(nu, |mode| (mode.wavenumber * self.depth).cos() / mode.norm);
        let mut shifts = vec![0.0; self.count];
        evanescent_shifts(nu * self.depth, &mut shifts);
        let mut terms = Vec::new();
        for (mode, shift) in shifts.into_iter().enumerate() {
            let amplitude = |column: usize| {
                let fields = 0..coefficients.rows();
                fields
                    .map(|field| at_surface[(mode, field)] * coefficients.get(field, column))
                    .sum()
            };
            let rate = ((mode + 1) as f64 * PI - shift) / self.depth;
            terms.push(Term { rate: rate.into(), amplitude: columns.map(amplitude) });
        }
        if self.nodes.is_empty() { terms } else { self.gathered(&terms) }
    }

    /// Shares each term among the nodes, by their Lagrange polynomials in barycentric form.
    fn gathered<const N: usize>(&self, terms: &[Term<[Complex; N]>]) -> Vec<Term<[Complex; N]>> {
        let count = self.nodes.len();
        let at_node = |node: &f64| Term { rate: node.exp().into(), amplitude: [Complex::ZERO; N] };
        let mut gathered: Vec<_> = self.nodes.iter().map(at_node).collect();
        let weight = |index: usize| {
            (-1f64).powi(index as i32) * (PI * (index as f64 + 0.5) / count as f64).sin()
        };
        let weights: Vec<f64> = (0..count).map(weight).collect();
        for term in terms {
            let place = term.rate.re.ln();
            let share = |(weight, node): (&f64, &f64)| match place - node {
                0.0 => weight / f64::EPSILON.powi(2),
                gap => weight / gap,
            };
            let shares: Vec<f64> = weights.iter().zip(&self.nodes).map(share).collect();
            let total: f64 = shares.iter().sum();
            for (node, share) in gathered.iter_mut().zip(shares) {
                for (sum, amplitude) in node.amplitude.iter_mut().zip(term.amplitude) {
                    *sum += share / total * amplitude;
                }
            }
        }
        gathered
    }
}

/// The sum of this file's head at one end, for each radiation potential. `kappa` is its κ.
pub(super) fn integral(
    [first, second]: [&[Term<Complex>]; 2],
    [omega_1, omega_2]: [f64; 2],
    kappa: f64,
    radiation: &[Term<[Complex; 3]>],
) -> [Complex; 3] {
    let mut sums = [Complex::ZERO; 3];
    for a in first {
        for b in second {
            let product = a.amplitude * b.amplitude;
            let of_value = product * (omega_1 + omega_2) * (a.rate * b.rate + kappa);
            let of_slope = product * (omega_1 * b.rate + omega_2 * a.rate);
            for c in radiation {
                let factor = (of_value - of_slope * c.rate) * (a.rate + b.rate + c.rate).inv();
                for (sum, amplitude) in sums.iter_mut().zip(c.amplitude) {
                    *sum += factor * amplitude;
                }
            }
        }
    }
    sums
}

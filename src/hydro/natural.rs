//! Free oscillations: the frequencies at which K(ω) = C + C_extra − ω²(M + A(ω)) is singular.

use nalgebra::{DMatrix, DVector};

use super::bodies::Bodies;
use super::curves::{Coefficients, Curves};
use crate::diagnostics::{Log, short};
use crate::linalg::Complex;
use crate::results::{Mode, NaturalFrequency};
use crate::settings::Settings;

/// An eigenvalue of the equilibrated K below this is round-off.
const NOISE: f64 = 1e-11;

/// A root is bisected to this share of itself.
const ROOT_TOLERANCE: f64 = 1e-12;

/// Below this share of critical, the viscous damping that the theory lacks is likely to matter.
const LIGHT_DAMPING: f64 = 0.05;

/// Extra damping below this share of the waves' is as good as none.
const NO_EXTRA_DAMPING: f64 = 0.01;

/// Drag damps an oscillation if it acts in a mode with this share of the largest motion.
const TAKES_PART: f64 = 0.3;

/// The equation of motion on some free modes, scaled as [`Curves`] are.
pub(crate) struct Oscillator<'a> {
    bodies: &'a Bodies,
    settings: &'a Settings,
    modes: Vec<usize>,
    mass: DMatrix<f64>,
    stiffness: DMatrix<f64>,
    extra_damping: DMatrix<f64>,
    /// Only a stiffness that the user gives can make K unsymmetric.
    is_symmetric: bool,
}

pub(crate) struct Oscillation {
    pub omega: f64,
    /// The null vector of K.
    shape: DVector<f64>,
}

impl<'a> Oscillator<'a> {
    /// On all the free modes.
    pub fn new(bodies: &'a Bodies, settings: &'a Settings) -> Self {
        Self::on(bodies, settings, bodies.free.clone())
    }

    fn on(bodies: &'a Bodies, settings: &'a Settings, modes: Vec<usize>) -> Self {
        let scaled = |entry: &dyn Fn(usize, usize) -> f64| {
            DMatrix::from_fn(modes.len(), modes.len(), |row, column| {
                let (i, j) = (modes[row], modes[column]);
                entry(i, j) / (bodies.arm(i) * bodies.arm(j))
            })
        };
        let stiffness = scaled(&|i, j| bodies.stiffness(i, j));
        Self {
            mass: scaled(&|i, j| bodies.mass[(i, j)]),
            extra_damping: scaled(&|i, j| bodies.restraints.damping[(i, j)]),
            is_symmetric: (&stiffness - stiffness.transpose()).amax() <= NOISE * stiffness.amax(),
            stiffness,
            bodies,
            settings,
            modes,
        }
    }

    /// Those between the first and the last of these rising frequencies, which must be close enough
    /// together to follow the added mass.
    pub fn oscillations(&self, curves: &Curves, omegas: &[f64]) -> Vec<Oscillation> {
        let mut found = Vec::new();
        if self.modes.is_empty() {
            return found;
        }
        let at = |omega: f64| self.indicators(&curves.at(omega));
        let values: Vec<Vec<f64>> = omegas.iter().copied().map(at).collect();
        for (&bracket, [below, above]) in omegas.array_windows().zip(values.array_windows()) {
            for (branch, (&first, &last)) in below.iter().zip(above).enumerate() {
                let is_noise = self.is_symmetric && first.abs().max(last.abs()) < NOISE;
                if (first > 0.0) != (last > 0.0) && !is_noise {
                    let omega = bisect(bracket, |omega| (at(omega)[branch] > 0.0) == (first > 0.0));
                    found.push(Oscillation { omega, shape: self.shape(&curves.at(omega), branch) });
                }
            }
        }
        found.sort_by(|a, b| a.omega.total_cmp(&b.omega));
        found
    }

    /// DKD and the diagonal of D, which keeps a stiff spring's round-off out of the other modes.
    fn equilibrated(&self, at: &Coefficients) -> (DMatrix<f64>, DVector<f64>) {
        let unit = at.omega.powi(2) * self.settings.density * self.bodies.unit_volume();
        let scales = self.stiffness.map_diagonal(|entry| (entry.abs() + unit).sqrt().recip());
        let matrix = self
            .stiffness
            .map_with_location(|i, j, _| self.impedance(at, i, j).re * scales[i] * scales[j]);
        (matrix, scales)
    }

    /// An entry of K + iω(B + B_extra).
    fn impedance(&self, at: &Coefficients, i: usize, j: usize) -> Complex {
        let modes = (self.modes[i], self.modes[j]);
        let inertia = self.mass[(i, j)] + at.added_mass[modes];
        let damping = self.extra_damping[(i, j)] + at.damping[modes];
        Complex::new(self.stiffness[(i, j)] - at.omega.powi(2) * inertia, at.omega * damping)
    }

    /// Continuous functions of ω, of which one changes sign at each root: the eigenvalues in order,
    /// which also show a double root, or else the determinant.
    fn indicators(&self, at: &Coefficients) -> Vec<f64> {
        let (matrix, _) = self.equilibrated(at);
        if !self.is_symmetric {
            return vec![matrix.determinant()];
        }
        let mut eigenvalues = matrix.symmetric_eigenvalues().as_slice().to_vec();
        eigenvalues.sort_by(f64::total_cmp);
        eigenvalues
    }

    /// At a root of the indicator with this index.
    fn shape(&self, at: &Coefficients, branch: usize) -> DVector<f64> {
        let (matrix, scales) = self.equilibrated(at);
        let symmetric = if self.is_symmetric { matrix } else { matrix.tr_mul(&matrix) };
        let eigen = symmetric.symmetric_eigen();
        let mut order: Vec<usize> = (0..self.modes.len()).collect();
        order.sort_by(|&a, &b| eigen.eigenvalues[a].total_cmp(&eigen.eigenvalues[b]));
        eigen.eigenvectors.column(order[branch]).component_mul(&scales)
    }

    /// The value of vᵀBv that damps an oscillation of shape v critically: 2ω vᵀ(M + A)v. As
    /// Kv = 0, that is 2vᵀ(C + C_extra)v / ω.
    fn critical(&self, Oscillation { omega, shape }: &Oscillation) -> f64 {
        2.0 * shape.dot(&(&self.stiffness * shape)).abs() / omega
    }

    /// The shares of critical damping that the water and the extra damping give an oscillation.
    fn damping_ratios(&self, curves: &Curves, oscillation: &Oscillation) -> [f64; 2] {
        let of_water = curves.at(oscillation.omega).damping;
        let of_water = of_water.select_rows(&self.modes).select_columns(&self.modes);
        let (shape, critical) = (&oscillation.shape, self.critical(oscillation));
        // With no stiffness at all, an added mass that changes sign still gives a root.
        if critical <= 0.0 {
            return [f64::NAN; 2];
        }
        let ratio = |damping: &DMatrix<f64>| shape.dot(&(damping * shape)) / critical;
        [ratio(&of_water).max(0.0), ratio(&self.extra_damping)]
    }

    pub fn natural_frequency(
        &self,
        curves: &Curves,
        oscillation: &Oscillation,
    ) -> NaturalFrequency {
        let [of_water, extra] = self.damping_ratios(curves, oscillation);
        NaturalFrequency {
            omega: oscillation.omega,
            mode: self.bodies.modes[self.modes[oscillation.shape.iamax()]].clone(),
            heading: None,
            damping_ratio: Some(of_water + extra).filter(|ratio| !ratio.is_nan()),
        }
    }

    /// Whether the water damps it beyond critical. Such a root is no oscillation of the bodies: there
    /// the added mass swings through a resonance of the water.
    pub fn is_of_the_water(&self, curves: &Curves, oscillation: &Oscillation) -> bool {
        self.damping_ratios(curves, oscillation)[0] > 1.0
    }

    /// Whether an oscillation is lightly damped, and by nothing but the waves that it makes.
    pub fn only_waves_damp(&self, curves: &Curves, oscillation: &Oscillation) -> bool {
        let [of_water, extra] = self.damping_ratios(curves, oscillation);
        let has_drag = self.modes.iter().zip(&oscillation.shape).any(|(&mode, motion)| {
            self.bodies.restraints.drag.get(mode).is_some_and(|&drag| drag > 0.0)
                && motion.abs() > TAKES_PART * oscillation.shape.amax()
        });
        of_water < LIGHT_DAMPING
            && extra <= NO_EXTRA_DAMPING * of_water.max(NOISE)
            && !has_drag
            && self.settings.porous.is_empty()
    }

    /// The step from one frequency to another, over its distance in the complex plane from the
    /// nearest resonance. With Z the impedance, that is the spectral radius of Z⁻¹ΔZ.
    pub fn relative_step(&self, ends: [&Coefficients; 2]) -> f64 {
        let size = self.modes.len();
        let [first, last] =
            ends.map(|at| DMatrix::from_fn(size, size, |i, j| self.impedance(at, i, j)));
        let Some(mut power) = (&first + &last).lu().solve(&(last - first)) else { return 0.0 };
        // ‖Gⁿ‖^{1/n} tends to the spectral radius of G, and here n = 8. G is half of Z⁻¹ΔZ, as it
        // was found from the sum of the two Z and not their mean.
        for _ in 0..3 {
            power = &power * &power;
        }
        2.0 * power.norm().powf(0.125)
    }

    /// The linear damping in each mode that gives it the share of critical that is asked for: in
    /// that oscillation of its body, with the others held, of whose potential energy it has the most.
    pub fn ratio_damping(&self, curves: &Curves, log: &mut Log) -> Vec<f64> {
        let (bodies, solved) = (self.bodies, curves.omegas());
        let (lowest, highest) = (solved[0], solved[solved.len() - 1]);
        // The two far ends bracket any root beyond the samples, where the added mass is constant.
        let omegas = [&[1e-6 * lowest][..], &solved, &[1e6 * highest]].concat();
        let mut damping = vec![0.0; bodies.modes.len()];
        for (mode, &ratio) in bodies.restraints.ratios.iter().enumerate().filter(|it| *it.1 > 0.0) {
            let is_of_body =
                |&other: &usize| Mode::from_index(other).body == Mode::from_index(mode).body;
            let modes: Vec<usize> = self.modes.iter().copied().filter(is_of_body).collect();
            let row = modes.iter().position(|&other| other == mode).expect("the mode is free");
            let body = Self::on(bodies, self.settings, modes);
            let share = |Oscillation { shape, .. }: &Oscillation| {
                let forces = &body.stiffness * shape;
                shape[row] * forces[row] / shape.dot(&forces).abs().max(f64::MIN_POSITIVE)
            };
            let oscillations = body.oscillations(curves, &omegas);
            // Without inertia there is no oscillation, and the critical damping is zero.
            let own = oscillations.iter().max_by(|a, b| share(a).total_cmp(&share(b)));
            let Some(own) = own.filter(|own| share(own) > 0.0) else { continue };
            damping[mode] =
                ratio * body.critical(own) * (bodies.arm(mode) / own.shape[row]).powi(2);
            if !(lowest..=highest).contains(&own.omega) {
                log.note("critical-damping-approximate", format!(
                    "the natural frequency of {}, about {:.3} rad/s, is far from those of waves on this body, so its critical damping uses the added mass at {} rad/s",
                    bodies.modes[mode], own.omega, short(own.omega.clamp(lowest, highest))
                ));
            }
        }
        damping
    }
}

/// The point between two at which `is_below` turns false.
fn bisect([mut low, mut high]: [f64; 2], is_below: impl Fn(f64) -> bool) -> f64 {
    while high - low > ROOT_TOLERANCE * high {
        let middle = (low * high).sqrt();
        if is_below(middle) { low = middle } else { high = middle }
    }
    0.5 * (low + high)
}

//! Free oscillations: the frequencies at which K(ω) = C + C_extra − ω²(M + A(ω)) is singular.

use nalgebra::{DMatrix, DVector, Schur};

use super::curves::Curves;
use super::equation::EquationOfMotion;
use super::linearisation::WaveTrain;
use super::motions::ForcedEquation;
use crate::hydrodynamics::{AtWave, Coefficients};
use crate::results::NaturalFrequency;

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

/// Two modes move alike if one has this share of the motion of the other.
const ALIKE: f64 = 0.999;

/// The slope of K is taken over this share of the frequency.
const SLOPE_STEP: f64 = 1e-6;

/// A root is a tank's sloshing if the water that it sets ringing multiplies its inertia by this much.
const SLOSHING: f64 = 1.5;

/// A root has no restoring force if its stiffness is below this share of the natural inertia force.
const NO_STIFFNESS: f64 = 1e-6;

/// The most sweeps of the QR iteration for the eigenvalues of an unsymmetric K.
const MOST_SWEEPS: usize = 10_000;

pub(crate) struct Oscillation {
    pub omega: f64,
    /// The null vector of K, in the coordinates of the free motions.
    pub(super) shape: DVector<f64>,
}

/// The shares of critical damping that an oscillation has.
struct DampingRatios {
    /// The share from the waves that it makes, and from the water's losses.
    water: f64,
    /// The share from the design's linear damping.
    extra: f64,
}

impl EquationOfMotion<'_> {
    /// The oscillations between the first and the last of these rising frequencies, which must be
    /// close enough together to follow the added mass.
    pub fn oscillations(&self, curves: &Curves, omegas: &[f64]) -> Vec<Oscillation> {
        let mut found = Vec::new();
        if self.free.modes.is_empty() {
            return found;
        }
        let at = |omega: f64| self.indicators(&curves.at(omega));
        let values: Vec<Vec<f64>> = omegas.iter().copied().map(at).collect();
        for (&bracket, [below, above]) in omegas.array_windows().zip(values.array_windows()) {
            for (branch, (&first, &last)) in below.iter().zip(above).enumerate() {
                let is_noise = first.abs().max(last.abs()) < NOISE;
                if (first > 0.0) != (last > 0.0) && !is_noise {
                    let omega = bisect(bracket, |omega| (at(omega)[branch] > 0.0) == (first > 0.0));
                    found.push(Oscillation { omega, shape: self.shape(&curves.at(omega), branch) });
                }
            }
        }
        found.sort_by(|a, b| a.omega.total_cmp(&b.omega));
        found
    }

    /// Only a stiffness that the user gives can make K unsymmetric.
    fn is_symmetric(&self) -> bool {
        (&self.stiffness - self.stiffness.transpose()).amax() <= NOISE * self.stiffness.amax()
    }

    /// DKD and the diagonal of D, which keeps a stiff spring's round-off out of the other modes.
    fn equilibrated(&self, water: &Coefficients) -> (DMatrix<f64>, DVector<f64>) {
        let unit = water.omega.powi(2) * self.design.unit_mass;
        let scales = self.stiffness.map_diagonal(|entry| (entry.abs() + unit).sqrt().recip());
        let impedance = self.impedance(water);
        (impedance.map_with_location(|i, j, entry| entry.re * scales[i] * scales[j]), scales)
    }

    /// Continuous functions of ω, of which one changes sign at each root: the real parts of the
    /// eigenvalues, in order. Unlike the determinant, they show two roots that lie close together.
    fn indicators(&self, water: &Coefficients) -> Vec<f64> {
        let (matrix, _) = self.equilibrated(water);
        let general = (!self.is_symmetric())
            .then(|| Schur::try_new(matrix.clone(), f64::EPSILON, MOST_SWEEPS));
        let mut eigenvalues: Vec<f64> = match general.flatten() {
            Some(schur) => schur.complex_eigenvalues().iter().map(|value| value.re).collect(),
            None => matrix.symmetric_part().symmetric_eigenvalues().as_slice().to_vec(),
        };
        eigenvalues.sort_by(f64::total_cmp);
        eigenvalues
    }

    /// The null vector of K, at a root of the indicator with this index.
    fn shape(&self, water: &Coefficients, branch: usize) -> DVector<f64> {
        let (matrix, scales) = self.equilibrated(water);
        if !self.is_symmetric() {
            let eigen = matrix.tr_mul(&matrix).symmetric_eigen();
            return eigen.eigenvectors.column(eigen.eigenvalues.imin()).component_mul(&scales);
        }
        let eigen = matrix.symmetric_eigen();
        let mut order: Vec<usize> = (0..scales.len()).collect();
        order.sort_by(|&a, &b| eigen.eigenvalues[a].total_cmp(&eigen.eigenvalues[b]));
        eigen.eigenvectors.column(order[branch]).component_mul(&scales)
    }

    /// The value of vᵀBv that damps an oscillation of shape v critically: 2ω vᵀ(M + A)v. As
    /// Kv = 0, that is 2vᵀ(C + C_extra)v / ω.
    pub(super) fn critical(&self, Oscillation { omega, shape }: &Oscillation) -> f64 {
        2.0 * shape.dot(&(&self.restoring * shape)).abs() / omega
    }

    /// The same, from the slope of K: −vᵀK′v. That counts the inertia of any water that the oscillation
    /// sets ringing, in a tank or a gap. It is negative at a root where the added mass swings back.
    pub(super) fn critical_with_water(&self, curves: &Curves, oscillation: &Oscillation) -> f64 {
        let Oscillation { omega, shape } = oscillation;
        let [below, above] = [1.0 - SLOPE_STEP, 1.0 + SLOPE_STEP].map(|side| {
            let inertia = &self.mass + self.free.reduced(&curves.at(side * omega).added_mass);
            (side * omega).powi(2) * shape.dot(&(inertia * shape))
        });
        (above - below) / (2.0 * SLOPE_STEP * omega)
    }

    /// Whether anything restores the motion. If not, an added mass that changes sign still gives a root.
    pub(super) fn is_restored(&self, oscillation: &Oscillation) -> bool {
        let inertia = oscillation.omega * self.design.unit_mass * oscillation.shape.norm_squared();
        self.critical(oscillation) > NO_STIFFNESS * inertia
    }

    /// [`Self::critical`], or for the sloshing of a tank [`Self::critical_with_water`].
    fn critical_with_tanks(&self, curves: &Curves, oscillation: &Oscillation) -> f64 {
        let critical = self.critical(oscillation);
        if self.design.bodies.tanks.is_empty() {
            return critical;
        }
        let with_water = self.critical_with_water(curves, oscillation);
        if with_water > SLOSHING * critical { with_water } else { critical }
    }

    /// `None` if nothing restores the motion.
    fn damping_ratios(&self, curves: &Curves, oscillation: &Oscillation) -> Option<DampingRatios> {
        let of_water = self.free.reduced(&curves.at(oscillation.omega).damping);
        let shape = &oscillation.shape;
        let critical = self.critical_with_tanks(curves, oscillation);
        let ratio = |damping: &DMatrix<f64>| shape.dot(&(damping * shape)) / critical;
        self.is_restored(oscillation).then(|| DampingRatios {
            water: ratio(&of_water).max(0.0),
            extra: ratio(&self.damping),
        })
    }

    /// The motion of an oscillation in each mode, as a displacement about the body's own centre.
    fn displacements(&self, oscillation: &Oscillation) -> DVector<f64> {
        self.design.bodies.own_displacements() * (&self.free.basis * &oscillation.shape)
    }

    /// The index of the mode that moves most, among those that are not locked. Two that move alike, as
    /// twin bodies do, are told apart by their order and not by round-off.
    fn leading_mode(&self, oscillation: &Oscillation) -> usize {
        let mut displacements = self.displacements(oscillation).abs();
        for mode in (0..displacements.len()).filter(|&mode| !self.free.moves(mode)) {
            displacements[mode] = 0.0;
        }
        let least = ALIKE * displacements.max();
        displacements.iter().position(|&motion| motion >= least).unwrap_or(0)
    }

    /// An oscillation as the results give it, without a heading.
    pub fn natural_frequency(
        &self,
        curves: &Curves,
        oscillation: &Oscillation,
    ) -> NaturalFrequency {
        let ratios = self.damping_ratios(curves, oscillation);
        NaturalFrequency {
            omega: oscillation.omega,
            mode: self.design.bodies.modes[self.leading_mode(oscillation)].name.clone(),
            heading: None,
            damping_ratio: ratios.map(|ratios| ratios.water + ratios.extra),
            vortex_damping_ratio: None,
        }
    }

    /// The share of critical damping that vortices give an oscillation, in a wave of the design's amplitude
    /// at its own frequency. `None` if none are shed, or nothing restores the motion.
    pub fn vortex_damping_ratio(
        &self,
        curves: &Curves,
        at: &AtWave,
        oscillation: &Oscillation,
    ) -> Option<f64> {
        let damping = WaveTrain::regular(ForcedEquation::new(self, at)).vortex_damping().ok()??;
        let shape = &oscillation.shape;
        let ratio = shape.dot(&(damping * shape)) / self.critical_with_tanks(curves, oscillation);
        self.is_restored(oscillation).then_some(ratio)
    }

    /// Whether the water damps a root beyond critical. Such a root is no oscillation of the bodies:
    /// there the added mass swings through a resonance of the water.
    pub fn is_of_the_water(&self, curves: &Curves, oscillation: &Oscillation) -> bool {
        self.damping_ratios(curves, oscillation).is_some_and(|ratios| ratios.water > 1.0)
    }

    /// Whether an oscillation moves a take-off whose damping is the best, or the roof of a chamber. Those
    /// damp it, though its damping ratio leaves them out.
    fn drives_an_absorber(&self, oscillation: &Oscillation) -> bool {
        let motion = &self.free.basis * &oscillation.shape;
        let least = TAKES_PART * self.displacements(oscillation).amax();
        let mut take_offs = self.design.take_offs.iter().filter(|it| it.damping.is_none());
        take_offs.any(|it| it.arm * it.stroke.dot(&motion).abs() > least)
            || self
                .design
                .bodies
                .chambers
                .iter()
                .any(|it| it.roof.dot(&motion).abs() > least * it.area)
    }

    /// Whether an oscillation is lightly damped, and by nothing but the water. `of_vortices` is the share
    /// of critical damping that vortices give it.
    pub fn only_water_damps(
        &self,
        curves: &Curves,
        oscillation: &Oscillation,
        of_vortices: f64,
    ) -> bool {
        let Some(ratios) = self.damping_ratios(curves, oscillation) else { return false };
        let displacements = self.displacements(oscillation);
        let least = TAKES_PART * displacements.amax();
        let mut by_mode = self.design.drag.iter().zip(&displacements);
        let has_drag = by_mode.any(|(&drag, motion)| drag > 0.0 && motion.abs() > least);
        ratios.water < LIGHT_DAMPING
            && ratios.extra + of_vortices <= NO_EXTRA_DAMPING * ratios.water.max(NOISE)
            && !has_drag
            && !self.drives_an_absorber(oscillation)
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

//! The slow band's motion: the first-order equation of motion, under the spectrum of the slow loads.

use nalgebra::{DMatrix, DVector};

use super::devices;
use super::loads::{self, Layout};
use super::offset::HeldMotions;
use super::spectrum::{LoadSpectrum, LongWaves};
use crate::hydrodynamics::Coefficients;
use crate::linalg::Complex;
use crate::model::Design;
use crate::quadrature::legendre;
use crate::response::equation::EquationOfMotion;
use crate::response::linearisation::{drag_factor_in_a_sea, next_guess};

/// An interval is halved until it is this share of its distance from the nearest resonance. Two Gauss
/// points then integrate over it to a few parts in ten thousand.
const LONGEST_STEP: f64 = 0.5;

/// An interval is halved no more than this many times, which ends the search at an undamped resonance.
const MOST_HALVINGS: u32 = 30;

const MOST_ITERATIONS: usize = 50;

/// The iteration for drag ends when its damping changes by less than this share.
const TOLERANCE: f64 = 5e-4;

/// The mean offset, and the spectral moments of the slow band about it.
pub(crate) struct SlowMotion {
    /// The mean offset in each mode.
    pub mean: DVector<f64>,
    /// m₀ and m₂ for each pair of the motion in each mode, and then of each body's α².
    pub moments: [DMatrix<f64>; 2],
    /// m₀ and m₂ of the restraint in each mode.
    pub(super) restraints: [DVector<f64>; 2],
    /// m₀ and m₂ of each output of the joints and the take-offs.
    pub(super) devices: [DVector<f64>; 2],
    /// The damping that the motion meets, as a share of critical, where its kinetic energy peaks.
    pub(super) damping_ratio: f64,
}

impl SlowMotion {
    /// The variance of the velocity in each mode.
    pub(super) fn speed_variances(&self, design: &Design) -> Vec<f64> {
        (0..design.bodies.modes.len()).map(|mode| self.moments[1][(mode, mode)].max(0.0)).collect()
    }
}

/// The slow band of one design in one sea, as the points of a rule over the difference frequency.
pub(super) struct Band<'a> {
    equation: EquationOfMotion<'a>,
    points: Vec<BandPoint>,
    /// The matrix that takes z to the second-order load of the restraints.
    of_restraints: DMatrix<Complex>,
    /// The damping that stands for drag, as a first guess.
    drag_damping: &'a [f64],
}

struct BandPoint {
    /// At this point's frequency, and without drag.
    coefficients: Coefficients,
    weight: f64,
    /// The cross-spectrum of z, times that weight.
    spectrum: DMatrix<Complex>,
    /// The matrix that takes z to the load of the water and the inertia.
    of_water: DMatrix<Complex>,
}

impl<'a> Band<'a> {
    /// The rule resolves the resonances as they are with this much damping for drag, or with more.
    pub fn new(
        design: &'a Design,
        held: &HeldMotions,
        long_waves: &LongWaves,
        spectrum: &LoadSpectrum,
        drag_damping: &'a [f64],
    ) -> Self {
        let equation = EquationOfMotion::on(design, held.motions.clone());
        let damped = |omega: f64| with_damping(long_waves.curves.at(omega), drag_damping);
        let mut points = Vec::new();
        let mut intervals: Vec<_> =
            spectrum.differences.array_windows().map(|ends| (ends.map(damped), 0)).collect();
        while let Some(([from, to], halvings)) = intervals.pop() {
            let width = to.omega - from.omega;
            if halvings < MOST_HALVINGS && equation.relative_step([&from, &to]) > LONGEST_STEP {
                let middle = damped(from.omega + 0.5 * width);
                intervals.push(([from, middle.clone()], halvings + 1));
                intervals.push(([middle, to], halvings + 1));
                continue;
            }
            for &(share, weight) in legendre(2) {
                let omega = from.omega + share * width;
                points.push(BandPoint {
                    coefficients: long_waves.curves.at(omega),
                    weight: weight * width,
                    spectrum: spectrum.at(omega).scale(weight * width),
                    of_water: loads_of_water(design, omega),
                });
            }
        }
        Self { equation, points, of_restraints: loads_of_restraints(design), drag_damping }
    }

    /// The motion, and the damping that stands for drag in it and in the waves' band together. That band
    /// has these variances of velocity.
    pub fn with_drag(&self, wave_speeds: &DVector<f64>) -> (SlowMotion, Vec<f64>) {
        let design = self.equation.design;
        let mut damping = self.drag_damping.to_vec();
        for _ in 0..if design.drag.is_empty() { 0 } else { MOST_ITERATIONS } {
            let mut speeds = wave_speeds.clone();
            for point in &self.points {
                let transfer = self.transfer(point, &damping);
                speeds += point.coefficients.omega.powi(2) * variances(&transfer, &point.spectrum);
            }
            let mut has_settled = true;
            for ((damping, drag), speed) in damping.iter_mut().zip(&design.drag).zip(&speeds) {
                let wanted = drag_factor_in_a_sea() * drag * speed.max(0.0).sqrt();
                has_settled &= (wanted - *damping).abs() <= TOLERANCE * wanted;
                *damping = next_guess(*damping, wanted);
            }
            if has_settled {
                break;
            }
        }
        (self.motion(&damping), damping)
    }

    /// The matrix that takes z to the motion in each mode.
    fn transfer(&self, point: &BandPoint, drag_damping: &[f64]) -> DMatrix<Complex> {
        let load = &point.of_water + &self.of_restraints;
        let basis = self.equation.free.basis.map(Complex::from);
        let impedance =
            self.equation.impedance(&with_damping(point.coefficients.clone(), drag_damping));
        let solved =
            if basis.ncols() > 0 { impedance.lu().solve(&basis.tr_mul(&load)) } else { None };
        solved.map_or_else(|| DMatrix::zeros(load.nrows(), load.ncols()), |it| basis * it)
    }

    fn motion(&self, drag_damping: &[f64]) -> SlowMotion {
        let design = self.equation.design;
        let layout = Layout::of(design);
        let size = layout.modes + layout.bodies;
        let mut moments = [DMatrix::zeros(size, size), DMatrix::zeros(size, size)];
        let mut restraints = [DVector::zeros(layout.modes), DVector::zeros(layout.modes)];
        let mut devices = [(); 2].map(|()| DVector::zeros(devices::count(design)));
        let mut peak = 0.0;
        let mut damping_ratio = f64::INFINITY;
        for point in &self.points {
            let omega = point.coefficients.omega;
            let transfer = self.transfer(point, drag_damping);
            let water = with_damping(point.coefficients.clone(), drag_damping);
            let restraint = variances(&self.restraint(point, &water, &transfer), &point.spectrum);
            let of_devices = variances(&self.devices(point, &water, &transfer), &point.spectrum);
            // The squared angles have the same places in z as in the moments.
            let mut outputs = DMatrix::identity(size, layout.len());
            outputs.rows_mut(0, layout.modes).copy_from(&transfer);
            let covariance = (&outputs * &point.spectrum * outputs.adjoint()).map(|it| it.re);

            let of_motions = covariance.view((0, 0), (layout.modes, layout.modes));
            let damping = water.damping + &design.restraints.damping + &design.viscous_damping;
            let inertia = (water.added_mass + &design.mass).dot(&of_motions);
            let energy_density = omega * omega * inertia / point.weight;
            if energy_density > peak {
                peak = energy_density;
                damping_ratio = damping.dot(&of_motions) / (2.0 * omega * inertia);
            }
            for (order, factor) in [1.0, omega * omega].into_iter().enumerate() {
                moments[order] += factor * &covariance;
                restraints[order] += factor * &restraint;
                devices[order] += factor * &of_devices;
            }
        }
        SlowMotion {
            mean: DVector::zeros(layout.modes),
            moments,
            restraints,
            devices,
            damping_ratio,
        }
    }

    /// The matrix that takes z to the outputs of the joints and the take-offs.
    fn devices(
        &self,
        point: &BandPoint,
        water: &Coefficients,
        transfer: &DMatrix<Complex>,
    ) -> DMatrix<Complex> {
        let design = self.equation.design;
        if devices::count(design) == 0 {
            return DMatrix::zeros(0, transfer.ncols());
        }
        let impedance =
            impedance_of_bodies(design, water) + design.restraints.impedance(water.omega);
        let of_constraints = impedance * transfer - &point.of_water - &self.of_restraints;
        devices::outputs(design, water.omega, transfer, &of_constraints)
    }

    /// The matrix that takes z to the restraint in each mode. Where a constraint acts, that is all that
    /// the body's own equation of motion lacks.
    fn restraint(
        &self,
        point: &BandPoint,
        water: &Coefficients,
        transfer: &DMatrix<Complex>,
    ) -> DMatrix<Complex> {
        let design = self.equation.design;
        let mut restraint =
            &self.of_restraints - design.restraints.impedance(water.omega) * transfer;
        let lacking = impedance_of_bodies(design, water) * transfer - &point.of_water;
        for mode in (0..transfer.nrows()).filter(|&mode| design.constraints.acts_in(mode)) {
            restraint.set_row(mode, &lacking.row(mode));
        }
        restraint
    }
}

/// Z over all modes, without the restraints.
fn impedance_of_bodies(design: &Design, water: &Coefficients) -> DMatrix<Complex> {
    let inertia = &design.mass + &water.added_mass;
    let damping = &water.damping + &design.viscous_damping;
    (&design.hydrostatic_stiffness - water.omega.powi(2) * inertia)
        .zip_map(&(water.omega * damping), Complex::new)
}

fn with_damping(mut water: Coefficients, drag_damping: &[f64]) -> Coefficients {
    for (mode, damping) in drag_damping.iter().enumerate() {
        water.damping[(mode, mode)] += damping;
    }
    water
}

/// The diagonal of H S Hᴴ.
fn variances(transfer: &DMatrix<Complex>, spectrum: &DMatrix<Complex>) -> DVector<f64> {
    let images = transfer * spectrum;
    DVector::from_fn(transfer.nrows(), |row, _| transfer.row(row).dotc(&images.row(row)).re)
}

fn loads_of_water(design: &Design, omega: f64) -> DMatrix<Complex> {
    let layout = Layout::of(design);
    let mut matrix = DMatrix::identity(layout.modes, layout.len());
    for body in 0..layout.bodies {
        if let Some(weight) = loads::weight(design, body, omega) {
            let of_weight = loads::for_squared_angle(design, body, &weight);
            let dampers = loads::ratio_dampers(design, body);
            let of_dampers = omega * loads::for_squared_angle(design, body, &dampers);
            let load = of_weight.zip_map(&of_dampers, Complex::new);
            matrix.set_column(layout.squared_angle(body), &load);
        }
    }
    matrix
}

fn loads_of_restraints(design: &Design) -> DMatrix<Complex> {
    let layout = Layout::of(design);
    let mut matrix = DMatrix::zeros(layout.modes, layout.len());
    for (body, load) in design.restraints.point_loads() {
        let [.., rotation] = design.bodies.modes.of_body(body);
        matrix[(rotation, layout.restraint_moment(body))] = 1.0;
        let mut column = matrix.column_mut(layout.squared_angle(body));
        column += loads::for_squared_angle(design, body, &load);
    }
    matrix.map(Complex::from)
}

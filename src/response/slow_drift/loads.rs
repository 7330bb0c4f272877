//! All that drives a design at second order, as one vector z.
//!
//! The water's load is about the moving centre and leaves out the body's own second-order terms. With
//! the angle α, a point at r from the centre is displaced by −½α²r beyond its linear motion. A force on
//! it, which is F at rest and changes by f = −k u with its displacement u, then adds
//!
//! ```text
//! the force ½⟨α²⟩ k r with its moment,   the moment −½⟨α²⟩ r × F,   the moment −⟨α r·f⟩
//! ```
//!
//! The weight and the inertia are such a force, at the centre of gravity and with k = −mω². So are the
//! dampers of the damping ratios, at the body's own centre and with k = iωb. With these terms the motions
//! do not depend on the centre.

use nalgebra::{DVector, Matrix2, RowVector3};

use crate::element::Point;
use crate::equation::Vector3;
use crate::linalg::Complex;
use crate::model::{Design, PointLoad};
use crate::response::statistics::SeaWave;
use crate::results::SeaResponse;

/// The places in z of its three parts.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub modes: usize,
    pub bodies: usize,
}

impl Layout {
    /// z starts with the load of the water and the inertia in each mode.
    pub fn of(design: &Design) -> Self {
        Self { modes: design.bodies.modes.len(), bodies: design.summaries.len() }
    }

    /// The place of a body's ⟨α²⟩.
    pub fn squared_angle(self, body: usize) -> usize {
        self.modes + body
    }

    /// The place of the load −⟨α r·f⟩ of a body's restraints, in its mode of rotation.
    pub fn restraint_moment(self, body: usize) -> usize {
        self.modes + self.bodies + body
    }

    pub fn len(self) -> usize {
        self.modes + 2 * self.bodies
    }

    /// The body that each entry belongs to.
    pub fn owners(self, design: &Design) -> Vec<usize> {
        let of_modes = design.bodies.modes.iter().map(|mode| mode.body);
        of_modes.chain(0..self.bodies).chain(0..self.bodies).collect()
    }
}

/// A floating body's weight and inertia, as a load on its centre of gravity at the frequency ω.
pub(super) fn weight(design: &Design, body: usize, omega: f64) -> Option<PointLoad> {
    let summary = &design.summaries[body];
    let properties = summary.floating.as_ref()?;
    Some(PointLoad {
        arm: Point::from(properties.cog) - Point::from(summary.centre),
        force: Point::new(0.0, -properties.mass * design.gravity),
        stiffness: -properties.mass * omega * omega * Matrix2::identity(),
    })
}

/// The dampers that a body's damping ratios stand for, as a load whose stiffness is their damping.
pub(super) fn ratio_dampers(design: &Design, body: usize) -> PointLoad {
    let [horizontal, heave, _] = design.bodies.modes.of_body(body);
    let damping = [horizontal, heave].map(|mode| *design.ratio_damping.get(mode).unwrap_or(&0.0));
    PointLoad {
        arm: design.bodies.own_centres[body] - Point::from(design.summaries[body].centre),
        force: Point::zeros(),
        stiffness: Matrix2::from_diagonal(&damping.into()),
    }
}

/// The load in each mode that a point load on a body adds for a unit ⟨α²⟩.
pub(super) fn for_squared_angle(design: &Design, body: usize, load: &PointLoad) -> DVector<f64> {
    let mut on_body = load.displacement().tr_mul(&(0.5 * load.stiffness * load.arm));
    on_body.z -= 0.5 * load.arm.perp(&load.force);
    design.bodies.rigid_motion(body).tr_mul(&on_body)
}

/// The terms of z that are products of first-order motions.
pub(super) struct MotionProducts<'a> {
    design: &'a Design,
    /// For each body, rᵀkT of its inertia at ω = 1, of all its restraints and of its damping ratios.
    levers: Vec<[RowVector3<f64>; 3]>,
}

impl<'a> MotionProducts<'a> {
    pub fn new(design: &'a Design) -> Self {
        let lever = |load: PointLoad| load.arm.transpose() * load.stiffness * load.displacement();
        let mut levers = Vec::new();
        for body in 0..design.summaries.len() {
            levers.push([
                weight(design, body, 1.0).map(lever).unwrap_or_default(),
                RowVector3::zeros(),
                lever(ratio_dampers(design, body)),
            ]);
        }
        for (body, load) in design.restraints.point_loads() {
            levers[body][1] += lever(load);
        }
        Self { design, levers }
    }

    /// Adds the terms of two waves, each a frequency with its motions, at the difference of those.
    pub fn add(&self, waves: [(f64, &[Complex]); 2], z: &mut DVector<Complex>) {
        let layout = Layout::of(self.design);
        let bodies = &self.design.bodies;
        let sense = bodies.coordinates.sense_of_rotation();
        let [(first_omega, first), (second_omega, second)] = waves;
        for (body, levers) in self.levers.iter().enumerate() {
            let modes = bodies.modes.of_body(body);
            let signs = Vector3::new(1.0, 1.0, sense);
            let a = [0, 1, 2].map(|axis| signs[axis] * first[modes[axis]]);
            let b = [0, 1, 2].map(|axis| signs[axis] * second[modes[axis]].conj());
            let [[inertia_a, inertia_b], [restraint_a, restraint_b], [damper_a, damper_b]] = levers
                .map(|lever| {
                    [a, b].map(|motion| {
                        motion.iter().zip(&lever).map(|(it, k)| it * k).sum::<Complex>()
                    })
                });
            let inertia =
                a[2] * inertia_b * second_omega.powi(2) + b[2] * inertia_a * first_omega.powi(2);
            let dampers =
                Complex::I * (b[2] * damper_a * first_omega - a[2] * damper_b * second_omega);
            z[modes[2]] += 0.25 * sense * (inertia + dampers);
            z[layout.squared_angle(body)] += 0.5 * a[2] * b[2];
            z[layout.restraint_moment(body)] +=
                0.25 * sense * (a[2] * restraint_b + b[2] * restraint_a);
        }
    }

    /// The mean of z in one wave, per amplitude squared.
    pub fn mean_in(&self, wave: &SeaWave) -> DVector<f64> {
        let mut z = DVector::zeros(Layout::of(self.design).len());
        self.add([(wave.omega, &wave.motion); 2], &mut z);
        let mut z = z.map(|entry| entry.re);
        for (mode, force) in rigid_modes(self.design).zip(&wave.mean_force) {
            z[mode] += force;
        }
        z
    }
}

/// The mode of each entry of a mean force.
fn rigid_modes(design: &Design) -> impl Iterator<Item = usize> {
    (0..design.summaries.len()).flat_map(|body| design.bodies.modes.of_body(body))
}

/// The mean force in a sea. Where it is withheld for a single body whose drift is known, it is that
/// drift on the body's own centre, and each of the sea's waves gets the same.
pub(super) fn mean_force(
    design: &Design,
    statistics: &SeaResponse,
    waves: &mut [SeaWave],
) -> Option<Vec<f64>> {
    if !statistics.mean_force.is_empty() {
        return Some(statistics.mean_force.clone());
    }
    let drift = statistics.drift.filter(|_| design.summaries.len() == 1)?;
    let modes = design.bodies.modes.of_body(0);
    let unit = design.bodies.own_motion(modes[0]);
    let force = |drift: f64| modes.map(|mode| drift * unit[mode]).to_vec();
    for wave in waves {
        wave.mean_force = force(wave.drift?);
    }
    Some(force(drift))
}

/// The mean of z in a sea. `mean_force` is the sea's own, which counts the short waves beyond these.
pub(super) fn mean(design: &Design, mean_force: &[f64], waves: &[SeaWave]) -> DVector<f64> {
    let products = MotionProducts::new(design);
    let mut sum = DVector::zeros(Layout::of(design).len());
    for wave in waves {
        let mut z = DVector::zeros(sum.len());
        products.add([(wave.omega, &wave.motion); 2], &mut z);
        sum += 2.0 * wave.variance * z.map(|entry| entry.re);
    }
    for (mode, force) in rigid_modes(design).zip(mean_force) {
        sum[mode] += force;
    }
    sum
}

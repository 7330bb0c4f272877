//! The mean second-order force and moment on each body.
//!
//! The two routes differ in I = ∫_body ⟨½|∇φ|² + X·∇φ_t⟩ n dS. They share the terms of the
//! waterline and of the rotation, which are here.

mod forms;
mod momentum;
mod plateau;
mod pressure;

pub(crate) use plateau::{cells_near_bodies, cells_of_flux};

use faer::{Mat, MatRef};
use nalgebra::{Matrix3, Vector3};

use super::coefficients::normal_integrals;
use super::waterline::Waterline;
use super::{Flow, Flows, Scene, entry};
use crate::element::Point;
use crate::numerics::{Complex, product};
use crate::settings::MeanForce;
use crate::space::{Trace, TracePoint};
use crate::system::{Fields, Solution, rigid_motions};
use forms::Forms;

/// Fx, Fy and Mz.
type Load = Vector3<f64>;

/// The terms that the routes share: for each body, the load in each flow.
#[derive(Default)]
pub(super) struct Shared(Vec<Vec<Load>>);

impl Shared {
    pub fn new(scene: &Scene, solution: &Solution, flows: &Flows) -> Self {
        Self(bodies(scene, solution, flows).map(|body| body.shared_terms()).collect())
    }

    /// For each flow, Fx, Fy and Mz on each body in turn.
    pub fn completed(
        &self,
        scene: &Scene,
        solution: &Solution,
        flows: &Flows,
        route: MeanForce,
    ) -> Vec<Vec<f64>> {
        let mut forces =
            Vec::from_iter(flows.list.iter().map(|_| Vec::with_capacity(3 * self.0.len())));
        for (body, shared) in bodies(scene, solution, flows).zip(&self.0) {
            let integrals = match route {
                MeanForce::Momentum => momentum::integral(&body),
                MeanForce::Pressure => pressure::integral(&body),
            };
            for (all, (shared, integral)) in forces.iter_mut().zip(shared.iter().zip(integrals)) {
                all.extend_from_slice((shared - scene.settings.density * integral).as_slice());
            }
        }
        forces
    }
}

fn bodies<'a>(
    scene: &'a Scene,
    solution: &'a Solution,
    flows: &'a Flows,
) -> impl Iterator<Item = OneBody<'a>> {
    let (fields, placed) = (&solution.fields, solution.hulls.iter().zip(scene.bodies.centres()));
    placed.enumerate().map(move |(index, (hull, centre))| OneBody {
        scene,
        fields,
        flows,
        hull,
        index,
        centre,
    })
}

struct OneBody<'a> {
    scene: &'a Scene<'a>,
    fields: &'a Fields,
    flows: &'a Flows,
    hull: &'a Trace,
    index: usize,
    centre: Point,
}

impl OneBody<'_> {
    /// The force `vector` at a place, with its moment.
    fn load(&self, at: Point, vector: Point) -> Load {
        rigid_motions(at - self.centre).map(|motion| motion.dot(&vector)).into()
    }

    fn omega(&self, flow: &Flow) -> f64 {
        self.scene.omegas[flow.frequency]
    }

    fn motion<'f>(&self, flow: &'f Flow) -> &'f [Complex] {
        &flow.motion[3 * self.index..][..3]
    }

    /// Linear functions of the fields (rows), in each flow.
    fn in_flows(&self, functionals: MatRef<f64>) -> Mat<f64> {
        product(functionals, self.flows.coefficients.as_ref())
    }

    /// Adds ∫ ⟨φ_s · weight(point, V)⟩ dS, where `weight` is linear in the velocity V of the body
    /// `mover`.
    fn add_slip(
        &self,
        trace: &Trace,
        mover: usize,
        weight: impl Fn(&TracePoint, Point) -> Load,
        loads: &mut [Load],
    ) {
        let (mut weights, centre) =
            (Mat::zeros(9, trace.points.len()), self.scene.bodies.centres()[mover]);
        for (column, point) in trace.points.iter().enumerate() {
            for (mode, motion) in rigid_motions(point.position - centre).into_iter().enumerate() {
                weights.col_as_slice_mut(column)[3 * mode..][..3]
                    .copy_from_slice((point.weight * weight(point, motion)).as_slice());
            }
        }
        let integrals =
            self.in_flows(self.fields.sums_of_slopes_on(trace, weights.as_ref()).as_ref());
        for (index, (flow, load)) in self.flows.list.iter().zip(loads).enumerate() {
            for (mode, motion) in flow.motion[3 * mover..][..3].iter().enumerate() {
                let velocity = Complex::new(0.0, self.omega(flow)) * motion;
                *load += Load::from_fn(|i, _| {
                    mean(entry(integrals.as_ref(), 3 * mode + i, index), velocity)
                });
            }
        }
    }

    /// Adds `factor` ∫ ⟨V_n²⟩ n dS, where V is the velocity of the body `mover`.
    fn add_normal_speed(
        &self,
        points: &[TracePoint],
        mover: usize,
        factor: f64,
        loads: &mut [Load],
    ) {
        let (mut sums, centre) = ([Matrix3::zeros(); 3], self.scene.bodies.centres()[mover]);
        for point in points {
            let speeds = Load::from(
                rigid_motions(point.position - centre).map(|motion| motion.dot(&point.normal())),
            );
            let normal = self.load(point.position, point.normal() * point.weight);
            sums.iter_mut()
                .zip(&normal)
                .for_each(|(sum, &normal)| *sum += speeds * speeds.transpose() * normal);
        }
        for (flow, load) in self.flows.list.iter().zip(loads) {
            let motion = &flow.motion[3 * mover..][..3];
            let products = Matrix3::from_fn(|j, k| mean(motion[j], motion[k]));
            *load +=
                Load::from_fn(|i, _| sums[i].dot(&products)) * factor * self.omega(flow).powi(2);
        }
    }

    /// Adds `factor` ∫ φ_s² n dS to the first three forms.
    fn add_tangential_speed(
        &self,
        (points, slopes): (&[TracePoint], MatRef<f64>),
        factor: f64,
        forms: &mut Forms,
    ) {
        for i in 0..3 {
            let weights = points
                .iter()
                .map(|point| factor * self.load(point.position, point.normal() * point.weight)[i]);
            forms.add_weighted(i, weights, [slopes; 2]);
        }
    }

    fn shared_terms(&self) -> Vec<Load> {
        let (waterlines, fields) = (&self.scene.bodies.waterlines[self.index], self.fields);
        let integrals = normal_integrals(fields, self.hull, self.centre);
        // Enriched functions vanish at vertices.
        let values =
            waterlines.iter().map(|own| fields.of(fields.space.vertex_unknown(own.vertex)));
        let values = Vec::from_iter(values);
        let both = Mat::from_fn(2 + values.len(), fields.count(), |row, field| {
            if row < 2 { integrals[(row, field)] } else { values[row - 2][field] }
        });
        let (both, mut loads) =
            (self.in_flows(both.as_ref()), vec![Load::zeros(); self.flows.list.len()]);
        self.add_rotation(both.subrows(0, 2), &mut loads);
        self.add_waterlines(both.get(2.., ..), &mut loads);
        loads
    }

    /// ½ρg⟨ζ_r²⟩ n/|n_x| at each waterline (row), where ζ_r is the elevation relative to the body.
    fn add_waterlines(&self, potentials: MatRef<f64>, loads: &mut [Load]) {
        let (density, gravity) = (self.scene.settings.density, self.scene.settings.gravity);
        for (row, &Waterline { position, normal, .. }) in
            self.scene.bodies.waterlines[self.index].iter().enumerate()
        {
            let unit = self.load(position, normal / normal.x.abs()) * 0.25 * density * gravity;
            for (index, (flow, load)) in self.flows.list.iter().zip(loads.iter_mut()).enumerate() {
                let rise =
                    self.motion(flow)[1] + self.motion(flow)[2] * (position.x - self.centre.x);
                let elevation =
                    entry(potentials, row, index) * Complex::new(0.0, -self.omega(flow) / gravity);
                *load += unit * (elevation - rise).norm_sqr();
            }
        }
    }

    /// The first-order force turned by the roll angle, and buoyancy at second order in that angle.
    /// The integrals are of φ n_x and φ n_y.
    fn add_rotation(&self, integrals: MatRef<f64>, loads: &mut [Load]) {
        let (density, gravity) = (self.scene.settings.density, self.scene.settings.gravity);
        let (mut of_heave, mut of_roll, mut buoyancy) =
            (Point::zeros(), Point::zeros(), Load::zeros());
        for point in &self.hull.points {
            let (arm, normal) = (point.position - self.centre, point.normal() * point.weight);
            of_heave += normal;
            of_roll += normal * arm.x;
            let force = normal * (point.position.y + arm.y);
            buoyancy += Load::new(force.x, force.y, arm.y * arm.perp(&normal));
        }
        for (index, (flow, load)) in self.flows.list.iter().zip(loads).enumerate() {
            let (heave, roll) = (self.motion(flow)[1], self.motion(flow)[2]);
            let [x, y] = [0, 1].map(|axis| {
                let dynamic = Complex::new(0.0, self.omega(flow)) * entry(integrals, axis, index);
                mean(
                    roll,
                    -density
                        * (dynamic + gravity * (heave * of_heave[axis] + roll * of_roll[axis])),
                )
            });
            *load += Load::new(-y, x, 0.0) + buoyancy * 0.5 * density * gravity * mean(roll, roll);
        }
    }
}

/// The time mean of the product of two harmonic quantities.
#[inline]
fn mean(a: Complex, b: Complex) -> f64 {
    0.5 * (a.re * b.re + a.im * b.im)
}

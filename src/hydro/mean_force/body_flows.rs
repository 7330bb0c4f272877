//! One body in all flows, and the products on its hull that both routes need.

use nalgebra::Matrix3;

use super::mean_product::{Component, Load, MeanProduct, Rows};
use super::velocity::{Trace, VelocityPart};
use crate::boundary::Boundary;
use crate::element::Point;
use crate::equation::{MomentumFlux, Vector3};
use crate::hydro::flows::Flows;
use crate::hydro::solved_water::SolvedWater;
use crate::linalg::{Buffer, Complex, ComplexColumns, add_scaled};
use crate::space::{FacetPoint, FacetValues, Space};

/// One of [`MomentumFlux`]'s products, for a direction and a rigid motion.
pub(super) type Product = fn(&MomentumFlux, Point, &Vector3) -> Matrix3<f64>;

pub(super) struct BodyFlows<'a> {
    pub solved: &'a SolvedWater,
    pub flows: &'a Flows,
    pub parts: &'a [VelocityPart<'a>],
    pub body: usize,
    pub hull: &'a FacetValues,
}

impl BodyFlows<'_> {
    pub fn space(&self) -> &Space {
        self.solved.space()
    }

    pub fn no_loads(&self) -> Vec<Load> {
        vec![Load::zeros(); self.flows.list.len()]
    }

    pub fn centre(&self) -> Point {
        self.solved.water.bodies.list[self.body].centre.into()
    }

    /// e, for each component of the load on this body.
    #[inline]
    pub fn motions(&self, at: Point) -> [Vector3; 3] {
        self.solved.coordinates().rigid_motions(at - self.centre())
    }

    /// A product's T at a point of the boundary, with its weight and with d = n.
    #[inline]
    pub fn at_face(
        &self,
        product: Product,
        flux: &MomentumFlux,
        point: &FacetPoint,
        component: usize,
    ) -> Matrix3<f64> {
        product(flux, point.normal() * point.weight, &self.motions(point.position)[component])
    }

    /// iωξ of each of a body's motions (row) in each flow (column).
    pub fn velocities_of(&self, body: usize) -> ComplexColumns {
        let mut velocities = ComplexColumns::zeros(3, self.flows.list.len());
        for (index, flow) in self.flows.list.iter().enumerate() {
            let rate = self.solved.waves[flow.wave].time_derivative();
            for (row, mode) in self.solved.modes().of_body(body).into_iter().enumerate() {
                velocities.set(row, index, rate * flow.motion[mode]);
            }
        }
        velocities
    }

    /// Each of a body's motions (row) along a direction at each point (column), if the motion is of
    /// this harmonic; else zero.
    pub fn motions_along(
        &self,
        body: usize,
        harmonic: usize,
        points: &[FacetPoint],
        direction: impl Fn(&FacetPoint) -> Vector3,
    ) -> Buffer {
        let coordinates = self.solved.coordinates();
        let centre = Point::from(self.solved.water.bodies.list[body].centre);
        let mut table = Buffer::zeros(3, points.len());
        for (q, point) in points.iter().enumerate() {
            let motions = coordinates.rigid_motions(point.position - centre);
            for (row, own_harmonic) in coordinates.harmonics_of_motions().into_iter().enumerate() {
                table[(row, q)] =
                    f64::from(own_harmonic == harmonic) * motions[row].dot(&direction(point));
            }
        }
        table
    }

    /// The harmonics that a body's motions have.
    pub fn harmonics_of_motions(&self) -> std::ops::RangeInclusive<usize> {
        0..=self.solved.coordinates().harmonics_of_motions().into_iter().max().unwrap_or(0)
    }

    /// Adds ∫ ⟨Uᵀ T u_t⟩ dS over the hull, where u_t is the water's velocity along it.
    pub fn add_with_own_velocity(&self, product: Product, loads: &mut [Load]) {
        let (points, velocities) = (&self.hull.points, self.velocities_of(self.body));
        let axes = [Vector3::x(), Vector3::y(), Vector3::z()];
        for harmonic in self.harmonics_of_motions() {
            let tables = axes.map(|axis| self.motions_along(self.body, harmonic, points, |_| axis));
            let own = [0, 1, 2].map(|it| Component {
                scalars: &tables[it],
                directions: vec![axes[it]; points.len()],
            });
            for part in self.parts.iter().filter(|part| part.is_in_plane) {
                let fluxes =
                    self.solved.coordinates().momentum_flux([harmonic, part.equation.harmonic()]);
                if fluxes.iter().all(MomentumFlux::vanishes) {
                    continue;
                }
                let rows = Rows::Fields([&*part.coefficients, &velocities]);
                let mut mean = MeanProduct::new(rows, fluxes.map(|flux| !flux.vanishes()));
                let trace = part.trace(self.hull);
                // With u_t on the left, the matrix is transposed.
                mean.add(&part.tangential(&trace, self.hull), &own, |q, component| {
                    self.at_face(product, &fluxes[component], &points[q], component).transpose()
                });
                mean.add_to(loads);
            }
        }
    }

    /// −c·φ in each flow, from a part's trace in the flows on a boundary. That is the velocity of
    /// the water through the boundary, relative to it. A tank's damped surface adds iεKp.
    pub fn flow_through(&self, boundary: &Boundary, part: &VelocityPart, trace: &Trace) -> Buffer {
        let points = trace.potentials.columns();
        let coefficient =
            |wave| boundary.robin_coefficient(part.equation, wave).unwrap_or_default();
        let at_waves: Vec<Complex> = self.solved.waves.iter().map(coefficient).collect();
        let in_flows: Vec<Complex> = self.flows.list.iter().map(|it| at_waves[it.wave]).collect();
        let mut of_rise = vec![Complex::ZERO; in_flows.len()];
        for tank in &self.solved.damped_tanks {
            let is_on_it = std::ptr::eq(boundary, &self.solved.boundaries.list[tank.boundary]);
            if is_on_it && part.equation.harmonic() == 0 {
                for (velocity, flow) in of_rise.iter_mut().zip(&self.flows.list) {
                    let wave = &self.solved.waves[flow.wave];
                    *velocity = tank.friction(wave) * tank.potential_of_rise(wave, flow);
                }
            }
        }
        let mut velocities = trace.potentials.clone();
        for q in 0..points {
            let column = velocities.column_mut(q);
            if boundary.is_porous() {
                // The jump: the second half of the points lie behind the first.
                add_scaled(column, -1.0, trace.potentials.column((q + points / 2) % points));
            }
            let parts = column.as_chunks_mut().0.iter_mut();
            for (([re, im], c), of_rise) in parts.zip(&in_flows).zip(&of_rise) {
                let velocity = of_rise - c * Complex::new(*re, *im);
                (*re, *im) = (velocity.re, velocity.im);
            }
        }
        velocities
    }

    /// Adds the load of a force ⟨s²⟩·`force` at one point of the plane, which about an axis is a
    /// ring. `amplitudes` has s for each solution and each flow.
    pub fn add_point_force(
        &self,
        at: Point,
        force: Point,
        amplitudes: &[Vec<Complex>],
        loads: &mut [Load],
    ) {
        let coordinates = self.solved.coordinates();
        let unit = self.motions(at).map(|motion| coordinates.measure(at) * motion.xy().dot(&force));
        for (m, first) in amplitudes.iter().enumerate() {
            for (n, second) in amplitudes.iter().enumerate().filter(|(n, _)| n.abs_diff(m) <= 1) {
                let fluxes = coordinates.momentum_flux([m, n]);
                let unit =
                    Load::from_fn(|component, _| unit[component] * fluxes[component].cosines);
                for (load, (&a, &b)) in loads.iter_mut().zip(first.iter().zip(second)) {
                    *load += unit * mean(a, b);
                }
            }
        }
    }
}

/// The time mean of the product of two harmonic quantities.
#[inline]
pub(super) fn mean(a: Complex, b: Complex) -> f64 {
    0.5 * (a.re * b.re + a.im * b.im)
}

/// A component along the normal of each point.
pub(super) fn along_normals<'a>(scalars: &'a Buffer, points: &[FacetPoint]) -> Component<'a> {
    Component { scalars, directions: points.iter().map(|point| point.normal().push(0.0)).collect() }
}

/// For each flow, the components of the load on each body in turn.
pub(super) fn by_flow(flows: &Flows, on_bodies: &[Vec<Load>]) -> Vec<Vec<f64>> {
    let in_flow = |flow: usize| on_bodies.iter().flat_map(|loads| loads[flow].data.0[0]).collect();
    (0..flows.list.len()).map(in_flow).collect()
}

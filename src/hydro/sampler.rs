//! The flows at any point of the water.

use std::sync::Arc;

use super::flows::Flows;
use super::solved_water::SolvedWater;
use crate::element::{Local, Point, ShapeTable};
use crate::equation::{Equation, WaveCondition, fourier_coefficient};
use crate::hydrodynamics::Flow;
use crate::linalg::{Buffer, Complex, ComplexColumns};
use crate::quadrature::QuadraturePoint;
use crate::solve::Solution;
use crate::space::{CellValues, Space};
use crate::waves::{PropagatingMode, bessel};

/// On a corner where the velocity is infinite, it is taken this share of the way to the cell's centre.
const STEP_FROM_A_SINGULAR_CORNER: f64 = 1e-3;
/// On any other corner, the velocity is taken all but at the corner.
const STEP_FROM_A_MILD_CORNER: f64 = 1e-12;
/// A corner is singular up to this exponent, since the exponent 1 comes with a logarithm.
const SINGULAR_EXPONENT: f64 = 1.001;

/// A point is on the surface, or on one side of a wall, if it is so at this share of the way to its cell's centre.
const INTO_THE_CELL: f64 = 2.0 * STEP_FROM_A_SINGULAR_CORNER;

/// A point nearer to the axis than this share of its cell is on it.
const ON_AXIS: f64 = 1e-9;

#[derive(Clone, Copy, Default)]
pub(crate) struct Sample {
    pub potential: Complex,
    /// In the plane. For a body of revolution the first component is radial.
    pub velocity: [Complex; 2],
    /// Along the body, or in the direction of rising azimuth.
    pub transverse_velocity: Complex,
    /// On a chamber's surface, ξ_c = −P/ρg: what its air adds to the elevation. It is zero elsewhere.
    pub air_head: Complex,
}

/// The flows at some waves, ready to be read anywhere. Give each thread a clone.
#[derive(Clone)]
pub(crate) struct Sampler<'a> {
    pub(super) solved: &'a SolvedWater,
    pub flows: Arc<Flows>,
    values: CellValues,
    points: Vec<QuadraturePoint>,
    in_fields: Buffer,
    in_flows: Buffer,
    table: ShapeTable,
}

impl<'a> Sampler<'a> {
    pub fn new(solved: &'a SolvedWater, flows: Flows) -> Self {
        Self {
            solved,
            flows: flows.into(),
            values: CellValues::default(),
            points: Vec::new(),
            in_fields: Buffer::default(),
            in_flows: Buffer::default(),
            table: ShapeTable::default(),
        }
    }

    pub fn space(&self) -> &'a Space {
        self.solved.space()
    }

    pub(super) fn wave(&self, flow: &Flow) -> &WaveCondition {
        &self.solved.waves[flow.wave]
    }

    /// Appends each flow in turn at each point of a cell. `azimuth` is in radians, and only for a
    /// body of revolution. All values are finite: on a singular corner the velocity is that of a
    /// point a little way into the cell.
    pub fn sample(&mut self, cell: usize, points: &[Local], azimuth: f64, out: &mut Vec<Sample>) {
        let space = self.space();
        self.points.clear();
        self.points.extend(points.iter().map(|&at| off_corners(space, cell, at)));
        self.values.fill(space, cell, &self.points);
        let first = out.len();
        out.resize(first + self.flows.list.len() * points.len(), Sample::default());
        for index in 0..self.solved.solutions.len() {
            self.add_harmonic(index, cell, azimuth, &mut out[first..]);
        }
        self.add_air(cell, &mut out[first..]);
        if self.solved.water.is_axisymmetric() {
            let by_flow = self.flows.list.iter().zip(out[first..].chunks_mut(points.len()));
            for (flow, samples) in by_flow.filter(|(flow, _)| flow.case.has_incident_wave()) {
                let harmonics = self.solved.harmonics_at(flow.wave);
                for (sample, &position) in samples.iter_mut().zip(&self.values.positions) {
                    add_incident_modes(
                        self.wave(flow),
                        self.solved.water.depth,
                        harmonics,
                        position,
                        azimuth,
                        sample,
                    );
                }
            }
        }
    }

    fn add_air(&self, cell: usize, out: &mut [Sample]) {
        let bodies = &self.solved.water.bodies;
        let middle = self.space().grid().centre(cell);
        for (point, position) in
            self.values.positions.iter().enumerate().filter(|_| !bodies.chambers.is_empty())
        {
            let inwards = INTO_THE_CELL * (middle - position);
            // A point on an enriched corner has been moved a little way into its cell.
            if position.y >= inwards.y {
                let chamber = bodies.chamber_at(position.x + inwards.x);
                for (flow, samples) in self.flows.list.iter().zip(out.chunks_mut(self.points.len()))
                {
                    samples[point].air_head = flow.sources.head_in(chamber);
                }
            }
        }
    }

    fn add_harmonic(&mut self, index: usize, cell: usize, azimuth: f64, out: &mut [Sample]) {
        let &Solution { equation, ref fields, .. } = &self.solved.solutions[index];
        fields.in_cell(cell, &mut self.in_fields);
        self.in_flows
            .set_product(self.flows.coefficients[index].parts().transpose(), self.in_fields.view());
        self.values.evaluate::<true>(self.in_flows.view(), &mut self.table);
        self.values.to_gradients(&mut self.table);

        let n = equation.harmonic() as f64;
        let (sin, cos) = (n * azimuth).sin_cos();
        let by_flow = self.flows.list.iter().zip(out.chunks_mut(self.points.len()));
        for (column, (flow, samples)) in by_flow.enumerate() {
            let [re, im] = ComplexColumns::parts_of(column);
            let read =
                |table: &Buffer, column| Complex::new(table[(re, column)], table[(im, column)]);
            let wave = &self.solved.waves[flow.wave];
            for (q, (sample, point)) in samples.iter_mut().zip(&self.points).enumerate() {
                // At a vertex only its own function is not zero.
                let potential = match point.from_vertex {
                    Some((vertex, _)) => read(&self.in_flows, vertex),
                    None => read(&self.table.value, q),
                };
                let gradient = [read(&self.table.du, q), read(&self.table.dv, q)];
                sample.potential += cos * potential;
                sample.velocity[0] += cos * gradient[0];
                sample.velocity[1] += cos * gradient[1];
                let radius = self.values.positions[q].x;
                sample.transverse_velocity += match equation {
                    Equation::Plane => Complex::ZERO,
                    Equation::Oblique => {
                        -Complex::I * wave.kappa.copysign(wave.heading) * potential
                    }
                    // On the axis φ/r is ∂φ/∂r.
                    Equation::Revolution(_)
                        if radius < ON_AXIS * self.values.jacobians[q].amax() =>
                    {
                        -n * sin * gradient[0]
                    }
                    Equation::Revolution(_) => -n * sin * potential / radius,
                };
            }
        }
    }
}

/// The point itself, or if it is an enriched corner, one just inside the cell.
pub(super) fn off_corners(space: &Space, cell: usize, at: Local) -> QuadraturePoint {
    let geometry = space.grid().geometry(cell);
    let mut vertices = geometry.shape.vertices().iter();
    let vertex = vertices.position(|&vertex| (Point::from(vertex) - Point::from(at)).amax() < 1e-9);
    let Some((vertex, exponent)) = vertex.and_then(|it| Some((it, space.exponent_at(cell, it)?)))
    else {
        return QuadraturePoint::new(at, 1.0);
    };
    let inwards =
        Point::from(geometry.shape.centre()) - Point::from(geometry.shape.vertices()[vertex]);
    let is_singular = exponent <= SINGULAR_EXPONENT;
    let step =
        inwards * if is_singular { STEP_FROM_A_SINGULAR_CORNER } else { STEP_FROM_A_MILD_CORNER };
    QuadraturePoint::near(&geometry, vertex, step.into(), 1.0)
}

/// Adds the incident wave's Fourier modes from `first` on. The body scatters next to nothing of
/// them, so they were not solved for; but far from the axis they are most of the wave.
fn add_incident_modes(
    wave: &WaveCondition,
    depth: f64,
    first: usize,
    position: Point,
    azimuth: f64,
    sample: &mut Sample,
) {
    let (k, mode) = (wave.wavenumber, PropagatingMode::new(wave.nu, depth));
    let (profile, slope) = (mode.profile(position.y), mode.slope(position.y));
    // J_{n−1}, J_n and J_{n+1} for each n in turn.
    let orders = bessel::j_from(first - 1, k * position.x.max(0.0));
    for (n, &[below, j, above]) in (first..).zip(orders.array_windows()) {
        let coefficient = wave.potential_of_unit_elevation() * fourier_coefficient(n);
        let (sin, cos) = (n as f64 * azimuth).sin_cos();
        sample.potential += coefficient * (j * profile * cos);
        sample.velocity[0] += coefficient * (0.5 * k * (below - above) * profile * cos);
        sample.velocity[1] += coefficient * (j * slope * cos);
        sample.transverse_velocity -= coefficient * (0.5 * k * (below + above) * profile * sin);
    }
}

//! The orders at which the goal is likely met at the first try.
//!
//! Three formulas each predict a cell's error at an order p, and the cell gets the least order that
//! satisfies all three. They need only be near, as the estimate corrects them. Constants marked as
//! fitted were chosen so that most of the reference sections and example meshes take one step.

use crate::analysis::resolution::Resolution;
use crate::domain::{Domain, Role};
use crate::element::Point;
use crate::mesh::Bounds;
use crate::model::{Goal, Model};
use crate::settings::limits;

/// Near the bodies the error is BODY_ERROR·(BODY_BASE·h/L)^{BODY_RATE·p}, for their longest face h
/// and their size L. All fitted.
const BODY_ERROR: f64 = 30.0;
const BODY_BASE: f64 = 0.3;
const BODY_RATE: f64 = 1.4;

/// Beyond this h/L the corner functions cover the whole body, and the error grows no more.
const COARSEST: f64 = 0.6;

/// On a coarse mesh they reach far, which helps the orders up to LOW_ORDER most: the base is then no
/// more than COARSE_BASE·(h/L)^COARSE_POWER. All fitted.
const LOW_ORDER: usize = 5;
const COARSE_BASE: f64 = 0.19;
const COARSE_POWER: f64 = 0.7;

/// A wave's error in phase adds up along the surface, by this share for each radian. Fitted.
const POLLUTION: f64 = 0.05;

/// A wave's error is about this many times larger in the mean force. Fitted.
const WAVE_IN_MEAN_FORCE: f64 = 10.0;

/// The energy of the bodies' dipole field in a cell at a distance d is this times (L/d)². Fitted.
const DIPOLE_ENERGY: f64 = 100.0;

pub(super) fn likely_orders(
    model: &Model,
    domain: &Domain,
    highest: Option<f64>,
    goal: Goal,
) -> Vec<u8> {
    let predictor = Predictor::new(model, domain, highest, goal);
    let for_bodies = predictor.least_order(|order| predictor.body_error(order));
    let at_surface =
        predictor.least_order(|order| predictor.wave_error(predictor.surface_phase, order));
    let order_of = |cell: usize| {
        let vertices = domain.grid.geometry(cell).vertices;
        let sides = (0..4).map(|side| (vertices[(side + 1) % 4] - vertices[side]).norm());
        let size = sides.fold(0.0, f64::max);
        let depth = vertices.iter().map(|vertex| -vertex.y).fold(f64::INFINITY, f64::min);
        // The wave that is hardest on a cell is the shortest one that reaches it.
        let k = predictor.wavenumber.min(at_surface as f64 / depth.abs());
        let energy = (-2.0 * k * depth).exp();
        let for_waves =
            predictor.least_order(|order| energy * predictor.wave_error(k * size, order));
        for_waves.min(at_surface).max(for_bodies).max(predictor.dipole_order(vertices, size)) as u8
    };
    (0..domain.grid.cells.len()).map(order_of).collect()
}

struct Predictor {
    goal: f64,
    highest_order: usize,
    /// h/L of the bodies' longest face.
    coarseness: f64,
    bodies: Option<Bounds>,
    /// The shortest wave's wavenumber k.
    wavenumber: f64,
    /// kh of that wave, on the surface's longest face.
    surface_phase: f64,
    /// What a wave's error in one cell amounts to in the results.
    wave_gain: f64,
}

impl Predictor {
    fn new(model: &Model, domain: &Domain, highest: Option<f64>, goal: Goal) -> Self {
        let grid = &domain.grid;
        let affordable = (limits::UNKNOWNS as f64 / grid.cells.len() as f64).sqrt() as usize;
        let on_bodies =
            domain.faces.iter().filter(|face| face.role.body().is_some()).map(|it| it.at);
        let longest = on_bodies.clone().map(|face| grid.chord(face)).fold(0.0, f64::max);
        let resolution = Resolution::new(model, domain);
        let wavenumber = resolution.wavenumber(highest);
        let surface = domain.extent(domain.faces_of(Role::FreeSurface));
        let pollution = POLLUTION * wavenumber * surface.map_or(0.0, |extent| extent.sides().x);
        let in_mean_force =
            f64::from(model.method.gives_mean_forces()) * WAVE_IN_MEAN_FORCE * goal.linear
                / goal.mean_force;
        Self {
            goal: goal.linear,
            highest_order: limits::ORDER.min(affordable.saturating_sub(1)).max(1),
            coarseness: (longest / domain.feature_size()).min(COARSEST),
            bodies: domain.extent(on_bodies),
            wavenumber,
            surface_phase: resolution.phase(highest),
            wave_gain: in_mean_force.max(1.0) * (1.0 + pollution),
        }
    }

    fn least_order(&self, error: impl Fn(usize) -> f64) -> usize {
        (2..self.highest_order)
            .find(|&order| error(order) < self.goal)
            .unwrap_or(self.highest_order)
    }

    fn body_error(&self, order: usize) -> f64 {
        let mut base = BODY_BASE * self.coarseness;
        if order <= LOW_ORDER {
            base = base.min(COARSE_BASE * self.coarseness.powf(COARSE_POWER));
        }
        BODY_ERROR * base.powf(BODY_RATE * order as f64)
    }

    /// The best fit of degree p to a wave that turns by `phase` across a cell misses it by
    /// Π_{j ≤ p} phase/(4j − 2), and results err by the square of that.
    fn wave_error(&self, phase: f64, order: usize) -> f64 {
        let best_fit: f64 = (1..=order).map(|j| phase / (4 * j - 2) as f64).product();
        self.wave_gain * best_fit * best_fit
    }

    /// From afar the bodies' flow is a dipole's, which is hard on a cell that is long for its
    /// distance. Each order divides the error by ρ², for the Bernstein ellipse ρ through the bodies.
    fn dipole_order(&self, vertices: [Point; 4], size: f64) -> usize {
        let Some(bodies) = &self.bodies else { return 0 };
        let distance =
            vertices.iter().map(|&it| bodies.beyond(it).max()).fold(f64::INFINITY, f64::min);
        if distance < bodies.size() {
            return 0;
        }
        let energy = DIPOLE_ENERGY * (bodies.size() / distance).powi(2);
        let log_ellipse = (1.0 + 2.0 * distance / size).acosh();
        self.least_order(|order| energy * (-2.0 * log_ellipse * order as f64).exp())
    }
}

//! A fluid without bounds round a body of revolution: the outer potential as a sum of rings of
//! sources and dipoles on the body, each with the strength cos nθ.

use std::f64::consts::{LN_10, PI};

use super::poles::Poles;
use super::trefftz::{Jet, Traces};
use crate::domain::Domain;
use crate::element::Point;
use crate::equation::Vector3;
use crate::linalg::Buffer;

/// A ring is summed at no more than this many points of its half.
const MOST_POINTS: f64 = 2000.0;

/// No ring's radius is below this share of the gap to the boundary. On the axis some of its
/// functions would be all round-off.
const LEAST_RADIUS: f64 = 0.05;

/// There are at least this many places for rings. A ring that is taken twice adds nothing.
const FEWEST_CANDIDATES: usize = 400;

/// Points all along the solid boundary.
pub(super) fn candidates(domain: &Domain) -> Vec<Point> {
    let steps = FEWEST_CANDIDATES.div_ceil(domain.solid_faces().count());
    let along =
        |face| (0..=steps).map(move |step| domain.grid.point_on(face, step as f64 / steps as f64));
    domain.solid_faces().flat_map(along).collect()
}

/// R, with D = RᵀR, for the Fourier mode n.
pub(super) fn root(poles: &Poles, harmonic: usize, digits: f64) -> Buffer {
    let mut traces = Traces::new(&poles.boundary, poles.gap);
    for pole in &poles.positions {
        let ring = Point::new(pole.x.max(LEAST_RADIUS * poles.gap), pole.y);
        traces.push(|q| jets(ring, harmonic, poles.boundary.points[q].position));
    }
    traces.orthonormalise(digits);
    traces.root()
}

/// At a point of the plane θ = 0: the ring of sources, of radial dipoles and of upward dipoles.
///
/// The midpoint rule round the ring errs by e^{−2Mα} with M points on its half, where
/// cosh α = 1 + d²/2ra for a distance d in the plane between the radii r and a.
fn jets(ring: Point, harmonic: usize, at: Point) -> [Jet; 3] {
    let alpha = (1.0 + (at - ring).norm_squared() / (2.0 * at.x * ring.x).abs()).acosh();
    let count = (f64::from(f64::DIGITS) * LN_10 / alpha).min(MOST_POINTS) as usize + harmonic + 3;
    let mut jets = [Jet::default(); 3];
    for step in 0..count {
        let angle = PI * (step as f64 + 0.5) / count as f64;
        let strength = (harmonic as f64 * angle).cos() / count as f64;
        let radial = Vector3::new(angle.cos(), 0.0, angle.sin());
        let offset = at.push(0.0) - radial * ring.x - Vector3::y() * ring.y;
        let inverse = offset.norm().recip();
        jets[0].value += strength * inverse;
        jets[0].gradient -= strength * inverse.powi(3) * offset.xy();
        for (jet, axis) in jets[1..].iter_mut().zip([radial, Vector3::y()]) {
            let along = axis.dot(&offset);
            jet.value += strength * along * inverse.powi(3);
            jet.gradient +=
                strength * inverse.powi(3) * (axis - 3.0 * along * inverse.powi(2) * offset).xy();
        }
    }
    jets
}

//! Whether a sea's largest motion closes the gap from a hull to the bed, a wall or another body.
//!
//! Linear theory takes every motion as small, so it lets a hull pass through what it meets.

use nalgebra::DMatrix;

use crate::diagnostics::{Log, place, short};
use crate::domain::{Domain, Role};
use crate::element::Point;
use crate::model::{Design, Water};
use crate::response::{InSea, codes_rule, most_probable_largest};

/// A hull is watched at its corners, and at about this many vertices between them.
const POINTS_ON_A_HULL: usize = 100;

/// The gap from one point of a hull to the nearest point of another solid.
pub(super) struct Clearance {
    body: usize,
    obstacle: Role,
    position: Point,
    gap: f64,
    /// How much a unit motion in some modes narrows the gap, with the index of each.
    closing: Vec<(usize, f64)>,
}

/// The clearances of every body from each solid that it does not touch.
pub(super) fn find(water: &Water) -> Vec<Clearance> {
    let domain = &*water.drawn;
    let joints = domain.joints();
    let bodies = (0..domain.bodies.len()).map(Role::Body);
    let mut clearances = Vec::new();
    for body in 0..domain.bodies.len() {
        let on_hull: Vec<_> = joints
            .iter()
            .filter(|it| it.faces.iter().any(|face| face.role == Role::Body(body)))
            .collect();
        let stride = on_hull.len().div_ceil(POINTS_ON_A_HULL);
        let is_sharp = |index: usize| on_hull[index].is_corner() && !on_hull[index].is_slight();
        let watched = (0..on_hull.len()).filter(|&index| index % stride == 0 || is_sharp(index));
        let points: Vec<Point> = watched.map(|index| on_hull[index].position).collect();
        for obstacle in bodies.clone().chain([Role::Bottom, Role::Wall]) {
            if on_hull.iter().any(|joint| joint.faces.iter().any(|face| face.role == obstacle)) {
                continue;
            }
            for &position in &points {
                let Some(nearest) = nearest_point(domain, obstacle, position) else { break };
                clearances.extend(between(water, body, position, obstacle, nearest));
            }
        }
    }
    clearances
}

fn nearest_point(domain: &Domain, role: Role, point: Point) -> Option<Point> {
    let on_face = |face| {
        let [from, to] = domain.grid.ends(face).map(|vertex| domain.grid.vertices[vertex]);
        from.lerp(
            &to,
            ((point - from).dot(&(to - from)) / (to - from).norm_squared()).clamp(0.0, 1.0),
        )
    };
    let distance = |other: &Point| (other - point).norm_squared();
    domain.faces_of(role).map(on_face).min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

/// One clearance for a section. Round an axis there is one on the lee side and one on the weather side,
/// where surge and pitch act the other way.
fn between(
    water: &Water,
    body: usize,
    position: Point,
    obstacle: Role,
    nearest: Point,
) -> Vec<Clearance> {
    let modes = &water.bodies.modes;
    let gap = (nearest - position).norm();
    let direction = (nearest - position) / gap;
    let sides: &[f64] = if water.is_axisymmetric() { &[1.0, -1.0] } else { &[1.0] };
    let mut clearances = Vec::new();
    for side in sides {
        let mut closing = Vec::new();
        for (mover, at, sign) in [(Some(body), position, 1.0), (obstacle.body(), nearest, -1.0)] {
            for mode in mover.into_iter().flat_map(|mover| modes.of_body(mover)) {
                let motion = water.coordinates.displacement(&modes[mode], at).xy();
                let of_side = side.powi(water.coordinates.harmonic(&modes[mode]) as i32);
                closing.push((mode, sign * of_side * motion.dot(&direction)));
            }
        }
        clearances.push(Clearance { body, obstacle, position, gap, closing });
    }
    clearances
}

impl Clearance {
    /// The most probable largest amount by which the gap narrows in a sea, with any mean offset and slow drift.
    fn largest_closing(&self, sea: &InSea, duration: f64) -> f64 {
        let of_closing = |moments: &DMatrix<f64>| {
            let mut sum = 0.0;
            for &(i, first) in &self.closing {
                for &(j, second) in &self.closing {
                    sum += first * second * moments[(i, j)];
                }
            }
            f64::max(sum, 0.0)
        };
        let amplitudes = |moments: &[DMatrix<f64>; 2]| {
            let [m0, m2] = moments.each_ref().map(of_closing);
            [2.0 * m0.sqrt(), most_probable_largest(m0, m2, duration)]
        };
        let of_waves = amplitudes(&sea.motion_moments);
        let Some(slow) = &sea.slow_motion else { return of_waves[1] };
        let mean: f64 = self.closing.iter().map(|&(mode, share)| share * slow.mean[mode]).sum();
        mean + codes_rule([of_waves, amplitudes(&slow.moments)])
    }
}

/// Warns once, of the worst case. `seas` are the design's at each heading in turn.
pub(super) fn warn(
    water: &Water,
    clearances: &[Clearance],
    design: &Design,
    seas: &[InSea],
    log: &mut Log,
) {
    let mut closed = Vec::new();
    for (answer, sea) in seas.iter().zip(design.seas().cycle()).filter(|_| design.any_floats()) {
        let closings =
            clearances.iter().map(|it| (it, it.largest_closing(answer, design.duration)));
        let worst = closings.max_by(|a, b| (a.1 / a.0.gap).total_cmp(&(b.1 / b.0.gap)));
        closed.extend(
            worst
                .filter(|(it, closing)| *closing >= it.gap)
                .map(|(it, closing)| (it, closing, sea)),
        );
    }
    let worst = closed.iter().max_by(|a, b| (a.1 / a.0.gap).total_cmp(&(b.1 / b.0.gap)));
    let Some((clearance, closing, sea)) = worst else { return };
    let names = &water.drawn.bodies;
    let obstacle = match clearance.obstacle.body() {
        Some(other) => &names[other],
        None if clearance.obstacle == Role::Bottom => "the bed",
        None => "a wall",
    };
    let others = match closed.len() {
        1 => String::new(),
        count => format!(" It is the worst of {count} seas that close a gap."),
    };
    log.warn("gap-closes", format!(
        "in {}, the most probable largest motion takes {} {closing:.3} m towards {obstacle} at {}, where the gap is {} m; it would strike, which linear theory leaves out.{others} Give it more room, or more damping",
        sea.describe(), names[clearance.body], place(clearance.position.x, clearance.position.y), short(clearance.gap)
    ));
}

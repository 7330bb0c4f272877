//! A whole outline, moved to where it floats and then meshed.

use nalgebra::{Isometry2, Point2};

use super::meshing::meshed;
use super::outline::{Outline, Segment, is_closed};
use super::wetted::under_water;
use crate::diagnostics::{Log, Result, located};
use crate::element::{Point, perp};
use crate::equation::Coordinates;
use crate::mesh::Bounds;
use crate::model::{OutlinePoint, WholeHull, find_rest};
use crate::quadrature::legendre;
use crate::settings::Settings;
use crate::stock::template::{Extent, Files, Values};

/// So many Gauss points integrate the hydrostatics of a cubic exactly, also round an axis.
const GAUSS_POINTS: usize = 8;

struct DrawnHull {
    /// The segments round the hull, with a deck across each opening. Of a meridian, those at x ≥ 0.
    skin: Vec<Segment>,
    /// The ends of the open chains.
    openings: Vec<Point>,
    /// With the plates.
    outline: Outline,
    coordinates: Coordinates,
}

/// The files of a hull in its equilibrium. The outline and the water's `values` are in metres.
pub(super) fn meshed_afloat(
    mut outline: Outline,
    mut values: Values,
    settings: &Settings,
    place: &str,
    log: &mut Log,
) -> Result<Files> {
    settings.validate()?;
    settings.check_equilibrium()?;
    let depth = values.entry("depth".into()).or_insert(f64::INFINITY);
    *depth += settings.tide_height();
    let hull = DrawnHull::new(&outline, settings).map_err(located(place))?;
    let rest = find_rest(&hull, settings, *depth, log)?;
    outline.apply(|point| placed(&rest.pose.placement(), point));
    Ok(Files { rest: Some(rest), ..meshed(outline, 0.0, &values, settings, place, log)? })
}

fn placed(placement: &Isometry2<f64>, point: Point) -> Point {
    (placement * Point2::from(point)).coords
}

impl DrawnHull {
    fn new(outline: &Outline, settings: &Settings) -> Result<Self> {
        let mut closed = outline.clone();
        let mut openings = Vec::new();
        for chain in closed.chains.iter_mut().filter(|chain| !is_closed(chain)) {
            let ends = [chain[chain.len() - 1].to, chain[0].from];
            openings.extend(ends);
            chain.push(Segment::straight(ends[0], ends[1]));
        }
        if Extent::of(settings) == Extent::Meridian {
            closed = super::meridian::right_half(closed)?;
        }
        Ok(Self {
            skin: closed.chains.concat(),
            openings,
            outline: outline.clone(),
            coordinates: Coordinates::of(settings),
        })
    }
}

impl WholeHull for DrawnHull {
    fn wetted(&self, placement: &Isometry2<f64>) -> Vec<OutlinePoint> {
        let mut points = Vec::new();
        for segment in &self.skin {
            for part in under_water(segment.moved(|point| placed(placement, point))) {
                for &(t, weight) in legendre(GAUSS_POINTS) {
                    let position = part.at(t);
                    // The outline runs anticlockwise, so the hull is on its left.
                    let area = perp(part.tangent(t)) * weight * self.coordinates.measure(position);
                    points.push(OutlinePoint { position, area });
                }
            }
        }
        points
    }

    fn extent(&self, placement: &Isometry2<f64>) -> Bounds {
        let farthest = |direction: Point| {
            placed(placement, self.outline.farthest(placement.inverse() * direction))
        };
        Bounds::of([Point::x(), Point::y(), -Point::x(), -Point::y()].map(farthest))
    }

    fn lowest_opening(&self, placement: &Isometry2<f64>) -> Option<Point> {
        let openings = self.openings.iter().map(|&point| placed(placement, point));
        openings.min_by(|a, b| a.y.total_cmp(&b.y))
    }
}

#[cfg(test)]
mod tests {
    use super::super::outline::polyline;
    use super::*;
    use crate::settings::{AnchorLine, Mass, Rest, SteadyForce};

    /// A box 8 m wide, drawn at a draft of 2.5 m with a freeboard of 4 m, in 15 m of water.
    fn rest(mass: f64, cog: [f64; 2], change: impl FnOnce(&mut Settings)) -> Result<Rest> {
        let corners = [[-4.0, 4.0], [-4.0, -2.5], [4.0, -2.5], [4.0, 4.0]].map(Point::from);
        let outline = Outline { chains: vec![polyline(&corners)], plates: Vec::new() };
        let mut settings = Settings { equilibrium: true, ..Settings::default() };
        settings.body.mass = Some(Mass::Given(mass));
        settings.body.cog = Some(cog);
        change(&mut settings);
        let depth = 15.0 + settings.tide_height();
        find_rest(&DrawnHull::new(&outline, &settings)?, &settings, depth, &mut Log::default())
    }

    #[test]
    fn a_box_heels_as_the_wall_sided_formula_says_also_in_loll() {
        let mut random = fastrand::Rng::with_seed(28);
        for trial in 0..40 {
            let x = if trial == 0 { 0.0 } else { 0.1 * (random.f64() - 0.5) };
            let y = if trial == 0 { 0.9 } else { 2.0 * random.f64() - 1.0 };
            let pose = rest(24600.0, [x, y], |_| {}).unwrap().pose;
            // The box floats upright at a draft of 3 m.
            let radius = 64.0 / 36.0;
            let height = 1.5 + radius - (y + 2.5);
            let slope = pose.motion[2].tan();
            assert!((slope * (height + 0.5 * radius * slope * slope) + x).abs() < 1e-10);
            assert!(height + 1.5 * radius * slope * slope > 0.0, "{x} {y} is not stable");
            assert!(slope * x <= 0.0 && (pose.moved([x, y])[0] - x).abs() < 1e-9);
            assert!(pose.moved([0.0, 0.5])[1].abs() < 1e-9);
        }
    }

    #[test]
    fn tethers_hold_a_box_down_as_the_tide_rises() {
        let (stiffness, tide, force) = (2e6 / 12.0, 0.7, 800.0);
        let pose = rest(10000.0, [0.0, -1.0], |settings| {
            for x in [-4.0, 4.0] {
                let name = format!("at {x}");
                settings.lines.push(AnchorLine::new(name, [x, -2.5], [x, -15.0], 12.0, 0.0, 2e6));
            }
            settings.forces.push(SteadyForce::new([force, 0.0], [0.0, -2.5]));
            settings.lock.push("roll".into());
            settings.tide = Some(tide);
        });
        let [sway, heave, _] = pose.unwrap().pose.motion;
        let chord = Point::new(sway, 12.5 + tide + heave);
        let pull = 2.0 * stiffness * (chord.norm() - 12.0) * chord.normalize();
        let spare_buoyancy = 9.81 * (1025.0 * 8.0 * (2.5 - heave) - 10000.0);
        assert!((pull - Point::new(force, spare_buoyancy)).norm() < 1e-5, "{pull}");
    }

    #[test]
    fn a_body_that_cannot_float_is_refused_with_the_cause() {
        let code = |mass, cog, change: fn(&mut Settings)| rest(mass, cog, change).unwrap_err().code;
        assert_eq!(code(6e4, [0.0, -1.0], |_| {}), "body-sinks");
        assert_eq!(code(5e4, [0.5, -1.0], |_| {}), "body-sinks");
        assert_eq!(code(2e4, [0.0, 3.0], |_| {}), "body-capsizes");
        assert_eq!(code(3e4, [0.0, -1.0], |it| it.tide = Some(-12.0)), "body-grounds");
        let pushed = |it: &mut Settings| it.forces.push(SteadyForce::new([9.0, 0.0], [0.0; 2]));
        assert_eq!(code(2e4, [0.0, -1.0], pushed), "no-equilibrium");
        let too_short = |it: &mut Settings| {
            for (name, side) in [("left", -1.0), ("right", 1.0)] {
                let ends = [[4.0 * side, -2.5], [50.0 * side, -15.0]];
                it.lines.push(AnchorLine::new(name, ends[0], ends[1], 44.0, 300.0, 1e8));
            }
        };
        assert_eq!(code(2e4, [0.0, -1.0], too_short), "line-too-short");
    }
}

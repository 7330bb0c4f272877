//! A whole outline, moved to where it floats and then meshed.

use nalgebra::{Isometry2, Point2};

use super::outline::{Outline, Segment, is_closed};
use super::section::meshed;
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

//! The whole outline of a stock hull, as its template gives it.

use nalgebra::Rotation2;

use super::afloat::meshed_afloat;
use super::outline::{Outline, Plate, Segment};
use crate::diagnostics::{Log, Result};
use crate::element::{Point, perp};
use crate::input::geo::{self, Script};
use crate::settings::validate::bad;
use crate::settings::{Settings, Unit};
use crate::stock::template::{self, Files, Values};

const LISTING: &str = include_str!("../../../geo/stock/listing.geo");

/// An arc of a quarter turn in so many cubics keeps its radius to 7e-8.
const CUBICS_IN_AN_ARC: u32 = 4;

/// The files of a stock shape in its equilibrium. They are in metres.
pub(in crate::stock) fn stock_afloat(
    template: &str,
    values: Values,
    settings: &Settings,
    place: &str,
    log: &mut Log,
) -> Result<Files> {
    if values.get("bodies").is_some_and(|&count| count > 1.0) {
        return Err(bad(
            "--equilibrium finds the balance of one body; join the hulls with bodies=1, or leave it out",
        ));
    }
    let of_water = template::declared("");
    let (mut water, own): (Values, Values) =
        values.into_iter().partition(|(name, _)| of_water.iter().any(|it| it.name == name));
    let mut script = Script::new(format!("{template}\n{LISTING}"));
    for (name, &value) in own.iter().filter(|(_, value)| value.is_finite()) {
        script.set(name, value);
    }
    let mut outline = outline(&geo::listed_numbers(&script.into_text(), place, log)?);

    let metres = settings.unit.map_or(1.0, Unit::in_metres);
    outline.apply(|point| metres * point);
    water.values_mut().for_each(|length| *length *= metres);
    meshed_afloat(outline, water, settings, place, log)
}

/// `rows` are those that `geo/stock/listing.geo` writes.
fn outline(rows: &[Vec<f64>]) -> Outline {
    let mut chain = Vec::new();
    let mut plates = Vec::new();
    let mut keels = ["left_keel", "right_keel"].into_iter();
    let mut reached: Option<Point> = None;
    for row in rows {
        let point = Point::new(row[0], row[1]);
        if let [_, _, x, y] = row[..] {
            let line = Segment::straight(point, Point::new(x, y));
            plates.push(Plate { line, part: keels.next() });
            continue;
        }
        match reached {
            // A wedge has no bottom, and a semicircle no sides below its waterline.
            Some(from) if (point - from).norm() <= 1e-9 * point.norm() => continue,
            Some(from) if row[2] > 0.0 => chain.extend(arc(from, point, row[2])),
            Some(from) => chain.push(Segment::straight(from, point)),
            None => {}
        }
        reached = Some(point);
    }
    Outline { chains: vec![chain], plates }
}

/// The anticlockwise arc of this radius between two points.
fn arc(from: Point, to: Point, radius: f64) -> Vec<Segment> {
    let chord = to - from;
    let rise = (radius.powi(2) - 0.25 * chord.norm_squared()).max(0.0).sqrt();
    let centre = from + 0.5 * chord + rise * perp(chord).normalize();
    let turn = 2.0 * (0.5 * chord.norm()).atan2(rise) / f64::from(CUBICS_IN_AN_ARC);
    let handle = 4.0 / 3.0 * (0.25 * turn).tan();
    let mut segments = Vec::new();
    let mut start = from;
    for piece in 1..=CUBICS_IN_AN_ARC {
        let turned = centre + Rotation2::new(turn * f64::from(piece)) * (from - centre);
        let end = if piece == CUBICS_IN_AN_ARC { to } else { turned };
        let controls = [start + handle * perp(start - centre), end - handle * perp(end - centre)];
        segments.push(Segment { from: start, to: end, controls: Some(controls) });
        start = end;
    }
    segments
}

//! The wetted outline of a section, from a table of offsets.

mod table;

use std::path::Path;

use super::text;
use crate::diagnostics::{Error, Log, Result, located, place};
use crate::element::Point;

const MOST_POINTS: usize = 5000;

#[derive(Debug, PartialEq)]
pub(crate) struct Outline {
    /// From the left waterline to the right one, or round a submerged body.
    pub points: Vec<Point>,
    pub is_submerged: bool,
}

fn bad(message: impl Into<String>) -> Error {
    Error::new("bad-offsets", message)
}

/// Still water is at y = 0, or `draft` above the lowest point.
pub(crate) fn read(path: &Path, draft: Option<f64>, log: &mut Log) -> Result<Outline> {
    let text = text::read(path)?;
    let outline = table::points(&text, log).and_then(|points| outline(points, draft, log));
    outline.map_err(located(path.display()))
}

fn outline(mut points: Vec<Point>, draft: Option<f64>, log: &mut Log) -> Result<Outline> {
    points.dedup();
    if !(2..=MOST_POINTS).contains(&points.len()) {
        let count = points.len();
        return Err(bad(format!("found {count} points; give 2 to {MOST_POINTS} rows of x and y")));
    }
    let lowest = points.iter().map(|point| point.y).fold(f64::INFINITY, f64::min);
    let level = draft.map_or(0.0, |draft| lowest + draft);
    let noise = 1e-9 * points.iter().map(Point::amax).fold(0.0, f64::max);
    for point in &mut points {
        *point =
            Point::new(point.x, point.y - level).map(|v| if v.abs() < noise { 0.0 } else { v });
    }
    if points.iter().all(|point| point.y >= 0.0) {
        return Err(bad(
            "no point is under water; let y point up from still water, or give a positive draft if y is the height above the keel",
        ));
    }
    if let Some(whole) = mirrored(&points) {
        let message = "the offsets end on the centre line, so they were mirrored in x = 0";
        log.note("offsets-mirrored", message);
        points = whole;
    }
    let is_closed = points.first() == points.last();
    let is_submerged = is_closed && points.iter().all(|point| point.y < 0.0);
    if !is_submerged {
        points = wetted(points, is_closed)?;
    }
    if let Some(at) = crossing(&points) {
        let at = place(at.x, at.y);
        return Err(bad(format!("the outline meets itself near {at}; list the points in order")));
    }
    if is_submerged {
        points.pop();
    } else if points[0].x > points[points.len() - 1].x {
        points.reverse();
    }
    Ok(Outline { points, is_submerged })
}

/// The whole outline, if this one is a half that ends under water on x = 0.
fn mirrored(points: &[Point]) -> Option<Vec<Point>> {
    let is_keel = |point: &Point| point.x == 0.0 && point.y < 0.0;
    let one_sided = points.iter().all(|p| p.x >= 0.0) || points.iter().all(|p| p.x <= 0.0);
    let mut half = points.to_vec();
    if !is_keel(&half[0]) {
        half.reverse();
    }
    let image = half[1..].iter().rev().map(|point| Point::new(-point.x, point.y));
    (one_sided && is_keel(&half[0]) && half.first() != half.last())
        .then(|| image.chain(half.iter().copied()).collect())
}

/// The one stretch that is under water, from waterline to waterline.
fn wetted(mut points: Vec<Point>, is_closed: bool) -> Result<Vec<Point>> {
    if is_closed {
        points.pop();
        let dry = points.iter().position(|point| point.y >= 0.0).unwrap_or(0);
        points.rotate_left(dry);
        points.push(points[0]);
    }
    if let Some(end) = [points[0], points[points.len() - 1]].iter().find(|end| end.y < 0.0) {
        return Err(bad(format!(
            "the outline ends under water at {}; continue it to the surface or to x = 0, or close it by repeating its first point",
            place(end.x, end.y)
        )));
    }
    let mut wet: Vec<Point> = Vec::new();
    for [from, to] in points.array_windows() {
        if (from.y < 0.0) != (to.y < 0.0) {
            let x = from.x + (to.x - from.x) * from.y / (from.y - to.y);
            if to.y < 0.0 && !wet.is_empty() {
                let at = place(x, 0.0);
                return Err(bad(format!("a second hull starts at {at}; draw it in a .geo file")));
            }
            wet.push(Point::new(x, 0.0));
        }
        wet.extend((to.y < 0.0).then_some(to));
    }
    if wet.first() == wet.last() {
        return Err(bad("the section has no width at the waterline; draw it in a .geo file"));
    }
    Ok(wet)
}

/// A point near which two segments cross, touch or double back.
fn crossing(points: &[Point]) -> Option<Point> {
    let side = |[a, b]: &[Point; 2], point: &Point| (b - a).perp(&(point - a));
    let holds = |[a, b]: &[Point; 2], point: &Point| {
        side(&[*a, *b], point) == 0.0 && (point - a).dot(&(point - b)) < 0.0
    };
    let splits = |one: &[Point; 2], [a, b]: &[Point; 2]| side(one, a) * side(one, b) < 0.0;
    let segments = || points.array_windows::<2>();
    let meet = |one: &[Point; 2], other: &[Point; 2]| {
        (splits(one, other) && splits(other, one))
            || one[0] == other[0]
            || other.iter().any(|point| holds(one, point))
            || one.iter().any(|point| holds(other, point))
    };
    segments()
        .enumerate()
        .find_map(|(i, one)| segments().skip(i + 1).any(|other| meet(one, other)).then_some(one[0]))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str, draft: Option<f64>) -> Result<Vec<[f64; 2]>> {
        let mut log = Log::default();
        let outline = outline(table::points(text, &mut log)?, draft, &mut log)?;
        Ok(outline.points.into_iter().map(Into::into).collect())
    }

    #[test]
    fn spreadsheets_save_one_hull_in_many_ways() {
        let hull = [[-1.5, 0.0], [-1.5, -1.0], [1.5, -1.0], [1.5, 0.0]];
        for text in [
            "-1.5,0\n-1.5,-1\n1.5,-1\n1.5,0",
            "Barge 3, rev. B\n\nx;y;\n1,5;0;\n1,5;-1;\n;;\n-1,5;−1;\n-1,5;0;\nchecked by AB",
            "\"x\",\"y\"\n\"-1,5\",\"2\"\n\"-1,5\",\"-1\"\n\"1,5\",\"-1\"\n\"1,5\",\"2\"",
            "No\tY (mm)\tX (mm)\n1\t0\t-1500\n2\t-1000\t-1500\n3\t-1000\t1500\n4\t0\t1500",
            "# closed\n 1.5  -1\n 1.5  1\n-1.5  1\n-1.5  -1\n 1.5  -1",
            "x,y,z\n7,-1.5,0\n7,-1.5,-1\n7,1.5,-1\n7,1.5,0",
            "A,-1.5,0\nB,-1.5,-1\nC,1.5,-1\nD,1.5,0",
        ] {
            assert_eq!(read(text, None).unwrap(), hull, "{text}");
        }
    }

    #[test]
    fn a_half_above_its_keel_is_mirrored_and_cut() {
        let wedge = [[-1.0, 0.0], [0.0, -1.0], [1.0, 0.0]];
        assert_eq!(read("height,half-breadth\n0,0\n2,2", Some(1.0)).unwrap(), wedge);
    }

    #[test]
    fn doubtful_tables_are_refused() {
        for (text, hint) in [
            ("0,0\n2,2", "draft"),
            ("-1,0\n-1,-1\n1,-1", "ends under water at (1, -1)"),
            ("-1,0\n1,-1\n-1,-1\n1,0", "meets itself"),
            ("-1,0\n-1,-l\n1,-1\n1,0", "line 2"),
            ("-1,5,0\n-1,5,-1\n1,25,-1\n1,5,0", "header"),
            ("x,y\n-1,0\n-1,-1,5\n1,-1,5\n1,0", "line 3"),
            ("-1,0\n#N/A,-1\n1,-1\n1,0", "line 2"),
            ("-1,0\n-1,-1\nn/a,n/a\n1,0", "line 3"),
            ("", "0 points"),
        ] {
            let message = read(text, None).unwrap_err().message;
            assert!(message.contains(hint), "{text}: {message}");
        }
    }
}

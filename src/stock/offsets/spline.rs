//! A smooth curve through offsets.
//!
//! Each segment becomes a cubic with a tangent that it shares with its neighbour. The turn at a
//! point is divided between its two segments by how curved each is at its other end. So points on
//! a circle give that circle, and a flat of bottom or of side stays flat.

use nalgebra::Rotation2;

use super::outline::{Chain, is_closed};

/// Bends the straight segments of a chain, but keeps each kink that turns by more than `sharpest`
/// radians.
pub(super) fn smooth(chain: &mut Chain, sharpest: f64) {
    let (count, closed) = (chain.len(), is_closed(chain));
    let before = |i: usize| (i + count - 1) % count;
    let after = |i: usize| (i + 1) % count;
    let length: Vec<f64> = chain.iter().map(|segment| segment.chord().norm()).collect();

    // At the start of each segment; `None` at a kink, and at the ends of an open chain.
    let mut turns: Vec<Option<f64>> = Vec::new();
    for i in 0..count {
        let (a, b) = (chain[before(i)].chord(), chain[i].chord());
        let turn = a.perp(&b).atan2(a.dot(&b));
        turns.push(((closed || i > 0) && turn.abs() <= sharpest).then_some(turn));
    }
    // Offsets give a flat by its two ends alone: a long segment that is level or upright.
    let is_flat = |i: usize, neighbour: usize| {
        chain[i].chord().abs().min() <= 1e-9 * length[i] && length[i] > 2.0 * length[neighbour]
    };
    // Of the circle through the start of a segment and its neighbours, or tangent to a flat there.
    let curvature = |i: usize| {
        let span = match (is_flat(before(i), i), is_flat(i, before(i))) {
            (true, _) => length[i],
            (_, true) => length[before(i)],
            _ => (chain[i].to - chain[before(i)].from).norm(),
        };
        Some(2.0 * turns[i]?.sin().abs() / span)
    };

    // The angles from each chord to the tangents at its start and its end.
    let mut angles: Vec<[Option<f64>; 2]> = vec![[None; 2]; count];
    for i in 0..count {
        let (Some(turn), Some(here)) = (turns[i], curvature(i)) else { continue };
        // The angle between chord and tangent that the curvature at the other end would give.
        let bend = |segment: usize, other_end: usize, neighbour: usize| {
            if is_flat(segment, neighbour) {
                0.0
            } else {
                (0.5 * curvature(other_end).unwrap_or(here) * length[segment]).min(1.0).asin()
            }
        };
        let (incoming, outgoing) = (bend(before(i), before(i), i), bend(i, after(i), before(i)));
        let share =
            if incoming + outgoing > 1e-12 { incoming / (incoming + outgoing) } else { 0.5 };
        angles[before(i)][1] = Some(share * turn);
        angles[i][0] = Some((share - 1.0) * turn);
    }

    for (segment, [start, end]) in chain.iter_mut().zip(angles) {
        // A free end makes its segment a circular arc.
        let start = start.or(end.map(|end| -end)).unwrap_or(0.0);
        let end = end.unwrap_or(-start);
        if start.abs().max(end.abs()) > 1e-9 {
            // With legs of this length, a cubic follows a circular arc most closely.
            let chord = segment.chord();
            let leg =
                |angle: f64| Rotation2::new(angle) * chord / (3.0 * (0.5 * angle).cos().powi(2));
            segment.controls = Some([segment.from + leg(start), segment.to - leg(end)]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::outline::polyline;
    use super::*;
    use crate::element::Point;

    #[test]
    fn uneven_points_on_a_circle_give_the_circle() {
        let angles = [180.0, 195.0, 230.0, 270.0, 285.0, 325.0, 360.0f64].map(f64::to_radians);
        let mut chain = polyline(&angles.map(|angle| Point::new(angle.cos(), angle.sin())));
        smooth(&mut chain, 1.0);
        for point in chain.iter().flat_map(|segment| segment.samples(10)) {
            assert!((point.norm() - 1.0).abs() < 1e-5, "{point}");
        }
        assert!(chain.iter().all(|segment| segment.controls.is_some()));
    }

    #[test]
    fn flats_stay_flat_and_chines_stay_sharp() {
        let points = [
            [-9.0, 3.0],
            [-9.0, 0.0],
            [8.0, 0.0],
            [8.5, 0.134],
            [8.866, 0.5],
            [9.0, 1.0],
            [9.0, 6.0],
        ];
        let mut chain = polyline(&points.map(Point::from));
        smooth(&mut chain, 45f64.to_radians());
        let is_curved: Vec<bool> = chain.iter().map(|segment| segment.controls.is_some()).collect();
        assert_eq!(is_curved, [false, false, true, true, true, false]);
        for point in chain[2..5].iter().flat_map(|segment| segment.samples(10)) {
            assert!(((point - Point::new(8.0, 1.0)).norm() - 1.0).abs() < 1e-3, "{point}");
        }
    }
}

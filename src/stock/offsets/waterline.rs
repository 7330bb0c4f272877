//! Where still water is in a table's own heights.

use crate::diagnostics::{Log, Result, short};
use crate::element::Point;
use crate::input::offsets::bad;

/// A table that reaches less than this share of its height below 0 is measured from a baseline.
const BELOW_A_BASELINE: f64 = 0.1;

/// The height of still water: `waterline`, or `draft` above the lowest point, or else 0.
pub(super) fn level(
    points: &[Point],
    waterline: Option<f64>,
    draft: Option<f64>,
    log: &mut Log,
) -> Result<f64> {
    let lowest = points.iter().map(|point| point.y).fold(f64::INFINITY, f64::min);
    let highest = points.iter().map(|point| point.y).fold(f64::NEG_INFINITY, f64::max);
    let has_baseline = lowest != 0.0 && lowest > -BELOW_A_BASELINE * highest;
    let level = match (waterline, draft) {
        (Some(_), Some(_)) => {
            return Err(bad("waterline and draft both place still water; give one of them"));
        }
        (Some(waterline), None) => waterline,
        (None, Some(draft)) => lowest + draft,
        (None, None) => 0.0,
    };
    if level <= lowest {
        return Err(bad(format!(
            "no point is under water: the lowest is at the height {}, and still water at {}; give --set waterline=H with its height in the table, or --set draft=D above the lowest point",
            short(lowest),
            short(level)
        )));
    }
    if has_baseline && waterline.is_none() {
        let message = match draft {
            Some(draft) => format!(
                "the lowest offset is at the height {}, so the draft puts still water at {}; if {2} m is the ship's draft above its baseline, give --set waterline={2} in its place, and otherwise waterline={1}",
                short(lowest),
                short(level),
                short(draft)
            ),
            None => format!(
                "still water was taken at the height 0, which wets only {} m of a section {} m high; if heights are from a baseline, give --set waterline=H, and otherwise waterline=0",
                short(-lowest),
                short(highest - lowest)
            ),
        };
        log.warn("offsets-ambiguous", message);
    }
    Ok(level)
}

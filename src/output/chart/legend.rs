//! The layout of a chart's legends, in rows under its plot.

use super::Chart;
use super::style::CurveStyle;
use crate::output::markup::printable;

/// The height of a row, in pixels.
pub(super) const ROW: i32 = 20;
/// A generous width of a character.
pub(super) const CHARACTER: i32 = 7;
/// The length of an entry's line.
pub(super) const SAMPLE: i32 = 40;
/// The room between an entry's line and its name, and after its name.
const GAPS: i32 = 24;

/// An entry of a legend, with the left end of its line measured from the legends' top left corner.
pub(super) struct PlacedEntry {
    pub name: String,
    pub style: CurveStyle,
    pub has_line: bool,
    pub has_marker: bool,
    pub at: [i32; 2],
}

impl Chart {
    /// The chart's own legends, or else one with an entry for each curve.
    fn unplaced_legends(&self) -> Vec<Vec<PlacedEntry>> {
        let mut legends = Vec::new();
        for legend in &self.legends {
            let entries = legend.iter().map(|entry| PlacedEntry {
                name: printable(&entry.name),
                style: entry.style,
                has_line: true,
                has_marker: entry.style.colour.is_some(),
                at: [0; 2],
            });
            legends.push(entries.collect());
        }
        if !legends.is_empty() {
            return legends;
        }
        let mut entries = Vec::new();
        for (index, curve) in self.curves.iter().enumerate() {
            let is_drawn = self.places(curve).iter().any(Option::is_some);
            entries.push(PlacedEntry {
                name: printable(&curve.name) + if is_drawn { "" } else { " (no values)" },
                style: curve.style_at(index),
                has_line: curve.line,
                has_marker: curve.markers,
                at: [0; 2],
            });
        }
        if entries.iter().all(|entry| entry.name.is_empty()) { Vec::new() } else { vec![entries] }
    }

    /// The width of the picture, which is at least `least_width`, and the entries of its legends.
    /// Each legend starts a new row.
    pub(super) fn placed_legends(&self, least_width: i32) -> (i32, Vec<PlacedEntry>) {
        let legends = self.unplaced_legends();
        let entry_width = |legend: &[PlacedEntry]| {
            let longest = legend.iter().map(|entry| entry.name.chars().count()).max();
            SAMPLE + GAPS + CHARACTER * longest.unwrap_or(0) as i32
        };
        let width = legends.iter().map(|it| entry_width(it) + ROW).fold(least_width, i32::max);
        let mut placed = Vec::new();
        let mut first_row = 0;
        for legend in legends {
            let step = entry_width(&legend);
            let count = legend.len() as i32;
            let columns = ((width - ROW) / step).clamp(1, count.max(1));
            for (index, entry) in (0..).zip(legend) {
                let x = (width - columns * step) / 2 + index % columns * step;
                placed.push(PlacedEntry { at: [x, ROW * (first_row + index / columns)], ..entry });
            }
            first_row += (count + columns - 1) / columns;
        }
        (width, placed)
    }
}

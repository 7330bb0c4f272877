//! The heights of a grid's waterlines, from their titles.

use super::station::bad;
use super::titles::{self, Level, Quantity, Title, WATERLINE};
use super::units::spacing_unused;
use crate::diagnostics::{Result, listed};
use crate::input::table::{Sheet, has_any};
use crate::settings::Unit;

/// A row or column of a grid: its index, and its title.
pub(super) type Line<'a> = (usize, &'a str);

pub(super) struct Waterlines<'a> {
    /// Each waterline's index, the number in its title, and the unit there if it has one.
    levels: Vec<(usize, f64, Option<Unit>)>,
    /// The unit that the titles give, or the metre for numbered waterlines.
    pub unit: Option<Unit>,
    /// The titles of the lines before and after the waterlines, such as x or the deck.
    pub left_out: Vec<&'a str>,
}

impl<'a> Waterlines<'a> {
    /// `axis` is the title that stands for all of the lines, such as `Height [mm]`.
    pub fn new(
        lines: &[Line<'a>],
        axis: Title,
        spacing: Option<f64>,
        sheet: &Sheet,
    ) -> Result<Self> {
        let is_waterline = |(_, title): &Line| {
            let words = titles::joined_words(title);
            titles::level(title).is_some()
                || has_any(&words, WATERLINE)
                || has_any(&words, "dwl lwl")
        };
        let from = lines.iter().position(is_waterline).unwrap_or(0);
        let to = lines.iter().rposition(is_waterline).map_or(0, |last| last + 1);
        let mut titled: Vec<Level> = Vec::new();
        let mut levels = Vec::new();
        for &(index, title) in &lines[from..to] {
            let level = titles::level(title);
            let Some((number, level)) = level.and_then(|it| Some((sheet.number(&it.number)?, it)))
            else {
                return Err(bad(format!(
                    "the title '{title}' gives no plain height for its waterline; title it as in 'WL 1.5 m', with no grouping of thousands, or delete that waterline"
                )));
            };
            levels.push((index, number, level.unit));
            titled.push(level);
        }
        if let (Some(first), Some(last)) = (levels.first(), levels.last()) {
            let below = if first.1 <= last.1 { lines[..from].last() } else { lines.get(to) };
            check_below(below.filter(|_| first.1.min(last.1) > 0.0))?;
        }

        let mut unit = titled.iter().find_map(|level| level.unit).or(axis.unit());
        let are_heights = unit.is_some()
            || axis.quantity() == Some(Quantity::Height)
            || titled.iter().any(|level| level.is_height);
        let are_numbered = axis.quantity() == Some(Quantity::WaterlineNumber);
        match spacing {
            Some(_) if are_heights => return Err(spacing_unused()),
            Some(spacing) => {
                levels.iter_mut().for_each(|level| level.1 *= spacing);
                unit = Some(Unit::M);
            }
            None if are_numbered || (!are_heights && could_be_serial(&titled)) => {
                return Err(bad(format!(
                    "the waterlines {} could be serial numbers or heights; give --set waterline_spacing=D with the metres from each to the next, which is 1 for heights in metres, or title them as in 'WL 2 m'",
                    listed(lines[from..to].iter().map(|(_, title)| format!("'{title}'")))
                )));
            }
            None => {}
        }
        let others = lines[..from].iter().chain(&lines[to..]).map(|(_, title)| *title);
        Ok(Self { levels, unit, left_out: others.filter(|title| !title.is_empty()).collect() })
    }

    /// The index and the height of each waterline, from the lowest. `metres` is the unit of those
    /// whose titles have none.
    pub fn heights(&self, metres: f64) -> Vec<(usize, f64)> {
        let mut heights = Vec::new();
        for &(index, number, unit) in &self.levels {
            heights.push((index, number * unit.map_or(metres, Unit::in_metres)));
        }
        heights.sort_by(|a, b| a.1.total_cmp(&b.1));
        heights
    }
}

/// Whether the titles are whole numbers that go up or down by one.
fn could_be_serial(titles: &[Level]) -> bool {
    let numbers: Option<Vec<i64>> = titles.iter().map(|it| it.number.parse().ok()).collect();
    numbers.is_some_and(|numbers| numbers.array_windows().all(|[a, b]| a.abs_diff(*b) == 1))
}

/// Refuses an unknown line next to a lowest waterline that is above the baseline. If it holds the
/// bottom's half-breadths, the hull would lose its bottom with it.
fn check_below(line: Option<&Line>) -> Result<()> {
    match line {
        Some((_, title)) if !title.is_empty() && Title::of(title).quantity().is_none() => {
            Err(bad(format!(
                "the title '{title}', next to the lowest waterline, is not understood; if its offsets are half-breadths, title it BL or as in 'WL 0.1 m', and otherwise delete them"
            )))
        }
        _ => Ok(()),
    }
}

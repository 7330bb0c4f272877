//! A site's scatter table: how often seas of each significant height and period occur.

mod grid;
#[cfg(test)]
mod tests;
mod titles;

use std::f64::consts::TAU;
use std::path::Path;

use self::grid::Grid;
use self::titles::Titles;
use super::table::Sheet;
use super::text;
use crate::diagnostics::{Error, Result, located};
use crate::settings::Scatter;

/// No site's seas are steeper than this on average, as height over the length of a deep wave of their
/// period. A table that is read across for down is far steeper.
const STEEPEST: f64 = 0.15;

/// No site's table goes on to a period above this, in s.
const LONGEST_PERIOD: f64 = 40.0;

const GRAVITY: f64 = 9.81;

impl Scatter {
    /// A grid of significant heights by peak or energy periods, as a spreadsheet saves it.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let text = text::of_file(path, &text::read_unpacked(path)?)?;
        let table = parse(&text).map_err(|message| Error::new("bad-scatter", message));
        let table = table
            .and_then(|table| table.validate().map(|()| table))
            .map_err(located(path.display()))?;
        Ok(Self { file: Some(path.to_string_lossy().into()), ..table })
    }
}

fn parse(text: &str) -> std::result::Result<Scatter, String> {
    // The entries are divided by their sum, so a percent sign changes nothing.
    let text = text.replace(" %", "").replace("\u{A0}%", "").replace('%', "");
    let sheet = Sheet::new(&text)?;
    let grid = Grid::find(&sheet)?;
    let titles = Titles::read(&grid.corner, &grid.labels, &text)?;
    let Grid { down, across, entries, .. } = grid;

    let in_metres = |heights: &[f64]| heights.iter().map(|it| it * titles.metres).collect();
    let turned = (0..across.len()).map(|column| entries.iter().map(|row| row[column]).collect());
    let heights_across =
        Scatter::new(in_metres(&across), titles.period, down.clone(), turned.collect());
    let heights_down = Scatter::new(in_metres(&down), titles.period, across, entries);
    match (is_possible(&heights_down), is_possible(&heights_across), titles.heights_come_first) {
        // Periods of minutes are heights in a unit that the titles do not give.
        (false, true, _) if heights_across.periods.iter().any(|&it| it > LONGEST_PERIOD) => {
            Err(format!(
                "its seas would be far steeper or longer than any that exist, so a unit is wrong; {}",
                titles::CURE
            ))
        }
        (true, false, _) | (true, true, Some(true)) => Ok(heights_down),
        (false, true, _) | (true, true, Some(false)) => Ok(heights_across),
        (true, true, None) => {
            Err(format!("nothing says whether the heights run down or across; {}", titles::CURE))
        }
        (false, false, _) => Err(format!(
            "its seas would be far steeper than any that exist, so a unit or a title is wrong; {}",
            titles::CURE
        )),
    }
}

fn is_possible(table: &Scatter) -> bool {
    let mut steepness = 0.0;
    for (height, shares) in table.heights.iter().zip(table.shares()) {
        for (period, share) in table.periods.iter().zip(shares).filter(|(_, share)| *share > 0.0) {
            steepness += share * height / (GRAVITY * period * period / TAU).max(f64::MIN_POSITIVE);
        }
    }
    steepness < STEEPEST
}

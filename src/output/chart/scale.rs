//! The range and the ticks of an axis, as plotters asks for them.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use plotters::coord::types::RangedCoordf64;

use super::Axis;
use crate::diagnostics::short;
use crate::output::markup::printable;

/// So many characters of ticks fit side by side under a plot.
const CHARACTERS_ACROSS: usize = 64;
/// So many names fit under a plot if they stand upright.
const UPRIGHT_NAMES: usize = 36;
const MOST_TICKS: usize = 9;

impl Axis {
    /// Whether its names are too long to stand side by side.
    pub(super) fn has_upright_names(&self) -> bool {
        let longest = self.names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
        self.names.len() * (longest + 1) > CHARACTERS_ACROSS
    }

    /// Where a value lies on its [`AxisScale`]: a log axis holds logarithms.
    pub(super) fn place(&self, value: f64) -> f64 {
        if self.log { value.log10() } else { value }
    }
}

#[derive(Clone)]
pub(super) struct AxisScale<'a> {
    axis: &'a Axis,
    inner: RangedCoordf64,
    most_ticks: usize,
}

impl<'a> AxisScale<'a> {
    pub fn around(axis: &'a Axis, places: impl Iterator<Item = f64> + Clone) -> Self {
        let least = places.clone().reduce(f64::min).unwrap_or(0.0);
        let most = places.reduce(f64::max).unwrap_or(1.0);
        let margin = match most - least {
            _ if !axis.names.is_empty() => 0.5,
            span if axis.log => (0.05 * span).max(0.25 - 0.5 * span),
            // Ticks have six digits, and must still differ.
            span if span > 1e-30 || most != 0.0 => (0.05 * span).max(5e-5 * most.abs()),
            _ => 1.0,
        };
        let range = if axis.phase { -190.0..190.0 } else { least - margin..most + margin };
        Self { axis, inner: range.into(), most_ticks: MOST_TICKS }
    }

    /// The scale with no more ticks than fit side by side.
    pub fn across(mut self) -> Self {
        while self.most_ticks > 2
            && self.ticks().len() * (self.longest_label() + 2) > CHARACTERS_ACROSS
        {
            self.most_ticks -= 1;
        }
        self
    }

    /// The number of characters in the longest label of a tick.
    pub fn longest_label(&self) -> usize {
        self.ticks().iter().map(|tick| self.format_ext(tick).chars().count()).max().unwrap_or(0)
    }

    /// The places of the ticks.
    pub fn ticks(&self) -> Vec<f64> {
        let names = self.axis.names.len();
        let mut ticks = if names > 0 {
            (0..names).step_by(names.div_ceil(UPRIGHT_NAMES)).map(|index| index as f64).collect()
        } else if self.axis.phase {
            vec![-180.0, -90.0, 0.0, 90.0, 180.0]
        } else if self.axis.log {
            self.log_ticks()
        } else {
            let mut ticks = self.inner.key_points(self.most_ticks);
            ticks.retain(|tick| !self.axis.whole || (tick - tick.round()).abs() < 1e-9);
            ticks
        };
        ticks.retain(|tick| self.range().contains(tick));
        ticks
    }

    /// Where a place lies, from 0 at the start of the range to 1 at its end.
    pub fn share(&self, place: f64) -> f64 {
        let Range { start, end } = self.range();
        (place - start) / (end - start)
    }

    fn log_ticks(&self) -> Vec<f64> {
        let Range { start, end } = self.range();
        let multiples: &[f64] = match end - start {
            ..1.0 => &[1.0, 2.0, 3.0, 4.0, 5.0, 7.0],
            ..2.5 => &[1.0, 2.0, 5.0],
            _ => &[1.0],
        };
        let decades = (start.floor() as i32..=end as i32).step_by(1 + (end - start) as usize / 12);
        decades.flat_map(|d| multiples.iter().map(move |m| f64::from(d) + m.log10())).collect()
    }
}

impl Ranged for AxisScale<'_> {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, limit: (i32, i32)) -> i32 {
        self.inner.map(value, limit)
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() { Vec::new() } else { self.ticks() }
    }

    fn range(&self) -> Range<f64> {
        self.inner.range()
    }
}

impl ValueFormatter<f64> for AxisScale<'_> {
    fn format_ext(&self, &place: &f64) -> String {
        let Range { start, end } = self.range();
        if let Some(name) = self.axis.names.get(place as usize) {
            // Upright names are added to the picture afterwards.
            return if self.axis.has_upright_names() { String::new() } else { printable(name) };
        }
        // All ticks of an axis are written in one style.
        let largest = start.abs().max(end.abs());
        match self.axis.log {
            true if start < -3.0 || end > 5.0 => raised(&format!("{:.0e}", 10f64.powf(place))),
            true => short(10f64.powf(place)),
            false if place.abs() < 1e-9 * (end - start) => "0".into(),
            false if (1e-2..1e5).contains(&largest) => short(place),
            false => {
                let exponent = largest.log10().floor() as i32;
                let factor = short(place / 10f64.powi(exponent));
                format!("{factor}×{}", raised(&format!("1e{exponent}")))
            }
        }
    }
}

/// `2e-5` as `2×10⁻⁵`.
fn raised(number: &str) -> String {
    let Some((factor, exponent)) = number.split_once('e') else { return number.into() };
    let superscript = |sign: char| match sign.to_digit(10) {
        Some(digit) => ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'][digit as usize],
        None => '⁻',
    };
    let exponent: String = exponent.chars().map(superscript).collect();
    if factor == "1" { format!("10{exponent}") } else { format!("{factor}×10{exponent}") }
}

//! Line charts, drawn to SVG by plotters.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, ValueFormatter};
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use serde::Serialize;

use super::markup::printable;
use crate::diagnostics::short;

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
pub(super) const COLOURS: [u32; 8] =
    [0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000, 0x999999];
const PLOT_SIZE: (u32, u32) = (620, 420);
const LEGEND_ROW: i32 = 20;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Chart {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Axis {
    pub label: String,
    pub log: bool,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Series {
    pub name: String,
    /// Those that an axis cannot show, such as zero on a log axis, are skipped.
    pub points: Vec<[f64; 2]>,
    pub line: bool,
    pub markers: bool,
}

impl Axis {
    pub fn linear(label: impl Into<String>) -> Self {
        Self { label: label.into(), log: false }
    }

    pub fn log(label: impl Into<String>) -> Self {
        Self { label: label.into(), log: true }
    }

    fn place(&self, value: f64) -> f64 {
        if self.log { value.log10() } else { value }
    }
}

impl Series {
    /// A line with a marker at each point.
    pub fn new(name: impl Into<String>, points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        Self { name: name.into(), points: points.into_iter().collect(), line: true, markers: true }
    }

    pub fn line_only(self) -> Self {
        Self { markers: false, ..self }
    }

    pub fn markers_only(self) -> Self {
        Self { line: false, ..self }
    }
}

impl Chart {
    pub fn new(title: impl Into<String>, x: Axis, y: Axis) -> Self {
        Self { title: title.into(), x, y, series: Vec::new() }
    }

    pub fn with(mut self, series: impl IntoIterator<Item = Series>) -> Self {
        self.series.extend(series);
        self
    }

    pub fn to_svg(&self) -> String {
        let mut svg = String::new();
        self.draw(&mut svg).expect("drawing to memory cannot fail");
        svg
    }

    fn draw(&self, svg: &mut String) -> Result<(), DrawingAreaErrorKind<std::io::Error>> {
        let placed = |series: &Series| -> Vec<(f64, f64)> {
            let points = series.points.iter().map(|&[x, y]| (self.x.place(x), self.y.place(y)));
            points.filter(|(x, y)| x.abs() < 1e300 && y.abs() < 1e300).collect()
        };
        let curves: Vec<_> = self.series.iter().map(placed).collect();
        let x = Scale::around(curves.iter().flatten().map(|point| point.0), self.x.log);
        let y = Scale::around(curves.iter().flatten().map(|point| point.1), self.y.log);

        let longest = self.series.iter().map(|series| series.name.chars().count()).max();
        let width = PLOT_SIZE.0 + 50 + 7 * longest.unwrap_or(0) as u32;
        let height = PLOT_SIZE.1.max(70 + LEGEND_ROW as u32 * self.series.len() as u32);
        let root = SVGBackend::with_string(svg, (width, height)).into_drawing_area();
        root.fill(&WHITE)?;
        let (plot, legend) = root.split_horizontally(PLOT_SIZE.0);
        let mut chart = ChartBuilder::on(&plot)
            .caption(printable(&self.title), ("sans-serif", 20))
            .margin(12)
            .x_label_area_size(46)
            .y_label_area_size(74)
            .build_cartesian_2d(x, y)?;
        chart
            .configure_mesh()
            .x_desc(printable(&self.x.label))
            .y_desc(printable(&self.y.label))
            .label_style(("sans-serif", 15))
            .axis_desc_style(("sans-serif", 17))
            .bold_line_style(BLACK.mix(0.12))
            .draw()?;

        let font = TextStyle::from(("sans-serif", 15)).pos(Pos::new(HPos::Left, VPos::Center));
        for (index, (series, points)) in self.series.iter().zip(curves).enumerate() {
            let [_, r, g, b] = COLOURS[index % COLOURS.len()].to_be_bytes();
            let (colour, row) = (RGBColor(r, g, b), 50 + LEGEND_ROW * index as i32);
            // When the colours run out, hollow markers tell the series apart.
            let marker = if index < COLOURS.len() { colour.filled() } else { colour.into() };
            if series.line {
                chart
                    .draw_series(LineSeries::new(points.iter().copied(), colour.stroke_width(2)))?;
                legend.draw(&PathElement::new([(2, row), (26, row)], colour.stroke_width(2)))?;
            }
            if series.markers {
                chart.draw_series(points.iter().map(|&point| Circle::new(point, 4, marker)))?;
                legend.draw(&Circle::new((14, row), 4, marker))?;
            }
            legend.draw_text(&printable(&series.name), &font, (32, row))?;
        }
        root.present()
    }
}

/// An axis of either kind as one type. A log axis holds logarithms.
struct Scale {
    inner: RangedCoordf64,
    log: bool,
}

impl Scale {
    fn around(values: impl Iterator<Item = f64> + Clone, log: bool) -> Self {
        let least = values.clone().reduce(f64::min).unwrap_or(0.0);
        let most = values.reduce(f64::max).unwrap_or(1.0);
        let margin = match most - least {
            span if log => (0.05 * span).max(0.25 - 0.5 * span),
            span if span > 1e-5 * most.abs() && span > 1e-30 => 0.05 * span,
            _ => 0.05 * most.abs().max(1e-30),
        };
        Self { inner: (least - margin..most + margin).into(), log }
    }
}

impl Ranged for Scale {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, limit: (i32, i32)) -> i32 {
        self.inner.map(value, limit)
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() {
            return Vec::new();
        }
        if !self.log {
            return self.inner.key_points(hint);
        }
        let range = self.range();
        let span = range.end - range.start;
        let multiples: &[f64] = match span {
            ..1.0 => &[1.0, 2.0, 3.0, 4.0, 5.0, 7.0],
            ..2.5 => &[1.0, 2.0, 5.0],
            _ => &[1.0],
        };
        let decades =
            (range.start.floor() as i32..=range.end as i32).step_by(1 + span as usize / 12);
        let ticks = decades.flat_map(|d| multiples.iter().map(move |m| f64::from(d) + m.log10()));
        ticks.filter(|tick| range.contains(tick)).collect()
    }

    fn range(&self) -> Range<f64> {
        self.inner.range()
    }
}

impl ValueFormatter<f64> for Scale {
    fn format_ext(&self, &value: &f64) -> String {
        let Range { start, end } = self.range();
        match self.log {
            true if start < -3.0 || end > 5.0 => format!("{:.0e}", 10f64.powf(value)),
            true => short(10f64.powf(value)),
            false if value.abs() < 1e-9 * (end - start) => "0".into(),
            false => short(value),
        }
    }
}

#[test]
fn any_data_gives_a_chart_with_its_names_as_text() {
    let awkward = [[1.0, 0.0], [10.0, f64::NAN], [100.0, 1e-9], [f64::INFINITY, 1.0]];
    for axis in [Axis::log("x"), Axis::linear("x")] {
        for points in [&awkward[..], &awkward[..1], &[]] {
            let chart = Chart::new("title", axis.clone(), axis.clone());
            let svg = chart.with([Series::new("<b>&\"x", points.iter().copied())]).to_svg();
            assert!(svg.contains("&lt;b&gt;&amp;&quot;x") && !svg.contains("NaN"));
        }
    }
}

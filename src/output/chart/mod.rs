//! Line charts. Here they become SVG files, for papers; the report's script draws the same data
//! and styles in the browser, where they answer to the reader.

mod scale;
pub(super) mod style;
mod svg;

use serde::Serialize;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Chart {
    pub title: String,
    /// What holds for all curves, such as the frequency. It may be empty.
    pub subtitle: String,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
}

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Axis {
    pub label: String,
    pub log: bool,
    /// If there are any, they stand at 0, 1, 2, … in place of numbers.
    pub names: Vec<String>,
    /// Whether it is an angle in degrees, so that no line is drawn across ±180°.
    pub phase: bool,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Series {
    pub name: String,
    /// The line has a gap at those that an axis cannot show, such as zero on a log axis.
    pub points: Vec<[f64; 2]>,
    pub line: bool,
    pub markers: bool,
}

impl Axis {
    pub fn linear(label: impl Into<String>) -> Self {
        Self { label: label.into(), ..Self::default() }
    }

    pub fn log(label: impl Into<String>) -> Self {
        Self { log: true, ..Self::linear(label) }
    }
}

impl Series {
    /// A line with markers.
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
        Self { title: title.into(), subtitle: String::new(), x, y, series: Vec::new() }
    }

    pub fn with(mut self, series: impl IntoIterator<Item = Series>) -> Self {
        self.series.extend(series);
        self
    }
}

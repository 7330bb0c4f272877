//! Line charts. Here they become SVG files, for papers; the report's script draws the same data
//! and styles in the browser, where they answer to the reader.

mod legend;
mod scale;
mod style;
mod svg;

use serde::Serialize;

pub(crate) use self::style::{CurveStyle, STYLES};

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Chart {
    pub title: String,
    /// What holds for all curves, such as the frequency. It may be empty.
    pub subtitle: String,
    pub x: Axis,
    pub y: Axis,
    pub curves: Vec<ChartCurve>,
    /// Legends that say what each colour and each dash stands for. If there are none, each curve
    /// has an entry of its own.
    pub legends: Vec<Vec<LegendEntry>>,
    pub slopes: Vec<Slope>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct LegendEntry {
    pub name: String,
    pub style: CurveStyle,
}

/// A triangle under a curve, whose long side runs between two points and shows the curve's slope.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Slope {
    /// The index of the curve.
    pub curve: usize,
    pub from: [f64; 2],
    pub to: [f64; 2],
    pub label: String,
}

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Axis {
    pub label: String,
    pub log: bool,
    /// Names that stand at 0, 1, 2, … in place of numbers, if there are any.
    pub names: Vec<String>,
    /// Whether it is an angle in degrees, so that no line is drawn across ±180°.
    pub phase: bool,
    /// Whether only whole numbers have a meaning on it, as for an order.
    pub whole: bool,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct ChartCurve {
    pub name: String,
    /// The line has a gap at each point that an axis cannot show, such as zero on a log axis.
    pub points: Vec<[f64; 2]>,
    pub line: bool,
    pub markers: bool,
    /// The colour and the dash. If it is `None`, the curve's index chooses them.
    pub style: Option<CurveStyle>,
}

impl Axis {
    pub fn linear(label: impl Into<String>) -> Self {
        Self { label: label.into(), ..Self::default() }
    }

    pub fn log(label: impl Into<String>) -> Self {
        Self { log: true, ..Self::linear(label) }
    }
}

impl ChartCurve {
    /// A line with markers.
    pub fn new(name: impl Into<String>, points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        Self {
            name: name.into(),
            points: points.into_iter().collect(),
            line: true,
            markers: true,
            style: None,
        }
    }

    /// Its style, if it is the curve with this index.
    fn style_at(&self, index: usize) -> CurveStyle {
        self.style.unwrap_or(CurveStyle { colour: Some(index), dash: Some(index) })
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
        Self {
            title: title.into(),
            subtitle: String::new(),
            x,
            y,
            curves: Vec::new(),
            legends: Vec::new(),
            slopes: Vec::new(),
        }
    }

    pub fn with(mut self, curves: impl IntoIterator<Item = ChartCurve>) -> Self {
        self.curves.extend(curves);
        self
    }
}

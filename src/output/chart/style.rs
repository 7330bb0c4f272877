//! How curves are told apart, also in black and white.

use serde::Serialize;

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const COLOURS: [&str; 8] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#999999"];
/// Values of `stroke-dasharray`.
const DASHES: [&str; 5] = ["none", "8 4", "2 3", "10 3 2 3", "4 4"];
/// Paths round the origin: a circle, a square, a triangle, a diamond, a triangle that points down,
/// a cross and a bow tie.
const MARKERS: [&str; 7] = [
    "M-3.6,0a3.6,3.6 0 1 0 7.2,0a3.6,3.6 0 1 0 -7.2,0Z",
    "M-3.2,-3.2h6.4v6.4h-6.4Z",
    "M0,-4.6L4.2,3H-4.2Z",
    "M0,-4.6L4.6,0L0,4.6L-4.6,0Z",
    "M0,4.6L4.2,-3H-4.2Z",
    "M-1.3,-4.5h2.6v3.2h3.2v2.6h-3.2v3.2h-2.6v-3.2h-3.2v-2.6h3.2Z",
    "M-4,-4L4,4V-4L-4,4Z",
];

/// A line of more points than this has markers at only some.
const MOST_MARKERS: usize = 20;

/// Curve i takes entry i of each list, going round. The lengths have no common factor, so 280
/// curves all differ.
#[derive(Serialize)]
pub(crate) struct Styles {
    pub colours: &'static [&'static str],
    pub dashes: &'static [&'static str],
    pub markers: &'static [&'static str],
    pub most_markers: usize,
}

/// A curve's entries in those lists. The marker goes with the colour. An entry of a legend has only
/// the one that it explains, and is black or solid otherwise.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct CurveStyle {
    pub colour: Option<usize>,
    pub dash: Option<usize>,
}

impl CurveStyle {
    pub(super) fn stroke(self) -> &'static str {
        self.colour.map_or("#000000", |colour| COLOURS[colour % COLOURS.len()])
    }

    pub(super) fn dashes(self) -> &'static str {
        DASHES[self.dash.unwrap_or(0) % DASHES.len()]
    }

    pub(super) fn marker(self) -> &'static str {
        MARKERS[self.colour.unwrap_or(0) % MARKERS.len()]
    }
}

pub(crate) const STYLES: Styles =
    Styles { colours: &COLOURS, dashes: &DASHES, markers: &MARKERS, most_markers: MOST_MARKERS };

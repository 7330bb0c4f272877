//! Anchor lines in space, and what each does to its fairlead wherever that has moved.

use nalgebra::Matrix2;

use super::catenary::{Catenary, Pull};
use crate::diagnostics::{Error, Result, figures, place, short};
use crate::element::Point;
use crate::equation::Vector3;
use crate::settings::validate::bad;
use crate::settings::{LineCopy, Settings};

/// A line does not reach if it must be stretched until it pulls with this many times the weight of
/// the water that its body displaces.
const MOST_PULL: f64 = 3.0;

/// Nor does it reach if it must be stretched to this many times its length.
const MOST_STRETCH: f64 = 3.0;

/// A line with weight is a tether if its pretension is this many times that weight.
const TETHER_PRETENSION: f64 = 10.0;

/// A line whose horizontal pull is below this share of its vertical one is meant to lift its anchor.
const UPRIGHT: f64 = 0.2;

/// The anchor of a line and its properties. The fairlead moves in the plane of the waves.
#[derive(Clone)]
pub(crate) struct Anchorage {
    pub name: String,
    pub catenary: Catenary,
    /// The anchor, seen from the side.
    pub anchor: Point,
    /// How far the anchor lies to the side of the fairlead. It is zero on a section.
    aside: f64,
    /// The number of such lines on each metre of a section; round an axis, 1.
    density: f64,
    /// Whether the line is a tether, which is meant to be straight: it has no weight, or is stretched
    /// at rest by far more than its weight.
    is_tether: bool,
}

/// A line with its fairlead at one place.
pub(crate) struct LineState {
    pub pull: Pull,
    /// The force on the body, for each metre of a section.
    pub force: Point,
    /// The change of that force is minus this times the fairlead's displacement.
    pub stiffness: Matrix2<f64>,
    /// The change of one line's tension is this times that displacement.
    pub gradient: Point,
}

/// The lines that are slack, and those that lift their anchors, as a message lists them.
#[derive(Default)]
pub(crate) struct LineFaults {
    pub slack: Vec<String>,
    pub lifted: Vec<String>,
}

impl LineFaults {
    /// `lift` is the upward force on the line's anchor.
    pub fn add(&mut self, Anchorage { name, .. }: &Anchorage, is_slack: bool, lift: f64) {
        self.slack.extend(is_slack.then(|| format!("`{name}`")));
        self.lifted.extend((lift > 0.0).then(|| format!("`{name}` by {} N", figures(lift))));
    }
}

impl Anchorage {
    /// The anchorage of a line, and its fairlead seen from the side.
    pub fn new(copy: &LineCopy, settings: &Settings) -> (Self, Point) {
        let line = copy.line;
        let (sin, cos) = copy.azimuth.to_radians().sin_cos();
        let axis = settings.pose.map_or(0.0, |pose| pose.axis());
        let reach = (Point::from(line.anchor) - Point::from(line.fairlead)).norm();
        let anchorage = Self {
            name: copy.name.clone(),
            catenary: Catenary {
                length: line.length,
                weight: line.weight,
                axial_stiffness: line.axial_stiffness,
            },
            anchor: Point::new(cos * line.anchor[0] - axis, line.anchor[1]),
            aside: sin * (line.anchor[0] - line.fairlead[0]),
            density: 1.0 / settings.line_spacing.unwrap_or(1.0),
            is_tether: line.weight == 0.0
                || line.axial_stiffness * (reach / line.length - 1.0)
                    > TETHER_PRETENSION * line.weight * line.length,
        };
        (anchorage, Point::new(cos * line.fairlead[0], line.fairlead[1]))
    }

    /// The straight line from the anchor to a fairlead. Its last component is to the side.
    pub fn chord(&self, fairlead: Point) -> Vector3 {
        (fairlead - self.anchor).push(-self.aside)
    }

    /// The pull of one line along a chord.
    pub fn pull(&self, chord: Vector3) -> Pull {
        self.catenary.pull(chord.x.hypot(chord.z), chord.y)
    }

    /// Whether the line is loose, with this pull along this chord.
    pub fn is_slack(&self, chord: Vector3, pull: &Pull) -> bool {
        if self.is_tether { chord.norm() < self.catenary.length } else { pull.across == 0.0 }
    }

    /// The upward force on the anchor of a line that is meant to lie on the bed.
    pub fn lift(&self, pull: &Pull) -> f64 {
        let Catenary { length, weight, .. } = self.catenary;
        if weight == 0.0 || pull.horizontal < UPRIGHT * pull.vertical {
            0.0
        } else {
            (pull.vertical - weight * length).max(0.0)
        }
    }

    pub fn state(&self, fairlead: Point) -> LineState {
        let chord = self.chord(fairlead);
        let pull = self.pull(chord);
        let span = chord.x.hypot(chord.z);
        // ∂ℓ/∂x. A vertical line is equally stiff in every level direction.
        let cos = if span > 0.0 { chord.x / span } else { 1.0 };
        let projection = Matrix2::new(cos, 0.0, 0.0, 1.0);
        let mut stiffness = projection * pull.stiffness * projection;
        stiffness.m11 += pull.across * (1.0 - cos * cos);
        let in_plane = Point::new(pull.horizontal, pull.vertical);
        // A tether that is just taut has a direction, and no tension yet.
        let direction =
            in_plane.try_normalize(0.0).or(Point::new(span, chord.y).try_normalize(0.0));
        LineState {
            pull,
            force: -self.density * projection * in_plane,
            stiffness: self.density * stiffness,
            gradient: projection * pull.stiffness * direction.unwrap_or_default(),
        }
    }

    /// Refuses a line with weight whose fairlead is not above its anchor.
    pub fn check_height(&self, fairlead: Point) -> Result<()> {
        if self.catenary.weight > 0.0 && fairlead.y <= self.anchor.y {
            return Err(bad(format!(
                "the line `{}` has weight, so it lies on a bed through its anchor, but its fairlead at {} is not above that anchor at y = {}; give y upwards from still water, or a weight of 0 for a straight rope",
                self.name,
                place(fairlead.x, fairlead.y),
                short(self.anchor.y)
            )));
        }
        Ok(())
    }

    /// Refuses a line that cannot reach a fairlead. `buoyancy` is the size of the forces that the
    /// water can exert on the body.
    pub fn check_reach(&self, fairlead: Point, buoyancy: f64) -> Result<()> {
        let Self { name, catenary, .. } = self;
        let chord = self.chord(fairlead);
        let stretch = chord.norm() / catenary.length;
        let tension = catenary.axial_stiffness * (stretch - 1.0);
        if stretch > MOST_STRETCH || self.density * tension > MOST_PULL * buoyancy {
            let message = format!(
                "the line `{name}` is {} m long, and its anchor lies {} m from its fairlead at {}; stretched so far it would pull with {} N. Lengthen it, move its anchor, or check --line-spacing",
                short(catenary.length),
                figures(chord.norm()),
                place(fairlead.x, fairlead.y),
                figures(tension)
            );
            return Err(Error::new("line-too-short", message));
        }
        Ok(())
    }
}

/// Refuses a layout of lines that does not suit the kind of body.
pub(crate) fn check_layout(settings: &Settings) -> Result<()> {
    if settings.axisymmetric && settings.line_spacing.is_some() {
        return Err(bad(
            "--line-spacing is for lines along a section; round a body of revolution, give --line-azimuths",
        ));
    }
    if !settings.axisymmetric && !settings.line_azimuths.is_empty() {
        return Err(bad(
            "--line-azimuths is for a body of revolution; give --axisymmetric, or for a section --line-spacing",
        ));
    }
    let has_layout = settings.line_spacing.is_some() || !settings.line_azimuths.is_empty();
    if has_layout && settings.lines.is_empty() {
        return Err(bad(
            "--line-spacing and --line-azimuths repeat each --line, and there is none; give one, or leave them out. The K of a --mooring is already per metre",
        ));
    }
    Ok(())
}

#[test]
fn a_line_at_an_azimuth_has_the_slopes_of_its_force_and_its_tension() {
    let line = crate::AnchorLine::new("chain", [2.0, -3.0], [60.0, -20.0], 63.0, 400.0, 1e8);
    let copy = LineCopy { name: line.name.clone(), line: &line, azimuth: 125.0 };
    let (anchorage, fairlead) = Anchorage::new(&copy, &Settings::default());
    let state = anchorage.state(fairlead);
    for step in [Point::new(1e-5, 0.0), Point::new(0.0, 1e-5)] {
        let [before, after] = [-step, step].map(|step| anchorage.state(fairlead + step));
        let change = 0.5 * (after.force - before.force);
        assert!((change + state.stiffness * step).norm() < 1e-6 * change.norm());
        let change = 0.5 * (after.pull.tension() - before.pull.tension());
        assert!((change / state.gradient.dot(&step) - 1.0).abs() < 1e-6);
    }
}

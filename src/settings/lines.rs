//! Anchor lines and steady forces, as the user gives them.

use serde::{Deserialize, Serialize};

use super::validate::{bad, point, within};
use super::{Settings, limits};
use crate::diagnostics::{Result, short};

/// Two azimuths are mirror images if their sum is within this many degrees of a whole turn.
const MIRRORED: f64 = 1e-3;

/// An elastic line from a body to an anchor. With weight it hangs as a catenary, and lies on a level
/// bed through its anchor. Without weight it is a straight tether.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct AnchorLine {
    /// What the results call it.
    pub name: String,
    /// The name of the body that it holds. If `None`, the only one that floats.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub body: Option<String>,
    /// Where it leaves the body.
    pub fairlead: [f64; 2],
    /// Where its other end is fixed.
    pub anchor: [f64; 2],
    /// Its unstretched length in m.
    pub length: f64,
    /// Its weight in water, in N for each metre of its length.
    pub weight: f64,
    /// EA, in N.
    pub axial_stiffness: f64,
}

impl AnchorLine {
    /// A line on the only body that floats.
    pub fn new(
        name: impl Into<String>,
        fairlead: [f64; 2],
        anchor: [f64; 2],
        length: f64,
        weight: f64,
        axial_stiffness: f64,
    ) -> Self {
        Self { name: name.into(), body: None, fairlead, anchor, length, weight, axial_stiffness }
    }

    fn validate(&self) -> Result<()> {
        let name = &self.name;
        if name.trim().is_empty() || name.contains(|c: char| c == '=' || c.is_control()) {
            return Err(bad("a line needs a name, without `=` or control characters in it"));
        }
        point(&format!("the fairlead of `{name}`"), &self.fairlead)?;
        point(&format!("the anchor of `{name}`"), &self.anchor)?;
        within(&format!("the length of `{name}`"), self.length, 1e-6, 1e6)?;
        within(&format!("the weight in water of `{name}`"), self.weight, 0.0, 1e9)?;
        within(&format!("the EA of `{name}`"), self.axial_stiffness, 1e-6, 1e15)
    }
}

/// A force of constant size and direction on a point of a body, such as that of wind or current.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SteadyForce {
    /// The name of the body that it acts on. If `None`, the only one that floats.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub body: Option<String>,
    /// In N for each metre of a section; on a body of revolution, in N.
    pub force: [f64; 2],
    /// Where it acts.
    pub point: [f64; 2],
}

impl SteadyForce {
    /// A force on the only body that floats.
    pub fn new(force: [f64; 2], point: [f64; 2]) -> Self {
        Self { body: None, force, point }
    }
}

/// One line in the water: an [`AnchorLine`], or one of its copies round an axis.
pub(crate) struct LineCopy<'a> {
    pub name: String,
    pub line: &'a AnchorLine,
    /// In degrees from the direction in which the waves travel.
    pub azimuth: f64,
}

impl Settings {
    /// Each anchor line at each of its azimuths, in the order of the results.
    pub(crate) fn line_copies(&self) -> Vec<LineCopy<'_>> {
        let mut copies = Vec::new();
        for line in &self.lines {
            if self.line_azimuths.is_empty() {
                copies.push(LineCopy { name: line.name.clone(), line, azimuth: 0.0 });
            }
            for (number, &azimuth) in (1..).zip(&self.line_azimuths) {
                copies.push(LineCopy { name: format!("{}_{number}", line.name), line, azimuth });
            }
        }
        copies
    }

    /// The number of lines that have a tension: the springs of `moorings`, and then the anchor lines.
    pub(crate) fn line_count(&self) -> usize {
        self.moorings.len() + self.lines.len() * self.line_azimuths.len().max(1)
    }

    pub(super) fn validate_lines(&self) -> Result<()> {
        let count = self.line_count() as f64;
        within("the number of mooring lines", count, 0.0, limits::MOORINGS as f64)?;
        self.lines.iter().try_for_each(AnchorLine::validate)?;
        self.line_spacing.map_or(Ok(()), |spacing| within("line-spacing", spacing, 1e-6, 1e6))?;
        for &azimuth in &self.line_azimuths {
            within("a line's azimuth in degrees", azimuth, -360.0, 360.0)?;
        }
        for SteadyForce { force, point: at, .. } in &self.forces {
            force.iter().try_for_each(|&it| within("a steady force", it, -1e18, 1e18))?;
            point("the point of a steady force", at)?;
        }
        self.validate_line_names()?;
        self.validate_line_azimuths()
    }

    fn validate_line_names(&self) -> Result<()> {
        let mut names: Vec<String> =
            (1..=self.moorings.len()).map(|number| format!("line_{number}")).collect();
        for LineCopy { name, .. } in self.line_copies() {
            if names.contains(&name) {
                return Err(bad(format!("two lines are called `{name}`; give one another name")));
            }
            names.push(name);
        }
        Ok(())
    }

    /// A body of revolution moves only in the plane of the waves, so its lines must not pull it out.
    fn validate_line_azimuths(&self) -> Result<()> {
        let count = |wanted: f64| {
            let gap = |other: f64| (other - wanted + 180.0).rem_euclid(360.0) - 180.0;
            self.line_azimuths.iter().filter(|&&other| gap(other).abs() < MIRRORED).count()
        };
        match self.line_azimuths.iter().find(|&&azimuth| count(azimuth) != count(-azimuth)) {
            Some(&azimuth) => Err(bad(format!(
                "the lines are not symmetric about the plane of the waves, so they would pull the body out of it; the one at {}° needs another at {}°",
                short(azimuth),
                short((-azimuth).rem_euclid(360.0))
            ))),
            None => Ok(()),
        }
    }
}

//! Joints, power take-offs, air chambers and a site's table of seas.

use serde::{Deserialize, Serialize};

use super::Settings;
use super::validate::{bad, point, within};
use crate::diagnostics::Result;

/// What a joint's second body is called if it is the earth.
pub(crate) const GROUND: &str = "ground";

/// The most joints, take-offs or chambers of a run.
const MOST_DEVICES: f64 = 100.0;

/// The most cells of a scatter table.
pub(crate) const MOST_SCATTER_CELLS: usize = 10_000;

/// A joint between two bodies, or between a body and the ground.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Joint {
    /// The motion that it leaves free.
    pub kind: JointKind,
    /// The names of the bodies A and B. Its loads are those on A, and B may be `ground`.
    pub bodies: [String; 2],
    /// Where it is.
    pub point: [f64; 2],
    /// The direction of a slider, in degrees anticlockwise from +x. If `None`, 90.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub angle: Option<f64>,
}

/// The motion that a joint leaves free.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum JointKind {
    /// A rotation about its point.
    Hinge,
    /// A translation along one direction.
    Slider,
    /// None.
    Rigid,
}

/// A power take-off: a linear damper, with a spring beside it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TakeOff {
    /// The name of the joint or of the mode whose motion drives it.
    pub on: String,
    /// Its damping.
    pub damping: TakeOffDamping,
    /// The stiffness of its spring, which has no preload.
    #[serde(default)]
    pub stiffness: f64,
}

/// The damping of a power take-off.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum TakeOffDamping {
    /// The damping at which the most power is absorbed, in each regular wave and in each sea.
    Best,
    /// A force for each unit of velocity, or a moment for each unit of angular velocity.
    #[serde(untagged)]
    Given(f64),
}

/// The air over a piece of the free surface, which flows out through a linear turbine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Chamber {
    /// The turbine's flow for each unit of pressure, in m³/s per Pa. On a section it is per metre.
    pub turbine: f64,
    /// The volume of the air in m³, or per metre of a section in m². With 0 the air is incompressible.
    #[serde(default)]
    pub volume: f64,
}

/// How often each sea occurs at a site. Each is JONSWAP, with a peak enhancement of 3.3.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Scatter {
    /// The file that it was read from, if any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// The significant wave height of each row, in m.
    pub heights: Vec<f64>,
    /// The period of each column, in s.
    pub periods: Vec<f64>,
    /// Which period that is.
    pub period: ScatterPeriod,
    /// For each height and each period: a count, a time or a share. They are divided by their sum.
    pub occurrences: Vec<Vec<f64>>,
}

/// The period by which a scatter table sorts its seas.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ScatterPeriod {
    /// Tp, at which the spectrum is highest.
    Peak,
    /// Te = 2π m₋₁/m₀.
    Energy,
}

impl Joint {
    /// A joint between the bodies of these names. A slider is vertical.
    pub fn new(kind: JointKind, bodies: [&str; 2], point: [f64; 2]) -> Self {
        Self { kind, bodies: bodies.map(Into::into), point, angle: None }
    }
}

impl JointKind {
    pub(crate) const ALL: [Self; 3] = [Self::Hinge, Self::Slider, Self::Rigid];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Hinge => "hinge",
            Self::Slider => "slider",
            Self::Rigid => "rigid",
        }
    }
}

impl TakeOff {
    /// A take-off without a spring, on the joint or the mode of this name.
    pub fn new(on: impl Into<String>, damping: TakeOffDamping) -> Self {
        Self { on: on.into(), damping, stiffness: 0.0 }
    }
}

impl Chamber {
    /// A chamber with this turbine and this volume of air.
    pub fn new(turbine: f64, volume: f64) -> Self {
        Self { turbine, volume }
    }
}

impl Scatter {
    /// A table with a row of occurrences for each height.
    pub fn new(
        heights: Vec<f64>,
        period: ScatterPeriod,
        periods: Vec<f64>,
        occurrences: Vec<Vec<f64>>,
    ) -> Self {
        Self { file: None, heights, periods, period, occurrences }
    }

    /// The share of the time that each sea lasts.
    pub(crate) fn shares(&self) -> Vec<Vec<f64>> {
        let total: f64 = self.occurrences.iter().flatten().sum();
        self.occurrences.iter().map(|row| row.iter().map(|it| it / total).collect()).collect()
    }

    /// The indices of the periods at which any waves occur.
    pub(crate) fn occupied_columns(&self) -> impl Iterator<Item = usize> + Clone {
        let has_waves = |column: &usize| {
            let mut rows = self.heights.iter().zip(&self.occurrences);
            rows.any(|(&height, row)| height > 0.0 && row[*column] > 0.0)
        };
        (0..self.periods.len()).filter(has_waves)
    }

    pub(crate) fn validate(&self) -> Result<()> {
        let is_grid = self.occurrences.len() == self.heights.len()
            && self.occurrences.iter().all(|row| row.len() == self.periods.len());
        if !is_grid {
            return Err(bad(
                "a scatter table needs a row for each height, with an entry for each period",
            ));
        }
        let cells = self.heights.len() * self.periods.len();
        within(
            "the number of cells of a scatter table",
            cells as f64,
            1.0,
            MOST_SCATTER_CELLS as f64,
        )?;
        self.heights
            .iter()
            .try_for_each(|&it| within("a height of a scatter table", it, 0.0, 1e3))?;
        self.periods
            .iter()
            .try_for_each(|&it| within("a period of a scatter table", it, 0.0, 1e4))?;
        let mut entries = self.occurrences.iter().flatten();
        entries.try_for_each(|&it| within("an entry of a scatter table", it, 0.0, 1e15))?;
        if self.occupied_columns().next().is_none() {
            return Err(bad(
                "the scatter table has no waves; give a count or a share for some sea",
            ));
        }
        let mut occupied = self.occupied_columns().map(|column| self.periods[column]);
        occupied.try_for_each(|it| within("the period of a sea in a scatter table", it, 1e-2, 1e4))
    }
}

impl Settings {
    /// Whether a damper, a take-off or a turbine takes power.
    pub(crate) fn absorbs_power(&self) -> bool {
        !(self.damping.is_empty() && self.ptos.is_empty() && self.chambers.is_empty())
    }

    /// Whether a take-off is driven by a rotation.
    pub(crate) fn turns(&self, take_off: &TakeOff) -> bool {
        match self.joints.get(&take_off.on) {
            Some(joint) => joint.kind == JointKind::Hinge,
            None => ["roll", "pitch"].iter().any(|it| take_off.on.to_lowercase().ends_with(it)),
        }
    }

    pub(super) fn validate_devices(&self) -> Result<()> {
        let counts = [self.joints.len(), self.ptos.len(), self.chambers.len()];
        let most = counts.into_iter().max().unwrap_or(0) as f64;
        within("the number of joints, take-offs or chambers", most, 0.0, MOST_DEVICES)?;
        for (name, joint) in &self.joints {
            point(&format!("the joint `{name}`"), &joint.point)?;
            let angle = joint.angle.unwrap_or(90.0);
            within(&format!("the angle of the joint `{name}`"), angle, -360.0, 360.0)?;
            if joint.angle.is_some() && joint.kind != JointKind::Slider {
                return Err(bad(format!(
                    "the joint `{name}` has an angle, which only a slider has; leave it out"
                )));
            }
            if self.axisymmetric && joint.point[0] != 0.0 {
                return Err(bad(format!(
                    "the joint `{name}` is off the axis, where the joints of bodies of revolution must lie; give it an x of 0"
                )));
            }
            if self.axisymmetric && angle % 90.0 != 0.0 {
                return Err(bad(format!(
                    "the slider `{name}` slopes, which joins heave to surge and breaks the symmetry round the axis; give it an angle of 90 or 0"
                )));
            }
        }
        for (name, take_off) in &self.ptos {
            if let TakeOffDamping::Given(damping) = take_off.damping {
                within(&format!("the damping of the take-off `{name}`"), damping, 0.0, 1e30)?;
            }
            within(
                &format!("the stiffness of the take-off `{name}`"),
                take_off.stiffness,
                -1e30,
                1e30,
            )?;
        }
        for (name, chamber) in &self.chambers {
            within(&format!("the turbine of the chamber `{name}`"), chamber.turbine, 0.0, 1e6)?;
            within(&format!("the volume of the chamber `{name}`"), chamber.volume, 0.0, 1e12)?;
        }
        if self.scatter.is_some() && self.headings.len() > 1 {
            return Err(bad(
                "a scatter table has no directions, so it takes one heading; compare headings with `xfem study --vary heading=…`",
            ));
        }
        self.scatter.iter().try_for_each(Scatter::validate)
    }
}

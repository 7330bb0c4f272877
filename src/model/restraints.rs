//! The linear restraints on floating bodies: springs, dampers and mooring lines.

use nalgebra::{DMatrix, DVector};

use super::bodies::Bodies;
use crate::diagnostics::{Log, Result, place};
use crate::element::Point;
use crate::equation::Coordinates;
use crate::modes::Modes;
use crate::results::BodySummary;
use crate::settings::validate::bad;
use crate::settings::{Mooring, Settings};

#[derive(Clone)]
pub(crate) struct Restraints {
    /// C_extra, from the springs and the lines.
    pub stiffness: DMatrix<f64>,
    /// B_extra, from the dampers.
    pub damping: DMatrix<f64>,
    pub lines: Vec<Line>,
}

/// A mooring line, as a linear spring.
#[derive(Clone)]
pub(crate) struct Line {
    pub stiffness: f64,
    /// The stretch of the line for a unit motion in each mode.
    pub stretch: DVector<f64>,
    /// The index of the rotation of the body that it holds.
    rotation: usize,
    /// How far the fairlead lies from that body's centre, in the direction of the line.
    lead: f64,
}

impl Restraints {
    /// `summaries` says which bodies float.
    pub(super) fn new(
        settings: &Settings,
        bodies: &Bodies,
        summaries: &[BodySummary],
        log: &mut Log,
    ) -> Result<Self> {
        let mut stiffness = extra_matrix("stiffness", &settings.stiffness, &bodies.modes)?;
        let damping = extra_matrix("damping", &settings.damping, &bodies.modes)?;
        let mut lines = Vec::new();
        for mooring in &settings.moorings {
            let body = moored_body(mooring, summaries)?;
            warn_of_far_fairlead(bodies, body, mooring.fairlead.into(), log);
            let line = Line::new(mooring, bodies, body);
            // A line of stiffness K and stretch sᵀξ adds K·ssᵀ.
            stiffness += line.stiffness * &line.stretch * line.stretch.transpose();
            lines.push(line);
        }
        Ok(Self { stiffness, damping, lines })
    }

    /// Adds the stiffness F·r of each line's static pull.
    pub(super) fn add_static_tensions(&mut self, tensions: &[f64]) {
        for (line, tension) in self.lines.iter().zip(tensions) {
            self.stiffness[(line.rotation, line.rotation)] += tension * line.lead;
        }
    }
}

impl Line {
    fn new(mooring: &Mooring, bodies: &Bodies, body: usize) -> Self {
        let (sin, cos) = mooring.angle.to_radians().sin_cos();
        let mut stretch = DVector::zeros(bodies.modes.len());
        for index in bodies.modes.of_body(body) {
            let motion =
                bodies.coordinates.displacement(&bodies.modes[index], mooring.fairlead.into());
            // A motion towards the anchor slackens the line.
            stretch[index] = -(motion.x * cos + motion.y * sin);
        }
        let arm = Point::from(mooring.fairlead) - Point::from(bodies.list[body].centre);
        let [.., rotation] = bodies.modes.of_body(body);
        Self { stiffness: mooring.stiffness, stretch, rotation, lead: arm.x * cos + arm.y * sin }
    }
}

fn extra_matrix(name: &str, rows: &[Vec<f64>], modes: &Modes) -> Result<DMatrix<f64>> {
    let size = modes.len();
    if rows.is_empty() {
        return Ok(DMatrix::zeros(size, size));
    }
    if rows.len() != size || rows.iter().any(|row| row.len() != size) {
        return Err(bad(format!(
            "{name} must have {size} rows of {size} entries, in the order {}",
            modes.names().join(", ")
        )));
    }
    Ok(DMatrix::from_fn(size, size, |i, j| rows[i][j]))
}

fn moored_body(mooring: &Mooring, bodies: &[BodySummary]) -> Result<usize> {
    let floating: Vec<usize> =
        (0..bodies.len()).filter(|&body| bodies[body].floating.is_some()).collect();
    let is_meant =
        |&body: &usize| mooring.body.as_ref().is_none_or(|name| *name == bodies[body].name);
    if let [body] = floating.iter().copied().filter(is_meant).collect::<Vec<_>>()[..] {
        return Ok(body);
    }
    let cause = match &mooring.body {
        Some(name) => format!("is on `{name}`, which is no floating body"),
        None => "could be on several bodies".into(),
    };
    let names: Vec<&str> = floating.iter().map(|&body| &*bodies[body].name).collect();
    Err(bad(format!(
        "the mooring line at {} {cause}; write BODY=X,Y,DEG,K with one of {}",
        place(mooring.fairlead[0], mooring.fairlead[1]),
        names.join(", ")
    )))
}

/// The fairlead may be above the water, where the mesh does not show the body.
fn warn_of_far_fairlead(bodies: &Bodies, body: usize, fairlead: Point, log: &mut Log) {
    let extent = &bodies.extents[body];
    let is_round = bodies.coordinates == Coordinates::Cylindrical;
    let x = if is_round { fairlead.x.abs() } else { fairlead.x };
    if extent.beyond(Point::new(x, fairlead.y)).max() > extent.size() {
        log.warn("fairlead-far-from-body", format!(
            "a mooring line starts at {}, far from {}; give the point where it leaves the body, not its anchor, in metres and with y up from still water",
            place(fairlead.x, fairlead.y), bodies.list[body].name
        ));
    }
}

//! The restraints on floating bodies: springs, dampers, lines and steady forces.

use nalgebra::{DMatrix, DVector, Matrix2, Rotation2};

use super::anchor_lines::{self, Anchorage, LineFaults};
use super::bodies::Bodies;
use super::joints::Joints;
use super::point_load::{PointLoad, towards_anchor};
use super::take_offs::TakeOff;
use crate::diagnostics::{Log, Result, listed, place};
use crate::element::Point;
use crate::equation::Coordinates;
use crate::linalg::Complex;
use crate::modes::Modes;
use crate::results::BodySummary;
use crate::settings::validate::bad;
use crate::settings::{Mooring, Settings};

/// A body counts as displacing at least this share of its width squared, or cubed round an axis, so
/// that a thin plate can have taut lines.
const LEAST_DISPLACEMENT: f64 = 0.1;

#[derive(Clone)]
pub(crate) struct Restraints {
    /// C_extra, from the springs, the lines and the steady forces.
    pub stiffness: DMatrix<f64>,
    /// B_extra, from the dampers.
    pub damping: DMatrix<f64>,
    /// The springs of `--mooring`, and then the anchor lines.
    pub lines: Vec<Line>,
    /// Each steady force, with the index of its body.
    pub steady_forces: Vec<(usize, PointLoad)>,
}

/// A line, linearised about one position of its fairlead.
#[derive(Clone)]
pub(crate) struct Line {
    pub body: usize,
    /// Where its fairlead is.
    pub fairlead: Point,
    /// What it does to the body there. On a section that is per metre.
    pub load: PointLoad,
    /// Its tension there. That of an anchor line is one line's.
    pub tension: f64,
    /// The direction in which a displacement of the fairlead raises the tension most.
    pub direction: Point,
    /// The rise of the tension for a unit displacement in that direction.
    pub stiffness: f64,
    /// That displacement for a unit motion in each mode.
    pub stretch: DVector<f64>,
    /// `None` for a linear spring, whose static tension is whatever the balance needs.
    pub anchorage: Option<Anchorage>,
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
            let [x, y] = mooring.fairlead;
            let what = format!("the mooring line at {}", place(x, y));
            let body = floating_body(&what, "BODY=X,Y,DEG,K", &mooring.body, summaries)?;
            warn_of_far_fairlead(bodies, body, mooring.fairlead.into(), log);
            lines.push(Line::spring(mooring, bodies, body));
        }
        lines.extend(anchored_lines(settings, bodies, summaries, log)?);
        let mut steady_forces = Vec::new();
        for force in &settings.forces {
            let what = format!("the steady force at {}", place(force.point[0], force.point[1]));
            let body = floating_body(&what, "BODY=FX,FY,X,Y", &force.body, summaries)?;
            let arm = Point::from(force.point) - Point::from(bodies.list[body].centre);
            warn_of_far_force(&what, bodies, body, force.point.into(), log);
            steady_forces.push((body, PointLoad::steady(arm, force.force.into())));
        }
        let of_lines = lines.iter().map(|line| (line.body, line.load));
        for (body, load) in of_lines.chain(steady_forces.iter().copied()) {
            stiffness += bodies.stiffness_in_modes(body, &load);
        }
        Ok(Self { stiffness, damping, lines, steady_forces })
    }

    /// The load of the lines and the steady forces at rest, in each mode. The linear springs have none
    /// until [`Self::add_static_tensions`].
    pub fn static_load(&self, bodies: &Bodies) -> DVector<f64> {
        let mut sum = DVector::zeros(bodies.modes.len());
        for (body, load) in self.point_loads() {
            sum += bodies.rigid_motion(body).tr_mul(&load.load());
        }
        sum
    }

    /// Adds the stiffness of the joints' static loads, and the take-offs' springs and given dampers.
    pub(super) fn add_devices(&mut self, joints: &Joints, take_offs: &[TakeOff]) {
        for joint in &joints.list {
            self.stiffness += joint.stiffness();
        }
        for take_off in take_offs {
            let of_unit = &take_off.stroke * take_off.stroke.transpose();
            self.stiffness += take_off.stiffness * &of_unit;
            self.damping += take_off.damping.unwrap_or(0.0) * of_unit;
        }
    }

    /// C_extra + iωB_extra.
    pub fn impedance(&self, omega: f64) -> DMatrix<Complex> {
        self.stiffness.zip_map(&self.damping, |k, b| Complex::new(k, omega * b))
    }

    /// The load of each line and each steady force, with the index of its body.
    pub fn point_loads(&self) -> impl Iterator<Item = (usize, PointLoad)> {
        let of_lines = self.lines.iter().map(|line| (line.body, line.load));
        of_lines.chain(self.steady_forces.iter().copied())
    }

    /// Gives each linear spring its static tension, and adds the stiffness F·r of that pull.
    pub(super) fn add_static_tensions(&mut self, bodies: &Bodies, tensions: &[f64]) {
        for (line, &tension) in self.lines.iter_mut().zip(tensions) {
            if line.anchorage.is_none() {
                line.tension = tension;
                line.load.force = -tension * line.direction;
                let pull = PointLoad::steady(line.load.arm, line.load.force);
                self.stiffness += bodies.stiffness_in_modes(line.body, &pull);
            }
        }
    }

    /// The same restraints, with the anchor lines as they hang once the bodies have moved by a finite
    /// displacement in each mode. A body that rocks with the mean squared angle ⟨α²⟩ also draws a
    /// fairlead at r in by ½⟨α²⟩r.
    pub fn displaced(
        &self,
        bodies: &Bodies,
        displacement: &DVector<f64>,
        squared_angles: &DVector<f64>,
    ) -> Self {
        let mut restraints = self.clone();
        for line in &mut restraints.lines {
            let Some(anchorage) = line.anchorage.clone() else { continue };
            let motion = bodies.rigid_motion(line.body) * displacement;
            let arm =
                Rotation2::new(motion.z) * line.load.arm * (1.0 - 0.5 * squared_angles[line.body]);
            let fairlead = line.fairlead + motion.xy() + (arm - line.load.arm);
            restraints.stiffness -= bodies.stiffness_in_modes(line.body, &line.load);
            *line = Line::anchored(anchorage, bodies, line.body, fairlead, arm);
            restraints.stiffness += bodies.stiffness_in_modes(line.body, &line.load);
        }
        restraints
    }

    pub fn has_anchor_lines(&self) -> bool {
        self.lines.iter().any(|line| line.anchorage.is_some())
    }
}

impl Line {
    fn spring(mooring: &Mooring, bodies: &Bodies, body: usize) -> Self {
        // A motion towards the anchor slackens the line.
        let direction = -towards_anchor(mooring);
        let fairlead = Point::from(mooring.fairlead);
        let arm = fairlead - Point::from(bodies.list[body].centre);
        let stiffness: Matrix2<f64> = mooring.stiffness * direction * direction.transpose();
        let load = PointLoad { arm, force: Point::zeros(), stiffness };
        Self {
            body,
            fairlead,
            load,
            tension: 0.0,
            direction,
            stiffness: mooring.stiffness,
            stretch: stretch(bodies, body, &load, direction),
            anchorage: None,
        }
    }

    fn anchored(
        anchorage: Anchorage,
        bodies: &Bodies,
        body: usize,
        fairlead: Point,
        arm: Point,
    ) -> Self {
        let state = anchorage.state(fairlead);
        let load = PointLoad { arm, force: state.force, stiffness: state.stiffness };
        let along_chord = anchorage.chord(fairlead).xy().try_normalize(0.0);
        let direction = state.gradient.try_normalize(0.0).or(along_chord).unwrap_or(Point::y());
        Self {
            body,
            fairlead,
            load,
            tension: state.pull.tension(),
            direction,
            stiffness: state.gradient.norm(),
            stretch: stretch(bodies, body, &load, direction),
            anchorage: Some(anchorage),
        }
    }
}

/// The displacement of a load's point along a direction, for a unit motion in each mode.
fn stretch(bodies: &Bodies, body: usize, load: &PointLoad, direction: Point) -> DVector<f64> {
    bodies.rigid_motion(body).tr_mul(&load.displacement().tr_mul(&direction))
}

fn anchored_lines(
    settings: &Settings,
    bodies: &Bodies,
    summaries: &[BodySummary],
    log: &mut Log,
) -> Result<Vec<Line>> {
    anchor_lines::check_layout(settings)?;
    if !settings.lines.is_empty() && !settings.axisymmetric && settings.line_spacing.is_none() {
        log.note(
            "line-spacing-assumed",
            "each --line is taken to stand on every metre of the section; give --line-spacing for the distance from one to the next",
        );
    }
    let mut lines = Vec::new();
    for copy in settings.line_copies() {
        let what = format!("the line `{}`", copy.line.name);
        let body = floating_body(&what, "NAME=BODY,X,Y,…", &copy.line.body, summaries)?;
        let (anchorage, fairlead) = Anchorage::new(&copy, settings);
        if copy.azimuth == settings.line_azimuths.first().copied().unwrap_or(0.0) {
            warn_of_far_fairlead(bodies, body, copy.line.fairlead.into(), log);
        }
        let summary = &summaries[body];
        let width = if settings.axisymmetric { summary.beam } else { bodies.extents[body].size() };
        let least = LEAST_DISPLACEMENT * width.powi(if settings.axisymmetric { 3 } else { 2 });
        let volume = bodies.hydrostatics[body].volume.max(least);
        anchorage.check_height(fairlead)?;
        anchorage.check_reach(fairlead, settings.density * settings.gravity * volume)?;
        let arm = fairlead - Point::from(summary.centre);
        lines.push(Line::anchored(anchorage, bodies, body, fairlead, arm));
    }
    warn_of_shapes(&lines, log);
    Ok(lines)
}

/// Warns of the anchor lines that are slack in calm water, and of those that lift their anchors.
fn warn_of_shapes(lines: &[Line], log: &mut Log) {
    let mut faults = LineFaults::default();
    for line in lines {
        let Some(anchorage) = &line.anchorage else { continue };
        let chord = anchorage.chord(line.fairlead);
        let pull = anchorage.pull(chord);
        faults.add(anchorage, anchorage.is_slack(chord, &pull), anchorage.lift(&pull));
    }
    let LineFaults { slack, lifted } = faults;
    if !slack.is_empty() {
        log.warn("line-slack", format!(
            "in calm water there is slack in {}, which then holds the body only once it has drifted; shorten the line, or move its anchor out",
            listed(slack)
        ));
    }
    if !lifted.is_empty() {
        log.warn("anchor-lifted", format!(
            "in calm water all of a line is off the bed, and lifts the anchor of {}; lengthen the line or make it heavier, unless the anchor holds uplift",
            listed(lifted)
        ));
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

/// The index of the floating body with this name, or without a name of the only one. `what` is on it,
/// and is written in this `form`.
fn floating_body(
    what: &str,
    form: &str,
    name: &Option<String>,
    bodies: &[BodySummary],
) -> Result<usize> {
    let floating: Vec<usize> =
        (0..bodies.len()).filter(|&body| bodies[body].floating.is_some()).collect();
    let is_meant = |&body: &usize| name.as_ref().is_none_or(|name| *name == bodies[body].name);
    if let [body] = floating.iter().copied().filter(is_meant).collect::<Vec<_>>()[..] {
        return Ok(body);
    }
    let cause = match name {
        Some(name) => format!("is on `{name}`, which is no floating body"),
        None => "could be on several bodies".into(),
    };
    let names: Vec<&str> = floating.iter().map(|&body| &*bodies[body].name).collect();
    Err(bad(format!("{what} {cause}; write {form} with one of {}", names.join(", "))))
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

/// The wind may act on a tall tower, so only the horizontal distance counts.
fn warn_of_far_force(what: &str, bodies: &Bodies, body: usize, point: Point, log: &mut Log) {
    let extent = &bodies.extents[body];
    if extent.beyond(point).x > 2.0 * extent.size() {
        log.warn(
            "force-far-from-body",
            format!(
                "{what} lies far beside {}; give the force first and then its point, as FX,FY,X,Y",
                bodies.list[body].name
            ),
        );
    }
}

//! What acts on floating bodies besides waves and weight: springs, dampers, drag and mooring lines.

use faer::Mat;

use crate::diagnostics::{Log, Result, place};
use crate::domain::{Domain, Role};
use crate::element::Point;
use crate::equation::Coordinates;
use crate::linalg::Complex;
use crate::results::{BodySummary, Mode, Motion};
use crate::settings::validate::bad;
use crate::settings::{Mooring, Settings};

#[derive(Clone)]
pub(crate) struct Restraints {
    /// C_extra: of the springs and the lines.
    pub(super) stiffness: Mat<f64>,
    /// B_extra. It includes `ratio_damping`, once that is known.
    pub(super) damping: Mat<f64>,
    /// The share of critical damping that is asked for in each mode.
    pub(super) ratios: Vec<f64>,
    /// The linear damping that those stand for. Empty until the added mass is known.
    pub ratio_damping: Vec<f64>,
    /// The coefficient of quadratic drag in each mode. Empty for none.
    pub(super) drag: Vec<f64>,
    lines: Vec<Line>,
}

#[derive(Clone)]
struct Line {
    body: usize,
    stiffness: f64,
    /// Its stretch for a unit motion in each of the body's modes.
    stretch: [f64; 3],
}

impl Restraints {
    /// Without the lines and the damping ratios, which need the bodies' properties.
    pub(super) fn new(settings: &Settings, modes: &[String]) -> Result<Self> {
        if !settings.drag.is_empty() && settings.drag.len() != modes.len() {
            return Err(bad(format!(
                "drag must have {} entries, in the order {}",
                modes.len(),
                modes.join(", ")
            )));
        }
        Ok(Self {
            stiffness: extra_matrix("stiffness", &settings.stiffness, modes)?,
            damping: extra_matrix("damping", &settings.damping, modes)?,
            ratios: Vec::new(),
            ratio_damping: Vec::new(),
            drag: settings.drag.clone(),
            lines: Vec::new(),
        })
    }

    /// A line of stiffness K and stretch sᵀξ adds K·ssᵀ to the stiffness.
    pub(super) fn add_lines(
        &mut self,
        domain: &Domain,
        bodies: &[BodySummary],
        settings: &Settings,
        log: &mut Log,
    ) -> Result<()> {
        for mooring in &settings.moorings {
            let body = moored_body(mooring, bodies)?;
            let fairlead = Point::from(mooring.fairlead);
            warn_of_far_fairlead(domain, body, fairlead, settings, log);
            let (sin, cos) = mooring.angle.to_radians().sin_cos();
            let arm = fairlead - Point::from(bodies[body].centre);
            // A motion towards the anchor slackens the line.
            let motions = Coordinates::of(settings).rigid_motions(arm);
            let stretch = motions.map(|motion| -(motion.x * cos + motion.y * sin));
            let modes = Mode::of_body(body).map(Mode::index);
            for (i, row) in modes.into_iter().zip(stretch) {
                for (j, column) in modes.into_iter().zip(stretch) {
                    self.stiffness[(i, j)] += mooring.stiffness * row * column;
                }
            }
            self.lines.push(Line { body, stiffness: mooring.stiffness, stretch });
        }
        Ok(())
    }

    pub fn add_ratio_damping(&mut self, damping: Vec<f64>) {
        for (mode, damping) in damping.iter().enumerate() {
            self.damping[(mode, mode)] += damping;
        }
        self.ratio_damping = damping;
    }

    /// The change of tension in each line, for this motion in each mode.
    pub(super) fn tensions(&self, motion: &[Complex]) -> Vec<Complex> {
        let tension = |line: &Line| {
            let terms = Mode::of_body(line.body).into_iter().zip(line.stretch);
            terms.map(|(mode, stretch)| line.stiffness * stretch * motion[mode.index()]).sum()
        };
        self.lines.iter().map(tension).collect()
    }
}

/// The modes that `roll` or `body_2.roll` stands for. `action` says what was to be done to them.
pub(super) fn modes_named(
    action: &str,
    name: &str,
    settings: &Settings,
    bodies: &[String],
) -> Result<Vec<Mode>> {
    let wanted = name.trim().to_lowercase();
    let is_named = |mode: &Mode| {
        let motion = mode.motion.name(settings.axisymmetric);
        wanted == motion || wanted == format!("{}.{motion}", bodies[mode.body])
    };
    let modes: Vec<Mode> = Mode::all(bodies.len()).filter(is_named).collect();
    if modes.is_empty() {
        let [first, second, third] = Motion::ALL.map(|it| it.name(settings.axisymmetric));
        return Err(bad(format!(
            "cannot {action} `{name}`; give {first}, {second} or {third}, alone or after a body's name and a dot (the mesh has: {})",
            bodies.join(", ")
        )));
    }
    Ok(modes)
}

fn extra_matrix(name: &str, rows: &[Vec<f64>], modes: &[String]) -> Result<Mat<f64>> {
    let size = modes.len();
    if rows.is_empty() {
        return Ok(Mat::zeros(size, size));
    }
    if rows.len() != size || rows.iter().any(|row| row.len() != size) {
        return Err(bad(format!(
            "{name} must have {size} rows of {size} entries, in the order {}",
            modes.join(", ")
        )));
    }
    Ok(Mat::from_fn(size, size, |i, j| rows[i][j]))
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

/// It may be above the water, where the mesh does not show the body.
fn warn_of_far_fairlead(
    domain: &Domain,
    body: usize,
    fairlead: Point,
    settings: &Settings,
    log: &mut Log,
) {
    let extent = domain.extent(domain.faces_of(Role::Body(body))).expect("a body has faces");
    let x = if settings.axisymmetric { fairlead.x.abs() } else { fairlead.x };
    if extent.beyond(Point::new(x, fairlead.y)).max() > extent.size() {
        log.warn("fairlead-far-from-body", format!(
            "a mooring line starts at {}, far from {}; give the point where it leaves the body, not its anchor, in metres and with y up from still water",
            place(fairlead.x, fairlead.y), domain.bodies[body]
        ));
    }
}

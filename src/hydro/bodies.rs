//! The rigid bodies: their dimensions, and the matrices of their equation of motion.

use faer::Mat;

use super::hydrostatics::Hydrostatics;
use super::mass;
use super::waterline::{Waterline, waterlines};
use crate::diagnostics::{Log, Result, place};
use crate::domain::{Domain, Joint, Role};
use crate::element::Point;
use crate::equation::Coordinates;
use crate::results::{BodySummary, Mode, Motion};
use crate::settings::validate::bad;
use crate::settings::{Body, Settings};

/// A restoring stiffness below minus this share of the natural one is negative beyond round-off.
const UNSTABLE: f64 = 1e-6;

pub(crate) struct Bodies {
    pub list: Vec<BodySummary>,
    /// The name of each mode.
    pub modes: Vec<String>,
    coordinates: Coordinates,
    /// Of each body.
    pub(super) hydrostatics: Vec<Hydrostatics>,
    pub(super) waterlines: Vec<Vec<Waterline>>,
    /// The indices of the modes in which something floats.
    pub(super) free: Vec<usize>,
    pub(super) mass: Mat<f64>,
    /// From buoyancy and weight, and the extra stiffness.
    pub(super) stiffness: Mat<f64>,
    /// The extra damping.
    pub(super) damping: Mat<f64>,
}

impl Bodies {
    pub fn new(
        domain: &Domain,
        joints: &[Joint],
        settings: &Settings,
        log: &mut Log,
    ) -> Result<Self> {
        let names = &domain.bodies;
        let is_for_a_body = !(settings.bodies.is_empty()
            && settings.lock.is_empty()
            && settings.stiffness.is_empty()
            && settings.damping.is_empty());
        if names.is_empty() && is_for_a_body {
            return Err(bad(
                "stiffness, damping, lock and BODY=VALUE need a body, and nothing in the mesh has that role; name the hull `body`, or give --group NAME=body",
            ));
        }
        if let Some(unknown) = settings.bodies.keys().find(|name| !names.contains(name)) {
            return Err(bad(format!(
                "there is no body `{unknown}`; the mesh has: {}",
                names.join(", ")
            )));
        }
        let name_of = |mode: Mode| match (&names[..], mode.motion.name(settings.axisymmetric)) {
            ([_], motion) => motion.to_string(),
            (_, motion) => format!("{}.{motion}", names[mode.body]),
        };
        let modes: Vec<String> = Mode::all(names.len()).map(name_of).collect();
        let locked = locked_modes(settings, names)?;
        let mut bodies = Self {
            list: Vec::new(),
            coordinates: Coordinates::of(settings),
            hydrostatics: Vec::new(),
            waterlines: (0..names.len())
                .map(|body| waterlines(domain, joints, Role::Body(body)))
                .collect(),
            free: Vec::new(),
            mass: Mat::zeros(modes.len(), modes.len()),
            stiffness: extra_matrix("stiffness", &settings.stiffness, &modes)?,
            damping: extra_matrix("damping", &settings.damping, &modes)?,
            modes,
        };
        for (index, name) in names.iter().enumerate() {
            let given = match settings.bodies.get(name) {
                Some(particular) => or_common(particular, &settings.body),
                None => settings.body.clone(),
            };
            let centre = Point::from(given.centre.unwrap_or_default());
            let statics = Hydrostatics::new(
                domain,
                bodies.coordinates,
                settings.axisymmetric,
                joints,
                index,
                centre,
            );
            let mut summary = summarise(domain, joints, index, centre, &statics, settings);
            warn_of_far_centre(domain, index, centre, log);
            if let Some(mass) = given.mass {
                let properties = mass::properties(&summary, &statics, mass, &given, settings, log)?;
                let free = Mode::of_body(index).into_iter().filter(|mode| !locked.contains(mode));
                let motions: Vec<Motion> = free.clone().map(|mode| mode.motion).collect();
                mass::warn_of_imbalance(&summary, &statics, &properties, &motions, settings, log);
                bodies.free.extend(free.map(Mode::index));

                let inertia = mass::matrix(&properties, bodies.coordinates, centre);
                let indices = Mode::of_body(index).map(Mode::index);
                for (i, &row) in indices.iter().enumerate() {
                    for (j, &column) in indices.iter().enumerate() {
                        bodies.mass[(row, column)] = inertia[(i, j)];
                        bodies.stiffness[(row, column)] += properties.stiffness[i][j];
                    }
                }
                summary.floating = Some(properties);
            }
            bodies.list.push(summary);
            bodies.hydrostatics.push(statics);
        }
        bodies.refuse_idle_settings(settings)?;
        bodies.warn_if_unstable(settings, log);
        Ok(bodies)
    }

    pub fn any_floats(&self) -> bool {
        self.list.iter().any(|body| body.floating.is_some())
    }

    pub fn centres(&self) -> Vec<Point> {
        self.list.iter().map(|body| body.centre.into()).collect()
    }

    /// What brings the moment or angle of the mode with this index to the unit of the others.
    pub fn arm(&self, mode: usize) -> f64 {
        let Mode { body, motion } = Mode::from_index(mode);
        if motion == Motion::Rotation { self.list[body].length } else { 1.0 }
    }

    /// L, the largest distance from any body's centre to that body.
    pub fn length(&self) -> f64 {
        self.list.iter().map(|body| body.length).reduce(f64::max).unwrap_or(1.0)
    }

    /// The natural unit of volume: L³, or L² for each metre of a section.
    pub(super) fn unit_volume(&self) -> f64 {
        self.length().powi(2) * self.coordinates.measure(Point::new(self.length(), 0.0))
    }

    /// Settings that would do nothing are refused.
    fn refuse_idle_settings(&self, settings: &Settings) -> Result<()> {
        let describes_mass = |body: &Body| body.cog.is_some() || body.gyration.is_some();
        let is_held = |name: &String| {
            self.list.iter().any(|body| &body.name == name && body.floating.is_none())
        };
        let moves = !(settings.lock.is_empty()
            && settings.stiffness.is_empty()
            && settings.damping.is_empty());
        if (!self.any_floats() && (moves || describes_mass(&settings.body)))
            || settings.bodies.iter().any(|(name, body)| is_held(name) && describes_mass(body))
        {
            return Err(bad(
                "cog, gyration, lock, stiffness and damping are for a floating body; give its mass too, such as `--mass auto`",
            ));
        }
        Ok(())
    }

    /// The bodies would capsize if the symmetric part of the stiffness has a negative eigenvalue.
    fn warn_if_unstable(&self, settings: &Settings, log: &mut Log) {
        let free = &self.free;
        let symmetric = Mat::from_fn(free.len(), free.len(), |row, column| {
            let (i, j) = (free[row], free[column]);
            0.5 * (self.stiffness[(i, j)] + self.stiffness[(j, i)]) / (self.arm(i) * self.arm(j))
        });
        let natural = settings.density * settings.gravity * self.unit_volume() / self.length();
        if !free.is_empty()
            && let Ok(eigen) = symmetric.self_adjoint_eigen(faer::Side::Lower)
            && eigen.S()[0] < -UNSTABLE * natural
        {
            let share = |row: usize| eigen.U()[(row, 0)].abs();
            let row = (0..free.len()).max_by(|&a, &b| share(a).total_cmp(&share(b))).unwrap_or(0);
            log.warn("unstable-body", format!(
                "the restoring force in {} is negative, so the body would not stay as it is drawn; lower the centre of gravity or add stiffness",
                self.modes[free[row]]
            ));
        }
    }
}

fn or_common(particular: &Body, common: &Body) -> Body {
    Body {
        centre: particular.centre.or(common.centre),
        mass: particular.mass.or(common.mass),
        cog: particular.cog.or(common.cog),
        gyration: particular.gyration.or(common.gyration),
    }
}

fn locked_modes(settings: &Settings, names: &[String]) -> Result<Vec<Mode>> {
    let mut locked = Vec::new();
    for lock in &settings.lock {
        let wanted = lock.trim().to_lowercase();
        let is_named = |mode: &Mode| {
            let motion = mode.motion.name(settings.axisymmetric);
            wanted == motion || wanted == format!("{}.{motion}", names[mode.body])
        };
        let before = locked.len();
        locked.extend(Mode::all(names.len()).filter(is_named));
        if locked.len() == before {
            let [first, second, third] = Motion::ALL.map(|it| it.name(settings.axisymmetric));
            return Err(bad(format!(
                "cannot lock `{lock}`; give {first}, {second} or {third}, alone or after a body's name and a dot (the mesh has: {})",
                names.join(", ")
            )));
        }
    }
    Ok(locked)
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

fn warn_of_far_centre(domain: &Domain, body: usize, centre: Point, log: &mut Log) {
    let extent = domain.extent(domain.faces_of(Role::Body(body))).expect("a body has faces");
    let beside = extent.beyond(centre);
    // Still water is the usual centre for a submerged body too, so there only x counts.
    let off =
        if domain.has(Role::FreeSurface) && centre.y == 0.0 { beside.x } else { beside.max() };
    if off > extent.size() && !domain.has(Role::Axis) {
        let middle = extent.middle();
        log.warn("centre-far-from-body", format!(
            "roll and moments of {} are about {}, but it lies round {}; give --centre if that is not meant",
            domain.bodies[body], place(centre.x, centre.y), place(middle.x, middle.y)
        ));
    }
}

fn summarise(
    domain: &Domain,
    joints: &[Joint],
    body: usize,
    centre: Point,
    statics: &Hydrostatics,
    settings: &Settings,
) -> BodySummary {
    let faces = domain.faces_of(Role::Body(body));
    let extent = domain.extent(faces.clone()).expect("a body has faces");
    let mut summary = BodySummary {
        name: domain.bodies[body].clone(),
        centre: centre.into(),
        length: domain.outline(faces).map(|point| (point - centre).norm()).fold(0.0, f64::max),
        beam: extent.sides().x,
        draft: 0.0 - extent.low.y,
        area: statics.volume,
        volume: None,
        waterplane: statics.waterplane,
        centre_of_buoyancy: statics.centre_of_buoyancy.map(Into::into),
        buoyancy_stiffness: settings.axisymmetric.then(|| {
            let stiffness = statics.stiffness * settings.density * settings.gravity;
            stiffness.row_iter().map(|row| row.iter().copied().collect()).collect()
        }),
        floating: None,
    };
    if settings.axisymmetric {
        let half_section =
            Hydrostatics::new(domain, Coordinates::Cartesian, true, joints, body, centre);
        summary.beam = 2.0 * extent.high.x;
        summary.area = 2.0 * half_section.volume;
        summary.volume = Some(statics.volume);
    }
    summary
}

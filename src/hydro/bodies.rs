//! The rigid bodies: their dimensions, and the matrices of their equation of motion.

use faer::Mat;

use super::hydrostatics::Hydrostatics;
use super::mass;
use super::restraints::{Restraints, modes_named};
use super::waterline::{Waterline, waterlines};
use crate::diagnostics::{Log, Result, place};
use crate::domain::{Domain, Joint, Role};
use crate::element::Point;
use crate::equation::Coordinates;
use crate::results::{BodySummary, Mode, Motion};
use crate::settings::validate::bad;
use crate::settings::{Body, Settings};

/// A restoring stiffness within this share of the natural one is zero, but for round-off.
const NO_STIFFNESS: f64 = 1e-6;

#[derive(Clone)]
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
    /// From buoyancy and weight.
    pub(super) hydrostatic_stiffness: Mat<f64>,
    pub restraints: Restraints,
}

impl Bodies {
    pub fn new(
        domain: &Domain,
        joints: &[Joint],
        settings: &Settings,
        log: &mut Log,
    ) -> Result<Self> {
        let names = &domain.bodies;
        if names.is_empty() && (settings.has_restraints() || !settings.bodies.is_empty()) {
            return Err(bad(
                "stiffness, damping, drag, moorings, lock and BODY=VALUE need a body, and nothing in the mesh has that role; name the hull `body`, or give --group NAME=body",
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
        let mut locked = Vec::new();
        for name in &settings.lock {
            locked.extend(modes_named("lock", name, settings, names)?);
        }
        let mut bodies = Self {
            list: Vec::new(),
            coordinates: Coordinates::of(settings),
            hydrostatics: Vec::new(),
            waterlines: (0..names.len())
                .map(|body| waterlines(domain, joints, Role::Body(body)))
                .collect(),
            free: Vec::new(),
            mass: Mat::zeros(modes.len(), modes.len()),
            hydrostatic_stiffness: Mat::zeros(modes.len(), modes.len()),
            restraints: Restraints::new(settings, &modes)?,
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
                        bodies.hydrostatic_stiffness[(row, column)] = properties.stiffness[i][j];
                    }
                }
                summary.floating = Some(properties);
            }
            bodies.list.push(summary);
            bodies.hydrostatics.push(statics);
        }
        bodies.refuse_idle_settings(settings)?;
        bodies.restraints.add_lines(domain, &bodies.list, settings, log)?;
        bodies.restraints.ratios = bodies.damping_ratios(settings, names)?;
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

    fn unit_stiffness(&self, settings: &Settings) -> f64 {
        settings.density * settings.gravity * self.unit_volume() / self.length()
    }

    /// An entry of C + C_extra.
    pub(super) fn stiffness(&self, i: usize, j: usize) -> f64 {
        self.hydrostatic_stiffness[(i, j)] + self.restraints.stiffness[(i, j)]
    }

    /// The share of critical damping that is asked for in each mode.
    fn damping_ratios(&self, settings: &Settings, names: &[String]) -> Result<Vec<f64>> {
        let mut ratios = vec![0.0; self.modes.len()];
        // One body's own value overrides that for every body.
        let mut given: Vec<_> = settings.damping_ratio.iter().collect();
        given.sort_by_key(|(name, _)| name.contains('.'));
        for (name, &ratio) in given {
            let named = modes_named("give a damping ratio to", name, settings, names)?;
            let free: Vec<usize> =
                named.into_iter().map(Mode::index).filter(|it| self.free.contains(it)).collect();
            if free.is_empty() {
                return Err(bad(format!(
                    "{name} is locked or held, so it has no critical damping; free it, or leave its damping ratio out"
                )));
            }
            for mode in free {
                let least = NO_STIFFNESS * self.unit_stiffness(settings) * self.arm(mode).powi(2);
                if ratio > 0.0 && self.stiffness(mode, mode) <= least {
                    return Err(bad(format!(
                        "{} has no restoring force, so it has no critical damping; give it --stiffness or a --mooring, or give its damping with --damping",
                        self.modes[mode]
                    )));
                }
                ratios[mode] = ratio;
            }
        }
        Ok(ratios)
    }

    /// Settings that would do nothing are refused.
    fn refuse_idle_settings(&self, settings: &Settings) -> Result<()> {
        let describes_mass = |body: &Body| body.cog.is_some() || body.gyration.is_some();
        let is_held = |name: &String| {
            self.list.iter().any(|body| &body.name == name && body.floating.is_none())
        };
        if (!self.any_floats() && (settings.has_restraints() || describes_mass(&settings.body)))
            || settings.bodies.iter().any(|(name, body)| is_held(name) && describes_mass(body))
        {
            return Err(bad(
                "cog, gyration, lock, stiffness, damping, drag and moorings are for a floating body; give its mass too, such as `--mass auto`",
            ));
        }
        Ok(())
    }

    /// The bodies would capsize if the symmetric part of the stiffness has a negative eigenvalue.
    fn warn_if_unstable(&self, settings: &Settings, log: &mut Log) {
        let free = &self.free;
        let symmetric = Mat::from_fn(free.len(), free.len(), |row, column| {
            let (i, j) = (free[row], free[column]);
            0.5 * (self.stiffness(i, j) + self.stiffness(j, i)) / (self.arm(i) * self.arm(j))
        });
        if !free.is_empty()
            && let Ok(eigen) = symmetric.self_adjoint_eigen(faer::Side::Lower)
            && eigen.S()[0] < -NO_STIFFNESS * self.unit_stiffness(settings)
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

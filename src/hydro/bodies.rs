//! The rigid bodies: their dimensions, and the matrices of their equation of motion.

use faer::Mat;
use nalgebra::Matrix3;

use super::hydrostatics::Hydrostatics;
use super::waterline::{Waterline, waterlines};
use crate::diagnostics::{Log, Result, place, short};
use crate::domain::{Domain, Joint, Role};
use crate::element::Point;
use crate::results::{BodySummary, MassProperties};
use crate::settings::validate::bad;
use crate::settings::{Body, Mass, Settings};
use crate::system::rigid_motions;

const MODES: [&str; 3] = ["sway", "heave", "roll"];

/// A weight or moment that is off by more than this share is out of balance.
const BALANCE: f64 = 2e-3;

pub(crate) struct Bodies {
    pub list: Vec<BodySummary>,
    pub modes: Vec<String>,
    /// Of each body.
    pub(super) waterlines: Vec<Vec<Waterline>>,
    /// The modes in which something floats.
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
        if let Some(unknown) = settings.bodies.keys().find(|name| !names.contains(name)) {
            return Err(bad(format!(
                "there is no body `{unknown}`; the mesh has: {}",
                names.join(", ")
            )));
        }
        let qualified = |name: &String, mode: &str| {
            if names.len() == 1 { mode.to_string() } else { format!("{name}.{mode}") }
        };
        let modes: Vec<String> =
            names.iter().flat_map(|name| MODES.map(|mode| qualified(name, mode))).collect();
        let locked = locked_modes(settings, names)?;
        let mut bodies = Self {
            list: Vec::new(),
            waterlines: (0..names.len()).map(|body| waterlines(domain, joints, body)).collect(),
            free: Vec::new(),
            mass: Mat::zeros(modes.len(), modes.len()),
            stiffness: extra_matrix("stiffness", &settings.stiffness, &modes)?,
            damping: extra_matrix("damping", &settings.damping, &modes)?,
            modes,
        };
        for (index, name) in names.iter().enumerate() {
            let given = settings
                .bodies
                .get(name)
                .map_or_else(|| settings.body.clone(), |own| or_common(own, &settings.body));
            let centre = Point::from(given.centre.unwrap_or_default());
            let statics = Hydrostatics::new(domain, joints, index, centre);
            let mut summary = summarise(domain, index, centre, &statics, log);
            if let Some(mass) = given.mass {
                let free: Vec<usize> =
                    (3 * index..3 * index + 3).filter(|&mode| !locked[mode]).collect();
                let properties =
                    mass_properties(&summary, &statics, (mass, &given), settings, log)?;
                warn_of_imbalance(&summary, &statics, &properties, &free, settings.density, log);
                bodies.add_floating(index, centre, &properties);
                bodies.free.extend(free);
                summary.floating = Some(properties);
            }
            bodies.list.push(summary);
        }
        bodies.check_use(settings, log)?;
        Ok(bodies)
    }

    pub fn any_floats(&self) -> bool {
        self.list.iter().any(|body| body.floating.is_some())
    }

    pub fn centres(&self) -> Vec<Point> {
        self.list.iter().map(|body| body.centre.into()).collect()
    }

    /// What brings a mode's moment or angle to the unit of the others.
    pub fn arm(&self, mode: usize) -> f64 {
        if mode % 3 == 2 { self.list[mode / 3].length } else { 1.0 }
    }

    /// The largest distance from any body's centre to that body.
    pub fn length(&self) -> f64 {
        self.list.iter().map(|body| body.length).reduce(f64::max).unwrap_or(1.0)
    }

    fn add_floating(&mut self, body: usize, centre: Point, properties: &MassProperties) {
        let motions = rigid_motions(Point::from(properties.cog) - centre);
        for (i, j) in (0..3).flat_map(|i| (0..3).map(move |j| (i, j))) {
            let spin = if (i, j) == (2, 2) { properties.gyration.powi(2) } else { 0.0 };
            self.mass[(3 * body + i, 3 * body + j)] =
                properties.mass * (motions[i].dot(&motions[j]) + spin);
            self.stiffness[(3 * body + i, 3 * body + j)] += properties.stiffness[i][j];
        }
    }

    /// Settings that would do nothing are refused, and a body that would capsize gets a warning.
    fn check_use(&self, settings: &Settings, log: &mut Log) -> Result<()> {
        let describes_mass = |body: &Body| body.cog.is_some() || body.gyration.is_some();
        let held = |name: &String| {
            self.list.iter().any(|body| &body.name == name && body.floating.is_none())
        };
        let moves = !(settings.lock.is_empty()
            && settings.stiffness.is_empty()
            && settings.damping.is_empty());
        if (!self.any_floats() && (moves || describes_mass(&settings.body)))
            || settings.bodies.iter().any(|(name, body)| held(name) && describes_mass(body))
        {
            return Err(bad(
                "cog, gyration, lock, stiffness and damping are for a floating body; give its mass too, such as `--mass auto`",
            ));
        }
        let scaled = |i: usize, j: usize| {
            self.stiffness[(self.free[i], self.free[j])]
                / (self.arm(self.free[i]) * self.arm(self.free[j]))
        };
        let symmetric = Mat::from_fn(self.free.len(), self.free.len(), |i, j| {
            0.5 * (scaled(i, j) + scaled(j, i))
        });
        let least = -1e-6 * settings.density * settings.gravity * self.length();
        if !self.free.is_empty()
            && let Ok(eigen) = symmetric.self_adjoint_eigen(faer::Side::Lower)
            && eigen.S()[0] < least
        {
            let share = |i: usize| eigen.U()[(i, 0)].abs();
            let mode = (0..self.free.len())
                .max_by(|&a, &b| share(a).total_cmp(&share(b)))
                .map_or(0, |i| self.free[i]);
            log.warn("unstable-body", format!(
                "the restoring force in {} is negative, so the body would not stay as it is drawn; lower the centre of gravity or add stiffness",
                self.modes[mode]
            ));
        }
        Ok(())
    }
}

fn or_common(own: &Body, common: &Body) -> Body {
    Body {
        centre: own.centre.or(common.centre),
        mass: own.mass.or(common.mass),
        cog: own.cog.or(common.cog),
        gyration: own.gyration.or(common.gyration),
    }
}

fn locked_modes(settings: &Settings, names: &[String]) -> Result<Vec<bool>> {
    let mut locked = vec![false; 3 * names.len()];
    for lock in &settings.lock {
        let wanted = lock.trim().to_lowercase();
        let is_named = |&mode: &usize| {
            wanted == MODES[mode % 3]
                || wanted == format!("{}.{}", names[mode / 3], MODES[mode % 3])
        };
        let named: Vec<usize> = (0..locked.len()).filter(is_named).collect();
        if named.is_empty() {
            let bodies = names.join(", ");
            return Err(bad(format!(
                "cannot lock `{lock}`; give sway, heave or roll, alone or after a body's name and a dot (the mesh has: {bodies})"
            )));
        }
        named.into_iter().for_each(|mode| locked[mode] = true);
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

fn summarise(
    domain: &Domain,
    body: usize,
    centre: Point,
    statics: &Hydrostatics,
    log: &mut Log,
) -> BodySummary {
    let faces = domain.faces_of(Role::Body(body));
    let extent = domain.extent(faces.clone()).expect("a body has faces");
    let name = domain.bodies[body].clone();
    let beside = extent.beyond(centre);
    // Still water is the usual centre for a submerged body too, so there only x counts.
    let off =
        if domain.has(Role::FreeSurface) && centre.y == 0.0 { beside.x } else { beside.max() };
    if off > extent.size() {
        let middle = extent.middle();
        log.warn("centre-far-from-body", format!(
            "roll and moments of {name} are about {}, but it lies round {}; give --centre if that is not meant",
            place(centre.x, centre.y), place(middle.x, middle.y)
        ));
    }
    BodySummary {
        name,
        centre: centre.into(),
        length: domain.outline(faces).map(|point| (point - centre).norm()).fold(0.0, f64::max),
        beam: extent.sides().x,
        draft: 0.0 - extent.low.y,
        area: statics.area,
        waterplane: statics.waterplane,
        centre_of_buoyancy: statics.centre_of_buoyancy.map(Into::into),
        floating: None,
    }
}

fn mass_properties(
    summary: &BodySummary,
    statics: &Hydrostatics,
    (mass, given): (Mass, &Body),
    settings: &Settings,
    log: &mut Log,
) -> Result<MassProperties> {
    let name = &summary.name;
    let mass = match mass {
        Mass::Auto => settings.density * statics.area,
        Mass::Given(mass) => mass,
    };
    let cog = match given.cog.or(summary.centre_of_buoyancy) {
        Some(cog) => cog,
        None if mass == 0.0 => summary.centre,
        None => {
            return Err(bad(format!(
                "{name} displaces no water, so its centre of gravity cannot be guessed; give --cog"
            )));
        }
    };
    let gyration =
        given.gyration.unwrap_or(0.35 * summary.beam.max(statics.area / summary.beam.max(1e-300)));
    if mass > 0.0 && (given.cog.is_none() || given.gyration.is_none()) {
        log.note("mass-properties-assumed", format!(
            "{name} floats with its centre of gravity at {} and a radius of gyration of {} m; give both --cog and --gyration to choose them",
            place(cog[0], cog[1]), short(gyration)
        ));
    }
    let mut stiffness: Matrix3<f64> = statics.stiffness * settings.density * settings.gravity;
    stiffness.m33 -= mass * settings.gravity * (cog[1] - summary.centre[1]);
    // The waterplane's second moment about its own centroid is what is left of the roll stiffness.
    let metacentric_height = summary.centre_of_buoyancy.map(|_| {
        let coupled = if statics.waterplane > 0.0 {
            statics.stiffness.m32.powi(2) / statics.waterplane
        } else {
            0.0
        };
        (statics.stiffness.m33 - coupled) / statics.area - (cog[1] - summary.centre[1])
    });
    let stiffness = stiffness.row_iter().map(|row| row.iter().copied().collect()).collect();
    Ok(MassProperties { mass, cog, gyration, metacentric_height, stiffness })
}

fn warn_of_imbalance(
    summary: &BodySummary,
    statics: &Hydrostatics,
    properties: &MassProperties,
    free: &[usize],
    density: f64,
    log: &mut Log,
) {
    let (name, buoyancy) = (&summary.name, density * statics.force[1]);
    let scale =
        BALANCE * properties.mass.max(buoyancy.abs()) + 1e-9 * density * summary.length.powi(2);
    let is_free = |mode: usize| free.iter().any(|free| free % 3 == mode);
    let moment =
        density * statics.force[2] - properties.mass * (properties.cog[0] - summary.centre[0]);
    let cause = if is_free(1) && (properties.mass - buoyancy).abs() > scale {
        format!(
            "{name} has a mass of {} kg/m but displaces {} kg/m; give `--mass auto` or mesh its true draft",
            short(properties.mass),
            short(buoyancy)
        )
    } else if is_free(2) && moment.abs() > scale * summary.beam.max(summary.draft) {
        let x = summary.centre_of_buoyancy.unwrap_or(summary.centre)[0];
        format!(
            "weight and buoyancy of {name} leave a moment; put the centre of gravity at x = {} or mesh its true heel",
            short(x)
        )
    } else {
        return;
    };
    log.warn("body-out-of-balance", format!("{cause}, unless moorings carry the difference"));
}

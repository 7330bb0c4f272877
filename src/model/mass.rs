//! A floating body's mass properties.

use nalgebra::Matrix3;

use super::hydrostatics::Hydrostatics;
use super::tanks::Tank;
use crate::diagnostics::{Log, Result, place, short};
use crate::element::Point;
use crate::equation::Coordinates;
use crate::results::{BodySummary, MassProperties};
use crate::settings::validate::bad;
use crate::settings::{Body, Mass, Settings};

/// The radius of gyration, if none is given, over the greater of the beam and the mean draft. It is
/// usual for ships in roll.
const USUAL_GYRATION: f64 = 0.35;

/// `tanks` are those that the body carries.
pub(super) fn properties(
    summary: &BodySummary,
    statics: &Hydrostatics,
    tanks: &[&Tank],
    mass: Mass,
    given: &Body,
    settings: &Settings,
    log: &mut Log,
) -> Result<MassProperties> {
    let name = &summary.name;
    if mass == Mass::Auto && statics.volume == 0.0 {
        log.warn("no-displacement", format!(
            "{name} displaces no water, so `--mass auto` gives it no mass; give its mass as a number, which may be 0"
        ));
    }
    let mass = match mass {
        Mass::Auto => settings.density * statics.volume,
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
    let size = summary.beam.max(summary.area / summary.beam.max(1e-300));
    let gyration = given.gyration.unwrap_or(USUAL_GYRATION * size);
    if mass > 0.0 && (given.cog.is_none() || given.gyration.is_none()) {
        log.note("mass-properties-assumed", format!(
            "{name} floats with its centre of gravity at {} and a radius of gyration of {} m; give both --cog and --gyration to choose them",
            place(cog[0], cog[1]), short(gyration)
        ));
    }
    let height = cog[1] - summary.centre[1];
    let mut stiffness: Matrix3<f64> = statics.stiffness * settings.density * settings.gravity;
    stiffness.m33 -= mass * settings.gravity * height;
    let metacentric_height = metacentric_height(statics, tanks, summary.centre[0], height);
    let stiffness = stiffness.row_iter().map(|row| row.iter().copied().collect()).collect();
    let spare_buoyancy = settings.gravity * (settings.density * statics.force.y - mass);
    Ok(MassProperties {
        mass,
        cog,
        gyration,
        metacentric_height,
        spare_buoyancy,
        stiffness,
        line_stiffness: Vec::new(),
    })
}

/// GM, over the whole displacement and less the free-surface correction of the tanks. `height` is that
/// of the centre of gravity above the centre, which lies at `centre_x`.
fn metacentric_height(
    statics: &Hydrostatics,
    tanks: &[&Tank],
    centre_x: f64,
    height: f64,
) -> Option<f64> {
    // The hydrostatics take a tank's surface for a hole in the waterplane. Lifting its water as a
    // whole gives back all of that but the second moment about its own middle.
    let mut waterplane = statics.waterplane;
    let mut first_moment = statics.stiffness.m32;
    let mut restoring = statics.stiffness.m33 - statics.volume * height;
    let mut displacement = statics.volume;
    for tank in tanks {
        let arm = tank.middle.x - centre_x;
        waterplane += tank.area;
        first_moment += tank.area * arm;
        restoring += tank.area * arm * arm;
        displacement += tank.volume;
    }
    // A body that is free to heave turns about the centroid of its waterplane.
    if waterplane > 0.0 {
        restoring -= first_moment.powi(2) / waterplane;
    }
    (statics.volume > 0.0).then(|| restoring / displacement)
}

/// The rigid body's mass matrix about a centre.
pub(super) fn matrix(
    properties: &MassProperties,
    coordinates: Coordinates,
    centre: Point,
) -> Matrix3<f64> {
    let motions = coordinates.rigid_motions(Point::from(properties.cog) - centre);
    let mut matrix = Matrix3::from_fn(|i, j| motions[i].xy().dot(&motions[j].xy()));
    matrix.m33 += properties.gyration.powi(2);
    properties.mass * matrix
}

//! A floating body's mass properties, and whether they balance its buoyancy.

use nalgebra::Matrix3;

use super::hydrostatics::Hydrostatics;
use crate::diagnostics::{Log, Result, place, short};
use crate::element::Point;
use crate::equation::Coordinates;
use crate::modes::Motion;
use crate::results::{BodySummary, MassProperties};
use crate::settings::validate::bad;
use crate::settings::{Body, Mass, Settings};

/// A weight or moment that is off by more than this share is out of balance.
const BALANCE: f64 = 2e-3;

/// The radius of gyration, if none is given, over the greater of the beam and the mean draft. It is
/// usual for ships in roll.
const USUAL_GYRATION: f64 = 0.35;

pub(super) fn properties(
    summary: &BodySummary,
    statics: &Hydrostatics,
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
    // The waterplane's second moment about its own centroid is what is left of the roll stiffness.
    let off_centre = match statics.waterplane > 0.0 {
        true => statics.stiffness.m32.powi(2) / statics.waterplane,
        false => 0.0,
    };
    let metacentric_height = (statics.volume > 0.0)
        .then(|| (statics.stiffness.m33 - off_centre) / statics.volume - height);
    let stiffness = stiffness.row_iter().map(|row| row.iter().copied().collect()).collect();
    let spare_buoyancy = settings.gravity * (settings.density * statics.force.y - mass);
    Ok(MassProperties { mass, cog, gyration, metacentric_height, spare_buoyancy, stiffness })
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

/// `free` lists the body's motions that are not locked.
pub(super) fn warn_of_imbalance(
    summary: &BodySummary,
    statics: &Hydrostatics,
    properties: &MassProperties,
    free: &[Motion],
    settings: &Settings,
    log: &mut Log,
) {
    let (name, density) = (&summary.name, settings.density);
    let buoyancy = density * statics.force.y;
    let scale =
        BALANCE * properties.mass.max(buoyancy.abs()) + 1e-9 * density * summary.length.powi(2);
    let moment =
        density * statics.force.z - properties.mass * (properties.cog[0] - summary.centre[0]);
    let cause = if free.contains(&Motion::Heave) && (properties.mass - buoyancy).abs() > scale {
        let unit = if settings.axisymmetric { "kg" } else { "kg/m" };
        format!(
            "{name} has a mass of {} {unit} but displaces {} {unit}; give `--mass auto` or mesh its true draft",
            short(properties.mass),
            short(buoyancy)
        )
    } else if free.contains(&Motion::Rotation)
        && moment.abs() > scale * summary.beam.max(summary.draft)
    {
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

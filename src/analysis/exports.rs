//! What the files for other programs need of a run. It is settled before any solving.

use super::retardation;
use crate::boundary::OpenEnd;
use crate::diagnostics::{Error, Log, Result, short};
use crate::domain::Domain;
use crate::results::BodySummary;
use crate::settings::{Export, Settings, Side};

/// Frequencies times bodies. Each takes about 0.2 MB of `wamit.9`, for its pairs of headings.
const MOST_WAMIT_BLOCKS: usize = 1000;

/// Refuses an export that does not apply, and adds to the settings what the others need.
pub(super) fn prepare(
    domain: &Domain,
    settings: &mut Settings,
    bodies: &[BodySummary],
    incoming: Option<&OpenEnd>,
    log: &mut Log,
) -> Result<()> {
    if settings.exports.contains(&Export::Retardation) {
        let highest = retardation::first_highest(domain, settings);
        settings.omega.extend(retardation::lacking(domain, settings, highest));
        check_waves_meet_a_body("retardation", settings, bodies, incoming)?;
        check_retardation(settings)?;
        add_infinite_frequency(settings);
    }
    if settings.exports.contains(&Export::Wamit) {
        check_waves_meet_a_body("wamit", settings, bodies, incoming)?;
        check_wamit(settings, bodies)?;
        add_infinite_frequency(settings);
        note_hydrodyn_inputs(bodies, log);
    }
    if settings.exports.contains(&Export::Netcdf) {
        check_waves_meet_a_body("netcdf", settings, bodies, incoming)?;
        if settings.headings.iter().any(|&heading| heading != 0.0) {
            return Err(refusal(
                "netcdf",
                "holds one added mass for all directions, and a section's changes with the heading; leave --heading out",
            ));
        }
        // The file states the direction of the waves, also where the mesh decided it.
        if !settings.axisymmetric {
            settings.waves_from = incoming.map(|end| end.side).filter(|&side| side == Side::Right);
        }
    }
    Ok(())
}

fn add_infinite_frequency(settings: &mut Settings) {
    if !settings.omega.contains(&f64::INFINITY) {
        settings.omega.push(f64::INFINITY);
    }
}

fn refusal(export: &str, reason: &str) -> Error {
    Error::new("cannot-export", format!("--export {export} {reason}"))
}

fn check_waves_meet_a_body(
    export: &str,
    settings: &Settings,
    bodies: &[BodySummary],
    incoming: Option<&OpenEnd>,
) -> Result<()> {
    let reason = if bodies.is_empty() {
        "holds the loads on bodies, and the mesh has none; name the hull `body`, or give it that role with --group"
    } else if incoming.is_none() {
        "holds wave forces, and no wave comes in; give the mesh a free surface and a radiation boundary"
    } else if !settings.omega.iter().any(|omega| omega.is_finite()) {
        "holds wave forces, and there are none at infinite frequency; add finite ones to --omega"
    } else {
        return Ok(());
    };
    Err(refusal(export, reason))
}

fn check_retardation(settings: &Settings) -> Result<()> {
    let reason = if settings.spreading.is_some() || settings.headings.iter().any(|&it| it != 0.0) {
        "is for a body that moves as one, and at a heading a section bends with each wave's own length; solve it in a run without --heading and --spreading"
    } else if settings.has_losses() {
        "needs the added mass at infinite frequency, where porous plates, partly reflecting walls and damped surfaces have no meaning; leave those out"
    } else {
        return Ok(());
    };
    Err(refusal("retardation", reason))
}

fn check_wamit(settings: &Settings, bodies: &[BodySummary]) -> Result<()> {
    let finite = settings.omega.iter().filter(|omega| omega.is_finite()).count();
    let most = MOST_WAMIT_BLOCKS / bodies.len();
    let reason = if !settings.axisymmetric {
        "is for bodies in 3D, and a section's loads are per metre; give --axisymmetric for a body of revolution, or use --export netcdf".into()
    } else if settings.has_losses() {
        "needs the added mass at infinite frequency, where porous plates, partly reflecting walls and damped surfaces have no meaning; leave those out, or use --export netcdf".into()
    } else if finite > most {
        format!("would write over 200 MB for {finite} frequencies; give {most} or fewer")
    } else {
        return Ok(());
    };
    Err(refusal("wamit", &reason))
}

/// The files hold none of these, so the user must type them.
fn note_hydrodyn_inputs(bodies: &[BodySummary], log: &mut Log) {
    let mut message = String::from("for HydroDyn, the unit of length L (WAMITULEN) is 1 m");
    for body in bodies {
        message += &format!(
            "; {} displaces {:.7e} m³ (PtfmVol0), with moments about z = {} m (PtfmRefzt)",
            body.name,
            body.volume.unwrap_or_default(),
            body.centre[1]
        );
        if let Some([_, z]) = body.centre_of_buoyancy {
            message += &format!(" and its centre of buoyancy at (0, 0, {}) m", short(z));
        }
    }
    log.note("wamit-inputs", message);
    log.note(
        "wamit-stand-ins",
        "in wamit.1, zero frequency repeats the added mass of the lowest one solved; in wamit.9, a pair of different headings has the mean of their own drift forces",
    );
}

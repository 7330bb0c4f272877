//! Whether the files for other programs can be written of a run. That is settled before any solving.

use super::plan::WavePlan;
use crate::diagnostics::{Error, Log, Result, short};
use crate::model::Model;
use crate::results::BodySummary;
use crate::settings::Export;

/// Frequencies times bodies. Each takes about 0.2 MB of `wamit.9`, for its pairs of headings.
const MOST_WAMIT_BLOCKS: usize = 1000;

/// Refuses an export that does not apply.
pub(super) fn check(model: &Model, plan: &WavePlan, log: &mut Log) -> Result<()> {
    let exports = &model.waves.exports;
    if exports.contains(&Export::Retardation) {
        check_waves_meet_a_body("retardation", model, plan)?;
        check_retardation(model)?;
    }
    if exports.contains(&Export::Wamit) {
        check_waves_meet_a_body("wamit", model, plan)?;
        check_wamit(model, plan)?;
        note_hydrodyn_inputs(&model.water.bodies.list, log);
    }
    if exports.contains(&Export::Netcdf) {
        check_waves_meet_a_body("netcdf", model, plan)?;
        if is_at_a_heading(model) {
            return Err(refusal(
                "netcdf",
                "holds one added mass for all directions, and a section's changes with the heading; leave --heading out",
            ));
        }
    }
    Ok(())
}

fn is_at_a_heading(model: &Model) -> bool {
    model.waves.headings.iter().any(|heading| heading.angle != 0.0)
}

fn refusal(export: &str, reason: &str) -> Error {
    Error::new("cannot-export", format!("--export {export} {reason}"))
}

fn check_waves_meet_a_body(export: &str, model: &Model, plan: &WavePlan) -> Result<()> {
    let reason = if model.water.bodies.list.is_empty() {
        "holds the loads on bodies, and the mesh has none; name the hull `body`, or give it that role with --group"
    } else if model.water.incoming.is_none() {
        "holds wave forces, and no wave comes in; give the mesh a free surface and a radiation boundary"
    } else if plan.highest().is_none() {
        "holds wave forces, and there are none at infinite frequency; add finite ones to --omega"
    } else {
        return Ok(());
    };
    Err(refusal(export, reason))
}

fn check_retardation(model: &Model) -> Result<()> {
    let reason = if model.waves.is_spread || is_at_a_heading(model) {
        "is for a body that moves as one, and at a heading a section bends with each wave's own length; solve it in a run without --heading and --spreading"
    } else if !model.water.losses.is_empty() {
        "needs the added mass at infinite frequency, where porous plates, partly reflecting walls and damped surfaces have no meaning; leave those out"
    } else {
        return Ok(());
    };
    Err(refusal("retardation", reason))
}

fn check_wamit(model: &Model, plan: &WavePlan) -> Result<()> {
    let finite = plan.finite().len();
    let most = MOST_WAMIT_BLOCKS / model.water.bodies.list.len();
    let reason = if !model.water.is_axisymmetric() {
        "is for bodies in 3D, and a section's loads are per metre; give --axisymmetric for a body of revolution, or use --export netcdf".into()
    } else if !model.water.losses.is_empty() {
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

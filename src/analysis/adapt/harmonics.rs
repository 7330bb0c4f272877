//! Which Fourier modes a body of revolution needs at each wave.
//!
//! First-order loads need n = 0 and 1. Of the incident wave's mode n, a ring of the body with the radius
//! r scatters about J_n(kr)·Z₀(y). That is the error of a potential if the modes stop before n, and its
//! square is the error of a mean force.

use super::step::Band;
use crate::boundary::OpenEnd;
use crate::diagnostics::{Error, Result, short};
use crate::equation::WaveCondition;
use crate::hydro::Purpose;
use crate::model::{Model, Water};
use crate::settings::limits;
use crate::waves::bessel;

/// The modes n = 0 and 1, which give the first-order loads.
pub(super) const LOADING: usize = 2;

/// The truncation may use this many of the digits that every other one has.
const SPARED_DIGITS: f64 = 1.0;

/// From this ka on, for the radius a of the widest body, a mean force needs ten modes or more.
const MANY_FROM: f64 = 3.0;

/// Whether a run solves no more than the modes that give the first-order loads. The others are for mean
/// forces, probes, losses and vortices, and without a body they are all that there is to show.
pub(crate) fn are_left_out(model: &Model) -> bool {
    let water = &model.water;
    water.is_axisymmetric()
        && !model.method.gives_mean_forces()
        && water.probes.is_empty()
        && water.losses.is_empty()
        && water.shedding.is_empty()
        && !water.bodies.list.is_empty()
}

/// Whether a band of waves is likely to need several times the modes that give the loads.
pub(super) fn are_many(band: &Band) -> bool {
    let wavenumber = band.waves.iter().map(|wave| wave.wavenumber).fold(0.0, f64::max);
    let beams = band.model.water.bodies.list.iter().map(|body| body.beam);
    let ka = 0.5 * wavenumber * beams.fold(0.0, f64::max);
    !are_left_out(band.model) && ka > MANY_FROM
}

/// For each mode from n = 0 on, the index of the first wave that needs it. The waves must be finite, and
/// should rise in frequency. The comparison has one mode more at each, so that the estimate covers this
/// choice.
pub(super) fn first_waves(
    water: &Water,
    end: &OpenEnd,
    waves: &[WaveCondition],
    digits: f64,
    purpose: Purpose,
) -> Result<Vec<usize>> {
    let power = if water.probes.is_empty() { 2.0 } else { 1.0 };
    let negligible = 0.1f64.powf((digits - SPARED_DIGITS) / power);
    let mut firsts = vec![0; LOADING];
    for (index, wave) in waves.iter().enumerate() {
        let mode = end.mode(wave);
        for point in &end.exposed {
            let (kr, profile) = (wave.wavenumber * point.x.max(0.0), mode.profile(point.y));
            while profile * bessel::bound_of_j(firsts.len() - 1, kr) >= negligible {
                firsts.push(index);
                if firsts.len() > limits::FOURIER_MODES {
                    return Err(too_many(end, waves));
                }
            }
        }
    }
    if purpose == Purpose::Comparison {
        firsts.insert(0, 0);
    }
    Ok(firsts)
}

fn too_many(end: &OpenEnd, waves: &[WaveCondition]) -> Error {
    let highest = waves.iter().max_by(|a, b| a.omega.total_cmp(&b.omega)).expect("there are waves");
    let message = format!(
        "at {} rad/s the body is {} wavelengths round, which takes more than the limit of {} Fourier modes; solve lower frequencies",
        short(highest.omega),
        short(highest.wavenumber * (end.x - end.clearance)),
        limits::FOURIER_MODES
    );
    Error::new("too-many-fourier-modes", message)
}

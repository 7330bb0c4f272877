//! What limits a result besides the discretisation: the drawing of the section, and the method.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::plan::HIGHEST_DEFAULT;
use super::resolution::highest_finite;
use crate::boundary::{Boundaries, OpenEnd};
use crate::diagnostics::{Log, Result, place, short};
use crate::domain::{Domain, Joint, Role};
use crate::model::Model;
use crate::settings::Radiation;
use crate::waves::PropagatingMode;

/// Fewer slight kinks than this are taken for true corners.
const LEAST_FACETS: usize = 3;

/// In radians. Once there is a faceted curve, kinks up to this are taken for joints of it too.
const LARGEST_FACET_KINK: f64 = 0.8;

/// A straight side more than this many times longer than the facet beside it is no facet.
const LONGEST_FACET: f64 = 2.5;

/// Results change by less than this many times the area between facets and curve, over the square
/// of the body's size, in long waves. Fitted on circles, with a margin.
const SENSITIVITY_TO_AREA: f64 = 16.0;

/// Round-off in an angle, in radians, and in a probe's place, over its distance from the origin.
const NOISE: f64 = 1e-9;

pub(super) fn on_drawing(model: &Model, log: &mut Log) {
    let joints = model.water.drawn.joints();
    on_facets(model, &joints, log);
    on_arcs(model, &joints, log);
}

/// `domain` has the cells that will be solved on, at these frequencies.
pub(super) fn on_waves(
    model: &Model,
    domain: &Domain,
    omegas: &[f64],
    log: &mut Log,
) -> Result<()> {
    let joints = model.water.drawn.joints();
    on_probes(model, &joints, omegas, log);
    let ends = Boundaries::new(domain, &model.water.losses, model.method.radiation, true)?.ends;
    if let Some(end) = ends.iter().find(|end| end.is_cramped(domain)) {
        log.warn("radiation-too-near", format!(
            "the radiation boundary at x = {} is {} m deep but only {} m from a body or an uneven bed, which takes more depth modes than are used, and the error estimate may not show it; leave {} m of level water before it",
            short(end.x), short(end.depth), short(end.clearance), short(end.depth / 1000.0)
        ));
    }
    let lowest = omegas.iter().copied().fold(f64::INFINITY, f64::min);
    if lowest.is_infinite() {
        return Ok(());
    }
    if model.water.incoming.is_some() && !model.water.has_undisturbed_wave() {
        log.note("excitation-not-split", format!(
            "a body reaches below the {} m of water that the waves come through, where an undisturbed wave has no meaning; so the excitation is given whole, without its Froude–Krylov and diffraction parts",
            short(model.water.depth)
        ));
    }
    let wavelength = |end: &OpenEnd| {
        TAU / PropagatingMode::new(lowest * lowest / model.water.gravity, end.depth).wavenumber
    };
    let too_near = |end: &&OpenEnd| {
        model.method.radiation == Radiation::Sommerfeld && end.clearance < 0.999 * wavelength(end)
    };
    if let Some(end) = ends.iter().find(too_near) {
        log.warn("sommerfeld-too-near", format!(
            "Sommerfeld's condition needs a wavelength of open water, {} m at {} rad/s, but the boundary at x = {} has {} m; use `--radiation modal`",
            short(wavelength(end)), short(lowest), short(end.x), short(end.clearance)
        ));
    }
    Ok(())
}

/// A probe on a corner at which the velocity has no limit still has a pressure.
fn on_probes(model: &Model, joints: &[Joint], omegas: &[f64], log: &mut Log) {
    let has_infinite_frequency = omegas.iter().any(|omega| omega.is_infinite());
    let is_singular = |joint: &&Joint| {
        // Where the condition changes, the limiting angle has a logarithm.
        let is_waterline = joint.faces.iter().any(|face| face.role == Role::FreeSurface);
        let least = match (joint.is_rigid(), is_waterline && has_infinite_frequency) {
            (true, _) => PI + NOISE,
            (false, false) => PI - NOISE,
            (false, true) => FRAC_PI_2 - NOISE,
        };
        joint.is_corner() && joint.angle > least
    };
    for joint in joints.iter().filter(is_singular) {
        let distances = model.water.probes.iter().map(|it| (it.position - joint.position).norm());
        if distances.fold(f64::INFINITY, f64::min) <= NOISE * joint.position.norm() {
            log.warn("probe-on-corner", format!(
                "the probe at {} is on a corner at which the velocity is unbounded, so the one reported there means nothing, though the pressure does; for a velocity, move the probe into the water",
                place(joint.position.x, joint.position.y)
            ));
        }
    }
}

/// A chain of slight kinks is probably an arc meshed with straight cells.
fn on_facets(model: &Model, joints: &[Joint], log: &mut Log) {
    let domain = &model.water.drawn;
    let corners: Vec<Joint> = joints.iter().filter(|joint| joint.is_corner()).cloned().collect();
    let is_facet_joint = |joint: &Joint| {
        joint.faces[0].role.is_body()
            && joint.is_rigid()
            && !joint.curved
            && joint.kink() < LARGEST_FACET_KINK
    };
    let slight: Vec<&Joint> =
        corners.iter().filter(|it| is_facet_joint(it) && it.is_slight()).collect();
    if slight.len() < LEAST_FACETS {
        return;
    }
    // The lengths of the straight sides after and before each corner. Each may have many cells.
    let mut sides = vec![[0.0; 2]; corners.len()];
    let mut slope_at_waterline = 0.0f64;
    for ([from, to], length) in domain.neighbours(&corners) {
        sides[from][0] = length;
        sides[to][1] = length;
        let ends_at_surface =
            |joint: &Joint| joint.faces.iter().any(|it| it.role == Role::FreeSurface);
        for [a, b] in [[from, to], [to, from]] {
            if is_facet_joint(&corners[a]) && ends_at_surface(&corners[b]) {
                slope_at_waterline = slope_at_waterline.max(0.5 * corners[a].kink());
            }
        }
    }
    // An arc that turns by κ over a chord h bulges by an area κh²/12.
    let mut area = 0.0;
    for (joint, [after, before]) in corners.iter().zip(sides) {
        if is_facet_joint(joint) {
            let shorter = after.min(before);
            let longer = after.max(before).min(LONGEST_FACET * shorter);
            area += joint.kink() * (shorter * shorter + longer * longer) / 24.0;
        }
    }
    // Short waves feel a shift δ of the hull as 2Kδ.
    let size = domain.feature_size();
    let highest = highest_finite(model.waves.omega.iter().copied());
    let highest = highest.map(|omega| omega * omega / model.water.gravity * size);
    let share = SENSITIVITY_TO_AREA * (1.0 + highest.unwrap_or(HIGHEST_DEFAULT) / 4.0) * area
        / (size * size);
    let mut figure = format!("up to about {share:.0e}");
    if slope_at_waterline > share {
        figure += &format!(
            ", and its mean forces by {slope_at_waterline:.0e} or more if it still curves at the waterline"
        );
    }
    let message = format!(
        "{} slight kinks, such as at {}, look like a curve in straight facets. The polygon was solved, and the error estimate is for the polygon; the curve's results may differ by {figure}. To solve the curve, mesh with Mesh.ElementOrder = 2 or more, or for offsets give --set smooth=45",
        slight.len(),
        place(slight[0].position.x, slight[0].position.y)
    );
    if share > model.method.tolerance.unwrap_or(1e-3) {
        log.warn("faceted-curve", message)
    } else {
        log.note("faceted-curve", message)
    }
}

/// Polynomial arcs miss the true curve's slope by about the kinks between them.
fn on_arcs(model: &Model, joints: &[Joint], log: &mut Log) {
    let kinks = joints.iter().filter(|joint| joint.curved && joint.is_slight());
    let Some(worst) = kinks.max_by(|a, b| a.kink().total_cmp(&b.kink())) else { return };
    let message = format!(
        "the curved cells meet at kinks of up to {:.0e} rad, as at {}. The error estimate is for these arcs; the true curve's mean forces may differ by about as much as the kinks. A higher Mesh.ElementOrder narrows that",
        worst.kink(),
        place(worst.position.x, worst.position.y)
    );
    if worst.kink() > model.method.tolerance.unwrap_or(1e-2) {
        log.warn("approximate-arcs", message);
    } else if worst.kink() > 1e-5 {
        log.note("approximate-arcs", message);
    }
}

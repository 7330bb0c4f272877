//! What limits a result besides the discretisation: the drawing of the section, and the method.

use std::f64::consts::TAU;

use crate::boundary::OpenEnd;
use crate::diagnostics::{Log, place, short};
use crate::domain::{Domain, Joint, Role};
use crate::settings::{Radiation, Settings};
use crate::waves::PropagatingMode;

/// Fewer slight kinks than this are taken for true corners.
const LEAST_FACETS: usize = 3;

pub(super) fn on_drawing(domain: &Domain, joints: &[Joint], settings: &Settings, log: &mut Log) {
    on_facets(domain, joints, settings, log);
    on_arcs(joints, settings, log);
}

pub(super) fn on_waves(
    domain: &Domain,
    joints: &[Joint],
    ends: &[OpenEnd],
    settings: &Settings,
    log: &mut Log,
) {
    if let Some(end) = ends.iter().find(|end| end.is_cramped(domain)) {
        log.warn("radiation-too-near", format!(
            "the radiation boundary at x = {} is {} m deep but only {} m from a body or an uneven bed, which takes more depth modes than are used, and the error estimate may not show it; leave {} m of level water before it",
            short(end.x), short(end.depth), short(end.clearance), short(end.depth / 1000.0)
        ));
    }
    let lowest = settings.omega.iter().copied().fold(f64::INFINITY, f64::min);
    if lowest.is_infinite() {
        return;
    }
    if let Some(joint) = joints.iter().find(|joint| joint.is_awash()) {
        log.warn("flat-waterline", format!(
            "the body lies flat on the surface at {}, where second-order theory has no finite waterline force, so the mean forces leave it out; give the body a small draft",
            place(joint.position.x, joint.position.y)
        ));
    }
    let wavelength = |end: &OpenEnd| {
        TAU / PropagatingMode::new(lowest * lowest / settings.gravity, end.depth).wavenumber
    };
    let too_near = |end: &&OpenEnd| {
        settings.radiation == Radiation::Sommerfeld && end.clearance < 0.999 * wavelength(end)
    };
    if let Some(end) = ends.iter().find(too_near) {
        log.warn("sommerfeld-too-near", format!(
            "Sommerfeld's condition needs a wavelength of open water, {} m at {} rad/s, but the boundary at x = {} has {} m; use `--radiation modal`",
            short(wavelength(end)), short(lowest), short(end.x), short(end.clearance)
        ));
    }
}

/// A chain of slight kinks is probably an arc meshed with straight cells.
fn on_facets(domain: &Domain, joints: &[Joint], settings: &Settings, log: &mut Log) {
    let on_body = |joint: &&Joint| matches!(joint.faces[0].role, Role::Body(_));
    let facets: Vec<&Joint> = joints
        .iter()
        .filter(on_body)
        .filter(|joint| joint.is_corner() && joint.is_slight() && !joint.curved)
        .collect();
    if facets.len() < LEAST_FACETS {
        return;
    }
    // An arc that turns by κ over a chord h bulges by an area κh²/12, and results go with the area.
    let bulge = |joint: &&Joint| {
        joint.kink()
            * joint.faces.iter().map(|face| domain.grid.chord(face.at).powi(2)).sum::<f64>()
            / 24.0
    };
    let share = 8.0 * facets.iter().map(bulge).sum::<f64>() / domain.feature_size().powi(2);
    let message = format!(
        "{} slight kinks, such as at {}, look like a curve in straight facets. The polygon was solved, and the error estimate is for the polygon; the curve's results may differ by about {share:.0e}. To solve the curve, mesh with Mesh.ElementOrder = 2 or more, or for offsets give --set smooth=45",
        facets.len(),
        place(facets[0].position.x, facets[0].position.y)
    );
    if share > settings.tolerance.unwrap_or(1e-3) {
        log.warn("faceted-curve", message)
    } else {
        log.note("faceted-curve", message)
    }
}

/// Polynomial arcs miss the true curve's slope by about the kinks between them.
fn on_arcs(joints: &[Joint], settings: &Settings, log: &mut Log) {
    let kinks = joints.iter().filter(|joint| joint.curved && joint.is_slight());
    let Some(worst) = kinks.max_by(|a, b| a.kink().total_cmp(&b.kink())) else { return };
    let message = format!(
        "the curved cells meet at kinks of up to {:.0e} rad, as at {}. The error estimate is for these arcs; the true curve's mean forces may differ by about as much as the kinks. A higher Mesh.ElementOrder narrows that",
        worst.kink(),
        place(worst.position.x, worst.position.y)
    );
    if worst.kink() > settings.tolerance.unwrap_or(1e-2) {
        log.warn("approximate-arcs", message);
    } else if worst.kink() > 1e-5 {
        log.note("approximate-arcs", message);
    }
}

//! Which frequencies suit a body, and which its mesh resolves.

use std::f64::consts::TAU;

use super::goal::Goal;
use crate::boundary::OpenEnd;
use crate::diagnostics::{Log, place, short};
use crate::domain::{Domain, Role};
use crate::element::Point;
use crate::mesh::Bounds;
use crate::settings::Settings;
use crate::waves::PropagatingMode;

/// The default frequencies reach this ω²/g times the body's size.
pub(super) const HIGHEST_DEFAULT: f64 = 5.0;

/// The longest cell at the free surface.
struct Coarsest {
    size: f64,
    at: Point,
    /// Of the water.
    depth: f64,
}

fn coarsest(domain: &Domain) -> Option<Coarsest> {
    let grid = &domain.grid;
    let faces = domain
        .faces_of(Role::FreeSurface)
        .map(|face| (grid.chord(face), grid.vertices[grid.ends(face)[0]]));
    let (size, at) = faces.max_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(Coarsest { size, at, depth: depth(domain) })
}

/// The least depth at an open end, or else the greatest anywhere.
pub(super) fn depth(domain: &Domain) -> f64 {
    if domain.has(Role::FarField) {
        return f64::INFINITY;
    }
    let greatest = -Bounds::of(domain.outline(domain.faces.iter().map(|face| face.at))).low.y;
    OpenEnd::all(domain, &Default::default()).iter().map(|end| end.depth).fold(greatest, f64::min)
}

/// The turn of a wave's phase, in radians, that one cell follows to about a part in a thousand.
fn phase_resolved(settings: &Settings) -> f64 {
    [0.3, 1.2, 2.4, 3.6].get(Goal::of(settings).order.unwrap_or(4) - 1).copied().unwrap_or(5.0)
}

impl Coarsest {
    fn shortest_wave(&self, settings: &Settings) -> (f64, f64) {
        let highest =
            settings.omega.iter().copied().filter(|omega| omega.is_finite()).reduce(f64::max);
        let wavenumber = highest.map_or(0.0, |omega| {
            PropagatingMode::new(omega * omega / settings.gravity, self.depth).wavenumber
        });
        (wavenumber, self.size * wavenumber)
    }

    fn omega(&self, phase: f64, gravity: f64) -> f64 {
        let wavenumber = phase / self.size;
        (gravity * wavenumber * (wavenumber * self.depth).tanh()).sqrt()
    }
}

pub(super) fn highest_resolved(domain: &Domain, settings: &Settings) -> Option<f64> {
    coarsest(domain).map(|cell| cell.omega(phase_resolved(settings), settings.gravity))
}

/// The shortest wave's wavenumber, and the turn of its phase across the longest cell of the
/// surface. Both are 0 if there is no wave.
pub(super) fn shortest_wave(domain: &Domain, settings: &Settings) -> (f64, f64) {
    coarsest(domain).map_or((0.0, 0.0), |cell| cell.shortest_wave(settings))
}

/// Of the waves that were asked for, as the cells will see it before any `--refine`. Infinite if
/// there are none.
pub(super) fn shortest_wavelength(domain: &Domain, settings: &Settings) -> f64 {
    TAU / shortest_wave(domain, settings).0 * 2f64.powi(settings.refine as i32)
}

/// Whether the surface has π dofs or more to the shortest wavelength, all along it. With fewer, a
/// wave may be missing from both solutions of the estimate.
pub(super) fn are_followed(domain: &Domain, orders: &[u8], settings: &Settings) -> bool {
    let (wavenumber, _) = shortest_wave(domain, settings);
    let mut faces = domain.faces_of(Role::FreeSurface);
    faces.all(|face| wavenumber * domain.grid.chord(face) <= 2.0 * f64::from(orders[face.cell]))
}

/// Those asked for, or else an even range over the body's own waves or over the seas. A closed tank
/// without a body has none.
pub(super) fn chosen(domain: &Domain, settings: &Settings, log: &mut Log) -> Vec<f64> {
    let Some(cell) = coarsest(domain) else {
        if settings.omega.iter().any(|omega| omega.is_finite()) {
            log.note(
                "frequencies-ignored",
                "an unbounded fluid has one added mass at all frequencies",
            );
        }
        return vec![f64::INFINITY];
    };
    if domain.bodies.is_empty() && !domain.faces.iter().any(|face| face.role.is_open()) {
        if !settings.omega.is_empty() {
            let message = "nothing moves the water of a closed tank without a body, so only its sloshing frequencies are found; to shake the tank, name its walls body";
            log.note("frequencies-ignored", message);
        }
        return Vec::new();
    }
    if !settings.omega.is_empty() {
        return settings.omega.clone();
    }
    let resolved = cell.omega(0.8 * phase_resolved(settings), settings.gravity);
    let peaks = settings.seas.iter().map(|sea| TAU / sea.tp);
    let (first, last, count) = match peaks.clone().reduce(f64::min).zip(peaks.reduce(f64::max)) {
        Some((lowest, highest)) => (0.5 * lowest, (5.0 * highest).min(resolved), 400.0),
        None => {
            let last =
                (HIGHEST_DEFAULT * settings.gravity / domain.feature_size()).sqrt().min(resolved);
            (0.1 * last, last, 40.0)
        }
    };
    let first = first.min(0.5 * last);
    let rough = (last - first) / count;
    let decade = rough.log10().floor() as i32;
    let digit = [1.0, 2.0, 5.0, 10.0]
        .into_iter()
        .find(|digit| digit * 10f64.powi(decade) > 0.7 * rough)
        .unwrap_or(10.0);
    let multiple = |count: f64| {
        if decade < 0 {
            count * digit / 10f64.powi(-decade)
        } else {
            count * digit * 10f64.powi(decade)
        }
    };
    let [from, to] = [first, last].map(|omega| (omega / multiple(1.0) + 1e-6) as u32);
    (from.max(1)..=to).map(|count| multiple(count.into())).collect()
}

pub(super) fn warn_if_unresolved(domain: &Domain, settings: &Settings, log: &mut Log) {
    let Some(cell) = coarsest(domain) else { return };
    let ((_, phase), resolved) = (cell.shortest_wave(settings), phase_resolved(settings));
    if phase > resolved {
        log.warn("frequency-unresolved", format!(
            "above {:.3} rad/s the free surface's cells are too long for the waves: the one at {} is {} m long, and the shortest wave {} m; make them {} m or less all along the surface",
            cell.omega(resolved, settings.gravity), place(cell.at.x, cell.at.y), short(cell.size), short(TAU * cell.size / phase), short(cell.size * resolved / phase)
        ));
    }
}

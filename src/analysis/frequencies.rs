//! Which frequencies suit a body, and which its mesh resolves.

use std::f64::consts::TAU;

use super::goal::Goal;
use crate::boundary::OpenEnd;
use crate::diagnostics::{Log, place, short};
use crate::domain::{Domain, Role};
use crate::element::Point;
use crate::mesh::Bounds;
use crate::settings::Settings;
use crate::waves::{PropagatingMode, SeaBand, SeaState};

/// The default frequencies reach this ω²/g times the body's size.
pub(super) const HIGHEST_DEFAULT: f64 = 5.0;

/// Resonances of a floating body are sought up to this.
const HIGHEST_RESONANCE: f64 = 12.0;

/// The cost of a sweep grows fast with the wavelengths along the free surface. The default
/// frequencies stop at this many, unless the cells as drawn resolve more.
const MOST_WAVELENGTHS: f64 = 80.0;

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

/// The turn of a wave's phase, in radians, that one cell follows to about a part in a thousand,
/// at orders 1, 2, 3, 4 and above. A run that chooses its orders counts as of order 4.
fn phase_resolved(settings: &Settings) -> f64 {
    [0.3, 1.2, 2.4, 3.6].get(Goal::of(settings).order.unwrap_or(4) - 1).copied().unwrap_or(5.0)
}

impl Coarsest {
    fn highest_wavenumber(&self, omegas: impl Iterator<Item = f64>, settings: &Settings) -> f64 {
        omegas.filter(|omega| omega.is_finite()).reduce(f64::max).map_or(0.0, |omega| {
            PropagatingMode::new(omega * omega / settings.gravity, self.depth).wavenumber
        })
    }

    fn shortest_wave(&self, settings: &Settings) -> (f64, f64) {
        let wavenumber = self.highest_wavenumber(settings.omega.iter().copied(), settings);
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

/// Of the waves that were asked for and of one at `also`, as the cells will see it before any
/// `--refine`. Infinite if there are none.
pub(super) fn shortest_wavelength(domain: &Domain, settings: &Settings, also: Option<f64>) -> f64 {
    let omegas = settings.omega.iter().copied().chain(also);
    let wavenumber = coarsest(domain).map_or(0.0, |cell| cell.highest_wavenumber(omegas, settings));
    TAU / wavenumber * 2f64.powi(settings.refine as i32)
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
pub(super) fn chosen(
    domain: &Domain,
    settings: &Settings,
    seas: Option<SeaBand>,
    log: &mut Log,
) -> Vec<f64> {
    if !domain.has(Role::FreeSurface) {
        if settings.omega.iter().any(|omega| omega.is_finite()) {
            log.note(
                "frequencies-ignored",
                "an unbounded fluid has one added mass at all frequencies",
            );
        }
        return vec![f64::INFINITY];
    }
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
    let resolved = well_resolved(domain, settings);
    // `count` is about how many steps the range gets.
    let (first, last, count) = match seas {
        Some(SeaBand { lowest, needed, highest }) => {
            let needed = needed.min(highest_in_reach(domain, settings));
            (lowest, highest.min(resolved).max(needed), 400.0)
        }
        None => {
            let [last, _] = of_body(domain, settings);
            (0.1 * last, last, 40.0)
        }
    };
    let first = first.min(0.5 * last);
    round_steps(first, last, (last - first) / count)
}

/// The multiples of a round step near `rough`, from the last below `first` to the last below `last`.
/// Zero is left out.
pub(super) fn round_steps(first: f64, last: f64, rough: f64) -> Vec<f64> {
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

/// The highest default frequency without a sea, and the highest at which a resonance is sought.
pub(super) fn of_body(domain: &Domain, settings: &Settings) -> [f64; 2] {
    let at = |multiple: f64| (multiple * settings.gravity / domain.feature_size()).sqrt();
    let default = at(HIGHEST_DEFAULT).min(well_resolved(domain, settings));
    [default, at(HIGHEST_RESONANCE).min(highest_in_reach(domain, settings)).max(default)]
}

/// The frequencies that cover all the seas of some designs.
pub(super) fn of_seas<'a>(designs: impl IntoIterator<Item = &'a Settings>) -> Option<SeaBand> {
    designs.into_iter().flat_map(SeaState::all).map(SeaState::band).reduce(|a, b| SeaBand {
        lowest: a.lowest.min(b.lowest),
        needed: a.needed.max(b.needed),
        highest: a.highest.max(b.highest),
    })
}

/// The highest frequency that the cells resolve with room to spare, at the usual order.
fn well_resolved(domain: &Domain, settings: &Settings) -> f64 {
    let phase = 0.8 * phase_resolved(settings);
    coarsest(domain).map_or(f64::INFINITY, |cell| cell.omega(phase, settings.gravity))
}

/// The highest frequency that a run takes on unasked. If it may choose its orders, that is a
/// wavelength to a cell.
pub(super) fn highest_in_reach(domain: &Domain, settings: &Settings) -> f64 {
    let resolved = well_resolved(domain, settings);
    match coarsest(domain).filter(|_| Goal::of(settings).order.is_none()) {
        Some(cell) => {
            cell.omega(TAU, settings.gravity).min(affordable(domain, settings)).max(resolved)
        }
        None => resolved,
    }
}

/// The frequency at which the free surface is [`MOST_WAVELENGTHS`] long.
pub(super) fn affordable(domain: &Domain, settings: &Settings) -> f64 {
    let length: f64 = domain.faces_of(Role::FreeSurface).map(|it| domain.grid.chord(it)).sum();
    (settings.gravity * TAU * MOST_WAVELENGTHS / length).sqrt()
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

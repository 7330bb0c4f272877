//! The frequencies at which closed tanks slosh, with the bodies held.
//!
//! Their waves are not those of the run, so they have an adaptive loop and an estimate of their own.

use std::f64::consts::PI;
use std::sync::Arc;

use super::discretisation::Discretisation;
use super::goal::LARGE_ERROR;
use super::prepared::Analysis;
use super::step::{LEAST_ESTIMATE, SAFETY};
use crate::boundary::Boundaries;
use crate::diagnostics::{Log, Result};
use crate::domain::{Domain, Face, Role};
use crate::equation::Equation;
use crate::mesh::CellSide;
use crate::settings::Settings;
use crate::solve::sloshing_eigenvalues;
use crate::space::Space;

/// How many frequencies are reported.
const COUNT: usize = 8;

/// The loop takes no more steps than this, and grows to no more unknowns.
const MOST_STEPS: usize = 12;
const BUDGET: usize = 1_000_000;

/// With an error above this the cells are too long for the waves, and are split.
const UNRESOLVED: f64 = 3e-2;

#[derive(Clone, Default)]
pub(super) struct Sloshing {
    /// In rad/s, ascending.
    pub frequencies: Vec<f64>,
    /// The Fourier mode of each, round a body of revolution.
    pub harmonics: Vec<usize>,
    /// The largest relative error among them.
    pub error_estimate: Option<f64>,
    /// That in which they were found.
    pub space: Option<Arc<Space>>,
}

/// Empty if there is no closed tank.
pub(super) fn solve(analysis: &Analysis, log: &mut Log) -> Result<Sloshing> {
    let (settings, goal) = (&analysis.settings, analysis.goal);
    if Tanks::new(&analysis.domain, settings)?.is_none() {
        return Ok(Sloshing::default());
    }
    let mut discretisation = analysis.first_discretisation();
    let mut sloshing = Sloshing::default();
    for _ in 0..MOST_STEPS {
        discretisation.check_size(settings, false)?;
        sloshing = with_estimate(analysis, &discretisation)?;
        let error = sloshing.error_estimate.unwrap_or(0.0);
        if !goal.adapts || error < goal.linear {
            break;
        }
        discretisation = match discretisation.raised(settings) {
            Some(raised) if error < UNRESOLVED => raised,
            _ => discretisation.split(&vec![true; discretisation.domain.grid.edges.len()]),
        };
        if discretisation.size(settings) > BUDGET {
            break;
        }
    }
    let allowed = if goal.adapts { goal.linear } else { LARGE_ERROR };
    if let Some(error) = sloshing.error_estimate.filter(|&error| error >= allowed) {
        let message = format!(
            "the estimated error of the sloshing frequencies is {error:.1e}; use --tolerance, a higher order or a finer mesh"
        );
        log.warn("large-error", message);
    }
    if settings.has_losses() {
        let message = "the sloshing frequencies are without the losses: porous plates count as solid, walls reflect fully, and the surface is not damped";
        log.note("sloshing-without-losses", message);
    }
    Ok(sloshing)
}

fn with_estimate(analysis: &Analysis, discretisation: &Discretisation) -> Result<Sloshing> {
    let settings = &analysis.settings;
    let tanks = Tanks::new(&discretisation.domain, settings)?.expect("refining keeps the tanks");
    let first = if settings.axisymmetric { Equation::Revolution(0) } else { Equation::Plane };
    let space_of = |options| Space::new(Arc::clone(&discretisation.domain), &options, &[]);
    let space = space_of(discretisation.space(settings, first, true));
    let reference_space = || space_of(discretisation.reference_space(settings, first, true));
    let (reported, reference) = rayon::join(
        || tanks.modes(&space, first),
        || settings.estimate.then(|| tanks.modes(&reference_space(), first)),
    );
    let (reported, reference) = (reported?, reference.transpose()?);
    let error_estimate = reference.map(|reference| {
        // A space that lacks a mode has all of it wrong.
        let mut error: f64 = if reported.len() < COUNT { 1.0 } else { LEAST_ESTIMATE };
        for (found, wanted) in reported.iter().zip(&reference) {
            error = error.max(SAFETY * ((found.nu / wanted.nu).sqrt() - 1.0).abs());
        }
        error
    });
    let harmonics = reported.iter().map(|mode| mode.harmonic);
    Ok(Sloshing {
        frequencies: reported.iter().map(|mode| (settings.gravity * mode.nu).sqrt()).collect(),
        harmonics: harmonics.filter(|_| settings.axisymmetric).collect(),
        error_estimate,
        space: Some(Arc::new(space)),
    })
}

struct SloshingMode {
    /// ω²/g.
    nu: f64,
    harmonic: usize,
}

/// The pieces of water that have a free surface and no way out.
struct Tanks {
    count: usize,
    surface: Vec<CellSide>,
    /// ω²/g of the first mode in a rectangle round them all.
    lowest_nu: f64,
}

impl Tanks {
    fn new(domain: &Domain, settings: &Settings) -> Result<Option<Self>> {
        let is_surface = |face: &&Face| face.role == Role::FreeSurface;
        let mut basins = domain.closed_basins(&[]);
        basins.retain(|faces| faces.iter().any(|face| is_surface(&face)));
        if !basins.is_empty() && !settings.porous.is_empty() {
            // A chamber behind a porous screen is part of the sea.
            let passages = Boundaries::new(domain, settings, settings.radiation, true)?.passages();
            let closed = domain.closed_basins(&passages).concat();
            basins.retain(|faces| closed.iter().any(|face| face.at == faces[0].at));
        }
        let faces = basins.iter().flatten();
        Ok(domain.extent(faces.clone().map(|face| face.at)).map(|extent| {
            let wavenumber = PI / extent.sides().x;
            Self {
                count: basins.len(),
                surface: faces.filter(is_surface).map(|face| face.at).collect(),
                lowest_nu: wavenumber * (wavenumber * extent.sides().y).tanh(),
            }
        }))
    }

    /// The lowest, ascending. Every eigenvalue rises with the Fourier mode, so those are taken in
    /// turn until one adds nothing.
    fn modes(&self, space: &Space, first: Equation) -> Result<Vec<SloshingMode>> {
        let mut modes: Vec<SloshingMode> = Vec::new();
        for harmonic in 0.. {
            let equation = if harmonic == 0 { first } else { Equation::Revolution(harmonic) };
            // A constant potential in a tank has K = 0, and is no motion.
            let constants = if harmonic == 0 { self.count } else { 0 };
            let count = COUNT + constants;
            let values =
                sloshing_eigenvalues(space, equation, &self.surface, self.lowest_nu, count)?;
            modes
                .extend(values.into_iter().skip(constants).map(|nu| SloshingMode { nu, harmonic }));
            modes.sort_by(|a, b| a.nu.total_cmp(&b.nu));
            modes.truncate(COUNT);
            let adds_nothing = harmonic > 0 && modes.iter().all(|mode| mode.harmonic < harmonic);
            if first == Equation::Plane || adds_nothing {
                break;
            }
        }
        Ok(modes)
    }
}

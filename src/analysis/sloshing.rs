//! The frequencies at which closed tanks slosh, with the bodies held.
//!
//! Their waves are not those of the run, so they have an adaptive loop and an estimate of their own.

use std::f64::consts::PI;
use std::sync::Arc;

use super::adapt::{Discretisation, LEAST_ESTIMATE, SAFETY};
use crate::boundary::Boundaries;
use crate::diagnostics::{Log, Result};
use crate::domain::{Domain, Face, Role};
use crate::equation::Equation;
use crate::mesh::CellSide;
use crate::model::{LARGE_ERROR, Model};
use crate::solve::{Fields, sloshing_eigenmodes};
use crate::space::Space;

/// How many frequencies are reported.
const COUNT: usize = 8;

const MOST_STEPS: usize = 12;

/// The loop grows to no more unknowns than this.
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
    /// The space in which they were found.
    pub space: Option<Arc<Space>>,
    /// The shape of each, if fields are wanted.
    pub shapes: Vec<SloshingShape>,
}

/// The potential of a sloshing mode, as one among some fields.
#[derive(Clone)]
pub(crate) struct SloshingShape {
    pub fields: Arc<Fields>,
    pub field: usize,
}

/// The sloshing frequencies, starting from a discretisation. Empty if there is no closed tank.
pub(super) fn solve(
    model: &Model,
    first: impl FnOnce() -> Discretisation,
    with_shapes: bool,
    log: &mut Log,
) -> Result<Sloshing> {
    let method = &model.method;
    if Tanks::new(model, &model.water.drawn)?.is_none() {
        return Ok(Sloshing::default());
    }
    let mut discretisation = first();
    let mut sloshing = Sloshing::default();
    for _ in 0..MOST_STEPS {
        discretisation.check_size(method, false)?;
        sloshing = with_estimate(model, &discretisation, with_shapes)?;
        let error = sloshing.error_estimate.unwrap_or(0.0);
        if !method.adapts || error < method.goal.linear {
            break;
        }
        discretisation = match discretisation.raised(method) {
            Some(raised) if error < UNRESOLVED => raised,
            _ => discretisation.split(&vec![true; discretisation.domain.grid.edges.len()]),
        };
        if discretisation.size(method) > BUDGET {
            break;
        }
    }
    let allowed = if method.adapts { method.goal.linear } else { LARGE_ERROR };
    if let Some(error) = sloshing.error_estimate.filter(|&error| error >= allowed) {
        let message = format!(
            "the estimated error of the sloshing frequencies is {error:.1e}; use --tolerance, a higher order or a finer mesh"
        );
        log.warn("large-error", message);
    }
    if !model.water.losses.is_empty() {
        let message = "the sloshing frequencies are without the losses: porous plates count as solid, walls reflect fully, and the surface is not damped";
        log.note("sloshing-without-losses", message);
    }
    Ok(sloshing)
}

fn with_estimate(
    model: &Model,
    discretisation: &Discretisation,
    with_shapes: bool,
) -> Result<Sloshing> {
    let Model { water, method, .. } = model;
    let tanks = Tanks::new(model, &discretisation.domain)?.expect("refining keeps the tanks");
    let first = Equation::first(water.coordinates, &[]);
    let space_of =
        |options| Arc::new(Space::new(Arc::clone(&discretisation.domain), &options, &[]));
    let space = space_of(discretisation.space(method, first, true));
    let comparison_space = || space_of(discretisation.comparison_space(method, first, true));
    let (reported, comparison) = rayon::join(
        || tanks.modes(&space, first, with_shapes),
        || method.estimate.then(|| tanks.modes(&comparison_space(), first, false)),
    );
    let reported = reported?;
    let error_estimate = comparison.transpose()?.map(|comparison| {
        // A space that lacks a mode has all of it wrong.
        let mut error: f64 = if reported.len() < COUNT { 1.0 } else { LEAST_ESTIMATE };
        for (found, wanted) in reported.iter().zip(&comparison) {
            error = error.max(SAFETY * ((found.nu / wanted.nu).sqrt() - 1.0).abs());
        }
        error
    });
    let harmonics = reported.iter().map(|mode| mode.harmonic);
    Ok(Sloshing {
        frequencies: reported.iter().map(|mode| (water.gravity * mode.nu).sqrt()).collect(),
        harmonics: harmonics.filter(|_| water.is_axisymmetric()).collect(),
        error_estimate,
        space: Some(space),
        shapes: reported.iter().filter_map(|mode| mode.shape.clone()).collect(),
    })
}

struct SloshingMode {
    /// ω²/g.
    nu: f64,
    harmonic: usize,
    shape: Option<SloshingShape>,
}

/// The pieces of water that have a free surface and no way out.
struct Tanks {
    count: usize,
    surface: Vec<CellSide>,
    /// ω²/g of the first mode in a rectangle round them all.
    lowest_nu: f64,
}

impl Tanks {
    fn new(model: &Model, domain: &Domain) -> Result<Option<Self>> {
        let is_surface = |face: &&Face| face.role == Role::FreeSurface;
        let mut basins = domain.closed_basins(&[]);
        basins.retain(|faces| faces.iter().any(|face| is_surface(&face)));
        if !basins.is_empty() && !model.water.losses.porous.is_empty() {
            // A chamber behind a porous screen is part of the sea.
            let passages =
                Boundaries::new(domain, &model.water.losses, model.method.radiation, true)?
                    .passages();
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
    fn modes(
        &self,
        space: &Arc<Space>,
        first: Equation,
        with_shapes: bool,
    ) -> Result<Vec<SloshingMode>> {
        let mut modes: Vec<SloshingMode> = Vec::new();
        for harmonic in 0.. {
            let equation = if harmonic == 0 { first } else { Equation::Revolution(harmonic) };
            // A constant potential in a tank has K = 0, and is no motion.
            let constants = if harmonic == 0 { self.count } else { 0 };
            let count = COUNT + constants;
            let found = sloshing_eigenmodes(
                space,
                equation,
                &self.surface,
                self.lowest_nu,
                count,
                with_shapes,
            )?;
            let fields = found.shapes.map(Arc::new);
            for (field, &nu) in found.values.iter().enumerate().skip(constants) {
                let shape = fields.clone().map(|fields| SloshingShape { fields, field });
                modes.push(SloshingMode { nu, harmonic, shape });
            }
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

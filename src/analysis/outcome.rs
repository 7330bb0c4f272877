//! From a solution to the [`Results`] of each design that it serves.

use std::sync::Arc;
use std::time::Instant;

use super::prepared::Analysis;
use super::sloshing::Sloshing;
use super::step::Step;
use super::survey::summarise_corner;
use super::{adapt, directions, frequencies, natural, retardation, seas};
use crate::diagnostics::{Error, Log, Result, short};
use crate::results::{FORMAT, Frequency, Results};
use crate::space::Space;

/// The water, solved.
pub(super) struct Solved {
    pub step: Step,
    pub sloshing: Sloshing,
    /// What came up in solving.
    pub log: Log,
    pub start: Instant,
    /// From the start until the checks began.
    pub seconds: f64,
}

impl Solved {
    /// That of the first band, or else that of the sloshing modes.
    pub fn space(&self) -> &Arc<Space> {
        let first = self.step.bands.first().map(|band| &band.solutions[0].fields.space);
        first.or(self.sloshing.space.as_ref()).expect("a run without waves has a tank")
    }

    /// For each entry of the results, its band and its wave there.
    pub fn origins(&self, analysis: &Analysis) -> Vec<(usize, usize)> {
        let settings = &analysis.settings;
        let listed = directions::asked_for(settings).len() * settings.omega.len();
        let (mut origins, mut finite_so_far) = (Vec::new(), 0);
        for wave in &analysis.waves[..listed] {
            if wave.is_finite() {
                origins.push((0, finite_so_far));
                finite_so_far += 1;
            } else {
                origins.push((self.step.bands.len() - 1, 0));
            }
        }
        origins
    }
}

/// `entries` are each design's own in the step's first band.
pub(super) fn results(
    designs: &[&Analysis],
    entries: Vec<Vec<Frequency>>,
    solved: &Solved,
) -> Result<Vec<Result<Results>>> {
    let step = &solved.step;
    let mut logs = Vec::new();
    for (design, own) in designs.iter().zip(&entries) {
        let mut log = design.log.clone();
        log.append(&solved.log);
        let infinite = step.bands.iter().skip(1).flat_map(|band| &band.response.frequencies);
        adapt::warn_of_shortfall(design, step, own.iter().chain(infinite), &mut log);
        logs.push(log);
    }
    let natural = natural::frequencies(designs, step, &mut logs)?;
    let seas = match designs.iter().any(|design| design.settings.has_seas()) {
        true => seas::responses(designs, &step.bands[0], &entries, &mut logs)?,
        false => vec![Ok(Vec::new()); designs.len()],
    };

    let mut all = Vec::new();
    let of_designs = entries.into_iter().zip(logs).zip(natural.into_iter().zip(seas));
    for (design, ((entries, mut log), (natural_frequencies, seas))) in
        designs.iter().zip(of_designs)
    {
        all.push(gather(design, entries, solved).and_then(|results| {
            let mut results = Results { natural_frequencies, seas: seas?, ..results };
            retardation::check(&mut results, &mut log);
            Ok(Results { warnings: log.warnings, notes: log.notes, ..results })
        }));
    }
    let (prepare, total) = (designs[0].seconds, solved.start.elapsed().as_secs_f64());
    let stages = [
        ("prepare", prepare),
        ("solve", solved.seconds),
        ("checks", total - solved.seconds),
        ("total", prepare + total),
    ];
    for results in all.iter_mut().flatten() {
        let share = |(stage, seconds): (&str, f64)| (stage.into(), seconds / designs.len() as f64);
        results.seconds = stages.map(share).into();
    }
    Ok(all)
}

/// Without the natural frequencies, the seas, the messages and the times.
fn gather(analysis: &Analysis, mut entries: Vec<Frequency>, solved: &Solved) -> Result<Results> {
    entries.iter().chain(solved.step.entries()).try_for_each(check_finite)?;
    let mut listed = Vec::new();
    for (band, wave) in solved.origins(analysis) {
        // A design has its own entries at the finite frequencies, and shares the infinite one.
        listed.push(match band {
            0 if entries[wave].omega.is_finite() => std::mem::take(&mut entries[wave]),
            _ => solved.step.bands[band].response.frequencies[wave].clone(),
        });
    }
    for entry in &mut listed {
        entry.beside_waterlines.clear();
    }
    let (space, sloshing) = (solved.space(), &solved.sloshing);
    let orders = (0..space.grid().cells.len()).map(|cell| space.basis(cell).order);
    // A closed tank has a depth, though no wave comes in.
    let water_depth = match analysis.has_incident_waves() {
        true => analysis.depth,
        false => frequencies::depth(&analysis.domain),
    };
    Ok(Results {
        format: FORMAT,
        mesh: analysis.mesh,
        settings: analysis.settings.clone(),
        water_depth: Some(water_depth),
        unknowns: space.dimension(),
        orders: [orders.clone().min(), orders.max()].map(Option::unwrap_or_default),
        corners: space.corners().iter().map(summarise_corner).collect(),
        bodies: analysis.bodies.list.clone(),
        modes: analysis.bodies.modes.clone(),
        natural_frequencies: Vec::new(),
        ratio_damping: analysis.bodies.restraints.ratio_damping.clone(),
        frequencies: listed,
        seas: Vec::new(),
        sloshing_frequencies: sloshing.frequencies.clone(),
        sloshing_harmonics: sloshing.harmonics.clone(),
        sloshing_error_estimate: sloshing.error_estimate,
        warnings: Vec::new(),
        notes: Vec::new(),
        seconds: Default::default(),
    })
}

/// The last guard against a number that is not one.
fn check_finite(entry: &Frequency) -> Result<()> {
    let floating = entry.floating.iter().flat_map(|floating| &floating.mean_force);
    let estimate = entry
        .error_estimate
        .iter()
        .flat_map(|estimate| estimate.mean_force.iter().chain([&estimate.linear]));
    let tables =
        entry.added_mass.iter().chain(&entry.damping).chain(entry.mean_force.values()).flatten();
    if tables
        .chain(floating)
        .chain(estimate)
        .chain(entry.checks.values())
        .all(|value| value.is_finite())
    {
        return Ok(());
    }
    let message = format!(
        "the results at omega = {} are not finite; look at the mesh's unit and at its cells with `xfem check`",
        short(entry.omega)
    );
    Err(Error::new("singular-system", message))
}

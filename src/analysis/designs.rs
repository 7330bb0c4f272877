//! Several designs on one solution: runs that differ only in their masses, restraints and seas.
//!
//! The first design leads: the adaptive loop works on it. Each of the others takes its motions from
//! the same two solutions, and so has an error estimate of its own.

use std::collections::BTreeMap;
use std::time::Instant;

use super::band::{Band, Purpose};
use super::prepared::Analysis;
use super::step::{Step, add_estimates};
use super::{outcome, run};
use crate::diagnostics::{Log, Result};
use crate::hydro::{Bodies, float};
use crate::mesh::Mesh;
use crate::results::{Frequency, Results};
use crate::settings::Settings;

/// Without a tolerance, a design is solved again only if it misses the goal by this factor.
const LENIENCY: f64 = 10.0;

/// The results of each, at the same frequencies. All must [share a
/// solution](Settings::shares_solution_with). `log` holds the mesh's messages.
pub(crate) fn run_designs(
    mesh: &Mesh,
    designs: &[Settings],
    log: &Log,
) -> Vec<Result<(Results, Bodies)>> {
    debug_assert!(designs.iter().all(|design| designs[0].shares_solution_with(design)));
    let mut outcomes = BTreeMap::new();
    let mut queue = Queue::default();
    for index in least_damped_first(designs) {
        let analysis = match queue.analyses.first() {
            Some(lead) => lead.with_design(&designs[index]),
            None => Analysis::among(mesh, &designs[index], designs, &mut log.clone()),
        };
        match analysis {
            Ok(analysis) => queue.push(index, analysis.without_fields()),
            Err(error) => drop(outcomes.insert(index, Err(error))),
        }
    }

    let mut start = Instant::now();
    if let Err(error) = run::plan(&mut queue.analyses) {
        outcomes.extend(queue.take().map(|(index, _)| (index, Err(error.clone()))));
    }
    // Each round settles the design that leads it, and the others that its solution serves.
    while !queue.analyses.is_empty() {
        let mut served = match serve(&mut queue.analyses, start) {
            Ok(served) => served,
            Err(error) => BTreeMap::from([(0, Err(error))]),
        };
        for (place, (index, analysis)) in queue.take().enumerate() {
            match served.remove(&place) {
                Some(results) => {
                    outcomes.insert(index, results.map(|results| (results, analysis.bodies)));
                }
                None => queue.push(index, analysis),
            }
        }
        start = Instant::now();
    }
    outcomes.into_values().collect()
}

/// The designs that have no results yet. The first one leads.
#[derive(Default)]
struct Queue {
    /// Into the designs as they were given.
    indices: Vec<usize>,
    analyses: Vec<Analysis>,
}

impl Queue {
    fn push(&mut self, index: usize, analysis: Analysis) {
        self.indices.push(index);
        self.analyses.push(analysis);
    }

    /// Empties the queue.
    fn take(&mut self) -> impl Iterator<Item = (usize, Analysis)> + use<> {
        let Self { indices, analyses } = std::mem::take(self);
        indices.into_iter().zip(analyses)
    }
}

/// The least damped design should lead, as its resonances magnify errors most.
fn least_damped_first(designs: &[Settings]) -> Vec<usize> {
    // The sum mixes units, so only its order among like designs has a meaning.
    let amount = |settings: &Settings| {
        let linear = settings.damping.iter().flatten().chain(settings.damping_ratio.values());
        linear.sum::<f64>() + settings.wave_amplitude() * settings.drag.iter().sum::<f64>()
    };
    let mut order: Vec<usize> = (0..designs.len()).collect();
    order.sort_by(|&a, &b| amount(&designs[a]).total_cmp(&amount(&designs[b])));
    order
}

/// Solves for the first design. Gives the results of each that this solution serves, by its place
/// among them.
fn serve(designs: &mut [Analysis], start: Instant) -> Result<BTreeMap<usize, Result<Results>>> {
    let solved = run::solve(designs, start, &|_, _| {})?;
    let (step, lead) = (&solved.step, &designs[0]);
    let own = step.bands.first().map(|band| band.response.frequencies.clone());
    let mut offered = vec![Some(own.unwrap_or_default())];
    for batch in designs[1..].chunks(Band::batch_size(lead)) {
        offered.extend(followers(lead, batch, step)?);
    }

    let places: Vec<usize> = (0..designs.len()).filter(|&place| offered[place].is_some()).collect();
    let served: Vec<&Analysis> = places.iter().map(|&place| &designs[place]).collect();
    let entries = offered.into_iter().flatten().collect();
    let results = outcome::results(&served, entries, &solved)?;
    Ok(places.into_iter().zip(results).collect())
}

/// The entries of the step's first band for each of these designs. `None` for one that must lead a
/// solution of its own, as it fails or needs more accuracy.
fn followers(
    lead: &Analysis,
    designs: &[Analysis],
    step: &Step,
) -> Result<Vec<Option<Vec<Frequency>>>> {
    let Some(band) = step.bands.first() else { return Ok(vec![Some(Vec::new()); designs.len()]) };
    let afloat = |band: &Band, purpose: Purpose| -> Result<Vec<Option<Vec<Frequency>>>> {
        let held = band.response.held();
        let with_motions = |design: &Analysis| {
            let mut entries = held.clone();
            float(&design.problem(&band.boundaries, &band.waves), &mut entries).ok()?;
            Some(entries)
        };
        let mut sets: Vec<_> = designs.iter().map(with_motions).collect();
        band.add_floating(lead, purpose, sets.iter_mut().flatten().collect())?;
        Ok(sets)
    };
    if !lead.settings.estimate {
        return afloat(band, Purpose::Reported);
    }
    // The reference is gone if the adaptive loop went on to a step that was no better.
    let Some(reference) = step.references.first() else { return Ok(vec![None; designs.len()]) };
    let (sets, references) =
        rayon::join(|| afloat(band, Purpose::Reported), || afloat(reference, Purpose::Reference));

    let goal = lead.goal;
    let excess = |estimate| goal.excess(&estimate).into_iter().fold(0.0, f64::max);
    let leniency = if lead.settings.tolerance.is_some() { 1.0 } else { LENIENCY };
    let allowed = leniency * excess(step.worst()).max(1.0);
    let estimated = |(design, (entries, references)): (_, (Option<Vec<_>>, Option<Vec<_>>))| {
        let mut entries = entries?;
        add_estimates(design, &mut entries, &references?);
        let worst = band.eased_estimates(&entries).into_iter().map(excess).fold(0.0, f64::max);
        (!goal.adapts || worst < allowed).then_some(entries)
    };
    Ok(designs.iter().zip(sets?.into_iter().zip(references?)).map(estimated).collect())
}

#[test]
fn designs_on_one_solution_have_the_results_of_their_own_runs() {
    use crate::hydro::ErrorNorm;
    use crate::settings::{Mass, Mooring, Sea};
    let mesh = Mesh::read(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/coarse.msh")).unwrap();
    let mut held = Settings { order: Some(3), probes: vec![[2.0, -1.0]], ..Settings::default() };
    held.parts.insert("body".into(), [0.0; 2]);
    let mut free = held.clone();
    (free.body.mass, free.body.cog) = (Some(Mass::Auto), Some([0.0, -0.6]));
    let designs = [
        Settings { drag: vec![500.0; 3], seas: vec![Sea::new(0.5, 5.0)], ..free.clone() },
        Settings { moorings: vec![Mooring::new([1.0, -1.0], -30.0, 2e3)], ..free.clone() },
        Settings { damping_ratio: [("sway".into(), 0.1)].into(), ..free.clone() },
        Settings { damping_ratio: [("roll".into(), 0.1)].into(), ..free },
        held,
    ];
    let mut shared = run_designs(&mesh, &designs, &Log::default());
    assert!(shared.remove(2).is_err_and(|error| error.message.contains("no restoring force")));

    for (shared, bodies) in shared.into_iter().map(Result::unwrap) {
        let alone = Analysis::new(&mesh, &shared.settings).unwrap().run().unwrap().results;
        let norm = ErrorNorm { settings: &alone.settings, bodies: &bodies };
        for (found, wanted) in shared.frequencies.iter().zip(&alone.frequencies) {
            let gap = norm.difference(found, wanted);
            assert!(gap.linear.max(gap.mean_force.unwrap()) < 1e-6, "{gap:?}");
            let [a, b] = [found, wanted].map(|entry| entry.error_estimate.unwrap().linear);
            assert!((a / b - 1.0).abs() < 1e-3 && found.checks.keys().eq(wanted.checks.keys()));
        }
        let drift = |results: &Results| results.seas.iter().map(|it| it.mean_force[0]).sum::<f64>();
        assert!((drift(&shared) - drift(&alone)).abs() <= 1e-9 * drift(&alone));
        assert_eq!(shared.natural_frequencies.len(), alone.natural_frequencies.len());
        assert_eq!(shared.notes, alone.notes);
    }
}

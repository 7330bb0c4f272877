//! Solving an analysis. A single run and a study's designs take the same path.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use super::adapt::Discretisation;
use super::answers::Answers;
use super::outcome::Outcome;
use super::prepared::Analysis;
use super::second_order::{qtf, slow_drift};
use super::sloshing::{self, Sloshing, SloshingShape};
use crate::diagnostics::{Log, Progress, Reporter, Result};
use crate::hydro::SolvedWater;
use crate::hydrodynamics::Flow;
use crate::mesh::Mesh;
use crate::modes::LoadCase;
use crate::results::Results;
use crate::settings::{Settings, Side};
use crate::space::Space;

/// A solved problem.
#[non_exhaustive]
pub struct Run {
    /// What `results.json` holds.
    pub results: Results,
    /// The space of the first band, or else of the sloshing modes.
    pub(super) space: Arc<Space>,
    /// For each entry of the results, where its flows are.
    pub(super) origins: Vec<Origin>,
    /// The shape of each sloshing mode, if the run gives fields.
    pub(super) sloshing: Vec<SloshingShape>,
    /// `None` if no wave comes in.
    pub(crate) waves_from: Option<Side>,
}

/// Where the flows of one entry of the results are.
pub(super) struct Origin {
    pub solved: Arc<SolvedWater>,
    /// An index into the waves of that solution.
    pub wave: usize,
    /// The flows in waves that are no basic ones: of the floating bodies, and of held ones with vortices.
    pub responses: Vec<Flow>,
}

impl Analysis {
    /// Solves the problem, on the current rayon thread pool.
    pub fn run(&self) -> Result<Run> {
        self.run_with_progress(|_| {})
    }

    /// Solves the problem and says how far it has come.
    pub fn run_with_progress(&self, progress: impl Fn(Progress) + Sync) -> Result<Run> {
        self.run_of(&self.solve(&rising(&progress))?)
    }

    /// The run of the first design.
    pub(super) fn run_of(&self, outcome: &Outcome) -> Result<Run> {
        let results = outcome.results().swap_remove(0)?;
        let answers = &outcome.answers;
        let response = &answers.regular[0].as_ref().map_err(Clone::clone)?.response;
        let mut origins = Vec::new();
        for (_, wave) in answers.listed(&self.model) {
            let band = answers.bands.iter().find(|band| band.waves.contains(&wave));
            let band = band.expect("every wave is in a band");
            let local = band.in_solution[wave - band.waves.start];
            let flow = |case| Some(response[wave].motions_in(case)?.flow(local, case));
            let responses =
                [LoadCase::Fixed, LoadCase::Floating].into_iter().filter_map(flow).collect();
            origins.push(Origin { solved: Arc::clone(&band.solved), wave: local, responses });
        }
        // Round a body of revolution waves travel towards +x, though its open end is on the right.
        let water = &self.model.water;
        let side = if water.is_axisymmetric() { Some(Side::Left) } else { water.incoming };
        let waves_from = side.filter(|_| answers.plan.incident_frequencies(&self.model) > 0);
        let sloshing = outcome.sloshing.shapes.clone();
        Ok(Run { results, sloshing, space: Arc::clone(outcome.first_space()), origins, waves_from })
    }

    pub(super) fn solve(&self, progress: Reporter) -> Result<Outcome<'_>> {
        let start = Instant::now();
        let designs = self.variants.iter().flat_map(|variant| variant.design.clone()).collect();
        let mut answers = Answers::solve(self, designs, progress)?;
        let (highest, goal) = (answers.plan.highest(), self.model.method.goal);
        let first = || Discretisation::first(&self.model, &self.cells, highest, goal);
        let sloshing = sloshing::solve(&self.model, first, self.gives_fields, &mut answers.log)?;
        self.outcome(answers, sloshing, start, progress)
    }

    /// Adds the second-order loads to the first-order answers.
    pub(super) fn outcome(
        &self,
        mut answers: Answers,
        sloshing: Sloshing,
        start: Instant,
        progress: Reporter,
    ) -> Result<Outcome<'_>> {
        slow_drift::complete(&self.model, &mut answers)?;
        let omegas: Vec<f64> =
            answers.plan.omegas().into_iter().filter(|it| it.is_finite()).collect();
        let qtfs = qtf::of_designs(
            &self.model,
            &answers.designs,
            &omegas,
            progress,
            &mut answers.qtf_log,
        )?;
        Outcome::new(self, answers, sloshing, qtfs, start)
    }
}

/// A reporter that passes on only what goes forwards, as threads may report out of turn.
pub(super) fn rising(progress: &(dyn Fn(Progress) + Sync)) -> impl Fn(&'static str, f64) + Sync {
    let reached = Mutex::new(0.0);
    move |stage, fraction| {
        let mut reached = reached.lock().unwrap_or_else(PoisonError::into_inner);
        if fraction >= *reached {
            *reached = fraction;
            progress(Progress { stage, fraction });
        }
    }
}

/// The results of each of some settings, at the same frequencies. All must [share a
/// solution](Settings::shares_solution_with). `log` holds the mesh's messages.
pub(crate) fn run_designs(
    mesh: &Mesh,
    all: &[Settings],
    log: &Log,
    progress: &(dyn Fn(Progress) + Sync),
) -> Vec<Result<Results>> {
    debug_assert!(all.iter().all(|settings| all[0].shares_solution_with(settings)));
    let analysis = match Analysis::of_designs(mesh, all, &mut log.clone()) {
        Ok(analysis) => analysis.without_fields(),
        Err(error) => return all.iter().map(|it| it.validate().and(Err(error.clone()))).collect(),
    };
    let designs = || analysis.variants.iter().map(|variant| variant.design.as_ref());
    if designs().all(|design| design.is_err()) {
        return designs().filter_map(|design| design.err().cloned()).map(Err).collect();
    }
    match analysis.solve(&rising(progress)) {
        Ok(outcome) => outcome.results(),
        Err(error) => designs().map(|design| Err(design.err().unwrap_or(&error).clone())).collect(),
    }
}

#[test]
fn designs_on_one_solution_have_the_results_of_their_own_runs() {
    use crate::quantities::ErrorNorm;
    use crate::settings::{Mass, Mooring, Sea};
    let mesh = Mesh::read(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/coarse.msh")).unwrap();
    let mut held = Settings { order: Some(3), probes: vec![[2.0, -1.0]], ..Settings::default() };
    held.parts.insert("body".into(), [0.0; 2]);
    held.body.centre = Some([0.0; 2]);
    let mut free = held.clone();
    free.body.mass = Some(Mass::Auto);
    free.body.cog = Some([0.0, -0.6]);
    let designs = [
        Settings { drag: vec![500.0; 3], seas: vec![Sea::new(0.5, 5.0)], ..free.clone() },
        Settings { moorings: vec![Mooring::new([1.0, -1.0], -30.0, 2e3)], ..free.clone() },
        Settings { damping_ratio: [("sway".into(), 0.1)].into(), ..free.clone() },
        Settings { damping_ratio: [("roll".into(), 0.1)].into(), ..free },
        held,
    ];
    let mut shared = run_designs(&mesh, &designs, &Log::default(), &|_| {});
    assert!(shared.remove(2).is_err_and(|error| error.message.contains("no restoring force")));

    for shared in shared.into_iter().map(Result::unwrap) {
        let alone = Analysis::new(&mesh, &shared.settings).unwrap().run().unwrap().results;
        let norm =
            ErrorNorm::new(&alone.bodies, false, alone.settings.density, alone.settings.gravity);
        for (found, wanted) in shared.frequencies.iter().zip(&alone.frequencies) {
            let gap = norm.difference(found, wanted);
            assert!(gap.linear.max(gap.mean_force.unwrap()) < 1e-6, "{gap:?}");
            let [a, b] = [found, wanted].map(|entry| entry.error_estimate.unwrap());
            assert!((a.linear / b.linear - 1.0).abs() < 1e-3);
            assert!((a.corner_strength.unwrap() / b.corner_strength.unwrap() - 1.0).abs() < 1e-3);
            assert!(found.checks.keys().eq(wanted.checks.keys()));
        }
        let drift = |results: &Results| results.seas.iter().map(|it| it.mean_force[0]).sum::<f64>();
        assert!((drift(&shared) - drift(&alone)).abs() <= 1e-9 * drift(&alone));
        assert_eq!(shared.natural_frequencies.len(), alone.natural_frequencies.len());
        assert_eq!(shared.notes, alone.notes);
    }
}

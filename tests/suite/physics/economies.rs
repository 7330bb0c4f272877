//! What a run leaves out to save time changes no result by more than it says.

use std::sync::Mutex;

use xfem::results::Results;
use xfem::{Analysis, Export, Mass, MeanForce, Sea, Settings};

use crate::support::likeness::{assert_alike, difference};
use crate::support::sketch::Sketch;

fn buoy() -> (Sketch, Settings) {
    let mut settings = afloat();
    settings.axisymmetric = true;
    (Sketch::barge().half().rename("symmetry", "axis"), settings)
}

fn afloat() -> Settings {
    let mut settings = Settings::default();
    settings.body.mass = Some(Mass::Auto);
    settings.body.cog = Some([0.0, -0.7]);
    settings.body.gyration = Some(0.6);
    settings
}

fn solve(sketch: &Sketch, settings: &Settings, change: impl FnOnce(&mut Settings)) -> Results {
    let mut settings = settings.clone();
    change(&mut settings);
    Analysis::new(&sketch.mesh(), &settings).unwrap().run().unwrap().results
}

fn entry_alone(results: &Results, index: usize) -> Results {
    let mut alone = results.clone();
    alone.frequencies = vec![results.frequencies[index].clone()];
    alone
}

/// Long waves beside short ones get fewer Fourier modes, and cells of their own.
#[test]
fn each_wave_of_a_wide_range_has_the_results_of_its_own_run() {
    let omegas = [0.8, 2.0, 4.0, 7.0, 12.0];
    for (sketch, settings) in [buoy(), (Sketch::barge(), afloat())] {
        let together = solve(&sketch, &settings, |it| it.omega = omegas.into());
        for (index, omega) in omegas.into_iter().enumerate() {
            let alone = solve(&sketch, &settings, |it| it.omega = vec![omega]);
            assert_alike(&entry_alone(&together, index), &alone, 5e-6);
        }
    }
}

#[test]
fn a_seas_frequencies_state_their_own_errors_and_give_its_statistics_to_four_digits() {
    let mut oblique = afloat();
    oblique.headings = vec![40.0];
    for (sketch, mut settings) in [buoy(), (Sketch::barge(), oblique)] {
        settings.seas = vec![Sea::new(0.3, 3.0)];
        settings.damping = vec![vec![0.0; 3], vec![0.0, 800.0, 0.0], vec![0.0, 0.0, 300.0]];
        let found = solve(&sketch, &settings, |_| {});
        let wanted = solve(&sketch, &settings, |it| it.omega = found.settings.omega.clone());
        for (index, entry) in found.frequencies.iter().enumerate() {
            let estimate = entry.error_estimate.unwrap();
            let stated = estimate.linear.max(estimate.mean_force.unwrap());
            let error = difference(&entry_alone(&found, index), &entry_alone(&wanted, index));
            assert!(error < 2.0 * stated + 5e-6 && stated < 5e-4, "{error} at {}", entry.omega);
        }
        let [found, wanted] = [&found, &wanted].map(|results| &results.seas[0]);
        assert!((found.drift.unwrap() / wanted.drift.unwrap() - 1.0).abs() < 1e-4);
        for (found, wanted) in found.significant_motion.iter().zip(&wanted.significant_motion) {
            assert!((found / wanted - 1.0).abs() < 1e-4);
        }
    }
}

#[test]
fn frequencies_that_are_asked_for_keep_their_goal_beside_those_of_an_export() {
    let results = solve(&Sketch::barge(), &Settings::default(), |settings| {
        settings.omega = vec![1.0, 3.0];
        settings.exports = vec![Export::Retardation];
    });
    let estimate = |index: usize| results.frequencies[index].error_estimate.unwrap().linear;
    assert!(estimate(0) < 1e-6 && estimate(1) < 1e-6);
    assert!((2..results.frequencies.len()).all(|index| estimate(index) < 1e-4));
}

#[test]
fn without_mean_forces_a_round_body_gives_only_what_two_fourier_modes_get_right() {
    let (sketch, mut settings) = buoy();
    settings.omega = vec![2.0, 5.0];
    let mut whole = solve(&sketch, &settings, |it| it.probes = vec![[1.5, -0.5]]);
    for entry in &mut whole.frequencies {
        entry.mean_force.clear();
        entry.floating.as_mut().unwrap().mean_force.clear();
    }
    settings.mean_force = Some(MeanForce::None);
    assert_alike(&solve(&sketch, &settings, |it| it.probes = vec![[1.5, -0.5]]), &whole, 1e-6);

    let run = Analysis::new(&sketch.mesh(), &settings).unwrap().run().unwrap();
    whole.frequencies.iter_mut().for_each(|entry| entry.probes.clear());
    assert_alike(&run.results, &whole, 1e-6);
    let entry = &run.results.frequencies[1];
    assert!(entry.drift.is_none() && entry.error_estimate.unwrap().mean_force.is_none());
    assert!(entry.checks["energy"] < 1e-6 && entry.checks["floating_energy"] < 1e-6);
    assert!(entry.corner_strength.keys().eq(["heave", "pitch", "surge"]));
    assert!(run.sample(1, &[[1.5, -0.5]]).unwrap()[0].keys().eq(["heave", "pitch", "surge"]));
    assert!(run.results.notes.iter().any(|note| note.code == "loading-modes-only"));
}

#[test]
fn progress_never_falls_and_moves_in_small_steps() {
    let (sketch, mut settings) = buoy();
    settings.seas = vec![Sea::new(0.3, 3.0)];
    let fractions = Mutex::new(Vec::new());
    let analysis = Analysis::new(&sketch.mesh(), &settings).unwrap();
    analysis.run_with_progress(|now| fractions.lock().unwrap().push(now.fraction)).unwrap();
    let fractions = fractions.into_inner().unwrap();
    assert!(fractions.array_windows().all(|[from, to]| (0.0..0.3).contains(&(to - from))));
    assert!(fractions[0] == 0.0 && (0.9..=1.0).contains(fractions.last().unwrap()));
}

#[test]
#[ignore = "needs Gmsh"]
fn a_sweep_whose_whole_solutions_reach_round_off_ends_with_the_right_answer() {
    let hull =
        "--set beam=2.5 --set draft=1.8625 --set bottom_width=0.95375 --set depth=13.025 --order 3";
    let waves = "--omega 0.6555342004808,1.6472397858235,2.2775611324397,4.5102994135645";
    let [spread, direct] = ["--sea 0.12,3.8 --spreading 10", "--solver direct"].map(|more| {
        crate::support::common::solve("stock:trapezoid", &format!("{hull} {waves} {more}"))
    });
    for wave in 0..4 {
        let [found, wanted] = [&spread, &direct]
            .map(|it| it["frequencies"][wave]["added_mass"][1][1].as_f64().unwrap());
        assert!((found / wanted - 1.0).abs() < 1e-6, "{found} {wanted}");
    }
}

//! Errors against the finest run, and the rates at which they fall.

use super::trials::{Study, Trial};
use crate::hydro::{Bodies, ErrorNorm};
use crate::results::{Frequency, Results};

/// Of the linear quantities, and of the mean forces.
pub(super) type Pair = [Option<f64>; 2];

/// Faceting changes a hull's dimensions by less than this, and another hull's by more.
const SAME_SIZE: f64 = 0.02;
/// A rate from a smaller change in the unknowns would be noise.
const LEAST_GROWTH: f64 = 1.05;

pub(super) struct Convergence {
    /// The axis along which the runs are refined, if one has numbers.
    pub axis: Option<usize>,
    /// Runs that differ along that axis only, in rising order of unknowns.
    pub series: Vec<Vec<usize>>,
    /// For each run and frequency. Empty for a finest run, and for one that failed.
    errors: Vec<Vec<Pair>>,
    unknowns: Vec<f64>,
}

impl Convergence {
    pub fn of(study: &Study) -> Self {
        let count = |trial: &Trial| trial.outcome.as_ref().map_or(0.0, |it| it.unknowns as f64);
        let unknowns: Vec<f64> = study.trials.iter().map(count).collect();
        let growth = |series: &Vec<usize>| unknowns[series[series.len() - 1]] / unknowns[series[0]];
        let most_growth =
            |&axis: &usize| study.series(Some(axis)).iter().map(growth).fold(1.0, f64::max);
        let numeric = (0..study.axes.len()).rev().filter(|&axis| study.axes[axis].is_numeric());
        let axis = numeric.max_by(|a, b| most_growth(a).total_cmp(&most_growth(b)));

        let mut errors = vec![Vec::new(); study.trials.len()];
        for (index, trial, results) in study.solved() {
            let alike = study.solved().filter(|(_, other, theirs)| {
                study.same_physics(trial, other) && same_section(results, theirs)
            });
            let finest = alike.max_by(|(_, _, a), (_, _, b)| {
                a.unknowns.cmp(&b.unknowns).then(worst_estimate(b).total_cmp(&worst_estimate(a)))
            });
            if let Some((other, Trial { bodies: Some(bodies), .. }, finest)) = finest
                && other != index
            {
                errors[index] = differences(results, finest, bodies);
            }
        }
        Self { axis, series: study.series(axis), errors, unknowns }
    }

    /// At one frequency, or the largest over all.
    pub fn error(&self, run: usize, frequency: Option<usize>) -> Pair {
        let errors = self.errors[run].iter().enumerate();
        let chosen = errors.filter(|(index, _)| frequency.is_none_or(|wanted| wanted == *index));
        [0, 1].map(|kind| chosen.clone().filter_map(|(_, pair)| pair[kind]).reduce(f64::max))
    }

    /// The power of the cell size, taken as 1/√unknowns, since the run before in its series.
    pub fn rate(&self, run: usize, frequency: Option<usize>) -> Pair {
        let mut steps = self.series.iter().flat_map(|series| series.array_windows());
        let Some(&[before, _]) = steps.find(|[_, after]| *after == run) else { return [None; 2] };
        let growth = self.unknowns[run] / self.unknowns[before];
        let (old, new) = (self.error(before, frequency), self.error(run, frequency));
        let rate = |kind: usize| Some(2.0 * (old[kind]? / new[kind]?).ln() / growth.ln());
        [0, 1].map(|kind| rate(kind).filter(|rate| rate.is_finite() && growth >= LEAST_GROWTH))
    }
}

impl Study {
    fn series(&self, axis: Option<usize>) -> Vec<Vec<usize>> {
        let mut all: Vec<Vec<(usize, &Trial, &Results)>> = Vec::new();
        for run in self.solved() {
            let agrees = |other: &Trial| {
                (0..self.axes.len()).all(|i| Some(i) == axis || other.place[i] == run.1.place[i])
            };
            match all.iter_mut().find(|series| agrees(series[0].1)) {
                Some(series) => series.push(run),
                None => all.push(vec![run]),
            }
        }
        all.iter_mut().for_each(|series| series.sort_by_key(|(_, _, results)| results.unknowns));
        all.iter().map(|series| series.iter().map(|(index, ..)| *index).collect()).collect()
    }

    /// Whether two runs differ only in the method and in constants.
    fn same_physics(&self, one: &Trial, other: &Trial) -> bool {
        let is_physical =
            |i: &usize| self.axes[*i].option.is_some_and(|option| option.is_physical());
        (0..self.axes.len()).filter(is_physical).all(|i| one.place[i] == other.place[i])
    }
}

/// A constant may change the section and not just its mesh. Runs are then not each other's errors.
fn same_section(one: &Results, other: &Results) -> bool {
    let same_bodies = one.bodies.iter().zip(&other.bodies).all(|(a, b)| {
        let sizes = [a.beam - b.beam, a.draft - b.draft, (a.area - b.area) / a.length];
        sizes.iter().all(|gap| gap.abs() <= SAME_SIZE * a.length)
    });
    let same_waves = one.frequencies.iter().zip(&other.frequencies).all(|(a, b)| {
        let (k, other_k) = (a.wavenumber.unwrap_or(0.0), b.wavenumber.unwrap_or(0.0));
        a.omega == b.omega && a.heading == b.heading && (k - other_k).abs() <= 1e-9 * k
    });
    one.modes == other.modes && same_bodies && same_waves
}

fn worst_estimate(results: &Results) -> f64 {
    let estimates = results.frequencies.iter().filter_map(|frequency| frequency.error_estimate);
    estimates.map(|estimate| estimate.linear).fold(0.0, f64::max)
}

fn differences(results: &Results, finest: &Results, bodies: &Bodies) -> Vec<Pair> {
    let difference = |(own, better): (&Frequency, &Frequency)| {
        let gap = ErrorNorm { settings: &finest.settings, bodies }.difference(own, better);
        [Some(gap.linear), gap.mean_force]
    };
    results.frequencies.iter().zip(&finest.frequencies).map(difference).collect()
}

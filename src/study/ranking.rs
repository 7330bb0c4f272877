//! Methods and meshes compared at equal cost.

use super::convergence::Convergence;
use super::trials::Study;

/// Costs within this ratio of each other are equal.
const SAME_COST: f64 = 1.05;

/// What is ranked: the series of a study that refines, and otherwise its single runs.
pub(super) struct Contenders {
    /// The runs of each contender.
    pub runs: Vec<Vec<usize>>,
    /// The axis along which a contender's runs differ.
    pub along: Option<usize>,
}

impl Contenders {
    pub fn of(study: &Study, convergence: &Convergence) -> Self {
        if study.growth(&convergence.series) >= SAME_COST {
            return Self { runs: convergence.series.clone(), along: convergence.axis };
        }
        Self { runs: study.solved().map(|(run, _)| vec![run]).collect(), along: None }
    }

    /// Series are compared by their unknowns. Single runs cannot be interpolated to a common number
    /// of those, so they are compared where they have as many cells of the same order.
    pub fn cost(&self, study: &Study, run: usize) -> f64 {
        match self.along {
            Some(_) => study.run(run).results.unknowns as f64,
            None => study.run(run).resolution(),
        }
    }
}

/// A contender's costs and errors, in rising order of cost.
pub(super) type CostCurve = Vec<[f64; 2]>;

/// The error at a cost, between two runs by the power law that joins them. There is none far
/// beyond the runs.
pub(super) fn error_at(curve: &CostCurve, cost: f64) -> Option<f64> {
    for &[[from, first], [to, second]] in curve.array_windows() {
        if from < cost && cost < to && first > 0.0 && second > 0.0 {
            return Some(first * (second / first).powf((cost / from).ln() / (to / from).ln()));
        }
    }
    let gap = |run: &&[f64; 2]| (run[0] / cost).ln().abs();
    let nearest = curve.iter().min_by(|a, b| gap(a).total_cmp(&gap(b)))?;
    (gap(&nearest) < SAME_COST.ln()).then_some(nearest[1])
}

/// The greatest cost among those that the most of these curves reach, if two or more do.
fn common_cost(curves: &[&CostCurve]) -> Option<f64> {
    let reached = |cost: f64| curves.iter().filter(|it| error_at(it, cost).is_some()).count();
    let costs = curves.iter().copied().flatten().map(|&[cost, _]| (reached(cost), cost));
    let (count, cost) = costs.max_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)))?;
    (count > 1).then_some(cost)
}

/// Groups of curves that share a cost, each with that cost and with the best curve first; and the
/// curves that share none.
pub(super) fn rankings(curves: &[CostCurve]) -> (Vec<(f64, Vec<usize>)>, Vec<usize>) {
    let mut groups = Vec::new();
    let mut left = Vec::from_iter(0..curves.len());
    while let Some(cost) = common_cost(&left.iter().map(|&it| &curves[it]).collect::<Vec<_>>()) {
        let error = |index: usize| error_at(&curves[index], cost).unwrap_or(f64::INFINITY);
        let mut group: Vec<usize> =
            left.extract_if(.., |it| error_at(&curves[*it], cost).is_some()).collect();
        group.sort_by(|&a, &b| error(a).total_cmp(&error(b)));
        groups.push((cost, group));
    }
    (groups, left)
}

#[test]
fn errors_are_interpolated_and_never_extrapolated() {
    let slow = vec![[100.0, 1e-2], [1e4, 1e-4]];
    let fast = vec![[10.0, 1.0], [1e3, 1e-6]];
    assert!((error_at(&slow, 1e3).unwrap() - 1e-3).abs() < 1e-15);
    assert_eq!([error_at(&fast, 1010.0), error_at(&fast, 2e3)], [Some(1e-6), None]);
    let curves = [slow, fast, vec![[1e6, 1e-8]], vec![[1e6, 1e-9]], vec![[1e8, 1e-9]]];
    assert_eq!(rankings(&curves), (vec![(1e6, vec![3, 2]), (1e3, vec![1, 0])], vec![4]));
}

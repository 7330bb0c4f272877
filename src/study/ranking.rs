//! Methods and meshes compared at equal cost.

use super::convergence::{Convergence, LEAST_GROWTH};
use super::trials::Study;

/// What is ranked: the series of a study that refines, and otherwise its single runs. With them
/// comes the axis along which a contender's runs differ.
pub(super) fn contenders(
    study: &Study,
    convergence: &Convergence,
) -> (Vec<Vec<usize>>, Option<usize>) {
    if study.growth(&convergence.series) >= LEAST_GROWTH {
        return (convergence.series.clone(), convergence.axis);
    }
    (study.solved().map(|(run, _)| vec![run]).collect(), None)
}

/// A contender's unknowns and errors, in rising order of unknowns.
pub(super) type Curve = Vec<[f64; 2]>;

/// The error at a cost, between two runs by the power law that joins them. There is none far
/// beyond the runs.
pub(super) fn error_at(curve: &Curve, cost: f64) -> Option<f64> {
    for &[[from, first], [to, second]] in curve.array_windows() {
        if from < cost && cost < to && first > 0.0 && second > 0.0 {
            return Some(first * (second / first).powf((cost / from).ln() / (to / from).ln()));
        }
    }
    let gap = |run: &&[f64; 2]| (run[0] / cost).ln().abs();
    let nearest = curve.iter().min_by(|a, b| gap(a).total_cmp(&gap(b)))?;
    (gap(&nearest) < LEAST_GROWTH.ln()).then_some(nearest[1])
}

/// The greatest cost among those that the most of these curves reach, if two or more do.
fn common_cost(curves: &[&Curve]) -> Option<f64> {
    let reached = |cost: f64| curves.iter().filter(|it| error_at(it, cost).is_some()).count();
    let costs = curves.iter().copied().flatten().map(|&[cost, _]| (reached(cost), cost));
    let (count, cost) = costs.max_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)))?;
    (count > 1).then_some(cost)
}

/// Groups of curves that share a cost, each with that cost and with the best curve first; and the
/// curves that share none.
pub(super) fn rankings(curves: &[Curve]) -> (Vec<(f64, Vec<usize>)>, Vec<usize>) {
    let (mut groups, mut left) = (Vec::new(), Vec::from_iter(0..curves.len()));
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
    let (slow, fast) = (vec![[100.0, 1e-2], [1e4, 1e-4]], vec![[10.0, 1.0], [1e3, 1e-6]]);
    assert!((error_at(&slow, 1e3).unwrap() - 1e-3).abs() < 1e-15);
    assert_eq!([error_at(&fast, 1010.0), error_at(&fast, 2e3)], [Some(1e-6), None]);
    let curves = [slow, fast, vec![[1e6, 1e-8]], vec![[1e6, 1e-9]], vec![[1e8, 1e-9]]];
    assert_eq!(rankings(&curves), (vec![(1e6, vec![3, 2]), (1e3, vec![1, 0])], vec![4]));
}

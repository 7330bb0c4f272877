//! The quadratic transfer functions of `--qtf`, each solved beside a comparison that tells its error.

use super::{obstacle, obstacle_afloat, solve};
use crate::analysis::adapt::{Discretisation, LEAST_ESTIMATE, SAFETY};
use crate::analysis::cells::Cells;
use crate::diagnostics::{Error, Log, Reporter, Result};
use crate::hydro::{Purpose, SecondOrderWater};
use crate::hydrodynamics::Flow;
use crate::linalg::Complex;
use crate::model::{Design, LARGE_ERROR, Model};
use crate::modes::LoadCase;
use crate::pair_loads::{FlowPair, PairLoad, PairLoadSource};
use crate::quantities::LEAST_SIZE;
use crate::response::respond;
use crate::results::{Qtf, QtfMatrices, QtfProblem};
use crate::settings::{QtfKind, limits};

/// Without a tolerance, the goal of the estimate.
const DEFAULT_GOAL: f64 = 1e-4;

/// The space is refined no more than this many times, nor beyond so many unknowns.
const MOST_REFINEMENTS: usize = 4;
const MOST_UNKNOWNS: usize = 400_000;

/// A refinement that leaves more than this share of the estimate is the last.
const STALL: f64 = 0.7;

/// Frequencies that xfem chose are thinned until they have no more sums and differences than this.
const MOST_COMBINED_BY_DEFAULT: usize = 2000;

/// Frequencies that differ by less than this share of the highest are solved as one.
const SAME: f64 = 1e-11;

/// A difference below this share of the highest frequency takes the limit beside the diagonal.
const LEAST_DIFFERENCE: f64 = 1e-6;

/// Refuses a run that cannot give the transfer functions that it asks for.
pub(in crate::analysis) fn check(model: &Model) -> Result<()> {
    let Some(kind) = model.waves.qtf else { return Ok(()) };
    let waves = &model.waves;
    let omegas: Vec<f64> = waves.omega.iter().copied().filter(|it| it.is_finite()).collect();
    let cause = if !waves.headings.iter().all(|heading| heading.is_square_on()) {
        Some("there is a heading or spreading")
    } else if omegas.is_empty() && !waves.omega.is_empty() {
        Some("no frequency is finite")
    } else {
        obstacle(&model.water)
    };
    if let Some(cause) = cause {
        let message = format!(
            "--qtf is for one section in square-on waves over a bed, without losses, but {cause}. The mean forces and the slow drift in a sea need no --qtf"
        );
        return Err(Error::new("qtf-unavailable", message));
    }
    if omegas.len() > limits::QTF_FREQUENCIES
        || Pairs::new(&omegas, kind).omegas.len() > limits::FREQUENCIES
    {
        let message = format!(
            "--qtf takes up to {} frequencies, with up to {} different sums and differences; give fewer than these {}, or space them evenly as `--omega FIRST:LAST:COUNT` does",
            limits::QTF_FREQUENCIES,
            limits::FREQUENCIES,
            omegas.len()
        );
        return Err(Error::new("too-many-frequencies", message));
    }
    Ok(())
}

/// The transfer functions of each design, if they were asked for. `planned` are the run's finite
/// frequencies, in the order of the results.
pub(in crate::analysis) fn of_designs(
    model: &Model,
    designs: &[Design],
    planned: &[f64],
    progress: Reporter,
    log: &mut Log,
) -> Result<Vec<Option<Qtf>>> {
    let Some(kind) = model.waves.qtf else { return Ok(vec![None; designs.len()]) };
    progress("second order", 0.0);
    let pairs = listed_pairs(model, planned, kind, log);
    if let Some(cause) = obstacle_afloat(&model.water)
        && designs.iter().any(Design::any_floats)
    {
        log.warn("qtf-withheld", format!(
            "the transfer functions of the floating body are not known, since {cause}; only those of the held body are given"
        ));
    }

    let method = &model.method;
    let goal = method.tolerance.unwrap_or(DEFAULT_GOAL);
    let highest = pairs.omegas.iter().copied().reduce(f64::max);
    let cells = Cells::new(model, highest, &mut Log::default())?;
    let mut discretisation = Discretisation::first(model, &cells, highest, method.goal);
    let mut best = estimated(model, &discretisation, designs, &pairs)?;
    for _ in 0..MOST_REFINEMENTS {
        let Some(error) = worst(&best).filter(|&error| method.adapts && error >= goal) else {
            break;
        };
        let all_edges = vec![true; discretisation.domain.grid.edges.len()];
        discretisation =
            discretisation.raised(method).unwrap_or_else(|| discretisation.split(&all_edges));
        if discretisation.size(method) > MOST_UNKNOWNS {
            break;
        }
        let finer = estimated(model, &discretisation, designs, &pairs)?;
        let left = worst(&finer).unwrap_or(0.0) / error;
        if left < 1.0 {
            best = finer;
        }
        if left > STALL {
            break;
        }
    }
    if let Some(error) = worst(&best).filter(|&it| it > method.tolerance.unwrap_or(LARGE_ERROR)) {
        log.warn("qtf-large-error", format!(
            "the estimated error of the second-order transfer functions is {error:.1e}; mesh the free surface finer, most of all at a sloping waterline, or leave out the highest frequencies"
        ));
    }
    Ok(best.into_iter().map(Some).collect())
}

fn listed_pairs(model: &Model, planned: &[f64], kind: QtfKind, log: &mut Log) -> Pairs {
    if !model.waves.omega.is_empty() {
        let finite = model.waves.omega.iter().copied().filter(|omega| omega.is_finite());
        return Pairs::new(&finite.collect::<Vec<_>>(), kind);
    }
    let mut stride = planned.len().div_ceil(limits::QTF_FREQUENCIES);
    loop {
        let pairs = Pairs::new(&planned.iter().copied().step_by(stride).collect::<Vec<_>>(), kind);
        if pairs.omegas.len() <= MOST_COMBINED_BY_DEFAULT {
            if stride > 1 {
                log.note("qtf-thinned", format!(
                    "the second-order transfer functions are given at {} of the {} frequencies, which `qtf.omega` lists; give --omega to choose them",
                    pairs.listed, planned.len()
                ));
            }
            return pairs;
        }
        stride += 1;
    }
}

/// The pairs of some frequencies, and the waves that they need.
struct Pairs {
    /// The listed frequencies, and then their sums and differences.
    omegas: Vec<f64>,
    listed: usize,
    /// Each pair once for each kind. Its flows count the listed frequencies.
    pairs: Vec<FlowPair>,
}

impl Pairs {
    fn new(listed: &[f64], kind: QtfKind) -> Self {
        let highest = listed.iter().copied().fold(0.0, f64::max);
        let mut omegas = listed.to_vec();
        let key = |omega: f64| (omega / (SAME * highest)).round() as i64;
        let mut waves: rustc_hash::FxHashMap<i64, usize> =
            listed.iter().map(|&omega| key(omega)).zip(0..).collect();
        let kinds: &[bool] = match kind {
            QtfKind::Difference => &[false],
            QtfKind::Sum => &[true],
            QtfKind::Both => &[false, true],
        };
        let mut pairs = Vec::new();
        for &is_sum in kinds {
            for j in 0..listed.len() {
                for k in 0..=j {
                    let flows = if listed[j] >= listed[k] { [j, k] } else { [k, j] };
                    let [higher, lower] = flows.map(|flow| listed[flow]);
                    let omega = if is_sum { higher + lower } else { higher - lower };
                    let wave = (is_sum || omega > LEAST_DIFFERENCE * highest).then(|| {
                        *waves.entry(key(omega)).or_insert_with(|| {
                            omegas.push(omega);
                            omegas.len() - 1
                        })
                    });
                    pairs.push(FlowPair { flows, is_sum, wave });
                }
            }
        }
        Self { omegas, listed: listed.len(), pairs }
    }
}

fn worst(all: &[Qtf]) -> Option<f64> {
    all.iter().filter_map(Qtf::error_estimate).reduce(f64::max)
}

/// A run that is free to choose its space reports the comparison's values, whose error the estimate
/// bounds too.
fn estimated(
    model: &Model,
    discretisation: &Discretisation,
    designs: &[Design],
    pairs: &Pairs,
) -> Result<Vec<Qtf>> {
    let evaluate = |purpose| evaluate(model, discretisation, purpose, designs, pairs);
    if !model.method.estimate {
        return evaluate(Purpose::Reported);
    }
    let (plain, better) =
        rayon::join(|| evaluate(Purpose::Reported), || evaluate(Purpose::Comparison));
    let (mut reported, other) =
        if model.method.adapts { (better?, plain?) } else { (plain?, better?) };
    for (reported, other) in reported.iter_mut().zip(&other) {
        let floating = reported.floating.iter_mut().zip(&other.floating);
        for (problem, other) in [(&mut reported.fixed, &other.fixed)].into_iter().chain(floating) {
            let differences = problem.difference.iter_mut().zip(&other.difference);
            for (matrices, other) in differences.chain(problem.sum.iter_mut().zip(&other.sum)) {
                let error = SAFETY * relative_gap(model, matrices, other);
                matrices.error_estimate = Some(error.max(LEAST_ESTIMATE));
            }
        }
    }
    Ok(reported)
}

/// The largest difference of two transfer functions over their largest entry.
fn relative_gap(model: &Model, first: &QtfMatrices, second: &QtfMatrices) -> f64 {
    let mut gap = 0.0f64;
    let mut size = LEAST_SIZE * model.water.specific_weight();
    for (first, second) in [(&first.quadratic, &second.quadratic), (&first.total, &second.total)] {
        for ((first, second), mode) in first.iter().zip(second).zip(model.water.bodies.modes.iter())
        {
            for (a, b) in first.iter().flatten().zip(second.iter().flatten()) {
                gap = gap.max((a - b).norm() / mode.arm);
                size = size.max(a.norm() / mode.arm);
            }
        }
    }
    gap / size
}

fn evaluate(
    model: &Model,
    discretisation: &Discretisation,
    purpose: Purpose,
    designs: &[Design],
    pairs: &Pairs,
) -> Result<Vec<Qtf>> {
    let (solved, mut hydrodynamics) = solve(model, discretisation, &[0.0], &pairs.omegas, purpose)?;
    hydrodynamics.waves.truncate(pairs.listed);
    // The tail errs by the size of a mode that is left out, and the coefficients by its square.
    let digits =
        0.5 * discretisation.digits + if purpose == Purpose::Comparison { 2.0 } else { 1.0 };
    let source = SecondOrderWater::new(solved, digits);

    let held = |wave| Flow::new(wave, LoadCase::Fixed, vec![Complex::ZERO; 3]);
    let fixed = problem(&source, &(0..pairs.listed).map(held).collect::<Vec<_>>(), pairs);
    let is_known_afloat = obstacle_afloat(&model.water).is_none();
    let mut all = Vec::new();
    for response in respond(&hydrodynamics, designs) {
        // A design that has no motions fails with its own error, among the first-order results.
        let response = response.ok().filter(|_| is_known_afloat);
        let flows: Option<Vec<Flow>> = response.and_then(|response| {
            response.iter().enumerate().map(|(wave, at)| at.floating_flow(wave)).collect()
        });
        all.push(Qtf {
            omega: pairs.omegas[..pairs.listed].to_vec(),
            fixed: fixed.clone(),
            floating: flows.map(|flows| problem(&source, &flows, pairs)),
        });
    }
    Ok(all)
}

fn problem(source: &SecondOrderWater, flows: &[Flow], pairs: &Pairs) -> QtfProblem {
    let found = source.pair_loads(flows, &pairs.pairs);
    let zeros = vec![vec![vec![Complex::ZERO; flows.len()]; flows.len()]; 3];
    let empty =
        || QtfMatrices { quadratic: zeros.clone(), total: zeros.clone(), error_estimate: None };
    let mut problem = QtfProblem::default();
    for (&FlowPair { flows: [j, k], is_sum, wave }, load) in pairs.pairs.iter().zip(found.loads) {
        let PairLoad { quadratic, mut total } = load;
        if wave.is_none() && pairs.omegas[j] != pairs.omegas[k] {
            total
                .iter_mut()
                .zip(found.set_downs[j])
                .for_each(|(total, set_down)| *total += set_down);
        }
        let kind = if is_sum { &mut problem.sum } else { &mut problem.difference };
        let matrices = kind.get_or_insert_with(empty);
        for (matrices, loads) in
            [(&mut matrices.quadratic, quadratic), (&mut matrices.total, total)]
        {
            for (matrix, load) in matrices.iter_mut().zip(loads) {
                let load = if j == k && !is_sum { load.re.into() } else { load };
                matrix[k][j] = if is_sum { load } else { load.conj() };
                matrix[j][k] = load;
            }
        }
    }
    if problem.difference.is_some() {
        let in_mode = |mode: usize| found.set_downs.iter().map(|it| it[mode]).collect();
        problem.set_down = (0..3).map(in_mode).collect();
    }
    problem
}

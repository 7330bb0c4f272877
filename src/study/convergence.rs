//! The series in which runs are refined, and the rates at which their errors fall.

use super::families::Family;
use super::grid::Target;
use super::numbers::{RunNumbers, Subject};
use super::sizes::CellSize;
use super::trials::Study;

/// A rate between cells that differ in size by a smaller factor would be noise.
const LEAST_REFINEMENT: f64 = 1.09;
/// The cells on the bodies must shrink too, by this factor. Otherwise the mesh was only stretched.
const LEAST_REFINEMENT_ON_BODIES: f64 = 1.04;
/// Rates are against the size on the bodies if that falls by this power of the mean size, or more.
const UNEVEN_REFINEMENT: f64 = 1.25;
/// Meshes whose areas differ by more than this share cover different water.
const SAME_AREA: f64 = 0.02;
/// An error below this is round-off.
const ROUND_OFF: f64 = 1e-13;

/// Why a run has no rate.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum NoRate {
    Alone,
    Coarsest,
    Reference,
    SameSize,
    TooSmall,
    NoError,
}

impl NoRate {
    /// What stands in the place of the rate.
    pub fn word(self) -> &'static str {
        match self {
            Self::Alone => "alone",
            Self::Coarsest => "coarsest",
            Self::Reference => "reference",
            Self::SameSize => "same size",
            Self::TooSmall => "too small",
            Self::NoError => "no error",
        }
    }

    pub fn meaning(self) -> &'static str {
        match self {
            Self::Alone => "no varied number refines this run; vary refine or a cell size",
            Self::Coarsest => "a rate needs a coarser run before it",
            Self::Reference => "the finest run has no error; --reference converged gives it one",
            Self::SameSize => {
                "the cells are not refined throughout, as when only the order, the stretching or the extent of the water changes; also vary refine or a cell size"
            }
            Self::TooSmall => "the error is below what the reference can tell",
            Self::NoError => {
                "this run, the one before it or the reference lacks the quantity, or it is zero"
            }
        }
    }
}

pub(super) struct Convergence<'a> {
    study: &'a Study,
    /// The index of the axis along which the runs are refined, if there is one.
    pub axis: Option<usize>,
    /// Runs of one family that differ along that axis only, from the coarsest to the finest.
    pub series: Vec<Vec<usize>>,
    pub cell_size: CellSize,
    /// For each run that was solved, its family and the index of its series.
    places: Vec<Option<(&'a Family, usize)>>,
}

impl Study {
    fn series(&self, axis: Option<usize>) -> Vec<Vec<usize>> {
        let mut all: Vec<_> =
            self.families.iter().flat_map(|family| self.lines(&family.runs, axis)).collect();
        for series in &mut all {
            series.sort_by(|&a, &b| self.run(a).resolution().total_cmp(&self.run(b).resolution()));
        }
        all
    }

    /// The largest factor by which a size falls from the start of any series to its end.
    fn refinement(&self, all: &[Vec<usize>], size: CellSize) -> f64 {
        let ratio = |series: &Vec<usize>| {
            Some(size.of(self.run(series[0]))? / size.of(self.run(*series.last()?))?)
        };
        all.iter().filter_map(ratio).fold(1.0, f64::max)
    }

    /// The largest factor by which the resolution grows along any series.
    pub(super) fn growth(&self, all: &[Vec<usize>]) -> f64 {
        let ratio = |series: &Vec<usize>| {
            Some(self.run(*series.last()?).resolution() / self.run(series[0]).resolution())
        };
        all.iter().filter_map(ratio).fold(1.0, f64::max)
    }

    /// Whether one run's mesh is a refinement of another's.
    fn refines(&self, fine: usize, coarse: usize, size: CellSize) -> bool {
        let [fine, coarse] = [fine, coarse].map(|run| self.run(run));
        let ratio = |size: CellSize| Some(size.of(coarse)? / size.of(fine)?);
        (fine.results.mesh.area / coarse.results.mesh.area - 1.0).abs() < SAME_AREA
            && ratio(size).is_some_and(|ratio| ratio >= LEAST_REFINEMENT)
            && ratio(CellSize::OnBodies).is_none_or(|ratio| ratio >= LEAST_REFINEMENT_ON_BODIES)
    }

    /// The numbers or inputs that make the cells smallest; failing that, those that add most
    /// functions.
    fn refining_axis(&self) -> Option<usize> {
        let mut best: Option<((f64, f64), usize)> = None;
        for (index, axis) in self.axes.iter().enumerate() {
            let is_input = axis.variables.iter().any(|it| matches!(it.target, Target::Input));
            let all = self.series(Some(index));
            if !(is_input || axis.abscissa().is_some()) || all.iter().all(|it| it.len() == 1) {
                continue;
            }
            let mut refined = all.clone();
            refined.retain(|it| {
                let sizes = [CellSize::Mean, CellSize::OnBodies];
                sizes.iter().any(|&size| self.refines(it[it.len() - 1], it[0], size))
            });
            let merit = (self.growth(&refined), self.growth(&all));
            if best.is_none_or(|(so_far, _)| merit > so_far) {
                best = Some((merit, index));
            }
        }
        best.map(|(_, index)| index)
    }
}

impl<'a> Convergence<'a> {
    pub fn of(study: &'a Study) -> Self {
        let axis = study.refining_axis();
        let series = study.series(axis);
        let mut places = vec![None; study.trials.len()];
        for family in &study.families {
            for &run in &family.runs {
                places[run] = series.iter().position(|it| it.contains(&run)).map(|it| (family, it));
            }
        }
        let on_bodies = study.refinement(&series, CellSize::OnBodies);
        let mean = study.refinement(&series, CellSize::Mean);
        let is_uneven = on_bodies > mean.powf(UNEVEN_REFINEMENT).max(LEAST_REFINEMENT);
        let cell_size = if is_uneven { CellSize::OnBodies } else { CellSize::Mean };
        Self { study, axis, series, cell_size, places }
    }

    /// A run's cell size in m.
    pub fn size(&self, run: usize) -> Option<f64> {
        self.cell_size.of(self.study.run(run))
    }

    /// Whether the cells are refined along any series, so that there may be rates.
    pub fn has_rates(&self) -> bool {
        self.series.iter().flatten().any(|&run| self.coarser(run).is_some())
    }

    /// The nearest run before this one in its series whose mesh this one refines.
    pub fn coarser(&self, run: usize) -> Option<usize> {
        let series = &self.series[self.places[run]?.1];
        let before = &series[..series.iter().position(|&other| other == run)?];
        before.iter().copied().rfind(|&other| self.study.refines(run, other, self.cell_size))
    }

    /// All runs in the order of the tables: a series at a time if there are any, and last those
    /// that failed.
    pub fn rows(&self) -> Vec<usize> {
        let all = 0..self.study.trials.len();
        if self.axis.is_none() {
            return all.collect();
        }
        let failed = all.filter(|&run| self.places[run].is_none());
        self.series.iter().flatten().copied().chain(failed).collect()
    }

    /// The power of the cell size with which an error has fallen since the coarser run: in one row,
    /// or its largest in all.
    pub fn rate(
        &self,
        runs: &[RunNumbers],
        run: usize,
        subject: &Subject,
        row: Option<usize>,
    ) -> Result<f64, NoRate> {
        let (family, series) = self.places[run].ok_or(NoRate::NoError)?;
        let series = &self.series[series];
        let Some(coarser) = self.coarser(run) else {
            let is_refined = |&other: &usize| self.study.refines(other, run, self.cell_size);
            return Err(match series.len() {
                1 => NoRate::Alone,
                _ if series.iter().any(is_refined) => NoRate::Coarsest,
                _ => NoRate::SameSize,
            });
        };
        let floor = match &family.converged {
            None if run == family.finest => return Err(NoRate::Reference),
            Some(Ok(converged)) => subject.kind().worst(&converged.results).unwrap_or(ROUND_OFF),
            _ => ROUND_OFF,
        };
        let error = subject.error();
        let [old, new] = [coarser, run].map(|run| runs[run].largest(&error, row));
        let (old, new) = old.zip(new).ok_or(NoRate::NoError)?;
        if old.min(new) <= floor {
            return Err(NoRate::TooSmall);
        }
        let (large, small) = self.size(coarser).zip(self.size(run)).ok_or(NoRate::NoError)?;
        Ok((old / new).ln() / (large / small).ln())
    }

    /// Adds the rate of each error that a run has of these subjects.
    pub fn add_rates(&self, runs: &mut [RunNumbers], subjects: &[Subject]) {
        for subject in subjects {
            for run in 0..runs.len() {
                let rows = 0..runs[run].values(&subject.error()).len();
                let rates: Vec<_> =
                    rows.map(|row| self.rate(runs, run, subject, Some(row)).ok()).collect();
                if !rates.is_empty() {
                    runs[run].set(subject.rate(), rates);
                }
            }
        }
    }
}

//! A run's flows at any points of the water, and the cells on which they were solved.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::run::Run;
use super::sloshing::SloshingShape;
use crate::diagnostics::{Error, Result};
use crate::domain::Domain;
use crate::element::Local;
use crate::hydro::{Flows, Sample, Sampler, flow_at};
use crate::hydrodynamics::Flow;
use crate::mesh::CellLocator;
use crate::results::{Probe, Results};
use crate::space::Space;

impl Run {
    /// The flow at some points (x, y) of the water, for the entry of [`Results::frequencies`] with
    /// this index. Each point gives what a probe there would: the flow in each load case, by name.
    ///
    /// The error estimate does not cover these values; it does cover those of [`Settings::probes`].
    ///
    /// ```
    /// # use xfem::{Analysis, Mesh, Settings};
    /// let mut settings = Settings::default();
    /// settings.omega = vec![0.5];
    /// let run = Analysis::new(&Mesh::read("meshes/rectangle.msh")?, &settings)?.run()?;
    ///
    /// // A long wave hardly notices the body.
    /// let flows = run.sample(0, &[[-3.0, 0.0], [3.0, 0.0]])?;
    /// assert!((flows[1]["fixed"].elevation.unwrap().norm() - 1.0).abs() < 0.05);
    /// # Ok::<(), xfem::Error>(())
    /// ```
    ///
    /// [`Results::frequencies`]: crate::results::Results::frequencies
    /// [`Settings::probes`]: crate::Settings::probes
    pub fn sample(
        &self,
        frequency: usize,
        points: &[[f64; 2]],
    ) -> Result<Vec<BTreeMap<String, Probe>>> {
        self.sample_at_azimuth(frequency, points, 0.0)
    }

    /// As [`Self::sample`], for points (r, y) round a body of revolution. The azimuth is in degrees
    /// from the direction in which the waves travel.
    pub fn sample_at_azimuth(
        &self,
        frequency: usize,
        points: &[[f64; 2]],
        azimuth: f64,
    ) -> Result<Vec<BTreeMap<String, Probe>>> {
        if frequency >= self.origins.len() {
            let count = self.origins.len();
            let message =
                format!("there is no frequency {frequency} to sample; give an index below {count}");
            return Err(Error::new("bad-setting", message));
        }
        self.flows_at(frequency, points.iter().map(|&point| (point, azimuth))).into_iter().collect()
    }

    /// The flows at each of some points with its azimuth, or the error of one that is not in the water.
    pub(crate) fn flows_at(
        &self,
        frequency: usize,
        points: impl Iterator<Item = ([f64; 2], f64)>,
    ) -> Vec<Result<BTreeMap<String, Probe>>> {
        let view = self.view_of(frequency);
        let RunSampler { mut sampler, flows, .. } = view.sampler(&[frequency]);
        let locator = CellLocator::new(&view.domain().grid);
        let at_point = |(point, azimuth): ([f64; 2], f64)| {
            let probes = flow_at(&mut sampler, &locator, point.into(), azimuth)?;
            Ok(flows.iter().map(|flow| flow.name.clone()).zip(probes).collect())
        };
        points.map(at_point).collect()
    }

    /// The run on the cells of its first band, or else of its sloshing modes.
    pub(crate) fn view(&self) -> RunView<'_> {
        RunView { results: &self.results, run: self, space: &self.space }
    }

    /// The shapes of the sloshing modes, with the run on their cells.
    pub(crate) fn sloshing_shapes(&self) -> Option<(RunView<'_>, &[SloshingShape])> {
        let space = &self.sloshing.first()?.fields.space;
        Some((RunView { space, ..self.view() }, &self.sloshing))
    }

    fn view_of(&self, frequency: usize) -> RunView<'_> {
        RunView { space: self.origins[frequency].solved.space(), ..self.view() }
    }

    /// Splits some indices into `results.frequencies` wherever the next was solved on other cells.
    pub(crate) fn by_cells<'a>(&self, frequencies: &'a [usize]) -> Vec<(RunView<'_>, &'a [usize])> {
        let solved = |&frequency: &usize| &self.origins[frequency].solved;
        let groups = frequencies.chunk_by(|a, b| Arc::ptr_eq(solved(a), solved(b)));
        groups.map(|group| (self.view_of(group[0]), group)).collect()
    }
}

/// A run, seen on the cells of one of its solutions. Each band of waves has cells of its own.
#[derive(Clone, Copy)]
pub(crate) struct RunView<'a> {
    pub results: &'a Results,
    run: &'a Run,
    space: &'a Space,
}

impl<'a> RunView<'a> {
    /// The whole water, with any cells that were fitted or split.
    pub fn domain(&self) -> &'a Domain {
        &self.space.domain
    }

    pub fn is_enriched(&self, cell: usize) -> bool {
        self.space.enriched(cell) > 0
    }

    /// The lowest exponent of the corner at a cell's vertex, if there is one.
    pub fn exponent_at(&self, cell: usize, vertex: usize) -> Option<f64> {
        self.space.exponent_at(cell, vertex)
    }

    pub fn order(&self, cell: usize) -> usize {
        self.space.basis(cell).order
    }

    /// Evaluates the flows at these indices into `results.frequencies`, in that order. There must be
    /// at least one, and all must have been solved on this view's cells.
    pub fn sampler(&self, frequencies: &[usize]) -> RunSampler<'a> {
        let solved = &self.run.origins[frequencies[0]].solved;
        debug_assert!(std::ptr::eq(self.space, &**solved.space()));
        let modes = &solved.water.bodies.modes;
        let mut flows = Vec::new();
        let mut labels = Vec::new();
        for &frequency in frequencies {
            let origin = &self.run.origins[frequency];
            let mut basic = Flow::basic(origin.wave, modes.len(), solved.has_incident_waves());
            basic.retain(|flow| origin.responses.iter().all(|other| other.case != flow.case));
            for flow in basic.into_iter().chain(origin.responses.clone()) {
                if flow.case.has_incident_wave() && !solved.has_whole_incident_flow {
                    continue;
                }
                labels.push(FlowLabel { frequency, name: flow.case.name(modes).into() });
                flows.push(flow);
            }
        }
        let sampler = Sampler::new(solved, Flows::new(solved, flows));
        RunSampler { sampler, flows: labels.into(), samples: Vec::new() }
    }
}

/// Which flow of a run is meant.
pub(crate) struct FlowLabel {
    /// An index into the results' frequencies.
    pub frequency: usize,
    /// The name of its load case.
    pub name: String,
}

/// Evaluates some of a run's flows anywhere. It holds scratch space, so give each thread a clone.
#[derive(Clone)]
pub(crate) struct RunSampler<'a> {
    sampler: Sampler<'a>,
    flows: Arc<[FlowLabel]>,
    samples: Vec<Sample>,
}

impl RunSampler<'_> {
    pub fn flows(&self) -> &[FlowLabel] {
        &self.flows
    }

    /// Entry `flow * points.len() + point`. All values are finite.
    pub fn sample(&mut self, cell: usize, points: &[Local]) -> &[Sample] {
        self.sample_at_azimuth(cell, points, 0.0)
    }

    /// The same round a body of revolution, at an azimuth in radians.
    pub fn sample_at_azimuth(&mut self, cell: usize, points: &[Local], azimuth: f64) -> &[Sample] {
        self.samples.clear();
        self.sampler.sample(cell, points, azimuth, &mut self.samples);
        &self.samples
    }
}

//! A run's flows at any points of the water.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::run::Run;
use crate::diagnostics::{Error, Result};
use crate::element::Local;
use crate::hydro::{Sample, Sampler, flow_at};
use crate::mesh::CellLocator;
use crate::results::Probe;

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
        let RunSampler { mut samplers, flows, .. } = self.sampler(&[frequency]);
        let locator = CellLocator::new(&self.domain().grid);
        let at_point = |&point: &[f64; 2]| {
            let probes =
                flow_at(&mut samplers[0], &locator, &self.results.settings, point.into(), azimuth)?;
            Ok(flows.iter().map(|flow| flow.name.clone()).zip(probes).collect())
        };
        points.iter().map(at_point).collect()
    }

    /// Evaluates the flows at these indices into `results.frequencies`, in that order.
    pub(crate) fn sampler(&self, frequencies: &[usize]) -> RunSampler<'_> {
        let (mut samplers, mut labels) = (Vec::new(), Vec::new());
        for frequencies in frequencies.chunk_by(|&a, &b| self.origins[a].0 == self.origins[b].0) {
            let band = &self.bands[self.origins[frequencies[0]].0];
            let waves: Vec<usize> =
                frequencies.iter().map(|&index| self.origins[index].1).collect();
            let flows = band.response.flows.at(&waves);
            for (flows, &frequency) in
                flows.list.chunks(flows.list.len() / waves.len()).zip(frequencies)
            {
                let names = flows.iter().map(|flow| flow.case.name(&self.results.modes));
                labels.extend(names.map(|name| FlowLabel { frequency, name: name.into() }));
            }
            samplers.push(Sampler::new(&band.solutions, flows, &band.waves, self.depth));
        }
        RunSampler { samplers, flows: labels.into(), samples: Vec::new() }
    }
}

/// Which flow of a run is meant.
pub(crate) struct FlowLabel {
    /// An index into the results' frequencies.
    pub frequency: usize,
    /// Of its load case.
    pub name: String,
}

/// Evaluates some of a run's flows anywhere. It holds scratch space, so give each thread a clone.
#[derive(Clone)]
pub(crate) struct RunSampler<'a> {
    samplers: Vec<Sampler<'a>>,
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
        for sampler in &mut self.samplers {
            sampler.sample(cell, points, azimuth, &mut self.samples);
        }
        &self.samples
    }
}

//! A solved problem: its results, and its flows for whoever wants fields.

use std::time::Instant;

use super::pass::Pass;
use super::results::{FORMAT, Frequency, Results};
use super::{Analysis, corner};
use crate::diagnostics::{Error, Log, Result, short};
use crate::domain::Domain;
use crate::element::Local;
use crate::hydro::{self, Flow, Flows, Sample, sea_response};
use crate::system::Fields;

/// A solved problem.
#[non_exhaustive]
pub struct Run {
    /// What `results.json` holds.
    pub results: Results,
    /// The finite frequencies first, then the infinite one.
    bands: Vec<(Fields, Flows)>,
    /// For each entry of the results, its band and its index there.
    places: Vec<(usize, usize)>,
}

impl Run {
    pub(super) fn new(
        analysis: &Analysis,
        pass: Pass,
        mut log: Log,
        start: Instant,
    ) -> Result<Self> {
        let (settings, solved) = (&analysis.settings, start.elapsed().as_secs_f64());
        let (mut bands, mut entries) = (Vec::new(), Vec::new());
        for mut band in pass.bands {
            analysis.scene(&pass.ends, &band.omegas).complete(
                &band.solution,
                settings.route(),
                &mut band.response,
            );
            entries.push(band.response.frequencies);
            bands.push((band.solution.fields, band.response.flows));
        }
        let mut finite = 0..;
        let place = |omega: &f64| {
            if omega.is_finite() { (0, finite.next().unwrap_or(0)) } else { (bands.len() - 1, 0) }
        };
        let places: Vec<(usize, usize)> = settings.omega.iter().map(place).collect();
        let take = |(&(band, index), omega): (&(usize, usize), &f64)| {
            let entry: &mut Frequency = &mut entries[band][index];
            if omega.is_finite() { std::mem::take(entry) } else { entry.clone() }
        };
        let frequencies: Vec<Frequency> = places.iter().zip(&settings.omega).map(take).collect();
        frequencies.iter().try_for_each(check_finite)?;

        let in_waves: Vec<&Frequency> =
            frequencies.iter().filter(|entry| entry.reflection.is_some()).collect();
        let seas =
            settings.seas.iter().map(|&sea| sea_response(sea, &in_waves, &mut log)).collect();
        let (space, orders) =
            (&bands[0].0.space, pass.plan.orders.iter().map(|&order| usize::from(order)));
        let total = start.elapsed().as_secs_f64();
        let seconds = [
            ("prepare", analysis.seconds),
            ("solve", solved),
            ("checks", total - solved),
            ("total", analysis.seconds + total),
        ];
        let results = Results {
            format: FORMAT,
            mesh: analysis.mesh,
            settings: settings.clone(),
            unknowns: space.count(),
            orders: [orders.clone().min(), orders.max()].map(Option::unwrap_or_default),
            corners: space.corners().iter().map(corner).collect(),
            bodies: analysis.bodies.list.clone(),
            modes: analysis.bodies.modes.clone(),
            frequencies,
            seas,
            warnings: log.warnings,
            notes: log.notes,
            seconds: seconds.into_iter().map(|(stage, seconds)| (stage.into(), seconds)).collect(),
        };
        Ok(Self { results, bands, places })
    }

    /// The cells that were solved on: the whole water, with any cells that were split.
    pub(crate) fn domain(&self) -> &Domain {
        &self.bands[0].0.space.domain
    }

    pub(crate) fn is_enriched(&self, cell: usize) -> bool {
        self.bands[0].0.space.enriched(cell) > 0
    }

    pub(crate) fn order(&self, cell: usize) -> usize {
        self.bands[0].0.space.basis(cell).order
    }

    /// Evaluates the flows at these indices into `results.frequencies`, in that order.
    pub(crate) fn sampler(&self, frequencies: &[usize]) -> Sampler<'_> {
        let group = |group: &[usize]| {
            let (fields, flows) = &self.bands[self.places[group[0]].0];
            (
                fields,
                flows.at(&group
                    .iter()
                    .map(|&index| (self.places[index].1, index))
                    .collect::<Vec<_>>()),
            )
        };
        let groups: Vec<(&Fields, Flows)> = frequencies
            .chunk_by(|&a, &b| self.places[a].0 == self.places[b].0)
            .map(group)
            .collect();
        let flows = groups.iter().flat_map(|(_, flows)| flows.list.clone()).collect();
        Sampler {
            groups: groups.into(),
            flows,
            scratch: hydro::Sampler::default(),
            samples: Vec::new(),
        }
    }
}

/// The last guard against a number that is not one.
fn check_finite(entry: &Frequency) -> Result<()> {
    let floating = entry.floating.iter().flat_map(|floating| &floating.mean_force);
    let estimate = entry
        .error_estimate
        .iter()
        .flat_map(|estimate| estimate.mean_force.iter().chain([&estimate.linear]));
    let tables =
        entry.added_mass.iter().chain(&entry.damping).chain(entry.mean_force.values()).flatten();
    if tables
        .chain(floating)
        .chain(estimate)
        .chain(entry.checks.values())
        .all(|value| value.is_finite())
    {
        return Ok(());
    }
    let message = format!(
        "the results at omega = {} are not finite; look at the mesh's unit and at its cells with `xfem check`",
        short(entry.omega)
    );
    Err(Error::new("singular-system", message))
}

/// Evaluates flows anywhere. It holds scratch space, so give each thread a clone.
#[derive(Clone)]
pub(crate) struct Sampler<'a> {
    groups: std::sync::Arc<[(&'a Fields, Flows)]>,
    flows: std::sync::Arc<[Flow]>,
    scratch: hydro::Sampler,
    samples: Vec<Sample>,
}

impl Sampler<'_> {
    pub fn flows(&self) -> &[Flow] {
        &self.flows
    }

    /// Entry `flow * points.len() + point`. Always finite: a point on a singular corner is
    /// moved a little into the cell for its velocity.
    pub fn sample(&mut self, cell: usize, points: &[Local]) -> &[Sample] {
        self.samples.clear();
        for (fields, flows) in self.groups.iter() {
            self.samples.extend_from_slice(self.scratch.sample(fields, flows, cell, points));
        }
        &self.samples
    }
}

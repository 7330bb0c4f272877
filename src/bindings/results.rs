//! A run's results, which are all of it that can be stored.

use std::sync::Arc;

use super::arrays::LabelledArrays;
use crate::analysis::Run;
use crate::diagnostics::{Error, Message, Result};
use crate::output::capytaine;
use crate::output::json::to_json;
use crate::results::Results;
use crate::settings::{Export, Side};

/// The results of a run.
pub struct RunResults {
    held: Held,
    /// Whether the waves come from the right, which the results state only if that was asked for.
    pub waves_from_right: bool,
}

enum Held {
    InRun(Arc<Run>),
    Alone(Box<Results>),
}

impl RunResults {
    fn results(&self) -> &Results {
        match &self.held {
            Held::InRun(run) => &run.results,
            Held::Alone(results) => results,
        }
    }

    pub(super) fn of(run: &Arc<Run>) -> Self {
        Self {
            held: Held::InRun(Arc::clone(run)),
            waves_from_right: run.waves_from == Some(Side::Right),
        }
    }

    /// Reads what [`Self::to_json`] wrote.
    pub fn from_json(json: &str, waves_from_right: bool) -> Result<Self> {
        let damaged = |cause| {
            Error::new(
                "bad-results",
                format!("cannot read the stored results: {cause}; solve again"),
            )
        };
        Ok(Self {
            held: Held::Alone(serde_json::from_str(json).map_err(damaged)?),
            waves_from_right,
        })
    }

    /// The text of `results.json`.
    pub fn to_json(&self) -> String {
        to_json(self.results())
    }

    /// The warnings, and then the notes.
    pub fn messages(&self) -> [&[Message]; 2] {
        [&self.results().warnings, &self.results().notes]
    }

    /// The frequency and the heading of each entry of the results' frequencies.
    pub fn waves(&self) -> Vec<(f64, Option<f64>)> {
        self.results().frequencies.iter().map(|entry| (entry.omega, entry.heading)).collect()
    }

    /// For each of the results' seas, the name of its spectrum if it was measured.
    pub fn spectra(&self) -> Vec<Option<String>> {
        self.results().seas.iter().map(|sea| sea.spectrum.clone()).collect()
    }

    /// Every quantity that the run has.
    pub fn arrays(&self) -> LabelledArrays {
        LabelledArrays::of(self.results(), |_| true)
    }

    /// The contents of `capytaine.nc`, whether or not the run was asked to export it.
    pub fn capytaine(&self) -> Result<Vec<u8>> {
        let refusal = |reason| Error::new("cannot-export", format!("Capytaine's dataset {reason}"));
        let mut results = self.results().clone();
        if results.settings.headings.iter().any(|&heading| heading != 0.0) {
            return Err(refusal(
                "holds one added mass for all directions, and a section's changes with the heading; leave --heading out",
            ));
        }
        results.settings.exports.push(Export::Netcdf);
        results.settings.waves_from = self.waves_from_right.then_some(Side::Right);
        let dataset = (!results.bodies.is_empty()).then(|| capytaine::dataset(&results)).flatten();
        dataset.ok_or_else(|| {
            refusal("holds the loads of waves on bodies; solve a mesh with a body and an open boundary, at a finite frequency")
        })
    }
}

//! One sea as a file lists it, and its check and conversion to SI.

use std::f64::consts::TAU;

use crate::diagnostics::{Error, Log, Result, counted, short};
use crate::settings::Spectrum;

const FEWEST_POINTS: usize = 3;

/// In m. No sea on record has a significant height near this.
const HIGHEST_SEA: f64 = 30.0;

/// A density of nothing but nines marks a missing value if it is this many times every other one.
const SPIKE: f64 = 3.0;

/// The end of a message about a file that may be some instrument's own.
pub(super) const RECIPE: &str = "an instrument's or a model's own file can be converted with wavespectra, as \"Other instruments\" in docs/irregular-seas.md shows";

/// Why a file's directions make no difference.
pub(super) const DIRECTIONS_UNUSED: &str = "the file's directions are not used: all of a sea's energy comes from --heading, or round it with --spreading";

pub(super) fn bad(message: impl Into<String>) -> Error {
    Error::new("bad-spectrum", message)
}

/// What a density is listed against, or is per.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Variable {
    Hertz,
    RadiansPerSecond,
    Period,
}

impl Variable {
    fn omega(self, value: f64) -> f64 {
        match self {
            Self::Hertz => TAU * value,
            Self::RadiansPerSecond => value,
            Self::Period => TAU / value,
        }
    }

    /// The variable's change for a unit change of ω, which turns a density per it into one per rad/s.
    fn slope(self, omega: f64) -> f64 {
        match self {
            Self::Hertz => 1.0 / TAU,
            Self::RadiansPerSecond => 1.0,
            Self::Period => TAU / (omega * omega),
        }
    }
}

/// One density of a record, in the file's units.
pub(super) struct Sample {
    pub line: usize,
    /// The frequency or the period.
    pub at: f64,
    pub density: f64,
}

pub(super) struct Record {
    /// What tells it from the file's other seas.
    pub label: String,
    pub samples: Vec<Sample>,
    pub abscissa: Variable,
    /// What the density is per.
    pub per: Variable,
    /// The metres in the density's unit of length.
    pub metres: f64,
}

impl Record {
    /// A record in m²/Hz against Hz.
    pub fn per_hertz(label: String, samples: Vec<Sample>) -> Self {
        Self { label, samples, abscissa: Variable::Hertz, per: Variable::Hertz, metres: 1.0 }
    }

    pub fn is_calm(&self) -> bool {
        self.samples.iter().all(|sample| sample.density == 0.0)
    }

    /// The first sample that marks a missing value, as 99, 999.9 and 9999 do. A storm can have a
    /// density of 99 m²/Hz, but not all alone.
    pub fn missing_sample(&self) -> Option<&Sample> {
        let is_nines = |density: f64| {
            density >= 99.0 && density.to_string().chars().all(|c| c == '9' || c == '.')
        };
        let densities = self.samples.iter().map(|sample| sample.density);
        let highest_other = densities.filter(|&density| !is_nines(density)).fold(0.0, f64::max);
        self.samples.iter().find(|&&Sample { density, .. }| {
            is_nines(density)
                && (density > SPIKE * highest_other || density * self.metres.powi(2) >= 999.0)
        })
    }

    pub fn into_spectrum(self, name: String) -> Result<Spectrum> {
        let fault = |sample: &Sample, what: &str, value: f64, cure: &str| {
            Err(bad(format!("line {} has a {what} of {}; {cure}", sample.line, short(value))))
        };
        let negative = self.samples.iter().find(|sample| sample.density < 0.0);
        if let Some(sample) = negative.or(self.missing_sample()) {
            let cure = "if that marks a missing value, delete the line, and if it is in decibels, give the density itself";
            return fault(sample, "density", sample.density, cure);
        }
        let mut points = Vec::new();
        for sample in &self.samples {
            if self.abscissa == Variable::Period && sample.at <= 0.0 {
                return fault(sample, "period", sample.at, "give positive ones");
            } else if sample.at < 0.0 {
                return fault(sample, "frequency", sample.at, "give the one-sided spectrum");
            }
            let omega = self.abscissa.omega(sample.at);
            let density = sample.density * self.metres.powi(2) * self.per.slope(omega);
            points.push((omega, density, sample.line));
        }
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        if let Some([first, second]) = points.array_windows().find(|[a, b]| a.0 == b.0) {
            return Err(bad(format!(
                "lines {} and {} have the same frequency; give each sea a column or a file of its own, summed over any directions, and the frequencies enough digits",
                first.2, second.2
            )));
        }
        if points.len() < FEWEST_POINTS {
            return Err(bad(format!(
                "a spectrum needs {FEWEST_POINTS} frequencies or more; give the whole table"
            )));
        }
        let (omega, density) =
            points.into_iter().map(|(omega, density, _)| (omega, density)).unzip();
        let spectrum = Spectrum::new(name, omega, density);
        let height = 4.0 * spectrum.variance().sqrt();
        if height == 0.0 || height > HIGHEST_SEA {
            return Err(bad(format!(
                "'{}' has a significant wave height of {} m; check that it is a spectral density, in the unit of its title",
                self.label,
                short(height)
            )));
        }
        spectrum.validate().map_err(|error| bad(error.message))?;
        Ok(spectrum)
    }
}

/// Keeps the records that hold a sea, and counts the others in a note. `None` is a missing one.
pub(super) fn with_waves(records: Vec<Option<Record>>, log: &mut Log) -> Result<Vec<Record>> {
    let total = records.len();
    let kept: Vec<Record> = records.into_iter().flatten().filter(|it| !it.is_calm()).collect();
    let skipped = counted(total - kept.len(), "record");
    if kept.is_empty() {
        return Err(bad("no record has waves and all of its densities; give another file"));
    }
    if kept.len() < total {
        let message = format!("skipped {skipped} of {total}, with missing densities or no waves");
        log.note("spectrum-records-skipped", message);
    }
    Ok(kept)
}

//! The spectral files of the US National Data Buoy Center, which have a line for each record.
//!
//! They give m²/Hz against Hz. The archive has the frequencies in its header, after the titles of
//! the date. A real-time file has each frequency in brackets, after its density.

use super::record::{Record, Sample, bad, with_waves};
use crate::diagnostics::{Error, Log, Result};

/// In Hz. A sea has little energy below this, unless it has little at the highest frequency.
const LOW_FREQUENCY: f64 = 0.05;
/// Values that stay above this share of their peak at both ends are no spectrum.
const FLAT: f64 = 0.2;

/// What a real-time file has in place of a value that it lacks.
const MISSING: &str = "MM";

/// The words of a line. A spreadsheet may have put its own separators between them.
fn words(line: &str) -> Vec<&str> {
    let words = line.split(|c: char| c.is_whitespace() || matches!(c, '#' | ',' | '"'));
    words.filter(|word| !word.is_empty()).collect()
}

fn is_header(words: &[&str]) -> bool {
    matches!(words, ["YY" | "YYYY", "MM", "DD", "hh", ..])
}

pub(super) fn is_its_file(text: &str) -> bool {
    text.lines().find(|line| !line.trim().is_empty()).is_some_and(|line| is_header(&words(line)))
}

struct Header {
    /// How many words of a record are its date.
    date_words: usize,
    /// In Hz. `None` in a real-time file.
    frequencies: Option<Vec<f64>>,
}

pub(super) fn records(text: &str, log: &mut Log) -> Result<Vec<Record>> {
    let mut header = None;
    let mut records = Vec::new();
    for (line, text) in (1..).zip(text.lines()) {
        let words = words(text);
        // Years that were joined into one file each keep their header, and may differ in it.
        if is_header(&words) {
            header = Some(Header::new(&words)?);
        } else if let Some(header) = &header
            && !words.is_empty()
            && !text.starts_with('#')
        {
            records.push(header.record(line, &words)?);
        }
    }
    let records = with_waves(records, log)?;
    if !are_densities(&records) {
        return Err(no_densities());
    }
    Ok(records)
}

fn no_densities() -> Error {
    bad(
        "this file of a buoy holds no spectral densities, but directions, their moments or other data; give its swden or data_spec file, which in the archive has a w before the year",
    )
}

impl Header {
    fn new(words: &[&str]) -> Result<Self> {
        let date_words = if words.get(4) == Some(&"mm") { 5 } else { 4 };
        if words.contains(&"spec_1") {
            return Ok(Self { date_words, frequencies: None });
        }
        let frequencies: Option<Vec<f64>> =
            words[date_words..].iter().map(|it| number(it)).collect();
        Ok(Self { date_words, frequencies: Some(frequencies.ok_or_else(no_densities)?) })
    }

    /// The record in a line, or `None` if the buoy marks any of its densities as missing.
    fn record(&self, line: usize, words: &[&str]) -> Result<Option<Record>> {
        let damaged =
            || bad(format!("line {line} lacks some of its densities; delete that record"));
        let (date, values) = words.split_at_checked(self.date_words).ok_or_else(damaged)?;
        let mut pairs = Vec::new();
        match &self.frequencies {
            Some(frequencies) if frequencies.len() == values.len() => {
                pairs.extend(frequencies.iter().copied().zip(values.iter().copied()));
            }
            // A real-time record starts with the frequency that parts swell from wind sea.
            None if values.len() % 2 == 1 => {
                for &[density, at] in values[1..].as_chunks().0 {
                    pairs.push((number(at.trim_matches(['(', ')'])).ok_or_else(damaged)?, density));
                }
            }
            _ => return Err(damaged()),
        }
        let mut samples = Vec::new();
        for (at, density) in pairs {
            if density == MISSING {
                return Ok(None);
            }
            samples.push(Sample { line, at, density: number(density).ok_or_else(damaged)? });
        }
        let label = format!("{} {}", date[..3].join("-"), date[3..].join(":"));
        let record = Record::per_hertz(label, samples);
        Ok(record.missing_sample().is_none().then_some(record))
    }
}

fn number(word: &str) -> Option<f64> {
    word.parse().ok().filter(|value: &f64| value.is_finite())
}

/// Whether the records are of densities. The archive's files of directions and of their moments have
/// the same header, but hold whole numbers, or values that fall off at neither end.
fn are_densities(records: &[Record]) -> bool {
    let mut samples = records.iter().flat_map(|record| &record.samples);
    let is_flat = |Record { samples, .. }: &&Record| {
        let peak = samples.iter().map(|sample| sample.density).fold(0.0, f64::max);
        let is_high = |sample: &Sample| sample.density > FLAT * peak;
        samples.iter().take_while(|sample| sample.at <= LOW_FREQUENCY).any(is_high)
            && samples.last().is_some_and(is_high)
    };
    samples.any(|sample| sample.density.fract() != 0.0)
        && 2 * records.iter().filter(is_flat).count() <= records.len()
}

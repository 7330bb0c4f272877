//! The 1D spectral files of the wave model SWAN.
//!
//! A header lists the locations, the frequencies and the quantities. A table follows for each time
//! and location, with a row for each frequency. Each line starts with its values, and may go on with
//! a remark.

use super::record::{DIRECTIONS_UNUSED, RECIPE, Record, Sample, bad, with_waves};
use crate::diagnostics::{Error, Log, Result};

/// ρg in N/m³ by SWAN's defaults, which turns an energy density into one of variance.
const WEIGHT_OF_WATER: f64 = 1025.0 * 9.81;

pub(super) fn is_its_file(text: &str) -> bool {
    let mut words = text.split_whitespace();
    words.next() == Some("SWAN") && words.next() == Some("1")
}

/// The lines of a file, without comments.
struct Lines<'a> {
    /// The lines that are still to come, last first, each with its number.
    rest: Vec<(usize, &'a str)>,
    /// The number of the line that was taken last.
    line: usize,
}

impl<'a> Lines<'a> {
    fn new(text: &'a str) -> Self {
        let mut rest: Vec<(usize, &str)> = (1..).zip(text.lines().map(str::trim)).collect();
        rest.retain(|(_, line)| !line.is_empty() && !line.starts_with('$'));
        rest.reverse();
        Self { rest, line: 0 }
    }

    /// The first word of the next line, which stays to be taken.
    fn peek(&self) -> Option<&'a str> {
        self.rest.last()?.1.split_whitespace().next()
    }

    /// Takes a line, and gives its first word.
    fn word(&mut self) -> Result<&'a str> {
        let word = self.peek().ok_or_else(|| bad("the file is cut short; copy it again"))?;
        self.line = self.rest.pop().map_or(self.line, |(line, _)| line);
        Ok(word)
    }

    fn number(&mut self) -> Result<f64> {
        let number = self.word()?.parse().ok().filter(|value: &f64| value.is_finite());
        number.ok_or_else(|| self.unexpected("a number"))
    }

    fn count(&mut self) -> Result<usize> {
        let count = self.word()?.parse().ok().filter(|&count| count > 0);
        count.ok_or_else(|| self.unexpected("a count"))
    }

    fn skip(&mut self, count: usize) -> Result<()> {
        (0..count).try_for_each(|_| self.word().map(drop))
    }

    fn unexpected(&self, wanted: &str) -> Error {
        bad(format!(
            "line {} should start with {wanted}; give the file as SWAN wrote it",
            self.line
        ))
    }
}

#[derive(Default)]
struct Header {
    has_times: bool,
    locations: usize,
    /// In Hz.
    frequencies: Vec<f64>,
    /// What turns the file's densities into m²/Hz.
    factor: f64,
    /// What stands for the density at a frequency that has no energy.
    exception: f64,
}

pub(super) fn records(text: &str, log: &mut Log) -> Result<Vec<Record>> {
    let mut lines = Lines::new(text);
    let header = Header::read(&mut lines, log)?;
    let mut records = Vec::new();
    while lines.peek().is_some() {
        let time = if header.has_times { Some(lines.word()?) } else { None };
        for location in 1..=header.locations {
            let label = match time {
                Some(time) if header.locations == 1 => time.to_owned(),
                Some(time) => format!("{time}, location {location}"),
                None => format!("location {location}"),
            };
            records.push(header.samples(&mut lines)?.map(|it| Record::per_hertz(label, it)));
        }
    }
    with_waves(records, log)
}

impl Header {
    fn read(lines: &mut Lines, log: &mut Log) -> Result<Self> {
        let mut header = Self::default();
        lines.skip(1)?;
        loop {
            match lines.word()? {
                "TIME" => {
                    header.has_times = true;
                    lines.skip(1)?;
                }
                "LOCATIONS" | "LONLAT" => {
                    header.locations = lines.count()?;
                    lines.skip(header.locations)?;
                }
                "AFREQ" | "RFREQ" => {
                    for _ in 0..lines.count()? {
                        header.frequencies.push(lines.number()?);
                    }
                }
                "NDIR" | "CDIR" => {
                    return Err(bad(format!(
                        "it holds SWAN's 2D spectra, and only 1D ones are read; have SWAN write SPEC1D; {RECIPE}"
                    )));
                }
                "QUANT" if !header.frequencies.is_empty() => break,
                _ => return Err(lines.unexpected("TIME, LOCATIONS, LONLAT, AFREQ or RFREQ")),
            }
        }
        // A file for a boundary need not list its one location.
        header.locations = header.locations.max(1);

        // Each quantity has a line for its name, its unit and its exception value.
        let quantities = lines.count()?;
        lines.skip(1)?;
        header.factor = match lines.word()?.to_lowercase().as_str() {
            "m2/hz" => 1.0,
            "j/m2/hz" => 1.0 / WEIGHT_OF_WATER,
            _ => return Err(lines.unexpected("the unit m2/Hz or J/m2/Hz")),
        };
        header.exception = lines.number()?;
        lines.skip((quantities - 1).saturating_mul(3))?;
        if quantities > 1 {
            log.note("spectrum-columns-unused", DIRECTIONS_UNUSED);
        }
        Ok(header)
    }

    /// The table of the next location, or `None` if it has no data.
    fn samples(&self, lines: &mut Lines) -> Result<Option<Vec<Sample>>> {
        let is_absent = |word: &str| word == "NODATA" || word == "ZERO";
        let heading = lines.word()?;
        if is_absent(heading) {
            return Ok(None);
        } else if !heading.starts_with("LOCATION") {
            return Err(lines.unexpected("LOCATION or NODATA"));
        } else if lines.peek().is_some_and(is_absent) {
            return lines.skip(1).map(|()| None);
        }
        let mut samples = Vec::new();
        for &at in &self.frequencies {
            let value = lines.number()?;
            let density = if value == self.exception { 0.0 } else { value * self.factor };
            samples.push(Sample { line: lines.line, at, density });
        }
        Ok(Some(samples))
    }
}

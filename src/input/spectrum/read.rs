//! From a file to its seas.

use std::path::Path;

use super::record::{RECIPE, Record, bad};
use super::{ndbc, swan, table};
use crate::diagnostics::{Error, Log, Message, Result, located};
use crate::input::text;
use crate::settings::{Spectrum, limits};

impl Spectrum {
    /// The seas of a file, which may be compressed with gzip: one for each column of a table of
    /// spectral density, whose header gives the units, or for each record of NDBC or SWAN.
    pub fn read(path: impl AsRef<Path>) -> Result<Vec<Self>> {
        let path = path.as_ref();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let with_recipe =
            |error: Error| Error { message: format!("{}; {RECIPE}", error.message), ..error };
        let text = text::of_file(path, &text::read_unpacked(path)?).map_err(with_recipe)?;
        let mut log = Log::default();
        let mut seas = parse(&text, &name, &mut log).map_err(located(path.display()))?;
        for sea in &mut seas {
            sea.file = Some(path.to_string_lossy().into());
        }
        for note in log.notes {
            seas[0].notes.push(Message { message: format!("{name}: {}", note.message), ..note });
        }
        Ok(seas)
    }
}

/// The one or more seas of a file that has this name.
pub(super) fn parse(text: &str, name: &str, log: &mut Log) -> Result<Vec<Spectrum>> {
    let records = if ndbc::is_its_file(text) {
        ndbc::records(text, log)?
    } else if swan::is_its_file(text) {
        swan::records(text, log)?
    } else {
        table::records(text, log)?
    };
    if records.len() > limits::SPECTRA {
        return Err(bad(format!(
            "it holds {} seas, and the limit is {}; split the file",
            records.len(),
            limits::SPECTRA
        )));
    }
    let is_alone = records.len() == 1;
    let spectrum = |record: Record| {
        let name = if is_alone { name.to_owned() } else { format!("{name}, {}", record.label) };
        record.into_spectrum(name)
    };
    records.into_iter().map(spectrum).collect()
}

//! The spectral files of the US National Data Buoy Center, which have a line for each record.
//!
//! They give m²/Hz against Hz. The archive has the frequencies in its header, after the titles of
//! the date. A real-time file has each frequency in brackets, after its density.

use super::bad;
use super::read::Record;
use super::titles::Variable;
use crate::diagnostics::Result;
use crate::input::rows::number;

fn words(line: &str) -> Vec<&str> {
    line.split([' ', '\t', ',']).filter(|word| !word.is_empty()).collect()
}

/// `None` if the text has no such header.
pub(super) fn records(text: &str) -> Option<Result<Vec<Record>>> {
    let mut lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
    let header = words(lines.next()?.1.trim_start_matches('#'));
    if !matches!(header[..], ["YY" | "YYYY", "MM", "DD", "hh", ..]) {
        return None;
    }
    let date = if header.get(4) == Some(&"mm") { 5 } else { 4 };
    let is_real_time = header.contains(&"spec_1");
    if !is_real_time && header.get(date).and_then(|word| number(word)).is_none() {
        return Some(Err(bad(
            "this file of a buoy holds no spectral densities; give its swden or data_spec file",
        )));
    }
    let record = |(line, text): (usize, &str)| {
        let words = words(text);
        // A real-time record starts with the frequency that parts swell from wind sea.
        let values = words.get(date + usize::from(is_real_time)..).unwrap_or_default();
        let (pairs, is_whole): (Vec<[&str; 2]>, bool) = if is_real_time {
            let (pairs, rest) = values.as_chunks();
            (
                pairs.iter().map(|&[value, at]| [at.trim_matches(['(', ')']), value]).collect(),
                rest.is_empty(),
            )
        } else {
            let pairs = header[date..].iter().zip(values).map(|(&at, &value)| [at, value]);
            (pairs.collect(), words.len() == header.len())
        };
        let point = |[at, value]: [&str; 2]| Some((line, number(at)?, number(value)?));
        match pairs.into_iter().map(point).collect::<Option<Vec<_>>>() {
            Some(points) if is_whole && !points.is_empty() => Ok(Record {
                label: format!("{} {}", words[..3].join("-"), words[3..date].join(":")),
                points,
                abscissa: Variable::Hertz,
                per: Variable::Hertz,
                metres: 1.0,
            }),
            _ => Err(bad(format!("line {line} lacks some of its densities; delete that record"))),
        }
    };
    Some(lines.filter(|(_, line)| !line.starts_with('#')).map(record).collect())
}

//! A run's results as arrays with named dimensions: one for each row of the table of quantities that
//! the run has values of, and one for each second-order transfer function.

mod axes;
mod names;
mod qtf;

use std::collections::BTreeMap;

use serde::Serialize;

use self::axes::axes;
use self::names::{name, stem};
use crate::quantities::table::QUANTITIES;
use crate::quantities::{Aspect, Catalogue, Entry, Quantity, Record, State};
use crate::results::Results;

/// Arrays of numbers, with what names them.
pub struct LabelledArrays {
    /// In JSON: the `labels` along each dimension but those of waves and seas, and the `variables`.
    pub description: String,
    /// The values of each variable in turn, with its last dimension varying fastest. A complex value
    /// takes two numbers, and one that is missing is NaN.
    pub numbers: Vec<f64>,
}

#[derive(Serialize)]
struct Variable {
    name: String,
    /// The last piece of its name, if it is one field of a larger record.
    field: &'static str,
    words: String,
    /// Each distinct unit among its entries.
    units: Vec<String>,
    dimensions: Vec<String>,
    shape: Vec<usize>,
    is_complex: bool,
    /// Whether it says which wave or sea an entry is for.
    is_condition: bool,
    /// Where its values start among the numbers.
    start: usize,
}

/// The dimensions over a record's rows. With headings, the rows of each stand together.
fn row_dimensions(results: &Results, record: Record) -> Vec<(&'static str, usize)> {
    let (name, rows) = match record {
        Record::Wave => ("omega", results.frequencies.len()),
        Record::Sea => ("sea", results.seas.len()),
        Record::Run => return Vec::new(),
    };
    match results.settings.headings.len() {
        0 => vec![(name, rows)],
        headings => vec![("heading", headings), (name, rows / headings)],
    }
}

/// A quantity's entries. One that is given by load case takes the floating bodies' from their own row.
fn entries<'c>(catalogue: &'c Catalogue, quantity: &'static Quantity) -> Vec<Entry<'c>> {
    let mut entries = catalogue.entries(quantity);
    if quantity.state == State::ByLoadCase {
        let is_floating = |other: &&&Quantity| {
            (other.state, other.over, other.record())
                == (State::Floating, quantity.over, Record::Wave)
                && stem(other) == stem(quantity)
        };
        entries.extend(QUANTITIES.iter().filter(is_floating).flat_map(|it| catalogue.entries(it)));
    }
    entries
}

fn units(entries: &[Entry]) -> Vec<String> {
    let mut units = Vec::new();
    // An entry's unit follows from these, and there may be very many entries.
    let kind = |it: &Entry| {
        (
            it.item.rotations,
            it.item.is_whole,
            it.item.exponent,
            it.load_case.map(std::ptr::from_ref),
        )
    };
    for alike in entries.chunk_by(|a, b| kind(a) == kind(b)) {
        let unit = alike[0].scale().unit;
        if !units.contains(&unit) {
            units.push(unit);
        }
    }
    units
}

impl LabelledArrays {
    /// The arrays of the quantities that are wanted.
    pub(super) fn of(results: &Results, is_wanted: impl Fn(&Quantity) -> bool) -> Self {
        let catalogue = Catalogue::of(results);
        let mut problems: Vec<String> =
            catalogue.load_cases.iter().map(|it| it.key.clone()).collect();
        // The floating bodies' load case is the last.
        problems.truncate(problems.len() - usize::from(!catalogue.has_floating_case()));
        let mut labels = BTreeMap::new();
        let mut variables = Vec::new();
        let mut numbers = Vec::new();
        for &quantity in QUANTITIES.iter().filter(|it| is_wanted(it)) {
            let entries = entries(&catalogue, quantity);
            let Some(first) = entries.first() else { continue };
            let axes = axes(&catalogue, quantity.over);
            let is_by_problem = quantity.state == State::ByLoadCase;
            let mut dimensions: Vec<(&str, usize)> = row_dimensions(results, quantity.record());
            let along_rows = dimensions.len();
            let of_axes = axes.iter().map(|axis| (axis.name.as_str(), &axis.labels));
            for (name, own) in
                is_by_problem.then_some(("problem", &problems)).into_iter().chain(of_axes)
            {
                dimensions.push((name, own.len()));
                labels.entry(name.to_owned()).or_insert_with(|| own.clone());
            }

            let is_complex = entries.iter().any(|entry| entry.is_complex);
            let width = 1 + usize::from(is_complex);
            let in_a_row: usize = dimensions[along_rows..].iter().map(|it| it.1).product();
            let start = numbers.len();
            numbers.resize(start + first.values.len() * in_a_row * width, f64::NAN);
            for entry in &entries {
                let own = entry.load_case.filter(|_| is_by_problem);
                let problem = own.and_then(|own| problems.iter().position(|key| *key == own.key));
                let place = axes.iter().fold(problem.unwrap_or(0), |place, axis| {
                    place * axis.labels.len() + axis.of_item[&entry.item.index]
                });
                for (row, value) in entry.values.iter().enumerate() {
                    let Some(value) = value else { continue };
                    let at = start + (row * in_a_row + place) * width;
                    numbers[at..at + width].copy_from_slice(&[value.re, value.im][..width]);
                }
            }
            variables.push(Variable {
                name: name(quantity),
                field: quantity.field,
                words: quantity.words_with_statistic(),
                units: units(&entries),
                dimensions: dimensions.iter().map(|it| it.0.to_owned()).collect(),
                shape: dimensions.iter().map(|it| it.1).collect(),
                is_complex,
                is_condition: quantity.aspect == Aspect::Condition,
                start,
            });
        }
        if let Some(qtf) = &results.qtf {
            qtf::add(&catalogue, qtf, &mut variables, &mut numbers);
        }
        let description =
            serde_json::json!({ "labels": labels, "variables": variables }).to_string();
        Self { description, numbers }
    }
}

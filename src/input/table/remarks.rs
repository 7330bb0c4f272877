//! The text round a table, which may give the unit of columns whose titles have none.

use std::ops::RangeInclusive;

use super::sheet::Sheet;
use super::words::{has_any, is_number, is_one_of, length_unit_at, words};
use crate::settings::Unit;

/// Words that say that the numbers have been divided by something.
const RATIOS: &str = "normalised normalized nondimensional dimensionless fraction fractions \
    percent percentage percentages ratios divided multiply multiplied multiplier";
const RATIO_PHRASES: [&str; 7] =
    ["non dimensional", "scale factor", "% of", "y / b", "y / ( b", "z / t", "z / d"];
/// Units of length that are not converted.
const OTHER_LENGTHS: &str =
    "dm decimetres decimeters km yd yard yards fathoms eighths sixteenths imperial";

pub(in crate::input) struct Remarks {
    pub lines: Vec<Remark>,
}

pub(in crate::input) struct Remark {
    pub(super) line: usize,
    pub text: String,
    pub words: Vec<String>,
    /// Whether it could speak for the whole table, which the title of one column does not.
    is_general: bool,
}

/// A unit of length in a remark.
struct Mention {
    /// `None` for one that is not known.
    unit: Option<Unit>,
    /// Whether it is given as the table's unit, as in `Offsets in mm` but not `A 200 ft barge`.
    is_statement: bool,
}

impl Sheet<'_> {
    /// The comments, and the text outside the lines that the table and its header take.
    pub fn remarks(&self, table: RangeInclusive<usize>) -> Remarks {
        let mut remarks = Remarks { lines: Vec::new() };
        for (line, text) in (1..).zip(self.text.lines()) {
            if !table.contains(&line) || text.trim_start().starts_with('#') {
                remarks.add(line, text);
            }
        }
        remarks
    }
}

impl Remarks {
    pub fn add(&mut self, line: usize, text: &str) {
        if text.contains(char::is_alphabetic) {
            // Quotes are a spreadsheet's, and no inches.
            let text = text.replace('"', "");
            let text = text.trim_matches(['#', ',', ';', ' ', '\t']).to_owned();
            self.lines.push(Remark { line, words: words(&text), text, is_general: true });
        }
    }

    /// Adds a title or another cell of the table. A unit in it casts doubt on the default.
    pub fn add_cell(&mut self, line: usize, cell: &str) {
        self.lines.push(Remark { line, text: cell.into(), words: words(cell), is_general: false });
    }

    /// The unit of length that the remarks give for the table. The error says why there is doubt.
    pub fn stated_unit(&self) -> Result<Option<Unit>, String> {
        let mut stated = None;
        for remark in &self.lines {
            let mentions = remark.mentions();
            if !mentions.iter().any(|mention| mention.is_statement) {
                continue;
            }
            for Mention { unit, .. } in mentions {
                if unit.is_none() {
                    return Err(remark.quoted("whose unit is none of m, cm, mm, ft and in"));
                }
                if stated.is_some() && stated != unit {
                    return Err(remark.quoted("so the table has more than one unit"));
                }
                stated = unit;
            }
        }
        Ok(stated)
    }

    /// Why the table may not be in metres, though no remark gives its unit.
    pub fn doubt_of_metres(&self) -> Option<String> {
        let names_another = |it: &&Remark| it.mentions().iter().any(|it| it.unit != Some(Unit::M));
        Some(self.lines.iter().find(names_another)?.quoted("so the table may not be in metres"))
    }

    /// Why the table's numbers may be ratios.
    pub fn sign_of_ratios(&self) -> Option<String> {
        let says_so = |remark: &&Remark| {
            let text = format!(" {} ", remark.words.join(" "));
            has_any(&remark.words, RATIOS)
                || RATIO_PHRASES.iter().any(|phrase| text.contains(&format!(" {phrase} ")))
        };
        let remark = self.lines.iter().filter(|remark| remark.is_general).find(says_so)?;
        Some(remark.quoted("so the numbers may be ratios"))
    }
}

impl Remark {
    /// The start of a message that shows this remark, and what follows from it.
    pub fn quoted(&self, consequence: &str) -> String {
        const MOST_CHARACTERS: usize = 100;
        let shown: String = self.text.chars().take(MOST_CHARACTERS).collect();
        format!("line {} has '{shown}', {consequence}", self.line)
    }

    /// The units of length that the remark names. Beside a statement, the size of something else,
    /// as in `A 200 ft barge, in metres`, is left out.
    fn mentions(&self) -> Vec<Mention> {
        let words = &self.words;
        let is_date_format = has_any(words, "yyyy yy dd hh");
        let is_unit = |index: usize| length_unit_at(words, index).is_some();
        let is_bare = (0..words.len()).all(|it| is_unit(it) || is_one_of(&words[it], "( ) in"));
        let mut mentions = Vec::new();
        let mut sizes = Vec::new();
        for (index, word) in words.iter().enumerate() {
            let unit = length_unit_at(words, index);
            if (unit.is_none() && !is_one_of(word, OTHER_LENGTHS))
                || (word == "mm" && is_date_format)
            {
                continue;
            }
            let before = index.checked_sub(1).map_or("", |before| &words[before]);
            let after = words[index + 1..].iter().find(|word| *word != ")");
            let is_introduced = is_one_of(before, "( in unit units dimensions are decimal");
            let is_labelled = is_one_of(before, "unit units");
            if is_number(before) || (!is_labelled && after.is_some_and(|word| is_number(word))) {
                sizes.push(Mention { unit, is_statement: false });
            } else {
                let is_statement = self.is_general && (is_bare || is_introduced);
                mentions.push(Mention { unit, is_statement });
            }
        }
        let is_about_units = words.first().is_some_and(|first| first == "units");
        if is_about_units && mentions.is_empty() && !has_any(words, "si metric") {
            mentions.push(Mention { unit: None, is_statement: self.is_general });
        }
        if !mentions.iter().any(|mention| mention.is_statement) {
            mentions.extend(sizes);
        }
        mentions
    }
}

//! The LIST of a `--vary`, cut into values. Each is text, as it would be typed after its flag.

use crate::case::list::{self, malformed};
use crate::case::{Key, Opt, Syntax};
use crate::diagnostics::{Error, Result, counted, short};

const MOST_RUNS: usize = 1000;

/// A number of more characters than this came from a range, and is shown rounded.
const LONGEST_NUMBER: usize = 12;

/// A value as it is shown. The files keep all its digits.
pub(super) fn rounded(value: &str) -> String {
    let is_delimiter = |character: char| ",;=".contains(character);
    let mut shown = String::new();
    for piece in value.split_inclusive(is_delimiter) {
        let item = piece.trim_end_matches(is_delimiter);
        match item.parse::<f64>() {
            Ok(number) if item.len() > LONGEST_NUMBER => shown += &short(number),
            _ => shown += item,
        }
        shown += &piece[item.len()..];
    }
    shown
}

pub(super) fn within_limit(runs: usize) -> Result<()> {
    if runs > MOST_RUNS {
        let message = format!("the grid has more than {MOST_RUNS} runs; vary fewer values");
        return Err(Error::new("bad-study", message));
    }
    Ok(())
}

/// Cuts a list of single values: numbers and ranges, or else words.
pub(super) fn scalars(text: &str) -> Result<Vec<String>> {
    let words = list::words(text);
    let is_text = |word: &String| word.starts_with(char::is_alphabetic) || word.ends_with('%');
    if words.iter().any(|word| is_text(word) && word != "inf") {
        return all_with_ranges(words.iter().map(String::as_str), Ranges::InStep);
    }
    Ok(list::values(text)?.iter().map(f64::to_string).collect())
}

/// Cuts a list of paths, which may hold spaces and brackets. If one holds a comma, semicolons part
/// them.
pub(super) fn paths(text: &str) -> Vec<String> {
    let paths = text.split(if text.contains(';') { ';' } else { ',' }).map(str::trim);
    paths.filter(|path| !path.is_empty()).map(str::to_owned).collect()
}

/// Cuts the list of an option, as its grammar needs. The group, mode or body that the list starts
/// with holds for each value that names none.
pub(super) fn of_option(option: &Opt, text: &str) -> Result<Vec<String>> {
    let (key, text) = leading_key(option, text.trim())?;
    let has_commas = match option.grammar.syntax {
        Syntax::File => return Ok(paths(text)),
        Syntax::Numbers { required, .. } => required > 1 || text.contains(';'),
        Syntax::Tuple(_) | Syntax::ByMode(_) | Syntax::Modes => true,
        _ => false,
    };
    let values = if has_commas {
        all_with_ranges(split(text, ';').into_iter().map(unbracketed), Ranges::MayCross)?
    } else {
        scalars(text)?
    };
    let keyed = |value: String| match key {
        Some(key) if !value.contains('=') => format!("{key}={value}"),
        _ => value,
    };
    Ok(values.into_iter().map(keyed).collect())
}

/// The group, mode or body that a list starts with, and the rest of it.
fn leading_key<'a>(option: &Opt, text: &'a str) -> Result<(Option<&'a str>, &'a str)> {
    // The name of a group may hold `=`, so it ends at the first one that a plain value follows.
    let ends_the_key = |&at: &usize| {
        text[at + 1..].split([',', ';']).next().is_some_and(|value| !value.contains('='))
    };
    let end = text.match_indices('=').map(|(at, _)| at).find(ends_the_key);
    let sides = end.map(|end| (&text[..end], &text[end + 1..]));
    match (option.grammar.key, sides) {
        (Key::Required(_), Some((key, rest))) => Ok((Some(key), rest)),
        (Key::Required(word), None) => Err(malformed(format!(
            "name the {}, as in {}={word}=0.2,0.5",
            word.to_lowercase(),
            option.name
        ))),
        (Key::Optional(_), Some((key, rest))) if !key.contains([',', ';', '(']) => {
            Ok((Some(key), rest))
        }
        _ => Ok((None, text)),
    }
}

/// Cuts the list of names that change together: for each run, a value for each name.
pub(super) fn rows(text: &str, names: &[&str]) -> Result<Vec<Vec<String>>> {
    let mut rows = Vec::new();
    // Brackets may enclose a whole row, as well as a value that has commas.
    let bare = |row| if split(row, ',').len() == 1 { unbracketed(row) } else { row };
    for row in all_with_ranges(split(text, ';').into_iter().map(bare), Ranges::InStep)? {
        let values: Vec<String> =
            split(&row, ',').into_iter().map(|value| unbracketed(value).to_owned()).collect();
        if values.len() != names.len() {
            return Err(malformed(format!(
                "'{row}' has {} for the {} names {}; put a semicolon between runs, as in \"beam+draft=4,1.2;5,1.6\", and brackets round a value that has commas",
                counted(values.len(), "value"),
                names.len(),
                names.join(", ")
            )));
        }
        rows.push(values);
    }
    Ok(rows)
}

/// Splits a text at each separator that is not in brackets. Empty pieces are left out.
fn split(text: &str, separator: char) -> Vec<&str> {
    let mut depth = 0;
    let is_separator = |character: char| {
        depth += i32::from("([".contains(character)) - i32::from(")]".contains(character));
        depth == 0 && character == separator
    };
    text.split(is_separator).map(str::trim).filter(|piece| !piece.is_empty()).collect()
}

fn unbracketed(text: &str) -> &str {
    let inner = text.strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']']));
    inner.map_or(text, str::trim)
}

/// What to do with ranges of different counts in one value.
#[derive(Clone, Copy, PartialEq)]
enum Ranges {
    /// Take every combination of their values.
    MayCross,
    /// Refuse them, since they belong to names that change together.
    InStep,
}

fn all_with_ranges<'a>(
    texts: impl Iterator<Item = &'a str>,
    ranges: Ranges,
) -> Result<Vec<String>> {
    let mut values = Vec::new();
    for text in texts {
        values.extend(with_ranges(text, ranges)?);
        within_limit(values.len())?;
    }
    Ok(values)
}

/// The text once for each value of its ranges: `0,1:2:3` gives `0,1`, `0,1.5` and `0,2`. Ranges of
/// one count run side by side.
fn with_ranges(text: &str, ranges: Ranges) -> Result<Vec<String>> {
    let is_delimiter = |character: char| ",;=()[] ".contains(character);
    // Each piece of the text, as the texts that it stands for.
    let mut pieces: Vec<Vec<String>> = Vec::new();
    for piece in text.split_inclusive(is_delimiter) {
        let item = piece.trim_end_matches(is_delimiter);
        if item.matches(':').count() != 2 {
            pieces.push(vec![piece.to_owned()]);
            continue;
        }
        let delimiter = &piece[item.len()..];
        pieces
            .push(list::values(item)?.iter().map(|value| format!("{value}{delimiter}")).collect());
    }
    let longest = pieces.iter().map(Vec::len).max().unwrap_or(1);
    if pieces.iter().all(|piece| [1, longest].contains(&piece.len())) {
        within_limit(longest)?;
        let at = |step: usize| pieces.iter().map(|piece| &*piece[step % piece.len()]).collect();
        return Ok((0..longest).map(at).collect());
    }
    if ranges == Ranges::InStep {
        return Err(malformed(format!(
            "the ranges in '{text}' change together, so give them the same count"
        )));
    }
    let mut combinations = vec![String::new()];
    for piece in &pieces {
        within_limit(combinations.len() * piece.len())?;
        let mut longer = Vec::new();
        for start in &combinations {
            longer.extend(piece.iter().map(|end| format!("{start}{end}")));
        }
        combinations = longer;
    }
    Ok(combinations)
}

#[test]
fn lists_are_cut_as_their_options_need() {
    for (name, text, wanted) in [
        ("order", "2:4:3", &["2", "3", "4"][..]),
        ("mass", "auto, 1:2:2", &["auto", "1", "2"]),
        ("mass", "body_2=1000,2000", &["body_2=1000", "body_2=2000"]),
        ("cog", "0,0; body_1=0,-1", &["0,0", "body_1=0,-1"]),
        ("damping", "0,1e3:2e3:3,0", &["0,1000,0", "0,1500,0", "0,2000,0"]),
        ("stiffness", "(1,0,2;0,0,0;2,0,4);1,0,0", &["1,0,2;0,0,0;2,0,4", "1,0,0"]),
        ("porous", "screen=1,2", &["screen=1", "screen=2"]),
        ("porous", "screen=1,0; 1,-0.5", &["screen=1,0", "screen=1,-0.5"]),
        ("reflection", "Quay (west)=0.4,0.7", &["Quay (west)=0.4", "Quay (west)=0.7"]),
        ("damping-ratio", "roll=2%,5%", &["roll=2%", "roll=5%"]),
        ("reflection", "R=0.5 wall=0.4,0.7", &["R=0.5 wall=0.4", "R=0.5 wall=0.7"]),
        ("sea", "1:2:2,6:8:2", &["1,6", "2,8"]),
        ("sea", "1:2:2,6:8:3", &["1,6", "1,7", "1,8", "2,6", "2,7", "2,8"]),
        ("lock", "sway,roll;heave", &["sway,roll", "heave"]),
    ] {
        assert_eq!(of_option(Opt::named(name).unwrap(), text).unwrap(), wanted, "{name}={text}");
    }
    let names = ["mass", "cog"];
    assert_eq!(rows("1:2:2,(0,-1:-2:2)", &names).unwrap(), [["1", "0,-1"], ["2", "0,-2"]]);
    assert_eq!(rows("(4, 1.2); (5, 1.6);", &names).unwrap(), [["4", "1.2"], ["5", "1.6"]]);
    assert!(rows("4,1,2;5,1,6", &names).is_err() && rows("1:2:2,1:2:3", &names).is_err());
}

#[test]
fn only_the_long_numbers_of_a_range_are_rounded() {
    assert_eq!(rounded("screen=0.33333333333333,1.2500001"), "screen=0.333333,1.2500001");
}

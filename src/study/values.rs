//! The LIST of a `--vary`, cut into values. Each is text, as it would be typed after its flag.

use crate::case::Opt;
use crate::case::list::{self, malformed};
use crate::diagnostics::{Error, Result, counted};

const MOST_RUNS: usize = 1000;

pub(super) fn within_limit(runs: usize) -> Result<()> {
    if runs > MOST_RUNS {
        let message = format!("the grid has more than {MOST_RUNS} runs; vary fewer values");
        return Err(Error::new("bad-study", message));
    }
    Ok(())
}

/// Of a constant: numbers and ranges, or else words.
pub(super) fn scalars(text: &str) -> Result<Vec<String>> {
    let words = list::words(text);
    let is_text = |word: &String| word.starts_with(char::is_alphabetic) || word.ends_with('%');
    if words.iter().any(|word| is_text(word) && word != "inf") {
        return all_with_ranges(words.iter().map(String::as_str));
    }
    Ok(list::values(text)?.iter().map(f64::to_string).collect())
}

/// A path may hold spaces and brackets. If one holds a comma, semicolons part them.
pub(super) fn paths(text: &str) -> Vec<String> {
    let paths = text.split(if text.contains(';') { ';' } else { ',' }).map(str::trim);
    paths.filter(|path| !path.is_empty()).map(str::to_owned).collect()
}

pub(super) fn of_option(option: &Opt, text: &str) -> Result<Vec<String>> {
    let form = option.value;
    if option.is_file() {
        return Ok(paths(text));
    }
    // The group, mode or body that the list starts with holds for each value that names none.
    let text = text.trim();
    let (needs_key, may_have_key) =
        (form.contains('=') && !form.starts_with('['), form.contains('='));
    let (key, text) = match text.split_once('=') {
        Some((key, rest)) if needs_key || (may_have_key && !key.contains([',', ';', '('])) => {
            (Some(key), rest)
        }
        None if needs_key => {
            let (name, key) = (option.name, form.split('=').next().unwrap_or_default());
            let what = key.to_lowercase();
            return Err(malformed(format!("name the {what}, as in {name}={key}=0.2,0.5")));
        }
        _ => (None, text),
    };
    let has_parts = form.replace("[,", "").contains(',') || matches!(form, "MATRIX" | "MODES");
    let values = if has_parts || (form.contains(',') && text.contains(';')) {
        all_with_ranges(split(text, ';').into_iter().map(unbracketed))?
    } else {
        scalars(text)?
    };
    let keyed = |value: String| match key {
        Some(key) if !value.contains('=') => format!("{key}={value}"),
        _ => value,
    };
    Ok(values.into_iter().map(keyed).collect())
}

/// Of names that change together: for each run, a value for each name.
pub(super) fn rows(text: &str, names: &[&str]) -> Result<Vec<Vec<String>>> {
    let mut rows = Vec::new();
    // Brackets may enclose a whole row, as well as a value that has commas.
    let bare = |row| if split(row, ',').len() == 1 { unbracketed(row) } else { row };
    for row in all_with_ranges(split(text, ';').into_iter().map(bare))? {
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

/// At each separator that is not in brackets. Empty pieces are left out.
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

fn all_with_ranges<'a>(texts: impl Iterator<Item = &'a str>) -> Result<Vec<String>> {
    let mut values = Vec::new();
    for text in texts {
        values.extend(with_ranges(text)?);
        within_limit(values.len())?;
    }
    Ok(values)
}

/// The text once for each value of its ranges, which run side by side: `0,1:2:3` gives `0,1`,
/// `0,1.5` and `0,2`.
fn with_ranges(text: &str) -> Result<Vec<String>> {
    let is_delimiter = |character: char| ",;=()[] ".contains(character);
    let mut copies = vec![String::new()];
    for piece in text.split_inclusive(is_delimiter) {
        let item = piece.trim_end_matches(is_delimiter);
        if item.matches(':').count() != 2 {
            copies.iter_mut().for_each(|copy| *copy += piece);
            continue;
        }
        let range = list::values(item)?;
        within_limit(range.len())?;
        if copies.len() == 1 {
            copies = vec![copies[0].clone(); range.len()];
        }
        if copies.len() != range.len() {
            return Err(malformed(format!(
                "the ranges in '{text}' change together, so give them the same count"
            )));
        }
        for (copy, value) in copies.iter_mut().zip(range) {
            *copy += &format!("{value}{}", &piece[item.len()..]);
        }
    }
    Ok(copies)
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
        ("lock", "sway,roll;heave", &["sway,roll", "heave"]),
    ] {
        assert_eq!(of_option(Opt::named(name).unwrap(), text).unwrap(), wanted, "{name}={text}");
    }
    let names = ["mass", "cog"];
    assert_eq!(rows("1:2:2,(0,-1:-2:2)", &names).unwrap(), [["1", "0,-1"], ["2", "0,-2"]]);
    assert_eq!(rows("(4, 1.2); (5, 1.6);", &names).unwrap(), [["4", "1.2"], ["5", "1.6"]]);
    assert!(rows("4,1,2;5,1,6", &names).is_err() && rows("1:2:2,1:2:3", &names).is_err());
}

//! Numbers and lists as people type them.

use crate::diagnostics::{Error, Result};
use crate::input::constants::Constant;
use crate::settings::limits;

pub(crate) fn malformed(message: impl Into<String>) -> Error {
    Error::new("bad-value", message)
}

fn decimal_comma(text: &str) -> Error {
    let message = format!(
        "'{text}' seems to have a decimal comma; write decimals with a point, and separate values with commas, as in 0.5,1.5"
    );
    Error::new("decimal-comma", message)
}

/// The places of the commas that stand between two digits.
fn tight_commas(text: &str) -> impl Iterator<Item = usize> {
    let triples = text.as_bytes().windows(3).enumerate();
    triples
        .filter(|(_, w)| w[0].is_ascii_digit() && w[1] == b',' && w[2].is_ascii_digit())
        .map(|(at, _)| at + 1)
}

/// One number, which may be `inf`.
fn extended_number(text: &str) -> Result<f64> {
    let text = text.trim();
    match text.replace('−', "-").replace('∞', "inf").parse::<f64>() {
        // An overflow such as 1e999 is a slip, not a way to write infinity.
        Ok(value) if value.is_finite() => Ok(value),
        Ok(f64::INFINITY) if !text.contains(|c: char| c.is_ascii_digit()) => Ok(f64::INFINITY),
        _ if tight_commas(text).next().is_some() && !text.contains('.') => Err(decimal_comma(text)),
        _ => Err(malformed(format!("'{text}' is not a number; write it as in 1.5 or 2e-3"))),
    }
}

fn finite(value: f64) -> Result<f64> {
    if value.is_finite() { Ok(value) } else { Err(malformed("give a finite number, not inf")) }
}

pub(crate) fn number(text: &str) -> Result<f64> {
    finite(extended_number(text)?)
}

/// The value of a constant or parameter: a finite number, but for deep water and a station's name.
pub(crate) fn constant(name: &str, text: &str) -> Result<Constant> {
    match name {
        "depth" => extended_number(text).map(Constant::Number),
        "station" => Ok(number(text).map_or(Constant::Name(text.trim().into()), Constant::Number)),
        _ => number(text).map(Constant::Number),
    }
}

pub(crate) fn whole_number(text: &str) -> Result<usize> {
    let value = number(text)?;
    if value < 0.0 || value.fract() != 0.0 {
        return Err(malformed(format!("'{}' is not a count; give a whole number", text.trim())));
    }
    Ok(value as usize)
}

/// The items of a list, which commas, semicolons or spaces separate.
pub(crate) fn words(text: &str) -> Vec<String> {
    let bare = text.trim().trim_start_matches(['[', '(']).trim_end_matches([']', ')']);
    let joined = bare.split(':').map(str::trim).collect::<Vec<_>>().join(":");
    let items = joined.split(|c: char| c == ',' || c == ';' || c.is_whitespace());
    items.filter(|item| !item.is_empty()).map(str::to_owned).collect()
}

/// Whether some comma could as well be a decimal mark. `1,5` alone is two values.
fn commas_are_doubtful(text: &str) -> bool {
    let has_other_separator = text.contains(|c: char| c == ';' || c.is_whitespace());
    let doubtful = |at: usize| {
        let (before, after) = (&text[..at], &text[at + 1..]);
        let colons_before = before.rsplit(',').next().unwrap_or("").matches(':').count();
        let next = after.split(',').next().unwrap_or("");
        let leading_zero = next.starts_with('0') && next[1..].starts_with(|c: char| c.is_numeric());
        // The count of a range is whole, so a comma after it is a separator.
        colons_before < 2
            && (has_other_separator || leading_zero || colons_before > 0 || next.contains(':'))
    };
    !text.contains('.') && tight_commas(text).any(doubtful)
}

/// Values and ranges `A:B:N`, in the order given. A value may be `inf`.
pub(crate) fn values(text: &str) -> Result<Vec<f64>> {
    let text = text.trim();
    if commas_are_doubtful(text) {
        return Err(decimal_comma(text));
    }
    let mut values = Vec::new();
    for item in words(text) {
        match item.split(':').collect::<Vec<_>>()[..] {
            [value] => values.push(extended_number(value)?),
            [first, last, count] => {
                let count = whole_number(count)?;
                within_limit(count.saturating_add(values.len()), text)?;
                values.extend(range(number(first)?, number(last)?, count)?);
            }
            _ => return Err(malformed(format!("'{item}' is not a range; write FIRST:LAST:COUNT"))),
        }
    }
    if values.is_empty() {
        return Err(malformed("the list is empty; write it as in 1,1.5,2 or 1:2:11"));
    }
    Ok(values)
}

fn within_limit(count: usize, text: &str) -> Result<()> {
    let limit = limits::FREQUENCIES;
    if count > limit {
        let message = format!("'{text}' has more values than the limit of {limit}; split the run");
        return Err(Error::new("too-many-frequencies", message));
    }
    Ok(())
}

fn range(first: f64, last: f64, count: usize) -> Result<impl Iterator<Item = f64>> {
    if count == 0 || (count == 1 && first != last) {
        return Err(malformed("the third number of a range is its count; give 2 or more"));
    }
    // Rounding to 14 digits makes 0.1:0.5:5 give the same numbers as typing them.
    let decimals = 13.0 - first.abs().max(last.abs()).log10().floor();
    let scale = (0.0..=22.0).contains(&decimals).then(|| 10f64.powi(decimals as i32));
    Ok((0..count).map(move |i| match i {
        0 => first,
        _ if i + 1 == count => last,
        _ => {
            let value = first + (last - first) * i as f64 / (count - 1) as f64;
            scale.map_or(value, |scale| (value * scale).round() / scale)
        }
    }))
}

/// As [`values`], where a zero cannot be meant, so that `0,5` must have a decimal comma.
pub(crate) fn nonzero_values(text: &str) -> Result<Vec<f64>> {
    let values = values(text)?;
    if matches!(values[..], [0.0, _]) && !text.contains('.') && tight_commas(text).next().is_some()
    {
        return Err(decimal_comma(text.trim()));
    }
    Ok(values)
}

pub(crate) fn finite_values(text: &str) -> Result<Vec<f64>> {
    values(text)?.into_iter().map(finite).collect()
}

/// Numbers whose count is known; `form` shows them, as in `X,Y`.
pub(crate) fn tuple(text: &str, counts: &[usize], form: &str) -> Result<Vec<f64>> {
    // A square of three rows or more is a matrix. In a smaller one, the commas may be decimal.
    let rows: Vec<usize> = text.split(';').map(|row| words(row).len()).collect();
    let height = rows.iter().filter(|&&items| items > 0).count();
    if height > 2 && rows[..height].iter().all(|&items| items == height) {
        return Err(malformed(format!(
            "'{}' is a matrix, and this option takes one row; give it the form {form}",
            text.trim()
        )));
    }
    let values = finite_values(text)?;
    if counts.contains(&values.len()) && !text.contains(':') {
        Ok(values)
    } else if values.len() > counts[0] && !text.contains('.') && tight_commas(text).count() > 1 {
        Err(decimal_comma(text.trim()))
    } else {
        Err(malformed(format!("'{}' does not have the form {form}", text.trim())))
    }
}

pub(crate) fn point(text: &str) -> Result<[f64; 2]> {
    tuple(text, &[2], "X,Y").map(|values| [values[0], values[1]])
}

/// Rows that semicolons separate. A single row is the diagonal.
pub(crate) fn matrix(text: &str) -> Result<Vec<Vec<f64>>> {
    let rows = text.split(';').filter(|row| !row.trim().is_empty()).map(finite_values);
    let rows = rows.collect::<Result<Vec<_>>>()?;
    let size = rows.first().map_or(0, Vec::len);
    if size == 0 || size > 3 * limits::BODIES || size % 3 != 0 {
        return Err(malformed(
            "a row needs three entries for each body: sway, heave and roll, or surge, heave and pitch",
        ));
    }
    if let [diagonal] = &rows[..] {
        let row = |i| (0..size).map(|j| if i == j { diagonal[i] } else { 0.0 }).collect();
        return Ok((0..size).map(row).collect());
    }
    if rows.len() != size || rows.iter().any(|row| row.len() != size) {
        return Err(malformed("the matrix is not square; give all rows, or the diagonal alone"));
    }
    Ok(rows)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_are_read_as_typed() {
        for text in ["1,1.5,2", " 1, 1.5 ,2, ", "1 1.5 2", "1;15e-1;+2", "[1, 1.5, 2]", "1 : 2 : 3"]
        {
            assert_eq!(values(text).unwrap(), [1.0, 1.5, 2.0], "{text}");
        }
        assert_eq!(values("0.1:0.5:5").unwrap(), [0.1, 0.2, 0.3, 0.4, 0.5]);
        assert_eq!(values("1:2:2,5,inf").unwrap(), [1.0, 2.0, 5.0, f64::INFINITY]);
        assert_eq!(values("1,5").unwrap(), [1.0, 5.0]);
        assert_eq!(point("−1,-0.5").unwrap(), [-1.0, -0.5]);
    }

    #[test]
    fn decimal_commas_are_named() {
        for text in ["0,5", "1,5 2,5", "1,5;2", "1,5, 2,5", "1,05", "1,5:3:10", "1:2,5:10"] {
            assert_eq!(nonzero_values(text).unwrap_err().code, "decimal-comma", "{text}");
        }
        assert_eq!(nonzero_values("0,1,inf").unwrap(), [0.0, 1.0, f64::INFINITY]);
        assert_eq!(number("1025,5").unwrap_err().code, "decimal-comma");
        assert_eq!(point("0,5,1,5").unwrap_err().code, "decimal-comma");
    }

    #[test]
    fn a_matrix_in_place_of_a_row_is_named() {
        for text in
            ["3000,0,4000;0,8000,0;4000,0,2e5", "1.5,0,0; 0,2.5,0; 0,0,3.5", "1 0 0;0 2 0;0 0 3"]
        {
            let error = tuple(text, &[3, 6, 9], "C1,C2,C3").unwrap_err();
            assert!(error.code == "bad-value" && error.message.contains("matrix"), "{error}");
        }
        assert_eq!(tuple("1;2;3", &[3], "C1,C2,C3").unwrap(), [1.0, 2.0, 3.0]);
        assert_eq!(tuple("1,5;2;3", &[3], "C1,C2,C3").unwrap_err().code, "decimal-comma");
    }

    #[test]
    fn nonsense_is_refused() {
        for text in ["", ",", "nan", "-inf", "1e999", "1:2", "1:2:0", "1:2:0.1", "1:inf:3", "a"] {
            assert_eq!(values(text).unwrap_err().code, "bad-value", "{text}");
        }
        assert_eq!(values("1:2:1e18").unwrap_err().code, "too-many-frequencies");
    }

    #[test]
    fn a_single_row_is_the_diagonal() {
        assert_eq!(matrix("1,2,3").unwrap(), matrix("1,0,0; 0,2,0; 0,0,3").unwrap());
        assert!(matrix("1,2,3;4,5,6").is_err());
    }
}

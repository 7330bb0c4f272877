//! A title or a remark as words, and the words for units of length.

use crate::settings::Unit;

/// Marks that only join or part words. Every other symbol is a word, so that none is overlooked.
const PUNCTUATION: &str = "-–—−⁻_.,:;=·⋅|$\"“”";

/// Splits a text into runs of letters in lower case, runs of digits, and single symbols. A capital
/// after a small letter starts a word, and all brackets are round.
pub(in crate::input) fn words(text: &str) -> Vec<String> {
    // The ² of a file that is not UTF-8 arrives as U+FFFD.
    let text = text.replace("m\u{FFFD}", "m2").replace("ft\u{FFFD}", "ft2").replace("dB", "db");
    let text = text.replace('²', "2").replace('¹', "1").replace('½', " half ");
    let mut words: Vec<String> = Vec::new();
    let mut last = ' ';
    for c in text.chars() {
        let is_in_word = c.is_alphabetic() && last.is_alphabetic();
        let goes_on = (is_in_word && !(c.is_uppercase() && last.is_lowercase()))
            || (c.is_numeric() && last.is_numeric());
        let follows_a_size = last.is_numeric() || "([".contains(last);
        match (c, words.last_mut()) {
            (_, Some(word)) if goes_on => word.extend(c.to_lowercase()),
            ('\'' | '′' | '’', _) if follows_a_size => words.push("ft".into()),
            ('"' | '″' | '”', _) if follows_a_size => words.push("inch".into()),
            ('[' | '{' | '（' | '［' | '【', _) => words.push("(".into()),
            (']' | '}' | '）' | '］' | '】', _) => words.push(")".into()),
            _ if c.is_whitespace() || PUNCTUATION.contains(c) => {}
            _ => words.push(c.to_lowercase().collect()),
        }
        last = c;
    }
    words
}

/// Whether a word is in a list, which has spaces between its words.
pub(in crate::input) fn is_one_of(word: &str, list: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// Whether any of the words is in a list, which has spaces between its words.
pub(in crate::input) fn has_any(words: &[String], list: &str) -> bool {
    words.iter().any(|word| is_one_of(word, list))
}

pub(in crate::input) fn is_number(word: &str) -> bool {
    word.starts_with(char::is_numeric)
}

/// The unit of length that a word names. `in` is not among them, as it is mostly a preposition.
pub(in crate::input) fn length_unit(word: &str) -> Option<Unit> {
    Some(match word {
        "m" | "metre" | "metres" | "meter" | "meters" => Unit::M,
        "cm" | "centimetre" | "centimetres" | "centimeter" | "centimeters" => Unit::Cm,
        "mm" | "millimetre" | "millimetres" | "millimeter" | "millimeters" => Unit::Mm,
        "ft" | "foot" | "feet" => Unit::Ft,
        "inch" | "inches" | "ins" => Unit::In,
        _ => return None,
    })
}

/// The unit of length at an index among some words. There `in` is one if it leads to no other word.
pub(in crate::input) fn length_unit_at(words: &[String], index: usize) -> Option<Unit> {
    let ends_phrase = words.get(index + 1).is_none_or(|next| is_one_of(next, ") wl waterline"));
    match words.get(index)?.as_str() {
        "in" if ends_phrase => Some(Unit::In),
        word => length_unit(word),
    }
}

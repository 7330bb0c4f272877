//! What the title of a column says: its quantity, and its unit.

use std::f64::consts::TAU;

use crate::settings::Unit;

/// What a density is listed against, or is per.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Variable {
    Hertz,
    RadiansPerSecond,
    Period,
}

impl Variable {
    pub fn omega(self, value: f64) -> f64 {
        match self {
            Self::Hertz => TAU * value,
            Self::RadiansPerSecond => value,
            Self::Period => TAU / value,
        }
    }

    /// Its change for a unit change of ω, which turns a density per this into one per rad/s.
    pub fn slope(self, omega: f64) -> f64 {
        match self {
            Self::Hertz => 1.0 / TAU,
            Self::RadiansPerSecond => 1.0,
            Self::Period => TAU / (omega * omega),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Quantity {
    /// `None` for a frequency whose unit is not given.
    Abscissa(Option<Variable>),
    Density(Density),
    /// It has a name, but no unit: a density, if nothing else is.
    Unknown,
    /// It has a unit that is neither's.
    Other,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Density {
    pub length: Option<Unit>,
    /// `None` if the title does not say. m²·s can be per Hz or per rad/s.
    pub per: Option<Variable>,
}

const SECOND: &str = "s sec secs second seconds";
const HERTZ: &str = "hz hertz cps";
const RADIAN: &str = "rad rads radian radians";
const OMEGA: &str = "omega ω w angular circular";
const FREQUENCY: &str = "f freq freqs frequency frequencies";
const PERIOD: &str = "t period periods";
const DENSITY: &str = "s e sf ef sw psd spec spectrum spectral density energy";
/// Of columns that stand beside the frequency and the density, and are neither.
const OTHERS: &str = "width bandwidth df delta lower upper deg degree degrees dir direction spread \
    amplitude height normalised normalized relative db log % mhz khz ms min rpm j pa kpa";

/// In lower case: runs of letters, runs of digits, `/` and `%`.
fn words(title: &str) -> Vec<String> {
    // The ² of a file that is not UTF-8 arrives as U+FFFD.
    let title = title.replace("m\u{FFFD}", "m2").replace("ft\u{FFFD}", "ft2");
    let title =
        title.replace('²', "2").replace('¹', "1").replace("mHz", "mhz").replace("kHz", "khz");
    let (mut words, mut last) = (Vec::<String>::new(), ' ');
    for c in title.chars() {
        let is_in_word = c.is_alphabetic() && last.is_alphabetic();
        let goes_on = (is_in_word && !(c.is_uppercase() && last.is_lowercase()))
            || (c.is_numeric() && last.is_numeric());
        match words.last_mut() {
            Some(word) if goes_on => word.extend(c.to_lowercase()),
            _ if c.is_alphanumeric() || "/%".contains(c) => words.push(c.to_lowercase().collect()),
            _ => {}
        }
        last = c;
    }
    words.into_iter().map(|word| if word == "per" { "/".into() } else { word }).collect()
}

fn has(words: &[String], list: &str) -> bool {
    words.iter().any(|word| list.split(' ').any(|known| known == word))
}

fn length(word: &str) -> Option<Unit> {
    Some(match word {
        "m" | "metre" | "metres" | "meter" | "meters" => Unit::M,
        "cm" => Unit::Cm,
        "mm" => Unit::Mm,
        "ft" | "feet" => Unit::Ft,
        "inch" | "inches" => Unit::In,
        _ => return None,
    })
}

/// The unit of the first squared length among some words, and the words after it.
fn squared_length(words: &[String]) -> Option<(Unit, &[String])> {
    words.array_windows().enumerate().find_map(|(index, [first, second])| {
        let unit = match (&**first, &**second) {
            ("sq" | "square", unit) => length(unit),
            ("in", "2") => Some(Unit::In),
            (unit, power) => length(unit).filter(|_| ["2", "squared", unit].contains(&power)),
        };
        Some((unit?, &words[index + 2..]))
    })
}

/// The unit of a squared length that a sentence names.
pub(super) fn stated_length(sentence: &str) -> Option<Unit> {
    squared_length(&words(sentence)).map(|(unit, _)| unit)
}

pub(super) fn quantity(title: &str) -> Quantity {
    let words = words(title);
    if has(&words, OTHERS) || title.contains("[-]") || title.contains("(-)") {
        return Quantity::Other;
    }
    // As in S(f).
    let of_argument = words.array_windows().find_map(|[name, argument]| {
        let argument = std::slice::from_ref(argument);
        let lists = [FREQUENCY, OMEGA, PERIOD];
        let variables = [Variable::Hertz, Variable::RadiansPerSecond, Variable::Period];
        let variable = lists.into_iter().zip(variables).find(|(list, _)| has(argument, list))?.1;
        (name == "s" || name == "e").then_some(variable)
    });
    if let Some((unit, rest)) = squared_length(&words) {
        let per = match [HERTZ, RADIAN, SECOND].map(|list| has(rest, list)) {
            [true, false, _] => Some(Variable::Hertz),
            [false, true, true] => Some(Variable::RadiansPerSecond),
            [false, false, true] if has(rest, "/ 1") => Some(Variable::Period),
            [false, false, true] => of_argument,
            // A variance for each band, or a density per direction too.
            _ => return Quantity::Other,
        };
        return Quantity::Density(Density { length: Some(unit), per });
    }
    if words.is_empty() || words.iter().any(|word| length(word).is_some()) {
        return Quantity::Other;
    }
    let is_inverse_second = has(&words, SECOND) && has(&words, "1");
    let is_second = words.len() == 1 && has(&words, SECOND) && !title.contains('S');
    let is_period = has(&words, PERIOD) || is_second;
    if of_argument.is_some() || (has(&words[..1], DENSITY) && !is_second) || has(&words, "density")
    {
        let has_unit = has(&words, HERTZ) || has(&words, RADIAN);
        let density = Density { length: None, per: of_argument };
        return if has_unit { Quantity::Other } else { Quantity::Density(density) };
    }
    Quantity::Abscissa(match () {
        () if has(&words, HERTZ) => Some(Variable::Hertz),
        () if has(&words, RADIAN) || has(&words, OMEGA) => Some(Variable::RadiansPerSecond),
        () if is_period => Some(Variable::Period),
        // 1/s is written for both.
        () if has(&words, FREQUENCY) || is_inverse_second => None,
        () => return Quantity::Unknown,
    })
}

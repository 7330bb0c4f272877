//! What the title of a column says. It counts only if its quantity and its unit are wholly known.

use super::record::Variable;
use crate::input::table::{self, has_any, is_number, is_one_of, length_unit};
use crate::settings::Unit;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Quantity {
    /// A frequency or a period. `None` for a frequency whose unit is not given.
    Abscissa(Option<Variable>),
    Density(Density),
    Other,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Density {
    /// `None` if the title has no unit.
    pub length: Option<Unit>,
    /// What the unit says that it is per. m²·s does not say, as it can be per Hz or per rad/s.
    pub per: Option<Variable>,
    /// What the argument in `S(f)` or `S(ω)` suggests that it is per.
    pub argument: Option<Variable>,
}

const OMEGA: &str = "omega ω w angular circular radian";
const FREQUENCY: &str = "f fr freq freqs frequency frequencies fc frequenz fréquence frecuencia";
const PERIOD: &str = "t period periods";
const BESIDE_AN_ABSCISSA: &str = "( ) in of wave band bin centre center central mid absolute";
const DENSITY: &str = "s e sf ef sw sω sη sζ sxx szz jonswap efth psd spec spectrum spectra density \
    densities energy";
const BESIDE_A_DENSITY: &str = "( ) of spectral wave variance power sea surface elevation heave \
    eta η zeta ζ measured smoothed bretschneider pm";
/// A column with one of these in its title is not a sea, even in a density's unit.
pub(super) const LOGARITHMS: &str = "db decibel decibels log ln lg";
const NOT_A_SEA: &str = "% * × ^ ° deg degree degrees dir direction norm normalised normalized scaled \
    relative ratio lower upper error std sd uncertainty confidence noise response cumulative \
    encounter cross co quad";
const DIRECTIONS: &str = "° deg degr degree degrees dir direction directions dmean mwd theta θ \
    alpha spread spreading heading";

/// The words of a title, with one spelling for each unit.
fn words(title: &str) -> Vec<String> {
    // C11 is NDBC's symbol for the density, and ^{2} a square in TeX.
    let title = title.replace("C11", "psd").replace("c11", "psd").replace("^{2}", "2");
    let mut words = table::words(&title);
    for word in &mut words {
        let usual = match word.as_str() {
            "per" => "/",
            "sec" | "secs" | "second" | "seconds" => "s",
            "hertz" | "cps" => "hz",
            "rads" | "radians" => "rad",
            _ => continue,
        };
        *word = usual.into();
    }
    words
}

/// A unit's words without those that only group them. A power of −1 is left as `1`.
fn spelling(unit: &[String]) -> String {
    let kept: Vec<&str> =
        unit.iter().map(String::as_str).filter(|word| !is_one_of(word, "( ) * ^")).collect();
    kept.join(" ").replace("radian", "rad")
}

pub(super) fn names_an_abscissa(title: &str) -> bool {
    let words = words(title);
    [OMEGA, FREQUENCY, PERIOD].iter().any(|list| has_any(&words, list)) && density(&words).is_none()
}

pub(super) fn names_a_direction(title: &str) -> bool {
    has_any(&words(title), DIRECTIONS)
}

pub(super) fn quantity(title: &str) -> Quantity {
    let words = words(title);
    if ["[-]", "(-)", " -"].iter().any(|mark| title.ends_with(mark)) {
        return Quantity::Other;
    }
    let density = density(&words).map(Quantity::Density);
    density.or_else(|| abscissa(&words)).unwrap_or(Quantity::Other)
}

fn abscissa(words: &[String]) -> Option<Quantity> {
    let lists = [OMEGA, FREQUENCY, PERIOD, BESIDE_AN_ABSCISSA];
    let is_of_name = |word: &&String| lists.iter().any(|list| is_one_of(word, list));
    let (name, unit) = words.split_at(words.iter().take_while(is_of_name).count());
    let [is_omega, is_frequency, is_period] =
        [OMEGA, FREQUENCY, PERIOD].map(|it| has_any(name, it));
    // A stroke may stand before the unit, as in `f/Hz`.
    let unit = spelling(unit);
    let variable = match unit.trim_start_matches("/ ") {
        "" | "s" if is_period && !is_omega && !is_frequency => Some(Variable::Period),
        _ if is_period => return None,
        "hz" if !is_omega => Some(Variable::Hertz),
        "rad / s" | "rad s 1" | "rad s" => Some(Variable::RadiansPerSecond),
        "" | "1 / s" | "s 1" if is_omega => Some(Variable::RadiansPerSecond),
        // 1/s is written for both.
        "" | "1 / s" | "s 1" if is_frequency => None,
        _ => return None,
    };
    Some(Quantity::Abscissa(variable))
}

/// The density that a title names. With a density's unit it may be called anything, such as `May`,
/// that does not make it something else. Without one, every word must be known.
fn density(words: &[String]) -> Option<Density> {
    let argument = words.iter().position(|word| word == "s" || word == "e").and_then(|at| {
        let argument = words[at + 1..].iter().find(|word| *word != "(")?;
        let in_hertz = is_one_of(argument, FREQUENCY).then_some(Variable::Hertz);
        in_hertz.or(is_one_of(argument, OMEGA).then_some(Variable::RadiansPerSecond))
    });
    let Some((start, length, after_length)) = squared_length(words) else {
        // Seas may be numbered, as S1 and S2.
        let is_serial = |word: &&String| is_number(word) && word.len() == 1;
        let name =
            &words[..words.len() - usize::from(words.last().as_ref().is_some_and(is_serial))];
        let lists = [DENSITY, BESIDE_A_DENSITY, FREQUENCY, OMEGA];
        let is_known = name.iter().all(|word| lists.iter().any(|list| is_one_of(word, list)));
        // In `f (s)` and `omega s`, the s is a second.
        let first = name.iter().find(|word| !is_one_of(word, BESIDE_A_DENSITY))?;
        let is_density = is_one_of(first, DENSITY) || has_any(name, "spectrum density");
        return (is_known && is_density).then_some(Density { argument, ..Density::default() });
    };

    // A unit that starts within brackets must fill them, and ends with them.
    let depth = |end: usize| {
        let count = |bracket: &str| words[..end].iter().filter(|word| *word == bracket).count();
        count("(").saturating_sub(count(")"))
    };
    let opening = start.checked_sub(depth(start))?;
    words[opening..start].iter().all(|word| word == "(").then_some(())?;
    let is_end = |&end: &usize| opening < start && depth(end) == 0 && words[end] != "/";
    let end = (after_length..words.len()).find(is_end).unwrap_or(words.len());
    let per = per(&words[after_length..end])?;
    let label = [&words[..opening], &words[end..]].concat();
    let is_after_factor =
        opening == start && label.last().is_some_and(|word| is_power_of_ten(word));
    (is_label_of_a_sea(&label) && !is_after_factor).then_some(Density {
        length: Some(length),
        per,
        argument,
    })
}

fn is_power_of_ten(word: &str) -> bool {
    word.len() > 1 && word.trim_end_matches('0') == "1"
}

/// Whether the words beside a density's unit leave it a sea's density, with no factor or divisor.
fn is_label_of_a_sea(label: &[String]) -> bool {
    // A stroke may stand before the unit, as in `S/(m²/Hz)`, and within a date.
    let label = match label {
        [name @ .., stroke] if stroke == "/" && has_any(name, DENSITY) => name,
        _ => label,
    };
    let is_in_date = |at: usize| {
        at > 0
            && label.get(at - 1..=at + 1).is_some_and(|it| is_number(&it[0]) && is_number(&it[2]))
    };
    let divides = (0..label.len()).any(|at| label[at] == "/" && !is_in_date(at));
    let has_factor = label.array_windows().any(|[a, b]| {
        (a == "x" && is_number(b))
            || (a == "1" && b == "e")
            || (is_one_of(a, DENSITY) && is_power_of_ten(b) && b.len() > 2)
            || (is_power_of_ten(a) && (b == "x" || is_one_of(b, DENSITY)))
    });
    let is_multiple = matches!(label, [a, b] if is_number(a) && is_one_of(b, "s e"));
    !(divides
        || is_multiple
        || has_factor
        || has_any(label, NOT_A_SEA)
        || has_any(label, LOGARITHMS))
}

/// The first squared length among some words: its index, its unit, and the index after it.
fn squared_length(words: &[String]) -> Option<(usize, Unit, usize)> {
    let length = |word: &str| if word == "in" { Some(Unit::In) } else { length_unit(word) };
    (0..words.len()).find_map(|start| {
        let next: Vec<&str> = words[start..].iter().take(4).map(String::as_str).collect();
        let (unit, count) = match next[..] {
            ["sq" | "square", unit, ..] | [unit, "2" | "squared", ..] => (unit, 2),
            [unit, "^", "2", ..] => (unit, 3),
            [unit, "*", "*", "2"] => (unit, 4),
            [unit, "*", again, ..] if unit == again => (unit, 3),
            [unit, again, ..] if unit == again && unit != "in" => (unit, 2),
            _ => return None,
        };
        Some((start, length(unit)?, start + count))
    })
}

/// What a density is per, from the words after its squared length. `None` if they make no density's
/// unit, as with a variance for each band or a density per direction.
fn per(unit: &[String]) -> Option<Option<Variable>> {
    Some(match spelling(unit).as_str() {
        // A name such as `S_m2_hz` has lost its stroke.
        "/ hz" | "hz 1" | "hz" => Some(Variable::Hertz),
        "s / rad" | "s rad" | "/ rad / s" | "s rad 1" | "rad 1 s" | "/ rad s 1" => {
            Some(Variable::RadiansPerSecond)
        }
        "/ s" | "s 1" => Some(Variable::Period),
        "s" => None,
        _ => return None,
    })
}

/// The unit of density in a remark such as `In ft²/Hz`. `None` if it has no squared length but a
/// value's, as in `m0 = 0.25 m²`, and `Some(None)` if that is part of a unit that is not understood.
pub(super) fn stated_density(remark: &str) -> Option<Option<Density>> {
    let words = words(remark);
    let (start, ..) = squared_length(&words)?;
    let is_of_a_value = start > 0 && is_number(&words[start - 1]);
    Some(density(&words)).filter(|density| density.is_some() || !is_of_a_value)
}

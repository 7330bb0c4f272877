//! What the words of a scatter table say: which height and which period it has, and in which unit.

use crate::input::table::{has_any, is_one_of, length_unit, words};
use crate::settings::{ScatterPeriod, Unit};

pub(super) const CURE: &str = "write `Hs [m] \\ Tp [s]` or `Hs [m] \\ Te [s]` in the corner, with the periods across and the heights down";

pub(super) struct Titles {
    pub period: ScatterPeriod,
    /// The unit of the heights, in metres.
    pub metres: f64,
    /// Whether the corner names the height before the period, if it names both.
    pub heights_come_first: Option<bool>,
}

/// What a word, with those after it, names.
#[derive(Clone, Copy, PartialEq)]
enum Named {
    Height,
    Period(ScatterPeriod),
    /// A height, a period or a frequency that xfem does not convert.
    Other,
}

impl Titles {
    /// The corner and the labels beside the grid decide. The rest of the text is read only for what they lack.
    pub fn read(corner: &str, labels: &str, text: &str) -> Result<Self, String> {
        let near = words(&format!("{corner} {labels}"));
        let all = words(text);
        let mut found = named(&near);
        let is_period = |it: &Named| matches!(it, Named::Period(_));
        let [has_height, has_period] =
            [found.contains(&Named::Height), found.iter().any(is_period)];
        if !(has_height && has_period) {
            found.extend(named(&all).into_iter().filter(|it| !(has_period && is_period(it))));
        }
        if found.contains(&Named::Other) {
            return Err(format!(
                "it is by a mean or zero-crossing period, a frequency, or a height other than the significant one. For these seas Tp is 1.286 Tz, or 1.199 Tm01; convert it, and {CURE}"
            ));
        }
        let kinds = [ScatterPeriod::Peak, ScatterPeriod::Energy].into_iter();
        let kinds: Vec<_> = kinds.filter(|&kind| found.contains(&Named::Period(kind))).collect();
        let ([period], true) = (&kinds[..], found.contains(&Named::Height)) else {
            return Err(format!(
                "its titles do not say that it is by the significant height, and by which one period; {CURE}"
            ));
        };

        let in_corner = named(&words(corner));
        let height = in_corner.iter().position(|it| *it == Named::Height);
        let heights_come_first =
            height.zip(in_corner.iter().position(is_period)).map(|(a, b)| a < b);
        Ok(Self { period: *period, metres: unit(&near, &all)?.in_metres(), heights_come_first })
    }
}

fn named(words: &[String]) -> Vec<Named> {
    let mut found = Vec::new();
    for index in 0..words.len() {
        let starts = |phrases: &[&str]| {
            let matches = |phrase: &&str| {
                let wanted: Vec<&str> = phrase.split(' ').collect();
                words[index..].iter().take(wanted.len()).eq(wanted.iter().copied())
            };
            phrases.iter().any(matches)
        };
        if starts(&["hs", "h s", "hm 0", "h m 0", "hmo", "hsig", "swh", "wvht", "significant"]) {
            found.push(Named::Height);
        } else if starts(&["tp", "t p", "tpeak", "dpd", "peak period", "peak wave period"]) {
            found.push(Named::Period(ScatterPeriod::Peak));
        } else if starts(&[
            "te",
            "t e",
            "tm 10",
            "tm 1 0",
            "t m 1 0",
            "energy period",
            "energy wave period",
        ]) {
            found.push(Named::Period(ScatterPeriod::Energy));
        } else if is_one_of(&words[index], "tz tm tmean apd hmax hrms hz fp crossing upcrossing")
            || starts(&["t z", "t 02", "t 01", "h max", "h rms", "mean period", "average period"])
        {
            found.push(Named::Other);
        }
    }
    found
}

/// The unit beside the grid, or else metres if nothing in the text speaks of another.
fn unit(near: &[String], all: &[String]) -> Result<Unit, String> {
    let units = |words: &[String]| -> Vec<Unit> {
        // The m of Hm0 and Tm-10 is no unit.
        let is_symbol = |index: usize| index > 0 && is_one_of(&words[index - 1], "h t");
        let indices = (0..words.len()).filter(|&index| !is_symbol(index));
        indices.filter_map(|index| length_unit(&words[index])).collect()
    };
    let stated = units(near);
    let unit = stated.first().copied().unwrap_or(Unit::M);
    let candidates = if stated.is_empty() { units(all) } else { stated };
    if candidates.iter().all(|&other| other == unit) && !has_any(near, "dm decimetres decimeters") {
        return Ok(unit);
    }
    Err(format!("the unit of its heights is in doubt; {CURE}"))
}

//! What the titles of rows and columns say.

use crate::input::rows::number;
use crate::settings::Unit;

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Quantity {
    Station,
    HalfBreadth,
    Breadth,
    X,
    Y,
    /// Also z.
    Height,
    /// Measured downwards.
    Depth,
    /// A height, unless another column has those: then the waterline's name.
    Waterline,
}

fn words(title: &str) -> Vec<String> {
    let words = title.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    words.map(str::to_lowercase).collect()
}

fn quantity_of(word: &str) -> Option<Quantity> {
    Some(match word.strip_suffix('s').unwrap_or(word) {
        "station" | "stn" | "sta" | "st" | "frame" | "fr" | "section" => Quantity::Station,
        "half" | "halfbreadth" | "halfbeam" | "halfwidth" | "hb" => Quantity::HalfBreadth,
        "breadth" | "width" | "beam" => Quantity::Breadth,
        "x" => Quantity::X,
        "y" => Quantity::Y,
        "z" | "height" => Quantity::Height,
        "depth" => Quantity::Depth,
        "waterline" | "wl" => Quantity::Waterline,
        _ => return None,
    })
}

/// Each quantity that a title names, in its order.
pub(super) fn quantities(title: &str) -> Vec<Quantity> {
    words(title).iter().filter_map(|word| quantity_of(word)).collect()
}

/// In `Waterline half-breadth` and `Section height`, the first word only qualifies the second.
pub(super) fn quantity(title: &str) -> Option<Quantity> {
    let named = quantities(title);
    if named.contains(&Quantity::HalfBreadth) && named[0] != Quantity::Height {
        return Some(Quantity::HalfBreadth);
    }
    let is_main = |it: &&Quantity| !matches!(it, Quantity::Station | Quantity::Waterline);
    named.iter().find(is_main).or(named.first()).copied()
}

pub(super) fn unit(title: &str) -> Option<Unit> {
    // The last one counts, as in "x in mm".
    words(title).iter().rev().find_map(|word| serde_json::from_value(word.as_str().into()).ok())
}

/// The unit that a sentence gives, as in `Offsets in mm` or `Offsets [ft]`, but not `A 200 ft barge`.
pub(super) fn stated_unit(sentence: &str) -> Option<Unit> {
    let sentence = sentence.to_lowercase();
    let after = [" in ", "[", "("].into_iter().flat_map(|mark| sentence.split(mark).skip(1));
    after.filter(|rest| rest.starts_with(char::is_alphabetic)).find_map(|rest| {
        match &**words(rest).first()? {
            "millimetres" | "millimeters" => Some(Unit::Mm),
            "centimetres" | "centimeters" => Some(Unit::Cm),
            "feet" => Some(Unit::Ft),
            "inches" => Some(Unit::In),
            word => unit(word),
        }
    })
}

/// The height in a title such as `0.5`, `WL 0.5` or `500 mm WL`, in the title's own unit.
pub(super) fn level(title: &str) -> Option<f64> {
    let is_expected = |word: &String| {
        matches!(quantity_of(word), Some(Quantity::Waterline | Quantity::Height))
            || unit(word).is_some()
    };
    words(title).iter().all(is_expected).then_some(())?;
    let start = title.find(|c: char| c.is_ascii_digit())?;
    let end = title.rfind(|c: char| c.is_ascii_digit())? + 1;
    // A hyphen that joins a word to the number, as in `WL-2`, is no minus sign.
    let before = title[..start].strip_suffix(['.', ',']).unwrap_or(&title[..start]);
    let is_negative =
        before.strip_suffix(['-', '−']).is_some_and(|it| !it.ends_with(char::is_alphabetic));
    let has_bare_point = before.len() < start && !before.ends_with(char::is_alphabetic);
    let size = number(&title[start - usize::from(has_bare_point)..end])?;
    Some(if is_negative { -size } else { size })
}

/// What follows the word in a title such as `Station 5` or `St. AP`.
pub(super) fn station_name(title: &str) -> Option<&str> {
    let end = title.find(|c: char| !c.is_alphabetic())?;
    (quantity_of(&title[..end].to_lowercase()) == Some(Quantity::Station)).then_some(())?;
    let name = title[end..].trim_start_matches(['.', ':', '_', '=', ' ']).trim_end_matches(':');
    (!name.is_empty()).then_some(name)
}

/// The same for all ways to write one station: `5`, `5.0`, `St 5`; `ap`, `AP`.
pub(super) fn station_key(title: &str) -> String {
    let name = station_name(title).unwrap_or(title);
    number(name).map_or_else(|| name.to_lowercase(), |number| (number + 0.0).to_string())
}

#[test]
fn a_waterline_is_titled_in_many_ways() {
    for title in ["0.5", "WL0.5", "WL 0,5", "WL.0.5", "WL-0.5", "0.5 m WL", "z = .5", "WL_0.5 [m]"]
    {
        assert_eq!(level(title), Some(0.5), "{title}");
    }
    assert_eq!(level("WL -0.5"), Some(-0.5));
    assert_eq!(["x", "WL", "Deck 2", "WL 1 2"].map(level), [None; 4]);
}

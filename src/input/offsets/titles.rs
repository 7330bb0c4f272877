//! What the titles of rows and columns say. A title counts only if every word of it is known.

use crate::input::table::{has_any, is_one_of, length_unit, length_unit_at, number, words};
use crate::settings::Unit;

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Quantity {
    Station,
    /// Also a radius.
    HalfBreadth,
    /// Also a diameter.
    FullBreadth,
    /// The distance across, to either side.
    Across,
    X,
    Y,
    /// Also z.
    Height,
    /// Measured downwards.
    Depth,
    /// A height, unless another column has those: then the waterline's name.
    Waterline,
    /// The serial number of a waterline.
    WaterlineNumber,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Title {
    Known(Quantity, Option<Unit>),
    /// It names a coordinate, but says something more that is not understood, as `z/T` does.
    Unclear,
    Other,
}

pub(super) const STATION: &str = "station stations stn sta st frame frames fr section sections";
pub(super) const WATERLINE: &str = "waterline waterlines wl";
const HALF: &str = "half halfbreadth halfbreadths halfbeam halfwidth hb radius radii";
const DIAMETER: &str = "diameter diameters diam dia od ø";
const BREADTH: &str = "breadth breadths width widths";
const ACROSS: &str = "across horizontal transverse";
const HEIGHT: &str = "height heights elevation elev level vertical up";
const DEPTH: &str = "depth depths down";
const SYMBOLS: &str = "x y z r";
const SERIAL: &str = "index idx id no nr num number numbers # name label";
/// Words that change nothing.
const FILLERS: &str = "( ) in of the coordinate coordinates coord position pos distance value \
    offset offsets moulded molded outer hull axis ab abl";
const PREPOSITIONS: &str = "above below from off";
pub(super) const BASELINE: &str = "baseline base bl";
const CENTRELINE: &str = "centreline centerline centre center cl";
const OTHER_DATUMS: &str = "keel line waterline wl dwl lwl swl still water level surface datum \
    ap fp aft forward perpendicular midships amidships bow stern transom";

impl Title {
    pub fn of(text: &str) -> Self {
        let words = joined_words(text);
        let is_ratio = ["[-]", "(-)", " -"].iter().any(|mark| text.ends_with(mark));
        match understand(&words) {
            Some(known @ Self::Known(Quantity::Station | Quantity::WaterlineNumber, _)) => known,
            Some(known) if !is_ratio => known,
            _ if coordinates_named(text) > 0 => Self::Unclear,
            _ => Self::Other,
        }
    }

    pub fn quantity(self) -> Option<Quantity> {
        match self {
            Self::Known(quantity, _) => Some(quantity),
            Self::Unclear | Self::Other => None,
        }
    }

    pub fn unit(self) -> Option<Unit> {
        match self {
            Self::Known(_, unit) => unit,
            Self::Unclear | Self::Other => None,
        }
    }
}

/// The words of a title, with those joined that are also written as one.
pub(super) fn joined_words(text: &str) -> Vec<String> {
    let mut text = format!(" {} ", words(text).join(" "));
    for (apart, joined) in [
        (" 1 / 2 ", " half "),
        (" b / 2 ", " half "),
        (" water line ", " waterline "),
        (" w l ", " wl "),
        (" base line ", " baseline "),
        (" b l ", " bl "),
    ] {
        text = text.replace(apart, joined);
    }
    text.split_whitespace().map(str::to_owned).collect()
}

/// How many different coordinates a text speaks of, whatever else it says.
pub(super) fn coordinates_named(text: &str) -> usize {
    let words = joined_words(text);
    let across = [HALF, DIAMETER, BREADTH, "beam"].iter().any(|list| has_any(&words, list));
    let others = ["x", "y", "z", "height heights elevation", DEPTH, WATERLINE, "draft draught"];
    usize::from(across) + others.iter().filter(|list| has_any(&words, list)).count()
}

fn understand(words: &[String]) -> Option<Title> {
    let mut unit = None;
    let mut rest = Vec::new();
    for (index, word) in words.iter().enumerate() {
        // A stroke may stand before the unit, as in `z/m`. Before anything else it makes a ratio.
        let leads_to_unit = word == "/" && length_unit_at(words, index + 1).is_some();
        match length_unit_at(words, index) {
            Some(found) if unit.is_some_and(|other| other != found) => return None,
            Some(found) => unit = Some(found),
            None if leads_to_unit || is_one_of(word, FILLERS) => {}
            None => rest.push(word.clone()),
        }
    }
    let split = rest.iter().position(|word| is_one_of(word, PREPOSITIONS)).unwrap_or(rest.len());
    let (name, datum) = rest.split_at(split);
    let named = match name {
        [] if datum.is_empty() && has_any(words, "offset offsets") => Some(Quantity::Across),
        [] => None,
        _ => Some(named_quantity(name)?),
    };
    Some(Title::Known(measured_from(named, datum)?, unit))
}

/// The quantity that some words name together. In `Waterline half-breadth` and `station_x`, the
/// first only qualifies the second, and a symbol yields to a word.
fn named_quantity(name: &[String]) -> Option<Quantity> {
    let has = |list: &str| has_any(name, list);
    let has_only = |lists: &[&str]| {
        let qualifiers = [STATION, WATERLINE];
        name.iter().all(|word| lists.iter().chain(&qualifiers).any(|list| is_one_of(word, list)))
    };
    Some(match () {
        () if has(HALF) && has_only(&[HALF, BREADTH, "beam x y r"]) => Quantity::HalfBreadth,
        () if has(DIAMETER) && has_only(&[DIAMETER, "d"]) => Quantity::FullBreadth,
        () if has("full total") && name.len() > 1 && has_only(&["full total beam", BREADTH]) => {
            Quantity::FullBreadth
        }
        () if (has(BREADTH) || has(ACROSS)) && has_only(&[BREADTH, ACROSS, "x y"]) => {
            Quantity::Across
        }
        () if has(DEPTH) && has_only(&[DEPTH, "y z d"]) => Quantity::Depth,
        () if has(HEIGHT) && has_only(&[HEIGHT, "y z h"]) => Quantity::Height,
        () if has("z") && has_only(&["z"]) => Quantity::Height,
        () if has("r") && has_only(&["r"]) => Quantity::HalfBreadth,
        () if has("y") && has_only(&["y"]) => Quantity::Y,
        () if has("x") && has_only(&["x longitudinal"]) => Quantity::X,
        () if has(SYMBOLS) || !has_only(&[SERIAL]) || has(STATION) == has(WATERLINE) => {
            return None;
        }
        () if has(STATION) => Quantity::Station,
        () if has(SERIAL) => Quantity::WaterlineNumber,
        () => Quantity::Waterline,
    })
}

/// The quantity in a title that ends with a datum, such as `above baseline`, or with none.
fn measured_from(named: Option<Quantity>, datum: &[String]) -> Option<Quantity> {
    use Quantity::{Across, Depth, Height, Waterline, X, Y};
    let Some((preposition, datum)) = datum.split_first() else { return named };
    let lists = [BASELINE, CENTRELINE, OTHER_DATUMS];
    datum.iter().all(|word| lists.iter().any(|list| is_one_of(word, list))).then_some(())?;
    let is_vertical = matches!(named, None | Some(Y | Height | Depth | Waterline));
    let is_from_bottom = has_any(datum, BASELINE) || has_any(datum, "keel");
    match preposition.as_str() {
        "above" => is_vertical.then_some(Height),
        "below" => is_vertical.then_some(Depth),
        _ if is_from_bottom => is_vertical.then_some(Height),
        _ if has_any(datum, CENTRELINE) && matches!(named, None | Some(X | Y)) => Some(Across),
        _ => named,
    }
}

/// What the title of a waterline says.
#[derive(Debug, PartialEq)]
pub(super) struct Level {
    /// The number as it is written, with its sign.
    pub number: String,
    pub unit: Option<Unit>,
    /// Whether the title calls the number a height, as `z = 2` does.
    pub is_height: bool,
    /// Whether the title is more than a number.
    pub has_name: bool,
}

/// The level in a title such as `0.5`, `WL 0.5`, `500 mm WL` or `BL`.
pub(super) fn level(title: &str) -> Option<Level> {
    if number(title).is_some() {
        return Some(Level { number: title.into(), unit: None, is_height: false, has_name: false });
    }
    let mut words = joined_words(title);
    let unit = (0..words.len()).find_map(|index| length_unit_at(&words, index));
    words.retain(|word| !is_one_of(word, "( ) in +") && length_unit(word).is_none());
    if matches!(&words[..], [only] if is_one_of(only, BASELINE)) {
        return Some(Level { number: "0".into(), unit, is_height: false, has_name: true });
    }
    words.retain(|word| !word.starts_with(|c: char| c.is_ascii_digit()));
    let lists = [WATERLINE, BASELINE, "z height dwl lwl"];
    words.iter().all(|word| lists.iter().any(|list| is_one_of(word, list))).then_some(())?;

    let start = title.find(|c: char| c.is_ascii_digit())?;
    let end = title.rfind(|c: char| c.is_ascii_digit())? + 1;
    // A hyphen that joins a word to the number, as in `WL-2`, is no minus sign.
    let before = title[..start].strip_suffix(['.', ',']).unwrap_or(&title[..start]);
    let is_negative =
        before.strip_suffix(['-', '−']).is_some_and(|it| !it.ends_with(char::is_alphabetic));
    let has_bare_point = before.len() < start && !before.ends_with(char::is_alphabetic);
    let size = &title[start - usize::from(has_bare_point)..end];
    number(size)?;
    Some(Level {
        number: format!("{}{size}", if is_negative { "-" } else { "" }),
        unit,
        is_height: has_any(&words, "z height"),
        has_name: !words.is_empty(),
    })
}

/// What follows the word in a title such as `Station 5` or `St. AP`.
pub(super) fn station_name(title: &str) -> Option<&str> {
    let end = title.find(|c: char| !c.is_alphabetic())?;
    is_one_of(&title[..end].to_lowercase(), STATION).then_some(())?;
    let name = title[end..].trim_start_matches(['.', ':', '_', '=', ' ']).trim_end_matches(':');
    (!name.is_empty()).then_some(name)
}

/// A key that is the same for all ways to write one station: `5`, `5.0`, `St 5`; `ap`, `AP`.
pub(super) fn station_key(title: &str) -> String {
    let name = station_name(title).unwrap_or(title);
    number(name).map_or_else(|| name.to_lowercase(), |number| (number + 0.0).to_string())
}

#[test]
fn a_waterline_is_titled_in_many_ways() {
    let height = |title: &str| number(&level(title)?.number);
    for title in ["0.5", "WL0.5", "WL 0,5", "WL.0.5", "WL-0.5", "0.5 m WL", "z = .5", "WL_0.5 [m]"]
    {
        assert_eq!(height(title), Some(0.5), "{title}");
    }
    assert_eq!(["WL -0.5", "BL", "Base line"].map(height), [-0.5, 0.0, 0.0].map(Some));
    assert_eq!(["x", "WL", "Deck 2", "WL 1 2", "WL 50%", "0.5T", "1'6\""].map(height), [None; 7]);
}

//! The members of each set over which quantities range, with their keys and words.

use super::quantity::Over;
use super::table::singular_corners;
use crate::diagnostics::{place, short};
use crate::modes::{BodyComponent, Component, Modes};
use crate::results::Results;
use crate::settings::{JointKind, LineCopy};

/// One member of such a set: a mode, a pair of modes, a probe and so on.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct QuantityItem {
    /// Its position among the values that a quantity's accessor gives.
    pub index: usize,
    /// The key of its part or probe, which comes before the load case in a column's key.
    pub site: String,
    /// The piece of a column's key that comes after the load case, such as `body_1.heave`.
    pub key: String,
    /// The piece of that key that comes after the quantity's field, such as `Fx`.
    pub entry: &'static str,
    /// What a table calls it, such as `body_1.heave`, `line 1` or `keel Fx`.
    pub name: String,
    /// What a legend calls it when the body or the part is known, such as `heave` or `Fx`.
    pub legend: String,
    /// What follows a quantity's words, such as ` of body 1 in heave`.
    pub phrase: String,
    /// The index of the body that it belongs to. For a pair of modes, that is the first one's body.
    pub body: Option<usize>,
    /// How many rotations and moments are among its indices.
    pub rotations: usize,
    /// The indices of a pair's two modes.
    pub pair: Option<[usize; 2]>,
    /// Which component of a load it is.
    pub component: Option<Component>,
    /// The exponent m of a corner.
    pub exponent: Option<f64>,
    /// Whether its loads are whole ones also on a section, as one anchor line's are.
    pub is_whole: bool,
}

impl QuantityItem {
    /// Whether it is anything but the coupling of two different modes.
    pub fn is_on_diagonal(&self) -> bool {
        self.pair.is_none_or(|[row, column]| row == column)
    }
}

impl Over {
    pub(super) fn items(self, results: &Results) -> Vec<QuantityItem> {
        let mut items = match self {
            Self::Nothing => vec![QuantityItem::default()],
            Self::Modes => modes(results),
            Self::ModePairs => mode_pairs(results),
            Self::Diagonal => diagonal(results),
            Self::Components => components(results),
            Self::Parts => parts(results),
            Self::Lines => lines(results),
            Self::Joints => joints(results),
            Self::JointLoads => joint_loads(results),
            Self::TakeOffs => take_offs(results, 1),
            Self::TakeOffDampers => take_offs(results, 2),
            Self::Chambers => results.settings.chambers.keys().map(|name| named(name, 0)).collect(),
            Self::Probes => probes(results),
            Self::Corners => return sharp_corners(results),
            Self::Bodies => bodies(results),
            Self::NaturalFrequencies => natural_frequencies(results),
            Self::SloshingModes => sloshing_modes(results),
        };
        for (index, item) in items.iter_mut().enumerate() {
            item.index = index;
        }
        items
    }
}

/// A body's name as words, such as `body 2`.
pub(super) fn body_words(results: &Results, body: usize) -> String {
    results.bodies[body].name.replace('_', " ")
}

/// ` of body 2` or ` on body 2`, but nothing if there is only one body.
fn whose(results: &Results, preposition: &str, body: usize) -> String {
    match results.bodies.len() {
        1 => String::new(),
        _ => format!(" {preposition} {}", body_words(results, body)),
    }
}

fn modes(results: &Results) -> Vec<QuantityItem> {
    let mut items = Vec::new();
    for mode in Modes::of(results).iter() {
        let motion = mode.motion.name(results.settings.axisymmetric);
        items.push(QuantityItem {
            key: mode.name.clone(),
            name: mode.name.clone(),
            legend: motion.into(),
            phrase: format!("{} in {motion}", whose(results, "of", mode.body)),
            body: Some(mode.body),
            rotations: mode.is_rotation().into(),
            ..QuantityItem::default()
        });
    }
    items
}

fn diagonal(results: &Results) -> Vec<QuantityItem> {
    let paired_with_itself =
        |mode: QuantityItem| QuantityItem { rotations: 2 * mode.rotations, ..mode };
    modes(results).into_iter().map(paired_with_itself).collect()
}

fn mode_pairs(results: &Results) -> Vec<QuantityItem> {
    let modes = modes(results);
    let mut items = Vec::new();
    for (i, row) in modes.iter().enumerate() {
        for (j, column) in modes.iter().enumerate() {
            let mut item = QuantityItem {
                key: format!("{}.{}", row.key, column.key),
                rotations: row.rotations + column.rotations,
                pair: Some([i, j]),
                ..row.clone()
            };
            if i != j {
                let other = if row.body == column.body { &column.legend } else { &column.name };
                item.name += &format!("–{other}");
                item.legend += &format!("–{other}");
                item.phrase += &format!(" from {other}");
            }
            items.push(item);
        }
    }
    items
}

fn components(results: &Results) -> Vec<QuantityItem> {
    let mut items = Vec::new();
    for BodyComponent { body, component } in BodyComponent::all(results.bodies.len()) {
        let symbol = component.name();
        let key = match &results.bodies[..] {
            [_] => symbol.to_owned(),
            bodies => format!("{}.{symbol}", bodies[body].name),
        };
        items.push(QuantityItem {
            name: key.clone(),
            key,
            legend: symbol.into(),
            phrase: format!(" {symbol}{}", whose(results, "on", body)),
            body: Some(body),
            rotations: component.is_moment().into(),
            component: Some(component),
            ..QuantityItem::default()
        });
    }
    items
}

fn parts(results: &Results) -> Vec<QuantityItem> {
    let mut items = Vec::new();
    for (part, &[x, y]) in &results.settings.parts {
        for component in Component::ALL {
            let symbol = component.name();
            let mut phrase = format!(" {symbol} on {part}");
            if component.is_moment() {
                phrase += &format!(" about {}", place(x, y));
            }
            items.push(QuantityItem {
                site: part.clone(),
                key: symbol.into(),
                name: format!("{part} {symbol}"),
                legend: symbol.into(),
                phrase,
                rotations: component.is_moment().into(),
                component: Some(component),
                ..QuantityItem::default()
            });
        }
    }
    items
}

fn lines(results: &Results) -> Vec<QuantityItem> {
    let line = |number: usize| QuantityItem {
        key: format!("line_{number}"),
        name: format!("line {number}"),
        legend: format!("line {number}"),
        phrase: format!(" in line {number}"),
        ..QuantityItem::default()
    };
    let mut items: Vec<_> = (1..=results.settings.moorings.len()).map(line).collect();
    for LineCopy { name, .. } in results.settings.line_copies() {
        items.push(QuantityItem {
            key: name.clone(),
            legend: name.clone(),
            phrase: format!(" in {name}"),
            name,
            is_whole: true,
            ..QuantityItem::default()
        });
    }
    items
}

/// A joint, a take-off or a chamber.
fn named(name: &str, rotations: usize) -> QuantityItem {
    QuantityItem {
        site: name.into(),
        name: name.into(),
        legend: name.into(),
        phrase: format!(" of {name}"),
        rotations,
        ..QuantityItem::default()
    }
}

fn joints(results: &Results) -> Vec<QuantityItem> {
    let joints = results.settings.joints.iter();
    joints.map(|(name, joint)| named(name, (joint.kind == JointKind::Hinge).into())).collect()
}

fn joint_loads(results: &Results) -> Vec<QuantityItem> {
    let mut items = Vec::new();
    for name in results.settings.joints.keys() {
        for component in Component::ALL {
            let symbol = component.name();
            items.push(QuantityItem {
                entry: symbol,
                name: format!("{name} {symbol}"),
                legend: format!("{name} {symbol}"),
                phrase: format!(" {symbol} at {name}"),
                component: Some(component),
                ..named(name, component.is_moment().into())
            });
        }
    }
    items
}

/// A take-off on a rotation has so many rotations among its indices.
fn take_offs(results: &Results, rotations: usize) -> Vec<QuantityItem> {
    let settings = &results.settings;
    settings
        .ptos
        .iter()
        .map(|(name, it)| named(name, rotations * usize::from(settings.turns(it))))
        .collect()
}

fn probes(results: &Results) -> Vec<QuantityItem> {
    let settings = &results.settings;
    let mut items = Vec::new();
    for (index, &[x, y]) in settings.probes.iter().enumerate() {
        let mut position = place(x, y);
        if !settings.probe_azimuths.is_empty() {
            position += &format!(" at {}°", short(settings.probe_azimuth(index)));
        }
        items.push(QuantityItem {
            site: format!("probe_{}", index + 1),
            name: format!("probe {position}"),
            phrase: format!(" at probe {} {position}", index + 1),
            legend: position,
            ..QuantityItem::default()
        });
    }
    items
}

/// The sharp corners, numbered from left to right, since their order in the results follows the mesh.
fn sharp_corners(results: &Results) -> Vec<QuantityItem> {
    let mut sharp: Vec<_> = singular_corners(results).enumerate().collect();
    sharp.retain(|(_, corner)| corner.is_sharp());
    let micrometres = |metres: f64| (1e6 * metres).round() as i64;
    sharp.sort_by_key(|(_, corner)| [micrometres(corner.x), micrometres(corner.y)]);
    let mut items = Vec::new();
    for (number, (index, corner)) in (1..).zip(sharp) {
        items.push(QuantityItem {
            index,
            key: format!("sharp_{number}"),
            name: format!("sharp corner {number}"),
            legend: place(corner.x, corner.y),
            phrase: format!(" at sharp corner {number}"),
            exponent: corner.exponent,
            ..QuantityItem::default()
        });
    }
    items
}

fn bodies(results: &Results) -> Vec<QuantityItem> {
    let mut items = Vec::new();
    for (index, body) in results.bodies.iter().enumerate() {
        items.push(QuantityItem {
            key: body.name.clone(),
            name: body.name.clone(),
            legend: body.name.clone(),
            phrase: whose(results, "of", index),
            body: Some(index),
            ..QuantityItem::default()
        });
    }
    items
}

/// A natural frequency is named after the mode that moves most. A mode's second one is `MODE.2`, and
/// with several headings each has its own, as in `MODE.heading_30`.
fn natural_frequencies(results: &Results) -> Vec<QuantityItem> {
    let modes = modes(results);
    let naturals = &results.natural_frequencies;
    let mut items = Vec::new();
    for (index, natural) in naturals.iter().enumerate() {
        let mode = modes.iter().find(|mode| mode.key == natural.mode);
        let mut item = QuantityItem { rotations: 0, ..mode.cloned().unwrap_or_default() };
        let earlier = naturals[..index].iter().filter(|other| other.heading == natural.heading);
        let number = 1 + earlier.filter(|other| other.mode == natural.mode).count();
        if number > 1 {
            item.key += &format!(".{number}");
            item.phrase += &format!(" {number}");
        }
        if let Some(heading) = natural.heading.filter(|_| results.settings.headings.len() > 1) {
            item.key += &format!(".heading_{heading}");
            item.phrase += &format!(", heading {}°", short(heading));
        }
        items.push(item);
    }
    items
}

fn sloshing_modes(results: &Results) -> Vec<QuantityItem> {
    let mode = |number: usize| QuantityItem {
        key: number.to_string(),
        name: format!("mode {number}"),
        legend: format!("mode {number}"),
        phrase: format!(" {number}"),
        ..QuantityItem::default()
    };
    (1..=results.sloshing_frequencies.len()).map(mode).collect()
}

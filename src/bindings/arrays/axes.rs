//! The dimensions over each set of items, with their labels.

use rustc_hash::FxHashMap;

use crate::quantities::{Catalogue, Over, QuantityItem};

/// One dimension over the items of a quantity.
pub(super) struct Axis {
    pub name: String,
    pub labels: Vec<String>,
    /// For each item, the index of its label.
    pub of_item: FxHashMap<usize, usize>,
}

impl Axis {
    fn new(name: &str, items: &[QuantityItem], label: impl Fn(&QuantityItem) -> String) -> Self {
        let mut labels = Vec::new();
        let mut indices = FxHashMap::default();
        let mut of_item = FxHashMap::default();
        for item in items {
            let index = indices.entry(label(item)).or_insert_with_key(|label| {
                labels.push(label.clone());
                labels.len() - 1
            });
            of_item.insert(item.index, *index);
        }
        Self { name: name.into(), labels, of_item }
    }
}

/// The dimensions over a set. One that has no special form is a single dimension, named after the set.
pub(super) fn axes(catalogue: &Catalogue, over: Over) -> Vec<Axis> {
    let items = catalogue.items(over);
    let key = |item: &QuantityItem| [&item.site, &item.key].map(String::as_str).concat();
    let by_key = |name: &str| Axis::new(name, items, key);
    let by_site = |name: &str| Axis::new(name, items, |item| item.site.clone());
    let component =
        || Axis::new("component", items, |it| it.component.map_or("", |it| it.name()).into());
    let of_pair = |name: &str, side: usize| {
        let modes = catalogue.items(Over::Modes);
        Axis::new(name, items, |item| modes[item.pair.expect("it is a pair")[side]].key.clone())
    };
    let bodies = &catalogue.results.bodies;
    match over {
        Over::Nothing => Vec::new(),
        Over::Diagonal => vec![by_key("mode")],
        Over::ModePairs => vec![of_pair("influenced", 0), of_pair("radiating", 1)],
        Over::Components if bodies.len() == 1 => vec![component()],
        Over::Components => {
            let body =
                |item: &QuantityItem| bodies[item.body.expect("it is on a body")].name.clone();
            vec![Axis::new("body", items, body), component()]
        }
        Over::Parts => vec![by_site("part"), component()],
        Over::JointLoads => vec![by_site("joint"), component()],
        Over::TakeOffs | Over::TakeOffDampers => vec![by_key("pto")],
        Over::Bodies => vec![by_key("body")],
        Over::NaturalFrequencies => vec![by_key("natural_mode")],
        _ => vec![by_key(&singular_in_snake_case(&format!("{over:?}")))],
    }
}

/// `sloshing_mode` for `SloshingModes`.
fn singular_in_snake_case(name: &str) -> String {
    let mut snake = String::new();
    for letter in name.trim_end_matches('s').chars() {
        snake.extend((letter.is_uppercase() && !snake.is_empty()).then_some('_'));
        snake.push(letter.to_ascii_lowercase());
    }
    snake
}

//! The names of the arrays, which are identifiers in Python.

use crate::quantities::table::QUANTITIES;
use crate::quantities::{Aspect, Quantity, Record, State};

/// A quantity's key with its statistic and its field, as in `significant_probe_pressure`.
pub(super) fn stem(quantity: &Quantity) -> String {
    let key = quantity.key_with_statistic();
    let stem = match quantity.field {
        "" => key,
        field => format!("{}_{field}", key.trim_end_matches('s')),
    };
    stem.replace('.', "_")
}

/// The name of a quantity's array. It depends on the table alone, and so is the same in every run.
pub(super) fn name(quantity: &'static Quantity) -> String {
    let own = stem(quantity);
    let mut earlier = QUANTITIES.iter().take_while(|other| **other != quantity);
    let is_taken = earlier.any(|other| stem(other) == own);
    let prefix = match (quantity.record(), quantity.state) {
        (Record::Sea, _)
            if quantity.statistic.is_none() && quantity.aspect != Aspect::Condition =>
        {
            "sea_"
        }
        _ if !is_taken => "",
        (Record::Sea, _) => "sea_",
        (_, State::Floating) => "floating_",
        _ => "run_",
    };
    format!("{prefix}{own}")
}

#[test]
fn each_quantity_has_a_name_of_its_own() {
    let mut names: Vec<String> = QUANTITIES.iter().map(|it| name(it)).collect();
    for wanted in ["rao", "reflection", "floating_reflection", "sea_reflection", "pto_power", "hs"]
    {
        assert!(names.iter().any(|name| name == wanted), "{wanted}");
    }
    names.sort();
    let repeated: Vec<_> = names.windows(2).filter(|pair| pair[0] == pair[1]).collect();
    assert!(repeated.is_empty(), "{repeated:?}");
}

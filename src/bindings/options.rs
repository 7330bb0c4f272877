//! The table of options, as the package needs it for its help and its messages.

use serde_json::json;

use crate::case::{Key, OPTIONS, Opt, OptionGroup, Syntax, in_snake_case};

/// Every option, in JSON.
pub fn options() -> String {
    let describe = |option: &Opt| {
        let choices = match option.grammar.syntax {
            Syntax::Choice(words) => words,
            _ => &[],
        };
        json!({
            "flag": option.name,
            "keyword": in_snake_case(option.opposite.unwrap_or(option.name)),
            "aliases": option.aliases.iter().map(|it| in_snake_case(it)).collect::<Vec<_>>(),
            "heading": option.heading,
            "help": option.help,
            "form": option.grammar.placeholder(),
            "choices": choices,
            "switch": option.is_switch().then_some(option.opposite.is_none()),
            "takes_names": option.grammar.key != Key::None,
            "is_of_design": option.group == OptionGroup::Design,
        })
    };
    serde_json::Value::from_iter(OPTIONS.iter().map(describe)).to_string()
}

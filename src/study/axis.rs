//! What a study varies.

use crate::case::list::{self, malformed};
use crate::case::{Case, Opt};
use crate::diagnostics::{Error, Result};

/// One `NAME=LIST`.
pub(crate) struct Axis {
    pub name: String,
    /// Each as it would be typed after the flag.
    pub values: Vec<String>,
    /// `None` for a constant of a `.geo` file or a stock shape.
    pub option: Option<&'static Opt>,
}

impl Axis {
    pub fn parse(text: &str) -> Result<Self> {
        let Some((name, list)) = text.split_once('=') else {
            return Err(malformed(format!("'{text}' does not have the form NAME=LIST")));
        };
        let (name, option) = (name.trim(), Opt::named(name));
        if let Some(Opt {
            name: "out" | "fields" | "json" | "quiet" | "set" | "group" | "part",
            ..
        }) = option
        {
            return Err(malformed(format!("{name} cannot be varied; give it as --{name}")));
        }
        let has_parts =
            option.is_some_and(|it| it.value.contains(',') || it.value.starts_with('M'));
        let words = list::words(list);
        let is_loss = option.is_some_and(|it| it.value.starts_with("GROUP="));
        let values: Vec<String> = if is_loss {
            losses(name, list)?
        } else if has_parts {
            list.split(';').map(|value| value.trim().to_owned()).collect()
        } else if words.iter().any(|word| word.starts_with(char::is_alphabetic) && word != "inf") {
            words
        } else {
            list::values(list)?.iter().map(f64::to_string).collect()
        };
        let axis = Self { name: name.to_owned(), values, option };
        // A value out of range costs one run, but one that cannot be read is a slip in typing.
        for index in 0..axis.values.len() {
            match axis.apply(index, &mut Case::default()) {
                Err(Error { code: "bad-setting", .. }) | Ok(()) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(axis)
    }

    /// The constant that is varied. `set.` before a name tells a constant from an option.
    pub fn constant(&self) -> Option<&str> {
        self.option.is_none().then(|| self.name.strip_prefix("set.").unwrap_or(&self.name))
    }

    pub(super) fn apply(&self, index: usize, case: &mut Case) -> Result<()> {
        let value = &self.values[index];
        match self.option {
            Some(option) => case.replace(option, &[value]),
            None => case.set(self.constant().unwrap_or_default(), value),
        }
    }

    pub fn number(&self, index: usize) -> Option<f64> {
        self.values[index].rsplit('=').next()?.parse().ok()
    }

    pub fn is_numeric(&self) -> bool {
        (0..self.values.len()).all(|index| self.number(index).is_some())
    }
}

/// `GROUP=LIST` as a `GROUP=VALUE` for each value. Semicolons part the values if there are any,
/// so that a porous plate's can be complex.
fn losses(option: &str, text: &str) -> Result<Vec<String>> {
    let Some((group, list)) = text.split_once('=') else {
        return Err(malformed(format!("name the group, as in {option}=GROUP=0.2,0.5")));
    };
    let values: Vec<String> = if list.contains(';') {
        let values = list.split(';').map(str::trim).filter(|value| !value.is_empty());
        values.map(str::to_owned).collect()
    } else {
        list::values(list)?.iter().map(f64::to_string).collect()
    };
    if values.is_empty() {
        return Err(malformed(format!("the list is empty; write {option}=GROUP=0.2,0.5")));
    }
    // A value may name its own group.
    let named =
        |value: String| if value.contains('=') { value } else { format!("{group}={value}") };
    Ok(values.into_iter().map(named).collect())
}

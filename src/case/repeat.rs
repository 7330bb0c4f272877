//! The command line that repeats a run.

use super::definition::Case;
use super::options::OPTIONS;
use crate::settings::Settings;

impl Case {
    /// A shell command that needs no case file. Defaults are left out.
    pub(crate) fn command(&self, verb: &str, more: &[String]) -> String {
        let input = self.input.to_string_lossy();
        let input = if input.starts_with('-') { format!("./{input}") } else { input.into() };
        let mut words = vec!["xfem".to_owned(), verb.to_owned(), quoted(&input)];
        for (name, value) in &self.constants {
            words.extend(["--set".to_owned(), quoted(&format!("{name}={value}"))]);
        }
        let defaults = Settings::default();
        for option in OPTIONS {
            let values = (option.binding.write)(&self.settings);
            if values == (option.binding.write)(&defaults) {
                continue;
            }
            for value in values {
                words.push(format!("--{}", option.name));
                words.extend((!option.is_switch()).then(|| quoted(&value)));
            }
        }
        words.extend(more.iter().map(|word| quoted(word)));
        words.join(" ")
    }
}

/// A word with the quotes that a shell needs, if it needs any.
pub(crate) fn quoted(word: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "_-+.,:/=".contains(c);
    if !word.is_empty() && !word.starts_with('=') && word.chars().all(is_plain) {
        return word.to_owned();
    }
    shlex::try_quote(&word.replace('\0', "")).unwrap_or_default().into_owned()
}

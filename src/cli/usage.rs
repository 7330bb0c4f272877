//! clap's errors, as xfem's.

use clap::error::{ContextKind, ContextValue, ErrorKind};

use crate::diagnostics::Error;
use crate::stock;

/// Help and the version are no errors: clap prints them, and ends the program.
pub(super) fn error(mut error: clap::Error) -> Error {
    if error.kind() == ErrorKind::UnknownArgument {
        advise_on_flag(&mut error);
    }
    let text = error.to_string();
    let Some(message) = text.strip_prefix("error: ") else { error.exit() };
    Error::new("bad-usage", message.trim_end())
}

/// clap would advise `-- --draft`, which makes the flag a file's name. What is meant is `--set`.
fn advise_on_flag(error: &mut clap::Error) {
    let flag = error.get(ContextKind::InvalidArg).map(ToString::to_string).unwrap_or_default();
    let Some(name) = flag.strip_prefix("--") else { return };
    error.remove(ContextKind::Suggested);
    let verb = std::env::args_os().nth(1).unwrap_or_default();
    if !["solve", "check", "study"].iter().any(|takes_set| verb == *takes_set) {
        return;
    }
    let name = name.replace('-', "_");
    if stock::is_parameter(&name) {
        error.remove(ContextKind::SuggestedArg);
    }
    if error.get(ContextKind::SuggestedArg).is_none() {
        let tip = format!("to set a constant or a shape's parameter, write '--set {name}=VALUE'");
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    }
}

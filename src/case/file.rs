//! Case files: TOML whose keys are the options.

use std::path::{Path, PathBuf};

use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue};

use super::definition::Case;
use super::list::malformed;
use super::options::{Form, OPTIONS, Opt, switch};
use super::source::Source;
use crate::diagnostics::{Error, Result, located, suggestion};
use crate::input::text;

const BODY_KEYS: [&str; 4] = ["centre", "mass", "cog", "gyration"];
const SEA_KEYS: [&str; 3] = ["hs", "tp", "gamma"];
const MOORING_KEYS: [&str; 4] = ["body", "fairlead", "angle", "stiffness"];

type Key<'a> = Spanned<DeString<'a>>;

pub(super) fn read(path: &Path) -> Result<Case> {
    parse(&text::read(path)?, path)
}

fn parse(text: &str, path: &Path) -> Result<Case> {
    let text = with_literal_paths(text);
    let mut reader = Reader { text: &text, path, case: Case::default(), given: Vec::new() };
    let table = DeTable::parse(&text).map_err(|error| {
        let at = error.span().map_or(0, |span| span.start);
        located(reader.place(at))(syntax_error(error.message(), &text, at))
    })?;
    for (key, value) in table.get_ref() {
        reader.entry(key, value.get_ref())?;
    }
    if reader.case.input.as_os_str().is_empty() {
        let message = "no mesh is named; add a line such as input = \"section.msh\" at the top";
        return Err(located(path.display())(Error::new("case-without-input", message)));
    }
    Ok(reader.case)
}

fn syntax_error(cause: &str, text: &str, at: usize) -> Error {
    let start = text.get(..at).and_then(|before| before.rfind('\n')).map_or(0, |end| end + 1);
    let line: String = text[start..].lines().next().unwrap_or("").chars().take(80).collect();
    let is_decimal = |w: &[u8]| w[0].is_ascii_digit() && w[1] == b',' && w[2].is_ascii_digit();
    let cure = if text::is_garbled(&line) {
        "save the file as UTF-8"
    } else if line.contains(['“', '”', '‘', '’']) {
        "use straight quotes"
    } else if line.contains('\u{A0}') {
        "replace its no-break space with a plain one"
    } else if line.as_bytes().windows(3).any(is_decimal) {
        "write a decimal comma as a point, and a list in square brackets"
    } else {
        "write key = value, with words and paths in quotes"
    };
    Error::new("case-syntax", format!("'{}' is not TOML ({cause}); {cure}", line.trim()))
}

/// In TOML, "meshes\new.msh" holds a line break and "C:\Users" is an error. In a path neither is
/// ever meant, so there the backslashes are taken as they stand.
fn with_literal_paths(text: &str) -> String {
    let is_sound = |line: &str| {
        DeTable::parse(line)
            .is_ok_and(|table| table.get_ref().values().all(|it| is_plain(it.get_ref())))
    };
    let literal = |line: &str| {
        let key = line.split('=').next().unwrap_or("").trim().to_lowercase();
        let is_path = matches!(&*key, "input" | "mesh" | "out" | "spectrum" | "spectra");
        if is_path && !is_sound(line) { line.replace('\\', r"\\") } else { line.to_owned() }
    };
    text.split('\n').map(literal).collect::<Vec<_>>().join("\n")
}

/// Whether no text in a value holds a control character.
fn is_plain(value: &DeValue) -> bool {
    match value {
        DeValue::Array(items) => items.iter().all(|item| is_plain(item.get_ref())),
        _ => value.as_str().is_none_or(|text| !text.contains(char::is_control)),
    }
}

struct Reader<'a> {
    text: &'a str,
    path: &'a Path,
    case: Case,
    /// The options so far, since two keys can name the same one.
    given: Vec<&'static str>,
}

impl Reader<'_> {
    fn place(&self, offset: usize) -> String {
        let line = 1 + self.text.bytes().take(offset).filter(|&byte| byte == b'\n').count();
        format!("{}, line {line}", self.path.display())
    }

    fn at<T>(&self, key: &Key, result: Result<T>) -> Result<T> {
        result.map_err(|error| {
            located(format_args!("{}, {}", self.place(key.span().start), key.get_ref()))(error)
        })
    }

    fn unknown<'k, T>(&self, key: &Key, known: impl IntoIterator<Item = &'k str>) -> Result<T> {
        let (name, known) = (key.get_ref(), known.into_iter().collect::<Vec<_>>());
        let cure = if Opt::named(name).is_some() && !known.contains(&&**name) {
            "it belongs at the top of the file, above every [table]".to_owned()
        } else {
            suggestion(name, known)
        };
        let error = Error::new("case-unknown-key", format!("unknown key '{name}'; {cure}"));
        Err(located(self.place(key.span().start))(error))
    }

    fn entry(&mut self, key: &Key, value: &DeValue) -> Result<()> {
        match &*key.get_ref().to_lowercase() {
            "input" | "mesh" => {
                self.once(key, "input")?;
                self.case.input = self.relative(&self.at(key, scalar(value))?);
            }
            "estimate" => {
                self.once(key, "no-estimate")?;
                self.case.settings.estimate =
                    self.at(key, scalar(value).and_then(|v| switch(&v)))?;
            }
            "bodies" => self.bodies(key, value)?,
            name => {
                let Some(option) = Opt::named(name) else {
                    let options = OPTIONS.iter().map(|option| option.name);
                    return self.unknown(key, options.chain(["input", "bodies", "estimate"]));
                };
                self.once(key, if option.name == "period" { "omega" } else { option.name })?;
                self.option(option, key, value)?;
            }
        }
        Ok(())
    }

    fn once(&mut self, key: &Key, name: &'static str) -> Result<()> {
        if self.given.contains(&name) {
            let message = format!("another key sets {name} too; keep one of them");
            return self.at(key, Err(Error::new("case-repeated-key", message)));
        }
        self.given.push(name);
        Ok(())
    }

    fn relative(&self, path: &str) -> PathBuf {
        match Source::of(Path::new(path)) {
            Source::Stock(_) => path.into(),
            _ => self.path.parent().unwrap_or(Path::new("")).join(path.replace('\\', "/")),
        }
    }

    fn add(&mut self, option: &Opt, key: &Key, text: Result<String>) -> Result<()> {
        let added = text.and_then(|text| self.case.add(option, &text));
        self.at(key, added)
    }

    fn option(&mut self, option: &Opt, key: &Key, value: &DeValue) -> Result<()> {
        match (option.form, value) {
            _ if option.name == "out" => {
                self.case.out = Some(self.relative(&self.at(key, scalar(value))?));
                Ok(())
            }
            (Form::Named, DeValue::Table(table)) => table.iter().try_for_each(|(name, value)| {
                let text = flat(value.get_ref()).map(|text| format!("{}={text}", name.get_ref()));
                // An option written below a table's header falls into that table.
                let stray = option.name != "set" && Opt::named(name.get_ref()).is_some();
                match self.add(option, name, text) {
                    Err(_) if stray => self.unknown(name, []),
                    added => added,
                }
            }),
            (Form::Named | Form::Repeated, DeValue::Array(items))
                if !items.iter().any(|item| is_number(item.get_ref())) =>
            {
                items.iter().try_for_each(|item| self.option(option, key, item.get_ref()))
            }
            (_, DeValue::Table(table)) if option.name == "sea" => {
                let values = self.fields(table, SEA_KEYS, item)?;
                if values[..2].contains(&None) {
                    return self.at(key, Err(malformed("a sea needs both hs and tp")));
                }
                let text = values.into_iter().flatten().collect::<Vec<_>>().join(", ");
                self.add(option, key, Ok(text))
            }
            (_, DeValue::Table(table)) if option.name == "mooring" => {
                let text = match self.fields(table, MOORING_KEYS, flat)? {
                    [body, Some(fairlead), Some(angle), Some(stiffness)] => {
                        let body = body.map_or(String::new(), |name| format!("{name}="));
                        Ok(format!("{body}{fairlead}, {angle}, {stiffness}"))
                    }
                    _ => Err(malformed("a line needs fairlead, angle and stiffness")),
                };
                self.add(option, key, text)
            }
            _ if option.is_file() => {
                let path = scalar(value).map(|path| self.relative(&path).to_string_lossy().into());
                self.add(option, key, path)
            }
            _ => self.add(option, key, flat(value)),
        }
    }

    /// The text of each of these keys in a table that may have no others.
    fn fields<const N: usize>(
        &self,
        table: &DeTable,
        keys: [&str; N],
        write: fn(&DeValue) -> Result<String>,
    ) -> Result<[Option<String>; N]> {
        let mut values = [const { None }; N];
        for (name, value) in table {
            match keys.iter().position(|known| name.get_ref().eq_ignore_ascii_case(known)) {
                Some(index) => values[index] = Some(self.at(name, write(value.get_ref()))?),
                None => return self.unknown(name, keys),
            }
        }
        Ok(values)
    }

    fn bodies(&mut self, key: &Key, value: &DeValue) -> Result<()> {
        let expected = || malformed("give each body a table, as in [bodies.body_1]");
        for (body, table) in self.at(key, value.as_table().ok_or_else(expected))? {
            for (name, value) in self.at(body, table.get_ref().as_table().ok_or_else(expected))? {
                let option = Opt::named(name.get_ref());
                let Some(option) = option.filter(|option| BODY_KEYS.contains(&option.name)) else {
                    return self.unknown(name, BODY_KEYS);
                };
                let text = flat(value.get_ref()).map(|text| format!("{}={text}", body.get_ref()));
                self.add(option, name, text)?;
            }
        }
        Ok(())
    }
}

fn is_number(value: &DeValue) -> bool {
    value.is_integer() || value.is_float()
}

fn scalar(value: &DeValue) -> Result<String> {
    match value {
        DeValue::String(text) if text::is_garbled(text) => Err(malformed(format!(
            "'{text}' has letters that are not UTF-8; save the file as UTF-8"
        ))),
        DeValue::String(text) => Ok(text.to_string()),
        DeValue::Integer(integer) => Ok(integer.to_string()),
        DeValue::Float(float) => Ok(float.to_string()),
        DeValue::Boolean(on) => Ok(on.to_string()),
        other => Err(malformed(format!("give a number or text, not a TOML {}", other.type_str()))),
    }
}

/// One item of an array, which must not turn into two.
fn item(value: &DeValue) -> Result<String> {
    let text = scalar(value)?;
    if text.contains(',') {
        return Err(Error::new("decimal-comma", format!("'{text}' has a comma; write a point")));
    }
    Ok(text)
}

/// A value as it would be typed after its flag.
fn flat(value: &DeValue) -> Result<String> {
    let Some(items) = value.as_array() else { return scalar(value) };
    let is_matrix = items.iter().all(|row| row.get_ref().is_array());
    let (write, separator): (fn(&DeValue) -> _, _) =
        if is_matrix { (flat, "; ") } else { (item, ", ") };
    let items = items.iter().map(|value| write(value.get_ref())).collect::<Result<Vec<_>>>()?;
    Ok(items.join(separator))
}

#[cfg(test)]
#[path = "file_tests.rs"]
mod tests;

//! Case files: TOML whose keys are the options.

use std::path::{Path, PathBuf};

use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue};

use super::definition::Case;
use super::grammar::{Key, Number, Syntax};
use super::list::malformed;
use super::option::{Occurrence, Opt};
use super::options::OPTIONS;
use super::readers::switch;
use super::source::Source;
use crate::diagnostics::{Error, Result, located, suggestion};
use crate::input::text;

/// The key that names the mesh, and its other spelling.
pub(super) const INPUT_KEYS: [&str; 2] = ["input", "mesh"];
/// The key of the table that has a table for each body.
pub(super) const BODIES: &str = "bodies";

type TomlKey<'a> = Spanned<DeString<'a>>;

pub(super) fn read(path: &Path) -> Result<Case> {
    parse(&text::read(path)?, path)
}

fn parse(text: &str, path: &Path) -> Result<Case> {
    let text = with_literal_paths(text);
    let mut reader = Reader::new(&text, path, Case::default());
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
        let is_path =
            INPUT_KEYS.contains(&&*key) || Opt::named(&key).is_some_and(|it| it.grammar.is_path());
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

pub(super) struct Reader<'a> {
    text: &'a str,
    /// The case file. It is empty if the text comes from no file.
    path: &'a Path,
    pub case: Case,
    /// What has been set so far, since two keys can name the same one.
    given: Vec<&'static str>,
    /// If present, it takes the text of each value in place of the case.
    pub texts: Option<Vec<String>>,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str, path: &'a Path, case: Case) -> Self {
        Self { text, path, case, given: Vec::new(), texts: None }
    }

    fn is_of_a_file(&self) -> bool {
        !self.path.as_os_str().is_empty()
    }

    fn place(&self, offset: usize) -> String {
        let line = 1 + self.text.bytes().take(offset).filter(|&byte| byte == b'\n').count();
        format!("{}, line {line}", self.path.display())
    }

    fn at<T>(&self, key: &TomlKey, result: Result<T>) -> Result<T> {
        if !self.is_of_a_file() {
            return result.map_err(located(key.get_ref()));
        }
        result.map_err(|error| {
            located(format_args!("{}, {}", self.place(key.span().start), key.get_ref()))(error)
        })
    }

    fn unknown<'k, T>(&self, key: &TomlKey, known: impl IntoIterator<Item = &'k str>) -> Result<T> {
        let name = key.get_ref();
        let known = known.into_iter().collect::<Vec<_>>();
        let cure = if Opt::named(name).is_some() && !known.contains(&&**name) {
            match self.is_of_a_file() {
                true => "it belongs at the top of the file, above every [table]".to_owned(),
                false => "give it as a keyword of its own".to_owned(),
            }
        } else {
            suggestion(name, known)
        };
        let error = Error::new("case-unknown-key", format!("unknown key '{name}'; {cure}"));
        Err(if self.is_of_a_file() { located(self.place(key.span().start))(error) } else { error })
    }

    pub fn entry(&mut self, key: &TomlKey, value: &DeValue) -> Result<()> {
        let name = key.get_ref().to_lowercase();
        if INPUT_KEYS.contains(&&*name) {
            self.once(key, INPUT_KEYS[0])?;
            self.case.input = self.relative(&self.at(key, scalar(value))?);
            Ok(())
        } else if name == BODIES {
            self.bodies(key, value)
        } else if let Some(option) = Opt::named(&name) {
            self.once(key, option.setting())?;
            self.option(option, key, value)
        } else if let Some(option) = OPTIONS.iter().find(|it| it.opposite == Some(&name)) {
            self.once(key, option.setting())?;
            let is_on = scalar(value).and_then(|text| switch(&text));
            self.add(option, key, is_on.map(|is_on| (!is_on).to_string()))
        } else {
            let names = OPTIONS.iter().map(|option| option.name);
            let opposites = OPTIONS.iter().filter_map(|option| option.opposite);
            self.unknown(key, names.chain([INPUT_KEYS[0], BODIES]).chain(opposites))
        }
    }

    fn once(&mut self, key: &TomlKey, name: &'static str) -> Result<()> {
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

    fn add(&mut self, option: &Opt, key: &TomlKey, text: Result<String>) -> Result<()> {
        let added = text.and_then(|text| match &mut self.texts {
            Some(texts) => {
                texts.push(text);
                Ok(())
            }
            None => self.case.add(option, &text),
        });
        self.at(key, added)
    }

    fn option(&mut self, option: &Opt, key: &TomlKey, value: &DeValue) -> Result<()> {
        match (option.occurrence(), value) {
            _ if matches!(option.grammar.syntax, Syntax::Directory) => {
                self.case.out = Some(self.relative(&self.at(key, scalar(value))?));
                Ok(())
            }
            (Occurrence::Named, DeValue::Table(table)) => self.named_values(option, table),
            (Occurrence::Named | Occurrence::Repeated, DeValue::Array(items))
                if !items.iter().any(|item| is_number(item.get_ref())) =>
            {
                items.iter().try_for_each(|item| self.option(option, key, item.get_ref()))
            }
            (Occurrence::Repeated, DeValue::Table(table))
                if let Syntax::Numbers { numbers, required } = option.grammar.syntax
                    && !numbers[0].key.is_empty() =>
            {
                let text = self.keyed_numbers(option, key, table, numbers, required)?;
                self.add(option, key, Ok(text))
            }
            _ if option.grammar.is_file() => {
                let path = scalar(value).map(|path| self.relative(&path).to_string_lossy().into());
                self.add(option, key, path)
            }
            _ => self.add(option, key, flat(value)),
        }
    }

    /// Adds `NAME=VALUE` for each entry of a table.
    fn named_values(&mut self, option: &Opt, table: &DeTable) -> Result<()> {
        // Results list lines in the order in which they are given.
        let mut entries: Vec<_> = table.iter().collect();
        entries.sort_by_key(|(name, _)| name.span().start);
        for (name, value) in entries {
            let text = match (option.grammar.syntax, value.get_ref()) {
                (Syntax::Numbers { numbers, required }, DeValue::Table(table))
                    if !numbers[0].key.is_empty() =>
                {
                    Ok(self.keyed_numbers(option, name, table, numbers, required)?)
                }
                (_, value) => flat(value),
            };
            let text = text.map(|text| format!("{}={text}", name.get_ref()));
            // An option written below a table's header falls into that table. A constant may have
            // the name of an option, though.
            let is_stray = option.name != "set" && Opt::named(name.get_ref()).is_some();
            match self.add(option, name, text) {
                Err(_) if is_stray => return self.unknown(name, []),
                added => added?,
            }
        }
        Ok(())
    }

    /// The text of a value that is given as a table, such as `{ hs = 2, tp = 8 }`.
    fn keyed_numbers(
        &self,
        option: &Opt,
        key: &TomlKey,
        table: &DeTable,
        numbers: &[Number],
        required: usize,
    ) -> Result<String> {
        // A value that has a name of its own gives its body as the first of its items.
        let (owner_key, after_owner) = match option.grammar.key {
            Key::Optional(word) => (Some(word.to_lowercase()), '='),
            Key::Required(_) => (Some("body".to_owned()), ','),
            Key::None | Key::Enough(_) => (None, '='),
        };
        let groups: Vec<&[Number]> = numbers.chunk_by(|a, b| a.key == b.key).collect();
        let mut owner = String::new();
        let mut texts = vec![None; groups.len()];
        for (name, value) in table {
            let is_called = |known: &str| name.get_ref().eq_ignore_ascii_case(known);
            if let Some(index) = groups.iter().position(|group| is_called(group[0].key)) {
                let write = if groups[index].len() == 1 { item } else { flat };
                texts[index] = Some(self.at(name, write(value.get_ref()))?);
            } else if owner_key.as_deref().is_some_and(is_called) {
                owner = format!("{}{after_owner}", self.at(name, scalar(value.get_ref()))?);
            } else {
                let keys = groups.iter().map(|group| group[0].key);
                return self.unknown(name, owner_key.as_deref().into_iter().chain(keys));
            }
        }
        let mut needed: Vec<&str> = numbers[..required].iter().map(|number| number.key).collect();
        needed.dedup();
        if texts[..needed.len()].contains(&None) {
            let last = needed.pop().unwrap_or_default();
            let message = format!("a {} needs {} and {last}", option.name, needed.join(", "));
            return self.at(key, Err(malformed(message)));
        }
        Ok(owner + &texts.into_iter().flatten().collect::<Vec<_>>().join(", "))
    }

    fn bodies(&mut self, key: &TomlKey, value: &DeValue) -> Result<()> {
        let of_bodies = || OPTIONS.iter().filter(|option| option.is_of_a_body());
        let expected = || malformed("give each body a table, as in [bodies.body_1]");
        for (body, table) in self.at(key, value.as_table().ok_or_else(expected))? {
            for (name, value) in self.at(body, table.get_ref().as_table().ok_or_else(expected))? {
                let option = Opt::named(name.get_ref());
                let Some(option) = option.filter(|option| option.is_of_a_body()) else {
                    return self.unknown(name, of_bodies().map(|option| option.name));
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

pub(super) fn scalar(value: &DeValue) -> Result<String> {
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
pub(super) fn flat(value: &DeValue) -> Result<String> {
    let Some(items) = value.as_array() else { return scalar(value) };
    let is_matrix = items.iter().all(|row| row.get_ref().is_array());
    let write = if is_matrix { flat } else { item };
    let separator = if is_matrix { "; " } else { ", " };
    let items = items.iter().map(|value| write(value.get_ref())).collect::<Result<Vec<_>>>()?;
    Ok(items.join(separator))
}

#[cfg(test)]
#[path = "file_tests.rs"]
mod tests;

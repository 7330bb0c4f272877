//! The forms that an option's value may take.

use crate::quantities::Dimension;

/// How an option's value is written: an optional `NAME=`, and then what [`Syntax`] says.
#[derive(Clone, Copy)]
pub(crate) struct Grammar {
    pub key: Key,
    pub syntax: Syntax,
}

/// Whether a value starts with the name of a body, a mode or a group. Each variant has the word
/// that stands for that name in the help.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Key {
    None,
    Optional(&'static str),
    Required(&'static str),
    /// The name is required, and may stand alone.
    Enough(&'static str),
}

#[derive(Clone, Copy)]
pub(crate) enum Syntax {
    /// No value on the command line, and `true` or `false` in a case file.
    Switch,
    /// A number, a word or a list of numbers, with what stands for it in the help.
    Plain(&'static str),
    /// Any count of numbers that are one value together, with what stands for it in the help.
    Tuple(&'static str),
    /// One of these words.
    Choice(&'static [&'static str]),
    /// Numbers with commas between them. Only the first `required` must be given.
    Numbers {
        numbers: &'static [Number],
        required: usize,
    },
    /// A number for each mode, or a matrix over the modes, with what stands for it in the help.
    ByMode(&'static str),
    /// The names of some modes.
    Modes,
    /// The path of a file to read.
    File,
    Directory,
}

/// One of the numbers of a value such as `HS,TP`.
#[derive(Clone, Copy)]
pub(crate) struct Number {
    /// What stands for it in the help.
    pub placeholder: &'static str,
    /// Its key, if a case file may give the value as a table. Numbers that share one form an array.
    pub key: &'static str,
    /// What a plot calls it. `{}` stands for the option's words.
    pub words: &'static str,
    pub unit: OptionUnit,
}

#[derive(Clone, Copy)]
pub(crate) enum OptionUnit {
    /// The same for a section and a body of revolution. It is empty for a pure number.
    Fixed(&'static str),
    /// The unit of results that have this dimension.
    Of(Dimension),
}

impl OptionUnit {
    /// The unit for a value with so many rotations among its indices.
    pub fn text(self, rotations: usize, axisymmetric: bool) -> String {
        match self {
            Self::Fixed(unit) => unit.to_owned(),
            Self::Of(dimension) => dimension.unit(rotations, axisymmetric),
        }
    }
}

impl Number {
    pub(super) const fn new(
        placeholder: &'static str,
        words: &'static str,
        unit: &'static str,
    ) -> Self {
        Self { placeholder, key: "", words, unit: OptionUnit::Fixed(unit) }
    }

    pub(super) const fn keyed(self, key: &'static str) -> Self {
        Self { key, ..self }
    }
}

impl Grammar {
    /// What the help shows for the value, such as `[BODY=]X,Y`.
    pub fn placeholder(&self) -> String {
        let value = match self.syntax {
            Syntax::Switch => String::new(),
            Syntax::Plain(text) | Syntax::Tuple(text) | Syntax::ByMode(text) => text.into(),
            Syntax::Choice(words) => words.join("|"),
            Syntax::Numbers { numbers, required } => {
                let placeholders: Vec<_> = numbers.iter().map(|it| it.placeholder).collect();
                let optional = placeholders[required..].iter().map(|it| format!("[,{it}]"));
                placeholders[..required].join(",") + &optional.collect::<String>()
            }
            Syntax::Modes => "MODES".into(),
            Syntax::File => "FILE".into(),
            Syntax::Directory => "DIR".into(),
        };
        match self.key {
            Key::None => value,
            Key::Optional(name) => format!("[{name}=]{value}"),
            Key::Required(name) => format!("{name}={value}"),
            Key::Enough(name) => format!("{name}[={value}]"),
        }
    }

    pub fn is_file(&self) -> bool {
        matches!(self.syntax, Syntax::File)
    }

    /// Whether the value is a path, which a case file gives from its own directory.
    pub fn is_path(&self) -> bool {
        matches!(self.syntax, Syntax::File | Syntax::Directory)
    }
}

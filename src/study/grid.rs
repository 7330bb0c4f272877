//! What a study varies.

use super::values;
use crate::case::list::malformed;
use crate::case::{Case, Key, Occurrence, Opt};
use crate::diagnostics::{Error, Result};

/// One `NAME=LIST`, or `NAME+NAME=LIST` for values that change together.
pub(crate) struct GridAxis {
    pub variables: Vec<Varied>,
    /// For each step along the axis, each variable's value as it would be typed after its flag.
    pub(super) steps: Vec<Vec<String>>,
}

pub(crate) struct Varied {
    /// The name as it was typed.
    pub name: String,
    pub target: Target,
}

pub(crate) enum Target {
    Option(&'static Opt),
    /// A constant of a `.geo` file, or a parameter of a stock shape or of offsets.
    Constant(String),
    Input,
}

/// The number that tells an axis's steps apart.
pub(super) struct Abscissa {
    pub variable: usize,
    /// Which of the variable's numbers it is, as 1 for the Y of `X,Y`.
    pub part: usize,
    pub values: Vec<f64>,
}

impl Varied {
    /// `set.` before a name tells a constant from an option.
    fn named(name: &str) -> Result<Self> {
        let target = match Opt::named(name) {
            Some(option) if !option.may_vary => {
                return Err(malformed(format!("{name} cannot be varied; give it as --{name}")));
            }
            Some(option) => Target::Option(option),
            None if name.is_empty() => return Err(malformed("a name is missing; write NAME=LIST")),
            None if name == "input" => Target::Input,
            None => Target::Constant(name.strip_prefix("set.").unwrap_or(name).into()),
        };
        Ok(Self { name: name.into(), target })
    }

    pub(super) fn option(&self) -> Option<&'static Opt> {
        match self.target {
            Target::Option(option) => Some(option),
            Target::Constant(_) | Target::Input => None,
        }
    }

    pub(super) fn is_option(&self, name: &str) -> bool {
        self.option().is_some_and(|option| option.name == name)
    }

    pub(super) fn is_constant(&self, name: &str) -> bool {
        matches!(&self.target, Target::Constant(own) if own == name)
    }

    /// A value's group, mode or body, if it names one, and the rest of it.
    pub(super) fn key_and_rest<'a>(&self, value: &'a str) -> (Option<&'a str>, &'a str) {
        match (&self.target, value.rsplit_once('=')) {
            (Target::Option(option), Some((key, rest))) if option.grammar.key != Key::None => {
                (Some(key.trim()), rest.trim())
            }
            _ => (None, value),
        }
    }
}

impl GridAxis {
    pub fn parse(text: &str) -> Result<Self> {
        let Some((names, list)) = text.split_once('=') else {
            return Err(malformed(format!("'{text}' does not have the form NAME=LIST")));
        };
        let names: Vec<&str> = names.split('+').map(str::trim).collect();
        let variables: Vec<_> = names.iter().map(|it| Varied::named(it)).collect::<Result<_>>()?;
        let singly = |values: Vec<String>| values.into_iter().map(|value| vec![value]).collect();
        let steps: Vec<Vec<String>> = match &variables[..] {
            [Varied { target: Target::Option(it), .. }] => singly(values::of_option(it, list)?),
            [Varied { target: Target::Constant(_), .. }] => singly(values::scalars(list)?),
            [Varied { target: Target::Input, .. }] => singly(values::paths(list)),
            _ => values::rows(list, &names)?,
        };
        if steps.is_empty() {
            return Err(malformed(format!("'{text}' has no values; write NAME=LIST")));
        }
        Self { variables, steps }.checked()
    }

    /// An axis whose values are cut already. Each step has one for each name.
    pub fn of_values(names: &[String], steps: Vec<Vec<String>>) -> Result<Self> {
        let variables = names.iter().map(|it| Varied::named(it)).collect::<Result<_>>()?;
        Self { variables, steps }.checked()
    }

    fn checked(self) -> Result<Self> {
        // A value out of range costs one run, but one that cannot be read is a slip in typing.
        for step in 0..self.steps.len() {
            match self.apply(step, &mut Case::default()) {
                Err(Error { code: "bad-setting", .. }) | Ok(()) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(self)
    }

    /// Each variable with its value at a step.
    pub(super) fn at(&self, step: usize) -> impl Iterator<Item = (&Varied, &str)> {
        self.variables.iter().zip(self.steps[step].iter().map(String::as_str))
    }

    /// Sets all but the input. An option that is named twice gets both values, as two lines do.
    pub(super) fn apply(&self, step: usize, case: &mut Case) -> Result<()> {
        for (variable, value) in self.at(step) {
            match &variable.target {
                Target::Option(option) => {
                    let own = self.at(step).filter(|(other, _)| other.is_option(option.name));
                    case.replace(option, &own.map(|(_, value)| value).collect::<Vec<_>>())?;
                }
                Target::Constant(name) => case.set(name, value)?,
                Target::Input => {}
            }
        }
        Ok(())
    }

    /// For each variable, a word for what it sets. Two variables with one word would clash, unless
    /// they are items of one list; that word is given only once.
    pub(super) fn settings(&self) -> Vec<(String, &str)> {
        let mut found: Vec<(String, &str)> = Vec::new();
        for (variable, value) in self.at(0) {
            let setting = match (&variable.target, variable.key_and_rest(value).0) {
                (Target::Option(option), _) if option.occurrence() == Occurrence::Repeated => {
                    found.retain(|(setting, _)| setting != option.name);
                    option.name.into()
                }
                (Target::Option(option), Some(key)) => format!("{}.{key}", option.name),
                (Target::Option(option), None) => option.setting().into(),
                (Target::Constant(name), _) => format!("set.{name}"),
                (Target::Input, _) => "input".into(),
            };
            found.push((setting, &variable.name));
        }
        found
    }

    /// The first number that is finite, and differs wherever two steps do.
    pub(super) fn abscissa(&self) -> Option<Abscissa> {
        for (index, variable) in self.variables.iter().enumerate() {
            let parts = |step: &Vec<String>| -> Vec<f64> {
                let items = variable.key_and_rest(&step[index]).1.split([',', ';']);
                items.map(|item| item.trim().parse().unwrap_or(f64::NAN)).collect()
            };
            let steps: Vec<Vec<f64>> = self.steps.iter().map(parts).collect();
            for part in 0..steps.iter().map(Vec::len).min().unwrap_or(0) {
                let values: Vec<f64> = steps.iter().map(|parts| parts[part]).collect();
                let tells_apart = |i: usize| {
                    (0..i).all(|other| {
                        values[other] != values[i] || self.steps[other] == self.steps[i]
                    })
                };
                if (0..values.len()).all(|i| values[i].is_finite() && tells_apart(i)) {
                    return Some(Abscissa { variable: index, part, values });
                }
            }
        }
        None
    }
}

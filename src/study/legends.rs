//! Words for what a study varies, in its tables, on the axes of its plots and in their legends.

use std::path::Path;

use super::conditions::joined;
use super::grid::{Abscissa, GridAxis, Target, Varied};
use super::trials::Study;
use super::values::rounded;
use crate::case::{Source, Syntax};
use crate::modes::Modes;
use crate::output::table::Value;
use crate::quantities::{capitalised, titled, typeset};
use crate::results::Results;
use crate::settings::{TakeOff, TakeOffDamping};
use crate::stock::parameter_unit;

/// What something that is varied is called, and its unit as people read it.
struct Caption {
    words: String,
    unit: String,
}

impl Study {
    fn first_results(&self) -> Option<&Results> {
        self.solved().next().map(|(_, results)| results)
    }

    fn is_axisymmetric(&self) -> bool {
        self.first_results().is_some_and(|results| results.settings.axisymmetric)
    }

    /// Whether xfem draws the sections, and so knows what their constants mean.
    fn has_known_constants(&self) -> bool {
        let mut cases = self.trials.iter().filter_map(|trial| trial.outcome.as_ref().ok());
        cases.all(|(case, _)| !matches!(Source::of(&case.input), Source::Geo(_)))
    }

    fn caption(&self, variable: &Varied) -> Caption {
        let (words, unit) = match &variable.target {
            Target::Input => ("input".into(), String::new()),
            Target::Option(option) if matches!(option.grammar.syntax, Syntax::ByMode(_)) => {
                (option.words(), String::new())
            }
            Target::Option(option) => (option.words(), option.unit.text(0, self.is_axisymmetric())),
            Target::Constant(name) if self.has_known_constants() => {
                (name.replace('_', " "), parameter_unit(name).into())
            }
            Target::Constant(name) => (name.clone(), String::new()),
        };
        Caption { words, unit: typeset(&unit) }
    }

    /// The label of an axis. A constant of the user's own script keeps its spelling, since `n` and
    /// `N` are not the same thing.
    fn label(&self, variable: &Varied, Caption { words, unit }: Caption) -> String {
        let is_users =
            matches!(variable.target, Target::Constant(_)) && !self.has_known_constants();
        titled(&if is_users { words } else { capitalised(&words) }, &unit)
    }

    /// The heading of each varied value in a table that people read: its name and its unit.
    pub(super) fn varied_headings(&self) -> Vec<String> {
        let titles = self.varied_titles(&[]).into_iter().zip(self.variables());
        titles.map(|(title, variable)| titled(&title, &self.caption(variable).unit)).collect()
    }

    /// A run's values under [`Self::varied_headings`].
    pub(super) fn varied_cells(&self, run: usize) -> Vec<Value> {
        self.varied_values(run).map(|value| rounded(value).into()).collect()
    }

    /// What sets a run apart in a legend, but for its step along the axis `skipped`.
    pub(super) fn legend(&self, run: usize, skipped: Option<usize>) -> String {
        let axes = (0..self.axes.len()).filter(|&axis| Some(axis) != skipped);
        let changing = axes.filter(|&axis| self.axes[axis].steps.len() > 1);
        joined(changing.map(|axis| self.step_words(axis, self.trials[run].place[axis])))
    }

    /// The values at a step of an axis, as in `draft = 2 m`.
    pub(super) fn step_words(&self, axis: usize, step: usize) -> String {
        joined(self.axes[axis].at(step).map(|(variable, value)| self.setting(variable, value)))
    }

    fn setting(&self, variable: &Varied, value: &str) -> String {
        match &variable.target {
            Target::Input => return value.into(),
            Target::Constant(name) if name == "station" => return format!("station {value}"),
            Target::Option(option) if let Some(legend) = option.legend => return legend(value),
            _ => {}
        }
        let Caption { mut words, unit } = self.caption(variable);
        let (key, rest) = variable.key_and_rest(value);
        if let Some(key) = key {
            words += &format!(" of {key}");
        }
        let mut rest = rounded(rest);
        if rest.contains(',') {
            rest = format!("({})", rest.replace(',', ", "));
        }
        match rest.to_lowercase().as_str() {
            "auto" => format!("{words} = auto"),
            "inf" => format!("{words} = ∞"),
            _ if unit.is_empty() || unit == "°" => format!("{words} = {rest}{unit}"),
            _ => format!("{words} = {rest} {unit}"),
        }
    }

    /// The label of an axis whose steps are named, and their names.
    pub(super) fn step_names(&self, axis: &GridAxis) -> (String, Vec<String>) {
        let name = |(variable, value): (&Varied, &str)| match variable.target {
            Target::Input => Path::new(value).file_name().unwrap_or_default().display().to_string(),
            _ => rounded(value),
        };
        let names = (0..axis.steps.len()).map(|step| joined(axis.at(step).map(name)));
        let labels = axis.variables.iter().map(|it| self.label(it, self.caption(it)));
        (joined(labels), names.collect())
    }

    /// The label of an axis whose steps are numbers.
    pub(super) fn abscissa_label(&self, axis: &GridAxis, abscissa: &Abscissa) -> String {
        let variable = &axis.variables[abscissa.variable];
        let (key, rest) = variable.key_and_rest(&axis.steps[0][abscissa.variable]);
        let mut caption = self.caption_of_number(variable, rest, abscissa.part);
        if let Some(key) = key {
            caption.words += &format!(", {key}");
        }
        let mut label = self.label(variable, caption);
        if axis.variables.len() > 1 {
            let others = axis.variables.iter().filter(|other| !std::ptr::eq(*other, variable));
            label += &format!(", with {}", joined(others.map(|other| self.caption(other).words)));
        }
        label
    }

    /// The rotations in the unit of an option's value: two for a take-off on a rotation.
    fn rotations_of(&self, option: &str, value: &str) -> usize {
        let take_off =
            TakeOff::new(value.split(',').next().unwrap_or_default().trim(), TakeOffDamping::Best);
        let turns = self.first_results().is_some_and(|results| results.settings.turns(&take_off));
        if option == "pto" && turns { 2 } else { 0 }
    }

    /// The caption of the number with this index in a variable's value.
    fn caption_of_number(&self, variable: &Varied, value: &str, index: usize) -> Caption {
        let whole = self.caption(variable);
        let Some(option) = variable.option() else { return whole };
        let axisymmetric = self.is_axisymmetric();
        let modes = self.first_results().map(Modes::of).unwrap_or_default();
        match option.grammar.syntax {
            Syntax::Numbers { numbers, .. } if let Some(number) = numbers.get(index) => Caption {
                words: number.words.replace("{}", &whole.words),
                unit: typeset(
                    &number.unit.text(self.rotations_of(option.name, value), axisymmetric),
                ),
            },
            Syntax::ByMode(_)
                if !value.contains(';')
                    && let Some(mode) = modes.get(index) =>
            {
                Caption {
                    words: format!("{} in {}", whole.words, mode.name.replace(['_', '.'], " ")),
                    unit: typeset(
                        &option.unit.text(2 * usize::from(mode.is_rotation()), axisymmetric),
                    ),
                }
            }
            _ if value.contains(',') => {
                let words = format!("entry {} of the {}", index + 1, whole.words);
                Caption { words, unit: String::new() }
            }
            _ => whole,
        }
    }
}

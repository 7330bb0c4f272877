//! Words for what a study varies, on the axes and in the legends of its plots.

use std::path::Path;

use super::axis::{Abscissa, Axis, Target, Variable};
use super::conditions::joined;
use super::trials::Study;
use crate::case::Source;
use crate::modes::Modes;
use crate::quantities::{Dimension, capitalised, titled, typeset};
use crate::results::Results;

/// Options and their words, with a unit if it is the same for sections and whole bodies.
const OPTIONS: [[&str; 3]; 19] = [
    ["omega", "frequency ω", "rad/s"],
    ["period", "period T", "s"],
    ["heading", "heading", "°"],
    ["density", "density ρ", "kg/m³"],
    ["gravity", "gravity g", "m/s²"],
    ["order", "order p", ""],
    ["refine", "refinements", ""],
    ["enrich", "enrichment", ""],
    ["damping-ratio", "damping ratio ζ", ""],
    ["radius", "enrichment radius", "m"],
    ["terms", "corner functions", ""],
    ["cog", "centre of gravity", "m"],
    ["centre", "centre", "m"],
    ["gyration", "radius of gyration", "m"],
    ["amplitude", "wave amplitude", "m"],
    ["duration", "duration", "h"],
    ["porous", "porous parameter G", ""],
    ["reflection", "reflection coefficient", ""],
    ["surface-damping", "surface damping ε", ""],
];

/// Parameters of stock shapes and offsets. The constants of a `.geo` file have no known unit.
const LENGTHS: &str = "beam draft depth margin cell surface_cell gap length submergence bilge_radius \
    bottom_width keel_length waterline truncation corner_cell half_width";
const ANGLES: &str = "heel angle keel_angle smooth";

fn with_unit(words: &str, unit: &str) -> String {
    titled(&capitalised(words), &typeset(unit))
}

impl Study {
    fn unit(&self, dimension: Dimension, rotations: usize) -> String {
        dimension.unit(rotations, self.first_results().is_some_and(|it| it.settings.axisymmetric))
    }

    fn first_results(&self) -> Option<&Results> {
        self.solved().next().map(|(_, results)| results)
    }

    /// A variable's words and unit.
    fn words_of(&self, variable: &Variable) -> (String, String) {
        let mass = self.unit(Dimension::Mass, 0);
        let (words, unit): (String, &str) = match &variable.target {
            Target::Input => ("input".into(), ""),
            Target::Option(option) => match OPTIONS.iter().find(|it| it[0] == option.name) {
                Some(&[_, words, unit]) => (words.into(), unit),
                None if option.name == "mass" => ("mass".into(), &mass),
                None => (option.name.replace('-', " "), ""),
            },
            Target::Constant(name) => {
                let mut cases = self.trials.iter().filter_map(|trial| trial.outcome.as_ref().ok());
                let is_ours = cases.all(|(it, _)| !matches!(Source::of(&it.input), Source::Geo(_)));
                let is_in = |list: &str| is_ours && list.split(' ').any(|known| known == name);
                let unit = if is_in(LENGTHS) {
                    "m"
                } else if is_in(ANGLES) {
                    "°"
                } else {
                    ""
                };
                (name.replace('_', " "), unit)
            }
        };
        (words, unit.to_owned())
    }

    /// What sets a run apart in a legend, but for its step along the axis `skipped`.
    pub(super) fn legend(&self, run: usize, skipped: Option<usize>) -> String {
        let axes = self.axes.iter().zip(&self.trials[run].place).enumerate();
        let shown =
            axes.filter(|(index, (axis, _))| Some(*index) != skipped && axis.steps.len() > 1);
        let values = shown.flat_map(|(_, (axis, &step))| axis.at(step));
        joined(values.map(|(variable, value)| self.setting(variable, value)))
    }

    fn setting(&self, variable: &Variable, value: &str) -> String {
        let ((words, unit), (key, rest)) = (self.words_of(variable), variable.key_and_rest(value));
        let rest =
            if rest.contains(',') { format!("({})", rest.replace(',', ", ")) } else { rest.into() };
        let of_key = key.map(|key| format!(" of {key}")).unwrap_or_default();
        match value.to_lowercase().as_str() {
            "none" if variable.is_option("enrich") => "no enrichment".into(),
            _ if variable.is_option("enrich") => format!("{value} enrichment"),
            _ if variable.is_option("element") => value.to_uppercase(),
            _ if variable.is_constant("station") => format!("station {value}"),
            _ if variable.is_option("spectrum") => value.into(),
            _ if matches!(variable.target, Target::Input) => value.into(),
            "auto" | "inf" => format!("{words}{of_key} = {}", rest.replace("inf", "∞")),
            _ if unit.is_empty() || unit == "°" => format!("{words}{of_key} = {rest}{unit}"),
            _ => format!("{words}{of_key} = {rest} {}", typeset(&unit)),
        }
    }

    /// The label of an axis whose steps are named, and their names.
    pub(super) fn step_names(&self, axis: &Axis) -> (String, Vec<String>) {
        let label = |variable| {
            let (words, unit) = self.words_of(variable);
            with_unit(&words, &unit)
        };
        let name = |(variable, value): (&Variable, &str)| match variable.target {
            Target::Input => Path::new(value).file_name().unwrap_or_default().display().to_string(),
            _ => value.to_owned(),
        };
        let names = (0..axis.steps.len()).map(|step| joined(axis.at(step).map(name)));
        (joined(axis.variables.iter().map(label)), names.collect())
    }

    /// The label of an axis whose steps are numbers.
    pub(super) fn abscissa_label(&self, axis: &Axis, abscissa: &Abscissa) -> String {
        let (variable, part) = (&axis.variables[abscissa.variable], abscissa.part);
        let (key, rest) = variable.key_and_rest(&axis.steps[0][abscissa.variable]);
        let (mut words, mut unit) = self.words_of(variable);
        let modes = self.first_results().map(Modes::of).unwrap_or_default();
        let option = if let Target::Option(option) = variable.target { option.name } else { "" };
        let pick = |parts: &[(&str, &'static str)]| {
            parts.get(part).map(|it| (it.0.to_owned(), it.1.to_owned()))
        };
        let of_part = match option {
            "sea" => pick(&[
                ("significant wave height Hs", "m"),
                ("peak period Tp", "s"),
                ("peak enhancement γ", ""),
            ]),
            "mooring" => pick(&[
                ("fairlead x", "m"),
                ("fairlead y", "m"),
                ("line angle", "°"),
                ("line stiffness", ""),
            ]),
            "damping" | "stiffness" | "drag" if !rest.contains(';') => {
                modes.get(part).map(|mode| {
                    let unit = match option {
                        "damping" => {
                            self.unit(Dimension::Damping, 2 * usize::from(mode.is_rotation()))
                        }
                        "stiffness" => {
                            self.unit(Dimension::Stiffness, 2 * usize::from(mode.is_rotation()))
                        }
                        _ => String::new(),
                    };
                    (format!("{words} in {}", mode.name.replace(['_', '.'], " ")), unit)
                })
            }
            "cog" | "centre" => {
                Some((format!("{} of the {words}", ["x", "y"][part.min(1)]), unit.clone()))
            }
            _ if rest.contains(',') => {
                Some((format!("entry {} of the {words}", part + 1), String::new()))
            }
            _ => None,
        };
        (words, unit) = of_part.unwrap_or((words, unit));
        let mut label =
            with_unit(&(words + &key.map(|it| format!(", {it}")).unwrap_or_default()), &unit);
        if axis.variables.len() > 1 {
            let others = axis.variables.iter().filter(|other| !std::ptr::eq(*other, variable));
            label += &format!(", with {}", joined(others.map(|other| self.words_of(other).0)));
        }
        label
    }
}

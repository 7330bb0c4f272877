//! The tables by frequency: of coefficients and forces, and of floating bodies' motions.

use super::rows;
use super::sheet::Sheet;
use crate::output::columns::COMPONENTS;
use crate::results::{Floating, Frequency, Motion, Results};
use crate::units::{Units, is_rotation, typeset};

/// Without `all`, they have some of the frequencies, and where bodies float only their motions.
pub(super) fn of(results: &Results, all: bool) -> String {
    let is_afloat = results.frequencies.iter().any(|entry| entry.floating.is_some());
    let shown = if all { results.frequencies.iter().collect() } else { rows::few(results) };
    let (mut text, mut sheet) = (String::new(), Sheet::new(&shown));
    for (index, summary) in results.bodies.iter().enumerate() {
        let body = Body { results, index };
        if all || !is_afloat {
            body.held(&mut sheet, &mut text);
        }
        if summary.floating.is_some() {
            body.afloat(&mut sheet, &mut text);
        }
    }
    if results.bodies.is_empty() {
        sheet.waves();
        sheet.finish(&mut text, "Reflection R and transmission T", linear_error);
    }
    let (some, count) = (shown.len(), results.frequencies.len());
    if some < count {
        text +=
            &format!("These are {some} of {count} rows; --all-tables prints every table in full\n");
    } else if is_afloat && !all {
        text += "--all-tables also prints added mass, damping and wave forces\n";
    }
    text
}

struct Body<'a> {
    results: &'a Results,
    index: usize,
}

impl Body<'_> {
    fn modes(&self) -> [&'static str; 3] {
        Motion::ALL.map(|motion| motion.name(self.results.settings.axisymmetric))
    }

    fn length(&self) -> f64 {
        self.results.bodies[self.index].length
    }

    fn arm(&self, mode: usize) -> f64 {
        if is_rotation(mode) { self.length() } else { 1.0 }
    }

    /// The natural size of each quantity follows from this mass.
    fn displaced(&self) -> f64 {
        self.results.settings.density * self.length().powi(Units::of(self.results).dimension)
    }

    fn natural_force(&self, mode: usize) -> f64 {
        self.displaced() * self.results.settings.gravity / self.length() * self.arm(mode)
    }

    /// Of several bodies, it starts with this one's name.
    fn title(&self, title: String) -> String {
        match &self.results.bodies[..] {
            [_] => title,
            bodies => format!("{}. {title}", bodies[self.index].name),
        }
    }

    fn held(&self, sheet: &mut Sheet, text: &mut String) {
        let (results, first, modes) = (self.results, 3 * self.index, self.modes());
        let (units, rotation) = (Units::of(results), modes[2]);
        let (force_unit, moment_unit) = (units.force, typeset(units.moment));

        let mass = |i: usize| self.displaced() * self.arm(i).powi(2);
        sheet.triple("A", modes, mass, |f, i| Some(f.added_mass.get(first + i)?[first + i]));
        let damping = |i| mass(i) * (results.settings.gravity / self.length()).sqrt();
        sheet.triple("B", modes, damping, |f, i| Some(f.damping.get(first + i)?[first + i]));
        let (mass_unit, inertia_unit) = (units.mass[0], typeset(units.mass[2]));
        let title = format!(
            "Added mass A [{mass_unit}; {rotation} {inertia_unit}] and damping B [the same per s]"
        );
        sheet.finish(text, &self.title(title), linear_error);

        let force = |i| self.natural_force(i);
        sheet.triple("|X|", modes, force, |f, i| Some(f.excitation.get(first + i)?.norm()));
        sheet.waves();
        let waves =
            if results.settings.axisymmetric { "" } else { ", reflection R, transmission T" };
        let title = format!(
            "Held in waves of 1 m amplitude: force amplitude X [{force_unit}; {rotation} {moment_unit}]{waves}"
        );
        sheet.finish(text, &self.title(title), linear_error);

        let mean = |i| force(i) / self.length();
        sheet.triple("waves", COMPONENTS, mean, |f, i| {
            f.mean_force.get("fixed")?.get(first + i).copied()
        });
        sheet.triple(
            "Fy",
            modes,
            |i| mean(i) * self.arm(i),
            |f, i| f.mean_force.get(&results.modes[first + i])?.get(first + 1).copied(),
        );
        let title = format!(
            "Mean force per amplitude² [{force_unit}; Mz {moment_unit}]: held in waves, and forced by 1 m or 1 rad in calm water"
        );
        sheet.finish(text, &self.title(title), mean_force_error);
    }

    fn afloat(&self, sheet: &mut Sheet, text: &mut String) {
        fn floating(f: &Frequency) -> Option<&Floating> {
            f.floating.as_ref()
        }
        let (results, first, modes) = (self.results, 3 * self.index, self.modes());
        let shown =
            |i: usize, motion: f64| if is_rotation(i) { motion.to_degrees() } else { motion };
        sheet.triple(
            "",
            modes,
            |i| shown(i, 1.0 / self.arm(i)),
            |f, i| Some(shown(i, floating(f)?.rao.get(first + i)?.norm())),
        );
        sheet.column("|R|", 1.0, |f| Some(floating(f)?.reflection?.norm()));
        sheet.column("|T|", 1.0, |f| Some(floating(f)?.transmission?.norm()));
        let drift = self.natural_force(0) / self.length();
        sheet.column("drift Fx", drift, |f| floating(f)?.mean_force.get(first).copied());
        let lines =
            if results.settings.moorings.is_empty() { "" } else { " and largest line tension" };
        sheet.column("tension", self.natural_force(0), |f| {
            let of_lines = floating(f)?.tension.iter().zip(&results.settings.moorings);
            let name = &results.bodies[self.index].name;
            let own = of_lines.filter(|(_, line)| line.body.as_ref().is_none_or(|it| it == name));
            own.map(|(tension, _)| tension.norm()).reduce(f64::max)
        });
        sheet.column("dissipated", 1.0, |f| floating(f)?.dissipation);
        if !results.settings.damping.is_empty() {
            sheet.column("absorbed", 1.0, |f| Some(floating(f)?.efficiency));
        }
        let waves = if results.settings.axisymmetric { "" } else { ", R, T" };
        let title = format!(
            "Floating, per metre of wave amplitude: motion amplitude [m; {} °]{waves}, mean drift{lines} [{}]",
            modes[2],
            Units::of(results).force
        );
        sheet.finish(text, &self.title(title), |f| {
            Some(linear_error(f)?.max(mean_force_error(f).unwrap_or(0.0)))
        });
    }
}

fn linear_error(frequency: &Frequency) -> Option<f64> {
    Some(frequency.error_estimate?.linear)
}

fn mean_force_error(frequency: &Frequency) -> Option<f64> {
    frequency.error_estimate?.mean_force
}

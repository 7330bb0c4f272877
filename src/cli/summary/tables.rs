//! The tables by frequency: of coefficients and forces, and of floating bodies' motions.

use super::rows;
use super::sheet::WaveSheet;
use crate::cli::print::harmless;
use crate::diagnostics::short;
use crate::modes::Component;
use crate::output::takers::loss_takers;
use crate::quantities::table::{
    ADDED_MASS, CAPTURE_WIDTH, DAMPING, DISSIPATION, DRIFT, EFFICIENCY, EXCITATION,
    FLOATING_DISSIPATION, FLOATING_DRIFT, FLOATING_MEAN_FORCE, FLOATING_REFLECTION,
    FLOATING_TRANSMISSION, MEAN_FORCE, RAO, REFLECTION, TAKE_OFF_POWER, TENSION, TRANSMISSION,
    TURBINE_POWER,
};
use crate::quantities::{Catalogue, Dimension, Entry, Quantity, State};
use crate::results::Frequency;
use crate::settings::Settings;

/// Without `all`, the tables have some of the frequencies, and where bodies float only their motions.
pub(super) fn of(catalogue: &Catalogue, all: bool) -> String {
    let results = catalogue.results;
    let count = results.frequencies.len();
    let is_afloat = results.frequencies.iter().any(|wave| wave.floating.is_some());
    let shown = if all { (0..count).collect() } else { rows::few(results) };
    let mut sheet = WaveSheet::new(&results.frequencies, &shown);
    let mut text = String::new();
    for (index, summary) in results.bodies.iter().enumerate() {
        let body = BodyTables { catalogue, index };
        if all || !is_afloat {
            body.forced(&mut sheet, &mut text);
            body.held(&mut sheet, &mut text);
            body.mean_forces(&mut sheet, &mut text);
        }
        if summary.floating.is_some() {
            body.floating(&mut sheet, &mut text);
        }
    }
    devices(catalogue, &mut sheet, &mut text);
    if results.bodies.is_empty() {
        add_waves_when_held(catalogue, &mut sheet);
        sheet.finish(&mut text, "Reflection R and transmission T", linear_error);
    }
    text += &who_takes_the_power(catalogue, is_afloat);
    if shown.len() < count {
        let some = shown.len();
        text +=
            &format!("These are {some} of {count} rows; --all-tables prints every table in full\n");
    } else if is_afloat && !all {
        text += "--all-tables also prints added mass, damping and wave forces\n";
    }
    text
}

/// The power of each take-off and each turbine. Where no body floats, the far waves come with it.
fn devices(catalogue: &Catalogue, sheet: &mut WaveSheet, text: &mut String) {
    let settings = &catalogue.results.settings;
    if settings.ptos.is_empty() && settings.chambers.is_empty() {
        return;
    }
    for entry in [&TAKE_OFF_POWER, &TURBINE_POWER].into_iter().flat_map(|it| catalogue.entries(it))
    {
        sheet.entry(&harmless(&entry.item.name), &entry);
    }
    sheet.entries("absorbed", &catalogue.entries(&EFFICIENCY));
    sheet.entries("width [m]", &catalogue.entries(&CAPTURE_WIDTH));
    if catalogue.results.bodies.iter().all(|body| body.floating.is_none()) {
        sheet.entries("|R|", &catalogue.entries(&FLOATING_REFLECTION));
        sheet.entries("|T|", &catalogue.entries(&FLOATING_TRANSMISSION));
        sheet.entries("dissipated", &catalogue.entries(&FLOATING_DISSIPATION));
    }
    let unit = catalogue.scale(Dimension::Power, 0).unit;
    let title = format!("Mean power{}, per amplitude² [{unit}]", linearised_for(settings));
    sheet.finish(text, &title, linear_error);
}

/// Explains the columns `dissipated` and `absorbed`, if there are any.
fn who_takes_the_power(catalogue: &Catalogue, is_afloat: bool) -> String {
    let settings = &catalogue.results.settings;
    let losses = loss_takers(settings, if is_afloat { State::Floating } else { State::Held });
    let mut text = String::new();
    if !losses.is_empty() && catalogue.results.frequencies.iter().any(|it| it.wavenumber.is_some())
    {
        text +=
            &format!("dissipated: the share of the wave's power taken by {}\n", harmless(&losses));
    }
    if is_afloat && settings.absorbs_power() {
        let width = catalogue.results.efficiency_width;
        let across = width.map_or(String::new(), |width| format!(" across {} m", short(width)));
        text += &format!(
            "absorbed: the share of the wave's power{across} that dampers, take-offs and turbines take\n"
        );
    }
    text
}

fn add_waves_when_held(catalogue: &Catalogue, sheet: &mut WaveSheet) {
    sheet.entries("|R|", &catalogue.entries(&REFLECTION));
    sheet.entries("|T|", &catalogue.entries(&TRANSMISSION));
    sheet.entries("dissipated", &catalogue.entries(&DISSIPATION));
}

/// Prints the tables of the body with this index.
struct BodyTables<'c> {
    catalogue: &'c Catalogue<'c>,
    index: usize,
}

impl BodyTables<'_> {
    /// A quantity's entries for this body. Of a matrix, only the diagonal is printed.
    fn own(&self, quantity: &'static Quantity) -> Vec<Entry<'_>> {
        self.catalogue
            .entries_for(quantity, |item| item.body == Some(self.index) && item.is_on_diagonal())
    }

    fn unit(&self, dimension: Dimension, rotations: usize) -> String {
        self.catalogue.scale(dimension, rotations).unit
    }

    fn is_section(&self) -> bool {
        !self.catalogue.results.settings.axisymmetric
    }

    /// With several bodies, a title starts with this one's name.
    fn title(&self, title: String) -> String {
        match &self.catalogue.results.bodies[..] {
            [_] => title,
            bodies => format!("{}. {title}", bodies[self.index].name),
        }
    }

    fn forced(&self, sheet: &mut WaveSheet, text: &mut String) {
        sheet.entries(ADDED_MASS.symbol, &self.own(&ADDED_MASS));
        sheet.entries(DAMPING.symbol, &self.own(&DAMPING));
        let title = format!(
            "Added mass A [{}; {} {}] and damping B [the same per s]",
            self.unit(Dimension::Mass, 0),
            self.catalogue.rotation_name(),
            self.unit(Dimension::Mass, 2)
        );
        sheet.finish(text, &self.title(title), linear_error);
    }

    fn held(&self, sheet: &mut WaveSheet, text: &mut String) {
        sheet.entries("|X|", &self.own(&EXCITATION));
        add_waves_when_held(self.catalogue, sheet);
        if self.catalogue.results.settings.vortices {
            sheet.entries("drift", &self.catalogue.entries(&DRIFT));
        }
        let title = format!(
            "Held{}: force amplitude X [{}; {} {}]{}",
            match &self.catalogue.results.settings {
                settings if settings.vortices => linearised_for(settings) + ", per metre of it",
                _ => " in waves of 1 m amplitude".into(),
            },
            self.unit(Dimension::Load, 0),
            self.catalogue.rotation_name(),
            self.unit(Dimension::Load, 1),
            if self.is_section() { ", reflection R, transmission T" } else { "" }
        );
        sheet.finish(text, &self.title(title), linear_error);
    }

    /// All three components in waves, and the vertical one in each of the body's own forced motions.
    fn mean_forces(&self, sheet: &mut WaveSheet, text: &mut String) {
        let (held, forced): (Vec<_>, Vec<_>) =
            self.own(&MEAN_FORCE).into_iter().partition(|entry| entry.is_in(State::Held));
        sheet.entries("waves", &held);
        for entry in forced.iter().filter(|entry| entry.item.component == Some(Component::Fy)) {
            let mode = entry.load_case.and_then(|load_case| load_case.mode.as_ref());
            if let Some(mode) = mode.filter(|mode| mode.body == Some(self.index)) {
                sheet.entry(&format!("Fy {}", mode.legend), entry);
            }
        }
        let title = format!(
            "Mean force per amplitude² [{}; Mz {}]: held in waves, and forced by 1 m or 1 rad in calm water",
            self.unit(Dimension::Load, 0),
            self.unit(Dimension::Load, 1)
        );
        sheet.finish(text, &self.title(title), mean_force_error);
    }

    fn floating(&self, sheet: &mut WaveSheet, text: &mut String) {
        let catalogue = self.catalogue;
        let settings = &catalogue.results.settings;
        sheet.entries("", &self.own(&RAO));
        sheet.entries("|R|", &catalogue.entries(&FLOATING_REFLECTION));
        sheet.entries("|T|", &catalogue.entries(&FLOATING_TRANSMISSION));
        let mut drift = self.own(&FLOATING_MEAN_FORCE);
        drift.retain(|entry| entry.item.component == Some(Component::Fx));
        if drift.is_empty() {
            drift = catalogue.entries(&FLOATING_DRIFT);
        }
        sheet.entries("drift", &drift);
        self.add_largest_tension(sheet);
        sheet.entries("dissipated", &catalogue.entries(&FLOATING_DISSIPATION));
        if !settings.damping.is_empty() {
            sheet.entries("absorbed", &catalogue.entries(&EFFICIENCY));
        }
        let title = format!(
            "Floating{}, per metre of wave amplitude: motion amplitude [m; {} °]{}{}{} [{}]",
            linearised_for(settings),
            self.catalogue.rotation_name(),
            if self.is_section() { ", R, T" } else { "" },
            if drift.is_empty() { "" } else { ", mean drift" },
            if settings.moorings.is_empty() { "" } else { " and largest line tension" },
            self.unit(Dimension::Load, 0)
        );
        sheet.finish(text, &self.title(title), |wave| {
            Some(linear_error(wave)?.max(mean_force_error(wave).unwrap_or(0.0)))
        });
    }

    /// The largest tension among the linear springs that hold this body.
    fn add_largest_tension(&self, sheet: &mut WaveSheet) {
        let results = self.catalogue.results;
        let name = &results.bodies[self.index].name;
        let lines = self.catalogue.entries_for(&TENSION, |line| {
            let spring = results.settings.moorings.get(line.index);
            spring.is_some_and(|it| it.body.as_ref().is_none_or(|held| held == name))
        });
        let Some(first) = lines.first() else { return };
        sheet.column("tension", first.natural_size(), |wave| {
            lines.iter().filter_map(|line| line.real_or_modulus(wave)).reduce(f64::max)
        });
    }
}

/// The words that say for which waves a table is linearised, if it is.
fn linearised_for(settings: &Settings) -> String {
    match settings.amplitude.filter(|_| settings.depends_on_amplitude()) {
        Some(amplitude) => format!(" in waves of {} m amplitude", short(amplitude)),
        None => String::new(),
    }
}

fn linear_error(wave: &Frequency) -> Option<f64> {
    Some(wave.error_estimate?.linear)
}

fn mean_force_error(wave: &Frequency) -> Option<f64> {
    wave.error_estimate?.mean_force
}

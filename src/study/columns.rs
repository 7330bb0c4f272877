//! All the numbers of one run, by name.

use std::f64::consts::TAU;

use rustc_hash::FxHashMap;

use crate::output::columns::{COMPONENTS, Column, coefficients, titled};
use crate::output::seas::sea_columns;
use crate::results::{Complex64, Corner, Frequency, Probe, Results};
use crate::units::Units;

/// Above this exponent a corner may be a joint of a faceted curve, which another mesh lacks.
const SHARP_BELOW: f64 = 0.9;

/// As a share of the largest like quantity.
const ROUND_OFF: f64 = 1e-12;

/// What a quantity has one value for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Each {
    Sea,
    Run,
    /// An entry of the results' frequencies.
    Wave,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Quantity {
    pub each: Each,
    pub name: String,
    pub unit: String,
}

/// The two kinds of quantity whose errors are measured as a whole.
pub(super) const KINDS: [&str; 2] = ["linear", "mean_force"];

impl Quantity {
    pub fn new(each: Each, name: impl Into<String>, unit: impl Into<String>) -> Self {
        Self { each, name: name.into(), unit: unit.into() }
    }

    /// The largest error among the quantities of one of [`KINDS`].
    pub fn error_of_kind(kind: &str) -> Self {
        Self::new(Each::Wave, format!("error.{kind}"), "")
    }

    pub fn error(&self) -> Self {
        Self::new(self.each, format!("error.{}", self.name), "")
    }

    /// Of an error.
    pub fn rate(&self) -> Self {
        Self::new(self.each, self.name.replacen("error.", "rate.", 1), "")
    }

    pub fn title(&self) -> String {
        titled(&self.name, &self.unit)
    }

    pub fn is_phase(&self) -> bool {
        self.name.ends_with(".phase")
    }

    /// The first part of its name.
    pub fn family(&self) -> &str {
        self.name.split('.').next().unwrap_or_default()
    }

    /// Whether it is of the flow, and not of the work that found it.
    pub fn is_result(&self) -> bool {
        !matches!(
            self.family(),
            "cells" | "unknowns" | "time" | "error" | "rate" | "error_estimate"
        )
    }
}

/// A value that does not apply is NaN.
#[derive(Default)]
pub(super) struct Columns {
    /// In the order of the files.
    pub quantities: Vec<Quantity>,
    values: FxHashMap<Quantity, Vec<f64>>,
}

impl Columns {
    /// The errors and rates have their places, and no values yet.
    pub fn of(results: &Results) -> Self {
        let (mut all, waves) = (Self::default(), &results.frequencies);
        all.add_of_waves(waves, "omega", "rad/s", |wave| Some(wave.omega));
        all.add_of_waves(waves, "heading", "deg", |wave| wave.heading);
        all.add_of_run("cells", "", Some(results.mesh.cells as f64));
        all.add_of_run("unknowns", "", Some(results.unknowns as f64));
        all.add_of_run("time", "s", results.seconds.get("total").copied());
        let errors = KINDS.map(Quantity::error_of_kind);
        for quantity in errors.iter().cloned().chain(errors.iter().map(Quantity::rate)) {
            all.set(quantity, Vec::new());
        }
        all.add_table(Each::Wave, waves, coefficients(results));
        all.add_of_waves(waves, "period", "s", |wave| Some(TAU / wave.omega));
        all.add_of_waves(waves, "wavenumber", "1/m", |wave| wave.wavenumber);
        all.add_parts(results);
        all.add_probes(results);
        all.add_corners(results);
        all.add_resonances(results);
        all.add_bodies(results);
        all.add_table(Each::Sea, &results.seas, sea_columns(results));
        all
    }

    /// Empty if the run lacks it.
    pub fn values(&self, quantity: &Quantity) -> &[f64] {
        self.values.get(quantity).map_or(&[], Vec::as_slice)
    }

    pub fn value(&self, quantity: &Quantity, row: usize) -> Option<f64> {
        self.values(quantity).get(row).copied().filter(|value| !value.is_nan())
    }

    /// The largest of its finite values in size.
    pub fn size(&self, quantity: &Quantity) -> f64 {
        let sizes = self.values(quantity).iter().map(|value| value.abs());
        sizes.filter(|size| size.is_finite()).fold(0.0, f64::max)
    }

    /// The size below which a value is zero but for round-off, judged by others of its kind.
    pub fn round_off(&self, quantity: &Quantity) -> f64 {
        let is_alike =
            |it: &&Quantity| it.unit == quantity.unit && it.family() == quantity.family();
        ROUND_OFF
            * self.quantities.iter().filter(is_alike).map(|it| self.size(it)).fold(0.0, f64::max)
    }

    pub fn set(&mut self, quantity: Quantity, values: Vec<f64>) {
        if self.values.insert(quantity.clone(), values).is_none() {
            self.quantities.push(quantity);
        }
    }

    /// Unless all are missing.
    fn add(&mut self, quantity: Quantity, values: impl IntoIterator<Item = Option<f64>>) {
        let values: Vec<f64> = values.into_iter().map(|it| it.unwrap_or(f64::NAN)).collect();
        if values.iter().any(|value| !value.is_nan()) {
            self.set(quantity, values);
        }
    }

    fn add_table<Row>(&mut self, each: Each, rows: &[Row], columns: Vec<Column<Row>>) {
        for Column { name, unit, value } in columns {
            self.add(Quantity { each, name, unit }, rows.iter().map(value));
        }
    }

    fn add_of_run(&mut self, name: &str, unit: &str, value: Option<f64>) {
        self.add(Quantity::new(Each::Run, name, unit), [value]);
    }

    fn add_of_waves(
        &mut self,
        waves: &[Frequency],
        name: &str,
        unit: &str,
        value: impl Fn(&Frequency) -> Option<f64>,
    ) {
        self.add(Quantity::new(Each::Wave, name, unit), waves.iter().map(value));
    }

    /// A complex amplitude in each problem, as `FAMILY.PROBLEM.ITEM`.
    fn add_of_problems(
        &mut self,
        results: &Results,
        [family, item, unit]: [&str; 3],
        value: impl Fn(&Frequency, &str) -> Option<Complex64>,
    ) {
        let waves = &results.frequencies;
        for problem in results.modes.iter().map(String::as_str).chain(["fixed", "floating"]) {
            let [abs, phase] = ["abs", "phase"].map(|it| format!("{family}.{problem}.{item}.{it}"));
            self.add_of_waves(waves, &abs, unit, |wave| Some(value(wave, problem)?.norm()));
            let degrees = |wave: &Frequency| Some(value(wave, problem)?.arg().to_degrees());
            self.add_of_waves(waves, &phase, "deg", degrees);
        }
    }

    fn add_parts(&mut self, results: &Results) {
        for part in results.settings.parts.keys() {
            for (i, component) in COMPONENTS.into_iter().enumerate() {
                let name = [&format!("parts.{part}"), component, Units::of(results).load(i)];
                self.add_of_problems(results, name, |wave, problem| {
                    Some(wave.parts.get(part)?.get(problem)?[i])
                });
            }
        }
    }

    fn add_probes(&mut self, results: &Results) {
        type Part = fn(&Probe) -> Option<Complex64>;
        let parts: [(&str, &str, Part); 5] = [
            ("pressure", "Pa", |probe| Some(probe.pressure)),
            ("u", "m/s", |probe| Some(probe.velocity[0])),
            ("v", "m/s", |probe| Some(probe.velocity[1])),
            ("transverse_velocity", "m/s", |probe| probe.transverse_velocity),
            ("elevation", "m", |probe| probe.elevation),
        ];
        for index in 0..results.settings.probes.len() {
            let family = format!("probes.probe_{}", index + 1);
            for (item, unit, part) in parts {
                self.add_of_problems(results, [&family, item, unit], |wave, problem| {
                    part(wave.probes.get(index)?.get(problem)?)
                });
            }
        }
    }

    /// The order of the results' corners follows the mesh, so here they go from left to right.
    fn add_corners(&mut self, results: &Results) {
        let singular = results.corners.iter().filter(|corner| corner.is_singular());
        let mut sharp: Vec<(usize, &Corner)> = singular.enumerate().collect();
        sharp.retain(|(_, corner)| corner.exponent.is_some_and(|it| it < SHARP_BELOW));
        sharp.sort_by_key(|(_, it)| [it.x, it.y].map(|metres| (1e6 * metres).round() as i64));
        for (number, (index, corner)) in (1..).zip(sharp) {
            let item = format!("sharp_{number}");
            self.add_of_run(&format!("corners.{item}.x"), "m", Some(corner.x));
            self.add_of_run(&format!("corners.{item}.y"), "m", Some(corner.y));
            self.add_of_run(&format!("corners.{item}.exponent"), "", corner.exponent);
            self.add_of_problems(results, ["corner_strength", &item, ""], |wave, problem| {
                wave.corner_strength.get(problem)?.get(index).copied()
            });
        }
    }

    fn add_resonances(&mut self, results: &Results) {
        let naturals = &results.natural_frequencies;
        for (index, natural) in naturals.iter().enumerate() {
            let mut item = natural.mode.clone();
            let before = naturals[..index].iter().filter(|it| it.heading == natural.heading);
            if let count @ 1.. = before.filter(|other| other.mode == natural.mode).count() {
                item += &format!(".{}", count + 1);
            }
            if let (Some(heading), 2..) = (natural.heading, results.settings.headings.len()) {
                item += &format!(".heading_{heading}");
            }
            self.add_of_run(&format!("natural_frequency.{item}"), "rad/s", Some(natural.omega));
            self.add_of_run(&format!("natural_period.{item}"), "s", Some(TAU / natural.omega));
        }
        for (number, &omega) in (1..).zip(&results.sloshing_frequencies) {
            self.add_of_run(&format!("sloshing_frequency.{number}"), "rad/s", Some(omega));
        }
    }

    fn add_bodies(&mut self, results: &Results) {
        let units = Units::of(results);
        self.add_of_run("water_depth", "m", results.water_depth);
        for body in &results.bodies {
            let floating = body.floating.as_ref();
            for (name, unit, value) in [
                ("beam", "m", Some(body.beam)),
                ("draft", "m", Some(body.draft)),
                ("displacement", units.displacement, Some(body.volume.unwrap_or(body.area))),
                ("mass", units.mass[0], floating.map(|it| it.mass)),
                ("metacentric_height", "m", floating.and_then(|it| it.metacentric_height)),
            ] {
                self.add_of_run(&format!("{name}.{}", body.name), unit, value);
            }
        }
    }
}

/// The quantities that any of the runs has, in the order of the files.
pub(super) fn all_quantities(runs: &[Columns]) -> Vec<&Quantity> {
    let mut seen = rustc_hash::FxHashSet::default();
    runs.iter().flat_map(|run| &run.quantities).filter(|&quantity| seen.insert(quantity)).collect()
}

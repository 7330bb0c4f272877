//! The results as named columns of real numbers, for CSV files and studies.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::table::{Table, Value};
use crate::results::{Frequency, Results};
use crate::units::{Units, is_rotation};

type Getter<Row> = Box<dyn Fn(&Row) -> Option<f64> + Send + Sync>;

/// One quantity, which a row may lack.
pub(crate) struct Column<Row = Frequency> {
    pub name: String,
    /// Empty for a pure number.
    pub unit: String,
    pub value: Getter<Row>,
}

impl<Row> Column<Row> {
    pub fn title(&self) -> String {
        titled(&self.name, &self.unit)
    }
}

pub(crate) fn titled(name: &str, unit: &str) -> String {
    if unit.is_empty() { name.to_owned() } else { format!("{name} [{unit}]") }
}

pub(crate) const COMPONENTS: [&str; 3] = ["Fx", "Fy", "Mz"];

/// `Fx`, `Fy` and `Mz` of each body, named as the modes are.
pub(crate) fn components(modes: &[String]) -> impl Iterator<Item = (usize, String)> {
    modes.iter().enumerate().map(|(i, mode)| match mode.rsplit_once('.') {
        Some((body, _)) => (i, format!("{body}.{}", COMPONENTS[i % 3])),
        None => (i, COMPONENTS[i % 3].to_owned()),
    })
}

/// Of the mooring line with this index.
pub(crate) fn line_name(index: usize) -> String {
    format!("line_{}", index + 1)
}

/// Gathers the columns that some row has.
pub(super) struct Columns<'a, Row> {
    pub rows: &'a [Row],
    pub found: Vec<Column<Row>>,
}

impl<Row> Columns<'_, Row> {
    pub fn real(
        &mut self,
        name: impl Into<String>,
        unit: impl Into<String>,
        value: impl Fn(&Row) -> Option<f64> + Send + Sync + 'static,
    ) {
        if self.rows.iter().any(|row| value(row).is_some()) {
            self.found.push(Column {
                name: name.into(),
                unit: unit.into(),
                value: Box::new(value),
            });
        }
    }

    fn complex(
        &mut self,
        name: &str,
        unit: &str,
        value: impl Fn(&Row) -> Option<Complex64> + Copy + Send + Sync + 'static,
    ) {
        self.real(format!("{name}.abs"), unit, move |row| Some(value(row)?.norm()));
        self.real(format!("{name}.phase"), "deg", move |row| Some(value(row)?.arg().to_degrees()));
    }
}

/// Every quantity that has one value at each frequency, but not the frequency itself.
pub(crate) fn coefficients(results: &Results) -> Vec<Column> {
    let mut columns = Columns { rows: &results.frequencies, found: Vec::new() };
    let units = Units::of(results);
    let modes = || results.modes.iter().enumerate();
    type Matrix = fn(&Frequency) -> &Vec<Vec<f64>>;
    let matrices: [(_, _, Matrix); 2] =
        [("added_mass", units.mass, |f| &f.added_mass), ("damping", units.damping, |f| &f.damping)];
    for (name, unit, matrix) in matrices {
        for ((i, row), (j, column)) in modes().flat_map(|i| modes().map(move |j| (i, j))) {
            let rotations = usize::from(is_rotation(i)) + usize::from(is_rotation(j));
            let entry = move |f: &Frequency| Some(matrix(f).get(i)?[j]);
            columns.real(format!("{name}.{row}.{column}"), unit[rotations], entry);
        }
    }
    type Force = fn(&Frequency) -> &Vec<Complex64>;
    let forces: [(_, Force); 3] = [
        ("excitation", |f| &f.excitation),
        ("froude_krylov", |f| &f.froude_krylov),
        ("diffraction", |f| &f.diffraction),
    ];
    for (name, force) in forces {
        for (i, mode) in modes() {
            let unit = format!("{} per m", units.load(i));
            columns.complex(&format!("{name}.{mode}"), &unit, move |f| force(f).get(i).copied());
        }
    }
    columns.complex("reflection", "", |f| f.reflection);
    columns.complex("transmission", "", |f| f.transmission);
    columns.real("dissipation", "", |f| f.dissipation);
    // Each problem, with the unit of the amplitude that drives it.
    let forced = modes().map(|(i, mode)| (mode.as_str(), units.motion(i)));
    for (problem, amplitude) in forced.chain([("fixed", "m")]) {
        for (i, component) in components(&results.modes) {
            let unit = format!("{} per {amplitude}^2", units.load(i));
            let key = problem.to_owned();
            let force = move |f: &Frequency| f.mean_force.get(&key)?.get(i).copied();
            columns.real(format!("mean_force.{problem}.{component}"), unit, force);
        }
    }
    floating(&mut columns, results);
    columns.real("error_estimate.linear", "", |f| Some(f.error_estimate?.linear));
    columns.real("error_estimate.mean_force", "", |f| f.error_estimate?.mean_force);
    columns.real("error_estimate.corner_strength", "", |f| f.error_estimate?.corner_strength);
    columns.found
}

fn floating(columns: &mut Columns<Frequency>, results: &Results) {
    let (modes, units) = (&results.modes, Units::of(results));
    for (i, mode) in modes.iter().enumerate() {
        let rao = move |f: &Frequency| f.floating.as_ref()?.rao.get(i).copied();
        columns.complex(&format!("floating.rao.{mode}"), &format!("{}/m", units.motion(i)), rao);
    }
    columns.complex("floating.reflection", "", |f| f.floating.as_ref()?.reflection);
    columns.complex("floating.transmission", "", |f| f.floating.as_ref()?.transmission);
    for (i, component) in components(modes) {
        let force = move |f: &Frequency| f.floating.as_ref()?.mean_force.get(i).copied();
        let unit = format!("{} per m^2", units.load(i));
        columns.real(format!("floating.mean_force.{component}"), unit, force);
    }
    let power = |f: &Frequency| Some(f.floating.as_ref()?.absorbed_power);
    columns.real("floating.absorbed_power", format!("{} per m^2", units.power), power);
    columns.real("floating.efficiency", "", |f| Some(f.floating.as_ref()?.efficiency));
    columns.real("floating.dissipation", "", |f| f.floating.as_ref()?.dissipation);
    for line in 0..results.settings.moorings.len() {
        let tension = move |f: &Frequency| f.floating.as_ref()?.tension.get(line).copied();
        let (name, unit) = (line_name(line), format!("{} per m", units.force));
        columns.complex(&format!("floating.tension.{name}"), &unit, tension);
    }
    for (i, mode) in modes.iter().enumerate() {
        let force = move |f: &Frequency| f.floating.as_ref()?.restraint.get(i).copied();
        let unit = format!("{} per m", units.load(i));
        columns.complex(&format!("floating.restraint.{mode}"), &unit, force);
    }
    for (i, mode) in modes.iter().enumerate() {
        let damping = move |f: &Frequency| f.floating.as_ref()?.drag_damping.get(i).copied();
        columns.real(format!("floating.drag_damping.{mode}"), units.own_damping(i), damping);
    }
}

pub(super) fn tabulate<Row>(rows: &[Row], columns: &[Column<Row>]) -> Table {
    let mut table = Table::new(columns.iter().map(Column::title));
    for row in rows {
        table.push(columns.iter().map(|column| Value::from((column.value)(row))));
    }
    table
}

/// A row for each frequency.
pub(crate) fn coefficient_table(results: &Results) -> Table {
    let mut columns = Columns { rows: &results.frequencies, found: Vec::new() };
    columns.real("omega", "rad/s", |f| Some(f.omega));
    columns.real("heading", "deg", |f| f.heading);
    columns.real("period", "s", |f| Some(TAU / f.omega));
    columns.real("wavenumber", "1/m", |f| f.wavenumber);
    columns.found.extend(coefficients(results));
    let depth = results.water_depth;
    columns.real("water_depth", "m", move |_| depth);
    tabulate(columns.rows, &columns.found)
}

/// A row for each natural frequency.
pub(crate) fn natural_table(results: &Results) -> Table {
    let mut table = Table::new(wave_titles(results, &["period [s]", "mode", "damping_ratio"]));
    for natural in &results.natural_frequencies {
        let keys = [natural.omega].into_iter().chain(natural.heading).chain([TAU / natural.omega]);
        let others = [natural.mode.as_str().into(), natural.damping_ratio.into()];
        table.push(keys.map(Value::from).chain(others));
    }
    table
}

/// The titles of the columns that say which wave a row is for, followed by `others`.
pub(crate) fn wave_titles(
    results: &Results,
    others: &[&str],
) -> impl Iterator<Item = String> + use<> {
    let mut titles = vec!["omega [rad/s]".to_owned()];
    if !results.settings.headings.is_empty() {
        titles.push("heading [deg]".into());
    }
    titles.extend(others.iter().map(|&title| title.to_owned()));
    titles.into_iter()
}

/// The values under [`wave_titles`].
pub(crate) fn wave_keys(entry: &Frequency) -> impl Iterator<Item = Value> + use<> {
    [entry.omega].into_iter().chain(entry.heading).map(Value::from)
}

/// The titles of a complex amplitude's two columns.
pub(crate) fn polar_titles(name: &str, unit: &str) -> [String; 2] {
    [titled(&format!("{name}.abs"), unit), titled(&format!("{name}.phase"), "deg")]
}

pub(crate) fn polar(value: Complex64) -> [Value; 2] {
    [value.norm().into(), value.arg().to_degrees().into()]
}

/// A row for each frequency, part and problem, per unit amplitude.
pub(crate) fn part_table(results: &Results) -> Table {
    let units = Units::of(results);
    let loads = (0..3).flat_map(|i| polar_titles(COMPONENTS[i], units.load(i)));
    let mut table = Table::new(wave_titles(results, &["part", "problem"]).chain(loads));
    for frequency in &results.frequencies {
        for (part, problems) in &frequency.parts {
            for (problem, loads) in problems {
                let keys =
                    wave_keys(frequency).chain([part.as_str().into(), problem.as_str().into()]);
                table.push(keys.chain(loads.iter().copied().flat_map(polar)));
            }
        }
    }
    table
}

/// A row for each frequency, probe and problem, per unit amplitude.
pub(crate) fn probe_table(results: &Results) -> Table {
    let settings = &results.settings;
    let mut flow = vec![("pressure", "Pa"), ("u", "m/s"), ("v", "m/s"), ("elevation", "m")];
    let has_transverse =
        settings.axisymmetric || settings.spreading.is_some() || !settings.headings.is_empty();
    if has_transverse {
        flow.push(("transverse_velocity", "m/s"));
    }
    let keys: &[&str] = if settings.axisymmetric {
        &["x [m]", "y [m]", "azimuth [deg]", "problem"]
    } else {
        &["x [m]", "y [m]", "problem"]
    };
    let amplitudes = flow.iter().flat_map(|(name, unit)| polar_titles(name, unit));
    let mut table = Table::new(wave_titles(results, keys).chain(amplitudes));
    for frequency in &results.frequencies {
        for (index, (&[x, y], problems)) in
            settings.probes.iter().zip(&frequency.probes).enumerate()
        {
            for (problem, probe) in problems {
                let mut row: Vec<Value> =
                    wave_keys(frequency).chain([x.into(), y.into()]).collect();
                row.extend(settings.axisymmetric.then(|| settings.probe_azimuth(index).into()));
                row.push(problem.as_str().into());
                row.extend([probe.pressure].into_iter().chain(probe.velocity).flat_map(polar));
                row.extend(probe.elevation.map_or([Value::Empty, Value::Empty], polar));
                if has_transverse {
                    row.extend(polar(probe.transverse_velocity.unwrap_or_default()));
                }
                table.push(row);
            }
        }
    }
    table
}

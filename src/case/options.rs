//! Every option of a run: its name, its help, and how its text is read.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use super::definition::Case;
use super::list::{self, malformed, number, point, whole_number};
use crate::diagnostics::{Result, suggestion};
use crate::output::selection::Fields;
use crate::settings::{Body, Mass, Mooring, Sea, Spectrum, limits};

const MOST_THREADS: usize = 1024;
const EXPORTS: &str = "wamit|netcdf|retardation";

/// How an option is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// A flag without a value; `true` or `false` in a case file.
    Switch,
    Single,
    /// Given once for each item; an array in a case file.
    Repeated,
    /// Given once for each `NAME=VALUE`; a table in a case file.
    Named,
}

pub(crate) struct Opt {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    pub form: Form,
    /// What the help shows for the value.
    pub value: &'static str,
    pub heading: &'static str,
    pub help: &'static str,
    apply: Apply,
    /// Clears what would otherwise survive these values, when they override a case file.
    yield_to: fn(&mut Case, &[&str]),
}

type Apply = fn(&mut Case, &str) -> Result<()>;

impl Case {
    /// Gives an option these values, in place of whatever the case held.
    pub(crate) fn replace(&mut self, option: &Opt, values: &[&str]) -> Result<()> {
        (option.yield_to)(self, values);
        values.iter().try_for_each(|value| self.add(option, value))
    }

    pub(super) fn add(&mut self, option: &Opt, value: &str) -> Result<()> {
        // A file is checked as it is read, and may be a pipe that can be read only once.
        if option.is_file() {
            return (option.apply)(self, value);
        }
        // Checked alone, so that a value out of range is blamed on its own flag or line.
        let mut alone = Self::default();
        (option.apply)(&mut alone, value)?;
        alone.settings.estimate = true;
        alone.settings.axisymmetric |= !alone.settings.probe_azimuths.is_empty();
        alone.settings.validate()?;
        (option.apply)(self, value)
    }
}

impl Opt {
    /// By its flag, or by its key in a case file or in the settings of `results.json`.
    pub fn named(name: &str) -> Option<&'static Self> {
        let name = name.trim().to_lowercase().replace('_', "-");
        OPTIONS.iter().find(|option| option.name == name || option.aliases.contains(&&*name))
    }

    /// Whether its value is the path of a file to read.
    pub fn is_file(&self) -> bool {
        self.value == "FILE"
    }

    const fn new(heading: &'static str, name: &'static str, value: &'static str) -> Self {
        let form = if value.is_empty() { Form::Switch } else { Form::Single };
        let (apply, yield_to): (Apply, fn(&mut Case, &[&str])) = (|_, _| Ok(()), |_, _| {});
        Self { name, aliases: &[], form, value, heading, help: "", apply, yield_to }
    }

    const fn does(self, help: &'static str, apply: Apply) -> Self {
        Self { help, apply, ..self }
    }

    const fn many(self, form: Form) -> Self {
        Self { form, ..self }
    }

    const fn or(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    const fn clearing(self, yield_to: fn(&mut Case, &[&str])) -> Self {
        Self { yield_to, ..self }
    }
}

const WAVES: &str = "Waves and water";
const BODY: &str = "Body";
const LOSSES: &str = "Losses";
const MESH: &str = "Reading the mesh";
const METHOD: &str = "Method";
const OUTPUT: &str = "Output";

/// An option that sets one field of the settings from its text.
macro_rules! set {
    ($field:ident = $read:expr) => {
        |case, text| $read(text).map(|value| case.settings.$field = value.into())
    };
}

/// An option that is one of a few words.
macro_rules! one_of {
    ($heading:expr, $name:literal, $words:literal, $field:ident, $help:literal) => {
        Opt::new($heading, $name, $words)
            .does($help, |case, text| choice(text, $words).map(|word| case.settings.$field = word))
    };
}

/// An option for every body, or as `BODY=VALUE` for one.
macro_rules! of_body {
    ($field:ident, $value:literal, $read:expr, $help:literal) => {
        Opt::new(BODY, stringify!($field), $value)
            .many(Form::Named)
            .does($help, |case, text| {
                let (body, text) = body_of(case, text);
                $read(text).map(|value| body.$field = Some(value))
            })
            .clearing(|case, values| {
                if values.iter().any(|value| !value.contains('=')) {
                    case.settings.bodies.values_mut().for_each(|body| body.$field = None);
                }
            })
    };
}

#[rustfmt::skip]
pub(crate) static OPTIONS: &[Opt] = &[
    Opt::new(WAVES, "omega", "LIST").does(
        "Frequencies in rad/s: 1,1.5,2 or FIRST:LAST:COUNT; inf is allowed [default: a range that suits the body]",
        set!(omega = list::nonzero_values)),
    Opt::new(WAVES, "period", "LIST").or(&["periods"]).does(
        "Periods in s, in place of --omega", set!(omega = periods)),
    one_of!(WAVES, "waves-from", "left|right", waves_from,
        "The side that the waves come from [default: left, unless it is closed]"),
    Opt::new(WAVES, "heading", "LIST").or(&["headings"]).does(
        "Directions of the waves, in degrees from square on; the body bends with the wave [default: 0]",
        set!(headings = list::finite_values)),
    Opt::new(WAVES, "sea", "HS,TP[,GAMMA]").or(&["seas"]).many(Form::Repeated)
        .clearing(|case, _| case.settings.seas.clear())
        .does("A JONSWAP sea: significant height in m, peak period in s [default gamma: 3.3]", sea),
    Opt::new(WAVES, "spectrum", "FILE").or(&["spectra"]).many(Form::Repeated)
        .clearing(|case, _| case.settings.spectra.clear())
        .does("A measured sea: a table of spectral density against frequency or period, with units in its header",
            |case, path| Spectrum::read(path).map(|found| case.settings.spectra.extend(found))),
    Opt::new(WAVES, "duration", "HOURS").does(
        "The duration of each sea, for its most probable largest values [default: 3]",
        set!(duration = number)),
    Opt::new(WAVES, "spreading", "N").does(
        "Make the seas short-crested, with energy as cos^N of the angle from the heading",
        set!(spreading = number)),
    Opt::new(WAVES, "density", "RHO").does("In kg/m³ [default: 1025]", set!(density = number)),
    Opt::new(WAVES, "gravity", "G").does("In m/s² [default: 9.81]", set!(gravity = number)),

    of_body!(centre, "[BODY=]X,Y", point, "The centre of rotation and of moments [default: 0,0]").or(&["center"]),
    of_body!(mass, "[BODY=]M|auto", mass, "Let the body float: its mass in kg/m (kg with --axisymmetric), or the displaced mass"),
    of_body!(cog, "[BODY=]X,Y", point, "The centre of gravity [default: the centre of buoyancy]"),
    of_body!(gyration, "[BODY=]R", number,
        "The radius of gyration about the centre of gravity [default: 0.35 of the body's size]"),
    Opt::new(BODY, "stiffness", "MATRIX").does(
        "Extra stiffness in the order of the modes: the diagonal, or rows separated by ';'",
        set!(stiffness = list::matrix)),
    Opt::new(BODY, "damping", "MATRIX").does(
        "Extra damping, written as --stiffness", set!(damping = list::matrix)),
    Opt::new(BODY, "damping-ratio", "MODE=Z").many(Form::Named).does(
        "Extra damping as a share of critical, such as roll=0.05", damping_ratio),
    Opt::new(BODY, "drag", "C1,C2,C3").does(
        "Quadratic drag: a force -c u |u| in each mode, linearised for each frequency and each sea",
        set!(drag = drag)),
    Opt::new(BODY, "amplitude", "A").does(
        "The amplitude in m of the regular waves in which drag is linearised [default: 1]",
        set!(amplitude = number)),
    Opt::new(BODY, "mooring", "[BODY=]X,Y,DEG,K").or(&["moorings"]).many(Form::Repeated)
        .clearing(|case, _| case.settings.moorings.clear())
        .does("A line of stiffness K from a point of the body, leading DEG anticlockwise from +x", mooring),
    Opt::new(BODY, "lock", "MODES").many(Form::Repeated)
        .clearing(|case, _| case.settings.lock.clear())
        .does("Hold a floating body in these modes, such as sway,roll or body_2.heave", lock),

    Opt::new(LOSSES, "porous", "GROUP=RE[,IM]").many(Form::Named).does(
        "Make a plate porous, with this parameter G; a negative imaginary part is inertia", porous),
    Opt::new(LOSSES, "reflection", "GROUP=R").many(Form::Named).does(
        "Make a wall reflect this share of a wave's height, from 0 to 1",
        |case, text| named_number(&mut case.settings.reflection, text, "GROUP=R")),
    Opt::new(LOSSES, "surface-damping", "GROUP=EPS").many(Form::Named).does(
        "Damp a piece of the free surface, such as in a gap",
        |case, text| named_number(&mut case.settings.surface_damping, text, "GROUP=EPS")),

    Opt::new(MESH, "axisymmetric", "").does(
        "The mesh is the half plane x ≥ 0 of a body of revolution, which is solved in 3D",
        set!(axisymmetric = switch)),
    Opt::new(MESH, "group", "NAME=ROLE").or(&["groups"]).many(Form::Named).does(
        "Give a physical group (name or number) a role: body, body_1, …, free_surface, bottom, wall, radiation, symmetry, axis, far_field or fluid",
        group),
    one_of!(MESH, "unit", "m|cm|mm|ft|in", unit, "The unit of the mesh's coordinates [default: m]"),
    Opt::new(MESH, "surface-level", "Y").does(
        "The height of still water, in the mesh's unit [default: found from the mesh]",
        set!(surface_level = number)),
    Opt::new(MESH, "set", "NAME=VALUE").or(&["constants"]).many(Form::Named).does(
        "Set a constant of a .geo file, or a parameter of a stock shape or of offsets", constant),

    Opt::new(METHOD, "tolerance", "E").does(
        "Work until every estimated relative error is below E", set!(tolerance = number)),
    Opt::new(METHOD, "order", "P").clearing(|case, _| case.settings.element = None).does(
        "Polynomial order, 1 to 8 [default: what the mesh needs]", set!(order = whole_number)),
    one_of!(METHOD, "element", "q4|q8", element, "One of the paper's nodal spaces, in place of --order")
        .clearing(|case, _| case.settings.order = None),
    one_of!(METHOD, "enrich", "radius|patch|point|none", enrich,
        "How far the corner functions reach; none is plain FEM [default: radius]").or(&["strategy"]),
    Opt::new(METHOD, "radius", "R").does(
        "The radius of enrichment in m [default: chosen for each corner]", set!(radius = number)),
    Opt::new(METHOD, "terms", "N").does(
        "Functions for each corner [default: chosen for each corner]", set!(terms = whole_number)),
    one_of!(METHOD, "mean-force", "momentum|pressure", mean_force,
        "The route to the mean force [default: momentum; with --element, pressure]"),
    one_of!(METHOD, "radiation", "modal|sommerfeld", radiation,
        "The condition on the open boundaries [default: modal]"),
    Opt::new(METHOD, "refine", "N").does(
        "Split every cell in four, N times, before solving", set!(refine = whole_number)),
    Opt::new(METHOD, "no-estimate", "").does(
        "Skip the error estimate; needs --order or --element",
        set!(estimate = |text| switch(text).map(|on| !on))),
    one_of!(METHOD, "solver", "sweep|direct", solver,
        "The fast solvers, or a plain complex LU at each frequency [default: sweep]"),

    Opt::new(OUTPUT, "out", "DIR").does(
        "The output directory [default: named after INPUT, in the current directory]", out),
    Opt::new(OUTPUT, "fields", "none|all|LIST").does(
        "The frequencies, in rad/s, of the VTK fields and the profiles [default: a few]", fields),
    Opt::new(OUTPUT, "part", "NAME[=X,Y]").or(&["parts"]).many(Form::Named).does(
        "Report the loads on a physical group, with the moment about X,Y [default: 0,0]", part),
    Opt::new(OUTPUT, "probe", "X,Y[,AZIMUTH]").or(&["probes"]).many(Form::Repeated)
        .clearing(|case, _| (case.settings.probes, case.settings.probe_azimuths) = Default::default())
        .does("Report the flow at a point; round a body of revolution, at an azimuth in degrees", probe),
    Opt::new(OUTPUT, "export", EXPORTS).or(&["exports"]).many(Form::Repeated)
        .clearing(|case, _| case.settings.exports.clear())
        .does("Also write files for OpenFAST (wamit), Capytaine and WEC-Sim (netcdf), or any time-domain code (retardation)", export),
    Opt::new(OUTPUT, "all-tables", "").does(
        "Print every table, with a row for every frequency",
        |case, text| switch(text).map(|on| case.all_tables = on)),
    Opt::new(OUTPUT, "json", "").does(
        "Print JSON in place of the table", |case, text| switch(text).map(|on| case.json = on)),
    Opt::new(OUTPUT, "quiet", "").does(
        "Print no table, progress or notes", |case, text| switch(text).map(|on| case.quiet = on)),
    Opt::new(OUTPUT, "threads", "N").does("The number of threads [default: one for each core]", threads),
];

/// One of the words that an option lists, such as `modal|sommerfeld`.
fn choice<T: serde::de::DeserializeOwned>(text: &str, words: &str) -> Result<T> {
    let word = text.trim().to_lowercase();
    serde_json::from_value(word.as_str().into()).map_err(|_| {
        malformed(format!("'{word}' is not a choice; {}", suggestion(&word, words.split('|'))))
    })
}

pub(super) fn switch(text: &str) -> Result<bool> {
    let word = text.trim().to_lowercase();
    word.parse().map_err(|_| malformed(format!("'{word}' is not a choice; write true or false")))
}

fn periods(text: &str) -> Result<Vec<f64>> {
    let periods = list::nonzero_values(text)?;
    if let Some(period) = periods.iter().find(|period| !(1e-3..=6e4).contains(*period)) {
        return Err(malformed(format!("a period is {period}; give values from 0.001 to 60000 s")));
    }
    Ok(periods.iter().map(|period| TAU / period).collect())
}

fn sea(case: &mut Case, text: &str) -> Result<()> {
    let values = list::tuple(text, &[2, 3], "HS,TP or HS,TP,GAMMA")?;
    let usual = Sea::new(values[0], values[1]);
    case.settings.seas.push(values.get(2).map_or(usual, |&gamma| Sea { gamma, ..usual }));
    Ok(())
}

fn body_of<'a, 't>(case: &'a mut Case, text: &'t str) -> (&'a mut Body, &'t str) {
    match text.split_once('=') {
        Some((name, value)) => (case.settings.bodies.entry(name.trim().into()).or_default(), value),
        None => (&mut case.settings.body, text),
    }
}

fn mass(text: &str) -> Result<Mass> {
    if text.trim().eq_ignore_ascii_case("auto") {
        Ok(Mass::Auto)
    } else {
        number(text).map(Mass::Given).map_err(|error| match error.code {
            "bad-value" => malformed(format!(
                "'{text}' is no mass; give a number in kg/m (kg with --axisymmetric), or auto"
            )),
            _ => error,
        })
    }
}

/// `roll` or `body_2.roll`, in lower case.
fn mode(text: &str) -> Result<String> {
    const MODES: [&str; 5] = ["sway", "heave", "roll", "surge", "pitch"];
    let name = text.trim().to_lowercase();
    let mode = name.rsplit('.').next().unwrap_or_default();
    if !MODES.contains(&mode) {
        return Err(malformed(format!("'{mode}' is no mode; {}", suggestion(mode, MODES))));
    }
    Ok(name)
}

fn lock(case: &mut Case, text: &str) -> Result<()> {
    for name in list::words(text) {
        case.settings.lock.push(mode(&name)?);
    }
    Ok(())
}

/// One `MODE=Z`, or several with commas between. Z may be a percentage, as in `roll=5%`.
fn damping_ratio(case: &mut Case, text: &str) -> Result<()> {
    let is_list = text.matches('=').count() > 1;
    for item in text.split(|c| is_list && matches!(c, ',' | ';')) {
        let (name, value) = assignment(item, "MODE=Z, such as roll=0.05")?;
        let ratio = match value.strip_suffix('%') {
            Some(percent) => number(percent)? / 100.0,
            None => number(value)?,
        };
        case.settings.damping_ratio.insert(mode(name)?, ratio);
    }
    Ok(())
}

fn drag(text: &str) -> Result<Vec<f64>> {
    let counts: Vec<usize> = (1..=limits::BODIES).map(|bodies| 3 * bodies).collect();
    list::tuple(text, &counts, "C1,C2,C3, with three entries for each body")
}

fn mooring(case: &mut Case, text: &str) -> Result<()> {
    let (body, text) = match text.split_once('=') {
        Some((body, rest)) => (Some(body.trim().to_owned()), rest),
        None => (None, text),
    };
    let values = list::tuple(text, &[4], "X,Y,DEG,K")?;
    let line = Mooring::new([values[0], values[1]], values[2], values[3]);
    case.settings.moorings.push(Mooring { body, ..line });
    Ok(())
}

/// Split at the last `=`, since the name of a group may hold one.
fn assignment<'a>(text: &'a str, form: &str) -> Result<(&'a str, &'a str)> {
    let sides = text.rsplit_once('=').map(|(name, value)| (name.trim(), value.trim()));
    sides
        .filter(|(name, value)| !name.is_empty() && !value.is_empty())
        .ok_or_else(|| malformed(format!("'{text}' does not have the form {form}")))
}

fn group(case: &mut Case, text: &str) -> Result<()> {
    let (name, role) = assignment(text, "NAME=ROLE")?;
    crate::domain::check_role(name, role)?;
    case.settings.groups.insert(name.into(), role.into());
    Ok(())
}

fn porous(case: &mut Case, text: &str) -> Result<()> {
    let (name, value) = assignment(text, "GROUP=RE or GROUP=RE,IM")?;
    let parts = list::tuple(value, &[1, 2], "RE or RE,IM")?;
    case.settings.porous.insert(name.into(), [parts[0], parts.get(1).copied().unwrap_or(0.0)]);
    Ok(())
}

fn named_number(values: &mut BTreeMap<String, f64>, text: &str, form: &str) -> Result<()> {
    let (name, value) = assignment(text, form)?;
    values.insert(name.into(), number(value)?);
    Ok(())
}

fn constant(case: &mut Case, text: &str) -> Result<()> {
    let (name, value) = assignment(text, "NAME=VALUE")?;
    case.set(name, value)
}

fn part(case: &mut Case, text: &str) -> Result<()> {
    let (name, centre) = match assignment(text, "NAME=X,Y") {
        Ok((name, centre)) => (name, point(centre)?),
        Err(_) => (text.trim(), [0.0; 2]),
    };
    case.settings.parts.insert(name.into(), centre);
    Ok(())
}

fn probe(case: &mut Case, text: &str) -> Result<()> {
    let values = list::tuple(text, &[2, 3], "X,Y or R,Y,AZIMUTH")?;
    let settings = &mut case.settings;
    settings.probes.push([values[0], values[1]]);
    // Once one probe has an azimuth, all have.
    if values.len() == 3 || !settings.probe_azimuths.is_empty() {
        settings.probe_azimuths.resize(settings.probes.len() - 1, 0.0);
        settings.probe_azimuths.push(values.get(2).copied().unwrap_or(0.0));
    }
    Ok(())
}

fn out(case: &mut Case, text: &str) -> Result<()> {
    if text.is_empty() {
        return Err(malformed("the path is empty; write . for the current directory"));
    }
    case.out = Some(text.into());
    Ok(())
}

fn fields(case: &mut Case, text: &str) -> Result<()> {
    case.fields = match &*text.trim().to_lowercase() {
        "none" => Fields::None,
        "all" => Fields::All,
        _ => Fields::Nearest(list::nonzero_values(text)?),
    };
    match &case.fields {
        Fields::Nearest(omegas) if omegas.iter().any(|&omega| omega <= 0.0) => {
            Err(malformed("a frequency is not positive; give none, all, or values in rad/s"))
        }
        _ => Ok(()),
    }
}

fn export(case: &mut Case, text: &str) -> Result<()> {
    for word in text.split(',') {
        let export = choice(word, EXPORTS)?;
        if !case.settings.exports.contains(&export) {
            case.settings.exports.push(export);
        }
    }
    Ok(())
}

fn threads(case: &mut Case, text: &str) -> Result<()> {
    let count = whole_number(text)?;
    if !(1..=MOST_THREADS).contains(&count) {
        return Err(malformed(format!("give from 1 to {MOST_THREADS} threads")));
    }
    case.threads = Some(count);
    Ok(())
}

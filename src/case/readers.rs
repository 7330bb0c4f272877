//! How the text of each option is read.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use super::definition::Case;
use super::list::{self, malformed, number, point, whole_number};
use crate::diagnostics::{Result, suggestion};
use crate::modes::Motion;
use crate::output::selection::FieldChoice;
use crate::settings::{
    AnchorLine, Body, Mass, Mooring, Sea, Settings, Spectrum, SteadyForce, limits,
};

const MOST_THREADS: usize = 1024;

/// Reads one of the words that an option lists.
pub(super) fn choice<T: serde::de::DeserializeOwned>(text: &str, words: &[&str]) -> Result<T> {
    let word = text.trim().to_lowercase();
    serde_json::from_value(word.as_str().into()).map_err(|_| {
        malformed(format!("'{word}' is not a choice; {}", suggestion(&word, words.iter().copied())))
    })
}

pub(super) fn switch(text: &str) -> Result<bool> {
    let word = text.trim().to_lowercase();
    word.parse().map_err(|_| malformed(format!("'{word}' is not a choice; write true or false")))
}

pub(super) fn periods(text: &str) -> Result<Vec<f64>> {
    let periods = list::nonzero_values(text)?;
    if let Some(period) = periods.iter().find(|period| !(1e-3..=6e4).contains(*period)) {
        return Err(malformed(format!("a period is {period}; give values from 0.001 to 60000 s")));
    }
    Ok(periods.iter().map(|period| TAU / period).collect())
}

pub(super) fn sea(case: &mut Case, text: &str) -> Result<()> {
    let values = list::tuple(text, &[2, 3], "HS,TP or HS,TP,GAMMA")?;
    let usual = Sea::new(values[0], values[1]);
    case.settings.seas.push(values.get(2).map_or(usual, |&gamma| Sea { gamma, ..usual }));
    Ok(())
}

pub(super) fn spectrum(case: &mut Case, path: &str) -> Result<()> {
    case.settings.spectra.extend(Spectrum::read(path)?);
    Ok(())
}

/// The body that `BODY=VALUE` names, or else the one that stands for all, and the value.
pub(super) fn body_of<'a, 't>(
    settings: &'a mut Settings,
    text: &'t str,
) -> (&'a mut Body, &'t str) {
    match text.split_once('=') {
        Some((name, value)) => (settings.bodies.entry(name.trim().into()).or_default(), value),
        None => (&mut settings.body, text),
    }
}

pub(super) fn mass(text: &str) -> Result<Mass> {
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

/// Reads a mode's name, such as `roll` or `body_2.roll`, into lower case.
fn mode(text: &str) -> Result<String> {
    let mut known = Motion::ALL.map(|motion| motion.name(false)).to_vec();
    for of_revolution in Motion::ALL.map(|motion| motion.name(true)) {
        known.extend((!known.contains(&of_revolution)).then_some(of_revolution));
    }
    let name = text.trim().to_lowercase();
    let mode = name.rsplit('.').next().unwrap_or_default();
    if !known.contains(&mode) {
        return Err(malformed(format!("'{mode}' is no mode; {}", suggestion(mode, known))));
    }
    Ok(name)
}

pub(super) fn lock(case: &mut Case, text: &str) -> Result<()> {
    for name in list::words(text) {
        case.settings.lock.push(mode(&name)?);
    }
    Ok(())
}

/// Reads one `MODE=Z`, or several with commas between. Z may be a percentage, as in `roll=5%`.
pub(super) fn damping_ratio(case: &mut Case, text: &str) -> Result<()> {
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

pub(super) fn drag(text: &str) -> Result<Vec<f64>> {
    let counts: Vec<usize> = (1..=limits::BODIES).map(|bodies| 3 * bodies).collect();
    list::tuple(text, &counts, "C1,C2,C3, with three entries for each body")
}

pub(super) fn mooring(case: &mut Case, text: &str) -> Result<()> {
    let (body, text) = match text.split_once('=') {
        Some((body, rest)) => (Some(body.trim().to_owned()), rest),
        None => (None, text),
    };
    let values = list::tuple(text, &[4], "X,Y,DEG,K")?;
    let line = Mooring::new([values[0], values[1]], values[2], values[3]);
    case.settings.moorings.push(Mooring { body, ..line });
    Ok(())
}

/// A line takes the place of an earlier one of its name.
pub(super) fn anchor_line(case: &mut Case, text: &str) -> Result<()> {
    const FORM: &str = "NAME=X,Y,ANCHOR_X,ANCHOR_Y,LENGTH,WEIGHT,EA";
    let (name, text) = assignment(text, FORM)?;
    let (body, text) = match text.split_once(',') {
        Some((body, rest)) if body.starts_with(char::is_alphabetic) => (Some(body.trim()), rest),
        _ => (None, text),
    };
    let [x, y, anchor_x, anchor_y, length, weight, axial_stiffness] =
        list::tuple(text, &[7], FORM)?.try_into().expect("the count was checked");
    let line = AnchorLine::new(name, [x, y], [anchor_x, anchor_y], length, weight, axial_stiffness);
    let line = AnchorLine { body: body.map(Into::into), ..line };
    let lines = &mut case.settings.lines;
    match lines.iter_mut().find(|earlier| earlier.name == name) {
        Some(earlier) => *earlier = line,
        None => lines.push(line),
    }
    Ok(())
}

pub(super) fn steady_force(case: &mut Case, text: &str) -> Result<()> {
    let (body, text) = match text.split_once('=') {
        Some((body, rest)) => (Some(body.trim().to_owned()), rest),
        None => (None, text),
    };
    let values = list::tuple(text, &[4], "FX,FY,X,Y")?;
    let force = SteadyForce::new([values[0], values[1]], [values[2], values[3]]);
    case.settings.forces.push(SteadyForce { body, ..force });
    Ok(())
}

/// Splits `NAME=VALUE` at the last `=`, since the name of a group may hold one.
pub(super) fn assignment<'a>(text: &'a str, form: &str) -> Result<(&'a str, &'a str)> {
    let sides = text.rsplit_once('=').map(|(name, value)| (name.trim(), value.trim()));
    sides
        .filter(|(name, value)| !name.is_empty() && !value.is_empty())
        .ok_or_else(|| malformed(format!("'{text}' does not have the form {form}")))
}

pub(super) fn group(case: &mut Case, text: &str) -> Result<()> {
    let (name, role) = assignment(text, "NAME=ROLE")?;
    crate::domain::check_role(name, role)?;
    case.settings.groups.insert(name.into(), role.into());
    Ok(())
}

pub(super) fn porous(case: &mut Case, text: &str) -> Result<()> {
    let (name, value) = assignment(text, "GROUP=RE or GROUP=RE,IM")?;
    let parts = list::tuple(value, &[1, 2], "RE or RE,IM")?;
    case.settings.porous.insert(name.into(), [parts[0], parts.get(1).copied().unwrap_or(0.0)]);
    Ok(())
}

pub(super) fn named_number(
    values: &mut BTreeMap<String, f64>,
    text: &str,
    form: &str,
) -> Result<()> {
    let (name, value) = assignment(text, form)?;
    values.insert(name.into(), number(value)?);
    Ok(())
}

pub(super) fn constant(case: &mut Case, text: &str) -> Result<()> {
    let (name, value) = assignment(text, "NAME=VALUE")?;
    case.set(name, value)
}

pub(super) fn part(case: &mut Case, text: &str) -> Result<()> {
    let (name, centre) = match assignment(text, "NAME=X,Y") {
        Ok((name, centre)) => (name, point(centre)?),
        Err(_) => (text.trim(), [0.0; 2]),
    };
    case.settings.parts.insert(name.into(), centre);
    Ok(())
}

pub(super) fn probe(case: &mut Case, text: &str) -> Result<()> {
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

pub(super) fn out(case: &mut Case, text: &str) -> Result<()> {
    if text.is_empty() {
        return Err(malformed("the path is empty; write . for the current directory"));
    }
    case.out = Some(text.into());
    Ok(())
}

pub(super) fn fields(case: &mut Case, text: &str) -> Result<()> {
    case.fields = match &*text.trim().to_lowercase() {
        "none" => FieldChoice::None,
        "all" => FieldChoice::All,
        _ => FieldChoice::Nearest(list::nonzero_values(text)?),
    };
    match &case.fields {
        FieldChoice::Nearest(omegas) if omegas.iter().any(|&omega| omega <= 0.0) => {
            Err(malformed("a frequency is not positive; give none, all, or values in rad/s"))
        }
        _ => Ok(()),
    }
}

pub(super) fn exports(case: &mut Case, text: &str, words: &[&str]) -> Result<()> {
    for word in text.split(',') {
        let export = choice(word, words)?;
        if !case.settings.exports.contains(&export) {
            case.settings.exports.push(export);
        }
    }
    Ok(())
}

pub(super) fn threads(case: &mut Case, text: &str) -> Result<()> {
    let count = whole_number(text)?;
    if !(1..=MOST_THREADS).contains(&count) {
        return Err(malformed(format!("give from 1 to {MOST_THREADS} threads")));
    }
    case.threads = Some(count);
    Ok(())
}

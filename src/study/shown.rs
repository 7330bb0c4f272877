//! Which quantities a study prints and plots.

use super::columns::{Columns, Each, Quantity, all_quantities};
use super::trials::Study;
use crate::diagnostics::{Error, Result, listed, suggestion};
use crate::results::{Motion, Results};

/// One run may have these and another not, so the first cannot tell that a name is wrong.
const OCCASIONAL: [&str; 5] =
    ["natural_frequency.", "natural_period.", "corner", "error_estimate.", "sloshing_frequency."];
/// Of the quantities that are chosen for the user, for each table.
const MOST_CHOSEN: usize = 4;

/// A complex amplitude's name stands for its modulus, and that of a result's error or rate for the
/// result, which has them beside it. A unit after the name does no harm.
fn named<'a>(name: &str, known: &[&'a Quantity]) -> Result<Vec<&'a Quantity>> {
    let name = name.trim();
    let bare = name.strip_prefix("error.").or(name.strip_prefix("rate.")).unwrap_or(name);
    for wanted in [name.to_owned(), format!("{name}.abs"), bare.to_owned()] {
        let is_wanted = |it: &&Quantity| it.name == wanted || it.title() == wanted;
        let found: Vec<_> = known.iter().copied().filter(is_wanted).collect();
        if !found.is_empty() {
            return Ok(found);
        }
    }
    let names = known.iter().map(|quantity| quantity.name.as_str());
    let longer: Vec<&str> = names.clone().filter(|other| other.contains(name)).collect();
    let mut families: Vec<&str> = names.clone().filter_map(|it| it.split('.').next()).collect();
    families.dedup();
    let mut cure = match &longer[..] {
        [] => suggestion(name, names),
        _ => format!("choose from {}", listed(&longer)),
    };
    if longer.is_empty() && !cure.ends_with('?') {
        cure = format!("the names start with {}", families.join(", "));
    }
    let lacks_seas = known.iter().all(|quantity| quantity.each != Each::Sea);
    if lacks_seas && (name.starts_with("significant_") || name.starts_with("maximum_")) {
        cure = "give --sea or --spectrum".into();
    }
    let message =
        format!("--show: '{name}' is no column of numbers in study.csv or seas.csv; {cure}");
    Err(Error::new("unknown-column", message))
}

/// Refuses the names that no run like this one can have.
pub(super) fn check_names(names: &[String], results: &Results) -> Result<()> {
    if names.is_empty() {
        return Ok(());
    }
    let columns = Columns::of(results);
    let known: Vec<&Quantity> = columns.quantities.iter().collect();
    let is_occasional = |name: &&String| OCCASIONAL.iter().any(|start| name.starts_with(start));
    names.iter().filter(|name| !is_occasional(name)).try_for_each(|it| named(it, &known).map(drop))
}

/// What was asked for, with an error for each name that no run has; or else what suits the study.
pub(super) fn shown(study: &Study, runs: &[Columns]) -> (Vec<Quantity>, Vec<Error>) {
    let (known, mut shown, mut errors) = (all_quantities(runs), Vec::new(), Vec::new());
    for name in &study.show {
        match named(name, &known) {
            Ok(found) => found.into_iter().for_each(|quantity| {
                shown.extend((!shown.contains(quantity)).then(|| quantity.clone()));
            }),
            Err(error) => errors.push(error),
        }
    }
    if shown.is_empty() {
        shown = chosen(study, runs);
    }
    (shown, errors)
}

fn among(names: &[String], runs: &[Columns]) -> Vec<Quantity> {
    let (known, mut found) = (all_quantities(runs), Vec::new());
    for name in names {
        found.extend(known.iter().filter(|it| it.name == *name).map(|&it| it.clone()));
    }
    found
}

/// The heave of each body, then the rotations, then the horizontal motions.
fn modes(study: &Study) -> Vec<&str> {
    let modes = study.solved().map(|(_, _, results)| &results.modes).find(|it| !it.is_empty());
    let modes = modes.map_or(&[][..], Vec::as_slice);
    let motions = [Motion::Heave, Motion::Rotation, Motion::Horizontal];
    let of_motion = |motion| modes.iter().skip(motion as usize).step_by(Motion::ALL.len());
    motions.into_iter().flat_map(of_motion).map(String::as_str).collect()
}

/// The quantities that stand for a mesh: the first body's in heave, or else the reflection.
pub(super) fn headlines(study: &Study, runs: &[Columns]) -> Vec<Quantity> {
    let names = match modes(study).first() {
        Some(heave) => vec![
            format!("added_mass.{heave}.{heave}"),
            format!("mean_force.{heave}.{}", heave.replace("heave", "Fy")),
        ],
        None => vec!["reflection.abs".into()],
    };
    among(&names, runs)
}

fn chosen(study: &Study, runs: &[Columns]) -> Vec<Quantity> {
    let modes = modes(study);
    // In a pattern, # stands for each mode.
    let find = |patterns: &[&str]| {
        let mut names = Vec::new();
        for pattern in patterns {
            match pattern.contains('#') {
                true => names.extend(modes.iter().map(|mode| pattern.replace('#', mode))),
                false => names.push((*pattern).to_owned()),
            }
        }
        let mut found = among(&names, runs);
        found.retain(|quantity| !study.varies_design() || changes(quantity, runs));
        found.truncate(if study.varies_design() { MOST_CHOSEN } else { 2 });
        found
    };
    let first_of = |choices: &[&[&str]]| {
        choices.iter().map(|it| find(it)).find(|found| !found.is_empty()).unwrap_or_default()
    };
    let mut chosen = first_of(&[
        &["transmission", "absorbed_power", "significant_motion.#"],
        &["significant_excitation.#", "reflection"],
    ]);
    if study.varies_design() && chosen.is_empty() {
        chosen = first_of(&[
            &["floating.absorbed_power", "floating.rao.#.abs"],
            &["transmission.abs", "dissipation", "added_mass.#.#"],
            &["reflection.abs"],
        ]);
    }
    if study.varies_design() {
        chosen.extend(find(&["natural_period.#"]));
    }
    chosen.extend(find(&["sloshing_frequency.1", "sloshing_frequency.2"]));
    if !study.varies_design() || chosen.is_empty() {
        let mut headlines = headlines(study, runs);
        headlines.retain(|quantity| is_above_round_off(quantity, runs));
        chosen.extend(headlines);
    }
    chosen
}

fn is_above_round_off(quantity: &Quantity, runs: &[Columns]) -> bool {
    runs.iter().any(|run| run.size(quantity) > run.round_off(quantity))
}

/// Whether a quantity differs between runs by more than their errors commonly do.
fn changes(quantity: &Quantity, runs: &[Columns]) -> bool {
    let largest = runs.iter().map(|run| run.size(quantity)).fold(0.0, f64::max);
    let solved: Vec<&Columns> = runs.iter().filter(|run| !run.quantities.is_empty()).collect();
    let differs = |run: &&Columns| {
        let (own, first) = (run.values(quantity), solved[0].values(quantity));
        own.len() != first.len()
            || own.iter().zip(first).any(|(a, b)| (a - b).abs() > 1e-4 * largest)
    };
    solved.iter().any(differs) && is_above_round_off(quantity, runs)
}

//! The charts of a run against frequency, gathered from the table of quantities.
//!
//! Entries that share a title and a unit are the curves of one plot. The page's script only picks
//! the plots that the controls ask for, scales them and draws them.

use serde::Serialize;

use crate::diagnostics::{figures, place, short};
use crate::output::takers::loss_takers;
use crate::quantities::table::{DISSIPATION, FLOATING_DISSIPATION, QUANTITIES, RAO};
use crate::quantities::{
    Aspect, Catalogue, Dimension, Entry, NaturalSize, Over, Quantity, QuantityItem, Record, Scale,
    State, capitalised,
};
use crate::results::Complex64;

/// So many probes are drawn at a time. A control chooses which.
pub(super) const PROBES_AT_ONCE: usize = 8;

/// A second-order transfer function is drawn for up to so many of its second frequencies.
const QTF_CURVES: usize = 5;

/// The part of the page in which a plot stands.
#[derive(Clone, Copy, Default, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Shelf {
    Floating,
    /// Parts and probes.
    Local,
    Held,
    #[default]
    Forced,
    Corners,
    Accuracy,
}

/// A unit with its natural size, as the script needs them.
#[derive(Default, PartialEq, Serialize)]
pub(super) struct PlotScale {
    unit: String,
    size: NaturalSize,
    formula: String,
}

impl From<Scale> for PlotScale {
    fn from(Scale { unit, size }: Scale) -> Self {
        Self { unit, size, formula: size.formula() }
    }
}

/// All that a plot says but its curves. Entries with the same frame share a plot.
#[derive(Default, PartialEq, Serialize)]
struct PlotFrame {
    shelf: Shelf,
    title: String,
    /// What the bodies do, for the subtitle.
    state: String,
    symbol: String,
    scale: PlotScale,
    is_complex: bool,
    /// The plot is drawn only if the controls choose this body, page of probes and load case.
    body: Option<usize>,
    probes: Option<usize>,
    load_case: Option<String>,
}

#[derive(Serialize)]
pub(super) struct Plot {
    #[serde(flatten)]
    frame: PlotFrame,
    curves: Vec<PlotCurve>,
    /// The times of a function of time. Any other plot has a value for each wave.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    times: Vec<f64>,
}

#[derive(Default, Serialize)]
struct PlotCurve {
    name: String,
    /// Whether it couples two modes or two bodies, and so is left out where it vanishes.
    is_coupling: bool,
    /// The index of the mode whose motion it is.
    motion_of: Option<usize>,
    values: Vec<Option<PlotValue>>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum PlotValue {
    Real(f64),
    Complex(Complex64),
}

pub(super) fn plots(catalogue: &Catalogue) -> Vec<Plot> {
    let mut plots: Vec<Plot> = Vec::new();
    for joined in QUANTITIES.chunk_by(|_, next| next.joins_previous) {
        if joined[0].record() != Record::Wave || joined[0].aspect == Aspect::Condition {
            continue;
        }
        let first = plots.len();
        for entry in joined.iter().flat_map(|quantity| catalogue.entries(quantity)) {
            if is_mirror_image(catalogue, entry.item) || is_idle(&entry) {
                continue;
            }
            let frame = frame(catalogue, joined, &entry);
            let curve = curve(catalogue, &frame, &entry);
            match plots[first..].iter_mut().rfind(|plot| plot.frame == frame) {
                Some(plot) => plot.curves.push(curve),
                None => plots.push(Plot { frame, curves: vec![curve], times: Vec::new() }),
            }
        }
    }
    tell_titles_apart(catalogue, &mut plots);
    plots.extend(retardation_plots(catalogue));
    plots.extend(qtf_plots(catalogue));
    plots.push(checks_plot(catalogue));
    plots
}

/// Whether an item is below the diagonal of one body's symmetric matrix.
fn is_mirror_image(catalogue: &Catalogue, item: &QuantityItem) -> bool {
    let modes = catalogue.items(Over::Modes);
    item.pair.is_some_and(|[row, column]| column < row && modes[column].body == item.body)
}

/// Whether an entry is exactly zero because the design lacks its cause, such as a damper.
fn is_idle(entry: &Entry) -> bool {
    entry.quantity.state == State::Floating
        && entry.values.iter().flatten().all(|&value| value == Complex64::ZERO)
}

/// The mode of an entry's forced motion, if its load case is one.
fn forced_mode<'c>(entry: &Entry<'c>) -> Option<&'c QuantityItem> {
    entry.load_case?.mode.as_ref()
}

fn frame(catalogue: &Catalogue, joined: &[&Quantity], entry: &Entry) -> PlotFrame {
    let Entry { quantity, item, .. } = *entry;
    let shelf = match quantity.over {
        _ if quantity.aspect == Aspect::Accuracy => Shelf::Accuracy,
        Over::Corners => Shelf::Corners,
        Over::Parts | Over::Probes => Shelf::Local,
        _ if entry.is_in(State::Floating) => Shelf::Floating,
        _ if entry.is_in(State::Held) => Shelf::Held,
        _ => Shelf::Forced,
    };
    let symbols: Vec<&str> = joined.iter().map(|quantity| quantity.symbol).collect();
    PlotFrame {
        shelf,
        title: title(catalogue, shelf, joined, entry),
        state: state_words(catalogue, shelf, entry),
        symbol: if quantity.symbol.is_empty() { "share".into() } else { symbols.join(", ") },
        scale: entry.scale().into(),
        is_complex: entry.is_complex,
        body: forced_mode(entry).unwrap_or(item).body.filter(|_| shelf != Shelf::Corners),
        probes: (quantity.over == Over::Probes).then_some(item.index / PROBES_AT_ONCE),
        load_case: entry.load_case.filter(|_| shelf == Shelf::Corners).map(|it| it.key.clone()),
    }
}

/// A title that differs for each unit of a quantity.
fn title(catalogue: &Catalogue, shelf: Shelf, joined: &[&Quantity], entry: &Entry) -> String {
    let Entry { quantity, item, .. } = *entry;
    if shelf == Shelf::Accuracy {
        return "Estimated error".into();
    }
    let words: Vec<&str> = joined.iter().map(|quantity| quantity.words).collect();
    let mut title = capitalised(&words.join(" and "));
    if let Some(exponent) = item.exponent {
        return format!("{title} of corners with m = {}", (1e3 * exponent).round() / 1e3);
    }
    let rotation = catalogue.rotation_name();
    match (quantity.over, item.rotations) {
        (Over::Parts, 0) => title += &format!(" on {}", item.site),
        (Over::Parts, _) => {
            let [x, y] = catalogue.results.settings_at_rest().parts[&item.site];
            title += &format!(" on {}: moment about {}", item.site, place(x, y));
        }
        (_, 0) => {}
        (Over::Components, _) => title += ": moment",
        (Over::JointLoads, _) => title += ": moment",
        (Over::Joints | Over::TakeOffs | Over::TakeOffDampers, _) => title += ": rotation",
        (Over::ModePairs, 1) => title += &format!(": couplings with {rotation}"),
        _ => title += &format!(": {rotation}"),
    }
    match forced_mode(entry) {
        Some(mode) if mode.rotations > 0 => title + &format!(", forced in {rotation}"),
        Some(_) => title + ", forced in translation",
        None => title,
    }
}

fn state_words(catalogue: &Catalogue, shelf: Shelf, entry: &Entry) -> String {
    let in_waves = |words: &str| format!("{words} in waves").trim().to_owned();
    let mut words = match (shelf, entry.load_case) {
        (Shelf::Accuracy, _) => return "all load cases".into(),
        (Shelf::Corners, Some(load_case)) if load_case.state == State::Forced => {
            return load_case.words.clone();
        }
        _ if entry.is_in(State::Forced) => return "forced in calm water".into(),
        (Shelf::Local, _) if catalogue.has_floating_case() => in_waves("held and floating"),
        (_, load_case) => in_waves(load_case.map_or("", |it| &it.words)),
    };
    // With drag or vortices, the response to a metre of amplitude depends on the amplitude.
    let settings = &catalogue.results.settings;
    let moves = shelf == Shelf::Local || entry.is_in(State::Floating);
    if settings.vortices || (moves && !settings.drag.is_empty()) {
        words += &format!(" of amplitude {} m", short(settings.amplitude.unwrap_or(1.0)));
    }
    words
}

fn curve(catalogue: &Catalogue, frame: &PlotFrame, entry: &Entry) -> PlotCurve {
    let Entry { quantity, item, .. } = *entry;
    let is_on_another_body = item.body.is_some() && item.body != frame.body;
    let mut name = match quantity.over {
        Over::Nothing if quantity.aspect == Aspect::Accuracy => quantity.field.replace('_', " "),
        Over::Nothing if [&DISSIPATION, &FLOATING_DISSIPATION].contains(&quantity) => {
            loss_takers(&catalogue.results.settings, quantity.state)
        }
        Over::Nothing => quantity.words.into(),
        _ if is_on_another_body => item.name.clone(),
        _ => item.legend.clone(),
    };
    match (frame.shelf, forced_mode(entry), entry.load_case) {
        (Shelf::Corners, ..) => {}
        (_, Some(mode), _) => name += &format!(" in {}", mode.legend),
        (Shelf::Local, _, Some(it)) if !it.words.is_empty() => name += &format!(", {}", it.words),
        _ => {}
    }
    let plotted = |value: Complex64| match entry.is_complex {
        true => PlotValue::Complex(value),
        false => PlotValue::Real(value.re),
    };
    PlotCurve {
        name,
        is_coupling: is_on_another_body || !item.is_on_diagonal(),
        motion_of: (*quantity == RAO).then_some(item.index),
        values: entry.values.iter().map(|value| value.map(plotted)).collect(),
    }
}

/// Adds the bodies' state to a title that plots of held and of floating bodies share.
fn tell_titles_apart(catalogue: &Catalogue, plots: &mut [Plot]) {
    let titles = |shelf: Shelf| -> Vec<String> {
        let own = plots.iter().filter(|plot| plot.frame.shelf == shelf);
        own.map(|plot| plot.frame.title.clone()).collect()
    };
    let held = titles(Shelf::Held);
    let floating = titles(Shelf::Floating);
    for Plot { frame, .. } in plots {
        let state = match frame.shelf {
            Shelf::Held if floating.contains(&frame.title) => State::Held,
            Shelf::Floating if held.contains(&frame.title) => State::Floating,
            _ => continue,
        };
        if let Some(load_case) = catalogue.load_case(state) {
            frame.title += &format!(", {}", load_case.words);
        }
    }
}

/// Each mode's own retardation function, if they were exported.
fn retardation_plots(catalogue: &Catalogue) -> Vec<Plot> {
    let Some(retardation) = &catalogue.results.retardation else { return Vec::new() };
    let times = &retardation.times;
    let mut plots = Vec::new();
    let modes = catalogue.items(Over::Diagonal);
    for alike in modes.chunk_by(|a, b| a.body == b.body && a.rotations == b.rotations) {
        let QuantityItem { body, rotations, legend, .. } = &alike[0];
        let ending = if *rotations > 0 { format!(": {legend}") } else { String::new() };
        let frame = PlotFrame {
            title: format!("Retardation function{ending}"),
            state: "forced in calm water".into(),
            symbol: "K".into(),
            scale: catalogue.scale(Dimension::Stiffness, *rotations).into(),
            body: *body,
            ..PlotFrame::default()
        };
        let mut curves = Vec::new();
        for mode in alike {
            let value =
                |step: usize| PlotValue::Real(retardation.values[step][(mode.index, mode.index)]);
            let values = (0..times.len()).map(value).map(Some).collect();
            curves.push(PlotCurve { name: mode.legend.clone(), values, ..PlotCurve::default() });
        }
        plots.push(Plot { frame, curves, times: times.clone() });
    }
    plots
}

/// The total of each second-order transfer function against one frequency, for a few of the other.
fn qtf_plots(catalogue: &Catalogue) -> Vec<Plot> {
    let results = catalogue.results;
    let Some(qtf) = &results.qtf else { return Vec::new() };
    let rows =
        results.frequencies.iter().map(|wave| qtf.omega.iter().position(|&it| it == wave.omega));
    let mut columns: Vec<usize> = (0..qtf.omega.len()).collect();
    columns.sort_by(|&a, &b| qtf.omega[a].total_cmp(&qtf.omega[b]));
    let stride = columns.len().div_ceil(QTF_CURVES);
    let mut plots = Vec::new();
    for ((_, problem), (shelf, state)) in
        qtf.problems().zip([(Shelf::Held, "held"), (Shelf::Floating, "floating")])
    {
        for (kind, matrices) in problem.kinds() {
            for (mode, matrix) in catalogue.items(Over::Modes).iter().zip(&matrices.total) {
                let mut scale = catalogue.scale(Dimension::Load, mode.rotations);
                scale.unit += " per m²";
                scale.size = scale.size.times_length(-2.0);
                let frame = PlotFrame {
                    shelf,
                    title: format!(
                        "{}-frequency load in {}, {state}",
                        capitalised(kind),
                        mode.legend
                    ),
                    state: format!("{state} in two waves"),
                    symbol: "Q".into(),
                    scale: scale.into(),
                    is_complex: true,
                    ..PlotFrame::default()
                };
                let curve = |&k: &usize| {
                    // A curve passes through the limit beside the diagonal, which has the set-down.
                    let value = |j: usize| match j == k && kind == "difference" {
                        true => matrix[j][k] + problem.set_down[mode.index][k],
                        false => matrix[j][k],
                    };
                    PlotCurve {
                        name: format!("with {} rad/s", figures(qtf.omega[k])),
                        values: rows.clone().map(|j| Some(PlotValue::Complex(value(j?)))).collect(),
                        ..PlotCurve::default()
                    }
                };
                let curves = columns.iter().skip(stride / 2).step_by(stride).map(curve).collect();
                plots.push(Plot { frame, curves, times: Vec::new() });
            }
        }
    }
    plots
}

fn checks_plot(catalogue: &Catalogue) -> Plot {
    let waves = &catalogue.results.frequencies;
    let mut keys: Vec<&String> = waves.iter().flat_map(|wave| wave.checks.keys()).collect();
    keys.sort();
    keys.dedup();
    let mut curves = Vec::new();
    for key in keys {
        let values = waves.iter().map(|wave| wave.checks.get(key).copied().map(PlotValue::Real));
        let name = key.replace('_', " ");
        curves.push(PlotCurve { name, values: values.collect(), ..PlotCurve::default() });
    }
    let frame = PlotFrame {
        shelf: Shelf::Accuracy,
        title: "Residuals of identities".into(),
        state: "all load cases".into(),
        ..PlotFrame::default()
    };
    Plot { frame, curves, times: Vec::new() }
}

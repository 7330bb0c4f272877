//! What a run's report says of the model: the water, the bodies, their restraints and the corners.

use rustc_hash::FxHashSet;

use crate::diagnostics::{counted, listed, place, short};
use crate::domain::{Domain, Role};
use crate::mesh::Bounds;
use crate::output::boundary::depth_words;
use crate::output::report::ReportSection;
use crate::output::statics::{equilibrium_in_words, line_stiffness_table, lines_at_rest};
use crate::output::table::{Table, Value};
use crate::quantities::{Catalogue, Dimension, ErrorKind, Over, titled};
use crate::results::Results;
use crate::settings::{LineCopy, SteadyForce};
use crate::settings::{Settings, Side};

/// More headings than this are given by their range.
const MOST_HEADINGS: usize = 6;

/// An area below this, in m², is the round-off of a plate that displaces nothing.
const NO_AREA: f64 = 1e-10;

/// Names, each with a short text.
pub(super) type Facts = Vec<(String, String)>;

/// The conditions, which stand at the top of the page.
pub(super) fn conditions(results: &Results, domain: &Domain, waves_from: Option<Side>) -> Facts {
    let settings = &results.settings;
    let mut facts = Facts::new();
    let mut add = |name: &str, text: String| facts.push((name.into(), text));
    add("Water depth", depth_words(results, domain).unwrap_or_default());
    match waves_from {
        Some(Side::Left) => add("Waves come from", "the left, towards +x".into()),
        Some(Side::Right) => add("Waves come from", "the right, towards −x".into()),
        None => add("Incident waves", "none".into()),
    }
    add("Headings", headings(&settings.headings));
    add("Spreading", settings.spreading.map(|n| format!("cos^{}", short(n))).unwrap_or_default());
    let (floating, held): (Vec<_>, Vec<_>) =
        results.bodies.iter().partition(|body| body.floating.is_some());
    add("Floating", listed(floating.iter().map(|body| &body.name)));
    if waves_from.is_some() {
        add("Held fixed", listed(held.iter().map(|body| &body.name)));
    }
    if !floating.is_empty() {
        add("Restraints", restraints_in_brief(settings));
        add("Tide", settings.tide.map(|tide| format!("{} m", short(tide))).unwrap_or_default());
        add("At rest", results.bodies.first().and_then(equilibrium_in_words).unwrap_or_default());
    }
    for (group, &[real, imaginary]) in &settings.porous {
        let sign = if imaginary < 0.0 { '−' } else { '+' };
        let inertia = (imaginary != 0.0).then(|| format!(" {sign} {}i", short(imaginary.abs())));
        add(
            &format!("Porous: {group}"),
            format!("G = {}{}", short(real), inertia.unwrap_or_default()),
        );
    }
    for (group, &share) in &settings.reflection {
        add(&format!("Wall: {group}"), format!("R = {}", short(share)));
    }
    for (group, &damping) in &settings.surface_damping {
        add(&format!("Damped surface: {group}"), format!("ε = {}", short(damping)));
    }
    add("Density", format!("{} kg/m³", short(settings.density)));
    let estimates = [ErrorKind::Linear, ErrorKind::MeanForce].map(|kind| kind.worst(results));
    let worst = estimates.into_iter().flatten().chain(results.sloshing_error_estimate);
    add("Estimated error", error_text(worst.reduce(f64::max)));
    facts.retain(|(_, text)| !text.is_empty());
    facts
}

fn headings(headings: &[f64]) -> String {
    if headings.len() <= MOST_HEADINGS {
        return listed(headings.iter().map(|&heading| format!("{}°", short(heading))));
    }
    let least = headings.iter().copied().fold(f64::INFINITY, f64::min);
    let most = headings.iter().copied().fold(least, f64::max);
    format!("{}° to {}°", short(least), short(most))
}

fn error_text(error: Option<f64>) -> String {
    error.map(|error| format!("{error:.0e}")).unwrap_or_default()
}

/// What holds the floating bodies, in a few words.
fn restraints_in_brief(settings: &Settings) -> String {
    let has_dampers = !settings.damping.is_empty() || !settings.damping_ratio.is_empty();
    let kinds = [
        (settings.line_count() > 0).then(|| counted(settings.line_count(), "line")),
        (!settings.forces.is_empty()).then(|| counted(settings.forces.len(), "steady force")),
        (!settings.joints.is_empty()).then(|| counted(settings.joints.len(), "joint")),
        (!settings.ptos.is_empty()).then(|| counted(settings.ptos.len(), "take-off")),
        (!settings.stiffness.is_empty()).then(|| "springs".into()),
        has_dampers.then(|| "dampers".into()),
        (!settings.drag.is_empty()).then(|| "drag".into()),
        settings.vortices.then(|| "vortices".into()),
        (!settings.lock.is_empty()).then(|| format!("locked in {}", settings.lock.join(", "))),
    ];
    let kinds: Vec<String> = kinds.into_iter().flatten().collect();
    if kinds.is_empty() { "none".into() } else { kinds.join("; ") }
}

/// The size and the estimated errors of the solution.
pub(super) fn solution(results: &Results) -> Facts {
    let mut facts = Facts::new();
    for kind in ErrorKind::ALL {
        facts.push((format!("Estimated error, {}", kind.words()), error_text(kind.worst(results))));
    }
    let mut orders = results.orders.map(|order| order.to_string()).to_vec();
    orders.dedup();
    let seconds = results.seconds.get("total").copied().unwrap_or_default();
    for (name, text) in [
        ("Estimated error, sloshing", error_text(results.sloshing_error_estimate)),
        (
            "Estimated error, second order",
            error_text(results.qtf.as_ref().and_then(|it| it.error_estimate())),
        ),
        ("Cells", results.mesh.cells.to_string()),
        ("Order", orders.join(" to ")),
        ("Unknowns", results.unknowns.to_string()),
        ("Frequencies", results.settings.omega.len().to_string()),
        ("Time", format!("{seconds:.3} s")),
    ] {
        facts.push((name.into(), text));
    }
    facts.retain(|(_, text)| !text.is_empty());
    facts
}

/// The extent of a body without its thin plates, if it has both a hull and plates.
fn bare_hull(domain: &Domain, body: usize) -> Option<Bounds> {
    let faces = domain.faces_of(Role::Body(body));
    // Adding zero turns −0 into 0.
    let bits = |vertex: usize| domain.grid.vertices[vertex].map(|it| (it + 0.0).to_bits());
    let ends = |face| domain.grid.ends(face).map(bits);
    let all: FxHashSet<_> = faces.clone().map(ends).collect();
    // The two faces of a plate run between the same points in opposite directions.
    let of_hull = faces.filter(|&face| {
        let [from, to] = ends(face);
        !all.contains(&[to, from])
    });
    domain.extent(of_hull.clone()).filter(|_| of_hull.count() < all.len())
}

pub(super) fn bodies(catalogue: &Catalogue, domain: &Domain) -> ReportSection {
    let results = catalogue.results;
    let axisymmetric = results.settings.axisymmetric;
    let (width, displacement) =
        if axisymmetric { ("diameter", "volume") } else { ("beam", "area") };
    let mut shapes = Table::new([
        String::new(),
        format!("{width} [m]"),
        "draft [m]".into(),
        "width with plates [m]".into(),
        "depth with plates [m]".into(),
        titled(displacement, &catalogue.scale(Dimension::Displacement, 0).unit),
        "centre".into(),
        "L [m]".into(),
    ]);
    let mass = titled("mass", &catalogue.scale(Dimension::Mass, 0).unit);
    let mut masses = Table::new(["", &mass, "centre of gravity", "gyration [m]", "GM [m]"]);
    for (index, body) in results.bodies.iter().enumerate() {
        let overall = [Some(body.beam), Some(body.draft)];
        let (of_hull, with_plates) = match bare_hull(domain, index) {
            Some(hull) => {
                let beam = if axisymmetric { 2.0 * hull.high.x } else { hull.sides().x };
                ([Some(beam), Some(0.0 - hull.low.y)], overall)
            }
            None => (overall, [None; 2]),
        };
        let displaced = body.volume.unwrap_or(body.area);
        let mut row = vec![Value::from(body.name.as_str())];
        row.extend(of_hull.into_iter().chain(with_plates).map(Value::from));
        row.push(if displaced.abs() < NO_AREA { 0.0 } else { displaced }.into());
        row.extend([place(body.centre[0], body.centre[1]).into(), body.length.into()]);
        shapes.push(row);
        if let Some(floating) = &body.floating {
            masses.push([
                body.name.as_str().into(),
                floating.mass.into(),
                place(floating.cog[0], floating.cog[1]).into(),
                floating.gyration.into(),
                floating.metacentric_height.into(),
            ]);
        }
    }
    ReportSection::of("", [shapes, masses])
}

pub(super) fn corners(results: &Results) -> ReportSection {
    let titles = ["corner", "place", "water's angle [°]", "exponent m", "radius [m]", "terms"];
    let mut table = Table::new(titles);
    for (number, corner) in (1usize..).zip(&results.corners) {
        table.push([
            number.into(),
            place(corner.x, corner.y).into(),
            corner.angle_deg.into(),
            corner.exponent.into(),
            corner.radius.into(),
            corner.terms.into(),
        ]);
    }
    let folded_under = (!results.corners.is_empty()).then(|| "Enriched corners".into());
    ReportSection { folded_under, ..ReportSection::of("", [table]) }
}

pub(super) fn restraints(catalogue: &Catalogue) -> ReportSection {
    let results = catalogue.results;
    let settings = &results.settings;
    let [force, moment] = [0, 1].map(|rotations| catalogue.scale(Dimension::Load, rotations).unit);
    let stiffness = format!("stiffness [{force} per m]");
    let mut lines =
        Table::new(["mooring line", "body", "fairlead", "angle from +x [°]", &stiffness]);
    for (number, line) in (1usize..).zip(&settings.moorings) {
        let fairlead = place(line.fairlead[0], line.fairlead[1]).into();
        table_push(
            &mut lines,
            number,
            [line.body.clone().into(), fairlead, line.angle.into(), line.stiffness.into()],
        );
    }
    let mut tables = vec![lines, anchor_lines(settings), steady_forces(settings, &force)];
    tables.extend([lines_at_rest(results), line_stiffness_table(results)]);
    for (name, per, matrix) in [
        ("stiffness", "m or rad", &settings.stiffness),
        ("damping", "m/s or rad/s", &settings.damping),
    ] {
        let title = format!("extra {name} [{force} or {moment}, per {per}]");
        let mut table = Table::new([&title].into_iter().chain(&results.modes));
        for (mode, row) in results.modes.iter().zip(matrix) {
            table_push(&mut table, mode.as_str(), row.iter().copied().map(Value::from));
        }
        tables.push(table);
    }
    tables.extend(super::devices::tables(catalogue));
    tables.push(restraints_by_mode(catalogue));
    ReportSection::of("", tables)
}

fn anchor_lines(settings: &Settings) -> Table {
    let mut table = Table::new([
        "anchor line",
        "body",
        "fairlead",
        "anchor",
        "length [m]",
        "weight in water [N/m]",
        "EA [N]",
        "spacing [m]",
        "azimuth [°]",
    ]);
    for LineCopy { name, line, azimuth } in settings.line_copies() {
        let [fairlead, anchor] = [line.fairlead, line.anchor].map(|[x, y]| place(x, y).into());
        let spacing = (!settings.axisymmetric).then(|| settings.line_spacing.unwrap_or(1.0));
        let cells = [
            line.body.clone().into(),
            fairlead,
            anchor,
            line.length.into(),
            line.weight.into(),
            line.axial_stiffness.into(),
            spacing.into(),
            settings.axisymmetric.then_some(azimuth).into(),
        ];
        table_push(&mut table, name, cells);
    }
    table
}

fn steady_forces(settings: &Settings, unit: &str) -> Table {
    let mut table =
        Table::new(["steady force", "body", "point", &titled("Fx", unit), &titled("Fy", unit)]);
    for (number, SteadyForce { body, force, point }) in (1usize..).zip(&settings.forces) {
        let point = place(point[0], point[1]).into();
        table_push(
            &mut table,
            number,
            [body.clone().into(), point, force[0].into(), force[1].into()],
        );
    }
    table
}

fn table_push(table: &mut Table, name: impl Into<Value>, cells: impl IntoIterator<Item = Value>) {
    table.push([name.into()].into_iter().chain(cells));
}

fn restraints_by_mode(catalogue: &Catalogue) -> Table {
    let results = catalogue.results;
    let settings = &results.settings;
    let [translation, rotation] = [0, 2].map(|it| catalogue.scale(Dimension::Damping, it).unit);
    let damping = format!("which is [{translation}; {} {rotation}]", catalogue.rotation_name());
    let mut table = Table::new(["mode", "locked", "damping ratio", &damping, "drag coefficient c"]);
    for mode in catalogue.items(Over::Modes) {
        // A setting names one body's mode, or that motion of every body.
        let names = [&mode.name, &mode.legend];
        let is_locked = names.iter().any(|name| settings.lock.contains(name));
        let cells = [
            is_locked.then_some("yes").into(),
            names.iter().find_map(|&name| settings.damping_ratio.get(name)).copied().into(),
            results.ratio_damping.get(mode.index).copied().filter(|&it| it != 0.0).into(),
            settings.drag.get(mode.index).copied().into(),
        ];
        table_push(&mut table, mode.name.as_str(), cells);
    }
    table
}

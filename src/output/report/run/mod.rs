//! The report of one run.

use serde::Serialize;

use super::page::{compact, messages, page, repeat};
use crate::analysis::Run;
use crate::output::picture::Picture;
use crate::output::profiles::{Profiles, pressure};
use crate::output::retardation::retardation_table;
use crate::output::table::Value;
use crate::quantities::{Catalogue, Dimension};
use crate::results::Results;

const POINTS_IN_A_PROFILE: usize = 100;

const SCRIPT: &str = concat!(
    include_str!("kinds.js"),
    include_str!("curves.js"),
    include_str!("local.js"),
    include_str!("answers.js"),
    include_str!("model.js"),
    include_str!("main.js"),
);

/// What a run's report says that its results do not.
pub(crate) struct Heading {
    pub title: String,
    /// The shell command that repeats the run, if a command made it.
    pub command: Option<String>,
}

/// A run's report but for its results, which are complete only when all else is written.
pub(crate) struct RunReport {
    title: String,
    body: String,
    /// JSON, by name.
    data: [(&'static str, String); 4],
}

/// A piece of boundary, with the real and imaginary pressure of each flow at each point.
#[derive(Serialize)]
struct Piece<'a> {
    name: &'a str,
    s: Vec<f32>,
    x: Vec<f32>,
    y: Vec<f32>,
    pressure: Vec<Vec<[f32; 2]>>,
}

impl RunReport {
    /// With profiles at the frequencies that have these indices.
    pub fn new(run: &Run, heading: Heading, frequencies: &[usize]) -> Self {
        let results = &run.results;
        let view = run.view();
        let domain = view.domain();
        let enriched: Vec<_> =
            (0..domain.grid.cells.len()).map(|cell| view.is_enriched(cell)).collect();
        let moorings = &results.settings.moorings;
        let picture = Picture { domain, corners: &results.corners, enriched: &enriched, moorings };
        let body = format!(
            include_str!("body.html"),
            warnings = messages("warning", &results.warnings),
            notes = messages("note", &results.notes),
            conventions = if results.settings.axisymmetric {
                include_str!("revolution.html")
            } else {
                include_str!("section.html")
            },
            picture = picture.to_html(),
            repeat = heading.command.map(|command| repeat("run", &command)).unwrap_or_default(),
        );
        let data = [
            ("units", units(results)),
            ("side", compact(&run.waves_from)),
            ("profiles", profiles(run, frequencies)),
            ("retardation", compact(&retardation(results))),
        ];
        Self { title: heading.title, body, data }
    }

    pub fn to_html(&self, results: &str) -> String {
        let data = self.data.iter().map(|(name, json)| (*name, json.as_str()));
        page(&self.title, &self.body, data.chain([("results", results)]), SCRIPT)
    }
}

/// The units of the results, by the number of rotations among an entry's indices.
fn units(results: &Results) -> String {
    let catalogue = Catalogue::of(results);
    let by_rotations = |dimension| [0, 1, 2].map(|count| catalogue.unit(dimension, count));
    compact(&serde_json::json!({
        "dimension": if results.settings.axisymmetric { 3 } else { 2 },
        "displacement": catalogue.unit(Dimension::Displacement, 0),
        "mass": by_rotations(Dimension::Mass),
        "damping": by_rotations(Dimension::Damping),
        "retardation": by_rotations(Dimension::Stiffness),
        "force": catalogue.unit(Dimension::Load, 0),
        "moment": catalogue.unit(Dimension::Load, 1),
        "power": catalogue.unit(Dimension::Power, 0),
    }))
}

fn profiles(run: &Run, frequencies: &[usize]) -> String {
    let Profiles { flows, pieces, .. } = &Profiles::new(run, frequencies, POINTS_IN_A_PROFILE);
    let density = run.results.settings.density;
    let pieces = pieces.iter().map(|piece| {
        // A fine mesh has more faces than a chart has pixels.
        let (count, stride) =
            (piece.points.len(), 1 + piece.points.len() / (4 * POINTS_IN_A_PROFILE));
        let kept = || (0..count - 1).step_by(stride).chain([count - 1]);
        let pressures = flows.iter().zip(&piece.samples).map(|((entry, _), samples)| {
            let samples = kept().filter_map(|i| samples.get(i));
            let pressures = samples.map(|sample| pressure(density, entry.omega, sample.potential));
            pressures.map(|pressure| [pressure.re as f32, pressure.im as f32]).collect()
        });
        Piece {
            name: piece.name,
            s: kept().map(|i| piece.distances[i] as f32).collect(),
            x: kept().map(|i| piece.points[i].x as f32).collect(),
            y: kept().map(|i| piece.points[i].y as f32).collect(),
            pressure: pressures.collect(),
        }
    });
    let flows: Vec<_> =
        flows.iter().map(|(entry, name)| (entry.omega, name, entry.heading)).collect();
    compact(&(flows, pieces.collect::<Vec<_>>()))
}

/// The times, and then each mode's own function. Empty if they were not asked for.
fn retardation(results: &Results) -> Vec<Vec<f32>> {
    let Some(table) = retardation_table(results) else { return Vec::new() };
    let position = |mode| {
        let name = format!("retardation.{mode}.{mode} [");
        table.header.iter().position(|title| title.starts_with(&name))
    };
    let single = |value: &Value| if let Value::Number(it) = value { *it as f32 } else { f32::NAN };
    let column = |index: usize| table.rows.iter().map(|row| single(&row[index])).collect();
    [0].into_iter().chain(results.modes.iter().filter_map(position)).map(column).collect()
}

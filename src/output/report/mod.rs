//! `report.html`: one file that works offline. It holds the numbers once, as JSON, and the
//! browser draws them as SVG.

use std::fmt::Write;

use serde::Serialize;

use super::chart::Chart;
use super::chart::style::STYLES;
use super::markup::escaped;
use super::picture::Picture;
use super::profiles::{Profiles, pressure};
use super::table::Table;
use crate::analysis::Run;
use crate::diagnostics::Message;
use crate::units::Units;

const POINTS_IN_A_PROFILE: usize = 100;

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
    units: Units,
    profiles: String,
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
    pub(super) fn new(run: &Run, heading: Heading, frequencies: &[usize]) -> Self {
        let (results, domain) = (&run.results, run.domain());
        let enriched: Vec<_> =
            (0..domain.grid.cells.len()).map(|cell| run.is_enriched(cell)).collect();
        let picture = Picture {
            title: &heading.title,
            domain,
            corners: &results.corners,
            enriched: &enriched,
        };
        let body = format!(
            include_str!("run.html"),
            messages = messages(&results.warnings, &results.notes),
            conventions = if results.settings.axisymmetric {
                include_str!("revolution.html")
            } else {
                include_str!("section.html")
            },
            picture = picture.to_svg(),
            repeat = heading.command.map(|command| repeat("run", &command)).unwrap_or_default(),
        );
        let (units, profiles) = (Units::of(results), profiles(run, frequencies));
        Self { title: heading.title, body, units, profiles }
    }

    pub(super) fn to_html(&self, results: &str) -> String {
        let units = compact(&self.units);
        let data = [("results", results), ("units", &units), ("profiles", &self.profiles)];
        page(&self.title, &self.body, &data, include_str!("run.js"))
    }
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
            let pressures = kept().map(|i| pressure(density, entry.omega, samples[i].potential));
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

pub(crate) struct StudyReport<'a> {
    pub name: &'a str,
    pub command: &'a str,
    pub warnings: &'a [Message],
    pub notes: &'a [Message],
    pub table: &'a Table,
    pub charts: Vec<&'a Chart>,
}

impl StudyReport<'_> {
    pub fn to_html(&self) -> String {
        let body = format!(
            include_str!("study.html"),
            messages = messages(self.warnings, self.notes),
            repeat = repeat("study", self.command),
        );
        let data = [("table", &*compact(self.table)), ("charts", &*compact(&self.charts))];
        page(&format!("Study of {}", self.name), &body, &data, include_str!("study.js"))
    }
}

/// JSON in which an infinite frequency is `null`.
fn compact(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("every key is a string")
}

fn repeat(job: &str, command: &str) -> String {
    format!("<h2>To repeat this {job}</h2>\n<pre id=\"command\">{}</pre>", escaped(command))
}

fn messages(warnings: &[Message], notes: &[Message]) -> String {
    let mut html = String::new();
    for (kind, messages) in [("warning", warnings), ("note", notes)] {
        for Message { code, message } in messages {
            let (code, message) = (escaped(code), escaped(message));
            let _ = writeln!(
                html,
                r#"<p class="{kind}"><b>{kind}</b> <code>{code}</code> {message}</p>"#
            );
        }
    }
    html
}

fn page(title: &str, body: &str, data: &[(&str, &str)], script: &str) -> String {
    let mut html = format!(
        include_str!("page.html"),
        title = escaped(title),
        style = include_str!("style.css"),
        body = body,
        version = env!("CARGO_PKG_VERSION"),
    );
    let colours = compact(&STYLES.colours);
    for (name, json) in data.iter().chain([&("colours", &*colours)]) {
        // Only a string can hold a `<`, and there it must not end the element.
        let json = json.replace('<', "\\u003c");
        let _ =
            writeln!(html, r#"<script type="application/json" id="{name}-data">{json}</script>"#);
    }
    let shared = concat!(include_str!("common.js"), include_str!("chart.js"));
    let _ = write!(html, "<script>\n{shared}{script}</script>\n</body>\n</html>\n");
    html
}

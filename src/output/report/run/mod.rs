//! The report of one run.

mod answers;
mod boundary_flow;
mod devices;
mod model;
mod peaks;
mod plots;

use serde_json::json;

pub(crate) use self::answers::{overdamped_remark, slow_drift_remark};
use super::page::{compact, messages, page, repeat};
use crate::analysis::Run;
use crate::domain::Role;
use crate::output::picture::{Picture, drawn_vortices};
use crate::quantities::Catalogue;
use crate::results::Corner;

const SCRIPT: &str = concat!(
    include_str!("controls.js"),
    include_str!("curves.js"),
    include_str!("local.js"),
    include_str!("main.js"),
);

/// What a run's report says that its results do not.
pub(crate) struct ReportHeading {
    pub title: String,
    /// The shell command that repeats the run, if a command made it.
    pub command: Option<String>,
}

/// A run's report but for the time that the run took, which is known only when all else is written.
pub(crate) struct RunReport {
    title: String,
    body: String,
    /// JSON, by name.
    data: Vec<(&'static str, String)>,
}

impl RunReport {
    /// The report has profiles at the frequencies with these indices.
    pub fn new(run: &Run, heading: ReportHeading, frequencies: &[usize]) -> Self {
        let results = &run.results;
        let settings = &*results.settings_at_rest();
        let view = run.view();
        let domain = view.domain();
        let enriched: Vec<_> =
            (0..domain.grid.cells.len()).map(|cell| view.is_enriched(cell)).collect();
        let vortices = &drawn_vortices(results);
        let picture =
            Picture { domain, corners: &results.corners, enriched: &enriched, settings, vortices };
        let body = format!(
            include_str!("body.html"),
            warnings = messages("warning", &results.warnings),
            notes = messages("note", &results.notes),
            conventions = if settings.axisymmetric {
                include_str!("revolution.html")
            } else {
                include_str!("section.html")
            },
            picture = picture.to_html(),
            repeat = heading.command.map(|command| repeat("run", &command)).unwrap_or_default(),
        );

        let catalogue = &Catalogue::of(results);
        let limit = if domain.has(Role::FreeSurface) {
            "at infinite frequency"
        } else {
            "in unbounded fluid"
        };
        let tables = json!({
            "facts": model::conditions(results, domain, run.waves_from),
            "resonances": answers::resonances(results),
            "seas": devices::site(results).into_iter().chain(answers::seas(catalogue)).collect::<Vec<_>>(),
            "bodies": [model::bodies(catalogue, domain)],
            "restraints": [model::restraints(catalogue)],
            "corners": [model::corners(results)],
            "limit": answers::limit(catalogue, limit, false),
            "scaled_limit": answers::limit(catalogue, limit, true),
        });
        let data = vec![
            ("run", compact(&outline(catalogue))),
            ("tables", compact(&tables)),
            ("plots", compact(&plots::plots(catalogue))),
            ("profiles", boundary_flow::profiles(run, frequencies)),
        ];
        Self { title: heading.title, body, data }
    }

    pub fn to_html(&self, run: &Run) -> String {
        let solution = compact(&model::solution(&run.results));
        let data = self.data.iter().map(|(name, json)| (*name, json.as_str()));
        page(&self.title, &self.body, data.chain([("solution", solution.as_str())]), SCRIPT)
    }
}

/// What the controls choose among, and what non-dimensional values are scaled by.
fn outline(catalogue: &Catalogue) -> serde_json::Value {
    let results = catalogue.results;
    let settings = &results.settings;
    let bodies = results.bodies.iter().map(|it| json!({ "name": it.name, "length": it.length }));
    let waves =
        results.frequencies.iter().map(|it| json!({ "omega": it.omega, "heading": it.heading }));
    let mild = results.corners.iter().filter(|corner| corner.is_singular() && !corner.is_sharp());
    json!({
        "density": settings.density,
        "gravity": settings.gravity,
        "bodies": bodies.collect::<Vec<_>>(),
        "waves": waves.collect::<Vec<_>>(),
        "frequencies": settings.omega.len(),
        "probes": settings.probes.len(),
        "probes_at_once": plots::PROBES_AT_ONCE,
        "mild_corners": mild.count(),
        "sharp_below": Corner::SHARP_BELOW,
        "load_cases": boundary_flow::profile_captions(catalogue),
        "missed_peaks": peaks::missed_peaks(results),
    })
}

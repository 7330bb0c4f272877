//! `xfem check`.

use std::f64::consts::TAU;
use std::fmt::Write;

use serde::Serialize;

use super::args::CaseArgs;
use super::outcome::Outcome;
use super::print::{self, aligned, harmless};
use super::setup::{open_directory, use_threads};
use crate::analysis::{Analysis, Survey, in_place};
use crate::diagnostics::{Error, Log, Message, place, short};
use crate::domain::{Domain, Role};
use crate::mesh::Bounds;
use crate::mesh::quality::Quality;
use crate::output::boundary::role_name;
use crate::output::json::to_json;
use crate::output::picture::Picture;
use crate::output::table::Table;
use crate::results::{BodySummary, Corner, MeshSummary};

pub(super) const EXAMPLES: &str = "\
Examples:
  xfem check section.msh
  xfem check drawing.msh --unit mm --group Rumpf=body
  xfem check case.toml --json";

const PICTURE: &str = "section.svg";

/// What `--json` prints.
#[derive(Serialize)]
struct Report<'a> {
    mesh: MeshSummary,
    #[serde(flatten)]
    understanding: Option<&'a Understanding>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<Message>,
    warnings: &'a [Message],
    notes: &'a [Message],
}

/// What was understood, in SI with y from still water, and of the whole water.
#[derive(Serialize)]
struct Understanding {
    half_model: bool,
    boundaries: Vec<BoundarySummary>,
    parts: Vec<String>,
    bodies: Vec<BodySummary>,
    corners: Vec<Corner>,
    quality: Quality,
    #[serde(skip_serializing_if = "Option::is_none")]
    highest_omega: Option<f64>,
}

/// All faces of one role. Both faces of a plate count.
#[derive(Serialize)]
struct BoundarySummary {
    role: String,
    edges: usize,
    length: f64,
    low: [f64; 2],
    high: [f64; 2],
}

pub(super) fn run(args: &CaseArgs) -> Outcome {
    let case = args.case()?;
    use_threads(case.threads)?;
    let out = case.out_or("check");
    let mut log = Log::default();
    let mesh = case.mesh(&mut log)?;
    let summary = mesh.summary(&case.settings);
    let understanding = Analysis::logged(&mesh, &case.settings, &mut log).and_then(|analysis| {
        let survey = analysis.survey();
        let directory = open_directory(&out, "check", &[PICTURE])?;
        let domain = analysis.domain();
        let Survey { corners, enriched, .. } = &survey;
        let picture = Picture {
            domain,
            corners,
            enriched,
            settings: &*in_place(&mesh, &case.settings)?,
            vortices: &[],
        };
        directory.write(PICTURE, picture.to_svg(&case.name))?;
        directory.commit()?;
        Ok(Understanding::new(domain, survey))
    });

    let Log { warnings, notes } = &log;
    if case.json {
        let as_message = |it: &Error| Message { code: it.code.into(), message: it.message.clone() };
        let error = understanding.as_ref().err().map(as_message);
        let understanding = understanding.as_ref().ok();
        print::out(&to_json(&Report { mesh: summary, understanding, error, warnings, notes }))?;
    } else if !case.quiet {
        let MeshSummary { nodes, cells, area } = summary;
        let name = harmless(&case.name);
        let mut text = format!("{name}: {nodes} nodes, {cells} cells, {} m²\n", short(area));
        if let Ok(understanding) = &understanding {
            understanding.describe(&mut text);
            let _ = writeln!(text, "\nPicture: {}", out.join(PICTURE).display());
        }
        print::out(&text)?;
    }
    print::messages(warnings, notes, case.quiet);
    Ok(understanding.map(drop)?)
}

impl Understanding {
    fn new(domain: &Domain, survey: Survey) -> Self {
        let others = [
            Role::FreeSurface,
            Role::Bottom,
            Role::Wall,
            Role::Radiation,
            Role::FarField,
            Role::Axis,
        ];
        let roles = (0..domain.bodies.len()).map(Role::Body).chain(others);
        let roles = roles.filter(|&role| domain.has(role));
        let drawn_cells = domain.grid.cells.len() / if domain.mirrored { 2 } else { 1 };
        Self {
            half_model: domain.mirrored,
            boundaries: roles.map(|role| BoundarySummary::new(domain, role)).collect(),
            parts: domain.parts.iter().map(|part| part.name.clone()).collect(),
            bodies: survey.bodies,
            corners: survey.corners,
            quality: Quality::of(&domain.grid, drawn_cells),
            highest_omega: survey.highest_omega,
        }
    }

    fn describe(&self, text: &mut String) {
        if self.half_model {
            *text += "A half model: the boundaries, bodies and corners are those of the whole.\n";
        }
        let Quality { quadrilaterals, triangles, curved, .. } = self.quality;
        let cells = format!(
            "Cells: {quadrilaterals} quadrilaterals, {triangles} triangles, {curved} curved"
        );
        for (title, table) in [
            ("Boundaries [m]", self.boundary_table()),
            ("Bodies [m]", self.body_table()),
            ("Enriched corners [m]", self.corner_table()),
            (&cells, self.quality_table()),
        ] {
            if !table.rows.is_empty() {
                let _ = write!(text, "\n{title}\n{}", aligned(&table));
            }
        }
        if let Some(omega) = self.highest_omega {
            let period = TAU / omega;
            let _ = writeln!(
                text,
                "\nThe free surface resolves frequencies up to {omega:.3} rad/s: periods down to {period:.3} s."
            );
        }
    }

    fn boundary_table(&self) -> Table {
        let mut table = Table::new(["role", "edges", "length", "x from", "x to", "y from", "y to"]);
        for BoundarySummary { role, edges, length, low, high } in &self.boundaries {
            let numbers = [*length, low[0], high[0], low[1], high[1]].map(Into::into);
            table.push([role.as_str().into(), (*edges).into()].into_iter().chain(numbers));
        }
        table
    }

    fn body_table(&self) -> Table {
        let mut table = Table::new(if self.bodies.iter().any(|body| body.volume.is_some()) {
            ["name", "diameter", "draft", "waterplane [m²]", "volume [m³]", "centre of pitch"]
        } else {
            ["name", "beam", "draft", "waterplane", "area [m²]", "centre of roll"]
        });
        for body in &self.bodies {
            let sizes = [body.beam, body.draft, body.waterplane, body.volume.unwrap_or(body.area)]
                .map(Into::into);
            let centre = place(body.centre[0], body.centre[1]);
            table.push([body.name.as_str().into()].into_iter().chain(sizes).chain([centre.into()]));
        }
        table
    }

    fn corner_table(&self) -> Table {
        let mut table = Table::new(["at", "angle of water [°]", "radius", "terms"]);
        for corner in &self.corners {
            let at = place(corner.x, corner.y);
            table.push([
                at.into(),
                corner.angle_deg.into(),
                corner.radius.into(),
                corner.terms.into(),
            ]);
        }
        table
    }

    fn quality_table(&self) -> Table {
        let mut table = Table::new(["measure", "value", "at"]);
        let quality = &self.quality;
        for (name, extreme) in [
            ("shortest side [m]", quality.shortest_side),
            ("longest side [m]", quality.longest_side),
            ("smallest angle [°]", quality.smallest_angle_deg),
            ("largest angle [°]", quality.largest_angle_deg),
            ("largest aspect ratio", quality.largest_aspect_ratio),
        ] {
            table.push([
                name.into(),
                extreme.value.into(),
                place(extreme.at[0], extreme.at[1]).into(),
            ]);
        }
        table
    }
}

impl BoundarySummary {
    fn new(domain: &Domain, role: Role) -> Self {
        let grid = &domain.grid;
        let faces = domain.faces_of(role);
        let Bounds { low, high } = Bounds::of(faces.clone().flat_map(|face| grid.path(face)));
        Self {
            role: role_name(domain, role).to_owned(),
            edges: faces.clone().count(),
            length: faces.map(|face| grid.length(face)).sum(),
            low: low.into(),
            high: high.into(),
        }
    }
}

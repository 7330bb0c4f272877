//! The heaving rectangle of beam 2 and draft 1, for which ω²B/2g is K in 1/m.

use std::f64::consts::TAU;

use rayon::prelude::*;

use super::{ELEMENTS, Paper, PaperSpace};
use crate::analysis::Analysis;
use crate::diagnostics::Result;
use crate::mesh::Mesh;
use crate::output::chart::{Axis, Chart, ChartCurve};
use crate::output::table::Table;
use crate::results::Frequency;
use crate::settings::Element::{Q4, Q8};
use crate::settings::{Element, Enrich, Radiation, Settings};
use crate::stock::Rectangle;

const FREQUENCY: &str = "ω²B/2g";
const FORCE: &str = "Fy / ρω²η²B";

/// A row of Tables 3 to 6.
struct PaperMesh {
    element: Element,
    /// Its number in the paper.
    mesh: usize,
    /// N_rx, N_ox and N_oy of a block mesh.
    blocks: Option<[usize; 3]>,
    /// The paper's unknowns for FEM and for XFEM; 0 where it has no such run.
    unknowns: [usize; 2],
}

const ROWS: [PaperMesh; 9] = [
    PaperMesh { element: Q4, mesh: 1, blocks: Some([25, 300, 60]), unknowns: [28275, 28866] },
    PaperMesh { element: Q4, mesh: 2, blocks: Some([105, 300, 60]), unknowns: [78526, 81421] },
    PaperMesh { element: Q4, mesh: 3, blocks: Some([125, 300, 60]), unknowns: [0, 99084] },
    PaperMesh { element: Q4, mesh: 4, blocks: Some([405, 400, 80]), unknowns: [556146, 0] },
    PaperMesh { element: Q8, mesh: 1, blocks: Some([4, 120, 20]), unknowns: [9281, 9293] },
    PaperMesh { element: Q8, mesh: 2, blocks: Some([15, 120, 20]), unknowns: [15221, 15416] },
    PaperMesh { element: Q8, mesh: 3, blocks: Some([215, 120, 50]), unknowns: [406631, 0] },
    PaperMesh { element: Q4, mesh: 1, blocks: None, unknowns: [35565, 40854] },
    PaperMesh { element: Q8, mesh: 2, blocks: None, unknowns: [5756, 5870] },
];

impl PaperMesh {
    fn medium(element: Element) -> &'static Self {
        &ROWS[if element == Q4 { 1 } else { 5 }]
    }

    fn is_medium(&self) -> bool {
        self.mesh == 2 && self.blocks.is_some()
    }

    fn mesh(&self) -> Result<Mesh> {
        match (self.blocks, self.element) {
            (Some([nrx, nox, noy]), _) => {
                Rectangle { nrx, nox, noy, ..Rectangle::default() }.mesh()
            }
            (None, Q4) => Mesh::from_bytes(include_bytes!("../../meshes/paper_q4.msh.gz")),
            (None, _) => Mesh::from_bytes(include_bytes!("../../meshes/paper_q8.msh.gz")),
        }
    }
}

/// Heave in the paper's units.
struct Heave {
    unknowns: usize,
    /// K, and the added mass, damping and mean vertical force there.
    points: Vec<(f64, [f64; 3])>,
}

impl Heave {
    fn solve(mesh: &Mesh, deep: &[f64], mut settings: Settings) -> Result<Self> {
        settings.omega = deep.iter().map(|deep| (deep * settings.gravity).sqrt()).collect();
        let results = Analysis::new(mesh, &settings)?.without_fields().run()?.results;
        // The area S and the beam B are both 2.
        let scaled = |entry: &Frequency| {
            [
                entry.added_mass[1][1],
                entry.damping[1][1] / entry.omega,
                entry.mean_force["heave"][1] / entry.omega.powi(2),
            ]
            .map(|value| value / (2.0 * settings.density))
        };
        Ok(Self {
            unknowns: results.unknowns,
            points: deep.iter().copied().zip(results.frequencies.iter().map(scaled)).collect(),
        })
    }

    /// The default space with the exact open boundary, to a tolerance far below the paper's errors.
    fn reference(deep: &[f64]) -> Result<Self> {
        let mesh = Rectangle { nrx: 4, nox: 10, truncation: 4.0, ..Rectangle::default() }.mesh()?;
        Self::solve(&mesh, deep, Settings { tolerance: Some(1e-7), ..Settings::default() })
    }

    fn curve(&self, name: impl Into<String>, quantity: usize) -> ChartCurve {
        ChartCurve::new(name, self.points.iter().map(|&(deep, values)| [deep, values[quantity]]))
    }

    /// The largest difference at any frequency, over the largest value.
    fn error(&self, reference: &Self, quantity: usize) -> f64 {
        let pairs = self
            .points
            .iter()
            .zip(&reference.points)
            .map(|(own, exact)| (own.1[quantity], exact.1[quantity]));
        let (gap, size) = pairs.fold((0.0f64, 0.0f64), |(gap, size), (own, exact)| {
            (gap.max((own - exact).abs()), size.max(exact.abs()))
        });
        gap / size
    }
}

fn settings(method: PaperSpace) -> Settings {
    let element = Some(method.element);
    let enrich = method.enrich;
    Settings {
        element,
        enrich,
        radius: Some(0.2),
        terms: Some(3),
        radiation: Radiation::Sommerfeld,
        estimate: false,
        ..Settings::default()
    }
}

fn frequencies() -> Vec<f64> {
    (1..=20).map(|tenths| f64::from(tenths) / 10.0).collect()
}

fn percent(error: f64) -> String {
    format!("{:.2}%", 100.0 * error)
}

pub(super) fn add_to(paper: &mut Paper, progress: &dyn Fn(&'static str, f64)) -> Result<()> {
    progress("truncation", 0.0);
    add_truncation(paper)?;
    progress("terms and radius", 0.05);
    add_enrichment(paper)?;
    let reference = Heave::reference(&frequencies())?;
    let mut runs = Vec::new();
    for (index, row) in ROWS.iter().enumerate() {
        progress("meshes", 0.35 + 0.65 * index as f64 / ROWS.len() as f64);
        let mesh = row.mesh()?;
        let methods = [PaperSpace::plain(row.element), PaperSpace::enriched(row.element)];
        let wanted = methods.into_par_iter().zip(row.unknowns).filter(|&(_, theirs)| theirs > 0);
        let solved = wanted.map(|(method, theirs)| {
            Ok(Solved {
                row,
                method,
                theirs,
                heave: Heave::solve(&mesh, &frequencies(), settings(method))?,
            })
        });
        runs.extend(solved.collect::<Result<Vec<_>>>()?);
    }
    add_coefficients(paper, &runs, &reference);
    add_mean_forces(paper, &runs, &reference);
    Ok(())
}

struct Solved {
    row: &'static PaperMesh,
    method: PaperSpace,
    /// The paper's unknowns.
    theirs: usize,
    heave: Heave,
}

fn add_truncation(paper: &mut Paper) -> Result<()> {
    let solve = |wavelengths: f64| {
        let mesh =
            Rectangle { truncation: wavelengths * TAU / 0.1, ..Rectangle::default() }.mesh()?;
        Heave::solve(&mesh, &[0.1], settings(PaperSpace::enriched(Q8)))
            .map(|heave| (wavelengths, heave.points[0].1))
    };
    let runs: Vec<(f64, [f64; 3])> = [0.1, 0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0]
        .into_par_iter()
        .map(solve)
        .collect::<Result<_>>()?;
    let series = |name: &str, quantity: usize| {
        ChartCurve::new(
            name,
            runs.iter().map(|&(wavelengths, values)| [wavelengths, values[quantity]]),
        )
    };
    let chart = Chart::new(
        "Rectangle: truncation at ω²B/2g = 0.1",
        Axis::linear("Lx/λ"),
        Axis::linear("coefficient"),
    );
    paper.figure("rectangle_truncation", chart.with([series("A / ρS", 0), series("B / ρSω", 1)]));
    let at_one = runs[4].1;
    let furthest = runs[runs.len() - 1].1;
    let change = (0..2)
        .map(|quantity| (at_one[quantity] / furthest[quantity] - 1.0).abs())
        .fold(0.0, f64::max);
    paper.compare("rectangle", "change from one wavelength to three", "none seen", percent(change));
    Ok(())
}

fn add_enrichment(paper: &mut Paper) -> Result<()> {
    let exact = Heave::reference(&[1.0])?.points[0].1[2];
    for element in ELEMENTS {
        let mesh = PaperMesh::medium(element).mesh()?;
        let method = PaperSpace::enriched(element);
        let force =
            |settings| Heave::solve(&mesh, &[1.0], settings).map(|heave| heave.points[0].1[2]);
        let with_terms = |terms: usize| {
            Ok([terms as f64, force(Settings { terms: Some(terms), ..settings(method) })?])
        };
        let with_radius = |radius: f64| {
            Ok([radius, force(Settings { radius: Some(radius), ..settings(method) })?])
        };
        let terms: Vec<[f64; 2]> =
            (1..=5).into_par_iter().map(with_terms).collect::<Result<_>>()?;
        let radii: Vec<[f64; 2]> =
            [0.05, 0.1, 0.2, 0.3, 0.4].into_par_iter().map(with_radius).collect::<Result<_>>()?;
        let errors = |points: &[[f64; 2]]| {
            points
                .iter()
                .map(|[_, force]| percent((force / exact - 1.0).abs()))
                .collect::<Vec<_>>()
                .join(" ")
        };
        let needed = if element == Q4 { "needs 3" } else { "needs 1" };
        paper.compare(
            "rectangle",
            format!("force error with 1, 2, 3 terms, {}", method.name()),
            needed,
            errors(&terms[..3]),
        );
        paper.compare(
            "rectangle",
            format!("force error at 2R/B = 0.1, 0.2, 0.3, {}", method.name()),
            "converged from 0.2",
            errors(&radii[1..4]),
        );
        for (name, label, points) in [("terms", "terms", terms), ("radius", "2R/B", radii)] {
            let level =
                ChartCurve::new("reference", points.iter().map(|&[x, _]| [x, exact])).line_only();
            let chart = Chart::new(
                format!("Rectangle: mean force at ω²B/2g = 1 against the {name}"),
                Axis::linear(label),
                Axis::linear(FORCE),
            );
            paper.figure(
                format!("rectangle_{name}_{element:?}").to_lowercase(),
                chart.with([ChartCurve::new(method.name(), points), level]),
            );
        }
    }
    Ok(())
}

fn add_coefficients(paper: &mut Paper, runs: &[Solved], reference: &Heave) {
    let medium = || runs.iter().filter(|run| run.row.is_medium());
    for (quantity, (name, label)) in
        [("added mass", "A / ρS"), ("damping", "B / ρSω")].into_iter().enumerate()
    {
        let series =
            medium().map(|run| run.heave.curve(run.method.name(), quantity).markers_only());
        let chart = Chart::new(
            format!("Rectangle: {name} in heave"),
            Axis::linear(FREQUENCY),
            Axis::linear(label),
        );
        paper.figure(
            format!("rectangle_{}", name.replace(' ', "_")),
            chart.with(series).with([reference.curve("reference", quantity).line_only()]),
        );
        let worst = medium().map(|run| run.heave.error(reference, quantity)).fold(0.0, f64::max);
        paper.compare(
            "rectangle",
            format!("{name}, worst error of the four methods"),
            "all agree",
            percent(worst),
        );
    }
}

fn add_mean_forces(paper: &mut Paper, runs: &[Solved], reference: &Heave) {
    let mut tables = [3, 4, 5, 6].map(|_| {
        Table::new([
            "method",
            "mesh",
            "Nrx",
            "Nox",
            "Noy",
            "unknowns in the paper",
            "unknowns",
            "error of the mean force",
        ])
    });
    for Solved { row, method, theirs, heave } in runs {
        let error = heave.error(reference, 2);
        let blocks = [0, 1, 2].map(|i| row.blocks.map(|blocks| blocks[i]).into());
        let own = if row.blocks.is_none() { 3 } else { 1 + usize::from(row.element == Q8) };
        for table in [own].into_iter().chain(row.is_medium().then_some(0)) {
            let counts = [(*theirs).into(), heave.unknowns.into(), error.into()];
            tables[table].push(
                [method.name().into(), row.mesh.into()]
                    .into_iter()
                    .chain(blocks.clone())
                    .chain(counts),
            );
        }
        let kind = if row.blocks.is_some() { "block" } else { "unstructured" };
        let converged = method.enrich != Enrich::None && (row.mesh > 1 || row.blocks.is_none());
        let verdict = if converged {
            "converged"
        } else if *method == PaperSpace::enriched(Q8) {
            "very close"
        } else {
            "not converged"
        };
        paper.compare(
            "rectangle",
            format!("unknowns and force error, {} on {kind} mesh {}", method.name(), row.mesh),
            format!("{theirs}, {verdict}"),
            format!("{}, {}", heave.unknowns, percent(error)),
        );
    }
    paper
        .tables
        .extend((3..).zip(tables).map(|(number, table)| (format!("table_{number}"), table)));
    for (element, (kind, blocks)) in ELEMENTS
        .into_iter()
        .flat_map(|element| [("block", true), ("unstructured", false)].map(|kind| (element, kind)))
    {
        let shown = runs
            .iter()
            .filter(|run| run.row.element == element && run.row.blocks.is_some() == blocks);
        let series = shown.map(|run| {
            run.heave
                .curve(format!("{}, {} unknowns", run.method.name(), run.heave.unknowns), 2)
                .markers_only()
        });
        let chart = Chart::new(
            format!("Rectangle: mean vertical force in heave, {kind} meshes"),
            Axis::linear(FREQUENCY),
            Axis::linear(FORCE),
        );
        paper.figure(
            format!("rectangle_force_{kind}_{element:?}").to_lowercase(),
            chart.with(series).with([reference.curve("reference", 2).line_only()]),
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn q8_xfem_is_within_a_percent_where_plain_q8_is_far_off() {
        let mesh = PaperMesh::medium(Q8).mesh().unwrap();
        let reference = Heave::reference(&frequencies()).unwrap();
        let [plain, enriched] = [PaperSpace::plain(Q8), PaperSpace::enriched(Q8)]
            .map(|method| Heave::solve(&mesh, &frequencies(), settings(method)).unwrap());
        assert_eq!(plain.unknowns, 15221);
        assert!(enriched.unknowns < 16000);
        assert!(enriched.error(&reference, 2) < 0.01, "{}", enriched.error(&reference, 2));
        assert!(plain.error(&reference, 2) > 0.1);
    }
}

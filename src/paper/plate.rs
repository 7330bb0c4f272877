//! The flat plate: unknowns, convergence, the radius, and the velocity along it.

use rayon::prelude::*;

use super::plate_flow::PlateFlow;
use super::{ELEMENTS, Paper, PaperSpace};
use crate::diagnostics::Result;
use crate::output::chart::{Axis, Chart, ChartCurve};
use crate::output::table::{Table, Value};
use crate::settings::{Element, Enrich};

/// a/h. The paper names the first four, and fits its slopes with a fifth that it does not name.
const MESHES: [usize; 5] = [2, 4, 8, 16, 32];
const RADIUS: f64 = 0.2;
const STRATEGIES: [(Enrich, &str); 4] = [
    (Enrich::None, "FEM"),
    (Enrich::Point, "point"),
    (Enrich::Patch, "patch"),
    (Enrich::Radius, "radius"),
];

/// Tables 1 and 2, by element and strategy.
const UNKNOWNS: [[[usize; 4]; 4]; 2] = [
    [[84, 296, 1104, 4256], [86, 298, 1106, 4258], [104, 316, 1124, 4276], [86, 298, 1124, 4336]],
    [
        [232, 848, 3232, 12608],
        [234, 850, 3234, 12610],
        [278, 894, 3278, 12654],
        [234, 860, 3288, 12814],
    ],
];

const QUANTITIES: [&str; 2] = ["potential", "added mass"];

/// The paper's rates by element and quantity: FEM's, and radius XFEM's.
const SLOPES: [[[f64; 2]; 2]; 2] = [[[0.89, 1.38], [1.02, 1.43]], [[0.99, 3.44], [1.11, 1.79]]];

/// One method on each mesh.
struct PlateSeries {
    method: PaperSpace,
    unknowns: Vec<usize>,
    /// The errors of each of the quantities.
    errors: Vec<[f64; 2]>,
}

impl PlateSeries {
    fn new(method: PaperSpace) -> Result<Self> {
        let measure = |cells: usize| {
            PlateFlow::solve(cells, method, RADIUS)
                .map(|flow| (flow.unknowns(), [flow.potential_error(), flow.added_mass_error()]))
        };
        let (unknowns, errors) = MESHES.into_par_iter().map(measure).collect::<Result<_>>()?;
        Ok(Self { method, unknowns, errors })
    }

    fn against_size(&self, quantity: usize) -> impl Iterator<Item = [f64; 2]> {
        MESHES
            .iter()
            .zip(&self.errors)
            .map(move |(&cells, errors)| [1.0 / cells as f64, errors[quantity]])
    }

    /// The slope of the least-squares line through the logarithms, on the first so many meshes.
    fn slope(&self, quantity: usize, meshes: usize) -> f64 {
        let logs: Vec<[f64; 2]> =
            self.against_size(quantity).take(meshes).map(|point| point.map(f64::ln)).collect();
        let mean = logs.iter().map(|[x, _]| x).sum::<f64>() / logs.len() as f64;
        logs.iter().map(|[x, y]| (x - mean) * y).sum::<f64>()
            / logs.iter().map(|[x, _]| (x - mean).powi(2)).sum::<f64>()
    }
}

pub(super) fn add_to(paper: &mut Paper) -> Result<()> {
    let of_element = |element| {
        STRATEGIES
            .iter()
            .map(|&(enrich, _)| PlateSeries::new(PaperSpace { element, enrich }))
            .collect()
    };
    let runs: Vec<Vec<PlateSeries>> =
        ELEMENTS.into_iter().map(of_element).collect::<Result<_>>()?;
    add_unknowns(paper, &runs);
    add_convergence(paper, &runs);
    add_radius(paper)?;
    add_velocity(paper)
}

fn add_unknowns(paper: &mut Paper, runs: &[Vec<PlateSeries>]) {
    for (index, (runs, theirs)) in runs.iter().zip(UNKNOWNS).enumerate() {
        let mut table = Table::new(["h/a"].into_iter().chain(STRATEGIES.map(|(_, name)| name)));
        for (mesh, &cells) in MESHES.iter().enumerate() {
            table.push(
                [Value::from(1.0 / cells as f64)]
                    .into_iter()
                    .chain(runs.iter().map(|run| run.unknowns[mesh].into())),
            );
        }
        paper.tables.push((format!("table_{}", index + 1), table));
        let list =
            |counts: &[usize]| counts.iter().map(usize::to_string).collect::<Vec<_>>().join(" ");
        for ((run, theirs), (_, name)) in runs.iter().zip(theirs).zip(STRATEGIES) {
            paper.compare(
                "plate",
                format!("unknowns, {:?} {name}", run.method.element),
                list(&theirs),
                list(&run.unknowns[..4]),
            );
        }
    }
}

fn add_convergence(paper: &mut Paper, runs: &[Vec<PlateSeries>]) {
    for (quantity, title) in QUANTITIES.into_iter().enumerate() {
        for (strategy, (_, name)) in STRATEGIES.into_iter().enumerate().skip(1) {
            let shown = runs.iter().flat_map(|runs| [&runs[0], &runs[strategy]]);
            let series = shown.map(|run| {
                ChartCurve::new(
                    format!(
                        "{}, slope {:.2}",
                        run.method.name(),
                        run.slope(quantity, MESHES.len())
                    ),
                    run.against_size(quantity),
                )
            });
            let chart = Chart::new(
                format!("Plate: {title} with {name} enrichment"),
                Axis::log("h/a"),
                Axis::log("relative error"),
            );
            paper.figure(format!("plate_{name}_{}", title.replace(' ', "_")), chart.with(series));
        }
        for (runs, theirs) in runs.iter().zip(SLOPES) {
            for (run, theirs) in [&runs[0], &runs[3]].into_iter().zip(theirs[quantity]) {
                paper.compare(
                    "plate",
                    format!("slope of the {title}, {}", run.method.name()),
                    format!("{theirs:.2}"),
                    format!(
                        "{:.2} on 4 meshes, {:.2} on 5",
                        run.slope(quantity, 4),
                        run.slope(quantity, 5)
                    ),
                );
            }
        }
    }
    let series =
        runs.iter().flat_map(|runs| runs.iter().zip(STRATEGIES)).map(|(run, (_, name))| {
            let points = run
                .unknowns
                .iter()
                .zip(&run.errors)
                .map(|(&unknowns, errors)| [unknowns as f64, errors[0]]);
            ChartCurve::new(format!("{:?} {name}", run.method.element), points)
        });
    paper.figure(
        "plate_unknowns",
        Chart::new(
            "Plate: error against cost",
            Axis::log("unknowns"),
            Axis::log("error of the potential"),
        )
        .with(series),
    );
}

fn add_radius(paper: &mut Paper) -> Result<()> {
    let error = |tenths: u8| {
        let radius = f64::from(tenths) / 10.0;
        PlateFlow::solve(16, PaperSpace::enriched(Element::Q4), radius)
            .map(|flow| [radius, flow.potential_error()])
    };
    let points: Vec<[f64; 2]> = (0..10).into_par_iter().map(error).collect::<Result<_>>()?;
    let chart = Chart::new(
        "Plate: error against the radius, on 64 × 64 cells",
        Axis::linear("R/a"),
        Axis::log("error of the potential"),
    );
    paper.figure("plate_radius", chart.with([ChartCurve::new("Q4 XFEM", points)]));
    Ok(())
}

fn add_velocity(paper: &mut Paper) -> Result<()> {
    let mut chart = Chart::new(
        "Plate: velocity along the upper face",
        Axis::linear("x/a"),
        Axis::linear("u/U"),
    );
    for method in [PaperSpace::plain(Element::Q4), PaperSpace::enriched(Element::Q4)] {
        chart.curves.push(
            ChartCurve::new(method.name(), PlateFlow::solve(8, method, RADIUS)?.velocity())
                .line_only(),
        );
    }
    let exact = (0..=30)
        .map(|i| 0.995 * (std::f64::consts::PI * f64::from(i) / 30.0).cos())
        .map(|x| [x, -x / (1.0 - x * x).sqrt()]);
    paper.figure("plate_velocity", chart.with([ChartCurve::new("exact", exact).markers_only()]));
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_spaces_have_the_papers_unknowns_and_rates() {
        for ((element, unknowns), slopes) in ELEMENTS.into_iter().zip(UNKNOWNS).zip(SLOPES) {
            let runs = STRATEGIES
                .map(|(enrich, _)| PlateSeries::new(PaperSpace { element, enrich }).unwrap());
            for (run, unknowns) in runs.iter().zip(unknowns) {
                assert_eq!(run.unknowns[..4], unknowns, "{:?}", run.method);
            }
            for (quantity, [_, enriched]) in slopes.into_iter().enumerate() {
                let plain = runs[0].slope(quantity, 4);
                let ours = runs[3].slope(quantity, 4);
                assert!((plain - 1.0).abs() < 0.15, "{element:?} {quantity}: {plain}");
                assert!(ours >= enriched - 0.1, "{element:?} {quantity}: {ours}");
            }
        }
    }

    #[test]
    fn enrichment_gives_the_velocity_next_to_the_tip() {
        let error = |method| {
            let [x, velocity] = PlateFlow::solve(8, method, RADIUS).unwrap().velocity()[0];
            (velocity * (1.0 - x * x).sqrt() / -x - 1.0).abs()
        };
        for element in ELEMENTS {
            assert!(5.0 * error(PaperSpace::enriched(element)) < error(PaperSpace::plain(element)));
        }
    }
}

//! The numerical studies of Wang, Shao, Chen and Liang, run again.

mod plate;
mod plate_flow;
mod rectangle;

use crate::diagnostics::{Progress, Result};
use crate::output::chart::Chart;
use crate::output::table::{Table, Value};
use crate::settings::{Element, Enrich};

/// Tables and figures, each under the stem of its file name.
pub(crate) struct Paper {
    pub tables: Vec<(String, Table)>,
    pub figures: Vec<(String, Chart)>,
    /// The paper's findings beside ours.
    pub comparison: Table,
}

impl Paper {
    pub fn reproduce(progress: &dyn Fn(Progress)) -> Result<Self> {
        let comparison = Table::new(["study", "quantity", "paper", "xfem"]);
        let mut paper = Self { tables: Vec::new(), figures: Vec::new(), comparison };
        progress(Progress { stage: "plate", fraction: 0.0 });
        plate::add_to(&mut paper)?;
        rectangle::add_to(&mut paper, &|stage, done| {
            progress(Progress { stage, fraction: 0.1 + 0.9 * done })
        })?;
        Ok(paper)
    }

    fn compare(
        &mut self,
        study: &str,
        quantity: impl Into<String>,
        theirs: impl Into<String>,
        ours: impl Into<String>,
    ) {
        self.comparison
            .push([study.into(), quantity.into(), theirs.into(), ours.into()].map(Value::Text));
    }

    /// A figure, and a table of its points.
    fn figure(&mut self, name: impl Into<String>, chart: Chart) {
        let name = name.into();
        let mut table = Table::new(["series", &chart.x.label, &chart.y.label]);
        for series in &chart.curves {
            series
                .points
                .iter()
                .for_each(|&[x, y]| table.push([series.name.as_str().into(), x.into(), y.into()]));
        }
        self.tables.push((name.clone(), table));
        self.figures.push((name, chart));
    }
}

/// One of the paper's spaces.
#[derive(Clone, Copy, Debug, PartialEq)]
struct PaperSpace {
    element: Element,
    enrich: Enrich,
}

impl PaperSpace {
    fn plain(element: Element) -> Self {
        Self { element, enrich: Enrich::None }
    }

    fn enriched(element: Element) -> Self {
        Self { element, enrich: Enrich::Radius }
    }

    /// Its name, without the strategy of enrichment.
    fn name(self) -> String {
        format!("{:?} {}", self.element, if self.enrich == Enrich::None { "FEM" } else { "XFEM" })
    }
}

const ELEMENTS: [Element; 2] = [Element::Q4, Element::Q8];

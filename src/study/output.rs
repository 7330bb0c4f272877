//! The output directory of a study.

use super::charts::{Plots, stem};
use super::error_tables::Rates;
use super::findings::Findings;
use super::shown::headlines;
use super::trials::Study;
use crate::diagnostics::{Error, Log, Message, Result};
use crate::output::chart::{Chart, ChartCurve};
use crate::output::directory::Directory;
use crate::output::report::{ReportSection, StudyReport};
use crate::output::table::Table;

/// What a study prints.
pub(crate) struct StudySummary {
    pub sections: Vec<ReportSection>,
    /// What `study.csv` and `seas.csv` hold.
    pub waves: Table,
    pub seas: Table,
    pub log: Log,
    /// An error for each name to show that no run has.
    pub unknown: Vec<Error>,
}

impl Study {
    /// The tables and the messages, without the plots and the files.
    pub fn summary(&self) -> StudySummary {
        let findings = Findings::of(self);
        let mut log = self.messages();
        self.check_references(&findings.numbers, &mut log);
        let (waves, seas) = (findings.study_csv(), findings.seas_csv());
        StudySummary { sections: Vec::new(), waves, seas, log, unknown: findings.unknown }
    }

    pub fn write(&self, directory: Directory, name: &str, command: &str) -> Result<StudySummary> {
        let findings = Findings::of(self);
        let waves = findings.study_csv();
        let seas = findings.seas_csv();
        directory.write("study.csv", waves.to_csv())?;
        if !seas.rows.is_empty() {
            directory.write("seas.csv", seas.to_csv())?;
        }

        // Unless others are asked for, the headlines always have their files, under short names.
        let headlines =
            if self.show.is_empty() { headlines(self, &findings.numbers) } else { Vec::new() };
        let mut files = PlotFiles { directory: &directory, stems: Vec::new() };
        let mut plots = ReportSection { title: "Plots".into(), ..ReportSection::default() };
        let unshown = headlines.iter().filter(|column| !findings.shown.contains(column));
        for column in findings.shown.iter().chain(unshown) {
            let name = match column.value() {
                Some(headline) if headlines.contains(column) => headline.quantity.key,
                _ => &column.key,
            };
            let mut own = findings.value_plots(column, &stem(name));
            if findings.shown.contains(column) {
                plots.charts.extend(files.write(own)?);
            } else {
                own.truncate(1);
                files.write(own)?;
            }
        }
        let mut rates = Rates::default();
        let mut sections = findings.value_sections(&mut rates);
        sections.extend((!plots.charts.is_empty()).then_some(plots));
        if self.has_errors() {
            let charts = files.write(findings.error_plots())?;
            sections.push(ReportSection { charts, ..findings.error_section(&mut rates) });
            sections.extend(findings.ranking_sections());
        }

        let mut log = self.messages();
        self.check_references(&findings.numbers, &mut log);
        let failures = self.failures().into_iter().chain(findings.unknown.iter().cloned());
        let failures = failures.map(|it| Message { code: it.code.into(), message: it.message });
        let warnings: Vec<_> = failures.chain(log.warnings.iter().cloned()).collect();
        let report = StudyReport {
            name,
            command,
            warnings: &warnings,
            notes: &log.notes,
            sections: &sections,
        };
        directory.write("report.html", report.to_html())?;
        directory.commit()?;
        Ok(StudySummary { sections, waves, seas, log, unknown: findings.unknown })
    }
}

/// Gives each plot a file of its own.
struct PlotFiles<'a> {
    directory: &'a Directory,
    stems: Vec<String>,
}

impl PlotFiles<'_> {
    /// Returns the charts that have something to show.
    fn write(&mut self, plots: Plots) -> Result<Vec<Chart>> {
        let has_points = |curve: &ChartCurve| curve.points.iter().any(|point| point[1].is_finite());
        let mut charts = Vec::new();
        for (stem, chart) in plots {
            if !chart.curves.iter().any(has_points) {
                continue;
            }
            let numbered = (2..).map(|number| format!("{stem}-{number}"));
            let mut stems = [stem.clone()].into_iter().chain(numbered);
            let free = stems.find(|it| !self.stems.contains(it)).expect("numbers do not end");
            self.directory.write(&format!("{free}.svg"), chart.to_svg())?;
            self.stems.push(free);
            charts.push(chart);
        }
        Ok(charts)
    }
}

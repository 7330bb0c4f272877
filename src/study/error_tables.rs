//! The tables of a mesh study: its errors and rates, and its ranking at equal cost.

use super::convergence::NoRate;
use super::findings::Findings;
use super::numbers::{KINDS, Subject};
use super::problems::{Reference, worst_estimate};
use super::ranking::{Curve, contenders, error_at, rankings};
use crate::output::report::Section;
use crate::output::table::{Table, Value};

/// Of the errors in the ranking.
const MOST_MEASURES: usize = 4;

pub(super) fn error_cell(error: Option<f64>) -> Value {
    error.map(|error| format!("{error:.1e}")).into()
}

/// Writes rates, and remembers why any were missing.
#[derive(Default)]
pub(super) struct Rates {
    reasons: Vec<NoRate>,
}

impl Rates {
    pub fn cell(&mut self, rate: Result<f64, NoRate>) -> Value {
        match rate {
            Ok(rate) => format!("{rate:.2}").into(),
            Err(reason) => {
                self.reasons.extend((!self.reasons.contains(&reason)).then_some(reason));
                reason.words()[0].into()
            }
        }
    }

    fn remarks(&self) -> Vec<String> {
        let what = "A rate is the power of the cell size, taken as 1/√unknowns, with which the error fell since the run before.";
        let reason = |reason: &NoRate| {
            let [word, meaning] = reason.words();
            format!("No rate, \"{word}\": {meaning}.")
        };
        [what.to_owned()].into_iter().chain(self.reasons.iter().map(reason)).collect()
    }
}

impl Findings<'_> {
    /// `rates` has the reasons that earlier tables gave.
    pub fn error_section(&self, rates: &mut Rates) -> Section {
        let (study, kinds) = (self.study, self.kinds_with_errors());
        let mut header = study.varied_headings();
        header.extend(["Unknowns", "Time [s]"].map(String::from));
        for kind in &kinds {
            header.push(kind.error_words());
            header.extend(study.varies_method().then(|| "rate".into()));
        }
        let mut table = Table::new(header);
        for (run, trial) in study.trials.iter().enumerate() {
            let mut row = study.varied_values(run);
            let Some(results) = trial.results() else {
                table.push(row.into_iter().chain(["failed".into()]));
                continue;
            };
            row.push(results.unknowns.into());
            row.push(format!("{:.3}", results.seconds["total"]).into());
            for kind in &kinds {
                row.push(error_cell(self.error_of_run(run, kind)));
                if study.varies_method() {
                    let rate = self.convergence.rate(&self.numbers, run, kind, None);
                    row.push(rates.cell(rate));
                }
            }
            table.push(row);
        }
        let title = if study.varies_method() { "Convergence" } else { "Errors" };
        let mut remarks = vec![self.reference_remark()];
        if !kinds.is_empty() {
            remarks.push("This table has the worst of all such quantities and frequencies.".into());
        }
        if study.varies_method() {
            remarks.extend(rates.remarks());
        }
        Section { title: title.into(), tables: vec![table], remarks, charts: Vec::new() }
    }

    fn reference_remark(&self) -> String {
        let study = self.study;
        let whose = if study.problems.len() > 1 { " of the same problem" } else { "" };
        let mut remark = format!("Errors are relative to {}{whose}.", study.reference.words());
        let references = study.problems.iter().filter_map(|problem| study.reference_of(problem));
        let estimates =
            references.flat_map(|it| KINDS.map(|kind| worst_estimate(it, kind))).flatten();
        if let Some(worst) = estimates.reduce(f64::max) {
            remark += &format!(" Its own estimated error is at most {worst:.1e}.");
        }
        remark
    }

    /// The contenders of each problem, best first. `None` if no two can be compared.
    pub fn ranking_section(&self) -> Option<Section> {
        let study = self.study;
        let (contenders, along) = contenders(study, &self.convergence);
        // What the user asked to see decides the order.
        let mut measures = self.subjects_asked_for();
        measures.extend(self.kinds_with_errors());
        measures.truncate(MOST_MEASURES);
        let curve = |runs: &[usize], measure: &Subject| -> Curve {
            let point =
                |&run: &usize| Some([study.unknowns(run), self.error_of_run(run, measure)?]);
            runs.iter().filter_map(point).collect()
        };
        let headings = measures.iter().map(Subject::error_words);
        let mut table =
            Table::new(["Rank", "Runs", "Unknowns"].map(String::from).into_iter().chain(headings));
        let (first, mut unranked) = (measures.first()?, Vec::new());
        for problem in &study.problems {
            let own: Vec<_> =
                contenders.iter().filter(|it| problem.runs.contains(&it[0])).collect();
            let curves: Vec<Curve> = own.iter().map(|runs| curve(runs, first)).collect();
            let name = |contender: usize| study.legend(own[contender][0], along);
            let (groups, left) = rankings(&curves);
            for (cost, best_first) in groups {
                for (rank, contender) in (1usize..).zip(best_first) {
                    let error =
                        |measure| error_cell(error_at(&curve(own[contender], measure), cost));
                    let keys = [rank.into(), name(contender).into(), (cost as usize).into()];
                    table.push(keys.into_iter().chain(measures.iter().map(error)));
                }
            }
            unranked.extend(left.into_iter().map(name));
        }
        if table.rows.is_empty() {
            return None;
        }
        let mut remarks = Vec::new();
        remarks.extend(along.map(|_| "Errors are interpolated between runs.".to_owned()));
        if !unranked.is_empty() {
            let names = unranked.join("; ");
            remarks.push(format!("Not ranked, for want of an error at a like cost: {names}."));
            if study.reference == Reference::Finest {
                remarks.push("With --reference converged, the finest run has an error too.".into());
            }
        }
        Some(Section {
            title: "At equal cost".into(),
            tables: vec![table],
            remarks,
            charts: Vec::new(),
        })
    }
}

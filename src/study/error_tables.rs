//! The tables of a mesh study: its errors and rates, and its rankings at equal cost.

use super::convergence::NoRate;
use super::families::Reference;
use super::findings::Findings;
use super::numbers::{KINDS, Subject};
use super::ranking::{Contenders, CostCurve, error_at, rankings};
use crate::diagnostics::{figures, listed, short};
use crate::output::report::ReportSection;
use crate::output::table::{Table, Value};
use crate::quantities::{capitalised, titled};
use crate::settings::Enrich;

/// The most errors that a ranking shows.
const MOST_RANKED: usize = 4;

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
                reason.word().into()
            }
        }
    }
}

impl Findings<'_> {
    /// `rates` has the reasons that earlier tables gave.
    pub fn error_section(&self, rates: &mut Rates) -> ReportSection {
        let study = self.study;
        let convergence = &self.convergence;
        let kinds = self.kinds_with_errors();
        let has_rates = convergence.has_rates();
        let mut header = study.varied_headings();
        let keys = header.len();
        header.extend(has_rates.then(|| titled(&capitalised(convergence.cell_size.words()), "m")));
        header.extend(["Unknowns", "Time [s]"].map(String::from));
        for kind in &kinds {
            header.push(kind.error_words());
            header.extend(has_rates.then(|| "rate".into()));
        }
        let mut table = Table::new(header);
        for run in convergence.rows() {
            let mut row = study.varied_cells(run);
            let Some(results) = study.trials[run].results() else {
                table.push(row.into_iter().chain(["failed".into()]));
                continue;
            };
            row.extend(has_rates.then(|| convergence.size(run).map(figures).into()));
            row.push(results.unknowns.into());
            row.push(format!("{:.3}", results.seconds["total"]).into());
            for kind in &kinds {
                row.push(error_cell(self.error_of_run(run, kind)));
                if has_rates {
                    row.push(rates.cell(convergence.rate(&self.numbers, run, kind, None)));
                }
            }
            table.push(row);
        }
        let mut remarks = vec![self.reference_remark()];
        if !kinds.is_empty() {
            remarks.push(
                "A scaled error is the largest difference in any quantity of its kind, over that quantity's largest entry. A small entry's own relative error can be larger.".into(),
            );
        }
        remarks.extend(self.radius_remark());
        remarks.extend(self.rate_remarks(rates));
        let title = if study.varies_method() { "Convergence" } else { "Errors" };
        ReportSection {
            title: title.into(),
            tables: vec![table],
            keys,
            remarks,
            ..Default::default()
        }
    }

    fn reference_remark(&self) -> String {
        let study = self.study;
        let whose = if study.families.len() > 1 { " of the same design" } else { "" };
        let mut own_errors = Vec::new();
        for kind in KINDS {
            let references = study.families.iter().filter_map(|family| study.reference_of(family));
            let worst = references.filter_map(|it| kind.worst(it)).reduce(f64::max);
            own_errors.extend(worst.map(|worst| format!("{worst:.1e} in {}", kind.words())));
        }
        let mut remark = format!("Errors are against {}{whose}.", study.reference.words());
        if !own_errors.is_empty() {
            remark +=
                &format!(" Its own estimated error is at most {}.", own_errors.join(", and "));
        }
        remark
    }

    /// Says which radii the runs have whose radius comes from the section.
    fn radius_remark(&self) -> Option<String> {
        let mut radii = Vec::new();
        for (_, results) in self.study.solved() {
            let settings = &results.settings;
            let is_of_section = settings.fixed_radius || settings.element.is_some();
            if is_of_section && settings.enrich == Enrich::Radius && settings.radius.is_none() {
                let singular = results.corners.iter().filter(|corner| corner.is_sharp());
                radii.extend(singular.map(|corner| corner.radius));
            }
        }
        radii.sort_by(f64::total_cmp);
        let mut radii: Vec<String> = radii.into_iter().map(short).collect();
        radii.dedup();
        let which = match &radii[..] {
            [] => return None,
            [only] => format!("{only} m"),
            several => format!("{} m, as study.csv lists by corner", listed(several)),
        };
        Some(format!(
            "Each sharp corner has one radius of enrichment in all runs of a series: {which}."
        ))
    }

    fn rate_remarks(&self, rates: &Rates) -> Vec<String> {
        let convergence = &self.convergence;
        if !convergence.has_rates() {
            let reason = if convergence.axis.is_some() { NoRate::SameSize } else { NoRate::Alone };
            let remark = format!("There are no rates: {}.", reason.meaning());
            return Vec::from_iter(self.study.varies_method().then_some(remark));
        }
        let mut remarks = vec![format!(
            "A rate is the power of the cell size, {}, with which the error fell since the coarser run above.",
            convergence.cell_size.definition()
        )];
        for reason in &rates.reasons {
            remarks.push(format!("No rate, \"{}\": {}.", reason.word(), reason.meaning()));
        }
        remarks
    }

    /// A section for each set of contenders that can be compared, with the best one first.
    pub fn ranking_sections(&self) -> Vec<ReportSection> {
        let study = self.study;
        let contenders = Contenders::of(study, &self.convergence);
        // What the user asked to see decides the order.
        let mut subjects = self.subjects_asked_for();
        subjects.extend(self.kinds_with_errors());
        subjects.retain(|subject| self.has_error_of(subject));
        subjects.truncate(MOST_RANKED);
        let Some(deciding) = subjects.first() else { return Vec::new() };

        let mut sections = Vec::new();
        let mut unranked = Vec::new();
        for family in &study.families {
            let mut own: Vec<&[usize]> = contenders.runs.iter().map(Vec::as_slice).collect();
            own.retain(|runs| family.runs.contains(&runs[0]));
            let curves: Vec<_> =
                own.iter().map(|runs| self.cost_curve(&contenders, runs, deciding)).collect();
            let (groups, left) = rankings(&curves);
            for (cost, best_first) in groups {
                let ranked: Vec<&[usize]> = best_first.iter().map(|&index| own[index]).collect();
                sections.push(self.ranking(&contenders, &ranked, cost, &subjects));
            }
            unranked
                .extend(left.iter().map(|&index| study.legend(own[index][0], contenders.along)));
        }
        let Some(last) = sections.last_mut() else { return sections };
        if contenders.along.is_some() {
            last.remarks.push("Errors are interpolated between runs.".into());
        }
        if !unranked.is_empty() {
            let names = unranked.join("; ");
            last.remarks.push(format!("Not ranked, for want of an error at a like cost: {names}."));
            if study.reference == Reference::Finest {
                last.remarks
                    .push("With --reference converged, the finest run has an error too.".into());
            }
        }
        sections
    }

    fn cost_curve(&self, contenders: &Contenders, runs: &[usize], subject: &Subject) -> CostCurve {
        let point = |&run: &usize| {
            Some([contenders.cost(self.study, run), self.error_of_run(run, subject)?])
        };
        runs.iter().filter_map(point).collect()
    }

    fn ranking(
        &self,
        contenders: &Contenders,
        ranked: &[&[usize]],
        cost: f64,
        subjects: &[Subject],
    ) -> ReportSection {
        let study = self.study;
        let headings = subjects.iter().map(Subject::error_words);
        let mut table =
            Table::new(["Rank", "Runs", "Unknowns"].map(String::from).into_iter().chain(headings));
        for (rank, runs) in (1usize..).zip(ranked) {
            let unknowns = match contenders.along {
                Some(_) => cost as usize,
                None => study.run(runs[0]).results.unknowns,
            };
            let mut row =
                vec![rank.into(), study.legend(runs[0], contenders.along).into(), unknowns.into()];
            for subject in subjects {
                row.push(error_cell(error_at(&self.cost_curve(contenders, runs, subject), cost)));
            }
            table.push(row);
        }
        let title = match (contenders.along, study.run(ranked[0][0]).fixed_order()) {
            (None, Some(_)) => "At equal cost in cells and order".into(),
            _ => format!("At equal cost: {cost} unknowns"),
        };
        ReportSection { title, tables: vec![table], keys: 2, ..ReportSection::default() }
    }
}

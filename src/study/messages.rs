//! The warnings and notes of a study's runs, each said once.

use super::trials::Study;
use crate::diagnostics::{Log, Message};
use crate::quantities::ErrorKind;
use crate::results::Results;

impl Study {
    /// The study's own messages, and then those of its runs by code.
    pub(super) fn messages(&self) -> Log {
        let mut log = self.log.clone();
        log.warnings.extend(self.gathered(|results| &results.warnings, true));
        log.notes.extend(self.gathered(|results| &results.notes, false));
        log
    }

    /// Each code in the words of the least accurate run that has it. Designs cannot be ranked so,
    /// and their worst lies at an end of the grid as a rule. So with `quotes_both_ends`, the first
    /// and the last design are both quoted if their words differ.
    fn gathered(&self, of: fn(&Results) -> &Vec<Message>, quotes_both_ends: bool) -> Vec<Message> {
        let mut codes: Vec<&str> =
            self.solved().flat_map(|(_, it)| of(it)).map(|it| it.code.as_str()).collect();
        codes.sort_unstable();
        codes.dedup();
        let mut gathered = Vec::new();
        for code in codes {
            let texts = |run: usize| -> Vec<&str> {
                let own = of(&self.run(run).results).iter().filter(|it| it.code == code);
                own.map(|it| it.message.as_str()).collect()
            };
            let mut count = 0;
            let mut worst_of_each = Vec::new();
            for family in &self.families {
                let runs = family.runs.iter().copied().filter(|&run| !texts(run).is_empty());
                count += runs.clone().count();
                worst_of_each.extend(
                    runs.max_by(|&a, &b| self.inaccuracy(a).total_cmp(&self.inaccuracy(b))),
                );
            }
            let quoted = match worst_of_each[..] {
                [first, .., last] if quotes_both_ends && texts(first) != texts(last) => {
                    vec![first, last]
                }
                _ => Vec::from_iter(worst_of_each.last().copied()),
            };
            for &run in &quoted {
                let mut place = self.name(run);
                if count > quoted.len() && Some(&run) == quoted.last() {
                    place += &format!(" (and {} more)", count - quoted.len());
                }
                let message =
                    |text| Message { code: code.into(), message: format!("{place}: {text}") };
                gathered.extend(texts(run).into_iter().map(message));
            }
        }
        gathered
    }

    /// A run's largest estimated error. Without an estimate, a run with fewer unknowns is worse.
    fn inaccuracy(&self, run: usize) -> f64 {
        let results = &self.run(run).results;
        let estimates = [ErrorKind::Linear, ErrorKind::MeanForce].map(|kind| kind.worst(results));
        let estimates = estimates.into_iter().flatten().chain(results.sloshing_error_estimate);
        estimates.reduce(f64::max).unwrap_or(-(results.unknowns as f64))
    }
}

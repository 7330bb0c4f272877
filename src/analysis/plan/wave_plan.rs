//! The frequencies of a run, each with the reason why it is solved.

use crate::analysis::resolution::highest_finite;
use crate::equation::WaveCondition;
use crate::model::{Design, Goal, Model};
use crate::waves::{SeaBand, SeaState};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    /// The user asked for it.
    Asked,
    /// It is in the default range, which suits the body.
    Body,
    /// A sea's statistics need it.
    Sea,
    /// It resolves or reaches a resonance.
    Resonance,
    /// A file for another program needs it.
    Export,
}

#[derive(Clone, Debug)]
pub(crate) struct WavePlan {
    /// In the order of the results: as asked and then as added, or rising if xfem chose them all.
    frequencies: Vec<(f64, Reason)>,
}

/// A wave to solve, with the accuracy that it needs.
#[derive(Clone, Copy)]
pub(crate) struct PlannedWave {
    pub wave: WaveCondition,
    pub goal: Goal,
    /// Whether it is solved only for the sake of a sea or an export.
    pub is_added: bool,
    /// The share of its error that reaches the results: 1, or less in a spread sea's directions.
    pub weight: f64,
}

impl WavePlan {
    pub fn new(omegas: &[f64], reason: Reason) -> Self {
        Self { frequencies: omegas.iter().map(|&omega| (omega, reason)).collect() }
    }

    /// The plan with those of these frequencies that it lacks.
    pub fn with(&self, omegas: &[f64], reason: Reason) -> Self {
        let mut known = self.omegas();
        known.sort_by(f64::total_cmp);
        let is_new = |omega: &&f64| known.binary_search_by(|it| it.total_cmp(omega)).is_err();
        let mut frequencies = self.frequencies.clone();
        frequencies.extend(omegas.iter().filter(is_new).map(|&omega| (omega, reason)));
        if self.is_chosen() {
            frequencies.sort_by(|a, b| a.0.total_cmp(&b.0));
            frequencies.dedup_by_key(|(omega, _)| *omega);
        }
        Self { frequencies }
    }

    /// Whether the user asked for no frequency, so that xfem may add any that the answers need.
    pub fn is_chosen(&self) -> bool {
        self.frequencies.iter().all(|&(_, reason)| reason != Reason::Asked)
    }

    /// The frequencies, in the order of the results.
    pub fn omegas(&self) -> Vec<f64> {
        self.frequencies.iter().map(|&(omega, _)| omega).collect()
    }

    /// The finite frequencies, rising and each once.
    pub fn finite(&self) -> Vec<f64> {
        let mut omegas = self.omegas();
        omegas.retain(|omega| omega.is_finite());
        omegas.sort_by(f64::total_cmp);
        omegas.dedup();
        omegas
    }

    pub fn highest(&self) -> Option<f64> {
        highest_finite(self.omegas())
    }

    /// At how many frequencies a wave comes in.
    pub fn incident_frequencies(&self, model: &Model) -> usize {
        if model.water.incoming.is_some() { self.finite().len() } else { 0 }
    }

    /// Whether frequencies with this reason are solved only for the sake of a sea or an export.
    fn is_added(&self, reason: Reason) -> bool {
        match reason {
            Reason::Asked | Reason::Body => false,
            Reason::Sea | Reason::Export => true,
            Reason::Resonance => self.frequencies.iter().any(|&(_, it)| it == Reason::Sea),
        }
    }

    /// The aim of the frequencies that need the most accuracy.
    pub fn strictest_aim(&self, model: &Model) -> Goal {
        model.method.aim(self.frequencies.iter().all(|&(_, reason)| self.is_added(reason)))
    }

    /// Every wave to solve, once: the finite frequencies in each direction, and the infinite one.
    pub fn waves(&self, model: &Model) -> Vec<PlannedWave> {
        // A frequency that was asked for comes before any copy of it, and is kept.
        let mut rising = self.frequencies.clone();
        rising.sort_by(|a, b| a.0.total_cmp(&b.0));
        rising.dedup_by_key(|(omega, _)| *omega);
        let mut goals = Vec::new();
        for (index, &(omega, reason)) in rising.iter().enumerate() {
            // The one wave of infinite frequency costs little.
            let is_added = self.is_added(reason) && omega.is_finite();
            let next =
                rising.get(index + 1).filter(|it| reason != Reason::Asked && it.0.is_finite());
            let spacing = next.map(|(next, _)| next - omega);
            goals.push((omega, model.method.goal_at(omega, is_added, spacing), is_added));
        }
        let mut waves = Vec::new();
        for (heading, weight) in model.waves.weighted_directions() {
            for &(omega, goal, is_added) in &goals {
                let wave = model.wave(omega, heading);
                waves.push(PlannedWave {
                    wave,
                    goal: goal.times(weight.recip()),
                    is_added,
                    weight,
                });
            }
        }
        waves
    }
}

/// The frequencies that cover all the seas of some designs.
pub(crate) fn band_of_seas<'a>(designs: impl IntoIterator<Item = &'a Design>) -> Option<SeaBand> {
    let bands = |design: &'a Design| {
        design.seas().map(SeaState::band).chain(design.scatter.iter().map(|it| it.band()))
    };
    designs.into_iter().flat_map(bands).reduce(|a, b| SeaBand {
        lowest: a.lowest.min(b.lowest),
        needed: a.needed.max(b.needed),
        highest: a.highest.max(b.highest),
        end: a.end.max(b.end),
    })
}

/// The multiples of a round step near `rough`, from the last below `first` to the last below `last`.
/// Zero is left out.
pub(super) fn round_steps(first: f64, last: f64, rough: f64) -> Vec<f64> {
    let decade = rough.log10().floor() as i32;
    let digit = [1.0, 2.0, 5.0, 10.0]
        .into_iter()
        .find(|digit| digit * 10f64.powi(decade) > 0.7 * rough)
        .unwrap_or(10.0);
    let multiple = |count: f64| {
        if decade < 0 {
            count * digit / 10f64.powi(-decade)
        } else {
            count * digit * 10f64.powi(decade)
        }
    };
    let [from, to] = [first, last].map(|omega| (omega / multiple(1.0) + 1e-6) as u32);
    (from.max(1)..=to).map(|count| multiple(count.into())).collect()
}

/// A value rounded to so many significant digits.
pub(super) fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().expect("it is a number")
}

#[test]
fn added_frequencies_follow_those_asked_for_and_mingle_with_those_chosen() {
    let with_more = |reason| WavePlan::new(&[3.0, 1.0], reason).with(&[2.0, 1.0], Reason::Export);
    assert_eq!(with_more(Reason::Asked).omegas(), [3.0, 1.0, 2.0]);
    assert_eq!(with_more(Reason::Body).omegas(), [1.0, 2.0, 3.0]);
}

//! The waves that the user asks for, and the directions in which a run must solve them.

use crate::diagnostics::{Error, Result};
use crate::settings::{Export, QtfKind, Settings, limits};
use crate::waves::Spread;

/// The most frequencies times directions of a run with spreading.
const MOST_WAVES: usize = 50_000;

#[derive(Clone)]
pub(crate) struct Waves {
    /// The frequencies that were asked for. If there are none, xfem chooses.
    pub omega: Vec<f64>,
    /// The headings that the results list, with the directions of a sea at each.
    pub headings: Vec<SeaHeading>,
    pub is_spread: bool,
    /// The files for other programs, each of which needs frequencies of its own.
    pub exports: Vec<Export>,
    /// The second-order transfer functions that are wanted.
    pub qtf: Option<QtfKind>,
}

/// A heading that the results list.
#[derive(Clone)]
pub(crate) struct SeaHeading {
    /// In degrees from square on.
    pub angle: f64,
    /// Whether the user gave the angle, so that the results state it.
    pub is_stated: bool,
    /// The directions over which a sea is summed, in degrees, each with its share of the energy.
    pub directions: Vec<(f64, f64)>,
    /// With spreading, the share of the energy that never meets this side of the section.
    pub left_out: Option<f64>,
}

impl SeaHeading {
    /// Whether all of a sea comes square on.
    pub fn is_square_on(&self) -> bool {
        self.directions == [(0.0, 1.0)]
    }

    /// The heading as the results give it.
    pub fn stated(&self) -> Option<f64> {
        self.is_stated.then_some(self.angle)
    }
}

impl Waves {
    pub fn new(settings: &Settings) -> Self {
        let is_stated = !settings.headings.is_empty();
        let angles: &[f64] = if is_stated { &settings.headings } else { &[0.0] };
        let mut headings = Vec::new();
        for &angle in angles {
            let spread = settings.spreading.map(|exponent| Spread::new(angle, exponent));
            let left_out = spread.as_ref().map(|spread| spread.left_out);
            let directions = spread.map_or(vec![(angle, 1.0)], |spread| spread.directions);
            headings.push(SeaHeading { angle, is_stated, directions, left_out });
        }
        Self {
            omega: settings.omega.clone(),
            headings,
            is_spread: settings.spreading.is_some(),
            exports: settings.exports.clone(),
            qtf: settings.qtf,
        }
    }

    /// The angles of the listed headings.
    pub fn listed_angles(&self) -> Vec<f64> {
        self.headings.iter().map(|heading| heading.angle).collect()
    }

    /// Every direction to solve, once each, with how much its errors count.
    ///
    /// A direction that is solved only for a spread sea counts by its share of the energy, against
    /// an even share: a wave that grazes the body is hard to solve, and adds next to nothing.
    pub fn weighted_directions(&self) -> Vec<(f64, f64)> {
        let mut all: Vec<(f64, f64)> = self.headings.iter().map(|it| (it.angle, 1.0)).collect();
        for heading in &self.headings {
            let count = heading.directions.len() as f64;
            for &(angle, share) in &heading.directions {
                all.push((angle, (share * count).clamp(f64::MIN_POSITIVE, 1.0)));
            }
        }
        // Adding zero turns −0 into 0. The greatest weight of each angle comes first, and is kept.
        all.sort_by(|a, b| (a.0 + 0.0).total_cmp(&(b.0 + 0.0)).then(b.1.total_cmp(&a.1)));
        all.dedup_by_key(|(angle, _)| *angle);
        all
    }

    /// Every direction to solve, in degrees.
    pub fn directions(&self) -> Vec<f64> {
        self.weighted_directions().into_iter().map(|(angle, _)| angle).collect()
    }

    /// The directions that only a spread sea needs, in degrees.
    pub fn unlisted_directions(&self) -> Vec<f64> {
        let mut directions = self.directions();
        directions.retain(|&angle| self.headings.iter().all(|heading| heading.angle != angle));
        directions
    }

    /// The most frequencies that the limits allow in these directions.
    pub fn most_frequencies(&self) -> usize {
        (limits::FREQUENCIES / self.headings.len()).min(MOST_WAVES / self.directions().len())
    }

    /// Refuses more waves than a run with spreading may have.
    pub fn check_count(&self, frequencies: usize) -> Result<()> {
        let directions = self.directions().len();
        if self.is_spread && directions * frequencies > MOST_WAVES {
            let message = format!(
                "with spreading, {frequencies} frequencies in {directions} directions are more than the limit of {MOST_WAVES} waves; give fewer headings in each run"
            );
            return Err(Error::new("too-many-frequencies", message));
        }
        Ok(())
    }
}

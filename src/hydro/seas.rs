//! Statistics in irregular seas, by the trapezoidal rule over the frequencies that were solved.

use crate::diagnostics::{Log, short};
use crate::results::{Frequency, LoadCase, SeaResponse};
use crate::settings::Sea;
use crate::waves::jonswap;

/// The waves of a sea that travel one way.
pub(crate) struct Direction<'a> {
    /// Of the sea's energy.
    share: f64,
    /// In rising order of frequency.
    entries: Vec<&'a Frequency>,
}

impl<'a> Direction<'a> {
    /// Keeps the entries that have an incident wave.
    pub fn new(share: f64, entries: &'a [Frequency]) -> Self {
        let mut entries: Vec<_> = entries.iter().filter(|it| it.wavenumber.is_some()).collect();
        entries.sort_by(|a, b| a.omega.total_cmp(&b.omega));
        Self { share, entries }
    }

    fn every_other_frequency(&self) -> Self {
        let last = self.entries.len() - 1;
        let kept = (0..=last).filter(|&i| i % 2 == 0 || i == last);
        Self { share: self.share, entries: kept.map(|i| self.entries[i]).collect() }
    }
}

/// The directions must all have the same frequencies, two or more.
pub(crate) fn sea_response(sea: Sea, directions: &[Direction], log: &mut Log) -> SeaResponse {
    let response = integrate(sea, directions);
    let halved: Vec<_> = directions.iter().map(Direction::every_other_frequency).collect();
    let rough = integrate(sea, &halved);

    let name = format!("the sea of Hs {} m and Tp {} s", short(sea.hs), short(sea.tp));
    let peak = std::f64::consts::TAU / sea.tp;
    if response.coverage < 0.97 {
        log.warn("sea-not-covered", format!(
            "the frequencies hold {:.0}% of the energy of {name}, and the rest is left out; solve from {:.2} to {:.2} rad/s",
            100.0 * response.coverage, 0.5 * peak, 4.0 * peak
        ));
    }
    let change = |fine: &[f64], rough: &[f64]| {
        super::error_norm::relative_difference(
            rough.iter().copied().zip(fine.iter().copied()),
            1e-100,
        )
    };
    let changes = [
        change(&[response.coverage], &[rough.coverage]),
        change(&response.significant_motion, &rough.significant_motion),
        change(&response.mean_force, &rough.mean_force),
    ];
    if directions[0].entries.len() < 5 || changes.iter().any(|&change| change > 0.02) {
        log.warn("sea-undersampled", format!("the frequencies are too far apart for {name}, or for a resonance in it; solve more of them"));
    }
    response
}

fn integrate(sea: Sea, directions: &[Direction]) -> SeaResponse {
    let density = jonswap(sea);
    let (mut frequencies, mut variances) = (Vec::new(), Vec::new());
    for Direction { share, entries } in directions {
        let last = entries.len() - 1;
        for (i, &entry) in entries.iter().enumerate() {
            let width =
                0.5 * (entries[(i + 1).min(last)].omega - entries[i.saturating_sub(1)].omega);
            frequencies.push(entry);
            variances.push(share * density(entry.omega) * width);
        }
    }
    let arriving: f64 = directions.iter().map(|direction| direction.share).sum();
    let sum = |value: &dyn Fn(&Frequency) -> Option<f64>| -> Option<f64> {
        frequencies
            .iter()
            .zip(&variances)
            .map(|(entry, variance)| Some(variance * value(entry)?))
            .sum()
    };
    let each_mode = |value: &dyn Fn(&Frequency, usize) -> Option<f64>| -> Vec<f64> {
        (0..frequencies[0].excitation.len())
            .filter_map(|mode| sum(&|entry| value(entry, mode)))
            .collect()
    };
    let significant =
        |variances: Vec<f64>| variances.into_iter().map(|variance| 2.0 * variance.sqrt()).collect();
    let total = variances.iter().sum::<f64>();
    let waves = |entry: &Frequency| {
        entry.floating.as_ref().map_or([entry.reflection, entry.transmission], |floating| {
            [floating.reflection, floating.transmission]
        })
    };
    let height_ratio = |which: usize| {
        sum(&|entry| Some(waves(entry)[which]?.norm_sqr()))
            .map(|part| (part / total.max(1e-300)).sqrt())
    };
    SeaResponse {
        sea,
        heading: None,
        left_out: None,
        coverage: 16.0 * total / (arriving * sea.hs * sea.hs),
        significant_motion: significant(each_mode(&|entry, mode| {
            Some(entry.floating.as_ref()?.rao[mode].norm_sqr())
        })),
        significant_excitation: significant(each_mode(&|entry, mode| {
            Some(entry.excitation[mode].norm_sqr())
        })),
        // A wave's amplitude squared is twice its variance.
        mean_force: each_mode(&|entry, mode| {
            Some(
                2.0 * entry
                    .floating
                    .as_ref()
                    .map(|floating| &floating.mean_force)
                    .or(entry.mean_force.get(LoadCase::Fixed.name(&[])))?[mode],
            )
        }),
        reflection: height_ratio(0).unwrap_or(f64::NAN),
        transmission: height_ratio(1),
        absorbed_power: sum(&|entry| Some(2.0 * entry.floating.as_ref()?.absorbed_power)),
    }
}

//! A trial: a few of a band's waves and Fourier modes, on which a space is found for all.

use super::harmonics;
use super::potentials::Extent;
use super::step::Band;
use crate::linalg::sparse::sorted_set;

/// A trial has the frequencies nearest to these shares of the band's highest. Lower ones cost less, and
/// are solved again if they need a finer space.
const SHARES: [f64; 3] = [0.6, 0.8, 1.0];

/// It leaves out the directions whose goals are eased by more than this, for their small share of a sea.
/// Those that graze the section are the hardest, and are better solved again by themselves.
const MOST_EASED: f64 = 4.0;

/// A section has a trial only if it has this many times the trial's waves.
const LEAST_SAVING: usize = 8;

/// `None` if a trial would cost nearly as much as the band. That is so for a section in square-on waves
/// over a bed, whose sweep costs little more for many waves than for few.
pub(super) fn of<'a>(band: &Band<'a>) -> Option<Band<'a>> {
    let model = band.model;
    if !model.method.adapts || !model.method.estimate || band.highest().is_none() {
        return None;
    }
    let chosen = chosen_waves(band);
    let pays = if model.water.is_axisymmetric() {
        harmonics::are_many(band)
    } else {
        let is_costly =
            model.water.depth.is_infinite() || band.waves.iter().any(|it| it.kappa > 0.0);
        is_costly && band.waves.len() >= LEAST_SAVING * chosen.len()
    };
    pays.then(|| Band { extent: Extent::Trial, ..band.with_waves(&chosen) })
}

/// Some frequencies at the first, the middle and the last of the headings.
fn chosen_waves(band: &Band) -> Vec<usize> {
    let indices: Vec<usize> = (0..band.waves.len()).collect();
    let mut by_heading: Vec<&[usize]> =
        indices.chunk_by(|&a, &b| band.waves[a].heading == band.waves[b].heading).collect();
    let goal =
        |waves: &[usize]| waves.iter().map(|&it| band.goals[it].linear).fold(f64::MAX, f64::min);
    let loosest = MOST_EASED * goal(&indices);
    by_heading.retain(|waves| goal(waves) <= loosest);
    let highest = band.highest().expect("the waves are finite");
    let last = by_heading.len() - 1;
    let mut chosen = Vec::new();
    for waves in [0, last / 2, last].map(|heading| by_heading[heading]) {
        for share in SHARES {
            let distance = |wave: &usize| (band.waves[*wave].omega - share * highest).abs();
            chosen.extend(waves.iter().copied().min_by(|a, b| distance(a).total_cmp(&distance(b))));
        }
    }
    sorted_set(chosen)
}

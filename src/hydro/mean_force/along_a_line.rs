//! The mean forces of many designs, from four flows at each wave.
//!
//! Designs that differ in one spring or damper change the equation of motion by a matrix of rank
//! one. Their motions at a wave then lie on a complex line, ξ = ξ₀ + c·d. A mean force is quadratic
//! in the flow, so along that line it is F = F₀ + a Re c + b Im c + q|c|².

use super::mean_forces;
use crate::hydro::flows::{Flow, Flows};
use crate::hydro::problem::Problem;
use crate::linalg::Complex;
use crate::results::LoadCase;
use crate::settings::MeanForce;
use crate::solve::Solution;
use crate::space::FacetValues;

/// The values of c at which the force is computed.
const SAMPLES: [Complex; 4] = [Complex::ZERO, Complex::ONE, Complex::new(-1.0, 0.0), Complex::I];
/// A motion that is nearer to the line than this share of its size is on it, but for round-off.
const ON_THE_LINE: f64 = 1e-12;

/// As [`mean_forces`], for flows of floating bodies that run through the waves more than four
/// times. `None` for any others, and if their motions lie on no line.
pub(in crate::hydro) fn along_a_line(
    problem: &Problem,
    solutions: &[Solution],
    hulls: &[FacetValues],
    flows: &Flows,
    route: MeanForce,
) -> Option<Vec<Vec<f64>>> {
    let waves = problem.waves.len();
    let is_in_turn = |(index, flow): (usize, &Flow)| {
        flow.wave == index % waves && flow.case == LoadCase::Floating
    };
    if flows.list.len() <= SAMPLES.len() * waves || !flows.list.iter().enumerate().all(is_in_turn) {
        return None;
    }
    let (mut samples, mut places) = (Vec::new(), vec![Complex::ZERO; flows.list.len()]);
    for (wave, first) in flows.list[..waves].iter().enumerate() {
        let own = (wave..flows.list.len()).step_by(waves);
        let offset = |index: usize| -> Vec<Complex> {
            flows.list[index]
                .motion
                .iter()
                .zip(&first.motion)
                .map(|(own, first)| own - first)
                .collect()
        };
        // To the farthest motion, so that no |c| is above 1.
        let direction = own.clone().map(offset).max_by(|a, b| square(a).total_cmp(&square(b)))?;
        for index in own {
            let offset = offset(index);
            let along: Complex = offset.iter().zip(&direction).map(|(it, d)| it * d.conj()).sum();
            let place = along / square(&direction).max(f64::MIN_POSITIVE);
            let aside: Vec<_> =
                offset.iter().zip(&direction).map(|(it, d)| it - place * d).collect();
            if square(&aside) > ON_THE_LINE.powi(2) * square(&first.motion).max(square(&offset)) {
                return None;
            }
            places[index] = place;
        }
        samples.extend(SAMPLES.map(|place| {
            let motion = first.motion.iter().zip(&direction).map(|(first, d)| first + place * d);
            Flow { motion: motion.collect(), ..first.clone() }
        }));
    }

    let sampled =
        mean_forces(problem, solutions, hulls, &Flows::of(problem, solutions, samples), route);
    let (sampled, _) = sampled.as_chunks::<{ SAMPLES.len() }>();
    let force = |(flow, place): (&Flow, Complex)| {
        let [at_zero, at_one, at_minus_one, at_i] = &sampled[flow.wave];
        let component = |k: usize| {
            let q = 0.5 * (at_one[k] + at_minus_one[k]) - at_zero[k];
            let (a, b) = (0.5 * (at_one[k] - at_minus_one[k]), at_i[k] - at_zero[k] - q);
            at_zero[k] + a * place.re + b * place.im + q * place.norm_sqr()
        };
        (0..at_zero.len()).map(component).collect()
    };
    Some(flows.list.iter().zip(places).map(force).collect())
}

fn square(vector: &[Complex]) -> f64 {
    vector.iter().map(Complex::norm_sqr).sum()
}

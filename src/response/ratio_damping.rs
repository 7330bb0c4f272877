//! The linear damping that a share of critical damping stands for.
//!
//! A ratio acts on the motion of the body's own centre, so that nothing depends on `--centre`. Its
//! critical damping is that of the body's own oscillation in the mode, with any other bodies held.

use nalgebra::DVector;

use super::curves::Curves;
use super::equation::EquationOfMotion;
use super::natural::Oscillation;
use crate::diagnostics::{Log, Result, short};
use crate::model::Design;
use crate::settings::validate::bad;

/// A root is passed over if the damper that gave it the ratio would give another this many times more.
/// That rules out the roots of stiff springs, and most of those of trapped water.
const MOST_OVERDAMPING: f64 = 4.0;

/// A mode's share of an oscillation's potential energy counts as at least this. A lock can make it
/// negative.
const LEAST_SHARE: f64 = 0.01;

/// Roots are sought this many times beyond the samples, where the added mass is taken as constant.
const BEYOND_THE_SAMPLES: f64 = 1e6;

/// One root, as a damper in one mode sees it.
struct Candidate {
    omega: f64,
    /// The damper that is critical for it, by the inertia M + A.
    critical: f64,
    /// The same, with the inertia of any water that the root sets ringing.
    critical_with_water: f64,
    /// The mode's share of its potential energy.
    share: f64,
}

impl Candidate {
    /// How much the root is the body's own oscillation in the mode.
    fn score(&self) -> f64 {
        self.share.max(LEAST_SHARE) * self.critical / self.critical_with_water
    }
}

/// For each mode, the damper on the body's own centre that gives the share of critical asked for.
pub(crate) fn ratio_damping(design: &Design, curves: &Curves, log: &mut Log) -> Result<Vec<f64>> {
    let modes = &design.bodies.modes;
    let solved = curves.omegas();
    let lowest = solved[0];
    let highest = solved[solved.len() - 1];
    let omegas =
        [&[lowest / BEYOND_THE_SAMPLES][..], &solved, &[BEYOND_THE_SAMPLES * highest]].concat();
    let mut damping = vec![0.0; modes.len()];
    for (mode, &ratio) in design.damping_ratios.iter().enumerate().filter(|it| *it.1 > 0.0) {
        let body = modes[mode].body;
        let equation = EquationOfMotion::on(design, design.free_motions_of(body));
        let oscillations = equation.oscillations(curves, &omegas);
        let candidates: Vec<Candidate> = oscillations
            .iter()
            .filter_map(|root| candidate(&equation, curves, root, mode))
            .collect();
        let least =
            candidates.iter().map(|it| it.critical_with_water).fold(f64::INFINITY, f64::min);
        let eligible =
            candidates.iter().filter(|it| it.critical_with_water <= MOST_OVERDAMPING * least);
        // Without inertia there is no oscillation, and the critical damping is zero.
        let Some(own) = eligible.max_by(|a, b| a.score().total_cmp(&b.score())) else { continue };

        let name = &modes[mode].name;
        if own.omega > highest && design.is_joined_to_another(body) {
            return Err(bad(format!(
                "with the other bodies held, {name} only oscillates on the stiff spring that joins it to them, at {:.3} rad/s, so a damping ratio has no meaning for it; give its damping with --damping",
                own.omega
            )));
        }
        if !(lowest..=highest).contains(&own.omega) {
            log.note("critical-damping-approximate", format!(
                "the natural frequency of {name}, about {:.3} rad/s, is far from those of waves on this body, so its critical damping uses the added mass at {} rad/s",
                own.omega, short(own.omega.clamp(lowest, highest))
            ));
        }
        damping[mode] = ratio * own.critical;
    }
    Ok(damping)
}

/// `None` for a root that is no oscillation, or that does not move the mode.
fn candidate(
    equation: &EquationOfMotion,
    curves: &Curves,
    root: &Oscillation,
    mode: usize,
) -> Option<Candidate> {
    let design = equation.design;
    let critical = equation.critical(root);
    let with_water = equation.critical_with_water(curves, root);
    if with_water <= 0.0 || !equation.is_restored(root) || curves.has_pole_at(root.omega) {
        return None;
    }
    let motion: DVector<f64> = &equation.free.basis * &root.shape;
    let own_motion = design.bodies.own_motion(mode).dot(&motion);
    let forces = design.restoring() * &motion;
    let own_force = design.bodies.motion_of_own_mode(mode).dot(&forces);
    let candidate = Candidate {
        omega: root.omega,
        critical: critical / own_motion.powi(2),
        critical_with_water: with_water.max(critical) / own_motion.powi(2),
        share: own_motion * own_force / motion.dot(&forces).abs(),
    };
    candidate.critical.is_finite().then_some(candidate)
}

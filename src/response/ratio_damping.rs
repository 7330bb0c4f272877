//! The linear damping that a share of critical damping stands for.

use super::curves::Curves;
use super::equation::EquationOfMotion;
use super::natural::Oscillation;
use crate::diagnostics::{Log, short};
use crate::model::Design;

/// The linear damping in each mode that gives it the share of critical that is asked for: in that
/// oscillation of its body, with the others held, of whose potential energy it has the most.
pub(crate) fn ratio_damping(design: &Design, curves: &Curves, log: &mut Log) -> Vec<f64> {
    let modes = &design.bodies.modes;
    let solved = curves.omegas();
    let (lowest, highest) = (solved[0], solved[solved.len() - 1]);
    // The two far ends bracket any root beyond the samples, where the added mass is constant.
    let omegas = [&[1e-6 * lowest][..], &solved, &[1e6 * highest]].concat();
    let mut damping = vec![0.0; modes.len()];
    for (mode, &ratio) in design.damping_ratios.iter().enumerate().filter(|it| *it.1 > 0.0) {
        let mut constraints = design.constraints.clone();
        for other in (0..modes.len()).filter(|&other| modes[other].body != modes[mode].body) {
            constraints.hold(modes, other);
        }
        let body = EquationOfMotion::on(design, constraints.free_motions(modes));
        let row = body.free.modes.iter().position(|&it| it == mode).expect("the mode is free");
        let share = |Oscillation { shape, .. }: &Oscillation| {
            let forces = &body.stiffness * shape;
            shape[row] * forces[row] / shape.dot(&forces).abs().max(f64::MIN_POSITIVE)
        };
        let oscillations = body.oscillations(curves, &omegas);
        // Without inertia there is no oscillation, and the critical damping is zero.
        let own = oscillations.iter().max_by(|a, b| share(a).total_cmp(&share(b)));
        let Some(own) = own.filter(|own| share(own) > 0.0) else { continue };
        damping[mode] = ratio * body.critical(own) * (modes[mode].arm / own.shape[row]).powi(2);
        if !(lowest..=highest).contains(&own.omega) {
            log.note("critical-damping-approximate", format!(
                "the natural frequency of {}, about {:.3} rad/s, is far from those of waves on this body, so its critical damping uses the added mass at {} rad/s",
                modes[mode].name, own.omega, short(own.omega.clamp(lowest, highest))
            ));
        }
    }
    damping
}

//! The natural frequencies that a run reports.
//!
//! They come from the added mass between the frequencies that were solved. Where those are too far
//! apart for that, a scan in the run's own spaces fills in.

use super::scan::Scan;
use crate::diagnostics::{Log, Result, listed};
use crate::hydro::Purpose;
use crate::hydrodynamics::Hydrodynamics;
use crate::model::{Design, Model};
use crate::response::{Curves, EquationOfMotion, Oscillation};
use crate::results::NaturalFrequency;

/// The tolerance of the added mass, so that no natural frequency is missed.
const TOLERANCE: f64 = 1e-2;

/// Most runs need no scan or one. A narrow resonance of the water takes up to this many.
const MOST_SCANS: usize = 8;

/// The curves at each of a scan's headings, refined until they show every root of every design.
/// They start from the `known` curves, or if there are none from the water's own waves.
pub(in crate::analysis) fn curves(
    scan: &Scan,
    water: &Hydrodynamics,
    known: Vec<Curves>,
    designs: &[Design],
) -> Result<Vec<Curves>> {
    let equations: Vec<EquationOfMotion> = designs.iter().map(EquationOfMotion::new).collect();
    let roots_of = |curves: &Curves| -> Vec<Oscillation> {
        let omegas = curves.omegas();
        equations.iter().flat_map(|equation| equation.oscillations(curves, &omegas)).collect()
    };
    let mut curves = if known.is_empty() { scan.curves_through(water) } else { known };
    for _ in 0..MOST_SCANS {
        let roots: Vec<Vec<Oscillation>> = curves.iter().map(roots_of).collect();
        let holds_root = |heading: usize, [from, to]: [f64; 2]| {
            roots[heading].iter().any(|root| (from..=to).contains(&root.omega))
        };
        if !scan.refine(&mut curves, TOLERANCE, holds_root)? {
            break;
        }
    }
    Ok(curves)
}

/// The water's answer at the natural frequencies of all designs, if vortices are shed. Their damping
/// depends on the motion at the very peak, which the frequencies of the run may miss.
pub(in crate::analysis) fn at_roots(
    scan: &Scan,
    curves: &[Curves],
    designs: &[Design],
) -> Result<Hydrodynamics> {
    let mut omegas = Vec::new();
    for design in designs.iter().filter(|design| design.sheds_vortices()) {
        for curves in curves {
            let roots = roots(&EquationOfMotion::new(design), curves);
            omegas.extend(roots.iter().map(|root| root.omega));
        }
    }
    omegas.sort_by(f64::total_cmp);
    omegas.dedup();
    scan.solve_for(Purpose::Reported, &omegas)
}

fn roots(equation: &EquationOfMotion, curves: &Curves) -> Vec<Oscillation> {
    let mut roots = equation.oscillations(curves, &curves.omegas());
    // The interpolant passes through zero at a pole too.
    roots.retain(|root| !curves.has_pole_at(root.omega));
    roots
}

/// A design's natural frequencies at each listed heading, whose `curves` these are. The log gets a
/// warning of any that only waves damp.
pub(in crate::analysis) fn frequencies(
    model: &Model,
    design: &Design,
    curves: &[Curves],
    at_roots: &Hydrodynamics,
    log: &mut Log,
) -> Vec<NaturalFrequency> {
    let equation = EquationOfMotion::new(design);
    let is_porous = !model.water.losses.porous.is_empty();
    let mut found = Vec::new();
    let mut undamped = Vec::new();
    for (heading, curves) in model.waves.headings.iter().zip(curves) {
        for oscillation in &roots(&equation, curves) {
            let mut natural = equation.natural_frequency(curves, oscillation);
            natural.heading = heading.stated();
            let mut waves = at_roots.waves.iter();
            let at = waves
                .find(|at| at.wave.omega == oscillation.omega && at.wave.heading == heading.angle);
            natural.vortex_damping_ratio =
                at.and_then(|at| equation.vortex_damping_ratio(curves, at, oscillation));
            let of_vortices = natural.vortex_damping_ratio.unwrap_or(0.0);
            if !is_porous && equation.only_water_damps(curves, oscillation, of_vortices) {
                undamped.push(natural.clone());
            }
            found.push(natural);
        }
    }
    warn_of_undamped(design, undamped, log);
    found
}

/// Names each mode once, where it is damped least.
fn warn_of_undamped(design: &Design, mut undamped: Vec<NaturalFrequency>, log: &mut Log) {
    let ratio = |natural: &NaturalFrequency| natural.damping_ratio.unwrap_or_default();
    undamped.sort_by(|a, b| a.mode.cmp(&b.mode).then(ratio(a).total_cmp(&ratio(b))));
    undamped.dedup_by(|next, kept| next.mode == kept.mode);
    let Some(first) = undamped.first() else { return };
    let describe = |it: &NaturalFrequency| {
        let percent = 100.0 * ratio(it);
        format!("{} at {:.3} rad/s ({percent:.2}% of critical)", it.mode, it.omega)
    };
    let could_shed = !design.sheds_vortices() && !design.bodies.edges.is_empty();
    let predict =
        if could_shed { "predict the damping of the sharp edges with --vortices, or " } else { "" };
    log.warn("resonance-undamped", format!(
        "only waves damp the resonance of {}, so motions near it are larger than in real water; {predict}add viscous damping, such as --damping-ratio {}=0.05 or --drag",
        listed(undamped.iter().map(describe)), first.mode
    ));
}

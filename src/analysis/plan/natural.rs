//! The natural frequencies that a run reports.
//!
//! They come from the added mass between the frequencies that were solved. Where those are too far
//! apart for that, a scan in the run's own spaces fills in.

use super::scan::Scan;
use crate::diagnostics::{Log, Result, listed};
use crate::hydrodynamics::Hydrodynamics;
use crate::model::{Design, Model};
use crate::response::{Curves, EquationOfMotion, Oscillation};
use crate::results::NaturalFrequency;

/// The tolerance of the added mass, so that no natural frequency is missed.
const TOLERANCE: f64 = 1e-2;

/// Most runs need no scan or one. A narrow resonance of the water takes up to this many.
const MOST_SCANS: usize = 8;

/// The curves at each of a scan's headings, refined until they show every root of every design.
pub(in crate::analysis) fn curves(
    scan: &Scan,
    water: &Hydrodynamics,
    designs: &[Design],
) -> Result<Vec<Curves>> {
    let equations: Vec<EquationOfMotion> = designs.iter().map(EquationOfMotion::new).collect();
    let roots_of = |curves: &Curves| -> Vec<Oscillation> {
        let omegas = curves.omegas();
        equations.iter().flat_map(|equation| equation.oscillations(curves, &omegas)).collect()
    };
    let mut curves = scan.curves_through(water);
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

/// A design's natural frequencies at each listed heading, whose `curves` these are. The log gets a
/// warning of any that only waves damp.
pub(in crate::analysis) fn frequencies(
    model: &Model,
    design: &Design,
    curves: &[Curves],
    log: &mut Log,
) -> Vec<NaturalFrequency> {
    let equation = EquationOfMotion::new(design);
    let is_porous = !model.water.losses.porous.is_empty();
    let mut found = Vec::new();
    let mut undamped = Vec::new();
    for (heading, curves) in model.waves.headings.iter().zip(curves) {
        let oscillations = equation.oscillations(curves, &curves.omegas());
        // The interpolant passes through zero at a pole too.
        for oscillation in oscillations.iter().filter(|it| !curves.has_pole_at(it.omega)) {
            let mut natural = equation.natural_frequency(curves, oscillation);
            natural.heading = heading.stated();
            if !is_porous && equation.only_water_damps(curves, oscillation) {
                undamped.push(natural.clone());
            }
            found.push(natural);
        }
    }
    warn_of_undamped(undamped, log);
    found
}

/// Names each mode once, where it is damped least.
fn warn_of_undamped(mut undamped: Vec<NaturalFrequency>, log: &mut Log) {
    let ratio = |natural: &NaturalFrequency| natural.damping_ratio.unwrap_or_default();
    undamped.sort_by(|a, b| a.mode.cmp(&b.mode).then(ratio(a).total_cmp(&ratio(b))));
    undamped.dedup_by(|next, kept| next.mode == kept.mode);
    let Some(first) = undamped.first() else { return };
    let describe = |it: &NaturalFrequency| {
        let percent = 100.0 * ratio(it);
        format!("{} at {:.3} rad/s ({percent:.2}% of critical)", it.mode, it.omega)
    };
    log.warn("resonance-undamped", format!(
        "only waves damp the resonance of {}, so motions near it are larger than in real water; add viscous damping, such as --damping-ratio {}=0.05 or --drag",
        listed(undamped.iter().map(describe)), first.mode
    ));
}

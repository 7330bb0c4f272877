//! The natural frequencies that a run reports.
//!
//! They come from the added mass between the frequencies that were solved. Where those are too far
//! apart for that, a scan in the run's own space fills in.

use super::directions;
use super::prepared::Analysis;
use super::scan::Scan;
use super::step::Step;
use crate::diagnostics::{Log, Result, listed};
use crate::hydro::Curves;
use crate::results::NaturalFrequency;

/// Of the added mass, so that no natural frequency is missed.
const TOLERANCE: f64 = 1e-2;

/// Most runs need no scan or one. A narrow resonance of the water takes up to this many.
const MOST_SCANS: usize = 8;

/// For each design, with a warning in its log of those that only waves damp.
pub(super) fn frequencies(
    designs: &[&Analysis],
    step: &Step,
    logs: &mut [Log],
) -> Result<Vec<Vec<NaturalFrequency>>> {
    let mut found = vec![Vec::new(); designs.len()];
    let lead = designs[0];
    if !lead.has_incident_waves() || !designs.iter().any(|design| design.bodies.any_floats()) {
        return Ok(found);
    }
    let headings = directions::asked_for(&lead.settings);
    let entries = step.bands[0].response.frequencies.chunks(lead.finite_frequencies().len());
    let mut curves: Vec<Curves> =
        entries.take(headings.len()).map(|it| Curves::new(&lead.bodies.list, it)).collect();
    // By design, and then by heading.
    let oscillations = |curves: &[Curves]| -> Vec<Vec<_>> {
        let of_design = |design: &&Analysis| {
            let oscillator = design.oscillator();
            curves.iter().map(|it| oscillator.oscillations(it, &it.omegas())).collect()
        };
        designs.iter().map(of_design).collect()
    };

    let scan = Scan {
        analysis: lead,
        discretisation: step.discretisation.clone(),
        headings: headings.into(),
    };
    let mut all = oscillations(&curves);
    for _ in 0..MOST_SCANS {
        let holds_root = |heading: usize, [from, to]: [f64; 2]| {
            let mut roots = all.iter().flat_map(|of_design| &of_design[heading]);
            roots.any(|root| (from..=to).contains(&root.omega))
        };
        if !scan.refine(&mut curves, TOLERANCE, holds_root)? {
            break;
        }
        all = oscillations(&curves);
    }

    for (index, design) in designs.iter().enumerate() {
        let (oscillator, mut undamped) = (design.oscillator(), Vec::new());
        for ((&heading, curves), oscillations) in headings.iter().zip(&curves).zip(&all[index]) {
            // The interpolant passes through zero at a pole too.
            for oscillation in oscillations.iter().filter(|it| !curves.has_pole_at(it.omega)) {
                let mut natural = oscillator.natural_frequency(curves, oscillation);
                natural.heading = (!design.settings.headings.is_empty()).then_some(heading);
                if oscillator.only_waves_damp(curves, oscillation) {
                    undamped.push(natural.clone());
                }
                found[index].push(natural);
            }
        }
        warn_of_undamped(undamped, &mut logs[index]);
    }
    Ok(found)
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

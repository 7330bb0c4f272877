//! Warnings of a design that is valid, but is unlikely to be what its user means.

use std::f64::consts::TAU;

use crate::diagnostics::{Log, figures, listed, short};
use crate::mesh::Bounds;
use crate::model::{Design, Water};

/// No sea is steeper than this, as its significant height over the length of a deep wave of its peak
/// period. Measured seas reach about 0.07.
const STEEPEST_SEA: f64 = 0.12;

/// An anchor may lie this share of the depth below the bed, as one that is dug in does.
const BURIED: f64 = 0.02;

pub(super) fn give(water: &Water, design: &Design, log: &mut Log) {
    warn_of_steep_sea(design, log);
    warn_of_deep_anchors(water, design, log);
}

fn warn_of_steep_sea(design: &Design, log: &mut Log) {
    let wavelength = |period: f64| design.gravity * period * period / TAU;
    let mut seas = design.seas().map(|sea| (sea, sea.parameters()));
    if let Some((sea, parameters)) = seas.find(|(_, it)| it.hs > STEEPEST_SEA * wavelength(it.tp)) {
        log.warn("sea-too-steep", format!(
            "{} has waves only {} m long, which would break; give the significant height in m first, and then the peak period in s",
            sea.describe(), figures(wavelength(parameters.tp))
        ));
    }
}

fn warn_of_deep_anchors(water: &Water, design: &Design, log: &mut Log) {
    if water.depth.is_infinite() || !design.restraints.has_anchor_lines() {
        return;
    }
    let bed = Bounds::of(water.drawn.grid.vertices.iter().copied()).low.y;
    let anchorages = design.restraints.lines.iter().flat_map(|line| &line.anchorage);
    let buried: Vec<String> = (anchorages.filter(|it| it.anchor.y < (1.0 + BURIED) * bed))
        .map(|it| format!("`{}` by {} m", it.name, figures(bed - it.anchor.y)))
        .collect();
    if !buried.is_empty() {
        log.warn("anchor-below-bed", format!(
            "the water is {} m deep, and below that lies the anchor of {}. The line is taken to rest on a bed at its anchor's depth; unless the bed falls away there, give the anchor the y of the bed, without the tide",
            short(-bed), listed(buried)
        ));
    }
}

//! Which solver is likely the quicker. Costs are in floating-point operations.

use std::f64::consts::PI;

use super::wave_by_wave;
use crate::assembly::System;
use crate::domain::Role;
use crate::linalg::sparse::EliminationTree;
use crate::space::Space;

/// A sweep's basis has about this many vectors for each half wavelength of the free surface, and
/// with many waves it is built up to so many times over. Both are fitted on long surfaces.
const VECTORS_FOR_A_HALF_WAVE: f64 = 8.0;
const MOST_REBUILDS: f64 = 3.0;

/// Each real load of a wave is solved for about this many times, with its refinement.
const SOLVES_FOR_A_LOAD: f64 = 3.0;

/// A basis grows from whole solutions if one costs no more than this many solves.
const MOST_SOLVES_FOR_A_SNAPSHOT: f64 = 1000.0;

/// Whether a sweep's basis should grow from whole solutions. It is then far smaller, which matters where
/// each of its vectors fills the water.
pub(super) fn favours_snapshots(system: &System, tree: &EliminationTree) -> bool {
    let [entries, multiplications] = tree.work();
    let solves = 0.5 * multiplications / entries + SOLVES_FOR_A_LOAD * (2 * system.cases()) as f64;
    system.terms.iter().any(|term| term.root.is_none())
        && solves + wave_by_wave::rank(system) as f64 <= MOST_SOLVES_FOR_A_SNAPSHOT
}

pub(super) fn favours_wave_by_wave(space: &Space, system: &System, tree: &EliminationTree) -> bool {
    let [entries, multiplications] = tree.work();
    let (factorisation, solve) = (2.0 * multiplications, 4.0 * entries);
    let waves = system.waves.len() as f64;

    let surface = space.domain.faces_of(Role::FreeSurface);
    let length: f64 = surface.map(|face| space.grid().chord(face)).sum();
    let wavenumber = system.waves.iter().map(|wave| wave.wavenumber).fold(0.0, f64::max);
    let support = system.support().len() as f64;
    let vectors = (VECTORS_FOR_A_HALF_WAVE * wavenumber * length / PI).min(support);
    // Each vector takes a solve, and is made orthogonal to the others on the support.
    let sweep = waves.sqrt().min(MOST_REBUILDS) * vectors * (solve + 2.0 * vectors * support);

    let loads = SOLVES_FOR_A_LOAD * (2 * system.cases()) as f64;
    let is_cheaper = |rank: usize| waves * (factorisation + (loads + rank as f64) * solve) < sweep;
    // The rank takes an open boundary's operator, so it is found only if it may decide.
    is_cheaper(0) && is_cheaper(wave_by_wave::rank(system))
}

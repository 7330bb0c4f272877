//! The one factorisation of a sweep: P = S + Σ σᵢVᵢ + Σ D₀ⱼ.

use crate::assembly::{System, Term};
use crate::diagnostics::Result;
use crate::equation::WaveCondition;
use crate::linalg::sparse::{Cholesky, EliminationTree, Reach, SymmetricMatrix, positions_in};
use crate::linalg::{Buffer, product};

/// The free surface's −K makes A indefinite, so P takes +σ in its place. Any σ > 0 would do. This
/// share of the largest K keeps P well conditioned, and K + σ near K.
const SURFACE_SHIFT: f64 = 0.25;

pub(super) struct ReferenceFactor {
    cholesky: Cholesky,
    /// σᵢ, for each term.
    pub shifts: Vec<f64>,
    /// For each exterior, R with D₀ = RᵀR: its decaying part in mid-band, or nothing.
    pub references: Vec<Buffer>,
    /// The system's support. Every load of the sweep lies on it.
    pub support: DofSet,
    /// The support, and the dofs at which the solution is wanted.
    kept: Reach,
}

/// Some dofs on which loads act and responses are read.
pub(super) struct DofSet {
    /// Sorted.
    dofs: Vec<usize>,
    reach: Reach,
    /// The slots of the dofs in the reach.
    slots: Vec<usize>,
}

impl DofSet {
    fn new(tree: &EliminationTree, dofs: Vec<usize>) -> Self {
        let reach = tree.reach(dofs.iter().copied());
        Self { slots: reach.slots(&dofs), dofs, reach }
    }

    pub fn len(&self) -> usize {
        self.dofs.len()
    }

    /// Where some of its dofs are in it.
    pub fn positions(&self, dofs: &[usize]) -> Vec<usize> {
        positions_in(&self.dofs, dofs)
    }
}

impl ReferenceFactor {
    pub fn new(
        system: &System,
        mut matrix: SymmetricMatrix,
        tree: EliminationTree,
        wanted: Option<Vec<usize>>,
    ) -> Result<Self> {
        let shifts: Vec<f64> = system.terms.iter().map(shift).collect();
        for (term, &shift) in system.terms.iter().zip(&shifts).filter(|&(_, &shift)| shift > 0.0) {
            matrix.add_sparse(&term.dofs, shift, &term.matrix);
        }
        let mut references = Vec::new();
        for exterior in &system.exteriors {
            let mut root = Buffer::zeros(0, exterior.dofs().len());
            if exterior.is_factorised() {
                root = exterior.operator(central_wave(system.waves)).decaying;
                matrix.add_block(exterior.dofs(), product(root.transpose(), root.view()).as_ref());
            }
            references.push(root);
        }

        let support = DofSet::new(&tree, system.support());
        let kept = match wanted {
            Some(wanted) => tree.reach(support.dofs.iter().copied().chain(wanted)),
            None => tree.everything(),
        };
        let cholesky = Cholesky::new(tree, &matrix, &kept)?;
        Ok(Self { cholesky, shifts, references, support, kept })
    }

    /// Some of the support's dofs, sorted. Solves on them alone are quicker.
    pub fn subset(&self, dofs: &[usize]) -> DofSet {
        DofSet::new(self.cholesky.tree(), dofs.to_vec())
    }

    /// P⁻¹ times each load (row). Loads and responses have a column for each dof of the set.
    pub fn respond(&self, set: &DofSet, loads: &Buffer) -> Buffer {
        let mut vectors = Buffer::zeros(loads.rows(), set.reach.len());
        vectors.scatter_add(&set.slots, loads);
        self.cholesky.solve(&set.reach, &set.reach, &mut vectors);
        vectors.select(&set.slots)
    }

    /// The responses to loads on the support, at all dofs that were kept.
    pub fn into_fields(self, loads: &Buffer) -> (Buffer, Reach) {
        let mut vectors = Buffer::zeros(loads.rows(), self.kept.len());
        vectors.scatter_add(&self.kept.slots(&self.support.dofs), loads);
        self.cholesky.solve(&self.support.reach, &self.kept, &mut vectors);
        (vectors, self.kept)
    }
}

/// σ for a term: the middle of its real parts, unless those would make P indefinite.
fn shift(term: &Term) -> f64 {
    let real_parts = || term.coefficients.iter().map(|coefficient| coefficient.re);
    let least = real_parts().fold(f64::INFINITY, f64::min);
    let most = real_parts().fold(f64::NEG_INFINITY, f64::max);
    if !term.is_in_pattern {
        0.0
    } else if most < 0.0 {
        -SURFACE_SHIFT * least
    } else {
        0.5 * (least + most).max(0.0)
    }
}

/// The wave nearest to the middle of the band of log K.
fn central_wave(waves: &[WaveCondition]) -> &WaveCondition {
    let least = waves.iter().map(|wave| wave.nu).fold(f64::INFINITY, f64::min);
    let most = waves.iter().map(|wave| wave.nu).fold(0.0, f64::max);
    let distance = |wave: &&WaveCondition| (wave.nu * wave.nu / (least * most)).ln().abs();
    waves.iter().min_by(|a, b| distance(a).total_cmp(&distance(b))).expect("there are waves")
}

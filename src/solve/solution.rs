//! The potentials of all cases at all waves, as combinations of a few real fields.
//!
//! Whatever is linear or quadratic in the potential is computed on the fields once, and then read
//! off for each wave.

use std::ops::Range;
use std::sync::Arc;

use faer::Mat;

use crate::assembly::{Recovery, Subproblem};
use crate::equation::Equation;
use crate::linalg::sparse::Reach;
use crate::linalg::{Buffer, Complex, ComplexColumns, add_product, add_scaled};
use crate::space::Space;

/// What a solver gives. Column `wave · cases + case` is that case at that wave.
pub(super) struct Potentials {
    /// A row for each field, and a column for each dof that is stored.
    pub fields: Buffer,
    /// The dofs that are stored; `None` for all, in order.
    pub stored: Option<Reach>,
    /// The coefficient of each field (row) in each potential (column).
    pub coefficients: ComplexColumns,
    /// The multiple of Z₀(y) in each potential (column) at each open end (row).
    pub amplitudes: Mat<Complex>,
}

/// Some real functions of a space.
pub(crate) struct Fields {
    pub space: Arc<Space>,
    pub(super) recovery: Recovery,
    pub(super) values: Buffer,
    pub(super) stored: Option<Reach>,
}

impl Fields {
    pub fn count(&self) -> usize {
        self.values.rows()
    }

    /// The value of each field (row) at each of these dofs (columns).
    pub fn at(&self, dofs: &[usize]) -> Buffer {
        match &self.stored {
            Some(reach) => self.values.select(&reach.slots(dofs)),
            None => self.values.select(dofs),
        }
    }

    /// Makes `out` the coefficients, in each field (row), of each of a cell's functions (columns).
    pub fn in_cell(&self, cell: usize, out: &mut Buffer) {
        let space = &self.space;
        let mut locals = Vec::new();
        space.cell_dofs(cell, &mut locals);
        let at_dofs = self.at(&locals.iter().map(|local| local.dof).collect::<Vec<_>>());
        out.clear(self.count(), space.basis(cell).len() + space.enriched(cell));
        for (index, local) in locals.iter().enumerate() {
            add_scaled(out.column_mut(local.function), local.sign, at_dofs.column(index));
        }
        let condensed = out.view_mut().get_mut(.., space.condensed_functions(cell));
        add_product(condensed, -1.0, at_dofs.view(), self.recovery.of(cell));
    }
}

/// A radiation potential is per unit velocity. The diffraction potential is the total one, for a
/// unit [`Equation::incident_load`].
pub(crate) struct Solution {
    pub equation: Equation,
    pub fields: Fields,
    /// The coefficient of each field (row) in each potential (column).
    pub coefficients: ComplexColumns,
    /// The multiple of Z₀(y) in each potential (column) at each open end (row).
    pub amplitudes: Mat<Complex>,
    /// The index, among the waves of its band, of the first one that it has. The long waves need no
    /// high Fourier mode.
    pub first_wave: usize,
    modes: Vec<usize>,
    /// The cases of the chambers, and of the edges' vortices.
    chambers: Range<usize>,
    edges: Range<usize>,
    cases: usize,
    has_diffraction: bool,
}

impl Solution {
    pub(super) fn new(
        space: &Arc<Space>,
        subproblem: &Subproblem,
        recovery: Recovery,
        Potentials { fields, stored, mut coefficients, amplitudes }: Potentials,
    ) -> Self {
        let modes = subproblem.radiating();
        let has_diffraction = subproblem.incoming.is_some();
        let first_chamber = modes.len() + subproblem.surface_loads.len();
        let chambers = first_chamber..first_chamber + subproblem.chambers.len();
        let edges = chambers.end..chambers.end + subproblem.edges.len();
        let cases = edges.end + usize::from(has_diffraction);
        assert_eq!(coefficients.rows(), fields.rows());
        assert_eq!(
            [coefficients.columns(), amplitudes.ncols()],
            [subproblem.waves.len() * cases; 2]
        );
        // Surface loads act in closed tanks, so they send no wave to the open ends.
        for (case, load) in (modes.len()..).zip(subproblem.surface_loads) {
            let solved = coefficients.clone();
            for first in (0..coefficients.columns()).step_by(cases) {
                for (column, &mode) in (first..).zip(&modes) {
                    coefficients.add_column(column, load.in_modes[mode], &solved, first + case);
                }
            }
        }
        let fields = Fields { space: Arc::clone(space), recovery, values: fields, stored };
        Self {
            equation: subproblem.equation,
            fields,
            coefficients,
            amplitudes,
            first_wave: 0,
            modes,
            chambers,
            edges,
            cases,
            has_diffraction,
        }
    }

    /// The column of the first case at a wave of its band, if it has that wave.
    fn first_column(&self, wave: usize) -> Option<usize> {
        Some(wave.checked_sub(self.first_wave)? * self.cases)
    }

    /// The column of each chamber's potential at a wave, which is per unit velocity. Only the first Fourier
    /// mode has any.
    pub fn chambers(&self, wave: usize) -> Range<usize> {
        wave * self.cases + self.chambers.start..wave * self.cases + self.chambers.end
    }

    /// The column of the potential of each edge's unit vortex at a wave.
    pub fn edges(&self, wave: usize) -> Range<usize> {
        self.first_column(wave)
            .map_or(0..0, |first| first + self.edges.start..first + self.edges.end)
    }

    /// The index of each mode that it solves for, with the column of its radiation potential at a wave.
    pub fn radiation(&self, wave: usize) -> impl Iterator<Item = (usize, usize)> {
        self.modes
            .iter()
            .copied()
            .zip(self.first_column(wave).into_iter().flat_map(|first| first..))
    }

    /// The column of the diffraction potential at a wave, if it has one.
    pub fn diffraction(&self, wave: usize) -> Option<usize> {
        Some(self.first_column(wave).filter(|_| self.has_diffraction)? + self.cases - 1)
    }
}

//! How fine a run's discretisation is: the size of its cells, and the functions that they carry.

use super::batch::SolvedRun;

/// The size of the cells, of which a rate is the power.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum CellSize {
    /// The square root of the mean area of a cell.
    Mean,
    /// The mean length of the cells' sides on the bodies. It serves where only the cells near the
    /// bodies are refined, so that the mean falls much less than the error's cause.
    OnBodies,
}

impl CellSize {
    pub fn words(self) -> &'static str {
        match self {
            Self::Mean => "mean cell size",
            Self::OnBodies => "cell size on the bodies",
        }
    }

    pub fn definition(self) -> &'static str {
        match self {
            Self::Mean => "√(area/cells)",
            Self::OnBodies => "the mean length of the cells' sides on the bodies",
        }
    }

    /// A run's size in m. That on the bodies is known only in a study of several meshes.
    pub fn of(self, run: &SolvedRun) -> Option<f64> {
        let results = &run.results;
        let as_read = match self {
            Self::Mean => (results.mesh.area / results.mesh.cells as f64).sqrt(),
            Self::OnBodies => run.outline.as_ref()?.mean_face?,
        };
        Some(as_read / 2f64.powi(results.settings.refine as i32))
    }
}

impl SolvedRun {
    /// The number of cells after `--refine`.
    pub fn cells(&self) -> usize {
        self.results.mesh.cells << (2 * self.results.settings.refine)
    }

    /// The order of all its cells, unless it was free to adapt them.
    pub fn fixed_order(&self) -> Option<usize> {
        let settings = &self.results.settings;
        let is_given = settings.order.is_some() || settings.element.is_some();
        (is_given && settings.tolerance.is_none()).then_some(self.results.orders[0])
    }

    /// About how many polynomials it has. The corner functions do not count, since stretching a mesh
    /// changes how many nodes carry them.
    pub fn resolution(&self) -> f64 {
        self.fixed_order().map_or(self.results.unknowns, |order| self.cells() * order * order)
            as f64
    }
}

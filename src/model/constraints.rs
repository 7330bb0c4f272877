//! Constraints on the motions: Jξ = 0, with a row of J for each lock, each mode of a held body, and each
//! direction that a joint holds.

use nalgebra::{DMatrix, DVector};

use crate::modes::Modes;

/// An entry of a row that is below this share of the row's largest is round-off.
const NEGLIGIBLE: f64 = 1e-12;

#[derive(Clone, Default)]
pub(crate) struct Constraints {
    /// The rows of J. They may repeat each other.
    rows: Vec<DVector<f64>>,
    /// The indices of the rows that join two floating bodies.
    links: Vec<usize>,
    /// The indices of the modes that are locked or held.
    locked: Vec<usize>,
}

/// The motions that satisfy some constraints: ξ = Tq, for any q.
#[derive(Clone)]
pub(crate) struct FreeMotions {
    /// T. Each coordinate q is a displacement, so that all have one unit.
    pub basis: DMatrix<f64>,
    /// For each coordinate, the mode that it alone moves. Messages name it by that mode.
    pub modes: Vec<usize>,
}

impl Constraints {
    /// Forbids any motion in the mode with this index.
    pub fn hold(&mut self, modes: &Modes, mode: usize) {
        self.rows.push(DVector::from_fn(modes.len(), |other, _| f64::from(other == mode)));
        self.locked.push(mode);
    }

    /// Adds a row of a joint.
    pub fn add(&mut self, row: DVector<f64>, links_floating_bodies: bool) {
        self.links.extend(links_floating_bodies.then_some(self.rows.len()));
        self.rows.push(row);
    }

    pub fn rows(&self) -> &[DVector<f64>] {
        &self.rows
    }

    /// The same without the joints between floating bodies.
    pub fn unlinked(&self) -> Self {
        let kept = (0..self.rows.len()).filter(|row| !self.links.contains(row));
        Self {
            rows: kept.map(|row| self.rows[row].clone()).collect(),
            links: Vec::new(),
            locked: self.locked.clone(),
        }
    }

    /// Whether the mode with this index is locked, or its body is held.
    pub fn locks(&self, mode: usize) -> bool {
        self.locked.contains(&mode)
    }

    /// Whether a constraint may exert a force in the mode with this index.
    pub fn acts_in(&self, mode: usize) -> bool {
        self.rows.iter().any(|row| row[mode] != 0.0)
    }

    /// The null space of J, by Gauss–Jordan elimination. That keeps a locked mode exactly at rest.
    pub fn free_motions(&self, modes: &Modes) -> FreeMotions {
        // Each reduced row gives the mode of its pivot in terms of the modes that stay free.
        let mut reduced: Vec<(usize, DVector<f64>)> = Vec::new();
        for row in &self.rows {
            let mut row = row.map_with_location(|mode, _, entry| entry / modes[mode].arm);
            let size = row.amax();
            for (pivot, earlier) in &reduced {
                row -= earlier * row[*pivot];
            }
            let pivot = row.iamax();
            if row[pivot].abs() > NEGLIGIBLE * size {
                row /= row[pivot];
                for (_, earlier) in &mut reduced {
                    *earlier -= &row * earlier[pivot];
                }
                reduced.push((pivot, row));
            }
        }
        let is_free = |mode: &usize| reduced.iter().all(|(pivot, _)| pivot != mode);
        let free: Vec<usize> = (0..modes.len()).filter(is_free).collect();
        let mut basis = DMatrix::zeros(modes.len(), free.len());
        for (coordinate, &mode) in free.iter().enumerate() {
            basis[(mode, coordinate)] = 1.0 / modes[mode].arm;
            for (pivot, row) in &reduced {
                basis[(*pivot, coordinate)] -= row[mode] / modes[*pivot].arm;
            }
        }
        FreeMotions { basis, modes: free }
    }
}

impl FreeMotions {
    /// TᵀMT, for a matrix M over all modes.
    pub fn reduced(&self, matrix: &DMatrix<f64>) -> DMatrix<f64> {
        self.basis.transpose() * (matrix * &self.basis)
    }

    /// Whether the mode with this index can move.
    pub fn moves(&self, mode: usize) -> bool {
        self.basis.row(mode).iter().any(|&entry| entry != 0.0)
    }
}

#[test]
fn the_free_motions_satisfy_every_row_and_lose_none() {
    let modes = super::Bodies::rectangle(4.0, 1.0, &Default::default()).modes;
    // A hinge at (2, −1), with its first row given twice.
    let rows = [[1.0, 0.0, 1.0], [0.0, 1.0, 2.0], [-3.0, 0.0, -3.0]];
    let rows: Vec<_> = rows.iter().map(|row| DVector::from_row_slice(row)).collect();
    let free = Constraints { rows: rows.clone(), ..Constraints::default() }.free_motions(&modes);
    assert!(free.basis.ncols() == 1 && free.basis.norm() > 0.1);
    assert!(rows.iter().all(|row| row.dot(&free.basis.column(0)).abs() < 1e-15));
}

//! The results about each floating body's centre of gravity, in place of its centre.
//!
//! If ξ is a motion about the centres of gravity, the same motion about the centres is Tξ. A force
//! F then becomes TᵀF, and a matrix A becomes TᵀAT.

use faer::Mat;

use crate::element::Point;
use crate::equation::Coordinates;
use crate::results::{BodySummary, Complex64, Results};

/// A floating body's centre of gravity, or a held body's centre.
pub(super) fn reference_point(body: &BodySummary) -> [f64; 2] {
    body.floating.as_ref().map_or(body.centre, |floating| floating.cog)
}

/// The change from the centres of some bodies to their reference points.
pub(super) struct Shift {
    /// T, over the three modes of each of those bodies.
    motions: Mat<f64>,
}

impl Shift {
    pub fn new(bodies: &[BodySummary], results: &Results) -> Self {
        let coordinates = Coordinates::of(&results.settings);
        let mut motions = Mat::identity(3 * bodies.len(), 3 * bodies.len());
        for (index, body) in bodies.iter().enumerate() {
            // A turn about the reference point also carries the centre along.
            let arm = Point::from(body.centre) - Point::from(reference_point(body));
            let [_, _, turn] = coordinates.rigid_motions(arm);
            motions[(3 * index, 3 * index + 2)] = turn.x;
            motions[(3 * index + 1, 3 * index + 2)] = turn.y;
        }
        Self { motions }
    }

    pub fn force(&self, force: &[Complex64]) -> Vec<Complex64> {
        let entry = |j| (0..force.len()).map(|i| self.motions[(i, j)] * force[i]).sum();
        (0..force.len()).map(entry).collect()
    }

    pub fn matrix(&self, rows: &[Vec<f64>]) -> Vec<Vec<f64>> {
        let matrix = Mat::from_fn(rows.len(), rows.len(), |i, j| rows[i][j]);
        let shifted = self.motions.transpose() * matrix * &self.motions;
        shifted.row_iter().map(|row| row.iter().copied().collect()).collect()
    }
}

/// A body's restoring matrix about its reference point: from buoyancy and weight if it floats, and
/// from buoyancy alone if it is held. `None` for results of a release that did not store it.
pub(super) fn stiffness(body: &BodySummary, results: &Results) -> Option<Vec<Vec<f64>>> {
    let Some(floating) = &body.floating else { return body.buoyancy_stiffness.clone() };
    let shift = Shift::new(std::slice::from_ref(body), results);
    let mut stiffness = shift.matrix(&floating.stiffness);
    // Buoyancy that the weight does not balance has an arm about the new point too.
    stiffness[2][2] += floating.spare_buoyancy * (body.centre[1] - floating.cog[1]);
    Some(stiffness)
}

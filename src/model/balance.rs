//! Finds where some loads balance, when they depend on the position in any way.
//!
//! Newton's method takes the stiffness with the absolute values of its eigenvalues. Each step then
//! lowers the potential energy, so it ends at a stable balance, where the plain method may find an
//! unstable one.

use nalgebra::{DMatrix, DVector};

const MOST_STEPS: usize = 3000;

/// A step is halved no more than this many times.
const MOST_HALVINGS: usize = 60;

/// A step has overshot if the load along it has turned, and has this share of its first size.
const OVERSHOOT: f64 = 0.5;

/// The search ends with a step below this share of the longest one allowed.
const TOLERANCE: f64 = 1e-11;

/// A stiffness below this share of the natural one is none.
const NO_STIFFNESS: f64 = 1e-9;

/// In a direction without stiffness, a load below this share of the natural one is round-off.
const NO_LOAD: f64 = 1e-11;

/// An unstable balance is left by this share of the longest step.
const NUDGE: f64 = 0.1;

/// The load on each coordinate, and minus its derivatives.
pub(crate) struct Loading {
    pub load: DVector<f64>,
    pub stiffness: DMatrix<f64>,
}

/// The sizes of a problem of balance. All of its coordinates are displacements.
pub(crate) struct BalanceSearch {
    /// The longest step in each coordinate.
    pub longest_steps: DVector<f64>,
    /// The natural size of the stiffness.
    pub stiffness: f64,
}

impl BalanceSearch {
    /// The first stable balance downhill from the origin. At an unstable one the search goes on in
    /// the direction that raises the last coordinate. The error is the position at which it gave up:
    /// one that `is_lost`, or the last of too many.
    pub fn run(
        &self,
        loading: impl Fn(&DVector<f64>) -> Loading,
        is_lost: impl Fn(&DVector<f64>) -> bool,
    ) -> Result<DVector<f64>, DVector<f64>> {
        let mut position = DVector::zeros(self.longest_steps.len());
        if position.is_empty() {
            return Ok(position);
        }
        let least = NO_STIFFNESS * self.stiffness;
        let noise = NO_LOAD * self.stiffness * self.longest_steps.min();
        let mut here = loading(&position);
        for _ in 0..MOST_STEPS {
            let eigen = here.stiffness.symmetric_part().symmetric_eigen();
            let mut step = DVector::zeros(position.len());
            for (shape, stiffness) in eigen.eigenvectors.column_iter().zip(&eigen.eigenvalues) {
                let load = shape.dot(&here.load);
                if stiffness.abs() > least || load.abs() > noise {
                    step += shape * (load / stiffness.abs().max(least));
                }
            }
            let size = step.component_div(&self.longest_steps).amax();
            if size < TOLERANCE {
                let (softest, stiffness) = eigen.eigenvalues.argmin();
                if stiffness > -least {
                    return Ok(position + step);
                }
                let shape = eigen.eigenvectors.column(softest);
                position +=
                    shape * (NUDGE * self.longest_steps.min()).copysign(shape[shape.len() - 1]);
                here = loading(&position);
                continue;
            }

            step /= size.max(1.0);
            let mut there = loading(&(&position + &step));
            for _ in 0..MOST_HALVINGS {
                if there.load.dot(&step) > -OVERSHOOT * here.load.dot(&step) {
                    break;
                }
                step *= 0.5;
                there = loading(&(&position + &step));
            }
            position += step;
            here = there;
            if is_lost(&position) || !position.norm().is_finite() {
                break;
            }
        }
        Err(position)
    }
}

#[test]
fn the_search_leaves_a_crest_and_crosses_a_slack() {
    // A double well in the second coordinate, and in the first a push against a stop at 7.
    let loading = |at: &DVector<f64>| Loading {
        load: DVector::from_vec(vec![1.0 - 1e6 * (at[0] - 7.0).max(0.0), at[1] - at[1].powi(3)]),
        stiffness: DMatrix::from_diagonal(&DVector::from_vec(vec![
            if at[0] > 7.0 { 1e6 } else { 0.0 },
            3.0 * at[1] * at[1] - 1.0,
        ])),
    };
    let search = BalanceSearch { longest_steps: DVector::repeat(2, 0.3), stiffness: 1.0 };
    let found = search.run(loading, |_| false).unwrap();
    assert!((found[0] - 7.000001).abs() < 1e-12 && (found[1] - 1.0).abs() < 1e-12, "{found}");
    assert!(search.run(loading, |at| at[0] > 5.0).is_err());
}

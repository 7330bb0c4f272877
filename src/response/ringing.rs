//! Water that is all but trapped, as in a gap between hulls, and so rings almost for ever.
//!
//! Its peak in the damping is too narrow to sample, but its pole shows in the added mass on both sides:
//!
//! ```text
//! A(ω) has R/(ω₀² − ω²)   where   K(t) has R cos ω₀t
//! ```

use nalgebra::DMatrix;

/// A pole is sought between two frequencies at both of which the added mass is off by this share.
const LEAST_ERROR: f64 = 1e-2;
const MOST_POLES: usize = 16;

pub(super) struct Ringing {
    /// ω₀.
    pub omega: f64,
    /// R.
    pub amplitude: DMatrix<f64>,
}

/// The poles of the added mass that the damping does not account for, the strongest first. At each
/// frequency, `lacking` is that added mass, and `sizes` what its entries are relative to.
pub(super) fn poles(
    omegas: &[f64],
    mut lacking: Vec<DMatrix<f64>>,
    sizes: &[DMatrix<f64>],
) -> Vec<Ringing> {
    let mut found = Vec::new();
    while found.len() < MOST_POLES {
        let is_large =
            |sample: usize| lacking[sample].component_div(&sizes[sample]).amax() > LEAST_ERROR;
        let pole_after = |sample: usize| {
            let (below, above) = (&lacking[sample], &lacking[sample + 1]);
            let [first, last] = [below.trace(), above.trace()];
            if !(first > 0.0 && last < 0.0 && is_large(sample) && is_large(sample + 1)) {
                return None;
            }
            // One over the trace is linear in ω², and zero at the pole.
            let [from, to] = [omegas[sample], omegas[sample + 1]].map(|omega| omega * omega);
            let square = (first * from - last * to) / (first - last);
            let amplitude = (below - above) / ((square - from).recip() - (square - to).recip());
            (from < square && square < to).then(|| Ringing { omega: square.sqrt(), amplitude })
        };
        let candidates = (0..omegas.len() - 1).filter_map(pole_after);
        let Some(pole) =
            candidates.max_by(|a, b| a.amplitude.trace().total_cmp(&b.amplitude.trace()))
        else {
            break;
        };
        for (lacking, omega) in lacking.iter_mut().zip(omegas) {
            *lacking -= &pole.amplitude / (pole.omega.powi(2) - omega * omega);
        }
        found.push(pole);
    }
    found
}

#[test]
fn a_pole_is_found_between_two_frequencies() {
    let omegas: Vec<f64> = (1..40).map(|step| 0.1 * f64::from(step)).collect();
    let amplitude = DMatrix::from_row_slice(2, 2, &[4.0, -2.0, -2.0, 1.0]);
    let lacking = omegas.iter().map(|omega| &amplitude / (2.537f64.powi(2) - omega * omega));
    let found = poles(&omegas, lacking.collect(), &vec![DMatrix::repeat(2, 2, 1.0); omegas.len()]);
    assert!(found.len() == 1 && (found[0].omega - 2.537).abs() < 1e-12);
    assert!((&found[0].amplitude - amplitude).amax() < 1e-12);
}

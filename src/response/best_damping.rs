//! The damping at which take-offs absorb the most power, in one regular wave or in one sea.
//!
//! The power is a smooth bump in ln b, so Newton's method climbs it, with slopes from central differences.
//! Several take-offs climb in turn. What is raised is the power of all that absorbs, so that no take-off
//! gains at the cost of the others.

use crate::diagnostics::Result;

/// The differences are taken over this step in ln b. It moves the top by under 1e-5 of b, and not at all
/// for a linear design in a regular wave, whose bump is symmetric.
const DIFFERENCE: f64 = 5e-3;

/// No step changes ln b by more than this.
const LONGEST_STEP: f64 = 1.5;

/// The first guess is the best of so many long steps to each side of the natural size.
const FIRST_STEPS: i32 = 6;

/// A damping stays within this factor of its natural size. One that would go further is as good as a
/// lock, or as none.
const WIDEST_RATIO: f64 = 1e9;

/// A slope below this share of the power is round-off.
const LEVEL: f64 = 1e-9;

const MOST_ROUNDS: usize = 200;

/// Raises `power` over the dampings whose natural size is not zero. A damping of zero among those has no
/// guess yet. The climb ends when no step in ln b is above the tolerance.
pub(super) fn climb(
    dampings: &mut [f64],
    natural_sizes: &[f64],
    tolerance: f64,
    mut power: impl FnMut(&[f64]) -> Result<f64>,
) -> Result<()> {
    let chosen: Vec<usize> = (0..dampings.len()).filter(|&it| natural_sizes[it] > 0.0).collect();
    let mut with = |dampings: &[f64], index: usize, damping: f64| {
        let mut trial = dampings.to_vec();
        trial[index] = damping;
        power(&trial)
    };
    for &index in &chosen {
        if dampings[index] > 0.0 {
            continue;
        }
        let mut most = f64::NEG_INFINITY;
        for step in -FIRST_STEPS..=FIRST_STEPS {
            let damping = natural_sizes[index] * (LONGEST_STEP * f64::from(step)).exp();
            let found = with(dampings, index, damping)?;
            if found > most {
                (most, dampings[index]) = (found, damping);
            }
        }
    }
    for _ in 0..MOST_ROUNDS {
        let mut longest = 0.0f64;
        for &index in &chosen {
            let damping = dampings[index];
            let below = with(dampings, index, damping * (-DIFFERENCE).exp())?;
            let above = with(dampings, index, damping * DIFFERENCE.exp())?;
            let here = with(dampings, index, damping)?;
            let slope = (above - below) / (2.0 * DIFFERENCE);
            if slope.abs() <= LEVEL * here {
                continue;
            }
            // Where the bump is convex, or nearly so, Newton's step would go astray.
            let bend = (2.0 * here - above - below) / (DIFFERENCE * DIFFERENCE);
            let step = slope / bend.max(2.0 * slope.abs() / LONGEST_STEP);
            let natural = natural_sizes[index];
            dampings[index] =
                (damping * step.exp()).clamp(natural / WIDEST_RATIO, natural * WIDEST_RATIO);
            longest = longest.max((dampings[index] / damping).ln().abs());
        }
        if longest <= tolerance {
            break;
        }
    }
    Ok(())
}

#[test]
fn two_dampers_that_share_a_source_reach_its_top() {
    // Two resistors in series with a source of inner resistance 3 take the most when they add up to 3,
    // and a third on a source of its own when it is 40.
    let power =
        |b: &[f64]| Ok((b[0] + b[1]) / (3.0 + b[0] + b[1]).powi(2) + b[3] / (40.0 + b[3]).powi(2));
    let mut dampings = [0.0; 4];
    climb(&mut dampings, &[100.0, 0.01, 0.0, 1.0], 1e-9, power).unwrap();
    assert!((dampings[0] + dampings[1] - 3.0).abs() < 1e-4 && dampings[2] == 0.0, "{dampings:?}");
    assert!((dampings[3] - 40.0).abs() < 1e-5, "{dampings:?}");
}

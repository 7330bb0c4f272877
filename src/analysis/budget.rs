//! The memory that a run's results take, apart from its finite elements.
//!
//! The sizes are those of all copies that are alive at once: in the two solutions, the results, and the
//! files as they are written.

use crate::diagnostics::{Error, Result, counted};
use crate::linalg::can_allocate;
use crate::model::Model;
use crate::settings::limits;

const BYTES_FOR_A_WAVE: usize = 10_000;

/// For each pair of modes at a wave: added mass, damping and a mean force.
const BYTES_FOR_A_PAIR_OF_MODES: usize = 600;

/// For each probe or part, in each load case at a wave.
const BYTES_FOR_A_PROBE: usize = 2_000;

/// Each design after the first adds this share, since a study writes no files of single runs.
const SHARE_OF_A_FURTHER_DESIGN: f64 = 0.4;

/// Refuses so many frequencies if their results are over the limit, or the system has not the memory.
pub(super) fn check(model: &Model, frequencies: usize, designs: usize) -> Result<()> {
    let water = &model.water;
    let modes = water.bodies.modes.len();
    let probes = water.probes.len() + water.parts.len();
    let waves = frequencies * model.waves.directions().len();
    let for_a_wave = BYTES_FOR_A_WAVE
        + modes * modes * BYTES_FOR_A_PAIR_OF_MODES
        + probes * (modes + 2) * BYTES_FOR_A_PROBE;
    let bytes =
        (waves * for_a_wave) as f64 * (1.0 + SHARE_OF_A_FURTHER_DESIGN * (designs - 1) as f64);
    let obstacle = if bytes > limits::RESULT_BYTES {
        format!("the limit is {:.0} GB", 1e-9 * limits::RESULT_BYTES)
    } else if !can_allocate(bytes as usize) {
        "the system will not give as much".into()
    } else {
        return Ok(());
    };
    Err(Error::new(
        "too-many-results",
        format!(
            "{} with {}, {} and {} need about {:.1} GB, and {obstacle}; split the job, or ask for fewer of one of them",
            counted(waves, "wave"),
            counted(modes, "mode"),
            counted(water.probes.len(), "probe"),
            counted(designs, "run"),
            1e-9 * bytes
        ),
    ))
}

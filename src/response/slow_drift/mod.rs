//! The mean offset and the slow drift of moored bodies in irregular seas.
//!
//! A sea moves a body in two bands. The waves' own band is that of [`in_seas`]. The slow band is driven
//! by the second-order loads at the differences of the waves' frequencies, and holds the resonance of a
//! soft mooring. The two depend on each other: drag is linearised for the velocity of both, and anchor
//! lines are linearised at the mean offset. So each sea is answered in passes, until those settle.

mod bound_wave;
mod devices;
mod envelope;
mod lattice;
mod loads;
mod motion;
mod offset;
mod spectrum;
mod totals;

use std::sync::Arc;

use nalgebra::DVector;
use rayon::prelude::*;

pub(crate) use self::lattice::Lattice;
pub(crate) use self::motion::SlowMotion;
pub(crate) use self::offset::is_moored;
use self::offset::{HeldMotions, MeanOffset};
use self::spectrum::{LoadSpectrum, LongWaves};
use super::seas::{InRegularWaves, InSea, in_seas};
use crate::diagnostics::{Log, Result};
use crate::hydrodynamics::Hydrodynamics;
use crate::model::{Design, SeaHeading};
use crate::pair_loads::PairLoadSource;
use crate::waves::SeaState;

/// So many seas are answered together, since their mean loads share most of the work.
const SEAS_IN_A_BATCH: usize = 16;

const MOST_PASSES: usize = 40;

/// The passes end when the drag's damping and the lines' stiffness change by less than this share.
const TOLERANCE: f64 = 3e-3;

/// From this pass on the offset moves only halfway, which stops it from swinging.
const DAMPED_FROM: usize = 4;

/// What slow drift needs of the water, beyond the waves of the seas.
pub(crate) struct SlowWater {
    /// Waves that are longer than the seas', at each heading. With `full`, those of its lattice come
    /// first: the wave with the index i has i + 1 times its step.
    pub hydrodynamics: Hydrodynamics,
    /// `None` where the full second-order loads are not known.
    pub full: Option<FullLoads>,
    /// The depth that the waves come over. It may be infinite.
    pub depth: f64,
    /// 1 if the waves travel towards +x, and −1 if towards −x.
    pub direction: f64,
}

/// The second-order loads of square-on waves whose frequencies are multiples of one step.
pub(crate) struct FullLoads {
    pub step: f64,
    /// The number of those multiples.
    pub count: usize,
    pub source: Arc<dyn PairLoadSource>,
}

/// One moored design in one sea at one heading.
struct Job<'a> {
    regular: InRegularWaves<'a>,
    held: &'a HeldMotions,
    sea: SeaState<'a>,
    lattice: Lattice,
    /// The design in this sea alone, as the last pass left it.
    design: Design,
    offset: MeanOffset,
    /// The answer, with its warnings, once it has settled.
    outcome: Option<(InSea, Log)>,
}

/// Adds the mean offset and the slow band to a moored design's answers, which are those of
/// [`in_seas`]. The log gets each warning once, from the sea with the highest design tension among
/// those that have it.
pub(crate) fn add_slow_drift(
    water: &Hydrodynamics,
    slow: &SlowWater,
    regular: InRegularWaves,
    headings: &[SeaHeading],
    answers: &mut [InSea],
    log: &mut Log,
) -> Result<()> {
    let held = HeldMotions::new(regular.design);
    let seas: Vec<SeaState> = regular.design.seas().collect();
    let mut logs = Vec::new();
    for (heading, answers) in headings.iter().zip(answers.chunks_mut(seas.len())) {
        let long_waves = LongWaves::new(regular.design, water, slow, heading);
        for (seas, answers) in seas.chunks(SEAS_IN_A_BATCH).zip(answers.chunks_mut(SEAS_IN_A_BATCH))
        {
            let mut jobs = Vec::new();
            for &sea in seas {
                jobs.push(Job {
                    regular,
                    held: &held,
                    sea,
                    lattice: Lattice::new(water, regular.response, heading.angle, sea),
                    design: regular.design.alone_in(sea),
                    offset: MeanOffset::none(regular.design),
                    outcome: None,
                });
            }
            for pass in 1..=MOST_PASSES {
                take_pass(water, &long_waves, &mut jobs, pass)?;
            }
            for (job, answer) in jobs.into_iter().zip(answers) {
                let (settled, messages) = job.outcome.expect("the last pass ends every job");
                let tensions = settled.statistics.design_tension.iter().copied();
                logs.push((tensions.fold(0.0, f64::max), messages));
                *answer = settled;
            }
        }
    }
    logs.sort_by(|a, b| b.0.total_cmp(&a.0));
    logs.iter().for_each(|(_, messages)| log.append_new_codes(messages));
    Ok(())
}

fn take_pass(
    water: &Hydrodynamics,
    long_waves: &LongWaves,
    jobs: &mut [Job],
    pass: usize,
) -> Result<()> {
    let open: Vec<&mut Job> = jobs.iter_mut().filter(|job| job.outcome.is_none()).collect();
    if open.is_empty() {
        return Ok(());
    }
    let designs: Vec<_> =
        open.iter().map(|job| InRegularWaves { design: &job.design, ..job.regular }).collect();
    let answers = in_seas(water, &designs, std::slice::from_ref(long_waves.heading));
    let advance = |(job, answer): (&mut Job, Result<Vec<InSea>>)| {
        crate::stop::checkpoint();
        job.advance(answer?.swap_remove(0), long_waves, pass)
    };
    // The error is that of the first sea that has one, whatever the threads.
    open.into_par_iter().zip(answers).map(advance).collect::<Vec<_>>().into_iter().collect()
}

impl Job<'_> {
    /// Finds the offset and the slow band that go with an answer in the waves' band.
    fn advance(&mut self, mut answer: InSea, long_waves: &LongWaves, pass: usize) -> Result<()> {
        let mut waves = std::mem::take(&mut answer.waves);
        let Some(mean_force) = loads::mean_force(&self.design, &answer.statistics, &mut waves)
        else {
            self.withhold(answer, "the mean wave force on each body is not given");
            return Ok(());
        };
        let mean_loads = loads::mean(&self.design, &mean_force, &waves);
        let Some(mut offset) = MeanOffset::new(self.regular.design, self.held, &mean_loads) else {
            self.withhold(answer, "the lines find no stable balance with the mean wave force");
            return Ok(());
        };
        let mut design = self.design.clone();
        design.restraints = offset.restraints(self.regular.design);

        let drag_damping = &answer.statistics.drag_damping;
        // The best damping of a take-off is chosen for the waves, and the slow band meets the same.
        let tuned = |design: &Design| {
            design.with_take_off_damping(answer.statistics.ptos.values().map(|it| it.damping))
        };
        let spectrum = LoadSpectrum::new(
            &tuned(&self.design),
            long_waves,
            self.sea,
            self.lattice,
            &waves,
            drag_damping,
        )?;
        let wave_speeds = answer.motion_moments[1].diagonal();
        let at_offset = tuned(&design);
        let slow = motion::Band::new(&at_offset, self.held, long_waves, &spectrum, drag_damping);
        let (motion, damping) = slow.with_drag(&wave_speeds);

        let stiffnesses = |design: &Design| -> Vec<f64> {
            design.restraints.lines.iter().map(|line| line.stiffness).collect()
        };
        if has_settled(drag_damping, &damping)
            && has_settled(&stiffnesses(&self.design), &stiffnesses(&design))
        {
            let mut log = Log::default();
            if answer.statistics.mean_force.is_empty() {
                log.note("drift-alone", format!(
                    "in {}, the mean vertical force and moment are not given, so the mean offset and Newman's slow drift take the drift force alone, on the body's own centre",
                    self.sea.describe()
                ));
            }
            let (rest, depth) = (self.regular.design, long_waves.slow.depth);
            let bands = totals::Bands { rest, design: &design, sea: self.sea, depth };
            bands.add(&mut answer, self.held, &offset, motion, spectrum.method, &mut log);
            self.outcome = Some((answer, log));
        } else if pass == MOST_PASSES {
            self.withhold(answer, "the mean offset and the drag do not settle");
        } else {
            if pass >= DAMPED_FROM {
                offset = offset.halfway_from(&self.offset);
                design.restraints = offset.restraints(self.regular.design);
            }
            design.slow_speed_variances = Some(motion.speed_variances(&design));
            design.is_displaced = design.restraints.has_anchor_lines();
            self.design = design;
            self.offset = offset;
        }
        Ok(())
    }

    /// Without the slow band, only the waves' own band can be given.
    fn withhold(&mut self, mut answer: InSea, cause: &str) {
        let statistics = &mut answer.statistics;
        let band = statistics.own_band();
        statistics.wave_frequency = Some(band.clone());
        statistics.withhold_slow_drift();
        // Bodies that can neither sway nor surge move with the waves alone, or very nearly.
        let Design { bodies, free, .. } = &self.design;
        let can_drift = |body: usize| free.moves(bodies.modes.of_body(body)[0]);
        let mut given = "The motions and the";
        if !(0..bodies.list.len()).any(can_drift) {
            statistics.significant_motion = band.significant_motion;
            statistics.maximum_motion = band.maximum_motion;
            given = "The";
        }
        let mut log = Log::default();
        log.warn("slow-drift-withheld", format!(
            "in {}, {cause}, so the mean offset, the slow drift and the design tensions are left out. {given} loads on the restraints are given only under `wave_frequency`, and like any on joints and take-offs are not the whole",
            self.sea.describe()
        ));
        self.outcome = Some((answer, log));
    }
}

fn has_settled(before: &[f64], after: &[f64]) -> bool {
    // What is tiny beside the others may be round-off.
    let least = 1e-9 * DVector::from_row_slice(after).amax();
    before.iter().zip(after).all(|(old, new)| (new - old).abs() <= TOLERANCE * new + least)
}

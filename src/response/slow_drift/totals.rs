//! The statistics of both bands together, and the whole load on each line.

use std::f64::consts::TAU;

use nalgebra::{DMatrix, DVector, Matrix2xX};

use super::loads::Layout;
use super::motion::SlowMotion;
use super::offset::{HeldMotions, MeanOffset};
use super::{devices, envelope};
use crate::diagnostics::{Log, figures, listed};
use crate::model::{Design, Line, LineFaults};
use crate::response::seas::InSea;
use crate::response::statistics::{most_probable_largest, of_both_bands};
use crate::results::{BandAmplitudes, SeaParameters, SlowDrift, SlowDriftMethod};
use crate::waves::{PropagatingMode, SeaState};

/// A slow motion gets a warning if it meets less than this share of critical damping. The waves' own
/// damping of a drifting body, which is left out, is then likely to be the greater part.
const LEAST_DAMPING_RATIO: f64 = 0.01;

/// Second-order theory holds up to this Ursell number HL²/h³, which is 8π²/3.
const HIGHEST_URSELL: f64 = 26.0;

/// A line has come taut if its own curve gives this many times the tension of its tangent.
const TAUT: f64 = 3.0;

/// A moored design in one sea.
pub(super) struct Bands<'a> {
    /// The design in calm water.
    pub rest: &'a Design,
    /// The design at the mean offset.
    pub design: &'a Design,
    pub sea: SeaState<'a>,
    /// The depth that the waves come over. It may be infinite.
    pub depth: f64,
}

impl Bands<'_> {
    /// Completes an answer that has only the waves' band.
    pub fn add(
        &self,
        answer: &mut InSea,
        held: &HeldMotions,
        offset: &MeanOffset,
        motion: SlowMotion,
        method: SlowDriftMethod,
        log: &mut Log,
    ) {
        let slow = self.amplitudes(&motion);
        let statistics = &mut answer.statistics;
        let wave = statistics.own_band();
        [statistics.significant_motion, statistics.maximum_motion] =
            combined([&wave, &slow].map(|band| [&band.significant_motion, &band.maximum_motion]));
        [statistics.significant_restraint, statistics.maximum_restraint] = combined(
            [&wave, &slow].map(|band| [&band.significant_restraint, &band.maximum_restraint]),
        );
        [statistics.significant_tension, statistics.maximum_tension] =
            combined([&wave, &slow].map(|band| [&band.significant_tension, &band.maximum_tension]));
        let [m0, m2] = &motion.devices;
        let of_devices = m0.iter().zip(m2).map(|(&m0, &m2)| self.of_moments([m0, m2]).into());
        devices::add(statistics, &of_devices.collect::<Vec<_>>());
        statistics.wave_frequency = Some(wave);
        statistics.slow_drift = Some(SlowDrift { method, amplitudes: slow });
        let modes = self.design.bodies.modes.iter().zip(&held.drifts);
        let drifting: Vec<&str> = modes.filter(|it| *it.1).map(|(mode, _)| &*mode.name).collect();
        if drifting.is_empty() {
            statistics.mean_motion = offset.displacement.iter().copied().collect();
        } else {
            log.note("drifts-away", format!(
                "nothing restores {}, so a sea gives it no mean offset and no slow drift, and `mean_motion` is left out",
                listed(drifting)
            ));
        }
        self.add_tensions(answer, offset, &motion, log);

        self.warn_if_shallow(log);
        if motion.damping_ratio < LEAST_DAMPING_RATIO {
            log.warn("slow-drift-undamped", format!(
                "in {}, the slow drift meets only {}% of critical damping, so it and the largest loads are far larger than in real water; add viscous damping with --drag or --damping-ratio, since --vortices acts only at the waves' own frequencies",
                self.sea.describe(), figures(100.0 * motion.damping_ratio)
            ));
        }
        answer.slow_motion = Some(SlowMotion { mean: offset.displacement.clone(), ..motion });
    }

    fn warn_if_shallow(&self, log: &mut Log) {
        let SeaParameters { hs, tp, .. } = self.sea.parameters();
        let nu = (TAU / tp).powi(2) / self.design.gravity;
        let wavelength = TAU / PropagatingMode::new(nu, self.depth).wavenumber;
        let ursell = hs * wavelength.powi(2) / self.depth.powi(3);
        if ursell > HIGHEST_URSELL {
            log.warn("slow-drift-shallow", format!(
                "{} has an Ursell number of {ursell:.0} in this depth, and second-order theory holds only up to {HIGHEST_URSELL}. It overstates the long waves that are bound to the groups, and so the slow drift and the design tensions; use a model of nonlinear shallow-water waves",
                self.sea.describe()
            ));
        }
    }

    /// The matrix that takes the motions and the squared angles to the displacement of a fairlead.
    fn fairlead_motion(&self, line: &Line) -> Matrix2xX<f64> {
        let layout = Layout::of(self.design);
        let of_modes = line.load.displacement() * self.design.bodies.rigid_motion(line.body);
        let mut matrix = of_modes.resize_horizontally(layout.modes + layout.bodies, 0.0);
        matrix.set_column(layout.squared_angle(line.body), &(-0.5 * line.load.arm));
        matrix
    }

    /// The significant and the largest amplitude of what has these spectral moments.
    fn of_moments(&self, [m0, m2]: [f64; 2]) -> (f64, f64) {
        let m0 = m0.max(0.0);
        (2.0 * m0.sqrt(), most_probable_largest(m0, m2.max(0.0), self.design.duration))
    }

    fn amplitudes(&self, motion: &SlowMotion) -> BandAmplitudes {
        let of_moments = |moments| self.of_moments(moments);
        let modes = 0..self.design.bodies.modes.len();
        let of_motion = |mode| of_moments(motion.moments.each_ref().map(|it| it[(mode, mode)]));
        let of_restraint = |mode| of_moments(motion.restraints.each_ref().map(|it| it[mode]));
        let of_line = |line: &Line| {
            let rates: DVector<f64> =
                self.fairlead_motion(line).tr_mul(&line.direction) * line.stiffness;
            of_moments(motion.moments.each_ref().map(|it| rates.dot(&(it * &rates))))
        };
        let (significant_motion, maximum_motion) = modes.clone().map(of_motion).unzip();
        let (significant_restraint, maximum_restraint) = modes.map(of_restraint).unzip();
        let (significant_tension, maximum_tension) =
            self.design.restraints.lines.iter().map(of_line).unzip();
        BandAmplitudes {
            significant_motion,
            maximum_motion,
            significant_restraint,
            maximum_restraint,
            significant_tension,
            maximum_tension,
        }
    }

    /// Gives each line its mean and its design tension, and warns of what may happen to it.
    fn add_tensions(
        &self,
        answer: &mut InSea,
        offset: &MeanOffset,
        slow: &SlowMotion,
        log: &mut Log,
    ) {
        let statistics = &mut answer.statistics;
        let mut faults = LineFaults::default();
        let mut taut = Vec::new();
        let lines = self.design.restraints.lines.iter().zip(&self.rest.restraints.lines);
        for (index, (line, at_rest)) in lines.enumerate() {
            let Some(anchorage) = &line.anchorage else {
                let inwards = -0.5 * offset.squared_angles[line.body] * line.load.arm;
                let stretch = line.stretch.dot(&offset.displacement) + line.direction.dot(&inwards);
                let mean = line.stiffness * stretch;
                statistics.mean_tension.push(mean);
                statistics
                    .design_tension
                    .push(line.tension + mean + statistics.maximum_tension[index]);
                continue;
            };
            let motion = self.fairlead_motion(line);
            let of_fairlead = |moments: &DMatrix<f64>| {
                let motion = motion.columns(0, moments.nrows());
                motion * moments * motion.transpose()
            };
            let bands =
                [&answer.motion_moments, &slow.moments].map(|it| it.each_ref().map(of_fairlead));
            let extremes = envelope::extremes(line, anchorage, bands, self.design.duration);
            statistics.mean_tension.push(line.tension - at_rest.tension);
            statistics.design_tension.push(extremes.tension);
            let is_taut =
                extremes.tension > TAUT * (line.tension + statistics.maximum_tension[index]);
            taut.extend(is_taut.then(|| format!("`{}`", anchorage.name)));
            faults.add(anchorage, extremes.goes_slack, extremes.anchor_lift);
        }
        let LineFaults { slack, lifted } = faults;
        let sea = self.sea.describe();
        if !taut.is_empty() {
            log.warn("line-taut", format!(
                "in {sea}, the largest motion pulls {} nearly straight. The motion is that of the softer line at the mean offset, so the design tension is likely far too high; lengthen the line, or make it heavier or more elastic",
                listed(taut)
            ));
        }
        if !slack.is_empty() {
            log.warn("line-slack", format!(
                "in {sea}, the largest motion slackens {}; a line that snaps taut again takes more than its design tension. Give it more pretension",
                listed(slack)
            ));
        }
        if !lifted.is_empty() {
            log.warn("anchor-lifted", format!(
                "in {sea}, the largest motion takes all of a line off the bed, and lifts the anchor of {}; lengthen the line or make it heavier, unless the anchor holds uplift",
                listed(lifted)
            ));
        }
    }
}

/// The significant and the largest amplitudes of some quantities, from those in each band.
fn combined(bands: [[&Vec<f64>; 2]; 2]) -> [Vec<f64>; 2] {
    let both = |item: usize| of_both_bands(bands.map(|band| band.map(|list| list[item])));
    let (significant, maximum) = (0..bands[0][0].len()).map(both).unzip();
    [significant, maximum]
}

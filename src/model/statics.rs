//! The balance of floating bodies at rest.
//!
//! Whatever weight, buoyancy, anchor lines and steady forces leave over goes to the locks, and then to
//! the springs of `--mooring`. A line's static pull F keeps its direction as the body turns, which adds
//! F·r to the stiffness in rotation, with r from the centre to the fairlead. A remainder that is too
//! small for a warning is held likewise, at the body's own centre. The motions then do not depend on the
//! centre.

use nalgebra::{DMatrix, DVector};

use super::bodies::Bodies;
use super::constraints::{Constraints, FreeMotions};
use super::equilibrium::{load_of_stiffness, spring_tension};
use super::joints::Joints;
use super::point_load::PointLoad;
use super::restraints::{Line, Restraints};
use crate::diagnostics::{Log, figures, listed, short};
use crate::element::Point;
use crate::results::BodySummary;
use crate::settings::Settings;

/// A weight or moment that is off by more than this share is out of balance.
const BALANCE: f64 = 2e-3;

/// A load below this share of that allowance is round-off.
const ROUND_OFF: f64 = 1e-5;

/// Lines carry no load in a direction in which they are this much weaker than in their strongest.
const WEAKEST: f64 = 1e-6;

pub(super) struct Statics {
    /// The static tension of each linear spring, in the order of the lines. It is 0 for an anchor line.
    pub tensions: Vec<f64>,
    /// The load in each mode that is left over, of which the locks take their share.
    remainder: DVector<f64>,
}

impl Statics {
    /// `summaries` has the masses of the bodies that float.
    pub fn new(
        bodies: &Bodies,
        summaries: &[BodySummary],
        free: &FreeMotions,
        restraints: &Restraints,
        settings: &Settings,
    ) -> Self {
        let lines = &restraints.lines;
        let mut load = restraints.static_load(bodies);
        for (body, summary) in summaries.iter().enumerate() {
            let Some(properties) = &summary.floating else { continue };
            let buoyancy = settings.density * bodies.hydrostatics[body].force;
            for (component, mode) in bodies.modes.of_body(body).into_iter().enumerate() {
                let lift =
                    bodies.coordinates.displacement(&bodies.modes[mode], properties.cog.into());
                load[mode] += settings.gravity * (buoyancy[component] - properties.mass * lift.y);
            }
        }
        let tensions = match settings.pose {
            None => tensions(bodies, free, lines, &load),
            // In an equilibrium the springs carry what their stretch gives.
            Some(pose) => {
                load += load_of_stiffness(settings, pose);
                let mut tensions = vec![0.0; lines.len()];
                for (tension, spring) in tensions.iter_mut().zip(&settings.moorings) {
                    let drawn = pose.drawn(spring.fairlead);
                    *tension = spring_tension(spring, drawn, pose, settings.tide_height());
                }
                tensions
            }
        };
        for (line, tension) in lines.iter().zip(&tensions) {
            load -= &line.stretch * *tension;
        }
        Self { tensions, remainder: load }
    }

    /// Lets the joints carry their share of what is left over.
    pub fn share_with(&mut self, joints: &mut Joints) {
        self.remainder += joints.carry(&self.remainder);
    }

    /// The stiffness of holding what is left over at the own centres of these bodies.
    pub fn stiffness_of_remainder(
        &self,
        bodies: &Bodies,
        held: &[usize],
        constraints: &Constraints,
    ) -> DMatrix<f64> {
        let mut stiffness = DMatrix::zeros(bodies.modes.len(), bodies.modes.len());
        for &body in held {
            let [horizontal, heave, _] = bodies.modes.of_body(body);
            let holding = |mode| if constraints.locks(mode) { 0.0 } else { -self.remainder[mode] };
            let arm = bodies.own_centres[body] - Point::from(bodies.list[body].centre);
            let load = PointLoad::steady(arm, Point::new(holding(horizontal), holding(heave)));
            stiffness += bodies.stiffness_in_modes(body, &load);
        }
        stiffness
    }

    /// Says what the lines carry, and warns of each body that is still out of balance. It returns the
    /// bodies that are too little out for a warning, but by more than round-off.
    pub fn report(
        &self,
        bodies: &Bodies,
        summaries: &[BodySummary],
        constraints: &Constraints,
        settings: &Settings,
        log: &mut Log,
    ) -> Vec<usize> {
        let Settings { density, gravity, .. } = *settings;
        let hint = match summaries.len() == 1 && settings.joints.is_empty() {
            true => ". For a stock hull or offsets, --equilibrium finds the balance",
            false => "",
        };
        let mut nearly_balanced = Vec::new();
        let mut least_noted = f64::INFINITY;
        for (body, summary) in summaries.iter().enumerate() {
            let Some(properties) = &summary.floating else { continue };
            let name = &summary.name;
            let displaced = density * bodies.hydrostatics[body].force.y;
            let noise = 1e-9 * density * summary.length.powi(2);
            let allowed = gravity * (BALANCE * properties.mass.max(displaced.abs()) + noise);
            least_noted = least_noted.min(allowed);
            let [horizontal, heave, rotation] = bodies.modes.of_body(body);
            let left_in =
                |mode| if constraints.locks(mode) { 0.0 } else { self.remainder[mode].abs() };
            let is_pulled = !(settings.lines.is_empty() && settings.forces.is_empty());
            let per_metre = if settings.axisymmetric { "" } else { "/m" };
            let arm = summary.beam.max(summary.draft);
            let is_out =
                left_in(heave).max(left_in(horizontal)).max(left_in(rotation) / arm) > allowed;
            let cause = if !settings.joints.is_empty() && is_out {
                format!(
                    "weight, buoyancy and the joints leave {name} with a force of ({}, {}) N{per_metre} and a moment of {} N·m{per_metre}; change the masses or the centres of gravity until they balance",
                    figures(self.remainder[horizontal]),
                    figures(self.remainder[heave]),
                    figures(self.remainder[rotation])
                )
            } else if left_in(heave) > allowed {
                let unit = format!("kg{per_metre}");
                let pull = displaced - properties.mass - self.remainder[heave] / gravity;
                let pulled = match is_pulled {
                    true => format!(", and lines and forces add {} {unit},", figures(pull)),
                    false => String::new(),
                };
                let sinkage = -self.remainder[heave] / (density * gravity * summary.waterplane);
                let draft = match summary.draft + sinkage {
                    draft if draft.is_finite() && draft > 0.0 => format!(
                        ", which with upright sides is {} m and not {} m",
                        figures(draft),
                        figures(summary.draft)
                    ),
                    _ => String::new(),
                };
                format!(
                    "{name} has a mass of {} {unit}{pulled} but displaces {} {unit}; give {}, or mesh its true draft{draft}",
                    short(properties.mass),
                    short(displaced),
                    if is_pulled { "a mass that balances" } else { "`--mass auto`" }
                )
            } else if is_pulled && left_in(horizontal) > allowed {
                format!(
                    "the lines and forces on {name} leave a level force of {} N{per_metre}; draw it where they balance",
                    figures(self.remainder[horizontal])
                )
            } else if is_pulled && left_in(rotation) > allowed * arm {
                format!(
                    "the lines and forces on {name} leave a moment of {} N·m{per_metre}; mesh its true heel",
                    figures(self.remainder[rotation])
                )
            } else if left_in(rotation) > allowed * arm {
                let x = summary.centre_of_buoyancy.unwrap_or(summary.centre)[0];
                format!(
                    "weight and buoyancy of {name} leave a moment; put the centre of gravity at x = {} or mesh its true heel",
                    short(x)
                )
            } else {
                if left_in(heave).max(left_in(horizontal)) > ROUND_OFF * allowed {
                    nearly_balanced.push(body);
                }
                continue;
            };
            log.warn("body-out-of-balance", format!(
                "{cause}. No --mooring line carries all of the difference, so the rest is taken to be held at the centre{hint}"
            ));
        }
        let unit = if settings.axisymmetric { "N" } else { "N/m" };
        let pushing = (1..).zip(&self.tensions).filter(|(_, tension)| **tension < -least_noted);
        let pushing: Vec<String> = pushing
            .map(|(line, push)| format!("line {line} with {} {unit}", figures(-push)))
            .collect();
        if !pushing.is_empty() {
            log.warn("mooring-pushes", format!(
                "at rest a --mooring pushes the body: {}. A real line needs more pretension than that, which its tensions leave out; give it as a --line",
                listed(pushing)
            ));
        }
        if self.tensions.iter().any(|&tension| tension > least_noted) {
            let shown = |it: f64| short(if it.abs() > ROUND_OFF * least_noted { it } else { 0.0 });
            log.note("lines-carry-imbalance", format!(
                "the mooring lines carry what weight and buoyancy leave over, with static tensions of {} {unit}; the stiffness of those is included, and the tensions that are reported come on top of them",
                listed(self.tensions[..settings.moorings.len()].iter().map(|&it| shown(it)))
            ));
        }
        nearly_balanced
    }
}

/// The tensions that leave the least of a load on the free motions, and among those the ones with the
/// least strain energy. No line pushes.
fn tensions(bodies: &Bodies, free: &FreeMotions, lines: &[Line], load: &DVector<f64>) -> Vec<f64> {
    let mut tensions = vec![0.0; lines.len()];
    if lines.is_empty() || free.modes.is_empty() {
        return tensions;
    }
    // Loads are measured along free motions that are orthonormal about the bodies' own centres, so that
    // what is least does not depend on the centre.
    let triangle = (bodies.own_displacements() * &free.basis).qr().r().transpose();
    let measured = |load: &DVector<f64>| {
        triangle
            .solve_lower_triangular(&free.basis.tr_mul(load))
            .expect("the motions are independent")
    };
    let is_spring = |line: &Line| line.anchorage.is_none() && line.stiffness > 0.0;
    let mut taut: Vec<usize> = (0..lines.len()).filter(|&line| is_spring(&lines[line])).collect();
    // A line that a lock leaves nothing to do pulls along the free motions by round-off alone.
    taut.retain(|&line| measured(&lines[line].stretch).norm() > WEAKEST);
    while !taut.is_empty() {
        let root = |line: usize| lines[line].stiffness.sqrt();
        let pulls: Vec<_> =
            taut.iter().map(|&it| measured(&lines[it].stretch) * root(it)).collect();
        let factors = DMatrix::from_columns(&pulls).svd(true, true);
        let least = WEAKEST * factors.singular_values.max();
        let shares = factors.solve(&measured(load), least).expect("both factors were computed");
        let (slackest, share) = shares.argmin();
        if share >= 0.0 {
            for (&line, share) in taut.iter().zip(&shares) {
                tensions[line] = share * root(line);
            }
            break;
        }
        taut.remove(slackest);
    }
    tensions
}

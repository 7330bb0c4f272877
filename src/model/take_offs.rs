//! Power take-offs: a damper b and a spring k on the motion d·ξ of a joint or a mode.

use nalgebra::DVector;

use super::bodies::Bodies;
use super::constraints::FreeMotions;
use super::joints::Joints;
use crate::diagnostics::{Error, Result, suggestion};
use crate::settings::{Settings, TakeOffDamping};

/// A motion that the free motions drive by less than this share of its size is held.
const HELD: f64 = 1e-9;

#[derive(Clone)]
pub(crate) struct TakeOff {
    pub name: String,
    /// d.
    pub stroke: DVector<f64>,
    /// The index of the joint that it is on, if it is not on a mode.
    pub joint: Option<usize>,
    /// b, or `None` for the best. Only a given one is among the design's dampers.
    pub damping: Option<f64>,
    pub stiffness: f64,
    /// The displacement that a unit stroke causes: 1, or the bodies' length for a rotation.
    pub arm: f64,
}

impl TakeOff {
    pub(super) fn all(
        settings: &Settings,
        bodies: &Bodies,
        joints: &Joints,
        free: &FreeMotions,
    ) -> Result<Vec<Self>> {
        let mut all = Vec::new();
        for (name, given) in &settings.ptos {
            let refusal = |fault: String| {
                Error::new(
                    "bad-take-off",
                    format!("the take-off `{name}` is on `{}`, {fault}", given.on),
                )
            };
            let joint = joints.list.iter().position(|joint| joint.name == given.on);
            let stroke = match joint {
                Some(joint) => joints.list[joint].motion().ok_or_else(|| {
                    refusal("which is rigid; make that a hinge or a slider".into())
                })?,
                None => of_mode(&given.on, settings, bodies, free).map_err(refusal)?,
            };
            let arm = if settings.turns(given) { bodies.length() } else { 1.0 };
            if arm * free.basis.tr_mul(&stroke).norm() < HELD {
                return Err(refusal(
                    "which cannot move; give its body a mass, and take the lock off it".into(),
                ));
            }
            let damping = match given.damping {
                TakeOffDamping::Best => None,
                TakeOffDamping::Given(damping) => Some(damping),
            };
            all.push(Self {
                name: name.clone(),
                stroke,
                joint,
                damping,
                stiffness: given.stiffness,
                arm,
            });
        }
        Ok(all)
    }
}

/// The d of a mode, such as `heave` or `body_2.heave`. The error says what is wrong with the name.
fn of_mode(
    name: &str,
    settings: &Settings,
    bodies: &Bodies,
    free: &FreeMotions,
) -> std::result::Result<DVector<f64>, String> {
    let modes = &bodies.modes;
    let mut named = bodies.modes_called(name);
    if named.len() > 1 && named.iter().any(|&mode| free.moves(mode)) {
        named.retain(|&mode| free.moves(mode));
    }
    match named[..] {
        [] => {
            let known = settings.joints.keys().chain(modes.iter().map(|mode| &mode.name));
            Err(format!(
                "which is no joint and no mode; {}",
                suggestion(name, known.map(String::as_str))
            ))
        }
        [mode, _, ..] if free.moves(mode) => {
            Err(format!("which several bodies have; name one, as in {}", modes[mode].name))
        }
        [mode, ..] => Ok(DVector::from_fn(modes.len(), |other, _| f64::from(other == mode))),
    }
}

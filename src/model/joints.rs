//! Joints: each holds some of the relative motion Dξ = T_Aξ_A − T_Bξ_B of two bodies at its point.
//!
//! Each direction h that it holds gives the row hD of the constraints Jξ = 0, and its multiplier λ gives
//! the load λh on A. A static load F₀ adds a stiffness, as its arms and B's axes turn:
//!
//! ```text
//! K = (F₀·r_A) a_Aᵀa_A − (F₀·r_B) a_Bᵀa_B − a_Bᵀw − wᵀa_B,   w = F₀^⊥·D
//! ```
//!
//! Here a picks a body's anticlockwise angle from ξ, and r leads from its centre to the joint.

use nalgebra::{DMatrix, DVector, Matrix3xX, RowDVector};

use super::bodies::Bodies;
use super::constraints::Constraints;
use crate::diagnostics::{Error, Log, Result, place, suggestion};
use crate::element::{Point, perp};
use crate::equation::Vector3;
use crate::modes::Motion;
use crate::results::BodySummary;
use crate::settings::devices::GROUND;
use crate::settings::{self, JointKind, Settings};

/// Singular values of the scaled constraints below this are those of locks that repeat each other.
const REPEATED: f64 = 1e-10;

/// A joint further from a body than this many times its size gets a warning.
const FAR: f64 = 3.0;

#[derive(Clone)]
pub(crate) struct Joint {
    pub name: String,
    /// D. Its third row is the relative roll or pitch.
    relative: Matrix3xX<f64>,
    /// The direction that it leaves free, among the rows of D.
    pub free: Option<Vector3>,
    /// The directions that it holds.
    held: Vec<Vector3>,
    /// The index of its first row among the constraints.
    first_row: usize,
    /// r and a, of A and of B. The ground has zeros.
    ends: [(Point, RowDVector<f64>); 2],
    /// The load on A at rest: Fx, Fy and the moment about the joint.
    pub static_load: Vector3,
}

#[derive(Clone, Default)]
pub(crate) struct Joints {
    pub list: Vec<Joint>,
    /// The matrix that takes a load Jᵀλ in each mode to λ, by least squares.
    multipliers: DMatrix<f64>,
}

impl Joints {
    /// Adds the joints' rows to the constraints, which must have those of the locks and the held bodies.
    pub(super) fn new(
        settings: &Settings,
        bodies: &Bodies,
        summaries: &[BodySummary],
        constraints: &mut Constraints,
        log: &mut Log,
    ) -> Result<Self> {
        let mut list = Vec::new();
        for (name, given) in &settings.joints {
            let joined = joined_bodies(name, given, summaries)?;
            let joint = Joint::new(name, given, joined, bodies, constraints.rows().len());
            warn_if_far(name, given.point.into(), joined, bodies, log);
            let free_before = constraints.free_motions(&bodies.modes).modes.len();
            let links_floating =
                joined.iter().all(|it| it.is_some_and(|it| summaries[it].floating.is_some()));
            for direction in &joint.held {
                constraints.add(joint.relative.tr_mul(direction), links_floating);
            }
            if free_before != constraints.free_motions(&bodies.modes).modes.len() + joint.held.len()
            {
                return Err(bad_joint(format!(
                    "the joint `{name}` holds a motion that a lock or another joint holds already, so nothing says how they share its load; leave one of them out, or make this one a hinge or a slider"
                )));
            }
            list.push(joint);
        }
        if list.is_empty() {
            return Ok(Self::default());
        }
        // Loads are measured about the bodies' own centres, so that what is least does not depend on the centre.
        let measure =
            bodies.own_displacements().transpose().try_inverse().expect("it is triangular");
        let mut loads = &measure * DMatrix::from_columns(constraints.rows());
        let sizes: Vec<f64> =
            loads.column_iter_mut().map(|mut load| load.normalize_mut()).collect();
        let mut multipliers =
            loads.pseudo_inverse(REPEATED).expect("the bound is positive") * measure;
        for (mut row, size) in multipliers.row_iter_mut().zip(sizes) {
            row /= size;
        }
        Ok(Self { list, multipliers })
    }

    /// Each joint's load on its body A, if the constraints together exert this load in each mode.
    pub fn loads(&self, in_modes: &DVector<f64>) -> Vec<Vector3> {
        let load = |joint: &Joint| {
            let multipliers = self.multipliers.rows(joint.first_row, joint.held.len()) * in_modes;
            joint.held.iter().zip(&multipliers).map(|(direction, &size)| direction * size).sum()
        };
        self.list.iter().map(load).collect()
    }

    /// Gives the joints their share of a load at rest, and returns what they exert in each mode.
    pub(super) fn carry(&mut self, load: &DVector<f64>) -> DVector<f64> {
        let mut exerted = DVector::zeros(load.len());
        let loads = self.loads(&-load);
        for (joint, static_load) in self.list.iter_mut().zip(loads) {
            joint.static_load = static_load;
            exerted += joint.relative.tr_mul(&static_load);
        }
        exerted
    }
}

impl Joint {
    fn new(
        name: &str,
        given: &settings::Joint,
        joined: [Option<usize>; 2],
        bodies: &Bodies,
        first_row: usize,
    ) -> Self {
        let count = bodies.modes.len();
        let point = Point::from(given.point);
        let mut relative = Matrix3xX::zeros(count);
        let mut ends = [(); 2].map(|()| (Point::zeros(), RowDVector::zeros(count)));
        for ((body, sign), end) in joined.into_iter().zip([1.0, -1.0]).zip(&mut ends) {
            let Some(body) = body else { continue };
            for index in bodies.modes.of_body(body) {
                let mode = &bodies.modes[index];
                let displacement = bodies.coordinates.displacement(mode, point).xy();
                relative
                    .set_column(index, &(sign * displacement.push(f64::from(mode.is_rotation()))));
            }
            *end = (
                point - Point::from(bodies.list[body].centre),
                bodies.rigid_motion(body).row(2).into(),
            );
        }
        let (sin, cos) = given.angle.unwrap_or(90.0).to_radians().sin_cos();
        // A slider along an axis must not join the other translation by round-off.
        let [sin, cos] = [sin, cos].map(|it| if it.abs() < 1e-15 { 0.0 } else { it });
        let (free, held) = match given.kind {
            JointKind::Hinge => (Some(Vector3::z()), vec![Vector3::x(), Vector3::y()]),
            JointKind::Slider => (
                Some(Vector3::new(cos, sin, 0.0)),
                vec![Vector3::new(-sin, cos, 0.0), Vector3::z()],
            ),
            JointKind::Rigid => (None, vec![Vector3::x(), Vector3::y(), Vector3::z()]),
        };
        Self {
            name: name.into(),
            relative,
            free,
            held,
            first_row,
            ends,
            static_load: Vector3::zeros(),
        }
    }

    /// The row d for which d·ξ is the motion that it leaves free.
    pub fn motion(&self) -> Option<DVector<f64>> {
        Some(self.relative.tr_mul(&self.free?))
    }

    /// The change of its load for a unit motion in each mode, as its static force turns with B.
    pub fn turning_load(&self) -> Matrix3xX<f64> {
        perp(self.static_load.xy()).push(0.0) * &self.ends[1].1
    }

    /// K, from its static load.
    pub(super) fn stiffness(&self) -> DMatrix<f64> {
        let force = self.static_load.xy();
        let [(arm_a, turn_a), (arm_b, turn_b)] = &self.ends;
        let across = turn_b.transpose() * (perp(force).push(0.0).transpose() * &self.relative);
        force.dot(arm_a) * turn_a.transpose() * turn_a
            - force.dot(arm_b) * turn_b.transpose() * turn_b
            - across.transpose()
            - across
    }
}

fn bad_joint(message: String) -> Error {
    Error::new("bad-joint", message)
}

/// The indices of A and B, with `None` for the ground.
fn joined_bodies(
    name: &str,
    joint: &settings::Joint,
    bodies: &[BodySummary],
) -> Result<[Option<usize>; 2]> {
    let is_mode = |motion: Motion| [false, true].map(|round| motion.name(round)).contains(&name);
    if Motion::ALL.into_iter().any(is_mode) {
        return Err(bad_joint(format!(
            "the joint `{name}` has the name of a mode, so a take-off could not tell them apart; give it another"
        )));
    }
    let index = |wanted: &String| {
        let found = bodies.iter().position(|body| body.name.eq_ignore_ascii_case(wanted));
        if found.is_none() && !wanted.eq_ignore_ascii_case(GROUND) {
            let known = bodies.iter().map(|body| &*body.name).chain([GROUND]);
            return Err(bad_joint(format!(
                "the joint `{name}` is on `{wanted}`, which is no body; {}",
                suggestion(wanted, known)
            )));
        }
        Ok(found)
    };
    let joined = [index(&joint.bodies[0])?, index(&joint.bodies[1])?];
    let fault = if joined[0] == joined[1] {
        "joins a body to itself; name two bodies, or a body and then ground"
    } else if joined[0].is_none() {
        "names the ground first; name the body first, since the loads are those on it"
    } else if joined.iter().flatten().all(|&body| bodies[body].floating.is_none()) {
        "is on no body that floats; give a mass, such as `--mass auto`"
    } else {
        return Ok(joined);
    };
    Err(bad_joint(format!("the joint `{name}` {fault}")))
}

fn warn_if_far(
    name: &str,
    point: Point,
    joined: [Option<usize>; 2],
    bodies: &Bodies,
    log: &mut Log,
) {
    let is_far = |&body: &usize| {
        bodies.extents[body].beyond(point).max() > FAR * bodies.extents[body].size()
    };
    if joined.iter().flatten().all(is_far) {
        log.warn("joint-far-from-body", format!(
            "the joint `{name}` is at {}, far from what it joins; give it in metres, with y up from still water",
            place(point.x, point.y)
        ));
    }
}

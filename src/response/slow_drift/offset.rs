//! The mean offset of moored bodies in a sea. Buoyancy is linear in it, and anchor lines are not.

use nalgebra::{DMatrix, DVector, Matrix2};

use super::loads::{self, Layout};
use crate::element::Point;
use crate::model::{BalanceSearch, Design, FreeMotions, Loading, PointLoad, Restraints};
use crate::modes::Motion;

/// A stiffness within this share of the natural one is none.
const NO_STIFFNESS: f64 = 1e-9;

/// A mode drifts if it has this share of a motion that nothing restores.
const TAKES_PART: f64 = 1e-3;

/// The longest step of the search, over the greater of the bodies' size and the longest line.
const LONGEST_STEP: f64 = 0.02;

/// The free motions that something restores. Any other drifts away, and has neither a mean offset nor
/// a slow band.
pub(super) struct HeldMotions {
    pub motions: FreeMotions,
    /// For each mode, whether it takes part in a motion that drifts.
    pub drifts: Vec<bool>,
}

impl HeldMotions {
    pub fn new(design: &Design) -> Self {
        let free = &design.free;
        let mut drifts = vec![false; design.bodies.modes.len()];
        if free.modes.is_empty() {
            return Self { motions: free.clone(), drifts };
        }
        // An anchor line that hangs slack holds its fairlead all the same, once that has moved.
        let mut restoring = design.restoring();
        for line in design.restraints.lines.iter().filter(|line| line.anchorage.is_some()) {
            let stiffness = design.unit_stiffness * Matrix2::identity();
            let spring = PointLoad { arm: line.load.arm, force: Point::zeros(), stiffness };
            restoring += design.bodies.stiffness_in_modes(line.body, &spring);
        }
        // In motions that are orthonormal about the bodies' own centres, those that are held do not depend
        // on the centre.
        let triangle = (design.bodies.own_displacements() * &free.basis).qr().r();
        let basis = &free.basis * triangle.try_inverse().expect("the motions are independent");
        let eigen = basis.tr_mul(&(restoring * &basis)).symmetric_part().symmetric_eigen();
        let mut columns = Vec::new();
        let mut modes = Vec::new();
        for (shape, stiffness) in eigen.eigenvectors.column_iter().zip(&eigen.eigenvalues) {
            let motion = &basis * shape;
            if stiffness.abs() > NO_STIFFNESS * design.unit_stiffness {
                columns.push(motion);
                modes.push(free.modes[shape.iamax()]);
                continue;
            }
            let displacements = design.bodies.own_displacements() * motion;
            for (drifts, displacement) in drifts.iter_mut().zip(&displacements) {
                *drifts |= displacement.abs() > TAKES_PART * displacements.amax();
            }
        }
        if columns.len() == free.modes.len() {
            return Self { motions: free.clone(), drifts };
        }
        let basis = DMatrix::from_fn(drifts.len(), columns.len(), |mode, it| columns[it][mode]);
        Self { motions: FreeMotions { basis, modes }, drifts }
    }
}

/// Whether a design has seas, and something that holds a floating body in sway or surge, or a line.
pub(crate) fn is_moored(design: &Design) -> bool {
    if !(design.has_seas() && design.any_floats()) {
        return false;
    }
    let mut modes = design.bodies.modes.iter().zip(HeldMotions::new(design).drifts);
    !design.restraints.lines.is_empty()
        || modes.any(|(mode, drifts)| {
            let floats = design.summaries.get(mode.body).is_some_and(|it| it.floating.is_some());
            mode.motion == Motion::Horizontal && floats && !drifts
        })
}

pub(super) struct MeanOffset {
    /// In each mode.
    pub displacement: DVector<f64>,
    /// ⟨α²⟩ of each body.
    pub squared_angles: DVector<f64>,
}

impl MeanOffset {
    pub fn none(design: &Design) -> Self {
        let Layout { modes, bodies } = Layout::of(design);
        Self { displacement: DVector::zeros(modes), squared_angles: DVector::zeros(bodies) }
    }

    /// The offset of a design from rest, under the mean of z. `None` if there is no stable one.
    pub fn new(design: &Design, held: &HeldMotions, mean: &DVector<f64>) -> Option<Self> {
        let layout = Layout::of(design);
        let squared_angles = mean.rows(layout.squared_angle(0), layout.bodies).into_owned();
        let mut load = mean.rows(0, layout.modes).into_owned();
        let mut linear = design.restraints.steady_forces.clone();
        let springs = design.restraints.lines.iter().filter(|line| line.anchorage.is_none());
        linear.extend(springs.map(|line| (line.body, line.load)));
        for body in 0..layout.bodies {
            let [.., rotation] = design.bodies.modes.of_body(body);
            load[rotation] += mean[layout.restraint_moment(body)];
            linear.extend(loads::weight(design, body, 0.0).map(|weight| (body, weight)));
        }
        for (body, point_load) in &linear {
            load += loads::for_squared_angle(design, *body, point_load) * squared_angles[*body];
        }

        let basis = &held.motions.basis;
        let coordinates = if basis.ncols() == 0 {
            DVector::zeros(0)
        } else if design.restraints.has_anchor_lines() {
            on_anchor_lines(design, &held.motions, &load, &squared_angles)?
        } else {
            held.motions.reduced(&design.restoring()).lu().solve(&basis.tr_mul(&load))?
        };
        Some(Self { displacement: basis * coordinates, squared_angles })
    }

    /// The restraints of a design at rest, as they are at this offset.
    pub fn restraints(&self, design: &Design) -> Restraints {
        design.restraints.displaced(&design.bodies, &self.displacement, &self.squared_angles)
    }

    pub fn halfway_from(&self, other: &Self) -> Self {
        Self {
            displacement: self.displacement.lerp(&other.displacement, 0.5),
            squared_angles: self.squared_angles.lerp(&other.squared_angles, 0.5),
        }
    }
}

/// The coordinates at which the anchor lines and the linear stiffness balance a load.
fn on_anchor_lines(
    design: &Design,
    motions: &FreeMotions,
    load: &DVector<f64>,
    squared_angles: &DVector<f64>,
) -> Option<DVector<f64>> {
    let Design { bodies, restraints, .. } = design;
    let restoring = design.restoring();
    let at_rest = restraints.static_load(bodies);
    let mut linear = restoring.clone();
    let mut size = bodies.length();
    for line in &restraints.lines {
        if let Some(anchorage) = &line.anchorage {
            linear -= bodies.stiffness_in_modes(line.body, &line.load);
            size = size.max(anchorage.catenary.length);
        }
    }
    let loading = |coordinates: &DVector<f64>| {
        let displacement = &motions.basis * coordinates;
        let moved = restraints.displaced(bodies, &displacement, squared_angles);
        let load = load + moved.static_load(bodies) - &at_rest - &linear * displacement;
        let stiffness = &restoring + moved.stiffness - &restraints.stiffness;
        Loading { load: motions.basis.tr_mul(&load), stiffness: motions.reduced(&stiffness) }
    };
    let longest_steps = DVector::repeat(motions.modes.len(), LONGEST_STEP * size);
    let search = BalanceSearch { longest_steps, stiffness: design.unit_stiffness };
    // A body that turns by a radian has capsized.
    let is_lost = |coordinates: &DVector<f64>| {
        let displacement = &motions.basis * coordinates;
        bodies
            .modes
            .iter()
            .zip(&displacement)
            .any(|(mode, it)| mode.is_rotation() && it.abs() > 1.0)
    };
    search.run(loading, is_lost).ok()
}

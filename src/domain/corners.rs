//! The points of the boundary where the flow may be singular.

use std::f64::consts::PI;

use rustc_hash::FxHashMap;

use super::{Domain, Face, Role};
use crate::element::Point;
use crate::mesh::{CellSide, Grid};

/// Kinks below these angles, in radians, are noise: of rounded coordinates between straight
/// faces, and of polynomial arcs between curved ones.
const LEAST_KINK: f64 = 1e-4;
const LEAST_KINK_OF_ARCS: f64 = 0.01;

/// A kink below this angle is taken for a joint of a faceted curve.
const SLIGHT_KINK: f64 = 0.4;

/// A hull slopes if the sine of its angle from the vertical is above this.
const SLOPING: f64 = 0.1;

/// Where two faces meet. The water fills `angle`, anticlockwise from the first to the second.
#[derive(Clone, Debug)]
pub(crate) struct Joint {
    pub vertex: usize,
    pub position: Point,
    /// The face that starts here, and the one that ends here.
    pub faces: [Face; 2],
    /// Unit tangents along the two faces, away from the joint.
    pub directions: [Point; 2],
    pub angle: f64,
    /// Whether either face is an arc.
    pub curved: bool,
    /// The cells round the vertex, from the first face to the second.
    pub fan: Vec<Wedge>,
}

/// One cell at a joint.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wedge {
    /// The side that starts at the joint.
    pub at: CellSide,
    /// The angle of the wedge's middle from the joint's first face.
    pub bearing: f64,
}

impl Joint {
    /// How far the boundary turns here, in radians.
    pub fn kink(&self) -> f64 {
        (self.angle - PI).abs()
    }

    /// Whether both faces are of one body, or both are fixed.
    pub fn is_rigid(&self) -> bool {
        let [first, second] = self.faces.map(|face| face.role);
        first == second || (first.is_fixed() && second.is_fixed())
    }

    pub fn is_slight(&self) -> bool {
        self.is_rigid() && self.kink() < SLIGHT_KINK
    }

    /// Whether it is the free edge of a plate.
    pub fn is_tip(&self) -> bool {
        (self.angle - 2.0 * PI).abs() < 1e-8
    }

    /// Whether a body meets the free surface without any slope, as a plate that lies on it does.
    pub fn is_awash(&self) -> bool {
        self.is_waterline() && self.angle.sin().abs() < 1e-6
    }

    /// Whether a body meets the free surface well off the vertical.
    pub fn is_sloping_waterline(&self) -> bool {
        self.is_waterline() && self.angle.cos().abs() > SLOPING
    }

    fn is_waterline(&self) -> bool {
        let roles = self.faces.map(|face| face.role);
        roles.contains(&Role::FreeSurface) && roles.iter().any(|role| role.is_body())
    }

    /// A kink or a change of condition, away from the open boundaries.
    pub fn is_corner(&self) -> bool {
        let open = self.faces.iter().any(|face| face.role.is_open() || face.role == Role::Axis);
        let least = if self.curved { LEAST_KINK_OF_ARCS } else { LEAST_KINK };
        !open && (!self.is_rigid() || self.kink() > least)
    }
}

impl Domain {
    /// The joints that follow one another along the boundary, with its length between them.
    pub fn neighbours(&self, joints: &[Joint]) -> Vec<([usize; 2], f64)> {
        let starts: FxHashMap<_, usize> =
            joints.iter().map(|joint| joint.faces[0].at).zip(0..).collect();
        let mut pairs = Vec::new();
        for mut sides in self.grid.loops() {
            let Some(first) = sides.iter().position(|side| starts.contains_key(side)) else {
                continue;
            };
            sides.rotate_left(first);
            let mut previous = starts[&sides[0]];
            let mut length = 0.0;
            for (i, &side) in sides.iter().enumerate() {
                length += self.grid.chord(side);
                if let Some(&next) = starts.get(&sides[(i + 1) % sides.len()]) {
                    pairs.push(([previous, next], length));
                    (previous, length) = (next, 0.0);
                }
            }
        }
        pairs
    }

    /// Every vertex of the solid boundary, in the order of the faces that start there.
    pub fn joints(&self) -> Vec<Joint> {
        let roles: FxHashMap<CellSide, Role> =
            self.faces.iter().map(|face| (face.at, face.role)).collect();
        let joints = self.faces.iter().map(|&face| joint(&self.grid, face, &roles));
        joints.filter(|joint| joint.faces.iter().any(|face| face.role.is_solid())).collect()
    }
}

fn joint(grid: &Grid, first: Face, roles: &FxHashMap<CellSide, Role>) -> Joint {
    let tangent = |at: CellSide, t: f64| grid.geometry(at.cell).tangent(at.side, t).normalize();
    let (mut fan, mut angle, mut leaving) = (Vec::new(), 0.0, first.at);
    let last = loop {
        let sides = grid.cells[leaving.cell].shape.sides();
        let arriving = CellSide { cell: leaving.cell, side: (leaving.side + sides - 1) % sides };
        let (from, to) = (tangent(leaving, 0.0), -tangent(arriving, 1.0));
        let opening = from.perp(&to).abs().atan2(from.dot(&to));
        fan.push(Wedge { at: leaving, bearing: angle + 0.5 * opening });
        angle += opening;
        match grid.across(arriving) {
            Some(next) => leaving = next,
            None => break arriving,
        }
    };
    let bends = |at: CellSide| (tangent(at, 0.0) - tangent(at, 1.0)).norm() > 1e-6;
    let vertex = grid.ends(first.at)[0];
    Joint {
        vertex,
        position: grid.vertices[vertex],
        faces: [first, Face { at: last, role: roles[&last] }],
        directions: [tangent(first.at, 0.0), -tangent(last, 1.0)],
        angle,
        curved: bends(first.at) || bends(last),
        fan,
    }
}

//! The modes of programs that work in 3D, with z up, in terms of our three.

use crate::modes::{Modes, Motion};
use crate::results::{Frequency, Results};

/// One mode of one body, as another program numbers it.
#[derive(Clone, Copy)]
pub(super) struct SpatialMode {
    pub body: usize,
    pub name: &'static str,
    /// Our motion that it is a turned copy of. Yaw has none, since it moves no water.
    motion: Option<Motion>,
    /// The index of that motion among the modes of the results.
    index: Option<usize>,
    plane: Plane,
    /// −1 where it runs against our motion.
    sign: f64,
}

/// The vertical plane in which a mode moves. Modes in different planes do not couple.
#[derive(Clone, Copy, PartialEq)]
enum Plane {
    Xz,
    Yz,
    /// Along or about the axis.
    Any,
}

/// A quarter turn about z takes surge to sway, and pitch to roll backwards.
const OF_REVOLUTION: &[(&str, Option<Motion>, Plane, f64)] = &[
    ("Surge", Some(Motion::Horizontal), Plane::Xz, 1.0),
    ("Sway", Some(Motion::Horizontal), Plane::Yz, 1.0),
    ("Heave", Some(Motion::Heave), Plane::Any, 1.0),
    ("Roll", Some(Motion::Rotation), Plane::Yz, -1.0),
    ("Pitch", Some(Motion::Rotation), Plane::Xz, 1.0),
    ("Yaw", None, Plane::Any, 1.0),
];

/// A section lies in the plane of y and z.
const OF_SECTION: &[(&str, Option<Motion>, Plane, f64)] = &[
    ("Sway", Some(Motion::Horizontal), Plane::Yz, 1.0),
    ("Heave", Some(Motion::Heave), Plane::Yz, 1.0),
    ("Roll", Some(Motion::Rotation), Plane::Yz, 1.0),
];

impl SpatialMode {
    /// The modes of each body in turn: six for a body of revolution, and three for a section.
    pub fn all(results: &Results) -> Vec<Self> {
        let table = if results.settings.axisymmetric { OF_REVOLUTION } else { OF_SECTION };
        let ours = Modes::of(results);
        let mut modes = Vec::new();
        for body in 0..results.bodies.len() {
            for &(name, motion, plane, sign) in table {
                let index = motion.map(|motion| ours.of_body(body)[motion as usize]);
                modes.push(Self { body, name, motion, index, plane, sign });
            }
        }
        modes
    }

    pub fn is_rotation(self) -> bool {
        matches!(self.motion, None | Some(Motion::Rotation))
    }

    /// This mode's index among the modes of the results.
    pub fn ours(self) -> Option<usize> {
        self.index
    }

    /// The entry in this mode's row and another's column, of a matrix over all our modes.
    pub fn coupling(self, column: Self, matrix: &[Vec<f64>]) -> f64 {
        match (self.ours(), column.ours()) {
            (Some(i), Some(j)) if self.plane == column.plane => {
                self.sign * column.sign * matrix[i][j]
            }
            _ => 0.0,
        }
    }

    /// The same entry of a 3 × 3 matrix of this mode's own body.
    pub fn coupling_in_body(self, column: Self, matrix: &[Vec<f64>]) -> f64 {
        if self.body != column.body {
            return 0.0;
        }
        let in_body = |mode: Self| Self { index: mode.motion.map(|it| it as usize), ..mode };
        in_body(self).coupling(in_body(column), matrix)
    }

    /// The share of our load that acts in this mode of a body of revolution, when the waves travel
    /// at `heading` degrees from +x.
    pub fn share_at(self, heading: i32) -> f64 {
        // Exactly zero at right angles, where the cosine in radians leaves round-off.
        let cos = |degrees: i32| match degrees.rem_euclid(180) {
            90 => 0.0,
            _ => f64::from(degrees).to_radians().cos(),
        };
        match self.plane {
            Plane::Xz => self.sign * cos(heading),
            Plane::Yz => self.sign * cos(heading - 90),
            Plane::Any => self.sign,
        }
    }
}

/// The entries that have waves, in rising order of frequency. Readers work in single precision and
/// refuse a frequency that comes twice, so of those that it cannot tell apart only one is kept.
pub(super) fn in_waves(results: &Results) -> Vec<&Frequency> {
    let mut entries: Vec<&Frequency> =
        results.frequencies.iter().filter(|entry| !entry.excitation.is_empty()).collect();
    entries.sort_by(|a, b| a.omega.total_cmp(&b.omega));
    entries.dedup_by(|next, kept| next.omega < kept.omega * (1.0 + 1e-6));
    entries
}

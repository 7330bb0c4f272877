//! The sharp edges that shed vortices, and the law by which each does.
//!
//! Small vortices feel only their own corner (Graham, 1980). Seen from outside them, the potential is
//!
//! ```text
//! φ ≈ φ₀ + (c r^m + d r^−m) cos mθ,   d = −iσc
//! ```
//!
//! Vortices of the size ℓ = (|c|/ω)^(1/(2−m)) take kρω²ℓ⁴ in each cycle, so σ = kℓ^(2m)/π².

use std::f64::consts::PI;

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashSet;

use crate::boundary::Boundaries;
use crate::domain::{Domain, Joint, Role};
use crate::element::Point;
use crate::mesh::{CellSide, nearest_on_segment};
use crate::results::Corner;

/// k at the tip of a plate. It gives a plate the measured drag coefficient 10 KC^(−1/3). Other corners
/// have this times (2 − 2m)³, which gives a square the measured 3.0.
const AT_A_TIP: f64 = 3.6;

/// Two corners make a blunt end if together they turn by this angle, in radians.
const BLUNT_TURN: f64 = 150.0 * PI / 180.0;

/// A blunt end of thickness t sheds as one edge once ℓ exceeds this many t. The figure is derived: a
/// thinning plate then loses what a plate of no thickness does.
const MERGING: f64 = 13.0;

/// The law holds for vortices of up to this many spans of a plate.
const SPANS: f64 = 6.0;

/// A kink below this angle, in radians, may be a joint of a faceted curve.
const LARGEST_FACET_KINK: f64 = 0.8;

/// Two neighbouring facets of one curve differ in length by less than this factor.
const UNEVEN_FACETS: f64 = 2.5;

#[derive(Clone, Debug)]
pub(crate) struct Edge {
    pub position: Point,
    /// m.
    pub exponent: f64,
    /// The length of the face that joins it to the other corner of a blunt end, if it is on one.
    thickness: Option<f64>,
    /// The size of the largest vortices for which the law holds.
    pub range: f64,
}

impl Edge {
    /// The edges of a section. A facet of a curve is none, nor is a corner of a face that takes power.
    pub(super) fn all(domain: &Domain, boundaries: &Boundaries) -> Vec<Self> {
        let lossy = boundaries.list.iter().filter(|boundary| boundary.dissipates());
        let lossy: FxHashSet<CellSide> = lossy.flat_map(|it| it.faces.iter().copied()).collect();
        let mut corners = domain.joints();
        corners.retain(Joint::is_corner);
        let sides = sides_of(domain, &corners);
        let solids = joined_solids(domain);

        let mut edges = Vec::new();
        for (index, corner) in corners.iter().enumerate() {
            let has_plain_faces =
                corner.faces.iter().all(|face| face.role.is_solid() && !lossy.contains(&face.at));
            if !is_sharp(corner) || !has_plain_faces || is_on_a_curve(&corners, &sides, index) {
                continue;
            }
            let is_blunt_end = |side: &&Side| {
                let other = &corners[side.to];
                let are_corners = is_sharp(other) && !other.is_tip() && !corner.is_tip();
                are_corners && corner.kink() + other.kink() >= BLUNT_TURN
            };
            let ends = sides[index].iter().filter(is_blunt_end);
            let thickness = ends.map(|side| side.length).reduce(f64::min);
            let [first, second] = sides[index].map(|side| side.length);
            let of_faces = match thickness {
                _ if corner.is_tip() => SPANS * first.min(second),
                // The corners of a thin plate's end shed as its tip would.
                Some(end) if SPANS * end < first.max(second) => SPANS * first.max(second),
                _ => first.min(second),
            };
            edges.push(Self {
                position: corner.position,
                exponent: PI / corner.angle,
                thickness,
                range: of_faces.min(clearance(domain, &solids, corner)),
            });
        }
        edges
    }

    /// ℓ, for the strength c over ω.
    pub fn vortex_size(&self, excursion: f64) -> f64 {
        excursion.powf(1.0 / (2.0 - self.exponent))
    }

    /// σ, for vortices of the size ℓ.
    pub fn resistance(&self, size: f64) -> f64 {
        let of_corner = AT_A_TIP * (2.0 - 2.0 * self.exponent).powi(3);
        let merged = |thickness: f64| (MERGING * thickness / size).powf(4.0 / 9.0).min(1.0);
        of_corner * self.thickness.map_or(1.0, merged) * size.powf(2.0 * self.exponent) / (PI * PI)
    }

    /// The mean power of Rayleigh-distributed amplitudes, over that of their root mean square.
    pub fn rayleigh_factor(&self) -> f64 {
        libm::tgamma(2.0 + self.exponent / (2.0 - self.exponent))
    }
}

/// The stretch of boundary from one corner to the next.
#[derive(Clone, Copy, Default)]
struct Side {
    /// The index of the corner at its other end.
    to: usize,
    length: f64,
}

/// The side after each corner, and the side before it.
fn sides_of(domain: &Domain, corners: &[Joint]) -> Vec<[Side; 2]> {
    let mut sides = vec![[Side::default(); 2]; corners.len()];
    for ([from, to], length) in domain.neighbours(corners) {
        sides[from][0] = Side { to, length };
        sides[to][1] = Side { to: from, length };
    }
    sides
}

fn is_sharp(corner: &Joint) -> bool {
    PI / corner.angle <= Corner::SHARP_BELOW
}

/// Whether a corner is one of three in a row that turn a little, the same way, at like distances.
fn is_on_a_curve(corners: &[Joint], sides: &[[Side; 2]], corner: usize) -> bool {
    let turns_a_little = |index: usize| {
        let corner = &corners[index];
        corner.is_rigid() && corner.angle > PI && corner.kink() < LARGEST_FACET_KINK
    };
    let is_middle = |index: usize| {
        let [after, before] = sides[index];
        [index, after.to, before.to].into_iter().all(turns_a_little)
            && after.length.max(before.length) < UNEVEN_FACETS * after.length.min(before.length)
    };
    [corner, sides[corner][0].to, sides[corner][1].to].into_iter().any(is_middle)
}

/// The vertices, in sets that an unbroken stretch of solid boundary joins.
fn joined_solids(domain: &Domain) -> UnionFind<usize> {
    let mut joined = UnionFind::new(domain.grid.vertices.len());
    for face in domain.solid_faces() {
        let [from, to] = domain.grid.ends(face);
        joined.union(from, to);
    }
    joined
}

/// The distance from a corner to the free surface, or to a solid other than its own.
fn clearance(domain: &Domain, solids: &UnionFind<usize>, corner: &Joint) -> f64 {
    let mut least = f64::INFINITY;
    for face in &domain.faces {
        let is_own = solids.equiv(domain.grid.ends(face.at)[0], corner.vertex);
        if face.role == Role::FreeSurface || (face.role.is_solid() && !is_own) {
            let [from, to] = domain.grid.end_points(face.at);
            least =
                least.min((nearest_on_segment(from, to, corner.position) - corner.position).norm());
        }
    }
    least
}

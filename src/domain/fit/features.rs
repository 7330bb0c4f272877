//! The local feature size at each corner: how far its own singular flow reaches undisturbed.

use std::collections::BTreeSet;
use std::f64::consts::{PI, TAU};

use crate::domain::{Domain, Joint, Role};
use crate::element::Point;
use crate::mesh::{BoundaryIndex, Feature, SizeField};

/// In radians. A face that lies along one of a corner's own is within its wedge, despite round-off.
const ANGLE_NOISE: f64 = 1e-6;

/// Cells are graded towards a feature if one is this many times longer than it should be. Fitted:
/// below it, the estimate held on random sections, and ordinary meshes stay below it.
const FAR_TOO_LONG: f64 = 2.5;

/// The same for a short face between two re-entrant corners, such as the end of a thin skirt. Their
/// corner functions overlap, and together follow the flow round it from much further away.
const FAR_TOO_LONG_AT_BLUNT_EDGE: f64 = 40.0;

/// In wavelengths: a cell of the free surface longer than the first is cut down to the second. The
/// highest order follows a wave to six digits across the second.
const LONGEST_AT_SURFACE: f64 = 1.0;
const WANTED_AT_SURFACE: f64 = 0.7;

/// Waves that need more cells than this are left to the adaptive steps, which have a budget.
const MOST_CELLS_FOR_WAVES: f64 = 2000.0;

/// A corner, or a vertex of an arc.
struct Demand {
    joint: Joint,
    /// With the size that its cells should have.
    wanted: Feature,
    /// The largest size at which they are left as they are.
    tolerated: f64,
}

/// The size that a corner's cells should have is the least of
///
/// - the distance to the corners before and after it, as at the tip of a short keel;
/// - the distance across the water to another boundary, as in a gap;
/// - the size that they do have, so that the cells round them grow no faster than is allowed.
fn demands(domain: &Domain) -> Vec<Demand> {
    let mut joints = domain.joints();
    joints.retain(|joint| joint.is_corner() || joint.curved);
    let boundary = BoundaryIndex::new(&domain.grid);
    let mut demands = Vec::new();
    for joint in &joints {
        let mut size = cell_size(domain, joint);
        if joint.is_corner() {
            size = clearance(joint, &boundary, size);
        }
        demands.push(Demand {
            joint: joint.clone(),
            wanted: Feature { at: joint.position, size },
            tolerated: FAR_TOO_LONG * size,
        });
    }
    let pairs = domain.neighbours(&joints);
    let mut longer_side = vec![0.0f64; joints.len()];
    for &(pair, length) in &pairs {
        for joint in pair {
            longer_side[joint] = longer_side[joint].max(length);
        }
    }
    for (pair, length) in pairs {
        let mut allowed = FAR_TOO_LONG * length;
        if pair.iter().all(|&joint| joints[joint].angle > PI && !joints[joint].curved) {
            // Only the end of a part that is long counts as a blunt edge.
            let part = longer_side[pair[0]].min(longer_side[pair[1]]);
            allowed = (FAR_TOO_LONG_AT_BLUNT_EDGE * length).min(FAR_TOO_LONG * part);
        }
        for joint in pair {
            let Demand { wanted, tolerated, .. } = &mut demands[joint];
            wanted.size = wanted.size.min(length);
            *tolerated = tolerated.min(allowed);
        }
    }
    demands
}

/// The corners and arcs that one of the first `cells` cells is far too long for.
pub(super) fn too_small(domain: &Domain, cells: usize) -> Vec<Feature> {
    let demands = demands(domain);
    let relaxed =
        demands.iter().map(|it| Feature { size: it.tolerated / FAR_TOO_LONG, ..it.wanted });
    let sizes = SizeField::new(relaxed.collect());
    let mut found = BTreeSet::new();
    for cell in 0..cells {
        let geometry = domain.grid.geometry(cell);
        found.extend(sizes.violated(&geometry.vertices[..geometry.shape.sides()], FAR_TOO_LONG));
    }
    found.into_iter().map(|index| demands[index].wanted).collect()
}

/// Points along those faces of the free surface that are too long for a wave.
pub(super) fn for_waves(domain: &Domain, wavelength: f64) -> Vec<Feature> {
    let size = WANTED_AT_SURFACE * wavelength;
    let faces = domain.faces_of(Role::FreeSurface);
    let too_long = faces.filter(|&face| domain.grid.chord(face) > LONGEST_AT_SURFACE * wavelength);
    let length: f64 = too_long.clone().map(|face| domain.grid.chord(face)).sum();
    let mut features = Vec::new();
    if length > MOST_CELLS_FOR_WAVES * size {
        return features;
    }
    for face in too_long {
        let count = (domain.grid.chord(face) / size).ceil() as usize;
        for k in 0..count {
            features.push(Feature {
                at: domain.grid.point_on(face, (k as f64 + 0.5) / count as f64),
                size,
            });
        }
    }
    features
}

/// The largest ratio of a body's cells at a re-entrant corner to the size that they should have.
pub(super) fn coarseness_at_edges(domain: &Domain) -> f64 {
    let mut largest = 0.0f64;
    for Demand { joint, wanted, .. } in demands(domain) {
        if joint.angle > PI && !joint.is_slight() && joint.faces[0].role.is_body() {
            largest = largest.max(cell_size(domain, &joint) / wanted.size);
        }
    }
    largest
}

/// The longest side of the cells at a joint.
fn cell_size(domain: &Domain, joint: &Joint) -> f64 {
    let sides = joint.fan.iter().flat_map(|wedge| domain.grid.sides(wedge.at.cell));
    sides.map(|side| domain.grid.chord(side)).fold(0.0, f64::max)
}

/// The distance through the water to the nearest face that looks at a corner, up to `limit`.
fn clearance(joint: &Joint, boundary: &BoundaryIndex, limit: f64) -> f64 {
    let is_in_wedge = |offset: Point| {
        let first = joint.directions[0];
        let bearing = first.perp(&offset).atan2(first.dot(&offset)).rem_euclid(TAU);
        bearing < joint.angle + ANGLE_NOISE
    };
    let mut least = limit;
    for segment in boundary.near(joint.position, limit) {
        let is_own = joint.faces.iter().any(|face| face.at == segment.side);
        let offset = segment.nearest(joint.position) - joint.position;
        let looks_at_it =
            (segment.to - segment.from).normalize().perp(&-offset) > ANGLE_NOISE * offset.norm();
        if !is_own && looks_at_it && is_in_wedge(offset) {
            least = least.min(offset.norm());
        }
    }
    least
}

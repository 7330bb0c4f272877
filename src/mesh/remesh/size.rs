//! The size that cells should have near small features.

use rstar::primitives::GeomWithData;
use rstar::{AABB, RTree};

use crate::element::Point;
use crate::mesh::Bounds;
use crate::mesh::plane::nearest_on_segment;

/// A cell may be this much longer for each unit of its distance from a feature. Polynomials
/// converge geometrically on such a cell, whatever lies at the feature. Fitted for the least
/// time on random sections.
const GROWTH: f64 = 1.5;

/// A point at which cells should be no longer than `size`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Feature {
    pub at: Point,
    pub size: f64,
}

/// h(x) = min (size + GROWTH·|x − at|), over some features.
#[derive(Default)]
pub(crate) struct SizeField {
    features: Vec<Feature>,
    tree: RTree<GeomWithData<[f64; 2], usize>>,
}

impl SizeField {
    pub fn new(features: Vec<Feature>) -> Self {
        let mut entries = Vec::new();
        for (index, feature) in features.iter().enumerate() {
            entries.push(GeomWithData::new(feature.at.into(), index));
        }
        Self { features, tree: RTree::bulk_load(entries) }
    }

    pub fn feature_count(&self) -> usize {
        self.features.len()
    }

    /// The indices of the features for which a polygon, or a segment, is over `factor` times
    /// too long.
    pub fn violated(&self, polygon: &[Point], factor: f64) -> impl Iterator<Item = usize> {
        let mut length: f64 = 0.0;
        for (i, from) in polygon.iter().enumerate() {
            length = length.max((polygon[(i + 1) % polygon.len()] - from).norm());
        }
        let allowed = length / factor;
        let Bounds { low, high } = Bounds::of(polygon.iter().copied());
        let reach = allowed / GROWTH;
        let near = AABB::from_corners(low.add_scalar(-reach).into(), high.add_scalar(reach).into());
        let candidates = self.tree.locate_in_envelope_intersecting(near).map(|entry| entry.data);
        candidates.filter(move |&index| {
            let Feature { at, size } = self.features[index];
            size < allowed && size + GROWTH * distance(polygon, at) < allowed
        })
    }

    pub fn is_too_long(&self, polygon: &[Point]) -> bool {
        self.violated(polygon, 1.0).next().is_some()
    }
}

/// From a point to the sides of a polygon.
fn distance(polygon: &[Point], point: Point) -> f64 {
    let mut least = f64::INFINITY;
    for (i, &from) in polygon.iter().enumerate() {
        let nearest = nearest_on_segment(from, polygon[(i + 1) % polygon.len()], point);
        least = least.min((nearest - point).norm());
    }
    least
}

//! The plane that a section was drawn in, and its extent there.

use rstar::RTree;

use super::Mesh;
use crate::element::Point;

/// The coordinate plane in which the cells are flattest.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plane {
    /// The axes that point right and up.
    pub axes: [usize; 2],
    /// The extent of the cells along x, y and z.
    pub extent: [f64; 3],
}

impl Plane {
    pub fn nearest(mesh: &Mesh) -> Self {
        let (mut low, mut high) = ([f64::INFINITY; 3], [f64::NEG_INFINITY; 3]);
        let mut is_used = vec![false; mesh.nodes.len()];
        for cell in &mesh.cells {
            for &node in mesh.nodes_of(cell) {
                is_used[node] = true;
            }
        }
        for (node, _) in mesh.nodes.iter().zip(is_used).filter(|(_, is_used)| *is_used) {
            for (axis, &value) in node.iter().enumerate() {
                low[axis] = low[axis].min(value);
                high[axis] = high[axis].max(value);
            }
        }
        let extent @ [x, y, z] = [0, 1, 2].map(|axis| (high[axis] - low[axis]).max(0.0));
        let axes = if z <= x.min(y) {
            [0, 1]
        } else if y <= x {
            [0, 2]
        } else {
            [1, 2]
        };
        Self { axes, extent }
    }

    pub fn project(&self, node: [f64; 3]) -> Point {
        Point::new(node[self.axes[0]], node[self.axes[1]])
    }

    /// The extent of the cells across the plane.
    pub fn thickness(&self) -> f64 {
        self.extent[3 - self.axes[0] - self.axes[1]]
    }
}

/// The smallest upright box round some points.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub low: Point,
    pub high: Point,
}

impl Bounds {
    pub fn of(points: impl IntoIterator<Item = Point>) -> Self {
        let empty = Self { low: Point::repeat(f64::INFINITY), high: Point::repeat(-f64::INFINITY) };
        points.into_iter().fold(empty, |bounds, point| Self {
            low: bounds.low.inf(&point),
            high: bounds.high.sup(&point),
        })
    }

    /// The width and the height.
    pub fn sides(&self) -> Point {
        self.high - self.low
    }

    /// The longer side.
    pub fn size(&self) -> f64 {
        self.sides().max()
    }

    pub fn middle(&self) -> Point {
        (self.low + self.high) / 2.0
    }

    /// How far a point lies outside, along each axis; negative if it lies between the sides.
    pub fn beyond(&self, point: Point) -> Point {
        (self.low - point).sup(&(point - self.high))
    }
}

/// Some points, arranged so that the nearest one is found quickly.
pub(crate) struct Cloud(RTree<[f64; 2]>);

impl Cloud {
    pub fn of(points: impl IntoIterator<Item = Point>) -> Self {
        Self(RTree::bulk_load(points.into_iter().map(Into::into).collect()))
    }

    /// Infinite if there are no points.
    pub fn distance(&self, from: Point) -> f64 {
        let nearest = self.0.nearest_neighbor(from.into());
        nearest.map_or(f64::INFINITY, |&near| (Point::from(near) - from).norm())
    }
}

/// The point of a segment that is nearest to another point.
pub(crate) fn nearest_on_segment(from: Point, to: Point, point: Point) -> Point {
    let chord = to - from;
    from + chord * ((point - from).dot(&chord) / chord.norm_squared()).clamp(0.0, 1.0)
}

/// The same for points in exactly the same place. Adding zero turns −0 into 0.
pub(super) fn position_key(point: Point) -> [u64; 2] {
    [point.x, point.y].map(|value| (value + 0.0).to_bits())
}

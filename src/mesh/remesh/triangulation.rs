//! The constrained Delaunay triangulation of a patch.

use rustc_hash::FxHashMap;
use spade::handles::FixedVertexHandle;
use spade::{ConstrainedDelaunayTriangulation, HierarchyHintGenerator, Point2, Triangulation};

use super::patch::Segment;
use crate::element::Point;

type Cdt = ConstrainedDelaunayTriangulation<Point2<f64>, (), (), (), HierarchyHintGenerator<f64>>;

/// What lies beyond a side of a triangle.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Beyond {
    Triangle(usize),
    /// The side is this segment of the outline, seen from its front or from its back.
    Outline {
        segment: usize,
        is_back: bool,
    },
}

/// Its vertices run anticlockwise, and side `i` runs from vertex `i` to the next.
pub(super) struct Triangle {
    pub vertices: [Point; 3],
    pub beyond: [Beyond; 3],
    /// A cell of the patch that no plate or boundary parts from it.
    pub parent: usize,
}

impl Triangle {
    pub fn side(&self, side: usize) -> Point {
        self.vertices[(side + 1) % 3] - self.vertices[side]
    }

    pub fn longest_side(&self) -> usize {
        let mut longest = 0;
        for side in [1, 2] {
            if self.side(side).norm_squared() > self.side(longest).norm_squared() {
                longest = side;
            }
        }
        longest
    }

    pub fn opposite(&self, side: usize) -> Point {
        self.vertices[(side + 2) % 3]
    }

    /// The inner angle at a vertex, in radians.
    pub fn angle(&self, vertex: usize) -> f64 {
        let (leaving, back) = (self.side(vertex % 3), -self.side((vertex + 2) % 3));
        leaving.perp(&back).atan2(leaving.dot(&back))
    }
}

/// The triangles that fill an outline, with the `points` that lie inside it. `None` if the
/// outline crosses itself or does not enclose what lies to its left.
pub(super) fn triangulate(
    outline: &[Segment],
    points: impl Iterator<Item = Point>,
) -> Option<Vec<Triangle>> {
    let mut cdt = Cdt::default();
    let mut ends = Vec::new();
    for segment in outline {
        let [from, to] = segment.ends().map(|point| cdt.insert(Point2::new(point.x, point.y)).ok());
        ends.push([from?, to?]);
    }
    for point in points {
        cdt.insert(Point2::new(point.x, point.y)).ok()?;
    }

    // Each side of the outline that has the patch to its left, and the old cell there.
    let mut fronts = Vec::new();
    let mut on_outline: FxHashMap<[FixedVertexHandle; 2], Beyond> = FxHashMap::default();
    for (index, (segment, &[from, to])) in outline.iter().zip(&ends).enumerate() {
        if from == to || !cdt.can_add_constraint(from, to) || !cdt.add_constraint(from, to) {
            return None;
        }
        fronts.push(([from, to], segment.side.cell));
        on_outline.insert([from, to], Beyond::Outline { segment: index, is_back: false });
        if let Some(back) = segment.back {
            fronts.push(([to, from], back.cell));
            on_outline.insert([to, from], Beyond::Outline { segment: index, is_back: true });
        }
    }

    // Flood the faces from the outline inwards, numbering them as they are found.
    let mut numbers = vec![None; cdt.num_all_faces()];
    let mut found = Vec::new();
    let mut number_of =
        |face: spade::handles::FixedFaceHandle<_>, parent: usize, found: &mut Vec<_>| {
            *numbers[face.index()].get_or_insert_with(|| {
                found.push((face, parent));
                found.len() - 1
            })
        };
    for ([from, to], parent) in fronts {
        let face = cdt.get_edge_from_neighbors(from, to)?.face().as_inner()?;
        number_of(face.fix(), parent, &mut found);
    }
    let mut triangles = Vec::new();
    while let Some(&(face, parent)) = found.get(triangles.len()) {
        let edges = cdt.face(face).adjacent_edges();
        let mut beyond = [Beyond::Triangle(0); 3];
        for (side, edge) in edges.iter().enumerate() {
            beyond[side] = if edge.is_constraint_edge() {
                *on_outline.get(&[edge.from().fix(), edge.to().fix()])?
            } else {
                Beyond::Triangle(number_of(edge.rev().face().as_inner()?.fix(), parent, &mut found))
            };
        }
        let vertices =
            edges.map(|edge| Point::new(edge.from().position().x, edge.from().position().y));
        triangles.push(Triangle { vertices, beyond, parent });
    }
    Some(triangles)
}

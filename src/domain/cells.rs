//! One cell at a time: its shape, its sense, and whether its map folds.

use crate::diagnostics::{Error, Log, Result};
use crate::element::{Point, Shape};
use crate::mesh::{Cell, Item, Mesh, curved};

use super::draft::{at, counted};

/// A side whose nodes stray from its chord by less than this share of its length is straight.
const STRAIGHT: f64 = 1e-7;
/// The sine of an angle so near 180° that the cell is better split.
const NEARLY_FLAT: f64 = 0.02;
/// The sine of an angle that is zero but for round-off.
const DEGENERATE: f64 = 1e-10;

/// Sound anticlockwise cells, made from a mesh's.
#[derive(Default)]
pub(super) struct Cells {
    pub points: Vec<Point>,
    pub cells: Vec<Cell>,
    /// Of every curved cell, so that neighbours can share their sides' nodes.
    order: usize,
    collapsed: Vec<Point>,
    split: Vec<Point>,
}

impl Cells {
    pub fn new(mesh: &Mesh, points: Vec<Point>) -> Self {
        let order = mesh.cells.iter().map(|cell| cell.kind.order.into()).max().unwrap_or(1);
        Self { points, order, cells: Vec::with_capacity(mesh.cells.len()), ..Self::default() }
    }

    pub fn add(&mut self, mesh: &Mesh, item: &Item) -> Result<()> {
        let mut cell = self.convert(mesh, item)?;
        if is_plain(&cell, &self.points) {
            self.cells.push(cell);
            return Ok(());
        }
        if cell.area(&self.points) < 0.0 {
            cell = cell.reversed();
        }
        let flat = flat_corner(&cell, &self.points);
        let pieces = flat.map(|corner| self.split(&cell, corner)).unwrap_or_default();
        if !pieces.is_empty() && pieces.iter().all(|piece| is_sound(piece, &self.points)) {
            self.split.extend(flat.map(|corner| self.points[cell.vertices()[corner]]));
            self.cells.extend(pieces);
        } else if is_sound(&cell, &self.points) {
            self.cells.push(cell);
        } else {
            return Err(unsound(&cell, &self.points));
        }
        Ok(())
    }

    pub fn report(&self, log: &mut Log) {
        if let Some(&first) = self.collapsed.first() {
            let cells = counted(self.collapsed.len(), "quadrilateral");
            let message =
                format!("took {cells} with a repeated node for triangles, first at {}", at(first));
            log.note("cells-collapsed", message);
        }
        if let Some(&first) = self.split.first() {
            let (cells, place) = (counted(self.split.len(), "cell"), at(first));
            let message = format!(
                "split {cells} with an angle near or above 180° into triangles, first at {place}"
            );
            log.note("cells-split", message);
        }
    }

    fn convert(&mut self, mesh: &Mesh, item: &Item) -> Result<Cell> {
        let corners = mesh.vertices_of(item);
        let (mut sides, mut vertices, mut count) = ([0; 4], [0; 4], 0);
        for (side, &vertex) in corners.iter().enumerate() {
            if vertex != corners[(side + 1) % corners.len()] {
                (sides[count], vertices[count]) = (side, vertex);
                count += 1;
            }
        }
        let (sides, vertices) = (&sides[..count], &vertices[..count]);
        if count < 3 {
            return Err(unsound(&Cell::new(corners, None), &self.points));
        }
        let is_whole = count == corners.len();
        if !is_whole {
            self.collapsed.push(self.points[corners[0]]);
        }
        let nodes = |side| mesh.side_of(item, side).map(|node| self.points[node]);
        let ends =
            |side: usize| [side, (side + 1) % corners.len()].map(|i| self.points[corners[i]]);
        let is_straight = |side| {
            let [from, to] = ends(side);
            curved::strays_by(nodes(side), from, to) <= STRAIGHT * (to - from).norm()
        };
        if item.kind.order == 1 || sides.iter().all(|&side| is_straight(side)) {
            return Ok(Cell::new(vertices, None));
        }
        let path = |&side: &usize| match ends(side) {
            [from, to] if is_straight(side) => curved::straight(from, to, self.order),
            _ => curved::resampled(&nodes(side).collect::<Vec<_>>(), self.order),
        };
        let blended = Cell::blended(vertices, &sides.iter().map(path).collect::<Vec<_>>());
        if !is_whole || usize::from(item.kind.order) != self.order {
            return Ok(blended);
        }
        // The file's own inner nodes may have been optimised; where they fold the cell, blend.
        let mut cell = blended.clone();
        if let Some(curve) = &mut cell.curve {
            let inner = &mesh.nodes_of(item)[count * self.order..];
            for (point, &node) in
                curved::inner_points(cell.shape, self.order).into_iter().zip(inner)
            {
                curve.nodes[curved::slot(cell.shape, self.order, point)] = self.points[node];
            }
        }
        let unfolded = is_sound(&cell, &self.points) || is_sound(&cell.reversed(), &self.points);
        Ok(if unfolded { cell } else { blended })
    }

    /// Triangles that divide the angle at a corner: along the diagonal, or round a new middle.
    fn split(&mut self, cell: &Cell, corner: usize) -> Vec<Cell> {
        let side = |offset| (corner + offset) % cell.shape.sides();
        let vertex = |offset| cell.vertices()[side(offset)];
        // Each triangle's vertices, and which of the cell's sides it keeps.
        let pieces = if cell.shape == Shape::Quad {
            let half = |k| {
                (
                    [vertex(k), vertex(k + 1), vertex(k + 2)],
                    [Some(side(k)), Some(side(k + 1)), None],
                )
            };
            vec![half(0), half(2)]
        } else {
            let opposite =
                cell.geometry(&self.points).position(Shape::Triangle.on_side(side(1), 0.5));
            self.points.push((self.points[vertex(0)] + opposite) / 2.0);
            let middle = self.points.len() - 1;
            (0..3)
                .map(|k| ([vertex(k), vertex(k + 1), middle], [Some(side(k)), None, None]))
                .collect()
        };
        let triangle = |(vertices, kept): ([usize; 3], [Option<usize>; 3])| {
            if cell.curve.is_none() {
                return Cell::new(&vertices, None);
            }
            let point = |i: usize| self.points[vertices[i % 3]];
            let path = |i: usize| match kept[i] {
                Some(side) => cell.path(&self.points, side),
                None => curved::straight(point(i), point(i + 1), self.order),
            };
            Cell::blended(&vertices, &[0, 1, 2].map(path))
        };
        pieces.into_iter().map(triangle).collect()
    }
}

/// A quick test for what nearly every cell is: straight, anticlockwise and far from flat.
fn is_plain(cell: &Cell, points: &[Point]) -> bool {
    let Some(&[.., before, last]) = cell.curve.is_none().then(|| cell.vertices()) else {
        return false;
    };
    let (mut from, mut arriving) = (points[last], points[last] - points[before]);
    cell.vertices().iter().all(|&vertex| {
        let leaving = points[vertex] - from;
        let least = NEARLY_FLAT * (arriving.norm_squared() + leaving.norm_squared()) / 2.0;
        let turns_left = arriving.perp(&leaving) > least;
        (from, arriving) = (points[vertex], leaving);
        turns_left
    })
}

/// The sine and cosine of the turn that the outline makes at each vertex.
fn turns(cell: &Cell, points: &[Point]) -> impl Iterator<Item = (f64, f64)> {
    let (geometry, sides) = (cell.geometry(points), cell.shape.sides());
    let tangent = move |side: usize, t| match geometry.curve {
        None => geometry.vertices[(side + 1) % sides] - geometry.vertices[side],
        Some(_) => geometry.tangent(side, t),
    };
    (0..sides).map(move |corner| {
        let (arriving, leaving) =
            (tangent((corner + sides - 1) % sides, 1.0), tangent(corner, 0.0));
        let scale =
            (arriving.norm_squared() * leaving.norm_squared()).sqrt().max(f64::MIN_POSITIVE);
        (arriving.perp(&leaving) / scale, arriving.dot(&leaving) / scale)
    })
}

/// A corner of about 180° or more, where the map is singular or nearly so.
fn flat_corner(cell: &Cell, points: &[Point]) -> Option<usize> {
    if cell.shape == Shape::Triangle && cell.curve.is_none() {
        return None;
    }
    turns(cell, points).position(|(sine, cosine)| sine < 0.0 || sine < NEARLY_FLAT && cosine > 0.0)
}

/// Whether the Jacobian is positive: at the vertices, and all over a curved cell.
pub(super) fn is_sound(cell: &Cell, points: &[Point]) -> bool {
    let is_positive_inside = |order: usize| {
        let (geometry, steps) = (cell.geometry(points), 3 * order);
        let mut samples = cell.shape.lattice(steps).map(|at| at.map(|i| i as f64 / steps as f64));
        samples.all(|at| geometry.map(at).1.determinant() > 0.0)
    };
    turns(cell, points).all(|(sine, _)| sine > DEGENERATE)
        && cell.curve.as_ref().is_none_or(|curve| is_positive_inside(curve.order))
}

pub(super) fn unsound(cell: &Cell, points: &[Point]) -> Error {
    let corners = cell.vertices().iter().map(|&vertex| points[vertex]);
    let place = at(corners.sum::<Point>() / cell.shape.sides() as f64);
    if cell.curve.is_some() {
        let message = format!(
            "the curved cell near {place} is inverted: a side bulges through it; use smaller cells \
             along the curve, or set Mesh.HighOrderOptimize = 2"
        );
        Error::new("cell-inverted", message)
    } else if turns(cell, points).any(|(sine, _)| sine < -DEGENERATE) {
        let message = format!(
            "the cell near {place} is inverted: its sides cross; put its nodes in order round it, \
             or mesh again"
        );
        Error::new("cell-inverted", message)
    } else {
        let message = format!(
            "the cell near {place} is degenerate: it has no area, or a side of no length; remove \
             repeated points with Coherence, and mesh again"
        );
        Error::new("cell-degenerate", message)
    }
}

//! One cell at a time: its shape, its sense, and whether its map folds.

use super::fault::Fault;
use crate::diagnostics::{Log, counted};
use crate::domain::wording::at;
use crate::element::{Point, Shape};
use crate::mesh::{Cell, Item, Mesh, curved};

/// The sine of an angle so near 180° that the cell is better split.
const NEARLY_FLAT: f64 = 0.02;

/// Sound anticlockwise cells, made from a mesh's.
#[derive(Default)]
pub(super) struct CellBuilder {
    pub points: Vec<Point>,
    pub cells: Vec<Cell>,
    /// The order of every curved cell, so that neighbours can share their sides' nodes.
    order: usize,
    collapsed: Vec<Point>,
    split: Vec<Point>,
}

impl CellBuilder {
    pub fn new(mesh: &Mesh, points: Vec<Point>) -> Self {
        let order = mesh.cells.iter().map(|cell| cell.kind.order.into()).max().unwrap_or(1);
        Self { points, order, cells: Vec::with_capacity(mesh.cells.len()), ..Self::default() }
    }

    pub fn add(&mut self, mesh: &Mesh, item: &Item) -> Result<(), Fault> {
        let mut cell = self.convert(mesh, item)?;
        if is_plain(&cell, &self.points) {
            self.cells.push(cell);
            return Ok(());
        }
        if cell.area(&self.points) < 0.0 {
            cell = cell.reversed();
        }
        if let Some(corner) = flat_corner(&cell, &self.points) {
            let pieces = self.split(&cell, corner);
            if pieces.iter().all(|piece| piece.is_sound(&self.points)) {
                self.split.push(self.points[cell.vertices()[corner]]);
                self.cells.extend(pieces);
                return Ok(());
            }
        }
        if !cell.is_sound(&self.points) {
            return Err(Fault::of(&cell, &self.points));
        }
        self.cells.push(cell);
        Ok(())
    }

    /// Adds a cell in the sense that is given, sound or not.
    pub fn add_unchecked(
        &mut self,
        mesh: &Mesh,
        item: &Item,
        is_clockwise: bool,
    ) -> Result<(), Fault> {
        let cell = self.convert(mesh, item)?;
        self.cells.push(if is_clockwise { cell.reversed() } else { cell });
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

    /// The cell without its sides of no length, and straight if all its sides are.
    fn convert(&mut self, mesh: &Mesh, item: &Item) -> Result<Cell, Fault> {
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
            return Err(Fault::of(&Cell::new(corners, None), &self.points));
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
            curved::strays_by(nodes(side), from, to) <= curved::STRAIGHT * (to - from).norm()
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
                curve.nodes[curved::node_index(cell.shape, self.order, point)] = self.points[node];
            }
        }
        let unfolded = cell.is_sound(&self.points) || cell.reversed().is_sound(&self.points);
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
    if cell.curve.is_some() {
        return false;
    }
    let vertices = cell.vertices();
    let point = |corner: usize| points[vertices[corner % vertices.len()]];
    (0..vertices.len()).all(|corner| {
        let arriving = point(corner + 1) - point(corner);
        let leaving = point(corner + 2) - point(corner + 1);
        let mean_square = (arriving.norm_squared() + leaving.norm_squared()) / 2.0;
        arriving.perp(&leaving) > NEARLY_FLAT * mean_square
    })
}

/// A corner of about 180° or more, where the map is singular or nearly so.
fn flat_corner(cell: &Cell, points: &[Point]) -> Option<usize> {
    if cell.shape == Shape::Triangle && cell.curve.is_none() {
        return None;
    }
    cell.turns(points)
        .position(|turn| turn.sine < 0.0 || turn.sine < NEARLY_FLAT && turn.cosine > 0.0)
}

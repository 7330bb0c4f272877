//! Halves a grid again and again, along cuts of few edges.
//!
//! A straight cut through an unstructured mesh is jagged. So it only places a band, in which the
//! shortest cut is found as the bottleneck of a flow from cell to cell.

use super::{CellSide, Grid};

/// Each side of the band keeps this share of the cells.
const KEPT: f64 = 0.4;

/// For each cell, a number whose binary digits say on which side of each cut it lies.
pub(crate) fn dissect(grid: &Grid, levels: u32) -> Vec<u32> {
    let mut parts = vec![0; grid.cells.len()];
    if levels > 0 {
        let cells = (0..grid.cells.len()).map(|cell| Cell::new(grid, cell));
        let mut order = Vec::from_iter(0..grid.cells.len() as u32);
        Cutter { cells: cells.collect(), path: Vec::new() }.halve(&mut order, levels, &mut parts);
    }
    parts
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Elsewhere,
    Source,
    Band,
    /// In the band, and reached by this round's search.
    Reached,
    Sink,
}

struct Cell {
    centre: [f32; 2],
    /// The cell and its side across each side; the cell itself where there is none.
    across: [(u32, u8); 4],
    /// Out through each side: −1, 0 or 1.
    flows: [i8; 4],
    place: Place,
}

impl Cell {
    fn new(grid: &Grid, cell: usize) -> Self {
        let [a, b, c, d] = grid.geometry(cell).vertices;
        let across = [0, 1, 2, 3].map(|side| {
            let own = CellSide { cell, side };
            let other = (side < grid.edges_of(cell).len()).then(|| grid.across(own)).flatten();
            (other.unwrap_or(own).cell as u32, other.unwrap_or(own).side as u8)
        });
        let centre = 0.25 * (a + b + c + d) - grid.vertices[0];
        Self { centre: centre.cast().into(), across, flows: [0; 4], place: Place::Elsewhere }
    }
}

struct Cutter {
    cells: Vec<Cell>,
    /// Scratch space: the cells of a search, each with the side by which it goes on.
    path: Vec<(usize, usize)>,
}

impl Cutter {
    fn halve(&mut self, cells: &mut [u32], levels: u32, parts: &mut [u32]) {
        if levels == 0 || cells.len() < 8 {
            return;
        }
        let [across_x, across_y] = [0, 1].map(|axis| self.straight_cut(cells, axis));
        let (axis, kept) = (usize::from(across_y < across_x), (KEPT * cells.len() as f64) as usize);
        let band = kept..cells.len() - kept;
        self.divide(cells, axis, band.end);
        self.divide(&mut cells[..band.end], axis, band.start);
        self.mark(&cells[..band.start], Place::Source);
        self.mark(&cells[band.end..], Place::Sink);
        let rest = &mut cells[band];
        let middle = kept + self.shortest_cut(rest, axis);
        self.mark(cells, Place::Elsewhere);

        let (first, second) = cells.split_at_mut(middle);
        second.iter().for_each(|&cell| parts[cell as usize] |= 1 << (levels - 1));
        self.halve(first, levels - 1, parts);
        self.halve(second, levels - 1, parts);
    }

    /// Puts the cells that are least along an axis first.
    fn divide(&self, cells: &mut [u32], axis: usize, count: usize) {
        let along = |&cell: &u32| self.cells[cell as usize].centre[axis];
        cells.select_nth_unstable_by(count, |a, b| along(a).total_cmp(&along(b)));
    }

    fn mark(&mut self, cells: &[u32], place: Place) {
        cells.iter().for_each(|&cell| self.cells[cell as usize].place = place);
    }

    /// The sides of a cell that face this place.
    fn sides_to(&self, cell: usize, place: Place) -> impl Iterator<Item = usize> {
        (0..4).filter(move |&side| {
            self.cells[self.cells[cell].across[side].0 as usize].place == place
        })
    }

    /// How many edges lie between the two halves along an axis.
    fn straight_cut(&mut self, cells: &mut [u32], axis: usize) -> usize {
        self.divide(cells, axis, cells.len() / 2);
        let (first, second) = cells.split_at(cells.len() / 2);
        self.mark(second, Place::Sink);
        let edges =
            first.iter().map(|&cell| self.sides_to(cell as usize, Place::Sink).count()).sum();
        self.mark(second, Place::Elsewhere);
        edges
    }

    /// Sends flow across the band until none passes. Puts the cells that it still reaches first,
    /// and counts them.
    fn shortest_cut(&mut self, band: &mut [u32], axis: usize) -> usize {
        band.iter().for_each(|&cell| self.cells[cell as usize].flows = [0; 4]);
        // A cell is listed once for each side that it turns to the source.
        let inlets = band.iter().map(|&cell| cell as usize);
        let inlets = inlets.flat_map(|cell| self.sides_to(cell, Place::Source).map(move |_| cell));
        let mut inlets = Vec::from_iter(inlets);
        loop {
            let open = inlets.len();
            self.mark(band, Place::Band);
            inlets.retain(|&cell| !self.send(cell, axis));
            if inlets.len() == open {
                break;
            }
        }
        let is_beyond = |&cell: &u32| self.cells[cell as usize].place != Place::Reached;
        band.sort_by_key(is_beyond);
        band.partition_point(|cell| !is_beyond(cell))
    }

    /// Searches depth first, and most along the axis, for a way to the sink. Says if it found one.
    fn send(&mut self, start: usize, axis: usize) -> bool {
        self.path.clear();
        let mut here = (self.cells[start].place == Place::Band).then_some(start);
        while let Some(cell) = here {
            self.cells[cell].place = Place::Reached;
            let own = &self.cells[cell];
            let beyond = |side: usize| &self.cells[own.across[side].0 as usize];
            let is_open = |&side: &usize| {
                own.flows[side] < 1 && matches!(beyond(side).place, Place::Band | Place::Sink)
            };
            let further =
                |a: &usize, b: &usize| beyond(*a).centre[axis].total_cmp(&beyond(*b).centre[axis]);
            let Some(side) = (0..4).filter(is_open).max_by(further) else {
                here = self.path.pop().map(|(cell, _)| cell);
                continue;
            };
            self.path.push((cell, side));
            here = Some(own.across[side].0 as usize);
            if beyond(side).place == Place::Sink {
                for &(cell, side) in &self.path {
                    let (other, back) = self.cells[cell].across[side];
                    self.cells[cell].flows[side] += 1;
                    self.cells[other as usize].flows[usize::from(back)] -= 1;
                }
                return true;
            }
        }
        false
    }
}

#[test]
fn cuts_follow_the_lines_of_a_wavy_lattice() {
    use crate::element::Point;
    let (columns, rows) = (96, 40);
    let vertex = |index: usize| {
        let (x, y) = ((index % (columns + 1)) as f64, (index / (columns + 1)) as f64);
        Point::new(x + 3.0 * (0.4 * y).sin(), y)
    };
    let cell = |index: usize| {
        let first = index + index / columns;
        super::Cell::new(&[first, first + 1, first + columns + 2, first + columns + 1], None)
    };
    let vertices = (0..(columns + 1) * (rows + 1)).map(vertex).collect();
    let grid = Grid::new(vertices, (0..columns * rows).map(cell).collect(), []);
    let parts = dissect(&grid, 2);
    let differences = grid
        .edges
        .iter()
        .filter_map(|edge| Some(parts[edge.first.cell] ^ parts[edge.second?.cell]));
    assert_eq!(differences.filter(|&bits| bits > 1).count(), rows);
    for part in 0..4 {
        let count = parts.iter().filter(|&&own| own == part).count();
        assert!((600..1400).contains(&count), "{count}");
    }
}

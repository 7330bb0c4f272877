//! The paper's structured meshes, which need no Gmsh.

use std::f64::consts::TAU;

use crate::diagnostics::{Error, Result, out_of_range};
use crate::mesh::Mesh;
use crate::output::msh::QuadMesh;
use crate::settings::limits;

/// A plate from (−a, 0) to (a, 0) in the square [−2a, 2a]², with square cells.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plate {
    /// a
    pub half_width: f64,
    /// a/h: the cells along half of the plate.
    pub cells: usize,
}

impl Default for Plate {
    fn default() -> Self {
        Self { half_width: 1.0, cells: 8 }
    }
}

/// The right half of a floating rectangle, in five blocks.
///
/// Blocks I and II line the side and the bottom, and meet on a diagonal from the bilge. Block III
/// lies beside them, IV below them, and V below III.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rectangle {
    pub beam: f64,
    pub draft: f64,
    pub depth: f64,
    /// L_x: from the side of the body to the radiation boundary.
    pub truncation: f64,
    /// The thickness of blocks I and II, in drafts.
    pub lining: f64,
    /// N_rx: the cells along each side of blocks I and II.
    pub nrx: usize,
    /// N_ox: the cells along the surface of block III.
    pub nox: usize,
    /// N_oy: the cells down blocks IV and V.
    pub noy: usize,
    /// The ratio of successive cells towards the bed.
    pub stretch: f64,
    /// The ratio of successive cells towards the radiation boundary.
    pub stretch_x: f64,
    /// The length of the cells at the bilge; 0 for no grading.
    pub corner_cell: f64,
    /// The length of the cells at the bilge over their thickness.
    pub aspect: f64,
    /// The ratio of successive cells, from those at the bilge up to the size that `nrx` gives.
    pub growth: f64,
}

impl Default for Rectangle {
    /// The paper's medium mesh for Q8, cut off at twice the wavelength of ω²B/2g = 0.1.
    fn default() -> Self {
        Self {
            beam: 2.0,
            draft: 1.0,
            depth: 40.0,
            truncation: 2.0 * TAU / 0.1,
            lining: 1.0,
            nrx: 15,
            nox: 120,
            noy: 20,
            stretch: 1.1,
            stretch_x: 1.0,
            corner_cell: 0.0,
            aspect: 1.0,
            growth: 1.8,
        }
    }
}

fn within(name: &str, value: f64, least: f64, most: f64) -> Result<()> {
    out_of_range(name, value, least, most)
        .map_or(Ok(()), |message| Err(Error::new("bad-shape", message)))
}

fn cells_within_limit(cells: f64) -> Result<()> {
    within("the number of cells", cells, 1.0, limits::CELLS as f64)
}

impl Plate {
    pub fn mesh(&self) -> Result<Mesh> {
        Mesh::from_bytes(self.quads()?.to_msh().as_bytes())
    }

    pub(super) fn quads(&self) -> Result<QuadMesh> {
        within("half_width", self.half_width, 1e-6, 1e6)?;
        cells_within_limit((4.0 * self.cells as f64).powi(2))?;
        let (n, mut mesh) = (self.cells, QuadMesh::default());
        let at = |i: usize| (i as f64 / n as f64 - 2.0) * self.half_width;
        let last = 4 * n;
        let nodes = mesh.block([last, last], |mesh, i, j| mesh.node(at(i), at(j)));
        mesh.line("body", (n..=3 * n).map(|i| nodes[i][2 * n]));
        for end in [0, last] {
            mesh.line("far_field", nodes[end].iter().copied());
            mesh.line("far_field", nodes.iter().map(|column| column[end]));
        }
        Ok(mesh)
    }
}

impl Rectangle {
    pub fn mesh(&self) -> Result<Mesh> {
        Mesh::from_bytes(self.quads()?.to_msh().as_bytes())
    }

    fn validate(&self) -> Result<()> {
        within("draft", self.draft, 1e-6, 1e6)?;
        within("beam", self.beam, 1e-3 * self.draft, 1e3 * self.draft)?;
        within("lining", self.lining, 1e-3, 1e3)?;
        let lining = self.lining * self.draft;
        within("depth", self.depth, 1.001 * (self.draft + lining), 1e6 * self.draft)?;
        within("truncation", self.truncation, 1.001 * lining, 1e6 * self.draft)?;
        if self.corner_cell != 0.0 {
            within("corner_cell", self.corner_cell, 1e-6 * self.draft, self.draft)?;
        }
        within("aspect", self.aspect, 1.0, 1e3)?;
        within("growth", self.growth, 1.05, 10.0)?;
        for (name, count) in [("nrx", self.nrx), ("nox", self.nox), ("noy", self.noy)] {
            within(name, count as f64, 1.0, 1e5)?;
        }
        // The first cell must stay well above round-off.
        for (name, ratio, count) in
            [("stretch", self.stretch, self.noy), ("stretch_x", self.stretch_x, self.nox)]
        {
            let most = 1e9f64.powf(1.0 / count as f64);
            within(name, ratio, 1.0 / most, most)?;
        }
        Ok(())
    }

    pub(super) fn quads(&self) -> Result<QuadMesh> {
        self.validate()?;
        let (half, draft, lining) = (0.5 * self.beam, self.draft, self.lining * self.draft);
        // All three run away from the bilge.
        let graded = |length: f64, aspect: f64| {
            let even = 1.0 / self.nrx as f64;
            let first = if self.corner_cell > 0.0 { self.corner_cell / length } else { even };
            graded(first / aspect, self.growth, self.nrx)
        };
        let (bottom, side, away) =
            (graded(half, 1.0), graded(draft, 1.0), graded(lining, self.aspect));
        let (nx, ny, nd) = (bottom.len() - 1, side.len() - 1, away.len() - 1);
        let cells = (nx + self.nox) * (ny + self.noy) - nx * ny + (nx + ny) * nd;
        cells_within_limit(cells as f64)?;

        // Blocks III to V are one lattice, less the part that the body and its lining fill.
        let (inner_x, inner_y) = (half + lining, -draft - lining);
        let mut xs = spread(0.0, inner_x, nx, 1.0);
        xs.extend(&spread(inner_x, half + self.truncation, self.nox, self.stretch_x)[1..]);
        let mut ys = spread(0.0, inner_y, ny, 1.0);
        ys.extend(&spread(inner_y, -self.depth, self.noy, self.stretch)[1..]);
        ys.reverse();
        let (noy, mut mesh) = (self.noy, QuadMesh::default());
        let below = mesh.block([nx + self.nox, noy], |mesh, i, j| mesh.node(xs[i], ys[j]));
        let beside = mesh.block([self.nox, ny], |mesh, i, j| match j {
            0 => below[nx + i][noy],
            _ => mesh.node(xs[nx + i], ys[noy + j]),
        });

        // Blocks I and II are one strip, from the centre line round the bilge to the surface.
        let hull = bottom.iter().rev().map(|t| [half * (1.0 - t), -draft]);
        let hull: Vec<_> =
            hull.chain(side[1..].iter().map(|t| [half, draft * (t - 1.0)])).collect();
        let rim: Vec<_> = (0..nx).map(|i| below[i][noy]).chain(beside[0].iter().copied()).collect();
        let strip = mesh.block([nx + ny, nd], |mesh, i, j| {
            let ([x, y], [far_x, far_y], t) = (hull[i], mesh.nodes[rim[i]], away[nd - j]);
            if j == 0 { rim[i] } else { mesh.node(x + t * (far_x - x), y + t * (far_y - y)) }
        });

        let row = |block: &[Vec<usize>], j: usize| block.iter().map(|c| c[j]).collect::<Vec<_>>();
        mesh.line("body", row(&strip, nd));
        mesh.line("free_surface", strip[nx + ny].iter().copied());
        mesh.line("free_surface", row(&beside, ny));
        mesh.line("bottom", row(&below, 0));
        mesh.line("radiation", below[nx + self.nox].iter().chain(&beside[self.nox][1..]).copied());
        mesh.line("symmetry", below[0].iter().chain(&strip[0][1..]).copied());
        Ok(mesh)
    }
}

/// The ends of `cells` intervals, each `ratio` times the one before.
fn spread(from: f64, to: f64, cells: usize, ratio: f64) -> Vec<f64> {
    let mut sums = vec![0.0];
    for i in 0..cells {
        sums.push(sums[i] + ratio.powi(i as i32));
    }
    let inner = sums[..cells].iter().map(|sum| from + (to - from) * sum / sums[cells]);
    inner.chain([to]).collect()
}

/// Points from 0 to 1, whose spacing grows from `first` until it is about 1/`cells`.
fn graded(first: f64, growth: f64, cells: usize) -> Vec<f64> {
    let (mut points, mut reached, mut size) = (Vec::new(), 0.0, first);
    while size * (cells as f64) < 0.999 && reached + 2.0 * size <= 1.0 {
        points.push(reached);
        reached += size;
        size *= growth;
    }
    let rest = ((1.0 - reached) * cells as f64).round().max(1.0);
    points.extend(spread(reached, 1.0, rest as usize, 1.0));
    points
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The sum of the cells' areas, all of which must be positive.
    fn area(mesh: &QuadMesh) -> f64 {
        let area = |quad: &[usize; 4]| {
            let [a, b, c, d] = quad.map(|node| mesh.nodes[node]);
            0.5 * ((c[0] - a[0]) * (d[1] - b[1]) - (d[0] - b[0]) * (c[1] - a[1]))
        };
        mesh.quads.iter().map(area).inspect(|&area| assert!(area > 0.0)).sum()
    }

    /// The paper prints 28275 for the first; its count for XFEM on that mesh fits 28686.
    #[test]
    fn the_rectangle_has_the_papers_nodes() {
        let count = |nrx, nox, noy| {
            let mesh = Rectangle { nrx, nox, noy, ..Rectangle::default() }.quads().unwrap();
            let (vertices, edges) = (mesh.nodes.len(), mesh.nodes.len() + mesh.quads.len() - 1);
            [vertices, vertices + edges]
        };
        let q4 = [count(25, 300, 60), count(105, 300, 60), count(405, 400, 80)];
        let q8 = [count(4, 120, 20), count(15, 120, 20), count(215, 120, 50)];
        assert_eq!(q4.map(|[q4, _]| q4), [28686, 78526, 556146]);
        assert_eq!(q8.map(|[_, q8]| q8), [9281, 15221, 406631]);
    }

    #[test]
    fn graded_cells_fill_the_water_and_start_at_their_size() {
        let shape = Rectangle { corner_cell: 1e-3, aspect: 50.0, ..Rectangle::default() };
        let mesh = shape.quads().unwrap();
        assert!((area(&mesh) - (40.0 * (1.0 + shape.truncation) - 1.0)).abs() < 1e-8);
        for [x, y] in [[0.999, -1.0], [1.0, -0.999], [1.0 + 2e-5, -1.0 - 2e-5]] {
            assert!(mesh.nodes.iter().any(|node| (node[0] - x).hypot(node[1] - y) < 1e-12));
        }
    }

    #[test]
    fn the_plate_fills_its_square() {
        let mesh = Plate { half_width: 0.5, cells: 2 }.quads().unwrap();
        assert_eq!((mesh.nodes.len(), area(&mesh)), (81, 4.0));
    }
}

//! The cut-off function χ of the route by momentum: a sum of vertex functions that is 1 on a body.

use faer::Mat;

use crate::domain::{Face, Role};
use crate::element::Point;
use crate::linalg::sparse::sorted_set;
use crate::mesh::{CellSide, Cloud, Grid};
use crate::space::Space;

/// χ stays 1 out to this share of the body's size, where there is room.
const REACH: f64 = 0.3;

pub(in crate::hydro) struct Cutoff<'a> {
    grid: &'a Grid,
    /// For each vertex, whether χ = 1 there. Elsewhere it is 0.
    is_one: Vec<bool>,
}

impl<'a> Cutoff<'a> {
    /// χ = 1 at the vertices within reach of the body that are no nearer to another solid or an
    /// open boundary.
    pub fn new(space: &'a Space, body: usize) -> Self {
        let (domain, grid) = (&space.domain, space.grid());
        let (mut on_body, mut on_others) = (Vec::new(), Vec::new());
        for face in &domain.faces {
            match face.role {
                Role::Body(index) if index == body => on_body.extend(grid.ends(face.at)),
                Role::Body(_) | Role::Bottom | Role::Wall | Role::Radiation | Role::FarField => {
                    on_others.extend(grid.ends(face.at))
                }
                Role::FreeSurface | Role::Axis => {}
            }
        }
        let cloud = |vertices: &[usize]| Cloud::of(vertices.iter().map(|&it| grid.vertices[it]));
        let (to_body, to_others) = (cloud(&on_body), cloud(&on_others));
        let extent = domain.extent(domain.faces_of(Role::Body(body))).expect("a body has faces");
        let reach = REACH * extent.size();
        let is_near = |&point: &Point| {
            if extent.beyond(point).max() >= reach {
                return false;
            }
            let distance = to_body.distance(point);
            distance < reach && distance < (1.0 + 1e-9) * to_others.distance(point)
        };
        let mut is_one: Vec<bool> = grid.vertices.iter().map(is_near).collect();

        // However large a corner's cells are, χ is best level on them.
        let joints = space.corners().iter().map(|corner| &corner.joint);
        for joint in joints.filter(|it| it.faces.iter().any(|face| face.role == Role::Body(body))) {
            for &vertex in joint.fan.iter().flat_map(|wedge| grid.cells[wedge.at.cell].vertices()) {
                is_one[vertex] = true;
            }
        }
        for vertex in on_others {
            is_one[vertex] = false;
        }
        for vertex in on_body {
            is_one[vertex] = true;
        }
        Self { grid, is_one }
    }

    /// χ = 1 all round a basin. Its values inside are not set.
    pub fn round(grid: &'a Grid, basin: &[Face]) -> Self {
        let mut is_one = vec![false; grid.vertices.len()];
        for face in basin {
            is_one[grid.ends(face.at)[0]] = true;
        }
        Self { grid, is_one }
    }

    /// χ's coefficients of a cell's vertex functions, as a row.
    pub fn in_cell(&self, cell: usize) -> Mat<f64> {
        let vertices = self.grid.cells[cell].vertices();
        Mat::from_fn(1, vertices.len(), |_, local| f64::from(self.is_one[vertices[local]]))
    }

    pub fn at_ends(&self, face: CellSide) -> [f64; 2] {
        self.grid.ends(face).map(|vertex| f64::from(self.is_one[vertex]))
    }

    /// The cells in which χ is not zero.
    pub fn support(&self) -> Vec<usize> {
        let is_near =
            |cell: &usize| self.grid.cells[*cell].vertices().iter().any(|&it| self.is_one[it]);
        (0..self.grid.cells.len()).filter(is_near).collect()
    }

    /// The cells in which χ is not constant.
    pub fn falling_cells(&self) -> impl Iterator<Item = usize> {
        (0..self.grid.cells.len()).filter(|&cell| {
            let vertices = self.grid.cells[cell].vertices();
            vertices.iter().any(|&vertex| self.is_one[vertex] != self.is_one[vertices[0]])
        })
    }
}

/// The cells in which either route reads the solution, sorted.
pub(crate) fn cells_near_bodies(space: &Space) -> Vec<usize> {
    let near = (0..space.domain.bodies.len()).flat_map(|body| Cutoff::new(space, body).support());
    sorted_set(near.chain(surface_cells_of_basins(space)))
}

/// A closed basin's Bernoulli constant is read all along its surface.
fn surface_cells_of_basins(space: &Space) -> impl Iterator<Item = usize> {
    let faces = space.domain.closed_basins(&[]).into_iter().flatten();
    faces.filter(|face| face.role == Role::FreeSurface).map(|face| face.at.cell)
}

/// The cells in which the route by momentum squares the velocity: where χ falls, and where it
/// reaches the surface.
pub(crate) fn cells_of_flux(space: &Space) -> Vec<usize> {
    let mut cells: Vec<usize> = surface_cells_of_basins(space).collect();
    for body in 0..space.domain.bodies.len() {
        let cutoff = Cutoff::new(space, body);
        cells.extend(cutoff.falling_cells());
        let surface = space.domain.faces_of(Role::FreeSurface);
        cells
            .extend(surface.filter(|&face| cutoff.at_ends(face) != [0.0; 2]).map(|face| face.cell));
    }
    cells
}

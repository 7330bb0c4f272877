//! Where the weight χ of the route by momentum is 1.

use crate::domain::Role;
use crate::element::Point;
use crate::mesh::{Cloud, Grid};
use crate::space::Space;

/// χ stays 1 out to this share of the body's size, where there is room.
const PLATEAU: f64 = 0.3;

/// The cells in which the route reads the fields.
pub(crate) fn cells_near_bodies(space: &Space) -> Vec<usize> {
    let plateaus: Vec<Vec<bool>> =
        (0..space.domain.bodies.len()).map(|body| plateau(space, body)).collect();
    let is_near = |&cell: &usize| {
        space.grid().cells[cell]
            .vertices()
            .iter()
            .any(|&vertex| plateaus.iter().any(|inside| inside[vertex]))
    };
    (0..space.grid().cells.len()).filter(is_near).collect()
}

/// The cells in which it squares the velocity: where χ falls, and where χ reaches the surface.
pub(crate) fn cells_of_flux(space: &Space) -> Vec<usize> {
    let (domain, mut cells) = (&space.domain, Vec::new());
    for inside in (0..domain.bodies.len()).map(|body| plateau(space, body)) {
        cells.extend(ring(&domain.grid, &inside));
        let faces = domain.faces_of(Role::FreeSurface);
        let reached = faces.filter(|&face| domain.grid.ends(face).iter().any(|&end| inside[end]));
        cells.extend(reached.map(|face| face.cell));
    }
    cells
}

/// The cells in which χ falls, given the vertices at which it is 1.
pub(super) fn ring<'a>(grid: &'a Grid, inside: &'a [bool]) -> impl Iterator<Item = usize> + 'a {
    (0..grid.cells.len()).filter(|&cell| {
        let vertices = grid.cells[cell].vertices();
        vertices.iter().any(|&vertex| inside[vertex] != inside[vertices[0]])
    })
}

/// The vertices at which χ = 1: near the body, and nearer to it than to anything but the surface.
pub(super) fn plateau(space: &Space, body: usize) -> Vec<bool> {
    let (domain, grid) = (&space.domain, space.grid());
    let vertices_of = |wanted: &dyn Fn(Role) -> bool| -> Vec<usize> {
        domain
            .faces
            .iter()
            .filter(|face| wanted(face.role))
            .flat_map(|face| grid.ends(face.at))
            .collect()
    };
    let own = vertices_of(&|role| role == Role::Body(body));
    let others = vertices_of(&|role| role != Role::Body(body) && role != Role::FreeSurface);
    let [to_own, to_others] = [&own, &others]
        .map(|vertices| Cloud::of(vertices.iter().map(|&vertex| grid.vertices[vertex])));

    let extent = domain.extent(domain.faces_of(Role::Body(body))).expect("a body has faces");
    let reach = PLATEAU * extent.size();
    let is_inside = |&point: &Point| {
        extent.beyond(point).max() < reach && {
            let own = to_own.distance(point);
            own < reach && own < (1.0 + 1e-9) * to_others.distance(point)
        }
    };
    let mut inside: Vec<bool> = grid.vertices.iter().map(is_inside).collect();
    // However large a corner's cells are, χ is best level on them.
    let corners = space.corners().iter().map(|corner| &corner.joint);
    let fans = corners
        .filter(|joint| joint.faces.iter().any(|face| face.role == Role::Body(body)))
        .flat_map(|joint| &joint.fan);
    fans.flat_map(|wedge| grid.cells[wedge.at.cell].vertices())
        .for_each(|&vertex| inside[vertex] = true);
    others.into_iter().for_each(|vertex| inside[vertex] = false);
    own.into_iter().for_each(|vertex| inside[vertex] = true);
    inside
}

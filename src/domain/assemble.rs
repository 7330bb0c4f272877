//! The whole water from a drawing whose borders all have roles: scaled, mirrored and slit.

use std::collections::{BTreeMap, BTreeSet};

use super::drawing::Drawing;
use super::frame::Frame;
use super::labels::Label;
use super::roles::Border;
use super::{Domain, Face, Part, Role};
use crate::diagnostics::{Error, Result};
use crate::element::Point;
use crate::mesh::{Cell, CellSide, Grid, Mesh};
use crate::settings::limits;

/// A line of symmetry makes a half model, or else the axis of a body of revolution.
pub(super) fn domain(
    drawing: Drawing,
    borders: &[Border],
    frame: Frame,
    axisymmetric: bool,
) -> Result<Domain> {
    let bodies = bodies(borders)?;
    let (mut faces, mut groups) = (Vec::new(), Vec::new());
    for border in borders {
        let Some(label) = border.label else { continue };
        let axis = (axisymmetric && label == Label::Symmetry).then_some(Role::Axis);
        let Some(mut role) = label.role().or(axis) else { continue };
        if role.is_body() {
            role = Role::Body(bodies.partition_point(|&other| other < label));
        }
        faces.extend(border.sides().map(|at| Face { at, role }));
        let has_parts = role.is_solid() || role == Role::FreeSurface;
        groups.resize(faces.len(), if has_parts { &border.groups[..] } else { &[] });
    }

    let mut grid = drawing.grid;
    for vertex in &mut grid.vertices {
        *vertex = frame.to_si(*vertex);
    }
    for cell in &mut grid.cells {
        cell.move_curve(|node| frame.to_si(node));
    }
    let mirrored = !axisymmetric && borders.iter().any(|border| border.is(Label::Symmetry));
    let parts = parts(drawing.mesh, &grid, &faces, &groups, mirrored);
    if mirrored {
        mirror(&mut grid.vertices, &mut grid.cells, &mut faces);
    }
    if mirrored || borders.iter().any(|border| border.opposite.is_some()) {
        grid = Grid::new(grid.vertices, grid.cells, faces.iter().map(|face| face.at));
    }
    grid.slit();
    grid.drop_unused_vertices();
    let bodies = bodies.iter().map(Label::to_string).collect();
    Ok(Domain { grid, faces, bodies, parts, mirrored })
}

fn bodies(borders: &[Border]) -> Result<Vec<Label>> {
    let labels = borders.iter().filter_map(|border| border.label);
    let bodies: BTreeSet<Label> = labels.filter(|label| label.is_body()).collect();
    if bodies.len() > limits::BODIES {
        let (count, limit) = (bodies.len(), limits::BODIES);
        let message = format!(
            "{count} bodies are more than the limit of {limit}; put those that move together in \
             one group, and make the fixed ones walls"
        );
        return Err(Error::new("too-many-bodies", message));
    }
    Ok(bodies.into_iter().collect())
}

/// In a half model, the image of face i of n is face n + i.
fn parts(
    mesh: &Mesh,
    grid: &Grid,
    faces: &[Face],
    groups: &[&[usize]],
    mirrored: bool,
) -> Vec<Part> {
    let mut parts: BTreeMap<String, BTreeSet<usize>> = BTreeMap::new();
    for (face, groups) in groups.iter().enumerate() {
        for &group in *groups {
            parts.entry(mesh.groups[group].title()).or_default().insert(face);
        }
    }
    let is_on_line = |&face: &usize| grid.end_points(faces[face].at).iter().any(|end| end.x == 0.0);
    let halves = if mirrored { parts.clone() } else { BTreeMap::new() };
    for (name, drawn) in halves {
        let name = if drawn.iter().any(is_on_line) { name } else { format!("{name}_mirror") };
        parts.entry(name).or_default().extend(drawn.iter().map(|face| face + faces.len()));
    }
    parts
        .into_iter()
        .map(|(name, faces)| Part { name, faces: faces.into_iter().collect() })
        .collect()
}

/// Appends the image in x = 0, which shares the vertices on that line.
pub(super) fn mirror(vertices: &mut Vec<Point>, cells: &mut Vec<Cell>, faces: &mut Vec<Face>) {
    let reflect = |point: Point| Point::new(0.0 - point.x, point.y);
    let (vertex_count, cell_count) = (vertices.len(), cells.len());
    for vertex in 0..vertex_count {
        vertices.push(reflect(vertices[vertex]));
    }
    for cell in 0..cell_count {
        let mut image = cells[cell].reversed();
        image.renumber(|_, v| if vertices[v].x == 0.0 { v } else { v + vertex_count });
        image.move_curve(reflect);
        cells.push(image);
    }
    for face in 0..faces.len() {
        let Face { at: CellSide { cell, side }, role } = faces[face];
        let at = CellSide { cell: cell + cell_count, side: cells[cell].shape.sides() - 1 - side };
        faces.push(Face { at, role });
    }
}

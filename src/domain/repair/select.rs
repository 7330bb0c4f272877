//! The plane of the section, and the cells that their groups leave as water.

use crate::diagnostics::{Error, Log, Result, counted, short};
use crate::domain::drawing::NOISE;
use crate::domain::labels::{GroupLabels, Label};
use crate::domain::wording::titles;
use crate::mesh::{Item, Mesh, Plane};

/// All cells but those in groups that are not water.
pub(super) fn wet_cells<'a>(mesh: &'a Mesh, labels: &GroupLabels, log: &mut Log) -> Vec<&'a Item> {
    let mut is_dry = Vec::new();
    for origin in &mesh.origins {
        is_dry.push(labels.label(&origin.groups) == Some(Label::Ignore));
    }
    let (dry, wet): (Vec<&Item>, Vec<&Item>) =
        mesh.cells.iter().partition(|cell| is_dry[cell.origin]);
    // A lone surface is the water, whatever it is called.
    if wet.is_empty() {
        return dry;
    }
    if let Some(first) = dry.first() {
        let message = format!(
            "left out {} in groups that are not water, such as {}; if they are, give --group \
             NAME=fluid",
            counted(dry.len(), "cell"),
            titles(mesh, &mesh.origins[first.origin].groups)
        );
        log.note("cells-left-out", message);
    }
    wet
}

/// Refuses a mesh that has no cells, or whose cells are in no coordinate plane.
pub(super) fn plane_of(mesh: &Mesh, log: &mut Log) -> Result<Plane> {
    if mesh.nodes.is_empty() {
        let message = "the file has no nodes: it was saved before meshing; mesh it with `gmsh -2`";
        return Err(Error::new("not-meshed", message));
    }
    if mesh.cells.is_empty() {
        let message = "the file has no triangles or quadrilaterals, only the boundary; Gmsh saves \
                       only what is in a physical group, so add Physical Surface(\"fluid\") and \
                       mesh with `gmsh -2`";
        return Err(Error::new("no-cells", message));
    }
    let plane = Plane::nearest(mesh);
    let size = plane.extent.into_iter().fold(0.0, f64::max);
    if plane.thickness() > NOISE * size {
        let [x, y, z] = plane.extent.map(short);
        let message = format!(
            "the cells span {x} × {y} × {z}, so they are not in one coordinate plane; xfem needs \
             the water round a 2D section, drawn in the x–y plane, not the panels of a 3D hull"
        );
        return Err(Error::new("not-planar", message));
    }
    if plane.axes != [0, 1] {
        let [across, up] = plane.axes.map(|axis| ["x", "y", "z"][axis]);
        let message = format!(
            "the section is drawn in the {across}–{up} plane; its {across} is taken for x, and its \
             {up} for y, which points up"
        );
        log.note("section-plane", message);
    }
    Ok(plane)
}

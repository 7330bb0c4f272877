//! Fits the cells to the section before it is solved.
//!
//! Neither a higher order nor a split mends a cell that is far larger than a feature beside it, or
//! one that is flat. Worse, two orders then miss the same thing and agree. So such cells are remade.

mod features;
#[cfg(test)]
mod tests;

use super::assemble::mirror;
use super::wording::at;
use super::{Domain, Joint};
use crate::diagnostics::{Log, counted, short};
use crate::element::Shape;
use crate::mesh::{Cell, Feature, Grid, SizeField};

/// In degrees. The error of interpolation grows as 1/sin of a triangle's largest angle.
const FLAT_TRIANGLE: f64 = 150.0;
/// In degrees. Recombination leaves quadrilaterals with one angle near this in ordinary meshes,
/// and they do little harm.
const FLAT_QUADRILATERAL: f64 = 172.0;

/// The angle of water in degrees, and the ratio of a cell to its edge, from which the two routes to
/// the mean force were seen to differ by near 1e-2 on right results.
const KNIFE_EDGE: f64 = 355.0;
const COARSE_EDGE: f64 = 4.0;

/// What makes a mesh unfit for its section.
struct Misfit {
    /// The features that are far smaller than their cells.
    features: Vec<Feature>,
    /// Points of the free surface at which the cells are too long for the waves.
    waves: Vec<Feature>,
    flat_cells: Vec<usize>,
}

impl Domain {
    /// `None` if the cells suit the section and waves of this length.
    fn misfit(&self, wavelength: f64) -> Option<Misfit> {
        let drawn = self.drawn_cells();
        let features = features::too_small(self, drawn);
        let flat_cells: Vec<usize> =
            (0..drawn).filter(|&cell| is_flat(&self.grid.cells[cell], &self.grid)).collect();
        let waves = features::for_waves(self, wavelength);
        let fits = features.is_empty() && waves.is_empty() && flat_cells.is_empty();
        (!fits).then_some(Misfit { features, waves, flat_cells })
    }

    /// For a run that keeps its cells as they were drawn.
    pub fn warn_if_unfit(&self, log: &mut Log) {
        if let Some(misfit) = self.misfit(f64::INFINITY) {
            let message = format!(
                "the mesh has {}, so the error estimate may be too low; leave out --order and \
                 --element to have those cells remade, or mesh that place finer",
                misfit.describe(&self.grid)
            );
            log.warn("mesh-unfit", message);
        }
    }

    /// Whether the square of the velocity can be integrated along the bodies. It cannot where the
    /// cells are far larger than a thin edge, or where a wedge is all but a plate: the force then
    /// sits in the last digits of a pressure that is nearly 1/r.
    pub fn resolves_edge_pressure(&self) -> bool {
        let is_knife = |joint: &Joint| joint.angle.to_degrees() > KNIFE_EDGE && !joint.is_tip();
        !self.joints().iter().any(is_knife) && features::coarseness_at_edges(self) < COARSE_EDGE
    }

    /// The same water with the unfit cells remade, if there are any and that can be done.
    pub fn fitted(&self, wavelength: f64, log: &mut Log) -> Option<Self> {
        let misfit = self.misfit(wavelength)?;
        let reasons = misfit.describe(&self.grid);
        let Some((fitted, replaced)) = self.remade(misfit) else {
            let message = format!(
                "the mesh has {reasons}, and could not be remade there, so the error estimate may \
                 be too low; mesh that place with smaller triangles"
            );
            log.warn("mesh-unfit", message);
            return None;
        };
        let message = format!(
            "remade {} as {}, for {reasons}; the boundary keeps its shape",
            counted(replaced, "cell"),
            counted(fitted.drawn_cells() + replaced - self.drawn_cells(), "triangle")
        );
        log.note("mesh-fitted", message);
        Some(fitted)
    }

    /// Also gives the number of cells replaced. A half model is remade as a half, so that it stays
    /// symmetric.
    fn remade(&self, misfit: Misfit) -> Option<(Self, usize)> {
        let drawn = self.drawn_cells();
        let faces = self.faces.iter().map(|face| face.at).filter(|side| side.cell < drawn);
        let mut grid =
            Grid::new(self.grid.vertices.clone(), self.grid.cells[..drawn].to_vec(), faces);
        grid.weld();
        let (remade, replaced) = grid.remeshed(
            &misfit.flat_cells,
            &SizeField::new([misfit.features, misfit.waves].concat()),
        )?;

        let (mut faces, mut parents) = self.faces_after(&remade.boundary);
        let (mut vertices, mut cells) = (remade.vertices, remade.cells);
        if self.mirrored {
            mirror(&mut vertices, &mut cells, &mut faces);
            let images: Vec<usize> =
                parents.iter().map(|face| face + self.faces.len() / 2).collect();
            parents.extend(images);
        }
        let mut grid = Grid::new(vertices, cells, faces.iter().map(|face| face.at));
        grid.slit();
        grid.drop_unused_vertices();
        Some((self.with_cells(grid, faces, &parents), replaced))
    }

    /// The number of cells but for the mirror image of a half model.
    fn drawn_cells(&self) -> usize {
        self.grid.cells.len() / if self.mirrored { 2 } else { 1 }
    }
}

impl Misfit {
    fn describe(&self, grid: &Grid) -> String {
        let mut reasons = Vec::new();
        if let Some(smallest) = self.features.iter().min_by(|a, b| a.size.total_cmp(&b.size)) {
            reasons.push(format!(
                "features far smaller than their cells, down to {} m at {}",
                short(format!("{:.1e}", smallest.size).parse().unwrap_or(smallest.size)),
                at(smallest.at)
            ));
        }
        if !self.waves.is_empty() {
            reasons.push("cells at the surface longer than the shortest wave".into());
        }
        if let Some(&first) = self.flat_cells.first() {
            let cells = counted(self.flat_cells.len(), "flat cell");
            reasons.push(format!("{cells}, first at {}", at(grid.centre(first))));
        }
        reasons.join(", and ")
    }
}

fn is_flat(cell: &Cell, grid: &Grid) -> bool {
    let largest = if cell.shape == Shape::Triangle { FLAT_TRIANGLE } else { FLAT_QUADRILATERAL };
    let straightest = (180.0 - largest).to_radians().cos();
    cell.turns(&grid.vertices).any(|turn| turn.cosine > straightest)
}

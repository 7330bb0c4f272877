//! The water as the solver sees it: sound cells, and a role for every piece of the boundary.
//!
//! `build` leads from a mesh as read, through `repair` and `roles`, to a [`Domain`].

mod assemble;
mod build;
mod corners;
mod drawing;
mod extent;
mod fit;
mod frame;
mod labels;
mod refine;
mod repair;
mod role;
mod roles;
#[cfg(test)]
mod tests;
mod validate;
mod wording;

pub(crate) use corners::Joint;

pub(crate) use labels::check_role;
pub(crate) use role::Role;

use crate::mesh::{CellSide, Grid};

/// A side of a cell on the boundary. The water lies to its left.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Face {
    pub at: CellSide,
    pub role: Role,
}

/// A physical group on the solid boundary or the free surface, which settings can name.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub name: String,
    /// Indices into [`Domain::faces`]; both faces of a plate.
    pub faces: Vec<usize>,
}

/// The whole water, in metres, with still water at y = 0.
///
/// - Every cell has a positive Jacobian, and every vertex is used.
/// - Plates are slit: a boundary vertex starts one face and ends one face.
/// - The free surface is at y = 0 exactly, and its faces are straight.
/// - Each end has at most one radiation line, exactly vertical and unbroken from bed to surface.
/// - Either each connected piece of water has a free surface, or there is none at all and one
///   closed far field surrounds the one piece.
#[derive(Clone, Debug)]
pub(crate) struct Domain {
    pub grid: Grid,
    /// Every side that has no neighbour.
    pub faces: Vec<Face>,
    /// `body`, or `body_1`, `body_2`, …; empty if nothing can move.
    pub bodies: Vec<String>,
    pub parts: Vec<Part>,
    /// Whether half of the cells are the image in x = 0 of a half model. Of 2n cells, cell n + i
    /// is the image of cell i, with its local coordinates swapped ([`crate::mesh::Cell::reversed`]).
    pub mirrored: bool,
}

impl Domain {
    pub fn faces_of(&self, role: Role) -> impl Iterator<Item = CellSide> + Clone + '_ {
        self.faces.iter().filter(move |face| face.role == role).map(|face| face.at)
    }

    pub fn part(&self, name: &str) -> Option<&Part> {
        self.parts.iter().find(|part| part.name == name)
    }

    pub fn has(&self, role: Role) -> bool {
        self.faces_of(role).next().is_some()
    }
}

//! What can be wrong with cells, and how to tell the user.

use crate::diagnostics::Error;
use crate::domain::wording::at;
use crate::element::Point;
use crate::mesh::Cell;

/// A side below this share of the cell's perimeter has no length.
const NO_LENGTH: f64 = 1e-6;

/// Why cells make no mesh, and where.
#[derive(Clone, Copy, Debug)]
pub(in crate::domain) enum Fault {
    /// A curved side bulges through its cell.
    Bulging(Point),
    SidesCross(Point),
    /// Its vertices are apart, but in one line.
    Flat(Point),
    /// Two of its vertices are in one place.
    Pinched(Point),
    Overlap(Point),
    HangingNode(Point),
}

impl Fault {
    /// The fault of a cell that is not sound.
    pub fn of(cell: &Cell, points: &[Point]) -> Self {
        let corners = cell.vertices().iter().map(|&vertex| points[vertex]);
        let centre = corners.sum::<Point>() / cell.shape.sides() as f64;
        let lengths = (0..cell.shape.sides()).map(|side| {
            let [from, to] = cell.ends(side);
            (points[to] - points[from]).norm()
        });
        let perimeter: f64 = lengths.clone().sum();
        if cell.curve.is_some() {
            Self::Bulging(centre)
        } else if cell.turns_right(points) {
            Self::SidesCross(centre)
        } else if lengths.into_iter().all(|length| length > NO_LENGTH * perimeter) {
            Self::Flat(centre)
        } else {
            Self::Pinched(centre)
        }
    }

    /// Whether cells that fold over their neighbours could be the cause.
    pub fn may_be_fold(self) -> bool {
        match self {
            Self::Bulging(_) | Self::SidesCross(_) | Self::Flat(_) | Self::Overlap(_) => true,
            Self::Pinched(_) | Self::HangingNode(_) => false,
        }
    }

    pub fn error(self) -> Error {
        match self {
            Self::Bulging(point) => {
                let message = format!(
                    "the curved cell near {} is inverted: a side bulges through it; use smaller \
                     cells along the curve, or set Mesh.HighOrderOptimize = 2",
                    at(point)
                );
                Error::new("cell-inverted", message)
            }
            Self::SidesCross(point) => {
                let message = format!(
                    "the cell near {} is inverted: its sides cross; put its nodes in order round \
                     it, or mesh again",
                    at(point)
                );
                Error::new("cell-inverted", message)
            }
            Self::Flat(point) | Self::Pinched(point) => {
                let message = format!(
                    "the cell near {} is degenerate: it has no area, or a side of no length; \
                     remove repeated points with Coherence, and mesh again",
                    at(point)
                );
                Error::new("cell-degenerate", message)
            }
            Self::Overlap(point) => {
                let message = format!(
                    "cells overlap near {}: either an inverted cell folds over its neighbours, or \
                     two surfaces cover the same place; cut the body out of the water, keep one \
                     surface for each region, and mesh again",
                    at(point)
                );
                Error::new("cells-overlap", message)
            }
            Self::HangingNode(point) => {
                let message = format!(
                    "the node at {} hangs on the side of a cell that does not use it, so two \
                     blocks touch there without being joined; let both surfaces use the same \
                     curve (Coherence, or BooleanFragments), and mesh again",
                    at(point)
                );
                Error::new("hanging-node", message)
            }
        }
    }
}

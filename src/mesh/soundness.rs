//! The angles of a cell, and whether its map from the reference cell folds.

use super::Cell;
use crate::element::Point;

/// The sine of an angle that is zero but for round-off.
const DEGENERATE: f64 = 1e-10;

/// The turn that a cell's boundary makes at a vertex: 180° less the inner angle.
#[derive(Clone, Copy)]
pub(crate) struct Turn {
    pub sine: f64,
    pub cosine: f64,
}

impl Cell {
    /// At each vertex.
    pub fn turns(&self, points: &[Point]) -> impl Iterator<Item = Turn> {
        let geometry = self.geometry(points);
        let sides = self.shape.sides();
        let tangent = move |side: usize, t| match geometry.curve {
            None => geometry.vertices[(side + 1) % sides] - geometry.vertices[side],
            Some(_) => geometry.tangent(side, t),
        };
        (0..sides).map(move |corner| {
            let arriving = tangent((corner + sides - 1) % sides, 1.0);
            let leaving = tangent(corner, 0.0);
            let scale =
                (arriving.norm_squared() * leaving.norm_squared()).sqrt().max(f64::MIN_POSITIVE);
            Turn { sine: arriving.perp(&leaving) / scale, cosine: arriving.dot(&leaving) / scale }
        })
    }

    /// Whether it turns clockwise at any vertex.
    pub fn turns_right(&self, points: &[Point]) -> bool {
        self.turns(points).any(|turn| turn.sine < -DEGENERATE)
    }

    /// Whether the Jacobian is positive: at the vertices, and all over a curved cell.
    pub fn is_sound(&self, points: &[Point]) -> bool {
        if !self.turns(points).all(|turn| turn.sine > DEGENERATE) {
            return false;
        }
        let Some(curve) = &self.curve else { return true };
        let geometry = self.geometry(points);
        let steps = 3 * curve.order;
        self.shape.lattice(steps).all(|node| {
            let (_, jacobian) = geometry.map(node.map(|i| i as f64 / steps as f64));
            jacobian.determinant() > 0.0
        })
    }
}

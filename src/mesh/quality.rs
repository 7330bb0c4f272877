//! The size and shape of the worst cells.

use serde::Serialize;

use super::Grid;
use crate::element::{Point, Shape};

/// A measure at its extreme, and where that is.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Extreme {
    pub value: f64,
    pub at: [f64; 2],
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Quality {
    pub quadrilaterals: usize,
    pub triangles: usize,
    pub curved: usize,
    pub shortest_side: Extreme,
    pub longest_side: Extreme,
    pub smallest_angle_deg: Extreme,
    pub largest_angle_deg: Extreme,
    /// A cell's longest side over its shortest.
    pub largest_aspect_ratio: Extreme,
}

impl Extreme {
    fn lower(&mut self, value: f64, at: Point) {
        if value < self.value {
            *self = Self { value, at: at.into() };
        }
    }

    fn raise(&mut self, value: f64, at: Point) {
        if value > self.value {
            *self = Self { value, at: at.into() };
        }
    }
}

impl Quality {
    /// The quality of the first `count` cells.
    pub fn of(grid: &Grid, count: usize) -> Self {
        let cells = &grid.cells[..count];
        let triangles = cells.iter().filter(|cell| cell.shape == Shape::Triangle).count();
        let [least, most] = [f64::INFINITY, 0.0].map(|value| Extreme { value, at: [0.0; 2] });
        let mut quality = Self {
            quadrilaterals: count - triangles,
            triangles,
            curved: cells.iter().filter(|cell| cell.curve.is_some()).count(),
            shortest_side: least,
            longest_side: most,
            smallest_angle_deg: least,
            largest_angle_deg: most,
            largest_aspect_ratio: most,
        };
        for cell in 0..count {
            let geometry = grid.geometry(cell);
            let sides = geometry.shape.sides();
            let (mut shortest, mut longest) = (least, most);
            for side in 0..sides {
                let (from, to) = (geometry.vertices[side], geometry.vertices[(side + 1) % sides]);
                shortest.lower((to - from).norm(), (from + to) / 2.0);
                longest.raise((to - from).norm(), (from + to) / 2.0);
                let back = -geometry.tangent((side + sides - 1) % sides, 1.0);
                let angle = geometry.tangent(side, 0.0).angle(&back).to_degrees();
                quality.smallest_angle_deg.lower(angle, from);
                quality.largest_angle_deg.raise(angle, from);
            }
            quality.shortest_side.lower(shortest.value, shortest.at.into());
            quality.longest_side.raise(longest.value, longest.at.into());
            quality.largest_aspect_ratio.raise(longest.value / shortest.value, grid.centre(cell));
        }
        quality
    }
}

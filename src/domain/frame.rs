//! The unit and the origin of a drawing.

use super::wording::at;
use crate::element::Point;
use crate::mesh::Mesh;
use crate::settings::Settings;

/// From the coordinates as drawn to metres from still water, and back.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    level: f64,
    metres: f64,
}

impl Frame {
    pub fn new(mesh: &Mesh, level: Option<f64>, settings: &Settings) -> Self {
        let metres = mesh.metres(settings);
        Self { level: level.or(settings.surface_level).unwrap_or(0.0), metres }
    }

    pub fn to_si(self, drawn: Point) -> Point {
        Point::new(drawn.x, drawn.y - self.level) * self.metres
    }

    pub fn place(self, si: Point) -> String {
        at(si / self.metres + Point::new(0.0, self.level))
    }
}

//! Tanks that a body carries: closed basins of water, all of whose walls are that body's.

use nalgebra::DVector;

use super::hydrostatics::{OutlinePoint, outline_points};
use crate::domain::{Domain, Face, Role};
use crate::element::Point;
use crate::equation::Coordinates;
use crate::mesh::CellSide;
use crate::modes::Modes;

#[derive(Clone)]
pub(crate) struct Tank {
    /// The index of the body that carries it.
    pub body: usize,
    /// The area of its free surface; of a section, the width.
    pub area: f64,
    /// The volume of its water.
    pub volume: f64,
    /// The centroid of its free surface.
    pub middle: Point,
    /// The x of the two ends of each face of its free surface.
    surface: Vec<[f64; 2]>,
}

impl Tank {
    /// `passages` are the pairs of faces between which water flows, as through a porous baffle.
    pub(super) fn all(
        domain: &Domain,
        coordinates: Coordinates,
        passages: &[[CellSide; 2]],
    ) -> Vec<Self> {
        let basins = domain.closed_basins(passages);
        basins.iter().filter_map(|faces| Self::new(domain, coordinates, faces)).collect()
    }

    fn new(domain: &Domain, coordinates: Coordinates, faces: &[Face]) -> Option<Self> {
        let walls: Vec<&Face> = faces.iter().filter(|face| face.role.is_solid()).collect();
        let body = walls.first()?.role.body()?;
        if walls.iter().any(|face| face.role != Role::Body(body)) {
            return None;
        }
        let mut area = 0.0;
        let mut volume = 0.0;
        let mut moment = 0.0;
        let points = outline_points(domain, coordinates, walls.iter().map(|face| face.at), 0.0);
        for OutlinePoint { position, area: normal_area } in points {
            // The normal points into the body, so downwards on the tank's floor.
            let floor = -coordinates.overlap(0, 0) * normal_area.y;
            area += floor;
            volume -= position.y * floor;
            moment += position.x * floor;
        }
        let x = if coordinates == Coordinates::Cartesian { moment / area } else { 0.0 };
        let on_surface = faces.iter().filter(|face| face.role == Role::FreeSurface);
        let ends = |face: &Face| domain.grid.ends(face.at).map(|end| domain.grid.vertices[end].x);
        let surface: Vec<[f64; 2]> = on_surface.map(ends).collect();
        (!surface.is_empty()).then(|| Self {
            body,
            area,
            volume,
            middle: Point::new(x, 0.0),
            surface,
        })
    }

    /// Whether the free surface at this x is the tank's.
    pub fn has_surface_at(&self, x: f64) -> bool {
        self.surface.iter().any(|&[a, b]| (a.min(b)..=a.max(b)).contains(&x))
    }

    /// How far its mean level rises for a unit motion in each mode.
    pub fn rise(&self, coordinates: Coordinates, modes: &Modes) -> DVector<f64> {
        let mut rise = DVector::zeros(modes.len());
        for mode in modes.of_body(self.body) {
            rise[mode] = coordinates.displacement(&modes[mode], self.middle).y;
        }
        rise
    }
}

//! Air chambers over pieces of the free surface.
//!
//! A pressure P of the air is one more basic flow, of the amplitude ξ_c = −P/ρg. It pushes the roof by Pt.
//! The flow up into the chamber, relative to its roof, passes the turbine Λ or compresses the air:
//!
//! ```text
//! iω(∫η dS − t·ξ) = (Λ + iωV/γp_a) P
//! ```

use nalgebra::DVector;
use rustc_hash::FxHashSet;

use super::constraints::FreeMotions;
use crate::boundary::Boundaries;
use crate::diagnostics::{Error, Result, short, suggestion};
use crate::domain::{Domain, Role};
use crate::element::Point;
use crate::equation::Coordinates;
use crate::mesh::CellSide;
use crate::modes::Modes;

/// γp_a, the bulk modulus of air that is compressed without losing heat, in Pa.
pub(crate) const BULK_MODULUS_OF_AIR: f64 = 1.4 * 101_325.0;

/// A chamber as the water sees it. All its pieces of surface share one air.
#[derive(Clone)]
pub(crate) struct Chamber {
    /// The name of the group of its surface.
    pub name: String,
    /// S. On a section it is the width.
    pub area: f64,
    /// The index of the body whose roof it has, if one body encloses it.
    pub body: Option<usize>,
    /// t, in each mode.
    pub roof: DVector<f64>,
    /// The indices of the bodies that share its walls with another solid.
    shared_by: Vec<usize>,
    /// The lower and the higher x of each face of its surface.
    surface: Vec<[f64; 2]>,
}

impl Chamber {
    pub(super) fn new(
        name: &str,
        domain: &Domain,
        boundaries: &Boundaries,
        coordinates: Coordinates,
        modes: &Modes,
    ) -> Result<Self> {
        let faces = checked_faces(name, domain, boundaries)?;
        let mut surface = Vec::new();
        let mut area = 0.0;
        let mut moment = 0.0;
        for &face in &faces {
            let [high, low] = domain.grid.end_points(face).map(|end| end.x);
            let middle = Point::new(0.5 * (low + high), 0.0);
            let piece = coordinates.overlap(0, 0) * coordinates.measure(middle) * (high - low);
            surface.push([low, high]);
            area += piece;
            moment += piece * middle.x;
        }

        let mut walls: Vec<Option<usize>> = Vec::new();
        let ends: FxHashSet<usize> =
            faces.iter().flat_map(|&face| domain.grid.ends(face)).collect();
        for face in
            domain.faces.iter().filter(|face| !faces.contains(&face.at) && face.role != Role::Axis)
        {
            let Some(&end) = domain.grid.ends(face.at).iter().find(|end| ends.contains(end)) else {
                continue;
            };
            if !face.role.is_solid() {
                return Err(bad_chamber(
                    name,
                    format!(
                        "is open to the sea's surface at x = {}, so it holds no air; end its group on a hull, a wall or a plate that pierces the surface",
                        short(domain.grid.vertices[end].x)
                    ),
                ));
            }
            walls.extend((!walls.contains(&face.role.body())).then_some(face.role.body()));
        }
        let body = if let [body] = walls[..] { body } else { None };
        let mut roof = DVector::zeros(modes.len());
        let x = if coordinates == Coordinates::Cartesian { moment / area } else { 0.0 };
        for mode in body.into_iter().flat_map(|body| modes.of_body(body)) {
            roof[mode] = area * coordinates.displacement(&modes[mode], Point::new(x, 0.0)).y;
        }
        let shared_by = walls.into_iter().flatten().filter(|_| body.is_none()).collect();
        Ok(Self { name: name.into(), area, body, roof, shared_by, surface })
    }

    /// The faces of its surface, in the domain that it was found in or in a finer one.
    pub fn faces(&self, domain: &Domain) -> Vec<CellSide> {
        faces_of(&self.name, domain)
    }

    /// Whether the free surface at this x is the chamber's. At a wall, move the x a little into the water.
    pub fn covers(&self, x: f64) -> bool {
        self.surface.iter().any(|&[low, high]| (low..=high).contains(&x))
    }

    pub(super) fn overlaps(&self, other: &Self) -> bool {
        self.surface.iter().any(|[low, high]| other.covers(0.5 * (low + high)))
    }

    /// Refuses a chamber between solids that move apart.
    pub(super) fn check_roof(&self, modes: &Modes, free: &FreeMotions) -> Result<()> {
        if self
            .shared_by
            .iter()
            .any(|&body| modes.of_body(body).iter().any(|&mode| free.moves(mode)))
        {
            return Err(bad_chamber(&self.name, "lies between a body that moves and another solid, so nothing says which carries its roof; make its walls one body, or hold them".into()));
        }
        Ok(())
    }
}

pub(super) fn bad_chamber(name: &str, fault: String) -> Error {
    Error::new("bad-chamber", format!("the chamber `{name}` {fault}"))
}

fn faces_of(name: &str, domain: &Domain) -> Vec<CellSide> {
    let indices = domain.part(name).into_iter().flat_map(|part| &part.faces);
    indices.map(|&face| domain.faces[face].at).collect()
}

fn checked_faces(name: &str, domain: &Domain, boundaries: &Boundaries) -> Result<Vec<CellSide>> {
    let is_surface =
        |faces: &[usize]| faces.iter().all(|&face| domain.faces[face].role == Role::FreeSurface);
    let faces = faces_of(name, domain);
    let lossy = boundaries.list.iter().filter(|boundary| boundary.dissipates());
    let basins = domain.closed_basins(&boundaries.passages());
    let fault = match domain.part(name) {
        None => {
            let known = domain.parts.iter().filter(|part| is_surface(&part.faces)).map(|part| &*part.name);
            format!("is no group of the mesh; put its piece of the free surface in a group of that name too ({})", suggestion(name, known))
        }
        Some(part) if !is_surface(&part.faces) => {
            "is not all on the free surface; put just the water's surface inside it in that group, and give the group the role free_surface".into()
        }
        _ if domain.mirrored && domain.part(&format!("{name}_mirror")).is_some() => {
            "has a separate image in this half model; mesh the whole water, and name each chamber".into()
        }
        _ if lossy.flat_map(|boundary| &boundary.faces).any(|face| faces.contains(face)) => {
            "has a --surface-damping too, and the two do not combine; leave the damping out, and model the losses at its lip with --vortices".into()
        }
        _ if basins.iter().flatten().any(|face| faces.contains(&face.at)) => {
            "is in a closed tank, which no wave reaches; open it to the sea below the surface".into()
        }
        _ => return Ok(faces),
    };
    Err(bad_chamber(name, fault))
}

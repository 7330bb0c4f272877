//! What still water does to a body, from integrals over its wetted outline.

use nalgebra::Matrix3;

use super::contacts::{Contact, Contacts, HiddenFace};
use crate::domain::{Domain, Role};
use crate::element::{Point, perp};
use crate::equation::{Coordinates, Vector3};
use crate::mesh::{Bounds, CellSide};
use crate::quadrature::legendre;

/// A volume or a waterplane below this share of the outline's own size is round-off.
const NEGLIGIBLE: f64 = 1e-10;

/// A Gauss point of a body's outline.
pub(crate) struct OutlinePoint {
    pub position: Point,
    /// n w dS, with n into the body.
    pub area: Point,
}

/// The Gauss points of some faces, enough of them for waves up to `wavenumber`.
pub(crate) fn outline_points(
    domain: &Domain,
    coordinates: Coordinates,
    faces: impl Iterator<Item = CellSide>,
    wavenumber: f64,
) -> Vec<OutlinePoint> {
    let mut points = Vec::new();
    for face in faces {
        let geometry = domain.grid.geometry(face.cell);
        let phase = (wavenumber * domain.grid.chord(face)).min(200.0);
        let for_waves = (0.5 * phase + 5.0 * phase.cbrt()) as usize;
        let count = 2 * geometry.curve.map_or(1, |curve| curve.order) + for_waves + 1;
        for &(t, weight) in legendre(count) {
            let position = domain.grid.point_on(face, t);
            let area =
                -perp(geometry.tangent(face.side, t)) * weight * coordinates.measure(position);
            points.push(OutlinePoint { position, area });
        }
    }
    points
}

/// Forces are in units of ρg, and moments are about the centre. For a section all is per metre.
#[derive(Clone)]
pub(crate) struct Hydrostatics {
    pub volume: f64,
    pub waterplane: f64,
    /// The first moment of the waterplane about x = 0.
    pub waterplane_moment: f64,
    pub centre_of_buoyancy: Option<Point>,
    /// Fx, Fy and the moment at rest.
    pub force: Vector3,
    /// ∫ (e_i·n) e_j,y dS: minus the change of the pressure's load with each motion j.
    pub pressure_stiffness: Matrix3<f64>,
    /// The pressure's stiffness, the turn of the force at rest with the body, and the strips that
    /// seals bare.
    pub stiffness: Matrix3<f64>,
    /// The load that is of second order in an angle α, over ½α².
    pub second_order: Vector3,
}

impl Hydrostatics {
    pub fn new(
        domain: &Domain,
        coordinates: Coordinates,
        contacts: &Contacts,
        body: usize,
        centre: Point,
    ) -> Self {
        let hidden = |faces: &[HiddenFace]| -> Vec<OutlinePoint> {
            let of_body = faces.iter().filter(|face| face.body == body);
            of_body.flat_map(|face| line_points(coordinates, face.from, face.to)).collect()
        };
        let mut wetted =
            outline_points(domain, coordinates, domain.faces_of(Role::Body(body)), 0.0);
        wetted.extend(hidden(&contacts.wet));
        let mut statics = Self::of_outline(&wetted, &hidden(&contacts.dry), coordinates, centre);
        for seal in contacts.list.iter().filter(|it| it.body == body && it.other.is_none()) {
            statics.stiffness += seal_stiffness(seal, coordinates, centre);
        }
        statics
    }

    /// `dry` closes the outline where the body stands on something.
    pub fn of_outline(
        points: &[OutlinePoint],
        dry: &[OutlinePoint],
        coordinates: Coordinates,
        centre: Point,
    ) -> Self {
        let harmonics = coordinates.harmonics_of_motions();
        let mut force = Vector3::zeros();
        let mut second_order = Vector3::zeros();
        let mut pressure_stiffness = Matrix3::zeros();
        for &OutlinePoint { position, area } in points {
            let arm = position - centre;
            let motions = coordinates.rigid_motions(arm);
            // The second-order load is ∫ height·(e_i·n) dS. A turn by α lowers a point by ½α²·arm.y,
            // and shortens its normal by ½α², which changes a force and not a moment.
            let heights = [position.y + arm.y, position.y + arm.y, arm.y];
            for i in 0..3 {
                let load = motions[i].xy().dot(&area);
                force[i] -= position.y * load * coordinates.overlap(harmonics[i], 0);
                second_order[i] += heights[i] * load * coordinates.overlap(harmonics[i], 0);
                for j in 0..3 {
                    let overlap = coordinates.overlap(harmonics[i], harmonics[j]);
                    pressure_stiffness[(i, j)] += motions[j].y * load * overlap;
                }
            }
        }
        let mut stiffness = pressure_stiffness;
        stiffness.m13 += coordinates.sense_of_rotation() * force.y;
        stiffness.m23 -= coordinates.sense_of_rotation() * force.x;

        // By the divergence theorem with a vertical field that is zero at y = 0, so that the outline
        // may be open along the surface, and upright against a wall or the axis.
        let mut waterplane = 0.0;
        let mut waterplane_moment = 0.0;
        let mut volume = 0.0;
        let mut moment = Point::zeros();
        for &OutlinePoint { position, area } in points.iter().chain(dry) {
            let level_area = coordinates.overlap(0, 0) * area.y;
            waterplane += level_area;
            waterplane_moment += position.x * level_area;
            volume -= position.y * level_area;
            moment -= Point::new(position.x, 0.5 * position.y) * position.y * level_area;
        }
        if coordinates == Coordinates::Cylindrical {
            moment.x = 0.0;
            waterplane_moment = 0.0;
        }

        let surface: f64 = points.iter().map(|point| point.area.norm()).sum();
        let size = Bounds::of(points.iter().map(|point| point.position)).size();
        let significant =
            |value: f64, unit: f64| if value > NEGLIGIBLE * unit { value } else { 0.0 };
        let volume = significant(volume, surface * size);
        Self {
            volume,
            waterplane: significant(waterplane, surface),
            waterplane_moment,
            centre_of_buoyancy: (volume > 0.0).then(|| moment / volume),
            force,
            pressure_stiffness,
            stiffness,
            second_order,
        }
    }
}

/// −p₀ (e_i·n) s_j: still water presses on the strip s_j that the motion j bares at a seal.
fn seal_stiffness(seal: &Contact, coordinates: Coordinates, centre: Point) -> Matrix3<f64> {
    let motions = coordinates.rigid_motions(seal.position - centre).map(|motion| motion.xy());
    let harmonics = coordinates.harmonics_of_motions();
    Matrix3::from_fn(|i, j| {
        let length =
            coordinates.measure(seal.position) * coordinates.overlap(harmonics[i], harmonics[j]);
        seal.position.y * motions[i].dot(&seal.normal) * motions[j].dot(&seal.gain) * length
    })
}

/// The Gauss points of a straight piece of outline, which has the body on its right.
pub(super) fn line_points(coordinates: Coordinates, from: Point, to: Point) -> Vec<OutlinePoint> {
    let mut points = Vec::new();
    for &(t, weight) in legendre(3) {
        let position = from.lerp(&to, t);
        let area = -perp(to - from) * weight * coordinates.measure(position);
        points.push(OutlinePoint { position, area });
    }
    points
}

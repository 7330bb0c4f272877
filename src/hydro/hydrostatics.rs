//! What still water does to a body, from integrals over its wetted outline.

use nalgebra::Matrix3;

use crate::domain::{Domain, Joint, Role};
use crate::element::{Point, perp};
use crate::equation::{Coordinates, Vector3};
use crate::quadrature::legendre;

/// A volume or a waterplane below this share of the outline's own size is round-off.
const NEGLIGIBLE: f64 = 1e-10;

/// A Gauss point of a body's outline.
pub(super) struct OutlinePoint {
    pub position: Point,
    /// n w dS, with n into the body.
    pub area: Point,
}

/// With enough points for waves up to `wavenumber`.
pub(super) fn outline_points(
    domain: &Domain,
    coordinates: Coordinates,
    body: usize,
    wavenumber: f64,
) -> Vec<OutlinePoint> {
    let mut points = Vec::new();
    for face in domain.faces_of(Role::Body(body)) {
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
pub(super) struct Hydrostatics {
    pub volume: f64,
    pub waterplane: f64,
    pub centre_of_buoyancy: Option<Point>,
    /// Fx, Fy and the moment at rest.
    pub force: Vector3,
    /// ∫ (e_i·n) e_j,y dS: minus the change of the pressure's load with each motion j.
    pub pressure_stiffness: Matrix3<f64>,
    /// That, and the turn of the force at rest with the body.
    pub stiffness: Matrix3<f64>,
    /// The load that is of second order in an angle α, over ½α².
    pub second_order: Vector3,
}

impl Hydrostatics {
    pub fn new(
        domain: &Domain,
        coordinates: Coordinates,
        joints: &[Joint],
        body: usize,
        centre: Point,
    ) -> Self {
        let points = outline_points(domain, coordinates, body, 0.0);
        let harmonics = coordinates.harmonics_of_motions();
        let mut force = Vector3::zeros();
        let mut second_order = Vector3::zeros();
        let mut pressure_stiffness = Matrix3::zeros();
        for &OutlinePoint { position, area } in &points {
            let arm = position - centre;
            let motions = coordinates.rigid_motions(arm);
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

        let meets = |role: Role| {
            let has = |joint: &Joint, role| joint.faces.iter().any(|face| face.role == role);
            joints.iter().filter(move |joint| has(joint, role) && has(joint, Role::Body(body)))
        };
        let stands_on_bed = meets(Role::Bottom).next().is_some();
        let enclosed = Enclosed { points: &points, coordinates, stands_on_bed };
        let waterplane = if stands_on_bed {
            // The water lies to the left of a face, so the surface leaves a body leftwards.
            let signed = |joint: &Joint| {
                let sign = if joint.faces[0].role == Role::FreeSurface { -1.0 } else { 1.0 };
                sign * enclosed.width_up_to(joint.position.x)
            };
            meets(Role::FreeSurface).map(signed).sum()
        } else {
            pressure_stiffness.m22
        };

        let surface: f64 = points.iter().map(|point| point.area.norm()).sum();
        let size = domain.extent(domain.faces_of(Role::Body(body))).map_or(0.0, |it| it.size());
        let significant =
            |value: f64, unit: f64| if value > NEGLIGIBLE * unit { value } else { 0.0 };
        let volume = significant(enclosed.volume(), surface * size);
        Self {
            volume,
            waterplane: significant(waterplane, surface),
            centre_of_buoyancy: (volume > 0.0).then(|| enclosed.first_moment() / volume),
            force,
            pressure_stiffness,
            stiffness,
            second_order,
        }
    }
}

/// Integrals over the displaced water, by the divergence theorem. The outline is open along the
/// surface, so the vector field is vertical and zero there. If it is open along the bed too, the
/// field is horizontal.
struct Enclosed<'a> {
    points: &'a [OutlinePoint],
    coordinates: Coordinates,
    stands_on_bed: bool,
}

impl Enclosed<'_> {
    /// The area of a level plane from x = 0 out to x.
    fn width_up_to(&self, x: f64) -> f64 {
        match self.coordinates {
            Coordinates::Cartesian => x,
            Coordinates::Cylindrical => std::f64::consts::PI * x * x,
        }
    }

    /// The flux out of the body of the field whose divergence is one, times a factor.
    fn flux(&self, factor: impl Fn(Point) -> f64) -> f64 {
        let of_point = |&OutlinePoint { position, area }: &OutlinePoint| {
            let outwards = match (self.stands_on_bed, self.coordinates) {
                (false, _) => position.y * area.y,
                (true, Coordinates::Cartesian) => position.x * area.x,
                (true, Coordinates::Cylindrical) => 0.5 * position.x * area.x,
            };
            -factor(position) * outwards
        };
        self.coordinates.overlap(0, 0) * self.points.iter().map(of_point).sum::<f64>()
    }

    fn volume(&self) -> f64 {
        self.flux(|_| 1.0)
    }

    /// The coordinate along the field gains a factor ½.
    fn first_moment(&self) -> Point {
        let [of_x, of_y] = if self.stands_on_bed { [0.5, 1.0] } else { [1.0, 0.5] };
        let x = match self.coordinates {
            Coordinates::Cartesian => self.flux(|at| of_x * at.x),
            Coordinates::Cylindrical => 0.0,
        };
        Point::new(x, self.flux(|at| of_y * at.y))
    }
}

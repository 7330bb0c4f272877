//! What still water does to a body, from integrals over its wetted outline.

use nalgebra::Matrix3;

use crate::domain::{Domain, Joint, Role};
use crate::element::{Point, turned};
use crate::quadrature::legendre;
use crate::system::rigid_motions;

/// Gauss points of a body's outline: each position, and the normal into the body times the weight.
pub(super) fn outline_points(domain: &Domain, body: usize, wavenumber: f64) -> Vec<(Point, Point)> {
    let mut points = Vec::new();
    for face in domain.faces_of(Role::Body(body)) {
        let geometry = domain.grid.geometry(face.cell);
        let phase = (wavenumber * domain.grid.chord(face)).min(200.0);
        let count = 2 * geometry.curve.map_or(1, |curve| curve.order)
            + (0.5 * phase + 5.0 * phase.cbrt()) as usize;
        points.extend(legendre(count + 1).iter().map(|&(t, weight)| {
            (
                geometry.position(geometry.shape.on_side(face.side, t)),
                -weight * turned(geometry.tangent(face.side, t)),
            )
        }));
    }
    points
}

/// Forces are in units of ρg, and moments are about the centre.
pub(super) struct Hydrostatics {
    pub area: f64,
    pub waterplane: f64,
    pub centre_of_buoyancy: Option<Point>,
    /// Fx, Fy and Mz at rest.
    pub force: [f64; 3],
    /// Minus the change of that force with sway, heave and roll.
    pub stiffness: Matrix3<f64>,
}

impl Hydrostatics {
    pub fn new(domain: &Domain, joints: &[Joint], body: usize, centre: Point) -> Self {
        let points = outline_points(domain, body, 0.0);
        let integral = |integrand: &dyn Fn(Point, Point) -> f64| {
            points.iter().map(|&(at, normal)| integrand(at, normal)).sum::<f64>()
        };
        let meets = |role: Role| {
            joints.iter().filter(move |joint| {
                [role, Role::Body(body)]
                    .iter()
                    .all(|&role| joint.faces.iter().any(|face| face.role == role))
            })
        };
        // The outline is open along the surface, and along the bed if the body stands on it.
        let stands = meets(Role::Bottom).next().is_some();
        let axis = usize::from(!stands);
        let area = -integral(&|at, normal| at[axis] * normal[axis]);
        let moment = |of: usize| {
            -integral(&|at, normal| at[of] * at[axis] * normal[axis])
                * if of == axis { 0.5 } else { 1.0 }
        };
        let waterline = |joint: &Joint| {
            if joint.faces[0].role == Role::FreeSurface {
                -joint.position.x
            } else {
                joint.position.x
            }
        };
        let waterplane = if stands {
            meets(Role::FreeSurface).map(waterline).sum()
        } else {
            integral(&|_, normal| normal.y)
        };

        let generalised =
            |at: Point, normal: Point, mode: usize| rigid_motions(at - centre)[mode].dot(&normal);
        let force =
            [0, 1, 2].map(|mode| -integral(&|at, normal| at.y * generalised(at, normal, mode)));
        let mut stiffness = Matrix3::from_fn(|i, j| {
            integral(&|at, normal| rigid_motions(at - centre)[j].y * generalised(at, normal, i))
        });
        // The force at rest turns with the body.
        stiffness.m13 += force[1];
        stiffness.m23 -= force[0];

        let perimeter = integral(&|_, normal| normal.norm());
        let significant = |value: f64, unit: f64| if value > 1e-10 * unit { value } else { 0.0 };
        let area = significant(area, perimeter * perimeter);
        let centre_of_buoyancy = (area > 0.0).then(|| Point::new(moment(0), moment(1)) / area);
        Self {
            area,
            waterplane: significant(waterplane, perimeter),
            centre_of_buoyancy,
            force,
            stiffness,
        }
    }
}

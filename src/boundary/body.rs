//! The loads of the bodies' motions.
//!
//! For a displacement e and a basis function v, ∫ v (e·n) w dS is both the load of that motion, and
//! what gives the force of a pressure along it.

use faer::Mat;

use crate::element::Point;
use crate::equation::{Coordinates, Vector3};
use crate::linalg::Buffer;
use crate::linalg::sparse::{positions_in, sorted_set};
use crate::modes::Mode;
use crate::space::FacetValues;

/// The integrals of each of some modes.
pub(crate) struct ModeLoads {
    /// The dofs on the bodies, sorted.
    pub dofs: Vec<usize>,
    /// A row for each mode, and a column for each of the dofs.
    pub values: Buffer,
}

impl ModeLoads {
    /// `hulls` has the basis functions on each body.
    pub fn new(coordinates: Coordinates, hulls: &[FacetValues], modes: &[&Mode]) -> Self {
        let dofs = sorted_set(hulls.iter().flat_map(|hull| hull.dofs.iter().copied()));
        let mut values = Buffer::zeros(modes.len(), dofs.len());
        for (row, mode) in modes.iter().enumerate() {
            let hull = &hulls[mode.body];
            let integrals = normal_integrals(hull, |at| [coordinates.displacement(mode, at)]);
            for (function, column) in positions_in(&dofs, &hull.dofs).into_iter().enumerate() {
                values[(row, column)] = integrals[(0, function)];
            }
        }
        Self { dofs, values }
    }

    /// The same with one more row, for a uniform load on some faces.
    pub fn with_uniform(self, faces: &FacetValues) -> Self {
        let integrals = faces.integrate(Mat::ones(1, faces.points.len()).as_ref());
        let integrals: Vec<f64> = (0..faces.dofs.len()).map(|dof| integrals[(0, dof)]).collect();
        self.with_row(&faces.dofs, &integrals)
    }

    /// The same with one more row, which has these loads on these sorted dofs.
    pub fn with_row(self, loaded: &[usize], loads: &[f64]) -> Self {
        let dofs = sorted_set(self.dofs.iter().chain(loaded).copied());
        let rows = self.values.rows();
        let mut values = Buffer::zeros(rows + 1, dofs.len());
        for (old, new) in positions_in(&dofs, &self.dofs).into_iter().enumerate() {
            values.column_mut(new)[..rows].copy_from_slice(&self.values.column(old)[..rows]);
        }
        for (column, &load) in positions_in(&dofs, loaded).into_iter().zip(loads) {
            values[(rows, column)] = load;
        }
        Self { dofs, values }
    }
}

/// The integrals for Fx, Fy and the moment about a centre (rows), and each basis function on some
/// faces (columns).
pub(crate) fn component_integrals(
    faces: &FacetValues,
    coordinates: Coordinates,
    centre: Point,
) -> Buffer {
    normal_integrals(faces, |at| coordinates.rigid_motions(at - centre))
}

/// A row for each of the displacements that a point is given.
fn normal_integrals<const N: usize>(
    faces: &FacetValues,
    displacements: impl Fn(Point) -> [Vector3; N],
) -> Buffer {
    let mut along_normals = Mat::zeros(N, faces.points.len());
    for (q, point) in faces.points.iter().enumerate() {
        for (row, displacement) in displacements(point.position).iter().enumerate() {
            along_normals[(row, q)] = displacement.xy().dot(&point.normal());
        }
    }
    faces.integrate(along_normals.as_ref())
}

//! All that second-order loads need of a solution's fields, whatever the frequencies.
//!
//! e_m is the displacement of a unit motion in the mode m, n points into the body, and s runs along
//! the tangent t = n^⊥.

use nalgebra::Matrix3;

use super::ring::{self, FluxForm};
use super::set_down::SetDown;
use super::tail::EndModes;
use crate::domain::Role;
use crate::element::{Point, perp};
use crate::hydro::solved_water::SolvedWater;
use crate::hydro::waterline::waterlines;
use crate::linalg::{Buffer, add_scaled};
use crate::space::FacetValues;

/// Each buffer has a row for each field.
pub(super) struct Tables {
    pub flux: [FluxForm; 3],
    /// ∫ φ n·e_i dS over the hull, in column i.
    pub pressure: Buffer,
    /// ∫ φ_s e_m^⊥·e_i dS, in column 3m + i.
    pub slip: Buffer,
    /// ∫ φ_s (e_m·t)(n·e_i) dS, in column 3m + i.
    pub convection: Buffer,
    /// For each i, the matrix ∫ (e_l·n)(e_m·n)(n·e_i) dS.
    pub normal_products: [Matrix3<f64>; 3],
    /// φ at each point of the free surface.
    pub surface_values: Buffer,
    /// ∂φ/∂x there.
    pub surface_slopes: Buffer,
    /// The length that each of those points stands for.
    pub surface_weights: Vec<f64>,
    pub shores: Vec<Shore>,
    /// φ at each of those.
    pub shore_values: Buffer,
    pub ends: Vec<EndModes>,
    pub set_down: SetDown,
}

/// A point at which the free surface meets the hull, a wall or the bed.
pub(super) struct Shore {
    /// Into the solid.
    pub normal: Point,
    /// e_m there. It is zero off the hull.
    pub motions: [Point; 3],
}

impl Tables {
    pub fn new(solved: &SolvedWater, digits: f64) -> Self {
        let space = solved.space();
        let fields = &solved.solutions[0].fields;
        let centre = Point::from(solved.water.bodies.list[0].centre);
        let motions = |at: Point| [Point::x(), Point::y(), perp(at - centre)];

        let hull = &solved.hulls[0];
        let coefficients = fields.at(&hull.dofs);
        let values = hull.values(&coefficients);
        let slopes = hull.derivatives(&coefficients);
        let mut pressure = Buffer::zeros(fields.count(), 3);
        let mut slip = Buffer::zeros(fields.count(), 9);
        let mut convection = slip.clone();
        let mut normal_products = [Matrix3::zeros(); 3];
        for (q, point) in hull.points.iter().enumerate() {
            let motions = motions(point.position);
            let across = motions.map(|motion| motion.dot(&point.normal()));
            for i in 0..3 {
                let area = point.weight * across[i];
                add_scaled(pressure.column_mut(i), area, values.column(q));
                normal_products[i] += Matrix3::from_fn(|l, m| area * across[l] * across[m]);
                for (m, motion) in motions.iter().enumerate() {
                    let turned = point.weight * perp(*motion).dot(&motions[i]);
                    add_scaled(slip.column_mut(3 * m + i), turned, slopes.column(q));
                    let along = area * motion.dot(&point.tangent);
                    add_scaled(convection.column_mut(3 * m + i), along, slopes.column(q));
                }
            }
        }

        let surface = surface_points(solved);
        let coefficients = fields.at(&surface.dofs);
        let mut surface_slopes = surface.derivatives(&coefficients);
        for (q, point) in surface.points.iter().enumerate() {
            surface_slopes.column_mut(q).iter_mut().for_each(|slope| *slope *= point.tangent.x);
        }

        let mut shores = Vec::new();
        let mut dofs = Vec::new();
        for waterline in &solved.junctions.waterlines[0] {
            shores.push(Shore { normal: waterline.normal, motions: motions(waterline.position) });
            dofs.push(space.vertex_dof(waterline.vertex));
        }
        let joints = space.domain.joints();
        for role in [Role::Wall, Role::Bottom] {
            for waterline in waterlines(&space.domain, &joints, role) {
                shores.push(Shore { normal: waterline.normal, motions: [Point::zeros(); 3] });
                dofs.push(space.vertex_dof(waterline.vertex));
            }
        }

        Self {
            flux: ring::forms(solved, motions),
            pressure,
            slip,
            convection,
            normal_products,
            surface_values: surface.values(&coefficients),
            surface_slopes,
            surface_weights: surface.points.iter().map(|point| point.weight).collect(),
            shores,
            shore_values: fields.at(&dofs),
            ends: solved
                .boundaries
                .ends
                .iter()
                .map(|it| EndModes::new(fields, it, digits))
                .collect(),
            set_down: SetDown::new(solved, motions),
        }
    }
}

/// The free surface, with a rule for products of three potentials. The third is as smooth as the
/// shortest wave that was solved.
fn surface_points(solved: &SolvedWater) -> FacetValues {
    let space = solved.space();
    let wavenumber = solved.waves.iter().map(|wave| wave.wavenumber).fold(0.0, f64::max);
    FacetValues::with_rule(space, space.domain.faces_of(Role::FreeSurface), |face, rule| {
        space.face_rule(face, wavenumber, rule)
    })
}

//! The momentum flux of two potentials, as a bilinear form on the fields.
//!
//! With Σ = (∇a·∇b)I − ∇a⊗∇b − ∇b⊗∇a and the mean force's cut-off χ,
//!
//! ```text
//! G(a, b)[e] = ∫_water ∇χ·Σe dA − ∫_other boundaries χ n·Σe dS
//! ```
//!
//! It equals ∫ n·Σe dS over the hull with the suction at its tips, and squares no singular velocity.

use nalgebra::Matrix2;

use crate::boundary::Condition;
use crate::element::{Point, ShapeTable};
use crate::hydro::mean_force::{Cutoff, flux_rule, weighted_faces};
use crate::hydro::solved_water::SolvedWater;
use crate::linalg::{Buffer, add_product, add_scaled};
use crate::space::{CellValues, batches};

/// G along one rigid motion. On the free surface ∂a/∂y = K_a a, so for coefficients a and b,
///
/// ```text
/// G = aᵀ (plain + K_a·mixed + K_b·mixedᵀ + K_a K_b·squared) b
/// ```
#[derive(Clone)]
pub(super) struct FluxForm {
    pub plain: Buffer,
    pub mixed: Buffer,
    pub squared: Buffer,
}

/// The form along each of the body's motions, which `motions` gives at a point.
pub(super) fn forms(solved: &SolvedWater, motions: impl Fn(Point) -> [Point; 3]) -> [FluxForm; 3] {
    let fields = &solved.solutions[0].fields;
    let zeros = Buffer::zeros(fields.count(), fields.count());
    let empty = FluxForm { plain: zeros.clone(), mixed: zeros.clone(), squared: zeros };
    let mut forms = [empty.clone(), empty.clone(), empty];
    let cutoff = Cutoff::new(solved.space(), 0);
    add_water(solved, &cutoff, &motions, &mut forms);

    for boundary in solved.boundaries.list.iter().filter(|boundary| boundary.body.is_none()) {
        for face in weighted_faces(solved.space(), &cutoff, boundary) {
            let coefficients = fields.at(&face.dofs);
            let values = face.values(&coefficients);
            let slopes = face.derivatives(&coefficients);
            for (mode, form) in forms.iter_mut().enumerate() {
                let motion =
                    |q: usize| motions(face.points[q].position)[mode] * face.points[q].weight;
                let across = |q: usize| motion(q).dot(&face.points[q].normal());
                add_weighted(&mut form.plain, &slopes, &slopes, |q| -across(q));
                if matches!(boundary.condition, Condition::FreeSurface { .. }) {
                    let along = |q: usize| motion(q).dot(&face.points[q].tangent);
                    add_weighted(&mut form.mixed, &values, &slopes, along);
                    add_weighted(&mut form.squared, &values, &values, across);
                }
            }
        }
    }
    forms
}

/// Adds ∫ ∇χ·Σe dA.
fn add_water(
    solved: &SolvedWater,
    cutoff: &Cutoff,
    motions: impl Fn(Point) -> [Point; 3],
    forms: &mut [FluxForm; 3],
) {
    let space = solved.space();
    let mut rule = Vec::new();
    let mut values = CellValues::default();
    let mut coefficients = Buffer::default();
    let mut chi = ShapeTable::default();
    let mut table = ShapeTable::default();
    let mut image = Buffer::default();
    for cell in cutoff.falling_cells() {
        flux_rule(space, cell, &mut rule);
        solved.solutions[0].fields.in_cell(cell, &mut coefficients);
        for batch in batches(&rule) {
            values.fill(space, cell, batch);
            values.evaluate::<true>(cutoff.in_cell(cell).as_ref(), &mut chi);
            values.evaluate::<true>(coefficients.view(), &mut table);
            values.to_gradients(&mut chi);
            values.to_gradients(&mut table);
            for (mode, form) in forms.iter_mut().enumerate() {
                let tensor = |q: usize| {
                    let area = batch[q].weight * values.jacobians[q].determinant();
                    let slope = area * Point::new(chi.du[(0, q)], chi.dv[(0, q)]);
                    let outer = slope * motions(values.positions[q])[mode].transpose();
                    outer.trace() * Matrix2::identity() - outer - outer.transpose()
                };
                let count = form.plain.rows();
                for (axis, gradient) in [&table.du, &table.dv].into_iter().enumerate() {
                    image.clear(table.du.rows(), batch.len());
                    for q in 0..batch.len() {
                        let tensor = tensor(q);
                        add_scaled(image.column_mut(q), tensor[(axis, 0)], table.du.column(q));
                        add_scaled(image.column_mut(q), tensor[(axis, 1)], table.dv.column(q));
                    }
                    let [left, right] = [gradient, &image].map(|it| it.view().subrows(0, count));
                    add_product(form.plain.view_mut(), 1.0, left, right.transpose());
                }
            }
        }
    }
}

/// Adds Σ_q weight(q)·left_q right_qᵀ, over the columns q.
fn add_weighted(sum: &mut Buffer, left: &Buffer, right: &Buffer, weight: impl Fn(usize) -> f64) {
    let mut weighted = Buffer::zeros(right.rows(), right.columns());
    for q in 0..right.columns() {
        add_scaled(weighted.column_mut(q), weight(q), right.column(q));
    }
    add_product(sum.view_mut(), 1.0, left.view(), weighted.transpose());
}

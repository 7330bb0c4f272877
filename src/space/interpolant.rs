//! A continuous interpolant into a cell's polynomials.

use faer::linalg::solvers::DenseSolveCore;
use faer::{Mat, MatRef};

use crate::element::{Basis, Local, Shape, line};
use crate::numerics::{Cache, add_product, product, set_product};
use crate::quadrature::lobatto_interior;

/// Gauss–Lobatto points of a side, and the map from values there to the side's coefficients.
struct SideFit {
    points: Vec<f64>,
    inverse: Mat<f64>,
}

/// Points inside a cell, the other functions there, and the fit of what is left.
struct InteriorFit {
    points: Vec<Local>,
    outer: Mat<f64>,
    inverse: Mat<f64>,
}

fn side_fit(order: usize) -> &'static SideFit {
    static FITS: Cache<usize, SideFit> = Cache::new();
    FITS.get(order, || {
        let points = lobatto_interior(order);
        let values =
            Mat::from_fn(order - 1, order - 1, |point, k| line(order, points[point])[k + 2][0]);
        SideFit { inverse: values.partial_piv_lu().inverse(), points }
    })
}

fn interior_fit(basis: Basis) -> &'static InteriorFit {
    static FITS: Cache<Basis, InteriorFit> = Cache::new();
    FITS.get(basis, || {
        let side = side_fit(basis.order);

        let points: Vec<Local> = match basis.shape {
            Shape::Quad => {
                side.points.iter().flat_map(|&v| side.points.iter().map(move |&u| [u, v])).collect()
            }
            // Blyth and Pozrikidis's points, which do not depend on which vertex comes first.
            Shape::Triangle => {
                let inner = basis
                    .shape
                    .lattice(basis.order)
                    .filter(|&[i, j]| i > 0 && j > 0 && i + j < basis.order);
                let lobatto = inner
                    .map(|[i, j]| [i, j, basis.order - i - j].map(|index| side.points[index - 1]));
                lobatto
                    .map(|[a, b, c]| [(1.0 + 2.0 * a - b - c) / 3.0, (1.0 + 2.0 * b - a - c) / 3.0])
                    .collect()
            }
        };
        let table = basis.table(&points);
        let (outer, interior) = table.value.view().split_at_col(basis.interior().start);
        let inverse = match basis.shape {
            Shape::Quad => side.inverse.kron(&side.inverse),
            Shape::Triangle => interior.partial_piv_lu().inverse(),
        };
        InteriorFit { outer: outer.to_owned(), inverse, points }
    })
}

/// The coefficients (rows) of the functions (columns) that `sample` gives at any points.
///
/// Each side is fitted from its own values at its own order, so neighbours agree.
pub(super) fn interpolate(
    basis: Basis,
    side_orders: &[usize],
    sample: impl Fn(&[Local]) -> Mat<f64>,
) -> Mat<f64> {
    let sides = basis.shape.sides();
    let at_vertices = sample(basis.shape.vertices());
    let mut coefficients = Mat::zeros(basis.len(), at_vertices.ncols());
    coefficients.subrows_mut(0, sides).copy_from(&at_vertices);
    for (side, &order) in side_orders.iter().enumerate().filter(|&(_, &order)| order > 1) {
        let fit = side_fit(order);
        let points: Vec<Local> = fit.points.iter().map(|&t| basis.shape.on_side(side, t)).collect();
        let values = sample(&points);
        let rest = Mat::from_fn(points.len(), values.ncols(), |point, j| {
            let t = fit.points[point];
            values[(point, j)]
                - (1.0 - t) * at_vertices[(side, j)]
                - t * at_vertices[((side + 1) % sides, j)]
        });
        set_product(
            coefficients.subrows_mut(basis.side(side).start, order - 1),
            fit.inverse.as_ref(),
            rest.as_ref(),
        );
    }
    let interior = basis.interior();
    if !interior.is_empty() {
        let fit = interior_fit(basis);
        let mut rest = sample(&fit.points);
        let outer: MatRef<f64> = coefficients.subrows(0, interior.start);
        add_product(rest.as_mut(), -1.0, fit.outer.as_ref(), outer);
        coefficients
            .subrows_mut(interior.start, interior.len())
            .copy_from(product(fit.inverse.as_ref(), rest.as_ref()));
    }
    coefficients
}

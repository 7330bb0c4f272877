//! A continuous interpolant into a cell's polynomials.

use faer::linalg::solvers::DenseSolveCore;
use faer::{Mat, MatRef};

use crate::element::{Basis, Local, Shape, line};
use crate::linalg::{Cache, add_product, set_product};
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
        let (outer, interior) = table.value.view().transpose().split_at_col(basis.interior().start);
        let inverse = match basis.shape {
            Shape::Quad => side.inverse.kron(&side.inverse),
            Shape::Triangle => interior.partial_piv_lu().inverse(),
        };
        InteriorFit { outer: outer.to_owned(), inverse, points }
    })
}

/// The coefficients (rows) of the functions (columns) that `sample` gives at some points, of
/// which the vertices come first.
///
/// Each side is fitted from its own values at its own order, so neighbours agree.
pub(super) fn interpolate<'a>(
    basis: Basis,
    side_orders: &[usize],
    sample: impl FnOnce(&[Local]) -> MatRef<'a, f64>,
) -> Mat<f64> {
    let sides = basis.shape.sides();
    let interior = basis.interior();
    let fitted_sides = || side_orders.iter().enumerate().filter(|&(_, &order)| order > 1);
    let inner = (!interior.is_empty()).then(|| interior_fit(basis));
    let mut points = Vec::with_capacity(basis.len());
    points.extend(basis.shape.vertices());
    for (side, &order) in fitted_sides() {
        points.extend(side_fit(order).points.iter().map(|&t| basis.shape.on_side(side, t)));
    }
    points.extend(inner.iter().flat_map(|fit| &fit.points));

    let mut values = sample(&points).to_owned();
    let mut coefficients = Mat::zeros(basis.len(), values.ncols());
    coefficients.subrows_mut(0, sides).copy_from(values.subrows(0, sides));
    let mut next = sides;
    for (side, &order) in fitted_sides() {
        let fit = side_fit(order);
        for term in 0..values.ncols() {
            let values = values.col_as_slice_mut(term);
            let from = values[side];
            let to = values[(side + 1) % sides];
            for (value, t) in values[next..].iter_mut().zip(&fit.points) {
                *value -= (1.0 - t) * from + t * to;
            }
        }
        let of_side = coefficients.subrows_mut(basis.side(side).start, order - 1);
        set_product(of_side, fit.inverse.as_ref(), values.subrows(next, order - 1));
        next += order - 1;
    }
    if let Some(fit) = inner {
        let (outer, of_interior) = coefficients.split_at_row_mut(interior.start);
        let mut rest = values.subrows_mut(next, interior.len());
        add_product(rest.as_mut(), -1.0, fit.outer.as_ref(), outer.as_ref());
        set_product(of_interior, fit.inverse.as_ref(), rest.as_ref());
    }
    coefficients
}

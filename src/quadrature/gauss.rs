//! Gauss rules on [0, 1] and on the reference cells.

use std::num::NonZeroUsize;

use gauss_quad::{FiniteAboveNegOneF64, GaussJacobi, GaussLegendre};

use super::QuadraturePoint;
use crate::element::Shape;
use crate::linalg::Cache;

/// Pairs of a point and its weight, in rising order.
type Rule = Vec<(f64, f64)>;

fn degree(points: usize) -> NonZeroUsize {
    NonZeroUsize::new(points).unwrap_or(NonZeroUsize::MIN)
}

fn on_unit_interval(pairs: &[(f64, f64)], scale: f64) -> Rule {
    let mut rule: Rule =
        pairs.iter().map(|&(x, weight)| (0.5 * (x + 1.0), scale * weight)).collect();
    rule.sort_by(|a, b| a.0.total_cmp(&b.0));
    rule
}

pub(crate) fn legendre(points: usize) -> &'static [(f64, f64)] {
    static RULES: Cache<usize, Rule> = Cache::new();
    RULES.get(points, || {
        on_unit_interval(GaussLegendre::new(degree(points)).as_node_weight_pairs(), 0.5)
    })
}

fn gauss_jacobi(points: usize, alpha: f64, beta: f64) -> Rule {
    let exponent = |value: f64| FiniteAboveNegOneF64::new(value).expect("the weight is integrable");
    let rule = GaussJacobi::new(degree(points), exponent(alpha), exponent(beta));
    on_unit_interval(rule.as_node_weight_pairs(), 0.5f64.powf(alpha + beta + 1.0))
}

/// For integrands that are t^exponent times something smooth; the weights apply to the whole.
pub(super) fn jacobi(points: usize, exponent: f64) -> &'static [(f64, f64)] {
    static RULES: Cache<(usize, u64), Rule> = Cache::new();
    let exponent = exponent.max(1e-9 - 1.0);
    RULES.get((points, exponent.to_bits()), || {
        let rule = gauss_jacobi(points, 0.0, exponent).into_iter();
        rule.map(|(t, weight)| (t, weight / t.powf(exponent))).collect()
    })
}

/// The Gauss–Lobatto points of an order, without the two ends.
pub(crate) fn lobatto_interior(order: usize) -> Vec<f64> {
    gauss_jacobi(order - 1, 1.0, 1.0).into_iter().take(order - 1).map(|(t, _)| t).collect()
}

/// The product rule with this many points each way, u running fastest; collapsed on a triangle.
pub(crate) fn gauss_rule(shape: Shape, points: usize) -> impl Iterator<Item = QuadraturePoint> {
    let line = legendre(points);
    line.iter().flat_map(move |&(v, across)| {
        let width = if shape == Shape::Quad { 1.0 } else { 1.0 - v };
        line.iter()
            .map(move |&(u, along)| QuadraturePoint::new([u * width, v], along * across * width))
    })
}

use super::*;
use crate::element::Shape;

fn polygon(points: &[[f64; 2]]) -> Geometry<'static> {
    let shape = if points.len() == 3 { Shape::Triangle } else { Shape::Quad };
    Geometry {
        shape,
        vertices: std::array::from_fn(|i| points[i.min(points.len() - 1)].into()),
        curve: None,
    }
}

fn distance(geometry: &Geometry, point: &QuadraturePoint, from: &Singularity) -> f64 {
    match point.from_vertex {
        Some((vertex, step)) if from.vertex == Some(vertex) => geometry.offset(vertex, step).norm(),
        _ => (geometry.position(point.at) - from.position).norm(),
    }
}

/// ∫ r^power over a polygon, as a smooth integral round its outline by the divergence theorem.
fn by_divergence(points: &[[f64; 2]], centre: Point, power: f64) -> f64 {
    let pieces = 4000;
    let mut sum = 0.0;
    for (i, &point) in points.iter().enumerate() {
        let (from, to) =
            (Point::from(point) - centre, Point::from(points[(i + 1) % points.len()]) - centre);
        for piece in 0..pieces {
            for &(t, weight) in legendre(8) {
                let r = (from + (to - from) * ((piece as f64 + t) / pieces as f64)).norm();
                sum += weight / pieces as f64 * r.powf(power) * from.perp(&to) / (power + 2.0);
            }
        }
    }
    sum
}

#[test]
fn cell_rules_integrate_the_squared_velocity_at_and_near_any_corner() {
    let cells: [&[[f64; 2]]; 6] = [
        &[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]],
        &[[0.0, 0.0], [1.0, 0.0], [1.0, 0.02], [0.0, 0.02]],
        &[[0.0, 0.0], [1.0, 0.1], [0.2, 0.7], [-0.9, 0.2]],
        &[[0.0, 0.0], [1.0, 0.0], [0.1, 1.5], [-0.98, 0.2]],
        &[[0.0, 0.0], [1.0, 0.0], [0.3, 0.8]],
        &[[0.0, 0.0], [1.0, 0.0], [-0.9, 0.2]],
    ];
    let mut rule = Vec::new();
    for points in cells {
        for degrees in [200.0, 235.0, 270.0, 315.0, 350.0, 360.0] {
            for (position, vertex) in
                [([0.0, 0.0], Some(0)), ([0.3, -0.01], None), ([-1.5, -1.0], None)]
            {
                let exponent = 180.0 / degrees;
                let corner =
                    Singularity { position: position.into(), vertex, exponent, grading: 4 };
                let geometry = polygon(points);
                Rules { geometry, order: 4, digits: 10.0, singularities: &[corner] }
                    .cell(&mut rule);
                let power = 2.0 * exponent - 2.0;
                let term = |point: &QuadraturePoint| {
                    point.weight
                        * geometry.map(point.at).1.determinant()
                        * distance(&geometry, point, &corner).powf(power)
                };
                let error = rule.iter().map(term).sum::<f64>()
                    / by_divergence(points, corner.position, power)
                    - 1.0;
                assert!(error.abs() < 1e-9, "{points:?} {degrees} {position:?}: {error:e}");
            }
        }
    }
}

#[test]
fn edge_rules_integrate_powers_from_either_end() {
    let geometry = polygon(&[[5.0, 5.0], [7.0, 5.0], [7.0, 6.0], [5.0, 6.0]]);
    let mut rule = Vec::new();
    for degrees in [100.0, 200.0, 235.0, 270.0, 315.0, 358.0] {
        for vertex in [0, 1] {
            let exponent = 180.0 / degrees;
            let corner = Singularity {
                position: geometry.vertices[vertex],
                vertex: Some(vertex),
                exponent,
                grading: 4,
            };
            Rules { geometry, order: 4, digits: 10.0, singularities: &[corner] }
                .side(0, 0.0, &mut rule);
            for power in [2.0 * exponent - 2.0, exponent - 1.0, 0.0, 8.0] {
                let sum: f64 = rule
                    .iter()
                    .map(|point| {
                        2.0 * point.weight * distance(&geometry, point, &corner).powf(power)
                    })
                    .sum();
                let error = sum * (power + 1.0) / 2f64.powf(power + 1.0) - 1.0;
                assert!(error.abs() < 1e-7, "{degrees} {power}: {error:e}");
            }
        }
    }
}

#[test]
fn edge_rules_follow_waves() {
    let geometry = polygon(&[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]]);
    let mut rule = Vec::new();
    for wavenumber in [0.1, 3.0, 40.0, 900.0] {
        Rules { geometry, order: 2, digits: 10.0, singularities: &[] }
            .side(0, wavenumber, &mut rule);
        let sum: f64 =
            rule.iter().map(|point| point.weight * (wavenumber * point.at[0]).cos()).sum();
        assert!((sum - wavenumber.sin() / wavenumber).abs() < 1e-10, "{wavenumber}");
    }
}

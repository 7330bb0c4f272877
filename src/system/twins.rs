//! Whether two open ends carry the same functions of depth, so that one's modes serve both.

use rustc_hash::FxHashMap;

use super::open_end::End;
use crate::mesh::CellSide;
use crate::quadrature::{Node, legendre};
use crate::space::{Space, Trace};

/// More than any order, so that polynomials that agree here are the same.
const POINTS: usize = 12;

/// For each unknown on one end, the unknown on the other with the same function, and its sign.
pub(super) type Twins = FxHashMap<usize, (usize, f64)>;

pub(super) fn find(space: &Space, ends: [&End; 2]) -> Option<Twins> {
    let (grid, tolerance) = (space.grid(), space.tolerance_of_likeness());
    let heights = |face: CellSide| grid.ends(face).map(|vertex| grid.vertices[vertex].y);
    let [own, other] = ends.map(|end| {
        let mut faces = end.faces.clone();
        faces.sort_by(|&a, &b| heights(a)[0].total_cmp(&heights(b)[0]));
        Trace::at(space, faces, |face, nodes| {
            let ([from, to], shape) = (heights(face), grid.cells[face.cell].shape);
            let upwards =
                legendre(POINTS).iter().map(|&(t, _)| if from < to { t } else { 1.0 - t });
            nodes.extend(upwards.map(|t| Node::new(shape.on_side(face.side, t), 1.0)));
        })
    });
    let mut points = own.points.iter().zip(&other.points);
    if own.points.len() != other.points.len()
        || points.any(|(a, b)| (a.position.y - b.position.y).abs() > tolerance * a.weight)
    {
        return None;
    }
    let mut twins = Twins::default();
    for (own, other) in own.faces.iter().zip(&other.faces) {
        for (link, &unknown) in own.unknowns.iter().enumerate() {
            let values = own.values.column(link);
            let gap = |(link, sign): (usize, f64)| {
                let pairs = values.iter().zip(other.values.column(link));
                (
                    pairs.map(|(a, b)| (a - sign * b).abs()).sum::<f64>(),
                    (other.unknowns[link], sign),
                )
            };
            let candidates = (0..other.unknowns.len()).flat_map(|link| [(link, 1.0), (link, -1.0)]);
            let (gap, twin) = candidates.map(gap).min_by(|a, b| a.0.total_cmp(&b.0))?;
            let size: f64 = values.iter().map(|value| value.abs()).sum();
            if gap > tolerance * size + 1e-13 || *twins.entry(unknown).or_insert(twin) != twin {
                return None;
            }
        }
    }
    let mut reached: Vec<usize> = twins.values().map(|&(unknown, _)| unknown).collect();
    reached.sort_unstable();
    let is_as_wide =
        own.faces.iter().zip(&other.faces).all(|(a, b)| a.unknowns.len() == b.unknowns.len());
    (is_as_wide && reached == other.unknowns()).then_some(twins)
}

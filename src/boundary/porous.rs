//! A porous plate, whose condition joins its two faces.

use rustc_hash::FxHashMap;

use crate::linalg::sparse::SparseMatrix;
use crate::mesh::{CellSide, Grid};
use crate::quadrature::QuadraturePoint;
use crate::space::{FacetValues, Space};

/// Orders a plate's faces so that the second half lie behind the first. `None` if a face has no
/// other behind it.
pub(super) fn paired(grid: &Grid, faces: &[CellSide]) -> Option<Vec<CellSide>> {
    let key = |face| grid.end_points(face).map(|end| [end.x + 0.0, end.y + 0.0].map(f64::to_bits));
    let mut unpaired = FxHashMap::default();
    let (mut fronts, mut backs) = (Vec::new(), Vec::new());
    for &face in faces {
        let [from, to] = key(face);
        if let Some(front) = unpaired.remove(&[to, from]) {
            fronts.push(front);
            backs.push(face);
        } else {
            unpaired.insert([from, to], face);
        }
    }
    unpaired.is_empty().then(|| [fronts, backs].concat())
}

/// The values on paired faces, at points of which the second half lie behind the first. Each pair
/// takes the finer of its two rules.
pub(crate) fn both_faces(space: &Space, faces: &[CellSide]) -> FacetValues {
    let (fronts, backs) = faces.split_at(faces.len() / 2);
    let shape = |face: CellSide| space.grid().cells[face.cell].shape;
    let mut by_face: FxHashMap<CellSide, Vec<QuadraturePoint>> = FxHashMap::default();
    for (&front, &back) in fronts.iter().zip(backs) {
        let mut candidates = [front, back].map(|face| (face, Vec::new()));
        for (face, rule) in &mut candidates {
            space.face_rule(*face, 0.0, rule);
        }
        candidates.sort_by_key(|(_, rule)| rule.len());
        let [(coarser, _), (finer, rule)] = candidates;
        let behind = rule.iter().map(|point| {
            let fraction = 1.0 - shape(finer).fraction(finer.side, point.at);
            QuadraturePoint::new(shape(coarser).on_side(coarser.side, fraction), point.weight)
        });
        by_face.insert(coarser, behind.collect());
        by_face.insert(finer, rule);
    }
    FacetValues::with_rule(space, faces.iter().copied(), |face, rule| rule.extend(&by_face[&face]))
}

/// R, for which RᵀR is the matrix of ∫ [φ][v] dS once along the plate.
pub(super) fn jump_root(both_faces: &FacetValues) -> SparseMatrix {
    let root = both_faces.mass_root();
    let half = root.rows() / 2;
    &root.slice_outer(..half).to_owned() - &root.slice_outer(half..).to_owned()
}

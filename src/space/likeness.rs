//! Cells that have the same stiffness as another.
//!
//! In two dimensions that holds for any two similar cells, if their enriched functions match too.
//! Half of the cells of a symmetric mesh are such copies, and most of a structured one.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::Space;
use super::enrichment::{EnrichedCorner, Window};
use crate::domain::Mirror;
use crate::element::{Image, Point, Shape, Symmetry};
use crate::numerics::Complex;

/// How a cell's functions follow from those of its original.
pub(crate) struct Likeness {
    pub original: usize,
    /// Empty if the cell is its own original.
    polynomials: &'static [Image],
    enriched: Vec<Image>,
}

impl Likeness {
    pub fn image(&self, function: usize) -> Image {
        match function.checked_sub(self.polynomials.len()) {
            None => self.polynomials[function],
            Some(enriched) => self.enriched.get(enriched).copied().unwrap_or((function, 1.0)),
        }
    }
}

impl Space {
    /// Things that differ by no more than this share are the same, to the space's digits.
    pub fn tolerance_of_likeness(&self) -> f64 {
        0.1f64.powf(self.digits + 1.0).max(1e-14)
    }

    /// If the space is its own image in the vertical line at this x.
    pub fn mirror(&self, x: f64) -> Option<Mirror> {
        let mirror = self.domain.mirror(x, self.tolerance_of_likeness())?;
        let functions = |cell: usize| {
            let windows = self.windows(cell).filter_map(|(_, window, _)| window.weights.as_ref());
            (
                self.basis(cell),
                self.enriched(cell),
                windows.flatten().filter(|&&own| own != 0.0).count(),
            )
        };
        let has_image = |own: &EnrichedCorner| {
            let vertex = mirror.vertices[own.joint.vertex];
            let mut images = self.corners().iter().filter(|other| other.joint.vertex == vertex);
            images.any(|image| {
                image.functions.clockwise != own.functions.clockwise
                    || own.functions.is_reversible()
            })
        };
        let mut images = mirror.cells.iter().enumerate();
        let is_alike = images.all(|(cell, &image)| functions(cell) == functions(image));
        (is_alike && self.corners().iter().all(has_image)).then_some(mirror)
    }

    /// Every cell. The originals are in the order of their first unknowns, each with its copies
    /// behind it.
    pub fn families(&self) -> Vec<(usize, Likeness)> {
        let (mut originals, mut found) = (FxHashMap::default(), Vec::new());
        let count = self.grid().cells.len();
        for cell in self.numbering.cliques_in_order().filter(|&clique| clique < count) {
            let copy = self.fingerprint(cell).and_then(|key| match originals.entry(key) {
                Entry::Vacant(entry) => {
                    entry.insert((found.len(), cell));
                    None
                }
                Entry::Occupied(entry) => {
                    let &(index, original) = entry.get();
                    Some((index, self.likeness(cell, original)?))
                }
            });
            let own = Likeness { original: cell, polynomials: &[], enriched: Vec::new() };
            let (family, likeness) = copy.unwrap_or((found.len(), own));
            found.push((family, (cell, likeness)));
        }
        found.sort_by_key(|&(family, _)| family);
        found.into_iter().map(|(_, member)| member).collect()
    }

    /// Cells that are alike seldom differ in this. `None` for a cell that is never a copy.
    fn fingerprint(&self, cell: usize) -> Option<(usize, i64, i64)> {
        let geometry = self.grid().geometry(cell);
        if geometry.shape != Shape::Quad || geometry.curve.is_some() {
            return None;
        }
        let [a, b, c, d] = geometry.vertices;
        let sides = [b - a, c - b, d - c, a - d].map(|side| side.norm_squared());
        let squareness = sides.iter().sum::<f64>() / (c - a).perp(&(d - b));
        let sizes = self.windows(cell).map(|(_, window, _)| window.offsets.norm_l1());
        // An odd scale keeps round numbers away from the steps.
        let [shape, sizes] = [squareness, sizes.sum()].map(|value| (value * 1.234_567_89e7) as i64);
        Some((self.basis(cell).order, shape, sizes))
    }

    fn likeness(&self, cell: usize, original: usize) -> Option<Likeness> {
        let tolerance = self.tolerance_of_likeness();
        let [own, other] = [cell, original].map(|cell| self.grid().geometry(cell).vertices);
        let similar =
            Symmetry::all().filter(|&symmetry| is_similar(own, other, symmetry, tolerance));
        let (basis, count) = (self.basis(cell), self.enriched(cell));
        similar.filter(|_| count == self.enriched(original)).find_map(|symmetry| {
            let (polynomials, mut enriched) = (symmetry.images(basis), Vec::new());
            for (_, window, _) in self.windows(cell) {
                enriched.extend(self.windows(original).find_map(|(_, other, functions)| {
                    let signs = matching_signs(window, other, polynomials, tolerance)?;
                    Some(functions.map(|function| basis.len() + function).zip(signs))
                })?);
            }
            Some(Likeness { original, polynomials, enriched })
        })
    }
}

/// To a tolerance that is relative to the shorter sides, as a thin cell feels a change the more.
fn is_similar(own: [Point; 4], other: [Point; 4], symmetry: Symmetry, tolerance: f64) -> bool {
    let in_first_sides = |[a, b, c, d]: [Point; 4], sense: f64| {
        let [b, c, d] = [b, c, d].map(|point| Complex::new(point.x - a.x, sense * (point.y - a.y)));
        [c / b, d / b]
    };
    let sense = if symmetry.is_reflection() { -1.0 } else { 1.0 };
    let [own, other] =
        [in_first_sides(own, 1.0), in_first_sides(symmetry.vertices.map(|to| other[to]), sense)];
    let allowed = tolerance * own[0].im.min(own[1].im).min(1.0);
    own.iter().zip(other).all(|(own, other)| (own - other).l1_norm() <= allowed)
}

/// A function is known by its interpolant. Gives each one's sign, if all are the other window's.
fn matching_signs(
    own: &Window,
    other: &Window,
    images: &[Image],
    tolerance: f64,
) -> Option<Vec<f64>> {
    let same_weights = match (&own.weights, &other.weights) {
        (Some(own), Some(other)) => {
            own.iter().zip(images).all(|(&weight, &(image, _))| other.get(image) == Some(&weight))
        }
        (own, other) => own.is_none() && other.is_none(),
    };
    // The paper's offsets are constants, which do not tell functions apart.
    let is_interpolant = own.offsets.nrows() == images.len() && images.len() > 8;
    if !same_weights || !is_interpolant || own.offsets.shape() != other.offsets.shape() {
        return None;
    }
    let sign = |term: usize| {
        let [own, other] = [own, other].map(|window| window.offsets.col_as_slice(term));
        let size: f64 = own.iter().map(|value| value.abs()).sum();
        [1.0, -1.0].into_iter().find(|flip| {
            let gaps =
                own.iter().zip(images).map(|(own, &(to, sign))| own - flip * sign * other[to]);
            gaps.map(f64::abs).sum::<f64>() <= tolerance * size
        })
    };
    (0..own.offsets.ncols()).map(sign).collect()
}

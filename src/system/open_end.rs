//! A radiation boundary: the trace is expanded in depth modes, each of which leaves in its own way.
//!
//! D(K) = ik b₀b₀ᵀ/N₀ + Σ k_m b_m b_mᵀ/N_m, where b holds the integrals of a mode against the
//! basis and N is its norm. Sommerfeld's condition puts ik in place of every k_m.

use std::f64::consts::{FRAC_PI_4, LN_10, PI};

use faer::{Mat, MatRef};

use crate::domain::{Domain, Role};
use crate::mesh::{CellSide, Grid};
use crate::numerics::{Buffer, Complex, add_scaled, product};
use crate::settings::{Radiation, Side};
use crate::space::{Recipe, Space, Trace};
use crate::waves::{Wave, evanescent_shift};

/// Their cost grows as the square of their number.
const MOST_MODES: f64 = 4000.0;

/// An open end of the water.
#[derive(Clone, Debug)]
pub(crate) struct End {
    pub side: Side,
    pub x: f64,
    pub depth: f64,
    pub faces: Vec<CellSide>,
    /// The distance to the nearest thing that stirs up evanescent modes: all but a level bed.
    pub clearance: f64,
}

impl End {
    /// The left one first.
    pub fn all(domain: &Domain) -> Vec<Self> {
        let grid = &domain.grid;
        let end = |side: Side| {
            // The water lies to the left of a face, so the right end's faces run upwards.
            let rises = |face: CellSide| grid.geometry(face.cell).tangent(face.side, 0.5).y > 0.0;
            let faces: Vec<CellSide> = domain
                .faces_of(Role::Radiation)
                .filter(|&face| rises(face) == (side == Side::Right))
                .collect();
            let foot = domain.extent(faces.iter().copied())?.low;
            let uneven = |&face: &CellSide| {
                domain
                    .outline([face].into_iter())
                    .any(|point| (point.y - foot.y).abs() > -1e-7 * foot.y)
            };
            let moving = domain
                .faces
                .iter()
                .filter(|face| matches!(face.role, Role::Body(_)))
                .map(|face| face.at);
            let obstacles = domain.outline(domain.solid_faces().filter(uneven).chain(moving));
            let clearance =
                obstacles.map(|point| (point.x - foot.x).abs()).fold(f64::INFINITY, f64::min);
            Some(Self { side, x: foot.x, depth: -foot.y, faces, clearance })
        };
        [Side::Left, Side::Right].into_iter().filter_map(end).collect()
    }

    /// The distance from x = 0, counted outwards.
    pub fn outwards(&self) -> f64 {
        if self.side == Side::Right { self.x } else { -self.x }
    }

    /// A mode that is left out comes back to the nearest obstacle weakened by e^{−2kd}. Where
    /// the obstacle is at the boundary itself, what the basis resolves sets the bound.
    fn modes_needed(&self, grid: &Grid, order: impl Fn(usize) -> usize, digits: f64) -> f64 {
        let resolution = |&face: &CellSide| (order(face.cell) + 1) as f64 / grid.chord(face);
        let resolved = 0.3 * digits * PI * self.faces.iter().map(resolution).fold(0.0, f64::max);
        (0.5 * LN_10 * digits / self.clearance).min(resolved) * self.depth / PI + 1.0
    }

    /// Whether to factorise a dense D₀ with the matrix. That fills the factor, but spares the
    /// sweep a direction for each mode.
    pub(super) fn is_worth_a_base(&self, grid: &Grid, recipe: &Recipe) -> bool {
        let order = |cell: usize| usize::from(recipe.orders[cell]);
        let unknowns: usize = self.faces.iter().map(|face| order(face.cell)).sum();
        self.modes_needed(grid, order, recipe.digits) > 12.0 + unknowns as f64 / 10.0
    }

    /// Whether the modes run out before they give six digits.
    pub fn is_cramped(&self, grid: &Grid) -> bool {
        self.modes_needed(grid, |_| 2, 6.0) > MOST_MODES
    }
}

/// The integrals b_m at any frequency, as Taylor series in the shift δ_m about π/4.
pub(super) struct DepthModes {
    pub depth: f64,
    /// For each power of δ − π/4: a row for each basis function and a column for each mode.
    series: Vec<Mat<f64>>,
}

impl DepthModes {
    fn new(space: &Space, end: &End, unknowns: &[usize]) -> Self {
        let count = end
            .modes_needed(space.grid(), |cell| space.basis(cell).order, space.digits)
            .min(MOST_MODES) as usize;
        let sizes = (1..).scan(1.0, |size, power| {
            Some(std::mem::replace(size, *size * FRAC_PI_4 / f64::from(power)))
        });
        let powers = sizes.take_while(|&size: &f64| size > 0.1f64.powf(space.digits)).count();
        let trace = Trace::new(space, end.faces.iter().copied(), |_| count as f64 * PI / end.depth);
        let mut series = vec![Mat::zeros(unknowns.len(), count); powers];
        for face in &trace.faces {
            let points = &trace.points[face.points.clone()];
            let heights: Vec<f64> =
                points.iter().map(|point| 1.0 + point.position.y / end.depth).collect();
            let mut waves = [Mat::zeros(points.len(), count), Mat::zeros(points.len(), count)];
            for (row, height) in heights.iter().enumerate() {
                let (step, mut wave) =
                    (Complex::cis(PI * height), Complex::cis(-FRAC_PI_4 * height));
                for mode in 0..count {
                    wave *= step;
                    (waves[0][(row, mode)], waves[1][(row, mode)]) = (wave.re, wave.im);
                }
            }
            let rows: Vec<usize> =
                face.unknowns.iter().map(|&unknown| place(unknowns, unknown)).collect();
            let mut weighted = Mat::from_fn(rows.len(), points.len(), |link, row| {
                face.values[(row, link)] * points[row].weight
            });
            for (power, total) in series.iter_mut().enumerate() {
                let own = product(weighted.as_ref(), waves[power % 2].as_ref());
                for mode in 0..count {
                    let (total, own) = (total.col_as_slice_mut(mode), own.col_as_slice(mode));
                    rows.iter().zip(own).for_each(|(&row, value)| total[row] += value);
                }
                let sign = if power % 2 == 1 { -1.0 } else { 1.0 };
                for (row, height) in heights.iter().enumerate() {
                    weighted
                        .col_as_slice_mut(row)
                        .iter_mut()
                        .for_each(|entry| *entry *= sign * height / (power + 1) as f64);
                }
            }
        }
        Self { depth: end.depth, series }
    }

    pub fn count(&self) -> usize {
        self.series[0].ncols()
    }

    /// The same modes in the coordinates of an orthonormal basis.
    pub fn projected(&self, basis: MatRef<f64>) -> Self {
        let series = self.series.iter().map(|term| product(basis.transpose(), term.as_ref()));
        Self { depth: self.depth, series: series.collect() }
    }

    /// Makes `root` such that root · rootᵀ is the evanescent part of D(K); for Sommerfeld, over ik.
    pub fn root(&self, deep: f64, radiation: Radiation, root: &mut Buffer) {
        root.clear(self.series[0].nrows(), self.count());
        for mode in 0..self.count() {
            let shift = evanescent_shift(mode + 1, deep * self.depth);
            let kh = (mode + 1) as f64 * PI - shift;
            // sin 2δ / 2kh, by tan δ = Kh / kh
            let norm = 0.5
                * self.depth
                * (1.0 - 1.0 / (kh * kh / (deep * self.depth) + deep * self.depth));
            let gain = if radiation == Radiation::Modal { kh / self.depth } else { 1.0 };
            let mut factor = (gain / norm).sqrt();
            for term in &self.series {
                add_scaled(root.column_mut(mode), factor, term.col_as_slice(mode));
                factor *= shift - FRAC_PI_4;
            }
        }
    }

    /// The evanescent part of the modal D(K).
    pub fn operator(&self, deep: f64) -> Mat<f64> {
        let mut root = Buffer::default();
        self.root(deep, Radiation::Modal, &mut root);
        product(root.view(), root.view().transpose())
    }
}

/// An end's modes on a given space.
pub(super) struct OpenEnd {
    /// Sorted. Every vector and matrix here has a row for each.
    pub unknowns: Vec<usize>,
    pub modes: DepthModes,
    /// For each frequency.
    pub waves: Vec<Wave>,
    /// b₀, with a column for each frequency.
    pub profiles: Mat<f64>,
    pub trace: Trace,
}

impl OpenEnd {
    pub fn new(space: &Space, end: &End, deep: &[f64]) -> Self {
        let waves: Vec<Wave> = deep.iter().map(|&deep| Wave::new(deep, end.depth)).collect();
        let shortest = waves.iter().map(|wave| wave.wavenumber).fold(0.0, f64::max);
        let wavenumber = |face: CellSide| {
            let top = space.grid().ends(face).map(|vertex| -space.grid().vertices[vertex].y);
            // Shorter waves have died out above this face.
            shortest
                .min(LN_10 * space.digits / top[0].min(top[1]).abs())
                .min(1e3 / space.grid().chord(face))
        };
        let trace = Trace::new(space, end.faces.iter().copied(), wavenumber);
        let unknowns = trace.unknowns();
        let forces = Mat::from_fn(trace.points.len(), waves.len(), |row, index| {
            trace.points[row].weight * waves[index].profile(trace.points[row].position.y)
        });
        let mut profiles = Buffer::zeros(waves.len(), unknowns.len());
        trace.add_loads(forces.as_ref(), &mut profiles, |unknown| place(&unknowns, unknown));
        let (modes, profiles) =
            (DepthModes::new(space, end, &unknowns), profiles.view().transpose().to_owned());
        Self { unknowns, modes, waves, profiles, trace }
    }
}

pub(super) fn place(sorted: &[usize], unknown: usize) -> usize {
    sorted.partition_point(|&other| other < unknown)
}

//! A radiation boundary: the trace is expanded in depth modes, each of which leaves in its own way.
//!
//! D(K) = ik b₀b₀ᵀ/N₀ + Σ k_m b_m b_mᵀ/N_m, where b holds the integrals of a mode against the
//! basis and N is its norm. Sommerfeld's condition puts ik in place of every k_m.

use std::f64::consts::{LN_10, PI};

use faer::Mat;

use super::depth_modes::DepthModes;
use crate::domain::{Domain, Role};
use crate::mesh::{CellSide, Grid};
use crate::numerics::{Buffer, vectorised};
use crate::settings::Side;
use crate::space::{Recipe, Space, Trace};
use crate::waves::Wave;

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
        let (heights, weights): (Vec<f64>, Vec<f64>) =
            trace.points.iter().map(|point| (point.position.y, point.weight)).unzip();
        let mut forces = Buffer::zeros(heights.len(), waves.len());
        vectorised(
            #[inline(always)]
            || {
                for (index, &wave) in waves.iter().enumerate() {
                    for (force, (&y, weight)) in
                        forces.column_mut(index).iter_mut().zip(heights.iter().zip(&weights))
                    {
                        *force = weight * wave.profile(y);
                    }
                }
            },
        );
        let mut profiles = Buffer::zeros(waves.len(), unknowns.len());
        trace.add_loads(forces.view(), &mut profiles, |unknown| place(&unknowns, unknown));
        let count = end.modes_needed(space.grid(), |cell| space.basis(cell).order, space.digits);
        let modes = DepthModes::new(space, end, &unknowns, count.min(MOST_MODES) as usize);
        let profiles = profiles.view().transpose().to_owned();
        Self { unknowns, modes, waves, profiles, trace }
    }
}

pub(super) fn place(sorted: &[usize], unknown: usize) -> usize {
    sorted.partition_point(|&other| other < unknown)
}

//! The polynomials that make a corner's function F into basis functions: ramp · (F − shift).

use faer::{Mat, MatRef};
use nalgebra::Matrix2;

use super::functions::CornerFunctions;
use super::interpolant::interpolate;
use super::polar::PolarPoints;
use super::region::{NodeId, RegionBuilder};
use crate::element::{Local, Point, ShapeTable, line};
use crate::mesh::Grid;
use crate::space::orders::PolynomialOrders;

/// A ramp and its shifts in one cell, as coefficients of the cell's first polynomials.
pub(in crate::space) struct Ramp {
    /// Among all ramps of the space. Each has a dof for each of its corner's functions.
    pub index: usize,
    /// `None` for the constant 1.
    pub coefficients: Option<Vec<f64>>,
    /// A column for each of the corner's functions.
    pub shifts: Mat<f64>,
}

impl Ramp {
    /// Whether any of these polynomials is part of it.
    pub fn has_share_of(&self, mut polynomials: impl Iterator<Item = usize>) -> bool {
        let Some(coefficients) = &self.coefficients else { return true };
        polynomials.any(|index| coefficients.get(index).is_some_and(|&share| share != 0.0))
    }
}

#[derive(Default)]
pub(super) struct Scratch {
    polar: PolarPoints,
    table: ShapeTable,
}

/// Makes one corner's ramps.
pub(super) struct RampBuilder<'a> {
    pub grid: &'a Grid,
    pub orders: &'a PolynomialOrders,
    pub regions: &'a RegionBuilder<'a>,
    /// The position of the corner.
    pub position: Point,
    pub functions: &'a CornerFunctions,
    /// The enriched nodes, sorted.
    pub nodes: &'a [NodeId],
    /// The index of the corner's first ramp.
    pub first_index: usize,
}

impl RampBuilder<'_> {
    /// The sum of the enriched vertices' functions, with the interpolants as shifts.
    pub fn shared(&self, cell: usize, branch_angle: f64, scratch: &mut Scratch) -> Ramp {
        let is_enriched = |vertex: &usize| f64::from(self.nodes.binary_search(vertex).is_ok());
        let coefficients: Vec<f64> =
            self.grid.cells[cell].vertices().iter().map(is_enriched).collect();
        let side_orders: Vec<usize> =
            self.grid.edges_of(cell).iter().map(|&edge| self.orders.of_edge(edge)).collect();
        let shifts = interpolate(self.orders.basis(self.grid, cell), &side_orders, |points| {
            self.sample(cell, branch_angle, points, scratch)
        });
        let coefficients = coefficients.contains(&0.0).then_some(coefficients);
        Ramp { index: self.first_index, coefficients, shifts }
    }

    /// The nodal function N_j of each enriched node, with the constants F(x_j) as shifts.
    pub fn nodal(&self, cell: usize, branch_angle: f64, scratch: &mut Scratch) -> Vec<Ramp> {
        let sides = self.grid.cells[cell].shape.sides();
        let points: Vec<Local> = self.regions.nodes(cell).map(|(_, at)| at).collect();
        let at_nodes = self.sample(cell, branch_angle, &points, scratch);
        // This multiple of a side's quadratic function is 1 at the side's middle.
        let mid_side = line(2, 0.5)[2][0].recip();
        let mut ramps = Vec::new();
        for (local, (node, _)) in self.regions.nodes(cell).enumerate() {
            let Ok(index) = self.nodes.binary_search(&node) else { continue };
            let mut coefficients = vec![0.0; points.len()];
            coefficients[local] = if local < sides { 1.0 } else { mid_side };
            if local < sides && points.len() > sides {
                // A vertex's nodal function vanishes at the middles of its two sides.
                coefficients[sides + local] = -0.5 * mid_side;
                coefficients[sides + (local + sides - 1) % sides] = -0.5 * mid_side;
            }
            ramps.push(Ramp {
                index: self.first_index + index,
                coefficients: Some(coefficients),
                shifts: Mat::from_fn(sides, at_nodes.ncols(), |_, term| at_nodes[(local, term)]),
            });
        }
        ramps
    }

    /// The corner's functions (columns) at some points (rows), of which the vertices come first.
    fn sample<'s>(
        &self,
        cell: usize,
        branch_angle: f64,
        points: &[Local],
        Scratch { polar, table }: &'s mut Scratch,
    ) -> MatRef<'s, f64> {
        let geometry = self.grid.geometry(cell);
        let offsets = points.iter().enumerate().map(|(index, &at)| {
            // Round-off in the map would show at the corner itself, as r^½ of 1e-16 is 1e-8.
            let is_vertex = index < geometry.shape.sides();
            let offset = if is_vertex {
                geometry.vertices[index] - self.position
            } else {
                geometry.seen_from(self.position, at)
            };
            (offset, Matrix2::zeros())
        });
        for part in table.parts_mut() {
            part.clear(self.functions.len(), points.len());
        }
        polar.tabulate(self.functions, branch_angle, offsets, table, 0);
        table.value.transpose()
    }
}

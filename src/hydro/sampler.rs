//! The flows at any point of the water.

use super::{Flows, entry};
use crate::element::{Local, Point, Table};
use crate::mesh::Grid;
use crate::numerics::{Buffer, Complex};
use crate::quadrature::Node;
use crate::space::CellValues;
use crate::system::Fields;

#[derive(Clone, Copy)]
pub(crate) struct Sample {
    pub potential: Complex,
    pub velocity: [Complex; 2],
}

/// Scratch space.
#[derive(Clone, Default)]
pub(crate) struct Sampler {
    values: CellValues,
    nodes: Vec<Node>,
    in_fields: Buffer,
    in_flows: Buffer,
    table: Table,
    samples: Vec<Sample>,
}

impl Sampler {
    /// Entry `flow * points.len() + point`. On a singular corner the velocity is that of a point
    /// a little way into the cell.
    pub fn sample(
        &mut self,
        fields: &Fields,
        flows: &Flows,
        cell: usize,
        points: &[Local],
    ) -> &[Sample] {
        let space = &fields.space;
        let geometry = space.grid().geometry(cell);
        fields.in_cell(cell, &mut self.in_fields);
        self.in_flows.set_product(flows.coefficients.transpose(), self.in_fields.view());
        let vertex_at = |at: Local| {
            geometry
                .shape
                .vertices()
                .iter()
                .position(|&vertex| (Point::from(vertex) - Point::from(at)).amax() < 1e-9)
        };
        let node = |&at: &Local| match vertex_at(at)
            .and_then(|vertex| Some((vertex, space.exponent_at(cell, vertex)?)))
        {
            Some((vertex, exponent)) => {
                let inwards = Point::from(geometry.shape.centre())
                    - Point::from(geometry.shape.vertices()[vertex]);
                Node::near(
                    &geometry,
                    vertex,
                    (inwards * if exponent < 1.001 { 0.01 } else { 1e-12 }).into(),
                    1.0,
                )
            }
            None => Node::new(at, 1.0),
        };
        self.nodes.clear();
        self.nodes.extend(points.iter().map(node));
        self.values.fill(space, cell, &self.nodes);
        self.values.evaluate(self.in_flows.view(), &mut self.table);
        self.values.to_gradients(&mut self.table);
        let [potentials, dx, dy] = self.table.parts().map(|part| part.view().transpose());

        self.samples.clear();
        for flow in 0..flows.list.len() {
            self.samples.extend(self.nodes.iter().enumerate().map(|(row, node)| Sample {
                // At a vertex only its own hat is not zero.
                potential: node.from_vertex.map_or_else(
                    || entry(potentials, row, flow),
                    |(vertex, _)| entry(self.in_flows.view().transpose(), vertex, flow),
                ),
                velocity: [dx, dy].map(|gradient| entry(gradient, row, flow)),
            }));
        }
        &self.samples
    }
}

/// The cell that holds a point, and where in it. Points a rounding error outside count as inside.
pub(crate) fn locate(grid: &Grid, point: Point) -> Option<(usize, Local)> {
    let near = |&cell: &usize| {
        let [a, b, c, d] = grid.geometry(cell).vertices;
        (point - a).amax() <= 2.0 * (b - a).amax().max((c - a).amax()).max((d - a).amax())
    };
    let candidates: Vec<usize> = (0..grid.cells.len()).filter(near).collect();
    let within = |slack: f64| {
        candidates.iter().find_map(|&cell| Some((cell, grid.geometry(cell).locate(point, slack)?)))
    };
    within(1e-10).or_else(|| within(1e-3))
}

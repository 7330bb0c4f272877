//! The basis functions along a piece of the boundary.

use std::ops::Range;

use faer::{Mat, MatRef};

use super::{CellValues, Space};
use crate::element::{Point, turned};
use crate::mesh::CellSide;
use crate::numerics::{Buffer, add_product, add_scaled, product, set_product};
use crate::quadrature::Node;

/// A quadrature point of the boundary.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TracePoint {
    pub position: Point,
    /// Of unit length, with the water to its left.
    pub tangent: Point,
    /// In metres.
    pub weight: f64,
    /// The fraction of the way along the face.
    pub fraction: f64,
}

impl TracePoint {
    /// Out of the water.
    pub fn normal(&self) -> Point {
        -turned(self.tangent)
    }
}

pub(crate) struct TraceFace {
    pub points: Range<usize>,
    pub unknowns: Vec<usize>,
    /// A row for each point and a column for each unknown.
    pub values: Buffer,
    /// The same for the derivative along the tangent.
    pub slopes: Buffer,
}

#[derive(Default)]
pub(crate) struct Trace {
    pub points: Vec<TracePoint>,
    pub faces: Vec<TraceFace>,
}

impl Trace {
    /// With enough points on each face for waves of the `wavenumber` given for it.
    pub fn new(
        space: &Space,
        faces: impl IntoIterator<Item = CellSide>,
        wavenumber: impl Fn(CellSide) -> f64,
    ) -> Self {
        Self::at(space, faces, |face, nodes| {
            space.with_rules(face.cell, |rules| rules.side(face.side, wavenumber(face), nodes))
        })
    }

    /// At the nodes that `rule` puts on each face.
    pub fn at(
        space: &Space,
        faces: impl IntoIterator<Item = CellSide>,
        rule: impl Fn(CellSide, &mut Vec<Node>),
    ) -> Self {
        let (mut trace, mut values) = (Self::default(), CellValues::default());
        let (mut nodes, mut links, mut per_metre) = (Vec::new(), Vec::new(), Vec::new());
        for at in faces {
            nodes.clear();
            rule(at, &mut nodes);
            space.links(at.cell, Some(at.side), &mut links);
            let (basis, first) = (space.basis(at.cell), trace.points.len());
            values.fill_side(
                space,
                at,
                &nodes,
                links.iter().any(|link| link.function >= basis.len()),
            );
            per_metre.clear();
            for (row, node) in nodes.iter().enumerate() {
                let velocity = values.jacobians[row].column(0);
                let speed = velocity.norm();
                per_metre.push(speed.recip());
                trace.points.push(TracePoint {
                    position: values.positions[row],
                    tangent: velocity * per_metre[row],
                    weight: node.weight * speed,
                    fraction: basis.shape.fraction(at.side, node.at),
                });
            }
            let mut face = TraceFace {
                points: first..trace.points.len(),
                unknowns: links.iter().map(|link| link.unknown).collect(),
                values: Buffer::zeros(nodes.len(), links.len()),
                slopes: Buffer::zeros(nodes.len(), links.len()),
            };
            for (index, link) in links.iter().enumerate() {
                let (table, row) =
                    match basis.on_side(at.side).position(|function| function == link.function) {
                        Some(row) => (&values.polynomials.table, row),
                        None => (&values.enriched, link.function - basis.len()),
                    };
                let out =
                    face.values.column_mut(index).iter_mut().zip(face.slopes.column_mut(index));
                for (point, ((value, slope), scale)) in out.zip(&per_metre).enumerate() {
                    *value = link.sign * table.value[(row, point)];
                    *slope = link.sign * table.du[(row, point)] * scale;
                }
            }
            trace.faces.push(face);
        }
        trace
    }

    /// Sorted, each once.
    pub fn unknowns(&self) -> Vec<usize> {
        let mut unknowns: Vec<usize> =
            self.faces.iter().flat_map(|face| face.unknowns.iter().copied()).collect();
        unknowns.sort_unstable();
        unknowns.dedup();
        unknowns
    }

    /// Fields (columns) at the points (rows). `fields` has a row for each field, and for each
    /// unknown the column that `place` names.
    pub fn values(&self, fields: &Buffer, place: impl Fn(usize) -> usize) -> Mat<f64> {
        self.apply(fields, place, |face| face.values.view())
    }

    /// As [`Self::values`], for the derivative along the tangent.
    pub fn slopes(&self, fields: &Buffer, place: impl Fn(usize) -> usize) -> Mat<f64> {
        self.apply(fields, place, |face| face.slopes.view())
    }

    /// Sums (rows) over one of the faces' tables, with a row of weights each. Columns are the fields.
    pub fn sums(
        &self,
        weights: MatRef<f64>,
        fields: &Buffer,
        place: impl Fn(usize) -> usize,
        table: impl Fn(&TraceFace) -> MatRef<f64>,
    ) -> Mat<f64> {
        let (mut out, mut own) =
            (Mat::zeros(weights.nrows(), fields.rows()), <[Buffer; 2]>::default());
        for face in &self.faces {
            own[0].set_product(weights.get(.., face.points.clone()), table(face));
            own[1].gather(fields, face.unknowns.iter().copied().map(&place));
            add_product(out.as_mut(), 1.0, own[0].view(), own[1].view().transpose());
        }
        out
    }

    fn apply(
        &self,
        fields: &Buffer,
        place: impl Fn(usize) -> usize,
        table: impl Fn(&TraceFace) -> MatRef<f64>,
    ) -> Mat<f64> {
        let (mut out, mut own) = (Mat::zeros(self.points.len(), fields.rows()), Buffer::default());
        for face in &self.faces {
            own.gather(fields, face.unknowns.iter().copied().map(&place));
            set_product(
                out.subrows_mut(face.points.start, face.points.len()),
                table(face),
                own.view().transpose(),
            );
        }
        out
    }

    /// The transpose of [`Self::values`]: adds the work of point forces to the rows of `loads`.
    pub fn add_loads(
        &self,
        forces: MatRef<f64>,
        loads: &mut Buffer,
        place: impl Fn(usize) -> usize,
    ) {
        let mut own = Buffer::default();
        for face in &self.faces {
            own.set_product(
                forces.subrows(face.points.start, face.points.len()).transpose(),
                face.values.view(),
            );
            for (link, &unknown) in face.unknowns.iter().enumerate() {
                add_scaled(loads.column_mut(place(unknown)), 1.0, own.column(link));
            }
        }
    }

    /// A face's mass matrix, on its own unknowns.
    pub fn mass(&self, face: &TraceFace) -> Mat<f64> {
        let points = &self.points[face.points.clone()];
        let weighted = Mat::from_fn(points.len(), face.unknowns.len(), |row, link| {
            points[row].weight * face.values[(row, link)]
        });
        product(face.values.view().transpose(), weighted.as_ref())
    }
}

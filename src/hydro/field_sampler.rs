//! The value and the gradient of a real field, such as a sloshing mode, at any point of the water.

use super::sampler::off_corners;
use crate::element::{Local, ShapeTable};
use crate::linalg::Buffer;
use crate::solve::Fields;
use crate::space::CellValues;

pub(crate) struct RealSample {
    pub value: f64,
    pub gradient: [f64; 2],
}

pub(crate) struct FieldSampler<'a> {
    fields: &'a Fields,
    values: CellValues,
    coefficients: Buffer,
    table: ShapeTable,
}

impl<'a> FieldSampler<'a> {
    pub fn new(fields: &'a Fields) -> Self {
        Self {
            fields,
            values: CellValues::default(),
            coefficients: Buffer::default(),
            table: ShapeTable::default(),
        }
    }

    /// Appends the field with this index at each point of a cell. On a singular corner, the sample
    /// is that of a point a little way into the cell.
    pub fn sample(&mut self, field: usize, cell: usize, at: &[Local], out: &mut Vec<RealSample>) {
        if at.is_empty() {
            return;
        }
        let space = &self.fields.space;
        let points: Vec<_> = at.iter().map(|&local| off_corners(space, cell, local)).collect();
        self.values.fill(space, cell, &points);
        self.fields.in_cell(cell, &mut self.coefficients);
        self.values.evaluate::<true>(self.coefficients.view(), &mut self.table);
        self.values.to_gradients(&mut self.table);
        let ShapeTable { value, du, dv, .. } = &self.table;
        for point in 0..points.len() {
            let entry = (field, point);
            out.push(RealSample { value: value[entry], gradient: [du[entry], dv[entry]] });
        }
    }
}

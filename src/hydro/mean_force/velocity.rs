//! The water's velocity as a sum of parts, whose products make up a mean force.
//!
//! A section in square-on waves has one part. At a heading the velocity along the body is a second
//! one, of size κφ, whose product with the first has no mean. A body of revolution has one for
//! each Fourier mode.

use std::borrow::Cow;

use faer::Col;
use nalgebra::Matrix3;

use super::mean_product::{Component, MeanProduct, Rows};
use crate::element::Point;
use crate::equation::{Equation, MomentumFlux, Vector3};
use crate::hydro::flows::Flows;
use crate::hydro::solved_water::SolvedWater;
use crate::linalg::{Buffer, ComplexColumns, OrthonormalBasis};
use crate::solve::{Fields, Solution};
use crate::space::FacetValues;

pub(super) struct VelocityPart<'a> {
    pub equation: Equation,
    fields: &'a Fields,
    /// If it has fields of its own: each one (row) as a sum of the solution's.
    combinations: Option<Buffer>,
    /// The coefficient of each field (row) in each flow (column).
    pub coefficients: Cow<'a, ComplexColumns>,
    /// Whether it has the gradient in the plane. If not, it is the velocity along the body, and κ
    /// is in its coefficients.
    pub is_in_plane: bool,
}

impl<'a> VelocityPart<'a> {
    pub fn all(solved: &'a SolvedWater, flows: &'a Flows) -> Vec<Self> {
        let mut parts = Vec::new();
        for (Solution { equation, fields, .. }, coefficients) in
            solved.solutions.iter().zip(&flows.coefficients)
        {
            let equation = *equation;
            parts.push(Self {
                equation,
                fields,
                combinations: None,
                coefficients: Cow::Borrowed(coefficients),
                is_in_plane: true,
            });
            if equation == Equation::Oblique {
                let mut scaled = coefficients.clone();
                for (index, flow) in flows.list.iter().enumerate() {
                    scaled.scale_column(index, solved.waves[flow.wave].kappa);
                }
                parts.push(Self {
                    equation,
                    fields,
                    combinations: None,
                    coefficients: Cow::Owned(scaled),
                    is_in_plane: false,
                });
            }
        }
        parts
    }

    /// The same flows on some dofs, from as few fields as those need. The work of a product goes
    /// with the square of their number, and near one body of many, most fields look alike.
    pub fn near(&self, dofs: &[usize], at_vertices: &[usize]) -> Self {
        // A corner function's coefficient may be far larger than the potential, so it sets no scale.
        let weights = self.weights(&self.fields.at(at_vertices));
        let weighted = weights.as_diagonal() * self.fields.at(dofs).view();
        let tolerance = 0.1f64.powf(self.fields.space.digits + 1.0);
        let basis = OrthonormalBasis::of(weighted.as_ref(), tolerance).expect("fields are finite");
        let inverses = Col::from_fn(weights.nrows(), |field| {
            if weights[field] > 0.0 { weights[field].recip() } else { 0.0 }
        });
        let [forwards, backwards] =
            [weights, inverses].map(|it| basis.vectors().transpose() * it.as_diagonal());
        Self {
            combinations: Some(Buffer::copy_of(forwards.as_ref())),
            coefficients: Cow::Owned(ComplexColumns::product(
                backwards.as_ref(),
                &self.coefficients,
            )),
            ..*self
        }
    }

    /// For each field, its largest coefficient in any flow that is scaled to a size of one.
    fn weights(&self, values: &Buffer) -> Col<f64> {
        let sizes: Vec<f64> = values.view().row_iter().map(|field| field.norm_max()).collect();
        let mut weights = Col::<f64>::zeros(sizes.len());
        for flow in 0..self.coefficients.columns() {
            let [re, im] = ComplexColumns::parts_of(flow).map(|it| self.coefficients.part(it));
            let shares = || re.iter().zip(im).map(|(re, im)| re.abs() + im.abs());
            let size: f64 = shares().zip(&sizes).map(|(share, size)| share * size).sum();
            for (weight, share) in weights.iter_mut().zip(shares()).filter(|_| size > 0.0) {
                *weight = weight.max(share / size);
            }
        }
        weights
    }

    /// Whether its fields were chosen for the flows, and are not the solution's.
    pub fn has_own_fields(&self) -> bool {
        self.combinations.is_some()
    }

    /// Each of its fields (row) at some dofs.
    fn at(&self, dofs: &[usize]) -> Buffer {
        let mut values = self.fields.at(dofs);
        self.combine(&mut values);
        values
    }

    /// Makes `out` the coefficients of a cell's functions in each of its fields (row).
    pub fn in_cell(&self, cell: usize, out: &mut Buffer) {
        self.fields.in_cell(cell, out);
        self.combine(out);
    }

    fn combine(&self, values: &mut Buffer) {
        if let Some(combinations) = &self.combinations {
            *values = Buffer::product(combinations.view(), values.view());
        }
    }

    /// Its component out of the plane, if it has one, from the potential at some points.
    pub fn transverse<'b>(
        &self,
        potentials: &'b Buffer,
        positions: impl Iterator<Item = Point>,
    ) -> Option<Component<'b>> {
        let n = self.equation.harmonic() as f64;
        let direction = |at: Point| Vector3::z() * if self.is_in_plane { n / at.x } else { 1.0 };
        self.has_transverse().then(|| Component {
            scalars: potentials,
            directions: positions.map(direction).collect(),
        })
    }

    pub fn has_transverse(&self) -> bool {
        !self.is_in_plane || self.equation.harmonic() > 0
    }

    /// On some faces, with a row for each field.
    pub fn trace(&self, faces: &FacetValues) -> Trace {
        let coefficients = self.at(&faces.dofs);
        Trace {
            potentials: faces.values(&coefficients),
            derivatives: faces.derivatives(&coefficients),
        }
    }

    /// The same with rows for the real and the imaginary part of each flow.
    pub fn trace_in_flows(&self, faces: &FacetValues) -> Trace {
        let of_fields = self.at(&faces.dofs);
        let coefficients = Buffer::product(self.coefficients.parts().transpose(), of_fields.view());
        Trace {
            potentials: faces.values(&coefficients),
            derivatives: faces.derivatives(&coefficients),
        }
    }

    /// Its components along the boundary.
    pub fn tangential<'b>(&self, trace: &'b Trace, faces: &FacetValues) -> Vec<Component<'b>> {
        let along = self.is_in_plane.then(|| Component {
            scalars: &trace.derivatives,
            directions: faces.points.iter().map(|point| point.tangent.push(0.0)).collect(),
        });
        let across = self.transverse(&trace.potentials, faces.points.iter().map(|it| it.position));
        along.into_iter().chain(across).collect()
    }
}

/// φ and its derivative along the tangent, with a column for each point of some faces.
pub(super) struct Trace {
    pub potentials: Buffer,
    pub derivatives: Buffer,
}

/// Two parts whose product has a mean load. A product u·u is a sum over these.
pub(super) struct Pair {
    /// Indices into the parts. The first is no later than the second.
    pub parts: [usize; 2],
    /// For the parts in that order, and in the other.
    fluxes: [[MomentumFlux; 3]; 2],
}

impl Pair {
    pub fn all(parts: &[VelocityPart]) -> Vec<Self> {
        let mut pairs = Vec::new();
        for (i, a) in parts.iter().enumerate() {
            for (j, b) in
                parts.iter().enumerate().skip(i).filter(|(_, b)| a.is_in_plane == b.is_in_plane)
            {
                let (m, n) = (a.equation.harmonic(), b.equation.harmonic());
                let fluxes = [[m, n], [n, m]].map(|it| a.equation.coordinates().momentum_flux(it));
                let pair = Self { parts: [i, j], fluxes };
                if pair.gives_load().contains(&true) {
                    pairs.push(pair);
                }
            }
        }
        pairs
    }

    /// For each component of the load.
    fn gives_load(&self) -> [bool; 3] {
        [0, 1, 2].map(|component| self.fluxes.iter().any(|flux| !flux[component].vanishes()))
    }

    /// For vector fields with a row for each field of the parts.
    pub fn product_of_fields<'a>(&self, parts: &'a [VelocityPart]) -> MeanProduct<'a> {
        let [a, b] = self.parts.map(|part| &*parts[part].coefficients);
        let rows =
            if self.parts[0] == self.parts[1] { Rows::SameFields(a) } else { Rows::Fields([a, b]) };
        MeanProduct::new(rows, self.gives_load())
    }

    pub fn product_of_flows(&self, count: usize) -> MeanProduct<'static> {
        MeanProduct::new(Rows::Flows(count), self.gives_load())
    }

    /// The T of this pair, in both orders together, from that of an ordered pair.
    #[inline]
    pub fn tensor(
        &self,
        component: usize,
        ordered: impl Fn(&MomentumFlux) -> Matrix3<f64>,
    ) -> Matrix3<f64> {
        let forwards = ordered(&self.fluxes[0][component]);
        if self.parts[0] == self.parts[1] {
            0.5 * (forwards + forwards.transpose())
        } else {
            forwards + ordered(&self.fluxes[1][component]).transpose()
        }
    }
}

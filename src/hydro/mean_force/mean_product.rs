//! The time mean of a product of two vector fields, Σ_points ⟨aᵀTb⟩, in every flow.
//!
//! If a and b are combinations of a few real fields, the sum is a bilinear form in their
//! coefficients. Its matrix is gathered once, and then read off for each flow.

use nalgebra::Matrix3;

use crate::equation::Vector3;
use crate::linalg::{
    Buffer, ComplexColumns, add_product, add_scaled, add_symmetric_product, dot, vectorised,
};

/// A form is read off for this many columns at a time, so that its images stay in the cache.
const COLUMNS_AT_A_TIME: usize = 96;

/// Fx, Fy and the moment.
pub(super) type Load = Vector3;

/// A scalar times a direction. A vector field is a sum of these.
pub(super) struct Component<'a> {
    /// A column for each point. The rows are fields, or the real and imaginary parts of flows; any
    /// beyond those are not read.
    pub scalars: &'a Buffer,
    /// At each point.
    pub directions: Vec<Vector3>,
}

/// What the rows of a and b are.
#[derive(Clone, Copy)]
pub(super) enum Rows<'a> {
    /// The real and imaginary parts of this many flows.
    Flows(usize),
    /// Fields, with these coefficients in the flows.
    Fields([&'a ComplexColumns; 2]),
    /// The same, where a is b and T is symmetric.
    SameFields(&'a ComplexColumns),
}

/// For each component of the load: the form's matrix, or one column with each row's sum.
pub(super) type Sums = [Option<Buffer>; 3];

pub(super) struct MeanProduct<'a> {
    rows: Rows<'a>,
    pub sums: Sums,
    /// Scratch space: Tb, along one component of a.
    weighted: Buffer,
}

impl<'a> MeanProduct<'a> {
    /// Only the components of the load that are wanted are computed. The others are zero.
    pub fn new(rows: Rows<'a>, is_wanted: [bool; 3]) -> Self {
        let (height, width) = match rows {
            Rows::Flows(count) => (2 * count, 1),
            Rows::Fields([left, right]) => (left.rows(), right.rows()),
            Rows::SameFields(both) => (both.rows(), both.rows()),
        };
        let sums = is_wanted.map(|wanted| wanted.then(|| Buffer::zeros(height, width)));
        Self { rows, sums, weighted: Buffer::default() }
    }

    /// Adds some points. `tensor(point, component)` is T, with the point's weight in it.
    pub fn add(
        &mut self,
        a: &[Component],
        b: &[Component],
        tensor: impl Fn(usize, usize) -> Matrix3<f64>,
    ) {
        let points = a[0].directions.len();
        for (component, sums) in self.sums.iter_mut().enumerate() {
            let Some(sums) = sums else { continue };
            let tensors: Vec<Matrix3<f64>> =
                (0..points).map(|point| tensor(point, component)).collect();
            for left in a {
                weigh(left, &tensors, b, &mut self.weighted);
                let scalars = left.scalars.view().subrows(0, sums.rows());
                let weighted = |rows: usize| self.weighted.view().subrows(0, rows).transpose();
                match self.rows {
                    Rows::Flows(_) => {
                        add_row_sums(sums.column_mut(0), left.scalars, &self.weighted)
                    }
                    Rows::Fields(_) => {
                        let right = weighted(sums.columns());
                        add_product(sums.view_mut(), 1.0, scalars, right);
                    }
                    Rows::SameFields(_) => {
                        let right = weighted(sums.columns());
                        add_symmetric_product(sums.view_mut(), 1.0, scalars, right);
                    }
                }
            }
        }
    }

    /// Adds the points of another product of the same kind.
    pub fn merge(&mut self, other: &Self) {
        for (sums, more) in self.sums.iter_mut().flatten().zip(other.sums.iter().flatten()) {
            add_scaled(sums.as_mut_slice(), 1.0, more.as_slice());
        }
    }

    /// Adds the mean to each flow's load. For complex amplitudes ⟨ab⟩ = ½(Re a Re b + Im a Im b).
    pub fn add_to(self, loads: &mut [Load]) {
        for (component, sums) in self.sums.into_iter().enumerate() {
            let Some(mut sums) = sums else { continue };
            let of_parts = match self.rows {
                Rows::Flows(_) => sums.column(0).to_vec(),
                Rows::Fields([left, right]) => read_form(&sums, left, right),
                Rows::SameFields(both) => {
                    for j in 0..sums.columns() {
                        for i in 0..j {
                            sums[(i, j)] = sums[(j, i)];
                        }
                    }
                    read_form(&sums, both, both)
                }
            };
            assert_eq!(of_parts.len(), 2 * loads.len());
            for (flow, load) in loads.iter_mut().enumerate() {
                let [re, im] = ComplexColumns::parts_of(flow);
                load[component] += 0.5 * (of_parts[re] + of_parts[im]);
            }
        }
    }
}

/// Makes `out` the scalars dᵀTb at each point, where d is the direction of `left`.
fn weigh(left: &Component, tensors: &[Matrix3<f64>], b: &[Component], out: &mut Buffer) {
    out.clear(b[0].scalars.rows(), tensors.len());
    vectorised(
        #[inline(always)]
        || {
            for (point, tensor) in tensors.iter().enumerate() {
                let row = tensor.tr_mul(&left.directions[point]);
                for right in b {
                    let factor = row.dot(&right.directions[point]);
                    add_scaled(out.column_mut(point), factor, right.scalars.column(point));
                }
            }
        },
    );
}

fn add_row_sums(sums: &mut [f64], left: &Buffer, right: &Buffer) {
    vectorised(
        #[inline(always)]
        || {
            for point in 0..right.columns() {
                for ((sum, a), b) in
                    sums.iter_mut().zip(left.column(point)).zip(right.column(point))
                {
                    *sum += a * b;
                }
            }
        },
    );
}

/// xᵀFy for each real column x of `left`, and the same column y of `right`.
fn read_form(form: &Buffer, left: &ComplexColumns, right: &ComplexColumns) -> Vec<f64> {
    let count = right.parts().ncols();
    let (mut values, mut images) = (Vec::with_capacity(count), Buffer::default());
    for first in (0..count).step_by(COLUMNS_AT_A_TIME) {
        let columns = first..count.min(first + COLUMNS_AT_A_TIME);
        images.set_product(form.view(), right.parts().get(.., columns));
        vectorised(
            #[inline(always)]
            || {
                for column in 0..images.columns() {
                    values.push(dot(left.part(first + column), images.column(column)));
                }
            },
        );
    }
    values
}

#[test]
fn a_form_on_the_fields_gives_what_the_flows_give() {
    use crate::linalg::{Complex, random_matrix};
    let mut random = fastrand::Rng::with_seed(6);
    let (fields, flows, points) = (7, COLUMNS_AT_A_TIME, 11);
    let coefficients =
        faer::Mat::from_fn(fields, flows, |_, _| Complex::new(random.f64(), random.f64()));
    let coefficients = ComplexColumns::copy_of(coefficients.as_ref());
    let of_fields =
        [(); 2].map(|()| Buffer::copy_of(random_matrix(fields, points, &mut random).as_ref()));
    let of_flows =
        of_fields.each_ref().map(|it| Buffer::product(coefficients.parts().transpose(), it.view()));
    let direction =
        |component: usize, point: usize| Vector3::new(1.0, point as f64, component as f64 - 0.3);
    let tensor =
        |point: usize, load: usize| Matrix3::from_fn(|i, j| ((i * j + point + load) as f64).sin());

    let mean = |rows: Rows, scalars: &[Buffer; 2]| {
        let field = [0, 1].map(|component| Component {
            scalars: &scalars[component],
            directions: (0..points).map(|point| direction(component, point)).collect(),
        });
        let (mut product, mut loads) =
            (MeanProduct::new(rows, [true; 3]), vec![Load::zeros(); flows]);
        product.add(&field, &field, tensor);
        product.add_to(&mut loads);
        loads[flows - 1][1]
    };
    let mut wanted = 0.0;
    for point in 0..points {
        for part in ComplexColumns::parts_of(flows - 1) {
            let vector: Vector3 =
                (0..2).map(|it| direction(it, point) * of_flows[it][(part, point)]).sum();
            wanted += 0.5 * vector.dot(&(tensor(point, 1) * vector));
        }
    }
    let found = [
        mean(Rows::Flows(flows), &of_flows),
        mean(Rows::Fields([&coefficients; 2]), &of_fields),
        mean(Rows::SameFields(&coefficients), &of_fields),
    ];
    assert!(found.iter().all(|mean| (mean / wanted - 1.0).abs() < 1e-12), "{found:?} {wanted}");
}

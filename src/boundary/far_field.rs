//! A fluid without bounds beyond a closed outer boundary, as a sum of decaying multipoles g_j.
//!
//! If the g_j are orthonormal in the energy of the outer fluid, the strength of each in a potential
//! is −∮ φ ∂g_j/∂n dS, and the outer fluid's energy is the sum of the strengths squared.
//!
//! Powers of 1/z about one centre are ill conditioned on a long boundary, and converge slowly for a
//! long body. So the poles are spread over the solid boundary, and each new function is the last
//! one over z − pole, made orthogonal to all before it (rational Arnoldi).

use faer::Mat;

use super::poles::Poles;
use super::rings;
use crate::element::Point;
use crate::equation::Equation;
use crate::linalg::{Buffer, Complex};
use crate::mesh::CellSide;
use crate::space::{FacetPoint, Space};

pub(crate) struct Unbounded {
    /// Sorted.
    pub(super) dofs: Vec<usize>,
    /// R, with D = RᵀR.
    pub(super) root: Buffer,
}

impl Unbounded {
    pub(super) fn new(space: &Space, faces: &[CellSide], equation: Equation) -> Self {
        let solid: Vec<Point> = match equation {
            Equation::Plane | Equation::Oblique => {
                space.domain.outline(space.domain.solid_faces()).collect()
            }
            Equation::Revolution(_) => rings::candidates(&space.domain),
        };
        let poles = Poles::new(space, faces, &solid, 0.0);
        let root = match equation {
            Equation::Plane | Equation::Oblique => root(&poles),
            Equation::Revolution(n) => rings::root(&poles, n, space.digits),
        };
        Self { dofs: poles.boundary.dofs, root }
    }
}

/// R for a section.
fn root(Poles { positions, boundary, .. }: &Poles) -> Buffer {
    let points = &boundary.points;
    let length: f64 = points.iter().map(|point| point.weight).sum();

    // Two rows for each multipole, its real and its imaginary part. The last row is φ at
    // infinity, the mean of what the multipoles leave of φ; its square holds it at zero.
    let last = 2 * positions.len();
    let mut densities = Mat::full(last + 1, points.len(), length.recip());
    for (index, multipole) in multipoles(points, positions).iter().enumerate() {
        let weighted = points.iter().zip(&multipole.values).map(|(it, value)| it.weight * value);
        let mean = weighted.sum::<Complex>() / length;
        for (q, flux) in multipole.fluxes.iter().enumerate() {
            densities[(2 * index, q)] = -flux.re;
            densities[(2 * index + 1, q)] = -flux.im;
            densities[(last, q)] += flux.re * mean.re + flux.im * mean.im;
        }
    }
    boundary.integrate(densities.as_ref())
}

/// An analytic function and its normal derivative, at each point of the boundary.
struct Multipole {
    values: Vec<Complex>,
    fluxes: Vec<Complex>,
}

impl Multipole {
    /// This function over z − pole.
    fn divided(&self, points: &[FacetPoint], pole: Point) -> Self {
        let complex = |vector: Point| Complex::new(vector.x, vector.y);
        let mut quotient = Self { values: Vec::new(), fluxes: Vec::new() };
        for (point, (value, flux)) in points.iter().zip(self.values.iter().zip(&self.fluxes)) {
            let inverse = complex(point.position - pole).inv();
            quotient.values.push(value * inverse);
            quotient.fluxes.push((flux - value * inverse * complex(point.normal())) * inverse);
        }
        quotient
    }

    /// The inner product in the energy of the outer fluid, −½ ∮ ḡ ∂f/∂n dS.
    fn energy(&self, other: &Self, points: &[FacetPoint]) -> Complex {
        let terms = points.iter().zip(self.fluxes.iter().zip(&other.values));
        terms.map(|(point, (flux, value))| -0.5 * point.weight * flux * value.conj()).sum()
    }

    fn entries_mut(&mut self) -> impl Iterator<Item = &mut Complex> {
        self.values.iter_mut().chain(&mut self.fluxes)
    }
}

/// Functions whose real and imaginary parts are all orthonormal in energy.
fn multipoles(points: &[FacetPoint], poles: &[Point]) -> Vec<Multipole> {
    let constant = Multipole {
        values: vec![Complex::ONE; points.len()],
        fluxes: vec![Complex::ZERO; points.len()],
    };
    let mut found: Vec<Multipole> = Vec::new();
    for &pole in poles {
        let mut next = found.last().unwrap_or(&constant).divided(points, pole);
        // Gram–Schmidt. The second pass removes what round-off left of the first.
        for _ in 0..2 {
            for earlier in &found {
                let coefficient = next.energy(earlier, points);
                let entries = earlier.values.iter().chain(&earlier.fluxes);
                for (entry, other) in next.entries_mut().zip(entries) {
                    *entry -= coefficient * other;
                }
            }
        }
        let size = next.energy(&next, points).norm().sqrt();
        for entry in next.entries_mut() {
            *entry /= size;
        }
        found.push(next);
    }
    found
}

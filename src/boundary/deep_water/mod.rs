//! Deep water beyond a far field of any shape (Ursell's multipoles, matched as in [`super::trefftz`]).
//!
//! Outside, the potential is the incident wave, a wave source and its x derivative at a centre on
//! the surface, and wave-free multipoles. All of them satisfy the free surface's condition. Only
//! the first two carry waves away, so their strengths give R and T.

mod obstacles;
mod source;
mod wave_free;

use std::f64::consts::PI;

use faer::linalg::solvers::Solve;
use faer::{Mat, Scale};

pub(super) use self::obstacles::Obstacles;
use super::operator::ExteriorOperator;
use super::poles::Poles;
use super::trefftz::{Jet, Traces};
use crate::element::Point;
use crate::equation::WaveCondition;
use crate::linalg::{Buffer, Complex};
use crate::mesh::CellSide;
use crate::space::Space;

pub(crate) struct DeepWater {
    poles: Poles,
    /// x of the source. Both ends of the water are taken to lie there.
    centre: f64,
    digits: f64,
}

impl DeepWater {
    pub(super) fn new(
        space: &Space,
        faces: &[CellSide],
        obstacles: &Obstacles,
        waves: &[WaveCondition],
    ) -> Self {
        let finite = waves.iter().filter(|wave| wave.is_finite());
        let highest = finite.map(|wave| wave.nu).fold(0.0, f64::max);
        Self {
            poles: Poles::new(space, faces, &obstacles.points, highest),
            centre: obstacles.centre,
            digits: space.digits,
        }
    }

    pub(super) fn dofs(&self) -> &[usize] {
        &self.poles.boundary.dofs
    }

    pub(super) fn operator(&self, wave: &WaveCondition) -> ExteriorOperator {
        let points = &self.poles.boundary.points;
        let length =
            if wave.is_finite() { self.poles.gap.min(wave.nu.recip()) } else { self.poles.gap };
        let mut traces = Traces::new(&self.poles.boundary, length);
        for &pole in &self.poles.positions {
            traces.push(|q| wave_free::dipoles(wave, pole, points[q].position));
        }
        traces.orthonormalise(self.digits);
        if !wave.is_finite() {
            return ExteriorOperator::without_waves(traces.root());
        }

        let from_centre: Vec<Point> =
            points.iter().map(|it| it.position - Point::x() * self.centre).collect();
        let sources = source::real_parts(wave, &from_centre, self.digits);
        traces.push(|q| sources[q]);
        traces.push(|q| standing_waves(wave, from_centre[q]));
        matched(&traces, wave)
    }
}

/// ℓ, the wavenumber across the section.
fn across(wave: &WaveCondition) -> f64 {
    ((wave.nu - wave.kappa) * (wave.nu + wave.kappa)).sqrt()
}

/// e^{Ky} cos ℓx and e^{Ky} sin ℓx.
fn standing_waves(wave: &WaveCondition, at: Point) -> [Jet; 2] {
    let (nu, ell) = (wave.nu, across(wave));
    let travelling = Complex::new(nu * at.y, ell * at.x).exp();
    let (cos, sin) = (travelling.re, travelling.im);
    [
        Jet { value: cos, gradient: Point::new(-ell * sin, nu * cos) },
        Jet { value: sin, gradient: Point::new(ell * cos, nu * sin) },
    ]
}

/// `traces` holds the real functions f: the wave-free ones, the real parts of the source and of its
/// derivative, and the two standing waves. The outgoing functions are u = E·f, and an incident wave
/// is φ_I = iᵀf. With q = ∫ φ_I ∂u/∂n dS, the strengths of the u are c = H⁻¹(Qᵀφ − q), and the
/// incident wave's load is ∫ v ∂φ_I/∂n dS − QH⁻¹q.
fn matched(traces: &Traces, wave: &WaveCondition) -> ExteriorOperator {
    let (nu, ell) = (wave.nu, across(wave));
    let [source, dipole, cosine, sine] = [4, 3, 2, 1].map(|from_end| traces.len() - from_end);
    let mut outgoing = Mat::<Complex>::identity(cosine, traces.len());
    outgoing[(source, cosine)] = Complex::new(0.0, -PI * nu / ell);
    outgoing[(dipole, sine)] = Complex::new(0.0, PI * nu);
    // A wave of unit load has the potential 1/2iℓ at the centre. One comes from each side.
    let at_centre = Complex::new(0.0, 2.0 * ell).inv();
    let mut incident = Mat::<Complex>::zeros(traces.len(), 2);
    // The multiple of e^{Ky − iℓ|x|} in each u, far to the left and far to the right.
    let mut far_waves = Mat::<Complex>::zeros(2, cosine);
    for (end, side) in [-1.0, 1.0].into_iter().enumerate() {
        incident[(cosine, end)] = at_centre;
        incident[(sine, end)] = at_centre * Complex::new(0.0, side);
        far_waves[(end, source)] = outgoing[(source, cosine)];
        far_waves[(end, dipole)] = (-side * PI * nu).into();
    }

    let products = traces.products();
    // ∫ f_k ∂f_j/∂n dS, with j for the row.
    let products = Mat::from_fn(traces.len(), traces.len(), |j, k| Complex::from(products[(k, j)]));
    let tested = &outgoing * products;
    let h = &tested * outgoing.transpose();
    // H is symmetric but for the error of quadrature.
    let h = (Scale(Complex::from(0.5)) * (&h + h.transpose())).partial_piv_lu();
    let strengths = h.solve(&outgoing);
    let of_incident = h.solve(&tested * &incident);
    ExteriorOperator {
        decaying: Buffer::zeros(0, traces.dofs()),
        radiating: traces.fluxes_against_basis(),
        symbol: -(outgoing.transpose() * &strengths),
        incident: incident - outgoing.transpose() * &of_incident,
        amplitudes: &far_waves * strengths,
        passing: Mat::full(2, 2, at_centre) - far_waves * of_incident,
    }
}

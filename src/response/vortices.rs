//! The edges' vortices as a linear loss: d = −i(b/ω)c, where each edge has one b for all waves of a sea.
//!
//! A vortex changes the strengths that drive it, by c = c_driven + g·d. Round an axis, b varies along the
//! edge, which couples the Fourier modes. It is held at some azimuths, and projected on those modes.

use std::f64::consts::PI;

use nalgebra::DMatrix;

use crate::equation::Coordinates;
use crate::hydrodynamics::EdgeFlows;
use crate::linalg::Complex;

/// Besides two for each Fourier mode, half of an edge has this many azimuths. They follow the cusp that b
/// has where the strength changes sign.
const SPARE_AZIMUTHS: usize = 32;

/// The places along each edge at which b is held: the midpoints of even steps round half of the axis. A
/// section has one.
pub(super) struct Azimuths {
    /// cos kϑ, with a row for each azimuth, up to twice the highest Fourier mode.
    cosines: DMatrix<f64>,
}

/// b along each edge.
#[derive(Clone, Default)]
pub(super) struct Resistances {
    /// For each edge, b at each azimuth.
    pub values: Vec<Vec<f64>>,
    /// For each edge, the mean of b cos kϑ along it, for each k.
    moments: Vec<Vec<f64>>,
}

/// The size of an edge's vortices, and the power that they take.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Shedding {
    /// ℓ, in m. Round an axis, it is the largest along the edge.
    pub size: f64,
    /// The mean power in a wave of unit amplitude.
    pub power: f64,
}

impl Azimuths {
    pub fn new(coordinates: Coordinates, harmonics: usize) -> Self {
        let count = match coordinates {
            Coordinates::Cartesian => 1,
            Coordinates::Cylindrical => 2 * harmonics + SPARE_AZIMUTHS,
        };
        let azimuth = |index: usize| PI * (index as f64 + 0.5) / count as f64;
        let cosine = |index: usize, k: usize| (k as f64 * azimuth(index)).cos();
        Self { cosines: DMatrix::from_fn(count, 2 * harmonics, cosine) }
    }

    pub fn len(&self) -> usize {
        self.cosines.nrows()
    }

    /// |c|² at each azimuth of one edge. `strengths` has c for each Fourier mode and each edge.
    pub fn squares(&self, strengths: &[Vec<Complex>], edge: usize) -> Vec<f64> {
        let mut sums = vec![Complex::ZERO; self.len()];
        for (of_harmonic, cosines) in strengths.iter().zip(self.cosines.column_iter()) {
            for (sum, cosine) in sums.iter_mut().zip(&cosines) {
                *sum += of_harmonic[edge] * cosine;
            }
        }
        sums.iter().map(Complex::norm_sqr).collect()
    }

    /// `values` has b for each edge at each azimuth.
    pub fn resistances(&self, values: Vec<Vec<f64>>) -> Resistances {
        let mut moments = Vec::new();
        for along_edge in &values {
            let moment = |cosines: nalgebra::DVectorView<f64>| {
                along_edge.iter().zip(&cosines).map(|(b, cosine)| b * cosine).sum::<f64>()
            };
            let of_edge = self.cosines.column_iter().map(|it| moment(it) / self.len() as f64);
            moments.push(of_edge.collect());
        }
        Resistances { values, moments }
    }
}

impl Resistances {
    /// The part in the Fourier mode m of b cos nϑ, along one edge.
    fn coupling(&self, edge: usize, m: usize, n: usize) -> f64 {
        let moments = &self.moments[edge];
        (moments[m + n] + moments[m.abs_diff(n)]) * if m == 0 { 0.5 } else { 1.0 }
    }

    /// The vortices d that some strengths drive (columns), with a row for each edge in each Fourier mode in
    /// turn. They solve (I + iσg)d = −iσc, for σ = b/ω. Im g is never positive, so that is never singular.
    pub fn vortices(
        &self,
        flows: &[EdgeFlows],
        omega: f64,
        driven: &DMatrix<Complex>,
    ) -> DMatrix<Complex> {
        let count = self.values.len();
        let mut matrix = DMatrix::identity(driven.nrows(), driven.nrows());
        let mut right = DMatrix::zeros(driven.nrows(), driven.ncols());
        for row in 0..driven.nrows() {
            let (m, edge) = (row / count, row % count);
            for (n, of_harmonic) in flows.iter().enumerate() {
                let factor = Complex::new(0.0, self.coupling(edge, m, n) / omega);
                for other in 0..count {
                    matrix[(row, n * count + other)] +=
                        factor * of_harmonic.reaction[(edge, other)];
                }
                for column in 0..driven.ncols() {
                    right[(row, column)] -= factor * driven[(n * count + edge, column)];
                }
            }
        }
        matrix.lu().solve(&right).expect("the vortices only take power")
    }
}

//! What the water beyond an open boundary does at one frequency, in the one form that solvers see.

use faer::{Mat, MatRef};

use crate::linalg::{Buffer, Complex, ComplexColumns, product};

/// The operator is D = RᵀR + GᵀΛG. R and G are real, with a column for each dof of the boundary.
pub(crate) struct ExteriorOperator {
    /// R: the part that only stores energy.
    pub decaying: Buffer,
    /// G.
    pub radiating: Buffer,
    /// Λ, which is complex symmetric.
    pub symbol: Mat<Complex>,
    /// A column g for each of its ends. The load Gᵀg is that of a wave which comes in there with
    /// ∂φ/∂n + Λφ = Z₀(y).
    pub incident: Mat<Complex>,
    /// A row for each of its ends. Times Gφ, it is the multiple of Z₀(y) in the potential there.
    pub amplitudes: Mat<Complex>,
    /// What an incident wave (column) adds to that amplitude at each end (row).
    pub passing: Mat<Complex>,
}

impl ExteriorOperator {
    /// D = RᵀR, through which no waves pass.
    pub(super) fn without_waves(decaying: Buffer) -> Self {
        Self {
            radiating: Buffer::zeros(0, decaying.columns()),
            decaying,
            symbol: Mat::new(),
            incident: Mat::new(),
            amplitudes: Mat::new(),
            passing: Mat::new(),
        }
    }

    /// The same on other functions, whose coefficients are the columns of `basis`.
    pub fn in_basis(&self, basis: MatRef<f64>) -> Self {
        Self {
            decaying: Buffer::product(self.decaying.view(), basis),
            radiating: Buffer::product(self.radiating.view(), basis),
            symbol: self.symbol.clone(),
            incident: self.incident.clone(),
            amplitudes: self.amplitudes.clone(),
            passing: self.passing.clone(),
        }
    }

    /// RᵀR.
    pub fn decaying_matrix(&self) -> Mat<f64> {
        product(self.decaying.transpose(), self.decaying.view())
    }

    /// D.
    pub fn matrix(&self) -> Mat<Complex> {
        let (size, decaying) = (self.radiating.columns(), self.decaying_matrix());
        let symbol = ComplexColumns::copy_of(self.symbol.as_ref());
        // Λ is symmetric, so (GᵀΛ)ᵀ is ΛG.
        let half = ComplexColumns::product(self.radiating.transpose(), &symbol).to_mat();
        let radiating = self.transposed_times(half.transpose());
        Mat::from_fn(size, size, |i, j| radiating.get(i, j) + decaying[(i, j)])
    }

    /// Dφ for some potentials (columns).
    pub fn apply(&self, potentials: &ComplexColumns) -> Mat<Complex> {
        let stored = ComplexColumns::product(self.decaying.view(), potentials);
        let decaying = ComplexColumns::product(self.decaying.transpose(), &stored);
        let strengths = &self.symbol * self.project(potentials);
        decaying.to_mat() + self.transposed_times(strengths.as_ref()).to_mat()
    }

    /// The load of a wave that comes in at one of its ends, as one column.
    pub fn incident_load(&self, end: usize) -> Mat<Complex> {
        self.transposed_times(self.incident.subcols(end, 1)).to_mat()
    }

    /// The amplitude at each of its ends (rows) of some potentials (columns). If a wave comes in at
    /// one of its ends, the last potential is the one with that wave.
    pub fn amplitudes_of(
        &self,
        potentials: &ComplexColumns,
        incoming: Option<usize>,
    ) -> Mat<Complex> {
        let mut amplitudes = &self.amplitudes * self.project(potentials);
        if let Some(end) = incoming {
            let mut last = amplitudes.col_mut(potentials.columns() - 1);
            last += self.passing.col(end);
        }
        amplitudes
    }

    /// Gφ.
    fn project(&self, potentials: &ComplexColumns) -> Mat<Complex> {
        ComplexColumns::product(self.radiating.view(), potentials).to_mat()
    }

    fn transposed_times(&self, columns: MatRef<Complex>) -> ComplexColumns {
        ComplexColumns::product(self.radiating.transpose(), &ComplexColumns::copy_of(columns))
    }
}

//! One sector on the poles that are known so far.

use faer::Mat;

use super::band::Band;
use super::reduced::Reduced;
use super::sector::Sector;
use crate::diagnostics::Result;
use crate::numerics::{Buffer, add_product};
use crate::system::Problem;
use crate::system::poles::Poles;

/// What a sector's loads do in the factorised problem.
pub(super) struct Responses<'a> {
    pub problem: &'a Problem<'a>,
    pub sector: &'a Sector<'a>,
    /// σ.
    pub shift: f64,
    /// UᵀA⁻¹U.
    pub gram: Mat<f64>,
    /// Z.
    pub on_surface: Mat<f64>,
}

impl Responses<'_> {
    /// The root of the energy of each load's field.
    fn sizes(&self) -> impl Iterator<Item = f64> {
        self.gram.diagonal().column_vector().iter().map(|energy| energy.max(1e-300).sqrt())
    }

    /// Z for fields of this size.
    pub fn scaled(&self, size: f64) -> Mat<f64> {
        let mut scaled = self.on_surface.clone();
        scaled.col_iter_mut().zip(self.sizes()).for_each(|(mut column, own)| column *= size / own);
        scaled
    }
}

pub(super) struct Model<'a> {
    responses: &'a Responses<'a>,
    pub poles: Poles,
    /// Zᵀ, with a column for each pole.
    coupling: Buffer,
    /// They give the field of each load and each pole unit energy.
    pub scales: Vec<f64>,
    /// What the surface's equation leaves of each scaled load and pole.
    pub misses: Mat<f64>,
}

impl<'a> Model<'a> {
    pub fn new(responses: &'a Responses, poles: Poles) -> Self {
        let (on_surface, mut coupling) = (responses.on_surface.as_ref(), Buffer::default());
        coupling.set_product(on_surface.transpose(), poles.shapes.as_ref());
        let of_poles = poles.values.iter().map(|value| value.max(1e-300).sqrt());
        let scales: Vec<f64> = responses.sizes().chain(of_poles).collect();

        let mut misses = Mat::zeros(on_surface.nrows(), scales.len());
        let (mut of_loads, mut of_poles) = misses.split_at_col_mut(on_surface.ncols());
        of_loads.copy_from(on_surface);
        add_product(of_loads, -1.0, poles.shapes.as_ref(), coupling.view().transpose());
        of_poles.copy_from(&poles.residuals);
        misses.col_iter_mut().zip(&scales).for_each(|(mut miss, scale)| miss *= scale.recip());
        Self { responses, poles, coupling, scales, misses }
    }

    pub fn solve(&self, frequencies: &[usize], tolerance: f64) -> Result<Band> {
        let Responses { problem, sector, shift, ref gram, .. } = *self.responses;
        let (poles, coupling) = (&self.poles.values[..], &self.coupling);
        let reduced = Reduced { problem, sector, shift, gram: gram.as_ref(), poles, coupling };
        Band::solve(&reduced, frequencies, &self.scales, tolerance)
    }
}

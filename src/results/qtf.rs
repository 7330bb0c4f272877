//! What a run reports of the second-order loads on a section.

use num_complex::Complex64;
use serde::{Deserialize, Serialize};

/// The quadratic transfer functions. With the incident elevation Re Σ a_j e^{iω_j t} at x = 0, the
/// second-order load is
///
/// ```text
/// Re Σ_j Σ_k [a_j a_k* Q⁻_jk e^{i(ω_j − ω_k)t} + a_j a_k Q⁺_jk e^{i(ω_j + ω_k)t}]
/// ```
///
/// It is the water's pressure alone, without second-order motion, with the moment about the moving centre.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Qtf {
    /// The frequencies that j and k count, in rad/s.
    pub omega: Vec<f64>,
    /// With the body held.
    pub fixed: QtfProblem,
    /// With the body afloat.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub floating: Option<QtfProblem>,
}

/// The transfer functions of a body that is held, or afloat.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct QtfProblem {
    /// Q⁻, which is Hermitian and has the mean force on its diagonal.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub difference: Option<QtfMatrices>,
    /// Q⁺, which is symmetric.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sum: Option<QtfMatrices>,
    /// By mode and frequency, what the total of Q⁻ gains beside its diagonal.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub set_down: Vec<Vec<f64>>,
}

/// One transfer function, by mode, j and k, in N/m or N·m/m per m² of amplitude.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct QtfMatrices {
    /// The part from products of first-order quantities.
    pub quadratic: Vec<Vec<Vec<Complex64>>>,
    /// That part, and the load of the second-order potential.
    pub total: Vec<Vec<Vec<Complex64>>>,
    /// The estimated error of any entry over the largest entry, with moments over the body's length.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub error_estimate: Option<f64>,
}

impl Qtf {
    /// Each problem that is given, with its key.
    pub(crate) fn problems(&self) -> impl Iterator<Item = (&'static str, &QtfProblem)> {
        [("fixed", &self.fixed)].into_iter().chain(self.floating.iter().map(|it| ("floating", it)))
    }

    /// The largest estimated error of any of them.
    pub(crate) fn error_estimate(&self) -> Option<f64> {
        let all = self.problems().flat_map(|(_, problem)| problem.kinds());
        all.filter_map(|(_, matrices)| matrices.error_estimate).reduce(f64::max)
    }
}

impl QtfProblem {
    /// Each transfer function that is given, with its key.
    pub(crate) fn kinds(&self) -> impl Iterator<Item = (&'static str, &QtfMatrices)> {
        let kinds = [("difference", &self.difference), ("sum", &self.sum)];
        kinds.into_iter().filter_map(|(key, matrices)| Some((key, matrices.as_ref()?)))
    }
}

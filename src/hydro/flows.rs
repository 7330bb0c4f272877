//! The flows that are reported, as combinations of the problems that were solved.

use faer::Mat;

use super::Scene;
use crate::numerics::Complex;
use crate::results::Frequency;
use crate::system::Solution;

pub(super) const FIXED: &str = "fixed";
pub(super) const FLOATING: &str = "floating";

/// One flow at one frequency, of unit amplitude. At ω = ∞ it is per unit velocity.
#[derive(Clone, Debug)]
pub(crate) struct Flow {
    /// An index into the frequencies.
    pub frequency: usize,
    /// A mode's name, or `fixed` or `floating` for the total field in waves.
    pub name: String,
    /// The displacement in each mode.
    pub motion: Vec<Complex>,
}

pub(crate) struct Flows {
    pub list: Vec<Flow>,
    /// A row for each of the solution's fields; a real and an imaginary column for each flow.
    pub coefficients: Mat<f64>,
}

impl Flows {
    pub(super) fn new(scene: &Scene, solution: &Solution, frequencies: &[Frequency]) -> Self {
        let modes = &scene.bodies.modes;
        let mut list = Vec::new();
        for (frequency, entry) in frequencies.iter().enumerate() {
            let mut add =
                |name: &str, motion| list.push(Flow { frequency, name: name.into(), motion });
            for (mode, name) in modes.iter().enumerate() {
                add(name, (0..modes.len()).map(|other| f64::from(other == mode).into()).collect());
            }
            scene.incoming.iter().for_each(|_| add(FIXED, vec![Complex::ZERO; modes.len()]));
            entry.floating.iter().for_each(|floating| add(FLOATING, floating.rao.clone()));
        }

        let mut coefficients = Mat::zeros(solution.fields.count(), 2 * list.len());
        for (index, flow) in list.iter().enumerate() {
            let omega = scene.omegas[flow.frequency];
            let velocity = if scene.has_waves() { Complex::new(0.0, omega) } else { Complex::ONE };
            let in_waves =
                scene.incoming.filter(|_| [FIXED, FLOATING].contains(&flow.name.as_str()));
            let weights = flow
                .motion
                .iter()
                .map(|motion| motion * velocity)
                .chain(in_waves.map(|end| scene.incident_potential(end, omega)));
            for (case, weight) in weights.enumerate().filter(|&(_, weight)| weight != Complex::ZERO)
            {
                let column = 2 * (flow.frequency * solution.cases + case);
                let [real, imaginary] =
                    [column, column + 1].map(|part| solution.coefficients.column(part));
                for (part, weight) in [weight, -Complex::I * weight].into_iter().enumerate() {
                    let out = coefficients.col_as_slice_mut(2 * index + part);
                    for (out, (real, imaginary)) in out.iter_mut().zip(real.iter().zip(imaginary)) {
                        *out += weight.re * real - weight.im * imaginary;
                    }
                }
            }
        }
        Self { list, coefficients }
    }

    /// How many there are at each frequency.
    pub fn each(&self) -> usize {
        self.list.len() / self.list.last().map_or(1, |flow| flow.frequency + 1)
    }

    /// The flows at some frequencies, in that order, each under a new index: (old, new).
    pub fn at(&self, frequencies: &[(usize, usize)]) -> Self {
        let each = self.each();
        let chosen = frequencies
            .iter()
            .flat_map(|&(old, new)| (old * each..(old + 1) * each).map(move |index| (index, new)));
        let chosen: Vec<(usize, usize)> = chosen.collect();
        let coefficient =
            |row, column: usize| self.coefficients[(row, 2 * chosen[column / 2].0 + column % 2)];
        Self {
            list: chosen
                .iter()
                .map(|&(index, frequency)| Flow { frequency, ..self.list[index].clone() })
                .collect(),
            coefficients: Mat::from_fn(self.coefficients.nrows(), 2 * chosen.len(), coefficient),
        }
    }
}

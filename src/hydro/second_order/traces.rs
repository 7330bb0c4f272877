//! What the second-order loads read of single potentials: each entry of the [`Tables`], applied.

use super::tables::Tables;
use super::tail::Term;
use crate::element::Point;
use crate::hydro::flows::{Flows, potentials};
use crate::hydro::solved_water::SolvedWater;
use crate::hydrodynamics::Flow;
use crate::linalg::{Buffer, Complex, ComplexColumns};

/// One first-order flow. A field without a comment is the table of that name, applied to it.
#[derive(Clone)]
pub(super) struct FlowTraces {
    /// It is negative in a conjugate flow.
    pub omega: f64,
    /// K = ω²/g.
    pub nu: f64,
    /// ξ.
    pub motion: [Complex; 3],
    /// The potential's coefficient of each field.
    pub coefficients: Vec<Complex>,
    /// For each mode two vectors u and v, such that G(φ, b) = (u + K_b v)·b for any coefficients b.
    pub flux: [[Vec<Complex>; 2]; 3],
    pub pressure: Vec<Complex>,
    pub slip: Vec<Complex>,
    pub convection: Vec<Complex>,
    pub surface_values: Vec<Complex>,
    pub surface_slopes: Vec<Complex>,
    pub shore_values: Vec<Complex>,
    /// The terms beyond each end. The wave that leaves comes first, and then any that arrives.
    pub ends: Vec<Vec<Term<Complex>>>,
}

/// The radiation potentials ψ of the three modes at one wave, per unit velocity.
pub(super) struct RadiationTraces {
    pub nu: f64,
    /// For each mode, the coefficient of each field.
    pub coefficients: [Vec<Complex>; 3],
    /// For each mode, ∫ ψ n·e_i dS over the hull.
    pub pressure: [Vec<Complex>; 3],
    /// At each point of the free surface, ψ dx and ψ_x dx in each mode.
    pub surface: Vec<[[Complex; 2]; 3]>,
    /// For each mode, ψ at each shore.
    pub shore_values: [Vec<Complex>; 3],
    pub ends: Vec<Vec<Term<[Complex; 3]>>>,
}

/// Each column of a table, applied to each potential.
fn applied(table: &Buffer, coefficients: &ComplexColumns) -> ComplexColumns {
    ComplexColumns::product(table.transpose(), coefficients)
}

fn column(matrix: &ComplexColumns, index: usize) -> Vec<Complex> {
    (0..matrix.rows()).map(|row| matrix.get(row, index)).collect()
}

impl FlowTraces {
    /// Each flow must have an incident wave.
    pub fn of(solved: &SolvedWater, tables: &Tables, flows: &[Flow]) -> Vec<Self> {
        let coefficients = &Flows::new(solved, flows.to_vec()).coefficients[0];
        let [pressure, slip, convection, surface_values, surface_slopes, shore_values] = [
            &tables.pressure,
            &tables.slip,
            &tables.convection,
            &tables.surface_values,
            &tables.surface_slopes,
            &tables.shore_values,
        ]
        .map(|table| applied(table, coefficients));
        let images = tables.flux.each_ref().map(|form| {
            let [plain, mixed, squared] =
                [&form.plain, &form.mixed, &form.squared].map(|it| applied(it, coefficients));
            [[plain, mixed], [ComplexColumns::product(form.mixed.view(), coefficients), squared]]
        });

        let mut all = Vec::new();
        for (index, flow) in flows.iter().enumerate() {
            let wave = &solved.waves[flow.wave];
            let with_own_nu = |[constant, linear]: &[ComplexColumns; 2]| {
                let entry = |row| constant.get(row, index) + wave.nu * linear.get(row, index);
                (0..constant.rows()).map(entry).collect()
            };
            let mut ends = Vec::new();
            for (end, modes) in tables.ends.iter().enumerate() {
                let mut terms = travelling_terms(solved, flow, end);
                for Term { rate, amplitude: [amplitude] } in
                    modes.terms(wave.nu, coefficients, [index])
                {
                    terms.push(Term { rate, amplitude });
                }
                ends.push(terms);
            }
            all.push(Self {
                omega: wave.omega,
                nu: wave.nu,
                motion: solved.modes().of_body(0).map(|mode| flow.motion[mode]),
                coefficients: column(coefficients, index),
                flux: images.each_ref().map(|of_mode| of_mode.each_ref().map(with_own_nu)),
                pressure: column(&pressure, index),
                slip: column(&slip, index),
                convection: column(&convection, index),
                surface_values: column(&surface_values, index),
                surface_slopes: column(&surface_slopes, index),
                shore_values: column(&shore_values, index),
                ends,
            });
        }
        all
    }

    /// The same real flow, written with the frequency −ω. A sum with it is a difference.
    pub fn conjugate(&self) -> Self {
        let mut flow = Self { omega: -self.omega, ..self.clone() };
        let lists = [
            &mut flow.coefficients,
            &mut flow.pressure,
            &mut flow.slip,
            &mut flow.convection,
            &mut flow.surface_values,
            &mut flow.surface_slopes,
            &mut flow.shore_values,
        ];
        let listed = lists.into_iter().chain(flow.flux.as_flattened_mut()).flatten();
        let of_ends =
            flow.ends.iter_mut().flatten().flat_map(|it| [&mut it.rate, &mut it.amplitude]);
        for value in listed.chain(of_ends).chain(&mut flow.motion) {
            *value = value.conj();
        }
        flow
    }

    /// iω.
    pub fn rate(&self) -> Complex {
        Complex::new(0.0, self.omega)
    }

    /// The displacement along x and y of a point whose unit motions are these.
    pub fn displacement(&self, motions: &[Point; 3]) -> [Complex; 2] {
        [0, 1].map(|axis| self.motion.iter().zip(motions).map(|(xi, unit)| xi * unit[axis]).sum())
    }
}

/// The wave that leaves at an end, and the one that arrives there if any does.
fn travelling_terms(solved: &SolvedWater, flow: &Flow, index: usize) -> Vec<Term<Complex>> {
    let solution = &solved.solutions[0];
    let wave = &solved.waves[flow.wave];
    let end = &solved.boundaries.ends[index];
    let rate = end.symbol(solution.equation, wave);
    let shares = potentials(solved, solution, flow).into_iter();
    let total = shares.map(|(column, weight)| weight * solution.amplitudes[(index, column)]).sum();
    if solved.water.incoming != Some(end.side) {
        return vec![Term { rate, amplitude: total }];
    }
    let arriving = solution.equation.incident_potential(wave, end.distance());
    vec![Term { rate, amplitude: total - arriving }, Term { rate: -rate, amplitude: arriving }]
}

impl RadiationTraces {
    pub fn new(solved: &SolvedWater, tables: &Tables, wave: usize) -> Self {
        let solution = &solved.solutions[0];
        let nu = solved.waves[wave].nu;
        let columns: Vec<usize> = solution.radiation(wave).map(|(_, column)| column).collect();
        let modes = [0, 1, 2];
        let mut coefficients = ComplexColumns::zeros(solution.fields.count(), modes.len());
        for mode in modes {
            coefficients.add_column(mode, Complex::ONE, &solution.coefficients, columns[mode]);
        }
        let by_mode = |matrix: &ComplexColumns| modes.map(|mode| column(matrix, mode));
        let on_surface =
            [&tables.surface_values, &tables.surface_slopes].map(|it| applied(it, &coefficients));
        let weighted = |(q, weight): (usize, &f64)| {
            modes.map(|mode| on_surface.each_ref().map(|table| weight * table.get(q, mode)))
        };
        let mut ends = Vec::new();
        for (index, (end, evanescent)) in
            solved.boundaries.ends.iter().zip(&tables.ends).enumerate()
        {
            let mut terms = evanescent.terms(nu, &coefficients, modes);
            terms.push(Term {
                rate: end.symbol(solution.equation, &solved.waves[wave]),
                amplitude: modes.map(|mode| solution.amplitudes[(index, columns[mode])]),
            });
            ends.push(terms);
        }
        Self {
            nu,
            coefficients: by_mode(&coefficients),
            pressure: by_mode(&applied(&tables.pressure, &coefficients)),
            surface: tables.surface_weights.iter().enumerate().map(weighted).collect(),
            shore_values: by_mode(&applied(&tables.shore_values, &coefficients)),
            ends,
        }
    }
}

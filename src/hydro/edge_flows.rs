//! The flows of the edges' vortices, and the strengths that drive them.

use std::f64::consts::PI;

use nalgebra::DMatrix;

use super::flows::Flows;
use super::outputs::outputs_of;
use super::solved_water::SolvedWater;
use crate::diagnostics::Result;
use crate::element::Point;
use crate::hydrodynamics::{EdgeFlows, Flow, Sources};
use crate::linalg::{Complex, ComplexColumns};
use crate::modes::LoadCase;
use crate::solve::Solution;

/// The flow of a unit vortex at one edge, in each of some Fourier modes.
pub(super) fn unit_vortex(
    solved: &SolvedWater,
    wave: usize,
    edge: usize,
    harmonics: std::ops::Range<usize>,
) -> Flow {
    let mut vortices = vec![Vec::new(); harmonics.end];
    for harmonic in harmonics {
        vortices[harmonic] = vec![Complex::ZERO; solved.water.shedding.len()];
        vortices[harmonic][edge] = Complex::ONE;
    }
    let at_rest = vec![Complex::ZERO; solved.modes().len()];
    Flow {
        wave,
        case: LoadCase::Sources,
        motion: at_rest,
        sources: Sources { vortices, ..Sources::default() },
    }
}

/// For each wave and each Fourier mode, the flows of the edges. `basic` has the other basic flows of each
/// wave in turn, and `corners` are those whose strengths the outputs have.
pub(super) fn read(
    solved: &SolvedWater,
    basic: &Flows,
    corners: &[Point],
) -> Result<Vec<Vec<EdgeFlows>>> {
    let water = &solved.water;
    let edges: Vec<Point> = water.shedding.iter().map(|edge| edge.position).collect();
    let count = edges.len();
    let others = basic.list.len() / solved.waves.len();
    let mut all: Vec<Vec<EdgeFlows>> = solved.waves.iter().map(|_| Vec::new()).collect();
    for (harmonic, without_waves) in solved.edges_without_waves.iter().enumerate() {
        let solution = &solved.solutions[harmonic];
        let mut list = Vec::new();
        for wave in 0..solved.waves.len() {
            list.extend(
                (0..count).map(|edge| unit_vortex(solved, wave, edge, harmonic..harmonic + 1)),
            );
        }
        let flows = Flows::new(solved, list);
        let driving = strengths(solution, &basic.coefficients[harmonic], &edges);
        let reacting = strengths(solution, &flows.coefficients[harmonic], &edges);
        let constants = strengths(without_waves, &without_waves.coefficients, &edges);

        let mut outputs = outputs_of(solved, &flows, Some(corners))?;
        if outputs.first().is_some_and(|first| !first.strengths.is_empty()) {
            let at_corners = strengths(without_waves, &without_waves.coefficients, corners);
            for (flow, outputs) in outputs.iter_mut().enumerate() {
                for (corner, strength) in outputs.strengths.iter_mut().enumerate() {
                    *strength -= at_corners[(corner, flow % count)];
                }
            }
        }
        let mut outputs = outputs.into_iter();
        let length =
            |&edge: &Point| solution.equation.azimuthal_norm() * water.coordinates.measure(edge);
        let inertias: Vec<f64> =
            edges.iter().map(|edge| PI * water.density * length(edge)).collect();
        for (wave, of_wave) in all.iter_mut().enumerate() {
            of_wave.push(EdgeFlows {
                strengths: driving.columns(wave * others, others).into(),
                reaction: reacting.columns(wave * count, count) - &constants,
                inertias: inertias.clone(),
                outputs: outputs.by_ref().take(count).collect(),
            });
        }
    }
    Ok(all)
}

/// The strength of each of some enriched corners (rows), in each potential (column) that has these
/// coefficients of a solution's fields.
fn strengths(
    solution: &Solution,
    potentials: &ComplexColumns,
    corners: &[Point],
) -> DMatrix<Complex> {
    let space = &solution.fields.space;
    let mut matrix = DMatrix::zeros(corners.len(), potentials.columns());
    for (row, &position) in corners.iter().enumerate() {
        let corner = space.singular_corner_at(position).expect("the corner is enriched");
        let (dof, factor) = space.leading_dof(corner);
        let values = ComplexColumns::product(solution.fields.at(&[dof]).transpose(), potentials);
        for column in 0..potentials.columns() {
            matrix[(row, column)] = factor * values.get(0, column);
        }
    }
    matrix
}

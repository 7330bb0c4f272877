//! The load of two flows together, at Ω = ω₁ + ω₂. For a difference the second flow is conjugate.
//!
//! With ⟨uv⟩ = ¼(u₁v₂ + u₂v₁), the hull's displacement X = ξ + αr^⊥, its velocity V, and the elevation
//! ζ relative to it, the load along a rigid motion e is Q = Q_q + Q_p:
//!
//! ```text
//! Q_q = −ρ{½⟨G(φ, φ)⟩[e] + ∫⟨φ_s V^⊥⟩·e dS + U} + Σ_waterlines ½ρg⟨ζ²⟩ n·e/|n_x| + rotation
//! Q_p = ρU − iΩρ{S + W − ⟨G(φ, ψ)[X]⟩ + ∫ψ⟨α dξ/dt⟩·t dS}
//! U   = iΩ ∫⟨X·∇φ⟩ n·e dS
//! S   = −(i/4g) ∫_surface [Ω(φ₁ₓφ₂ₓ + κφ₁φ₂)ψ − (ω₁φ₁φ₂ₓ + ω₂φ₂φ₁ₓ)ψₓ] dx
//! W   = Σ_shores sign(n_x) ψ⟨X_x φ_y + ζφ_x⟩
//! ```
//!
//! Here κ = ω₁ω₂(ω₁² + ω₁ω₂ + ω₂²)/g², and ψ is the radiation potential of e at Ω. The rotation's
//! terms are those of the mean force.

use super::tables::{Shore, Tables};
use super::tail;
use super::traces::{FlowTraces, RadiationTraces};
use crate::hydro::solved_water::SolvedWater;
use crate::linalg::Complex;
use crate::pair_loads::PairLoad;

type Pair<'a> = [&'a FlowTraces; 2];

/// `radiation` is `None` for Ω = 0, where the second-order potential gives no load.
pub(super) fn load(
    solved: &SolvedWater,
    tables: &Tables,
    flows: Pair,
    radiation: Option<&RadiationTraces>,
) -> PairLoad {
    let density = solved.water.density;
    let rate = flows[0].rate() + flows[1].rate();
    let of_potential = radiation.map(|it| potential_integrals(solved, tables, flows, it));
    let mut load = PairLoad::default();
    for mode in 0..3 {
        let common = product(flows, |a, b| quadratic_terms(solved, tables, [a, b], mode));
        let convection = rate * product(flows, |a, b| convection(tables, [a, b], mode));
        load.quadratic[mode] = common - density * convection;
        load.total[mode] = common - rate * density * of_potential.unwrap_or_default()[mode];
    }
    load
}

/// ⟨uv⟩, where `ordered` gives u in one flow times v in another.
fn product([a, b]: Pair, ordered: impl Fn(&FlowTraces, &FlowTraces) -> Complex) -> Complex {
    0.25 * (ordered(a, b) + ordered(b, a))
}

fn dot(left: &[Complex], right: &[Complex]) -> Complex {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}

/// ζ at the shore with this index.
fn elevation(solved: &SolvedWater, tables: &Tables, flow: &FlowTraces, shore: usize) -> Complex {
    let [_, rise] = flow.displacement(&tables.shores[shore].motions);
    -flow.rate() * flow.shore_values[shore] / solved.water.gravity - rise
}

/// Q_q without U, for one order of the flows.
fn quadratic_terms(solved: &SolvedWater, tables: &Tables, [a, b]: Pair, mode: usize) -> Complex {
    let density = solved.water.density;
    let weight = solved.water.specific_weight();
    let [constant, linear] = &a.flux[mode];
    let flux = dot(constant, &b.coefficients) + b.nu * dot(linear, &b.coefficients);
    let slip: Complex = (0..3).map(|m| a.slip[3 * m + mode] * b.rate() * b.motion[m]).sum();
    let mut sum = -density * (0.5 * flux + slip);

    for (index, Shore { normal, motions }) in tables.shores.iter().enumerate() {
        let [first, second] = [a, b].map(|flow| elevation(solved, tables, flow, index));
        sum += 0.5 * weight * first * second * normal.dot(&motions[mode]) / normal.x.abs();
    }

    // The first-order force turns with the body, and buoyancy is of second order in the angle.
    let statics = &solved.water.bodies.hydrostatics[0];
    let force = |axis: usize| {
        let restoring: Complex =
            (0..3).map(|m| statics.pressure_stiffness[(axis, m)] * b.motion[m]).sum();
        -density * b.rate() * b.pressure[axis] - weight * restoring
    };
    let turned = [-force(1), force(0), Complex::ZERO][mode];
    sum + a.motion[2] * (turned + 0.5 * weight * b.motion[2] * statics.second_order[mode])
}

/// ∫ (X_a·∇φ_b) n·e dS. The normal velocity is the hull's own.
fn convection(tables: &Tables, [a, b]: Pair, mode: usize) -> Complex {
    let mut sum = Complex::ZERO;
    for m in 0..3 {
        let products = tables.normal_products[mode].column(m);
        let across: Complex = b.motion.iter().zip(&products).map(|(xi, it)| xi * it).sum();
        sum += a.motion[m] * (b.convection[3 * m + mode] + b.rate() * across);
    }
    sum
}

/// The braces of Q_p, in each mode.
fn potential_integrals(
    solved: &SolvedWater,
    tables: &Tables,
    flows: Pair,
    radiation: &RadiationTraces,
) -> [Complex; 3] {
    let mut sums = surface_integral(flows, radiation, solved.water.gravity);

    for (index, Shore { normal, motions }) in tables.shores.iter().enumerate() {
        let source = product(flows, |a, b| {
            let [sway_a, sway_b] = [a, b].map(|flow| flow.displacement(motions)[0]);
            let [rise_a, rise_b] = [a, b].map(|flow| elevation(solved, tables, flow, index));
            // The water at a shore stays on the solid, which gives φ_x.
            let velocity = b.rate() * (sway_b - normal.y / normal.x * rise_b);
            sway_a * b.nu * b.shore_values[index] + rise_a * velocity
        });
        for (sum, values) in sums.iter_mut().zip(&radiation.shore_values) {
            *sum += normal.x.signum() * values[index] * source;
        }
    }

    if flows.iter().all(|flow| flow.motion == [Complex::ZERO; 3]) {
        return sums;
    }
    // ⟨G(φ, ψ)[X]⟩ is this vector times the coefficients of ψ.
    let mut flux = vec![Complex::ZERO; flows[0].coefficients.len()];
    for [a, b] in [flows, [flows[1], flows[0]]] {
        for ([constant, linear], motion) in a.flux.iter().zip(b.motion) {
            for (sum, (constant, linear)) in flux.iter_mut().zip(constant.iter().zip(linear)) {
                *sum += 0.25 * motion * (constant + radiation.nu * linear);
            }
        }
    }
    let [along_x, along_y] =
        [0, 1].map(|axis| product(flows, |a, b| a.motion[2] * b.rate() * b.motion[axis]));
    for (mode, sum) in sums.iter_mut().enumerate() {
        // t = (−n_y, n_x).
        let pressure = &radiation.pressure[mode];
        *sum += along_y * pressure[0] - along_x * pressure[1];
        *sum -= dot(&flux, &radiation.coefficients[mode]);
    }
    sums
}

/// S in each mode, over the meshed surface and beyond the ends.
fn surface_integral([a, b]: Pair, radiation: &RadiationTraces, gravity: f64) -> [Complex; 3] {
    let omega = a.omega + b.omega;
    let kappa = a.omega * b.omega * (omega * omega - a.omega * b.omega) / (gravity * gravity);
    let mut sums = [Complex::ZERO; 3];
    for (q, of_modes) in radiation.surface.iter().enumerate() {
        let [value_a, value_b] = [a, b].map(|flow| flow.surface_values[q]);
        let [slope_a, slope_b] = [a, b].map(|flow| flow.surface_slopes[q]);
        let of_value = omega * (slope_a * slope_b + kappa * value_a * value_b);
        let of_slope = a.omega * value_a * slope_b + b.omega * value_b * slope_a;
        for (sum, [value, slope]) in sums.iter_mut().zip(of_modes) {
            *sum += of_value * value - of_slope * slope;
        }
    }
    for (end, terms) in radiation.ends.iter().enumerate() {
        let beyond = tail::integral([&a.ends[end], &b.ends[end]], [a.omega, b.omega], kappa, terms);
        for (sum, beyond) in sums.iter_mut().zip(beyond) {
            *sum += beyond;
        }
    }
    sums.map(|sum| Complex::new(0.0, -0.25 / gravity) * sum)
}

//! Identities that the results must satisfy. Most hold on any mesh, so they catch faults only.

use super::flows::FLOATING;
use super::measure::relative_gap;
use super::{Flows, Scene};
use crate::domain::Role;
use crate::results::Frequency;
use crate::system::Solution;

pub(super) fn add_identities(scene: &Scene, solution: &Solution, frequencies: &mut [Frequency]) {
    let domain = &solution.fields.space.domain;
    let fixed = domain.faces.iter().filter(|face| matches!(face.role, Role::Bottom | Role::Wall));
    // Only then do the bodies alone take the waves' momentum.
    let level_bed = scene.ends.len() == 2
        && domain
            .extent(fixed.map(|face| face.at))
            .is_some_and(|bed| bed.sides().y < 1e-7 * scene.ends[0].depth);
    for (index, entry) in frequencies.iter_mut().enumerate() {
        let mut checks = reciprocity(scene, solution, index, entry);
        checks.extend(conservation(scene, entry, level_bed));
        entry
            .checks
            .extend(checks.into_iter().map(|(name, residual)| (name.to_string(), residual)));
    }
}

fn reciprocity(
    scene: &Scene,
    solution: &Solution,
    index: usize,
    entry: &Frequency,
) -> Vec<(&'static str, f64)> {
    let (bodies, density, omega) = (scene.bodies, scene.settings.density, entry.omega);
    let (modes, mass_unit) = (bodies.modes.len(), density * bodies.length().powi(2));
    if modes == 0 {
        return Vec::new();
    }
    let against = |matrix: &[Vec<f64>], other: &dyn Fn(usize, usize) -> f64, unit: f64| {
        let pairs =
            (0..modes).flat_map(|i| (0..modes).map(move |j| (i, j, bodies.arm(i) * bodies.arm(j))));
        relative_gap(pairs.map(|(i, j, arms)| (other(i, j) / arms, matrix[i][j] / arms)), unit)
    };
    let mut checks = vec![(
        "added_mass_symmetry",
        against(&entry.added_mass, &|i, j| entry.added_mass[j][i], mass_unit),
    )];
    let Some(incoming) = scene.incoming else { return checks };
    let fluxes: Vec<f64> = (0..scene.ends.len())
        .map(|end| scene.wave(end, omega))
        .map(|wave| density * omega * wave.wavenumber * wave.norm())
        .collect();
    let radiated = |i: usize, j: usize| {
        let waves = solution.at_ends(index, i).iter().zip(solution.at_ends(index, j));
        waves.zip(&fluxes).map(|((a, b), flux)| flux * (a * b.conj()).re).sum()
    };
    let incident = 2.0 * fluxes[incoming] * scene.incident_potential(incoming, omega);
    let haskind = (0..modes).map(|mode| {
        (
            incident * solution.at_ends(index, mode)[incoming] / bodies.arm(mode),
            entry.excitation[mode] / bodies.arm(mode),
        )
    });
    checks.extend([
        (
            "damping_symmetry",
            against(&entry.damping, &|i, j| entry.damping[j][i], omega * mass_unit),
        ),
        ("damping_energy", against(&entry.damping, &radiated, omega * mass_unit)),
        ("haskind", relative_gap(haskind, density * scene.settings.gravity * bodies.length())),
    ]);
    checks
}

/// The waves' energy and momentum, with the bodies fixed and floating.
fn conservation(scene: &Scene, entry: &Frequency, level_bed: bool) -> Vec<(&'static str, f64)> {
    let Some(incoming) = scene.incoming else { return Vec::new() };
    let weight = scene.settings.density * scene.settings.gravity;
    let fixed = (
        ["energy", "drift"],
        [entry.reflection, entry.transmission],
        entry.mean_force.get(super::flows::FIXED),
        0.0,
        weight,
    );
    let floating = entry.floating.iter().map(|floating| {
        (
            ["floating_energy", "floating_drift"],
            [floating.reflection, floating.transmission],
            Some(&floating.mean_force),
            floating.efficiency,
            10.0 * weight,
        )
    });
    let onward = scene.wave_power(scene.ends.len() - 1 - incoming, entry.omega)
        / scene.wave_power(incoming, entry.omega);
    let mut checks = Vec::new();
    for (names, waves, force, absorbed, unit) in [fixed].into_iter().chain(floating) {
        let [reflected, transmitted] = waves.map(|wave| wave.map_or(0.0, |wave| wave.norm_sqr()));
        checks.push((names[0], (reflected + onward * transmitted + absorbed - 1.0).abs()));
        if let Some(force) = force.filter(|_| level_bed) {
            let flux = 0.25
                * weight
                * scene.wave(incoming, entry.omega).group_factor()
                * (1.0 + reflected - transmitted);
            let far = if incoming == 0 { flux } else { -flux };
            checks.push((
                names[1],
                relative_gap([(force.iter().step_by(3).sum::<f64>(), far)], unit),
            ));
        }
    }
    checks
}

/// How far the mean forces by the other route lie from those reported.
pub(super) fn add_other_route(
    scene: &Scene,
    flows: &Flows,
    others: &[Vec<f64>],
    frequencies: &mut [Frequency],
) {
    let mut others = others.iter();
    for (entry, flows) in
        frequencies.iter_mut().zip(flows.list.chunk_by(|a, b| a.frequency == b.frequency))
    {
        let gaps = flows.iter().zip(&mut others).map(|(flow, other)| {
            let floating = entry.floating.as_ref().filter(|_| flow.name == FLOATING);
            let own = floating
                .map_or_else(|| &entry.mean_force[&flow.name], |floating| &floating.mean_force);
            scene.mean_force_gap(&flow.name, other, own)
        });
        let worst = gaps.fold(0.0, f64::max);
        entry.checks.insert("mean_force_routes".into(), worst);
    }
}

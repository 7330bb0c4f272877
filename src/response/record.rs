//! A design's results at one wave, as `results.json` holds them.

use std::collections::BTreeMap;

use super::regular::WaveResponse;
use super::transfer::Transfer;
use crate::hydrodynamics::{Hydrodynamics, Outputs, rows};
use crate::model::Design;
use crate::modes::{BodyComponent, Component, LoadCase};
use crate::results::{Floating, Frequency};

/// Writes the entries of one design.
pub(crate) struct Recorder<'a> {
    pub water: &'a Hydrodynamics,
    pub design: &'a Design,
}

impl Recorder<'_> {
    /// The entry of the wave with this index, without a heading or an error estimate.
    pub fn entry(&self, wave: usize, response: &WaveResponse) -> Frequency {
        let at = &self.water.waves[wave];
        let modes = &self.design.bodies.modes;
        let transfer = |case: LoadCase, motions| {
            Transfer::new(self.design, at, motions, response.mean_load(case))
        };
        let fixed = at.incident.as_ref().map(|_| transfer(LoadCase::Fixed, None));
        let floating = response.motions.as_ref().map(|it| transfer(LoadCase::Floating, Some(it)));

        // The outputs of each load case, under its name.
        let mut cases: Vec<(&str, &Outputs)> = Vec::new();
        cases.extend(modes.iter().map(|mode| &*mode.name).zip(&at.radiation));
        let mut checks: BTreeMap<String, f64> =
            at.checks.iter().map(|&(name, residual)| (name.into(), residual)).collect();
        for (case, transfer) in [(LoadCase::Fixed, &fixed), (LoadCase::Floating, &floating)] {
            if let Some(transfer) = transfer {
                cases.push((case.name(modes), &transfer.outputs));
                checks.extend(self.balances(case, transfer));
            }
        }
        let held_loads = response.mean_loads.iter().filter(|(case, _)| *case != LoadCase::Floating);
        let with_strengths = cases.iter().filter(|(_, outputs)| !outputs.strengths.is_empty());
        let probes = cases.first().map_or(0, |(_, outputs)| outputs.probes.len());
        let parts = self.water.parts.iter().enumerate();
        let excitation = at.incident.as_ref().map_or(&[][..], |incident| &incident.excitation);
        let undisturbed = at.incident.as_ref().map_or(&[][..], |incident| &incident.froude_krylov);
        Frequency {
            omega: at.wave.omega,
            heading: None,
            wavenumber: at.incident.as_ref().map(|_| at.wave.wavenumber),
            added_mass: rows(&at.coefficients.added_mass),
            damping: if at.wave.is_finite() { rows(&at.coefficients.damping) } else { Vec::new() },
            excitation: excitation.to_vec(),
            froude_krylov: undisturbed.to_vec(),
            diffraction: excitation.iter().zip(undisturbed).map(|(all, part)| all - part).collect(),
            reflection: fixed.as_ref().and_then(|fixed| fixed.outputs.reflection),
            transmission: fixed.as_ref().and_then(|fixed| fixed.outputs.transmission),
            dissipation: fixed.as_ref().and_then(dissipation),
            mean_force: held_loads
                .map(|(case, load)| (case.name(modes).into(), load.force.clone()))
                .collect(),
            parts: parts
                .map(|(part, name)| (name.clone(), by_case(&cases, |it| it.parts[part])))
                .collect(),
            probes: (0..probes)
                .map(|probe| by_case(&cases, |it| it.probes[probe].clone()))
                .collect(),
            corner_strength: with_strengths
                .map(|&(case, outputs)| (case.into(), outputs.strengths.clone()))
                .collect(),
            checks,
            error_estimate: None,
            floating: floating
                .zip(response.motions.as_ref())
                .map(|(transfer, motions)| floating_entry(transfer, motions.drag_damping.clone())),
        }
    }

    /// The residuals of the balances of power and of momentum, by their names.
    fn balances(&self, case: LoadCase, transfer: &Transfer) -> Vec<(String, f64)> {
        let is_floating = case == LoadCase::Floating;
        let prefix = if is_floating { "floating_" } else { "" };
        let taken =
            transfer.absorbed_power.unwrap_or(0.0) + transfer.dissipated_power.unwrap_or(0.0);
        let kept = transfer.at.power_kept(&transfer.outputs);
        let mut residuals = vec![(format!("{prefix}energy"), (kept - transfer.share(taken)).abs())];
        if let Some(far) = transfer.at.far_field_drift(&transfer.outputs)
            && !transfer.mean_force.is_empty()
        {
            let components = BodyComponent::all(self.design.summaries.len());
            let horizontal = components.filter(|entry| entry.component == Component::Fx);
            let near: f64 = horizontal.map(|entry| transfer.mean_force[entry.index()]).sum();
            let residual = self.design.bodies.norm.mean_forces(&[near], &[far], is_floating);
            residuals.push((format!("{prefix}drift"), residual));
        }
        residuals
    }
}

fn by_case<T>(cases: &[(&str, &Outputs)], value: impl Fn(&Outputs) -> T) -> BTreeMap<String, T> {
    cases.iter().map(|&(case, outputs)| (case.into(), value(outputs))).collect()
}

fn dissipation(transfer: &Transfer) -> Option<f64> {
    transfer.dissipated_power.map(|power| transfer.share(power))
}

fn floating_entry(transfer: Transfer, drag_damping: Vec<f64>) -> Floating {
    let absorbed_power = transfer.absorbed_power.unwrap_or(0.0);
    Floating {
        reflection: transfer.outputs.reflection,
        transmission: transfer.outputs.transmission,
        absorbed_power,
        efficiency: transfer.share(absorbed_power),
        dissipation: dissipation(&transfer),
        rao: transfer.motion,
        mean_force: transfer.mean_force,
        tension: transfer.tension,
        restraint: transfer.restraint,
        drag_damping,
    }
}

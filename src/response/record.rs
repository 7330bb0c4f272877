//! A design's results at one wave, as `results.json` holds them.

use std::collections::BTreeMap;

use super::regular::WaveResponse;
use super::transfer::{Transfer, drift};
use super::vortices::Shedding;
use crate::hydrodynamics::{Hydrodynamics, Outputs, rows};
use crate::model::Design;
use crate::modes::LoadCase;
use crate::results::{Floating, Frequency, LineInWave, WithoutVortices};

/// An identity that the results must satisfy.
#[derive(Clone, Copy)]
pub(crate) enum Check {
    /// One among the coefficients, by its name.
    Reciprocity(&'static str),
    /// The balance of power in a load case.
    Energy(LoadCase),
    /// The balance of horizontal momentum in a load case.
    Drift(LoadCase),
}

impl Check {
    /// Its key in the results.
    pub fn name(self) -> &'static str {
        match self {
            Self::Reciprocity(name) => name,
            Self::Energy(LoadCase::Floating) => "floating_energy",
            Self::Energy(_) => "energy",
            Self::Drift(LoadCase::Floating) => "floating_drift",
            Self::Drift(_) => "drift",
        }
    }
}

/// Writes the entries of one design.
pub(crate) struct Recorder<'a> {
    pub water: &'a Hydrodynamics,
    pub design: &'a Design,
}

impl Recorder<'_> {
    /// The entry of the wave with this index, without a heading, checks or an error estimate.
    pub fn entry(&self, wave: usize, response: &WaveResponse) -> Frequency {
        let at = &self.water.waves[wave];
        let modes = &self.design.bodies.modes;
        let transfer = |case| response.transfer(self.design, at, case);
        let fixed = at.incident.as_ref().map(|_| transfer(LoadCase::Fixed));
        let floating = response.motions.as_ref().map(|_| transfer(LoadCase::Floating));

        // The outputs of each load case, under its name.
        let mut cases: Vec<(&str, &Outputs)> = Vec::new();
        cases.extend(modes.iter().map(|mode| &*mode.name).zip(&at.radiation));
        for (case, transfer) in [(LoadCase::Fixed, &fixed), (LoadCase::Floating, &floating)] {
            if let Some(transfer) = transfer {
                cases.push((case.name(modes), &transfer.outputs));
            }
        }
        let loads = response.mean_loads.iter();
        let held_loads = loads
            .filter(|(case, _)| *case != LoadCase::Floating && response.gives_mean_force(*case));
        let with_strengths = cases.iter().filter(|(_, outputs)| !outputs.strengths.is_empty());
        let probes = cases.first().map_or(0, |(_, outputs)| outputs.probes.len());
        let parts = self.water.parts.iter().enumerate();
        let excitation = fixed.as_ref().map_or(&[][..], |fixed| &fixed.wave_load);
        let undisturbed = at.incident.as_ref().map_or(&[][..], |incident| &incident.froude_krylov);
        let devices = floating.as_ref().map(|floating| &floating.devices);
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
            lines: floating.as_ref().map(|it| anchor_lines(self.design, it)).unwrap_or_default(),
            joints: named(
                self.design.joints.list.iter().map(|it| &it.name),
                devices.map(|it| &it.joints),
            ),
            ptos: named(
                self.design.take_offs.iter().map(|it| &it.name),
                devices.map(|it| &it.take_offs),
            ),
            chambers: named(
                self.design.bodies.chambers.iter().map(|it| &it.name),
                devices.map(|it| &it.chambers),
            ),
            vortex_size: self.at_corners(response, |edge| edge.size),
            vortex_power: self.at_corners(response, |edge| edge.power),
            without_vortices: response.held.as_ref().map(|_| self.without_vortices(wave, response)),
            checks: BTreeMap::new(),
            drift: fixed.as_ref().and_then(|fixed| fixed.drift),
            error_estimate: None,
            floating: floating.zip(response.motions.as_ref()).map(|(transfer, motions)| {
                floating_entry(self.design, transfer, motions.drag_damping.clone())
            }),
        }
    }

    /// By load case, a value of the vortices at each singular corner.
    fn at_corners(
        &self,
        response: &WaveResponse,
        value: fn(&Shedding) -> f64,
    ) -> BTreeMap<String, Vec<f64>> {
        let mut values = BTreeMap::new();
        for case in [LoadCase::Fixed, LoadCase::Floating] {
            if let Some(motions) = response.motions_in(case).filter(|it| !it.shedding.is_empty()) {
                let of_edges: Vec<f64> = motions.shedding.iter().map(value).collect();
                values.insert(case.name(&[]).into(), self.water.at_corners(&of_edges));
            }
        }
        values
    }

    fn without_vortices(&self, wave: usize, response: &WaveResponse) -> WithoutVortices {
        let case = if response.motions.is_some() { LoadCase::Floating } else { LoadCase::Fixed };
        let is_wanted = self.design.exports_mean_force && !response.withheld.contains(&case);
        let load = response.mean_load(case).filter(|_| is_wanted);
        WithoutVortices {
            excitation: self.water.waves[wave].incident().excitation.clone(),
            mean_force: load.map_or(Vec::new(), |load| load.force.clone()),
        }
    }

    /// The relative residual of each identity at the wave with this index.
    pub fn checks(&self, wave: usize, response: &WaveResponse) -> Vec<(Check, f64)> {
        let at = &self.water.waves[wave];
        let mut checks: Vec<_> =
            at.checks.iter().map(|&(name, it)| (Check::Reciprocity(name), it)).collect();
        let fixed = at.incident.as_ref().map(|_| LoadCase::Fixed);
        for case in fixed.into_iter().chain(response.motions.as_ref().map(|_| LoadCase::Floating)) {
            let transfer = response.transfer(self.design, at, case);
            let taken =
                transfer.absorbed_power.unwrap_or(0.0) + transfer.dissipated_power.unwrap_or(0.0);
            let kept = at.power_kept(&transfer.outputs);
            checks.push((Check::Energy(case), (kept - transfer.share(taken)).abs()));
            if let Some((far, load)) =
                at.far_field_drift(&transfer.outputs).zip(response.mean_load(case))
                && response.held.is_none()
            {
                // The gap is measured as an error of the mean force is: against its largest entry.
                let mut balanced = load.force.clone();
                balanced[0] += far - drift(&load.force);
                let is_floating = case == LoadCase::Floating;
                let residual =
                    self.design.bodies.norm.mean_forces(&load.force, &balanced, is_floating);
                checks.push((Check::Drift(case), residual));
            }
        }
        checks
    }
}

fn named<'a, T: Clone>(
    names: impl Iterator<Item = &'a String>,
    values: Option<&Vec<T>>,
) -> BTreeMap<String, T> {
    names.cloned().zip(values.into_iter().flatten().cloned()).collect()
}

fn by_case<T>(cases: &[(&str, &Outputs)], value: impl Fn(&Outputs) -> T) -> BTreeMap<String, T> {
    cases.iter().map(|&(case, outputs)| (case.into(), value(outputs))).collect()
}

fn anchor_lines(design: &Design, transfer: &Transfer) -> BTreeMap<String, LineInWave> {
    let mut lines = BTreeMap::new();
    for (line, &tension) in design.restraints.lines.iter().zip(&transfer.tension) {
        lines.extend(line.anchorage.iter().map(|it| (it.name.clone(), LineInWave { tension })));
    }
    lines
}

fn dissipation(transfer: &Transfer) -> Option<f64> {
    transfer.dissipated_power.map(|power| transfer.share(power))
}

fn floating_entry(design: &Design, transfer: Transfer, drag_damping: Vec<f64>) -> Floating {
    let absorbed_power = transfer.absorbed_power.unwrap_or(0.0);
    Floating {
        reflection: transfer.outputs.reflection,
        transmission: transfer.outputs.transmission,
        absorbed_power,
        efficiency: transfer.share(absorbed_power),
        capture_width: transfer.width().map(|width| width * transfer.share(absorbed_power)),
        drift: transfer.drift,
        amplitude: (!design.is_linear()).then_some(design.amplitude),
        dissipation: dissipation(&transfer),
        rao: transfer.motion,
        mean_force: transfer.mean_force,
        tension: transfer.tension,
        restraint: transfer.restraint,
        drag_damping,
    }
}

//! Loads on named parts, and the flow at probes.

use super::coefficients::normal_integrals;
use super::{Flow, Flows, Sampler, Scene, entry, locate};
use crate::numerics::{Complex, product};
use crate::results::{Frequency, Probe};
use crate::space::Trace;
use crate::system::Fields;

impl Scene<'_> {
    /// The dynamic pressure of a unit potential. At ω = ∞ flows are per unit acceleration.
    fn pressure(&self, flow: &Flow) -> Complex {
        -self.settings.density
            * if self.has_waves() {
                Complex::new(0.0, self.omegas[flow.frequency])
            } else {
                Complex::ONE
            }
    }
}

pub(super) fn add_parts(
    scene: &Scene,
    fields: &Fields,
    flows: &Flows,
    frequencies: &mut [Frequency],
) {
    let domain = &fields.space.domain;
    for (name, &centre) in &scene.settings.parts {
        let Some(part) = domain.part(name) else { continue };
        let trace =
            Trace::new(&fields.space, part.faces.iter().map(|&face| domain.faces[face].at), |_| {
                0.0
            });
        let integrals = product(
            normal_integrals(fields, &trace, centre.into()).as_ref(),
            flows.coefficients.as_ref(),
        );
        for (index, flow) in flows.list.iter().enumerate() {
            let load =
                [0, 1, 2].map(|row| scene.pressure(flow) * entry(integrals.as_ref(), row, index));
            frequencies[flow.frequency]
                .parts
                .entry(name.clone())
                .or_default()
                .insert(flow.name.clone(), load);
        }
    }
}

pub(super) fn add_probes(
    scene: &Scene,
    fields: &Fields,
    flows: &Flows,
    frequencies: &mut [Frequency],
) {
    let mut sampler = Sampler::default();
    for (index, &probe) in scene.settings.probes.iter().enumerate() {
        let (cell, at) =
            locate(fields.space.grid(), probe.into()).expect("probes were found in the water");
        let on_surface = scene.has_waves() && probe[1].abs() < 1e-9;
        frequencies.iter_mut().for_each(|entry| entry.probes.push(Default::default()));
        for (flow, sample) in flows.list.iter().zip(sampler.sample(fields, flows, cell, &[at])) {
            let pressure = scene.pressure(flow) * sample.potential;
            let elevation =
                on_surface.then(|| pressure / (scene.settings.density * scene.settings.gravity));
            frequencies[flow.frequency].probes[index].insert(
                flow.name.clone(),
                Probe { pressure, velocity: sample.velocity, elevation },
            );
        }
    }
}

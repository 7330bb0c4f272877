//! What a run is asked to solve, resolved once from the settings and checked against the mesh.
//!
//! A [`Model`] decides the potentials. A [`Design`] decides what bodies do in them, so runs that
//! differ only in their designs share one solution.

mod anchor_lines;
mod balance;
mod bodies;
mod catenary;
mod chambers;
mod constraints;
mod contacts;
mod design;
mod edges;
mod equilibrium;
mod hydrostatics;
mod joints;
mod mass;
mod method;
mod point_load;
mod probes;
mod restraints;
mod scales;
mod statics;
mod take_offs;
mod tanks;
mod water;
mod waves;

use std::sync::Arc;

pub(crate) use anchor_lines::{Anchorage, LineFaults};
pub(crate) use balance::{BalanceSearch, Loading};
#[cfg(test)]
pub(crate) use bodies::Bodies;
pub(crate) use chambers::BULK_MODULUS_OF_AIR;
pub(crate) use constraints::FreeMotions;
pub(crate) use contacts::{Contact, Contacts};
pub(crate) use design::Design;
pub(crate) use edges::Edge;
pub(crate) use equilibrium::{WholeHull, find_rest};
pub(crate) use hydrostatics::{Hydrostatics, OutlinePoint, outline_points};
pub(crate) use method::{Excess, Goal, LARGE_ERROR, MOST_DIGITS, Method};
pub(crate) use point_load::PointLoad;
pub(crate) use restraints::{Line, Restraints};
pub(crate) use water::Water;
pub(crate) use waves::{SeaHeading, Waves};

use crate::diagnostics::{Log, Result};
use crate::equation::WaveCondition;
use crate::mesh::Mesh;
use crate::settings::Settings;

/// All that decides the potentials.
#[derive(Clone)]
pub(crate) struct Model {
    pub water: Arc<Water>,
    pub method: Method,
    pub waves: Waves,
}

impl Model {
    /// The settings must be valid.
    pub fn new(mesh: &Mesh, settings: &Settings, log: &mut Log) -> Result<Self> {
        let water = Arc::new(Water::new(mesh, settings, log)?);
        Ok(Self { water, method: Method::new(settings), waves: Waves::new(settings) })
    }

    /// The wave of this frequency, at a heading in degrees.
    pub fn wave(&self, omega: f64, heading: f64) -> WaveCondition {
        WaveCondition::new(omega, heading, self.water.gravity, self.water.depth)
    }

    /// The wave of each frequency at each heading.
    pub fn waves_at(&self, headings: &[f64], omegas: &[f64]) -> Vec<WaveCondition> {
        let mut waves = Vec::new();
        for &heading in headings {
            waves.extend(omegas.iter().map(|&omega| self.wave(omega, heading)));
        }
        waves
    }
}

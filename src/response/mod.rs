//! The design's answer: what bodies with a mass and restraints do in the water's answer.
//!
//! Everything here is a function of the [`Hydrodynamics`] and a [`Design`], and needs no mesh.

mod best_damping;
mod chambers;
mod curves;
mod devices;
mod equation;
#[cfg(test)]
mod example;
mod linearisation;
mod motions;
mod natural;
mod power;
mod ratio_damping;
mod record;
mod regular;
mod retardation;
mod ringing;
mod scatter;
mod sea_error;
mod seas;
mod slow_drift;
mod statistics;
#[cfg(test)]
mod tests;
mod transfer;
mod vortices;

pub(crate) use curves::Curves;
pub(crate) use equation::EquationOfMotion;
pub(crate) use natural::Oscillation;
pub(crate) use ratio_damping::ratio_damping;
pub(crate) use record::{Check, Recorder};
pub(crate) use regular::{Response, WaveResponse, respond};
pub(crate) use retardation::Retardation;
pub(crate) use scatter::AtSite;
pub(crate) use sea_error::SeaError;
pub(crate) use seas::{InRegularWaves, InSea, in_seas};
pub(crate) use slow_drift::{FullLoads, Lattice, SlowWater, add_slow_drift, is_moored};
pub(crate) use statistics::{codes_rule, most_probable_largest};

#[cfg(doc)]
use crate::{hydrodynamics::Hydrodynamics, model::Design};

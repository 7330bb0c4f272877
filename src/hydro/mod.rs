//! From the potentials to the [`Hydrodynamics`](crate::hydrodynamics::Hydrodynamics): integrals and
//! point values of the solved fields. Nothing here knows a mass or a sea.

mod chamber_flows;
mod coefficients;
mod corner_strength;
mod damped_tanks;
mod dissipation;
mod edge_flows;
mod far_waves;
mod field_sampler;
mod flows;
mod junctions;
mod mean_force;
mod outputs;
mod pressure_loads;
mod probes;
mod read;
mod reciprocity;
mod sampler;
mod second_order;
mod solved_water;
mod waterline;

pub(crate) use damped_tanks::DampedTank;
pub(crate) use field_sampler::{FieldSampler, RealSample};
pub(crate) use flows::Flows;
pub(crate) use junctions::Junctions;
pub(crate) use mean_force::{cells_near_bodies, cells_of_flux, mean_loads};
pub(crate) use probes::flow_at;
pub(crate) use read::{Purpose, hydrodynamics};
pub(crate) use sampler::{Sample, Sampler};
pub(crate) use second_order::SecondOrderWater;
pub(crate) use solved_water::SolvedWater;

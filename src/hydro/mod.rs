//! From potentials to what engineers ask for: coefficients, motions, mean forces and checks.

mod bodies;
mod checks;
mod coefficients;
mod corner_strength;
mod dissipation;
mod error_norm;
mod far_waves;
mod flows;
mod hydrostatics;
mod mass;
mod mean_force;
mod motions;
mod pressure_loads;
mod probes;
mod problem;
mod response;
mod sampler;
mod seas;
mod waterline;

pub(crate) use bodies::Bodies;
pub(crate) use error_norm::ErrorNorm;
pub(crate) use flows::Flows;
pub(crate) use mass::matrix as mass_matrix;
pub(crate) use mean_force::{cells_near_bodies, cells_of_flux};
pub(crate) use probes::flow_at;
pub(crate) use problem::Problem;
pub(crate) use response::Response;
pub(crate) use sampler::{Sample, Sampler};
pub(crate) use seas::{Direction, sea_response};

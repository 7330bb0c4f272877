//! One run: a mesh and settings in, results out.
//!
//! An [`Analysis`] is the problem, understood and checked. Its run takes adaptive steps, each of
//! which solves one discretisation twice to estimate its error. The best step becomes the [`Run`].

mod adapt;
mod advice;
mod band;
mod designs;
mod directions;
mod discretisation;
mod exports;
mod first_orders;
mod frequencies;
mod goal;
mod harmonics;
mod indicator;
mod natural;
mod outcome;
mod prepared;
mod refinement;
mod requests;
mod resonances;
mod retardation;
mod run;
mod sampler;
mod scan;
mod seas;
mod sloshing;
mod step;
mod survey;
mod weak_points;

pub(crate) use designs::run_designs;
pub use prepared::Analysis;
pub use run::Run;
pub(crate) use sampler::RunSampler;
pub(crate) use survey::Survey;

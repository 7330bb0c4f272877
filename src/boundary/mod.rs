//! The boundary conditions, and what each adds to the weak form.
//!
//! With n out of the water, every condition has one of three forms:
//!
//! - Dirichlet: φ = 0.
//! - Robin: ∂φ/∂n = V·n − c·φ, where V is the boundary's own velocity. It adds the mass term
//!   c ∫ φv dS. An impermeable face has c = 0.
//! - Exterior: ∂φ/∂n = −Dφ + the incident wave's load, with a Dirichlet-to-Neumann operator D that
//!   stands for all the water beyond the mesh.

mod body;
mod boundaries;
mod condition;
mod deep_water;
mod depth_modes;
mod dirichlet_to_neumann;
mod exterior;
mod far_field;
mod losses;
mod low_rank;
mod open_end;
mod operator;
mod poles;
mod porous;
mod rings;
#[cfg(test)]
mod tests;
mod trefftz;

pub(crate) use body::{ModeLoads, component_integrals};
pub(crate) use boundaries::Boundaries;
pub(crate) use condition::{Boundary, Condition};
pub(crate) use depth_modes::DepthModes;
pub(crate) use exterior::Exterior;
pub(crate) use low_rank::LowRank;
pub(crate) use open_end::OpenEnd;
pub(crate) use operator::ExteriorOperator;
pub(crate) use porous::both_faces;

//! The answers: against references, exact solutions, identities and invariances.

mod closed_water;
mod convergence;
mod corners;
mod defaults;
mod devices;
mod economies;
mod equilibrium;
mod exact;
mod exact_coastal;
mod exact_revolution;
mod fitting;
mod floating;
mod identities;
mod invariance;
mod limits;
mod moorings;
mod reference;
mod seas;
mod second_order;
mod sloshing;
mod slow_drift;
mod solvers;
mod statics;
mod sweep;
mod vortices;

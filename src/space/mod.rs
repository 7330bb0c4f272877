//! The finite element space: its dofs, and its basis functions in a cell and along the boundary.

mod cell_values;
mod dofs;
mod enriched_space;
mod enrichment;
mod facet_values;
mod options;
mod orders;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use cell_values::{CellValues, batches};
pub(crate) use enriched_space::{LocalDof, Space};
pub(crate) use enrichment::{EnrichedCorner, survey_corners};
pub(crate) use facet_values::{FacetPoint, FacetValues};
pub(crate) use options::{RadiusBasis, Series, SpaceOptions};

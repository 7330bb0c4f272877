//! Gmsh scripts, which the user's own Gmsh meshes.

mod copies;
mod gmsh;
mod job;
mod script;

pub(crate) use gmsh::BUNDLED_GMSH;
pub(crate) use job::{listed_numbers, mesh_file, mesh_text};
pub(crate) use script::Script;

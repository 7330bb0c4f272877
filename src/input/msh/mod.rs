//! Gmsh's MSH files.

use std::path::Path;

use crate::diagnostics::Result;
use crate::mesh::Mesh;

impl Mesh {
    /// Reads a Gmsh mesh file.
    pub fn read(_path: impl AsRef<Path>) -> Result<Mesh> {
        todo!()
    }

    /// Reads the contents of a Gmsh mesh file.
    pub fn from_bytes(_bytes: &[u8]) -> Result<Mesh> {
        todo!()
    }
}

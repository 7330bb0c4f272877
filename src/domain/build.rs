//! From a mesh as read to a domain.

use super::Domain;

use crate::diagnostics::{Log, Result};
use crate::mesh::{Mesh, MeshSummary};
use crate::settings::Settings;

impl Domain {
    pub fn new(_mesh: &Mesh, _settings: &Settings, _log: &mut Log) -> Result<Self> {
        todo!()
    }
}

impl Mesh {
    pub(crate) fn summary(&self, _settings: &Settings) -> MeshSummary {
        todo!()
    }
}

//! From a mesh as read to a domain.

use super::frame::Frame;
use super::labels::GroupLabels;
use super::{Domain, assemble, repair, roles, validate};
use crate::diagnostics::{Log, Result};
use crate::mesh::Mesh;
use crate::settings::Settings;

impl Domain {
    /// Repairs what has one sure repair, and refuses the rest with its place as it was drawn.
    pub fn new(mesh: &Mesh, settings: &Settings, log: &mut Log) -> Result<Self> {
        log.notes.extend(mesh.log.notes.iter().cloned());
        let labels = GroupLabels::new(mesh, &settings.groups)?;
        let (mut drawing, boundary) = repair::sound_drawing(mesh, &labels, log)?;
        let (borders, level) = roles::assign(&mut drawing, &labels, &boundary, settings, log)?;
        let frame = Frame::new(level, settings);
        let domain = assemble::domain(drawing, &borders, frame, settings.axisymmetric)?;
        validate::domain(&domain, frame, settings, log)?;
        Ok(domain)
    }
}

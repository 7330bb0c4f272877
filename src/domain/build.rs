//! From a mesh as read to a domain.

use super::frame::Frame;
use super::labels::{GroupLabels, Label, is_axis};
use super::roles::Border;
use super::{Domain, assemble, repair, roles, validate};
use crate::diagnostics::{Error, Log, Result};
use crate::mesh::Mesh;
use crate::settings::Settings;

impl Domain {
    /// Repairs what has one sure repair, and refuses the rest with its place as it was drawn.
    pub fn new(mesh: &Mesh, settings: &Settings, log: &mut Log) -> Result<Self> {
        log.notes.extend(mesh.log.notes.iter().cloned());
        let labels = GroupLabels::new(mesh, &settings.groups)?;
        let (mut drawing, boundary) = repair::sound_drawing(mesh, &labels, log)?;
        let (borders, level) = roles::assign(&mut drawing, &labels, &boundary, settings, log)?;
        if !settings.axisymmetric {
            refuse_axis(mesh, settings, &borders)?;
        }
        let frame = Frame::new(mesh, level, settings);
        let domain = assemble::domain(drawing, &borders, frame, settings.axisymmetric)?;
        validate::domain(&domain, frame, settings, log)?;
        Ok(domain)
    }
}

/// A mesh with an axis is of a body of revolution. Mirrored as a section, it would give other results
/// in silence.
fn refuse_axis(mesh: &Mesh, settings: &Settings, borders: &[Border]) -> Result<()> {
    let groups =
        borders.iter().filter(|border| border.is(Label::Symmetry)).flat_map(|it| &it.groups);
    for name in groups.map(|&group| mesh.groups[group].title()) {
        let given = settings.groups.iter().find(|(key, _)| key.eq_ignore_ascii_case(&name));
        if is_axis(given.map_or(&name, |(_, role)| role)) {
            let message = format!(
                "the group `{name}` is an axis, so the mesh is of a body of revolution; give --axisymmetric, or for half of a plane section give --group {name}=symmetry"
            );
            return Err(Error::new("axis-misplaced", message));
        }
    }
    Ok(())
}

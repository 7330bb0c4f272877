//! From a mesh as read to a domain.

use super::draft::Draft;
use super::level::Frame;
use super::names::Names;
use super::outline::Outline;
use super::{Domain, assemble, borders, infer, level, plates, regions, seams, strays, validate};
use crate::diagnostics::{Log, Result};
use crate::mesh::Mesh;
use crate::settings::Settings;

impl Domain {
    /// Repairs what has one sure repair, and refuses the rest with its place as it was drawn.
    pub fn new(mesh: &Mesh, settings: &Settings, log: &mut Log) -> Result<Self> {
        log.notes.extend(mesh.log.notes.iter().cloned());
        let names = Names::new(mesh, &settings.groups)?;

        // Sound cells that fit together.
        let mut draft = Draft::new(mesh, &names, log)?;
        seams::glue(&mut draft, log)?;
        let outline = Outline::new(&draft.grid);
        seams::check(&draft, &outline)?;

        // What the lines say, and which cells are water.
        let mut borders = borders::find(&draft, &names)?;
        strays::check(&draft, &names, &borders, &outline, log)?;
        if regions::keep_water(&mut draft, &names, &borders, log)? {
            borders = borders::find(&draft, &names)?;
        }
        names.report(&draft, &borders, log);

        // A role for every face.
        let level = level::find(&draft, &borders, settings, log)?;
        infer::roles(&draft, &mut borders, level, log)?;
        plates::choose(&draft, &mut borders, log)?;

        let frame = Frame::new(level, settings);
        level::snap(&mut draft, &borders, level)?;
        let domain = assemble::domain(draft, &borders, frame)?;
        validate::domain(&domain, frame, settings, log)?;
        Ok(domain)
    }
}

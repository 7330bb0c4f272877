//! From a mesh as read to a domain.

use super::draft::Draft;
use super::level::Frame;
use super::names::Names;
use super::outline::Outline;
use super::{
    Domain, assemble, borders, infer, level, plates, regions, seams, strays, tangles, validate,
};
use crate::diagnostics::{Log, Result};
use crate::mesh::Mesh;
use crate::settings::Settings;

impl Domain {
    /// Repairs what has one sure repair, and refuses the rest with its place as it was drawn.
    pub fn new(mesh: &Mesh, settings: &Settings, log: &mut Log) -> Result<Self> {
        log.notes.extend(mesh.log.notes.iter().cloned());
        let names = Names::new(mesh, &settings.groups)?;

        let untangled;
        let (mut draft, outline) = match sound_cells(mesh, &names, log) {
            Err(error) if matches!(error.code, "cell-inverted" | "cells-overlap") => {
                let mut trial = Log::default();
                untangled = tangles::untangled(mesh, &mut trial).ok_or_else(|| error.clone())?;
                let sound = sound_cells(&untangled, &names, &mut trial).map_err(|_| error)?;
                log.notes.append(&mut trial.notes);
                sound
            }
            outcome => outcome?,
        };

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
        plates::warn_of_unsaved(&draft, &borders, log);
        plates::choose(&draft, &mut borders, log)?;

        let frame = Frame::new(level, settings);
        level::snap(&mut draft, &borders, level)?;
        let domain = assemble::domain(draft, &borders, frame)?;
        validate::domain(&domain, frame, settings, log)?;
        Ok(domain)
    }
}

/// Cells that fit together. Their repairs are noted only if they do.
fn sound_cells<'a>(mesh: &'a Mesh, names: &Names, log: &mut Log) -> Result<(Draft<'a>, Outline)> {
    let mut repairs = Log::default();
    let mut draft = Draft::new(mesh, names, &mut repairs)?;
    seams::glue(&mut draft, &mut repairs)?;
    let outline = Outline::new(&draft.grid);
    seams::check(&draft, &outline)?;
    log.notes.append(&mut repairs.notes);
    Ok((draft, outline))
}

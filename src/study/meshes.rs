//! The meshes of a study's runs, with their outlines.

use std::sync::{Arc, Mutex};

use super::outline::MeshOutline;
use crate::case::{Case, OptionGroup};
use crate::diagnostics::{Log, Result};
use crate::domain::Domain;
use crate::mesh::Mesh;

/// Meshes are kept for later runs until they have this many cells together.
const MOST_CELLS_KEPT: usize = 2_000_000;

pub(super) struct Meshed {
    pub mesh: Mesh,
    /// What meshing had to say.
    pub log: Log,
    /// Present if the study has several meshes.
    pub outline: Option<Arc<MeshOutline>>,
}

/// Makes meshes, and keeps them for the runs that differ only in their method.
pub(super) struct MeshStore {
    needs_outlines: bool,
    kept: Mutex<Vec<(Case, Arc<Meshed>)>>,
}

impl MeshStore {
    pub fn new(needs_outlines: bool) -> Self {
        Self { needs_outlines, kept: Mutex::default() }
    }

    /// The mesh of some cases that share a solution.
    pub fn mesh(&self, cases: &[&Case]) -> Result<Arc<Meshed>> {
        // The water that xfem draws must suit the longest waves, so meshing must know every sea.
        let mut case = cases[0].clone();
        case.settings.seas = cases.iter().flat_map(|it| it.settings.seas.clone()).collect();
        case.settings.spectra = cases.iter().flat_map(|it| it.settings.spectra.clone()).collect();
        OptionGroup::Method.reset(&mut case.settings);
        let lock = || self.kept.lock().expect("nothing panics while it holds the lock");
        if let Some((_, meshed)) = lock().iter().find(|(other, _)| *other == case) {
            return Ok(meshed.clone());
        }

        let mut log = Log::default();
        let mesh = case.mesh(&mut log)?;
        let mut outline = None;
        if self.needs_outlines {
            let domain = Domain::new(&mesh, &case.settings, &mut Log::default())?;
            outline = Some(Arc::new(MeshOutline::of(&domain, &case.settings)));
        }
        let meshed = Arc::new(Meshed { mesh, log, outline });
        let mut kept = lock();
        let cells: usize = kept.iter().map(|(_, other)| other.mesh.cells.len()).sum();
        if cells + meshed.mesh.cells.len() <= MOST_CELLS_KEPT {
            kept.push((case, meshed.clone()));
        }
        Ok(meshed)
    }
}

//! The promises of [`Domain`], on every sample mesh that is accepted.

use std::path::{Path, PathBuf};

use super::{Domain, Role};
use crate::diagnostics::Log;
use crate::mesh::{CellSide, Mesh};
use crate::settings::Settings;

fn samples(folder: &str) -> Vec<PathBuf> {
    let entries = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).read_dir().unwrap();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "msh"));
    paths.sort();
    paths
}

pub(super) fn assert_promises(domain: &Domain) {
    let grid = &domain.grid;
    assert!(grid.cells.iter().all(|cell| cell.is_sound(&grid.vertices)));
    let mut is_used = vec![false; grid.vertices.len()];
    grid.cells.iter().flat_map(|cell| cell.vertices()).for_each(|&vertex| is_used[vertex] = true);
    assert!(!is_used.contains(&false));

    let mut faces: Vec<CellSide> = domain.faces.iter().map(|face| face.at).collect();
    faces.sort();
    assert_eq!(faces, grid.boundary().collect::<Vec<_>>());
    let [starts, ends] = [0, 1].map(|end| {
        let mut vertices: Vec<usize> = faces.iter().map(|&face| grid.ends(face)[end]).collect();
        vertices.sort();
        vertices
    });
    assert_eq!(starts, ends);
    assert!(starts.array_windows().all(|[a, b]| a != b));

    for edge in &grid.edges {
        let (path, [from, to]) = (grid.path(edge.first), grid.end_points(edge.first));
        assert_eq!([path[0], path[path.len() - 1]], [from, to]);
        let Some(second) = edge.second else { continue };
        assert_eq!(grid.end_points(second), [to, from]);
        let gap = grid.point_on(edge.first, 0.3) - grid.point_on(second, 0.7);
        assert!(gap.norm() <= 1e-13 * (from.norm() + to.norm()));
    }
    for &face in &faces {
        let [from, to] = grid.end_points(face);
        let mut backs = faces.iter().filter(|&&back| grid.end_points(back) == [to, from]);
        let is_same_curve = |&back: &CellSide| {
            let (front, back) = (grid.path(face), grid.path(back));
            front.len() != back.len() || front.iter().eq(back.iter().rev())
        };
        assert!(backs.all(is_same_curve));
    }
    let mut surface = domain.faces_of(Role::FreeSurface).flat_map(|face| grid.path(face));
    assert!(surface.all(|node| node.y == 0.0));
    for face in domain.faces_of(Role::Radiation) {
        assert!(grid.path(face).array_windows().all(|[a, b]| a.x == b.x));
    }
    assert_ne!(domain.has(Role::FreeSurface), domain.has(Role::FarField));
}

/// Every mesh in these folders that makes a domain.
pub(super) fn accepted(folders: &[&str]) -> Vec<(PathBuf, Domain)> {
    let mut domains = Vec::new();
    for path in folders.iter().flat_map(|folder| samples(folder)) {
        let Ok(mesh) = Mesh::read(&path) else { continue };
        if let Ok(domain) = Domain::new(&mesh, &Settings::default(), &mut Log::default()) {
            domains.push((path, domain));
        }
    }
    domains
}

#[test]
fn accepted_samples_keep_the_promises() {
    let domains = accepted(&["tests/data", "tests/data/reference", "tests/data/as-saved"]);
    assert!(domains.len() > 100);
    for (_, domain) in domains {
        assert_promises(&domain);
    }
}

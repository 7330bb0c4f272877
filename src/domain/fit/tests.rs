//! Remade cells fill the same water, and ordinary meshes are left alone.

use super::{Misfit, is_flat};
use crate::domain::Domain;
use crate::domain::tests::{accepted, assert_promises};
use crate::mesh::{Feature, SizeField};

/// The area, then the length of each role and of each part.
fn measures(domain: &Domain, of: &Domain) -> Vec<f64> {
    let grid = &domain.grid;
    let mut measures = vec![grid.cells.iter().map(|cell| cell.area(&grid.vertices)).sum()];
    for face in &of.faces {
        measures.push(domain.faces_of(face.role).map(|side| grid.length(side)).sum());
    }
    for part in &domain.parts {
        measures.push(part.faces.iter().map(|&face| grid.length(domain.faces[face].at)).sum());
    }
    measures
}

#[test]
fn ordinary_meshes_fit() {
    let domains = accepted(&["meshes", "tests/data", "tests/data/reference"]);
    assert!(domains.len() > 10);
    for (path, domain) in domains {
        assert!(domain.misfit(f64::INFINITY).is_none(), "{path:?}");
    }
}

/// The samples have plates, arcs of each order and half models.
#[test]
fn grading_keeps_the_water_and_meets_its_sizes() {
    let mut domains = accepted(&["tests/data/as-saved"]);
    domains.retain(|(path, domain)| domain.mirrored || !path.to_string_lossy().contains("box-"));
    assert!(domains.len() > 20);
    for (path, domain) in domains {
        let mut features = Vec::new();
        for joint in domain.joints().iter().filter(|joint| joint.is_corner()) {
            features.push(Feature { at: joint.position, size: 1e-3 });
        }
        let sizes = SizeField::new(features.clone());
        let misfit = Misfit { features, waves: Vec::new(), flat_cells: vec![0] };
        let (fitted, _) = domain.remade(misfit).unwrap_or_else(|| panic!("{path:?}"));
        assert_promises(&fitted);
        for (new, old) in measures(&fitted, &domain).into_iter().zip(measures(&domain, &domain)) {
            assert!((new - old).abs() < 1e-11 * old, "{path:?}: {new} against {old}");
        }
        for (index, cell) in fitted.grid.cells.iter().enumerate() {
            let vertices = fitted.grid.geometry(index).vertices;
            assert!(!sizes.is_too_long(&vertices[..cell.shape.sides()]), "{path:?}");
            assert!(!is_flat(cell, &fitted.grid), "{path:?}");
        }
    }
}

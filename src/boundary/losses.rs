//! The groups that the settings make lossy: porous plates, absorbing walls and damped surface.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashSet;

use super::condition::{Boundary, Condition};
use super::porous;
use crate::diagnostics::{Error, Result};
use crate::domain::{Domain, Face, Role};
use crate::linalg::Complex;
use crate::linalg::sparse::sorted_set;
use crate::mesh::CellSide;
use crate::settings::Losses;

/// A loss of zero makes no boundary, but its group is checked all the same.
pub(super) fn boundaries(domain: &Domain, losses: &Losses) -> Result<Vec<Boundary>> {
    let mut groups = Groups { domain, taken: FxHashSet::default() };
    let mut list = Vec::new();
    for (name, &[re, im]) in &losses.porous {
        let faces = groups.take("porous", name, Role::is_solid, "a body or a wall")?;
        for faces in by_body(faces) {
            let body = faces[0].role.body();
            let faces = porous::paired(&domain.grid, &sides(&faces)).ok_or_else(|| {
                wrong_group("porous", name, "a plate, with water on both sides all along it")
            })?;
            let parameter = Complex::new(re, im);
            if parameter != Complex::ZERO {
                list.push(Boundary { condition: Condition::Porous { parameter }, faces, body });
            }
        }
    }
    for (name, &reflection) in &losses.reflection {
        let faces = groups.take("reflection", name, |role| role == Role::Wall, "a wall")?;
        let alpha = (1.0 - reflection) / (1.0 + reflection);
        for faces in unbroken_pieces(domain, sides(&faces)).into_iter().filter(|_| alpha > 0.0) {
            let depth = -domain.extent(faces.iter().copied()).expect("a piece has faces").low.y;
            list.push(Boundary {
                condition: Condition::Absorbing { alpha, depth },
                faces,
                body: None,
            });
        }
    }
    for (name, &damping) in &losses.surface_damping {
        let is_surface = |role| role == Role::FreeSurface;
        let faces = sides(&groups.take("surface-damping", name, is_surface, "free surface")?);
        // The pieces may belong to different tanks, each of which rises by itself.
        for faces in unbroken_pieces(domain, faces).into_iter().filter(|_| damping > 0.0) {
            list.push(Boundary {
                condition: Condition::FreeSurface { damping },
                faces,
                body: None,
            });
        }
    }
    Ok(list)
}

/// Hands out the faces of named groups, each face once.
struct Groups<'a> {
    domain: &'a Domain,
    taken: FxHashSet<usize>,
}

impl Groups<'_> {
    /// In a half model, the group's image too.
    fn take(
        &mut self,
        option: &str,
        name: &str,
        suits: impl Fn(Role) -> bool,
        kind: &str,
    ) -> Result<Vec<Face>> {
        let domain = self.domain;
        let Some(part) = domain.part(name) else {
            let fits = |part: &&crate::domain::Part| {
                part.faces.iter().all(|&face| suits(domain.faces[face].role))
            };
            let known: Vec<&str> = domain.parts.iter().filter(fits).map(|it| &*it.name).collect();
            let cure = match known.is_empty() {
                true => format!("put its curves in a physical group, and make that {kind}"),
                false => format!("the groups that are {kind} are: {}", known.join(", ")),
            };
            let message =
                format!("--{option} names `{name}`, which is no group of the mesh; {cure}");
            return Err(Error::new("wrong-group", message));
        };
        let image = domain.part(&format!("{name}_mirror")).filter(|_| domain.mirrored);
        let indices = sorted_set([part].into_iter().chain(image).flat_map(|it| it.faces.clone()));
        if !indices.iter().all(|&index| suits(domain.faces[index].role)) {
            return Err(wrong_group(option, name, kind));
        }
        if !indices.iter().all(|&index| self.taken.insert(index)) {
            let message = format!(
                "--{option} names `{name}`, of which a part has another loss already; give each curve one loss"
            );
            return Err(Error::new("wrong-group", message));
        }
        Ok(indices.iter().map(|&index| domain.faces[index]).collect())
    }
}

fn wrong_group(option: &str, name: &str, kind: &str) -> Error {
    let message = format!(
        "--{option} is for {kind}, and not all of `{name}` is that; put just those curves in a group of their own, and give it its role with --group"
    );
    Error::new("wrong-group", message)
}

fn sides(faces: &[Face]) -> Vec<CellSide> {
    faces.iter().map(|face| face.at).collect()
}

fn by_body(mut faces: Vec<Face>) -> Vec<Vec<Face>> {
    faces.sort_by_key(|face| face.role.body());
    faces.chunk_by(|a, b| a.role.body() == b.role.body()).map(<[Face]>::to_vec).collect()
}

/// Each wall of a group has the wavenumber of the depth at its own foot.
fn unbroken_pieces(domain: &Domain, mut faces: Vec<CellSide>) -> Vec<Vec<CellSide>> {
    let mut joined = UnionFind::new(domain.grid.vertices.len());
    for &face in &faces {
        let [from, to] = domain.grid.ends(face);
        joined.union(from, to);
    }
    let piece = |&face: &CellSide| joined.find(domain.grid.ends(face)[0]);
    faces.sort_by_key(piece);
    faces.chunk_by(|a, b| piece(a) == piece(b)).map(<[CellSide]>::to_vec).collect()
}

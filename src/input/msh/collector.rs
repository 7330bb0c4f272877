//! Gathers what the sections hold into a mesh, whatever the format's version.

use rustc_hash::FxHashMap;

use crate::diagnostics::{Error, Log, Result};
use crate::mesh::{Group, Item, Kind, Mesh, Origin};
use crate::settings::limits;

/// Gmsh's element types, by order from 1.
const LINES: [i32; 10] = [1, 8, 26, 27, 28, 62, 63, 64, 65, 66];
const TRIANGLES: [i32; 10] = [2, 9, 21, 23, 25, 42, 43, 44, 45, 46];
const HOLLOW_TRIANGLES: [i32; 10] = [2, 9, 20, 22, 24, 52, 53, 54, 55, 56];
const QUADS: [i32; 10] = [3, 10, 36, 37, 38, 47, 48, 49, 50, 51];
const HOLLOW_QUADS: [i32; 10] = [3, 16, 39, 40, 41, 57, 58, 59, 60, 61];
const POINT: i32 = 15;

/// Of one curve or surface. It bounds the work of merging repeated elements.
const MOST_GROUPS: usize = 100;

pub(super) fn kind_of(code: i32) -> Result<Kind> {
    let family = |codes: [i32; 10], vertices: u8, nodes: fn(u8) -> u8| {
        let (order, _) = (1..).zip(codes).find(|&(_, candidate)| candidate == code)?;
        Some(Kind { vertices, order, nodes: nodes(order) })
    };
    let kind = family(QUADS, 4, |order| (order + 1) * (order + 1))
        .or_else(|| family(TRIANGLES, 3, |order| (order + 1) * (order + 2) / 2))
        .or_else(|| family(LINES, 2, |order| order + 1))
        .or_else(|| family(HOLLOW_QUADS, 4, |order| 4 * order))
        .or_else(|| family(HOLLOW_TRIANGLES, 3, |order| 3 * order))
        .or((code == POINT).then_some(Kind { vertices: 1, order: 1, nodes: 1 }));
    kind.ok_or_else(|| match code {
        4..=7 | 11..=14 | 17..=19 | 29..=33 | 71..=83 | 87..=132 => Error::new(
            "mesh-is-3d",
            "the mesh is 3D: it has volume cells, such as tetrahedra or hexahedra; mesh one plane \
             section of the water with `gmsh -2`, without extruding it",
        ),
        _ => Error::new(
            "element-unknown",
            format!(
                "the mesh has elements of type {code}, which are not lines, triangles or \
                 quadrilaterals; mesh again with ordinary elements"
            ),
        ),
    })
}

/// Small tags index a table; those that would make it much longer than the nodes go in a map.
#[derive(Default)]
struct NodeTags {
    small: Vec<Option<u32>>,
    large: FxHashMap<u64, usize>,
}

impl NodeTags {
    fn get(&self, tag: u64) -> Option<usize> {
        let small = usize::try_from(tag).ok().and_then(|tag| *self.small.get(tag)?);
        small.map(|node| node as usize).or_else(|| self.large.get(&tag).copied())
    }

    fn insert(&mut self, tag: u64, node: usize) {
        if tag < 4 * node as u64 + 4096 {
            self.small.resize(self.small.len().max(tag as usize + 1), None);
            self.small[tag as usize] = Some(node as u32);
        } else {
            self.large.insert(tag, node);
        }
    }
}

#[derive(Default)]
pub(super) struct Collector {
    mesh: Mesh,
    tags: NodeTags,
    groups: FxHashMap<(usize, u32), usize>,
    origins: FxHashMap<Origin, usize>,
    /// Lines and cells, by their sorted vertices.
    distinct: FxHashMap<[u32; 4], usize>,
}

impl Collector {
    pub fn new(log: Log) -> Self {
        Self { mesh: Mesh { log, ..Mesh::default() }, ..Self::default() }
    }

    /// Refuses at once a count of elements that no mesh within the limit on cells has.
    pub fn expect_elements(count: u64) -> Result<()> {
        if count > 4 * limits::CELLS as u64 { Err(too_many_cells()) } else { Ok(()) }
    }

    /// Makes room for elements that have been parsed, not just counted in a header.
    pub fn reserve(&mut self, elements: usize) {
        self.distinct.reserve(elements);
    }

    pub fn log(&mut self) -> &mut Log {
        &mut self.mesh.log
    }

    pub fn has_nodes(&self) -> bool {
        !self.mesh.nodes.is_empty()
    }

    pub fn name_group(&mut self, dimension: usize, number: i32, name: &str) {
        let group = self.group(dimension, number);
        self.mesh.groups[group].name = (!name.is_empty()).then(|| name.to_owned());
    }

    /// A negative number is its group with the direction reversed, and 0 is no group.
    pub fn origin(&mut self, dimension: usize, entity: i32, groups: &[i32]) -> Result<usize> {
        let groups = groups.iter().filter(|&&number| number != 0);
        let groups = groups.map(|&number| self.group(dimension, number)).collect();
        self.intern(Origin { entity, groups })
    }

    pub fn add_node(&mut self, tag: u64, position: [f64; 3]) -> Result<()> {
        let Some(known) = self.tags.get(tag) else {
            self.tags.insert(tag, self.mesh.nodes.len());
            self.mesh.nodes.push(position);
            return Ok(());
        };
        // A field saved with its mesh repeats the nodes, perhaps to fewer digits.
        let mut pairs = self.mesh.nodes[known].iter().zip(position);
        if pairs.all(|(a, b)| (a - b).abs() <= 1e-12 * a.abs()) {
            return Ok(());
        }
        let message = format!(
            "node {tag} is listed twice, in different places; keep one mesh to a file, with a tag \
             of its own for each node"
        );
        Err(Error::new("node-repeated", message))
    }

    pub fn add_element(&mut self, kind: Kind, origin: usize, tags: &[u64]) -> Result<()> {
        let item = Item { kind, start: self.mesh.connectivity.len(), origin };
        if kind.dimension() == 0 {
            return Ok(());
        }
        for &tag in tags {
            let node = self.tags.get(tag).ok_or_else(|| {
                let message = format!(
                    "an element uses node {tag}, which the file does not have; save the mesh again"
                );
                Error::new("node-missing", message)
            })?;
            self.mesh.connectivity.push(node);
        }
        self.add_distinct(item)?;
        if self.mesh.cells.len() > limits::CELLS { Err(too_many_cells()) } else { Ok(()) }
    }

    pub fn finish(self, unsaved_curves: impl Iterator<Item = Vec<u64>>) -> Mesh {
        let nodes =
            |tags: Vec<u64>| tags.into_iter().filter_map(|tag| self.tags.get(tag)).collect();
        Mesh { unsaved_curves: unsaved_curves.map(nodes).collect(), ..self.mesh }
    }

    /// MSH 2.2 lists an item once for each of its groups.
    fn add_distinct(&mut self, item: Item) -> Result<()> {
        let mut key = [u32::MAX; 4];
        key.iter_mut().zip(self.mesh.vertices_of(&item)).for_each(|(key, &v)| *key = v as u32);
        key.sort_unstable();
        let count = self.items_like(item).len();
        let index = *self.distinct.entry(key).or_insert(count);
        if index == count {
            self.items_like(item).push(item);
            return Ok(());
        }
        self.mesh.connectivity.truncate(item.start);
        let first = self.items_like(item)[index].origin;
        let mut merged = self.mesh.origins[first].clone();
        merged.groups.extend(&self.mesh.origins[item.origin].groups);
        self.items_like(item)[index].origin = self.intern(merged)?;
        Ok(())
    }

    fn items_like(&mut self, item: Item) -> &mut Vec<Item> {
        if item.kind.dimension() == 1 { &mut self.mesh.lines } else { &mut self.mesh.cells }
    }

    fn group(&mut self, dimension: usize, number: i32) -> usize {
        let number = number.unsigned_abs();
        *self.groups.entry((dimension, number)).or_insert_with(|| {
            self.mesh.groups.push(Group { dimension, number, name: None });
            self.mesh.groups.len() - 1
        })
    }

    fn intern(&mut self, mut origin: Origin) -> Result<usize> {
        origin.groups.sort_unstable();
        origin.groups.dedup();
        if origin.groups.len() > MOST_GROUPS {
            let message = format!(
                "the curve or surface {} is in more than {MOST_GROUPS} physical groups; keep those that give it a role",
                origin.entity
            );
            return Err(Error::new("too-many-groups", message));
        }
        Ok(*self.origins.entry(origin).or_insert_with_key(|origin| {
            self.mesh.origins.push(origin.clone());
            self.mesh.origins.len() - 1
        }))
    }
}

fn too_many_cells() -> Error {
    let message = format!(
        "the mesh has more cells than the limit of {}; use larger cells, as the polynomial order \
         and the corner functions give the accuracy",
        limits::CELLS
    );
    Error::new("too-many-cells", message)
}

//! MSH 4.1. mshio parses the entities and the elements; it has no partitions, and of the nodes it
//! drops the tags and refuses parametric coordinates, so those two sections are read here.

use std::collections::BTreeSet;

use mshio::MshData;
use rustc_hash::FxHashMap;

use super::collector::{Collector, kind_of};
use super::numbers::Numbers;
use super::sections::Section;
use crate::diagnostics::{Error, Result};

#[derive(Default)]
pub(super) struct Entities {
    /// Curves and surfaces, by dimension and tag.
    all: FxHashMap<(i32, i32), Entity>,
    /// Each piece of a partitioned surface: its tag, its partition, and whether it has a group.
    pieces: Vec<(i32, i32, bool)>,
    /// The curves and surfaces that have elements in this file.
    filled: BTreeSet<(i32, i32)>,
    /// Each curve, and the points at its ends.
    curves: Vec<(i32, Vec<i32>)>,
    /// The tags of the nodes on each point, and inside each curve.
    nodes: FxHashMap<(i32, i32), Vec<u64>>,
}

enum Entity {
    /// All or part of the curve or surface with this tag.
    Drawn { tag: i32, groups: Vec<i32> },
    /// A line between partitions, which some versions of Gmsh give the number of a group.
    PartitionBorder,
}

impl Entities {
    pub fn read(&mut self, section: &Section) -> Result<()> {
        let Some(entities) = parse(section, &[], section.body)?.entities else { return Ok(()) };
        self.curves.extend(entities.curves.iter().map(|it| (it.tag, it.point_tags.clone())));
        let curves = entities.curves.into_iter().map(|it| (1, it.tag, it.physical_tags));
        let surfaces = entities.surfaces.into_iter().map(|it| (2, it.tag, it.physical_tags));
        for (dimension, tag, groups) in curves.chain(surfaces) {
            self.add(dimension, tag, Entity::Drawn { tag, groups });
        }
        Ok(())
    }

    pub fn read_partitioned(&mut self, section: &Section) -> Result<()> {
        let mut numbers = Numbers::of(section);
        let _partitions = numbers.size()?;
        for _ghost in 0..numbers.size()? {
            numbers.int().and_then(|_tag| numbers.int())?;
        }
        let counts = [numbers.size()?, numbers.size()?, numbers.size()?, numbers.size()?];
        for (dimension, count) in (0..).zip(counts) {
            for _ in 0..count {
                let (tag, parent_dimension) = (numbers.int()?, numbers.int()?);
                let (parent, partitions) = (numbers.int()?, numbers.list()?);
                numbers.skip_floats(if dimension == 0 { 3 } else { 6 })?;
                let groups = numbers.list()?;
                if dimension > 0 {
                    let _boundary = numbers.list()?;
                }
                if dimension == 2 {
                    self.pieces.extend(partitions.iter().map(|&it| (tag, it, !groups.is_empty())));
                }
                let entity = if parent_dimension > dimension {
                    Entity::PartitionBorder
                } else {
                    Entity::Drawn { tag: parent, groups }
                };
                self.add(dimension, tag, entity);
            }
        }
        numbers.finish()
    }

    /// Each file of a split mesh lists all partitions, but holds the cells of one.
    pub fn check_partitions(&self) -> Result<()> {
        let is_filled = |piece: &&(i32, i32, bool)| self.filled.contains(&(2, piece.0));
        let present: BTreeSet<i32> = self.pieces.iter().filter(is_filled).map(|it| it.1).collect();
        let saves_all = self.pieces.iter().all(|&(.., has_group)| !has_group);
        let mut expected = self.pieces.iter().filter(|&&(.., has_group)| has_group || saves_all);
        let Some((_, missing, _)) = expected.find(|piece| !present.contains(&piece.1)) else {
            return Ok(());
        };
        let message = format!(
            "the file has no cells of partition {missing}, so part of the water is missing; save \
             all partitions in one file, with Mesh.PartitionSplitMeshFiles = 0"
        );
        Err(Error::new("partition-missing", message))
    }

    /// The tags of the nodes of each curve that is in no group, so that its lines were not saved.
    pub fn unsaved_curves(mut self) -> impl Iterator<Item = Vec<u64>> {
        self.curves.retain(|&(curve, _)| !self.filled.contains(&(1, curve)));
        self.curves.into_iter().map(move |(curve, ends)| {
            let mut tags = self.nodes.remove(&(1, curve)).unwrap_or_default();
            tags.extend(
                ends.iter().filter_map(|end| self.nodes.get(&(0, end.wrapping_abs()))).flatten(),
            );
            tags
        })
    }

    /// A repeat of the mesh, saved with a field, may have lost its groups: the first one stands.
    fn add(&mut self, dimension: i32, tag: i32, entity: Entity) {
        self.all.entry((dimension, tag)).or_insert(entity);
    }
}

pub(super) fn read_nodes(
    section: &Section,
    entities: &mut Entities,
    mesh: &mut Collector,
) -> Result<()> {
    let mut numbers = Numbers::of(section);
    let (blocks, count) = read_header(&mut numbers)?;
    let mut found = 0;
    for _ in 0..blocks {
        let [dimension, entity, parametric] = [numbers.int()?, numbers.int()?, numbers.int()?];
        let tags: Vec<u64> = (0..numbers.size()?).map(|_| numbers.size()).collect::<Result<_>>()?;
        found += tags.len();
        for &tag in &tags {
            mesh.add_node(tag, numbers.position(tag)?)?;
            numbers.skip_floats(if parametric == 0 { 0 } else { dimension })?;
        }
        // A point has one node.
        if dimension == 1 || dimension == 0 && tags.len() == 1 {
            entities.nodes.insert((dimension, entity), tags);
        }
    }
    check_total(section, count, found, mesh);
    numbers.finish()
}

/// The numbers of blocks and of entries. The range of the tags, which follows, is not needed.
fn read_header(numbers: &mut Numbers) -> Result<(u64, u64)> {
    let [blocks, count, ..] = [numbers.size()?, numbers.size()?, numbers.size()?, numbers.size()?];
    Ok((blocks, count))
}

/// Each block counts its own entries, so the total is not needed.
fn check_total(section: &Section, count: u64, found: usize, mesh: &mut Collector) {
    if count != found as u64 {
        let message = format!(
            "the header at {} counts {count} entries, but its blocks hold {found}, and those were read",
            section.place(0)
        );
        mesh.log().note("count-corrected", message);
    }
}

pub(super) fn read_elements(
    section: &Section,
    entities: &mut Entities,
    mesh: &mut Collector,
) -> Result<()> {
    let mut numbers = Numbers::of(section);
    let (blocks, count) = read_header(&mut numbers)?;
    // A count that the file is too short for is only a wrong count.
    if count < section.body.len() as u64 {
        Collector::expect_elements(count)?;
    }
    // With this header, mshio neither indexes the elements' tags nor trips over an empty range.
    let elements = parse(section, &[blocks, 1, 1, 1], numbers.rest())?.elements;
    let blocks = elements.map(|elements| elements.element_blocks).unwrap_or_default();
    let found = blocks.iter().map(|block| block.elements.len()).sum();
    check_total(section, count, found, mesh);
    mesh.reserve(found);
    for block in blocks {
        let kind = kind_of(block.element_type as i32)?;
        let dimension = kind.dimension();
        entities.filled.insert((dimension as i32, block.entity_tag));
        let origin = match entities.all.get(&(dimension as i32, block.entity_tag)) {
            Some(Entity::PartitionBorder) => continue,
            Some(Entity::Drawn { tag, groups }) => mesh.origin(dimension, *tag, groups)?,
            None => mesh.origin(dimension, block.entity_tag, &[])?,
        };
        for element in block.elements {
            mesh.add_element(kind, origin, &element.nodes)?;
        }
    }
    Ok(())
}

/// Has mshio parse a file of one section, which holds `header` and then `rest`, the body's end.
fn parse(section: &Section, header: &[u64], rest: &[u8]) -> Result<MshData<u64, i32, f64>> {
    let binary = section.format.binary;
    let encode = |value: u64, width: usize| match binary {
        None => format!("{value} ").into_bytes(),
        Some(binary) if binary.big_endian => value.to_be_bytes()[8 - width..].to_vec(),
        Some(_) => value.to_le_bytes()[..width].to_vec(),
    };
    let width = binary.map_or(8, |binary| binary.width);
    let mut file =
        format!("$MeshFormat\n4.1 {} {width}\n", u8::from(binary.is_some())).into_bytes();
    if binary.is_some() {
        file.extend(encode(1, 4).into_iter().chain([b'\n']));
    }
    file.extend(format!("$EndMeshFormat\n${}\n", section.name).bytes());
    file.extend(header.iter().flat_map(|&value| encode(value, width)));
    let start = file.len();
    file.reserve(rest.len() + 32);
    file.extend(rest);
    if binary.is_none() && rest.contains(&b'+') {
        blank_leading_plus_signs(&mut file[start - 1..]);
    }
    file.extend(format!("$End{}\n", section.name).bytes());
    mshio::parse_msh_bytes(&file).map(|parsed| parsed.data).map_err(|error| {
        let unread = error.backtrace.first().map_or(0, |(unread, _)| unread.len());
        let read = (file.len() - unread).saturating_sub(start).min(rest.len());
        Numbers::of(section).fault_near(section.body.len() - rest.len() + read)
    })
}

/// mshio takes no plus sign before a count or a tag.
fn blank_leading_plus_signs(text: &mut [u8]) {
    for at in 1..text.len() {
        if text[at] == b'+' && text[at - 1].is_ascii_whitespace() {
            text[at] = b' ';
        }
    }
}

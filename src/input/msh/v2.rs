//! Nodes and elements in MSH 2.2.

use super::collector::{Collector, kind_of};
use super::numbers::Numbers;
use super::sections::Section;
use crate::diagnostics::Result;

pub(super) fn read_nodes(section: &Section, mesh: &mut Collector) -> Result<()> {
    let (count, mut numbers) = Numbers::after_count(section)?;
    let parametric = section.name == "ParametricNodes";
    for _ in 0..count {
        let tag = numbers.size()?;
        mesh.add_node(tag, numbers.position(tag)?)?;
        if parametric {
            let (dimension, _entity) = (numbers.int()?, numbers.int()?);
            numbers.skip_floats(if dimension < 3 { dimension } else { 0 })?;
        }
        numbers.end_line()?;
    }
    numbers.finish()
}

pub(super) fn read_elements(section: &Section, mesh: &mut Collector) -> Result<()> {
    let (mut left, mut numbers) = Numbers::after_count(section)?;
    let is_binary = section.format.binary.is_some();
    let (mut nodes, mut previous) = (Vec::new(), None);
    while left > 0 {
        // In binary, a run of elements shares a header; in text, each has its own after its tag.
        let (code, run, tags) = if is_binary {
            (numbers.int()?, numbers.size()?, numbers.size()?)
        } else {
            numbers.size()?;
            (numbers.int()?, 1, numbers.size()?)
        };
        if run > left {
            return Err(numbers.damaged("the section has more entries than its header counts"));
        }
        left -= run;
        let kind = kind_of(code)?;
        for _ in 0..run {
            if is_binary {
                numbers.size()?;
            }
            let (mut group, mut entity) = (0, 0);
            for index in 0..tags {
                match (index, numbers.int()?) {
                    (0, tag) => group = tag,
                    (1, tag) => entity = tag,
                    _partition => {}
                }
            }
            nodes.clear();
            for _ in 0..kind.nodes {
                nodes.push(numbers.size()?);
            }
            numbers.end_line()?;
            let source = (kind.dimension(), entity, group);
            let origin = match previous {
                Some((same, origin)) if same == source => origin,
                _ => mesh.origin(kind.dimension(), entity, &[group])?,
            };
            previous = Some((source, origin));
            mesh.add_element(kind, origin, &nodes)?;
        }
    }
    numbers.finish()
}

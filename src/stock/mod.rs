//! Sections that xfem draws itself: stock shapes, offsets, and the paper's block meshes.

mod blocks;
mod offsets;
mod shapes;
mod template;

pub(crate) use blocks::{Plate, Rectangle};
pub(crate) use offsets::{from_offsets, offset_parameters};
pub(crate) use shapes::{SHAPES, Shape};
pub(crate) use template::Parameter;

/// Whether offsets or any stock shape have a parameter of this name.
pub(crate) fn is_parameter(name: &str) -> bool {
    let mut parameters = SHAPES.iter().flat_map(Shape::parameters).chain(offset_parameters());
    parameters.any(|parameter| parameter.name == name)
}
pub(crate) use template::Extent;

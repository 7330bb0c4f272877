//! Sections that xfem draws itself: stock shapes, offsets, and the paper's block meshes.

mod blocks;
mod deep_water;
mod offsets;
mod shapes;
mod template;

pub(crate) use blocks::{Plate, Rectangle};
pub(crate) use offsets::{from_offsets, offset_parameters};
pub(crate) use shapes::{SHAPES, Shape};
pub(crate) use template::Parameter;

/// The unit of a parameter of a stock shape or of offsets. It is empty for a pure number.
pub(crate) fn parameter_unit(name: &str) -> &'static str {
    match name {
        "beam" | "draft" | "depth" | "margin" | "cell" | "surface_cell" | "gap" | "length"
        | "submergence" | "bilge_radius" | "bottom_width" | "keel_length" | "waterline"
        | "waterline_spacing" | "truncation" | "corner_cell" | "half_width" => "m",
        "heel" | "angle" | "keel_angle" | "smooth" => "deg",
        _ => "",
    }
}

/// Whether offsets or any stock shape have a parameter of this name.
pub(crate) fn is_parameter(name: &str) -> bool {
    let mut parameters = SHAPES.iter().flat_map(Shape::parameters).chain(offset_parameters());
    parameters.any(|parameter| parameter.name == name)
}

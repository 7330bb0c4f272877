//! The table of stock shapes.

use super::blocks::{Plate, Rectangle};
use super::offsets::stock_afloat;
use super::template::{self, Files, Parameter, Values, declared};
use crate::diagnostics::{Error, Log, Result, listed, short};
use crate::input::constants::Constants;
use crate::output::msh::QuadMesh;
use crate::settings::{Settings, Unit};

/// The end of each template that draws a hull, and knows its sides above the water.
const HULL: &str = include_str!("../../geo/stock/hull.geo");

pub(crate) struct Shape {
    pub name: &'static str,
    pub about: &'static str,
    recipe: Recipe,
}

enum Recipe {
    Template(&'static str),
    Blocks(fn() -> Vec<Parameter>, fn(&Values) -> Result<QuadMesh>),
}

/// A section that a template draws, with the help of a second one if that is named.
macro_rules! template {
    ($name:literal $(+ $more:literal)?, $about:literal) => {{
        let text = concat!(
            include_str!(concat!("../../geo/stock/", $name, ".geo")),
            $("\n", include_str!(concat!("../../geo/stock/", $more, ".geo")))?
        );
        Shape { name: $name, about: $about, recipe: Recipe::Template(text) }
    }};
}

/// A block mesh whose parameters are the fields of a struct.
macro_rules! blocks {
    ($name:literal, $about:literal, $shape:ident { $($field:ident: $help:literal,)* }) => {{
        fn parameters() -> Vec<Parameter> {
            let usual = $shape::default();
            vec![$(Parameter {
                name: stringify!($field),
                default: short(usual.$field as f64),
                help: $help,
            },)*]
        }
        fn quads(values: &Values) -> Result<QuadMesh> {
            let mut shape = $shape::default();
            $(shape.$field.set(stringify!($field), values)?;)*
            shape.quads()
        }
        Shape { name: $name, about: $about, recipe: Recipe::Blocks(parameters, quads) }
    }};
}

pub(crate) static SHAPES: &[Shape] = &[
    template!("box" + "hull", "A floating rectangle"),
    template!("trapezoid" + "hull", "A hull with sloping sides, or a wedge"),
    template!("rounded" + "hull", "A rectangle with rounded bilges, or a semicircle"),
    template!("keels" + "hull", "A rectangle with a thin keel at each bilge"),
    template!("plate", "A thin plate, under the surface or through it"),
    template!("twin" + "hull", "Two rectangular hulls with a gap between them"),
    blocks!(
        "paper-rectangle",
        "The paper's half rectangle in five stretched blocks",
        Rectangle {
            beam: "The width of the whole body",
            draft: "From still water down to the bottom of the body",
            depth: "Of the water",
            truncation: "From the side of the body to the radiation boundary",
            lining: "The thickness of the two blocks on the body, in drafts",
            nrx: "Cells along each side of the two blocks on the body",
            nox: "Cells along the surface beyond them",
            noy: "Cells below them",
            stretch: "The ratio of successive cells towards the bed",
            stretch_x: "The ratio of successive cells towards the radiation boundary",
            corner_cell: "The length of the cells at the bilge; 0 for no grading",
            aspect: "The length of the cells at the bilge over their thickness",
            growth: "The ratio of successive cells away from the bilge",
        }
    ),
    blocks!(
        "paper-plate",
        "The paper's plate in unbounded fluid, on square cells",
        Plate {
            half_width: "Half the width of the plate; the mesh reaches twice as far",
            cells: "Cells along half of the plate",
        }
    ),
];

impl Shape {
    pub fn named(name: &str) -> Result<&'static Self> {
        SHAPES.iter().find(|shape| shape.name.eq_ignore_ascii_case(name)).ok_or_else(|| {
            let names = listed(SHAPES.iter().map(|shape| shape.name));
            let message = format!("'{name}' is no stock shape; choose from {names}");
            Error::new("unknown-shape", message)
        })
    }

    pub fn parameters(&self) -> Vec<Parameter> {
        match self.recipe {
            Recipe::Template(text) => declared(text),
            Recipe::Blocks(parameters, _) => parameters(),
        }
    }

    /// Whether its water is deep unless `depth` is set.
    pub fn is_deep_by_default(&self) -> bool {
        matches!(self.recipe, Recipe::Template(_))
    }

    /// The shape's files, which are in the settings' unit of length.
    pub fn files(
        &self,
        constants: &Constants,
        settings: &Settings,
        log: &mut Log,
    ) -> Result<Files> {
        let place = format!("stock:{}", self.name);
        let values = template::values(constants, &self.parameters(), &place)?;
        match self.recipe {
            Recipe::Template(text) if settings.equilibrium && text.ends_with(HULL) => {
                stock_afloat(text, values, settings, &place, log)
            }
            Recipe::Template(text) => {
                let preamble =
                    template::preamble(settings, settings.unit.map_or(1.0, Unit::in_metres));
                template::meshed(&(preamble + text), &values, &place, log)
            }
            Recipe::Blocks(_, quads) => {
                Ok(Files { geo: None, msh: quads(&values)?.to_msh().into(), rest: None })
            }
        }
    }
}

trait Field {
    /// Takes its value from `values`, if it is there.
    fn set(&mut self, name: &str, values: &Values) -> Result<()>;
}

impl Field for f64 {
    fn set(&mut self, name: &str, values: &Values) -> Result<()> {
        *self = values.get(name).copied().unwrap_or(*self);
        Ok(())
    }
}

impl Field for usize {
    fn set(&mut self, name: &str, values: &Values) -> Result<()> {
        let value = values.get(name).copied().unwrap_or(*self as f64);
        if value < 1.0 || value.fract() != 0.0 {
            let message = format!("{name} is {}; give a whole number of cells", short(value));
            return Err(Error::new("bad-shape", message));
        }
        *self = value as usize;
        Ok(())
    }
}

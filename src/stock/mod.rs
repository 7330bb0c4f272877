//! Stock shapes: sections that Gmsh meshes from a template, and the paper's block meshes.

mod blocks;

use std::collections::BTreeMap;
use std::path::Path;

pub(crate) use blocks::{Plate, Rectangle};

use crate::diagnostics::{Error, Log, Result, listed, short, suggestion};
use crate::input::geo::{Script, unknown_constant};
use crate::input::{gmsh, offsets};
use crate::output::msh::QuadMesh;

type Values = BTreeMap<String, f64>;

/// What every section's template ends with.
const WATER: &str = include_str!("../../geo/stock/water.geo");

pub(crate) struct Shape {
    pub name: &'static str,
    pub about: &'static str,
    recipe: Recipe,
}

enum Recipe {
    Template(&'static str),
    Blocks(fn() -> Vec<Parameter>, fn(&Values) -> Result<QuadMesh>),
}

pub(crate) struct Parameter {
    pub name: &'static str,
    /// A number, or an expression in other parameters.
    pub default: String,
    pub help: &'static str,
}

/// The files of a stock shape.
pub(crate) struct Files {
    pub geo: Option<String>,
    pub msh: Vec<u8>,
}

macro_rules! template {
    ($name:literal, $about:literal) => {{
        let text = include_str!(concat!("../../geo/stock/", $name, ".geo"));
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
    template!("box", "A floating rectangle"),
    template!("trapezoid", "A hull with sloping sides, or a wedge"),
    template!("rounded", "A rectangle with rounded bilges, or a semicircle"),
    template!("keels", "A rectangle with a thin keel at each bilge"),
    template!("plate", "A thin plate, under the surface or through it"),
    template!("twin", "Two rectangular hulls with a gap between them"),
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
            Recipe::Template(text) => declared(text).chain(declared(WATER)).collect(),
            Recipe::Blocks(parameters, _) => parameters(),
        }
    }

    pub fn files(&self, values: &Values, log: &mut Log) -> Result<Files> {
        let place = format!("stock:{}", self.name);
        all_known(values, &self.parameters(), &place)?;
        match self.recipe {
            Recipe::Template(text) => meshed(text, values, &place, log),
            Recipe::Blocks(_, quads) => {
                Ok(Files { geo: None, msh: quads(values)?.to_msh().into() })
            }
        }
    }
}

pub(crate) fn offset_parameters() -> Vec<Parameter> {
    let help = "Put still water this far above the lowest offset";
    let draft = Parameter { name: "draft", default: "still water at height 0".into(), help };
    [draft].into_iter().chain(declared(WATER)).collect()
}

/// The files of the section whose outline a CSV file lists.
pub(crate) fn from_offsets(path: &Path, values: &Values, log: &mut Log) -> Result<Files> {
    let place = path.display().to_string();
    all_known(values, &offset_parameters(), &place)?;
    let mut values = values.clone();
    let outline = offsets::read(path, values.remove("draft"), log)?;
    meshed(&crate::output::geo::section(&outline), &values, &place, log)
}

fn all_known(values: &Values, parameters: &[Parameter], place: &str) -> Result<()> {
    let names = || parameters.iter().map(|parameter| parameter.name);
    match values.keys().find(|name| names().all(|known| known != *name)) {
        Some(name) => Err(unknown_constant(place, name, &suggestion(name, names()))),
        None => Ok(()),
    }
}

fn meshed(section: &str, values: &Values, place: &str, log: &mut Log) -> Result<Files> {
    let mut script = Script::new(format!("{section}\n{WATER}"));
    for (name, &value) in values {
        script.set(name, value);
    }
    let geo = script.into_text();
    Ok(Files { msh: gmsh::mesh_text(&geo, place, log)?, geo: Some(geo) })
}

/// A template's parameters are its lines of the form `name = default; // help`.
fn declared(template: &'static str) -> impl Iterator<Item = Parameter> {
    template.lines().filter_map(|line| {
        let (name, rest) = line.split_once(" = ")?;
        let (default, help) = rest.split_once("; // ")?;
        let is_name = name.chars().all(|c| c.is_ascii_lowercase() || c == '_');
        is_name.then(|| Parameter { name, default: default.into(), help })
    })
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

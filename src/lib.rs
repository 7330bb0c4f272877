//! Wave loads on 2D sections with sharp edges.
#![allow(dead_code)]

mod diagnostics;
mod settings;

mod numerics;

mod element;

mod quadrature;

mod waves;

mod mesh;

mod domain;

mod space;

mod system;

mod hydro;

mod analysis;

mod input;

mod output;

mod stock;

mod study;

#[doc(hidden)]
pub mod cli;

pub use analysis::results;
pub use analysis::{Analysis, Run};
pub use diagnostics::{Error, Message, Progress, Result};
pub use mesh::Mesh;
pub use settings::*;

pub(crate) fn tune(name: &str, default: f64) -> f64 {
    std::env::var(format!("XT_{name}")).map_or(default, |v| v.parse().unwrap())
}

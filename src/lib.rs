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
    static ALL: std::sync::LazyLock<Vec<(String, f64)>> = std::sync::LazyLock::new(|| std::env::vars().filter_map(|(k, v)| Some((k.strip_prefix("XT_")?.to_string(), v.parse().ok()?))).collect());
    ALL.iter().find(|(k, _)| k == name).map_or(default, |x| x.1)
}

//! Wave loads on 2D sections with sharp edges.
#![allow(dead_code)]

mod diagnostics;
mod settings;

mod element;

mod mesh;

mod domain;

mod analysis;

mod input;

mod output;

mod stock;

#[doc(hidden)]
pub mod cli;

pub use analysis::results;
pub use analysis::{Analysis, Run};
pub use diagnostics::{Error, Message, Progress, Result};
pub use mesh::Mesh;
pub use settings::*;

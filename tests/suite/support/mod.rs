//! What the tests share: the binary, sketches of meshes, and measures of likeness.

pub mod afloat;
pub mod common;
pub mod likeness;
pub mod scenes;
pub mod sketch;
pub mod solving;
pub mod waters;

//! Tests of the whole product, as one binary so that it is linked once.

mod common;

mod outputs;
mod shapes;
mod studies;
mod usage;

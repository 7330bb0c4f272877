//! Tests of the whole product, as one binary so that it is linked once.

mod common;
mod likeness;
mod scenes;
mod sketch;

mod as_saved;
mod cases;
mod codes;
mod consistency;
mod corners;
mod exact;
mod exact_coastal;
mod exact_revolution;
mod exports;
mod fields;
mod fitting;
mod floating;
mod headings_and_losses;
mod invariance;
mod meaning;
mod outputs;
mod reader;
mod reference;
mod repairs;
mod retardation;
mod revolved_inputs;
mod roles;
mod scripts;
mod seas;
mod shapes;
mod sloshing;
mod studies;
mod sweep;
mod usage;

//! `report.html`: one file that works offline. It holds the numbers once, as JSON, and the
//! browser draws them as SVG.

mod page;
mod run;
mod study;

pub(crate) use run::{Heading, RunReport};
pub(crate) use study::{Section, StudyReport};

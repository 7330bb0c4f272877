//! `report.html`: one file that works offline. It holds the numbers once, as JSON, and the
//! browser draws them as SVG.

mod page;
mod run;
mod section;
mod study;

pub(crate) use run::{ReportHeading, RunReport, overdamped_remark, slow_drift_remark};
pub(crate) use section::ReportSection;
pub(crate) use study::StudyReport;

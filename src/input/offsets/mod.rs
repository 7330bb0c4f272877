//! Tables of offsets: the points of one section, or of each station of a hull.

mod blocks;
mod columns;
mod grid;
mod list;
mod read;
mod station;
#[cfg(test)]
mod tests;
mod titles;
mod units;
mod waterlines;

pub(crate) use read::{read, stations};
pub(crate) use station::{Station, bad};
pub(crate) use units::Scale;

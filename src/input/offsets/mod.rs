//! Tables of offsets: the points of one section, or of each station of a hull.

mod grid;
mod list;
mod read;
mod station;
mod titles;

pub(crate) use read::{read, stations};
pub(crate) use station::{Station, bad};

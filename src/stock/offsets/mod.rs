//! A section from a table of offsets: mirrored, smoothed, given keels, heeled and cut at the
//! surface, in that order.

mod afloat;
mod crossing;
mod halves;
mod keels;
mod meridian;
mod meshing;
mod outline;
mod script;
mod section;
mod spline;
mod stock_hull;
mod waterline;
mod wetted;

pub(crate) use section::{from_offsets, offset_parameters};
pub(super) use stock_hull::stock_afloat;

//! One table of every result's key, words, unit, natural size and accessor.
//!
//! The CSV files, studies, the terminal, the report and the error norm all read it, so a new result
//! needs only its field in [`results`](crate::results), its computation, and a row in [`table`].
//!
//! A [`Quantity`] is a row of the table. A [`Catalogue`] applies the table to one run, and gives an
//! [`Entry`] for each [`QuantityItem`] and load case in which the run has values. An entry becomes one
//! [`Column`] of real numbers, or two if it is complex.

mod catalogue;
mod column;
mod dimension;
mod error_norm;
mod items;
mod quantity;
pub(crate) mod table;
#[cfg(test)]
mod tests;

pub(crate) use catalogue::{Catalogue, Entry, NamedLoadCase, Scale};
pub(crate) use column::{Column, Reading, capitalised};
pub(crate) use dimension::{Dimension, NaturalSize, titled, typeset};
pub(crate) use error_norm::{ErrorNorm, LEAST_SIZE};
pub(crate) use items::QuantityItem;
pub(crate) use quantity::{Aspect, Band, ErrorKind, Over, Quantity, Record, State, Statistic};

//! The stated limits. Input beyond them is refused before any work is done.

pub const FILE_BYTES: u64 = 2 << 30;
pub const CELLS: usize = 2_000_000;
pub const FREQUENCIES: usize = 10_000;
/// The second-order transfer functions have an entry for each pair of these.
pub const QTF_FREQUENCIES: usize = 400;
pub const ORDER: usize = 8;
pub const TERMS: usize = 12;
pub const FOURIER_MODES: usize = 200;
pub const BODIES: usize = 32;
pub const PROBES: usize = 1_000;
pub const MOORINGS: usize = 1_000;
/// A year of a buoy's records, two to the hour, is within this.
pub const SPECTRA: usize = 20_000;
/// The size of the largest space that a run builds. It bounds the memory, at about 1.5 kB for each.
pub const UNKNOWNS: usize = 10_000_000;
/// The memory that the results of one run may take, or those of the runs of a study that share a solution.
pub const RESULT_BYTES: f64 = 16e9;

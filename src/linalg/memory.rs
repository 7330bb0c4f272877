//! Large blocks of memory.

/// Zeros to add to. `vec![0.0; len]` leaves them to the system, which maps a page once when `+=`
/// reads it and again when it writes, and the second time interrupts every other thread.
pub(super) fn written_zeros(len: usize) -> Vec<f64> {
    let mut zeros = Vec::new();
    zeros.resize(len, 0.0);
    zeros
}

/// Whether a job will get its memory. A refusal in the middle of it would abort the process.
///
/// The memory is asked for and given back untouched, which costs next to nothing.
pub(crate) fn can_allocate(bytes: usize) -> bool {
    let mut trial = Vec::<u8>::new();
    let is_given = trial.try_reserve_exact(bytes).is_ok();
    // Or the compiler may drop the request, and take it for granted.
    std::hint::black_box(&trial);
    is_given
}

#[test]
fn memory_that_no_system_has_is_refused() {
    assert!(can_allocate(1 << 20));
    assert!(!can_allocate(usize::MAX / 4));
}

//! The binary's allocator: mimalloc, with one compact pool for the blocks of a modest run.
//!
//! mimalloc gives each size of block up to 4 MB of its own, in huge pages that the system must
//! clear. That would be a tenth of a short run's time, and most of it on a virtual machine that
//! hands idle huge pages back to its host.

use std::alloc::{GlobalAlloc, Layout, System};
use std::ops::Range;
use std::ptr::NonNull;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use mimalloc::MiMalloc;
use talc::DefaultBinning;
use talc::base::Talc;
use talc::source::Manual;

/// Smaller blocks are too many to share a lock.
const LEAST: usize = 1 << 10;

/// When this much is in use, mimalloc takes the rest.
const POOL: usize = 64 << 20;

const HUGE_PAGE: usize = 2 << 20;

pub struct Allocator {
    pool: Mutex<Talc<Manual, DefaultBinning>>,
    addresses: OnceLock<Range<usize>>,
}

impl Allocator {
    pub const fn new() -> Self {
        Self { pool: Mutex::new(Talc::new(Manual)), addresses: OnceLock::new() }
    }

    fn pool(&self) -> MutexGuard<'_, Talc<Manual, DefaultBinning>> {
        self.pool.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn holds(&self, block: *mut u8) -> bool {
        self.addresses.get().is_some_and(|addresses| addresses.contains(&block.addr()))
    }

    fn pooled(&self, layout: Layout) -> Option<NonNull<u8>> {
        let mut pool = (layout.size() >= LEAST).then(|| self.pool())?;
        self.addresses.get_or_init(|| {
            // SAFETY: the size is not zero, and the block is the pool's alone for good.
            unsafe {
                let base = System.alloc(Layout::from_size_align_unchecked(POOL, HUGE_PAGE));
                // The shortest runs fit in the first two huge pages, which spare them many faults.
                #[cfg(target_os = "linux")]
                libc::madvise(base.cast(), 2 * HUGE_PAGE, libc::MADV_HUGEPAGE);
                let is_claimed = !base.is_null() && pool.claim(base, POOL).is_some();
                if is_claimed { base.addr()..base.addr() + POOL } else { 0..0 }
            }
        });
        // SAFETY: the size is not zero.
        unsafe { pool.try_allocate(on_cache_line(layout)) }
    }
}

/// faer reserves twice the processor's cache on a page boundary, and small products touch little of it.
fn is_scratch(layout: Layout) -> bool {
    layout.align() >= 4096
}

/// A vector load that crosses two lines costs as much as two.
fn on_cache_line(layout: Layout) -> Layout {
    layout.align_to(64).unwrap_or(layout)
}

// SAFETY: each block goes back, with the same layout, to the allocator whose addresses it has.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if is_scratch(layout) {
            return unsafe { System.alloc(layout) };
        }
        self.pooled(layout).map_or_else(|| unsafe { MiMalloc.alloc(layout) }, NonNull::as_ptr)
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        if is_scratch(layout) {
            return unsafe { System.alloc_zeroed(layout) };
        }
        let Some(block) = self.pooled(layout) else {
            return unsafe { MiMalloc.alloc_zeroed(layout) };
        };
        unsafe { block.write_bytes(0, layout.size()) };
        block.as_ptr()
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if is_scratch(layout) {
            unsafe { System.dealloc(block, layout) }
        } else if self.holds(block) {
            unsafe { self.pool().deallocate(block, on_cache_line(layout)) }
        } else {
            unsafe { MiMalloc.dealloc(block, layout) }
        }
    }
}

#[test]
fn blocks_stay_apart_in_the_pool_and_beyond_it() {
    let (allocator, mut random) = (Allocator::new(), fastrand::Rng::with_seed(4));
    let mut blocks: Vec<(*mut u8, Layout, u8)> = Vec::new();
    let mut pooled = [0, 0];
    for step in 0..600 {
        let layout =
            Layout::from_size_align(1 << random.usize(3..23), 1 << random.usize(0..8)).unwrap();
        // SAFETY: each block is used within its size, and freed once.
        unsafe {
            let (block, mark) = (allocator.alloc_zeroed(layout), random.u8(1..));
            let bytes = std::slice::from_raw_parts_mut(block, layout.size());
            assert!(block.addr() % layout.align() == 0 && bytes.iter().all(|&byte| byte == 0));
            bytes.fill(mark);
            blocks.push((block, layout, mark));
            if layout.size() >= LEAST {
                pooled[usize::from(allocator.holds(block))] += 1;
            }
            while step % 3 == 0 && !blocks.is_empty() {
                let (block, layout, mark) = blocks.swap_remove(random.usize(..blocks.len()));
                assert!(
                    std::slice::from_raw_parts(block, layout.size())
                        .iter()
                        .all(|&byte| byte == mark)
                );
                allocator.dealloc(block, layout);
                if step < 597 {
                    break;
                }
            }
        }
    }
    assert!(pooled[0] > 0 && pooled[1] > 0, "{pooled:?}");
}

//! The binary's allocator: mimalloc, with one compact pool for the blocks of a modest run.
//!
//! mimalloc gives each size of block up to 4 MB of its own, in huge pages that the system must
//! clear. That would be a tenth of a short run's time, and most of it on a virtual machine that
//! hands idle huge pages back to its host.

use std::alloc::{GlobalAlloc, Layout, System};
use std::ops::Range;
use std::ptr::NonNull;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use mimalloc::MiMalloc;
use talc::DefaultBinning;
use talc::base::Talc;
use talc::source::Manual;

/// Smaller blocks are too many to share a lock. The first of them fill one huge page in front of
/// the pool and are never used again, so that a short run does not wake mimalloc at all.
const LEAST: usize = 1 << 10;

/// When this much is in use, mimalloc takes the rest.
const POOL: usize = 64 << 20;

const HUGE_PAGE: usize = 2 << 20;

pub struct Allocator {
    pool: Mutex<Talc<Manual, DefaultBinning>>,
    /// Of that page and the pool; empty if the system refused them.
    addresses: OnceLock<Range<usize>>,
    /// How much of that page is given out.
    used: AtomicUsize,
}

impl Allocator {
    pub const fn new() -> Self {
        Self {
            pool: Mutex::new(Talc::new(Manual)),
            addresses: OnceLock::new(),
            used: AtomicUsize::new(0),
        }
    }

    fn pool(&self) -> MutexGuard<'_, Talc<Manual, DefaultBinning>> {
        self.pool.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn holds(&self, block: *mut u8) -> bool {
        self.addresses.get().is_some_and(|addresses| addresses.contains(&block.addr()))
    }

    fn addresses(&self) -> &Range<usize> {
        self.addresses.get_or_init(|| {
            // SAFETY: the size is not zero, and the block is the pool's alone for good.
            unsafe {
                let base = System.alloc(Layout::from_size_align_unchecked(POOL, HUGE_PAGE));
                // The shortest runs fit in the first three huge pages, which spare them many faults.
                #[cfg(target_os = "linux")]
                libc::madvise(base.cast(), 3 * HUGE_PAGE, libc::MADV_HUGEPAGE);
                let is_claimed = !base.is_null()
                    && self.pool().claim(base.add(HUGE_PAGE), POOL - HUGE_PAGE).is_some();
                if is_claimed { base.expose_provenance()..base.addr() + POOL } else { 0..0 }
            }
        })
    }

    fn pooled(&self, layout: Layout) -> Option<NonNull<u8>> {
        let start = self.addresses().start;
        if layout.size() >= LEAST {
            // SAFETY: the size is not zero.
            return unsafe { self.pool().try_allocate(on_cache_line(layout)) };
        }
        // Once the page is full, threads only read the count.
        if start == 0 || self.used.load(Ordering::Relaxed) >= HUGE_PAGE {
            return None;
        }
        let room = layout.size().next_multiple_of(16) + layout.align().saturating_sub(16);
        let first = self.used.fetch_add(room, Ordering::Relaxed);
        let address = (start + first).next_multiple_of(layout.align());
        NonNull::new(std::ptr::with_exposed_provenance_mut(address))
            .filter(|_| first + room <= HUGE_PAGE)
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
        } else if !self.holds(block) {
            unsafe { MiMalloc.dealloc(block, layout) }
        } else if layout.size() >= LEAST {
            unsafe { self.pool().deallocate(block, on_cache_line(layout)) }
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

#[test]
fn small_blocks_stay_apart_on_their_page_and_beyond_it() {
    let (allocator, mut random) = (Allocator::new(), fastrand::Rng::with_seed(5));
    let blocks = (0..6000).map(|_| {
        let layout =
            Layout::from_size_align(random.usize(1..LEAST), 1 << random.usize(0..8)).unwrap();
        // SAFETY: the size is not zero.
        let block = unsafe { allocator.alloc(layout) };
        assert_eq!(block.addr() % layout.align(), 0);
        block.addr()..block.addr() + layout.size()
    });
    let mut blocks = Vec::from_iter(blocks);
    let start = allocator.addresses().start;
    assert!(
        blocks[0].start < start + LEAST && !allocator.addresses().contains(&blocks[5999].start)
    );
    blocks.push(start + HUGE_PAGE..start + POOL);
    blocks.sort_by_key(|block| block.start);
    assert!(blocks.array_windows().all(|[own, next]| own.end <= next.start));
}

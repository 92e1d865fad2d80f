//! The program's allocator.

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Write;

use mimalloc::MiMalloc;

use crate::cli::outcome::{Failure, status};

/// Blocks of this size and more come from the system. mimalloc copies one that grows and keeps the old place for its
/// size class, where glibc extends or remaps it: on published ontologies that saves 3% of the time and 15% of the memory.
const LARGE: usize = if cfg!(target_env = "gnu") { 10 << 10 } else { usize::MAX };

/// mimalloc for small blocks. Running out of memory ends the process as a reached limit and not as a crash.
pub struct Allocator;

impl Allocator {
    /// Has glibc extend its heaps in large steps, where by default nearly every large block takes a system call.
    /// On published ontologies that saves 2% of the time, for 5% more memory.
    #[cfg_attr(
        all(target_os = "linux", target_env = "gnu"),
        expect(unsafe_code, reason = "the setting has no safe interface")
    )]
    pub fn reserve_ahead(&self) {
        // SAFETY: `mallopt` takes two integers, and sets a parameter under the heap's own lock.
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        let _ = unsafe { libc::mallopt(libc::M_TOP_PAD, 16 << 20) };
    }
}

/// Calls a method of the allocator that is responsible for blocks of `$size`.
macro_rules! by_size {
    ($size:expr, $($call:tt)+) => {
        if $size < LARGE { MiMalloc.$($call)+ } else { System.$($call)+ }
    };
}

#[expect(unsafe_code, reason = "stable Rust has no other hook for a failed allocation")]
// SAFETY: a block comes back with the size that it was given, so it goes to the allocator that made it. Calls and
// results are passed on unchanged, and nothing here unwinds.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { by_size!(layout.size(), alloc(layout)) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { by_size!(layout.size(), alloc_zeroed(layout)) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        if (layout.size() < LARGE) == (new_size < LARGE) {
            return granted(unsafe { by_size!(new_size, realloc(block, layout, new_size)) });
        }
        // SAFETY: the caller promises that the new layout is valid, and both blocks hold the bytes that are copied.
        unsafe {
            let moved = self.alloc(Layout::from_size_align_unchecked(new_size, layout.align()));
            moved.copy_from_nonoverlapping(block, layout.size().min(new_size));
            self.dealloc(block, layout);
            moved
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { by_size!(layout.size(), dealloc(block, layout)) }
    }
}

#[inline]
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() { out_of_memory() } else { block }
}

/// Must not allocate, nor wait for a lock that this thread may hold.
#[cold]
fn out_of_memory() -> ! {
    super::output::try_discard_unfinished();
    let _ = std::io::stderr().write_all(b"error: no answer: the system has no more memory to give\n");
    signal_hook::low_level::exit(status(&Err(Failure::Limit(String::new()))))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_block_keeps_its_bytes_as_it_grows_and_shrinks_past_the_limit() {
        let bytes = |count: usize| (0..count).map(|at| (at % 251) as u8);
        let mut block = Vec::new();
        for byte in bytes(100_000) {
            block.push(byte);
        }
        assert!(block.iter().copied().eq(bytes(100_000)));
        block.truncate(100);
        block.shrink_to_fit();
        assert!(block.into_iter().eq(bytes(100)));
    }
}

//! The program's allocator.

use std::alloc::{GlobalAlloc, Layout};
use std::io::Write;

use mimalloc::MiMalloc;

use crate::cli::outcome::{Failure, status};

/// mimalloc, except that running out of memory ends the process as a reached limit and not as a crash.
pub struct Allocator;

#[expect(unsafe_code, reason = "stable Rust has no other hook for a failed allocation")]
// SAFETY: every call is passed to `MiMalloc` unchanged, and so is every result. Nothing here unwinds.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { MiMalloc.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { MiMalloc.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        granted(unsafe { MiMalloc.realloc(block, layout, new_size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { MiMalloc.dealloc(block, layout) }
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

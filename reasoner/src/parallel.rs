//! Sharing a list of jobs among threads.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use absorb_kb::{Interrupt, STACK_BYTES};

/// The positions `0..count`, handed out in batches to whichever thread asks.
pub(crate) struct Batches {
    next: AtomicUsize,
    count: usize,
    size: usize,
}

impl Iterator for &Batches {
    type Item = Range<usize>;

    fn next(&mut self) -> Option<Range<usize>> {
        let start = self.next.fetch_add(self.size, Relaxed);
        (start < self.count).then(|| start..self.count.min(start + self.size))
    }
}

/// Runs `work` on up to `threads` threads, this one among them, until `count` jobs are done. A batch of
/// `batch_size` jobs should outweigh starting a thread.
pub(crate) fn share(
    threads: usize,
    count: usize,
    batch_size: usize,
    work: impl Fn(&Batches) -> Result<(), Interrupt> + Sync,
) -> Result<(), Interrupt> {
    if count == 0 {
        return Ok(());
    }
    let batches = Batches { next: AtomicUsize::new(0), count, size: batch_size };
    let run = || work(&batches).inspect_err(|_| batches.next.store(count, Relaxed));
    std::thread::scope(|scope| {
        // A thread that cannot be started leaves its share to the others.
        let spawn = |_| std::thread::Builder::new().stack_size(STACK_BYTES / 8).spawn_scoped(scope, run).ok();
        let helpers: Vec<_> = (1..threads.min(count.div_ceil(batch_size))).filter_map(spawn).collect();
        let own = run();
        let theirs = helpers
            .into_iter()
            .map(|helper| helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        theirs.fold(own, Result::and)
    })
}

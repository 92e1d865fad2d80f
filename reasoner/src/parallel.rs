//! Sharing a list of jobs among threads.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{panic, thread};

use absorb_kb::{Interrupt, STACK_BYTES};

/// The positions `0..count`, handed out in batches to whichever thread asks.
pub(crate) struct Batches {
    next: AtomicUsize,
    count: usize,
    size: usize,
}

impl Batches {
    fn new(count: usize, size: usize) -> Self {
        Self { next: AtomicUsize::new(0), count, size }
    }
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
    // The engines do not recurse on expressions, so a part of the full stack is enough.
    run(threads, STACK_BYTES / 8, Batches::new(count, batch_size), work).map(drop)
}

/// The results of `work` on each of `items`, in their order, or a failure. The work may recurse on expressions.
pub(crate) fn map<T: Sync, R: Send, E: Send>(
    items: &[T],
    threads: usize,
    work: impl Fn(&T) -> Result<R, E> + Sync,
) -> Result<Vec<R>, E> {
    let numbered = |position| Ok((position, work(&items[position])?));
    let shares = run(threads, STACK_BYTES, Batches::new(items.len(), 1), |batches| {
        batches.flatten().map(numbered).collect::<Result<Vec<_>, E>>()
    })?;
    let mut results: Vec<_> = shares.into_iter().flatten().collect();
    results.sort_by_key(|(position, _)| *position);
    Ok(results.into_iter().map(|(_, result)| result).collect())
}

/// What `work` gave on each thread. After a failure no further batch is handed out.
fn run<R: Send, E: Send>(
    threads: usize,
    stack_bytes: usize,
    batches: Batches,
    work: impl Fn(&Batches) -> Result<R, E> + Sync,
) -> Result<Vec<R>, E> {
    let Batches { count, size, .. } = batches;
    if count == 0 {
        return Ok(Vec::new());
    }
    let share = || work(&batches).inspect_err(|_| batches.next.store(count, Relaxed));
    thread::scope(|scope| {
        // A thread that cannot be started leaves its share to the others.
        let spawn = |_| thread::Builder::new().stack_size(stack_bytes).spawn_scoped(scope, share).ok();
        let helpers: Vec<_> = (1..threads.min(count.div_ceil(size))).filter_map(spawn).collect();
        let mut shares = vec![share()];
        shares.extend(
            helpers.into_iter().map(|it| it.join().unwrap_or_else(|cause| panic::resume_unwind(cause))),
        );
        shares.into_iter().collect()
    })
}

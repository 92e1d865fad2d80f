//! Room to recurse on deeply nested expressions, whatever stack the caller has.

use std::cell::Cell;
use std::ops::Deref;
use std::thread::{self, JoinHandle};
use std::{io, panic};

use absorb_kb::STACK_BYTES;

use crate::error::Fault;
use crate::{Error, ErrorKind, Result};

thread_local! {
    static HAS_LARGE_STACK: Cell<bool> = const { Cell::new(false) };
}

/// Starts a thread with a stack that is large enough for any input.
///
/// On any other thread, each call of this library starts and joins such a thread of its own. A caller
/// with many small questions saves that by asking them in `work`.
pub fn spawn<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<JoinHandle<T>> {
    large_thread().spawn(noting_the_stack(work)).map_err(no_thread)
}

/// Runs `work` on a large stack, and waits for it.
pub(crate) fn deep<T: Send>(work: impl FnOnce() -> Result<T, Fault> + Send) -> Result<T> {
    let work = || work().map_err(|Fault(error)| error);
    if HAS_LARGE_STACK.get() {
        return work();
    }
    thread::scope(|scope| {
        let worker = large_thread().spawn_scoped(scope, noting_the_stack(work)).map_err(no_thread)?;
        worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
    })
}

fn large_thread() -> thread::Builder {
    thread::Builder::new().stack_size(STACK_BYTES)
}

fn noting_the_stack<T>(work: impl FnOnce() -> T) -> impl FnOnce() -> T {
    || {
        HAS_LARGE_STACK.set(true);
        work()
    }
}

fn no_thread(error: io::Error) -> Error {
    Error::new(ErrorKind::Limit, format!("cannot start a thread: {error}"))
}

/// A value that is dropped on a large stack, because dropping an expression recurses too.
///
/// It is boxed, since starting a thread copies its work several times on the stack of the caller.
pub(crate) struct Deep<T: Send>(Option<Box<T>>);

impl<T: Send> Deep<T> {
    pub fn new(value: T) -> Self {
        Self(Some(Box::new(value)))
    }

    pub fn into_inner(mut self) -> T {
        *self.0.take().expect("only a drop takes the value")
    }
}

impl<T: Send> Deref for Deep<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.as_ref().expect("only a drop takes the value")
    }
}

impl<T: Send> Drop for Deep<T> {
    fn drop(&mut self) {
        // If no thread can be had, the value is dropped here after all.
        let value = self.0.take();
        let _ = deep(|| {
            drop(value);
            Ok(())
        });
    }
}

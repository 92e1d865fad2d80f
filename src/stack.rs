//! Room to recurse on deeply nested expressions, whatever stack the caller has.

use std::ops::Deref;
use std::{panic, thread};

use absorb_kb::STACK_BYTES;

use crate::error::Fault;
use crate::{Error, ErrorKind, Result};

/// Runs `work` on a thread with a large stack, and waits for it.
pub(crate) fn deep<T: Send>(work: impl FnOnce() -> Result<T, Fault> + Send) -> Result<T> {
    thread::scope(|scope| {
        let started = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        let worker = started
            .map_err(|error| Error::new(ErrorKind::Limit, format!("cannot start a thread: {error}")))?;
        worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload)).map_err(|Fault(error)| error)
    })
}

/// A value that is dropped on a large stack, because dropping an expression recurses too.
pub(crate) struct Deep<T: Send>(Option<T>);

impl<T: Send> Deep<T> {
    pub fn new(value: T) -> Self {
        Self(Some(value))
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
        let _ = deep(|| Ok(self.0.take().map(drop)));
    }
}

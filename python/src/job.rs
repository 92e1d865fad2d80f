//! Work on a thread of its own, which never touches the interpreter.

use std::any::Any;
use std::convert::Infallible;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::sync::{Mutex, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::errors::{Failure, Result};
use crate::values::IntoPython;

type Answer = Box<dyn for<'py> FnOnce(Python<'py>) -> PyResult<Bound<'py, PyAny>> + Send>;

/// A running call. Dropping it does not stop the work; cancelling its monitor does.
#[pyclass(frozen, generic, module = "absorb._native")]
pub struct Job {
    thread: Mutex<Option<JoinHandle<Result<Answer>>>>,
    /// It is disconnected when the work ends, also by a panic.
    ended: Mutex<Receiver<Infallible>>,
}

impl Job {
    pub fn start<T: IntoPython + Send + 'static>(
        work: impl FnOnce() -> absorb::Result<T> + Send + 'static,
    ) -> Result<Self> {
        let (working, ended) = channel();
        let thread = absorb::spawn(move || -> Result<Answer> {
            let _until_done = working;
            let value = work()?;
            Ok(Box::new(|py| value.into_python(py)))
        })?;
        Ok(Self { thread: Mutex::new(Some(thread)), ended: Mutex::new(ended) })
    }
}

fn panic_message(payload: &(dyn Any + Send)) -> &str {
    let owned = || payload.downcast_ref::<String>().map(String::as_str);
    payload.downcast_ref::<&str>().copied().or_else(owned).unwrap_or("a panic")
}

#[pymethods]
impl Job {
    /// Waits without the GIL for at most `seconds`, and tells whether the work has ended.
    fn wait(&self, py: Python<'_>, seconds: f64) -> bool {
        let patience = Duration::try_from_secs_f64(seconds).unwrap_or_default();
        let waited =
            py.detach(|| self.ended.lock().unwrap_or_else(PoisonError::into_inner).recv_timeout(patience));
        waited == Err(RecvTimeoutError::Disconnected)
    }

    /// Hands over the result, or raises the error. No thread is left then, so it is safe to fork.
    fn result<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let thread = self.thread.lock().unwrap_or_else(PoisonError::into_inner).take();
        let thread = thread.ok_or_else(|| PyRuntimeError::new_err("the job has handed over its result"))?;
        let answer =
            py.detach(|| thread.join()).map_err(|payload| Failure::bug(panic_message(&*payload)))??;
        answer(py)
    }
}

/// A job that panics, since no known input does. It lets the tests check a wheel as it was built.
#[pyfunction]
pub fn panic(message: String) -> Result<Job> {
    Job::start::<bool>(move || panic!("{message}"))
}

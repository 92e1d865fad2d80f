//! Work on a thread of its own, which never touches the interpreter.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::errors::{Failure, Result};
use crate::values::IntoPython;

type Outcome = Result<Box<dyn for<'py> FnOnce(Python<'py>) -> PyResult<Bound<'py, PyAny>> + Send>>;

/// A running call. Dropping it does not stop the work; cancelling its monitor does.
#[pyclass(frozen, generic, module = "absorb._native")]
pub struct Job(Arc<(Mutex<Option<Outcome>>, Condvar)>);

impl Job {
    pub fn start<T: IntoPython + Send + 'static>(
        work: impl FnOnce() -> absorb::Result<T> + Send + 'static,
    ) -> Result<Self> {
        let job = Self(Arc::default());
        let shared = Arc::clone(&job.0);
        absorb::spawn(move || {
            let outcome: Outcome = match catch_unwind(AssertUnwindSafe(work)) {
                Ok(Ok(value)) => Ok(Box::new(|py| value.into_python(py))),
                Ok(Err(error)) => Err(error.into()),
                Err(payload) => Err(Failure::bug(panic_message(&*payload))),
            };
            let (slot, ended) = &*shared;
            *slot.lock().unwrap_or_else(PoisonError::into_inner) = Some(outcome);
            ended.notify_all();
        })?;
        Ok(job)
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
        let ((slot, ended), patience) = (&*self.0, Duration::try_from_secs_f64(seconds).unwrap_or_default());
        py.detach(|| {
            let outcome = slot.lock().unwrap_or_else(PoisonError::into_inner);
            let waited = ended.wait_timeout_while(outcome, patience, |outcome| outcome.is_none());
            waited.unwrap_or_else(PoisonError::into_inner).0.is_some()
        })
    }

    /// Hands over the result of work that has ended, or raises its error.
    fn result<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let outcome = self.0.0.lock().unwrap_or_else(PoisonError::into_inner).take();
        outcome.ok_or_else(|| PyRuntimeError::new_err("the job has no result to hand over"))??(py)
    }
}

/// A job that panics, since no known input does. It lets the tests check a wheel as it was built.
#[pyfunction]
pub fn panic(message: String) -> Result<Job> {
    Job::start::<bool>(move || panic!("{message}"))
}

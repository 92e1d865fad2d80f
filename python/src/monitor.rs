//! The progress, warnings and cancellation of jobs.

use std::sync::{Arc, Mutex, PoisonError};

use absorb::{Event, Warning};
use pyo3::prelude::*;

use crate::values::IntoPython;

/// Keeps the warnings until Python asks, because they arise on threads that do not hold the GIL.
#[pyclass(frozen, module = "absorb._native")]
pub struct Monitor {
    pub inner: absorb::Monitor,
    warnings: Arc<Mutex<Vec<Warning>>>,
}

#[pymethods]
impl Monitor {
    #[new]
    fn new() -> Self {
        let warnings = Arc::<Mutex<Vec<Warning>>>::default();
        let heard = Arc::clone(&warnings);
        let inner = absorb::Monitor::observed(move |event| {
            if let Event::Warning(warning) = event {
                heard.lock().unwrap_or_else(PoisonError::into_inner).push(warning.clone());
            }
        });
        Self { inner, warnings }
    }

    fn cancel(&self) {
        self.inner.cancel();
    }

    fn progress(&self) -> (&'static str, usize, usize) {
        let progress = self.inner.progress();
        (progress.phase, progress.done, progress.total)
    }

    fn take_warnings<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let warnings = std::mem::take(&mut *self.warnings.lock().unwrap_or_else(PoisonError::into_inner));
        warnings.into_python(py)
    }
}

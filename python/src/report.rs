//! Results that can be written.

use std::path::PathBuf;
use std::sync::Arc;

use absorb::Format;
use pyo3::prelude::*;

use crate::errors::Result;
use crate::job::Job;

#[pyclass(frozen, module = "absorb._native")]
pub struct Report(Arc<dyn absorb::Report + Send + Sync>);

impl Report {
    pub fn new(report: impl absorb::Report + Send + Sync + 'static) -> Self {
        Self(Arc::new(report))
    }
}

#[pymethods]
impl Report {
    fn formats(&self) -> Vec<String> {
        self.0.formats().iter().map(Format::to_string).collect()
    }

    fn render(&self, format: &str) -> Result<Job> {
        let (report, format) = (Arc::clone(&self.0), format.parse()?);
        Job::start(move || report.render(format))
    }
}

/// The format that the extension of `path` stands for.
#[pyfunction]
pub fn format_of(path: PathBuf) -> Option<String> {
    Format::from_path(path).map(|format| format.to_string())
}

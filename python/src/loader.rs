//! Reading ontologies.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::errors::Result;
use crate::job::Job;
use crate::monitor::Monitor;
use crate::ontology::Ontology;
use crate::settings::tolerance_named;

/// One document: its bytes with a name for them, or a file.
#[derive(FromPyObject)]
pub enum Document {
    InMemory(PyBackedBytes, String),
    File(PathBuf),
}

#[pyclass(frozen, module = "absorb._native")]
pub struct Loader(absorb::Loader);

impl Loader {
    pub fn under(&self, monitor: &Monitor) -> absorb::Loader {
        self.0.clone().monitor(&monitor.inner)
    }
}

#[pymethods]
impl Loader {
    #[new]
    #[pyo3(signature = (*, catalog=None, ignore_imports=false, ignore_rules=false, labels=Some("en"), tolerance="normal"))]
    fn new(
        catalog: Option<PathBuf>,
        ignore_imports: bool,
        ignore_rules: bool,
        labels: Option<&str>,
        tolerance: &str,
    ) -> Result<Self> {
        let loader = absorb::Loader::new().ignore_imports(ignore_imports).ignore_rules(ignore_rules);
        let loader = loader.labels(labels).tolerance(tolerance_named(tolerance)?);
        Ok(Self(catalog.into_iter().fold(loader, absorb::Loader::catalog)))
    }

    fn merge(&self, monitor: &Monitor, paths: Vec<PathBuf>) -> Result<Job> {
        let loader = self.under(monitor);
        Job::start(move || loader.load(paths))
    }

    fn load(&self, monitor: &Monitor, document: Document) -> Result<Job> {
        let loader = self.under(monitor);
        Job::start(move || match document {
            Document::InMemory(bytes, name) => loader.parse(bytes, &name),
            Document::File(path) => loader.load([path]),
        })
    }

    fn load_conclusion(&self, monitor: &Monitor, document: Document, premise: &Ontology) -> Result<Job> {
        let (loader, premise) = (self.under(monitor), premise.0.clone());
        Job::start(move || match document {
            Document::InMemory(bytes, name) => loader.parse_conclusion(bytes, &name, &premise),
            Document::File(path) => loader.load_conclusion(path, &premise),
        })
    }
}

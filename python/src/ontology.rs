//! An ontology and its names.

use pyo3::prelude::*;

use crate::errors::Result;
use crate::job::Job;
use crate::report::Report;
use crate::values::IntoPython;

#[pyclass(frozen, module = "absorb._native")]
pub struct Ontology(pub absorb::Ontology);

#[pymethods]
impl Ontology {
    fn iri(&self) -> Option<&str> {
        self.0.iri()
    }

    fn axiom_count(&self) -> usize {
        self.0.axiom_count()
    }

    fn warnings<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.0.warnings().into_python(py)
    }

    /// The classes, the individuals, the object properties and the data properties.
    fn names(&self) -> Result<Job> {
        let it = self.0.clone();
        Job::start(move || Ok((it.classes(), it.individuals(), it.object_properties(), it.data_properties())))
    }

    fn report(&self) -> Report {
        Report::new(self.0.clone())
    }
}

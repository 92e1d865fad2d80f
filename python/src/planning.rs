//! Plans, profiles and comparisons.

use std::time::Duration;

use absorb::{Comparison, ErrorKind, Profile};
use pyo3::prelude::*;

use crate::errors::{Failure, Result};
use crate::job::Job;
use crate::monitor::Monitor;
use crate::ontology::Ontology;
use crate::report::Report;
use crate::settings::Settings;
use crate::values::IntoPython;

#[pyclass(frozen, module = "absorb._native")]
pub struct Plan(absorb::Plan);

#[pymethods]
impl Plan {
    /// The cost, its lower bound, and whether it is optimal.
    fn costs(&self) -> (f64, f64, bool) {
        (self.0.cost(), self.0.lower_bound(), self.0.is_optimal())
    }

    fn operators(&self) -> Vec<(&str, usize)> {
        self.0.operators().collect()
    }

    fn general<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.0.general().into_python(py)
    }

    fn steps(&self) -> Result<Job> {
        let plan = self.0.clone();
        Job::start(move || plan.steps())
    }

    fn report(&self) -> Report {
        Report::new(self.0.clone())
    }
}

#[pyfunction]
pub fn plan(monitor: &Monitor, ontology: &Ontology, settings: &Settings, verbose: bool) -> Result<Job> {
    let (ontology, settings) = (ontology.0.clone(), settings.under(monitor));
    let plan = if verbose { absorb::Plan::verbose } else { absorb::Plan::new };
    Job::start(move || plan(&ontology, &settings).map(Plan))
}

#[pyfunction]
pub fn profile(monitor: &Monitor, ontology: &Ontology, settings: &Settings) -> Result<Job> {
    let (ontology, settings) = (ontology.0.clone(), settings.under(monitor));
    Job::start(move || {
        let profile = Profile::new(&ontology, &settings)?;
        Ok((
            profile.steps(),
            profile.axioms().to_vec(),
            profile.interruption().map(str::to_owned),
            Report::new(profile),
        ))
    })
}

#[pyfunction]
pub fn compare(
    monitor: &Monitor,
    ontology: &Ontology,
    settings: &Settings,
    strategies: Option<Vec<String>>,
    limit: f64,
) -> Result<Job> {
    let (ontology, settings) = (ontology.0.clone(), settings.under(monitor));
    let strategies =
        strategies.unwrap_or_else(|| absorb::Settings::strategies().map(str::to_owned).collect());
    let limit =
        Duration::try_from_secs_f64(limit).ok().filter(|limit| !limit.is_zero()).ok_or_else(|| {
            Failure::setting(format!("limit must be a positive number of seconds, not {limit}"))
        })?;
    Job::start(move || {
        let comparison = Comparison::new(&ontology, &settings, strategies, limit)?;
        match comparison.agreement() {
            // That no strategy finished is in the table.
            Err(error) if error.kind() != ErrorKind::Limit => Err(error),
            _ => Ok(Report::new(comparison)),
        }
    })
}

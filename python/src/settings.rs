//! Keyword arguments as the library's settings.

use std::collections::BTreeMap;
use std::path::PathBuf;

use absorb::{Task, Tolerance};
use pyo3::prelude::*;

use crate::errors::{Failure, Result};
use crate::monitor::Monitor;

/// The one of `choices` that has this `name`.
pub fn choose<T: Clone>(setting: &str, name: &str, choices: &[(&str, T)]) -> Result<T> {
    choices.iter().find(|(known, _)| *known == name).map(|(_, choice)| choice.clone()).ok_or_else(|| {
        let known: Vec<_> = choices.iter().map(|(known, _)| *known).collect();
        Failure::setting(format!("unknown {setting} `{name}`; expected one of {}", known.join(", ")))
    })
}

pub fn tolerance_named(name: &str) -> Result<Tolerance> {
    let all = [("strict", Tolerance::Strict), ("normal", Tolerance::Normal), ("lenient", Tolerance::Lenient)];
    choose("tolerance", name, &all)
}

/// A task by its name, or `("sat", class)`.
#[derive(FromPyObject)]
enum TaskName {
    #[pyo3(annotation = "str")]
    Whole(String),
    #[pyo3(annotation = "tuple[str, str]")]
    OfClass(String, String),
}

impl TaskName {
    fn task(self) -> Result<Task> {
        match self {
            Self::Whole(name) => {
                let all = [
                    ("classify", Task::Classify),
                    ("realize", Task::Realize),
                    ("consistent", Task::Consistency),
                ];
                choose("task without a class", &name, &all)
            }
            Self::OfClass(name, class) => {
                choose("task for a class", &name, &[("sat", Task::Satisfiability(class))])
            }
        }
    }
}

/// Weights by name, or a TOML file of them.
#[derive(FromPyObject)]
enum Weights {
    #[pyo3(annotation = "dict[str, float]")]
    Named(BTreeMap<String, f64>),
    #[pyo3(annotation = "path")]
    File(PathBuf),
}

#[pyclass(frozen, module = "absorb._native")]
pub struct Settings(absorb::Settings);

impl Settings {
    pub fn under(&self, monitor: &Monitor) -> absorb::Settings {
        self.0.clone().monitor(&monitor.inner)
    }
}

#[pymethods]
impl Settings {
    #[new]
    #[pyo3(signature = (
        *, tolerance="normal", threads=None, verify=false, task=None, strategy=None, search=None, budget=None,
        weights=None, disable=Vec::new()
    ))]
    #[expect(clippy::too_many_arguments, reason = "they are keywords in Python")]
    fn new(
        tolerance: &str,
        threads: Option<isize>,
        verify: bool,
        task: Option<TaskName>,
        strategy: Option<&str>,
        search: Option<&str>,
        budget: Option<isize>,
        weights: Option<Weights>,
        disable: Vec<String>,
    ) -> Result<Self> {
        let task = task.map(TaskName::task).transpose()?.unwrap_or_default();
        let settings =
            absorb::Settings::new().tolerance(tolerance_named(tolerance)?).verify(verify).task(task);
        let settings = at_least(1, "threads", threads)?.into_iter().fold(settings, absorb::Settings::threads);
        let settings = at_least(0, "budget", budget)?.into_iter().fold(settings, absorb::Settings::budget);
        let settings = strategy.into_iter().try_fold(settings, absorb::Settings::strategy)?;
        let settings = search.into_iter().try_fold(settings, absorb::Settings::search)?;
        let settings = disable.iter().try_fold(settings, |settings, name| settings.disable(name))?;
        Ok(Self(match weights {
            Some(Weights::Named(weights)) => {
                weights.iter().try_fold(settings, |settings, (name, &value)| settings.weight(name, value))?
            }
            Some(Weights::File(path)) => settings.weights_file(path)?,
            None => settings,
        }))
    }
}

fn at_least(least: isize, setting: &str, number: Option<isize>) -> Result<Option<usize>> {
    match number {
        Some(number) if number < least => {
            Err(Failure::setting(format!("{setting} must be at least {least}, not {number}")))
        }
        _ => Ok(number.map(isize::unsigned_abs)),
    }
}

//! The questions to a reasoner.

use std::sync::Arc;

use absorb::{Depth, Facts, Relation};
use pyo3::prelude::*;

use crate::errors::Result;
use crate::job::Job;
use crate::monitor::Monitor;
use crate::ontology::Ontology;
use crate::report::Report;
use crate::settings::{Settings, choose};
use crate::values::IntoPython;

const RELATIONS: [(&str, Relation); 4] = [
    ("superclasses", Relation::Superclasses),
    ("equivalents", Relation::Equivalents),
    ("subclasses", Relation::Subclasses),
    ("instances", Relation::Instances),
];

#[pyclass(frozen, module = "absorb._native")]
pub struct Reasoner(Arc<absorb::Reasoner>);

#[pyfunction]
pub fn prepare(monitor: &Monitor, ontology: &Ontology, settings: &Settings) -> Result<Job> {
    let (ontology, settings) = (ontology.0.clone(), settings.under(monitor));
    Job::start(move || Ok(Reasoner(absorb::Reasoner::with_settings(&ontology, &settings)?.into())))
}

fn depth(direct: bool) -> Depth {
    if direct { Depth::Direct } else { Depth::All }
}

impl Reasoner {
    fn ask<T: IntoPython + Send + 'static>(
        &self,
        question: impl FnOnce(&absorb::Reasoner) -> absorb::Result<T> + Send + 'static,
    ) -> Result<Job> {
        let reasoner = Arc::clone(&self.0);
        Job::start(move || question(&reasoner))
    }
}

#[pymethods]
impl Reasoner {
    fn warnings<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.0.warnings().into_python(py)
    }

    fn is_consistent(&self) -> Result<Job> {
        self.ask(absorb::Reasoner::is_consistent)
    }

    fn is_satisfiable(&self, expression: String) -> Result<Job> {
        self.ask(move |reasoner| reasoner.is_satisfiable(&expression))
    }

    fn is_subclass(&self, sub: String, sup: String) -> Result<Job> {
        self.ask(move |reasoner| reasoner.is_subclass(&sub, &sup))
    }

    fn entails(&self, conclusion: &Ontology) -> Result<Job> {
        let conclusion = conclusion.0.clone();
        self.ask(move |reasoner| reasoner.entails(&conclusion))
    }

    fn classify(&self, properties: bool) -> Result<Job> {
        let classify = if properties {
            absorb::Reasoner::hierarchy_with_properties
        } else {
            absorb::Reasoner::hierarchy
        };
        self.ask(move |reasoner| classify(reasoner).map(Report::new))
    }

    fn realize(&self, direct: bool, values: bool, same: bool) -> Result<Job> {
        let facts =
            [Some(Facts::Types(depth(direct))), same.then_some(Facts::Same), values.then_some(Facts::Values)];
        self.ask(move |reasoner| {
            reasoner.realize(&Vec::from_iter(facts.into_iter().flatten())).map(Report::new)
        })
    }

    /// A list of names for each of `relations`.
    fn query(&self, expression: String, relations: Vec<String>, direct: bool) -> Result<Job> {
        let relations = relations.iter().map(|name| choose("relation", name, &RELATIONS));
        let (relations, depth) = (relations.collect::<Result<Vec<_>>>()?, depth(direct));
        self.ask(move |reasoner| {
            // A single list of a named class is a look-up, while a query takes a pass over the names.
            Ok(match relations[..] {
                [Relation::Superclasses] => vec![reasoner.superclasses(&expression, depth)?],
                [Relation::Equivalents] => vec![reasoner.equivalents(&expression)?],
                [Relation::Subclasses] => vec![reasoner.subclasses(&expression, depth)?],
                [Relation::Instances] => vec![reasoner.instances(&expression, depth)?],
                _ => reasoner
                    .query(&expression, &relations, depth)?
                    .lists()
                    .map(|(_, names)| names.to_vec())
                    .collect(),
            })
        })
    }

    fn types(&self, individual: String, direct: bool) -> Result<Job> {
        self.ask(move |reasoner| reasoner.types(&individual, depth(direct)))
    }

    fn values(&self, individual: String) -> Result<Job> {
        self.ask(move |reasoner| reasoner.values(&individual))
    }

    fn diagnose(&self, most: usize) -> Result<Job> {
        self.ask(move |reasoner| reasoner.diagnose(most))
    }

    fn justify(&self, sub: String, sup: String, most: usize) -> Result<Job> {
        self.ask(move |reasoner| reasoner.justify(&sub, &sup, most))
    }

    fn justify_value(&self, individual: String, property: String, value: String, most: usize) -> Result<Job> {
        self.ask(move |reasoner| reasoner.justify_value(&individual, &property, &value, most))
    }
}

//! The library's results as Python objects, most of them of the classes in `absorb._values`.

use absorb::{
    BlamedAxiom, Finding, FindingKind, Findings, Location, Name, PlanStep, Statement, Value, Warning,
    WarningKind,
};
use pyo3::IntoPyObjectExt;
use pyo3::call::PyCallArgs;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyList;

use crate::errors::Failure;
use crate::ontology::Ontology;
use crate::planning::Plan;
use crate::reasoner::Reasoner;
use crate::report::Report;

type Object<'py> = PyResult<Bound<'py, PyAny>>;

/// Like PyO3's own conversion, which cannot be implemented here for the library's types.
pub trait IntoPython {
    fn into_python(self, py: Python<'_>) -> Object<'_>;
}

fn make<'py>(py: Python<'py>, class: &str, arguments: impl PyCallArgs<'py>) -> Object<'py> {
    static MODULE: PyOnceLock<Py<PyModule>> = PyOnceLock::new();
    let module = MODULE.get_or_try_init(py, || py.import("absorb._values").map(Bound::unbind))?;
    module.bind(py).getattr(class)?.call1(arguments)
}

macro_rules! as_it_is {
    ($($type:ty),*) => {$(
        impl IntoPython for $type {
            fn into_python(self, py: Python<'_>) -> Object<'_> {
                self.into_bound_py_any(py)
            }
        }
    )*};
}

as_it_is!(bool, u64, String, Plan, Reasoner, Report);

macro_rules! tuple {
    ($($type:ident $position:tt),*) => {
        impl<$($type: IntoPython),*> IntoPython for ($($type),*) {
            fn into_python(self, py: Python<'_>) -> Object<'_> {
                ($(self.$position.into_python(py)?),*).into_bound_py_any(py)
            }
        }
    };
}

tuple!(A 0, B 1);
tuple!(A 0, B 1, C 2);
tuple!(A 0, B 1, C 2, D 3);

impl<T: IntoPython> IntoPython for Option<T> {
    fn into_python(self, py: Python<'_>) -> Object<'_> {
        self.map(|value| value.into_python(py)).transpose()?.into_bound_py_any(py)
    }
}

impl<T: IntoPython> IntoPython for Vec<T> {
    fn into_python(self, py: Python<'_>) -> Object<'_> {
        let list = PyList::empty(py);
        self.into_iter().try_for_each(|item| list.append(item.into_python(py)?))?;
        Ok(list.into_any())
    }
}

impl<T: IntoPython + Clone> IntoPython for &[T] {
    fn into_python(self, py: Python<'_>) -> Object<'_> {
        self.to_vec().into_python(py)
    }
}

impl IntoPython for absorb::Ontology {
    fn into_python(self, py: Python<'_>) -> Object<'_> {
        Ontology(self).into_bound_py_any(py)
    }
}

impl IntoPython for Name {
    fn into_python(self, py: Python<'_>) -> Object<'_> {
        make(py, "Name", (self.iri(), self.to_string(), self.label(), self.is_deprecated()))
    }
}

impl IntoPython for Value {
    fn into_python(self, py: Python<'_>) -> Object<'_> {
        match self {
            Self::Individual(name) => name.into_python(py),
            Self::Literal { lexical, datatype } => make(py, "literal_of", (lexical, datatype)),
            other => Err(Failure::bug(&format!("{other:?} has no counterpart in Python")).into()),
        }
    }
}

impl IntoPython for Statement {
    fn into_python(self, py: Python<'_>) -> Object<'_> {
        let (file, line) = (self.location().map(Location::file), self.location().and_then(Location::line));
        make(py, "Axiom", (self.to_string(), file, line))
    }
}

impl IntoPython for PlanStep {
    fn into_python(self, py: Python<'_>) -> Object<'_> {
        let Self { axiom, before, operator, triggers, after, cost, .. } = self;
        make(py, "PlanStep", (axiom.into_python(py)?, before, operator, triggers, after, cost))
    }
}

impl IntoPython for BlamedAxiom {
    fn into_python(self, py: Python<'_>) -> Object<'_> {
        let Self { axiom, steps, forecast, why, advice, .. } = self;
        make(py, "BlamedAxiom", (axiom.into_python(py)?, steps, forecast, why, advice))
    }
}

impl IntoPython for Finding {
    fn into_python(self, py: Python<'_>) -> Object<'_> {
        let kind = match self.kind() {
            FindingKind::Inconsistent => "inconsistent",
            FindingKind::Unsatisfiable => "unsatisfiable",
            FindingKind::Subsumption => "subsumption",
            FindingKind::Membership => "membership",
            FindingKind::EmptyProperty => "empty-property",
            FindingKind::Equivalence => "equivalence",
            FindingKind::Value => "value",
            FindingKind::Equality => "equality",
            _ => "other",
        };
        let justifications: Vec<_> = self.justifications().iter().map(|found| found.axioms()).collect();
        let (subjects, followers) = (self.subjects().into_python(py)?, self.followers().into_python(py)?);
        make(py, "Finding", (kind, self.claim(), subjects, justifications.into_python(py)?, followers))
    }
}

/// The findings, and their report.
impl IntoPython for Findings {
    fn into_python(self, py: Python<'_>) -> Object<'_> {
        (self.iter().cloned().collect::<Vec<_>>(), Report::new(self)).into_python(py)
    }
}

impl IntoPython for Warning {
    fn into_python(self, py: Python<'_>) -> Object<'_> {
        let kind = match self.kind() {
            WarningKind::Rules => "rules",
            WarningKind::MissingImport => "missing-import",
            WarningKind::Unmapped => "unmapped",
            WarningKind::Assumption => "assumption",
            WarningKind::Datatype => "datatype",
            WarningKind::OutsideDl => "outside-dl",
            _ => "other",
        };
        let class = if self.leaves_out_logic() { "IgnoredLogicWarning" } else { "OntologyWarning" };
        py.import("absorb._errors")?.call_method1(class, (self.to_string(), kind))
    }
}

//! `absorb reason`.

use absorb::{Equivalences, Keep, Tautologies};
use pyo3::prelude::*;

use crate::errors::Result;
use crate::job::Job;
use crate::loader::{Document, Loader};
use crate::monitor::Monitor;
use crate::report::Report;
use crate::settings::{Settings, choose};

#[pyclass(frozen, module = "absorb._native")]
pub struct ReasonOptions(absorb::ReasonOptions);

#[pymethods]
impl ReasonOptions {
    #[new]
    #[pyo3(signature = (
        *, axiom_generators, include_indirect, remove_redundant_subclass_axioms, equivalent_classes_allowed,
        exclude_tautologies, exclude_owl_thing, exclude_duplicate_axioms, exclude_external_entities,
        annotate_inferred_axioms, keep
    ))]
    #[expect(clippy::too_many_arguments, reason = "they are keywords in Python")]
    fn new(
        axiom_generators: Vec<String>,
        include_indirect: bool,
        remove_redundant_subclass_axioms: bool,
        equivalent_classes_allowed: &str,
        exclude_tautologies: &str,
        exclude_owl_thing: bool,
        exclude_duplicate_axioms: bool,
        exclude_external_entities: bool,
        annotate_inferred_axioms: bool,
        keep: &str,
    ) -> Result<Self> {
        let equivalences = [
            ("all", Equivalences::All),
            ("none", Equivalences::None),
            ("asserted-only", Equivalences::AssertedOnly),
        ];
        let tautologies =
            [("none", Tautologies::None), ("structural", Tautologies::Structural), ("all", Tautologies::All)];
        let parts = [("all", Keep::All), ("annotations", Keep::Annotations), ("header", Keep::Header)];
        let mut options = absorb::ReasonOptions::default();
        options.axiom_generators =
            axiom_generators.iter().map(|name| name.parse()).collect::<absorb::Result<_>>()?;
        options.include_indirect = include_indirect;
        options.remove_redundant_subclass_axioms = remove_redundant_subclass_axioms;
        options.equivalent_classes_allowed =
            choose("equivalent_classes_allowed", equivalent_classes_allowed, &equivalences)?;
        options.exclude_tautologies = choose("exclude_tautologies", exclude_tautologies, &tautologies)?;
        options.exclude_owl_thing = exclude_owl_thing;
        options.exclude_duplicate_axioms = exclude_duplicate_axioms;
        options.exclude_external_entities = exclude_external_entities;
        options.annotate_inferred_axioms = annotate_inferred_axioms;
        options.keep = choose("keep", keep, &parts)?;
        Ok(Self(options))
    }

    /// Gives the result with what was added and removed, or else the rejection.
    fn reason(
        &self,
        monitor: &Monitor,
        loader: &Loader,
        document: Document,
        settings: &Settings,
    ) -> Result<Job> {
        let (options, loader, settings) = (self.0.clone(), loader.under(monitor), settings.under(monitor));
        Job::start(move || {
            let document = match document {
                Document::InMemory(bytes, name) => loader.parse_document(bytes, &name),
                Document::File(path) => loader.load_document(path),
            };
            Ok(match document?.reason(&options, &settings)? {
                Ok(reasoned) => (Some((reasoned.added(), reasoned.removed()?, Report::new(reasoned))), None),
                Err(it) => (None, Some((it.findings, it.unsatisfiable_classes, it.empty_properties))),
            })
        })
    }
}

//! What the commands share: loading, making reasoners, and reporting what was ignored.

use std::cell::{Ref, RefCell};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use absorb_domains::Task;
use absorb_kb::syntax::{Axiom, Ontology};
use absorb_kb::{ClassId, Control, KnowledgeBase, Phase};
use absorb_owl::LoadOptions;
use absorb_reasoner::{Inquiry, Reasoner, Settings};

use super::arguments::Flags;
use super::outcome::Failure;
use super::process::console;
use crate::{Tolerance, Warning};

/// One run of the program.
///
/// It hands out ontologies and reasoners that are never dropped, because the process ends sooner that way.
pub struct Session {
    flags: Flags,
    pub control: Control,
    warnings: RefCell<Vec<Warning>>,
}

fn keep<T>(value: T) -> &'static mut T {
    Box::leak(Box::new(value))
}

impl Session {
    pub fn new(flags: Flags, control: Control) -> Self {
        Self { flags, control, warnings: RefCell::default() }
    }

    /// Reads and merges `files`.
    pub fn load(&self, files: &[PathBuf]) -> Result<&'static mut Ontology, Failure> {
        let loaded = absorb_owl::load(files, &self.load_options())?;
        self.report(loaded.warnings.iter().map(Warning::of_reader))?;
        Ok(keep(loaded.ontology))
    }

    /// Reads axioms in the vocabulary of `premise`.
    pub fn load_conclusion(&self, file: &Path, premise: &mut Ontology) -> Result<Vec<Axiom>, Failure> {
        let (axioms, warnings) = absorb_owl::load_conclusion(file, premise, &self.load_options())?;
        self.report(warnings.iter().map(Warning::of_reader))?;
        Ok(axioms)
    }

    /// The settings that the flags ask for.
    pub fn settings(&self, task: Task) -> Result<Settings, Failure> {
        let threads = self.flags.threads.map_or_else(crate::settings::cores, usize::from);
        Ok(Settings { plan: self.flags.plan.settings(task)?, threads, control: self.control.clone() })
    }

    /// A reasoner for the named classes and individuals. The ontology loses its axioms, to save memory.
    pub fn reasoner(&self, ontology: &mut Ontology, task: Task) -> Result<&'static Reasoner, Failure> {
        let (kb, settings) = (self.normalise(ontology)?, self.settings(task)?);
        (ontology.axioms, ontology.locations) = Default::default();
        let reasoner = keep(Reasoner::from_knowledge_base(kb, &ontology.vocabulary, &settings)?);
        self.report_datatypes(reasoner.data_warnings())?;
        Ok(reasoner)
    }

    /// A reasoner for any question. It takes over the whole ontology.
    pub fn inquiry(&self, ontology: &mut Ontology, task: Task) -> Result<&'static Inquiry, Failure> {
        let inquiry = keep(Inquiry::new(Arc::new(std::mem::take(ontology)), self.settings(task)?)?);
        self.report(self.tolerance().leave_out(inquiry.ontology(), inquiry.reasoner().violations())?)?;
        self.report_datatypes(inquiry.reasoner().data_warnings())?;
        Ok(inquiry)
    }

    /// The normal form. Axioms outside OWL 2 DL are refused, or listed and left out under `--lenient`.
    pub fn normalise(&self, ontology: &Ontology) -> Result<KnowledgeBase, Failure> {
        self.control.enter(Phase::Normalising, 0);
        let kb = KnowledgeBase::new(ontology);
        self.report(self.tolerance().leave_out(ontology, &kb.violations)?)?;
        Ok(kb)
    }

    /// Reports the datatypes, facets and literals that are not interpreted.
    pub fn report_datatypes(&self, warnings: &[impl ToString]) -> Result<(), Failure> {
        self.report(warnings.iter().map(Warning::of_datatype))
    }

    /// Prints the `warnings` that are new, or refuses them under `--strict`.
    fn report(&self, warnings: impl IntoIterator<Item = Warning>) -> Result<(), Failure> {
        let mut known = self.warnings.borrow_mut();
        let new: Vec<_> = warnings.into_iter().filter(|warning| !known.contains(warning)).collect();
        self.tolerance().accept(&new)?;
        new.iter().for_each(|warning| self.warn(warning));
        known.extend(new);
        Ok(())
    }

    /// All that was reported.
    pub fn warnings(&self) -> Ref<'_, Vec<Warning>> {
        self.warnings.borrow()
    }

    /// Prints a warning, unless the run is quiet.
    pub fn warn(&self, message: &dyn std::fmt::Display) {
        if !self.flags.quiet {
            console::warning(message);
        }
    }

    /// Prints a remark on a result, unless the run is quiet.
    pub fn note(&self, message: &dyn std::fmt::Display) {
        if !self.flags.quiet {
            console::note(message);
        }
    }

    fn tolerance(&self) -> Tolerance {
        match self.flags {
            Flags { strict: true, .. } => Tolerance::Strict,
            Flags { lenient: true, .. } => Tolerance::Lenient,
            _ => Tolerance::Normal,
        }
    }

    fn load_options(&self) -> LoadOptions {
        let Flags { catalog, ignore_imports, .. } = &self.flags;
        LoadOptions {
            catalog: catalog.clone(),
            ignore_imports: *ignore_imports,
            control: self.control.clone(),
        }
    }
}

/// The class that an IRI, a prefixed name, a unique local name or a label stands for.
pub fn resolve_class(text: &str, ontology: &Ontology) -> Result<ClassId, Failure> {
    absorb_owl::manchester::resolve_class(text, ontology).map_err(|error| Failure::Refused(error.to_string()))
}

//! The library's reasoner.

use std::fmt;
use std::sync::Arc;

use absorb_kb::syntax::{self, Axiom, ClassExpr};
use absorb_kb::{AxiomId, ClassId, Control};
use absorb_owl::manchester::Renderer;
use absorb_reasoner::{Inquiry, InquiryError, Taxonomy, applicable_rules};

use crate::error::Fault;
use crate::expression::Expressions;
use crate::stack::{Deep, deep};
use crate::{Error, ErrorKind, Name, Ontology, Result, Settings, Statement, Warning};

/// How far from a class or individual to look.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Depth {
    /// Only at what has no named class in between.
    Direct,
    /// At everything.
    All,
}

impl Depth {
    pub(crate) fn inner(self) -> absorb_reasoner::Depth {
        match self {
            Self::Direct => absorb_reasoner::Depth::Direct,
            Self::All => absorb_reasoner::Depth::All,
        }
    }
}

/// Answers questions about one ontology, from any number of threads.
///
/// Consistency, the hierarchy and the types are computed once, when first needed. A list for a complex
/// expression costs a classification of its own; a yes or no costs only the axioms that bear on it.
///
/// An inconsistent ontology entails everything and has no satisfiable class. Asking it for a list fails
/// with [`ErrorKind::Inconsistent`].
pub struct Reasoner {
    ontology: Ontology,
    engine: Deep<Engine>,
    settings: Settings,
    warnings: Vec<Warning>,
}

enum Engine {
    WithAxioms(Box<Inquiry>),
    Lean(Box<absorb_reasoner::Reasoner>),
}

impl Engine {
    fn reasoner(&self) -> &absorb_reasoner::Reasoner {
        match self {
            Self::WithAxioms(inquiry) => inquiry.reasoner(),
            Self::Lean(reasoner) => reasoner,
        }
    }
}

impl Reasoner {
    /// A reasoner with the default [`Settings`].
    pub fn new(ontology: &Ontology) -> Result<Self> {
        Self::with_settings(ontology, &Settings::new())
    }

    /// Plans the absorption and prepares the rules. No question is answered yet.
    pub fn with_settings(ontology: &Ontology, settings: &Settings) -> Result<Self> {
        deep(|| {
            let inquiry = Inquiry::new(Arc::clone(ontology.syntax()), settings.engine_for(ontology)?)?;
            let warnings = settings.leave_out(ontology, inquiry.reasoner().violations())?;
            Self::assemble(ontology.clone(), Engine::WithAxioms(inquiry.into()), settings, warnings)
        })
    }

    /// A reasoner that needs less memory, because it frees the axioms of an ontology that has no other handle.
    ///
    /// It decides consistency and questions on named classes, and gives the hierarchy and the types. Any other
    /// question needs the axioms, and fails with [`ErrorKind::Question`].
    pub fn lean(ontology: Ontology, settings: &Settings) -> Result<Self> {
        deep(|| {
            let engine = settings.engine_for(&ontology)?;
            let (kb, warnings) = settings.normalise(&ontology)?;
            let needs_axioms =
                engine.verify.is_some() || applicable_rules(ontology.syntax()).next().is_some();
            let ontology = if needs_axioms { ontology } else { ontology.release_axioms() };
            let reasoner = absorb_reasoner::Reasoner::from_knowledge_base(kb, ontology.syntax(), &engine)?;
            Self::assemble(ontology, Engine::Lean(reasoner.into()), settings, warnings)
        })
    }

    fn assemble(
        ontology: Ontology,
        engine: Engine,
        settings: &Settings,
        mut warnings: Vec<Warning>,
    ) -> Result<Self, Fault> {
        warnings.extend(Warning::of_datatypes(engine.reasoner().data_warnings()));
        settings.warn(&warnings)?;
        Ok(Self { ontology, engine: Deep::new(engine), settings: settings.clone(), warnings })
    }

    /// All that was ignored or assumed, from reading on.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Whether the answers take all of the ontology's logic into account.
    pub fn is_complete(&self) -> bool {
        !self.warnings.iter().any(Warning::leaves_out_logic)
    }

    /// Whether the ontology has a model.
    pub fn is_consistent(&self) -> Result<bool> {
        self.ask(|| Ok(self.engine().is_consistent()?))
    }

    /// Whether `class` can have a member.
    pub fn is_satisfiable(&self, class: &str) -> Result<bool> {
        Ok(!self.is_subclass(class, "http://www.w3.org/2002/07/owl#Nothing")?)
    }

    /// Whether every member of `sub` is in `sup`.
    pub fn is_subclass(&self, sub: &str, sup: &str) -> Result<bool> {
        self.ask(|| {
            let (mut expressions, reasoner) = (self.expressions(), self.engine());
            match (expressions.parse(sub)?, expressions.parse(sup)?) {
                (ClassExpr::Class(class), ClassExpr::NOTHING) => Ok(!reasoner.is_satisfiable(class)?),
                (ClassExpr::Class(sub), ClassExpr::Class(sup)) => Ok(reasoner.is_subclass(sub, sup)?),
                (sub, sup) => {
                    let verdict =
                        self.inquiry()?.entails(expressions.names(), &[Axiom::SubClassOf(sub, sup)])?;
                    self.warn_of_data(&verdict.data_warnings)?;
                    Ok(verdict.unentailed.is_none())
                }
            }
        })
    }

    /// Whether every logical axiom of `conclusion` follows. Its anonymous individuals are existential.
    ///
    /// A conclusion in RDF has to declare its own properties, unless it was read by
    /// [`Loader::load_conclusion`](crate::Loader::load_conclusion).
    pub fn entails(&self, conclusion: &Ontology) -> Result<bool> {
        Ok(self.first_unentailed(conclusion)?.is_none())
    }

    /// The first axiom of `conclusion` that does not follow; none if the ontology [`entails`](Self::entails) it.
    pub fn first_unentailed(&self, conclusion: &Ontology) -> Result<Option<Statement>> {
        self.ask(|| {
            self.settings.warn(conclusion.warnings())?;
            let written = &**conclusion.syntax();
            let mut names = self.syntax().vocabulary.clone();
            let axioms: Vec<_> =
                written.axioms.iter().map(|it| names.import(&written.vocabulary, it)).collect();
            let shown = |position| Statement::new(written, &Renderer::new(written), AxiomId(position as u32));
            let verdict = self.inquiry()?.entails(&names, &axioms).map_err(|error| match error {
                InquiryError::OutsideDl { position, reason } => {
                    let (title, axiom) = (conclusion.title(), shown(position));
                    let cause = format!("{title} is outside OWL 2 DL: {reason}\n  {axiom}");
                    Fault(Error::new(ErrorKind::Question, cause).at(axiom.location().cloned()))
                }
                interrupt => interrupt.into(),
            })?;
            self.warn_of_data(&verdict.data_warnings)?;
            Ok(verdict.unentailed.map(shown))
        })
    }

    /// The classes that can have no member, without `owl:Nothing`.
    pub fn unsatisfiable_classes(&self) -> Result<Vec<Name>> {
        self.ask(|| {
            let empty = self.taxonomy()?.equivalents(ClassId::NOTHING).iter().copied();
            Ok(self.ontology.class_names(empty.filter(|&class| class != ClassId::NOTHING)))
        })
    }

    /// Runs `question` on a large stack, unless the work was cancelled.
    pub(crate) fn ask<T: Send>(&self, question: impl FnOnce() -> Result<T, Fault> + Send) -> Result<T> {
        deep(|| {
            self.control().check()?;
            question()
        })
    }

    pub(crate) fn ontology(&self) -> &Ontology {
        &self.ontology
    }

    pub(crate) fn syntax(&self) -> &syntax::Ontology {
        self.ontology.syntax()
    }

    pub(crate) fn control(&self) -> &Control {
        self.settings.control()
    }

    pub(crate) fn engine(&self) -> &absorb_reasoner::Reasoner {
        self.engine.reasoner()
    }

    pub(crate) fn inquiry(&self) -> Result<&Inquiry> {
        match &*self.engine {
            Engine::WithAxioms(inquiry) => Ok(inquiry),
            Engine::Lean(_) => Err(Error::new(
                ErrorKind::Question,
                "the question needs the axioms, which a lean reasoner has freed",
            )),
        }
    }

    pub(crate) fn expressions(&self) -> Expressions<'_> {
        Expressions::new(self.syntax())
    }

    pub(crate) fn taxonomy(&self) -> Result<&Taxonomy, Fault> {
        Ok(self.engine().classify()?.ok_or_else(Error::inconsistent)?)
    }

    /// Accepts what was not interpreted in a question.
    pub(crate) fn warn_of_data(&self, warnings: &[impl ToString]) -> Result<()> {
        self.settings.warn(&Warning::of_datatypes(warnings))
    }
}

impl fmt::Debug for Reasoner {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (formatter.debug_struct("Reasoner"))
            .field("ontology", &self.ontology)
            .field("settings", &self.settings)
            .finish_non_exhaustive()
    }
}

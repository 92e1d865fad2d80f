//! The library's reasoner.

use std::fmt;
use std::sync::Arc;

use absorb_kb::syntax::{self, Axiom, ClassExpr};
use absorb_kb::{ClassId, Interrupt};
use absorb_owl::manchester::Renderer;
use absorb_reasoner::{Inquiry, PropertyKind, Query, Taxonomy};

use crate::error::Fault;
use crate::expression::Expressions;
use crate::stack::{Deep, deep};
use crate::{
    Error, ErrorKind, Justification, Name, Ontology, Result, RootCause, Settings, Warning, inferred,
};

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
    fn inner(self) -> absorb_reasoner::Depth {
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
    inquiry: Deep<Inquiry>,
    settings: Settings,
    warnings: Vec<Warning>,
}

impl Reasoner {
    /// A reasoner with the default [`Settings`].
    pub fn new(ontology: &Ontology) -> Result<Self> {
        Self::with_settings(ontology, &Settings::new())
    }

    /// Plans the absorption and prepares the rules. No question is answered yet.
    pub fn with_settings(ontology: &Ontology, settings: &Settings) -> Result<Self> {
        deep(|| {
            let inquiry = Inquiry::new(Arc::clone(ontology.syntax()), settings.engine.clone())?;
            let mut warnings = ontology.warnings().to_vec();
            warnings
                .extend(settings.tolerance.leave_out(ontology.syntax(), inquiry.reasoner().violations())?);
            warnings.extend(inquiry.reasoner().data_warnings().iter().map(Warning::of_datatype));
            settings.tolerance.accept(&warnings)?;
            Ok(Self {
                ontology: ontology.clone(),
                inquiry: Deep::new(inquiry),
                settings: settings.clone(),
                warnings,
            })
        })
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
        self.ask(|| Ok(self.inquiry.reasoner().is_consistent()?))
    }

    /// Whether `class` can have a member.
    pub fn is_satisfiable(&self, class: &str) -> Result<bool> {
        Ok(!self.is_subclass(class, "http://www.w3.org/2002/07/owl#Nothing")?)
    }

    /// Whether every member of `sub` is in `sup`.
    pub fn is_subclass(&self, sub: &str, sup: &str) -> Result<bool> {
        self.ask(|| {
            let (mut expressions, reasoner) = (self.expressions(), self.inquiry.reasoner());
            match (expressions.parse(sub)?, expressions.parse(sup)?) {
                (ClassExpr::Class(sub), ClassExpr::Class(sup)) => Ok(reasoner.is_subclass(sub, sup)?),
                (sub, sup) => self.follows(expressions.names(), &[Axiom::SubClassOf(sub, sup)]),
            }
        })
    }

    /// Whether every logical axiom of `conclusion` follows. Its anonymous individuals are existential.
    ///
    /// A conclusion in RDF has to declare its own properties, since it is read on its own.
    pub fn entails(&self, conclusion: &Ontology) -> Result<bool> {
        self.ask(|| {
            self.settings.tolerance.accept(conclusion.warnings())?;
            let syntax::Ontology { vocabulary, axioms, .. } = &**conclusion.syntax();
            let mut names = self.syntax().vocabulary.clone();
            let axioms: Vec<_> = axioms.iter().map(|axiom| names.import(vocabulary, axiom)).collect();
            self.follows(&names, &axioms)
        })
    }

    /// The satisfiable classes strictly below `class`.
    pub fn subclasses(&self, class: &str, depth: Depth) -> Result<Vec<Name>> {
        self.list(class, Ontology::class_names, |query| query.subclasses(depth.inner()))
    }

    /// The classes strictly above `class`, `owl:Thing` among them.
    pub fn superclasses(&self, class: &str, depth: Depth) -> Result<Vec<Name>> {
        self.list(class, Ontology::class_names, |query| query.superclasses(depth.inner()))
    }

    /// The classes that are equivalent to `class`; itself among them, if it is named.
    pub fn equivalents(&self, class: &str) -> Result<Vec<Name>> {
        self.list(class, Ontology::class_names, |query| query.equivalents())
    }

    /// The named individuals in `class`.
    pub fn instances(&self, class: &str, depth: Depth) -> Result<Vec<Name>> {
        self.list(class, Ontology::individual_names, |query| query.instances(depth.inner()))
    }

    /// The classes of the individual with this full IRI, without `owl:Thing`.
    pub fn types(&self, individual: &str, depth: Depth) -> Result<Vec<Name>> {
        self.ask(|| {
            let unknown =
                || Error::new(ErrorKind::Question, format!("no individual has the IRI <{individual}>"));
            let individual = self.syntax().vocabulary.individuals.get(individual).ok_or_else(unknown)?;
            let realization = self.inquiry.reasoner().realize()?.ok_or_else(Error::inconsistent)?;
            let types = match depth {
                Depth::Direct => realization.direct_types(individual, self.taxonomy()?),
                Depth::All => realization.types(individual).to_vec(),
            };
            Ok(self.ontology.class_names(types.into_iter().filter(|&class| class != ClassId::THING)))
        })
    }

    /// The classes that can have no member, without `owl:Nothing`.
    pub fn unsatisfiable_classes(&self) -> Result<Vec<Name>> {
        self.ask(|| {
            let empty = self.taxonomy()?.equivalents(ClassId::NOTHING).iter().copied();
            Ok(self.ontology.class_names(empty.filter(|&class| class != ClassId::NOTHING)))
        })
    }

    /// The class hierarchy, as an ontology of direct `SubClassOf` and of `EquivalentClasses` axioms.
    pub fn classify(&self) -> Result<Ontology> {
        self.ask(|| Ok(self.ontology_of(inferred::class_hierarchy(self.taxonomy()?))))
    }

    /// The object and data property hierarchies, as an ontology of direct inclusions and of equivalences.
    pub fn classify_properties(&self) -> Result<Ontology> {
        self.ask(|| {
            let mut axioms = Vec::new();
            for kind in [PropertyKind::Object, PropertyKind::Data] {
                let hierarchy = self.inquiry.property_hierarchy(kind)?.ok_or_else(Error::inconsistent)?;
                axioms.extend(inferred::property_hierarchy(kind, &hierarchy));
            }
            Ok(self.ontology_of(axioms))
        })
    }

    /// Up to `most` justifications of `sub` being a subclass of `sup`; none if it is not.
    ///
    /// `owl:Thing` below `owl:Nothing` stands for inconsistency.
    pub fn explain(&self, sub: &str, sup: &str, most: usize) -> Result<Vec<Justification>> {
        self.ask(|| {
            let mut expressions = self.expressions();
            let claim = Axiom::SubClassOf(expressions.parse(sub)?, expressions.parse(sup)?);
            let found = self.inquiry.justifications(expressions.names(), &claim, most)?;
            Ok(Justification::all(self.syntax(), &Renderer::new(self.syntax()), &found))
        })
    }

    /// The root causes of the unsatisfiable classes, those with the most followers first.
    pub fn root_causes(&self) -> Result<Vec<RootCause>> {
        self.ask(|| {
            self.taxonomy()?;
            let renderer = Renderer::new(self.syntax());
            let roots = self.inquiry.root_causes(1)?;
            Ok(roots.iter().map(|root| RootCause::new(self.syntax(), &renderer, root)).collect())
        })
    }

    fn ask<T: Send>(&self, question: impl FnOnce() -> Result<T, Fault> + Send) -> Result<T> {
        deep(|| {
            self.settings.engine.control.check()?;
            question()
        })
    }

    fn syntax(&self) -> &syntax::Ontology {
        self.ontology.syntax()
    }

    fn expressions(&self) -> Expressions<'_> {
        Expressions::new(self.syntax())
    }

    fn taxonomy(&self) -> Result<&Taxonomy, Fault> {
        Ok(self.inquiry.reasoner().classify()?.ok_or_else(Error::inconsistent)?)
    }

    fn follows(&self, names: &syntax::Vocabulary, axioms: &[Axiom]) -> Result<bool, Fault> {
        let verdict = self.inquiry.entails(names, axioms)?;
        let warnings: Vec<_> = verdict.data_warnings.iter().map(Warning::of_datatype).collect();
        self.settings.tolerance.accept(&warnings)?;
        Ok(verdict.unentailed.is_none())
    }

    fn list<Id>(
        &self,
        class: &str,
        names: fn(&Ontology, Vec<Id>) -> Vec<Name>,
        select: impl FnOnce(&Query) -> Result<Vec<Id>, Interrupt> + Send,
    ) -> Result<Vec<Name>> {
        self.ask(|| {
            let mut expressions = self.expressions();
            let class = expressions.parse(class)?;
            let query = self.inquiry.query(expressions.names(), &class)?.ok_or_else(Error::inconsistent)?;
            Ok(names(&self.ontology, select(&query)?))
        })
    }

    /// `axioms` over the names of this ontology.
    fn ontology_of(&self, axioms: Vec<Axiom>) -> Ontology {
        let syntax::Ontology { vocabulary, prefixes, .. } = self.syntax();
        let locations = vec![syntax::Location::default(); axioms.len()];
        let (vocabulary, prefixes) = (vocabulary.clone(), prefixes.clone());
        Ontology::new(
            syntax::Ontology { vocabulary, prefixes, axioms, locations, ..Default::default() },
            Vec::new(),
        )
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

//! The classes and individuals around a class expression.

use absorb_domains::Task;
use absorb_kb::syntax::{Axiom, ClassExpr, Vocabulary};
use absorb_kb::{ClassId, IndividualId, Interrupt};
use rustc_hash::FxHashSet;

use super::entailment::COMPOSITE_ROLE;
use super::excerpt::Extend;
use super::{Inquiry, InquiryError};
use crate::{Reasoner, Taxonomy};

/// How far from an expression to look.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    /// Only at what has no named class in between.
    Direct,
    /// At everything.
    All,
}

/// A class expression, placed in the hierarchy of a consistent ontology. All lists are sorted by id.
pub struct Query<'a> {
    inquiry: &'a Inquiry,
    /// The expression, or a fresh name for it.
    class: ClassId,
    /// The reasoner that knows the fresh name.
    extended: Option<Reasoner>,
}

impl Inquiry {
    /// Prepares questions about `expression`; none if the ontology is inconsistent.
    pub fn query(
        &self,
        names: &Vocabulary,
        expression: &ClassExpr,
    ) -> Result<Option<Query<'_>>, InquiryError> {
        let query = match *expression {
            ClassExpr::Class(class) if class.index() < self.ontology.vocabulary.classes.len() => {
                Query { inquiry: self, class, extended: None }
            }
            _ => {
                let mut ontology = self.usable_copy(names);
                let class = ontology.fresh_class();
                ontology
                    .add(Axiom::EquivalentClasses(Box::new([ClassExpr::Class(class), expression.clone()])));
                let mut settings = self.settings.clone();
                settings.plan.task = Task::Classify;
                let reasoner = Reasoner::new(&ontology, &settings)?;
                if !reasoner.violations().is_empty() {
                    return Err(InquiryError::OutsideDl { position: 0, reason: COMPOSITE_ROLE });
                }
                Query { inquiry: self, class, extended: Some(reasoner) }
            }
        };
        Ok(query.reasoner().is_consistent()?.then_some(query))
    }
}

impl Query<'_> {
    /// Whether the expression can have a member.
    pub fn is_satisfiable(&self) -> Result<bool, Interrupt> {
        self.reasoner().is_satisfiable(self.class)
    }

    /// The named classes that are equivalent to the expression.
    pub fn equivalents(&self) -> Result<Vec<ClassId>, Interrupt> {
        self.members_of(|_| vec![self.class])
    }

    /// The satisfiable classes strictly below the expression.
    pub fn subclasses(&self, depth: Depth) -> Result<Vec<ClassId>, Interrupt> {
        self.members_of(|taxonomy| {
            let mut below = taxonomy.children(taxonomy.leader(self.class)).to_vec();
            let mut seen: FxHashSet<_> = below.iter().copied().collect();
            let mut visited = 0;
            while let Some(&leader) = below.get(visited).filter(|_| depth == Depth::All) {
                below.extend(taxonomy.children(leader).iter().filter(|&&child| seen.insert(child)));
                visited += 1;
            }
            below
        })
    }

    /// The classes strictly above the expression, `owl:Thing` among them.
    pub fn superclasses(&self, depth: Depth) -> Result<Vec<ClassId>, Interrupt> {
        self.members_of(|taxonomy| match (taxonomy.leader(self.class), depth) {
            (ClassId::NOTHING, _) => {
                let wanted = |leader| depth == Depth::All || taxonomy.children(leader).is_empty();
                taxonomy.leaders().filter(|&leader| leader != ClassId::NOTHING && wanted(leader)).collect()
            }
            (leader, Depth::Direct) => taxonomy.parents(leader).to_vec(),
            (leader, Depth::All) => taxonomy.ancestors(leader),
        })
    }

    /// The named individuals in the expression. A direct one is in no class strictly below it.
    pub fn instances(&self, depth: Depth) -> Result<Vec<IndividualId>, Interrupt> {
        let below = match depth {
            Depth::Direct => self.subclasses(Depth::Direct)?,
            Depth::All => Vec::new(),
        };
        let Some(realization) = self.reasoner().realize()? else { return Ok(Vec::new()) };
        let names = &self.inquiry.ontology.vocabulary;
        let is_instance = |&individual: &IndividualId| {
            let types = realization.types(individual);
            (self.class == ClassId::THING || types.binary_search(&self.class).is_ok())
                && !types.iter().any(|class| below.binary_search(class).is_ok())
        };
        Ok(names.individuals.ids().filter(|&id| !names.is_anonymous(id)).filter(is_instance).collect())
    }

    /// The reasoner that knows the expression.
    pub fn reasoner(&self) -> &Reasoner {
        self.extended.as_ref().unwrap_or(&self.inquiry.reasoner)
    }

    /// The ontology's own classes in the chosen groups.
    fn members_of(&self, groups: impl FnOnce(&Taxonomy) -> Vec<ClassId>) -> Result<Vec<ClassId>, Interrupt> {
        let Some(taxonomy) = self.reasoner().classify()? else { return Ok(Vec::new()) };
        let own_count = self.inquiry.ontology.vocabulary.classes.len();
        let members = groups(taxonomy).into_iter().flat_map(|group| taxonomy.equivalents(group));
        let mut members: Vec<_> = members.copied().filter(|class| class.index() < own_count).collect();
        members.sort_unstable();
        Ok(members)
    }
}

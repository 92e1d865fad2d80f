//! The answers about an ontology, in a form that all procedures share.

use std::collections::BTreeSet;

use absorb_kb::syntax::Vocabulary;
use absorb_kb::{ClassId, IndividualId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fact {
    Subclass(ClassId, ClassId),
    Instance(IndividualId, ClassId),
}

/// An inconsistent ontology entails all of [`Fact::candidates`].
pub type Facts = BTreeSet<Fact>;

impl Fact {
    pub const INCONSISTENT: Self = Self::Subclass(ClassId::THING, ClassId::NOTHING);

    /// Every fact about the names that is not a tautology.
    pub fn candidates(names: &Vocabulary) -> Facts {
        let mut facts = Facts::new();
        for sup in names.classes.ids().filter(|&sup| sup != ClassId::THING) {
            let subs = names.classes.ids().filter(|&sub| sub != sup && sub != ClassId::NOTHING);
            facts.extend(subs.map(|sub| Self::Subclass(sub, sup)));
            let named = names.individuals.ids().filter(|&individual| !names.is_anonymous(individual));
            facts.extend(named.map(|individual| Self::Instance(individual, sup)));
        }
        facts
    }

    /// `A<B` or `i:A`, by local names.
    pub fn show(self, names: &Vocabulary) -> String {
        let local = |iri: &str| iri.rsplit('#').next().unwrap_or(iri).to_owned();
        let class = |class| local(names.classes.name(class));
        match self {
            Self::Subclass(sub, sup) => format!("{}<{}", class(sub), class(sup)),
            Self::Instance(member, sup) => {
                format!("{}:{}", local(names.individuals.name(member)), class(sup))
            }
        }
    }
}

pub fn show_all<'a>(facts: impl IntoIterator<Item = &'a Fact>, names: &Vocabulary) -> String {
    facts.into_iter().map(|fact| fact.show(names)).collect::<Vec<_>>().join(" ")
}

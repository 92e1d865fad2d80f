//! Whether a rule follows.
//!
//! A counterexample is a fresh named individual for each variable, of which the body holds and an atom of the head
//! does not. OWL cannot share an unknown data value between atoms, so a rule that needs one is refused.

use absorb_kb::syntax::{Argument, Atom, Axiom, ClassExpr, Ontology, Rule};
use absorb_kb::{IndividualId, Interrupt};
use rustc_hash::FxHashMap;

use crate::inquiry::excerpt::Extend;
use crate::inquiry::expressions::not;
use crate::rules::{as_membership, ground_assertion, prepare};
use crate::{Reasoner, Settings};

pub(super) const UNDECIDED: &str = "a rule with a built-in, a shared data variable or an unbound variable is decided only if the premise states it";

/// A rule whose variables all stand for individuals.
pub(super) struct RuleClaim(Rule);

impl RuleClaim {
    /// `None` if the rule cannot be decided.
    pub fn new(rule: &Rule, premise: &Ontology) -> Option<Self> {
        let rule = prepare(rule, &premise.vocabulary).ok()?;
        let is_decidable = rule.atoms().all(|atom| ground_assertion(atom, |_| IndividualId(0)).is_some());
        is_decidable.then_some(Self(rule))
    }

    pub fn classes(&self) -> impl Iterator<Item = &ClassExpr> {
        self.0.atoms().filter_map(|atom| match atom {
            Atom::Class(class, _) => Some(class),
            _ => None,
        })
    }

    /// A consistent extension of the premise that breaks the rule, with the individuals for its variables; `None` if
    /// the rule follows.
    pub fn breach(
        &self,
        premise: &Ontology,
        settings: &Settings,
    ) -> Result<Option<(Ontology, Vec<IndividualId>)>, Interrupt> {
        let (mut ontology, mut fresh) = (premise.clone(), FxHashMap::default());
        let mut individual = |argument: &Argument| match *argument {
            Argument::Individual(individual) => individual,
            _ => *fresh.entry(argument.clone()).or_insert_with(|| ontology.fresh_named_individual()),
        };
        let [body, head] = [&self.0.body, &self.0.head].map(|atoms| {
            atoms.iter().filter_map(|atom| ground_assertion(atom, &mut individual)).collect::<Vec<_>>()
        });
        body.into_iter().for_each(|assertion| ontology.add(assertion));
        let denial = |(member, class)| Some(Axiom::ClassAssertion(not(class), member));
        let denials = if head.is_empty() {
            vec![None]
        } else {
            head.into_iter().map(as_membership).map(denial).collect()
        };
        for denial in denials {
            let mut extended = ontology.clone();
            denial.into_iter().for_each(|denial| extended.add(denial));
            if Reasoner::new(&extended, settings)?.is_consistent()? {
                let mut members: Vec<_> = fresh.into_values().collect();
                members.sort_unstable();
                return Ok(Some((extended, members)));
            }
        }
        Ok(None)
    }
}

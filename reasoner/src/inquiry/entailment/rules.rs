//! Whether a rule follows.
//!
//! A counterexample is a fresh named individual for each variable, of which the body holds and an atom of the head
//! does not. OWL cannot share an unknown data value between atoms, so a rule that needs one is refused.

use absorb_kb::syntax::{Argument, Atom, Axiom, ClassExpr, Ontology, Rule, Symbol};
use absorb_kb::{IndividualId, Interrupt};
use rustc_hash::FxHashMap;

use crate::inquiry::excerpt::Extend;
use crate::inquiry::expressions::not;
use crate::rules::{as_membership, binds_values, ground_assertion, prepare};
use crate::{Reasoner, Settings};

pub(super) const UNDECIDED: &str = "a rule with a built-in, a shared data variable or an unbound variable is decided only if the premise states it";

const NEEDS_A_VALUE: &str =
    "whether a rule follows depends on a data value that the premise's rules would have to know";

/// A rule whose variables all stand for individuals.
pub(super) struct RuleClaim {
    rule: Rule,
    /// Whether a literal or a data variable of the body is part of a class expression.
    hides_a_value: bool,
}

impl RuleClaim {
    /// `None` if the rule cannot be decided.
    pub fn new(rule: &Rule, premise: &Ontology) -> Option<Self> {
        let hides_a_value = rule.body.iter().any(|atom| match atom {
            Atom::Class(class, _) => (Axiom::ClassAssertion(class.clone(), IndividualId(0)).symbols())
                .into_iter()
                .any(|symbol| matches!(symbol, Symbol::Literal(_))),
            _ => matches!(atom, Atom::DataProperty(_, _, Argument::Variable(_))),
        });
        let rule = prepare(rule, &premise.vocabulary).ok()?;
        let is_decidable = rule.atoms().all(|atom| ground_assertion(atom, |_| IndividualId(0)).is_some());
        is_decidable.then_some(Self { rule, hides_a_value })
    }

    pub fn classes(&self) -> impl Iterator<Item = &ClassExpr> {
        self.rule.atoms().filter_map(|atom| match atom {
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
        let [body, head] = [&self.rule.body, &self.rule.head].map(|atoms| {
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
                // The counterexample's value is made up, and so escapes the rules that would bind a known one.
                if self.hides_a_value && binds_values(premise) {
                    return Err(Interrupt::Limit(NEEDS_A_VALUE.into()));
                }
                let mut members: Vec<_> = fresh.into_values().collect();
                members.sort_unstable();
                return Ok(Some((extended, members)));
            }
        }
        Ok(None)
    }
}

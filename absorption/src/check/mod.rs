//! The check that a rule set is complete. It shares no code with the rewrites or the planner.
//!
//! Three steps lead from a finished graph to a model of the input: the graph satisfies every rule, the
//! rules imply every clause, and the clauses cover every axiom.

mod coverage;
mod flaw;
mod prover;
mod readings;

use absorb_kb::{Concept, KnowledgeBase, RuleSet};
pub use flaw::Flaw;
use prover::Prover;
pub use readings::check_readings;

use crate::certificate::{Certificate, Lemma};
use crate::clause::Clause;

/// Checks that lazy unfolding of `set` misses nothing that the inclusions and equivalences of `kb` say.
pub fn check(
    kb: &mut KnowledgeBase,
    clauses: &[Clause],
    set: &RuleSet,
    certificate: &Certificate,
) -> Result<(), Flaw> {
    check_readings(kb, set)?;
    coverage::check_coverage(kb, &certificate.synonyms, clauses)?;
    let mut prover = Prover::new(&kb.concepts, set);
    let require =
        |is_proved: bool, sub: Concept, sup: Concept| is_proved.then_some(()).ok_or(Flaw::Lemma(sub, sup));
    for lemma in &certificate.lemmas {
        require(prover.learn(lemma), lemma.sub, lemma.sup)?;
    }
    for Lemma { sub, sup, rules } in &certificate.synonyms {
        require(prover.proves(*sub, *sup, rules) && prover.proves(*sup, *sub, rules), *sub, *sup)?;
    }
    for definition in &set.definitions {
        let marker = definition.candidate_marker.unwrap_or(Concept::TOP);
        require(prover.follows(definition.name, marker), definition.name, marker)?;
    }
    for (position, clause) in clauses.iter().enumerate() {
        let rules = certificate.clause_rules.get(position);
        if !rules.is_some_and(|rules| prover.proves(clause.sub, clause.sup, rules)) {
            return Err(Flaw::Weakened(clause.origin));
        }
    }
    Ok(())
}

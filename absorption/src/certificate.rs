//! Where the check finds the reasons why a rule set says all that its input says.

use std::ops::Range;

use absorb_kb::Concept;

/// The claim that `sub ⊑ sup` follows from some rules and from earlier lemmas.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lemma {
    /// The left side.
    pub sub: Concept,
    /// The right side.
    pub sup: Concept,
    /// The positions of the rules.
    pub rules: Range<u32>,
}

/// Hints that spare the [check](crate::check) a search. It trusts none of them.
#[derive(Clone, Debug, Default)]
pub struct Certificate {
    /// What markers, guards and other fresh names stand for.
    pub lemmas: Vec<Lemma>,
    /// For each clause, the positions of its rules.
    pub clause_rules: Vec<Range<u32>>,
    /// Each synonym with the class that stands for it in the clauses. These hold both ways.
    pub synonyms: Vec<Lemma>,
}

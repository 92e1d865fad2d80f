//! The rule set under construction, with its certificate.

use std::ops::Range;

use absorb_kb::{Concept, Concepts, Definition, Reading, Rule, RuleSet};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::certificate::{Certificate, Lemma};
use crate::repertoire::Repertoire;

/// The left side of a rule.
pub type Triggers = SmallVec<[Concept; 4]>;

/// Builds a rule set under fixed readings.
pub struct Rewriter<'a> {
    /// The concepts, with the fresh names so far.
    pub concepts: &'a mut Concepts,
    pub(crate) set: RuleSet,
    certificate: Certificate,
    /// By [`Concept::pair_index`]; names past its end are positive.
    readings: Vec<Reading>,
    pub(crate) repertoire: Repertoire,
    pub(crate) relaxed: ConceptMap,
    pub(crate) markers: ConceptMap,
    pub(crate) named_unions: FxHashMap<Concept, Concept>,
}

impl<'a> Rewriter<'a> {
    /// Starts with the names that are not positive, whose definitions must then be [given](Self::define).
    pub fn new(concepts: &'a mut Concepts, repertoire: Repertoire, names: &[(Concept, Reading)]) -> Self {
        let mut readings = vec![Reading::Positive; concepts.class_count()];
        names.iter().for_each(|&(name, reading)| readings[name.pair_index()] = reading);
        let with = |reading| names.iter().filter(|it| it.1 == reading).map(|it| it.0).collect();
        Self {
            concepts,
            set: RuleSet {
                negative_names: with(Reading::Negative),
                resolved_names: with(Reading::Resolved),
                ..RuleSet::default()
            },
            certificate: Certificate::default(),
            readings,
            repertoire,
            relaxed: ConceptMap::default(),
            markers: ConceptMap::default(),
            named_unions: FxHashMap::default(),
        }
    }

    /// Makes room for `count` more rules.
    pub fn reserve(&mut self, count: usize) {
        self.set.rules.reserve(count);
        self.certificate.clause_rules.reserve(count);
    }

    /// The positions of the rules that `write` adds.
    fn written(&mut self, write: impl FnOnce(&mut Self)) -> Range<u32> {
        let first = self.set.rules.len() as u32;
        write(self);
        first..self.set.rules.len() as u32
    }

    /// Records that `sub ⊑ sup` follows from the rules that `write` adds.
    pub(crate) fn establish(&mut self, sub: Concept, sup: Concept, write: impl FnOnce(&mut Self)) {
        let rules = self.written(write);
        self.certificate.lemmas.push(Lemma { sub, sup, rules });
    }

    /// Records that `sub ⊑ sup` follows from what was recorded of their parts.
    #[inline]
    pub(crate) fn note(&mut self, sub: Concept, sup: Concept) {
        if sub != sup && sup != Concept::TOP {
            self.establish(sub, sup, |_| {});
        }
    }

    /// Has `write` add the rules for the next clause: none if a kept definition implies it.
    #[inline]
    pub fn clause(&mut self, write: impl FnOnce(&mut Self)) {
        let rules = self.written(write);
        self.certificate.clause_rules.push(rules);
    }

    /// Adds the resolvents, ties each synonym to its leader, and returns the rules with their certificate.
    pub fn finish(mut self, synonyms: &[(Concept, Concept)]) -> (RuleSet, Certificate) {
        self.add_resolvents();
        for &(synonym, leader) in synonyms {
            let rules = self.written(|this| this.tie(synonym, leader));
            self.certificate.synonyms.push(Lemma { sub: synonym, sup: leader, rules });
        }
        (self.set, self.certificate)
    }

    fn tie(&mut self, synonym: Concept, leader: Concept) {
        let (first, second) = match self.reading(leader) {
            Reading::Positive => (synonym, leader),
            Reading::Negative => {
                self.set.negative_names.push(synonym);
                (!synonym, !leader)
            }
            Reading::Defined | Reading::Resolved => return self.define(synonym, leader),
        };
        self.add(smallvec![first], second);
        self.add(smallvec![second], first);
    }

    /// Keeps the definition of a defined name. Those that `body` mentions must have been given.
    pub fn define(&mut self, name: Concept, body: Concept) {
        let candidate_marker = self.candidate_marker(name, body);
        self.set.definitions.push(Definition { name, body, candidate_marker });
    }

    /// The reading of a name, or of the name in its complement.
    #[inline]
    pub fn reading(&self, literal: Concept) -> Reading {
        self.readings.get(literal.pair_index()).copied().unwrap_or_default()
    }

    /// Adds a rule.
    #[inline]
    pub fn add(&mut self, triggers: Triggers, head: Concept) {
        if head != Concept::TOP {
            self.set.rules.push(Rule { triggers, head });
        }
    }
}

/// A memo from concepts to concepts other than `⊥`.
#[derive(Default)]
pub(crate) struct ConceptMap(Vec<Concept>);

impl ConceptMap {
    #[inline]
    pub(crate) fn get(&self, key: Concept) -> Option<Concept> {
        self.0.get(key.index()).copied().filter(|&value| value != Concept::BOTTOM)
    }

    #[inline]
    pub(crate) fn insert(&mut self, key: Concept, value: Concept) {
        if self.0.len() <= key.index() {
            self.0.resize(key.index() + 1, Concept::BOTTOM);
        }
        self.0[key.index()] = value;
    }
}

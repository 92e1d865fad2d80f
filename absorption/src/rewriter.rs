//! Applies rewrites to clauses. Concept, conjunctive, nominal, domain and range absorption all happen here:
//! each moves conditions that are triggers to the left of a rule.

use std::ops::Range;

use absorb_kb::{Concept, Concepts, DataPropertyId, DataRangeId, Definition, Reading, Rule, RuleSet, Shape};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::{
    Candidate, Certificate, Clause, Conditions, Lemma, Operator, Operators, conjuncts, property_guard,
};

pub(crate) type Triggers = SmallVec<[Concept; 4]>;

/// What to do with one clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rewrite {
    /// The operator.
    pub operator: Operator,
    /// The [bits](Self::bit) of the conditions to trigger on, as far as the readings allow.
    pub taken: u64,
    /// Those of `taken` for which only the [`property_guard`] is wanted.
    pub by_property: u64,
}

impl Rewrite {
    /// The bit of the condition at `position`. The last bit stands for all later conditions too.
    #[inline]
    pub fn bit(position: usize) -> u64 {
        1 << position.min(63)
    }
}

/// Whether `concept` triggers rules whatever the readings: `{a}`, `∃r.Self`, `∃r.⊤` or `≥1 d.Literal`.
#[inline]
pub fn is_trigger(concepts: &Concepts, concept: Concept) -> bool {
    match concepts.shape(concept) {
        Shape::Nominal(_) | Shape::HasSelf(_) | Shape::Some(_, Concept::TOP) => true,
        Shape::DataAtLeast(1, property, DataRangeId::LITERAL) => property != DataPropertyId::TOP,
        _ => false,
    }
}

/// Builds a rule set under fixed readings.
pub struct Rewriter<'a> {
    pub(crate) concepts: &'a mut Concepts,
    pub(crate) set: RuleSet,
    certificate: Certificate,
    /// By [`Concept::pair_index`]; names past its end are positive.
    readings: Vec<Reading>,
    operators: Operators,
    pub(crate) relaxed: ConceptMap,
    pub(crate) markers: ConceptMap,
    pub(crate) named_unions: FxHashMap<Concept, Concept>,
    pub(crate) joints: FxHashMap<[Concept; 2], Concept>,
}

impl<'a> Rewriter<'a> {
    /// Starts with the names that are not positive. Each definition comes after those that it mentions.
    pub fn new(
        concepts: &'a mut Concepts,
        operators: Operators,
        negative_names: Vec<Concept>,
        resolved_names: Vec<Concept>,
        definitions: &[Candidate],
    ) -> Self {
        let mut readings = vec![Reading::Positive; concepts.class_count()];
        negative_names.iter().for_each(|name| readings[name.pair_index()] = Reading::Negative);
        resolved_names.iter().for_each(|name| readings[name.pair_index()] = Reading::Resolved);
        definitions.iter().for_each(|defined| readings[defined.name.pair_index()] = Reading::Defined);
        let mut this = Self {
            concepts,
            set: RuleSet { negative_names, resolved_names, ..RuleSet::default() },
            certificate: Certificate::default(),
            readings,
            operators,
            relaxed: ConceptMap::default(),
            markers: ConceptMap::default(),
            named_unions: FxHashMap::default(),
            joints: FxHashMap::default(),
        };
        for &Candidate { name, body } in definitions {
            this.define(name, body);
        }
        this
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

    /// The concepts, with the fresh names so far.
    pub fn concepts(&self) -> &Concepts {
        self.concepts
    }

    /// Adds the rules for `clause`. [`Operator::Equivalence`] adds none: a kept definition must imply it.
    #[inline]
    pub fn apply(&mut self, clause: &Clause, rewrite: Rewrite) {
        let rules = self.written(|this| match rewrite.operator {
            Operator::Equivalence => {}
            Operator::Unfold if this.reading(clause.sub) == Reading::Positive => {
                let head = this.head(clause, clause.sup);
                this.add(smallvec![clause.sub], head);
            }
            _ => this.absorb(clause, rewrite),
        });
        self.certificate.clause_rules.push(rules);
    }

    fn absorb(&mut self, clause: &Clause, rewrite: Rewrite) {
        let may_resolve = matches!(rewrite.operator, Operator::Enhanced | Operator::Extended);
        let (mut body, mut disjuncts) = (Conditions::new(), Conditions::new());
        for (position, condition) in clause.conditions(self.concepts).into_iter().enumerate() {
            let weaker = match Rewrite::bit(position) {
                bit if rewrite.by_property & bit != 0 => property_guard(self.concepts, condition),
                bit if rewrite.taken & bit == 0 => Concept::TOP,
                _ if may_resolve && self.reading(condition) == Reading::Resolved => condition,
                _ => self.relax(condition),
            };
            body.extend_from_slice(conjuncts(self.concepts, &weaker));
            if weaker != condition {
                disjuncts.push(!condition);
            }
        }
        let head = if let [only] = disjuncts[..] { only } else { self.concepts.or(disjuncts) };
        // The head of a rule on a resolved name says where that name holds, and so stays in the author's terms.
        let head = if may_resolve { head } else { self.head(clause, head) };
        match (rewrite.operator, &body[..], self.concepts.shape(head)) {
            // `⊤ ⊑ ∀r.C` is `∃r⁻.⊤ ⊑ C`.
            (Operator::Range, &[guard], Shape::All(role, filler))
                if self.concepts.shape(guard) == Shape::Some(role, Concept::TOP) =>
            {
                let is_value = self.concepts.some(role.inverse(), Concept::TOP);
                self.add(smallvec![is_value], filler);
            }
            (Operator::InverseDirect | Operator::Nominal, &[condition], _) => self.send_back(condition, head),
            (operator, ..) => {
                let triggers = self.triggers(&body);
                let triggers = if operator == Operator::Binary { self.join(triggers) } else { triggers };
                self.add(triggers, head);
            }
        }
    }

    #[inline]
    fn head(&mut self, clause: &Clause, head: Concept) -> Concept {
        let may_name = self.operators.contains(Operator::FreshName) && !clause.is_opaque;
        if may_name { self.name_nested_unions(head) } else { head }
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

    fn define(&mut self, name: Concept, body: Concept) {
        let candidate_marker = self.candidate_marker(name, body);
        self.set.definitions.push(Definition { name, body, candidate_marker });
    }

    #[inline]
    pub(crate) fn reading(&self, literal: Concept) -> Reading {
        self.readings.get(literal.pair_index()).copied().unwrap_or_default()
    }

    #[inline]
    pub(crate) fn add(&mut self, triggers: Triggers, head: Concept) {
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

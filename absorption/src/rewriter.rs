//! Applies rewrites to clauses. Concept, conjunctive, nominal, domain and range absorption all happen here:
//! each moves conditions that are triggers to the left of a rule.

use absorb_kb::{Concept, Concepts, DataPropertyId, DataRangeId, Definition, Reading, Rule, RuleSet, Shape};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::{Candidate, Clause, Conditions, Operator, Operators, conjuncts, property_guard};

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
    }

    /// The number of rules so far.
    pub fn rule_count(&self) -> usize {
        self.set.rules.len()
    }

    /// The concepts, with the fresh names so far.
    pub fn concepts(&self) -> &Concepts {
        self.concepts
    }

    /// Adds the rules for `clause`. [`Operator::Equivalence`] adds none: a kept definition must imply it.
    #[inline]
    pub fn apply(&mut self, clause: &Clause, rewrite: Rewrite) {
        match rewrite.operator {
            Operator::Equivalence => {}
            Operator::Unfold if self.reading(clause.sub) == Reading::Positive => {
                let head = self.head(clause, clause.sup);
                self.add(smallvec![clause.sub], head);
            }
            _ => self.absorb(clause, rewrite),
        }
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
        let head = self.head(clause, head);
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

    /// Adds the resolvents, ties each synonym to its leader, and returns the rules.
    pub fn finish(mut self, synonyms: &[(Concept, Concept)]) -> RuleSet {
        self.add_resolvents();
        for &(synonym, leader) in synonyms {
            let (first, second) = match self.reading(leader) {
                Reading::Positive => (synonym, leader),
                Reading::Negative => {
                    self.set.negative_names.push(synonym);
                    (!synonym, !leader)
                }
                Reading::Defined | Reading::Resolved => {
                    self.define(synonym, leader);
                    continue;
                }
            };
            self.add(smallvec![first], second);
            self.add(smallvec![second], first);
        }
        self.set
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

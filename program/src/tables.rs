//! The tables by concept, while concepts are still being added.

use absorb_kb::{Concept, Concepts, MultiMap, RuleSet, Shape};

use crate::Op;
use crate::program::flag;

pub(crate) struct Tables {
    pub concepts: Concepts,
    ops: Vec<(Concept, Op)>,
    glue: Vec<Concept>,
    /// How many of `ops`, from the first, belong to domains.
    domain_steps: usize,
    implied: Vec<(u32, Concept)>,
}

impl Tables {
    pub fn new(concepts: Concepts) -> Self {
        Self { concepts, ops: Vec::new(), glue: Vec::new(), domain_steps: 0, implied: Vec::new() }
    }

    pub fn imply(&mut self, concept: Concept, consequence: Concept) {
        if consequence != Concept::TOP {
            self.implied.push((concept.0, consequence));
        }
    }

    /// Makes a conjunction glue that implies its conjuncts.
    pub fn split_conjunction(&mut self, conjunction: Concept) {
        if let Shape::And(conjuncts) = self.concepts.shape(conjunction) {
            self.implied.extend(conjuncts.iter().map(|&conjunct| (conjunction.0, conjunct)));
            self.glue.push(conjunction);
        }
    }

    pub fn set_op(&mut self, concept: Concept, op: Op) {
        self.ops.push((concept, op));
    }

    /// Notes that the universal steps so far are those that carry domains.
    pub fn end_domains(&mut self) {
        self.domain_steps = self.ops.len();
    }

    pub fn fresh_glue(&mut self) -> Concept {
        let name = self.concepts.fresh_name();
        self.glue.push(name);
        name
    }

    /// One concept that implies all of `members`.
    pub fn bundle(&mut self, members: &[Concept]) -> Concept {
        match *members {
            [] => Concept::TOP,
            [only] => only,
            _ => {
                let name = self.fresh_glue();
                members.iter().for_each(|&member| self.imply(name, member));
                name
            }
        }
    }

    /// The operations that were set.
    pub fn ops(&self) -> impl Iterator<Item = Op> {
        self.ops.iter().map(|entry| entry.1)
    }

    /// What each concept implies.
    pub fn implications(&self) -> MultiMap<Concept> {
        MultiMap::new(self.concepts.index_bound(), &self.implied)
    }

    /// Lists a union of positive classes wherever one of them is, if an at-most restriction counts it. It is then
    /// false unless listed, so that no neighbour needs a choice for it.
    pub fn list_counted_unions(&mut self, flags: &mut [u8]) {
        for &(_, op) in &self.ops {
            if let Op::AtMost(_, _, union) = op
                && let Shape::Or(disjuncts) = self.concepts.shape(union)
                && flags[union.index()] & flag::CLOSED == 0
                && (disjuncts.iter())
                    .all(|&it| self.concepts.as_class(it).is_some() && flags[it.index()] & flag::CLOSED != 0)
            {
                self.implied.extend(disjuncts.iter().map(|disjunct| (disjunct.0, union)));
                flags[union.index()] |= flag::CLOSED;
            }
        }
    }

    /// The operation and the flags of each concept.
    pub fn ops_and_flags(&self, rule_set: &RuleSet) -> (Vec<Op>, Vec<u8>) {
        let bound = self.concepts.index_bound();
        let (mut ops, mut flags) = (vec![Op::Inert; bound], vec![0; bound]);
        for concept in (0..bound as u32).step_by(2).map(Concept) {
            match self.concepts.shape(concept) {
                Shape::Nominal(individual) => ops[concept.index()] = Op::Nominal(individual),
                Shape::Name | Shape::HasSelf(_) => {}
                _ => continue,
            }
            flags[concept.index()] = flag::CLOSED;
        }
        for &name in &rule_set.negative_names {
            flags.swap(name.index(), (!name).index());
        }
        rule_set.resolved_names.iter().for_each(|name| flags[name.index()] = 0);
        rule_set.definitions.iter().for_each(|definition| flags[definition.name.index()] = 0);
        self.glue.iter().for_each(|glue| flags[glue.index()] |= flag::GLUE);
        for (position, &(concept, op)) in self.ops.iter().enumerate() {
            ops[concept.index()] = op;
            match op {
                Op::AtMost(_, _, qualifier) => flags[qualifier.index()] |= flag::QUALIFIER,
                Op::Forall(step) if position < self.domain_steps => {
                    flags[step.filler.index()] |= flag::SENDABLE | flag::DOMAIN
                }
                Op::Forall(step) => flags[step.filler.index()] |= flag::SENDABLE,
                _ => {}
            }
        }
        (ops, flags)
    }
}

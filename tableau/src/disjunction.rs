//! Disjunctions: unit propagation, and the choice of a disjunct.
//!
//! The oldest open disjunction is decided first, with its cheapest disjunct. Once a test has met a clash it is
//! a search problem, and the disjunct that settles most of the node's other short disjunctions is tried first.

use absorb_kb::{Concept, Counter, Optimisation};
use absorb_program::Op;

use crate::Tableau;
use crate::agenda::Queue;
use crate::fact::{FactId, NodeId};
use crate::label::Truth;
use crate::tableau::{Outcome, Step};

/// At most so many other disjunctions are weighed for one disjunct.
const WEIGHED_DISJUNCTIONS: usize = 64;

#[derive(Default)]
pub(crate) struct Branching {
    /// The clashes of the current test.
    pub clashes: u64,
}

enum Openness {
    Satisfied,
    /// At most this disjunct is possible.
    Unit(Concept),
    Open,
}

impl Tableau<'_> {
    #[inline]
    fn openness(&self, node: NodeId, disjunction: Concept) -> Openness {
        let label = &self.nodes[node].label;
        let mut possible = Concept::BOTTOM;
        for &disjunct in self.program.disjuncts(disjunction) {
            match label.truth(disjunct) {
                Truth::True(_) => return Openness::Satisfied,
                Truth::Open if !self.nogoods.refutes(disjunct) => {
                    if possible != Concept::BOTTOM {
                        return Openness::Open;
                    }
                    possible = disjunct;
                }
                _ => {}
            }
        }
        Openness::Unit(possible)
    }

    /// `C1 ⊔ … ⊔ Cn` and all but one `¬Ci` give the remaining `Ci`. Says whether that settled the disjunction.
    #[inline]
    fn propagate_unit(&mut self, node: NodeId, disjunction: Concept, fact: FactId) -> Step<bool> {
        let last = match self.openness(node, disjunction) {
            Openness::Satisfied => return Ok(true),
            Openness::Open => return Ok(false),
            Openness::Unit(last) => last,
        };
        let label = &self.nodes[node].label;
        let refutations =
            self.program.disjuncts(disjunction).iter().filter_map(|&disjunct| label.get(!disjunct));
        let reason = self.reasons.store(refutations.chain([fact]));
        self.counts.add(Counter::UnitPropagations, 1);
        self.add(node, last, reason).map(|()| true)
    }

    pub(crate) fn meet_disjunction(&mut self, node: NodeId, disjunction: Concept, fact: FactId) -> Step {
        if !(self.uses(Optimisation::UnitPropagation) && self.propagate_unit(node, disjunction, fact)?) {
            self.enqueue(Queue::Choice, fact);
        }
        Ok(())
    }

    /// Looks at the disjunctions of a node that have just lost `refuted`.
    #[inline]
    pub(crate) fn propagate_refuted_disjunct(&mut self, node: NodeId, refuted: Concept) -> Step {
        let anywhere = self.program.disjunctions_with(refuted);
        let here = self.nodes[node].disjunctions.len();
        if anywhere.len() <= 2 * here {
            for &disjunction in anywhere {
                if let Some(fact) = self.nodes[node].label.get(disjunction) {
                    self.propagate_unit(node, disjunction, fact)?;
                }
            }
            return Ok(());
        }
        for position in 0..here {
            let (disjunction, fact) = self.nodes[node].disjunctions[position];
            if self.program.disjuncts(disjunction).binary_search(&refuted).is_ok() {
                self.propagate_unit(node, disjunction, fact)?;
            }
        }
        Ok(())
    }

    /// `C1 ⊔ … ⊔ Cn` asks for some `Ci`.
    pub(crate) fn decide_disjunction(
        &mut self,
        node: NodeId,
        disjunction: Concept,
        fact: FactId,
    ) -> Step<Outcome> {
        let (label, disjuncts) = (&self.nodes[node].label, self.program.disjuncts(disjunction));
        if disjuncts.iter().any(|&disjunct| label.contains(disjunct))
            || self.propagate_unit(node, disjunction, fact)?
        {
            return Ok(Outcome::Done);
        }
        if !self.uses(Optimisation::SemanticBranching) {
            return self.try_next_disjunct(node, disjunction, fact);
        }
        let label = &self.nodes[node].label;
        let open = disjuncts
            .iter()
            .copied()
            .filter(|&it| label.truth(it) == Truth::Open && !self.nogoods.refutes(it));
        let heuristic = [
            (Optimisation::JeroslowWang, Counter::JeroslowWangBranches),
            (Optimisation::Moms, Counter::MomsBranches),
        ]
        .into_iter()
        .find(|heuristic| self.branching.clashes > 0 && self.uses(heuristic.0));
        let best = open.min_by_key(|&disjunct| {
            let gain = heuristic.map_or(0, |heuristic| self.gain(node, disjunct, heuristic.0));
            (!self.was_in_model(node, disjunct), std::cmp::Reverse(gain), self.cost(disjunct))
        });
        heuristic.into_iter().for_each(|heuristic| self.counts.add(heuristic.1, 1));
        best.into_iter().for_each(|best| self.choose(node, best));
        Ok(Outcome::Again)
    }

    /// Syntactic branching: the first disjunct that has not failed.
    fn try_next_disjunct(&mut self, node: NodeId, disjunction: Concept, fact: FactId) -> Step<Outcome> {
        let mut failures = vec![fact];
        for &disjunct in self.program.disjuncts(disjunction).iter().filter(|&&it| !self.nogoods.refutes(it)) {
            let tried = self.nodes[node].tried.iter().find(|tried| tried.0 == disjunct).map(|tried| tried.1);
            let Some(failure) = tried.or(self.nodes[node].label.get(!disjunct)) else {
                self.choose(node, disjunct);
                self.levels.last_mut().into_iter().for_each(|level| level.is_syntactic = true);
                return Ok(Outcome::Again);
            };
            failures.push(failure);
        }
        self.clash(failures)
    }

    /// Decides an open disjunction by which a tree node may be an individual; says whether there was one.
    /// Successors wait for this, since the merge would prune them and the individual would grow them again.
    pub(crate) fn decide_identity(&mut self, node: NodeId) -> Step<bool> {
        let (program, this) = (self.program, &self.nodes[node]);
        if !program.traits.has_nominals || this.state.is_root || !this.is_active() {
            return Ok(false);
        }
        let is_due = |disjuncts: &[Concept]| {
            disjuncts
                .iter()
                .any(|&it| matches!(program.op(it), Op::Nominal(_)) && this.label.truth(it) == Truth::Open)
                && !disjuncts.iter().any(|&it| this.label.contains(it))
        };
        match this.disjunctions.iter().find(|entry| is_due(program.disjuncts(entry.0))) {
            Some(&(disjunction, fact)) => self.decide_disjunction(node, disjunction, fact).map(|_| true),
            None => Ok(false),
        }
    }

    /// How much of the node's open disjunctions `disjunct` would settle. Jeroslow and Wang give a disjunction
    /// with `k` possible disjuncts the weight `2^-k`; MOMS lets the shorter ones outweigh any longer ones.
    fn gain(&self, node: NodeId, disjunct: Concept, heuristic: Optimisation) -> u64 {
        let label = &self.nodes[node].label;
        let bits_per_disjunct = if heuristic == Optimisation::Moms { 7 } else { 1 };
        let weight = |&disjunction: &Concept| {
            let mut possible = 0;
            for &other in self.program.disjuncts(disjunction) {
                match label.truth(other) {
                    Truth::True(_) => return 0,
                    Truth::Open => possible += bits_per_disjunct,
                    Truth::False(_) => {}
                }
            }
            1u64 << 56u32.saturating_sub(possible)
        };
        let candidates = self.program.disjunctions_with(disjunct).iter().take(WEIGHED_DISJUNCTIONS);
        candidates.filter(|&&disjunction| label.contains(disjunction)).map(weight).sum()
    }

    /// Class names come last, because each one that is chosen becomes a possible subsumer.
    fn cost(&self, disjunct: Concept) -> u8 {
        match self.program.op(disjunct) {
            _ if self.program.is_false_unless_listed(!disjunct) => 0,
            Op::Forall(_) => 1,
            Op::AtMost(..) | Op::Data => 2,
            Op::AtLeast(..) => 4,
            Op::Nominal(_) => 6,
            _ if self.program.concepts.as_class(disjunct).is_some() => 5,
            _ => 3,
        }
    }
}

//! The trail: facts in the order found, cut into levels, and taking levels back.
//!
//! Level 0 holds the assertions, level 1 the test, and each further one a choice.

use absorb_kb::{Concept, Counter};
use absorb_program::Op;

use super::CompletionGraph;
use super::agenda::Checkpoint;
use super::fact::{Claim, Fact, FactId, Mark, NodeId, Reason, Reasons};
use super::node::{Node, State};

/// A change that is not a fact.
pub(super) enum Undo {
    Marks(FactId, u8),
    State(u32, State),
    Loan,
    Deferral,
    StandIn,
    Domain(u32),
    /// A node of the model of the assertions was given up.
    Invalidation(u32),
}

/// The state just before a level began.
pub(crate) struct Level {
    facts: usize,
    reasons: usize,
    undo: usize,
    agenda: Checkpoint,
    /// The node that the level's choice is about; `None` if its first fact is no choice.
    pub chooser: Option<NodeId>,
    /// Whether the choice is of a disjunct, and is to be revised without its complement.
    pub is_syntactic: bool,
}

impl Level {
    /// The first fact of the level, which is its choice if it has one.
    pub fn first_fact(&self) -> FactId {
        FactId(self.facts as u32)
    }
}

#[derive(Default)]
pub(super) struct Trail {
    pub facts: Vec<Fact>,
    pub reasons: Reasons,
    /// How many facts have had their consequences drawn.
    pub propagated: usize,
    pub undo: Vec<Undo>,
    pub levels: Vec<Level>,
}

impl CompletionGraph<'_> {
    #[inline]
    pub fn facts(&self) -> &[Fact] {
        &self.trail.facts
    }

    #[inline]
    pub fn fact(&self, fact: FactId) -> &Fact {
        &self.trail.facts[fact.index()]
    }

    #[inline]
    pub fn node_of(&self, fact: FactId) -> NodeId {
        self.fact(fact).node as NodeId
    }

    #[inline]
    pub fn level_of(&self, fact: FactId) -> usize {
        self.fact(fact).level as usize
    }

    /// The facts that a fact follows from.
    #[inline]
    pub fn causes(&self, fact: FactId) -> &[FactId] {
        self.trail.reasons.facts(&self.fact(fact).reason)
    }

    /// The levels from 1 on.
    #[inline]
    pub fn levels(&self) -> &[Level] {
        &self.trail.levels
    }

    /// Whether some fact has not had its consequences drawn.
    #[inline]
    pub fn has_new_facts(&self) -> bool {
        self.trail.propagated < self.trail.facts.len()
    }

    /// A reason made of `facts`.
    pub fn reason(&mut self, facts: impl IntoIterator<Item = FactId>) -> Reason {
        self.trail.reasons.store(facts)
    }

    /// A reason made of the facts that `select` finds at a node.
    #[inline]
    pub fn reason_at<'n, Facts: IntoIterator<Item = FactId>>(
        &'n mut self,
        node: NodeId,
        select: impl FnOnce(&'n Node) -> Facts,
    ) -> Reason {
        self.trail.reasons.store(select(&self.nodes[node]))
    }

    /// Begins a level whose first fact will be a choice about `chooser`, or no choice at all.
    pub fn open_level(&mut self, chooser: Option<NodeId>) {
        debug_assert!(chooser.is_none() || !self.has_new_facts(), "a choice comes before a consequence");
        self.counts.add(Counter::Branches, usize::from(chooser.is_some()));
        let trail = &mut self.trail;
        trail.levels.push(Level {
            facts: trail.facts.len(),
            reasons: trail.reasons.len(),
            undo: trail.undo.len(),
            agenda: self.agenda.checkpoint(),
            chooser,
            is_syntactic: false,
        });
    }

    /// Has the newest choice revised without its complement.
    pub fn make_choice_syntactic(&mut self) {
        self.trail.levels.last_mut().expect("a choice has been made").is_syntactic = true;
    }

    /// Takes back all levels above `level`.
    pub fn backtrack(&mut self, level: usize) {
        let trail = &mut self.trail;
        let Some(first) = trail.levels.drain(level.min(trail.levels.len())..).next() else { return };
        for undo in trail.undo.drain(first.undo..).rev() {
            match undo {
                Undo::Marks(fact, marks) => trail.facts[fact.index()].marks = marks,
                Undo::State(node, state) => self.nodes[node as usize].state = state,
                Undo::Loan => drop(self.loans.pop().map(|loan| self.nodes[loan.1].borrowers.pop())),
                Undo::Deferral => drop(self.deferred.pop()),
                Undo::Domain(group) => drop(self.domains.get_mut(&group).map(Vec::pop)),
                Undo::StandIn => drop(self.stand_ins.as_mut().map(Vec::pop)),
                Undo::Invalidation(node) => self.dormancy.iter_mut().for_each(|it| it.restore(node)),
            }
        }
        for fact in trail.facts.drain(first.facts..).rev() {
            let node = &mut self.nodes[fact.node as usize];
            match fact.claim {
                Claim::Has(concept) => {
                    debug_assert_eq!(node.label.entries().last().map(|entry| entry.0), Some(concept));
                    node.label.pop();
                    match self.program.op(concept) {
                        Op::Or => drop(node.disjunctions.pop()),
                        Op::AtLeast(..) => drop(node.at_leasts.pop()),
                        Op::AtMost(..) => drop(node.at_mosts.pop()),
                        Op::Data => drop(node.data.pop()),
                        Op::Forall(forall) => {
                            node.foralls.pop();
                            let is_downward = self.program.reaches_successors(forall);
                            node.downward.truncate(node.downward.len() - usize::from(is_downward));
                        }
                        _ => self.node_count -= usize::from(concept == Concept::TOP),
                    }
                }
                Claim::Edge(_, to) => {
                    node.edges.pop();
                    self.nodes[to as usize].edges.pop();
                }
                Claim::Member(_) => drop(node.groups.pop()),
                Claim::Tried(_) => drop(node.tried.pop()),
                Claim::LacksKind(_) => drop(node.lacked_kinds.pop()),
                Claim::Same(_) | Claim::Adopts(_) | Claim::HasKind(_) => {}
            }
        }
        trail.reasons.truncate(first.reasons);
        trail.propagated = trail.propagated.min(first.facts);
        self.agenda.restore(&first.agenda);
    }

    #[inline]
    pub(super) fn push_fact(&mut self, node: NodeId, claim: Claim, reason: Reason) -> FactId {
        let trail = &mut self.trail;
        let id = FactId(trail.facts.len() as u32);
        debug_assert!(trail.reasons.facts(&reason).iter().all(|&cause| cause < id), "a cause is missing");
        debug_assert!(self.nodes[node].is_alive(), "{claim:?} is said of a node that has left the graph");
        self.counts.add(Counter::Facts, 1);
        trail.facts.push(Fact {
            node: node as u32,
            level: trail.levels.len() as u32,
            claim,
            reason,
            marks: 0,
        });
        id
    }

    pub(super) fn state_mut(&mut self, node: NodeId) -> &mut State {
        self.trail.undo.push(Undo::State(node as u32, self.nodes[node].state));
        &mut self.nodes[node].state
    }

    #[inline]
    pub fn is_marked(&self, fact: FactId, mark: Mark) -> bool {
        self.fact(fact).marks & mark as u8 != 0
    }

    #[inline]
    pub(super) fn set_mark(&mut self, id: FactId, mark: Mark, on: bool) {
        let trail = &mut self.trail;
        let fact = &mut trail.facts[id.index()];
        if (fact.level as usize) < trail.levels.len() {
            trail.undo.push(Undo::Marks(id, fact.marks));
        }
        fact.marks = if on { fact.marks | mark as u8 } else { fact.marks & !(mark as u8) };
    }
}

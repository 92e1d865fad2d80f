//! Every change to the graph, and taking it back.

use absorb_kb::{Concept, Counter, Role};
use absorb_program::Op;

use crate::Tableau;
use crate::agenda::{Checkpoint, Job, Queue};
use crate::fact::{Claim, Fact, FactId, NodeId, Reason, mark};
use crate::label::Truth;
use crate::node::{Edge, Node, Restriction, State};
use crate::tableau::{Step, Stop};

/// A change that is not a fact.
pub(crate) enum Undo {
    Marks(FactId, u8),
    State(u32, State),
    Loan,
    Deferral,
    /// A node of the model of the assertions was given up.
    Invalidation(u32),
}

/// The state just before a level began.
pub(crate) struct Level {
    pub facts: usize,
    reasons: usize,
    undo: usize,
    agenda: Checkpoint,
    avoided: usize,
    /// The node that the level's choice is about; `None` if its first fact is no choice.
    pub chooser: Option<NodeId>,
    /// Whether the choice is of a disjunct, and is to be revised without its complement.
    pub is_syntactic: bool,
}

impl Tableau<'_> {
    pub(crate) fn open_level(&mut self, chooser: Option<NodeId>) {
        self.counts.add(Counter::Branches, usize::from(chooser.is_some()));
        self.levels.push(Level {
            facts: self.facts.len(),
            reasons: self.reasons.0.len(),
            undo: self.undo.len(),
            agenda: self.agenda.checkpoint(),
            avoided: self.avoided,
            chooser,
            is_syntactic: false,
        });
    }

    /// Chooses an open concept for a node.
    pub(crate) fn choose(&mut self, node: NodeId, concept: Concept) {
        self.open_level(Some(node));
        self.push_concept(node, concept, Reason::GIVEN);
    }

    /// Takes back all levels above `level`.
    pub(crate) fn backtrack(&mut self, level: usize) {
        let Some(first) = self.levels.drain(level.min(self.levels.len())..).next() else { return };
        for undo in self.undo.drain(first.undo..).rev() {
            match undo {
                Undo::Marks(fact, marks) => self.facts[fact.index()].marks = marks,
                Undo::State(node, state) => self.nodes[node as usize].state = state,
                Undo::Loan => drop(self.loans.pop().map(|loan| self.nodes[loan.1].borrowers.pop())),
                Undo::Deferral => drop(self.blocking.deferred.pop()),
                Undo::Invalidation(node) => {
                    self.dormancy.iter_mut().for_each(|dormancy| dormancy.restore(node))
                }
            }
        }
        self.counts.add(Counter::Facts, self.facts.len() - first.facts);
        for fact in self.facts.drain(first.facts..).rev() {
            let node = &mut self.nodes[fact.node as usize];
            match fact.claim {
                Claim::Has(concept) => {
                    node.label.pop();
                    match self.program.op(concept) {
                        Op::Or => drop(node.disjunctions.pop()),
                        Op::AtLeast(..) => drop(node.at_leasts.pop()),
                        Op::AtMost(..) => drop(node.at_mosts.pop()),
                        Op::Data => drop(node.data.pop()),
                        Op::Forall(forall) => {
                            node.foralls.pop();
                            node.downward.truncate(
                                node.downward.len() - usize::from(self.program.reaches_successors(forall)),
                            );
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
        self.reasons.0.truncate(first.reasons);
        self.agenda.restore(&first.agenda);
        self.avoided = first.avoided;
        self.propagated = self.propagated.min(first.facts);
    }

    #[inline]
    pub(crate) fn push_fact(&mut self, node: NodeId, claim: Claim, reason: Reason) -> FactId {
        self.facts.push(Fact { node: node as u32, level: self.levels.len() as u32, claim, reason, marks: 0 });
        FactId(self.facts.len() as u32 - 1)
    }

    /// A new node below `parent`, or a new root.
    pub(crate) fn create_node(&mut self, parent: Option<NodeId>, origin: Option<FactId>) -> NodeId {
        let id = self.node_count;
        self.node_count += 1;
        self.next_serial += 1;
        self.counts.add(Counter::Nodes, 1);
        if id == self.nodes.len() {
            self.nodes.push(Node::default());
        }
        let node = &mut self.nodes[id];
        node.state = State { is_root: parent.is_none(), ..State::default() };
        (node.parent, node.origin, node.kind) = (parent, origin, None);
        (node.serial, node.oldest_stand_in) = (self.next_serial, id);
        self.push_concept(id, Concept::TOP, origin.map_or(Reason::GIVEN, Reason::one));
        id
    }

    /// Puts a concept into a label; fails if its complement is there.
    #[inline]
    pub(crate) fn add(&mut self, node: NodeId, concept: Concept, reason: Reason) -> Step {
        match self.nodes[node].label.truth(concept) {
            Truth::True(_) => Ok(()),
            Truth::Open => {
                self.push_concept(node, concept, reason);
                Ok(())
            }
            Truth::False(complement) => {
                self.conflict.clear();
                self.conflict.extend_from_slice(self.reasons.facts(&reason));
                self.conflict.push(complement);
                Err(Stop::Clash)
            }
        }
    }

    fn push_concept(&mut self, id: NodeId, concept: Concept, reason: Reason) {
        let fact = self.push_fact(id, Claim::Has(concept), reason);
        let node = &mut self.nodes[id];
        node.label.push(concept, fact);
        match self.program.op(concept) {
            Op::Or => node.disjunctions.push((concept, fact)),
            Op::AtLeast(count, role, filler) => {
                node.at_leasts.push(Restriction { count, role, filler, fact })
            }
            Op::AtMost(count, role, filler) => node.at_mosts.push(Restriction { count, role, filler, fact }),
            Op::Data => node.data.push((concept, fact)),
            Op::Forall(forall) => {
                node.foralls.push((forall, fact));
                node.downward.extend(self.program.reaches_successors(forall).then_some((forall, fact)));
            }
            Op::Inert | Op::Nominal(_) | Op::Loop(_) => {}
        }
    }

    /// Adds an edge unless it is there.
    pub(crate) fn add_edge(&mut self, from: NodeId, role: Role, to: NodeId, reason: Reason) {
        let (ours, theirs) = (&self.nodes[from].edges, &self.nodes[to].edges);
        let (edges, seen_role, end) =
            if ours.len() < theirs.len() { (ours, role, to) } else { (theirs, role.inverse(), from) };
        if !edges.iter().any(|edge| edge.role == seen_role && edge.to as NodeId == end) {
            self.push_edge(from, role, to, reason);
        }
    }

    pub(crate) fn push_edge(&mut self, from: NodeId, role: Role, to: NodeId, reason: Reason) {
        let fact = self.push_fact(from, Claim::Edge(role, to as u32), reason);
        self.nodes[from].edges.push(Edge { role, to: to as u32, fact });
        self.nodes[to].edges.push(Edge { role: role.inverse(), to: from as u32, fact });
    }

    /// Makes `members` pairwise distinct.
    pub(crate) fn add_group(&mut self, members: impl IntoIterator<Item = NodeId>, reason: Reason) {
        let group = self.facts.len() as u32;
        members.into_iter().for_each(|member| self.join_group(member, group, reason));
    }

    pub(crate) fn join_group(&mut self, node: NodeId, group: u32, reason: Reason) {
        let fact = self.push_fact(node, Claim::Member(group), reason);
        self.nodes[node].groups.push((group, fact));
    }

    /// Lends `lender` to an at-least restriction.
    pub(crate) fn add_loan(&mut self, restriction: FactId, lender: NodeId) {
        // A restriction that is looked at again usually borrows the same node, and did so lately.
        if self.nodes[lender].borrowers.iter().rev().take(64).any(|&borrower| borrower == restriction) {
            return;
        }
        self.loans.push((restriction, lender));
        self.nodes[lender].borrowers.push(restriction);
        self.undo.push(Undo::Loan);
    }

    pub(crate) fn state_mut(&mut self, node: NodeId) -> &mut State {
        self.undo.push(Undo::State(node as u32, self.nodes[node].state));
        &mut self.nodes[node].state
    }

    #[inline]
    pub(crate) fn is_marked(&self, fact: FactId, mark: u8) -> bool {
        self.facts[fact.index()].marks & mark != 0
    }

    #[inline]
    pub(crate) fn set_mark(&mut self, id: FactId, mark: u8, on: bool) {
        let fact = &mut self.facts[id.index()];
        if (fact.level as usize) < self.levels.len() {
            self.undo.push(Undo::Marks(id, fact.marks));
        }
        fact.marks = if on { fact.marks | mark } else { fact.marks & !mark };
    }

    /// Queues a fact unless it waits there already.
    #[inline]
    pub(crate) fn enqueue(&mut self, queue: Queue, fact: FactId) {
        if !self.is_marked(fact, queue.mark()) {
            self.set_mark(fact, queue.mark(), true);
            self.agenda.push(queue, fact);
        }
    }

    #[inline]
    pub(crate) fn dequeue(&mut self, queue: Queue, fact: FactId) {
        self.set_mark(fact, queue.mark(), false);
        self.agenda.pop(queue);
    }

    /// Has the neighbours for an at-least restriction found, or found again.
    pub(crate) fn schedule_generation(&mut self, restriction: FactId) {
        if !self.is_marked(restriction, mark::GENERATE) {
            self.set_mark(restriction, mark::GENERATE, true);
            self.agenda.push_job(Job::Generate(restriction));
        }
    }
}

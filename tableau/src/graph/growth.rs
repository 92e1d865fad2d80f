//! Adding to the graph: nodes, concepts, edges, differences, and notes on how restrictions are met.

use std::ops::Range;

use absorb_kb::{Concept, Counter, Role};
use absorb_program::Op;

use super::CompletionGraph;
use super::fact::{Claim, FactId, Mark, NodeId, Reason};
use super::label::Truth;
use super::node::{Counting, Edge, Node, Restriction, State};
use super::schedule::Change;
use super::trail::Undo;
use crate::stop::{Applied, Stop};

/// A restriction that is looked at again usually borrows the same node, and is among so many that last did.
const RECENT_BORROWERS: usize = 64;

/// What serves as a successor that was not built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StandIn {
    /// The saturation node of this entry in the table of successors.
    Saturated(u32),
    /// The node that the saturation has guessed for this entry.
    Guessed(u32),
    /// The node of an earlier model that this entry has.
    Cached(u32),
    /// Another node of the graph.
    Lender(NodeId),
}

impl CompletionGraph<'_> {
    /// A node that stands for one element.
    pub fn create_root(&mut self) -> NodeId {
        self.create_node(None, None)
    }

    /// A node below `parent`, made for the fact `origin`, which may stand for all neighbours of one `kind`.
    pub fn create_child(&mut self, parent: NodeId, origin: FactId, kind: Option<u32>) -> NodeId {
        debug_assert!(self[parent].is_active(), "only an active node gets successors");
        let child = self.create_node(Some(parent), Some(origin));
        self.nodes[child].kind = kind;
        child
    }

    /// `count` nodes below `parent` for its at-least restriction `origin`.
    pub fn create_successors(&mut self, parent: NodeId, origin: FactId, count: u32) -> Range<NodeId> {
        let first = self.node_count;
        (0..count).for_each(|_| _ = self.create_child(parent, origin, None));
        if self.base_count > 0 {
            self.first_successors.insert(origin, (first, self.nodes[first].serial));
        }
        first..self.node_count
    }

    fn create_node(&mut self, parent: Option<NodeId>, origin: Option<FactId>) -> NodeId {
        let id = self.node_count;
        self.node_count += 1;
        self.next_serial += 1;
        self.counts.add(Counter::Nodes, 1);
        if id == self.nodes.len() {
            self.nodes.push(Node::default());
        }
        let node = &mut self.nodes[id];
        debug_assert!(node.label.entries().is_empty() && node.edges.is_empty() && node.borrowers.is_empty());
        node.state = State { is_root: parent.is_none(), ..State::default() };
        (node.parent, node.origin, node.kind) = (parent, origin, None);
        (node.serial, node.oldest_stand_in) = (self.next_serial, id);
        self.push_concept(id, Concept::TOP, origin.map_or(Reason::GIVEN, Reason::one));
        id
    }

    /// Chooses an open concept for a node.
    pub fn choose(&mut self, node: NodeId, concept: Concept) {
        self.open_level(Some(node));
        self.push_concept(node, concept, Reason::GIVEN);
    }

    /// Chooses a claim that adds nothing to the graph by itself; its fact is the reason for what does.
    pub fn guess(&mut self, node: NodeId, claim: Claim) -> FactId {
        debug_assert!(matches!(claim, Claim::Adopts(_) | Claim::HasKind(_)));
        self.open_level(Some(node));
        self.push_fact(node, claim, Reason::GIVEN)
    }

    /// Puts a concept into a label; fails if its complement is there.
    #[inline(always)]
    pub fn add(&mut self, node: NodeId, concept: Concept, reason: Reason) -> Applied {
        match self.nodes[node].label.truth(concept) {
            Truth::True(_) => Ok(()),
            Truth::Open => {
                self.push_concept(node, concept, reason);
                Ok(())
            }
            Truth::False(complement) => {
                self.conflict.clear();
                self.conflict.extend_from_slice(self.trail.reasons.facts(&reason));
                self.conflict.push(complement);
                Err(Stop::Clash)
            }
        }
    }

    fn push_concept(&mut self, id: NodeId, concept: Concept, reason: Reason) {
        debug_assert_eq!(self.nodes[id].label.truth(concept), Truth::Open);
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
    pub fn add_edge(&mut self, from: NodeId, role: Role, to: NodeId, reason: Reason) {
        let (ours, theirs) = (&self[from].edges, &self[to].edges);
        let (edges, seen_role, end) =
            if ours.len() < theirs.len() { (ours, role, to) } else { (theirs, role.inverse(), from) };
        if !edges.iter().any(|edge| edge.role == seen_role && edge.target() == end) {
            self.push_edge(from, role, to, reason);
        }
    }

    /// Adds an edge that is known to be new.
    pub fn push_edge(&mut self, from: NodeId, role: Role, to: NodeId, reason: Reason) {
        let fact = self.push_fact(from, Claim::Edge(role, to as u32), reason);
        self.nodes[from].edges.push(Edge { role, to: to as u32, fact });
        self.nodes[to].edges.push(Edge { role: role.inverse(), to: from as u32, fact });
    }

    /// Makes `members` pairwise distinct.
    pub fn add_group(&mut self, members: impl IntoIterator<Item = NodeId>, reason: Reason) {
        let group = self.trail.facts.len() as u32;
        members.into_iter().for_each(|member| self.join_group(member, group, reason));
    }

    /// Makes a node distinct from the members of `group`, which is the position of a fact on the trail.
    pub fn join_group(&mut self, node: NodeId, group: u32, reason: Reason) {
        let fact = self.push_fact(node, Claim::Member(group), reason);
        self.nodes[node].groups.push((group, fact));
    }

    /// Lists an open enumeration of a member of `group`.
    pub fn list_domain(&mut self, group: u32, membership: FactId, disjunction: Concept) {
        self.domains.entry(group).or_default().push((membership, disjunction));
        self.trail.undo.push(Undo::Domain(group));
    }

    /// Notes that a node cannot have `disjunct`, without adding its complement.
    pub fn rule_out_disjunct(&mut self, node: NodeId, disjunct: Concept, reason: Reason) {
        let fact = self.push_fact(node, Claim::Tried(disjunct), reason);
        self.nodes[node].tried.push((disjunct, fact));
    }

    /// Notes that a node has no neighbour of `kind`.
    pub fn rule_out_kind(&mut self, node: NodeId, kind: u32, reason: Reason) {
        let fact = self.push_fact(node, Claim::LacksKind(kind), reason);
        self.nodes[node].lacked_kinds.push((kind, fact));
    }

    /// Notes that an at-least restriction cannot adopt what a stand-in sends back.
    pub fn rule_out_adoption(&mut self, restriction: FactId) {
        self.set_mark(restriction, Mark::Refused, true);
    }

    /// Changes how a node meets its large at-least restrictions.
    pub fn set_counting(&mut self, node: NodeId, counting: Counting) {
        self.state_mut(node).counting = counting;
        self.schedule(Change::Counting(node));
    }

    /// Says how many neighbours the node of a kind stands for.
    pub fn set_copies(&mut self, node: NodeId, copies: u32) {
        if self[node].state.copies != copies {
            self.state_mut(node).copies = copies;
        }
    }

    /// Offers a node to the restrictions that ask for this entry of the table of successors.
    pub fn offer(&mut self, node: NodeId, entry: u32) {
        self.state_mut(node).offered_for = Some(entry);
    }

    /// Has an at-least restriction looked at again whenever `lender` changes in a way that can matter to it.
    pub fn lend(&mut self, lender: NodeId, restriction: FactId) {
        let borrowers = &mut self.nodes[lender].borrowers;
        if !borrowers.iter().rev().take(RECENT_BORROWERS).any(|&borrower| borrower == restriction) {
            borrowers.push(restriction);
            self.loans.push((restriction, lender));
            self.trail.undo.push(Undo::Loan);
        }
    }

    /// Records for the evidence what an at-least restriction is met by; `None` for neighbours in the graph.
    #[inline]
    pub fn note_stand_in(&mut self, restriction: FactId, stand_in: Option<StandIn>) {
        if let Some(stand_ins) = &mut self.stand_ins {
            stand_ins.push((restriction, stand_in));
            self.trail.undo.push(Undo::StandIn);
        }
    }

    /// Records that the subtrees around `node` rely on `lender`, as far as it lies outside them.
    pub fn note_reliance(&mut self, node: NodeId, lender: NodeId) {
        let mut next = Some(node);
        while let Some(node) = next.filter(|&node| self.nodes[node].oldest_stand_in > lender) {
            self.nodes[node].oldest_stand_in = lender;
            next = self.nodes[node].parent;
        }
    }

    /// Puts an at-least restriction off, because its node seems blocked.
    pub fn defer(&mut self, restriction: FactId) {
        if !self.is_marked(restriction, Mark::Deferred) {
            self.counts.add(Counter::BlockedSuccessors, 1);
            self.set_mark(restriction, Mark::Deferred, true);
            self.deferred.push(restriction);
            self.trail.undo.push(Undo::Deferral);
        }
        self.note_reliance(self.node_of(restriction), 0);
    }

    /// Insists on a successor of its own for an at-least restriction.
    pub fn force(&mut self, restriction: FactId) {
        self.set_mark(restriction, Mark::Forced, true);
        self.schedule(Change::Forced(restriction));
    }
}

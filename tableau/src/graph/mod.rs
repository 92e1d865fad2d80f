//! The completion graph with its trail.
//!
//! Other parts read nodes and facts, and change them only through the methods here. Each change goes on the
//! trail, so that it can be taken back, and through [`schedule`], which decides what it makes due.

mod agenda;
mod base;
mod dormancy;
mod fact;
mod growth;
mod invariants;
mod label;
mod merge;
mod node;
mod schedule;
#[cfg(test)]
mod tests;
mod trail;

use absorb_kb::{Cause, Concept, Control, Counter, IndividualId, Optimisation, Role, Statistics};
use absorb_program::{Op, Program};
use agenda::Agenda;
pub(crate) use agenda::{Job, Queue};
pub(crate) use base::Base;
pub(crate) use dormancy::Baseline;
use dormancy::Dormancy;
pub(crate) use fact::{Claim, FactId, Mark, NodeId, Reason};
pub(crate) use growth::StandIn;
pub(crate) use label::{Truth, scramble};
pub(crate) use node::{Counting, Edge, Life, Node, Restriction};
use rustc_hash::FxHashMap;
use trail::Trail;

use crate::stop::{Applied, Stop};

/// The counters are handed to the run once they stand for so many steps.
const STEPS_PER_REPORT: u64 = 1 << 11;

pub(crate) struct CompletionGraph<'a> {
    program: &'a Program,
    /// The first `node_count` exist; the rest only lend their buffers.
    nodes: Vec<Node>,
    node_count: usize,
    /// The nodes below this are individuals.
    base_count: usize,
    individual_nodes: Vec<Option<NodeId>>,
    next_serial: u64,
    trail: Trail,
    agenda: Agenda,
    /// The facts of the last clash.
    conflict: Vec<FactId>,
    /// The at-least restrictions that borrow a node, with that node.
    loans: Vec<(FactId, NodeId)>,
    /// The at-least restrictions that wait because their node seemed blocked.
    deferred: Vec<FactId>,
    /// For an at-least restriction, the first of the successors that were last built for it. Entries may be stale.
    first_successors: FxHashMap<FactId, (NodeId, u64)>,
    /// By group, the open enumerations of its members, each with the fact of that membership.
    domains: FxHashMap<u32, Vec<(FactId, Concept)>>,
    /// If evidence is wanted, what at-least restrictions were met by. The newest entry for each counts.
    stand_ins: Option<Vec<(FactId, Option<StandIn>)>>,
    dormancy: Option<Dormancy<'a>>,
    /// In a test of many individuals, the concepts to give to each when it is resumed.
    batch: FxHashMap<NodeId, Vec<Concept>>,
    counts: Statistics,
    /// The steps that may still be taken before the saturation is asked for guesses.
    pub steps_before_guessing: Option<u64>,
}

impl std::ops::Index<NodeId> for CompletionGraph<'_> {
    type Output = Node;

    #[inline]
    fn index(&self, node: NodeId) -> &Node {
        debug_assert!(node < self.node_count, "node {node} has been taken back");
        &self.nodes[node]
    }
}

impl<'a> CompletionGraph<'a> {
    pub fn new(program: &'a Program, keeps_evidence: bool) -> Self {
        Self {
            program,
            nodes: Vec::new(),
            node_count: 0,
            base_count: 0,
            individual_nodes: Vec::new(),
            next_serial: 0,
            trail: Trail::default(),
            agenda: Agenda::default(),
            conflict: Vec::new(),
            loans: Vec::new(),
            deferred: Vec::new(),
            first_successors: FxHashMap::default(),
            domains: FxHashMap::default(),
            stand_ins: keeps_evidence.then(Vec::new),
            dormancy: None,
            batch: FxHashMap::default(),
            counts: Statistics::default(),
            steps_before_guessing: None,
        }
    }

    #[inline]
    pub fn program(&self) -> &'a Program {
        self.program
    }

    #[inline]
    pub fn uses(&self, optimisation: Optimisation) -> bool {
        self.program.options.uses(optimisation)
    }

    #[inline]
    pub fn count(&mut self, counter: Counter, amount: usize) {
        self.counts.add(counter, amount);
    }

    /// Puts the steps from now on down to `cause`.
    #[inline]
    pub fn attribute(&mut self, cause: Cause) {
        self.counts.attribute(cause);
    }

    /// Hands the counters to `control`.
    pub fn report(&mut self, control: &Control) {
        self.steps_before_guessing =
            self.steps_before_guessing.and_then(|left| left.checked_sub(self.counts.steps()));
        control.record(&mut self.counts);
    }

    /// Hands the counters to `control` now and then, so that its budget is charged.
    #[inline]
    pub fn report_if_due(&mut self, control: &Control) {
        if self.counts.steps() >= STEPS_PER_REPORT {
            self.report(control);
        }
    }

    #[inline]
    pub fn node_count(&self) -> usize {
        self.node_count
    }

    /// The nodes below this are individuals.
    #[inline]
    pub fn base_count(&self) -> usize {
        self.base_count
    }

    /// The node at a position, unless it has been taken back.
    #[inline]
    pub fn get(&self, node: NodeId) -> Option<&Node> {
        self.nodes[..self.node_count].get(node)
    }

    /// The node that was made for an individual, if it is loaded.
    pub fn individual_node(&self, individual: IndividualId) -> Option<NodeId> {
        self.individual_nodes.get(individual.index()).copied().flatten()
    }

    /// The at-least restrictions that borrow a node, with that node.
    pub fn loans(&self) -> &[(FactId, NodeId)] {
        &self.loans
    }

    /// The at-least restrictions that wait because their node seemed blocked.
    pub fn deferred(&self) -> &[FactId] {
        &self.deferred
    }

    /// The first of the successors that were last built together for an at-least restriction, if they are still there.
    /// It is known only where individuals are loaded.
    pub fn first_successor(&self, restriction: FactId) -> Option<NodeId> {
        let &(node, serial) = self.first_successors.get(&restriction)?;
        self.get(node).is_some_and(|it| it.serial == serial).then_some(node)
    }

    /// The enumerations that were open at members of a group, each with the fact of that membership.
    pub fn domains(&self, group: u32) -> &[(FactId, Concept)] {
        self.domains.get(&group).map_or(&[], Vec::as_slice)
    }

    /// What at-least restrictions were met by, oldest first; `None` unless evidence is wanted.
    pub fn stand_ins(&self) -> Option<&[(FactId, Option<StandIn>)]> {
        self.stand_ins.as_deref()
    }

    /// The concept that a fact states.
    #[inline]
    pub fn concept_of(&self, fact: FactId) -> Option<Concept> {
        match self.fact(fact).claim {
            Claim::Has(concept) => Some(concept),
            _ => None,
        }
    }

    /// The at-least or at-most restriction that a fact states.
    pub fn restriction(&self, fact: FactId) -> Restriction {
        match self.concept_of(fact).map(|concept| self.program.op(concept)) {
            Some(Op::AtLeast(count, role, filler) | Op::AtMost(count, role, filler)) => {
                Restriction { count, role, filler, fact }
            }
            _ => unreachable!("{fact:?} states no restriction"),
        }
    }

    /// Whether an at-most restriction of a node counts `role`.
    pub fn counts_role(&self, node: NodeId, role: Role) -> bool {
        self[node].at_mosts.iter().any(|at_most| self.program.roles.is_sub_role(role, at_most.role))
    }

    /// Whether a node is a child of `parent` that no restriction there counts, so that there can be any number
    /// like it.
    pub fn can_be_copied(&self, node: NodeId, parent: NodeId) -> bool {
        let mut upward = self[node].edges.iter().filter(|edge| edge.target() == parent);
        self[node].is_child_of(parent) && upward.all(|edge| !self.counts_role(parent, edge.role.inverse()))
    }

    /// Reports that `facts` contradict each other.
    pub fn clash<T>(&mut self, facts: impl IntoIterator<Item = FactId>) -> Applied<T> {
        self.conflict.clear();
        self.conflict.extend(facts);
        Err(Stop::Clash)
    }

    /// The facts of the last clash.
    pub fn conflict(&self) -> &[FactId] {
        &self.conflict
    }
}

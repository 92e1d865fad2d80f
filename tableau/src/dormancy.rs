//! Reusing one model of the assertions in all later tests.
//!
//! A test starts from what is certain about the individuals, and leaves them *dormant*: their open choices and
//! successors are taken to be as in the model. An individual wakes when the test gives it something that it does
//! not have in the model, or an edge that its choices there could affect. All that relied on it wakes with it.

use std::sync::Mutex;

use absorb_kb::{Concept, Counter, IndividualId, Optimisation, Role};
use absorb_program::{MultiMap, Op};
use absorb_saturation::NominalMask;

use crate::agenda::Queue;
use crate::assertions::Base;
use crate::fact::NodeId;
use crate::trail::Undo;
use crate::{Tableau, Verdict};

/// A model of the assertions, as far as tests need it.
pub struct AboxModel {
    /// By node of an individual, sorted: its concepts in the model beyond level 0.
    chosen: MultiMap<Concept>,
    /// By node of an individual: those of its concepts in the model that can act on a new neighbour.
    demanding: MultiMap<Concept>,
    /// By node of an individual: whether the model chose to merge it with another.
    is_merged: Vec<bool>,
    dependents: MultiMap<u32>,
    node_count: usize,
    verdicts: Vec<Option<Verdict>>,
    changed: NominalMask,
    /// Level 0 of tableaux that are no longer in use, so that the next need not load it.
    pub(crate) spare_bases: Mutex<Vec<Base>>,
}

impl AboxModel {
    /// The classes of an individual in this model; `None` if the saturation has finished it.
    pub fn verdict(&self, individual: IndividualId) -> Option<&Verdict> {
        self.verdicts[individual.index()].as_ref()
    }

    /// About how many tests take as long as loading the individuals into another tableau.
    pub fn load_cost(&self) -> usize {
        self.is_merged.len() / 8
    }

    /// The nominals of the rules that ask more of their neighbours here than in the saturation.
    pub fn changed_nominals(&self) -> NominalMask {
        self.changed
    }
}

pub(crate) struct Dormancy<'a> {
    pub model: &'a AboxModel,
    /// By node of the model.
    is_invalid: Vec<bool>,
}

impl Dormancy<'_> {
    pub fn restore(&mut self, node: u32) {
        self.is_invalid[node as usize] = false;
    }
}

impl<'a> Tableau<'a> {
    /// Records the finished graph.
    pub(crate) fn abox_model(&self) -> AboxModel {
        let program = self.program;
        let (mut chosen, mut demanding, mut merges) = (Vec::new(), Vec::new(), Vec::new());
        let mut is_merged = vec![false; self.base_count];
        for node in 0..self.base_count {
            let survivor = self.survivor(node);
            let own = &self.nodes[node].label;
            for &(concept, _) in self.nodes[survivor].label.entries() {
                let is_chosen = own.get(concept).is_none_or(|fact| self.level_of(fact) > 0);
                chosen.extend(is_chosen.then_some((node as u32, concept)));
                match program.op(concept) {
                    Op::Forall(_) if is_chosen => demanding.push((node as u32, concept)),
                    Op::AtMost(..) => demanding.push((node as u32, concept)),
                    _ => {}
                }
            }
            let identity = self.nodes[survivor].label.get(own.entries()[1].0);
            if identity.is_some_and(|fact| self.level_of(fact) > 0) {
                (is_merged[node], is_merged[survivor]) = (true, true);
                merges.extend([(node as u32, survivor as u32), (survivor as u32, node as u32)]);
            }
        }
        let relying = self.dependents(0, |node| is_merged.get(node) == Some(&true));
        merges.extend(
            (0..self.node_count).flat_map(|node| relying.get(node).iter().map(move |&it| (node as u32, it))),
        );
        let mut chosen = MultiMap::new(self.base_count, &chosen);
        chosen.sort_lists_by_key(|&concept| concept);
        let certainty = self.certainty();
        let verdict = |individual: IndividualId| {
            self.individual_nodes[individual.index()].map(|node| self.verdict_of(node, &certainty))
        };
        AboxModel {
            chosen,
            demanding: MultiMap::new(self.base_count, &demanding),
            dependents: MultiMap::new(self.node_count, &merges),
            node_count: self.node_count,
            verdicts: program.individuals.ids().map(verdict).collect(),
            changed: self.changed_nominals(),
            is_merged,
            spare_bases: Mutex::default(),
        }
    }

    fn changed_nominals(&self) -> NominalMask {
        let (Some(graph), true) = (self.context.saturation, self.uses(Optimisation::Patching)) else {
            return NominalMask::ALL;
        };
        let mut changed = NominalMask::default();
        for &individual in &self.program.rule_nominals {
            let matters = |concept: &Concept| match self.program.op(*concept) {
                Op::Forall(forall) => self.program.reaches_predecessors(forall),
                op => matches!(op, Op::AtMost(..) | Op::Nominal(_)),
            };
            let saturated =
                graph.individual(individual).map(|node| graph.label(node).filter(matters).count());
            let label = self.nodes[self.representative(individual).0].label.entries();
            if saturated != Some(label.iter().map(|entry| entry.0).filter(matters).count()) {
                changed.insert(individual);
            }
        }
        changed
    }

    /// At level 0, sets aside all that waits on the individuals.
    pub(crate) fn fall_dormant(&mut self, model: &'a AboxModel) {
        if !self.uses(Optimisation::DormantIndividuals) {
            return;
        }
        for queue in Queue::ALL {
            while let Some(fact) = self.agenda.front(queue) {
                self.dequeue(queue, fact);
            }
        }
        self.nodes[..self.base_count].iter_mut().for_each(|node| node.state.is_dormant = true);
        self.dormancy = Some(Dormancy { model, is_invalid: vec![false; model.node_count] });
    }

    fn model(&self) -> Option<&'a AboxModel> {
        self.dormancy.as_ref().map(|dormancy| dormancy.model)
    }

    /// Whether the model chose `concept` for the individual at `node`.
    pub(crate) fn was_in_model(&self, node: NodeId, concept: Concept) -> bool {
        node < self.base_count
            && self.model().is_some_and(|model| model.chosen.get(node).binary_search(&concept).is_ok())
    }

    pub(crate) fn wake_if_unexpected(&mut self, node: NodeId, concept: Concept) {
        if !self.program.is_glue(concept) && !self.was_in_model(node, concept) {
            self.wake(node);
        }
    }

    pub(crate) fn wake_if_merged(&mut self, node: NodeId) {
        if self.nodes[node].state.is_dormant && self.model().is_some_and(|model| model.is_merged[node]) {
            self.wake(node);
        }
    }

    pub(crate) fn wake_if_edge_matters(&mut self, node: NodeId, role: Role) {
        let acts = |&concept: &Concept| match self.program.op(concept) {
            Op::Forall(forall) => self.program.crosses(forall, role),
            Op::AtMost(_, counted, _) => self.program.roles.is_sub_role(role, counted),
            _ => false,
        };
        if self.program.has_disjoint(role)
            || self.model().is_some_and(|model| model.demanding.get(node).iter().any(acts))
        {
            self.wake(node);
        }
        self.wake_if_merged(node);
    }

    /// Wakes the individuals that have `concept`, here or in the model; says whether there were any.
    pub(crate) fn wake_all_with(&mut self, concept: Concept) -> bool {
        let before = self.undo.len();
        for node in 0..self.base_count {
            if self.nodes[node].label.contains(concept) || self.was_in_model(node, concept) {
                self.wake(node);
            }
        }
        self.undo.len() > before
    }

    pub(crate) fn wake(&mut self, first: NodeId) {
        let Some(model) = self.model().filter(|_| self.nodes[first].state.is_dormant) else { return };
        let mut open = vec![first as u32];
        while let (Some(next), Some(dormancy)) = (open.pop(), &mut self.dormancy) {
            if !std::mem::replace(&mut dormancy.is_invalid[next as usize], true) {
                self.undo.push(Undo::Invalidation(next));
                open.extend_from_slice(model.dependents.get(next as usize));
                if (next as NodeId) < self.base_count {
                    self.resume(next as NodeId);
                }
            }
        }
    }

    fn resume(&mut self, node: NodeId) {
        self.counts.add(Counter::WokenIndividuals, 1);
        self.state_mut(node).is_dormant = false;
        for position in 0..self.nodes[node].disjunctions.len() {
            self.enqueue(Queue::Choice, self.nodes[node].disjunctions[position].1);
        }
        self.recheck_at_mosts(node);
        self.reconsider_borrowers(node);
        self.enqueue(Queue::Check, self.nodes[node].existence());
        self.enqueue(Queue::Refresh, self.nodes[node].existence());
    }
}

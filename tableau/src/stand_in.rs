//! Successors that need not be built.
//!
//! A successor is determined by its role and its *core*: the filler, and all that its predecessor's universals
//! force on it. If no at-most restriction counts the edge, any element with that core will do, provided that the
//! predecessor has what the element's own universals send back. Three kinds of element are tried in turn: a
//! finished saturation node, a node of an earlier model, and a node of this graph.
//!
//! What the saturation sends back follows logically. What the other two send back may rest on their choices,
//! so adopting it is a choice too; if it clashes, the successor is built after all.

use std::sync::{Arc, PoisonError, RwLock};

use absorb_kb::{Concept, Counter, Optimisation, Role};
use absorb_program::Op;
use absorb_saturation::NominalMask;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::Tableau;
use crate::fact::{Claim, FactId, NodeId, Reason, mark};
use crate::label::Truth;
use crate::node::Restriction;
use crate::reliance::Individuals;
use crate::tableau::Step;

/// A core followed by the number of its role.
type Key = Arc<[Concept]>;

/// An element of an earlier model that can serve as a successor.
struct Cached {
    /// What its universals send back.
    sent: Box<[Concept]>,
    /// It leaves these as the model of the assertions has them, and needs them so.
    individuals: Individuals,
}

/// The satisfiability cache, shared by all threads.
#[derive(Default)]
pub struct ModelCache(RwLock<FxHashMap<Key, Arc<Cached>>>);
#[derive(Default)]
enum Saturated {
    #[default]
    Unasked,
    Clashed,
    /// What the node sends back, and whether it can serve as the successor.
    Label(Arc<[Concept]>, bool),
}

struct Successor {
    key: Key,
    saturated: Saturated,
    cached: Option<Arc<Cached>>,
    /// Stale unless that node is still offered for this entry.
    offered: NodeId,
}

/// All that one tableau knows of each successor that it has been asked for.
#[derive(Default)]
pub(crate) struct Successors {
    numbers: FxHashMap<Key, u32>,
    entries: Vec<Successor>,
}

impl Tableau<'_> {
    /// The entry for the successor that a restriction asks for.
    fn successor(&mut self, node: NodeId, restriction: Restriction) -> usize {
        let (program, role) = (self.program, restriction.role);
        let mut key =
            SmallVec::<[Concept; 32]>::from_slice(&[restriction.filler, program.domain(role.inverse())]);
        key.extend(
            self.nodes[node]
                .downward
                .iter()
                .filter(|step| program.crosses(step.0, role))
                .map(|step| step.0.filler),
        );
        program.normalise_core(&mut key);
        if let Some(graph) = self.context.saturation.filter(|_| !program.traits.is_top_down) {
            graph.reduce_core(program, restriction.filler, &mut key);
        }
        key.push(Concept(role.0));
        if let Some(&number) = self.successors.numbers.get(&key[..]) {
            return number as usize;
        }
        let (key, number) = (Key::from(&key[..]), self.successors.entries.len());
        self.successors.numbers.insert(key.clone(), number as u32);
        self.successors.entries.push(Successor {
            key,
            saturated: Saturated::Unasked,
            cached: None,
            offered: NodeId::MAX,
        });
        number
    }

    fn saturate_successor(&mut self, entry: usize, role: Role) -> Step {
        let (program, successor) = (self.program, &mut self.successors.entries[entry]);
        let (Saturated::Unasked, Some(saturator), Some(graph)) =
            (&successor.saturated, &mut self.saturator, self.context.saturation)
        else {
            return Ok(());
        };
        let core = &successor.key[..successor.key.len() - 1];
        // Top down, the tableau is as quick as the saturation, and its clashes name fewer causes.
        let found =
            if program.traits.is_top_down { graph.find(core) } else { Some(saturator.saturate(core)?) };
        let Some(id) = found else { return Ok(()) };
        let saturated = graph.node(id);
        successor.saturated = if saturated.is_clashed {
            Saturated::Clashed
        } else {
            let sent = graph
                .foralls(id)
                .filter(|&step| program.crosses(step, role.inverse()))
                .map(|step| step.filler);
            let serves =
                saturated.status.is_finished(NominalMask::ALL) && !saturated.is_full_for(program, role);
            Saturated::Label(sent.collect(), serves)
        };
        Ok(())
    }

    /// The facts from which the core of a successor follows.
    fn core_reason(&mut self, node: NodeId, restriction: Restriction) -> Reason {
        let steps =
            self.nodes[node].downward.iter().filter(|step| self.program.crosses(step.0, restriction.role));
        self.reasons.store(steps.map(|step| step.1).chain([restriction.fact]))
    }

    /// Adds what the saturation knows a successor to send back. Says whether that meets the restriction.
    pub(crate) fn transfer_from_saturation(&mut self, node: NodeId, restriction: Restriction) -> Step<bool> {
        if restriction.count == 1 && matches!(self.program.op(restriction.filler), Op::Nominal(_)) {
            return Ok(true);
        }
        if self.saturator.is_none() || self.program.traits.is_top_down {
            return Ok(false);
        }
        let entry = self.successor(node, restriction);
        self.saturate_successor(entry, restriction.role)?;
        let (sent, serves) = match &self.successors.entries[entry].saturated {
            Saturated::Unasked => return Ok(false),
            Saturated::Clashed => (Arc::from([Concept::BOTTOM]), true),
            Saturated::Label(sent, serves) => (sent.clone(), *serves),
        };
        let mut reason = None;
        for &concept in sent.iter() {
            if !self.nodes[node].label.contains(concept) {
                let reason = *reason.get_or_insert_with(|| self.core_reason(node, restriction));
                self.add(node, concept, reason)?;
            }
        }
        let is_met = serves && !self.counts_role(node, restriction.role);
        self.counts.add(Counter::SaturatedSuccessors, usize::from(is_met));
        Ok(is_met)
    }

    /// Tries to meet a restriction that nothing counts without a new node; says whether that made progress.
    pub(crate) fn find_stand_in(&mut self, node: NodeId, restriction: Restriction) -> Step<bool> {
        let entry = self.successor(node, restriction);
        self.saturate_successor(entry, restriction.role)?;
        let (successor, label) = (&mut self.successors.entries[entry], &self.nodes[node].label);
        if matches!(&successor.saturated, Saturated::Label(sent, true) if sent.iter().all(|&it| label.contains(it)))
        {
            self.counts.add(Counter::SaturatedSuccessors, 1);
            self.close_job(restriction.fact);
            return Ok(true);
        }
        if successor.cached.is_none() {
            successor.cached = self
                .context
                .cache
                .0
                .read()
                .unwrap_or_else(PoisonError::into_inner)
                .get(&successor.key)
                .cloned();
        }
        if let Some(cached) = successor.cached.clone()
            && cached.individuals.iter().all(|&it| it < self.base_count && self.nodes[it].state.is_dormant)
            && self.adopt(node, restriction.fact, &cached.sent)?
        {
            cached.individuals.iter().for_each(|&individual| self.add_loan(restriction.fact, individual));
            self.counts.add(Counter::CachedSuccessors, 1);
            return Ok(true);
        }
        let Some(lender) = self.lender(entry, restriction) else { return Ok(false) };
        let sent: SmallVec<[_; 16]> = self.sent_back(lender, restriction.role).collect();
        if !self.adopt(node, restriction.fact, &sent)? {
            return Ok(false);
        }
        self.counts.add(Counter::SharedSuccessors, 1);
        self.add_loan(restriction.fact, lender);
        self.note_reliance(node, lender);
        Ok(true)
    }

    fn sent_back(&self, node: NodeId, role: Role) -> impl Iterator<Item = Concept> + '_ {
        let steps =
            self.nodes[node].foralls.iter().filter(move |step| self.program.crosses(step.0, role.inverse()));
        steps.map(|step| step.0.filler)
    }

    /// The node of this graph that can serve as a successor. Top down the graph unravels into a tree, so the
    /// node is as good as a copy; otherwise it is one element, which cannot be many or avoid being a loop.
    fn lender(&self, entry: usize, restriction: Restriction) -> Option<NodeId> {
        let id = self.successors.entries[entry].offered;
        let lender = self.nodes[..self.node_count].get(id)?;
        let fits = self.program.traits.is_top_down
            || restriction.count == 1
                && !self.program.is_shape_sensitive(restriction.role)
                && !self.counts_role(id, restriction.role.inverse());
        (fits
            && !self.is_marked(restriction.fact, mark::FORCED)
            && lender.is_alive()
            && lender.state.offered_for == Some(entry as u32))
        .then_some(id)
    }

    /// Gives a node the concepts that a stand-in sends back and closes the job, unless that is ruled out.
    fn adopt(&mut self, node: NodeId, restriction: FactId, sent: &[Concept]) -> Step<bool> {
        let mut is_choice = false;
        for &concept in sent {
            match self.nodes[node].label.truth(concept) {
                Truth::True(_) => {}
                Truth::Open if !self.is_marked(restriction, mark::REFUSED) => is_choice = true,
                _ => return Ok(false),
            }
        }
        if is_choice {
            self.open_level(Some(node));
            let guess = self.push_fact(node, Claim::Adopts(restriction), Reason::GIVEN);
            sent.iter().try_for_each(|&concept| self.add(node, concept, Reason::one(guess)))?;
        }
        self.close_job(restriction);
        Ok(true)
    }

    /// Lets other restrictions with the same core borrow the child that was built for this one.
    pub(crate) fn offer(&mut self, node: NodeId, restriction: Restriction, child: NodeId) {
        if self.uses(Optimisation::NodeSharing) {
            let entry = self.successor(node, restriction);
            self.successors.entries[entry].offered = child;
            self.state_mut(child).offered_for = Some(entry as u32);
        }
    }

    /// A child whose core has grown would send back more than its old core warrants.
    pub(crate) fn update_offers(&mut self, node: NodeId, restriction: Restriction, witnesses: &[NodeId]) {
        for &child in witnesses {
            if self.nodes[child].origin == Some(restriction.fact)
                && self.nodes[child].state.offered_for.is_some()
            {
                self.offer(node, restriction, child);
            }
        }
    }

    /// Records that the subtrees around `node` rely on `lender`, as far as it lies outside them.
    pub(crate) fn note_reliance(&mut self, node: NodeId, lender: NodeId) {
        let mut next = Some(node);
        while let Some(node) = next.filter(|&node| self.nodes[node].oldest_stand_in > lender) {
            self.nodes[node].oldest_stand_in = lender;
            next = self.nodes[node].parent;
        }
    }

    /// Top down, a finished subtree that relies on nothing outside it is cached and taken off the trail.
    pub(crate) fn finish_subtree(&mut self, top: NodeId) {
        self.agenda.pop_job();
        if self.nodes[top].oldest_stand_in >= top {
            for node in top..self.node_count {
                self.cache_node(node, Individuals::new());
            }
            self.backtrack(self.level_of(self.nodes[top].existence()) - 1);
        }
    }

    /// Caches a node of a finished graph as the successor that it was built for.
    fn cache_node(&mut self, node: NodeId, individuals: Individuals) -> Option<usize> {
        let (parent, origin) = (self.nodes[node].parent?, self.nodes[node].origin?);
        let restriction = self.restriction(origin);
        let entry = self.successor(parent, restriction);
        if self.successors.entries[entry].cached.is_some() {
            return None;
        }
        self.successors.entries[entry].cached =
            Some(Arc::new(Cached { sent: self.sent_back(node, restriction.role).collect(), individuals }));
        Some(entry)
    }

    /// Caches the nodes of a finished graph that can serve again.
    pub(crate) fn cache_model(&mut self) {
        if self.node_count <= self.base_count + 1 || !self.uses(Optimisation::SatisfiabilityCaching) {
            return;
        }
        let entries: Vec<_> = self
            .reusable_nodes()
            .into_iter()
            .filter_map(|(node, individuals)| self.cache_node(node, individuals))
            .collect();
        if !entries.is_empty() {
            let entries = entries.into_iter().map(|entry| &self.successors.entries[entry]);
            let mut cache = self.context.cache.0.write().unwrap_or_else(PoisonError::into_inner);
            cache.extend(entries.filter_map(|entry| Some((entry.key.clone(), entry.cached.clone()?))));
        }
    }
}

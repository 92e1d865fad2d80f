//! One thread's rounds: making drafts, running them to a fixed point, and publishing them.

use std::collections::VecDeque;

use absorb_kb::{Concept, Control, Counter, Interrupt, Optimisation, Statistics};
use absorb_program::{Forall, Program};
use rustc_hash::FxHashMap;

use crate::draft::{Core, Draft, Target};
use crate::marks::Marks;
use crate::{Graph, NodeId};

/// How many told consequences of a core are searched for a node to start from.
const BASE_SEARCH_WIDTH: usize = 48;
/// Drafts beyond this many give their buffers back after a round.
const KEPT_DRAFTS: usize = 64;

/// A worker that adds nodes to a [`Graph`].
pub struct Saturator<'a> {
    pub(crate) program: &'a Program,
    pub(crate) graph: &'a Graph,
    pub(crate) control: &'a Control,
    /// The first `draft_count` belong to this round; the rest only lend their buffers.
    pub(crate) drafts: Vec<Draft>,
    pub(crate) draft_count: usize,
    by_core: FxHashMap<Core, usize>,
    closing: VecDeque<usize>,
    /// Relinking waits until no label grows, since each intermediate core would cost a node.
    relinking: VecDeque<usize>,
    /// The draft whose label is in `marks`.
    pub(crate) loaded: Option<usize>,
    pub(crate) marks: Marks,

    /// Past this many drafts, cores are cut down to their fillers and the links are left to the tableau.
    pub(crate) draft_budget: usize,
    /// Whether asserted edges carry only domains and ranges for now.
    pub(crate) sends_only_domains: bool,
    /// The concepts whose told dependencies have been walked.
    pub(crate) is_ordered: Vec<bool>,
    pub(crate) counts: Statistics,
}

impl<'a> Saturator<'a> {
    /// A worker on `graph`. If rules have nominals, [`Self::saturate_individuals`] must run first, once.
    pub fn new(program: &'a Program, graph: &'a Graph, control: &'a Control) -> Self {
        let restrictions = program.traits.at_least_count;
        Self {
            program,
            graph,
            control,
            drafts: Vec::new(),
            draft_count: 0,
            by_core: FxHashMap::default(),
            closing: VecDeque::new(),
            relinking: VecDeque::new(),
            loaded: None,
            marks: Marks::new(program.concepts.index_bound()),

            draft_budget: program.individuals.count()
                + if program.traits.is_top_down {
                    2 * restrictions + 100
                } else {
                    20 * restrictions + 20_000
                },
            sends_only_domains: false,
            is_ordered: Vec::new(),
            counts: Statistics::default(),
        }
    }

    /// The saturated node of a sorted, non-empty core.
    pub fn saturate(&mut self, core: &[Concept]) -> Result<NodeId, Interrupt> {
        if let Some(node) = self.graph.find(core) {
            return Ok(node);
        }
        self.start_draft(core, None);
        Ok(self.finish_round()?[0])
    }

    /// The node or draft of a core. `hint` is a node whose core is part of it.
    pub(crate) fn target(&mut self, core: &[Concept], hint: Option<NodeId>) -> Target {
        if let Some(&draft) = self.by_core.get(core) {
            return Target::Draft(draft);
        }
        self.graph.find(core).map_or_else(|| Target::Draft(self.start_draft(core, hint)), Target::Published)
    }

    fn start_draft(&mut self, core: &[Concept], hint: Option<NodeId>) -> usize {
        let id = self.new_draft(core, hint);
        self.drafts[id].core = core.into();
        self.by_core.insert(core.into(), id);
        id
    }

    /// A draft that starts with `concepts`.
    pub(crate) fn new_draft(&mut self, concepts: &[Concept], hint: Option<NodeId>) -> usize {
        let id = self.draft_count;
        self.draft_count += 1;
        if id == self.drafts.len() {
            self.drafts.push(Draft::default());
        }
        let base = self.best_base(concepts, hint);
        let draft = &mut self.drafts[id];
        draft.reset();
        draft.base = base;
        draft.inbox.push(Concept::TOP);
        draft.inbox.extend_from_slice(concepts);
        if let Some(base) = base.map(|base| self.graph.node(base)) {
            draft.open.extend_from_slice(&base.open);
            draft.inbox.extend(base.is_clashed.then_some(Concept::BOTTOM));
        }
        self.schedule_closing(id);
        id
    }

    /// The largest published node among the told consequences of `concepts`.
    fn best_base(&self, concepts: &[Concept], hint: Option<NodeId>) -> Option<NodeId> {
        if !self.program.options.uses(Optimisation::SharedLabels) {
            return None;
        }
        let mut told = smallvec::SmallVec::<[Concept; BASE_SEARCH_WIDTH]>::new();
        told.extend(concepts.iter().copied().take(BASE_SEARCH_WIDTH));
        let usable = |id: &NodeId| !self.graph.node(*id).is_nominal;
        let mut best = hint.or_else(|| self.graph.find(&[Concept::TOP])).filter(usable);
        let mut next = 0;
        while let Some(&concept) = told.get(next) {
            next += 1;
            match self.graph.find(&[concept]).filter(usable) {
                Some(found) if self.graph.node(found).is_clashed => return Some(found),
                Some(found) => {
                    best = best
                        .filter(|&best| self.graph.node(best).size >= self.graph.node(found).size)
                        .or(Some(found));
                }
                None => {
                    let room = BASE_SEARCH_WIDTH - told.len();
                    told.extend(self.program.implied(concept).iter().copied().take(room));
                }
            }
        }
        best
    }

    pub(crate) fn send(&mut self, draft: usize, concepts: &[Concept]) {
        if !concepts.is_empty() {
            self.drafts[draft].inbox.extend_from_slice(concepts);
            self.schedule_closing(draft);
        }
    }

    pub(crate) fn schedule_closing(&mut self, draft: usize) {
        if !std::mem::replace(&mut self.drafts[draft].awaits_closing, true) {
            self.closing.push_back(draft);
        }
    }

    pub(crate) fn schedule_relinking(&mut self, draft: usize) {
        if !std::mem::replace(&mut self.drafts[draft].awaits_relinking, true) {
            self.relinking.push_back(draft);
        }
    }

    /// Saturates and publishes all drafts; returns their nodes in order.
    pub(crate) fn finish_round(&mut self) -> Result<Vec<NodeId>, Interrupt> {
        let nodes = self.reach_fixed_point().map(|()| self.publish());
        self.counts.add(Counter::SaturationNodes, self.draft_count);
        if self.draft_count > KEPT_DRAFTS {
            self.control.record(&mut self.counts);
        }
        self.unload();
        self.draft_count = 0;
        self.drafts.truncate(KEPT_DRAFTS);
        if self.by_core.capacity() > KEPT_DRAFTS {
            self.by_core = FxHashMap::default();
        }
        self.by_core.clear();
        self.closing.clear();
        self.relinking.clear();
        nodes
    }

    fn reach_fixed_point(&mut self) -> Result<(), Interrupt> {
        loop {
            self.control.check()?;
            if let Some(draft) = self.closing.pop_front() {
                self.close(draft)?;
                // The ontology is inconsistent, so nothing will look at the unfinished labels.
                if self.drafts[draft].is_clashed && self.drafts[draft].individual.is_some() {
                    return Ok(());
                }
            } else if let Some(draft) = self.relinking.pop_front() {
                self.drafts[draft].awaits_relinking = false;
                self.relink(draft);
            } else if std::mem::take(&mut self.sends_only_domains) {
                self.pass_everything_along_assertions();
            } else {
                return Ok(());
            }
        }
    }

    /// Puts the label of a draft into `marks`.
    pub(crate) fn load(&mut self, id: usize) {
        if self.loaded != Some(id) {
            self.unload();
            self.marks.rebase(self.graph, self.drafts[id].base);
            self.marks.set(&self.drafts[id].concepts, true);
            self.loaded = Some(id);
        }
    }

    fn unload(&mut self) {
        if let Some(id) = self.loaded.take() {
            self.marks.set(&self.drafts[id].concepts, false);
        }
    }
    fn own_layer_and_base(&self, target: Target) -> (Option<&Draft>, Option<NodeId>) {
        match target {
            Target::Draft(id) => (Some(&self.drafts[id]), self.drafts[id].base),
            Target::Published(id) => (None, Some(id)),
        }
    }

    /// The whole label of a node or draft.
    pub(crate) fn label(&self, target: Target) -> impl Iterator<Item = Concept> + '_ {
        let (draft, base) = self.own_layer_and_base(target);
        let shared = self.graph.layers(base).flat_map(|layer| &layer.concepts);
        draft.into_iter().flat_map(|draft| &draft.concepts).chain(shared).copied()
    }

    /// The restrictions in the whole label of a node or draft.
    pub(crate) fn restrictions(&self, target: Target) -> impl Iterator<Item = Concept> + Clone + '_ {
        let (draft, base) = self.own_layer_and_base(target);
        let shared = self.graph.layers(base).flat_map(|layer| &layer.restrictions);
        draft.into_iter().flat_map(|draft| &draft.restrictions).chain(shared).copied()
    }

    /// The universal steps in the whole label of a node or draft, layer by layer.
    pub(crate) fn foralls(&self, target: Target) -> impl Iterator<Item = &[Forall]> + '_ {
        let (draft, base) = self.own_layer_and_base(target);
        let shared = self.graph.layers(base).map(|layer| &layer.foralls[..]);
        draft.map(|draft| &draft.foralls[..]).into_iter().chain(shared)
    }
}

impl Drop for Saturator<'_> {
    fn drop(&mut self) {
        self.control.record(&mut self.counts);
    }
}

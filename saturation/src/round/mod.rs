//! The drafts that one thread saturates together, and the work that waits on them.
//!
//! A rule changes the loaded draft directly and any other draft through [`Round::send`] or
//! [`Round::outdate_counted_links`], which schedule what depends on the change.

mod base;
mod draft;
mod label;
mod queue;
mod relevance;
mod view;

use std::collections::BTreeSet;
use std::ops::{Index, IndexMut};

use absorb_kb::{Concept, IndividualId, Role};
use absorb_program::{Op, Program};
use rustc_hash::FxHashMap;

pub(crate) use draft::{Core, Draft, DraftId, Layer, Lengths, Target};
pub(crate) use label::LoadedLabel;
pub(crate) use queue::Queue;
use relevance::Relevance;
pub(crate) use relevance::{Answer, Arrival, OfferId, Offerer, PileId};
pub(crate) use view::gather;

use crate::graph::{Graph, SaturatedNode, SaturatedNodeId, normalise_core};

/// Drafts beyond this many give their buffers back after a round.
const KEPT_DRAFTS: usize = 64;

/// Guesses that find no model may take so many nodes for each sound one, so that they cost a constant factor.
const GUESSES_PER_NODE: usize = 4;
const FREE_GUESSES: usize = 200;

/// Work on one draft.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Job {
    /// Take its inbox in.
    Close(DraftId),
    /// Bring its links up to date.
    Relink(DraftId),
    /// Make a choice, or take in those of its successors.
    Guess(DraftId),
}

impl Job {
    pub fn draft(self) -> DraftId {
        let (Self::Close(id) | Self::Relink(id) | Self::Guess(id)) = self;
        id
    }
}

/// An at-least restriction, taken apart.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Demand {
    pub restriction: Concept,
    pub count: u32,
    pub role: Role,
    pub filler: Concept,
}

impl Demand {
    #[inline]
    pub fn of(program: &Program, restriction: Concept) -> Option<Self> {
        let Op::AtLeast(count, role, filler) = program.op(restriction) else { return None };
        Some(Self { restriction, count, role, filler })
    }
}

pub(crate) struct Round<'a> {
    pub program: &'a Program,
    pub graph: &'a Graph,
    pub relevance: Relevance,
    /// The first `count` belong to this round; the rest only lend their buffers.
    drafts: Vec<Draft>,
    count: usize,
    by_core: FxHashMap<Core, DraftId>,
    closing: Queue,
    /// Relinking waits until no label grows, since each intermediate core would cost a node.
    relinking: Queue,
    /// The guesses that may have something to choose or to adopt, oldest first.
    guessing: BTreeSet<DraftId>,
    /// The number of cores can be exponential. Past this many drafts, links are left to the tableau.
    budget: usize,
    /// In a guessing round, the budget that holds instead.
    guess_budget: Option<usize>,
}

impl<'a> Round<'a> {
    pub fn new(program: &'a Program, graph: &'a Graph) -> Self {
        let restrictions = program.traits.at_least_count;
        let cores =
            if program.traits.is_top_down { 2 * restrictions + 100 } else { 20 * restrictions + 20_000 };
        Self {
            program,
            graph,
            relevance: Relevance::default(),
            drafts: Vec::new(),
            count: 0,
            by_core: FxHashMap::default(),
            closing: Queue::default(),
            relinking: Queue::default(),
            guessing: BTreeSet::new(),
            budget: program.individuals.count() + cores,
            guess_budget: None,
        }
    }

    pub fn ids(&self) -> impl ExactSizeIterator<Item = DraftId> + use<> {
        (0..self.count as u32).map(DraftId)
    }

    fn is_over_budget(&self) -> bool {
        self.count >= self.guess_budget.unwrap_or(self.budget)
    }

    /// Makes all drafts of this round guesses.
    pub fn start_guessing(&mut self) {
        debug_assert_eq!(self.count, 0);
        let (sound, wasted) = self.graph.counts();
        self.guess_budget = Some((GUESSES_PER_NODE * sound + FREE_GUESSES).saturating_sub(wasted));
    }

    pub fn is_guessing(&self) -> bool {
        self.guess_budget.is_some()
    }

    pub fn is_guess(&self, target: Target) -> bool {
        target.published().map_or(self.is_guessing(), |node| self.graph.node(node).is_guess)
    }

    /// The node or draft of a core, unless that would exceed the budget. `hint` is a sound node whose label the core
    /// implies, and may become a larger one. `bans` are added to the core if it takes a guess.
    pub fn target(
        &mut self,
        core: &[Concept],
        bans: &[Concept],
        hint: &mut Option<SaturatedNodeId>,
    ) -> Option<Target> {
        if !self.is_guessing()
            && let Some(&draft) = self.by_core.get(core)
        {
            return Some(Target::Draft(draft));
        }
        let sound = self.graph.find(core);
        *hint = sound.or(*hint);
        let needs_guess = |node: &SaturatedNode| node.status.is_critical && !node.is_nominal;
        match sound {
            Some(node) if !(self.is_guessing() && needs_guess(self.graph.node(node))) => {
                Some(Target::Published(node))
            }
            _ if self.is_guessing() => self.guess_for(core, bans, *hint),
            _ => (!self.is_over_budget()).then(|| Target::Draft(self.start(core, *hint))),
        }
    }

    /// The node or draft of a filler alone, whatever the budget.
    pub fn fallback(&mut self, filler: Concept) -> Target {
        let known = self.graph.find(&[filler]).map(Target::Published);
        let known = known.or_else(|| self.by_core.get(&[filler][..]).copied().map(Target::Draft));
        known.unwrap_or_else(|| Target::Draft(self.start(&[filler], None)))
    }

    /// The guess for a core with some bans, or the one that has replaced it.
    pub fn guess_for(
        &mut self,
        core: &[Concept],
        bans: &[Concept],
        hint: Option<SaturatedNodeId>,
    ) -> Option<Target> {
        let mut core: Core = core.iter().chain(bans).copied().collect();
        normalise_core(&mut core);
        match self.by_core.get(&core).copied().map(Target::Draft) {
            Some(draft) => Some(self.replaced(draft)),
            None => (self.graph.find_guess(&core).map(Target::Published))
                .or_else(|| (!self.is_over_budget()).then(|| Target::Draft(self.start(&core, hint)))),
        }
    }

    /// The last in the line of replacements of a guess.
    pub fn replaced(&self, mut target: Target) -> Target {
        while let Target::Draft(id) = target
            && let Some(replacement) = self[id].replacement
        {
            target = replacement;
        }
        target
    }

    /// A draft for a core that has none.
    pub fn start(&mut self, core: &[Concept], hint: Option<SaturatedNodeId>) -> DraftId {
        let id = self.push(core, hint);
        self[id].core = core.into();
        let earlier = self.by_core.insert(core.into(), id);
        debug_assert!(earlier.is_none());
        id
    }

    /// The draft for the next individual.
    pub fn start_individual(&mut self, individual: IndividualId, told: &[Concept]) {
        let id = self.push(told, None);
        debug_assert_eq!(id, DraftId::of(individual));
        self[id].individual = Some(individual);
    }

    fn push(&mut self, concepts: &[Concept], hint: Option<SaturatedNodeId>) -> DraftId {
        let id = DraftId(self.count as u32);
        if self.count == self.drafts.len() {
            self.drafts.push(Draft::default());
        }
        self.count += 1;
        let draft = &mut self.drafts[id.index()];
        draft.reset();
        draft.base = base::best_base(self.program, self.graph, concepts, hint);
        draft.inbox.push(Concept::TOP);
        draft.inbox.extend_from_slice(concepts);
        if let Some(base) = draft.base.map(|base| self.graph.node(base)) {
            draft.open.extend_from_slice(&base.open);
            draft.inbox.extend(base.is_clashed.then_some(Concept::BOTTOM));
        }
        if self.is_guessing() {
            // The links of the base lead to nodes that may need a guess as well.
            let demands = self.demands(Target::Draft(id)).filter(|it| !self.program.is_countable(it.role));
            self[id].outdated = demands.map(|demand| demand.restriction).collect();
            (self[id].hides_base_links, self[id].counted_links_are_stale) = (true, true);
        }
        self.closing.push(id);
        id
    }

    /// Adds `concepts` to the label of a draft.
    #[inline]
    pub fn send(&mut self, id: DraftId, concepts: &[Concept]) {
        if !concepts.is_empty() && self[id].is_live() {
            self[id].inbox.extend_from_slice(concepts);
            self.closing.push(id);
        }
    }

    /// Has the counted links of a draft made again.
    pub fn outdate_counted_links(&mut self, id: DraftId) {
        self[id].counted_links_are_stale = true;
        self.relinking.push(id);
    }

    /// Has the links of a draft that lead to `target` made again.
    pub fn outdate_links_to(&mut self, id: DraftId, target: DraftId) {
        let (draft, target) = (&mut self[id], Target::Draft(target));
        draft
            .outdated
            .extend(draft.plain_links.iter().filter(|it| it.target == target).map(|it| it.restriction));
        draft.counted_links_are_stale |= draft.counted_links.iter().flatten().any(|it| it.target == target);
        self.relinking.push(id);
    }

    /// Records the answer to an offer, and has the links that depend on it made again.
    pub fn answer_offer(&mut self, offer: OfferId, answer: Answer) {
        self.relevance.answer(offer, answer, |id, restriction| {
            let draft = &mut self.drafts[id.index()];
            match Demand::of(self.program, restriction).is_some_and(|it| self.program.is_countable(it.role)) {
                true => draft.counted_links_are_stale = true,
                false => draft.outdated.push(restriction),
            }
            self.relinking.push(id);
        });
    }

    /// Schedules what follows from a job for its own draft.
    pub fn reschedule(&mut self, job: Job) {
        let id = job.draft();
        if job != Job::Guess(id) {
            self.relevance.reopen(id);
            self.guessing.extend(self.is_guessing().then_some(id));
        }
        if !self[id].inbox.is_empty() {
            self.closing.push(id);
        }
        if self[id].has_stale_links() {
            self.relinking.push(id);
        }
    }

    /// The next job on a live draft. Guessing waits until no offer does.
    pub fn next_job(&mut self) -> Option<Job> {
        loop {
            let job = self.closing.pop().map(Job::Close).or_else(|| self.relinking.pop().map(Job::Relink));
            let job = job.or_else(|| {
                self.relevance.is_settled().then(|| self.guessing.pop_first())?.map(Job::Guess)
            })?;
            if self[job.draft()].is_live() {
                return Some(job);
            }
        }
    }

    pub fn is_idle(&self) -> bool {
        self.closing.is_empty()
            && self.relinking.is_empty()
            && self.relevance.is_settled()
            && self.guessing.is_empty()
    }

    /// Forgets the drafts.
    pub fn clear(&mut self) {
        (self.count, self.guess_budget) = (0, None);
        self.drafts.truncate(KEPT_DRAFTS);
        if self.by_core.capacity() > KEPT_DRAFTS {
            self.by_core = FxHashMap::default();
        }
        self.by_core.clear();
        self.closing.clear();
        self.relinking.clear();
        self.guessing.clear();
        self.relevance.end_round();
    }
}

impl Index<DraftId> for Round<'_> {
    type Output = Draft;

    #[inline]
    fn index(&self, id: DraftId) -> &Draft {
        debug_assert!(id.index() < self.count);
        &self.drafts[id.index()]
    }
}

impl IndexMut<DraftId> for Round<'_> {
    #[inline]
    fn index_mut(&mut self, id: DraftId) -> &mut Draft {
        debug_assert!(id.index() < self.count);
        &mut self.drafts[id.index()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixture::*;

    #[test]
    fn closing_goes_before_relinking_and_skips_a_clashed_draft() {
        let world = World::new([]);
        let mut round = Round::new(&world.program, &world.graph);
        let [a, b, c] = [A, B, C].map(|class| round.start(&[name(class)], None));
        round.outdate_counted_links(a);
        round[c].is_clashed = true;
        let jobs: Vec<_> = std::iter::from_fn(|| round.next_job()).collect();
        assert_eq!(jobs, [Job::Close(a), Job::Close(b), Job::Relink(a)]);
        round.send(b, &[name(D)]);
        assert_eq!(round.next_job(), Some(Job::Close(b)));
    }

    #[test]
    fn a_core_has_one_target() {
        let world = World::new([]);
        let published = world.node(A);
        let mut round = Round::new(&world.program, &world.graph);
        assert_eq!(round.target(&[name(A)], &[], &mut None), Some(Target::Published(published)));
        assert_eq!(round.target(&[name(B)], &[], &mut None), Some(round.fallback(name(B))));
        assert_eq!(round.ids().len(), 1);
    }
}

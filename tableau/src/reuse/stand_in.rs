//! Successors that need not be built.
//!
//! A successor is determined by its role and its *core*: the filler, and all that its predecessor's universals
//! force on it. If no at-most restriction counts the edge, any element with that core will do, provided that the
//! predecessor has what the element's own universals send back. Four kinds of element are tried in turn: a
//! finished saturation node, a node of an earlier model, a guess of the saturation, and a node of this graph.
//!
//! What the saturation sends back follows logically. What the others send back may rest on their choices,
//! so adopting it is a choice too; if it clashes, the successor is built after all.

use std::ops::Range;
use std::sync::{Arc, PoisonError, RwLock};

use absorb_kb::{Concept, Counter, Interrupt, Optimisation, Role};
use absorb_program::{Op, Program};
use absorb_saturation::{Graph, NominalMask, SaturatedNodeId, Saturator};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Context;
use super::blocking::Blocking;
use super::reliance::{Individuals, reusable_nodes};
use super::snapshot::{Snapshot, Source};
use crate::graph::{Claim, CompletionGraph, FactId, Job, Mark, NodeId, Reason, Restriction, StandIn, Truth};
use crate::stop::Applied;

/// A core followed by the number of its role.
type Key = Arc<[Concept]>;

/// An element of an earlier model that can serve as a successor.
struct Cached {
    /// What its universals send back.
    sent: Box<[Concept]>,
    /// It leaves these as the model of the assertions has them, and needs them so.
    individuals: Individuals,
    /// If evidence is wanted, that model and the element's node in it.
    evidence: Option<(Arc<Snapshot>, NodeId)>,
}

/// The satisfiability cache, shared by all threads.
#[derive(Default)]
pub struct ModelCache(RwLock<FxHashMap<Key, Arc<Cached>>>);

#[derive(Default)]
enum Saturated {
    #[default]
    Unasked,
    Clashed,
    /// What the node sends back, and the node if it can serve as the successor.
    Label(Arc<[Concept]>, Option<SaturatedNodeId>),
}

impl Saturated {
    fn of(program: &Program, saturation: &Graph, id: SaturatedNodeId, role: Role) -> Self {
        let node = saturation.node(id);
        if node.is_clashed {
            return Self::Clashed;
        }
        let upward = saturation.foralls(id).filter(|&step| program.crosses(step, role.inverse()));
        let serves = node.status.is_finished(NominalMask::ALL) && !node.is_full_for(program, role);
        Self::Label(upward.map(|step| step.filler).collect(), serves.then_some(id))
    }

    fn serving(&self) -> SaturatedNodeId {
        let Self::Label(_, Some(node)) = *self else { unreachable!("only a finished node stands in") };
        node
    }
}

struct Successor {
    key: Key,
    saturated: Saturated,
    /// Here a clash only says that no guess was found.
    guessed: Saturated,
    cached: Option<Arc<Cached>>,
    /// Stale unless that node is still offered for this entry.
    offered: NodeId,
}

/// All that one tableau knows of each successor that it has been asked for.
pub(crate) struct StandIns<'a> {
    context: Context<'a>,
    saturator: Option<Saturator<'a>>,
    numbers: FxHashMap<Key, u32>,
    entries: Vec<Successor>,
}

impl<'a> StandIns<'a> {
    pub fn new(context: Context<'a>) -> Self {
        let saturation =
            context.saturation.filter(|_| context.program.options.uses(Optimisation::SaturationTransfer));
        let saturator = saturation.map(|graph| Saturator::new(context.program, graph, context.control));
        Self { context, saturator, numbers: FxHashMap::default(), entries: Vec::new() }
    }

    /// The saturation node of one concept, if it is finished and reaches no individual.
    pub fn finished_node(&mut self, concept: Concept) -> Result<Option<SaturatedNodeId>, Interrupt> {
        let (Some(saturator), Some(saturation)) = (&mut self.saturator, self.context.saturation) else {
            return Ok(None);
        };
        let id = saturator.saturate(&[concept])?;
        let node = saturation.node(id);
        Ok((!node.is_clashed && node.status.is_finished(NominalMask::ALL)).then_some(id))
    }

    /// The entry for the successor that a restriction asks for.
    fn entry(&mut self, graph: &CompletionGraph, node: NodeId, restriction: Restriction) -> usize {
        let (program, role) = (graph.program(), restriction.role);
        let mut key =
            SmallVec::<[Concept; 32]>::from_slice(&[restriction.filler, program.domain(role.inverse())]);
        let crossing = graph[node].downward.iter().filter(|step| program.crosses(step.0, role));
        key.extend(crossing.map(|step| step.0.filler));
        absorb_saturation::normalise_core(&mut key);
        if let Some(saturation) = self.context.saturation.filter(|_| !program.traits.is_top_down) {
            saturation.reduce_core(program, restriction.filler, &mut key);
        }
        key.push(Concept(role.0));
        if let Some(&number) = self.numbers.get(&key[..]) {
            return number as usize;
        }
        let (key, number) = (Key::from(&key[..]), self.entries.len());
        self.numbers.insert(key.clone(), number as u32);
        self.entries.push(Successor {
            key,
            saturated: Saturated::Unasked,
            guessed: Saturated::Unasked,
            cached: None,
            offered: NodeId::MAX,
        });
        number
    }

    fn saturate(&mut self, entry: usize, role: Role) -> Applied {
        let (program, successor) = (self.context.program, &mut self.entries[entry]);
        let (Saturated::Unasked, Some(saturator), Some(saturation)) =
            (&successor.saturated, &mut self.saturator, self.context.saturation)
        else {
            return Ok(());
        };
        let core = &successor.key[..successor.key.len() - 1];
        // Top down, the tableau is as quick as the saturation, and its clashes name fewer causes.
        let found =
            if program.traits.is_top_down { saturation.find(core) } else { Some(saturator.saturate(core)?) };
        let Some(id) = found else { return Ok(()) };
        successor.saturated = Saturated::of(program, saturation, id, role);
        Ok(())
    }

    /// Asks the saturation for a guess, if it has left the successor open.
    fn guess(&mut self, entry: usize, role: Role) -> Applied {
        let (program, successor) = (self.context.program, &mut self.entries[entry]);
        if let (Saturated::Label(_, None), Saturated::Unasked, Some(saturator), Some(saturation)) =
            (&successor.saturated, &successor.guessed, &mut self.saturator, self.context.saturation)
        {
            let found = saturator.guess(&successor.key[..successor.key.len() - 1])?;
            successor.guessed =
                found.map_or(Saturated::Clashed, |id| Saturated::of(program, saturation, id, role));
        }
        Ok(())
    }

    /// Adds what the saturation knows a successor to send back. Says whether that meets the restriction.
    pub fn transfer_from_saturation(
        &mut self,
        graph: &mut CompletionGraph,
        node: NodeId,
        restriction: Restriction,
    ) -> Applied<bool> {
        let program = graph.program();
        if restriction.count == 1 && matches!(program.op(restriction.filler), Op::Nominal(_)) {
            return Ok(true);
        }
        if self.saturator.is_none() || program.traits.is_top_down {
            return Ok(false);
        }
        let entry = self.entry(graph, node, restriction);
        self.saturate(entry, restriction.role)?;
        let (sent, serves) = match &self.entries[entry].saturated {
            Saturated::Unasked => return Ok(false),
            Saturated::Clashed => (&[Concept::BOTTOM][..], false),
            Saturated::Label(sent, serving) => (&sent[..], serving.is_some()),
        };
        let mut reason = None;
        for &concept in sent {
            if !graph[node].label.contains(concept) {
                let reason = *reason.get_or_insert_with(|| core_reason(graph, node, restriction));
                graph.add(node, concept, reason)?;
            }
        }
        let is_met = serves && !graph.counts_role(node, restriction.role);
        if is_met {
            graph.count(Counter::SaturatedSuccessors, 1);
            graph.note_stand_in(restriction.fact, Some(StandIn::Saturated(entry as u32)));
        }
        Ok(is_met)
    }

    /// Tries to meet a restriction that nothing counts without a new node; says whether that made progress.
    pub fn find(
        &mut self,
        graph: &mut CompletionGraph,
        node: NodeId,
        restriction: Restriction,
    ) -> Applied<bool> {
        let (entry, fact) = (self.entry(graph, node, restriction), restriction.fact);
        self.saturate(entry, restriction.role)?;
        let successor = &mut self.entries[entry];
        if let Saturated::Label(sent, Some(_)) = &successor.saturated
            && sent.iter().all(|&it| graph[node].label.contains(it))
        {
            graph.count(Counter::SaturatedSuccessors, 1);
            return adopt(graph, fact, &[], StandIn::Saturated(entry as u32));
        }
        if successor.cached.is_none() {
            let cache = self.context.cache.0.read().unwrap_or_else(PoisonError::into_inner);
            successor.cached = cache.get(&successor.key).cloned();
        }
        if let Some(cached) = &successor.cached
            && cached.individuals.iter().all(|&it| it < graph.base_count() && graph[it].state.is_dormant)
            && adopt(graph, fact, &cached.sent, StandIn::Cached(entry as u32))?
        {
            cached.individuals.iter().for_each(|&individual| graph.lend(individual, fact));
            graph.count(Counter::CachedSuccessors, 1);
            return Ok(true);
        }
        if graph.steps_before_guessing.is_none() {
            self.guess(entry, restriction.role)?;
        }
        if let Saturated::Label(sent, Some(_)) = &self.entries[entry].guessed
            && adopt(graph, fact, sent, StandIn::Guessed(entry as u32))?
        {
            graph.count(Counter::SaturatedSuccessors, 1);
            return Ok(true);
        }
        let Some(lender) = self.lender(graph, entry, restriction) else { return Ok(false) };
        let sent: SmallVec<[_; 16]> = sent_back(graph, lender, restriction.role).collect();
        if !adopt(graph, fact, &sent, StandIn::Lender(lender))? {
            return Ok(false);
        }
        graph.count(Counter::SharedSuccessors, 1);
        graph.lend(lender, fact);
        graph.note_reliance(node, lender);
        Ok(true)
    }

    /// The node of this graph that can serve as a successor. Top down the graph unravels into a tree, so the
    /// node is as good as a copy; otherwise it is one element, which cannot be many or avoid being a loop.
    fn lender(&self, graph: &CompletionGraph, entry: usize, restriction: Restriction) -> Option<NodeId> {
        let (program, id) = (graph.program(), self.entries[entry].offered);
        let lender = graph.get(id)?;
        let fits = program.traits.is_top_down
            || restriction.count == 1
                && !program.is_shape_sensitive(restriction.role)
                && !graph.counts_role(id, restriction.role.inverse());
        (fits
            && !graph.is_marked(restriction.fact, Mark::Forced)
            && lender.is_alive()
            && lender.state.offered_for == Some(entry as u32))
        .then_some(id)
    }

    /// Lets other restrictions with the same core borrow the child that was built for this one.
    pub fn offer(
        &mut self,
        graph: &mut CompletionGraph,
        node: NodeId,
        restriction: Restriction,
        child: NodeId,
    ) {
        if graph.uses(Optimisation::NodeSharing) {
            let entry = self.entry(graph, node, restriction);
            self.entries[entry].offered = child;
            graph.offer(child, entry as u32);
        }
    }

    /// A child whose core has grown would send back more than its old core warrants.
    pub fn update_offers(
        &mut self,
        graph: &mut CompletionGraph,
        node: NodeId,
        restriction: Restriction,
        witnesses: &[NodeId],
    ) {
        for &child in witnesses {
            if graph[child].origin == Some(restriction.fact) && graph[child].state.offered_for.is_some() {
                self.offer(graph, node, restriction, child);
            }
        }
    }

    /// Top down, a finished subtree that relies on nothing outside it is cached and taken off the trail.
    pub fn finish_subtree(&mut self, graph: &mut CompletionGraph, top: NodeId) {
        graph.close_job(Job::Finish(top));
        if graph[top].oldest_stand_in >= top {
            let nodes = top..graph.node_count();
            let snapshot = self.snapshot(graph, &Blocking::default(), nodes.clone());
            for node in nodes {
                self.cache_node(graph, node, Individuals::new(), snapshot.as_ref());
            }
            graph.backtrack(graph.level_of(graph[top].existence()) - 1);
        }
    }

    /// Caches a node of a finished graph as the successor that it was built for.
    fn cache_node(
        &mut self,
        graph: &CompletionGraph,
        node: NodeId,
        individuals: Individuals,
        snapshot: Option<&Arc<Snapshot>>,
    ) -> Option<usize> {
        let restriction = graph.restriction(graph[node].origin?);
        let entry = self.entry(graph, graph[node].parent?, restriction);
        if self.entries[entry].cached.is_some() {
            return None;
        }
        let sent = sent_back(graph, node, restriction.role).collect();
        let evidence = snapshot.map(|snapshot| (Arc::clone(snapshot), node));
        self.entries[entry].cached = Some(Arc::new(Cached { sent, individuals, evidence }));
        Some(entry)
    }

    /// Caches the nodes of a finished graph that can serve again. Returns its snapshot, if evidence is wanted.
    pub fn cache_model(&mut self, graph: &CompletionGraph, blocking: &Blocking) -> Option<Arc<Snapshot>> {
        let snapshot = self.snapshot(graph, blocking, 0..graph.node_count());
        if graph.node_count() <= graph.base_count() + 1 || !graph.uses(Optimisation::SatisfiabilityCaching) {
            return snapshot;
        }
        let entries: Vec<_> = reusable_nodes(graph, blocking)
            .into_iter()
            .filter_map(|(node, individuals)| self.cache_node(graph, node, individuals, snapshot.as_ref()))
            .collect();
        if !entries.is_empty() {
            let entries = entries.into_iter().map(|entry| &self.entries[entry]);
            let mut cache = self.context.cache.0.write().unwrap_or_else(PoisonError::into_inner);
            cache.extend(entries.filter_map(|entry| Some((entry.key.clone(), entry.cached.clone()?))));
        }
        snapshot
    }

    fn snapshot(
        &self,
        graph: &CompletionGraph,
        blocking: &Blocking,
        nodes: Range<NodeId>,
    ) -> Option<Arc<Snapshot>> {
        let source = |stand_in: StandIn| match stand_in {
            StandIn::Saturated(entry) => Source::Saturated(self.entries[entry as usize].saturated.serving()),
            StandIn::Guessed(entry) => Source::Saturated(self.entries[entry as usize].guessed.serving()),
            StandIn::Cached(entry) => {
                let evidence =
                    self.entries[entry as usize].cached.as_ref().and_then(|it| it.evidence.clone());
                let (snapshot, node) =
                    evidence.expect("all tableaux of one cache keep evidence, or none does");
                Source::Cached(snapshot, node)
            }
            StandIn::Lender(node) => Source::lender(graph, blocking, node),
        };
        Snapshot::take(graph, blocking, nodes, source).map(Arc::new)
    }
}

/// The facts from which the core of a successor follows.
fn core_reason(graph: &mut CompletionGraph, node: NodeId, restriction: Restriction) -> Reason {
    let program = graph.program();
    graph.reason_at(node, |node| {
        let steps = node.downward.iter().filter(|step| program.crosses(step.0, restriction.role));
        steps.map(|step| step.1).chain([restriction.fact])
    })
}

fn sent_back<'g>(graph: &'g CompletionGraph, node: NodeId, role: Role) -> impl Iterator<Item = Concept> + 'g {
    let steps =
        graph[node].foralls.iter().filter(move |step| graph.program().crosses(step.0, role.inverse()));
    steps.map(|step| step.0.filler)
}

/// Gives a node the concepts that a stand-in sends back and closes the job, unless that is ruled out.
fn adopt(
    graph: &mut CompletionGraph,
    restriction: FactId,
    sent: &[Concept],
    stand_in: StandIn,
) -> Applied<bool> {
    let (node, mut is_choice) = (graph.node_of(restriction), false);
    for &concept in sent {
        match graph[node].label.truth(concept) {
            Truth::True(_) => {}
            Truth::Open if !graph.is_marked(restriction, Mark::Refused) => is_choice = true,
            _ => return Ok(false),
        }
    }
    if is_choice {
        let guess = graph.guess(node, Claim::Adopts(restriction));
        sent.iter().try_for_each(|&concept| graph.add(node, concept, Reason::one(guess)))?;
    }
    graph.note_stand_in(restriction, Some(stand_in));
    graph.close_job(Job::Generate(restriction));
    Ok(true)
}

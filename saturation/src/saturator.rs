//! One thread's rounds: making drafts, running them to a fixed point, and publishing them.

use absorb_kb::{Cause, Concept, Control, Counter, Interrupt, Optimisation, Statistics};
use absorb_program::Program;

use crate::finish::{self, Individuals};
use crate::graph::{Graph, SaturatedNode, SaturatedNodeId, Successor};
use crate::left_out;
use crate::order::ToldOrder;
use crate::round::{Job, LoadedLabel, Round, Target};
use crate::rules::{self, Abox, Equalities};

/// After so many steps the counters go to the [`Control`], whose budget may then end the run.
const STEPS_PER_REPORT: u64 = 4096;

/// A worker that adds nodes to a [`Graph`].
pub struct Saturator<'a> {
    round: Round<'a>,
    label: LoadedLabel,
    order: ToldOrder,
    control: &'a Control,
    counts: Statistics,
}

impl<'a> Saturator<'a> {
    /// A worker on `graph`. If rules have nominals, [`Self::saturate_individuals`] must run first, once.
    pub fn new(program: &'a Program, graph: &'a Graph, control: &'a Control) -> Self {
        // This tells the counters whether their causes are wanted.
        let mut counts = Statistics::default();
        control.record(&mut counts);
        Self {
            round: Round::new(program, graph),
            label: LoadedLabel::new(program.concepts.index_bound()),
            order: ToldOrder::default(),
            control,
            counts,
        }
    }

    /// The saturated node of a sorted, non-empty core.
    pub fn saturate(&mut self, core: &[Concept]) -> Result<SaturatedNodeId, Interrupt> {
        if let Some(node) = self.round.graph.find(core) {
            return Ok(node);
        }
        self.in_round(|this| {
            let id = this.round.start(core, None);
            this.run_jobs(None)?;
            Ok(finish::publish(&mut this.round, &mut this.label, None, &mut this.counts)?[id.index()])
        })
    }

    /// A finished node whose label has a sorted core, if choices without backtracking lead to one. Its label need not
    /// follow from the core, and finding none proves nothing.
    pub fn guess(&mut self, core: &[Concept]) -> Result<Option<SaturatedNodeId>, Interrupt> {
        let (program, graph) = (self.round.program, self.round.graph);
        // Top down, the tableau makes the same choices more cheaply.
        if program.traits.is_top_down || !program.options.uses(Optimisation::Guessing) {
            return Ok(None);
        }
        let mut guesses = 0;
        let node = self.in_round(|this| {
            this.round.start_guessing();
            let Some(first) = this.round.target(core, &[], &mut None) else { return Ok(None) };
            this.run_jobs(None)?;
            guesses = this.round.ids().len();
            this.counts.add(Counter::GuessedNodes, guesses);
            let nodes = finish::publish(&mut this.round, &mut this.label, None, &mut this.counts)?;
            Ok(Some(match this.round.replaced(first) {
                Target::Draft(id) => nodes[id.index()],
                Target::Published(node) => node,
            }))
        })?;
        let node = node.filter(|&node| !graph.node(node).is_clashed && !graph.node(node).status.is_critical);
        graph.note_wasted_guesses(if node.is_none() { guesses } else { 0 });
        debug_assert!(
            node.is_none_or(|node| core.iter().all(|&it| self.round.has(Target::Published(node), it))),
            "a guess has its core"
        );
        Ok(node)
    }

    /// For each of the `successors` of an element of a finished node, the passive concepts that it is sent and its
    /// label leaves out. `arrived` are those of the element itself.
    pub fn left_out(
        &mut self,
        node: SaturatedNodeId,
        arrived: &[Concept],
        successors: &[Successor],
    ) -> Vec<Vec<Concept>> {
        match self.round.program.passive.is_empty() {
            true => vec![Vec::new(); successors.len()],
            false => left_out::at_successors(&mut self.round, &mut self.label, node, arrived, successors),
        }
    }

    /// The node of a class. The classes that it is told to imply or to have as successors are saturated
    /// first, as far as cycles allow.
    pub fn saturate_class(&mut self, class: Concept) -> Result<SaturatedNodeId, Interrupt> {
        self.saturate(&[Concept::TOP])?;
        self.order.start(self.round.program, class);
        while let Some(next) = self.order.next(self.round.program, self.round.graph) {
            self.saturate(&[next])?;
        }
        self.saturate(&[class])
    }

    /// Saturates all individuals together, unless that is done. If one is clashed, all are, and the graph is of
    /// no further use.
    pub fn saturate_individuals(&mut self) -> Result<(), Interrupt> {
        let (program, graph) = (self.round.program, self.round.graph);
        if graph.has_individuals() {
            return Ok(());
        }
        let individuals = &program.individuals;
        // Without nominals the classes do not depend on the individuals, which can then start from them.
        if !program.traits.rules_have_nominals && individuals.count() > 0 {
            self.saturate(&[Concept::TOP])?;
            let asserted = individuals.ids().flat_map(|id| individuals.concepts(id)).copied();
            for class in asserted.filter(|&concept| program.concepts.as_class(concept).is_some()) {
                self.saturate_class(class)?;
            }
        }
        self.in_round(Self::run_individuals)
    }

    fn run_individuals(&mut self) -> Result<(), Interrupt> {
        let (graph, count) = (self.round.graph, self.round.program.individuals.count());
        let (mut abox, mut equalities) = (Abox::start(&mut self.round), Equalities::default());
        let mut nodes = loop {
            if !self.run_jobs(Some(&mut abox))? {
                break vec![
                    graph.push(SaturatedNode { is_clashed: true, ..SaturatedNode::default() });
                    count
                ];
            }
            if !abox.stop_holding_back(&mut self.round) && !equalities.derive(&mut self.round, &mut abox) {
                let has_settled_keys = equalities.has_settled_keys(&self.round);
                let individuals = Individuals { graph: &abox.graph, has_settled_keys };
                break finish::publish(
                    &mut self.round,
                    &mut self.label,
                    Some(individuals),
                    &mut self.counts,
                )?;
            }
        };
        nodes.truncate(count);
        graph.register_individuals(nodes, abox.graph);
        Ok(())
    }

    /// Raises one of the counters that this worker reports.
    pub fn count(&mut self, counter: Counter, amount: usize) {
        self.counts.add(counter, amount);
    }

    /// Runs `work` on an empty round, and leaves it empty even if `work` is interrupted.
    fn in_round<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, Interrupt>) -> Result<T, Interrupt> {
        debug_assert_eq!(self.round.ids().len(), 0);
        let outcome = work(self);
        self.counts.add(Counter::SaturationNodes, self.round.ids().len());
        self.label.unload(&self.round);
        self.round.clear();
        outcome
    }

    /// Runs jobs until none is left. Stops early, with `false`, at the first individual that clashes.
    fn run_jobs(&mut self, mut abox: Option<&mut Abox>) -> Result<bool, Interrupt> {
        let (round, label) = (&mut self.round, &mut self.label);
        while !round.is_idle() {
            self.control.check()?;
            let Some(job) = round.next_job() else {
                rules::examine_offers(round, label);
                continue;
            };
            let id = job.draft();
            self.counts.attribute(match round[id].core[..] {
                [] => Cause::Individuals,
                [only] => Cause::Saturated(only),
                ref core => Cause::Core(core[id.index() % core.len()]),
            });
            label.load(round, id);
            let size = round[id].layer.concepts.len();
            match job {
                Job::Close(_) => rules::close(round, label, abox.as_deref_mut())?,
                Job::Relink(_) => rules::relink(round, label),
                Job::Guess(_) => rules::advance_guess(round, label),
            }
            round.reschedule(job);
            self.counts.add(Counter::SaturationFacts, round[id].layer.concepts.len() - size);
            self.counts.add(Counter::OfferedMarkers, round.relevance.take_work());
            if self.counts.steps() >= STEPS_PER_REPORT {
                self.control.record(&mut self.counts);
            }
            if round[id].is_clashed && round[id].individual.is_some() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Drop for Saturator<'_> {
    fn drop(&mut self) {
        self.control.record(&mut self.counts);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixture::*;

    #[test]
    fn an_interrupted_round_publishes_nothing_and_leaves_no_draft() {
        let (program, control) = (compile([sub(A, some(R, B))]), Control::default());
        let graph = Graph::new(&program);
        let mut saturator = Saturator::new(&program, &graph, &control);
        control.cancel();
        assert_eq!(saturator.saturate(&[name(A)]), Err(Interrupt::Cancelled));
        assert_eq!(graph.find(&[name(A)]), None);
        assert_eq!(saturator.round.ids().len(), 0);
    }
}

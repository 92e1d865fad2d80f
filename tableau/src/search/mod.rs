//! The main loop, which sets the order of the rules.

mod analysis;
mod branching;
mod restarts;
#[cfg(test)]
mod tests;

use absorb_kb::{Cause, Control, Counter, Interrupt, Optimisation};
use absorb_program::Op;
use analysis::Analysis;
use branching::Branching;
use restarts::Restarts;

use crate::graph::{CompletionGraph, FactId, Job, Queue};
use crate::reuse::Reuse;
use crate::rules::at_least::Generator;
use crate::rules::propagate::propagate;
use crate::rules::{at_most, data, keys};
use crate::stop::{Applied, Served, Stop};

pub(crate) struct Search<'a> {
    control: &'a Control,
    generator: Generator,
    branching: Branching,
    analysis: Analysis,
    restarts: Restarts,
    patience: Patience,
}

/// When a search gives up.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Patience {
    Endless,
    /// After so many more clashes and resumed individuals.
    Setbacks(u64),
    /// Once the graph has used up its steps before guessing.
    UntilGuessing,
}

impl Patience {
    fn note_setback(&mut self) {
        if let Self::Setbacks(left) = self {
            *left = left.saturating_sub(1);
        }
    }
}

impl<'a> Search<'a> {
    pub fn new(control: &'a Control) -> Self {
        let (generator, branching, analysis, restarts) = Default::default();
        Self { control, generator, branching, analysis, restarts, patience: Patience::Endless }
    }

    /// Completes the graph; says whether that can be done without a clash. `start` is how the setup went.
    pub fn run(
        &mut self,
        graph: &mut CompletionGraph,
        reuse: &mut Reuse,
        start: Applied,
    ) -> Result<bool, Interrupt> {
        Ok(self
            .run_within(graph, reuse, start, Patience::Endless)?
            .expect("no search outlasts this patience"))
    }

    /// Like [`Self::run`], but gives up when its `patience` ends.
    pub fn run_within(
        &mut self,
        graph: &mut CompletionGraph,
        reuse: &mut Reuse,
        start: Applied,
        patience: Patience,
    ) -> Result<Option<bool>, Interrupt> {
        graph.count(Counter::Tests, 1);
        self.branching.reset();
        self.patience = patience;
        self.restarts = Restarts::default();
        let mut last = start;
        loop {
            last = match last.and_then(|()| self.expand(graph, reuse)) {
                Ok(is_finished) => return Ok(is_finished.then_some(true)),
                Err(Stop::Interrupted(interrupt)) => return Err(*interrupt),
                Err(Stop::Clash) if self.patience == Patience::Setbacks(0) => return Ok(None),
                Err(Stop::Clash) => {
                    self.patience.note_setback();
                    self.branching.note_clash();
                    let before = reuse.ground_nogoods.count();
                    match self.analysis.resolve(graph, reuse, &mut self.generator.kinds) {
                        Ok(false) => return Ok(Some(false)),
                        Ok(true) => {
                            self.restarts.after_clash(graph, reuse.ground_nogoods.count() != before);
                            Ok(())
                        }
                        Err(stop) => Err(stop),
                    }
                }
            };
        }
    }

    /// Applies rules until none applies, or gives up and says `false`.
    ///
    /// Where successors can add to their predecessors, they are built before any choice, since they may settle
    /// it. Where they cannot, a node is settled first, and each successor is then a problem of its own.
    fn expand(&mut self, graph: &mut CompletionGraph, reuse: &mut Reuse) -> Applied<bool> {
        let builds_first = !graph.program().traits.is_top_down
            && graph.uses(Optimisation::RuleOrder)
            && !self.restarts.chooses_first;
        loop {
            self.settle(graph, reuse)?;
            if self.patience == Patience::UntilGuessing && graph.steps_before_guessing.is_none() {
                return Ok(false);
            }
            let progressed = match builds_first {
                true => {
                    self.serve(graph, reuse, Queue::Refresh)?
                        || pursue_goal(graph)
                        || self.run_job(graph, reuse)?
                        || self.serve(graph, reuse, Queue::Choice)?
                }
                false => {
                    pursue_goal(graph)
                        || self.serve(graph, reuse, Queue::Choice)?
                        || self.serve(graph, reuse, Queue::Refresh)?
                        || self.run_job(graph, reuse)?
                }
            };
            if !progressed
                && !self.resume_next(graph)
                && !keys::apply(graph)?
                && !reuse.blocking.revise(graph)
            {
                graph.debug_assert_complete();
                return Ok(true);
            }
        }
    }

    /// Applies the rules that make neither choices nor nodes.
    pub fn settle(&mut self, graph: &mut CompletionGraph, reuse: &mut Reuse) -> Applied {
        loop {
            graph.report_if_due(self.control);
            self.control.check()?;
            propagate(graph, reuse)?;
            if !self.serve(graph, reuse, Queue::Check)? {
                return Ok(());
            }
        }
    }

    /// Works on a queue until something changes; says whether there was anything to do.
    #[inline]
    fn serve(&mut self, graph: &mut CompletionGraph, reuse: &mut Reuse, queue: Queue) -> Applied<bool> {
        let mut served = false;
        while let Some(fact) = graph.front(queue) {
            served = true;
            if self.apply(graph, reuse, queue, fact)? == Served::Again {
                break;
            }
            graph.dequeue(queue, fact);
            if graph.has_new_facts() {
                break;
            }
        }
        Ok(served)
    }

    fn apply(
        &mut self,
        graph: &mut CompletionGraph,
        reuse: &mut Reuse,
        queue: Queue,
        fact: FactId,
    ) -> Applied<Served> {
        let node = graph.node_of(fact);
        let (Some(concept), true) = (graph.concept_of(fact), graph[node].is_active()) else {
            return Ok(Served::Done);
        };
        if queue == Queue::Choice {
            graph.attribute(Cause::Choice(concept));
        }
        match (queue, graph.program().op(concept)) {
            (Queue::Refresh, _) => {
                self.generator.refresh(graph, &mut reuse.stand_ins, node).map(|()| Served::Done)
            }
            (_, Op::Or) => self.branching.decide(graph, &reuse.nogoods, node, concept, fact),
            (_, Op::AtMost(..)) => at_most::apply(graph, node, fact, queue == Queue::Choice),
            (Queue::Choice, _) => data::decide_trigger(graph, node),
            _ => data::check(graph, node).map(|()| Served::Done),
        }
    }

    /// Pursues a goal of the next individual that waits, or else takes up its work; says whether there was one.
    fn resume_next(&mut self, graph: &mut CompletionGraph) -> bool {
        let Some(fact) = graph.front(Queue::Resume) else { return false };
        let node = graph.node_of(fact);
        match graph.open_batch_goal(node).filter(|_| graph[node].is_alive()) {
            Some(goal) => graph.choose(node, goal),
            None => {
                self.patience.note_setback();
                self.restarts.note_progress();
                graph.dequeue(Queue::Resume, fact);
                graph.resume(node);
            }
        }
        true
    }

    fn run_job(&mut self, graph: &mut CompletionGraph, reuse: &mut Reuse) -> Applied<bool> {
        match graph.top_job() {
            None => return Ok(false),
            Some(Job::Finish(node)) => reuse.stand_ins.finish_subtree(graph, node),
            Some(Job::Generate(restriction)) => {
                // The choices that wait may merge such a node away. As a root it would never be blocked.
                let node = graph.node_of(restriction);
                let may_go = node >= graph.base_count()
                    && (graph[node].state.is_root || at_most::awaits_seat(graph, node));
                if !(may_go && self.serve(graph, reuse, Queue::Choice)?
                    || self.branching.decide_identity(graph, &reuse.nogoods, node)?)
                {
                    graph
                        .concept_of(restriction)
                        .into_iter()
                        .for_each(|it| graph.attribute(Cause::Successor(it)));
                    self.generator.generate(graph, &mut reuse.stand_ins, &mut reuse.blocking, restriction)?;
                }
            }
        }
        Ok(true)
    }
}

/// Chooses the next goal that is still open; says whether there was one.
#[inline]
fn pursue_goal(graph: &mut CompletionGraph) -> bool {
    let Some((node, concept)) = graph.open_goal() else { return false };
    graph.attribute(Cause::Subsumer(!concept));
    graph.choose(node, concept);
    true
}

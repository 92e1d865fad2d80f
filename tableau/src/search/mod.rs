//! The main loop, which sets the order of the rules.

mod analysis;
mod branching;
#[cfg(test)]
mod tests;

use absorb_kb::{Cause, Control, Counter, Interrupt, Optimisation};
use absorb_program::Op;
use analysis::Analysis;
use branching::Branching;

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
}

impl<'a> Search<'a> {
    pub fn new(control: &'a Control) -> Self {
        let (generator, branching, analysis) = Default::default();
        Self { control, generator, branching, analysis }
    }

    /// Completes the graph; says whether that can be done without a clash. `start` is how the setup went.
    pub fn run(
        &mut self,
        graph: &mut CompletionGraph,
        reuse: &mut Reuse,
        start: Applied,
    ) -> Result<bool, Interrupt> {
        graph.count(Counter::Tests, 1);
        self.branching.reset();
        let mut last = start;
        loop {
            last = match last.and_then(|()| self.expand(graph, reuse)) {
                Ok(()) => return Ok(true),
                Err(Stop::Interrupted(interrupt)) => return Err(*interrupt),
                Err(Stop::Clash) => {
                    self.branching.note_clash();
                    match self.analysis.resolve(graph, &mut reuse.nogoods, &mut self.generator.kinds) {
                        Ok(false) => return Ok(false),
                        revised => revised.map(drop),
                    }
                }
            };
        }
    }

    /// Applies rules until none applies.
    ///
    /// Where successors can add to their predecessors, they are built before any choice, since they may settle
    /// it. Where they cannot, a node is settled first, and each successor is then a problem of its own.
    fn expand(&mut self, graph: &mut CompletionGraph, reuse: &mut Reuse) -> Applied {
        let builds_first = !graph.program().traits.is_top_down && graph.uses(Optimisation::RuleOrder);
        loop {
            self.settle(graph, reuse)?;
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
            if !progressed && !keys::apply(graph)? && !reuse.blocking.revise(graph) {
                graph.debug_assert_complete();
                return Ok(());
            }
        }
    }

    /// Applies the rules that make neither choices nor nodes.
    pub fn settle(&mut self, graph: &mut CompletionGraph, reuse: &mut Reuse) -> Applied {
        loop {
            graph.report_if_due(self.control);
            self.control.check()?;
            propagate(graph, &mut reuse.nogoods)?;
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

    fn run_job(&mut self, graph: &mut CompletionGraph, reuse: &mut Reuse) -> Applied<bool> {
        match graph.top_job() {
            None => return Ok(false),
            Some(Job::Finish(node)) => reuse.stand_ins.finish_subtree(graph, node),
            Some(Job::Generate(restriction)) => {
                // A root that was not asserted is never blocked, and the choices that wait may merge it away.
                let node = graph.node_of(restriction);
                let is_new_root = node >= graph.base_count() && graph[node].state.is_root;
                if !(is_new_root && self.serve(graph, reuse, Queue::Choice)?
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

//! The main loop, which sets the order of the rules.

use absorb_kb::{Counter, Interrupt, Optimisation};
use absorb_program::Op;

use crate::Tableau;
use crate::agenda::{Job, Queue};
use crate::fact::{Claim, FactId, mark};
use crate::label::Truth;
use crate::tableau::{Outcome, Step, Stop};

impl Tableau<'_> {
    /// Completes the graph; says whether that can be done without a clash. `start` is how the setup went.
    pub(crate) fn search(&mut self, start: Step) -> Result<bool, Interrupt> {
        self.counts.add(Counter::Tests, 1);
        self.branching.clashes = 0;
        let mut step = start.and_then(|()| self.expand());
        loop {
            step = match step {
                Ok(()) => return Ok(true),
                Err(Stop::Interrupted(interrupt)) => return Err(*interrupt),
                Err(Stop::Clash) => match self.resolve_clash() {
                    Ok(false) => return Ok(false),
                    Ok(true) => self.expand(),
                    Err(stop) => Err(stop),
                },
            };
        }
    }

    /// Applies rules until none applies.
    ///
    /// Where successors can add to their predecessors, they are built before any choice, since they may settle
    /// it. Where they cannot, a node is settled first, and each successor is then a problem of its own.
    fn expand(&mut self) -> Step {
        let builds_first = !self.program.traits.is_top_down && self.uses(Optimisation::RuleOrder);
        for round in 1u64.. {
            if round % 256 == 0 {
                self.context.control.record(&mut self.counts);
            }
            self.settle()?;
            let progressed = match builds_first {
                true => {
                    self.serve(Queue::Refresh)?
                        || self.avoid_next()
                        || self.run_job()?
                        || self.serve(Queue::Choice)?
                }
                false => {
                    self.avoid_next()
                        || self.serve(Queue::Choice)?
                        || self.serve(Queue::Refresh)?
                        || self.run_job()?
                }
            };
            if !progressed && !self.apply_keys()? && !self.revise_blocking() {
                break;
            }
        }
        Ok(())
    }

    /// Applies the rules that make neither choices nor nodes.
    pub(crate) fn settle(&mut self) -> Step {
        loop {
            self.context.control.check()?;
            self.propagate()?;
            if !self.serve(Queue::Check)? {
                return Ok(());
            }
        }
    }

    /// Works on a queue until something changes; says whether there was anything to do.
    fn serve(&mut self, queue: Queue) -> Step<bool> {
        let mut served = false;
        while let Some(fact) = self.agenda.front(queue) {
            served = true;
            if self.apply(queue, fact)? == Outcome::Again {
                break;
            }
            self.dequeue(queue, fact);
            if self.propagated < self.facts.len() {
                break;
            }
        }
        Ok(served)
    }

    fn apply(&mut self, queue: Queue, fact: FactId) -> Step<Outcome> {
        let node = self.node_of(fact);
        let (Claim::Has(concept), true) = (self.facts[fact.index()].claim, self.nodes[node].is_active())
        else {
            return Ok(Outcome::Done);
        };
        match (queue, self.program.op(concept)) {
            (Queue::Refresh, _) => self.refresh_successors(node).map(|()| Outcome::Done),
            (_, Op::Or) => self.decide_disjunction(node, concept, fact),
            (_, Op::AtMost(..)) => self.apply_at_most(node, fact, queue == Queue::Choice),
            _ => self.check_data(node).map(|()| Outcome::Done),
        }
    }

    /// Chooses the complement of the next concept that the subject should do without.
    fn avoid_next(&mut self) -> bool {
        while let (Some(&concept), Some(node)) = (self.avoid.get(self.avoided), self.subject_node()) {
            if self.nodes[node].label.truth(concept) == Truth::Open {
                self.choose(node, !concept);
                return true;
            }
            self.avoided += 1;
        }
        false
    }

    fn run_job(&mut self) -> Step<bool> {
        match self.agenda.top_job() {
            None => return Ok(false),
            Some(Job::Finish(node)) => self.finish_subtree(node),
            Some(Job::Generate(restriction)) => {
                // A promoted node is never blocked; only the merges that wait among the choices bound those.
                let node = self.node_of(restriction);
                let is_promoted = node >= self.base_count && self.nodes[node].state.is_root;
                if !(is_promoted && self.serve(Queue::Choice)? || self.decide_identity(node)?) {
                    self.generate(restriction)?;
                }
            }
        }
        Ok(true)
    }

    /// Takes an at-least restriction off the top of the jobs. A choice made before this brings it back when
    /// it is revised.
    pub(crate) fn close_job(&mut self, restriction: FactId) {
        self.set_mark(restriction, mark::GENERATE, false);
        self.agenda.pop_job();
    }
}

//! The choice of a disjunct.
//!
//! The oldest open disjunction is decided first, with its cheapest disjunct. Once a test has met a clash it is
//! a search problem, and the disjunct that settles most of the node's other short disjunctions is tried first.

use absorb_kb::{Cause, Concept, Counter, Optimisation};
use absorb_program::{Op, Program};
use rustc_hash::FxHashMap;

use crate::graph::{CompletionGraph, FactId, NodeId, Truth};
use crate::reuse::Nogoods;
use crate::rules::disjunction::{is_satisfied, propagate_unit};
use crate::stop::{Applied, Served};

/// At most so many other disjunctions are weighed for one disjunct.
const WEIGHED_DISJUNCTIONS: usize = 64;

/// A disjunction with more disjuncts than this weighs next to nothing, and weighing its own costs more than a clash.
const WIDE: usize = 24;

#[derive(Default)]
pub(super) struct Branching {
    /// The clashes of the current test.
    clashes: u64,
    /// For each wide disjunction, the disjunct that was last chosen.
    phases: FxHashMap<Concept, Concept>,
}

impl Branching {
    pub fn reset(&mut self) {
        self.clashes = 0;
    }

    pub fn note_clash(&mut self) {
        self.clashes += 1;
    }

    /// `C1 ⊔ … ⊔ Cn` asks for some `Ci`.
    pub fn decide(
        &mut self,
        graph: &mut CompletionGraph,
        nogoods: &Nogoods,
        node: NodeId,
        disjunction: Concept,
        fact: FactId,
    ) -> Applied<Served> {
        let (program, disjuncts) = (graph.program(), graph.program().disjuncts(disjunction));
        if is_satisfied(graph, node, disjunction) || propagate_unit(graph, nogoods, node, disjunction, fact)?
        {
            return Ok(Served::Done);
        }
        graph.attribute(Cause::Choice(disjunction));
        if !graph.uses(Optimisation::SemanticBranching) {
            return try_next_disjunct(graph, nogoods, node, disjunction, fact);
        }
        let label = &graph[node].label;
        let is_open = |&it: &Concept| label.truth(it) == Truth::Open && !nogoods.refutes(it);
        let open = disjuncts.iter().copied().filter(is_open);
        if disjuncts.len() > WIDE && graph.uses(Optimisation::PhaseSaving) {
            let saved = self.phases.get(&disjunction).copied().filter(is_open);
            let in_model = open
                .clone()
                .take_while(|_| node < graph.base_count())
                .find(|&it| graph.was_in_model(node, it));
            let best = in_model.or(saved).or_else(|| open.min_by_key(|&it| cost(program, it)));
            let best = best.expect("an open disjunction has two open disjuncts");
            self.phases.insert(disjunction, best);
            graph.choose(node, best);
            return Ok(Served::Again);
        }
        let heuristic = [
            (Optimisation::JeroslowWang, Counter::JeroslowWangBranches),
            (Optimisation::Moms, Counter::MomsBranches),
        ]
        .into_iter()
        .find(|heuristic| self.clashes > 0 && graph.uses(heuristic.0));
        let best = open.min_by_key(|&disjunct| {
            let gain = heuristic.map_or(0, |heuristic| gain(graph, node, disjunct, heuristic.0));
            (!graph.was_in_model(node, disjunct), std::cmp::Reverse(gain), cost(program, disjunct))
        });
        heuristic.into_iter().for_each(|heuristic| graph.count(heuristic.1, 1));
        graph.choose(node, best.expect("an open disjunction has two open disjuncts"));
        Ok(Served::Again)
    }

    /// Decides an open disjunction by which a tree node may be an individual; says whether there was one.
    /// Successors wait for this, since the merge would prune them and the individual would grow them again.
    pub fn decide_identity(
        &mut self,
        graph: &mut CompletionGraph,
        nogoods: &Nogoods,
        node: NodeId,
    ) -> Applied<bool> {
        let (program, this) = (graph.program(), &graph[node]);
        if !program.traits.has_nominals || this.state.is_root || !this.is_active() {
            return Ok(false);
        }
        let is_due = |disjuncts: &[Concept]| {
            disjuncts
                .iter()
                .any(|&it| matches!(program.op(it), Op::Nominal(_)) && this.label.truth(it) == Truth::Open)
                && !disjuncts.iter().any(|&it| this.label.contains(it))
        };
        match this.disjunctions.iter().find(|entry| is_due(program.disjuncts(entry.0))) {
            Some(&(disjunction, fact)) => self.decide(graph, nogoods, node, disjunction, fact).map(|_| true),
            None => Ok(false),
        }
    }
}

/// Syntactic branching: the first disjunct that has not failed.
fn try_next_disjunct(
    graph: &mut CompletionGraph,
    nogoods: &Nogoods,
    node: NodeId,
    disjunction: Concept,
    fact: FactId,
) -> Applied<Served> {
    let mut failures = vec![fact];
    for &disjunct in graph.program().disjuncts(disjunction).iter().filter(|&&it| !nogoods.refutes(it)) {
        let tried = graph[node].tried.iter().find(|tried| tried.0 == disjunct).map(|tried| tried.1);
        let Some(failure) = tried.or(graph[node].label.get(!disjunct)) else {
            graph.choose(node, disjunct);
            graph.make_choice_syntactic();
            return Ok(Served::Again);
        };
        failures.push(failure);
    }
    graph.clash(failures)
}

/// How much of the node's open disjunctions `disjunct` would settle. Jeroslow and Wang give a disjunction
/// with `k` possible disjuncts the weight `2^-k`; MOMS lets the shorter ones outweigh any longer ones.
fn gain(graph: &CompletionGraph, node: NodeId, disjunct: Concept, heuristic: Optimisation) -> u64 {
    let (program, label) = (graph.program(), &graph[node].label);
    let bits_per_disjunct = if heuristic == Optimisation::Moms { 7 } else { 1 };
    let weight = |&disjunction: &Concept| {
        let mut possible = 0;
        for &other in program.disjuncts(disjunction) {
            match label.truth(other) {
                Truth::True(_) => return 0,
                Truth::Open => possible += bits_per_disjunct,
                Truth::False(_) => {}
            }
        }
        1u64 << 56u32.saturating_sub(possible)
    };
    let candidates = program.disjunctions_with(disjunct).iter().take(WEIGHED_DISJUNCTIONS);
    candidates.filter(|&&it| label.contains(it) && program.disjuncts(it).len() <= WIDE).map(weight).sum()
}

/// Class names come last, because each one that is chosen becomes a possible subsumer.
fn cost(program: &Program, disjunct: Concept) -> u8 {
    match program.op(disjunct) {
        _ if program.is_false_unless_listed(!disjunct) => 0,
        Op::Forall(_) => 1,
        Op::AtMost(..) | Op::Data => 2,
        Op::AtLeast(..) => 4,
        Op::Nominal(_) => 6,
        _ if program.concepts.as_class(disjunct).is_some() => 5,
        _ => 3,
    }
}

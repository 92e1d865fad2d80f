//! The passive concepts that hold of an element of a model, although the label of its node leaves them out.
//!
//! Elements of one node can differ in these. A checker that judges all elements of a node at once needs them kept
//! apart.

use absorb_kb::Concept;
use absorb_program::{Forall, Op};
use rustc_hash::FxHashSet;

use crate::graph::{SaturatedNodeId, Successor};
use crate::round::{Arrival, LoadedLabel, Offerer, Round, Target};
use crate::rules::{examine_offers, pass};

/// For each of `successors`, sorted, the concepts that arrive there and are left out, given those that `arrived` at
/// an element of `node`.
pub(crate) fn at_successors(
    round: &mut Round,
    label: &mut LoadedLabel,
    node: SaturatedNodeId,
    arrived: &[Concept],
    successors: &[Successor],
) -> Vec<Vec<Concept>> {
    let program = round.program;
    let mut steps = left_out_steps(round, label, arrived, successors);
    steps.extend(round.graph.foralls(node));
    let left_out = |successor: &Successor| {
        label.load_target(round, Target::Published(successor.target));
        let sent = successor.roles.iter().flat_map(|&role| program.fillers_across(&steps, role));
        let mut concepts: Vec<_> = sent.filter(|&concept| !label.contains(concept)).collect();
        debug_assert!(
            concepts.iter().all(|&it| program.passive.contains(it)),
            "only passive concepts are left out"
        );
        concepts.sort_unstable();
        concepts.dedup();
        concepts
    };
    successors.iter().map(left_out).collect()
}

/// The universal steps that follow from what `arrived`, and from what that makes the successors send back.
fn left_out_steps(
    round: &mut Round,
    label: &mut LoadedLabel,
    arrived: &[Concept],
    successors: &[Successor],
) -> Vec<Forall> {
    let (program, mut seen, mut steps) = (round.program, FxHashSet::default(), Vec::new());
    let mut open = smallvec::SmallVec::from_slice(arrived);
    while !open.is_empty() {
        let known = steps.len();
        for &member in
            open.drain(..).flat_map(|it| program.passive.closure(it)).filter(|&&it| seen.insert(it))
        {
            if let Op::Forall(step) = program.op(member) {
                steps.push(step);
            }
        }
        let mut offers = Vec::new();
        for successor in successors {
            let pile = round.relevance.pile(Target::Published(successor.target));
            let sent = successor.roles.iter().flat_map(|&role| program.fillers_across(&steps[known..], role));
            for concept in sent.filter(|&it| program.passive.contains(it)) {
                offers.extend(successor.roles.iter().map(|&role| (pile, Arrival { concept, role })));
            }
        }
        offers.iter().for_each(|&(pile, arrival)| _ = round.relevance.offer(pile, arrival, Offerer::Nobody));
        examine_offers(round, label);
        round.relevance.remember(&[]);
        offers.iter().for_each(|&(pile, arrival)| _ = pass(round, pile, arrival, Offerer::Nobody, &mut open));
    }
    steps
}

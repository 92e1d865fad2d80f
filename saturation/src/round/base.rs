//! Choosing the published node that a draft starts from.

use absorb_kb::{Concept, Optimisation};
use absorb_program::Program;

use crate::graph::{Graph, SaturatedNodeId};

/// How many told consequences of a core are searched for a node to start from.
const SEARCH_WIDTH: usize = 48;

/// The largest published node among `hint` and the told consequences of `concepts`, or one that is clashed.
pub(super) fn best_base(
    program: &Program,
    graph: &Graph,
    concepts: &[Concept],
    hint: Option<SaturatedNodeId>,
) -> Option<SaturatedNodeId> {
    if !program.options.uses(Optimisation::SharedLabels) {
        return None;
    }
    let mut told = smallvec::SmallVec::<[Concept; SEARCH_WIDTH]>::new();
    told.extend(concepts.iter().copied().take(SEARCH_WIDTH));
    let usable = |id: &SaturatedNodeId| !graph.node(*id).is_nominal;
    let mut best = hint.or_else(|| graph.find(&[Concept::TOP])).filter(usable);
    let mut next = 0;
    while let Some(&concept) = told.get(next) {
        next += 1;
        match graph.find(&[concept]).filter(usable) {
            Some(found) if graph.node(found).is_clashed => return Some(found),
            Some(found) => {
                best = best.filter(|&best| graph.node(best).size >= graph.node(found).size).or(Some(found));
            }
            None => {
                let room = SEARCH_WIDTH - told.len();
                told.extend(program.implied(concept).iter().copied().take(room));
            }
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixture::*;

    #[test]
    fn the_largest_told_parent_is_the_base() {
        let world = World::new([sub(A, B), sub(A, C), sub(C, D)]);
        let [_, larger] = [B, C].map(|class| world.node(class));
        assert_eq!(best_base(&world.program, &world.graph, &[name(A)], None), Some(larger));
    }
}

//! The order in which to saturate, so that a node finds its parents and successors done.

use absorb_kb::Concept;
use absorb_program::{Op, Program};

/// `⊤`, then `roots` and the classes that they are told to imply or to have as successors, each after those
/// that it depends on as far as cycles allow.
pub fn dependency_order(program: &Program, roots: impl IntoIterator<Item = Concept>) -> Vec<Concept> {
    let mut seen = vec![false; program.concepts.index_bound()];
    let mut order = vec![Concept::TOP];
    let mut stack = Vec::new();
    for root in roots {
        stack.push((root, false));
        while let Some((concept, is_done)) = stack.pop() {
            if is_done {
                order.push(concept);
            } else if !std::mem::replace(&mut seen[concept.index()], true) {
                stack.extend(program.concepts.as_class(concept).map(|_| (concept, true)));
                let unseen = program.implied(concept).iter().filter(|implied| !seen[implied.index()]);
                stack.extend(unseen.map(|&implied| (implied, false)));
                if let Op::AtLeast(_, _, filler) = program.op(concept) {
                    stack.push((filler, false));
                }
            }
        }
    }
    order
}

//! The order in which to saturate classes, so that a node finds its parents and successors done.

use absorb_kb::Concept;
use absorb_program::{Op, Program};

use crate::graph::Graph;

/// A depth-first walk of the told consequences, which visits each concept once in its life.
#[derive(Default)]
pub(crate) struct ToldOrder {
    is_seen: Vec<bool>,
    /// Concepts to visit, and classes whose consequences have been visited.
    stack: Vec<(Concept, bool)>,
}

impl ToldOrder {
    pub fn start(&mut self, program: &Program, class: Concept) {
        self.is_seen.resize(program.concepts.index_bound(), false);
        self.stack.clear();
        self.stack.push((class, false));
    }

    /// The next class without a node. Those that it is told to imply or to have as successors came before it,
    /// as far as cycles allow.
    pub fn next(&mut self, program: &Program, graph: &Graph) -> Option<Concept> {
        loop {
            let (concept, is_ready) = self.stack.pop()?;
            if is_ready {
                return Some(concept);
            }
            if !std::mem::replace(&mut self.is_seen[concept.index()], true)
                && graph.find(&[concept]).is_none()
            {
                self.stack.extend(program.concepts.as_class(concept).map(|_| (concept, true)));
                // A synonym that only follows this class is best started from this class's node.
                let is_due = |it: &&Concept| !self.is_seen[it.index()] && program.implied(**it) != [concept];
                let unseen = program.implied(concept).iter().filter(is_due);
                self.stack.extend(unseen.map(|&implied| (implied, false)));
                if let Op::AtLeast(_, _, filler) = program.op(concept) {
                    self.stack.push((filler, false));
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixture::*;

    #[test]
    fn parents_and_successors_come_first_and_a_cycle_ends() {
        let program = compile([sub(A, B), sub(B, some(R, C)), sub(C, some(R, A))]);
        let (graph, mut order) = (Graph::new(&program), ToldOrder::default());
        order.start(&program, name(A));
        let classes: Vec<_> = std::iter::from_fn(|| order.next(&program, &graph)).collect();
        assert_eq!(classes, [C, B, A].map(name));
    }
}

//! The order in which to saturate classes, so that a node finds its parents and successors done.

use absorb_kb::{Concept, Interrupt};
use absorb_program::Op;

use crate::{NodeId, Saturator};

impl Saturator<'_> {
    /// The node of a class. The classes that it is told to imply or to have as successors are saturated
    /// first, as far as cycles allow.
    pub fn saturate_class(&mut self, class: Concept) -> Result<NodeId, Interrupt> {
        let program = self.program;
        self.saturate(&[Concept::TOP])?;
        self.is_ordered.resize(program.concepts.index_bound(), false);
        let mut stack = smallvec::SmallVec::<[_; 32]>::from_slice(&[(class, false)]);
        while let Some((concept, is_ready)) = stack.pop() {
            if is_ready {
                self.saturate(&[concept])?;
            } else if !std::mem::replace(&mut self.is_ordered[concept.index()], true)
                && self.graph.find(&[concept]).is_none()
            {
                stack.extend(program.concepts.as_class(concept).map(|_| (concept, true)));
                let unseen =
                    program.implied(concept).iter().filter(|implied| !self.is_ordered[implied.index()]);
                stack.extend(unseen.map(|&implied| (implied, false)));
                if let Op::AtLeast(_, _, filler) = program.op(concept) {
                    stack.push((filler, false));
                }
            }
        }
        self.saturate(&[class])
    }
}

//! Model merging: showing that two concepts are satisfiable together from a model of each.
//!
//! If the two roots cannot act on each other, they can be made one element, with all the successors of both.

use absorb_kb::{Concept, RoleSet};
use absorb_program::{Op, Program};

/// The root of a model that contains no individual.
#[derive(Clone, Debug)]
pub struct PseudoModel {
    /// Sorted.
    label: Vec<Concept>,
    /// The roles that its edges can have.
    edges: RoleSet,
    has_data: bool,
}

impl PseudoModel {
    /// The pseudo-model of a finished label, unless it has a nominal or a loop.
    pub fn new(program: &Program, label: impl Iterator<Item = Concept>) -> Option<Self> {
        let mut model = Self { label: label.collect(), edges: RoleSet::default(), has_data: false };
        model.label.sort_unstable();
        for &concept in &model.label {
            match program.op(concept) {
                Op::Nominal(_) | Op::Loop(_) => return None,
                // Merging may have put further roles on the edge, or made it a loop.
                Op::AtLeast(_, role, _) if program.is_countable(role) => return None,
                Op::AtLeast(_, role, _) => drop(model.edges.insert(role)),
                Op::Data => model.has_data = true,
                _ => {}
            }
        }
        Some(model)
    }

    pub(crate) fn contains(&self, concept: Concept) -> bool {
        self.label.binary_search(&concept).is_ok()
    }

    /// Whether no concept that only `self` has acts on `other`'s label or edges.
    fn is_inert_beside(&self, other: &Self, program: &Program) -> bool {
        let in_either = |concept: Concept| self.contains(concept) || other.contains(concept);
        self.label.iter().filter(|&&concept| !other.contains(concept)).all(|&concept| {
            let fires = program.watches(concept).iter().any(|watch| {
                in_either(watch.partner) && !in_either(watch.head) && program.further_triggers(watch).iter().all(|&it| in_either(it))
            });
            // A disjunction may have been left open because this concept was absent.
            let reopens = program.disjunctions_with(!concept).iter().any(|&disjunction| {
                other.contains(disjunction) && !program.disjuncts(disjunction).iter().any(|&it| in_either(it))
            });
            let crosses = matches!(program.op(concept), Op::Forall(step) if other.edges.iter().any(|role| program.crosses(step, role)));
            !(other.contains(!concept) || fires || reopens || crosses)
        })
    }

    pub(crate) fn merges_with(&self, other: &Self, program: &Program) -> bool {
        !(self.has_data && other.has_data)
            && self.is_inert_beside(other, program)
            && other.is_inert_beside(self, program)
    }
}

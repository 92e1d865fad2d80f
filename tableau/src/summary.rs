//! Model merging: showing that two concepts are satisfiable together from a model of each.
//!
//! If the two roots cannot act on each other, they can be made one element, with all the successors of both.

use absorb_kb::{Concept, Counter, Interrupt, Optimisation, RoleSet};
use absorb_program::{Op, Program};
use absorb_saturation::NominalMask;

use crate::{Subject, Tableau};

/// With fewer candidates than this, testing them is quicker than summarising.
const MIN_CANDIDATES: usize = 4;

/// The root of a model that contains no individual.
#[derive(Clone, Debug)]
pub struct Summary {
    /// Sorted.
    label: Vec<Concept>,
    /// The roles that its edges can have.
    edges: RoleSet,
    has_data: bool,
}

impl Summary {
    /// The summary of a finished label, unless it has a nominal or a loop.
    pub fn new(program: &Program, label: impl Iterator<Item = Concept>) -> Option<Self> {
        let mut summary = Self { label: label.collect(), edges: RoleSet::default(), has_data: false };
        summary.label.sort_unstable();
        for &concept in &summary.label {
            match program.op(concept) {
                Op::Nominal(_) | Op::Loop(_) => return None,
                // Merging may have put further roles on the edge, or made it a loop.
                Op::AtLeast(_, role, _) if program.is_countable(role) => return None,
                Op::AtLeast(_, role, _) => drop(summary.edges.insert(role)),
                Op::Data => summary.has_data = true,
                _ => {}
            }
        }
        Some(summary)
    }

    fn contains(&self, concept: Concept) -> bool {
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

    fn merges_with(&self, other: &Self, program: &Program) -> bool {
        !(self.has_data && other.has_data)
            && self.is_inert_beside(other, program)
            && other.is_inert_beside(self, program)
    }
}

impl Tableau<'_> {
    /// The summary of the subject of the last test, if it was a satisfiable element that needs no individual.
    pub fn summary(&self) -> Option<Summary> {
        let node = self.subject_node()?;
        let position = node.checked_sub(self.base_count)?;
        self.reliance_on_individuals()[position].as_ref().filter(|individuals| individuals.is_empty())?;
        Summary::new(self.program, self.nodes[node].label.entries().iter().map(|entry| entry.0))
    }

    /// Whether so many possible subsumers are worth [`Self::drop_mergeable`].
    pub fn is_worth_merging(&self, possible: &[Concept]) -> bool {
        let is_unlisted = |class: &&Concept| !self.program.is_false_unless_listed(**class);
        self.uses(Optimisation::ModelMerging) && possible.iter().filter(is_unlisted).count() >= MIN_CANDIDATES
    }

    /// Drops from `possible` each class whose complement merges with `summary`.
    pub fn drop_mergeable(
        &mut self,
        summary: &Summary,
        possible: &mut Vec<Concept>,
    ) -> Result<(), Interrupt> {
        for &class in possible.iter().filter(|&&class| !summary.contains(class)) {
            if !self.complement_summaries.contains_key(&class) {
                let found = self.summarise(!class)?;
                self.complement_summaries.insert(class, found);
            }
        }
        let before = possible.len();
        possible.retain(|class| {
            !matches!(self.complement_summaries.get(class), Some(Some(other)) if other.merges_with(summary, self.program))
        });
        self.counts.add(Counter::ModelMerges, before - possible.len());
        Ok(())
    }

    fn summarise(&mut self, concept: Concept) -> Result<Option<Summary>, Interrupt> {
        if let (Some(saturator), Some(graph)) = (&mut self.saturator, self.context.saturation) {
            let id = saturator.saturate(&[concept])?;
            if !graph.node(id).is_clashed && graph.node(id).status.is_finished(NominalMask::ALL) {
                return Ok(Summary::new(self.program, graph.label(id)));
            }
        }
        Ok(self.test(Subject::Element([concept, Concept::TOP]))?.and_then(|_| self.summary()))
    }
}

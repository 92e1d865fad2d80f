//! Tests of one class or individual, and what their models say about its classes.

use absorb_kb::{Concept, IndividualId, Interrupt};

use crate::Tableau;
use crate::fact::{FactId, NodeId, Reason};
use crate::label::Truth;
use crate::node::Life;

/// What a test is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    /// Some element with both concepts.
    Element([Concept; 2]),
    /// An individual that the saturation left open.
    Individual(IndividualId),
}

/// The class names of a subject in one model. It is not entailed to have any other.
#[derive(Clone, Debug, Default)]
pub struct Verdict {
    /// Those that depend on no choice.
    pub certain: Vec<Concept>,
    /// Those that another model may lack.
    pub possible: Vec<Concept>,
}

/// For each fact beyond level 1, whether it depends on no choice.
pub(crate) struct Certainty {
    first: usize,
    is_certain: Vec<bool>,
}

impl Certainty {
    fn holds(&self, fact: FactId) -> bool {
        fact.index() < self.first || self.is_certain[fact.index() - self.first]
    }
}

impl Tableau<'_> {
    /// The classes of `subject` in some model, or `None` if it is unsatisfiable.
    pub fn test(&mut self, subject: Subject) -> Result<Option<Verdict>, Interrupt> {
        self.begin(subject, &[])
    }

    /// Those of `possible` that `subject`, which must be satisfiable, is entailed to have.
    ///
    /// Each round looks for a model that lacks as many of them as it can. Avoiding the first is the first
    /// choice, so that one is either avoided or certain.
    pub fn entailed(
        &mut self,
        subject: Subject,
        mut possible: Vec<Concept>,
    ) -> Result<Vec<Concept>, Interrupt> {
        let mut entailed = Vec::new();
        while !possible.is_empty() {
            let mut verdict = if self.subject.is_some_and(|current| current.0 == subject) {
                self.backtrack(1);
                self.avoid.clone_from(&possible);
                self.avoided = 0;
                let is_satisfiable = self.search(Ok(()));
                self.conclude(is_satisfiable)?
            } else {
                self.begin(subject, &possible)?
            }
            .expect("a satisfiable subject stays satisfiable");
            verdict.certain.sort_unstable();
            verdict.possible.sort_unstable();
            entailed.extend(possible.iter().filter(|class| verdict.certain.binary_search(class).is_ok()));

            possible.retain(|class| verdict.possible.binary_search(class).is_ok());
        }
        Ok(entailed)
    }

    fn begin(&mut self, subject: Subject, avoid: &[Concept]) -> Result<Option<Verdict>, Interrupt> {
        self.backtrack(0);
        self.blocking.builders.clear();
        self.open_level(None);
        self.avoid.clear();
        self.avoid.extend_from_slice(avoid);
        let (node, start) = match subject {
            Subject::Element(concepts) => {
                let node = self.create_node(None, None);
                (node, concepts.into_iter().try_for_each(|concept| self.add(node, concept, Reason::GIVEN)))
            }
            Subject::Individual(individual) => {
                let node = self.representative(individual).0;
                self.wake(node);
                (node, Ok(()))
            }
        };
        self.subject = Some((subject, node));
        let is_satisfiable = self.search(start);
        self.conclude(is_satisfiable)
    }

    fn conclude(&mut self, is_satisfiable: Result<bool, Interrupt>) -> Result<Option<Verdict>, Interrupt> {
        let (Ok(true), Some((_, first))) = (&is_satisfiable, self.subject) else {
            self.subject = None;
            return is_satisfiable.map(|_| None);
        };
        self.cache_model();
        let certainty = self.certainty();
        Ok(Some(self.verdict_of(first, &certainty)))
    }
    pub(crate) fn subject_node(&self) -> Option<NodeId> {
        self.subject.map(|subject| self.survivor(subject.1))
    }

    pub(crate) fn certainty(&self) -> Certainty {
        let first = self.levels.get(1).map_or(self.facts.len(), |level| level.facts);
        let mut certainty = Certainty { first, is_certain: Vec::with_capacity(self.facts.len() - first) };
        for fact in &self.facts[first..] {
            let holds = fact.reason != Reason::GIVEN
                && self.reasons.facts(&fact.reason).iter().all(|&cause| certainty.holds(cause));
            certainty.is_certain.push(holds);
        }
        certainty
    }

    /// The classes of the element that `node` was made for.
    pub(crate) fn verdict_of(&self, mut node: NodeId, certainty: &Certainty) -> Verdict {
        // What the element owes to a merge that was chosen is not certain.
        while let Life::MergedInto(next, same) = self.nodes[node].state.life
            && certainty.holds(same)
        {
            node = next as NodeId;
        }
        let (own, label) = (&self.nodes[node].label, &self.nodes[self.survivor(node)].label);
        let mut verdict = Verdict::default();
        for &(class, _) in
            label.entries().iter().filter(|entry| self.program.concepts.as_class(entry.0).is_some())
        {
            let is_certain = own.get(class).is_some_and(|fact| certainty.holds(fact));
            if is_certain { &mut verdict.certain } else { &mut verdict.possible }.push(class);
        }
        let unlisted = self.program.unlisted_classes.iter().filter(|(class, marker)| {
            label.truth(*class) == Truth::Open && marker.is_none_or(|marker| label.contains(marker))
        });
        verdict.possible.extend(unlisted.map(|entry| entry.0));
        verdict
    }
}

//! Equivalence absorption: the names that may be read as defined, and the clauses that this covers.
//!
//! A definition is told, or pieced together from `C ⊑ A` and inclusions that give `A` every conjunct of `C`.
//! One that the plan does not keep is split: its clauses are absorbed like any others.

use absorb_kb::{Concept, Concepts, Shape};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Clause, Conditions, Terminology, conjuncts};

/// `name ≡ body` follows from the clauses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Candidate {
    /// A class.
    pub name: Concept,
    /// What it stands for.
    pub body: Concept,
}

impl Candidate {
    /// Whether the definition implies a clause with these conditions.
    fn covers(self, concepts: &Concepts, conditions: &[Concept]) -> bool {
        let all_hold =
            |whole: &Concept| conjuncts(concepts, whole).iter().all(|part| conditions.contains(part));
        let parts = conjuncts(concepts, &self.body);
        if conditions.contains(&self.name) {
            let is_told = |head: Concept| conjuncts(concepts, &head).iter().all(|part| parts.contains(part));
            parts.iter().any(|&part| all_hold(&!part)) || conditions.iter().any(|&other| is_told(!other))
        } else {
            all_hold(&self.body) || conjuncts(concepts, &!self.body).iter().any(|&case| all_hold(&!case))
        }
    }
}

/// Definitions that may all be kept at once: one for a name, and no cycle among them.
#[derive(Debug, Default)]
pub struct Candidates {
    ordered: Vec<Candidate>,
    positions: FxHashMap<Concept, usize>,
}

impl Candidates {
    /// The definitions worth keeping: those that splitting could leave with a choice. Only the clauses at
    /// the positions `open` are tried as the converse half of an untold definition.
    pub fn new(concepts: &mut Concepts, terminology: &mut Terminology, open: &[u32]) -> Self {
        let mut found = pieced_together(concepts, terminology, open);
        terminology.profiles.update(concepts);
        found.extend(terminology.definitions.iter().map(|&(name, body)| Candidate { name, body }));
        let is_exact = |candidate: &Candidate| terminology.profiles[candidate.body].is_exact;
        found.sort_by_key(is_exact);
        let mut this = Self::default();
        if found.first().is_none_or(is_exact) {
            return this;
        }
        // A depth-first walk drops each definition that closes a cycle.
        let mut unvisited: FxHashMap<_, _> = found.iter().rev().map(|&found| (found.name, found)).collect();
        let mut on_path = FxHashSet::default();
        let mut stack: Vec<_> = found.iter().rev().map(|found| Visit::Enter(found.name)).collect();
        while let Some(visit) = stack.pop() {
            match visit {
                Visit::Enter(name) => {
                    let Some(candidate) = unvisited.remove(&name) else { continue };
                    let names = names_in(concepts, candidate.body);
                    on_path.insert(name);
                    stack.push(Visit::Leave(candidate, names.clone()));
                    stack.extend(names.into_iter().map(Visit::Enter));
                }
                Visit::Leave(candidate, names) => {
                    let is_cyclic = names.iter().any(|name| on_path.contains(name));
                    on_path.remove(&candidate.name);
                    if !is_cyclic
                        && (!is_exact(&candidate) || names.iter().any(|&name| this.get(name).is_some()))
                    {
                        this.positions.insert(candidate.name, this.ordered.len());
                        this.ordered.push(candidate);
                    }
                }
            }
        }
        this
    }

    /// The candidates, each after those that its body mentions.
    pub fn ordered(&self) -> &[Candidate] {
        &self.ordered
    }

    /// The position of `name` in [`Self::ordered`].
    #[inline]
    pub fn get(&self, name: Concept) -> Option<usize> {
        self.positions.get(&name).copied()
    }

    /// The names whose definition implies `clause`.
    pub fn covering(&self, concepts: &Concepts, clause: &Clause) -> Conditions {
        let conditions = Clause { is_opaque: false, ..*clause }.conditions(concepts);
        let candidates = conditions.iter().filter_map(|condition| self.get(condition.unsigned()));
        let covering =
            candidates.map(|at| self.ordered[at]).filter(|found| found.covers(concepts, &conditions));
        covering.map(|candidate| candidate.name).collect()
    }
}

enum Visit {
    Enter(Concept),
    Leave(Candidate, Conditions),
}

fn pieced_together(concepts: &mut Concepts, terminology: &Terminology, open: &[u32]) -> Vec<Candidate> {
    const MAX_CONDITIONS: usize = 16;
    let mut halves = Vec::new();
    for clause in open.iter().map(|&at| terminology.clauses[at as usize]).filter(|c| !c.from_equivalence) {
        let conditions = clause.conditions(concepts);
        // A definition that splits into Horn clauses has no `∀`, `≤` or the like among its conditions.
        let is_hard = |&condition: &Concept| {
            !terminology.profiles[condition].is_exact && concepts.shape(condition) != Shape::NotName
        };
        if conditions.len() <= MAX_CONDITIONS
            && (clause.sub != Concept::TOP || conditions.iter().any(is_hard))
        {
            let names = conditions.iter().filter(|&&condition| concepts.as_class(!condition).is_some());
            halves.extend(names.map(|&negated| (!negated, clause)));
        }
    }
    if halves.is_empty() {
        return Vec::new();
    }
    let wanted: FxHashSet<_> = halves.iter().map(|half| half.0).collect();
    let mut told = FxHashSet::default();
    for clause in &terminology.clauses {
        let conditions = clause.conditions(concepts);
        for &name in conditions.iter().take(MAX_CONDITIONS).filter(|name| wanted.contains(name)) {
            let head = !concepts.and(conditions.iter().copied().filter(|&other| other != name));
            told.extend(conjuncts(concepts, &head).iter().map(|&part| (name, part)));
        }
    }
    let mut found = Vec::new();
    for (name, clause) in halves {
        let mut parts = clause.conditions(concepts);
        parts.retain(|part| *part != !name);
        if !parts.is_empty() && parts.iter().all(|&part| told.contains(&(name, part))) {
            found.push(Candidate { name, body: concepts.and(parts) });
        }
    }
    found
}

/// The names that occur in `concept`, at any depth and with either sign.
pub fn names_in(concepts: &Concepts, concept: Concept) -> Conditions {
    let (mut names, mut seen) = (Conditions::new(), FxHashSet::default());
    let mut stack = Conditions::from_slice(&[concept]);
    while let Some(next) = stack.pop() {
        match concepts.shape(next.unsigned()) {
            Shape::Name => names.push(next.unsigned()),
            // Only a conjunction can lead to one part twice.
            Shape::And(parts) if next == concept || seen.insert(next.unsigned()) => {
                stack.extend_from_slice(parts)
            }
            Shape::Some(_, filler) | Shape::AtLeast(_, _, filler) => stack.push(filler),
            _ => {}
        }
    }
    names
}

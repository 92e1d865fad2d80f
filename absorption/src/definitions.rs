//! The names that may be read as defined, and the clauses that this covers.
//!
//! A definition is told, or pieced together from `C ⊑ A` and inclusions that give `A` every conjunct of `C`.
//! One that the plan does not keep is split: its clauses are absorbed like any others.

use absorb_kb::{Concept, Concepts, Shape};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::clause::{Clause, Conditions, conjuncts};
use crate::terminology::Terminology;

/// In a longer list of operands, only those are found that can be looked up. It keeps the work linear.
const MAX_SCANNED: usize = 64;

/// `name ≡ body` follows from the clauses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Definable {
    /// A class.
    pub name: Concept,
    /// What it stands for.
    pub body: Concept,
}

/// Whether the sorted `facts` plainly imply `goal`.
fn implies(concepts: &Concepts, facts: &[Concept], goal: Concept) -> bool {
    let all_hold =
        |whole: &Concept| conjuncts(concepts, whole).iter().all(|part| facts.binary_search(part).is_ok());
    let Shape::Or(cases) = concepts.shape(goal) else { return all_hold(&goal) };
    let is_among_cases =
        |&fact: &Concept| conjuncts(concepts, &!fact).iter().all(|&it| cases.binary_search(&!it).is_ok());
    cases.len() <= MAX_SCANNED && cases.iter().any(all_hold)
        || facts.len() <= MAX_SCANNED && facts.iter().any(|fact| *fact == goal || is_among_cases(fact))
        || facts.binary_search(&goal).is_ok()
}

/// Definitions that may all be kept at once: one for a name, and no cycle among them.
#[derive(Debug, Default)]
pub struct Definables {
    ordered: Vec<Definable>,
    positions: FxHashMap<Concept, usize>,
}

impl Definables {
    /// The definitions worth keeping: those that splitting could leave with a choice. Only the clauses at
    /// the positions `open` are tried as the converse half of an untold definition.
    pub fn new(concepts: &mut Concepts, terminology: &mut Terminology, open: &[u32]) -> Self {
        let mut found = pieced_together(concepts, terminology, open);
        terminology.features.update(concepts);
        found.extend(terminology.definitions.iter().map(|&(name, body)| Definable { name, body }));
        let is_exact = |definable: &Definable| terminology.features[definable.body].is_exact;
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
                    let Some(definable) = unvisited.remove(&name) else { continue };
                    let names = names_in(concepts, definable.body);
                    on_path.insert(name);
                    stack.push(Visit::Leave(definable, names.clone()));
                    stack.extend(names.into_iter().map(Visit::Enter));
                }
                Visit::Leave(definable, names) => {
                    let is_cyclic = names.iter().any(|name| on_path.contains(name));
                    on_path.remove(&definable.name);
                    if !is_cyclic
                        && (!is_exact(&definable) || names.iter().any(|&name| this.get(name).is_some()))
                    {
                        this.positions.insert(definable.name, this.ordered.len());
                        this.ordered.push(definable);
                    }
                }
            }
        }
        this
    }

    /// The definitions, each after those that its body mentions.
    pub fn ordered(&self) -> &[Definable] {
        &self.ordered
    }

    /// The position of `name` in [`Self::ordered`].
    #[inline]
    pub fn get(&self, name: Concept) -> Option<usize> {
        self.positions.get(&name).copied()
    }

    /// The names whose definition implies `clause`.
    pub fn covering(&self, concepts: &Concepts, clause: &Clause) -> Conditions {
        let conditions = clause.conditions(concepts);
        if !conditions.iter().any(|condition| self.get(condition.unsigned()).is_some()) {
            return Conditions::new();
        }
        let mut facts = conditions.clone();
        facts.extend([clause.sub, !clause.sup].into_iter().filter(|&side| side != Concept::TOP));
        facts.sort_unstable();
        let is_refuted = |&literal: &Concept| {
            let body = self.get(literal.unsigned()).map(|at| self.ordered[at].body);
            body.is_some_and(|body| {
                implies(concepts, &facts, if literal.is_negated() { body } else { !body })
            })
        };
        conditions.into_iter().filter(is_refuted).map(Concept::unsigned).collect()
    }
}

enum Visit {
    Enter(Concept),
    Leave(Definable, Conditions),
}

fn pieced_together(concepts: &mut Concepts, terminology: &Terminology, open: &[u32]) -> Vec<Definable> {
    const MAX_CONDITIONS: usize = 16;
    let mut halves = Vec::new();
    for clause in open.iter().map(|&at| terminology.clauses[at as usize]).filter(|c| !c.from_equivalence) {
        let conditions = clause.conditions(concepts);
        // A definition that splits into Horn clauses has no `∀`, `≤` or the like among its conditions.
        let is_hard = |&condition: &Concept| {
            !terminology.features[condition].is_exact && concepts.shape(condition) != Shape::NotName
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
            found.push(Definable { name, body: concepts.and(parts) });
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

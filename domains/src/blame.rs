//! Traces the steps that the engines counted by concept back to the clauses and readings of a plan.

use absorb_kb::{Cause, ClassId, Concept, Concepts, Ledger, Shape};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::plan::Plan;

/// Measured steps, by the kind of work.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Work {
    /// In choices among its disjuncts, or in merges for its at-most restrictions.
    pub choices: f64,
    /// In building the successors that it asks for.
    pub successors: f64,
    /// In saturation nodes that are there because it sends something down.
    pub cores: f64,
    /// In ruling a name out as a subsumer.
    pub tests: f64,
}

impl Work {
    /// The steps of all kinds.
    pub fn total(&self) -> f64 {
        self.choices + self.successors + self.cores + self.tests
    }
}

impl std::ops::AddAssign for Work {
    fn add_assign(&mut self, other: Self) {
        self.choices += other.choices;
        self.successors += other.successors;
        self.cores += other.cores;
        self.tests += other.tests;
    }
}

/// Who caused the steps of a [`Ledger`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Blame {
    /// By position in [`Plan::clauses`].
    pub clauses: Vec<Work>,
    /// By position in [`Plan::names`]. A defined name answers for all that its definition brings.
    pub names: Vec<Work>,
    /// For a class, the steps of saturating it, of starting its tests, and of ruling it out as a subsumer.
    pub classes: Vec<(ClassId, f64)>,
    /// The steps of starting tests, which are there because of some choice or reading.
    pub test_starts: f64,
    /// The steps for the individuals, and for concepts that only assertions have.
    pub assertions: f64,
}

/// A clause or a name of the plan.
#[derive(Clone, Copy)]
enum Owner {
    Clause(usize),
    Name(usize),
}

/// For each cause in the ledger, those that may have brought it about, with their forecast cost.
struct Owners<'a> {
    concepts: &'a Concepts,
    of: FxHashMap<Cause, Vec<(Owner, f64)>>,
    /// Those that ask for a successor with a concept, as opposed to sending it there.
    of_fillers: FxHashMap<Concept, Vec<(Owner, f64)>>,
}

impl Owners<'_> {
    fn claim(&mut self, cause: Cause, owner: (Owner, f64)) {
        self.of.get_mut(&cause).into_iter().for_each(|owners| owners.push(owner));
    }

    /// Claims all that the `heads` can ask of the engines.
    fn claim_parts(&mut self, mut heads: Vec<Concept>, owner: (Owner, f64)) {
        let mut seen = FxHashSet::default();
        while let Some(concept) = heads.pop() {
            let shape = self.concepts.shape(concept);
            if matches!(shape, Shape::Name | Shape::NotName) || !seen.insert(concept) {
                continue;
            }
            match shape {
                Shape::And(parts) => heads.extend_from_slice(parts),
                Shape::Or(parts) => {
                    self.claim(Cause::Choice(concept), owner);
                    heads.extend_from_slice(parts);
                }
                Shape::Some(_, filler) | Shape::AtLeast(_, _, filler) => {
                    self.claim(Cause::Successor(concept), owner);
                    self.of_fillers.get_mut(&filler).into_iter().for_each(|owners| owners.push(owner));
                    heads.push(filler);
                }
                Shape::All(_, filler) => {
                    self.claim(Cause::Core(filler), owner);
                    heads.push(filler);
                }
                Shape::AtMost(_, _, filler) => {
                    self.claim(Cause::Choice(concept), owner);
                    heads.extend([filler, !filler]);
                }
                _ => {}
            }
        }
    }

    fn new<'a>(plan: &Plan, concepts: &'a Concepts, ledger: &Ledger) -> Owners<'a> {
        let of = ledger.steps.keys().map(|&cause| (cause, Vec::new())).collect();
        let fillers = ledger.steps.keys().filter_map(|cause| match cause {
            Cause::Core(filler) | Cause::Saturated(filler) => Some((*filler, Vec::new())),
            _ => None,
        });
        let mut this = Owners { concepts, of, of_fillers: fillers.collect() };
        for (position, clause) in plan.clauses.iter().enumerate() {
            let heads = plan.rules.rules[clause.rules.clone()].iter().map(|rule| rule.head);
            this.claim_parts(heads.collect(), (Owner::Clause(position), clause.cost + 1.0));
        }
        let bodies: FxHashMap<_, _> = plan.rules.definitions.iter().map(|it| (it.name, it.body)).collect();
        for (position, choice) in plan.names.iter().enumerate() {
            let owner = (Owner::Name(position), choice.cost + 1.0);
            this.claim(Cause::Subsumer(choice.name), owner);
            this.claim_parts(
                bodies.get(&choice.name).into_iter().flat_map(|&body| [body, !body]).collect(),
                owner,
            );
        }
        this
    }

    /// Who answers for `steps` of `cause`, and what kind of work they are.
    fn resolve(&self, cause: Cause, steps: f64) -> (&[(Owner, f64)], Work) {
        let (owners, none) = (&self.of[&cause][..], Work::default());
        match cause {
            Cause::Choice(_) => (owners, Work { choices: steps, ..none }),
            Cause::Subsumer(_) => (owners, Work { tests: steps, ..none }),
            Cause::Core(_) if !owners.is_empty() => (owners, Work { cores: steps, ..none }),
            Cause::Saturated(class) if self.concepts.as_class(class).is_some() => (&[], none),
            Cause::Core(filler) | Cause::Saturated(filler) => {
                (&self.of_fillers[&filler], Work { successors: steps, ..none })
            }
            _ => (owners, Work { successors: steps, ..none }),
        }
    }
}

impl Blame {
    /// Blames the steps of `ledger`, which were counted under `plan`. Where several clauses have one concept,
    /// they share its steps as their forecasts do.
    pub fn new(plan: &Plan, concepts: &Concepts, ledger: &Ledger) -> Self {
        let owners = Owners::new(plan, concepts, ledger);
        let blank = |count| vec![Work::default(); count];
        let mut this =
            Self { clauses: blank(plan.clauses.len()), names: blank(plan.names.len()), ..Self::default() };
        let mut causes: Vec<_> = ledger.steps.iter().map(|(&cause, &steps)| (cause, steps as f64)).collect();
        // Sums of floats depend on their order.
        causes.sort_unstable_by_key(|entry| entry.0);
        let mut classes = std::collections::BTreeMap::new();
        for (cause, steps) in causes {
            let (sharers, _) = owners.resolve(cause, steps);
            let forecast: f64 = sharers.iter().map(|sharer| sharer.1).sum();
            for &(owner, share) in sharers {
                let work = owners.resolve(cause, steps * share / forecast).1;
                match owner {
                    Owner::Clause(position) => this.clauses[position] += work,
                    Owner::Name(position) => this.names[position] += work,
                }
            }
            match cause {
                Cause::Saturated(concept) | Cause::Test(concept) | Cause::Subsumer(concept) => {
                    concepts
                        .as_class(concept)
                        .into_iter()
                        .for_each(|class| *classes.entry(class).or_default() += steps);
                    this.test_starts +=
                        if sharers.is_empty() && !matches!(cause, Cause::Saturated(_)) { steps } else { 0.0 };
                }
                Cause::Core(_) => {}
                _ if sharers.is_empty() => this.assertions += steps,
                _ => {}
            }
        }
        this.classes = classes.into_iter().collect();
        this
    }
}

//! Testing many property assertions by one realisation, with fresh classes as markers.
//!
//! `r(a, b)` follows iff `X(a)` does, given `(∀r⁻.X)(b)`; and `d(a, v)` iff `X(a)` does, given `(¬∃d.{v} ⊔ X)(a)`.
//! If several `b` send the same `X`, an `a` that lacks it is related to none of them, and one that has it is tested again.

use absorb_domains::Task;
use absorb_kb::syntax::{Axiom, ClassExpr, DataRange, Ontology, Vocabulary};
use absorb_kb::{ClassId, IndividualId, Interrupt, Optimisation, Role};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::inquiry::excerpt::Extend;
use crate::inquiry::expressions::{not, or, some_data};
use crate::inquiry::{Inquiry, step_settings};
use crate::{Realization, Reasoner};

/// A target looks at so many of the latest groups for one to join, which keeps the grouping linear.
const OPEN_GROUPS: usize = 16;

/// The individuals that have an edge of one role to some targets.
#[derive(Default)]
struct Sources {
    possible: FxHashSet<IndividualId>,
    certain: FxHashSet<IndividualId>,
}

impl Sources {
    /// Whether a marker that both sent would reach a possible source in any case, and so tell nothing.
    fn would_mask(&self, other: &Self) -> bool {
        !self.certain.is_disjoint(&other.possible) || !self.possible.is_disjoint(&other.certain)
    }
}

/// A role and an individual that its edges lead to.
type Target = (Role, IndividualId);

/// What an individual with `marker` may be related to.
struct Group {
    marker: ClassId,
    targets: usize,
    sources: Sources,
}

impl Inquiry {
    /// Those of the `possible` assertions that follow. None of them is among the `certain` ones.
    pub(super) fn entailed_among(
        &self,
        possible: Vec<Axiom>,
        certain: &[Axiom],
        names: &Vocabulary,
    ) -> Result<Vec<Axiom>, Interrupt> {
        let shares = self.settings.plan.options.uses(Optimisation::SharedMarkers);
        let (mut entailed, unclear) = self.test_facts(possible, shares.then_some(certain), names)?;
        entailed.extend(self.test_facts(unclear, None, names)?.0);
        Ok(entailed)
    }

    /// The facts that follow, and those that still may. Targets share markers only if the `certain` facts are given.
    fn test_facts(
        &self,
        facts: Vec<Axiom>,
        certain: Option<&[Axiom]>,
        names: &Vocabulary,
    ) -> Result<(Vec<Axiom>, Vec<Axiom>), Interrupt> {
        let (mut entailed, mut unclear) = (Vec::new(), Vec::new());
        if facts.is_empty() {
            return Ok((entailed, unclear));
        }
        let mut ontology = self.usable_copy(names);
        let markers = mark_targets(&mut ontology, &facts, certain);
        let mut test = |fact: &Axiom| match *fact {
            Axiom::ObjectPropertyAssertion(role, from, to) => (from, markers[&(role, to)]),
            Axiom::DataPropertyAssertion(property, from, value) => {
                let lacks = not(some_data(property, DataRange::OneOf([value].into())));
                (from, (mark(&mut ontology, from, |marker| or([lacks, marker])), false))
            }
            _ => unreachable!("the facts are property assertions"),
        };
        let tests: Vec<_> = facts.iter().map(&mut test).collect();
        let types = self.realize_marked(&ontology)?;
        for (fact, (subject, (marker, is_shared))) in facts.into_iter().zip(tests) {
            if types.types(subject).binary_search(&marker).is_ok() {
                if is_shared { &mut unclear } else { &mut entailed }.push(fact);
            }
        }
        Ok((entailed, unclear))
    }

    /// Who has the classes that `ontology` adds.
    pub(super) fn realize_marked(&self, ontology: &Ontology) -> Result<Realization, Interrupt> {
        let reasoner = Reasoner::new(ontology, &step_settings(&self.settings, Task::Consistency))?;
        let first_marker = ClassId(self.ontology.vocabulary.classes.len() as u32);
        let fault = || match self.binds_values {
            true => Interrupt::Limit("the rules clash on a value that only some models compute".into()),
            false => Interrupt::Bug("markers have made an ontology inconsistent".into()),
        };
        reasoner.into_realization_from(first_marker)?.ok_or_else(fault)
    }
}

/// Has each target of `facts` send a marker back. Gives that, and whether another target sends it too.
fn mark_targets(
    ontology: &mut Ontology,
    facts: &[Axiom],
    certain: Option<&[Axiom]>,
) -> FxHashMap<Target, (ClassId, bool)> {
    let edge = |fact: &Axiom| match *fact {
        Axiom::ObjectPropertyAssertion(role, from, to) => Some((from, (role, to))),
        _ => None,
    };
    let mut targets = IndexMap::<Target, Sources, FxBuildHasher>::default();
    for (from, target) in facts.iter().filter_map(edge) {
        targets.entry(target).or_default().possible.insert(from);
    }
    for (from, target) in certain.unwrap_or_default().iter().filter_map(edge) {
        targets.get_mut(&target).map(|sources| sources.certain.insert(from));
    }
    let (mut groups, mut joined) = (FxHashMap::<Role, Vec<Group>>::default(), Vec::new());
    for ((role, to), sources) in targets {
        let groups = groups.entry(role).or_default();
        let mut open = (0..groups.len()).rev().take(certain.map_or(0, |_| OPEN_GROUPS));
        let position = open.find(|&it| !groups[it].sources.would_mask(&sources)).unwrap_or_else(|| {
            groups.push(Group { marker: ontology.fresh_class(), targets: 0, sources: Sources::default() });
            groups.len() - 1
        });
        let group = &mut groups[position];
        group.targets += 1;
        group.sources.possible.extend(sources.possible);
        group.sources.certain.extend(sources.certain);
        let back = ClassExpr::AllValuesFrom(role.inverse(), Box::new(ClassExpr::Class(group.marker)));
        ontology.add(Axiom::ClassAssertion(back, to));
        joined.push(((role, to), position));
    }
    let marker = |(target, position): (Target, usize)| {
        let group = &groups[&target.0][position];
        (target, (group.marker, group.targets > 1))
    };
    joined.into_iter().map(marker).collect()
}

/// A fresh class, of which `individual` is asserted to be in what `class` makes.
pub(super) fn mark(
    ontology: &mut Ontology,
    individual: IndividualId,
    class: impl FnOnce(ClassExpr) -> ClassExpr,
) -> ClassId {
    let marker = ontology.fresh_class();
    ontology.add(Axiom::ClassAssertion(class(ClassExpr::Class(marker)), individual));
    marker
}

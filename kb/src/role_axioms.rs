//! The role inclusions that axioms state, and the paths through them that break a global restriction.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::syntax::{Axiom, Ontology};
use crate::{AxiomId, ObjectPropertyId, Role, RoleBox, Violation, ViolationKind};

/// Calls `include` with both sides of each inclusion `r1 ∘ … ∘ rn ⊑ s` that an axiom states.
pub fn for_each_role_inclusion(axiom: &Axiom, mut include: impl FnMut(&[Role], Role)) {
    match axiom {
        Axiom::SubObjectPropertyOf(sub, sup) => include(&[*sub], *sup),
        Axiom::SubPropertyChainOf(roles, sup) if !roles.is_empty() => include(roles, *sup),
        Axiom::TransitiveObjectProperty(role) => include(&[*role, *role], *role),
        Axiom::SymmetricObjectProperty(role) => include(&[role.inverse()], *role),
        Axiom::InverseObjectProperties(first, second) => {
            include(&[*first], second.inverse());
            include(&[second.inverse()], *first);
        }
        Axiom::EquivalentObjectProperties(roles) => {
            for pair in roles.windows(2) {
                include(&[pair[0]], pair[1]);
                include(&[pair[1]], pair[0]);
            }
        }
        _ => {}
    }
}

/// For each property its neighbours, and the axioms that make them so.
type Edges = FxHashMap<ObjectPropertyId, Vec<(ObjectPropertyId, AxiomId)>>;

/// Fills in [`Violation::causes`].
///
/// A composite role is traced from a chain up the hierarchy. An irregular chain is traced from its result
/// back to one of its own links.
pub(crate) fn trace_causes(ontology: &Ontology, roles: &RoleBox, violations: &mut [Violation]) {
    if violations.is_empty() {
        return;
    }
    let (mut sub_properties, mut dependents) = (Edges::default(), Edges::default());
    for (id, axiom) in ontology.numbered_axioms() {
        for_each_role_inclusion(axiom, |links, sup| {
            if sup.property() == ObjectPropertyId::TOP {
                return;
            }
            if let [sub] = links {
                sub_properties.entry(sup.property()).or_default().push((sub.property(), id));
            }
            for link in links {
                dependents.entry(link.property()).or_default().push((sup.property(), id));
            }
        });
    }
    let chains: FxHashMap<_, _> =
        roles.chains.iter().rev().map(|chain| (chain.sup.property(), chain.origin)).collect();
    for violation in violations {
        let causes = &mut violation.causes;
        match violation.kind {
            ViolationKind::CompositeRole(role) => {
                let is_result = |property| chains.contains_key(&property);
                if let Some((result, path)) = path_back(&sub_properties, role.property(), is_result) {
                    // The chain that gives the top property its meaning is no axiom.
                    causes.extend(Some(chains[&result]).filter(|id| id.index() < ontology.axioms.len()));
                    causes.extend(path);
                }
            }
            ViolationKind::IrregularChain => {
                for_each_role_inclusion(&ontology.axioms[violation.axiom.index()], |links, sup| {
                    let inner = roles.inner_roles(links, sup);
                    let is_inner = |property| inner.iter().any(|role| role.property() == property);
                    let found = path_back(&dependents, sup.property(), is_inner);
                    causes.extend(found.into_iter().flat_map(|(_, path)| path).rev());
                });
            }
        }
    }
}

/// The nearest property that `is_goal`, and the axioms on the way from there back to `start`.
fn path_back(
    edges: &Edges,
    start: ObjectPropertyId,
    is_goal: impl Fn(ObjectPropertyId) -> bool,
) -> Option<(ObjectPropertyId, Vec<AxiomId>)> {
    let mut reached_from = FxHashMap::from_iter([(start, None)]);
    let mut open = VecDeque::from([start]);
    while let Some(property) = open.pop_front() {
        if is_goal(property) {
            let steps = std::iter::successors(reached_from[&property], |(before, _)| reached_from[before]);
            return Some((property, steps.map(|(_, axiom)| axiom).collect()));
        }
        for &(next, axiom) in edges.get(&property).into_iter().flatten() {
            reached_from.entry(next).or_insert_with(|| {
                open.push_back(next);
                Some((property, axiom))
            });
        }
    }
    None
}

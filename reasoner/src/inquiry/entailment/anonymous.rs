//! Anonymous individuals in a conclusion. They are existential, so each tree of them is rolled up.
//!
//! Every individual `x` gets a fresh name `X`, with `what is said of x ⊓ ∃r.Y ⊓ … ⊑ X` over its children
//! `y`. The tree's assertions follow iff the name of the root has a member in every model.

use std::collections::BTreeMap;

use absorb_kb::syntax::{Axiom, ClassExpr, Entity, Vocabulary};
use absorb_kb::{IndividualId, Role};
use rustc_hash::FxHashMap;

use super::goals::{Goal, Goals};
use super::rules::UNDECIDED;
use crate::inquiry::InquiryError;
use crate::inquiry::excerpt::Extend;
use crate::inquiry::expressions::{and, nominal, not, some};

const MISPLACED: &str = "an anonymous individual stands where OWL 2 DL allows none";
const CYCLIC: &str = "the assertions between anonymous individuals form a cycle";

/// What a conclusion says of one anonymous individual.
#[derive(Default)]
struct Node {
    /// The first claim that mentions it.
    claim: usize,
    types: Vec<ClassExpr>,
    /// To other anonymous individuals.
    edges: Vec<(Role, IndividualId)>,
}

type Forest = BTreeMap<IndividualId, Node>;

/// Adds the goals of all `claims`. Those of a tree go to the first claim about its root.
pub(super) fn add_claims(goals: &mut Goals, claims: &[Axiom]) -> Result<(), InquiryError> {
    let mut forest = Forest::new();
    for (position, claim) in claims.iter().enumerate() {
        goals.claim = position;
        let names = &goals.ontology.vocabulary;
        match mentions(claim, names).as_slice() {
            [] => goals.add_claim(claim).ok_or(InquiryError::OutsideDl { position, reason: UNDECIDED })?,
            mentions => plant(&mut forest, position, claim, mentions)
                .ok_or(InquiryError::OutsideDl { position, reason: MISPLACED })?,
        }
    }
    while let Some(&root) = forest.keys().next() {
        roll_up(goals, &mut forest, root)?;
    }
    Ok(())
}

/// The anonymous individuals in `claim`, with repeats.
pub(super) fn mentions(claim: &Axiom, names: &Vocabulary) -> Vec<IndividualId> {
    let anonymous = |entity| match entity {
        Entity::Individual(individual) => names.is_anonymous(individual).then_some(individual),
        _ => None,
    };
    claim.entities().into_iter().filter_map(anonymous).collect()
}

/// Notes a claim with the given mentions of anonymous individuals, unless it has no place in a forest.
fn plant(forest: &mut Forest, position: usize, claim: &Axiom, mentions: &[IndividualId]) -> Option<()> {
    for &individual in mentions {
        forest.entry(individual).or_insert_with(|| Node { claim: position, ..Node::default() });
    }
    match (claim, mentions) {
        (_, &[only]) => forest.get_mut(&only)?.types.push(as_type(claim, only)?),
        (&Axiom::ObjectPropertyAssertion(role, from, to), _) if from == to => {
            forest.get_mut(&from)?.types.push(ClassExpr::HasSelf(role));
        }
        (&Axiom::ObjectPropertyAssertion(role, from, to), _) => {
            forest.get_mut(&from)?.edges.push((role, to));
            forest.get_mut(&to)?.edges.push((role.inverse(), from));
        }
        _ => return None,
    }
    Some(())
}

/// An assertion, as a class that `subject` is in.
fn as_type(claim: &Axiom, subject: IndividualId) -> Option<ClassExpr> {
    let edge = |role: Role, from, to| match subject {
        _ if from == subject => ClassExpr::HasValue(role, to),
        _ => ClassExpr::HasValue(role.inverse(), from),
    };
    let partner = |pair: &[IndividualId]| nominal(pair[usize::from(pair[0] == subject)]);
    Some(match *claim {
        Axiom::ClassAssertion(ref class, individual) if individual == subject => class.clone(),
        Axiom::ObjectPropertyAssertion(role, from, to) => edge(role, from, to),
        Axiom::NegativeObjectPropertyAssertion(role, from, to) => not(edge(role, from, to)),
        Axiom::DataPropertyAssertion(property, _, value) => ClassExpr::DataHasValue(property, value),
        Axiom::NegativeDataPropertyAssertion(property, _, value) => {
            not(ClassExpr::DataHasValue(property, value))
        }
        Axiom::SameIndividual(ref pair) if pair.len() == 2 => partner(pair),
        Axiom::DifferentIndividuals(ref pair) if pair.len() == 2 => not(partner(pair)),
        _ => return None,
    })
}

/// Takes the tree of `root` out of the forest and adds its goal.
fn roll_up(goals: &mut Goals, forest: &mut Forest, root: IndividualId) -> Result<(), InquiryError> {
    let root_name = goals.ontology.fresh_class();
    let mut names = FxHashMap::from_iter([(root, root_name)]);
    let mut open = vec![(root, None)];
    let mut anchor = None;
    while let Some((individual, edge_to_parent)) = open.pop() {
        let Some(Node { claim, mut types, mut edges }) = forest.remove(&individual) else { continue };
        if individual == root {
            goals.claim = claim;
            anchor = types.iter().find_map(|class| match *class {
                ClassExpr::HasValue(role, named) => Some((named, role.inverse())),
                _ => None,
            });
        }
        edges.sort_unstable();
        edges.dedup();
        for (role, child) in edges.into_iter().filter(|&edge| Some(edge) != edge_to_parent) {
            let name = goals.ontology.fresh_class();
            if names.insert(child, name).is_some() {
                return Err(InquiryError::OutsideDl { position: claim, reason: CYCLIC });
            }
            types.push(some(role, ClassExpr::Class(name)));
            open.push((child, Some((role.inverse(), individual))));
        }
        goals.add(Axiom::SubClassOf(and(types), ClassExpr::Class(names[&individual])));
    }
    match anchor {
        // A root that hangs on a named individual needs no reasoner of its own.
        Some((named, role)) => goals.subclass(nominal(named), some(role, ClassExpr::Class(root_name))),
        None => goals.require(Goal::Inhabited(root_name)),
    }
    Ok(())
}

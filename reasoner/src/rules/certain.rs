//! Facts that hold in every model: those that are stated, and those that the engines have found without a choice.

use absorb_kb::syntax::{Axiom, ClassExpr, Ontology};
use absorb_kb::{IndividualId, Interrupt, Role};
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::facts::{Differences, Fact, Facts};
use super::program::{Predicate, Program};
use crate::classify::as_class;
use crate::engines::Run;

/// `run` has found consistent what `ontology` was before its last assertions were added.
pub(super) fn certain_facts(
    program: &Program,
    stated: &[Fact],
    ontology: &Ontology,
    run: &Run,
) -> Result<Facts, Interrupt> {
    let names = &ontology.vocabulary;
    let count = program.is_named.len().min(run.program.individuals.count());
    let individuals = || (0..count as u32).map(IndividualId);
    let is_own = |individual: IndividualId| individual.index() < count;
    let saturated =
        |individual| run.saturation.as_ref().and_then(|graph| Some((graph, graph.individual(individual)?)));

    let mut same = UnionFind::<u32>::new(program.is_named.len());
    let mut edges = Vec::new();
    for individual in individuals() {
        let Some((graph, _)) = saturated(individual) else { continue };
        match graph.representative(individual) {
            other if other == individual => {
                let own = |edge: &(Role, _)| {
                    edge.0.property().index() < names.object_properties.len() && is_own(edge.1)
                };
                edges.extend(
                    graph
                        .edges(&run.program, individual)
                        .into_iter()
                        .filter(own)
                        .map(|(role, to)| (individual, role, to)),
                );
            }
            other if is_own(other) => _ = same.union(individual.0, other.0),
            _ => {}
        }
    }
    for axiom in &ontology.axioms {
        match *axiom {
            Axiom::SameIndividual(ref members) => {
                members.windows(2).for_each(|it| _ = same.union(it[0].0, it[1].0))
            }
            Axiom::ObjectPropertyAssertion(role, from, to) => edges.push((from, role, to)),
            _ => {}
        }
    }
    let leaders = Facts::leaders(program, |individual| same.find_mut(individual.0));
    let mut groups = FxHashMap::<u32, Vec<u32>>::default();
    for (group, axiom) in (0..).zip(&ontology.axioms) {
        if let Axiom::DifferentIndividuals(members) = axiom {
            members.iter().for_each(|member| groups.entry(leaders[member.index()]).or_default().push(group));
        }
    }
    let edges = edges.into_iter().map(|(from, role, to)| (leaders[from.index()], role, leaders[to.index()]));
    let relations = program.inclusions.close(leaders.len(), edges, &run.control)?;

    let mut facts = Facts::new(program, leaders, Differences::Told(groups));
    let mut add = |predicate: &Predicate, ends| {
        if let Some(predicate) = program.number_of(predicate) {
            facts.insert(facts.with_leaders(program, Fact { predicate, ends }), true);
        }
    };
    for (_, predicate) in program.used_predicates() {
        if let Predicate::Role(property) = predicate {
            relations[property.index()].iter().for_each(|&(from, to)| add(predicate, [from, to]));
        }
    }
    for individual in individuals() {
        let derived = saturated(individual).into_iter().flat_map(|(graph, node)| graph.classes(node));
        for class in derived.chain(run.known_classes(individual).iter().copied()) {
            add(&Predicate::Class(ClassExpr::Class(as_class(class))), [individual.0; 2]);
        }
    }
    for axiom in &ontology.axioms {
        // An expression outside OWL 2 DL is no predicate, so an assertion that is left out adds nothing.
        if let Axiom::ClassAssertion(class, member) = axiom {
            add(&Predicate::Class(class.clone()), [member.0; 2]);
        }
    }
    stated.iter().for_each(|&fact| facts.insert(facts.with_leaders(program, fact), true));
    Ok(facts)
}

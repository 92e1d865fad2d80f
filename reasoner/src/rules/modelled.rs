//! The facts of a model. Every fact on known values that holds in it is listed, and every sure one holds in it.

use absorb_checker::{Model, Place, PreModel};
use absorb_datatypes::DataValue;
use absorb_kb::syntax::{Axiom, Ontology};
use absorb_kb::{Control, DataPropertyId, Interrupt, Role};
use petgraph::graph::DiGraph;
use petgraph::visit::{Dfs, Walker};
use rustc_hash::FxHashMap;

use super::facts::{Differences, Fact, Facts};
use super::program::{Predicate, Program, THING};
use super::values::ValueTable;
use crate::inquiry::possible_edges;

pub(super) fn facts_of_model(
    program: &Program,
    values: &mut ValueTable,
    (model, pre_model): (&mut Model, &PreModel),
    control: &Control,
) -> Result<Facts, Interrupt> {
    let leaders = Facts::leaders(program, |individual| model.root(individual));
    let mut facts = Facts::new(program, leaders, Differences::All);
    let leaders: Vec<_> =
        pre_model.nodes.iter().map(|node| node.individuals.first().map(|&it| facts.leader(it))).collect();
    let leader = |node: u32| leaders.get(node as usize).copied().flatten();
    let roots: Vec<_> = (0..).zip(&leaders).filter_map(|(node, leader)| Some((node, (*leader)?))).collect();
    let edges = Edges::new(program, pre_model, control)?;
    for (predicate, meaning) in program.used_predicates() {
        control.check()?;
        match *meaning {
            Predicate::Class(_) if predicate != THING => {
                let probe = Program::probe(predicate);
                for (node, is_sure) in model.possible_roots(probe) {
                    if let Some(member) = leader(node) {
                        facts.insert(Fact { predicate, ends: [member; 2] }, is_sure);
                    }
                }
            }
            Predicate::Role(property) => {
                let sure = &edges.sure[property.index()];
                for pair in edges.possible.as_ref().map_or(sure, |possible| &possible[property.index()]) {
                    if let Some((from, to)) = leader(pair.0).zip(leader(pair.1)) {
                        facts.insert(Fact { predicate, ends: [from, to] }, sure.binary_search(pair).is_ok());
                    }
                }
            }
            Predicate::Data(property) => {
                for &(node, holder) in &roots {
                    for found in model.values(node, property).filter_map(|it| values.find(it)) {
                        match found {
                            (value, true) => facts.insert(Fact { predicate, ends: [holder, value] }, true),
                            (value, false) => facts.hide(Fact { predicate, ends: [holder, value] }),
                        }
                    }
                }
            }
            _ => {}
        }
    }
    Ok(facts)
}

/// The facts of the data assertions, also on the properties above.
pub(super) fn stated_values(program: &Program, values: &mut ValueTable, ontology: &Ontology) -> Vec<Fact> {
    let mut hierarchy = DiGraph::<(), ()>::new();
    ontology.vocabulary.data_properties.ids().for_each(|_| _ = hierarchy.add_node(()));
    for axiom in &ontology.axioms {
        match axiom {
            Axiom::SubDataPropertyOf(sub, sup) => hierarchy.extend_with_edges([(sub.0, sup.0)]),
            Axiom::EquivalentDataProperties(members) => {
                hierarchy.extend_with_edges(
                    members.iter().zip(members.iter().cycle().skip(1)).map(|(a, b)| (a.0, b.0)),
                );
            }
            _ => {}
        }
    }
    let (mut above, mut facts) = (FxHashMap::<_, Vec<u32>>::default(), Vec::new());
    for axiom in &ontology.axioms {
        let Axiom::DataPropertyAssertion(property, holder, literal) = *axiom else { continue };
        let predicates = above.entry(property).or_insert_with(|| {
            let properties = Dfs::new(&hierarchy, property.0.into())
                .iter(&hierarchy)
                .map(|it| DataPropertyId(it.index() as u32));
            properties.filter_map(|it| program.number_of(&Predicate::Data(it))).collect()
        });
        for &predicate in predicates.iter() {
            let value = values.intern(DataValue::of(&ontology.vocabulary, literal));
            facts.push(Fact { predicate, ends: [holder.0, value] });
        }
    }
    facts
}

/// By property, sorted pairs of nodes.
struct Edges {
    /// What the edges between the roots imply.
    sure: Vec<Vec<(u32, u32)>>,
    /// With the paths through anonymous elements, if one can start at a root.
    possible: Option<Vec<Vec<(u32, u32)>>>,
}

impl Edges {
    fn new(program: &Program, pre_model: &PreModel, control: &Control) -> Result<Self, Interrupt> {
        let (inclusions, is_in_chain) = (&program.inclusions, program.inclusions.in_chains());
        let is_passable = |role: &Role| is_in_chain[role.property().index()];
        let is_root = |node: u32| pre_model.nodes[node as usize].place == Place::Root;
        // The top property leads anywhere.
        let (mut direct, mut has_detours) = (Vec::new(), is_in_chain[0]);
        for (id, node) in (0..).zip(&pre_model.nodes) {
            if is_root(id) {
                direct.extend(node.loops.iter().map(|&role| (id, role, id)));
                has_detours |= node.children.iter().flat_map(|child| &child.roles).any(is_passable);
            }
            for edge in &node.references {
                match (is_root(id), is_root(edge.target)) {
                    (true, true) => direct.push((id, edge.role, edge.target)),
                    (false, false) => {}
                    _ => has_detours |= is_passable(&edge.role),
                }
            }
        }
        let possible = has_detours.then(|| possible_edges(pre_model, inclusions, control));
        Ok(Self {
            sure: inclusions.close(pre_model.nodes.len(), direct, control)?,
            possible: possible.transpose()?,
        })
    }
}

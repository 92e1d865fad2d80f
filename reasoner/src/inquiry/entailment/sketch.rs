//! The part of a checked model that shows why a claim does not follow.

use std::collections::BTreeSet;

use absorb_checker::{Model, PreModel};
use absorb_datatypes::DataValue;
use absorb_kb::syntax::{Axiom, ClassExpr, Entity, Ontology, Vocabulary};
use absorb_kb::{ClassId, DataPropertyId, IndividualId, MultiMap, Role};
use indexmap::IndexSet;
use rustc_hash::FxHashSet;

/// About as much as fits on a screen, or in a drawing that can be taken in at once.
const MAX_ELEMENTS: usize = 12;
const MAX_EDGES_EACH: usize = 6;
const MAX_VALUES_EACH: usize = 6;
/// The definitions of the claim's classes tell what matters to it, and so do the definitions of those in them.
const DEFINITION_DEPTH: usize = 2;

/// Some elements of a model. Those that refute the claim come first.
#[derive(Clone, Debug, Default)]
pub struct Sketch {
    /// The elements.
    pub elements: Vec<SketchedElement>,
    /// The edges among them.
    pub edges: Vec<SketchedEdge>,
}

/// An element of a [`Sketch`].
#[derive(Clone, Debug, Default)]
pub struct SketchedElement {
    /// Whether it is one of those that refute the claim.
    pub is_focus: bool,
    /// The named individuals that denote it.
    pub individuals: Vec<IndividualId>,
    /// Its classes, without those that another of them is told to be below, unless the claim has them.
    pub classes: Vec<ClassId>,
    /// The classes of the claim that it is not in; given for a focus only.
    pub outside: Vec<ClassId>,
    /// Its data values.
    pub values: Vec<(DataPropertyId, DataValue)>,
    /// How many of its edges and values are left out.
    pub omitted: usize,
}

/// An edge of a [`Sketch`], between positions in its elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SketchedEdge {
    /// Where it starts.
    pub from: usize,
    /// Its role.
    pub role: Role,
    /// Where it ends.
    pub to: usize,
    /// How many such edges there are, each to an element of its own.
    pub count: u32,
    /// Whether it ends at a further element like that one, rather than at that very one.
    pub is_to_copy: bool,
}

/// Knows which names tell most about a claim.
pub(super) struct Sketcher<'a> {
    /// The author's names, which have the same ids in `ontology`.
    names: &'a Vocabulary,
    ontology: &'a Ontology,
    claimed: BTreeSet<Entity>,
    telling: FxHashSet<Entity>,
    told_parents: MultiMap<ClassId>,
}

/// The named classes that `class` is plainly below.
fn conjuncts(class: &ClassExpr) -> Vec<ClassId> {
    match class {
        ClassExpr::Class(class) => vec![*class],
        ClassExpr::IntersectionOf(parts) => parts.iter().flat_map(conjuncts).collect(),
        _ => Vec::new(),
    }
}

impl<'a> Sketcher<'a> {
    pub fn new(names: &'a Vocabulary, ontology: &'a Ontology, claim: &Axiom) -> Self {
        let claimed: BTreeSet<_> = claim.entities().into_iter().collect();
        let mut telling: FxHashSet<_> = claimed.iter().copied().collect();
        for _ in 0..DEFINITION_DEPTH {
            let is_telling = |class: &ClassExpr| matches!(*class, ClassExpr::Class(it) if telling.contains(&Entity::Class(it)));
            let defines = |axiom: &&Axiom| match axiom {
                Axiom::EquivalentClasses(members) => members.iter().any(is_telling),
                Axiom::SubClassOf(sub, sup) => is_telling(sup) && !matches!(sub, ClassExpr::Class(_)),
                _ => false,
            };
            let more: Vec<_> = ontology.axioms.iter().filter(defines).flat_map(Axiom::entities).collect();
            telling.extend(more);
        }
        let mut pairs = Vec::new();
        let mut tell = |sub: &ClassExpr, sup: &ClassExpr| {
            if let ClassExpr::Class(sub) = sub {
                pairs.extend(conjuncts(sup).into_iter().map(|sup| (sub.0, sup)));
            }
        };
        for axiom in &ontology.axioms {
            match axiom {
                Axiom::SubClassOf(sub, sup) => tell(sub, sup),
                Axiom::EquivalentClasses(all) => {
                    all.iter().zip(all.iter().cycle().skip(1)).for_each(|(a, b)| tell(a, b))
                }
                Axiom::DisjointUnion(whole, parts) => {
                    parts.iter().for_each(|part| tell(part, &ClassExpr::Class(*whole)))
                }
                _ => {}
            }
        }
        let told_parents = MultiMap::new(ontology.vocabulary.classes.len(), &pairs);
        Self { names, ontology, claimed, telling, told_parents }
    }

    /// The elements around `foci`, nearest and most telling first.
    pub fn sketch(&self, model: &mut Model, pre_model: &PreModel, foci: &[u32]) -> Sketch {
        let (mut shown, mut sketch) = (IndexSet::<u32>::from_iter(foci.iter().copied()), Sketch::default());
        let focus_count = shown.len();
        while let Some(&id) = shown.get_index(sketch.elements.len()) {
            let from = sketch.elements.len();
            let mut element = self.element(model, pre_model, id, from < focus_count);
            let (edges, mut kept) = (self.edges(pre_model, id), 0);
            for (role, target, count, is_child) in edges {
                let mirror =
                    |to| SketchedEdge { from: to, role: role.inverse(), to: from, count, is_to_copy: false };
                let known = shown.get_index_of(&target);
                if !is_child && known.is_some_and(|to| sketch.edges.contains(&mirror(to))) {
                    continue;
                }
                if kept == MAX_EDGES_EACH || known.is_none() && shown.len() >= MAX_ELEMENTS {
                    element.omitted += 1;
                    continue;
                }
                // A child may be reached by several roles, which come one after another.
                let is_same_child =
                    |edge: &&SketchedEdge| edge.from == from && Some(edge.to) == known && edge.role != role;
                let is_parallel =
                    sketch.edges.last().filter(is_same_child).is_some_and(|edge| !edge.is_to_copy)
                        && pre_model.nodes[id as usize]
                            .children
                            .iter()
                            .any(|it| it.target == target && it.roles.len() > 1);
                let is_to_copy = is_child && known.is_some() && !is_parallel;
                sketch.edges.push(SketchedEdge {
                    from,
                    role,
                    to: shown.insert_full(target).0,
                    count,
                    is_to_copy,
                });
                kept += 1;
            }
            sketch.elements.push(element);
        }
        sketch
    }

    /// The edges of a node over the author's properties, with their ends, their numbers, and whether they lead to
    /// children. The most telling come first.
    fn edges(&self, pre_model: &PreModel, id: u32) -> Vec<(Role, u32, u32, bool)> {
        let node = &pre_model.nodes[id as usize];
        let children = node
            .children
            .iter()
            .flat_map(|it| it.roles.iter().map(|&role| (role, it.target, it.copies, true)));
        let references = node.references.iter().map(|it| (it.role, it.target, 1, false));
        let loops = node.loops.iter().map(|role| (role.property().role(), id, 1, false));
        let others: IndexSet<_> = references.chain(loops).collect();
        let mut edges: Vec<_> = children.chain(others).collect();
        edges.retain(|edge| edge.0.property().index() < self.names.object_properties.len());
        edges.sort_by_key(|&(role, target, ..)| {
            let end = &pre_model.nodes[target as usize];
            let is_named_in_claim =
                end.individuals.iter().any(|&it| self.claimed.contains(&Entity::Individual(it)));
            let has_telling_class =
                end.classes.iter().any(|&class| self.telling.contains(&Entity::Class(class)));
            (
                !is_named_in_claim,
                !self.telling.contains(&Entity::ObjectProperty(role.property())),
                !has_telling_class,
            )
        });
        edges
    }

    fn element(&self, model: &mut Model, pre_model: &PreModel, id: u32, is_focus: bool) -> SketchedElement {
        let node = &pre_model.nodes[id as usize];
        let mut all = model.possible_classes(&[id]).remove(&id).unwrap_or_default();
        all.retain(|&class| class.index() < self.names.classes.len() && model.is_in(id, class) == Some(true));
        let above: Vec<_> = all.iter().map(|&class| self.told_ancestors(class)).collect();
        let is_implied = |position: usize| {
            // Of classes that are told to be equivalent, the first stays.
            let is_below = |other: usize| other < position || !above[position].contains(&all[other]);
            (0..all.len())
                .any(|other| other != position && above[other].contains(&all[position]) && is_below(other))
        };
        let is_claimed = |class: ClassId| is_focus && self.claimed.contains(&Entity::Class(class));
        let kept = (0..all.len()).filter(|&position| is_claimed(all[position]) || !is_implied(position));
        let claimed = self.claimed.iter().filter_map(|entity| match *entity {
            Entity::Class(class) if is_focus && class != ClassId::NOTHING => Some(class),
            _ => None,
        });
        let is_named =
            |&it: &IndividualId| it.index() < self.names.individuals.len() && !self.names.is_anonymous(it);
        let mut values: Vec<_> = node
            .values
            .iter()
            .flat_map(|(property, value)| {
                self.own_properties(*property).into_iter().map(|own| (own, value.clone()))
            })
            .collect();
        values.sort_by_key(|value| !self.telling.contains(&Entity::DataProperty(value.0)));
        let omitted = values.len().saturating_sub(MAX_VALUES_EACH);
        values.truncate(MAX_VALUES_EACH);
        SketchedElement {
            is_focus,
            individuals: node.individuals.iter().copied().filter(is_named).collect(),
            classes: kept.map(|position| all[position]).collect(),
            outside: claimed.filter(|&class| model.is_in(id, class) == Some(false)).collect(),
            values,
            omitted,
        }
    }

    fn told_ancestors(&self, class: ClassId) -> FxHashSet<ClassId> {
        let (mut seen, mut open) = (FxHashSet::default(), vec![class]);
        while let Some(class) = open.pop() {
            open.extend(self.told_parents.get(class.index()).iter().filter(|&&parent| seen.insert(parent)));
        }
        seen
    }

    /// A property of the author's, or those that a fresh one was put below.
    fn own_properties(&self, property: DataPropertyId) -> Vec<DataPropertyId> {
        if property.index() < self.names.data_properties.len() {
            return vec![property];
        }
        let supers = self.ontology.axioms.iter().filter_map(|axiom| match *axiom {
            Axiom::SubDataPropertyOf(sub, sup) if sub == property => Some(sup),
            _ => None,
        });
        supers.collect()
    }
}

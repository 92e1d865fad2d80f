//! Confirming each obligation, and asking about a model that has passed.

use std::collections::BTreeSet;
use std::hash::Hash;

use absorb_datatypes::DataValue;
use absorb_kb::syntax::{ClassExpr, Ontology};
use absorb_kb::{AxiomId, ClassId, Control, DataPropertyId, IndividualId, Interrupt, Role};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::PreModel;
use crate::evaluate::{Evaluator, Memory};
use crate::formula::{Form, Formula};
use crate::frame::{Frame, to};
use crate::theory::{self, Language, Obligation, Obligations};

/// Why a pre-model was not accepted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Rejection {
    /// An axiom is not certain at a node.
    #[error("{axiom:?} does not hold at node {node}")]
    Axiom {
        /// The axiom.
        axiom: AxiomId,
        /// The position of the node.
        node: u32,
    },
    /// The pre-model describes no interpretation.
    #[error("{flaw}")]
    Malformed {
        /// What is wrong.
        flaw: &'static str,
        /// The position of the node at fault, if there is one.
        node: Option<u32>,
    },
    /// The check did not run to its end.
    #[error(transparent)]
    Interrupted(#[from] Interrupt),
}

/// Checks pre-models of one ontology.
pub struct Checker {
    language: Language,
    obligations: Obligations,
    class_count: usize,
    is_named: Vec<bool>,
}

/// A pre-model that has been accepted.
pub struct Model<'c, 'm> {
    language: &'c mut Language,
    class_count: usize,
    frame: Frame<'m>,
    memory: Memory,
    strict_memory: Memory,
}

impl Checker {
    /// A checker for the axioms of `ontology` that `is_used`, which must be inside OWL 2 DL.
    ///
    /// A class with one of the `definitions` holds wherever that does; any other holds where a node lists it. A
    /// definition may use classes beyond those of the ontology.
    pub fn new(
        ontology: &Ontology,
        is_used: impl Fn(AxiomId) -> bool,
        definitions: &[(ClassId, ClassExpr)],
    ) -> Result<Self, Rejection> {
        let names = &ontology.vocabulary;
        let axioms: Vec<_> = ontology.numbered_axioms().filter(|axiom| is_used(axiom.0)).collect();
        let (language, obligations) = theory::compile(ontology, &axioms, definitions)
            .ok_or(Rejection::Malformed { flaw: "the definitions are cyclic", node: None })?;
        let is_named = names.individuals.ids().map(|individual| !names.is_anonymous(individual)).collect();
        Ok(Self { language, obligations, class_count: names.classes.len(), is_named })
    }

    /// Accepts `pre_model` only if its unravelling satisfies every axiom.
    pub fn check<'c, 'm>(
        &'c mut self,
        pre_model: &'m PreModel,
        control: &Control,
    ) -> Result<Model<'c, 'm>, Rejection> {
        let frame = Frame::new(pre_model, self.is_named.len(), self.language.roles.hierarchy.count())
            .map_err(|(flaw, node)| Rejection::Malformed { flaw, node })?;
        let mut model = Model {
            language: &mut self.language,
            class_count: self.class_count,
            frame,
            memory: Memory::default(),
            strict_memory: Memory::strict(),
        };
        for (axiom, obligation) in &self.obligations {
            control.check()?;
            match (find_failure(&mut model.evaluator(), obligation, &self.is_named), *axiom) {
                (None, _) => {}
                (Some(node), Some(axiom)) => return Err(Rejection::Axiom { axiom, node }),
                (node, None) => {
                    return Err(Rejection::Malformed { flaw: "a bottom property is not empty", node });
                }
            }
        }
        Ok(model)
    }
}

impl<'m> Model<'_, 'm> {
    fn evaluator(&mut self) -> Evaluator<'_, 'm> {
        Evaluator::new(self.language, &self.frame, &mut self.memory)
    }

    fn formula(&mut self, class: ClassId) -> Formula {
        match self.language.defined.get(&class) {
            _ if class == ClassId::THING => Formula::TRUE,
            _ if class == ClassId::NOTHING => Formula::FALSE,
            Some(&formula) => formula,
            None => self.language.formulas.intern(Form::Listed(class)),
        }
    }

    /// The node of an individual.
    pub fn root(&self, individual: IndividualId) -> u32 {
        self.frame.roots[individual.index()]
    }

    /// Whether all elements of a node are in `class`, or none; `None` if neither is certain.
    pub fn is_in(&mut self, node: u32, class: ClassId) -> Option<bool> {
        let formula = self.formula(class);
        let mut evaluator = self.evaluator();
        [true, false]
            .into_iter()
            .find(|&is_in| evaluator.is_certain(if is_in { formula } else { !formula }, node))
    }

    /// The roots that may be in `class`, sorted, each with whether it is whatever the uninterpreted data means.
    pub fn possible_roots(&mut self, class: ClassId) -> Vec<(u32, bool)> {
        let formula = self.formula(class);
        let (frame, mut evaluator) =
            (&self.frame, Evaluator::new(self.language, &self.frame, &mut self.strict_memory));
        let mut nodes =
            evaluator.support(formula).map_or_else(|| frame.ids().collect(), |nodes| nodes.to_vec());
        nodes.retain(|&node| frame.is_root(node) && evaluator.is_possible(formula, node));
        nodes.into_iter().map(|node| (node, evaluator.is_certain(formula, node))).collect()
    }

    /// The values that a node lists for `property` and those below it.
    pub fn values(
        &mut self,
        node: u32,
        property: DataPropertyId,
    ) -> impl Iterator<Item = &'m DataValue> + use<'m> {
        self.evaluator().values(property, node).into_iter()
    }

    /// For each of `nodes`, the sorted classes of the ontology, other than `owl:Thing`, that an element may be in.
    pub fn possible_classes(&mut self, nodes: &[u32]) -> FxHashMap<u32, Vec<ClassId>> {
        let is_own = |class: &ClassId| class.index() < self.class_count;
        let listed = |node: u32| {
            let classes = self.frame.node(node).classes.iter().copied();
            classes.filter(|class| is_own(class) && !self.language.defined.contains_key(class)).collect()
        };
        let mut classes: FxHashMap<_, Vec<_>> = nodes.iter().map(|&node| (node, listed(node))).collect();
        let defined: Vec<_> =
            self.language.defined.iter().map(|it| (*it.0, *it.1)).filter(|it| is_own(&it.0)).collect();
        for (class, formula) in defined {
            let mut evaluator = self.evaluator();
            let support = evaluator.support(formula).filter(|support| support.len() < nodes.len());
            for node in support.as_deref().unwrap_or(nodes) {
                if let Some(classes) = classes.get_mut(node).filter(|_| evaluator.is_possible(formula, *node))
                {
                    classes.push(class);
                }
            }
        }
        for classes in classes.values_mut() {
            classes.sort_unstable();
            classes.dedup();
        }
        classes
    }
}

/// A node at which an obligation is not certain to be met.
fn find_failure(evaluator: &mut Evaluator, obligation: &Obligation, is_named: &[bool]) -> Option<u32> {
    let frame = evaluator.frame;
    let root = |individual: &IndividualId| frame.roots[individual.index()];
    match obligation {
        &Obligation::Inclusion(sub, sup) => {
            let suspects = evaluator.support(sub).or_else(|| evaluator.support(!sup));
            let mut fails = |node: &u32| !includes(evaluator, sub, sup, *node);
            match suspects {
                Some(nodes) => nodes.iter().copied().find(&mut fails),
                None => frame.ids().find(fails),
            }
        }
        Obligation::DisjointClasses(members) => {
            let mut earlier = FxHashMap::<u32, Vec<Formula>>::default();
            members.iter().find_map(|&member| {
                evaluator.possible_nodes(member).into_iter().find(|&node| {
                    let others = earlier.entry(node).or_default();
                    let overlaps = others.iter().any(|&other| !includes(evaluator, member, !other, node));
                    others.push(member);
                    overlaps
                })
            })
        }
        Obligation::DisjointRoles(roles) => shared_edge(evaluator, roles),
        Obligation::DisjointDataProperties(properties) => shared_value(evaluator, properties),
        Obligation::Key(class, roles, properties) => twin(evaluator, *class, roles, properties, is_named),
        Obligation::Same(individuals) => {
            individuals.iter().map(root).find(|&node| node != root(&individuals[0]))
        }
        Obligation::Different(individuals) => {
            let mut seen = FxHashSet::default();
            individuals.iter().map(root).find(|&node| !seen.insert(node))
        }
        Obligation::Edge(from, role, target) => {
            let mut direct = to(frame.references(root(from)), root(target)).iter();
            if direct.any(|reference| evaluator.is_below(reference.role, *role)) {
                return None;
            }
            let nominal = evaluator.language.formulas.intern(Form::Nominal(*target));
            let has_value = evaluator.language.formulas.at_least(1, *role, nominal);
            Some(root(from)).filter(|&node| !evaluator.is_certain(has_value, node))
        }
    }
}

fn includes(evaluator: &mut Evaluator, sub: Formula, sup: Formula, node: u32) -> bool {
    evaluator.is_certain(!sub, node) || evaluator.is_certain(sup, node) || {
        let either = evaluator.language.formulas.or([!sub, sup]);
        evaluator.is_certain(either, node)
    }
}

/// A node from which two of the simple `roles` may lead to one element.
fn shared_edge(evaluator: &mut Evaluator, roles: &[Role]) -> Option<u32> {
    let (frame, hierarchy) = (evaluator.frame, &evaluator.language.roles.hierarchy);
    let mut positions = FxHashMap::<u32, Vec<usize>>::default();
    roles.iter().enumerate().for_each(|(position, role)| positions.entry(role.0).or_default().push(position));
    // The roles of the edges between two elements, which may be read from either end.
    let overlap = |parallel: &[Role]| {
        [false, true].into_iter().any(|backwards| {
            let above =
                parallel.iter().flat_map(|&it| hierarchy.above(if backwards { it.inverse() } else { it }));
            let mut hit = above.filter_map(|role| positions.get(role)).flatten();
            hit.next().is_some_and(|first| hit.any(|other| other != first))
        })
    };
    frame.ids().find(|&node| {
        let beside = |other: u32| {
            let references = to(frame.references(node), other).iter().chain(to(frame.referrers(node), other));
            references.map(|reference| reference.role)
        };
        let children = frame.node(node).children.iter();
        let others = frame.references(node).chunk_by(|a, b| a.target == b.target);
        let mut parallel = children
            .map(|child| child.roles.iter().copied().chain(beside(child.target)).collect::<Vec<_>>())
            .chain(others.map(|references| beside(references[0].target).collect()))
            .chain([frame.possible_loops(node).collect()]);
        parallel.any(|roles| overlap(&roles))
    })
}

/// A node that has one value for two of `properties`.
fn shared_value(evaluator: &mut Evaluator, properties: &[DataPropertyId]) -> Option<u32> {
    if properties.iter().filter(|&&property| evaluator.is_universal(property)).count() > 1 {
        return Some(0);
    }
    evaluator.frame.ids().filter(|&node| !evaluator.frame.node(node).values.is_empty()).find(|&node| {
        let mut seen = FxHashSet::default();
        properties
            .iter()
            .flat_map(|&property| evaluator.values(property, node))
            .any(|value| !seen.insert(value))
    })
}

/// A named member of `class` that may agree with another on every property of a key.
fn twin(
    evaluator: &mut Evaluator,
    class: Formula,
    roles: &[Role],
    properties: &[DataPropertyId],
    is_named: &[bool],
) -> Option<u32> {
    let frame = evaluator.frame;
    let has_name =
        |node: &u32| frame.node(*node).individuals.iter().any(|individual| is_named[individual.index()]);
    let mut groups = vec![evaluator.possible_nodes(class).into_iter().filter(has_name).collect()];
    for &role in roles {
        groups = split(groups, |node| evaluator.image([node], role).into_iter().filter(has_name).collect());
    }
    // All members share every value of a universal property.
    for &property in properties.iter().filter(|&&property| !evaluator.is_universal(property)) {
        groups = split(groups, |node| evaluator.values(property, node).into_iter().collect());
    }
    groups.into_iter().filter_map(|group| group.get(1).copied()).min()
}

/// For each group and each value that two or more of its nodes have, those nodes.
fn split<Value: Eq + Hash>(
    groups: Vec<Vec<u32>>,
    mut values: impl FnMut(u32) -> Vec<Value>,
) -> Vec<Vec<u32>> {
    let mut found = BTreeSet::new();
    for group in groups {
        let mut holders = FxHashMap::<Value, Vec<u32>>::default();
        for node in group {
            values(node).into_iter().for_each(|value| holders.entry(value).or_default().push(node));
        }
        found.extend(holders.into_values().filter(|nodes| nodes.len() > 1));
    }
    found.into_iter().collect()
}

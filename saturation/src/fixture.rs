//! Small ontologies for the unit tests. Each inclusion becomes one rule, triggered by its left side.

use absorb_kb::syntax::{Axiom, ClassExpr, Location, Ontology};
use absorb_kb::{
    ClassId, Concept, Control, DataPropertyId, IndividualId, KnowledgeBase, LiteralId, Options, Role, Rule,
    RuleSet, Shape,
};
use absorb_program::Program;

use crate::{Graph, SaturatedNodeId, Saturator};

pub const THING: ClassExpr = ClassExpr::THING;
pub const NOTHING: ClassExpr = ClassExpr::NOTHING;
pub const A: ClassExpr = ClassExpr::Class(ClassId(2));
pub const B: ClassExpr = ClassExpr::Class(ClassId(3));
pub const C: ClassExpr = ClassExpr::Class(ClassId(4));
pub const D: ClassExpr = ClassExpr::Class(ClassId(5));
pub const E: ClassExpr = ClassExpr::Class(ClassId(6));
pub const F: ClassExpr = ClassExpr::Class(ClassId(7));
pub const R: Role = Role(4);
pub const S: Role = Role(6);
pub const T: Role = Role(8);
pub const P: DataPropertyId = DataPropertyId(2);
pub const I: IndividualId = IndividualId(0);
pub const J: IndividualId = IndividualId(1);
pub const K: IndividualId = IndividualId(2);
pub const L: IndividualId = IndividualId(3);
pub const M: IndividualId = IndividualId(4);

pub fn name(class: ClassExpr) -> Concept {
    let ClassExpr::Class(class) = class else { panic!("not a name") };
    Concept::class(class)
}

pub fn and<const N: usize>(parts: [ClassExpr; N]) -> ClassExpr {
    ClassExpr::IntersectionOf(parts.into())
}

pub fn or<const N: usize>(parts: [ClassExpr; N]) -> ClassExpr {
    ClassExpr::UnionOf(parts.into())
}

pub fn not(class: ClassExpr) -> ClassExpr {
    ClassExpr::ComplementOf(class.into())
}

pub fn some(role: Role, filler: ClassExpr) -> ClassExpr {
    ClassExpr::SomeValuesFrom(role, filler.into())
}

pub fn all(role: Role, filler: ClassExpr) -> ClassExpr {
    ClassExpr::AllValuesFrom(role, filler.into())
}

pub fn at_least(count: u32, role: Role, filler: ClassExpr) -> ClassExpr {
    ClassExpr::MinCardinality(count, role, filler.into())
}

pub fn at_most(count: u32, role: Role, filler: ClassExpr) -> ClassExpr {
    ClassExpr::MaxCardinality(count, role, filler.into())
}

pub fn one(individual: IndividualId) -> ClassExpr {
    ClassExpr::OneOf([individual].into())
}

/// Having the integer `digit`.
pub fn value(property: DataPropertyId, digit: u32) -> ClassExpr {
    ClassExpr::DataHasValue(property, LiteralId(digit))
}

pub fn sub(sub: ClassExpr, sup: ClassExpr) -> Axiom {
    Axiom::SubClassOf(sub, sup)
}

pub fn sub_role(sub: Role, sup: Role) -> Axiom {
    Axiom::SubObjectPropertyOf(sub, sup)
}

pub fn functional_data(property: DataPropertyId) -> Axiom {
    Axiom::FunctionalDataProperty(property)
}

pub fn member(individual: IndividualId, class: ClassExpr) -> Axiom {
    Axiom::ClassAssertion(class, individual)
}

pub fn edge(from: IndividualId, role: Role, to: IndividualId) -> Axiom {
    Axiom::ObjectPropertyAssertion(role, from, to)
}

pub fn same(first: IndividualId, second: IndividualId) -> Axiom {
    Axiom::SameIndividual([first, second].into())
}

pub fn compile(axioms: impl IntoIterator<Item = Axiom>) -> Program {
    let mut ontology = Ontology::default();
    let names = &mut ontology.vocabulary;
    ["A", "B", "C", "D", "E", "F"].iter().for_each(|name| _ = names.classes.intern(name));
    ["r", "s", "t"].iter().for_each(|name| _ = names.object_properties.intern(name));
    ["i", "j", "k", "l", "m"].iter().for_each(|name| _ = names.individuals.intern(name));
    names.data_properties.intern("p");
    let integer = names.datatypes.intern("http://www.w3.org/2001/XMLSchema#integer");
    (0..10).for_each(|digit| _ = names.intern_literal(&digit.to_string(), integer));
    axioms.into_iter().for_each(|axiom| _ = ontology.push(axiom, Location::default()));
    let kb = KnowledgeBase::new(&ontology);
    let rules = kb.inclusions.iter().map(|inclusion| {
        let triggers = match kb.concepts.shape(inclusion.sub) {
            Shape::And(conjuncts) => conjuncts.into(),
            _ => [inclusion.sub][..].into(),
        };
        Rule { triggers, head: inclusion.sup }
    });
    let rule_set = RuleSet { rules: rules.collect(), ..RuleSet::default() };
    Program::new(kb, rule_set, &ontology.vocabulary, Options::default(), &Control::default()).unwrap()
}

/// A program whose individuals are saturated. Classes are saturated when they are asked for.
pub struct World {
    pub program: Program,
    pub graph: Graph,
}

impl World {
    pub fn new(axioms: impl IntoIterator<Item = Axiom>) -> Self {
        let program = compile(axioms);
        let graph = Graph::new(&program);
        Saturator::new(&program, &graph, &Control::default()).saturate_individuals().unwrap();
        Self { program, graph }
    }

    pub fn node(&self, class: ClassExpr) -> SaturatedNodeId {
        Saturator::new(&self.program, &self.graph, &Control::default()).saturate_class(name(class)).unwrap()
    }

    pub fn has(&self, node: SaturatedNodeId, class: ClassExpr) -> bool {
        self.graph.label(node).collect::<Vec<_>>().contains(&name(class))
    }

    pub fn derives(&self, sub: ClassExpr, sup: ClassExpr) -> bool {
        self.has(self.node(sub), sup)
    }

    pub fn is_clashed(&self, class: ClassExpr) -> bool {
        self.graph.node(self.node(class)).is_clashed
    }

    pub fn is_finished(&self, class: ClassExpr) -> bool {
        let node = self.graph.node(self.node(class));
        !node.is_clashed && !node.status.is_critical
    }

    pub fn is_member(&self, individual: IndividualId, class: ClassExpr) -> bool {
        self.has(self.graph.individual(individual).unwrap(), class)
    }

    pub fn are_equal(&self, first: IndividualId, second: IndividualId) -> bool {
        self.graph.representative(first) == self.graph.representative(second)
    }

    pub fn is_inconsistent(&self) -> bool {
        self.graph.node(self.graph.individual(I).unwrap()).is_clashed
    }

    pub fn has_finished_individuals(&self) -> bool {
        let nodes =
            self.program.individuals.ids().map(|it| self.graph.node(self.graph.individual(it).unwrap()));
        nodes.into_iter().all(|node| !node.is_clashed && !node.status.is_critical)
    }
}

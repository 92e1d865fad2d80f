//! Names the description logic that an ontology uses.

use std::fmt;

use crate::syntax::{Axiom, ClassExpr, DataRange, Ontology};
use crate::{Concept, DataRangeId, KnowledgeBase, ObjectPropertyId, Role, Shape};

/// The constructors that an ontology uses. It displays as the name of a logic, such as `SHOIN(D)`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Expressivity {
    features: u16,
    is_horn: bool,
}

#[derive(Clone, Copy)]
enum Feature {
    /// Something beyond EL that has no letter of its own.
    Boolean,
    /// Something beyond conjunction and existential restriction that OWL 2 EL has and that has no letter.
    Bottom,
    Transitivity,
    Hierarchy,
    ComplexRoles,
    Nominals,
    Inverses,
    Functionality,
    Numbers,
    QualifiedNumbers,
    Data,
}

impl Expressivity {
    /// The expressivity of `ontology`, of which `kb` is the normal form.
    pub fn new(ontology: &Ontology, kb: &KnowledgeBase) -> Self {
        let mut this = Self { features: 0, is_horn: is_horn(kb) };
        ontology.axioms.iter().for_each(|axiom| this.axiom(axiom));
        this
    }

    /// Whether only the constructors of OWL 2 EL occur. Datatypes are not looked at.
    pub fn is_el(self) -> bool {
        use Feature::*;
        ![Boolean, Inverses, Functionality, Numbers, QualifiedNumbers].into_iter().any(|it| self.has(it))
    }

    /// Whether no axiom, as written, calls for a case analysis.
    pub fn is_horn(self) -> bool {
        self.is_horn
    }

    fn has(self, feature: Feature) -> bool {
        self.features >> feature as u16 & 1 == 1
    }

    fn add(&mut self, features: &[Feature]) {
        features.iter().for_each(|&feature| self.features |= 1 << feature as u16);
    }

    fn roles(&mut self, roles: &[Role], features: &[Feature]) {
        self.add(features);
        for role in roles {
            self.add(if role.is_inverse() { &[Feature::Inverses] } else { &[] });
            let is_built_in = matches!(role.property(), ObjectPropertyId::TOP | ObjectPropertyId::BOTTOM);
            self.add(if is_built_in { &[Feature::ComplexRoles] } else { &[] });
        }
    }

    fn classes<'a>(&mut self, classes: impl IntoIterator<Item = &'a ClassExpr>, features: &[Feature]) {
        self.add(features);
        classes.into_iter().for_each(|class| self.class(class));
    }

    fn axiom(&mut self, axiom: &Axiom) {
        use Feature::*;
        match axiom {
            Axiom::SubClassOf(sub, sup) => self.classes([sub, sup], &[]),
            Axiom::EquivalentClasses(members) => self.classes(members, &[]),
            Axiom::DisjointClasses(members) => self.classes(members, &[Bottom]),
            Axiom::DisjointUnion(_, members) => self.classes(members, &[Boolean]),
            Axiom::SubObjectPropertyOf(sub, sup) if sup.property() == ObjectPropertyId::TOP => {
                self.roles(&[*sub], &[])
            }
            Axiom::SubObjectPropertyOf(sub, sup) => self.roles(&[*sub, *sup], &[Hierarchy]),
            Axiom::EquivalentObjectProperties(roles) => self.roles(roles, &[Hierarchy]),
            Axiom::SubPropertyChainOf(roles, sup) => {
                self.roles(&[roles, &[*sup][..]].concat(), &[ComplexRoles])
            }
            Axiom::DisjointObjectProperties(roles) => self.roles(roles, &[ComplexRoles, Boolean]),
            Axiom::InverseObjectProperties(..) | Axiom::SymmetricObjectProperty(_) => self.add(&[Inverses]),
            Axiom::ObjectPropertyDomain(role, class) | Axiom::ObjectPropertyRange(role, class) => {
                self.roles(&[*role], &[]);
                self.class(class);
            }
            Axiom::FunctionalObjectProperty(role) => self.roles(&[*role], &[Functionality]),
            Axiom::InverseFunctionalObjectProperty(_) => self.add(&[Functionality, Inverses]),
            Axiom::ReflexiveObjectProperty(role) => self.roles(&[*role], &[ComplexRoles]),
            Axiom::IrreflexiveObjectProperty(role) | Axiom::AsymmetricObjectProperty(role) => {
                self.roles(&[*role], &[ComplexRoles, Boolean]);
            }
            Axiom::TransitiveObjectProperty(role) => self.roles(&[*role], &[Transitivity]),
            Axiom::HasKey(class, roles, data_properties) => {
                self.roles(roles, if data_properties.is_empty() { &[Bottom] } else { &[Data] });
                self.class(class);
            }
            Axiom::ClassAssertion(class, _) => self.class(class),
            Axiom::ObjectPropertyAssertion(role, ..) => self.roles(&[*role], &[]),
            Axiom::NegativeObjectPropertyAssertion(role, ..) => self.roles(&[*role], &[Bottom]),
            Axiom::SameIndividual(_) | Axiom::DifferentIndividuals(_) => self.add(&[Bottom]),
            Axiom::DataPropertyDomain(_, class) => self.classes([class], &[Data]),
            Axiom::DisjointDataProperties(_) => self.add(&[Data, Boolean]),
            Axiom::SubDataPropertyOf(..)
            | Axiom::EquivalentDataProperties(_)
            | Axiom::DataPropertyRange(..)
            | Axiom::FunctionalDataProperty(_)
            | Axiom::DatatypeDefinition(..)
            | Axiom::DataPropertyAssertion(..)
            | Axiom::NegativeDataPropertyAssertion(..) => self.add(&[Data]),
            Axiom::Rule(_) => {}
        }
    }

    fn class(&mut self, class: &ClassExpr) {
        use Feature::*;
        match class {
            ClassExpr::Class(_) => self.add(if *class == ClassExpr::NOTHING { &[Bottom] } else { &[] }),
            ClassExpr::IntersectionOf(members) => self.classes(members, &[]),
            ClassExpr::UnionOf(members) => self.classes(members, &[Boolean]),
            ClassExpr::ComplementOf(inner) => self.classes([&**inner], &[Boolean]),
            ClassExpr::OneOf(members) => {
                self.add(if members.len() > 1 { &[Nominals, Boolean] } else { &[Nominals] })
            }
            ClassExpr::SomeValuesFrom(role, filler) => self.restriction(*role, filler, &[]),
            ClassExpr::AllValuesFrom(role, filler) => self.restriction(*role, filler, &[Boolean]),
            ClassExpr::HasValue(role, _) => self.roles(&[*role], &[Nominals]),
            ClassExpr::HasSelf(role) => self.roles(&[*role], &[ComplexRoles]),
            ClassExpr::MinCardinality(_, role, filler)
            | ClassExpr::MaxCardinality(_, role, filler)
            | ClassExpr::ExactCardinality(_, role, filler) => {
                let feature = if **filler == ClassExpr::THING { Numbers } else { QualifiedNumbers };
                self.restriction(*role, filler, &[feature]);
            }
            ClassExpr::DataSomeValuesFrom(..) | ClassExpr::DataHasValue(..) => self.add(&[Data]),
            ClassExpr::DataAllValuesFrom(..)
            | ClassExpr::DataMinCardinality(..)
            | ClassExpr::DataMaxCardinality(..)
            | ClassExpr::DataExactCardinality(..) => self.add(&[Data, Boolean]),
        }
    }

    fn restriction(&mut self, role: Role, filler: &ClassExpr, features: &[Feature]) {
        self.roles(&[role], features);
        self.class(filler);
    }
}

impl fmt::Display for Expressivity {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        use Feature::*;
        let first =
            |letters: &[(Feature, &'static str)]| letters.iter().find(|it| self.has(it.0)).map(|it| it.1);
        let parts = if self.is_el() {
            let is_plain =
                [Bottom, Transitivity, ComplexRoles, Nominals, Data].into_iter().all(|it| !self.has(it));
            [
                Some("EL"),
                if is_plain { first(&[(Hierarchy, "H")]) } else { Some("++") },
                None,
                None,
                None,
                None,
            ]
        } else {
            [
                first(&[(Transitivity, "S"), (ComplexRoles, "S")]).or(Some("ALC")),
                first(&[(ComplexRoles, "R"), (Hierarchy, "H")]),
                first(&[(Nominals, "O")]),
                first(&[(Inverses, "I")]),
                first(&[(QualifiedNumbers, "Q"), (Numbers, "N"), (Functionality, "F")]),
                first(&[(Data, "(D)")]),
            ]
        };
        let horn = (self.is_horn && !self.is_el()).then_some("Horn-");
        std::iter::once(horn).chain(parts).flatten().try_for_each(|part| formatter.write_str(part))
    }
}

fn is_horn(kb: &KnowledgeBase) -> bool {
    // For each concept, how many positive conclusions it offers to choose from; parts come first.
    let mut conclusions: Vec<u8> = Vec::with_capacity(kb.concepts.index_bound());
    for concept in (0..kb.concepts.index_bound() as u32).map(Concept) {
        let of = |part: &Concept| conclusions[part.index()];
        conclusions.push(match kb.concepts.shape(concept) {
            Shape::Top | Shape::Bottom | Shape::NotName | Shape::NotNominal(_) | Shape::NotSelf(_) => 0,
            Shape::Name | Shape::Nominal(_) | Shape::HasSelf(_) | Shape::DataAtLeast(..) => 1,
            Shape::And(parts) => parts.iter().map(of).max().unwrap_or(0),
            Shape::Or(parts) => parts.iter().map(of).fold(0, u8::saturating_add),
            Shape::Some(_, filler) | Shape::AtLeast(_, _, filler) => of(&filler).max(1),
            Shape::All(_, filler) => of(&filler),
            Shape::AtMost(1, _, filler) => of(&!filler).saturating_add(1),
            Shape::DataAtMost(0, _, range) => {
                matches!(kb.data.range(range), DataRange::ComplementOf(_)).into()
            }
            Shape::DataAtMost(1, _, DataRangeId::LITERAL) => 1,
            Shape::AtMost(..) | Shape::DataAtMost(..) => 2,
        });
    }
    let inclusions = kb.inclusions.iter().map(|axiom| (axiom.sub, axiom.sup));
    let equivalences =
        kb.equivalences.iter().flat_map(|axiom| [(axiom.left, axiom.right), (axiom.right, axiom.left)]);
    let assertions = kb.assertions.iter().map(|&(_, concept)| (Concept::TOP, concept));
    (inclusions.chain(equivalences).chain(assertions))
        .all(|(sub, sup)| conclusions[(!sub).index()].saturating_add(conclusions[sup.index()]) <= 1)
}

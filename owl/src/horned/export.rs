//! From axioms to horned-owl's components.

use absorb_kb::syntax::{
    Argument, Atom, Axiom, ClassExpr, DataRange, Entity, Facet, Ontology, Rule, Vocabulary,
};
use absorb_kb::{DataPropertyId, DatatypeId, IndividualId, LiteralId, Role};
use horned_owl::model::{self as horned, ArcStr, Build, Component, MutableOntology};
use horned_owl::ontology::set::SetOntology;
use horned_owl::vocab::Facet as HornedFacet;

use crate::entity::{Spelling, entities, needs_declaration};
use crate::iri::LABEL;

/// The IRI, declarations, labels and axioms of `ontology` in horned-owl's model. It has no place for a rule with a
/// literal where an individual belongs, or the reverse, which no reasoner applies.
pub fn to_horned(ontology: &Ontology) -> SetOntology<ArcStr> {
    let vocabulary = &ontology.vocabulary;
    let exporter = Exporter { vocabulary, build: Build::new_arc() };
    let mut set = SetOntology::new();
    if let Some(iri) = &ontology.iri {
        set.insert(horned::OntologyID { iri: Some(exporter.build.iri(iri.as_str())), viri: None });
    }
    for entity in entities(vocabulary).filter(|&entity| needs_declaration(vocabulary, entity)) {
        set.insert(exporter.declaration(entity));
        if let Some(label) = vocabulary.label(vocabulary.iri(entity)) {
            let av = horned::AnnotationValue::Literal(horned::Literal::Simple { literal: label.to_owned() });
            let ann = horned::Annotation {
                ap: exporter.build.annotation_property(LABEL),
                av,
                ann: Default::default(),
            };
            set.insert(horned::AnnotationAssertion {
                subject: horned::AnnotationSubject::IRI(exporter.iri(entity)),
                ann,
            });
        }
    }
    for component in ontology.axioms.iter().filter_map(|axiom| exporter.axiom(axiom)) {
        set.insert(component);
    }
    set
}

struct Exporter<'a> {
    vocabulary: &'a Vocabulary,
    build: Build<ArcStr>,
}

fn facet(facet: Facet) -> HornedFacet {
    match facet {
        Facet::MinInclusive => HornedFacet::MinInclusive,
        Facet::MinExclusive => HornedFacet::MinExclusive,
        Facet::MaxInclusive => HornedFacet::MaxInclusive,
        Facet::MaxExclusive => HornedFacet::MaxExclusive,
        Facet::Length => HornedFacet::Length,
        Facet::MinLength => HornedFacet::MinLength,
        Facet::MaxLength => HornedFacet::MaxLength,
        Facet::Pattern => HornedFacet::Pattern,
        Facet::LangRange => HornedFacet::LangRange,
        Facet::TotalDigits => HornedFacet::TotalDigits,
        Facet::FractionDigits => HornedFacet::FractionDigits,
    }
}

impl Exporter<'_> {
    fn iri(&self, entity: Entity) -> horned::IRI<ArcStr> {
        self.build.iri(self.vocabulary.iri(entity))
    }

    fn each<From, To>(&self, items: &[From], convert: fn(&Self, &From) -> To) -> Vec<To> {
        items.iter().map(|item| convert(self, item)).collect()
    }

    fn declaration(&self, entity: Entity) -> Component<ArcStr> {
        let iri = self.iri(entity);
        match entity {
            Entity::Class(_) => horned::DeclareClass(iri.into()).into(),
            Entity::ObjectProperty(_) => horned::DeclareObjectProperty(iri.into()).into(),
            Entity::DataProperty(_) => horned::DeclareDataProperty(iri.into()).into(),
            Entity::Individual(_) => horned::DeclareNamedIndividual(iri.into()).into(),
            Entity::Datatype(_) => horned::DeclareDatatype(iri.into()).into(),
        }
    }

    fn property(&self, role: Role) -> horned::ObjectProperty<ArcStr> {
        self.iri(Entity::ObjectProperty(role.property())).into()
    }

    fn role(&self, role: &Role) -> horned::ObjectPropertyExpression<ArcStr> {
        let property = self.property(*role);
        if role.is_inverse() {
            horned::ObjectPropertyExpression::InverseObjectProperty(property)
        } else {
            property.into()
        }
    }

    fn data_property(&self, property: &DataPropertyId) -> horned::DataProperty<ArcStr> {
        self.iri(Entity::DataProperty(*property)).into()
    }

    fn datatype(&self, datatype: &DatatypeId) -> horned::Datatype<ArcStr> {
        self.iri(Entity::Datatype(*datatype)).into()
    }

    fn individual(&self, individual: &IndividualId) -> horned::Individual<ArcStr> {
        if self.vocabulary.is_anonymous(*individual) {
            horned::Individual::Anonymous(self.build.anon(format!("a{}", individual.0)))
        } else {
            horned::Individual::Named(self.iri(Entity::Individual(*individual)).into())
        }
    }

    fn literal(&self, literal: &LiteralId) -> horned::Literal<ArcStr> {
        match Spelling::of(self.vocabulary, *literal) {
            Spelling::Plain(text) => horned::Literal::Simple { literal: text.to_owned() },
            Spelling::Tagged(text, language) => {
                horned::Literal::Language { literal: text.to_owned(), lang: language.to_owned() }
            }
            Spelling::Typed(text, datatype) => {
                horned::Literal::Datatype { literal: text.to_owned(), datatype_iri: self.build.iri(datatype) }
            }
        }
    }

    fn data_range(&self, range: &DataRange) -> horned::DataRange<ArcStr> {
        use horned::DataRange as Horned;
        match range {
            DataRange::Datatype(datatype) => Horned::Datatype(self.datatype(datatype)),
            DataRange::IntersectionOf(operands) => {
                Horned::DataIntersectionOf(self.each(operands, Self::data_range))
            }
            DataRange::UnionOf(operands) => Horned::DataUnionOf(self.each(operands, Self::data_range)),
            DataRange::ComplementOf(operand) => Horned::DataComplementOf(self.data_range(operand).into()),
            DataRange::OneOf(values) => Horned::DataOneOf(self.each(values, Self::literal)),
            DataRange::Restriction(datatype, facets) => {
                let facets = self.each(facets, |this, (name, value)| horned::FacetRestriction {
                    f: facet(*name),
                    l: this.literal(value),
                });
                Horned::DatatypeRestriction(self.datatype(datatype), facets)
            }
        }
    }

    fn boxed(&self, class: &ClassExpr) -> Box<horned::ClassExpression<ArcStr>> {
        Box::new(self.class_expr(class))
    }

    fn class_expr(&self, class: &ClassExpr) -> horned::ClassExpression<ArcStr> {
        use horned::ClassExpression as Horned;
        match class {
            ClassExpr::Class(class) => Horned::Class(self.iri(Entity::Class(*class)).into()),
            ClassExpr::IntersectionOf(operands) => {
                Horned::ObjectIntersectionOf(self.each(operands, Self::class_expr))
            }
            ClassExpr::UnionOf(operands) => Horned::ObjectUnionOf(self.each(operands, Self::class_expr)),
            ClassExpr::ComplementOf(operand) => Horned::ObjectComplementOf(self.boxed(operand)),
            ClassExpr::OneOf(members) => Horned::ObjectOneOf(self.each(members, Self::individual)),
            ClassExpr::SomeValuesFrom(role, filler) => {
                Horned::ObjectSomeValuesFrom { ope: self.role(role), bce: self.boxed(filler) }
            }
            ClassExpr::AllValuesFrom(role, filler) => {
                Horned::ObjectAllValuesFrom { ope: self.role(role), bce: self.boxed(filler) }
            }
            ClassExpr::HasValue(role, value) => {
                Horned::ObjectHasValue { ope: self.role(role), i: self.individual(value) }
            }
            ClassExpr::HasSelf(role) => Horned::ObjectHasSelf(self.role(role)),
            ClassExpr::MinCardinality(n, role, filler) => {
                Horned::ObjectMinCardinality { n: *n, ope: self.role(role), bce: self.boxed(filler) }
            }
            ClassExpr::MaxCardinality(n, role, filler) => {
                Horned::ObjectMaxCardinality { n: *n, ope: self.role(role), bce: self.boxed(filler) }
            }
            ClassExpr::ExactCardinality(n, role, filler) => {
                Horned::ObjectExactCardinality { n: *n, ope: self.role(role), bce: self.boxed(filler) }
            }
            ClassExpr::DataSomeValuesFrom(dp, dr) => {
                Horned::DataSomeValuesFrom { dp: self.data_property(dp), dr: self.data_range(dr) }
            }
            ClassExpr::DataAllValuesFrom(dp, dr) => {
                Horned::DataAllValuesFrom { dp: self.data_property(dp), dr: self.data_range(dr) }
            }
            ClassExpr::DataHasValue(dp, value) => {
                Horned::DataHasValue { dp: self.data_property(dp), l: self.literal(value) }
            }
            ClassExpr::DataMinCardinality(n, dp, dr) => {
                Horned::DataMinCardinality { n: *n, dp: self.data_property(dp), dr: self.data_range(dr) }
            }
            ClassExpr::DataMaxCardinality(n, dp, dr) => {
                Horned::DataMaxCardinality { n: *n, dp: self.data_property(dp), dr: self.data_range(dr) }
            }
            ClassExpr::DataExactCardinality(n, dp, dr) => {
                Horned::DataExactCardinality { n: *n, dp: self.data_property(dp), dr: self.data_range(dr) }
            }
        }
    }

    fn member(&self, argument: &Argument) -> Option<horned::IArgument<ArcStr>> {
        match argument {
            Argument::Variable(iri) => Some(horned::IArgument::Variable(self.build.variable(&**iri))),
            Argument::Individual(individual) => {
                Some(horned::IArgument::Individual(self.individual(individual)))
            }
            Argument::Literal(_) => None,
        }
    }

    fn value(&self, argument: &Argument) -> Option<horned::DArgument<ArcStr>> {
        match argument {
            Argument::Variable(iri) => Some(horned::DArgument::Variable(self.build.variable(&**iri))),
            Argument::Literal(literal) => Some(horned::DArgument::Literal(self.literal(literal))),
            Argument::Individual(_) => None,
        }
    }

    fn atom(&self, atom: &Atom) -> Option<horned::Atom<ArcStr>> {
        use horned::Atom as Horned;
        Some(match atom {
            Atom::Class(class, only) => {
                Horned::ClassAtom { pred: self.class_expr(class), arg: self.member(only)? }
            }
            Atom::DataRange(range, only) => {
                Horned::DataRangeAtom { pred: self.data_range(range), arg: self.value(only)? }
            }
            Atom::ObjectProperty(role, from, to) => Horned::ObjectPropertyAtom {
                pred: self.role(role),
                args: (self.member(from)?, self.member(to)?),
            },
            Atom::DataProperty(property, from, to) => Horned::DataPropertyAtom {
                pred: self.data_property(property),
                args: (self.value(from)?, self.value(to)?),
            },
            Atom::BuiltIn(iri, arguments) => Horned::BuiltInAtom {
                pred: self.build.iri(&**iri),
                args: arguments.iter().map(|argument| self.value(argument)).collect::<Option<_>>()?,
            },
            Atom::SameIndividual(one, other) => {
                Horned::SameIndividualAtom(self.member(one)?, self.member(other)?)
            }
            Atom::DifferentIndividuals(one, other) => {
                Horned::DifferentIndividualsAtom(self.member(one)?, self.member(other)?)
            }
        })
    }

    /// horned-owl takes no individual as the subject of a data property, so a variable is made the same as it.
    fn rule(&self, rule: &Rule) -> Option<horned::Rule<ArcStr>> {
        let (mut rule, mut equalities) = (rule.clone(), Vec::new());
        for atom in rule.body.iter_mut().chain(&mut rule.head) {
            if let Atom::DataProperty(_, subject @ Argument::Individual(_), _) = atom {
                let variable = Argument::Variable(format!("urn:absorb:variable#{}", equalities.len()).into());
                equalities.push(Atom::SameIndividual(std::mem::replace(subject, variable.clone()), variable));
            }
        }
        rule.body.append(&mut equalities);
        let atoms = |atoms: &[Atom]| atoms.iter().map(|atom| self.atom(atom)).collect::<Option<_>>();
        Some(horned::Rule { head: atoms(&rule.head)?, body: atoms(&rule.body)? })
    }

    fn axiom(&self, axiom: &Axiom) -> Option<Component<ArcStr>> {
        use horned::{PropertyExpression, SubObjectPropertyExpression as Sub};
        Some(match axiom {
            Axiom::Rule(rule) => self.rule(rule)?.into(),
            Axiom::SubClassOf(sub, sup) => {
                horned::SubClassOf { sub: self.class_expr(sub), sup: self.class_expr(sup) }.into()
            }
            Axiom::EquivalentClasses(classes) => {
                horned::EquivalentClasses(self.each(classes, Self::class_expr)).into()
            }
            Axiom::DisjointClasses(classes) => {
                horned::DisjointClasses(self.each(classes, Self::class_expr)).into()
            }
            Axiom::DisjointUnion(class, parts) => horned::DisjointUnion(
                self.iri(Entity::Class(*class)).into(),
                self.each(parts, Self::class_expr),
            )
            .into(),
            Axiom::SubObjectPropertyOf(sub, sup) => horned::SubObjectPropertyOf {
                sub: Sub::ObjectPropertyExpression(self.role(sub)),
                sup: self.role(sup),
            }
            .into(),
            Axiom::SubPropertyChainOf(chain, sup) => horned::SubObjectPropertyOf {
                sub: Sub::ObjectPropertyChain(self.each(chain, Self::role)),
                sup: self.role(sup),
            }
            .into(),
            Axiom::EquivalentObjectProperties(roles) => {
                horned::EquivalentObjectProperties(self.each(roles, Self::role)).into()
            }
            Axiom::DisjointObjectProperties(roles) => {
                horned::DisjointObjectProperties(self.each(roles, Self::role)).into()
            }
            Axiom::InverseObjectProperties(one, other) if one.is_inverse() == other.is_inverse() => {
                horned::InverseObjectProperties(self.property(*one), self.property(*other)).into()
            }
            // horned-owl has only named properties there, and the inverse of an inverse is the property itself.
            Axiom::InverseObjectProperties(one, other) => horned::EquivalentObjectProperties(vec![
                self.property(*one).into(),
                self.property(*other).into(),
            ])
            .into(),
            Axiom::ObjectPropertyDomain(role, class) => {
                horned::ObjectPropertyDomain { ope: self.role(role), ce: self.class_expr(class) }.into()
            }
            Axiom::ObjectPropertyRange(role, class) => {
                horned::ObjectPropertyRange { ope: self.role(role), ce: self.class_expr(class) }.into()
            }
            Axiom::FunctionalObjectProperty(role) => horned::FunctionalObjectProperty(self.role(role)).into(),
            Axiom::InverseFunctionalObjectProperty(role) => {
                horned::InverseFunctionalObjectProperty(self.role(role)).into()
            }
            Axiom::ReflexiveObjectProperty(role) => horned::ReflexiveObjectProperty(self.role(role)).into(),
            Axiom::IrreflexiveObjectProperty(role) => {
                horned::IrreflexiveObjectProperty(self.role(role)).into()
            }
            Axiom::SymmetricObjectProperty(role) => horned::SymmetricObjectProperty(self.role(role)).into(),
            Axiom::AsymmetricObjectProperty(role) => horned::AsymmetricObjectProperty(self.role(role)).into(),
            Axiom::TransitiveObjectProperty(role) => horned::TransitiveObjectProperty(self.role(role)).into(),
            Axiom::SubDataPropertyOf(sub, sup) => {
                horned::SubDataPropertyOf { sub: self.data_property(sub), sup: self.data_property(sup) }
                    .into()
            }
            Axiom::EquivalentDataProperties(properties) => {
                horned::EquivalentDataProperties(self.each(properties, Self::data_property)).into()
            }
            Axiom::DisjointDataProperties(properties) => {
                horned::DisjointDataProperties(self.each(properties, Self::data_property)).into()
            }
            Axiom::DataPropertyDomain(dp, class) => {
                horned::DataPropertyDomain { dp: self.data_property(dp), ce: self.class_expr(class) }.into()
            }
            Axiom::DataPropertyRange(dp, range) => {
                horned::DataPropertyRange { dp: self.data_property(dp), dr: self.data_range(range) }.into()
            }
            Axiom::FunctionalDataProperty(dp) => {
                horned::FunctionalDataProperty(self.data_property(dp)).into()
            }
            Axiom::DatatypeDefinition(datatype, range) => {
                horned::DatatypeDefinition { kind: self.datatype(datatype), range: self.data_range(range) }
                    .into()
            }
            Axiom::HasKey(class, roles, properties) => {
                let roles =
                    roles.iter().map(|role| PropertyExpression::ObjectPropertyExpression(self.role(role)));
                let properties =
                    properties.iter().map(|dp| PropertyExpression::DataProperty(self.data_property(dp)));
                horned::HasKey { ce: self.class_expr(class), vpe: roles.chain(properties).collect() }.into()
            }
            Axiom::SameIndividual(individuals) => {
                horned::SameIndividual(self.each(individuals, Self::individual)).into()
            }
            Axiom::DifferentIndividuals(individuals) => {
                horned::DifferentIndividuals(self.each(individuals, Self::individual)).into()
            }
            Axiom::ClassAssertion(class, individual) => {
                horned::ClassAssertion::new(self.class_expr(class), self.individual(individual)).into()
            }
            Axiom::ObjectPropertyAssertion(role, from, to) => horned::ObjectPropertyAssertion::new(
                self.role(role),
                self.individual(from),
                self.individual(to),
            )
            .into(),
            Axiom::NegativeObjectPropertyAssertion(role, from, to) => {
                horned::NegativeObjectPropertyAssertion::new(
                    self.role(role),
                    self.individual(from),
                    self.individual(to),
                )
                .into()
            }
            Axiom::DataPropertyAssertion(dp, from, to) => horned::DataPropertyAssertion::new(
                self.data_property(dp),
                self.individual(from),
                self.literal(to),
            )
            .into(),
            Axiom::NegativeDataPropertyAssertion(dp, from, to) => horned::NegativeDataPropertyAssertion::new(
                self.data_property(dp),
                self.individual(from),
                self.literal(to),
            )
            .into(),
        })
    }
}

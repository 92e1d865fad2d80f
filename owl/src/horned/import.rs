//! From horned-owl's components to axioms.

use absorb_kb::syntax::{Argument, Atom, Axiom, ClassExpr, DataRange, MAX_NESTING, Rule};
use absorb_kb::{ClassId, DataPropertyId, DatatypeId, IndividualId, LiteralId, Role};
use horned_owl::model::{self as horned, AnnotatedComponent, Component, ForIRI};

use crate::collector::{Collector, cardinality, join, too_deep};
use crate::error::{LoadError, Result};
use crate::warning::WarningKind;
use crate::{Loaded, iri};

const NAME: &str = "<horned-owl>";

/// Converts the components of a horned-owl ontology, such as `set_ontology.iter()` gives.
///
/// Imports are not followed: chain the components of the imported ontologies. An import that names none
/// of them gets a warning. The result does not depend on the order of the components.
pub fn from_horned<'a, A: ForIRI + 'a>(
    components: impl IntoIterator<Item = &'a AnnotatedComponent<A>>,
) -> Result<Loaded> {
    let mut components: Vec<&Component<A>> =
        components.into_iter().map(|annotated| &annotated.component).collect();
    components.sort_unstable();
    components.dedup();
    let mut importer = Importer { collector: Collector::default(), depth: 0 };
    importer.collector.start_document(NAME);
    let mut names: Vec<&str> = Vec::new();
    for component in &components {
        if let Component::OntologyID(id) = component {
            names.extend(id.iri.iter().chain(&id.viri).map(|name| &**name));
        }
    }
    let is_imported = |name: &&str| {
        components
            .iter()
            .any(|component| matches!(component, Component::Import(import) if &*import.0 == *name))
    };
    importer.collector.ontology.iri =
        names.iter().copied().find(|name| !is_imported(name)).map(str::to_owned);
    for component in components {
        match component {
            Component::Import(import) if !names.contains(&&*import.0) => {
                importer.collector.warn(WarningKind::MissingImport, 0, || Some(format!("<{}>", import.0)));
            }
            _ => match importer.axiom(component)? {
                Some(axiom) => importer.collector.push(axiom, Vec::new(), 0),
                None => importer.note(component),
            },
        }
    }
    Ok(importer.collector.finish())
}

struct Importer {
    collector: Collector,
    depth: usize,
}

impl Importer {
    fn class<A: ForIRI>(&mut self, class: &horned::Class<A>) -> ClassId {
        self.collector.vocabulary().classes.intern(&class.0)
    }

    fn named_role<A: ForIRI>(&mut self, property: &horned::ObjectProperty<A>) -> Role {
        self.collector.vocabulary().object_properties.intern(&property.0).role()
    }

    fn role<A: ForIRI>(&mut self, role: &horned::ObjectPropertyExpression<A>) -> Role {
        match role {
            horned::ObjectPropertyExpression::ObjectProperty(property) => self.named_role(property),
            horned::ObjectPropertyExpression::InverseObjectProperty(property) => {
                self.named_role(property).inverse()
            }
        }
    }

    fn data_property<A: ForIRI>(&mut self, property: &horned::DataProperty<A>) -> DataPropertyId {
        self.collector.vocabulary().data_properties.intern(&property.0)
    }

    fn datatype<A: ForIRI>(&mut self, datatype: &horned::Datatype<A>) -> DatatypeId {
        self.collector.vocabulary().datatypes.intern(&datatype.0)
    }

    fn individual<A: ForIRI>(&mut self, individual: &horned::Individual<A>) -> IndividualId {
        match individual {
            horned::Individual::Named(named) => self.collector.individual(&named.0),
            horned::Individual::Anonymous(node) => {
                self.collector.individual(&format!("_:{}", node.trim_start_matches("_:")))
            }
        }
    }

    fn literal<A: ForIRI>(&mut self, literal: &horned::Literal<A>) -> LiteralId {
        match literal {
            horned::Literal::Simple { literal } => self.collector.literal(literal, "", ""),
            horned::Literal::Language { literal, lang } => self.collector.literal(literal, "", lang),
            horned::Literal::Datatype { literal, datatype_iri } => {
                self.collector.literal(literal, datatype_iri, "")
            }
        }
    }

    fn each<From, To>(&mut self, items: &[From], convert: fn(&mut Self, &From) -> To) -> Box<[To]> {
        items.iter().map(|item| convert(self, item)).collect()
    }

    fn try_each<From, To>(
        &mut self,
        items: &[From],
        convert: fn(&mut Self, &From) -> Result<To>,
    ) -> Result<Vec<To>> {
        let mut converted = Vec::with_capacity(items.len());
        for item in items {
            converted.push(convert(self, item)?);
        }
        Ok(converted)
    }

    fn nested<From, To>(&mut self, item: &From, convert: fn(&mut Self, &From) -> Result<To>) -> Result<To> {
        if self.depth > MAX_NESTING {
            return Err(LoadError::new(NAME, 0, too_deep()));
        }
        self.depth += 1;
        let converted = convert(self, item);
        self.depth -= 1;
        converted
    }

    fn data_range<A: ForIRI>(&mut self, range: &horned::DataRange<A>) -> Result<DataRange> {
        use horned::DataRange as Horned;
        self.nested(range, |this, range| {
            Ok(match range {
                Horned::Datatype(datatype) => DataRange::Datatype(this.datatype(datatype)),
                Horned::DataIntersectionOf(operands) => {
                    join(this.try_each(operands, Self::data_range)?, DataRange::IntersectionOf)
                }
                Horned::DataUnionOf(operands) => {
                    join(this.try_each(operands, Self::data_range)?, DataRange::UnionOf)
                }
                Horned::DataComplementOf(operand) => {
                    DataRange::ComplementOf(this.data_range(operand)?.into())
                }
                Horned::DataOneOf(values) => DataRange::OneOf(this.each(values, Self::literal)),
                Horned::DatatypeRestriction(datatype, facets) => {
                    let facets = this.try_each(facets, |this, facet| {
                        let name: &str = facet.f.as_ref();
                        let known = iri::facet(name).ok_or_else(|| {
                            LoadError::new(NAME, 0, format!("<{name}> is not a facet of OWL 2"))
                        })?;
                        Ok((known, this.literal(&facet.l)))
                    });
                    DataRange::Restriction(this.datatype(datatype), facets?.into())
                }
            })
        })
    }

    fn class_expr<A: ForIRI>(&mut self, class: &horned::ClassExpression<A>) -> Result<ClassExpr> {
        use horned::ClassExpression as Horned;
        self.nested(class, |this, class| match class {
            Horned::ObjectIntersectionOf(operands) => {
                this.try_each(operands, Self::class_expr).map(|all| join(all, ClassExpr::IntersectionOf))
            }
            Horned::ObjectUnionOf(operands) => {
                this.try_each(operands, Self::class_expr).map(|all| join(all, ClassExpr::UnionOf))
            }
            Horned::ObjectComplementOf(bce)
            | Horned::ObjectSomeValuesFrom { bce, .. }
            | Horned::ObjectAllValuesFrom { bce, .. }
            | Horned::ObjectMinCardinality { bce, .. }
            | Horned::ObjectMaxCardinality { bce, .. }
            | Horned::ObjectExactCardinality { bce, .. } => {
                this.class_expr(bce).and_then(|filler| this.around(class, filler))
            }
            _ => this.around(class, ClassExpr::THING),
        })
    }

    /// Converts an expression whose one class operand, if it has one, is already converted. That keeps
    /// this large frame out of the recursion.
    fn around<A: ForIRI>(
        &mut self,
        class: &horned::ClassExpression<A>,
        operand: ClassExpr,
    ) -> Result<ClassExpr> {
        use horned::ClassExpression as Horned;
        let bound = |number: &u32| {
            cardinality(&number.to_string()).map_err(|message| LoadError::new(NAME, 0, message))
        };
        Ok(match class {
            Horned::Class(class) => ClassExpr::Class(self.class(class)),
            Horned::ObjectIntersectionOf(_) | Horned::ObjectUnionOf(_) => self.class_expr(class)?,
            Horned::ObjectComplementOf(_) => ClassExpr::ComplementOf(operand.into()),
            Horned::ObjectOneOf(members) => ClassExpr::OneOf(self.each(members, Self::individual)),
            Horned::ObjectSomeValuesFrom { ope, .. } => {
                ClassExpr::SomeValuesFrom(self.role(ope), operand.into())
            }
            Horned::ObjectAllValuesFrom { ope, .. } => {
                ClassExpr::AllValuesFrom(self.role(ope), operand.into())
            }
            Horned::ObjectHasValue { ope, i } => ClassExpr::HasValue(self.role(ope), self.individual(i)),
            Horned::ObjectHasSelf(ope) => ClassExpr::HasSelf(self.role(ope)),
            Horned::ObjectMinCardinality { n, ope, .. } => {
                ClassExpr::MinCardinality(bound(n)?, self.role(ope), operand.into())
            }
            Horned::ObjectMaxCardinality { n, ope, .. } => {
                ClassExpr::MaxCardinality(bound(n)?, self.role(ope), operand.into())
            }
            Horned::ObjectExactCardinality { n, ope, .. } => {
                ClassExpr::ExactCardinality(bound(n)?, self.role(ope), operand.into())
            }
            Horned::DataSomeValuesFrom { dp, dr } => {
                ClassExpr::DataSomeValuesFrom(self.data_property(dp), self.data_range(dr)?.into())
            }
            Horned::DataAllValuesFrom { dp, dr } => {
                ClassExpr::DataAllValuesFrom(self.data_property(dp), self.data_range(dr)?.into())
            }
            Horned::DataHasValue { dp, l } => {
                ClassExpr::DataHasValue(self.data_property(dp), self.literal(l))
            }
            Horned::DataMinCardinality { n, dp, dr } => {
                ClassExpr::DataMinCardinality(bound(n)?, self.data_property(dp), self.data_range(dr)?.into())
            }
            Horned::DataMaxCardinality { n, dp, dr } => {
                ClassExpr::DataMaxCardinality(bound(n)?, self.data_property(dp), self.data_range(dr)?.into())
            }
            Horned::DataExactCardinality { n, dp, dr } => ClassExpr::DataExactCardinality(
                bound(n)?,
                self.data_property(dp),
                self.data_range(dr)?.into(),
            ),
        })
    }

    /// Takes what there is to take from a component that is no logical axiom.
    fn note<A: ForIRI>(&mut self, component: &Component<A>) {
        match component {
            Component::DeclareClass(it) => _ = self.class(&it.0),
            Component::DeclareObjectProperty(it) => _ = self.named_role(&it.0),
            Component::DeclareDataProperty(it) => _ = self.data_property(&it.0),
            Component::DeclareDatatype(it) => _ = self.datatype(&it.0),
            Component::DeclareNamedIndividual(it) => _ = self.collector.individual(&it.0.0),
            Component::DeclareAnnotationProperty(it) => {
                _ = self.collector.vocabulary().annotation_properties.intern(&it.0.0)
            }
            Component::AnnotationAssertion(it) => {
                if let (horned::AnnotationSubject::IRI(subject), horned::AnnotationValue::Literal(value)) =
                    (&it.subject, &it.ann.av)
                {
                    let language = if let horned::Literal::Language { lang, .. } = value { lang } else { "" };
                    self.collector.annotate(subject, &it.ann.ap.0, value.literal(), language);
                }
            }
            _ => {}
        }
    }

    fn key<A: ForIRI>(&mut self, key: &horned::HasKey<A>) -> Result<Axiom> {
        let (mut roles, mut data_properties) = (Vec::new(), Vec::new());
        for property in &key.vpe {
            match property {
                horned::PropertyExpression::ObjectPropertyExpression(role) => roles.push(self.role(role)),
                horned::PropertyExpression::DataProperty(property) => {
                    data_properties.push(self.data_property(property))
                }
                horned::PropertyExpression::AnnotationProperty(property) => {
                    return Err(LoadError::new(
                        NAME,
                        0,
                        format!("the annotation property <{}> is used in a key", property.0),
                    ));
                }
            }
        }
        Ok(Axiom::HasKey(self.class_expr(&key.ce)?.into(), roles.into(), data_properties.into()))
    }

    fn member<A: ForIRI>(&mut self, argument: &horned::IArgument<A>) -> Argument {
        match argument {
            horned::IArgument::Individual(individual) => Argument::Individual(self.individual(individual)),
            horned::IArgument::Variable(variable) => Argument::Variable((*variable.0).into()),
        }
    }

    fn value<A: ForIRI>(&mut self, argument: &horned::DArgument<A>) -> Argument {
        match argument {
            horned::DArgument::Literal(literal) => Argument::Literal(self.literal(literal)),
            horned::DArgument::Variable(variable) => Argument::Variable((*variable.0).into()),
        }
    }

    fn atom<A: ForIRI>(&mut self, atom: &horned::Atom<A>) -> Result<Atom> {
        use horned::Atom as Horned;
        Ok(match atom {
            Horned::ClassAtom { pred, arg } => Atom::Class(self.class_expr(pred)?, self.member(arg)),
            Horned::DataRangeAtom { pred, arg } => Atom::DataRange(self.data_range(pred)?, self.value(arg)),
            Horned::ObjectPropertyAtom { pred, args: (from, to) } => {
                Atom::ObjectProperty(self.role(pred), self.member(from), self.member(to))
            }
            Horned::DataPropertyAtom { pred, args: (from, to) } => {
                Atom::DataProperty(self.data_property(pred), self.value(from), self.value(to))
            }
            Horned::BuiltInAtom { pred, args } => {
                Atom::BuiltIn((**pred).into(), self.each(args, Self::value).into())
            }
            Horned::SameIndividualAtom(one, other) => {
                Atom::SameIndividual(self.member(one), self.member(other))
            }
            Horned::DifferentIndividualsAtom(one, other) => {
                Atom::DifferentIndividuals(self.member(one), self.member(other))
            }
        })
    }

    fn axiom<A: ForIRI>(&mut self, component: &Component<A>) -> Result<Option<Axiom>> {
        use Component as Horned;
        Ok(Some(match component {
            Horned::SubClassOf(it) => Axiom::SubClassOf(self.class_expr(&it.sub)?, self.class_expr(&it.sup)?),
            Horned::EquivalentClasses(it) => {
                Axiom::EquivalentClasses(self.try_each(&it.0, Self::class_expr)?.into())
            }
            Horned::DisjointClasses(it) => {
                Axiom::DisjointClasses(self.try_each(&it.0, Self::class_expr)?.into())
            }
            Horned::DisjointUnion(it) => {
                Axiom::DisjointUnion(self.class(&it.0), self.try_each(&it.1, Self::class_expr)?.into())
            }
            Horned::SubObjectPropertyOf(it) => match &it.sub {
                horned::SubObjectPropertyExpression::ObjectPropertyExpression(sub) => {
                    Axiom::SubObjectPropertyOf(self.role(sub), self.role(&it.sup))
                }
                horned::SubObjectPropertyExpression::ObjectPropertyChain(chain) => match chain.as_slice() {
                    [] => return Err(LoadError::new(NAME, 0, "a property chain is empty")),
                    [only] => Axiom::SubObjectPropertyOf(self.role(only), self.role(&it.sup)),
                    _ => Axiom::SubPropertyChainOf(self.each(chain, Self::role), self.role(&it.sup)),
                },
            },
            Horned::EquivalentObjectProperties(it) => {
                Axiom::EquivalentObjectProperties(self.each(&it.0, Self::role))
            }
            Horned::DisjointObjectProperties(it) => {
                Axiom::DisjointObjectProperties(self.each(&it.0, Self::role))
            }
            Horned::InverseObjectProperties(it) => {
                Axiom::InverseObjectProperties(self.named_role(&it.0), self.named_role(&it.1))
            }
            Horned::ObjectPropertyDomain(it) => {
                Axiom::ObjectPropertyDomain(self.role(&it.ope), self.class_expr(&it.ce)?)
            }
            Horned::ObjectPropertyRange(it) => {
                Axiom::ObjectPropertyRange(self.role(&it.ope), self.class_expr(&it.ce)?)
            }
            Horned::FunctionalObjectProperty(it) => Axiom::FunctionalObjectProperty(self.role(&it.0)),
            Horned::InverseFunctionalObjectProperty(it) => {
                Axiom::InverseFunctionalObjectProperty(self.role(&it.0))
            }
            Horned::ReflexiveObjectProperty(it) => Axiom::ReflexiveObjectProperty(self.role(&it.0)),
            Horned::IrreflexiveObjectProperty(it) => Axiom::IrreflexiveObjectProperty(self.role(&it.0)),
            Horned::SymmetricObjectProperty(it) => Axiom::SymmetricObjectProperty(self.role(&it.0)),
            Horned::AsymmetricObjectProperty(it) => Axiom::AsymmetricObjectProperty(self.role(&it.0)),
            Horned::TransitiveObjectProperty(it) => Axiom::TransitiveObjectProperty(self.role(&it.0)),
            Horned::SubDataPropertyOf(it) => {
                Axiom::SubDataPropertyOf(self.data_property(&it.sub), self.data_property(&it.sup))
            }
            Horned::EquivalentDataProperties(it) => {
                Axiom::EquivalentDataProperties(self.each(&it.0, Self::data_property))
            }
            Horned::DisjointDataProperties(it) => {
                Axiom::DisjointDataProperties(self.each(&it.0, Self::data_property))
            }
            Horned::DataPropertyDomain(it) => {
                Axiom::DataPropertyDomain(self.data_property(&it.dp), self.class_expr(&it.ce)?)
            }
            Horned::DataPropertyRange(it) => {
                Axiom::DataPropertyRange(self.data_property(&it.dp), self.data_range(&it.dr)?)
            }
            Horned::FunctionalDataProperty(it) => Axiom::FunctionalDataProperty(self.data_property(&it.0)),
            Horned::DatatypeDefinition(it) => {
                Axiom::DatatypeDefinition(self.datatype(&it.kind), self.data_range(&it.range)?)
            }
            Horned::HasKey(it) => self.key(it)?,
            Horned::SameIndividual(it) => Axiom::SameIndividual(self.each(&it.0, Self::individual)),
            Horned::DifferentIndividuals(it) => {
                Axiom::DifferentIndividuals(self.each(&it.0, Self::individual))
            }
            Horned::ClassAssertion(it) => {
                Axiom::ClassAssertion(self.class_expr(&it.ce)?, self.individual(&it.i))
            }
            Horned::ObjectPropertyAssertion(it) => Axiom::ObjectPropertyAssertion(
                self.role(&it.ope),
                self.individual(&it.from),
                self.individual(&it.to),
            ),
            Horned::NegativeObjectPropertyAssertion(it) => Axiom::NegativeObjectPropertyAssertion(
                self.role(&it.ope),
                self.individual(&it.from),
                self.individual(&it.to),
            ),
            Horned::DataPropertyAssertion(it) => Axiom::DataPropertyAssertion(
                self.data_property(&it.dp),
                self.individual(&it.from),
                self.literal(&it.to),
            ),
            Horned::NegativeDataPropertyAssertion(it) => Axiom::NegativeDataPropertyAssertion(
                self.data_property(&it.dp),
                self.individual(&it.from),
                self.literal(&it.to),
            ),
            Horned::Rule(it) => Axiom::Rule(Box::new(Rule {
                body: self.try_each(&it.body, Self::atom)?,
                head: self.try_each(&it.head, Self::atom)?,
            })),
            _ => return Ok(None),
        }))
    }
}

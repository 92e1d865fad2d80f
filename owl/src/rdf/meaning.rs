//! What one triple says. It gives an axiom, is part of one, is annotation, or is reported.

use absorb_kb::Role;
use absorb_kb::syntax::{Axiom, ClassExpr, OWL, RDF, XSD};

use super::expressions::{Fault, Mapped, Mapper, describes_class, describes_data_range, required};
use super::graph::Triple;
use super::kinds::*;
use super::slips::Slip;
use super::term::*;
use crate::iri::{facet, is_absolute};
use crate::record::EntityKind;
use crate::warning::WarningKind;

pub(super) enum Meaning {
    Axiom(Axiom),
    /// It declares its subject.
    Declaration(EntityKind),
    /// It annotates its subject, or gives an annotation property a superproperty, domain or range.
    Annotation,
    /// The same, as Protégé reads it; but it may be meant as logic, and is reported.
    Doubtful(WarningKind),
    /// Its subject is a rule.
    Rule,
    /// It is part of what another triple says, or says nothing in OWL 2 DL.
    Nothing,
}

const SUSPECT: Meaning = Meaning::Doubtful(WarningKind::UnmappedTriples);

impl Mapper<'_> {
    pub(super) fn meaning(&mut self, triple: &Triple) -> Mapped<Meaning> {
        let Triple { subject, predicate, object, .. } = *triple;
        Ok(Meaning::Axiom(match predicate {
            TYPE => return self.typing(triple),
            SUB_CLASS_OF => Axiom::SubClassOf(self.class_expr(subject)?, self.class_expr(object)?),
            EQUIVALENT_CLASS if self.is_datatype(subject) => {
                Axiom::DatatypeDefinition(self.datatype(subject)?, self.data_range(object)?)
            }
            EQUIVALENT_CLASS if self.is_datatype(object) => {
                Axiom::DatatypeDefinition(self.datatype(object)?, self.data_range(subject)?)
            }
            EQUIVALENT_CLASS => {
                Axiom::EquivalentClasses(self.each(&[subject, object], Self::class_expr)?.into())
            }
            DISJOINT_WITH => Axiom::DisjointClasses(self.each(&[subject, object], Self::class_expr)?.into()),
            DISJOINT_UNION_OF if object == NIL => {
                Axiom::SubClassOf(self.class_expr(subject)?, ClassExpr::NOTHING)
            }
            DISJOINT_UNION_OF => {
                Axiom::DisjointUnion(self.class(subject)?, self.list(object, Self::class_expr)?.into())
            }
            HAS_KEY => self.key(subject, object)?,
            SUB_PROPERTY_OF if self.is_for_annotation(subject) && self.is_for_logic(object) => {
                return Ok(SUSPECT);
            }
            SUB_PROPERTY_OF if self.is_for_annotation(object) => return Ok(Meaning::Annotation),
            SUB_PROPERTY_OF | DOMAIN | RANGE if self.is_for_annotation(subject) => {
                return Ok(Meaning::Annotation);
            }
            DOMAIN | RANGE if self.is_ambiguous_schema(triple) => return Ok(SUSPECT),
            SUB_PROPERTY_OF => self.sub_property(subject, object)?,
            EQUIVALENT_PROPERTY => self.properties(
                &[subject, object],
                Axiom::EquivalentObjectProperties,
                Axiom::EquivalentDataProperties,
            )?,
            PROPERTY_DISJOINT_WITH => self.properties(
                &[subject, object],
                Axiom::DisjointObjectProperties,
                Axiom::DisjointDataProperties,
            )?,
            DOMAIN if self.is_data_use(subject, None) => {
                Axiom::DataPropertyDomain(self.data_property(subject)?, self.class_expr(object)?)
            }
            DOMAIN => Axiom::ObjectPropertyDomain(self.role(subject)?, self.class_expr(object)?),
            RANGE if self.is_data_use(subject, Some(object)) => {
                Axiom::DataPropertyRange(self.data_property(subject)?, self.data_range(object)?)
            }
            RANGE => Axiom::ObjectPropertyRange(self.role(subject)?, self.class_expr(object)?),
            INVERSE_OF if subject.is_blank() && self.graph.first(subject, INVERSE_OF) == Some(object) => {
                return Ok(Meaning::Nothing);
            }
            INVERSE_OF => Axiom::InverseObjectProperties(self.role(subject)?, self.role(object)?),
            PROPERTY_CHAIN_AXIOM => self.chain(object, subject)?,
            PROPERTY_CHAIN if subject.is_iri() => self.chain(object, subject)?,
            SAME_AS => Axiom::SameIndividual(self.each(&[subject, object], Self::individual)?.into()),
            DIFFERENT_FROM => {
                Axiom::DifferentIndividuals(self.each(&[subject, object], Self::individual)?.into())
            }
            MEMBERS | DISTINCT_MEMBERS => return self.all_disjoint(triple),
            SOURCE_INDIVIDUAL => self.negative_assertion(subject, object)?,
            SUBJECT if self.graph.has_type(subject, NEGATIVE_PROPERTY_ASSERTION) => {
                self.negative_assertion(subject, object)?
            }
            _ if describes_class(predicate) || describes_data_range(predicate) => {
                return self.named_description(triple);
            }
            _ if predicate.is_built_in_annotation() => return Ok(Meaning::Annotation),
            _ if predicate.is_built_in() => {
                return required(self.is_part(triple).then_some(Meaning::Nothing));
            }
            _ => return self.assertion(triple),
        }))
    }

    fn is_datatype(&self, term: Term) -> bool {
        term.is_iri() && self.kinds.has(term, IS_DATATYPE) && !self.kinds.has(term, IS_CLASS)
    }

    fn is_for_annotation(&self, property: Term) -> bool {
        self.kinds.has(property, IS_ANNOTATION_PROPERTY) && !self.kinds.has(property, IS_LOGICAL_PROPERTY)
    }

    fn is_for_logic(&self, property: Term) -> bool {
        self.kinds.has(property, IS_LOGICAL_PROPERTY) && !self.kinds.has(property, IS_ANNOTATION_PROPERTY)
    }

    /// Whether the subject of a triple that only helps to spell something has the part that is mapped.
    fn is_part(&self, &Triple { subject, predicate, .. }: &Triple) -> bool {
        let has = |predicate| self.graph.first(subject, predicate).is_some();
        let counts = || (MIN_CARDINALITY.number()..=QUALIFIED_CARDINALITY.number()).map(Term::iri).any(has);
        match predicate {
            // A blank restriction that lacks more is reported where it is used.
            ON_PROPERTY => {
                subject.is_blank()
                    || counts()
                    || [SOME_VALUES_FROM, ALL_VALUES_FROM, HAS_VALUE, HAS_SELF].into_iter().any(has)
            }
            ON_CLASS | ON_DATA_RANGE => counts(),
            WITH_RESTRICTIONS => has(ON_DATATYPE),
            ASSERTION_PROPERTY | TARGET_INDIVIDUAL | TARGET_VALUE => {
                has(SOURCE_INDIVIDUAL) || self.graph.has_type(subject, NEGATIVE_PROPERTY_ASSERTION)
            }
            ANNOTATED_SOURCE => has(ANNOTATED_PROPERTY) && has(ANNOTATED_TARGET),
            ANNOTATED_PROPERTY | ANNOTATED_TARGET => has(ANNOTATED_SOURCE),
            // The name of a class, as in `:A owl:Class :B`, is no predicate.
            _ => !BUILT_IN[predicate.number() as usize].2.starts_with(char::is_uppercase),
        }
    }

    fn slip(&mut self, name: Term) -> Slip {
        *self.slips.entry(name).or_insert_with(|| Slip::of(self.graph.iri(name).unwrap_or_default()))
    }

    /// OWL 2 DL forbids a property that is for annotation and logic both, and so cannot say which its named domain
    /// or range is for. Protégé keeps only an object property's domain that is known to be a class.
    fn is_ambiguous_schema(&self, &Triple { subject, predicate, object, .. }: &Triple) -> bool {
        let is_kept = predicate == DOMAIN
            && self.kinds.has(subject, IS_OBJECT_PROPERTY)
            && self.kinds.has(object, IS_CLASS);
        self.kinds.has(subject, IS_ANNOTATION_PROPERTY) && object.is_iri() && !is_kept
    }

    fn typing(&mut self, triple: &Triple) -> Mapped<Meaning> {
        let Triple { subject, object, .. } = *triple;
        let characteristic: fn(Role) -> Axiom = match object {
            FUNCTIONAL_PROPERTY if self.is_data_use(subject, None) => {
                return Ok(Meaning::Axiom(Axiom::FunctionalDataProperty(self.data_property(subject)?)));
            }
            FUNCTIONAL_PROPERTY => Axiom::FunctionalObjectProperty,
            INVERSE_FUNCTIONAL_PROPERTY => Axiom::InverseFunctionalObjectProperty,
            TRANSITIVE_PROPERTY => Axiom::TransitiveObjectProperty,
            SYMMETRIC_PROPERTY => Axiom::SymmetricObjectProperty,
            ASYMMETRIC_PROPERTY => Axiom::AsymmetricObjectProperty,
            REFLEXIVE_PROPERTY => Axiom::ReflexiveObjectProperty,
            IRREFLEXIVE_PROPERTY => Axiom::IrreflexiveObjectProperty,
            _ if self.kinds.has(object, IS_RESERVED) => return self.declaration(triple),
            _ if object.is_iri() && !object.is_built_in() && self.slip(object) == Slip::Miss => {
                return Err(Fault::Malformed);
            }
            _ => {
                return Ok(Meaning::Axiom(Axiom::ClassAssertion(
                    self.class_expr(object)?,
                    self.individual(subject)?,
                )));
            }
        };
        Ok(Meaning::Axiom(characteristic(self.role(subject)?)))
    }

    /// Takes a triple that gives its subject a type from the reserved vocabulary.
    fn declaration(&mut self, triple: &Triple) -> Mapped<Meaning> {
        let Triple { subject, object, .. } = *triple;
        let has = |predicate| self.graph.first(subject, predicate).is_some();
        Ok(Meaning::Declaration(match object {
            RULE => return Ok(Meaning::Rule),
            ALL_DIFFERENT | ALL_DISJOINT_CLASSES | ALL_DISJOINT_PROPERTIES => {
                return required((has(MEMBERS) || has(DISTINCT_MEMBERS)).then_some(Meaning::Nothing));
            }
            NEGATIVE_PROPERTY_ASSERTION => {
                return required((has(SOURCE_INDIVIDUAL) || has(SUBJECT)).then_some(Meaning::Nothing));
            }
            _ if !object.is_built_in() => {
                return required((self.slip(object) == Slip::None).then_some(Meaning::Nothing));
            }
            _ if !subject.is_iri() => return Ok(Meaning::Nothing),
            ANNOTATION_PROPERTY | ONTOLOGY_PROPERTY => EntityKind::AnnotationProperty,
            _ if self.kinds.has(subject, IS_RESERVED) => return Ok(Meaning::Nothing),
            CLASS | RDFS_CLASS | DEPRECATED_CLASS
                if !self.graph.iri(subject).is_some_and(is_built_in_datatype) =>
            {
                EntityKind::Class
            }
            DATATYPE | DATA_RANGE => EntityKind::Datatype,
            OBJECT_PROPERTY => EntityKind::ObjectProperty,
            DATATYPE_PROPERTY => EntityKind::DataProperty,
            NAMED_INDIVIDUAL => EntityKind::NamedIndividual,
            _ => return Ok(Meaning::Nothing),
        }))
    }

    /// OWL 1 defines a class by describing it under its own name.
    fn named_description(&mut self, &Triple { subject, predicate, object, .. }: &Triple) -> Mapped<Meaning> {
        Ok(if subject.is_blank() {
            Meaning::Nothing
        } else if self.is_datatype(subject) {
            if let Some(record) = &mut self.collector.record {
                record.described_datatypes.extend(self.graph.iri(subject).map(str::to_owned));
            }
            Meaning::Axiom(Axiom::DatatypeDefinition(
                self.datatype(subject)?,
                self.data_description(subject, predicate, object)?,
            ))
        } else {
            required(describes_class(predicate).then_some(()))?;
            Meaning::Axiom(Axiom::EquivalentClasses(
                [self.class_expr(subject)?, self.description(subject, predicate, object)?].into(),
            ))
        })
    }

    fn are_data_properties(&self, properties: &[Term]) -> bool {
        properties.iter().any(|&property| self.is_data_use(property, None))
    }

    fn properties(
        &mut self,
        properties: &[Term],
        of_roles: fn(Box<[Role]>) -> Axiom,
        of_data: fn(Box<[absorb_kb::DataPropertyId]>) -> Axiom,
    ) -> Mapped<Axiom> {
        Ok(if self.are_data_properties(properties) {
            of_data(self.each(properties, Self::data_property)?.into())
        } else {
            of_roles(self.each(properties, Self::role)?.into())
        })
    }

    fn sub_property(&mut self, sub: Term, sup: Term) -> Mapped<Axiom> {
        match self.graph.first(sub, PROPERTY_CHAIN).filter(|_| sub.is_blank()) {
            // The drafts of OWL 2 made the chain a property of its own.
            Some(chain) => self.chain(chain, sup),
            None if self.are_data_properties(&[sub, sup]) => {
                Ok(Axiom::SubDataPropertyOf(self.data_property(sub)?, self.data_property(sup)?))
            }
            None => Ok(Axiom::SubObjectPropertyOf(self.role(sub)?, self.role(sup)?)),
        }
    }

    fn chain(&mut self, list: Term, sup: Term) -> Mapped<Axiom> {
        match (self.list(list, Self::role)?.as_slice(), self.role(sup)?) {
            ([], _) => Err(Fault::Malformed),
            (&[only], sup) => Ok(Axiom::SubObjectPropertyOf(only, sup)),
            (chain, sup) => Ok(Axiom::SubPropertyChainOf(chain.into(), sup)),
        }
    }

    fn key(&mut self, class: Term, list: Term) -> Mapped<Axiom> {
        let (data, roles): (Vec<Term>, Vec<Term>) =
            self.members(list)?.into_iter().partition(|&member| self.is_data_use(member, None));
        let (roles, data) = (self.each(&roles, Self::role)?, self.each(&data, Self::data_property)?);
        Ok(Axiom::HasKey(self.class_expr(class)?.into(), roles.into(), data.into()))
    }

    fn all_disjoint(&mut self, &Triple { subject, predicate, object, .. }: &Triple) -> Mapped<Meaning> {
        let members = self.members(object)?;
        let mut types = self.graph.objects(subject, TYPE).take(8);
        let kind = types
            .find(|&kind| matches!(kind, ALL_DIFFERENT | ALL_DISJOINT_CLASSES | ALL_DISJOINT_PROPERTIES));
        Ok(Meaning::Axiom(
            match required(kind.or((predicate == DISTINCT_MEMBERS).then_some(ALL_DIFFERENT)))? {
                _ if members.is_empty() => return Ok(Meaning::Nothing),
                ALL_DIFFERENT => Axiom::DifferentIndividuals(self.each(&members, Self::individual)?.into()),
                ALL_DISJOINT_CLASSES => Axiom::DisjointClasses(self.each(&members, Self::class_expr)?.into()),
                _ => {
                    self.properties(&members, Axiom::DisjointObjectProperties, Axiom::DisjointDataProperties)?
                }
            },
        ))
    }

    fn negative_assertion(&mut self, node: Term, source: Term) -> Mapped<Axiom> {
        let part = |predicate| self.graph.only(node, predicate);
        let property = required(part(ASSERTION_PROPERTY).or(part(PREDICATE)))?;
        let target = required(part(TARGET_VALUE).xor(part(TARGET_INDIVIDUAL)).or(part(OBJECT)))?;
        Ok(if target.is_literal() {
            Axiom::NegativeDataPropertyAssertion(
                self.data_property(property)?,
                self.individual(source)?,
                self.literal(target)?,
            )
        } else {
            Axiom::NegativeObjectPropertyAssertion(
                self.role(property)?,
                self.individual(source)?,
                self.individual(target)?,
            )
        })
    }

    /// Takes a triple whose predicate is neither built in nor a property of the logic.
    fn remark(&mut self, &Triple { subject, predicate, object, .. }: &Triple) -> Mapped<Meaning> {
        let name = self.graph.iri(predicate).unwrap_or_default();
        if (name.starts_with(XSD) || name.starts_with(RDF)) && facet(name).is_some() {
            let is_facet = |edge: &(Term, Term)| {
                edge.0 == TYPE || !edge.0.is_built_in() || edge.0.is_built_in_annotation()
            };
            let stands_alone = subject.is_blank() && self.graph.edges(subject).iter().take(32).all(is_facet);
            return Ok(if stands_alone { Meaning::Nothing } else { SUSPECT });
        }
        if self.kinds.has(predicate, IS_ANNOTATION_PROPERTY) {
            return Ok(Meaning::Annotation);
        }
        let (slip, kinds) = (self.slip(predicate), &self.kinds);
        let is_syntax = kinds.has(subject, IS_SYNTAX) && !kinds.has(subject, IS_INDIVIDUAL);
        Ok(match slip {
            Slip::Miss if !is_absolute(name) || kinds.has(predicate, IS_RESERVED) => {
                return Err(Fault::Malformed);
            }
            Slip::Miss => SUSPECT,
            Slip::Namesake if !object.is_literal() || subject.is_blank() => SUSPECT,
            // Names such as rdfs:creator put text on an entity, or annotate an axiom.
            Slip::Invented if !(is_syntax || subject.is_iri() && object.is_literal()) => {
                return required((!name.starts_with(OWL)).then_some(SUSPECT));
            }
            _ if is_syntax
                || kinds.has(predicate, IS_RESERVED)
                || kinds.has(subject, IS_CLASS | IS_DATATYPE | IS_PROPERTY)
                || name.starts_with(XSD)
                || is_conventional_annotation(name) =>
            {
                Meaning::Annotation
            }
            _ => Meaning::Doubtful(WarningKind::UndeclaredProperties),
        })
    }

    fn assertion(&mut self, triple: &Triple) -> Mapped<Meaning> {
        let Triple { subject, predicate, object, .. } = *triple;
        let kinds = &self.kinds;
        if !kinds.has(predicate, IS_LOGICAL_PROPERTY) {
            return self.remark(triple);
        }
        let is_individual = kinds.has(subject, IS_INDIVIDUAL);
        if kinds.has(predicate, IS_ANNOTATION_PROPERTY) {
            let is_schema = kinds.has(subject, IS_CLASS | IS_DATATYPE | IS_PROPERTY | IS_SYNTAX);
            return Ok(if is_schema && !is_individual { Meaning::Annotation } else { SUSPECT });
        }
        if kinds.has(subject, IS_SYNTAX) && !is_individual {
            return Ok(if self.graph.has_type(subject, ONTOLOGY) { SUSPECT } else { Meaning::Annotation });
        }
        if subject.is_blank() && kinds.has(subject, IS_CLASS | IS_DATATYPE) && !is_individual {
            return Ok(SUSPECT);
        }
        Ok(Meaning::Axiom(if object.is_literal() {
            Axiom::DataPropertyAssertion(
                self.data_property(predicate)?,
                self.individual(subject)?,
                self.literal(object)?,
            )
        } else {
            Axiom::ObjectPropertyAssertion(
                self.role(predicate)?,
                self.individual(subject)?,
                self.individual(object)?,
            )
        }))
    }
}

//! From triples to axioms. Each triple gives an axiom, is part of one, is annotation, or is reported.

use absorb_kb::syntax::{Axiom, ClassExpr, Location, OWL, RDFS, XSD};
use absorb_kb::{Control, Role};
use rustc_hash::{FxHashMap, FxHashSet};

use super::expressions::{Fault, Mapped, Mapper, describes_class, describes_data_range, required};
use super::graph::{Graph, Triple};
use super::kinds::*;
use super::term::*;
use crate::collector::Collector;
use crate::error::{LoadError, Result};
use crate::warning::WarningKind;

/// Adds the entities and axioms of `graph` to the collector.
pub(crate) fn map(
    mut graph: Graph,
    is_conclusion: bool,
    collector: &mut Collector,
    control: &Control,
) -> Result<()> {
    graph.index();
    control.check()?;
    let kinds = Kinds::new(&graph, collector.vocabulary(), is_conclusion);
    let mut mapper = Mapper::new(&graph, kinds, collector);
    let start = mapper.collector.ontology.axioms.len();
    for triple in &graph.triples {
        control.check()?;
        if let Some(axiom) = mapper.axiom_or_warning(triple)? {
            mapper.collector.push(axiom, triple.location.line);
        }
    }
    mapper.add_reified_axioms(start)
}

impl Mapper<'_> {
    fn axiom_or_warning(&mut self, triple: &Triple) -> Result<Option<Axiom>> {
        let Location { file, line } = triple.location;
        self.collector.file = file;
        match self.axiom(triple) {
            Ok(axiom) => Ok(axiom),
            Err(Fault::Malformed) => {
                self.collector.warn(WarningKind::UnmappedTriples, line, || Some(self.graph.show(triple)));
                Ok(None)
            }
            Err(Fault::Limit(message)) => {
                Err(LoadError::new(&self.collector.ontology.files[file as usize], line, message))
            }
        }
    }

    /// An annotated axiom should repeat a plain triple, but some writers leave that out, and some
    /// repeat a copy of its blank nodes. `start` is where this graph's axioms start.
    fn add_reified_axioms(&mut self, start: usize) -> Result<()> {
        let graph = self.graph;
        let mut reified = Vec::new();
        for source in graph.triples.iter().filter(|triple| triple.predicate == ANNOTATED_SOURCE) {
            let parts = graph
                .only(source.subject, ANNOTATED_PROPERTY)
                .zip(graph.only(source.subject, ANNOTATED_TARGET));
            let parts = parts.filter(|&(predicate, _)| {
                predicate.is_iri() && !self.kinds.has(predicate, IS_ANNOTATION_PROPERTY)
            });
            reified.extend(parts.map(|(predicate, object)| Triple {
                subject: source.object,
                predicate,
                object,
                ..*source
            }));
        }
        if reified.is_empty() {
            return Ok(());
        }
        let terms = |triple: &Triple| (triple.subject, triple.predicate, triple.object);
        let mut unstated: FxHashSet<_> = reified.iter().map(terms).collect();
        for triple in &graph.triples {
            unstated.remove(&terms(triple));
        }
        let mut new = FxHashMap::default();
        for (order, triple) in
            reified.iter().enumerate().filter(|(_, triple)| unstated.remove(&terms(triple)))
        {
            if let Some(axiom) = self.axiom_or_warning(triple)? {
                new.entry(axiom).or_insert(order);
            }
        }
        if !new.is_empty() {
            self.collector.ontology.axioms[start..].iter().for_each(|axiom| _ = new.remove(axiom));
        }
        let mut new: Vec<_> = new.into_iter().collect();
        new.sort_unstable_by_key(|(_, order)| *order);
        for (axiom, order) in new {
            self.collector.file = reified[order].location.file;
            self.collector.push(axiom, reified[order].location.line);
        }
        Ok(())
    }

    fn axiom(&mut self, triple: &Triple) -> Mapped<Option<Axiom>> {
        let Triple { subject, predicate, object, .. } = *triple;
        Ok(Some(match predicate {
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
            SUB_PROPERTY_OF | DOMAIN | RANGE if self.is_annotation_schema(triple) => return Ok(None),
            DOMAIN | RANGE if self.is_ambiguous_schema(triple) => return Err(Fault::Malformed),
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
                return Ok(None);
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
            _ if describes_class(predicate) || describes_data_range(predicate) => {
                return self.named_description(triple);
            }
            _ => return self.assertion(triple),
        }))
    }

    fn is_datatype(&self, term: Term) -> bool {
        term.is_iri() && self.kinds.has(term, IS_DATATYPE) && !self.kinds.has(term, IS_CLASS)
    }

    fn is_annotation_schema(&self, triple: &Triple) -> bool {
        let is_annotation =
            |term| self.kinds.has(term, IS_ANNOTATION_PROPERTY) && !self.kinds.has(term, IS_LOGICAL_PROPERTY);
        is_annotation(triple.subject) || (triple.predicate == SUB_PROPERTY_OF && is_annotation(triple.object))
    }

    /// OWL 2 DL forbids a property that is for annotation and logic both, and so cannot say which its named domain
    /// or range is for. Protégé keeps only an object property's domain that is known to be a class.
    fn is_ambiguous_schema(&self, &Triple { subject, predicate, object, .. }: &Triple) -> bool {
        let is_kept = predicate == DOMAIN
            && self.kinds.has(subject, IS_OBJECT_PROPERTY)
            && self.kinds.has(object, IS_CLASS);
        self.kinds.has(subject, IS_ANNOTATION_PROPERTY) && object.is_iri() && !is_kept
    }

    fn typing(&mut self, triple: &Triple) -> Mapped<Option<Axiom>> {
        let Triple { subject, object, .. } = *triple;
        let characteristic: fn(Role) -> Axiom = match object {
            FUNCTIONAL_PROPERTY if self.is_data_use(subject, None) => {
                return Ok(Some(Axiom::FunctionalDataProperty(self.data_property(subject)?)));
            }
            FUNCTIONAL_PROPERTY => Axiom::FunctionalObjectProperty,
            INVERSE_FUNCTIONAL_PROPERTY => Axiom::InverseFunctionalObjectProperty,
            TRANSITIVE_PROPERTY => Axiom::TransitiveObjectProperty,
            SYMMETRIC_PROPERTY => Axiom::SymmetricObjectProperty,
            ASYMMETRIC_PROPERTY => Axiom::AsymmetricObjectProperty,
            REFLEXIVE_PROPERTY => Axiom::ReflexiveObjectProperty,
            IRREFLEXIVE_PROPERTY => Axiom::IrreflexiveObjectProperty,
            _ if self.kinds.has(object, IS_RESERVED) => return self.declaration(triple).map(|()| None),
            _ => return Ok(Some(Axiom::ClassAssertion(self.class_expr(object)?, self.individual(subject)?))),
        };
        Ok(Some(characteristic(self.role(subject)?)))
    }

    /// Takes a triple that gives its subject a type from the reserved vocabulary.
    fn declaration(&mut self, triple: &Triple) -> Mapped<()> {
        let Triple { subject, object, location, .. } = *triple;
        let has = |predicate| self.graph.first(subject, predicate).is_some();
        match object {
            RULE => self.collector.warn(WarningKind::Rules, location.line, || None),
            ALL_DIFFERENT | ALL_DISJOINT_CLASSES | ALL_DISJOINT_PROPERTIES => {
                required((has(MEMBERS) || has(DISTINCT_MEMBERS)).then_some(()))?
            }
            NEGATIVE_PROPERTY_ASSERTION => required(has(SOURCE_INDIVIDUAL).then_some(()))?,
            _ if self.is_misspelt(object) => return Err(Fault::Malformed),
            _ if !subject.is_iri() || self.kinds.has(subject, IS_RESERVED) => {}
            CLASS | RDFS_CLASS | DEPRECATED_CLASS
                if !self.graph.iri(subject).is_some_and(is_built_in_datatype) =>
            {
                _ = self.class(subject)?
            }
            DATATYPE | DATA_RANGE => _ = self.datatype(subject)?,
            OBJECT_PROPERTY => _ = self.role(subject)?,
            DATATYPE_PROPERTY => _ = self.data_property(subject)?,
            NAMED_INDIVIDUAL => _ = self.individual(subject)?,
            ANNOTATION_PROPERTY | ONTOLOGY_PROPERTY => {
                self.collector.vocabulary().annotation_properties.intern(required(self.graph.iri(subject))?);
            }
            _ => {}
        }
        Ok(())
    }

    /// Whether a name is in the namespace of OWL or RDF Schema without being one of theirs.
    fn is_misspelt(&self, term: Term) -> bool {
        let iri =
            self.graph.iri(term).filter(|_| term.number() as usize >= BUILT_IN.len()).unwrap_or_default();
        let harmless = ["Resource", "Container", "ContainerMembershipProperty", "member"];
        iri.starts_with(OWL) || iri.strip_prefix(RDFS).is_some_and(|local| !harmless.contains(&local))
    }

    /// OWL 1 defines a class by describing it under its own name.
    fn named_description(
        &mut self,
        &Triple { subject, predicate, object, .. }: &Triple,
    ) -> Mapped<Option<Axiom>> {
        Ok(if subject.is_blank() {
            None
        } else if self.is_datatype(subject) {
            Some(Axiom::DatatypeDefinition(
                self.datatype(subject)?,
                self.data_description(subject, predicate, object)?,
            ))
        } else {
            required(describes_class(predicate).then_some(()))?;
            Some(Axiom::EquivalentClasses(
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

    fn all_disjoint(&mut self, &Triple { subject, predicate, object, .. }: &Triple) -> Mapped<Option<Axiom>> {
        let members = self.members(object)?;
        let mut types = self.graph.objects(subject, TYPE).take(8);
        let kind = types
            .find(|&kind| matches!(kind, ALL_DIFFERENT | ALL_DISJOINT_CLASSES | ALL_DISJOINT_PROPERTIES));
        Ok(Some(match required(kind.or((predicate == DISTINCT_MEMBERS).then_some(ALL_DIFFERENT)))? {
            _ if members.is_empty() => return Ok(None),
            ALL_DIFFERENT => Axiom::DifferentIndividuals(self.each(&members, Self::individual)?.into()),
            ALL_DISJOINT_CLASSES => Axiom::DisjointClasses(self.each(&members, Self::class_expr)?.into()),
            _ => self.properties(&members, Axiom::DisjointObjectProperties, Axiom::DisjointDataProperties)?,
        }))
    }

    fn negative_assertion(&mut self, node: Term, source: Term) -> Mapped<Axiom> {
        let property = required(self.graph.only(node, ASSERTION_PROPERTY))?;
        let target =
            required(self.graph.only(node, TARGET_VALUE).xor(self.graph.only(node, TARGET_INDIVIDUAL)))?;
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

    fn assertion(&mut self, triple: &Triple) -> Mapped<Option<Axiom>> {
        let Triple { subject, predicate, object, location } = *triple;
        let kinds = &self.kinds;
        if kinds.has(predicate, IS_RESERVED) {
            // Invented names such as rdfs:creator put text on an entity, or annotate an axiom.
            let is_remark =
                if subject.is_iri() { object.is_literal() } else { kinds.has(subject, IS_SYNTAX) };
            return if self.is_misspelt(predicate) && !is_remark { Err(Fault::Malformed) } else { Ok(None) };
        }
        let is_syntax = kinds.has(subject, IS_SYNTAX)
            || (subject.is_blank() && kinds.has(subject, IS_CLASS | IS_DATATYPE));
        let name = self.graph.iri(predicate).unwrap_or_default();
        if (is_syntax && !kinds.has(subject, IS_INDIVIDUAL))
            || kinds.has(predicate, IS_ANNOTATION_PROPERTY)
            || name.starts_with(XSD)
        {
            return Ok(None);
        }
        if !kinds.has(predicate, IS_LOGICAL_PROPERTY) {
            let describes_schema = kinds.has(subject, IS_CLASS | IS_DATATYPE | IS_PROPERTY);
            if !describes_schema && !is_conventional_annotation(name) {
                self.collector
                    .warn(WarningKind::UndeclaredProperties, location.line, || Some(self.graph.show(triple)));
            }
            return Ok(None);
        }
        Ok(Some(if object.is_literal() {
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

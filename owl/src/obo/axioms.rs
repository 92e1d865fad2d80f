//! From stanzas to axioms.

use absorb_kb::syntax::{Axiom, ClassExpr};

use super::annotations::LOGICAL_QUALIFIERS;
use super::clause::{Clause, unescape};
use super::identifiers::is_url;
use super::mapper::Mapper;
use super::syntax::Stanza;
use super::tags::{self, Sort, StanzaKind};
use crate::collector::{cardinality, join};
use crate::error::{LoadError, Result, resembles};
use crate::input::Input;
use crate::iri::{LABEL, OBO};
use crate::record::EntityKind;
use crate::structural;

/// What a clause gives.
enum Meaning {
    Axiom(Axiom),
    Annotation,
    /// It is part of a definition, which is mapped as a whole.
    Operand,
    /// Logic that OWL 2 cannot say, or that is misspelt.
    Unmapped,
}

impl<'a> Mapper<'a> {
    pub fn header(&mut self, stanza: &Stanza) -> Result<()> {
        let (mut ontology, mut version) = (None, None);
        for clause in self.file.clauses(stanza) {
            let value = clause.value;
            match clause.tag {
                "idspace" => {}
                "ontology" => ontology = ontology.or(Some(value)),
                "data-version" => version = version.or(Some(value)),
                "import" => {
                    let is_address = is_url(value) || value.contains('.');
                    let import =
                        if is_address { unescape(value).into() } else { format!("{OBO}{value}.owl") };
                    self.collector.header.imports.push((import, clause.line));
                }
                "owl-axioms" => self.embedded_axioms(clause)?,
                tag => {
                    let is_misplaced =
                        tags::sort(StanzaKind::Header, tag) == Sort::Unknown && is_like_logic(tag);
                    if is_misplaced || tag.starts_with("treat-xrefs-as-") {
                        self.report(clause);
                    }
                    self.record_header_clause(clause);
                }
            }
        }
        let header = &mut self.collector.header;
        header.iri = ontology.map(|id| if is_url(id) { id.to_owned() } else { format!("{OBO}{id}.owl") });
        header.version = (ontology.filter(|id| !is_url(id)).zip(version))
            .map(|(id, version)| format!("{OBO}{id}/{version}/{id}.owl"));
        Ok(())
    }

    /// Reads the functional syntax in which the OWL API keeps what OBO cannot say.
    fn embedded_axioms(&mut self, clause: Clause<'_>) -> Result<()> {
        let name = format!("{}:{}: in owl-axioms", self.input.name(), clause.line);
        let axioms = self.collector.ontology.locations.len();
        let statements = self.collector.record.as_ref().map_or(0, |record| record.statements.len());
        let input = Input::of_text(unescape(clause.value).into(), 1, &name, self.input.control());
        structural::read_functional(input, self.collector)?;
        let statements =
            self.collector.record.iter_mut().flat_map(|record| &mut record.statements[statements..]);
        let locations = self.collector.ontology.locations[axioms..].iter_mut();
        locations
            .chain(statements.map(|it| &mut it.location))
            .for_each(|location| location.line = clause.line);
        Ok(())
    }

    pub fn entity(&mut self, stanza: &Stanza) -> Result<()> {
        let id = self.file.id(stanza);
        self.id = id;
        let (kind, iri) = match stanza.kind {
            StanzaKind::Term => (EntityKind::Class, self.identifiers.iri(id)),
            StanzaKind::Instance => (EntityKind::NamedIndividual, self.identifiers.iri(id)),
            _ if self.is_for_annotation(id) => {
                (EntityKind::AnnotationProperty, self.identifiers.relation(id))
            }
            _ => (EntityKind::ObjectProperty, self.identifiers.relation(id)),
        };
        self.collector.declare(kind, &iri, Vec::new(), stanza.line);
        if kind == EntityKind::ObjectProperty {
            self.collector.vocabulary().aliases.push((id.to_owned(), iri.clone()));
        }
        let subject = self.record_stanza(stanza, &iri);
        for clause in self.file.clauses(stanza) {
            match self.meaning(stanza.kind, kind, &iri, clause)? {
                Meaning::Axiom(axiom) => {
                    let annotations = self.axiom_annotations(clause);
                    self.collector.push(axiom, annotations, clause.line);
                }
                Meaning::Annotation => self.record_clause(subject, kind, clause)?,
                Meaning::Operand => {}
                Meaning::Unmapped => self.report(clause),
            }
        }
        if kind == EntityKind::Class {
            self.define(stanza, "intersection_of", ClassExpr::IntersectionOf)?;
            self.define(stanza, "union_of", ClassExpr::UnionOf)?;
        }
        Ok(())
    }

    fn meaning(
        &mut self,
        stanza: StanzaKind,
        kind: EntityKind,
        iri: &str,
        clause: Clause<'a>,
    ) -> Result<Meaning> {
        match (tags::sort(stanza, clause.tag), clause.tag) {
            (Sort::Unknown, _) if self.may_be_logic(clause) => return Ok(Meaning::Unmapped),
            (Sort::Switch, _) if clause.truth().is_none() => return Ok(Meaning::Unmapped),
            (Sort::Remark | Sort::Unknown, _) | (_, "id" | "xref") => {}
            (_, "name") => self.collector.annotate(iri, LABEL, &unescape(clause.value), ""),
            (_, "is_obsolete") if clause.truth() == Some(true) => self.collector.vocabulary().deprecate(iri),
            (_, "is_obsolete") => {}
            (_, "alt_id") => self.merged_entity(kind, iri, clause)?,
            (_, "relationship") if self.is_for_annotation(self.words::<2>(clause)?[0]) => {}
            _ => {
                return match kind {
                    EntityKind::Class => self.term_clause(clause),
                    EntityKind::ObjectProperty => self.relation_clause(clause),
                    EntityKind::NamedIndividual => self.instance_clause(clause),
                    _ => Ok(Meaning::Annotation),
                };
            }
        }
        Ok(Meaning::Annotation)
    }

    /// A file may have tags of its own, but one that names terms or is true or false is not plainly a remark.
    fn may_be_logic(&self, clause: Clause<'_>) -> bool {
        let is_identifier = |word: &str| {
            let is_prefix = |prefix: &str| prefix.starts_with(char::is_alphabetic);
            word.split_once(':')
                .is_some_and(|(prefix, local)| is_prefix(prefix) && !local.is_empty() && !is_url(word))
        };
        is_like_logic(clause.tag)
            || self.relations.contains(clause.tag)
            || clause.truth().is_some()
            || (clause.words().count() <= 2 && clause.words().last().is_some_and(is_identifier))
    }

    /// An alternative identifier is that of an obsolete entity, which was merged into `iri`.
    fn merged_entity(&mut self, kind: EntityKind, iri: &str, clause: Clause<'a>) -> Result<()> {
        if matches!(kind, EntityKind::Class | EntityKind::ObjectProperty) {
            let obsolete = self.words(clause).map(|[id]| self.identifiers.iri(id))?;
            self.collector.declare(kind, &obsolete, Vec::new(), clause.line);
            self.collector.vocabulary().deprecate(&obsolete);
            self.record_merger(&obsolete, iri, clause.line);
        }
        Ok(())
    }

    fn term_clause(&mut self, clause: Clause<'a>) -> Result<Meaning> {
        if matches!(clause.tag, "intersection_of" | "union_of") {
            return Ok(if has_slip(clause) { Meaning::Unmapped } else { Meaning::Operand });
        }
        if has_slip(clause) {
            return Ok(Meaning::Unmapped);
        }
        let subject = self.subject(clause);
        Ok(Meaning::Axiom(match clause.tag {
            "is_a" => Axiom::SubClassOf(subject, self.only_class(clause)?),
            "relationship" => Axiom::SubClassOf(subject, self.restriction(clause)?),
            "disjoint_from" => Axiom::DisjointClasses([subject, self.only_class(clause)?].into()),
            _ => Axiom::EquivalentClasses([subject, self.only_class(clause)?].into()),
        }))
    }

    /// A definition that lacks one of its parts would say too much, so it is mapped whole or not at all.
    fn define(
        &mut self,
        stanza: &Stanza,
        tag: &'static str,
        connective: fn(Box<[ClassExpr]>) -> ClassExpr,
    ) -> Result<()> {
        let Some(first) = self.file.tagged(stanza, tag).next() else { return Ok(()) };
        let is_doubtful = |clause: Clause<'_>| {
            if clause.tag == tag { has_slip(clause) } else { resembles(clause.tag, tag) }
        };
        if self.file.clauses(stanza).any(is_doubtful) {
            self.file
                .tagged(stanza, tag)
                .filter(|&clause| !has_slip(clause))
                .for_each(|clause| self.report(clause));
            return Ok(());
        }
        let (mut operands, mut annotations) = (Vec::new(), Vec::new());
        for clause in self.file.tagged(stanza, tag) {
            operands.push(if clause.words().count() == 1 {
                self.only_class(clause)?
            } else {
                self.restriction(clause)?
            });
            annotations.extend(self.axiom_annotations(clause));
        }
        // Merged stanzas may repeat each other.
        let mut seen = rustc_hash::FxHashSet::default();
        operands.retain(|operand| seen.insert(operand.clone()));
        annotations.sort();
        annotations.dedup();
        let mut definition = join(operands, connective);
        if let Some(view) = self.view {
            definition = ClassExpr::SomeValuesFrom(self.role(view), definition.into());
        }
        let axiom = Axiom::EquivalentClasses([self.class_expr(self.id), definition].into());
        self.collector.push(axiom, annotations, first.line);
        Ok(())
    }

    /// The class of the stanza, narrowed by the clause's `gci_relation` and `gci_filler`.
    fn subject(&mut self, clause: Clause<'_>) -> ClassExpr {
        let class = self.class_expr(self.id);
        let Some((relation, filler)) = clause.qualifier("gci_relation").zip(clause.qualifier("gci_filler"))
        else {
            return class;
        };
        let context = ClassExpr::SomeValuesFrom(self.role(relation), self.class_expr(filler).into());
        ClassExpr::IntersectionOf([class, context].into())
    }

    fn restriction(&mut self, clause: Clause<'a>) -> Result<ClassExpr> {
        let [relation, target] = self.words(clause)?;
        let number = |name| {
            clause
                .qualifier(name)
                .map(cardinality)
                .transpose()
                .map_err(|message| LoadError::new(self.input.name(), clause.line, message))
        };
        let bounds = (number("cardinality")?, number("minCardinality")?, number("maxCardinality")?);
        let is_set = |name| clause.qualifier(name).is_some_and(|value| value.eq_ignore_ascii_case("true"));
        let (role, class) = (self.role(relation), self.class(target));
        let filler = || Box::new(ClassExpr::Class(class));
        let both = |one, other| ClassExpr::IntersectionOf([one, other].into());
        Ok(match bounds {
            (Some(exact @ 1..), ..) => ClassExpr::ExactCardinality(exact, role, filler()),
            (Some(0), ..) | (.., Some(0)) => {
                ClassExpr::AllValuesFrom(role, ClassExpr::ComplementOf(filler()).into())
            }
            (_, Some(min), Some(max)) => both(
                ClassExpr::MinCardinality(min, role, filler()),
                ClassExpr::MaxCardinality(max, role, filler()),
            ),
            (_, Some(min), None) => ClassExpr::MinCardinality(min, role, filler()),
            (_, None, Some(max)) => ClassExpr::MaxCardinality(max, role, filler()),
            _ if is_set("all_only") && is_set("all_some") => {
                both(ClassExpr::SomeValuesFrom(role, filler()), ClassExpr::AllValuesFrom(role, filler()))
            }
            _ if is_set("all_only") => ClassExpr::AllValuesFrom(role, filler()),
            _ if self.class_level_relations.contains(relation) => {
                ClassExpr::HasValue(role, self.individual(target))
            }
            _ => ClassExpr::SomeValuesFrom(role, filler()),
        })
    }

    fn relation_clause(&mut self, clause: Clause<'a>) -> Result<Meaning> {
        let role = self.role(self.id);
        Ok(Meaning::Axiom(match clause.tag {
            "is_a" => Axiom::SubObjectPropertyOf(role, self.only_role(clause)?),
            "domain" => Axiom::ObjectPropertyDomain(role, self.only_class(clause)?),
            "range" => Axiom::ObjectPropertyRange(role, self.only_class(clause)?),
            "inverse_of" => Axiom::InverseObjectProperties(role, self.only_role(clause)?),
            "equivalent_to" => Axiom::EquivalentObjectProperties([role, self.only_role(clause)?].into()),
            "disjoint_from" => Axiom::DisjointObjectProperties([role, self.only_role(clause)?].into()),
            "transitive_over" => Axiom::SubPropertyChainOf([role, self.only_role(clause)?].into(), role),
            "holds_over_chain" | "equivalent_to_chain" => {
                Axiom::SubPropertyChainOf(self.words::<2>(clause)?.map(|link| self.role(link)).into(), role)
            }
            "intersection_of" | "union_of" | "relationship" => return Ok(Meaning::Unmapped),
            _ if clause.truth() != Some(true) => return Ok(Meaning::Annotation),
            "is_transitive" => Axiom::TransitiveObjectProperty(role),
            "is_symmetric" => Axiom::SymmetricObjectProperty(role),
            "is_asymmetric" => Axiom::AsymmetricObjectProperty(role),
            "is_reflexive" => Axiom::ReflexiveObjectProperty(role),
            "is_functional" => Axiom::FunctionalObjectProperty(role),
            "is_inverse_functional" => Axiom::InverseFunctionalObjectProperty(role),
            _ => return Ok(Meaning::Annotation),
        }))
    }

    fn instance_clause(&mut self, clause: Clause<'a>) -> Result<Meaning> {
        if clause.tag == "instance_of" {
            return Ok(Meaning::Axiom(Axiom::ClassAssertion(
                self.only_class(clause)?,
                self.individual(self.id),
            )));
        }
        // OBO 1.2 relates instances with `property_value`.
        let is_logical =
            |relation: &str| self.relations.contains(relation) && !self.is_for_annotation(relation);
        let [relation, target] = match self.words(clause) {
            words if clause.tag == "relationship" => words?,
            Ok([relation, target]) if is_logical(relation) && !target.starts_with('"') => [relation, target],
            _ => return Ok(Meaning::Annotation),
        };
        let (role, source) = (self.role(relation), self.individual(self.id));
        Ok(Meaning::Axiom(Axiom::ObjectPropertyAssertion(role, source, self.individual(target))))
    }
}

fn is_like_logic(tag: &str) -> bool {
    tags::LOGICAL.iter().any(|known| resembles(tag, known))
}

/// Whether a qualifier that would change the axiom is misspelt, or lacks its partner.
fn has_slip(clause: Clause<'_>) -> bool {
    let is_misspelt = |name| {
        !LOGICAL_QUALIFIERS.contains(&name) && LOGICAL_QUALIFIERS.iter().any(|known| resembles(name, known))
    };
    clause.qualifiers().any(|(name, _)| is_misspelt(name))
        || clause.qualifier("gci_relation").is_some() != clause.qualifier("gci_filler").is_some()
}

//! From clauses to annotations, as the OWL API maps them. Nothing here acts unless reading is lossless.

use absorb_kb::syntax::{RDFS, XSD};

use super::clause::{Clause, cross_reference, cross_references, quoted, unescape};
use super::mapper::Mapper;
use super::syntax::Stanza;
use super::tags::StanzaKind;
use crate::error::Result;
use crate::iri::{DEPRECATED, LABEL, OBO};
use crate::record::{Annotation, EntityKind, IriId, NonLogical, Value};

const OBO_IN_OWL: &str = "http://www.geneontology.org/formats/oboInOwl#";
const BOOLEAN: &str = "http://www.w3.org/2001/XMLSchema#boolean";

/// The qualifiers that change an axiom, and so do not annotate it.
pub(super) const LOGICAL_QUALIFIERS: [&str; 7] =
    ["gci_relation", "gci_filler", "cardinality", "minCardinality", "maxCardinality", "all_some", "all_only"];

/// The namespace, local name and label of the annotation property for a tag.
fn property_of(tag: &str) -> (&'static str, &str, Option<&str>) {
    let (namespace, local, label) = match tag {
        "name" => return (LABEL, "", None),
        "comment" | "remark" => return (RDFS, "comment", None),
        "is_obsolete" => return (DEPRECATED, "", None),
        "def" => (OBO, "IAO_0000115", "definition"),
        "expand_expression_to" => (OBO, "IAO_0000424", "expand expression to"),
        "expand_assertion_to" => (OBO, "IAO_0000425", "expand assertion to"),
        "is_anti_symmetric" => (OBO, "IAO_0000427", "antisymmetric property"),
        "replaced_by" => (OBO, "IAO_0100001", "term replaced by"),
        "format-version" => (OBO_IN_OWL, "hasOBOFormatVersion", "has_obo_format_version"),
        "namespace" => (OBO_IN_OWL, "hasOBONamespace", "has_obo_namespace"),
        "xref" => (OBO_IN_OWL, "hasDbXref", "database_cross_reference"),
        "alt_id" => (OBO_IN_OWL, "hasAlternativeId", "has_alternative_id"),
        "subset" => (OBO_IN_OWL, "inSubset", "in_subset"),
        "scope" => (OBO_IN_OWL, "hasScope", "has_scope"),
        "BROAD" => (OBO_IN_OWL, "hasBroadSynonym", "has_broad_synonym"),
        "NARROW" => (OBO_IN_OWL, "hasNarrowSynonym", "has_narrow_synonym"),
        "EXACT" => (OBO_IN_OWL, "hasExactSynonym", "has_exact_synonym"),
        "RELATED" => (OBO_IN_OWL, "hasRelatedSynonym", "has_related_synonym"),
        "has_synonym_type" => (OBO_IN_OWL, "hasSynonymType", tag),
        "subsetdef" => (OBO_IN_OWL, "SubsetProperty", "subset_property"),
        "synonymtypedef" => (OBO_IN_OWL, "SynonymTypeProperty", "synonym_type_property"),
        "namespace-id-rule" => (OBO_IN_OWL, "NamespaceIdRule", tag),
        "shorthand" | "consider" | "logical-definition-view-relation" => (OBO_IN_OWL, tag, tag),
        _ => return (OBO_IN_OWL, tag, tag.starts_with("treat-xrefs-as-").then_some(tag)),
    };
    (namespace, local, Some(label))
}

fn plain(property: IriId, value: Value) -> Annotation {
    Annotation { property, value, annotations: Box::default() }
}

/// The first word or string in quotes, whether it is in quotes, and what follows.
fn first_item(text: &str) -> (&str, bool, &str) {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    quoted(text).map_or((word, false, rest.trim_start()), |(string, rest)| (string, true, rest))
}

impl<'a> Mapper<'a> {
    /// The property for a tag. The first use declares and labels it.
    fn property(&mut self, tag: &'a str, line: u32) -> IriId {
        if let Some(&known) = self.properties.get(tag) {
            return known;
        }
        let (namespace, local, label) = property_of(tag);
        let property = self.collector.recorded_iri(&format!("{namespace}{local}"));
        self.properties.insert(tag, property);
        self.collector.state(
            NonLogical::Declaration(EntityKind::AnnotationProperty, property),
            Vec::new(),
            line,
        );
        if let Some(label) = label {
            let label = plain(self.collector.recorded_iri(LABEL), self.text(label));
            self.assert(Value::Iri(property), label, line);
        }
        property
    }

    fn text(&mut self, escaped: &str) -> Value {
        self.collector.recorded_literal(&unescape(escaped), "", "")
    }

    fn relation(&mut self, id: &str) -> IriId {
        self.collector.recorded_iri(&self.identifiers.relation(id))
    }

    fn remark(&mut self, tag: &'a str, text: &str, line: u32) -> Annotation {
        plain(self.property(tag, line), self.text(text))
    }

    fn assert(&mut self, subject: Value, annotation: Annotation, line: u32) {
        let Annotation { property, value, annotations } = annotation;
        self.collector.state(
            NonLogical::AnnotationAssertion { property, subject, value },
            annotations.into(),
            line,
        );
    }

    fn qualifiers(&mut self, clause: Clause<'a>) -> Vec<Annotation> {
        let remarks = clause.qualifiers().filter(|(name, _)| !LOGICAL_QUALIFIERS.contains(name));
        remarks.map(|(name, value)| self.remark(name, value, clause.line)).collect()
    }

    /// The annotations of the axiom that a clause gives.
    pub fn axiom_annotations(&mut self, clause: Clause<'a>) -> Vec<Annotation> {
        if !self.collector.is_lossless() {
            return Vec::new();
        }
        let mut annotations = self.qualifiers(clause);
        if clause.tag == "equivalent_to_chain" {
            let property = self.collector.recorded_iri(&format!("{OBO}IAO_isReversiblePropertyChain"));
            annotations.push(plain(property, self.text("true")));
        }
        annotations
    }

    /// What a clause that is no axiom says about its stanza.
    fn annotation(&mut self, clause: Clause<'a>) -> Annotation {
        let Clause { tag, value: text, line, .. } = clause;
        let mut annotations = self.qualifiers(clause);
        let (property, value) = match (tag, quoted(text)) {
            ("def" | "expand_expression_to" | "expand_assertion_to", Some((string, rest))) => {
                annotations.extend(cross_references(rest).1.map(|id| self.remark("xref", id, line)));
                (self.property(tag, line), self.text(string))
            }
            (
                "synonym" | "exact_synonym" | "narrow_synonym" | "broad_synonym" | "related_synonym",
                Some((string, rest)),
            ) => (self.synonym_property(clause, rest, &mut annotations), self.text(string)),
            ("xref", _) => {
                let (id, description) = cross_reference(text);
                annotations
                    .extend(description.map(|it| plain(self.collector.recorded_iri(LABEL), self.text(it))));
                (self.property(tag, line), self.text(id))
            }
            ("subset", _) => (self.property(tag, line), Value::Iri(self.relation(text))),
            ("property_value" | "relationship", _) => self.property_value(text),
            _ => match clause.truth().filter(|_| tag.starts_with("is_") || tag == "builtin") {
                Some(truth) => (
                    self.property(tag, line),
                    self.collector.recorded_literal(&truth.to_string(), BOOLEAN, ""),
                ),
                None => (self.property(tag, line), self.text(text)),
            },
        };
        Annotation { property, value, annotations: annotations.into() }
    }

    /// Reads the scope, the type and the cross-references that follow a synonym.
    fn synonym_property(
        &mut self,
        clause: Clause<'a>,
        rest: &'a str,
        annotations: &mut Vec<Annotation>,
    ) -> IriId {
        let (words, references) = cross_references(rest);
        annotations.extend(references.map(|id| self.remark("xref", id, clause.line)));
        let mut words = words.split_whitespace();
        let scope = match clause.tag {
            "exact_synonym" => "EXACT",
            "narrow_synonym" => "NARROW",
            "broad_synonym" => "BROAD",
            "related_synonym" => "RELATED",
            _ => words.next().unwrap_or("RELATED"),
        };
        if let Some(kind) = words.next() {
            annotations
                .push(plain(self.property("has_synonym_type", clause.line), Value::Iri(self.relation(kind))));
        }
        match scope {
            "EXACT" | "NARROW" | "BROAD" | "RELATED" => self.property(scope, clause.line),
            _ => self.relation(scope),
        }
    }

    /// Reads a relation, and then an identifier, or a string with or without a datatype.
    fn property_value(&mut self, text: &str) -> (IriId, Value) {
        let (relation, _, rest) = first_item(text);
        let (value, is_quoted, datatype) = first_item(rest);
        let value = match datatype.strip_prefix("xsd:") {
            _ if datatype.is_empty() && !is_quoted => Value::Iri(self.relation(value)),
            _ if datatype.is_empty() => self.text(value),
            Some(local) => self.collector.recorded_literal(&unescape(value), &format!("{XSD}{local}"), ""),
            None => self.collector.recorded_literal(&unescape(value), &self.identifiers.iri(datatype), ""),
        };
        (self.relation(relation), value)
    }

    pub fn record_header_clause(&mut self, clause: Clause<'a>) {
        if !self.collector.is_lossless() {
            return;
        }
        let Clause { tag, line, .. } = clause;
        if !matches!(tag, "subsetdef" | "synonymtypedef") {
            let annotation = self.annotation(clause);
            return self.collector.annotate_ontology(annotation);
        }
        let (id, _, rest) = first_item(clause.value);
        let (description, _, scope) = first_item(rest);
        let (child, parent, annotations) =
            (self.relation(id), self.property(tag, line), self.qualifiers(clause));
        self.collector.state(NonLogical::SubAnnotationPropertyOf(child, parent), annotations, line);
        let description = self.remark(if tag == "subsetdef" { "comment" } else { "name" }, description, line);
        self.assert(Value::Iri(child), description, line);
        if !scope.is_empty() {
            let scope = plain(self.property("scope", line), Value::Iri(self.property(scope, line)));
            self.assert(Value::Iri(child), scope, line);
        }
    }

    /// Records what a stanza says without a clause, and gives the subject of its annotations.
    pub fn record_stanza(&mut self, stanza: &Stanza, iri: &str) -> Option<Value> {
        let subject = self.collector.is_lossless().then(|| self.collector.recorded_name(iri))?;
        let is_shorthand = stanza.kind == StanzaKind::Typedef && self.identifiers.is_shorthand(self.id);
        let namespace =
            self.default_namespace.filter(|_| self.file.tagged(stanza, "namespace").next().is_none());
        for (tag, text) in [("shorthand", is_shorthand.then_some(self.id)), ("namespace", namespace)] {
            if let Some(text) = text {
                let annotation = self.remark(tag, text, stanza.line);
                self.assert(subject, annotation, stanza.line);
            }
        }
        Some(subject)
    }

    pub fn record_clause(
        &mut self,
        subject: Option<Value>,
        kind: EntityKind,
        clause: Clause<'a>,
    ) -> Result<()> {
        match (subject, kind, clause.tag) {
            (None, ..) | (_, EntityKind::ObjectProperty, "alt_id") => {}
            (Some(Value::Iri(sub)), EntityKind::AnnotationProperty, "is_a") => {
                let sup = self.words(clause).map(|[id]| self.relation(id))?;
                let annotations = self.qualifiers(clause);
                self.collector.state(NonLogical::SubAnnotationPropertyOf(sub, sup), annotations, clause.line);
            }
            (Some(subject), ..) => {
                let annotation = self.annotation(clause);
                self.assert(subject, annotation, clause.line);
            }
        }
        Ok(())
    }

    /// Records that an entity is obsolete because it was merged into another.
    pub fn record_merger(&mut self, obsolete: &str, replacement: &str, line: u32) {
        if !self.collector.is_lossless() {
            return;
        }
        let collector = &mut *self.collector;
        let (subject, truth) =
            (collector.recorded_name(obsolete), collector.recorded_literal("true", BOOLEAN, ""));
        let mut term = |number| collector.recorded_iri(&format!("{OBO}IAO_{number}"));
        let [replaced_by, reason, terms_merged] = ["0100001", "0000231", "0000227"].map(&mut term);
        let annotations = [
            plain(collector.recorded_iri(DEPRECATED), truth),
            plain(replaced_by, collector.recorded_name(replacement)),
            plain(reason, Value::Iri(terms_merged)),
        ];
        annotations.into_iter().for_each(|annotation| self.assert(subject, annotation, line));
    }
}

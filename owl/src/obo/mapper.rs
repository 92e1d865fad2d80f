//! What the mapping of one clause needs to know of the whole file.

use absorb_kb::syntax::ClassExpr;
use absorb_kb::{ClassId, IndividualId, Role};
use rustc_hash::{FxHashMap, FxHashSet};

use super::clause::{Clause, cross_reference};
use super::identifiers::Identifiers;
use super::syntax::File;
use super::tags::StanzaKind;
use crate::collector::{Collector, digest};
use crate::error::{LoadError, Result, shorten};
use crate::input::Input;
use crate::record::IriId;
use crate::warning::WarningKind;

pub(super) struct Mapper<'a> {
    pub file: &'a File,
    pub input: &'a Input<'a>,
    pub collector: &'a mut Collector,
    pub identifiers: Identifiers<'a>,
    /// The identifier of the stanza being mapped.
    pub id: &'a str,
    /// The identifiers of all relations that have a stanza.
    pub relations: FxHashSet<&'a str>,
    /// The IRIs of those that are for annotation.
    annotation_relations: FxHashSet<String>,
    /// Relations that hold between classes as individuals.
    pub class_level_relations: FxHashSet<&'a str>,
    /// The relation through which each logical definition is meant.
    pub view: Option<&'a str>,
    pub default_namespace: Option<&'a str>,
    /// The annotation property of each tag that has been recorded.
    pub properties: FxHashMap<&'a str, IriId>,
}

impl<'a> Mapper<'a> {
    /// Notes what changes the reading of identifiers and of the terms that use a relation.
    pub fn new(file: &'a File, input: &'a Input<'a>, collector: &'a mut Collector) -> Result<Self> {
        let setting = |tag| file.tagged(&file.stanzas[0], tag).next().map(|clause| clause.value);
        let mut mapper = Self {
            file,
            input,
            collector,
            identifiers: Identifiers::new(setting("ontology")),
            id: "",
            relations: FxHashSet::default(),
            annotation_relations: FxHashSet::default(),
            class_level_relations: FxHashSet::default(),
            view: setting("logical-definition-view-relation"),
            default_namespace: setting("default-namespace"),
            properties: FxHashMap::default(),
        };
        for clause in file.tagged(&file.stanzas[0], "idspace") {
            let mut words = clause.words();
            let (prefix, namespace) = words
                .next()
                .zip(words.next())
                .ok_or_else(|| mapper.error(clause, "must have a prefix and an IRI"))?;
            mapper.identifiers.spaces.insert(prefix, namespace);
            mapper.collector.prefix(prefix, namespace);
        }
        for stanza in file.stanzas.iter().filter(|stanza| stanza.kind == StanzaKind::Typedef) {
            let id = file.id(stanza);
            let is_set = |tag| file.tagged(stanza, tag).any(|clause| clause.truth() == Some(true));
            for xref in file.tagged(stanza, "xref").map(|clause| cross_reference(clause.value).0) {
                if !xref.is_empty() {
                    mapper.identifiers.cross_reference(id, xref);
                }
            }
            mapper.relations.insert(id);
            mapper
                .annotation_relations
                .extend(is_set("is_metadata_tag").then(|| mapper.identifiers.relation(id)));
            mapper.class_level_relations.extend(is_set("is_class_level").then_some(id));
        }
        Ok(mapper)
    }

    pub fn is_for_annotation(&self, relation: &str) -> bool {
        !self.annotation_relations.is_empty()
            && self.annotation_relations.contains(&self.identifiers.relation(relation))
    }

    pub fn error(&self, clause: Clause<'_>, message: &str) -> LoadError {
        let message = format!("`{}: {}` {message}", shorten(clause.tag), shorten(clause.value));
        LoadError::new(self.input.name(), clause.line, message)
    }

    pub fn report(&mut self, clause: Clause<'_>) {
        let wording = digest((self.id, clause.tag, clause.value, clause.qualifiers().collect::<Vec<_>>()));
        let words: Vec<_> = clause.words().take(12).map(shorten).collect();
        let example = || Some(format!("{}: {} (line {})", shorten(clause.tag), words.join(" "), clause.line));
        self.collector.pass_over(WarningKind::UnmappedClauses, Some(wording), clause.line, example);
    }

    pub fn words<const N: usize>(&self, clause: Clause<'a>) -> Result<[&'a str; N]> {
        let mut words = clause.words();
        let found = std::array::from_fn(|_| words.next().unwrap_or_default());
        if found.contains(&"") || words.next().is_some() {
            let error = self
                .error(clause, if N == 1 { "must have one identifier" } else { "must have two identifiers" });
            return Err(error.hint("a comment starts with `!`"));
        }
        Ok(found)
    }

    pub fn class(&mut self, id: &str) -> ClassId {
        self.collector.vocabulary().classes.intern(&self.identifiers.iri(id))
    }

    pub fn class_expr(&mut self, id: &str) -> ClassExpr {
        ClassExpr::Class(self.class(id))
    }

    pub fn role(&mut self, id: &str) -> Role {
        self.collector.vocabulary().object_properties.intern(&self.identifiers.relation(id)).role()
    }

    pub fn individual(&mut self, id: &str) -> IndividualId {
        self.collector.individual(&self.identifiers.iri(id))
    }

    pub fn only_class(&mut self, clause: Clause<'a>) -> Result<ClassExpr> {
        self.words(clause).map(|[id]| self.class_expr(id))
    }

    pub fn only_role(&mut self, clause: Clause<'a>) -> Result<Role> {
        self.words(clause).map(|[id]| self.role(id))
    }
}

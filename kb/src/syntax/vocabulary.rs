//! The names and literals of an ontology.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Entity, Interner};
use crate::{ClassId, DataPropertyId, DatatypeId, IndividualId, LiteralId, ObjectPropertyId};

/// The OWL namespace.
pub const OWL: &str = "http://www.w3.org/2002/07/owl#";
/// The RDF namespace.
pub const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
/// The RDF Schema namespace.
pub const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
/// The XML Schema namespace.
pub const XSD: &str = "http://www.w3.org/2001/XMLSchema#";

/// A literal as written.
///
/// A plain string has the datatype `xsd:string`. A string with a language has the datatype
/// `rdf:PlainLiteral` and the lexical form `text@language`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Literal<'a> {
    /// The lexical form.
    pub lexical: &'a str,
    /// The datatype.
    pub datatype: DatatypeId,
}

/// Full IRIs by kind of entity. The built-in entities hold the first ids of their kinds.
#[derive(Clone, Debug)]
pub struct Vocabulary {
    /// Class IRIs.
    pub classes: Interner<ClassId>,
    /// Object property IRIs.
    pub object_properties: Interner<ObjectPropertyId>,
    /// Data property IRIs.
    pub data_properties: Interner<DataPropertyId>,
    /// Individual IRIs. The name of an anonymous individual starts with `_:` and is unique across files.
    pub individuals: Interner<IndividualId>,
    /// Datatype IRIs.
    pub datatypes: Interner<DatatypeId>,
    /// IRIs that are declared as annotation properties. They are no entities; a later document needs them
    /// to tell its annotations from its assertions.
    pub annotation_properties: Interner<u32>,
    /// Further names by which a user may ask for an entity, each with its IRI.
    pub aliases: Vec<(String, String)>,
    /// Whether entities are shown by their IRIs, and not by labels or local names.
    pub shows_iris: bool,
    /// Digests of the documents, and of the rules, triples and clauses that the readers left out. What a
    /// conclusion says in the same words follows, whether it can be checked or not.
    pub wordings: FxHashSet<u64>,
    deprecated: Interner<u32>,
    texts: Interner<u32>,
    literals: IndexSet<(u32, DatatypeId), FxBuildHasher>,
    labelled: Interner<u32>,
    /// Each label, and whether it is foreign.
    labels: Vec<(u32, bool)>,
}

impl Default for Vocabulary {
    fn default() -> Self {
        fn built_in<Id: From<u32> + Into<u32>>(names: &[(&str, &str)]) -> Interner<Id> {
            let mut interner = Interner::default();
            for (namespace, local) in names {
                interner.intern(&format!("{namespace}{local}"));
            }
            interner
        }
        Self {
            classes: built_in(&[(OWL, "Thing"), (OWL, "Nothing")]),
            object_properties: built_in(&[(OWL, "topObjectProperty"), (OWL, "bottomObjectProperty")]),
            data_properties: built_in(&[(OWL, "topDataProperty"), (OWL, "bottomDataProperty")]),
            individuals: Interner::default(),
            datatypes: built_in(&[(RDFS, "Literal"), (XSD, "string"), (RDF, "PlainLiteral")]),
            annotation_properties: Interner::default(),
            aliases: Vec::new(),
            shows_iris: false,
            wordings: FxHashSet::default(),
            deprecated: Interner::default(),
            texts: Interner::default(),
            literals: IndexSet::default(),
            labelled: Interner::default(),
            labels: Vec::new(),
        }
    }
}

impl Vocabulary {
    /// The id of a literal, which is added if it is new.
    pub fn intern_literal(&mut self, lexical: &str, datatype: DatatypeId) -> LiteralId {
        let text = self.texts.intern(lexical);
        LiteralId(self.literals.insert_full((text, datatype)).0 as u32)
    }

    /// The literal behind `id`.
    pub fn literal(&self, id: LiteralId) -> Literal<'_> {
        let (text, datatype) = self.literals[id.index()];
        Literal { lexical: self.texts.name(text), datatype }
    }

    /// How many literals there are.
    pub fn literal_count(&self) -> usize {
        self.literals.len()
    }

    /// Whether an individual has no IRI.
    pub fn is_anonymous(&self, individual: IndividualId) -> bool {
        self.individuals.name(individual).starts_with("_:")
    }

    /// The individuals that have an IRI.
    pub fn named_individuals(&self) -> impl Iterator<Item = IndividualId> {
        self.individuals.ids().filter(|&individual| !self.is_anonymous(individual))
    }

    /// The IRI of an entity.
    pub fn iri(&self, entity: Entity) -> &str {
        match entity {
            Entity::Class(id) => self.classes.name(id),
            Entity::ObjectProperty(id) => self.object_properties.name(id),
            Entity::DataProperty(id) => self.data_properties.name(id),
            Entity::Individual(id) => self.individuals.name(id),
            Entity::Datatype(id) => self.datatypes.name(id),
        }
    }

    /// Sets the label of an IRI, in place of any earlier one. A foreign one is not in the reader's language.
    pub fn set_label(&mut self, iri: &str, label: &str, is_foreign: bool) {
        let label = (self.texts.intern(label), is_foreign);
        let position = self.labelled.intern(iri) as usize;
        match self.labels.get_mut(position) {
            Some(earlier) => *earlier = label,
            None => self.labels.push(label),
        }
    }

    /// The label of an IRI.
    pub fn label(&self, iri: &str) -> Option<&str> {
        self.labelled.get(iri).map(|position| self.texts.name(self.labels[position as usize].0))
    }

    /// Whether the label of an IRI is not in the reader's language.
    pub fn has_foreign_label(&self, iri: &str) -> bool {
        self.labelled.get(iri).is_some_and(|position| self.labels[position as usize].1)
    }

    /// Notes that an IRI should no longer be used.
    pub fn deprecate(&mut self, iri: &str) {
        self.deprecated.intern(iri);
    }

    /// Whether a document says that an IRI should no longer be used.
    pub fn is_deprecated(&self, iri: &str) -> bool {
        self.deprecated.get(iri).is_some()
    }
}

//! What a reasoner hands back. All of it is owned, and outlives the reasoner.

use std::fmt;

use absorb_kb::AxiomId;
use absorb_kb::syntax::{Entity, Ontology, Vocabulary};
use absorb_owl::manchester::Renderer;

use crate::Location;

/// A class, property or individual. Names are ordered by IRI.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name {
    iri: String,
    label: Option<String>,
    shown: String,
    is_deprecated: bool,
}

impl Name {
    pub(crate) fn new(names: &Vocabulary, renderer: &Renderer, entity: Entity) -> Self {
        let iri = names.iri(entity);
        Self {
            iri: iri.to_owned(),
            label: names.label(iri).map(str::to_owned),
            shown: renderer.name(entity),
            is_deprecated: names.is_deprecated(iri),
        }
    }

    /// The names of `entities`, in order.
    pub(crate) fn sorted(
        names: &Vocabulary,
        renderer: &Renderer,
        entities: impl IntoIterator<Item = Entity>,
    ) -> Vec<Self> {
        let mut sorted: Vec<_> =
            entities.into_iter().map(|entity| Self::new(names, renderer, entity)).collect();
        sorted.sort();
        sorted
    }

    /// The full IRI, which any question accepts in place of a class.
    pub fn iri(&self) -> &str {
        &self.iri
    }

    /// The `rdfs:label`.
    pub fn label(&self) -> Option<&str> {
        self.label.as_deref()
    }

    /// Whether a document marks it as deprecated or obsolete.
    pub fn is_deprecated(&self) -> bool {
        self.is_deprecated
    }

    /// As a list shows it.
    pub(crate) fn marked(&self) -> String {
        marked(self.shown.clone(), self.is_deprecated)
    }

    pub(crate) fn to_json(&self) -> serde_json::Value {
        let mut json = serde_json::json!({ "iri": self.iri, "label": self.label });
        if self.is_deprecated {
            json["deprecated"] = true.into();
        }
        json
    }
}

/// A name as a list or tree shows it.
pub(crate) fn marked(name: String, is_deprecated: bool) -> String {
    if is_deprecated { name + " (deprecated)" } else { name }
}

/// The label, or else a short name. Any question accepts it in place of a class.
impl fmt::Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.shown)
    }
}

/// An axiom as its author wrote it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement {
    text: String,
    location: Option<Location>,
}

impl Statement {
    pub(crate) fn new(ontology: &Ontology, renderer: &Renderer, id: AxiomId) -> Self {
        let place = ontology.locations[id.index()];
        let location = ontology.files.get(place.file as usize).map(|file| Location::new(file, place.line));
        Self { text: renderer.axiom(&ontology.axioms[id.index()]), location }
    }

    /// Where it was written.
    pub fn location(&self) -> Option<&Location> {
        self.location.as_ref()
    }
}

/// Manchester syntax with labels. The alternate form, `{:#}`, puts the location first.
impl fmt::Display for Statement {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.location {
            Some(location) if formatter.alternate() => write!(formatter, "{location}: {}", self.text),
            _ => formatter.pad(&self.text),
        }
    }
}

/// Axioms that entail a claim, and no longer do once any of them is dropped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Justification {
    axioms: Vec<Statement>,
}

impl Justification {
    pub(crate) fn all(ontology: &Ontology, renderer: &Renderer, found: &[Vec<AxiomId>]) -> Vec<Self> {
        let statement = |&id: &AxiomId| Statement::new(ontology, renderer, id);
        found.iter().map(|ids| Self { axioms: ids.iter().map(statement).collect() }).collect()
    }

    /// The axioms, those nearest to the claim first. A tautology has none.
    pub fn axioms(&self) -> &[Statement] {
        &self.axioms
    }
}

/// An unsatisfiable class whose justification holds no smaller one for any other class.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RootCause {
    class: Name,
    justifications: Vec<Justification>,
    followers: Vec<Name>,
}

impl RootCause {
    pub(crate) fn new(ontology: &Ontology, renderer: &Renderer, root: &absorb_reasoner::RootCause) -> Self {
        let names = &ontology.vocabulary;
        Self {
            class: Name::new(names, renderer, Entity::Class(root.class)),
            justifications: Justification::all(ontology, renderer, &root.justifications),
            followers: Name::sorted(names, renderer, root.followers.iter().copied().map(Entity::Class)),
        }
    }

    /// The class.
    pub fn class(&self) -> &Name {
        &self.class
    }

    /// Why it is unsatisfiable; at least one.
    pub fn justifications(&self) -> &[Justification] {
        &self.justifications
    }

    /// The classes that are unsatisfiable because this one is.
    pub fn followers(&self) -> &[Name] {
        &self.followers
    }
}

//! Ontologies as their authors wrote them: the OWL 2 structural model over interned names.

mod axiom;
mod interner;
mod rule;
mod vocabulary;
mod walk;

pub use axiom::{Axiom, ClassExpr, DataRange, Entity, Facet};
pub use interner::Interner;
pub use rule::{Argument, Atom, Rule};
pub use vocabulary::{Literal, OWL, RDF, RDFS, Vocabulary, XSD};
pub use walk::Symbol;

use crate::AxiomId;

/// The deepest nesting of expressions that a reader lets through. Code may recurse on an expression
/// while it runs on a stack of [`STACK_BYTES`](crate::STACK_BYTES).
pub const MAX_NESTING: usize = 10_000;

/// The largest cardinality that a reader lets through.
pub const MAX_CARDINALITY: u32 = u32::MAX - 1;

/// Where an axiom was written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Location {
    /// A position in [`Ontology::files`].
    pub file: u32,
    /// The line, counted from 1; 0 where it is not known.
    pub line: u32,
}

/// The logical content of one or more documents, with their imports.
#[derive(Clone, Debug, Default)]
pub struct Ontology {
    /// The ontology IRI of the first document.
    pub iri: Option<String>,
    /// Every name that is declared or used.
    pub vocabulary: Vocabulary,
    /// The logical axioms, in the order read.
    pub axioms: Vec<Axiom>,
    /// Where each of `axioms` was written.
    pub locations: Vec<Location>,
    /// The documents, as the user would name them.
    pub files: Vec<String>,
    /// Prefix names, without the colon, and their namespaces.
    pub prefixes: Vec<(String, String)>,
    /// The [properties that mix dates](crate::properties_that_mix_dates), if derived axioms must not change them.
    pub mixed_dates: Option<Vec<crate::DataPropertyId>>,
}

impl Ontology {
    /// Appends an axiom.
    pub fn push(&mut self, axiom: Axiom, location: Location) -> AxiomId {
        self.axioms.push(axiom);
        self.locations.push(location);
        AxiomId(self.axioms.len() as u32 - 1)
    }

    /// The SWRL rules among the axioms, with their ids.
    pub fn rules(&self) -> impl Iterator<Item = (AxiomId, &Rule)> {
        self.numbered_axioms().filter_map(|(id, axiom)| match axiom {
            Axiom::Rule(rule) => Some((id, &**rule)),
            _ => None,
        })
    }

    /// The axioms with their ids.
    pub fn numbered_axioms(&self) -> impl Iterator<Item = (AxiomId, &Axiom)> {
        (0..).map(AxiomId).zip(&self.axioms)
    }
}

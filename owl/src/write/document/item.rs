//! What a document consists of.

use absorb_kb::syntax::{Axiom, Vocabulary};

use crate::record::{Annotation, EntityKind, Header, IriId, NonLogical, Record};

/// One document of an ontology, ready to be written.
#[derive(Clone, Debug)]
pub struct Document<'a> {
    /// The names and literals of the logical axioms and rules.
    pub vocabulary: &'a Vocabulary,
    /// The names and literals of all else.
    pub record: &'a Record,
    /// Its IRIs, imports, prefixes and annotations.
    pub header: &'a Header,
    /// Its axioms, in any order. Repeats are written once.
    pub items: Vec<Item<'a>>,
    /// What its imports declare, and it need not.
    pub imported: Vec<(EntityKind, IriId)>,
}

/// An axiom with its annotations.
#[derive(Clone, Copy, Debug)]
pub struct Item<'a> {
    /// The axiom.
    pub content: Content<'a>,
    /// What is said about it.
    pub annotations: &'a [Annotation],
}

/// An axiom of any kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content<'a> {
    /// One that the reasoner uses.
    Logical(&'a Axiom),
    /// A rule, or an axiom without logical meaning.
    Other(&'a NonLogical),
}

/// An axiom as it is written: with sorted operands, over a vocabulary whose ids are in the order of its IRIs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Entry<'a> {
    Declaration(EntityKind, &'a str),
    Logical(Box<Axiom>),
    /// Never a declaration. A rule is over the document's own vocabulary.
    Other(&'a NonLogical),
}

//! What documents say besides their logical axioms. With the [`Ontology`] it is all that they say.
//!
//! [`Ontology`]: absorb_kb::syntax::Ontology

use absorb_kb::syntax::{Interner, Location, Rule, Vocabulary};
use absorb_kb::{AxiomId, LiteralId};
use rustc_hash::{FxHashMap, FxHashSet};

/// A position in [`Record::iris`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct IriId(pub u32);

impl From<u32> for IriId {
    fn from(number: u32) -> Self {
        Self(number)
    }
}

impl From<IriId> for u32 {
    fn from(id: IriId) -> Self {
        id.0
    }
}

/// The headers, annotations, declarations and rules of the documents of an ontology.
#[derive(Clone, Debug, Default)]
pub struct Record {
    /// The IRIs, and the names of anonymous individuals as the ontology's vocabulary has them.
    pub iris: Interner<IriId>,
    /// The literals of annotations. They outweigh the logic, so they stay out of the reasoner's vocabulary.
    pub literals: Vocabulary,
    /// One for each of the ontology's files.
    pub headers: Vec<Header>,
    /// The annotations of the logical axioms that have any. An axiom that is stated with two sets of
    /// annotations is in the ontology twice.
    pub axiom_annotations: FxHashMap<AxiomId, Annotations>,
    /// The datatypes that RDF restricts under their own names. The OWL API sees no definition in that, and would
    /// see a new one in any other spelling.
    pub described_datatypes: FxHashSet<String>,
    /// The other axioms, in the order read and with repeats.
    pub statements: Vec<Statement>,
}

/// What a document says about itself.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Header {
    /// The ontology IRI.
    pub iri: Option<String>,
    /// The version IRI.
    pub version: Option<String>,
    /// The imports as they are written.
    pub imports: Vec<String>,
    /// Prefix names, without the colon, and their namespaces. A name that is declared again is listed again.
    pub prefixes: Vec<(String, String)>,
    /// The annotations of the ontology.
    pub annotations: Vec<Annotation>,
}

/// The annotations of an axiom or of another annotation.
pub type Annotations = Box<[Annotation]>;

/// A property and its value.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Annotation {
    /// The annotation property.
    pub property: IriId,
    /// Its value.
    pub value: Value,
    /// What is said about this annotation.
    pub annotations: Annotations,
}

/// The subject or value of an annotation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    /// An IRI.
    Iri(IriId),
    /// An anonymous individual.
    Anonymous(IriId),
    /// A literal of [`Record::literals`]; never a subject.
    Literal(LiteralId),
}

/// An axiom without logical meaning, or a rule, which a document keeps even where the reasoner ignores it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement {
    /// What it says.
    pub content: NonLogical,
    /// What is said about it.
    pub annotations: Annotations,
    /// Where it was written.
    pub location: Location,
}

/// The kinds of entity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[expect(missing_docs, reason = "named as in OWL 2")]
pub enum EntityKind {
    Class,
    ObjectProperty,
    DataProperty,
    AnnotationProperty,
    NamedIndividual,
    Datatype,
}

/// The content of a [`Statement`]. Operands are in the order of functional syntax.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "named as in OWL 2")]
pub enum NonLogical {
    Declaration(EntityKind, IriId),
    AnnotationAssertion { property: IriId, subject: Value, value: Value },
    SubAnnotationPropertyOf(IriId, IriId),
    AnnotationPropertyDomain(IriId, IriId),
    AnnotationPropertyRange(IriId, IriId),
    Rule(Box<Rule>),
}

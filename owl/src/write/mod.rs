//! Writers. Each fills a buffer that is handed on between axioms.

mod functional;
mod tree;

use std::io::{self, Write};
use std::path::Path;

use absorb_kb::syntax::{Axiom, Entity, Ontology, Vocabulary};
use absorb_kb::{DatatypeId, LiteralId};

use crate::iri::STANDARD_PREFIXES;

const BUFFER: usize = 64 << 10;

/// A syntax that absorb writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// OWL 2 functional syntax.
    Functional,
    /// OWL/XML.
    OwlXml,
    /// RDF/XML.
    RdfXml,
    /// Turtle.
    Turtle,
    /// The axioms as JSON trees.
    Json,
    /// A Graphviz drawing of the axioms.
    Dot,
}

impl Format {
    /// The format that the extension of `path` stands for.
    pub fn from_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "ofn" => Some(Self::Functional),
            "owx" => Some(Self::OwlXml),
            "owl" | "rdf" | "xml" => Some(Self::RdfXml),
            "ttl" => Some(Self::Turtle),
            "json" => Some(Self::Json),
            "dot" | "gv" => Some(Self::Dot),
            _ => None,
        }
    }
}

/// Writes `axioms` as an ontology without an IRI, with the names of `ontology`. `out` needs no buffer.
///
/// Only the RDF formats declare entities, and only those that occur: RDF cannot be read without.
pub fn write(out: &mut dyn Write, format: Format, ontology: &Ontology, axioms: &[Axiom]) -> io::Result<()> {
    Document { ontology, axioms, is_complete: false }.write(out, format)
}

/// Like [`write()`], with the IRI of `ontology`, a declaration of each of its entities, and their labels.
pub fn write_document(
    out: &mut dyn Write,
    format: Format,
    ontology: &Ontology,
    axioms: &[Axiom],
) -> io::Result<()> {
    Document { ontology, axioms, is_complete: true }.write(out, format)
}

#[derive(Clone, Copy)]
struct Document<'a> {
    ontology: &'a Ontology,
    axioms: &'a [Axiom],
    is_complete: bool,
}

/// A syntax that is written one statement after the other.
trait Statements {
    fn buffer(&mut self) -> &mut String;

    fn start(&mut self, iri: Option<&str>);

    fn declare(&mut self, entity: Entity, label: Option<&str>);

    fn axiom(&mut self, axiom: &Axiom);

    fn end(&mut self);
}

impl Document<'_> {
    fn write(self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        let vocabulary = &self.ontology.vocabulary;
        let declared = if self.is_complete { entities(vocabulary).collect() } else { Vec::new() };
        match format {
            Format::Functional => self.stream(out, functional::Functional::new(vocabulary), declared),
            _ => Err(io::Error::other(format!("{format:?} is not written yet"))),
        }
    }

    fn stream(
        self,
        out: &mut dyn Write,
        mut syntax: impl Statements,
        declared: Vec<Entity>,
    ) -> io::Result<()> {
        let vocabulary = &self.ontology.vocabulary;
        let mut hand_on = |buffer: &mut String, least: usize| {
            if buffer.len() >= least {
                out.write_all(buffer.as_bytes())?;
                buffer.clear();
            }
            io::Result::Ok(())
        };
        syntax.start(self.ontology.iri.as_deref().filter(|_| self.is_complete));
        for entity in declared.into_iter().filter(|&entity| needs_declaration(vocabulary, entity)) {
            syntax.declare(entity, vocabulary.label(vocabulary.iri(entity)).filter(|_| self.is_complete));
            hand_on(syntax.buffer(), BUFFER)?;
        }
        for axiom in self.axioms {
            syntax.axiom(axiom);
            hand_on(syntax.buffer(), BUFFER)?;
        }
        syntax.end();
        hand_on(syntax.buffer(), 0)?;
        out.flush()
    }
}

/// Every entity, kind by kind.
pub(crate) fn entities(vocabulary: &Vocabulary) -> impl Iterator<Item = Entity> + use<> {
    (vocabulary.classes.ids().map(Entity::Class))
        .chain(vocabulary.object_properties.ids().map(Entity::ObjectProperty))
        .chain(vocabulary.data_properties.ids().map(Entity::DataProperty))
        .chain(vocabulary.datatypes.ids().map(Entity::Datatype))
        .chain(vocabulary.individuals.ids().map(Entity::Individual))
}

/// Whether an entity is neither built in nor anonymous.
pub(crate) fn needs_declaration(vocabulary: &Vocabulary, entity: Entity) -> bool {
    let iri = vocabulary.iri(entity);
    match entity {
        Entity::Class(id) => id.index() > 1,
        Entity::ObjectProperty(id) => id.index() > 1,
        Entity::DataProperty(id) => id.index() > 1,
        Entity::Individual(id) => !vocabulary.is_anonymous(id),
        Entity::Datatype(_) => !STANDARD_PREFIXES.iter().any(|(_, namespace)| iri.starts_with(namespace)),
    }
}

/// A literal as the syntaxes spell it.
#[derive(Clone, Copy)]
pub(crate) enum Spelling<'a> {
    Plain(&'a str),
    /// The text and its language.
    Tagged(&'a str, &'a str),
    /// The text and the IRI of its datatype.
    Typed(&'a str, &'a str),
}

impl<'a> Spelling<'a> {
    pub fn of(vocabulary: &'a Vocabulary, id: LiteralId) -> Self {
        let literal = vocabulary.literal(id);
        let is_tag = |tag: &str| tag.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
        match (literal.datatype, literal.lexical.rsplit_once('@')) {
            (DatatypeId::STRING, _) => Self::Plain(literal.lexical),
            (DatatypeId::PLAIN_LITERAL, Some((text, ""))) => Self::Plain(text),
            (DatatypeId::PLAIN_LITERAL, Some((text, language))) if is_tag(language) => {
                Self::Tagged(text, language)
            }
            (datatype, _) => Self::Typed(literal.lexical, vocabulary.datatypes.name(datatype)),
        }
    }

    pub fn text(self) -> &'a str {
        let (Self::Plain(text) | Self::Tagged(text, _) | Self::Typed(text, _)) = self;
        text
    }
}

/// Appends `text`, and has `escape` write each ASCII character that `is_special`.
#[inline]
pub(crate) fn push_escaped(
    out: &mut String,
    text: &str,
    is_special: impl Fn(u8) -> bool,
    escape: impl Fn(&mut String, char),
) {
    // Without an early exit this test compiles to vector instructions.
    if !text.bytes().fold(false, |found, byte| found | is_special(byte)) {
        return out.push_str(text);
    }
    for character in text.chars() {
        if character.is_ascii() && is_special(character as u8) {
            escape(out, character)
        } else {
            out.push(character)
        }
    }
}

/// Appends a string in double quotes, as functional and Manchester syntax write it.
pub(crate) fn push_quoted(out: &mut String, text: &str) {
    out.push('"');
    push_escaped(
        out,
        text,
        |byte| matches!(byte, b'"' | b'\\'),
        |out, character| out.extend(['\\', character]),
    );
    out.push('"');
}

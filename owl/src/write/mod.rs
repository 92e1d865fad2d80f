//! Writers. Each fills a buffer that is handed on between axioms.

mod document;
mod dot;
mod functional;
mod json;
mod owl_xml;
mod rdf;
mod resources;
mod rule_resources;
mod tree;

use std::io::{self, Write};
use std::path::Path;

use absorb_kb::syntax::{Axiom, Entity, Ontology};

pub use self::document::{Content, Document, Item, sort_operands};
use crate::entity::{entities, needs_declaration};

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
    Extract { ontology, axioms, is_complete: false }.write(out, format)
}

/// Like [`write()`], with the IRI of `ontology`, a declaration of each of its entities, and their labels.
pub fn write_document(
    out: &mut dyn Write,
    format: Format,
    ontology: &Ontology,
    axioms: &[Axiom],
) -> io::Result<()> {
    Extract { ontology, axioms, is_complete: true }.write(out, format)
}

/// Logical axioms, without the annotations that a [`Document`] has.
#[derive(Clone, Copy)]
struct Extract<'a> {
    ontology: &'a Ontology,
    axioms: &'a [Axiom],
    is_complete: bool,
}

/// A syntax that is written one statement after the other.
trait Statements {
    fn buffer(&mut self) -> &mut String;

    /// Fails if the buffer holds what the syntax cannot.
    fn check(&self) -> io::Result<()> {
        Ok(())
    }

    fn start(&mut self, iri: Option<&str>);

    fn declare(&mut self, entity: Entity, label: Option<&str>);

    fn axiom(&mut self, axiom: &Axiom);

    fn end(&mut self);
}

impl Extract<'_> {
    fn write(self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        let vocabulary = &self.ontology.vocabulary;
        let declared = match format {
            _ if self.is_complete => entities(vocabulary).collect(),
            Format::RdfXml | Format::Turtle => tree::signature(self.axioms, vocabulary),
            _ => Vec::new(),
        };
        let syntax: &mut dyn Statements = match format {
            Format::Functional => &mut functional::Functional::new(vocabulary),
            Format::OwlXml => &mut owl_xml::OwlXml { vocabulary, out: String::new() },
            Format::RdfXml => &mut rdf::Rdf::<rdf::RdfXml>::new(vocabulary),
            Format::Turtle => &mut rdf::Rdf::<rdf::Turtle>::new(vocabulary),
            Format::Json => &mut json::Json::new(vocabulary),
            Format::Dot => &mut dot::Dot::new(self.ontology),
        };
        let mut hand_on = |syntax: &mut dyn Statements, least: usize| {
            if syntax.buffer().len() >= least {
                syntax.check()?;
                out.write_all(syntax.buffer().as_bytes())?;
                syntax.buffer().clear();
            }
            io::Result::Ok(())
        };
        syntax.start(self.ontology.iri.as_deref().filter(|_| self.is_complete));
        for entity in declared.into_iter().filter(|&entity| needs_declaration(vocabulary, entity)) {
            syntax.declare(entity, vocabulary.label(vocabulary.iri(entity)).filter(|_| self.is_complete));
            hand_on(syntax, BUFFER)?;
        }
        for axiom in self.axioms {
            syntax.axiom(axiom);
            hand_on(syntax, BUFFER)?;
        }
        syntax.end();
        hand_on(syntax, 0)?;
        out.flush()
    }
}

//! Hands each document to its reader.
//!
//! RDF and Manchester syntax cannot be understood without the declarations of all imports, so their
//! axioms are built last.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use absorb_kb::Control;
use absorb_kb::syntax::OWL;

use crate::collector::{Collector, Header, Loaded};
use crate::error::Result;
use crate::input::{Bytes, Input, Syntax};
use crate::iri::ontology_key;
use crate::warning::WarningKind;
use crate::xml::{Xml, split_name};
use crate::{iri, manchester, obo, rdf, structural};

const DRAFT_OWL_XML: &str = "http://www.w3.org/2006/12/owl2-xml#";

#[derive(Default)]
pub(crate) struct Documents {
    pub collector: Collector,
    /// The triples of all RDF documents.
    graph: Option<rdf::Graph>,
    manchester: Vec<manchester::Document>,
}

impl Documents {
    pub fn new(collector: Collector) -> Self {
        Self { collector, ..Self::default() }
    }

    /// Reads a document and leaves its header in the collector.
    pub fn read(&mut self, source: Bytes<'_>, name: &str, path: &Path, control: &Control) -> Result<()> {
        self.collector.start_document(name);
        let input = Input::new(source, name, control)?;
        let guesses = input.guesses.tally.clone();
        self.dispatch(input, &iri::of_path(path))?;
        let guesses = guesses.take();
        if guesses.count > 0 {
            self.collector
                .warn_of_many(WarningKind::Encoding, guesses.count, guesses.line, || guesses.example);
        }
        Ok(())
    }

    fn dispatch(&mut self, mut input: Input<'_>, base: &str) -> Result<()> {
        match input.detect()? {
            Syntax::Functional => structural::read_functional(input, &mut self.collector),
            Syntax::Obo => obo::read(input, &mut self.collector),
            Syntax::Manchester => {
                self.manchester.push(manchester::Document::declare(input, &mut self.collector)?);
                Ok(())
            }
            Syntax::Turtle => self.read_rdf(|triples| rdf::read_turtle(input, base, triples)),
            Syntax::JsonLd => self.read_rdf(|triples| rdf::read_json_ld(input, base, triples)),
            Syntax::Xml => match Xml::open(input, base)? {
                xml if split_name(xml.name()).1.eq_ignore_ascii_case("html") => Err(xml.input.html_error()),
                xml if is_owl_xml(&xml) => structural::read_owl_xml(xml, &mut self.collector),
                xml => self.read_rdf(|triples| rdf::read_rdf_xml(xml, triples)),
            },
        }
    }

    fn read_rdf(&mut self, read: impl FnOnce(&mut rdf::Triples<'_>) -> Result<()>) -> Result<()> {
        let mut triples = rdf::Triples::new(self.graph.get_or_insert_default(), &mut self.collector);
        let outcome = read(&mut triples);
        triples.finish();
        outcome
    }

    pub fn finish(mut self, control: &Control) -> Result<Loaded> {
        if let Some(graph) = self.graph {
            rdf::map(graph, &mut self.collector, control)?;
        }
        for document in self.manchester {
            document.read_frames(&mut self.collector)?;
        }
        Ok(self.collector.finish())
    }
}

/// RDF/XML may have `owl:Ontology` as its root too, but then as a node with an identifier.
fn is_owl_xml(xml: &Xml<'_>) -> bool {
    let (prefix, local) = split_name(xml.name());
    let is_owl = |namespace| [OWL, DRAFT_OWL_XML].map(ontology_key).contains(&ontology_key(namespace));
    local == "Ontology"
        && xml.scope.namespace(prefix).is_none_or(is_owl)
        && !xml.attributes().any(|(name, _)| matches!(split_name(name).1, "about" | "ID"))
}

/// The header of a file, if its first `length` bytes give it a name.
pub(crate) fn peek(path: &Path, length: u64, control: &Control) -> Option<Header> {
    let mut documents = Documents::default();
    // The error at the cut, like any other, only ends the search.
    let _ = documents.read(Box::new(File::open(path).ok()?.take(length)), "", path, control);
    Some(documents.collector.header).filter(|header| header.iri.is_some())
}

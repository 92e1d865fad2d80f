//! Hands each document to its reader.
//!
//! RDF and Manchester syntax cannot be understood without the declarations of all imports, so their
//! axioms are built last.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use absorb_kb::Control;
use absorb_kb::syntax::{OWL, Ontology};

use crate::collector::{Collector, Header};
use crate::error::Result;
use crate::imports::key;
use crate::input::{Bytes, Input, Syntax};
use crate::warning::Warning;
use crate::xml::{Xml, split_name};
use crate::{iri, manchester, obo, rdf, structural};

#[derive(Default)]
pub(crate) struct Documents {
    pub collector: Collector,
    /// A conclusion that took an assertion for an annotation would be entailed for no reason.
    pub is_conclusion: bool,
    /// The triples of all RDF documents.
    graph: Option<rdf::Graph>,
    manchester: Vec<manchester::Document>,
}

impl Documents {
    pub fn extending(ontology: Ontology) -> Self {
        Self { collector: Collector::extending(ontology), ..Self::default() }
    }

    /// Reads a document and leaves its header in the collector.
    pub fn read(&mut self, source: Bytes<'_>, name: &str, path: &Path, control: &Control) -> Result<()> {
        self.collector.start_document(name);
        let mut input = Input::new(source, name, control)?;
        let base = iri::of_path(path);
        match input.detect()? {
            Syntax::Functional => structural::read_functional(input, &mut self.collector),
            Syntax::Obo => obo::read(input, &mut self.collector),
            Syntax::Manchester => {
                self.manchester.push(manchester::Document::declare(input, &mut self.collector)?);
                Ok(())
            }
            Syntax::Turtle => self.read_rdf(|triples| rdf::read_turtle(input, &base, triples)),
            Syntax::JsonLd => self.read_rdf(|triples| rdf::read_json_ld(input, &base, triples)),
            Syntax::Xml => match Xml::open(input, &base)? {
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

    pub fn finish(mut self, control: &Control) -> Result<(Ontology, Vec<Warning>)> {
        if let Some(graph) = self.graph {
            rdf::map(graph, self.is_conclusion, &mut self.collector, control)?;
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
    local == "Ontology"
        && xml.scope.namespace(prefix).is_none_or(|namespace| key(namespace) == key(OWL))
        && !xml.attributes().any(|(name, _)| matches!(split_name(name).1, "about" | "ID"))
}

/// The header of a file; empty if the file is no ontology.
pub(crate) fn peek(path: &Path, control: &Control) -> Header {
    // Most headers come first. The error at the cut, like any other, only ends the search.
    let header_within = |length| {
        let mut documents = Documents::default();
        let _ = documents.read(Box::new(File::open(path).ok()?.take(length)), "", path, control);
        Some(documents.collector.header).filter(|header| header.iri.is_some())
    };
    header_within(256 << 10).or_else(|| header_within(u64::MAX)).unwrap_or_default()
}

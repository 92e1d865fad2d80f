//! A document in OWL/XML.

use std::fmt::Write;
use std::io;

use absorb_kb::syntax::OWL;

use super::layout::Layout;
use super::order::sorted_imports;
use super::page::Page;
use super::prefixes::Prefixes;
use super::spell::{Attribute, Syntax};
use crate::entity::Spelling;
use crate::escape::{push_xml_attribute, push_xml_text};
use crate::iri::{STANDARD_PREFIXES, XML};
use crate::record::{EntityKind, Header};
use crate::write::tree::kind_name;

struct OwlXml<'a, 'b> {
    page: Page<'a>,
    prefixes: Prefixes,
    /// The IRI that a fragment alone is relative to.
    base: Option<&'b str>,
    depth: usize,
}

pub(super) fn write(page: Page<'_>, layout: &Layout<'_>) -> io::Result<()> {
    let (header, names) = (layout.header, layout.names());
    let base = header.iri.as_deref().filter(|iri| !iri.contains('#'));
    let mut out = OwlXml { page, prefixes: Prefixes::new(&header.prefixes), base, depth: 1 };
    out.header(header);
    for annotation in names.order.sorted(&header.annotations) {
        names.spell_annotation(&mut out, annotation);
    }
    for placed in &layout.axioms {
        names.spell(&mut out, &placed.entry, placed.annotations);
        out.page.turn()?;
    }
    out.page.push(["\n</Ontology>\n"]);
    out.page.finish()
}

impl OwlXml<'_, '_> {
    fn header(&mut self, header: &Header) {
        let [_, rdf, rdfs, xsd] = STANDARD_PREFIXES;
        self.page.start_xml("Ontology", [("", OWL), rdf, ("xml", XML), xsd, rdfs].into_iter(), self.base);
        for (attribute, iri) in [("ontologyIRI", &header.iri), ("versionIRI", &header.version)] {
            if let Some(iri) = iri {
                self.page.new_line(4);
                self.page.xml_iri(attribute, iri);
            }
        }
        self.page.push([">"]);
        for (name, namespace) in self.prefixes.iter() {
            self.page.push(["\n    <Prefix name=\"", name, "\""]);
            self.page.xml_iri("IRI", namespace);
            self.page.push(["/>"]);
        }
        sorted_imports(header).into_iter().for_each(|import| self.text_element("Import", import));
    }

    fn start_tag(&mut self, name: &str) {
        self.page.new_line(4 * self.depth);
        self.page.push(["<", name]);
    }

    fn text_element(&mut self, name: &str, text: &str) {
        self.start_tag(name);
        self.page.push([">"]);
        push_xml_text(&mut self.page.text, text);
        self.page.push(["</", name, ">"]);
    }

    /// How `iri` is written, and whether that is with a prefix.
    fn shorten(&mut self, iri: &str) -> (String, bool) {
        let fragment = self.base.and_then(|base| iri.strip_prefix(base)).filter(|rest| rest.starts_with('#'));
        self.page.require_absolute(iri);
        match (fragment, self.prefixes.shorten(iri)) {
            (None, Some((prefix, local))) if !prefix.is_empty() => (format!("{prefix}:{local}"), true),
            _ => (fragment.unwrap_or(iri).to_owned(), false),
        }
    }

    fn named(&mut self, element: &str, iri: &str) {
        let (text, has_prefix) = self.shorten(iri);
        self.start_tag(element);
        push_xml_attribute(&mut self.page.text, if has_prefix { "abbreviatedIRI" } else { "IRI" }, &text);
        self.page.push(["/>"]);
    }
}

impl Syntax<'_> for OwlXml<'_, '_> {
    fn open(&mut self, name: &str, attribute: Option<Attribute<'_>>) {
        if name.is_empty() {
            return;
        }
        self.start_tag(name);
        match attribute {
            Some(Attribute::Cardinality(number)) => _ = write!(self.page.text, " cardinality=\"{number}\""),
            Some(Attribute::Facet(iri)) => self.page.xml_iri("facet", iri),
            Some(Attribute::BuiltIn(iri)) => self.page.xml_iri("IRI", iri),
            None => {}
        }
        self.page.push([">"]);
        self.depth += 1;
    }

    fn close(&mut self, name: &str) {
        if !name.is_empty() {
            self.depth -= 1;
            self.start_tag("/");
            self.page.push([name, ">"]);
        }
    }

    fn entity(&mut self, kind: EntityKind, iri: &str) {
        self.named(kind_name(kind), iri);
    }

    fn iri(&mut self, iri: &str) {
        let (text, has_prefix) = self.shorten(iri);
        self.text_element(if has_prefix { "AbbreviatedIRI" } else { "IRI" }, &text);
    }

    fn variable(&mut self, iri: &str) {
        self.named("Variable", iri);
    }

    fn anonymous(&mut self, number: u32) {
        self.start_tag("AnonymousIndividual");
        let _ = write!(self.page.text, " nodeID=\"a{number}\"/>");
    }

    fn literal(&mut self, literal: Spelling<'_>) {
        self.start_tag("Literal");
        self.page.xml_literal(literal, "datatypeIRI");
        self.page.push(["</Literal>"]);
    }
}

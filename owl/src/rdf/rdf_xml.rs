//! RDF/XML. Nodes and properties alternate; a stack of frames takes the place of recursion.

use absorb_kb::syntax::{OWL, RDF, RDFS};

use super::term::{COMMENT, FIRST, LABEL, NIL, REST, TYPE, Term};
use super::triples::Triples;
use crate::error::{Result, shorten};
use crate::iri;
use crate::xml::{Tag, Xml, split_name};

const XML_LITERAL: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#XMLLiteral";

/// A triple that waits for its object.
#[derive(Clone, Copy)]
struct Slot {
    subject: Term,
    predicate: Term,
    line: u32,
}

/// What the children of an open element are.
#[derive(Clone, Copy)]
enum Frame {
    /// Nodes that stand alone.
    Document,
    /// Properties of this node.
    Node(Term),
    /// The same, among text: the element has no namespace, and will be reported.
    Stray(Term),
    /// The object, as a node or as text.
    Property(Slot),
    /// Nothing: the property has its object.
    Filled,
    /// Members of a list; the slot is for its next cell.
    Collection(Slot),
}

struct Parser<'a, 't, 'g> {
    xml: Xml<'a>,
    triples: &'t mut Triples<'g>,
    iri: String,
    /// The literal of the innermost property.
    text: String,
    datatype: String,
    language: String,
}

/// The attributes of an element that belong to the syntax.
#[derive(Default)]
struct Attributes {
    /// From `rdf:about`, `rdf:resource` or `rdf:nodeID`.
    node: Option<Term>,
    id: Option<Term>,
    parse_type: Option<ParseType>,
    has_properties: bool,
}

#[derive(Clone, Copy)]
enum ParseType {
    Resource,
    Collection,
    Literal,
}

/// Reads a document whose root element has just been opened.
pub(crate) fn read_rdf_xml(xml: Xml<'_>, triples: &mut Triples<'_>) -> Result<()> {
    let prefixes = xml.scope.prefixes();
    if !prefixes.iter().any(|(_, namespace)| *namespace == RDF) {
        let error = xml
            .input
            .error(format!("this XML document, `<{}>`, is neither RDF/XML nor OWL/XML", shorten(xml.name())));
        return Err(error.hint(format!("the root must be <Ontology>, or <rdf:RDF> with xmlns:rdf=\"{RDF}\"")));
    }
    for (name, namespace) in prefixes {
        triples.prefix(name, namespace);
    }
    let [iri, text, datatype, language] = Default::default();
    Parser { xml, triples, iri, text, datatype, language }.document()
}

/// The namespace and local part of a name. Early documents leave the prefix off attributes of RDF itself.
/// A name outside any namespace makes no IRI, and so is reported with the triples that map to nothing.
fn expand<'x>(xml: &'x Xml<'_>, name: &'x str, is_attribute: bool) -> Result<(&'x str, &'x str)> {
    let (prefix, local) = split_name(name);
    if is_attribute
        && prefix.is_empty()
        && matches!(local, "about" | "ID" | "resource" | "parseType" | "type" | "nodeID" | "datatype")
    {
        return Ok((RDF, local));
    }
    let namespace = xml.scope.namespace(prefix).or(prefix.is_empty().then_some("")).ok_or_else(|| {
        let error = xml.input.error(format!("`{}` has no declared namespace", shorten(name)));
        error.hint(format!("add xmlns:{}=\"…\" to the root element", shorten(prefix)))
    })?;
    Ok((namespace, local))
}

fn concatenate<'s>(out: &'s mut String, (namespace, local): (&str, &str)) -> &'s str {
    out.clear();
    out.push_str(namespace);
    out.push_str(local);
    out
}

impl Parser<'_, '_, '_> {
    fn document(mut self) -> Result<()> {
        let is_wrapped = expand(&self.xml, self.xml.name(), false)? == (RDF, "RDF");
        let mut frames = vec![if is_wrapped { Frame::Document } else { Frame::Node(self.node(None)?) }];
        while let Some(frame) = frames.last_mut() {
            let text = matches!(frame, Frame::Property(_) | Frame::Stray(_)).then_some(&mut self.text);
            if self.xml.next(text)? == Tag::Start {
                if !matches!(*frame, Frame::Property(slot) if self.opens_markup(slot)) {
                    let child = self.child(frame)?;
                    frames.extend(child);
                    continue;
                }
                self.xml.continue_as_markup(&mut self.text, self.datatype == XML_LITERAL)?;
            }
            match frames.pop() {
                Some(Frame::Property(slot)) => {
                    self.triples.add_literal(
                        slot.subject,
                        slot.predicate,
                        [&self.text, &self.datatype, &self.language],
                        slot.line,
                    );
                }
                Some(Frame::Collection(slot)) => self.fill(slot, NIL),
                _ => {}
            }
        }
        self.xml.close()
    }

    /// Whether the start tag inside a property is part of its text, as HTML in a comment is, and no node.
    fn opens_markup(&self, slot: Slot) -> bool {
        let is_rdf = |name, is_attribute| {
            expand(&self.xml, name, is_attribute).is_ok_and(|(namespace, local)| {
                matches!(namespace, RDF | RDFS | OWL) && (local != "type" || name != local)
            })
        };
        let is_node = || is_rdf(self.xml.name(), false) || self.xml.attributes().any(|it| is_rdf(it.0, true));
        let expects_text = !self.datatype.is_empty()
            || !self.text.trim_ascii().is_empty()
            || matches!(slot.predicate, LABEL | COMMENT);
        self.datatype == XML_LITERAL || (expects_text && !is_node())
    }

    fn fill(&mut self, slot: Slot, object: Term) {
        self.triples.add(slot.subject, slot.predicate, object, slot.line);
    }

    /// Takes the start tag of a child of `parent`. Gives no frame if it has read the whole element.
    fn child(&mut self, parent: &mut Frame) -> Result<Option<Frame>> {
        let slot = match *parent {
            Frame::Node(subject) | Frame::Stray(subject) => return self.property(subject),
            Frame::Document => None,
            Frame::Property(slot) if self.text.trim_ascii().is_empty() => {
                *parent = Frame::Filled;
                Some(slot)
            }
            Frame::Property(_) => {
                let error = self.xml.input.error("a property holds both text and an element");
                return Err(error.hint("write `<` in text as `&lt;`, or add rdf:parseType=\"Literal\""));
            }
            Frame::Filled => {
                let error = self.xml.input.error("this property already has its value");
                return Err(error.hint("repeat the property, or add rdf:parseType=\"Collection\" for a list"));
            }
            Frame::Collection(slot) => {
                let cell = self.triples.fresh_blank();
                self.fill(slot, cell);
                *parent = Frame::Collection(Slot { subject: cell, predicate: REST, ..slot });
                Some(Slot { subject: cell, predicate: FIRST, ..slot })
            }
        };
        let is_stray = expand(&self.xml, self.xml.name(), false)?.0.is_empty();
        Ok(Some(if is_stray { Frame::Stray } else { Frame::Node }(self.node(slot)?)))
    }

    fn node(&mut self, slot: Option<Slot>) -> Result<Term> {
        let line = self.xml.input.line();
        let attributes = self.syntax_attributes()?;
        let node = attributes.node.or(attributes.id).unwrap_or_else(|| self.triples.fresh_blank());
        if let Some(slot) = slot {
            self.fill(slot, node);
        }
        let name = expand(&self.xml, self.xml.name(), false)?;
        if name != (RDF, "Description") {
            let class = self.triples.iri(concatenate(&mut self.iri, name));
            self.triples.add(node, TYPE, class, line);
        }
        if attributes.has_properties {
            self.property_attributes(node, line)?;
        }
        Ok(node)
    }

    fn property(&mut self, subject: Term) -> Result<Option<Frame>> {
        let line = self.xml.input.line();
        let predicate =
            self.triples.iri(concatenate(&mut self.iri, expand(&self.xml, self.xml.name(), false)?));
        let slot = Slot { subject, predicate, line };
        self.text.clear();
        let attributes = self.syntax_attributes()?;
        Ok(Some(match attributes.parse_type {
            Some(ParseType::Collection) => Frame::Collection(slot),
            Some(ParseType::Resource) => {
                let node = self.triples.fresh_blank();
                self.fill(slot, node);
                Frame::Node(node)
            }
            Some(ParseType::Literal) => {
                self.xml.markup(&mut self.text)?;
                self.triples.add_literal(subject, predicate, [&self.text, XML_LITERAL, ""], line);
                return Ok(None);
            }
            None if attributes.node.is_some() || attributes.has_properties => {
                let node = attributes.node.unwrap_or_else(|| self.triples.fresh_blank());
                self.fill(slot, node);
                if attributes.has_properties {
                    self.property_attributes(node, line)?;
                }
                Frame::Filled
            }
            None => {
                self.language.clear();
                if self.datatype.is_empty()
                    || matches!(self.datatype.strip_prefix(RDF), Some("PlainLiteral" | "langString"))
                {
                    self.language.push_str(&self.xml.scope.language);
                }
                Frame::Property(slot)
            }
        }))
    }

    /// Also sets `datatype`.
    fn syntax_attributes(&mut self) -> Result<Attributes> {
        let mut found = Attributes::default();
        let base = &self.xml.scope.base;
        self.datatype.clear();
        for (name, value) in self.xml.attributes() {
            let value = value.trim_ascii();
            match expand(&self.xml, name, true)? {
                (RDF, "about" | "resource") if iri::is_absolute(value) => {
                    found.node = Some(self.triples.iri(value))
                }
                (RDF, "about" | "resource") => {
                    iri::resolve(base, value, &mut self.iri);
                    found.node = Some(self.triples.iri(&self.iri));
                }
                (RDF, "ID") => {
                    iri::resolve(base, "#", &mut self.iri);
                    self.iri.push_str(value);
                    found.id = Some(self.triples.iri(&self.iri));
                }
                (RDF, "nodeID") => found.node = Some(self.triples.blank(value)),
                (RDF, "datatype") => iri::resolve(base, value, &mut self.datatype),
                (RDF, "parseType") => {
                    found.parse_type = Some(match value {
                        "Resource" | "resource" => ParseType::Resource,
                        "Collection" | "collection" | "daml:collection" => ParseType::Collection,
                        _ => ParseType::Literal,
                    });
                }
                _ => found.has_properties = true,
            }
        }
        Ok(found)
    }

    fn property_attributes(&mut self, node: Term, line: u32) -> Result<()> {
        for (name, value) in self.xml.attributes() {
            match expand(&self.xml, name, true)? {
                (RDF, "about" | "resource" | "ID" | "nodeID" | "datatype" | "parseType") => {}
                (RDF, "type") => {
                    iri::resolve(&self.xml.scope.base, value.trim_ascii(), &mut self.iri);
                    let class = self.triples.iri(&self.iri);
                    self.triples.add(node, TYPE, class, line);
                }
                name => {
                    let predicate = self.triples.iri(concatenate(&mut self.iri, name));
                    self.triples.add_literal(node, predicate, [value, "", &self.xml.scope.language], line);
                }
            }
        }
        Ok(())
    }
}

//! Turtle, N-Triples and JSON-LD, through the Oxigraph parsers.
//!
//! They give no positions for triples, so they are fed a line at a time.

use std::cell::RefCell;
use std::io::{self, Read};

use oxjsonld::{JsonLdErrorCode, JsonLdParseError, JsonLdParser};
use oxrdf::{NamedOrBlankNode, Term, Triple};
use oxttl::TurtleParser;

use super::Triples;
use crate::error::{LoadError, Result, shorten};
use crate::input::{Input, MAX_TOKEN};
use crate::iri::STANDARD_PREFIXES;

/// After this many bytes without a triple, ever more lines are fed at once: the parser scans an
/// unfinished token again each time.
const PATIENCE: usize = 4096;
/// The JSON-LD parser buffers each object until it has seen all its keys, at every level.
const MAX_JSON_DEPTH: usize = 256;

fn add(triples: &mut Triples<'_>, triple: &Triple, line: u32) {
    let subject = match &triple.subject {
        NamedOrBlankNode::NamedNode(node) => triples.iri(node.as_str()),
        NamedOrBlankNode::BlankNode(node) => triples.blank(node.as_str()),
    };
    let predicate = triples.iri(triple.predicate.as_str());
    let object = match &triple.object {
        Term::NamedNode(node) => triples.iri(node.as_str()),
        Term::BlankNode(node) => triples.blank(node.as_str()),
        Term::Literal(literal) => {
            let parts =
                [literal.value(), literal.datatype().as_str(), literal.language().unwrap_or_default()];
            return triples.add_literal(subject, predicate, parts, line);
        }
    };
    triples.add(subject, predicate, object, line);
}

fn add_prefixes<'a>(triples: &mut Triples<'_>, prefixes: impl Iterator<Item = (&'a str, &'a str)>) {
    let mut prefixes: Vec<_> = prefixes.collect();
    prefixes.sort_unstable();
    for (name, namespace) in prefixes {
        triples.prefix(name, namespace);
    }
}

pub(crate) fn read_turtle(mut input: Input<'_>, base: &str, triples: &mut Triples<'_>) -> Result<()> {
    let mut builder = TurtleParser::new().lenient();
    builder = builder.clone().with_base_iri(base).unwrap_or(builder);
    for (name, namespace) in STANDARD_PREFIXES {
        builder = builder.with_prefix(name, namespace).expect("the standard namespaces are IRIs");
    }
    let mut parser = builder.low_level();
    let (start, mut barren) = (input.offset(), 0);
    while !parser.is_end() {
        if barren > MAX_TOKEN {
            return Err(input.too_long());
        }
        match input.take_lines(if barren > PATIENCE { barren.min(MAX_TOKEN / 8) } else { 0 })? {
            "" => parser.end(),
            lines => {
                barren += lines.len();
                parser.extend_from_slice(lines.as_bytes());
            }
        }
        while let Some(triple) = parser.parse_next() {
            let triple = triple.map_err(|error| {
                let error = input.error_at_offset(
                    start + error.location().start.offset as usize,
                    shorten(error.message()),
                );
                error.hint("read as Turtle; check the `.`, `;` or `,` before this, and the prefixes")
            })?;
            add(triples, &triple, input.line());
            barren = 0;
        }
    }
    add_prefixes(triples, parser.prefixes());
    Ok(())
}

/// The text of a JSON document, and why it was cut short.
struct JsonFeed<'a> {
    input: Input<'a>,
    fault: Option<LoadError>,
    /// The part of the latest line that has not been handed over.
    unsent: std::ops::Range<usize>,
    depth: usize,
    in_string: bool,
    is_escaped: bool,
}

impl JsonFeed<'_> {
    fn next_line(&mut self) -> Result<()> {
        self.input.take_lines(0)?;
        self.unsent = self.input.mark..self.input.position;
        for offset in self.unsent.clone() {
            match self.input.text.as_bytes()[offset] {
                _ if self.is_escaped => self.is_escaped = false,
                b'\\' => self.is_escaped = true,
                b'"' => self.in_string = !self.in_string,
                b'{' | b'[' if !self.in_string => self.depth += 1,
                b'}' | b']' if !self.in_string => self.depth = self.depth.saturating_sub(1),
                _ => {}
            }
            if self.depth > MAX_JSON_DEPTH {
                let error = self
                    .input
                    .error_at(offset, format!("JSON is nested deeper than the limit of {MAX_JSON_DEPTH}"));
                return Err(error.hint("write the document in flattened form"));
            }
        }
        Ok(())
    }
}

impl Read for &'_ Shared<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let feed = &mut *self.0.borrow_mut();
        if feed.unsent.is_empty() {
            feed.fault = feed.next_line().err();
        }
        if feed.fault.is_some() {
            return Err(io::ErrorKind::Other.into());
        }
        let count = (&feed.input.text.as_bytes()[feed.unsent.clone()]).read(buffer)?;
        feed.unsent.start += count;
        Ok(count)
    }
}

/// Lets the line be asked for while the parser holds the feed.
struct Shared<'a>(RefCell<JsonFeed<'a>>);

pub(crate) fn read_json_ld(input: Input<'_>, base: &str, triples: &mut Triples<'_>) -> Result<()> {
    let start = input.offset();
    let feed = JsonFeed { input, fault: None, unsent: 0..0, depth: 0, in_string: false, is_escaped: false };
    let shared = Shared(RefCell::new(feed));
    let builder = JsonLdParser::new().lenient();
    // Without a callback that loads documents, the parser refuses every remote context.
    let mut parser = builder.clone().with_base_iri(base).unwrap_or(builder).for_reader(&shared);
    let mut has_triples = false;
    for quad in parser.by_ref() {
        let feed = &mut *shared.0.borrow_mut();
        let quad = quad
            .map_err(|error| feed.fault.take().unwrap_or_else(|| json_error(&feed.input, start, &error)))?;
        has_triples |= crate::iri::is_absolute(quad.predicate.as_str());
        add(triples, &quad.into(), feed.input.line());
    }
    if !has_triples {
        let error =
            LoadError::new(shared.0.borrow().input.name(), 0, "this JSON document holds no RDF triple");
        return Err(
            error.hint("of the JSON formats only JSON-LD is read; OBO Graphs and error replies are not")
        );
    }
    add_prefixes(triples, parser.prefixes());
    Ok(())
}

fn json_error(input: &Input<'_>, start: usize, error: &JsonLdParseError) -> LoadError {
    let JsonLdParseError::Syntax(error) = error else { return input.error(error.to_string()) };
    let located = match error.location() {
        Some(range) => {
            input.error_at_offset(start + range.start.offset as usize, shorten(&error.to_string()))
        }
        None => input.error(shorten(&error.to_string())),
    };
    match error.code() {
        Some(JsonLdErrorCode::LoadingRemoteContextFailed) => input
            .error("this JSON-LD document needs a remote context, and absorb never downloads")
            .hint("put the context itself in `@context`"),
        _ => located.hint("read as JSON-LD"),
    }
}

//! Turtle, N-Triples and JSON-LD, through the Oxigraph parsers.

use oxjsonld::{JsonLdErrorCode, JsonLdParser, JsonLdSyntaxError};
use oxrdf::{NamedOrBlankNode, Term, Triple};
use oxttl::TurtleParser;

use super::Triples;
use crate::error::{LoadError, Result, shorten};
use crate::input::{Input, MAX_TOKEN};
use crate::iri::{STANDARD_PREFIXES, is_absolute};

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

/// The parser gives no positions for triples, so it is fed a line at a time.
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

/// The parser holds back triples until it has seen the whole document, so they get no line.
pub(crate) fn read_json_ld(input: Input<'_>, base: &str, triples: &mut Triples<'_>) -> Result<()> {
    let input = input.hold()?;
    check_depth(&input)?;
    let builder = JsonLdParser::new().lenient();
    // Without a callback that loads documents, the parser refuses every remote context.
    let mut parser = builder.clone().with_base_iri(base).unwrap_or(builder).for_slice(&input.text);
    let mut has_triples = false;
    for quad in parser.by_ref() {
        input.control().check()?;
        let quad = quad.map_err(|error| json_error(&input, &error))?;
        has_triples |= is_absolute(quad.predicate.as_str());
        add(triples, &quad.into(), 0);
    }
    if !has_triples {
        let error = LoadError::new(input.name(), 0, "this JSON document holds no RDF triple");
        return Err(
            error.hint("of the JSON formats only JSON-LD is read; OBO Graphs and error replies are not")
        );
    }
    add_prefixes(triples, parser.prefixes());
    Ok(())
}

fn check_depth(input: &Input<'_>) -> Result<()> {
    let (mut depth, mut in_string, mut is_escaped) = (0_usize, false, false);
    for (offset, byte) in input.text.bytes().enumerate() {
        match byte {
            _ if is_escaped => is_escaped = false,
            b'\\' => is_escaped = true,
            b'"' => in_string = !in_string,
            b'{' | b'[' if !in_string => depth += 1,
            b'}' | b']' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > MAX_JSON_DEPTH {
            let message = format!("JSON is nested deeper than the limit of {MAX_JSON_DEPTH}");
            return Err(input.error_at(offset, message).hint("write the document in flattened form"));
        }
    }
    Ok(())
}

fn json_error(input: &Input<'_>, error: &JsonLdSyntaxError) -> LoadError {
    if matches!(error.code(), Some(JsonLdErrorCode::LoadingRemoteContextFailed)) {
        let message = "this JSON-LD document needs a remote context, and absorb never downloads";
        return LoadError::new(input.name(), 0, message).hint("put the context itself in `@context`");
    }
    let message = shorten(&error.to_string());
    match error.location() {
        Some(range) => input.error_at(range.start.offset as usize, message),
        None => LoadError::new(input.name(), 0, message),
    }
    .hint("the file was read as JSON-LD")
}

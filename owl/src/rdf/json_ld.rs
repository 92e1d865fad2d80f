//! JSON-LD, through the Oxigraph parser. Named graphs are merged.

use oxjsonld::{JsonLdErrorCode, JsonLdParser, JsonLdSyntaxError};
use oxrdf::{NamedOrBlankNode, Quad, Term};

use super::json_shape::{Shape, excess_depth};
use super::triples::Triples;
use crate::collector::digest;
use crate::error::{LoadError, Result, shorten, whole};
use crate::input::Input;
use crate::iri::is_absolute;
use crate::warning::WarningKind;

/// The parser buffers each object until it has seen all its keys, at every level. This is the limit for
/// documents that cannot be flattened first.
const MAX_JSON_DEPTH: usize = 256;

/// The parser holds back triples until it has seen the whole document, so they get no line.
pub(crate) fn read_json_ld(input: Input<'_>, base: &str, triples: &mut Triples<'_>) -> Result<()> {
    let input = input.hold()?;
    let shape = Shape::of(&input.text).map_err(|error| {
        let error = input.error_at(error.location().start.offset as usize, whole(error.message()));
        error.hint("the file was read as JSON-LD")
    })?;
    let flattened = shape.flatten(&input.text);
    let text = flattened.as_deref().unwrap_or(&input.text);
    if excess_depth(text, MAX_JSON_DEPTH).is_some() {
        let message = format!("JSON is nested deeper than the limit of {MAX_JSON_DEPTH}");
        let error = input.error_at(excess_depth(&input.text, MAX_JSON_DEPTH).unwrap_or(0), message);
        return Err(error.hint("write the document in flattened form"));
    }
    for key in &shape.stray_keywords {
        let example = || Some(format!("the key \"{}\", which is no keyword", shorten(key)));
        triples.collector.pass_over(WarningKind::UnmappedTriples, Some(digest((key, text))), 0, example);
    }
    let builder = JsonLdParser::new().lenient();
    // Without a callback that loads documents, the parser refuses every remote context.
    let mut parser = builder.clone().with_base_iri(base).unwrap_or(builder).for_slice(text);
    let (mut has_triples, guesses) = (false, guessed_characters(&input));
    for quad in parser.by_ref() {
        input.control().check()?;
        let quad = quad.map_err(|error| json_error(&input, &error))?;
        if let Some(&(_, offset)) = guesses.iter().find(|guess| iris(&quad).any(|iri| iri.contains(guess.0)))
        {
            input.check_name(offset..offset + 1)?;
        }
        has_triples |= is_absolute(quad.predicate.as_str());
        triples.add_quad(&quad, 0);
    }
    if !has_triples {
        let error = LoadError::new(input.name(), 0, "this JSON document holds no RDF triple");
        return Err(
            error.hint("of the JSON formats only JSON-LD is read; OBO Graphs and error replies are not")
        );
    }
    triples.add_prefixes(parser.prefixes());
    Ok(())
}

/// Each character that stands for a byte outside UTF-8, and where it first does. Only the context tells
/// which strings are IRIs, so none may hold such a character.
fn guessed_characters(input: &Input<'_>) -> Vec<(char, usize)> {
    let mut found: Vec<(char, usize)> = Vec::new();
    for offset in input.guesses.within(0..input.text.len()) {
        let character =
            input.text[offset..].chars().next().filter(|new| found.iter().all(|old| old.0 != *new));
        found.extend(character.map(|character| (character, offset)));
    }
    found
}

fn iris(quad: &Quad) -> impl Iterator<Item = &str> {
    let subject = if let NamedOrBlankNode::NamedNode(node) = &quad.subject { node.as_str() } else { "" };
    let object = if let Term::NamedNode(node) = &quad.object { node.as_str() } else { "" };
    [subject, quad.predicate.as_str(), object].into_iter()
}

fn json_error(input: &Input<'_>, error: &JsonLdSyntaxError) -> LoadError {
    if matches!(error.code(), Some(JsonLdErrorCode::LoadingRemoteContextFailed)) {
        let message = "this JSON-LD document needs a remote context, and absorb never downloads";
        return LoadError::new(input.name(), 0, message).hint("put the context itself in `@context`");
    }
    LoadError::new(input.name(), 0, whole(&error.to_string())).hint("the file was read as JSON-LD")
}

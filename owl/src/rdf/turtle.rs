//! Turtle, TriG, N-Triples and N-Quads, through the Oxigraph parsers. Named graphs are merged.

use oxrdf::Quad;
use oxttl::nquads::LowLevelNQuadsParser;
use oxttl::trig::LowLevelTriGParser;
use oxttl::{NQuadsParser, TriGParser, TurtleSyntaxError};

use super::triples::Triples;
use super::turtle_scan::Scanner;
use crate::error::{Result, whole};
use crate::input::{Input, MAX_TOKEN};
use crate::iri::STANDARD_PREFIXES;

/// After this many bytes without a triple, ever more lines are fed at once: the parser scans an
/// unfinished token again each time.
const PATIENCE: usize = 4096;

/// TriG includes Turtle and N-Triples, but not N-Quads.
enum Parser {
    TriG(Box<LowLevelTriGParser>),
    NQuads(Box<LowLevelNQuadsParser>),
}

impl Parser {
    fn trig(base: &str) -> Self {
        let mut builder = TriGParser::new().lenient();
        builder = builder.clone().with_base_iri(base).unwrap_or(builder);
        for (name, namespace) in STANDARD_PREFIXES {
            builder = builder.with_prefix(name, namespace).expect("the standard namespaces are IRIs");
        }
        Self::TriG(Box::new(builder.low_level()))
    }

    fn n_quads() -> Self {
        Self::NQuads(Box::new(NQuadsParser::new().lenient().low_level()))
    }

    /// No text ends the document.
    fn feed(&mut self, text: &[u8]) {
        match self {
            Self::TriG(parser) if text.is_empty() => parser.end(),
            Self::TriG(parser) => parser.extend_from_slice(text),
            Self::NQuads(parser) if text.is_empty() => parser.end(),
            Self::NQuads(parser) => parser.extend_from_slice(text),
        }
    }

    fn next(&mut self) -> Option<std::result::Result<Quad, TurtleSyntaxError>> {
        match self {
            Self::TriG(parser) => parser.parse_next(),
            Self::NQuads(parser) => parser.parse_next(),
        }
    }

    fn advice(&self) -> &'static str {
        match self {
            Self::TriG(_) => "read as Turtle; check the `.`, `;` or `,` before this, and the prefixes",
            Self::NQuads(_) => "read as N-Quads, since an earlier line has a fourth term",
        }
    }
}

/// The parsers give no positions for triples, so they are fed a line at a time.
pub(crate) fn read_turtle(mut input: Input<'_>, base: &str, triples: &mut Triples<'_>) -> Result<()> {
    let (mut parser, mut scanner) = (Parser::trig(base), Scanner::default());
    let (mut start, mut barren, mut lines) = (input.offset(), 0, Vec::new());
    // N-Quads looks like N-Triples up to its first named graph.
    let mut may_be_n_quads = true;
    loop {
        if barren > MAX_TOKEN {
            return Err(input.too_long());
        }
        let offset = input.offset();
        lines.clear();
        lines
            .extend(input.take_lines(if barren > PATIENCE { barren.min(MAX_TOKEN / 8) } else { 0 })?.bytes());
        scanner.mend(&mut lines, &input)?;
        barren += lines.len();
        may_be_n_quads &= is_line_based(&lines);
        parser.feed(&lines);
        while let Some(quad) = parser.next() {
            match quad {
                Ok(quad) => triples.add_quad(&quad, input.line()),
                Err(_) if may_be_n_quads && names_graph(&lines) => {
                    (parser, start, may_be_n_quads) = (Parser::n_quads(), offset, false);
                    parser.feed(&lines);
                }
                Err(error) => {
                    let offset = start + error.location().start.offset as usize;
                    return Err(input.error_at_offset(offset, whole(error.message())).hint(parser.advice()));
                }
            }
            barren = 0;
        }
        if lines.is_empty() {
            break;
        }
    }
    if let Parser::TriG(parser) = parser {
        triples.add_prefixes(parser.prefixes());
    }
    Ok(())
}

/// Whether a line starts as those of N-Triples do, and its statement does not go on.
fn is_line_based(line: &[u8]) -> bool {
    match line.trim_ascii() {
        [] | [b'#', ..] => true,
        [b'<' | b'_', .., last] => !b";,[({".contains(last),
        _ => false,
    }
}

fn names_graph(lines: &[u8]) -> bool {
    let mut quads = NQuadsParser::new().lenient().for_slice(lines).map_while(std::result::Result::ok);
    quads.any(|quad| !quad.graph_name.is_default_graph())
}

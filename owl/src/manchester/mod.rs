//! Manchester syntax: the notation that people read and type.
//!
//! ```
//! use absorb_owl::{LoadOptions, load_bytes, manchester};
//!
//! let text = "Prefix(:=<http://example.org/>) Ontology(SubClassOf(:Cat ObjectSomeValuesFrom(:eats :Fish)))";
//! let mut ontology = load_bytes(text.as_bytes(), "cats.ofn", &LoadOptions::default())?.ontology;
//! let question = manchester::parse_class_expr("Cat and eats only (not Fish)", &mut ontology)?;
//! assert_eq!(manchester::Renderer::new(&ontology).class_expr(&question), "Cat and (eats only (not Fish))");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod annotations;
mod expressions;
mod frames;
mod lexer;
mod names;
mod render;
mod rules;

use absorb_kb::syntax::{ClassExpr, Ontology};
use absorb_kb::{Control, LiteralId};

use self::expressions::{Naming, Parser};
pub(crate) use self::frames::Document;
pub use self::names::{NameError, resolve_class, resolve_individual, resolve_property};
pub use self::render::Renderer;
use crate::collector::Collector;
use crate::error::LoadError;
use crate::input::Input;

/// Parses a class expression over the names of `ontology`, to which only its literals are added.
///
/// A name is written as for [`resolve_class`]; a label with spaces goes in single quotes.
pub fn parse_class_expr(text: &str, ontology: &mut Ontology) -> Result<ClassExpr, LoadError> {
    parse(text, "expression", ontology, |parser| parser.class_expr())
}

/// Parses a literal, such as `7` or `"seven"@en`, and adds it to `ontology`.
pub fn parse_literal(text: &str, ontology: &mut Ontology) -> Result<LiteralId, LoadError> {
    parse(text, "value", ontology, |parser| parser.literal())
}

fn parse<T>(
    text: &str,
    name: &str,
    ontology: &mut Ontology,
    read: fn(&mut Parser<'_>) -> Result<T, LoadError>,
) -> Result<T, LoadError> {
    let input = Input::of_text(text.to_owned(), 1, name, &Control::default());
    let mut collector = Collector::extending(std::mem::take(ontology));
    let parsed = Parser::new(input, Naming::Lookup, &mut collector).and_then(|mut parser| {
        let item = read(&mut parser)?;
        parser.end().map(|()| item)
    });
    *ontology = collector.finish().ontology;
    parsed
}

//! RDF in any syntax, and its mapping to OWL 2 axioms.
//!
//! The parsers add [`Triples`] to one [`Graph`]. Once all imports are in, `kinds` settles what each name
//! is, and `axioms` maps the triples one by one.

mod axioms;
mod expressions;
mod graph;
mod kinds;
mod rdf_xml;
mod term;
mod triples;
mod turtle_and_json;

pub(crate) use self::axioms::map;
pub(crate) use self::graph::Graph;
pub(crate) use self::kinds::is_built_in_datatype;
pub(crate) use self::rdf_xml::read_rdf_xml;
pub(crate) use self::triples::Triples;
pub(crate) use self::turtle_and_json::{read_json_ld, read_turtle};

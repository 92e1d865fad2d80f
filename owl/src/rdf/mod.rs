//! RDF in any syntax, and its mapping to OWL 2 axioms.
//!
//! The parsers add [`Triples`] to one [`Graph`]. Once all imports are in, `kinds` settles what each name
//! is, `meaning` tells what each triple says, and `mapping` hands that to the collector.

mod annotations;
mod digests;
mod drafts;
mod expressions;
mod graph;
mod json_ld;
mod json_shape;
mod kinds;
mod mapping;
mod meaning;
mod rdf_xml;
mod rules;
mod slips;
mod term;
mod triples;
mod turtle;
mod turtle_scan;

pub(crate) use self::graph::Graph;
pub(crate) use self::json_ld::read_json_ld;
pub(crate) use self::kinds::is_built_in_datatype;
pub(crate) use self::mapping::map;
pub(crate) use self::rdf_xml::read_rdf_xml;
pub(crate) use self::triples::Triples;
pub(crate) use self::turtle::read_turtle;

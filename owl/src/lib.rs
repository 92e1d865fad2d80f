//! OWL readers and writers of the absorb reasoner.
//!
//! [`load`] tells the syntax of a document by its content, streams it into interned ids and follows its
//! imports through local files. [`write()`] writes axioms in a [`Format`].

mod catalog;
mod collector;
mod documents;
mod entity;
mod error;
mod escape;
#[cfg(feature = "horned")]
mod horned;
mod imports;
mod input;
mod iri;
mod labels;
mod load;
pub mod manchester;
mod obo;
mod rdf;
pub mod record;
mod structural;
mod warning;
mod write;
mod xml;

pub use collector::Loaded;
pub use error::{InputError, LoadError};
#[cfg(feature = "horned")]
pub use horned::{from_horned, to_horned};
pub use labels::Labels;
pub use load::{LoadOptions, load, load_bytes, load_conclusion, load_conclusion_bytes};
pub use warning::{Warning, WarningKind};
pub use write::{Content, Document, Format, Item, sort_operands, write, write_document};

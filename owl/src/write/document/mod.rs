//! Whole documents with their annotations, laid out as Protégé does.
//!
//! What is written depends only on the set of axioms, not on the order in which they were read.

mod fingerprint;
mod functional;
mod item;
mod layout;
mod order;
mod owl_xml;
mod page;
mod prefixes;
mod rdf_xml;
mod signature;
mod spell;
mod subjects;
mod triples;
mod turtle;

use std::io::{self, Write};

pub use self::item::{Content, Document, Item};
use self::layout::{Grouping, Layout};
pub use self::order::sort_operands;
use self::page::Page;
use super::Format;

impl Document<'_> {
    /// Writes the document, and declares the entities that lack a declaration. `out` needs no buffer.
    ///
    /// Fails with [`io::ErrorKind::InvalidData`] on anything that the syntax cannot hold.
    pub fn write(self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        let page = Page::new(out, format);
        match format {
            Format::Functional => functional::write(page, &Layout::new(self, Grouping::Entity)),
            Format::OwlXml => owl_xml::write(page, &Layout::new(self, Grouping::KindOfAxiom)),
            Format::RdfXml => rdf_xml::write(page, &Layout::new(self, Grouping::Subject)),
            Format::Turtle => turtle::write(page, &Layout::new(self, Grouping::Subject)),
            Format::Json | Format::Dot => {
                Err(io::Error::new(io::ErrorKind::Unsupported, "the format holds no annotations"))
            }
        }
    }
}

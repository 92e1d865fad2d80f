//! The OBO flat file format, mapped as the OWL API maps it. Each clause gives an axiom, is annotation, or is
//! reported.

mod annotations;
mod axioms;
mod clause;
mod identifiers;
mod mapper;
mod syntax;
mod tags;

use self::mapper::Mapper;
use self::syntax::File;
use self::tags::StanzaKind;
use crate::collector::Collector;
use crate::error::Result;
use crate::input::Input;

pub(crate) fn read(mut input: Input<'_>, collector: &mut Collector) -> Result<()> {
    let file = File::read(&mut input, collector.is_lossless())?;
    let mut mapper = Mapper::new(&file, &input, collector)?;
    for stanza in &file.stanzas {
        input.control().check()?;
        match stanza.kind {
            StanzaKind::Header => mapper.header(stanza)?,
            _ => mapper.entity(stanza)?,
        }
    }
    Ok(())
}

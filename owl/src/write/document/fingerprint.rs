//! Texts and hashes by which axioms are told apart, whatever their ids.

use super::item::Entry;
use super::spell::{Attribute, Names, Syntax};
use crate::entity::Spelling;
use crate::record::EntityKind;

/// What only equal trees share.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Fingerprint {
    /// With the same mark for every anonymous individual.
    pub text: String,
    pub anonymous: Vec<u32>,
}

impl Fingerprint {
    pub fn of<'a>(names: Names<'a>, entry: &Entry<'a>) -> Self {
        let mut print = Self::default();
        names.spell(&mut print, entry, &[]);
        print
    }
}

impl Syntax<'_> for Fingerprint {
    fn open(&mut self, name: &str, attribute: Option<Attribute<'_>>) {
        self.text += &format!("{name}{attribute:?}(");
    }

    fn close(&mut self, _: &str) {
        self.text.push(')');
    }

    fn entity(&mut self, _: EntityKind, iri: &str) {
        self.iri(iri);
    }

    fn iri(&mut self, iri: &str) {
        self.text += &format!("{iri:?}");
    }

    fn variable(&mut self, iri: &str) {
        self.text += &format!("?{iri:?}");
    }

    fn anonymous(&mut self, number: u32) {
        self.text.push('_');
        self.anonymous.push(number);
    }

    fn literal(&mut self, literal: Spelling<'_>) {
        self.text += &format!("{literal:?}");
    }
}

/// FNV-1a, which is the same on every machine and in every release.
pub(super) fn fnv_hash(text: &str) -> u32 {
    text.bytes().fold(0x811C_9DC5, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

//! The entities that a document uses.

use rustc_hash::FxHashMap;

use super::spell::{Attribute, Syntax};
use crate::entity::Spelling;
use crate::iri::STANDARD_PREFIXES;
use crate::record::EntityKind;

/// A set of kinds of entity.
#[derive(Clone, Copy, Default)]
pub(super) struct Kinds(u8);

impl Kinds {
    pub fn insert(&mut self, kind: EntityKind) {
        self.0 |= 1 << kind as u8;
    }

    pub fn contains(self, kind: EntityKind) -> bool {
        self.0 >> kind as u8 & 1 == 1
    }

    pub fn iter(self) -> impl Iterator<Item = EntityKind> {
        use EntityKind::*;
        let all = [Class, ObjectProperty, DataProperty, AnnotationProperty, NamedIndividual, Datatype];
        all.into_iter().filter(move |&kind| self.contains(kind))
    }
}

/// The place of each IRI in the order of all.
pub(super) type Ranks<'a> = FxHashMap<&'a str, u32>;

pub(super) fn is_built_in(kind: EntityKind, iri: &str) -> bool {
    let standard = STANDARD_PREFIXES
        .iter()
        .find_map(|&(prefix, namespace)| Some((prefix, iri.strip_prefix(namespace)?)));
    matches!(
        (kind, standard),
        (EntityKind::Datatype, Some(_))
            | (EntityKind::Class, Some(("owl", "Thing" | "Nothing")))
            | (EntityKind::ObjectProperty, Some(("owl", "topObjectProperty" | "bottomObjectProperty")))
            | (EntityKind::DataProperty, Some(("owl", "topDataProperty" | "bottomDataProperty")))
            | (
                EntityKind::AnnotationProperty,
                Some(("rdfs", "label" | "comment" | "seeAlso" | "isDefinedBy"))
            )
            | (
                EntityKind::AnnotationProperty,
                Some((
                    "owl",
                    "deprecated"
                        | "versionInfo"
                        | "priorVersion"
                        | "backwardCompatibleWith"
                        | "incompatibleWith"
                ))
            )
    )
}

/// Notes the entities of the trees that it is given.
pub(super) struct Signature<'a> {
    pub ranks: &'a Ranks<'a>,
    /// By rank.
    pub kinds: Vec<Kinds>,
}

impl<'a> Syntax<'a> for Signature<'_> {
    fn entity(&mut self, kind: EntityKind, iri: &str) {
        self.kinds[self.ranks[iri] as usize].insert(kind);
    }

    fn literal(&mut self, literal: Spelling<'_>) {
        if let Spelling::Typed(_, datatype) = literal {
            self.entity(EntityKind::Datatype, datatype);
        }
    }

    fn open(&mut self, _: &str, _: Option<Attribute<'_>>) {}

    fn close(&mut self, _: &str) {}

    fn iri(&mut self, _: &str) {}

    fn variable(&mut self, _: &str) {}

    fn anonymous(&mut self, _: u32) {}
}

//! What every notation needs to know of entities and literals.

use absorb_kb::syntax::{Entity, Vocabulary};
use absorb_kb::{DatatypeId, LiteralId};

use crate::iri::STANDARD_PREFIXES;
use crate::structural::Keyword;

/// The keyword for the kind of an entity.
pub(crate) fn kind(entity: Entity) -> Keyword {
    match entity {
        Entity::Class(_) => Keyword::Class,
        Entity::ObjectProperty(_) => Keyword::ObjectProperty,
        Entity::DataProperty(_) => Keyword::DataProperty,
        Entity::Individual(_) => Keyword::NamedIndividual,
        Entity::Datatype(_) => Keyword::Datatype,
    }
}

/// Every entity, kind by kind.
pub(crate) fn entities(vocabulary: &Vocabulary) -> impl Iterator<Item = Entity> + use<> {
    (vocabulary.classes.ids().map(Entity::Class))
        .chain(vocabulary.object_properties.ids().map(Entity::ObjectProperty))
        .chain(vocabulary.data_properties.ids().map(Entity::DataProperty))
        .chain(vocabulary.datatypes.ids().map(Entity::Datatype))
        .chain(vocabulary.individuals.ids().map(Entity::Individual))
}

/// Whether an entity is neither built in nor anonymous.
pub(crate) fn needs_declaration(vocabulary: &Vocabulary, entity: Entity) -> bool {
    let iri = vocabulary.iri(entity);
    match entity {
        Entity::Class(id) => id.index() > 1,
        Entity::ObjectProperty(id) => id.index() > 1,
        Entity::DataProperty(id) => id.index() > 1,
        Entity::Individual(id) => !vocabulary.is_anonymous(id),
        Entity::Datatype(_) => !STANDARD_PREFIXES.iter().any(|(_, namespace)| iri.starts_with(namespace)),
    }
}

/// A literal as the syntaxes spell it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Spelling<'a> {
    Plain(&'a str),
    /// The text and its language.
    Tagged(&'a str, &'a str),
    /// The text and the IRI of its datatype.
    Typed(&'a str, &'a str),
}

/// Whether every syntax can write `tag` as a language.
pub(crate) fn is_language_tag(tag: &str) -> bool {
    let is_all =
        |part: &str, is_allowed: fn(&u8) -> bool| !part.is_empty() && part.as_bytes().iter().all(is_allowed);
    let mut parts = tag.split('-');
    parts.next().is_some_and(|first| is_all(first, u8::is_ascii_alphabetic))
        && parts.all(|part| is_all(part, u8::is_ascii_alphanumeric))
}

impl<'a> Spelling<'a> {
    pub fn of(vocabulary: &'a Vocabulary, id: LiteralId) -> Self {
        let literal = vocabulary.literal(id);
        match (literal.datatype, literal.lexical.rsplit_once('@')) {
            (DatatypeId::STRING, _) => Self::Plain(literal.lexical),
            (DatatypeId::PLAIN_LITERAL, Some((text, ""))) => Self::Plain(text),
            (DatatypeId::PLAIN_LITERAL, Some((text, language))) if is_language_tag(language) => {
                Self::Tagged(text, language)
            }
            (datatype, _) => Self::Typed(literal.lexical, vocabulary.datatypes.name(datatype)),
        }
    }

    pub fn text(self) -> &'a str {
        let (Self::Plain(text) | Self::Tagged(text, _) | Self::Typed(text, _)) = self;
        text
    }
}

//! Chooses the label of each IRI, and notes which are deprecated.

use absorb_kb::syntax::Vocabulary;
use rustc_hash::FxHashMap;

use crate::iri::{DEPRECATED, LABEL};

const PREFERRED_LABEL: &str = "http://www.w3.org/2004/02/skos/core#prefLabel";
const ENGLISH: &str = "en";

/// How entities are shown.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Labels {
    /// By their labels in this language, such as `en` or `pt-BR`, or without a language.
    Language(String),
    /// By their IRIs.
    None,
}

impl Default for Labels {
    fn default() -> Self {
        Self::Language(ENGLISH.to_owned())
    }
}

/// How well the language of a label suits the reader; the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Wanted,
    Related,
    Unstated,
    English,
    Other,
}

/// Then `rdfs:label` goes before `skos:prefLabel`.
type Rank = (Fit, bool);

#[derive(Default)]
pub(crate) struct Labeller {
    pub wanted: Labels,
    /// The rank of each label that a better one may still replace.
    makeshifts: FxHashMap<Box<str>, Rank>,
}

/// Whether [`Labeller::note`] cares for an annotation property.
pub(crate) fn is_noted(property: &str) -> bool {
    matches!(property, LABEL | PREFERRED_LABEL | DEPRECATED)
}

impl Labeller {
    /// Takes an annotation with a literal value. Of labels that rank alike, the first is kept.
    pub fn note(
        &mut self,
        names: &mut Vocabulary,
        subject: &str,
        property: &str,
        text: &str,
        language: &str,
    ) {
        if !is_noted(property) || subject.starts_with("_:") {
            return;
        }
        if property == DEPRECATED {
            if text.trim().eq_ignore_ascii_case("true") || text.trim() == "1" {
                names.deprecate(subject);
            }
            return;
        }
        let rank = (self.fit(language), property != LABEL);
        if names.label(subject).is_some() {
            if self.makeshifts.get(subject).is_none_or(|&earlier| earlier <= rank) {
                return;
            }
            self.makeshifts.remove(subject);
        }
        if rank != (Fit::Wanted, false) {
            self.makeshifts.insert(subject.into(), rank);
        }
        names.set_label(subject, text, rank.0 > Fit::Unstated);
    }

    fn fit(&self, language: &str) -> Fit {
        fn primary(tag: &str) -> &str {
            tag.split(['-', '_']).next().unwrap_or(tag)
        }
        let wanted = match &self.wanted {
            Labels::Language(wanted) => wanted,
            Labels::None => ENGLISH,
        };
        let is_english = primary(language).eq_ignore_ascii_case(ENGLISH);
        match language {
            // Most labels without a language are English.
            _ if wanted == ENGLISH && (is_english || language.is_empty()) => Fit::Wanted,
            "" => Fit::Unstated,
            _ if language.replace('_', "-").eq_ignore_ascii_case(wanted) => Fit::Wanted,
            _ if primary(language).eq_ignore_ascii_case(primary(wanted)) => Fit::Related,
            _ if is_english => Fit::English,
            _ => Fit::Other,
        }
    }
}

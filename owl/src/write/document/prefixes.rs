//! The prefixes of a document, and the IRIs that they shorten.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::iri::{STANDARD_PREFIXES, XML, is_absolute};

/// Prefixes that every syntax can declare.
#[derive(Default)]
pub(super) struct Prefixes {
    /// The namespace of each name, short names first.
    declared: BTreeMap<(usize, String), String>,
    /// The name that is used for each namespace: the first.
    names: FxHashMap<String, String>,
}

/// Whether all syntaxes, and all their readers, take `text` as the part of a name after the colon.
fn is_local_name(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-.".contains(&byte))
        && text.starts_with(|first: char| first != '-' && first != '.')
        && !text.ends_with('.')
}

fn is_prefix_name(name: &str) -> bool {
    name.is_empty()
        || is_local_name(name)
            && name.starts_with(char::is_alphabetic)
            && !name.to_ascii_lowercase().starts_with("xml")
}

impl Prefixes {
    /// The standard prefixes, and those of `given` that do not clash with them.
    pub fn new(given: &[(String, String)]) -> Self {
        let mut declared = BTreeMap::new();
        let is_plain =
            |iri: &str| is_absolute(iri) && !iri.contains(|it: char| it <= ' ' || "<>\"\\".contains(it));
        let given = given.iter().map(|(name, namespace)| (name.as_str(), namespace.as_str()));
        let usable = given
            .filter(|&(name, namespace)| is_prefix_name(name) && is_plain(namespace) && namespace != XML);
        for (name, namespace) in usable.chain(STANDARD_PREFIXES).chain([("xml", XML)]) {
            declared.insert((name.len(), name.to_owned()), namespace.to_owned());
        }
        let names = declared.iter().rev().map(|((_, name), namespace)| (namespace.clone(), name.clone()));
        let standard = STANDARD_PREFIXES.map(|(name, namespace)| (namespace.to_owned(), name.to_owned()));
        Self { names: names.chain(standard).collect(), declared }
    }

    /// Gives `namespace` a prefix if it has none: its last word, with a number if that is taken.
    pub fn add(&mut self, namespace: &str) {
        if self.names.contains_key(namespace) {
            return;
        }
        let mut words = namespace.rsplit(['/', '#', ':', '.']);
        let word = words.find(|word| !word.is_empty() && is_prefix_name(word)).unwrap_or("p");
        let mut name = word.to_owned();
        for number in 1.. {
            if !self.declared.contains_key(&(name.len(), name.clone())) {
                break;
            }
            name = format!("{word}{number}");
        }
        self.declared.insert((name.len(), name.clone()), namespace.to_owned());
        self.names.insert(namespace.to_owned(), name);
    }

    /// Each name with its namespace.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.declared.iter().map(|((_, name), namespace)| (name.as_str(), namespace.as_str()))
    }

    pub fn name(&self, namespace: &str) -> Option<&str> {
        self.names.get(namespace).map(String::as_str)
    }

    /// The prefix and local name of `iri`, if its last segment, or else what follows an underscore in it, has one.
    pub fn shorten<'a>(&self, iri: &'a str) -> Option<(&str, &'a str)> {
        let segment = iri.bytes().rposition(|byte| matches!(byte, b'#' | b'/' | b':'))? + 1;
        let at = |cut: usize| {
            Some((self.name(&iri[..cut])?, &iri[cut..])).filter(|(_, local)| is_local_name(local))
        };
        at(segment).or_else(|| at(segment + iri[segment..].rfind('_')? + 1))
    }
}

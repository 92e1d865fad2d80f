//! From OBO identifiers to IRIs, as the OWL API has it.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use rustc_hash::FxHashMap;

use super::clause::unescape;
use crate::iri::{OBO, STANDARD_PREFIXES};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'_').remove(b'-').remove(b'.').remove(b'*');

pub(super) fn is_url(id: &str) -> bool {
    ["http:", "https:", "ftp:", "urn:", "file:"].iter().any(|scheme| id.starts_with(scheme))
}

pub(super) struct Identifiers<'a> {
    /// The namespace of identifiers without a prefix.
    unprefixed: String,
    pub spaces: FxHashMap<&'a str, &'a str>,
    /// Relations such as `part_of`, and the identifiers that their `xref` gives them.
    shorthands: FxHashMap<&'a str, &'a str>,
    /// Any relations, and the first of their `xref`s that is from BFO or RO.
    standard: FxHashMap<&'a str, &'a str>,
}

impl<'a> Identifiers<'a> {
    pub fn new(ontology: Option<&str>) -> Self {
        let ontology = ontology.unwrap_or("TEMP");
        Self {
            unprefixed: format!("{}{ontology}#", if is_url(ontology) { "" } else { OBO }),
            spaces: STANDARD_PREFIXES.into_iter().collect(),
            shorthands: FxHashMap::default(),
            standard: FxHashMap::default(),
        }
    }

    /// Takes an `xref` of a relation. Where a shorthand stands for anything but a relation, it is the first
    /// of them, unless a later one starts like those of BFO and RO.
    pub fn cross_reference(&mut self, id: &'a str, xref: &'a str) {
        if xref.starts_with("BFO:") || xref.starts_with("RO:") {
            self.standard.entry(id).or_insert(xref);
        }
        let is_preferred = xref.starts_with("BFO") || xref.starts_with("RO");
        if !id.contains(':') && id != xref && (is_preferred || !self.shorthands.contains_key(id)) {
            self.shorthands.insert(id, xref);
        }
    }

    pub fn is_shorthand(&self, id: &str) -> bool {
        self.shorthands.contains_key(id)
    }

    pub fn relation(&self, id: &str) -> String {
        self.iri(self.standard.get(id).copied().unwrap_or(id))
    }

    pub fn iri(&self, id: &str) -> String {
        let id = &*unescape(self.shorthands.get(id).copied().unwrap_or(id));
        if is_url(id) {
            return id.to_owned();
        }
        let mut iri = String::with_capacity(OBO.len() + id.len() + 1);
        let local = match id.split_once(':') {
            Some((prefix, local)) => {
                match self.spaces.get(prefix) {
                    Some(namespace) => iri.push_str(namespace),
                    None => iri.extend([OBO, prefix, if local.contains('_') { "#_" } else { "_" }]),
                }
                local
            }
            None => {
                iri.push_str(&self.unprefixed);
                id
            }
        };
        iri.extend(utf8_percent_encode(local, ESCAPED));
        iri
    }
}

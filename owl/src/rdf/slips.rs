//! Names that are meant to be those of RDF or OWL, and are not.

use absorb_kb::syntax::{OWL, RDF, RDFS};

use super::term::*;
use crate::error::resembles;
use crate::iri::{is_absolute, local_name, without_fragment};

/// The names in the reserved namespaces that are not [`BUILT_IN`], and say nothing in OWL 2 DL.
const RDF_EXTRAS: [&str; 9] =
    ["value", "Statement", "Bag", "Seq", "Alt", "li", "langRange", "language", "direction"];
const RDFS_EXTRAS: [&str; 4] = ["Resource", "Container", "ContainerMembershipProperty", "member"];

/// How far a name that is not built in is from one that is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Slip {
    /// It is an ordinary name.
    None,
    /// It has the local name of a logical predicate, in a namespace of its own.
    Namesake,
    /// It is in a reserved namespace, and like nothing logical there.
    Invented,
    /// It is a logical name, misspelt or in the wrong namespace. Or it is no IRI at all.
    Miss,
}

/// Whether a built-in name bears on the logic.
fn is_logical(term: Term) -> bool {
    !term.is_built_in_annotation()
        && !matches!(term, SUBJECT | PREDICATE | OBJECT | VERSION_IRI)
        && term < RULE
}

impl Slip {
    pub fn of(iri: &str) -> Self {
        let local = local_name(iri);
        let namespace = iri.strip_suffix(local).unwrap_or(iri);
        let mut logical = BUILT_IN.iter().filter(|entry| is_logical(entry.0));
        let is_extra = match namespace {
            RDF => RDF_EXTRAS.contains(&local) || local.starts_with('_'),
            RDFS => RDFS_EXTRAS.contains(&local),
            _ => false,
        };
        if is_extra {
            Self::None
        } else if !is_absolute(iri) || matches!(namespace, "rdf:" | "rdfs:" | "owl:") {
            Self::Miss
        } else if matches!(namespace, RDF | RDFS | OWL) {
            if logical.any(|entry| resembles(local, entry.2)) { Self::Miss } else { Self::Invented }
        } else if is_like_reserved(iri) {
            // The `#` may be what is missing.
            if logical.any(|entry| local.ends_with(entry.2)) { Self::Miss } else { Self::None }
        } else {
            // Short words, such as `range` and `type`, are also those of other vocabularies.
            let is_compound =
                |name: &str| name.starts_with(char::is_lowercase) && name.contains(char::is_uppercase);
            let is_namesake = |&(term, _, name): &(Term, &str, &str)| {
                local.eq_ignore_ascii_case(name)
                    && is_compound(name)
                    && !matches!(term, SAME_AS | HAS_VALUE | HAS_KEY)
            };
            if logical.any(is_namesake) { Self::Namesake } else { Self::None }
        }
    }
}

/// Such as `https://www.w3.org/2002/07/owl#`, or an earlier year's namespace of RDF Schema.
fn is_like_reserved(iri: &str) -> bool {
    let path = iri.split_once("w3.org/").map_or("", |(_, path)| without_fragment(path));
    ["/owl", "rdf-schema", "rdf-syntax"].iter().any(|mark| path.contains(mark)) && !path.contains("owl-")
        || iri.contains("daml+oil")
}

//! The vocabularies that came before OWL 2: its drafts and DAML+OIL. Protégé still reads them.

use absorb_kb::syntax::{OWL, XSD};

use super::term::*;
use crate::iri::FACETS;

const DRAFTS: [&str; 2] = ["http://www.w3.org/2006/12/owl11#", "http://www.w3.org/2006/12/owl2#"];
const DAML: [&str; 2] = ["http://www.daml.org/2001/03/daml+oil#", "http://www.w3.org/2001/10/daml+oil#"];

/// Today's IRI for an earlier one.
pub(super) fn successor(iri: &str) -> Option<String> {
    let (namespace, local) = iri.split_at(iri.starts_with("http://www.").then(|| iri.find('#'))?? + 1);
    let kept = || BUILT_IN.iter().find(|entry| entry.2 == local && entry.1 != SWRL).map(|entry| entry.0);
    let term = if DAML.contains(&namespace) {
        renamed_since_daml(local).or_else(kept)
    } else if namespace != OWL && !DRAFTS.contains(&namespace) {
        None
    } else if FACETS.iter().any(|&(_, home, name)| (home, name) == (XSD, local)) {
        return Some(format!("{XSD}{local}"));
    } else {
        renamed_since_drafts(local).or_else(|| kept().filter(|_| namespace != OWL))
    };
    // RDF Schema and OWL both have a `Class`.
    let term = term.map(|term| if term == RDFS_CLASS { CLASS } else { term })?;
    let (_, namespace, local) = BUILT_IN[term.number() as usize];
    Some(format!("{namespace}{local}"))
}

fn renamed_since_drafts(local: &str) -> Option<Term> {
    Some(match local {
        "subject" => SUBJECT,
        "predicate" => PREDICATE,
        "object" => OBJECT,
        "NegativeObjectPropertyAssertion" | "NegativeDataPropertyAssertion" => NEGATIVE_PROPERTY_ASSERTION,
        "DataProperty" => DATATYPE_PROPERTY,
        "ObjectRestriction" | "DataRestriction" => RESTRICTION,
        "FunctionalObjectProperty" | "FunctionalDataProperty" => FUNCTIONAL_PROPERTY,
        "AntisymmetricProperty" => ASYMMETRIC_PROPERTY,
        "subObjectPropertyOf" | "subDataPropertyOf" => SUB_PROPERTY_OF,
        "objectPropertyDomain" | "dataPropertyDomain" => DOMAIN,
        "objectPropertyRange" | "dataPropertyRange" => RANGE,
        "equivalentObjectProperty" | "equivalentDataProperty" => EQUIVALENT_PROPERTY,
        "disjointObjectProperties" | "disjointDataProperties" => PROPERTY_DISJOINT_WITH,
        "inverseObjectPropertyExpression" => INVERSE_OF,
        "cardinalityType" => ON_CLASS,
        "dataComplementOf" => DATATYPE_COMPLEMENT_OF,
        _ => return None,
    })
}

fn renamed_since_daml(local: &str) -> Option<Term> {
    Some(match local {
        "toClass" => ALL_VALUES_FROM,
        "hasClass" => SOME_VALUES_FROM,
        "hasClassQ" => ON_CLASS,
        "cardinalityQ" => QUALIFIED_CARDINALITY,
        "minCardinalityQ" => MIN_QUALIFIED_CARDINALITY,
        "maxCardinalityQ" => MAX_QUALIFIED_CARDINALITY,
        "sameClassAs" => EQUIVALENT_CLASS,
        "samePropertyAs" => EQUIVALENT_PROPERTY,
        "sameIndividualAs" => SAME_AS,
        "differentIndividualFrom" => DIFFERENT_FROM,
        "UniqueProperty" => FUNCTIONAL_PROPERTY,
        "UnambiguousProperty" => INVERSE_FUNCTIONAL_PROPERTY,
        _ => return None,
    })
}

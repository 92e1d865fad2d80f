//! The tags of OBO 1.0 to 1.4.

use StanzaKind::{Header, Instance, Term, Typedef};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum StanzaKind {
    Header,
    Term,
    Typedef,
    Instance,
}

/// What the value of a tag is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sort {
    /// Identifiers, which make axioms or IRIs.
    Names,
    /// `true` or `false`, on which an axiom or the reading of other clauses depends.
    Switch,
    /// Text that may bear on the logic, or is used for display.
    Shown,
    /// Any other annotation.
    Remark,
    /// It is not a tag of this kind of stanza.
    Unknown,
}

/// Tags that bear on the logic in some kind of stanza.
pub(super) const LOGICAL: [&str; 24] = [
    "id",
    "is_a",
    "relationship",
    "intersection_of",
    "union_of",
    "equivalent_to",
    "disjoint_from",
    "instance_of",
    "domain",
    "range",
    "inverse_of",
    "transitive_over",
    "holds_over_chain",
    "equivalent_to_chain",
    "is_transitive",
    "is_symmetric",
    "is_asymmetric",
    "is_reflexive",
    "is_functional",
    "is_inverse_functional",
    "is_metadata_tag",
    "is_class_level",
    "import",
    "owl-axioms",
];

/// Today's name of a tag.
pub(super) fn current(tag: &str) -> &str {
    match tag {
        "xref_analog" | "xref_unknown" | "xref_unk" => "xref",
        "inverse_of_on_instance_level" => "inverse_of",
        "instance_level_is_transitive" => "is_transitive",
        "is_metadata" => "is_metadata_tag",
        "use_term" => "consider",
        "typeref" => "import",
        _ => tag,
    }
}

pub(super) fn sort(kind: StanzaKind, tag: &str) -> Sort {
    match (kind, tag) {
        (Header, "ontology" | "import" | "idspace" | "data-version" | "logical-definition-view-relation") => {
            Sort::Names
        }
        (Header, "owl-axioms") => Sort::Shown,
        (Header, _) if tag.starts_with("treat-xrefs-as-") => Sort::Shown,
        (
            Header,
            "format-version"
            | "version"
            | "date"
            | "saved-by"
            | "auto-generated-by"
            | "default-namespace"
            | "namespace-id-rule"
            | "subsetdef"
            | "synonymtypedef"
            | "remark"
            | "property_value"
            | "id-mapping"
            | "default-relationship-id-prefix",
        ) => Sort::Remark,
        (Header, _) => Sort::Unknown,
        (_, "id" | "alt_id" | "relationship")
        | (Term | Typedef, "is_a" | "intersection_of" | "union_of" | "equivalent_to" | "disjoint_from")
        | (
            Typedef,
            "domain"
            | "range"
            | "inverse_of"
            | "transitive_over"
            | "holds_over_chain"
            | "equivalent_to_chain",
        )
        | (Instance, "instance_of") => Sort::Names,
        (
            Typedef,
            "is_transitive"
            | "is_symmetric"
            | "is_asymmetric"
            | "is_reflexive"
            | "is_functional"
            | "is_inverse_functional"
            | "is_metadata_tag"
            | "is_class_level",
        ) => Sort::Switch,
        (_, "name" | "is_obsolete") | (Typedef, "xref") | (Instance, "property_value") => Sort::Shown,
        (
            _,
            "def" | "synonym" | "xref" | "namespace" | "comment" | "subset" | "created_by" | "creation_date"
            | "property_value" | "replaced_by" | "consider" | "is_anonymous" | "builtin" | "exact_synonym"
            | "narrow_synonym" | "broad_synonym" | "related_synonym",
        )
        | (
            Typedef,
            "is_anti_symmetric"
            | "is_cyclic"
            | "disjoint_over"
            | "expand_expression_to"
            | "expand_assertion_to",
        ) => Sort::Remark,
        _ => Sort::Unknown,
    }
}

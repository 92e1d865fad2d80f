//! The nodes of a graph, and the names that RDF and OWL give a meaning.

use absorb_kb::syntax::{OWL, RDF, RDFS};

pub(super) const SWRL: &str = "http://www.w3.org/2003/11/swrl#";

/// An IRI, a blank node or a literal. Each sort is numbered on its own; the lowest two bits tell which.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Term(u32);

impl Term {
    pub const fn iri(number: u32) -> Self {
        Self(number << 2)
    }

    pub fn blank(number: u32) -> Self {
        Self(number << 2 | 1)
    }

    pub fn literal(number: u32) -> Self {
        Self(number << 2 | 2)
    }

    pub fn number(self) -> u32 {
        self.0 >> 2
    }

    pub fn is_iri(self) -> bool {
        self.0 & 3 == 0
    }

    pub fn is_blank(self) -> bool {
        self.0 & 3 == 1
    }

    pub fn is_literal(self) -> bool {
        self.0 & 3 == 2
    }

    /// Whether it is among [`BUILT_IN`].
    pub fn is_built_in(self) -> bool {
        self.is_iri() && (self.number() as usize) < BUILT_IN.len()
    }

    pub fn is_built_in_annotation(self) -> bool {
        self.is_iri() && self <= INCOMPATIBLE_WITH
    }
}

macro_rules! built_in {
    ($($namespace:ident { $($name:ident $local:literal,)* })*) => {
        #[expect(non_camel_case_types, clippy::upper_case_acronyms, reason = "only numbers the constants")]
        enum Number { $($($name,)*)* }

        $($(pub(super) const $name: Term = Term::iri(Number::$name as u32);)*)*

        /// Each term with its namespace and local name. Every graph starts with them, in this order.
        pub(super) const BUILT_IN: &[(Term, &str, &str)] = &[$($(($name, $namespace, $local),)*)*];
    };
}

// Order matters: the annotation properties come first, and `expressions` tests ranges of the descriptions.
built_in! {
    RDFS {
        LABEL "label", COMMENT "comment", SEE_ALSO "seeAlso", IS_DEFINED_BY "isDefinedBy",
    }
    OWL {
        VERSION_INFO "versionInfo", DEPRECATED "deprecated", PRIOR_VERSION "priorVersion",
        BACKWARD_COMPATIBLE_WITH "backwardCompatibleWith", INCOMPATIBLE_WITH "incompatibleWith",
    }
    RDF {
        TYPE "type", FIRST "first", REST "rest", NIL "nil", LIST "List", PROPERTY "Property",
        SUBJECT "subject", PREDICATE "predicate", OBJECT "object",
    }
    RDFS {
        SUB_CLASS_OF "subClassOf", SUB_PROPERTY_OF "subPropertyOf", DOMAIN "domain", RANGE "range",
        RDFS_CLASS "Class", DATATYPE "Datatype",
    }
    OWL {
        ONTOLOGY "Ontology", IMPORTS "imports", VERSION_IRI "versionIRI", CLASS "Class",
        DEPRECATED_CLASS "DeprecatedClass", RESTRICTION "Restriction", DATA_RANGE "DataRange",
        THING "Thing", NOTHING "Nothing", NAMED_INDIVIDUAL "NamedIndividual",
        OBJECT_PROPERTY "ObjectProperty", DATATYPE_PROPERTY "DatatypeProperty",
        ANNOTATION_PROPERTY "AnnotationProperty", ONTOLOGY_PROPERTY "OntologyProperty",
        DEPRECATED_PROPERTY "DeprecatedProperty", FUNCTIONAL_PROPERTY "FunctionalProperty",
        INVERSE_FUNCTIONAL_PROPERTY "InverseFunctionalProperty", TRANSITIVE_PROPERTY "TransitiveProperty",
        SYMMETRIC_PROPERTY "SymmetricProperty", ASYMMETRIC_PROPERTY "AsymmetricProperty",
        REFLEXIVE_PROPERTY "ReflexiveProperty", IRREFLEXIVE_PROPERTY "IrreflexiveProperty",
        ALL_DISJOINT_CLASSES "AllDisjointClasses", ALL_DISJOINT_PROPERTIES "AllDisjointProperties",
        ALL_DIFFERENT "AllDifferent", NEGATIVE_PROPERTY_ASSERTION "NegativePropertyAssertion",
        AXIOM "Axiom", ANNOTATION "Annotation", EQUIVALENT_CLASS "equivalentClass",
        DISJOINT_WITH "disjointWith", DISJOINT_UNION_OF "disjointUnionOf", HAS_KEY "hasKey",
        EQUIVALENT_PROPERTY "equivalentProperty", PROPERTY_DISJOINT_WITH "propertyDisjointWith",
        INVERSE_OF "inverseOf", PROPERTY_CHAIN_AXIOM "propertyChainAxiom", PROPERTY_CHAIN "propertyChain",
        SAME_AS "sameAs", DIFFERENT_FROM "differentFrom", INTERSECTION_OF "intersectionOf",
        UNION_OF "unionOf", COMPLEMENT_OF "complementOf", ONE_OF "oneOf",
        DATATYPE_COMPLEMENT_OF "datatypeComplementOf", ON_DATATYPE "onDatatype",
        WITH_RESTRICTIONS "withRestrictions", ON_PROPERTY "onProperty", ON_CLASS "onClass",
        ON_DATA_RANGE "onDataRange", SOME_VALUES_FROM "someValuesFrom", ALL_VALUES_FROM "allValuesFrom",
        HAS_VALUE "hasValue", HAS_SELF "hasSelf", MIN_CARDINALITY "minCardinality",
        MAX_CARDINALITY "maxCardinality", CARDINALITY "cardinality",
        MIN_QUALIFIED_CARDINALITY "minQualifiedCardinality",
        MAX_QUALIFIED_CARDINALITY "maxQualifiedCardinality", QUALIFIED_CARDINALITY "qualifiedCardinality",
        MEMBERS "members", DISTINCT_MEMBERS "distinctMembers", SOURCE_INDIVIDUAL "sourceIndividual",
        ASSERTION_PROPERTY "assertionProperty", TARGET_INDIVIDUAL "targetIndividual",
        TARGET_VALUE "targetValue", ANNOTATED_SOURCE "annotatedSource",
        ANNOTATED_PROPERTY "annotatedProperty", ANNOTATED_TARGET "annotatedTarget",
        SELF_RESTRICTION "SelfRestriction",
    }
    SWRL {
        RULE "Imp", BODY "body", HEAD "head", VARIABLE "Variable", CLASS_ATOM "ClassAtom",
        DATA_RANGE_ATOM "DataRangeAtom", OBJECT_PROPERTY_ATOM "IndividualPropertyAtom",
        DATA_PROPERTY_ATOM "DatavaluedPropertyAtom", SAME_ATOM "SameIndividualAtom",
        DIFFERENT_ATOM "DifferentIndividualsAtom", BUILT_IN_ATOM "BuiltinAtom",
        CLASS_PREDICATE "classPredicate", RANGE_PREDICATE "dataRange", PROPERTY_PREDICATE "propertyPredicate",
        BUILT_IN_PREDICATE "builtin", FIRST_ARGUMENT "argument1", SECOND_ARGUMENT "argument2",
        ARGUMENTS "arguments",
    }
}

//! The constructors of the structural specification, which name both functions and elements.

macro_rules! keywords {
    ($($name:ident)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum Keyword {
            $($name,)*
            /// The bare parentheses around the properties of a key.
            Group,
            Unknown,
        }

        impl Keyword {
            pub const NAMES: &[&str] = &[$(stringify!($name)),*];

            #[inline]
            pub fn of(name: &str) -> Self {
                match name {
                    $(stringify!($name) => Self::$name,)*
                    _ => Self::Unknown,
                }
            }

            /// Empty for a group.
            #[inline]
            pub fn name(self) -> &'static str {
                Self::NAMES.get(self as usize).copied().unwrap_or_default()
            }
        }
    };
}

keywords! {
    Class ObjectProperty DataProperty NamedIndividual Datatype AnnotationProperty AnonymousIndividual
    Ontology Prefix Import Declaration Literal FacetRestriction
    ObjectInverseOf ObjectPropertyChain
    DataIntersectionOf DataUnionOf DataComplementOf DataOneOf DatatypeRestriction
    ObjectIntersectionOf ObjectUnionOf ObjectComplementOf ObjectOneOf
    ObjectSomeValuesFrom ObjectAllValuesFrom ObjectHasValue ObjectHasSelf
    ObjectMinCardinality ObjectMaxCardinality ObjectExactCardinality
    DataSomeValuesFrom DataAllValuesFrom DataHasValue
    DataMinCardinality DataMaxCardinality DataExactCardinality
    SubClassOf EquivalentClasses DisjointClasses DisjointUnion
    SubObjectPropertyOf EquivalentObjectProperties DisjointObjectProperties InverseObjectProperties
    ObjectPropertyDomain ObjectPropertyRange FunctionalObjectProperty InverseFunctionalObjectProperty
    ReflexiveObjectProperty IrreflexiveObjectProperty SymmetricObjectProperty AsymmetricObjectProperty
    TransitiveObjectProperty
    SubDataPropertyOf EquivalentDataProperties DisjointDataProperties
    DataPropertyDomain DataPropertyRange FunctionalDataProperty DatatypeDefinition HasKey
    SameIndividual DifferentIndividuals ClassAssertion
    ObjectPropertyAssertion NegativeObjectPropertyAssertion DataPropertyAssertion NegativeDataPropertyAssertion
    Annotation AnnotationAssertion SubAnnotationPropertyOf AnnotationPropertyDomain AnnotationPropertyRange
    EntityAnnotation DLSafeRule Body Head Variable ClassAtom DataRangeAtom ObjectPropertyAtom DataPropertyAtom BuiltInAtom
    SameIndividualAtom DifferentIndividualsAtom
}

impl Keyword {
    /// Whether its only operand is an IRI.
    #[inline]
    pub fn wraps_name(self) -> bool {
        use Keyword::*;
        matches!(
            self,
            Class
                | ObjectProperty
                | DataProperty
                | NamedIndividual
                | Datatype
                | AnnotationProperty
                | Import
                | Variable
        )
    }

    /// Whether it is a logical axiom. They are listed together.
    #[inline]
    pub fn is_logical_axiom(self) -> bool {
        (Self::SubClassOf as u8..Self::Annotation as u8).contains(&(self as u8))
    }

    /// Whether its first operand is a number.
    #[inline]
    pub fn is_cardinality(self) -> bool {
        use Keyword::*;
        matches!(
            self,
            ObjectMinCardinality
                | ObjectMaxCardinality
                | ObjectExactCardinality
                | DataMinCardinality
                | DataMaxCardinality
                | DataExactCardinality
        )
    }
}

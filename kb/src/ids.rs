//! Dense identifiers. Each kind of entity is numbered on its own, so punning needs no care.

macro_rules! id {
    ($(#[$doc:meta] $name:ident)*) => {$(
        #[$doc]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            /// The position in a table that is indexed by this kind of id.
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl From<u32> for $name {
            fn from(index: u32) -> Self {
                Self(index)
            }
        }

        impl From<$name> for u32 {
            #[inline]
            fn from(id: $name) -> u32 {
                id.0
            }
        }
    )*};
}

id! {
    /// A named class.
    ClassId
    /// A named object property.
    ObjectPropertyId
    /// A data property.
    DataPropertyId
    /// A named or anonymous individual.
    IndividualId
    /// A datatype: built in, defined or unknown.
    DatatypeId
    /// A literal as written; two literals may denote one value.
    LiteralId
    /// A data range of a knowledge base.
    DataRangeId
    /// A position in an ontology's list of axioms.
    AxiomId
    /// An object property or its inverse; the lowest bit marks the inverse.
    Role
}

impl ClassId {
    /// `owl:Thing`.
    pub const THING: Self = Self(0);
    /// `owl:Nothing`.
    pub const NOTHING: Self = Self(1);
}

impl ObjectPropertyId {
    /// `owl:topObjectProperty`.
    pub const TOP: Self = Self(0);
    /// `owl:bottomObjectProperty`.
    pub const BOTTOM: Self = Self(1);

    /// The property read forwards.
    #[inline]
    pub const fn role(self) -> Role {
        Role(self.0 << 1)
    }
}

impl DataPropertyId {
    /// `owl:topDataProperty`.
    pub const TOP: Self = Self(0);
    /// `owl:bottomDataProperty`.
    pub const BOTTOM: Self = Self(1);
}

impl DatatypeId {
    /// `rdfs:Literal`.
    pub const LITERAL: Self = Self(0);
    /// `xsd:string`.
    pub const STRING: Self = Self(1);
    /// `rdf:PlainLiteral`.
    pub const PLAIN_LITERAL: Self = Self(2);
}

impl DataRangeId {
    /// `rdfs:Literal`, the range of all data values.
    pub const LITERAL: Self = Self(0);
}

impl Role {
    /// The same property read the other way.
    #[inline]
    pub const fn inverse(self) -> Self {
        Self(self.0 ^ 1)
    }

    /// Whether the property is read backwards.
    #[inline]
    pub const fn is_inverse(self) -> bool {
        self.0 & 1 == 1
    }

    /// The named property underneath.
    #[inline]
    pub const fn property(self) -> ObjectPropertyId {
        ObjectPropertyId(self.0 >> 1)
    }
}

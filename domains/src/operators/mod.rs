//! The operators. Each is one file with its [`Specification`], and one line of the table below.

mod specification;

use absorb_absorption::Repertoire;
pub(crate) use specification::{Claim, Selection, Situation, Specification};

macro_rules! operators {
    ($($variant:ident $file:ident)*) => {
        /// A way to deal with a clause.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Operator {
            $(#[doc = concat!("See `operators/", stringify!($file), ".rs`.")] $variant,)*
        }

        impl Operator {
            /// Every operator.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            #[inline]
            pub(crate) const fn specification(self) -> &'static Specification {
                match self { $(Self::$variant => &$file::OPERATOR,)* }
            }
        }

        $(mod $file;)*
    };
}

operators! {
    Unfold unfold
    ConceptPositive concept_positive
    ConceptNegative concept_negative
    Binary binary
    Conjunctive conjunctive
    InverseDirect inverse_direct
    InverseMarker inverse_marker
    GuardedMarker guarded_marker
    Domain domain
    Range range
    Data data
    Nominal nominal
    FreshName fresh_name
    Partial partial
    Cardinality cardinality
    Equivalence equivalence
    Enhanced enhanced
    Extended extended
    General general
}

impl Operator {
    /// The name in reports and weights.
    pub fn name(self) -> &'static str {
        self.specification().name
    }

    /// What the operator does, in one sentence.
    pub fn description(self) -> &'static str {
        self.specification().description
    }
}

/// A set of operators. [`Operator::General`] is in every set, so that a plan always exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Operators(u32);

impl Operators {
    pub fn of(operators: impl IntoIterator<Item = Operator>) -> Self {
        Self(
            operators
                .into_iter()
                .chain([Operator::General])
                .fold(0, |set, operator| set | 1 << operator as u32),
        )
    }

    #[inline]
    pub fn contains(self, operator: Operator) -> bool {
        self.0 >> operator as u32 & 1 == 1
    }

    pub fn iter(self) -> impl Iterator<Item = Operator> {
        Operator::ALL.iter().copied().filter(move |&operator| self.contains(operator))
    }

    /// All that the members bring.
    pub fn repertoire(self) -> Repertoire {
        let mut repertoire = Repertoire::default();
        self.iter().for_each(|operator| (operator.specification().brings)(&mut repertoire));
        repertoire
    }
}

//! The one table of operators.

macro_rules! operators {
    ($($variant:ident $name:literal $description:literal)*) => {
        /// A way to deal with a clause.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Operator {
            $(#[doc = $description] $variant,)*
        }

        impl Operator {
            /// Every operator.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name in reports and weights.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// What the operator does, in one sentence.
            pub fn description(self) -> &'static str {
                match self { $(Self::$variant => $description,)* }
            }
        }
    };
}

operators! {
    Unfold "unfold" "Keep an axiom that already has a single name on its left."
    ConceptPositive "concept-positive" "Move one name to the left."
    ConceptNegative "concept-negative" "Move the complement of one name to the left."
    Binary "binary" "Trigger on two names at a time, joined by fresh names."
    Conjunctive "conjunctive" "Trigger on any number of names at once."
    InverseDirect "inverse-direct" "Send the conclusion back along a role."
    InverseMarker "inverse-marker" "Send a shared marker back along a role, and trigger on it."
    Domain "domain" "Trigger on having a value for a property."
    Range "range" "Trigger on being a value of a property."
    Nominal "nominal" "Trigger on an individual."
    FreshName "fresh-name" "Name a nested union, so that it can be absorbed in its turn."
    Partial "partial" "Trigger on something weaker than a condition, and keep the condition as a choice."
    Equivalence "equivalence" "Keep a definition whole and unfold it both ways."
    Enhanced "enhanced" "Trigger on a name whose complement triggers too, and add the resolvents."
    Extended "extended" "Like `enhanced`, together with further triggers."
    General "general" "Leave the axiom to be applied at every node."
}

/// A set of operators. [`Operator::General`] is in every set, so that a plan always exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operators(u32);

impl Operators {
    /// Every operator.
    pub const ALL: Self = Self(u32::MAX);

    /// The set of `operators`.
    pub fn of(operators: &[Operator]) -> Self {
        Self(
            operators.iter().fold(1 << Operator::General as u32, |set, &operator| set | 1 << operator as u32),
        )
    }

    /// This set without `operators`.
    #[must_use]
    pub fn without(self, operators: &[Operator]) -> Self {
        Self(self.0 & !Self::of(operators).0 | Self::of(&[]).0)
    }

    /// Whether `operator` is a member.
    #[inline]
    pub fn contains(self, operator: Operator) -> bool {
        self.0 >> operator as u32 & 1 == 1
    }
}

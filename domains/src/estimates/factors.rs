//! The kinds of work that the cost model counts, and their prices.

macro_rules! factors {
    ($($variant:ident $name:literal $default:literal $description:literal)*) => {
        /// A kind of work that the cost model counts.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Factor {
            $(#[doc = $description] $variant,)*
        }

        impl Factor {
            /// Every factor.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name in a file of weights.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }
        }

        impl Default for Factors {
            fn default() -> Self {
                Self([$($default),*])
            }
        }
    };
}

factors! {
    Label "label" 1.0 "A concept added to a label."
    Match "match" 0.25 "A look for the other triggers of a rule."
    Marker "marker" 1.0 "A marker sent along a role."
    Core "core" 30.0 "A successor that needs a saturation node of its own, because something is sent down to it."
    Guess "guess" 0.0 "A marker that takes the place of a universal restriction, so that a search must guess what that would have told."
    Branch "branch" 5.0 "A choice between two disjuncts; a wider one counts by its logarithm."
    Critical "critical" 20.0 "A node that a choice keeps the saturation from finishing."
    Candidate "candidate" 10.0 "A class that gets the candidate marker of a defined name."
    Unmarked "unmarked" 80.0 "A class for which a negative name, or a defined one without a marker, must be tested."
}

/// The price of each [`Factor`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Factors(pub [f32; Factor::ALL.len()]);

impl std::ops::Index<Factor> for Factors {
    type Output = f32;

    #[inline]
    fn index(&self, factor: Factor) -> &f32 {
        &self.0[factor as usize]
    }
}

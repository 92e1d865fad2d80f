//! The one table of optimisations. Switching any of them off changes no answer.

macro_rules! optimisations {
    ($($variant:ident $name:literal $description:literal)*) => {
        /// A technique that can be switched off.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Optimisation {
            $(#[doc = $description] $variant,)*
        }

        impl Optimisation {
            /// Every optimisation.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name on the command line.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// What the optimisation does, in one sentence.
            pub fn description(self) -> &'static str {
                match self { $(Self::$variant => $description,)* }
            }
        }
    };
}

optimisations! {
    Synonyms "synonyms" "Plan with one name for classes that are told to be equivalent."
    ToldCycles "told-cycles" "Treat the classes on a cycle of told subclass axioms as synonyms."

    Modules "modules" "Decide an entailment on the locality module of its names."
    ToldEntailments "told-entailments" "Accept a conclusion's axiom that the premise states, without a test."

    Saturation "saturation" "Derive what needs no case analysis first, and read finished classes off."
    SharedLabels "shared-labels" "Start a saturation node from the label of a told parent."
    Backjumping "backjumping" "After a clash, skip the choices that played no part in it."
}

impl Optimisation {
    /// The optimisation called `name`.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|optimisation| optimisation.name() == name)
    }
}

/// Which optimisations are on. By default all are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    off: u64,
}

impl Options {
    /// These options with `optimisation` off.
    #[must_use]
    pub fn without(self, optimisation: Optimisation) -> Self {
        Self { off: self.off | 1 << optimisation as u32 }
    }

    /// Whether `optimisation` is on.
    #[inline]
    pub fn uses(self, optimisation: Optimisation) -> bool {
        self.off >> optimisation as u32 & 1 == 0
    }
}

//! The options of `robot reason`.

use std::fmt;
use std::str::FromStr;

use crate::settings::bad_setting;
use crate::{Equivalences, Error, Result};

macro_rules! generators {
    ($($variant:ident $description:literal)*) => {
        /// A kind of inferred axiom. It parses from ROBOT's name for it, in any case.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Generator {
            $(#[doc = $description] $variant,)*
        }

        impl Generator {
            /// Every generator.
            pub const ALL: &[Self] = &[$(Self::$variant),*];
        }
    };
}

generators! {
    SubClass "Each class below its parents."
    EquivalentClass "Each group of equivalent classes."
    DisjointClasses "Each pair of disjoint classes."
    ClassAssertion "The types of each individual."
    PropertyAssertion "The object and data property values of each individual."
    SubObjectProperty "Each object property below its parents."
    EquivalentObjectProperty "Each group of equivalent object properties."
    InverseObjectProperties "Each pair of inverse properties."
    ObjectPropertyCharacteristic "Which object properties are functional, symmetric, transitive and so on."
    ObjectPropertyDomain "The most specific domains of each object property."
    ObjectPropertyRange "The most specific ranges of each object property."
    SubDataProperty "Each data property below its parents."
    EquivalentDataProperties "Each group of equivalent data properties."
    DataPropertyCharacteristic "Which data properties are functional."
}

impl fmt::Display for Generator {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, formatter)
    }
}

impl FromStr for Generator {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::ALL.iter().copied().find(|known| known.to_string().eq_ignore_ascii_case(name)).ok_or_else(
            || {
                let known: Vec<_> = Self::ALL.iter().map(Self::to_string).collect();
                bad_setting(format!(
                    "unknown axiom generator `{name}`; expected some of {}",
                    known.join(", ")
                ))
            },
        )
    }
}

/// Which inferred axioms are left out because they hold in every ontology.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Tautologies {
    /// None.
    #[default]
    None,
    /// Those that put a class or an individual in `owl:Thing`.
    Structural,
    /// Also those that put a property below the top one.
    All,
}

/// What the result keeps of the input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Keep {
    /// All of it.
    #[default]
    All,
    /// Its header without the imports, and its annotation assertions: `--create-new-ontology-with-annotations`.
    Annotations,
    /// Its header without the imports: `--create-new-ontology`.
    Header,
}

/// What [`Document::reason`](crate::Document::reason) checks, adds and removes. The defaults are ROBOT's, and
/// the fields are named after its flags.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReasonOptions {
    /// The kinds of axiom to add.
    pub axiom_generators: Vec<Generator>,
    /// Whether superclasses, types and object superproperties that are not direct are added too.
    pub include_indirect: bool,
    /// Whether an unannotated subclass axiom between names goes if its parent is not direct, and it follows from
    /// what stays.
    pub remove_redundant_subclass_axioms: bool,
    /// Which equivalences between named classes pass the check.
    pub equivalent_classes_allowed: Equivalences,
    /// Which tautologies are not added.
    pub exclude_tautologies: Tautologies,
    /// Whether axioms that mention `owl:Thing` are not added.
    pub exclude_owl_thing: bool,
    /// Whether axioms are not added that the document or its imports state without annotations, or that mention
    /// `owl:Thing`.
    pub exclude_duplicate_axioms: bool,
    /// Whether class axioms are not added unless the document itself declares one of their classes.
    pub exclude_external_entities: bool,
    /// Whether each inferred axiom gets the annotation `oboInOwl:is_inferred "true"`, and replaces a twin
    /// without annotations.
    pub annotate_inferred_axioms: bool,
    /// What is kept of the input.
    pub keep: Keep,
}

impl Default for ReasonOptions {
    fn default() -> Self {
        Self {
            axiom_generators: vec![Generator::SubClass],
            include_indirect: false,
            remove_redundant_subclass_axioms: true,
            equivalent_classes_allowed: Equivalences::All,
            exclude_tautologies: Tautologies::None,
            exclude_owl_thing: false,
            exclude_duplicate_axioms: false,
            exclude_external_entities: false,
            annotate_inferred_axioms: false,
            keep: Keep::All,
        }
    }
}

//! SWRL rules.

use std::sync::Arc;

use super::{ClassExpr, DataRange};
use crate::{DataPropertyId, IndividualId, LiteralId, Role};

/// A DL-safe rule: wherever the whole body holds of named individuals and known values, so does the whole head.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rule {
    /// The conditions.
    pub body: Vec<Atom>,
    /// What follows. An empty head is false.
    pub head: Vec<Atom>,
}

/// A part of a [`Rule`]. A built-in is given by its IRI.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[expect(missing_docs, reason = "named as in functional syntax")]
pub enum Atom {
    Class(ClassExpr, Argument),
    DataRange(DataRange, Argument),
    ObjectProperty(Role, Argument, Argument),
    DataProperty(DataPropertyId, Argument, Argument),
    BuiltIn(Arc<str>, Vec<Argument>),
    SameIndividual(Argument, Argument),
    DifferentIndividuals(Argument, Argument),
}

/// An argument of an [`Atom`]. A variable is given by its IRI.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[expect(missing_docs, reason = "named as in SWRL")]
pub enum Argument {
    Variable(Arc<str>),
    Individual(IndividualId),
    Literal(LiteralId),
}

impl Rule {
    /// The atoms of the body, and then those of the head.
    pub fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.body.iter().chain(&self.head)
    }
}

impl Atom {
    /// The arguments, from left to right.
    pub fn arguments(&self) -> Vec<&Argument> {
        match self {
            Self::Class(_, only) | Self::DataRange(_, only) => vec![only],
            Self::ObjectProperty(_, first, second)
            | Self::DataProperty(_, first, second)
            | Self::SameIndividual(first, second)
            | Self::DifferentIndividuals(first, second) => vec![first, second],
            Self::BuiltIn(_, arguments) => arguments.iter().collect(),
        }
    }
}

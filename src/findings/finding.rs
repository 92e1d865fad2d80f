//! What was found.

use crate::{Justification, Name};

/// The kinds of [`Finding`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FindingKind {
    /// The ontology has no model.
    Inconsistent,
    /// A class can have no member.
    Unsatisfiable,
    /// One class is below another.
    Subsumption,
    /// An individual is in a class.
    Membership,
    /// A property relates nothing.
    EmptyProperty,
    /// Two classes are equivalent, and may not be.
    Equivalence,
    /// An individual has a value for a property.
    Value,
    /// Two individuals are the same.
    Equality,
}

/// An entailment with its reasons.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub(super) kind: FindingKind,
    pub(super) headline: String,
    pub(super) subjects: Vec<Name>,
    pub(super) justifications: Vec<Justification>,
    pub(super) followers: Vec<Name>,
}

impl Finding {
    /// What kind of entailment it is.
    pub fn kind(&self) -> FindingKind {
        self.kind
    }

    /// The entailment in words.
    pub fn claim(&self) -> &str {
        &self.headline
    }

    /// The names that it is about.
    pub fn subjects(&self) -> &[Name] {
        &self.subjects
    }

    /// Why it holds; at least one.
    pub fn justifications(&self) -> &[Justification] {
        &self.justifications
    }

    /// The classes that are unsatisfiable as a result.
    pub fn followers(&self) -> &[Name] {
        &self.followers
    }
}

/// The result of an explanation or a check. With no finding, the claim does not follow, or the check passed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Findings {
    /// Whether a check passed; none where nothing was checked.
    pub(super) passed: Option<bool>,
    pub(super) summary: String,
    pub(super) findings: Vec<Finding>,
    pub(super) ignored: Vec<String>,
}

impl Findings {
    /// Whether nothing was found.
    pub fn is_empty(&self) -> bool {
        self.findings.is_empty()
    }

    /// The findings, the gravest first.
    pub fn iter(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter()
    }
}

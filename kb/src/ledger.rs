//! The steps of the engines by what caused them.

use rustc_hash::FxHashMap;

use crate::concept::Concept;

/// What an engine was working on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Cause {
    /// The individuals and their assertions.
    #[default]
    Individuals,
    /// The saturation node whose core is this concept alone.
    Saturated(Concept),
    /// A saturation node with several concepts in its core, of which this is a fair sample.
    Core(Concept),
    /// A test of this concept, up to the first choice or successor.
    Test(Concept),
    /// A choice for this disjunction or at-most restriction, with all that followed from it.
    Choice(Concept),
    /// A successor for this at-least restriction, with all that followed from it.
    Successor(Concept),
    /// An attempt to rule this class out as a subsumer or type.
    Subsumer(Concept),
}

/// Steps by cause.
#[derive(Clone, Debug, Default)]
pub struct Ledger {
    /// The steps of each cause.
    pub steps: FxHashMap<Cause, u64>,
    /// The choices made meanwhile.
    pub branches: u64,
    /// The contradictions met meanwhile.
    pub clashes: u64,
}

impl Ledger {
    /// The steps of all causes.
    pub fn total(&self) -> u64 {
        self.steps.values().sum()
    }

    /// Adds `steps` to those of `cause`.
    pub fn charge(&mut self, cause: Cause, steps: u64) {
        *self.steps.entry(cause).or_default() += steps;
    }
}

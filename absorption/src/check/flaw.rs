//! What the check can find.

use absorb_kb::{AxiomId, Concept};

/// Why lazy unfolding of a rule set could miss a consequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Flaw {
    /// The clauses leave out a part of this axiom.
    #[error("the clauses leave out a part of {0:?}")]
    Dropped(AxiomId),
    /// The rules do not imply a clause of this axiom.
    #[error("the rules do not imply a clause of {0:?}")]
    Weakened(AxiomId),
    /// The rules do not make a marker, guard or synonym hold wherever what it stands for holds.
    #[error("the rules do not lead from {0:?} to {1:?}")]
    Lemma(Concept, Concept),
    /// Something other than a name was given a reading, or a name was given two.
    #[error("{0:?} does not have exactly one reading")]
    Ambiguous(Concept),
    /// A trigger can hold at a node without being in its label.
    #[error("the trigger {trigger:?} of rule {rule} disagrees with its reading")]
    Trigger {
        /// The position of the rule.
        rule: usize,
        /// The trigger.
        trigger: Concept,
    },
    /// The rules on a name and on its complement lack a resolvent.
    #[error("a resolvent on {0:?} is missing")]
    Resolvent(Concept),
    /// A definition, or the rules that settle a resolved name, depend on that very name.
    #[error("the definitions are cyclic")]
    Cycle,
    /// A candidate marker or the marker of a key is not a positive name.
    #[error("the marker {0:?} is not a positive name")]
    Marker(Concept),
}

//! What keeps a node from standing for a model.

use absorb_kb::IndividualId;

/// An over-approximation of a set of individuals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct NominalMask(u64);

impl NominalMask {
    /// The mask that covers every individual.
    pub const ALL: Self = Self(u64::MAX);

    /// Adds an individual.
    pub fn insert(&mut self, individual: IndividualId) {
        self.0 |= 1 << (individual.0 % 64);
    }
}

/// What keeps a node from standing for a model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Status {
    /// It or a node below it has an open disjunction, or may break an at-most or disjointness constraint.
    pub is_critical: bool,
    /// The individuals among the nodes below it.
    pub nominals: NominalMask,
}

impl Status {
    /// Whether the node is complete, given the individuals whose model asks more of their neighbours than
    /// their saturated labels do.
    pub fn is_finished(self, changed: NominalMask) -> bool {
        !self.is_critical && self.nominals.0 & changed.0 == 0
    }

    pub(crate) fn join(self, other: Self) -> Self {
        Self {
            is_critical: self.is_critical | other.is_critical,
            nominals: NominalMask(self.nominals.0 | other.nominals.0),
        }
    }

    pub(crate) fn critical_if(is_critical: bool) -> Self {
        Self { is_critical, nominals: NominalMask::default() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_node_is_unfinished_once_an_individual_below_it_changes() {
        let mask = |individual| {
            let mut mask = NominalMask::default();
            mask.insert(IndividualId(individual));
            mask
        };
        let status = Status::default().join(Status { is_critical: false, nominals: mask(3) });
        assert!(status.is_finished(mask(4)));
        assert!(!status.is_finished(mask(3)));
        assert!(!status.join(Status::critical_if(true)).is_finished(mask(4)));
    }
}

//! Facts and the reasons for them.

use absorb_kb::{Concept, Role};

/// A position in the list of nodes.
pub(crate) type NodeId = usize;

/// A position on the trail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FactId(pub u32);

impl FactId {
    pub const NONE: Self = Self(u32::MAX);
    const SPILLED: Self = Self(u32::MAX - 1);

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a fact says of its node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Claim {
    /// It has this concept. `⊤` says that the node exists.
    Has(Concept),
    /// It has an edge to this node.
    Edge(Role, u32),
    /// It equals this node.
    Same(u32),
    /// It differs from the other members of this group.
    Member(u32),
    /// It has what a stand-in for the successor of this at-least restriction would send up. Only a guess.
    Adopts(FactId),
    /// It cannot have this disjunct; said only without semantic branching.
    Tried(Concept),
    /// It has a neighbour of this kind.
    HasKind(u32),
    /// It has no neighbour of this kind.
    LacksKind(u32),
}

/// What the agenda and the rules note about a fact.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    /// It waits in the queue of this name.
    Check = 1,
    Choice = 2,
    Refresh = 4,
    /// It waits among the jobs.
    Generate = 8,
    /// Adopting a stand-in for this restriction has clashed.
    Refused = 16,
    /// This restriction waits because its node seems blocked.
    Deferred = 32,
    /// This restriction needs a successor of its own.
    Forced = 64,
    /// This individual waits to be resumed.
    Resume = 128,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Fact {
    pub node: u32,
    pub level: u32,
    pub claim: Claim,
    pub reason: Reason,
    pub(super) marks: u8,
}

/// The facts that a fact follows from: up to two in place, more in [`Reasons`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Reason([FactId; 2]);

impl Reason {
    /// For assertions, assumptions and choices.
    pub const GIVEN: Self = Self([FactId::NONE; 2]);

    #[inline]
    pub fn one(fact: FactId) -> Self {
        Self([fact, FactId::NONE])
    }

    #[inline]
    pub fn two(first: FactId, second: FactId) -> Self {
        Self([first, second])
    }
}

/// The long reasons, each as its length and then its facts.
#[derive(Default)]
pub(super) struct Reasons(Vec<FactId>);

impl Reasons {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn truncate(&mut self, length: usize) {
        self.0.truncate(length);
    }

    pub fn store(&mut self, facts: impl IntoIterator<Item = FactId>) -> Reason {
        let start = self.0.len();
        self.0.push(FactId::NONE);
        self.0.extend(facts);
        self.0[start] = FactId((self.0.len() - start - 1) as u32);
        Reason([FactId(start as u32), FactId::SPILLED])
    }

    #[inline]
    pub fn facts<'a>(&'a self, reason: &'a Reason) -> &'a [FactId] {
        match reason.0 {
            [FactId::NONE, _] => &[],
            [_, FactId::NONE] => &reason.0[..1],
            [start, FactId::SPILLED] => &self.0[start.index() + 1..][..self.0[start.index()].index()],
            _ => &reason.0,
        }
    }
}

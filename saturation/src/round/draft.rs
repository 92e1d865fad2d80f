//! Nodes of the round in progress.

use absorb_kb::{Concept, IndividualId, Role};
use absorb_program::Forall;
use smallvec::SmallVec;

use crate::graph::{CountedLink, PlainLink, SaturatedNodeId};

pub(crate) type Core = SmallVec<[Concept; 4]>;

/// A draft of the current round. In their own round, the individuals are the first drafts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct DraftId(pub u32);

impl DraftId {
    #[inline]
    pub fn of(individual: IndividualId) -> Self {
        Self(individual.0)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A node of this round or of an earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Target {
    Draft(DraftId),
    Published(SaturatedNodeId),
}

impl Target {
    pub fn published(self) -> Option<SaturatedNodeId> {
        if let Self::Published(node) = self { Some(node) } else { None }
    }
}

/// How long the lists of a [`Layer`] were at some time; what lies beyond is new since then.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Lengths {
    pub concepts: usize,
    pub foralls: usize,
    pub restrictions: usize,
    pub nominals: usize,
}

/// What a draft adds to the label of its base. The lists only grow.
#[derive(Default)]
pub(crate) struct Layer {
    pub concepts: Vec<Concept>,
    pub foralls: Vec<Forall>,
    /// Those of `foralls` that reach successors.
    pub downward: Vec<Forall>,
    /// The at-least, at-most, self and data restrictions.
    pub restrictions: Vec<Concept>,
    pub nominals: SmallVec<[IndividualId; 2]>,
}

impl Layer {
    pub fn lengths(&self) -> Lengths {
        Lengths {
            concepts: self.concepts.len(),
            foralls: self.foralls.len(),
            restrictions: self.restrictions.len(),
            nominals: self.nominals.len(),
        }
    }
}

/// A node whose label can still grow.
#[derive(Default)]
pub(crate) struct Draft {
    /// Empty for an individual.
    pub core: Core,
    pub individual: Option<IndividualId>,
    pub base: Option<SaturatedNodeId>,
    pub layer: Layer,
    /// The disjunctions of the whole label that no member of it satisfies.
    pub open: Vec<Concept>,
    /// The concepts that hold here and are still to be taken in.
    pub inbox: Vec<Concept>,
    /// Sorted by restriction. Each replaces the base's link for its restriction.
    pub plain_links: Vec<PlainLink<Target>>,
    /// Those of the whole label; `None` while those of the base stand.
    pub counted_links: Option<Vec<CountedLink<Target>>>,
    /// Whether the links are all that the model needs, without any of the base.
    pub hides_base_links: bool,
    /// How many of the layer's downward steps the plain links know of.
    pub linked_downward: usize,
    /// The restrictions whose plain links must be made again for another reason.
    pub outdated: Vec<Concept>,
    pub counted_links_are_stale: bool,
    pub predecessors: Vec<(DraftId, Role)>,
    /// The drafts that have this individual's nominal, and so get all of its label.
    pub copies: Vec<DraftId>,
    /// The individual that this draft last became a copy of.
    pub original: Option<Target>,
    /// For a guess, the disjuncts that it has chosen.
    pub choices: Vec<Concept>,
    /// For a guess whose core bans something from its successors, the guess that it replaces without those bans.
    pub unbanned: Option<DraftId>,
    /// For a guess, whether it has a link to another from which it has not taken what that sends up.
    pub has_unadopted_links: bool,
    /// For a guess, the drafts that have had a link to it.
    pub linked_from: Vec<DraftId>,
    /// For a guess that has clashed, the one to take instead.
    pub replacement: Option<Target>,
    pub is_clashed: bool,
    /// Whether this individual lives on in the draft of an equal one.
    pub is_merged: bool,
}

impl Draft {
    /// Makes this a new draft that keeps its buffers.
    pub fn reset(&mut self) {
        fn emptied<T>(list: &mut Vec<T>) -> Vec<T> {
            list.clear();
            std::mem::take(list)
        }
        let layer = Layer {
            concepts: emptied(&mut self.layer.concepts),
            foralls: emptied(&mut self.layer.foralls),
            downward: emptied(&mut self.layer.downward),
            restrictions: emptied(&mut self.layer.restrictions),
            nominals: SmallVec::new(),
        };
        let (inbox, plain_links) = (emptied(&mut self.inbox), emptied(&mut self.plain_links));
        *self = Self { layer, inbox, plain_links, ..Self::default() };
    }

    /// Whether rules still apply to it.
    #[inline]
    pub fn is_live(&self) -> bool {
        !self.is_clashed && !self.is_merged
    }

    pub fn has_link_to(&self, target: Target) -> bool {
        self.plain_links.iter().any(|link| link.target == target)
            || self.counted_links.iter().flatten().any(|link| link.target == target)
    }

    pub fn has_stale_links(&self) -> bool {
        self.counted_links_are_stale
            || !self.outdated.is_empty()
            || self.linked_downward < self.layer.downward.len()
    }
}

//! Nodes of the round in progress.

use absorb_kb::{Concept, IndividualId, Role};
use absorb_program::Forall;
use smallvec::SmallVec;

use crate::NodeId;

pub(crate) type Core = SmallVec<[Concept; 4]>;
pub(crate) type Roles = SmallVec<[Role; 2]>;

/// A node of this round or of an earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    Draft(usize),
    Published(NodeId),
}

/// `count` successors that share one node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Link {
    /// The restriction that asks for them; of several that were merged, the first.
    pub restriction: Concept,
    pub roles: Roles,
    /// How many of `roles` the link had before its target merged anything into the predecessor.
    pub demanded: usize,
    pub count: u32,
    pub target: Target,
    /// Whether the target's core is all that the predecessor forces.
    pub is_exact: bool,
}

/// A node whose label can still grow. The lists hold its own layer.
#[derive(Default)]
pub(crate) struct Draft {
    /// Empty for an individual.
    pub core: Core,
    pub individual: Option<IndividualId>,
    pub base: Option<NodeId>,
    pub concepts: Vec<Concept>,
    pub foralls: Vec<Forall>,
    pub downward: Vec<Forall>,
    pub restrictions: Vec<Concept>,
    /// Of the whole label.
    pub open: Vec<Concept>,
    pub inbox: Vec<Concept>,
    /// The links across roles that nothing counts, sorted by restriction.
    pub plain_links: Vec<Link>,
    /// All other links of the whole label; `None` while those of the base stand.
    pub counted_links: Option<Vec<Link>>,
    pub predecessors: Vec<(usize, Role)>,
    /// The drafts that have this individual's nominal, and so get all of its label.
    pub copies: Vec<usize>,
    /// How many of `downward` the plain links know of.
    pub linked_downward: usize,
    pub counted_links_are_stale: bool,
    pub is_started: bool,
    pub is_clashed: bool,
    pub awaits_closing: bool,
    pub awaits_relinking: bool,
}

impl Draft {
    /// Makes this a new draft that keeps its buffers.
    pub fn reset(&mut self) {
        fn emptied<T>(list: &mut Vec<T>) -> Vec<T> {
            list.clear();
            std::mem::take(list)
        }
        *self = Self {
            concepts: emptied(&mut self.concepts),
            foralls: emptied(&mut self.foralls),
            downward: emptied(&mut self.downward),
            restrictions: emptied(&mut self.restrictions),
            inbox: emptied(&mut self.inbox),
            plain_links: emptied(&mut self.plain_links),
            ..Self::default()
        };
    }
}

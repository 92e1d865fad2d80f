//! Tables by role: which roles edges can have, and what follows from that.

use absorb_kb::{Concept, Concepts, Disjointness, MultiMap, Role, RoleBox, RoleSet, Shape};

use crate::Individuals;
use crate::program::LetterSet;

/// The roles that edges can have.
#[derive(Default)]
pub(crate) struct EdgeRoles {
    /// On any edge, in either direction.
    pub all: RoleSet,
    /// The same, sorted by their rank in the hierarchy.
    pub ranked: Vec<Role>,
    /// On an edge to an anonymous successor.
    downward: RoleSet,
    /// On an edge that an at-most restriction can count, in either direction.
    pub countable: RoleSet,
}

impl EdgeRoles {
    pub fn new(concepts: &Concepts, roles: &RoleBox, active: &[Concept], individuals: &Individuals) -> Self {
        let (mut edges, mut counted) = (Self::default(), RoleSet::default());
        let mut used: RoleSet =
            individuals.ids().flat_map(|id| individuals.edges(id)).map(|edge| edge.0).collect();
        for &concept in active {
            match concepts.shape(concept) {
                Shape::Some(role, _) | Shape::AtLeast(_, role, _) => edges.downward.insert(role),
                Shape::AtMost(_, role, _) => counted.insert(role) | counted.insert(role.inverse()),
                Shape::HasSelf(role) => used.insert(role),
                _ => continue,
            };
        }
        used.union_with(&edges.downward);
        edges.all = used.iter().flat_map(|role| [role, role.inverse()]).collect();
        edges.ranked = edges.all.iter().collect();
        edges.ranked.sort_by_key(|&role| roles.hierarchy.rank(role));
        let counted = roles.hierarchy.below(counted.iter()).into_iter();
        edges.countable = counted.filter(|&role| edges.all.contains(role)).collect();
        // Merging can put a role on an edge that runs the other way.
        edges.downward.union_with(&edges.countable);
        edges
    }

    pub fn letter_set(&self, roles: &RoleSet) -> LetterSet {
        let upward = roles.iter().any(|role| self.downward.contains(role.inverse()));
        LetterSet {
            downward: roles.intersects(&self.downward),
            upward,
            countable: roles.intersects(&self.countable),
        }
    }
}

/// The told groups of disjoint roles, and those of their inverses.
pub(crate) fn disjointness(roles: &RoleBox) -> Disjointness<Role> {
    let inverted = roles.disjoint.iter().map(|group| group.iter().map(|role| role.inverse()).collect());
    let groups: Vec<_> = roles.disjoint.iter().cloned().chain(inverted).collect();
    Disjointness::new(&roles.hierarchy, &groups)
}

pub(crate) fn loop_concepts(concepts: &Concepts, roles: &RoleBox, edges: &EdgeRoles) -> MultiMap<Concept> {
    let mut pairs = Vec::new();
    for concept in (0..concepts.index_bound() as u32).step_by(2).map(Concept) {
        if let Shape::HasSelf(sup) = concepts.shape(concept) {
            let below = roles.hierarchy.select_below(sup, &edges.ranked, |&role| role);
            let either_way: RoleSet = below.flat_map(|role| [*role, role.inverse()]).collect();
            pairs.extend(either_way.iter().map(|role| (role.0, concept)));
        }
    }
    MultiMap::new(roles.role_count(), &pairs)
}

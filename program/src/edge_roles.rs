//! Tables by role: which roles edges can have, and what follows from that.

use absorb_kb::{Concept, Concepts, MultiMap, Role, RoleBox, RoleSet, Shape};

use crate::Individuals;
use crate::program::LetterSet;

/// The roles that edges can have.
#[derive(Default)]
pub(crate) struct EdgeRoles {
    /// On any edge, in either direction.
    pub all: RoleSet,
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
        edges.countable = edges.all.iter().filter(|&role| roles.supers(role).intersects(&counted)).collect();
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

/// For each role, the roles that are disjoint from it or from a role above it.
pub(crate) fn excluded_roles(roles: &RoleBox) -> Vec<RoleSet> {
    let mut told = vec![RoleSet::default(); roles.role_count()];
    for &(first, second) in &roles.disjoint {
        for (one, other) in [(first, second), (second, first)] {
            told[one.index()].insert(other);
            told[one.inverse().index()].insert(other.inverse());
        }
    }
    let inherited = |role| roles.supers(Role(role)).iter().flat_map(|sup| told[sup.index()].iter()).collect();
    (0..roles.role_count() as u32).map(inherited).collect()
}

pub(crate) fn crossings(letter_sets: &[RoleSet], role_count: usize) -> Vec<u64> {
    let words = letter_sets.len().div_ceil(64);
    let mut bits = vec![0; role_count * words];
    for (number, set) in letter_sets.iter().enumerate() {
        set.iter().for_each(|role| bits[role.index() * words + number / 64] |= 1 << (number % 64));
    }
    bits
}

pub(crate) fn loop_concepts(concepts: &Concepts, roles: &RoleBox, edges: &EdgeRoles) -> MultiMap<Concept> {
    let mut pairs = Vec::new();
    for concept in (0..concepts.index_bound() as u32).step_by(2).map(Concept) {
        if let Shape::HasSelf(sup) = concepts.shape(concept) {
            let below =
                |role: &Role| roles.is_sub_role(*role, sup) || roles.is_sub_role(*role, sup.inverse());
            pairs.extend(edges.all.iter().filter(below).map(|role| (role.0, concept)));
        }
    }
    MultiMap::new(roles.role_count(), &pairs)
}

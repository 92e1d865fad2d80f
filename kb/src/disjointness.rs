//! Which properties exclude each other, without a table of all pairs.

use crate::{Hierarchy, MultiMap};

/// Groups of pairwise disjoint properties, inherited down a hierarchy.
#[derive(Clone, Debug)]
pub struct Disjointness<Id> {
    /// For each property, the members of groups that are at or above it.
    members_above: MultiMap<Id>,
    /// For each property, the groups that list it and its positions there, sorted.
    places: MultiMap<(u32, u32)>,
}

impl<Id: Copy + From<u32> + Into<u32>> Disjointness<Id> {
    /// A property that a group lists twice is disjoint from itself.
    pub fn new(hierarchy: &Hierarchy<Id>, groups: &[Vec<Id>]) -> Self {
        let mut places = Vec::new();
        for (group, members) in (0..).zip(groups).filter(|(_, members)| members.len() > 1) {
            places.extend((0..).zip(members).map(|(position, &member)| (member.into(), (group, position))));
        }
        let places = MultiMap::new(hierarchy.count(), &places);
        let members = (0..hierarchy.count() as u32).filter(|&id| !places.get(id as usize).is_empty());
        let pairs = members.map(Id::from).flat_map(|member| {
            hierarchy.below([member]).into_iter().map(move |below| (below.into(), member))
        });
        Self { members_above: MultiMap::new(hierarchy.count(), &pairs.collect::<Vec<_>>()), places }
    }

    /// Whether `property` is disjoint from any.
    #[inline]
    pub fn excludes_any(&self, property: Id) -> bool {
        !self.members_above(property).is_empty()
    }

    /// Whether two properties are below different places of one group.
    #[inline]
    pub fn are_disjoint(&self, first: Id, second: Id) -> bool {
        let share_a_group = |&one: &Id| self.members_above(second).iter().any(|&it| self.are_told(one, it));
        self.members_above(first).iter().any(share_a_group)
    }

    #[inline]
    fn members_above(&self, property: Id) -> &[Id] {
        self.members_above.get(property.into() as usize)
    }

    fn are_told(&self, first: Id, second: Id) -> bool {
        let mut places = [first, second].map(|member| self.places.get(member.into() as usize));
        places.sort_by_key(|places| places.len());
        let [few, many] = places;
        few.iter().any(|&(group, position)| {
            let from_group = many[many.partition_point(|place| place.0 < group)..].iter();
            from_group.take_while(|place| place.0 == group).any(|place| place.1 != position)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn disjointness_is_inherited_and_two_disjoint_parents_leave_a_property_empty() {
        let hierarchy = Hierarchy::<u32>::new(7, &[(3, 0), (4, 0), (4, 1)]);
        let disjointness = Disjointness::new(&hierarchy, &[vec![0, 1, 2], vec![5, 5], vec![6]]);
        let partners = |id| (0..7).filter(|&other| disjointness.are_disjoint(id, other)).collect::<Vec<_>>();
        assert_eq!(partners(3), [1, 2, 4]);
        assert_eq!(partners(4), [0, 1, 2, 3, 4]);
        assert_eq!(partners(5), [5]);
        assert!(!disjointness.excludes_any(6));
    }
}

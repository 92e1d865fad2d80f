//! Sets of roles, whose size does not depend on how many roles there are.

use smallvec::SmallVec;

use crate::Role;

/// A set of roles.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct RoleSet {
    /// Sorted: the number of each block of 64 roles that has a member, and a bit for each.
    blocks: SmallVec<[(u32, u64); 2]>,
}

impl RoleSet {
    /// Adds `role`, and says whether it is new.
    pub fn insert(&mut self, role: Role) -> bool {
        let is_new = !self.contains(role);
        self.insert_block(role.0 / 64, 1 << (role.0 % 64));
        is_new
    }

    /// Whether `role` is a member.
    #[inline]
    pub fn contains(&self, role: Role) -> bool {
        self.block(role.0 / 64) >> (role.0 % 64) & 1 == 1
    }

    /// Whether there is no member.
    pub fn is_empty(&self) -> bool {
        self.blocks.is_empty()
    }

    /// Whether the sets share a member.
    #[inline]
    pub fn intersects(&self, other: &Self) -> bool {
        let (few, many) = if self.blocks.len() <= other.blocks.len() { (self, other) } else { (other, self) };
        few.blocks.iter().any(|&(number, bits)| many.block(number) & bits != 0)
    }

    /// Adds the members of `other`.
    pub fn union_with(&mut self, other: &Self) {
        other.blocks.iter().for_each(|&(number, bits)| self.insert_block(number, bits));
    }

    /// The members, in order.
    pub fn iter(&self) -> impl Iterator<Item = Role> + '_ {
        self.blocks.iter().flat_map(|&(number, bits)| {
            let remainders = std::iter::successors(Some(bits), |rest| Some(rest & rest.wrapping_sub(1)));
            remainders
                .take_while(|&rest| rest != 0)
                .map(move |rest| Role(number * 64 + rest.trailing_zeros()))
        })
    }

    #[inline]
    fn block(&self, number: u32) -> u64 {
        self.blocks.binary_search_by_key(&number, |block| block.0).map_or(0, |place| self.blocks[place].1)
    }

    fn insert_block(&mut self, number: u32, bits: u64) {
        match self.blocks.binary_search_by_key(&number, |block| block.0) {
            Ok(place) => self.blocks[place].1 |= bits,
            Err(place) => self.blocks.insert(place, (number, bits)),
        }
    }
}

impl FromIterator<Role> for RoleSet {
    fn from_iter<I: IntoIterator<Item = Role>>(roles: I) -> Self {
        let mut set = Self::default();
        roles.into_iter().for_each(|role| _ = set.insert(role));
        set
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn far_apart_members_take_a_block_each() {
        let set = RoleSet::from_iter([1_000_000, 3, 63].map(Role));
        assert_eq!(set.iter().collect::<Vec<_>>(), [3, 63, 1_000_000].map(Role));
        assert_eq!(set.blocks.len(), 2);
        assert!(set.intersects(&RoleSet::from_iter([Role(1_000_000)])));
        assert!(!set.intersects(&RoleSet::from_iter([Role(67), Role(1_000_001)])));
    }
}

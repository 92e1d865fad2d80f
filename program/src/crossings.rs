//! Which sets of letters have each role.

use absorb_kb::{MultiMap, Role, RoleSet};

/// A matrix of more words than this no longer fits a processor's cache, and grows with the square of the roles.
const MAX_MATRIX_WORDS: usize = 1 << 18;

/// A set of edge roles, by number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Letters(pub(crate) u32);

pub(crate) enum Crossings {
    /// A row of `words` for each role, with a bit for each set.
    Matrix { bits: Vec<u64>, words: usize },
    /// The sorted sets of each role.
    Lists(MultiMap<Letters>),
}

/// The sets that have one role.
#[derive(Clone, Copy)]
pub(crate) enum Row<'a> {
    Bits(&'a [u64]),
    List(&'a [Letters]),
}

impl Crossings {
    pub fn new(sets: &[RoleSet], role_count: usize) -> Self {
        let words = sets.len().div_ceil(64);
        let pairs =
            (0..).zip(sets).flat_map(|(number, set)| set.iter().map(move |role| (role.0, Letters(number))));
        if role_count * words > MAX_MATRIX_WORDS {
            return Self::Lists(MultiMap::new(role_count, &pairs.collect::<Vec<_>>()));
        }
        let mut bits = vec![0; role_count * words];
        for (role, Letters(number)) in pairs {
            bits[role as usize * words + number as usize / 64] |= 1 << (number % 64);
        }
        Self::Matrix { bits, words }
    }

    #[inline(always)]
    pub fn row(&self, role: Role) -> Row<'_> {
        match self {
            Self::Matrix { bits, words } => Row::Bits(&bits[role.index() * words..][..*words]),
            Self::Lists(lists) => Row::List(lists.get(role.index())),
        }
    }
}

impl Row<'_> {
    #[inline(always)]
    pub fn has(self, letters: Letters) -> bool {
        match self {
            Self::Bits(bits) => bits[letters.0 as usize / 64] >> (letters.0 % 64) & 1 == 1,
            Self::List(list) => list.binary_search(&letters).is_ok(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_take_over_from_the_matrix_and_say_the_same() {
        let sets: Vec<RoleSet> = (1..100).map(|step| (0..200).step_by(step).map(Role).collect()).collect();
        let [small, large] = [200, MAX_MATRIX_WORDS].map(|roles| Crossings::new(&sets, roles));
        assert!(matches!((&small, &large), (Crossings::Matrix { .. }, Crossings::Lists(_))));
        for (role, (number, set)) in
            (0..200).map(Role).flat_map(|role| (0..).zip(&sets).map(move |it| (role, it)))
        {
            assert_eq!([&small, &large].map(|it| it.row(role).has(Letters(number))), [set.contains(role); 2]);
        }
    }
}

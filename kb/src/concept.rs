//! Hash-consed concepts in lexical normal form, with negation as a bit flip.

use std::hash::BuildHasher;
use std::ops::Not;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use crate::{ClassId, DataPropertyId, DataRangeId, IndividualId, Role};

/// A concept of a [`Concepts`] table. `!concept` is its complement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Concept(pub u32);

impl Concept {
    /// `⊤`.
    pub const TOP: Self = Self(0);
    /// `⊥`.
    pub const BOTTOM: Self = Self(1);

    /// The concept of a named class.
    #[inline]
    pub fn class(class: ClassId) -> Self {
        if class == ClassId::NOTHING { Self::BOTTOM } else { Self(class.0 << 1) }
    }

    /// The position in a table with an entry for each concept.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The position in a table with one entry for a concept and its complement.
    #[inline]
    pub fn pair_index(self) -> usize {
        self.index() >> 1
    }

    /// Whether this is the second of its pair; for a name, whether it is negated.
    #[inline]
    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    /// The first of its pair; for a literal, the name.
    #[inline]
    pub fn unsigned(self) -> Self {
        Self(self.0 & !1)
    }
}

impl Not for Concept {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// The outermost constructor of a concept, in negation normal form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape<'a> {
    /// `⊤`.
    Top,
    /// `⊥`.
    Bottom,
    /// A class or a fresh name.
    Name,
    /// The complement of a name.
    NotName,
    /// Two or more conjuncts, sorted, none of them a conjunction.
    And(&'a [Concept]),
    /// Two or more disjuncts, sorted, none of them a disjunction.
    Or(&'a [Concept]),
    /// `∃r.C`.
    Some(Role, Concept),
    /// `∀r.C`.
    All(Role, Concept),
    /// `≥n r.C` with `n ≥ 2`.
    AtLeast(u32, Role, Concept),
    /// `≤n r.C` with `n ≥ 1`.
    AtMost(u32, Role, Concept),
    /// `{a}`.
    Nominal(IndividualId),
    /// `¬{a}`.
    NotNominal(IndividualId),
    /// `∃r.Self`; the role is never an inverse.
    HasSelf(Role),
    /// `¬∃r.Self`.
    NotSelf(Role),
    /// `≥n d.R` with `n ≥ 1`.
    DataAtLeast(u32, DataPropertyId, DataRangeId),
    /// `≤n d.R` with `n ≥ 0`; `∀d.R` is `≤0 d.¬R`.
    DataAtMost(u32, DataPropertyId, DataRangeId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Constructor {
    Top,
    Name,
    /// `len` conjuncts from `start`, followed by their complements.
    And {
        start: u32,
        len: u32,
    },
    AtLeast(u32, Role, Concept),
    Nominal(IndividualId),
    HasSelf(Role),
    DataAtLeast(u32, DataPropertyId, DataRangeId),
}

/// The table of all concepts. Equal normal forms have equal ids, and a part has a lower id than its whole.
#[derive(Clone, Debug)]
pub struct Concepts {
    constructors: Vec<Constructor>,
    operands: Vec<Concept>,
    /// Hash and pair index of every concept but the names.
    table: HashTable<(u64, u32)>,
    class_count: usize,
}

impl Concepts {
    /// A table that holds the names of `class_count` classes, `owl:Thing` and `owl:Nothing` among them.
    pub fn new(class_count: usize) -> Self {
        let mut constructors = vec![Constructor::Name; class_count.max(2)];
        constructors[0] = Constructor::Top;
        Self { constructors, operands: Vec::new(), table: HashTable::new(), class_count }
    }

    /// The size of a table that is indexed by [`Concept::index`].
    pub fn index_bound(&self) -> usize {
        self.constructors.len() * 2
    }

    /// The number of classes, `owl:Thing` and `owl:Nothing` among them.
    pub fn class_count(&self) -> usize {
        self.class_count
    }

    /// The class that `concept` names, unless it is fresh, complex, `⊤` or `⊥`.
    #[inline]
    pub fn as_class(&self, concept: Concept) -> Option<ClassId> {
        let named = !concept.is_negated() && (2..self.class_count).contains(&concept.pair_index());
        named.then_some(ClassId(concept.0 >> 1))
    }

    /// The outermost constructor of `concept`.
    // Most callers look for one shape, and inlining leaves only that test.
    #[inline(always)]
    pub fn shape(&self, concept: Concept) -> Shape<'_> {
        let operands = |start: u32, len: u32| &self.operands[start as usize..(start + len) as usize];
        match (self.constructors[concept.pair_index()], concept.is_negated()) {
            (Constructor::Top, false) => Shape::Top,
            (Constructor::Top, true) => Shape::Bottom,
            (Constructor::Name, false) => Shape::Name,
            (Constructor::Name, true) => Shape::NotName,
            (Constructor::And { start, len }, false) => Shape::And(operands(start, len)),
            (Constructor::And { start, len }, true) => Shape::Or(operands(start + len, len)),
            (Constructor::AtLeast(1, role, filler), false) => Shape::Some(role, filler),
            (Constructor::AtLeast(1, role, filler), true) => Shape::All(role, !filler),
            (Constructor::AtLeast(n, role, filler), false) => Shape::AtLeast(n, role, filler),
            (Constructor::AtLeast(n, role, filler), true) => Shape::AtMost(n - 1, role, filler),
            (Constructor::Nominal(individual), false) => Shape::Nominal(individual),
            (Constructor::Nominal(individual), true) => Shape::NotNominal(individual),
            (Constructor::HasSelf(role), false) => Shape::HasSelf(role),
            (Constructor::HasSelf(role), true) => Shape::NotSelf(role),
            (Constructor::DataAtLeast(n, property, range), false) => Shape::DataAtLeast(n, property, range),
            (Constructor::DataAtLeast(n, property, range), true) => Shape::DataAtMost(n - 1, property, range),
        }
    }

    /// A name that occurs nowhere yet.
    pub fn fresh_name(&mut self) -> Concept {
        self.constructors.push(Constructor::Name);
        Concept((self.constructors.len() as u32 - 1) << 1)
    }

    /// The conjunction of `conjuncts`: flattened, sorted, and simplified for `⊤`, `⊥` and complements.
    pub fn and(&mut self, conjuncts: impl IntoIterator<Item = Concept>) -> Concept {
        let mut flat = SmallVec::<[Concept; 8]>::new();
        let mut nested = SmallVec::<[Concept; 4]>::new();
        for conjunct in conjuncts {
            match self.shape(conjunct) {
                Shape::Top => {}
                Shape::Bottom => return Concept::BOTTOM,
                Shape::And(inner) => {
                    flat.extend_from_slice(inner);
                    nested.push(conjunct);
                }
                _ => flat.push(conjunct),
            }
        }
        flat.sort_unstable();
        flat.dedup();
        let contradictory = flat.windows(2).any(|pair| pair[0] == !pair[1])
            || nested.iter().any(|&whole| flat.binary_search(&!whole).is_ok());
        match flat[..] {
            _ if contradictory => Concept::BOTTOM,
            [] => Concept::TOP,
            [only] => only,
            _ => self.intern_conjunction(&flat),
        }
    }

    /// The disjunction of `disjuncts`, normalised like [`Self::and`].
    pub fn or(&mut self, disjuncts: impl IntoIterator<Item = Concept>) -> Concept {
        !self.and(disjuncts.into_iter().map(Not::not))
    }

    /// `∃role.filler`.
    pub fn some(&mut self, role: Role, filler: Concept) -> Concept {
        self.at_least(1, role, filler)
    }

    /// `∀role.filler`.
    pub fn all(&mut self, role: Role, filler: Concept) -> Concept {
        !self.some(role, !filler)
    }

    /// `≥n role.filler`.
    pub fn at_least(&mut self, n: u32, role: Role, filler: Concept) -> Concept {
        match (n, filler) {
            (0, _) => Concept::TOP,
            (_, Concept::BOTTOM) => Concept::BOTTOM,
            _ => self.intern(Constructor::AtLeast(n, role, filler)),
        }
    }

    /// `≤n role.filler`, for `n` below `u32::MAX`.
    pub fn at_most(&mut self, n: u32, role: Role, filler: Concept) -> Concept {
        !self.at_least(n + 1, role, filler)
    }

    /// `{individual}`.
    pub fn nominal(&mut self, individual: IndividualId) -> Concept {
        self.intern(Constructor::Nominal(individual))
    }

    /// `∃role.Self`.
    pub fn has_self(&mut self, role: Role) -> Concept {
        self.intern(Constructor::HasSelf(role.property().role()))
    }

    /// `≥n property.range`; its complement is `≤(n-1) property.range`.
    pub fn data_at_least(&mut self, n: u32, property: DataPropertyId, range: DataRangeId) -> Concept {
        if n == 0 { Concept::TOP } else { self.intern(Constructor::DataAtLeast(n, property, range)) }
    }

    fn intern(&mut self, constructor: Constructor) -> Concept {
        let hash = FxBuildHasher.hash_one(constructor);
        match self.table.find(hash, |entry| self.constructors[entry.1 as usize] == constructor) {
            Some(entry) => Concept(entry.1 << 1),
            None => self.insert(hash, constructor),
        }
    }

    fn intern_conjunction(&mut self, conjuncts: &[Concept]) -> Concept {
        let hash = FxBuildHasher.hash_one(conjuncts);
        let same = |entry: &(u64, u32)| self.shape(Concept(entry.1 << 1)) == Shape::And(conjuncts);
        if let Some(entry) = self.table.find(hash, same) {
            return Concept(entry.1 << 1);
        }
        let start = self.operands.len() as u32;
        self.operands.extend_from_slice(conjuncts);
        self.operands.extend(conjuncts.iter().map(|&conjunct| !conjunct));
        self.insert(hash, Constructor::And { start, len: conjuncts.len() as u32 })
    }

    fn insert(&mut self, hash: u64, constructor: Constructor) -> Concept {
        let index = self.constructors.len() as u32;
        self.constructors.push(constructor);
        self.table.insert_unique(hash, (hash, index), |entry| entry.0);
        Concept(index << 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const A: Concept = Concept(4);
    const B: Concept = Concept(6);

    #[test]
    fn equal_normal_forms_share_an_id() {
        let mut concepts = Concepts::new(4);
        let inner = concepts.and([B, A]);
        assert_eq!(concepts.and([A, inner, Concept::TOP]), inner);
        assert_eq!(concepts.or([!A, !B]), !inner);
        assert_eq!(concepts.all(Role(4), !A), concepts.at_most(0, Role(4), A));
    }

    #[test]
    fn complements_cancel() {
        let mut concepts = Concepts::new(4);
        let both = concepts.and([A, B]);
        assert_eq!(concepts.and([A, B, !A]), Concept::BOTTOM);
        assert_eq!(concepts.or([both, !both]), Concept::TOP);
    }
}

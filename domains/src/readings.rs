//! Sets of readings, and what an action needs of them.

use smallvec::SmallVec;

/// The readings that a name may still get, or that an action accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Readings(u8);

impl Readings {
    pub const NONE: Self = Self(0);
    pub const POSITIVE: Self = Self(1);
    pub const DEFINED: Self = Self(2);
    pub const NEGATIVE: Self = Self(4);
    pub const RESOLVED: Self = Self(8);
    pub const ANY: Self = Self(15);

    pub fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn is_within(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }

    pub fn is_open(self) -> bool {
        self.0.count_ones() > 1
    }

    /// The members, each as a set of its own, positive first.
    pub fn each(self) -> impl Iterator<Item = Self> {
        [Self::POSITIVE, Self::DEFINED, Self::NEGATIVE, Self::RESOLVED]
            .into_iter()
            .filter(move |one| one.meets(self))
    }
}

/// The name must get one of the readings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Need {
    /// The number of a class, or within a component the number of a contested name.
    pub name: u32,
    pub readings: Readings,
}

/// Sorted by name, with at most one need for each.
pub(crate) type Needs = SmallVec<[Need; 3]>;

/// Brings `needs` into order, and says whether they can all be met.
pub(crate) fn merge(needs: &mut Needs) -> bool {
    needs.sort_unstable();
    needs.dedup_by(|next, kept| {
        let same = next.name == kept.name;
        if same {
            kept.readings = kept.readings.and(next.readings);
        }
        same
    });
    needs.iter().all(|need| need.readings != Readings::NONE)
}

/// Whether `weak` is met wherever `strong` is.
pub(crate) fn implies(strong: &[Need], weak: &[Need]) -> bool {
    let mut rest = strong.iter();
    weak.iter().all(|need| {
        rest.find(|other| other.name == need.name)
            .is_some_and(|other| other.readings.is_within(need.readings))
    })
}

/// Whether some choice from `open` meets `needs`.
#[inline]
pub(crate) fn may_hold(needs: &[Need], open: &[Readings]) -> bool {
    needs.iter().all(|need| open[need.name as usize].meets(need.readings))
}

/// Whether every choice from `open` meets `needs`.
pub(crate) fn must_hold(needs: &[Need], open: &[Readings]) -> bool {
    needs.iter().all(|need| open[need.name as usize].is_within(need.readings))
}

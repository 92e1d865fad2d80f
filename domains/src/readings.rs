//! Sets of readings, and what an action needs of them.

use absorb_kb::Reading;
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

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn is_within(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }

    pub fn is_open(self) -> bool {
        self.0.count_ones() > 1
    }

    /// The reading that this set stands for in a report: its only member, or else positive.
    pub fn reading(self) -> Reading {
        match self {
            Self::NEGATIVE => Reading::Negative,
            Self::DEFINED => Reading::Defined,
            Self::RESOLVED => Reading::Resolved,
            _ => Reading::Positive,
        }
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
pub(crate) struct Precondition {
    /// The number of a class, or within a component the number of a contested name.
    pub name: u32,
    pub readings: Readings,
}

/// Sorted by name, with at most one for each.
pub(crate) type Preconditions = SmallVec<[Precondition; 3]>;

/// Brings `preconditions` into order, and says whether they can all be met.
pub(crate) fn merge(preconditions: &mut Preconditions) -> bool {
    preconditions.sort_unstable();
    preconditions.dedup_by(|next, kept| {
        let same = next.name == kept.name;
        if same {
            kept.readings = kept.readings.and(next.readings);
        }
        same
    });
    preconditions.iter().all(|it| it.readings != Readings::NONE)
}

/// Whether `weak` is met wherever `strong` is.
pub(crate) fn implies(strong: &[Precondition], weak: &[Precondition]) -> bool {
    let mut rest = strong.iter();
    weak.iter().all(|it| {
        rest.find(|other| other.name == it.name).is_some_and(|other| other.readings.is_within(it.readings))
    })
}

/// Whether some choice from `open` meets `preconditions`.
#[inline]
pub(crate) fn may_hold(preconditions: &[Precondition], open: &[Readings]) -> bool {
    preconditions.iter().all(|it| open[it.name as usize].meets(it.readings))
}

/// Whether every choice from `open` meets `preconditions`.
pub(crate) fn must_hold(preconditions: &[Precondition], open: &[Readings]) -> bool {
    preconditions.iter().all(|it| open[it.name as usize].is_within(it.readings))
}

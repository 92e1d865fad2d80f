//! Facts about the individuals, indexed for joins.

use absorb_kb::IndividualId;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::program::{DIFFERENT, Predicate, Program, SAME, THING};

/// A predicate on two individuals, or on an individual and a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Fact {
    pub predicate: u32,
    pub ends: [u32; 2],
}

/// Which individuals differ.
pub(super) enum Differences {
    /// All that are not the same, as in a model.
    All,
    /// Those that share one of these groups, which are sorted for each leader.
    Told(FxHashMap<u32, Vec<u32>>),
}

/// A predicate, with the end that is given, if any, and its value.
type Key = (u32, Option<(u8, u32)>);

/// Facts in the order of their arrival. Equal individuals go by their *leader*, which is named if any of them is.
pub(super) struct Facts {
    leaders: Vec<u32>,
    differences: Differences,
    /// Each fact, and whether it is sure. A pre-model can leave that open.
    all: IndexMap<Fact, bool, FxBuildHasher>,
    /// The positions of the facts, in order.
    index: IndexMap<Key, SmallVec<[u32; 4]>, FxBuildHasher>,
    /// By individual and value, the predicates of the facts whose value is not known yet.
    hidden: FxHashMap<[u32; 2], SmallVec<[u32; 2]>>,
}

impl Facts {
    /// Only the facts that hold of any individual.
    pub fn new(program: &Program, leaders: Vec<u32>, differences: Differences) -> Self {
        let mut facts = Self {
            leaders,
            differences,
            all: IndexMap::default(),
            index: IndexMap::default(),
            hidden: FxHashMap::default(),
        };
        for predicate in [SAME, THING].into_iter().filter(|&it| program.is_used[it as usize]) {
            for individual in 0..facts.leaders.len() {
                facts.insert(Fact { predicate, ends: [facts.leaders[individual]; 2] }, true);
            }
        }
        facts
    }

    /// By individual, the leader of those that have the same `group`.
    pub fn leaders(program: &Program, mut group: impl FnMut(IndividualId) -> u32) -> Vec<u32> {
        let individuals = 0..program.is_named.len() as u32;
        let (named, anonymous): (Vec<_>, Vec<_>) =
            individuals.clone().partition(|&it| program.is_named[it as usize]);
        let mut first = FxHashMap::default();
        named
            .into_iter()
            .chain(anonymous)
            .for_each(|it| _ = first.entry(group(IndividualId(it))).or_insert(it));
        individuals.map(|it| first[&group(IndividualId(it))]).collect()
    }

    pub fn leader(&self, individual: IndividualId) -> u32 {
        self.leaders[individual.index()]
    }

    /// `fact` with leaders in place of its individuals.
    pub fn with_leaders(&self, program: &Program, fact: Fact) -> Fact {
        let [from, to] = fact.ends;
        let is_data = matches!(program.predicates[fact.predicate as usize], Predicate::Data(_));
        Fact {
            ends: [self.leaders[from as usize], if is_data { to } else { self.leaders[to as usize] }],
            ..fact
        }
    }

    pub fn len(&self) -> u32 {
        self.all.len() as u32
    }

    pub fn get(&self, position: u32) -> Fact {
        *self.all.get_index(position as usize).expect("the position is from this table").0
    }

    pub fn position(&self, fact: Fact) -> Option<u32> {
        self.all.get_index_of(&fact).map(|position| position as u32)
    }

    pub fn is_sure(&self, fact: Fact) -> bool {
        self.all.get(&fact) == Some(&true) || fact.predicate == DIFFERENT && self.are_told_apart(fact.ends)
    }

    fn are_told_apart(&self, [one, other]: [u32; 2]) -> bool {
        one != other
            && match &self.differences {
                Differences::All => true,
                Differences::Told(groups) => {
                    groups.get(&one).zip(groups.get(&other)).is_some_and(|(first, second)| {
                        first.iter().any(|group| second.binary_search(group).is_ok())
                    })
                }
            }
    }

    pub fn insert(&mut self, fact: Fact, is_sure: bool) {
        let (position, entry) = (self.len(), self.all.entry(fact));
        let is_new = entry.index() == position as usize;
        *entry.or_default() |= is_sure;
        if is_new {
            for end in [None, Some((0, fact.ends[0])), Some((1, fact.ends[1]))] {
                self.index.entry((fact.predicate, end)).or_default().push(position);
            }
        }
    }

    /// Keeps a fact of a model back until a rule derives its value.
    pub fn hide(&mut self, fact: Fact) {
        self.hidden.entry(fact.ends).or_default().push(fact.predicate);
    }

    /// Says whether `fact` is hidden, and if so adds it with all others on the same individual and value.
    pub fn reveal(&mut self, Fact { predicate, ends }: Fact) -> bool {
        let is_hidden = self.hidden.get(&ends).is_some_and(|predicates| predicates.contains(&predicate));
        if is_hidden {
            let predicates = self.hidden.remove(&ends).into_iter().flatten();
            predicates.for_each(|predicate| self.insert(Fact { predicate, ends }, true));
        }
        is_hidden
    }

    /// The number of the list of facts with this predicate and at most one given end, and how many of them lie
    /// before `bound`. The list can grow while it is read.
    pub fn lookup(&self, predicate: u32, ends: [Option<u32>; 2], bound: u32) -> (usize, usize) {
        let end = ends[0].map(|it| (0, it)).or(ends[1].map(|it| (1, it)));
        let found = self.index.get_full(&(predicate, end));
        found.map_or((0, 0), |(list, _, positions)| (list, positions.partition_point(|&it| it < bound)))
    }

    pub fn listed(&self, list: usize, place: usize) -> Fact {
        self.get(self.index[list][place])
    }
}

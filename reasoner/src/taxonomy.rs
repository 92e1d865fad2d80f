//! The class hierarchy, reduced to direct parents.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use absorb_kb::{ClassId, Control, Interrupt, MultiMap};
use rustc_hash::FxHashSet;

use crate::classify::Subsumers;
use crate::parallel::share;

const UNSATISFIABLE: u32 = u32::MAX;
const NO_LEADER: u32 = u32::MAX;
const BATCH: usize = 1024;

/// Groups of equivalent classes, ordered by subsumption. The *leader* of a group is its lowest id.
#[derive(Clone, Debug)]
pub struct Taxonomy {
    leaders: Vec<ClassId>,
    members: MultiMap<ClassId>,
    parents: MultiMap<ClassId>,
    children: MultiMap<ClassId>,
}

impl Taxonomy {
    /// A subsumer with as many subsumers as the class is equivalent to it. Of the others, one with the most is
    /// a direct parent; so is the next such that the parents so far do not imply.
    pub(crate) fn new(subsumers: &Subsumers, threads: usize, control: &Control) -> Result<Self, Interrupt> {
        let count = subsumers.class_count();
        let depths: Vec<_> =
            (0..count as u32).map(|class| subsumers.count(ClassId(class)).unwrap_or(UNSATISFIABLE)).collect();
        let depth_of = |class: &ClassId| depths[class.index()];
        let leaders: Vec<_> = (0..count).map(|_| AtomicU32::new(NO_LEADER)).collect();
        let edges = Mutex::new(Vec::new());
        share(threads, count, BATCH, |batches| {
            let (mut above, mut found) = (Vec::new(), Vec::new());
            let mut covered_for = vec![u32::MAX; count];
            for class in batches.flatten().map(|class| ClassId(class as u32)) {
                control.check()?;
                let depth = depth_of(&class);
                // The first class of a group to come up has found the leader for all.
                if ![NO_LEADER, class.0].contains(&leaders[class.index()].load(Relaxed)) {
                    continue;
                }
                above.clear();
                subsumers.for_each_near(class, |other| above.push(other));
                if above.iter().any(|other| *other != class && depth_of(other) == depth) {
                    above.clear();
                    subsumers.for_each(class, |other| above.push(other));
                }
                let leader = match depth {
                    UNSATISFIABLE => ClassId::NOTHING,
                    _ if depth == depth_of(&ClassId::THING) => ClassId::THING,
                    _ => {
                        above.iter().copied().filter(|other| depth_of(other) == depth).min().unwrap_or(class)
                    }
                };
                let equivalents = above.iter().filter(|other| depth_of(other) == depth);
                equivalents.chain([&class]).for_each(|it| leaders[it.index()].store(leader.0, Relaxed));
                if leader != class || leader <= ClassId::NOTHING {
                    continue;
                }
                above.retain(|other| (depth_of(&ClassId::THING) + 1..depth).contains(&depth_of(other)));
                found.extend(above.is_empty().then_some((class.0, ClassId::THING)));
                above.sort_unstable_by_key(depth_of);
                while let Some(parent) = above.pop() {
                    found.push((class.0, parent));
                    if !above.is_empty() {
                        subsumers.for_each(parent, |other| covered_for[other.index()] = class.0);
                        above.retain(|other| covered_for[other.index()] != class.0);
                    }
                }
            }
            edges.lock().unwrap_or_else(PoisonError::into_inner).append(&mut found);
            Ok(())
        })?;
        let leaders: Vec<_> = leaders.into_iter().map(|leader| ClassId(leader.into_inner())).collect();
        let mut edges = edges.into_inner().unwrap_or_else(PoisonError::into_inner);
        edges.iter_mut().for_each(|edge| edge.1 = leaders[edge.1.index()]);
        edges.sort_unstable();
        let members: Vec<_> =
            leaders.iter().zip(0..).map(|(leader, class)| (leader.0, ClassId(class))).collect();
        let reversed: Vec<_> = edges.iter().map(|&(child, parent)| (parent.0, ClassId(child))).collect();
        Ok(Self {
            members: MultiMap::new(count, &members),
            parents: MultiMap::new(count, &edges),
            children: MultiMap::new(count, &reversed),
            leaders,
        })
    }

    /// The leader of the group of `class`.
    pub fn leader(&self, class: ClassId) -> ClassId {
        self.leaders[class.index()]
    }

    /// The leaders of all groups, in order.
    pub fn leaders(&self) -> impl Iterator<Item = ClassId> + '_ {
        (0..)
            .map(ClassId)
            .zip(&self.leaders)
            .filter(|(class, leader)| class == *leader)
            .map(|(class, _)| class)
    }

    /// The classes that are equivalent to `class`, itself among them, in order.
    pub fn equivalents(&self, class: ClassId) -> &[ClassId] {
        self.members.get(self.leader(class).index())
    }

    /// The leaders directly above `class`, in order. `owl:Nothing` has none.
    pub fn parents(&self, class: ClassId) -> &[ClassId] {
        self.parents.get(self.leader(class).index())
    }

    /// The leaders directly below `class`, in order, other than `owl:Nothing`.
    pub fn children(&self, class: ClassId) -> &[ClassId] {
        self.children.get(self.leader(class).index())
    }

    /// The leaders strictly above `class`, in order.
    pub fn ancestors(&self, class: ClassId) -> Vec<ClassId> {
        if self.leader(class) == ClassId::NOTHING {
            return self.leaders().filter(|&leader| leader != ClassId::NOTHING).collect();
        }
        let (mut seen, mut open) = (FxHashSet::default(), vec![class]);
        while let Some(class) = open.pop() {
            open.extend(self.parents(class).iter().filter(|&&parent| seen.insert(parent)));
        }
        let mut ancestors: Vec<_> = seen.into_iter().collect();
        ancestors.sort_unstable();
        ancestors
    }

    /// Whether every member of `sub` is a member of `sup`.
    pub fn is_subclass(&self, sub: ClassId, sup: ClassId) -> bool {
        let sup = self.leader(sup);
        [sup, ClassId::NOTHING].contains(&self.leader(sub)) || self.ancestors(sub).binary_search(&sup).is_ok()
    }
}

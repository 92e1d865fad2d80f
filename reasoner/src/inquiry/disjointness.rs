//! All pairs of disjoint classes, without a test for each pair.
//!
//! The classes are the leaves of a binary tree, in which each inner node is a fresh class below its two
//! children. If two nodes can share a member, that one model rules out every pair of leaves under them. Only
//! where they cannot are they split. A pair that is found is generalised as far as it goes, and is then
//! inherited by all subclasses without a test.

use std::collections::BTreeSet;
use std::ops::Range;

use absorb_domains::Task;
use absorb_kb::syntax::{Axiom, ClassExpr, Ontology};
use absorb_kb::{ClassId, Control, Interrupt, Phase};
use rustc_hash::FxHashSet;

use super::excerpt::Extend;
use super::expressions::and;
use super::{Inquiry, step_settings};
use crate::{Reasoner, Taxonomy};

/// A test of many classes at once is only a shortcut, and can be a hard puzzle where they enumerate individuals. It is
/// given up after so many steps for each class, which is more than a test of that class usually takes.
const STEPS_PER_CLASS: u64 = 10_000;

impl Inquiry {
    /// The pairs of satisfiable classes that can share no member, each with the lower id first, in order.
    pub fn disjoint_classes(&self) -> Result<Vec<[ClassId; 2]>, Interrupt> {
        let Some(taxonomy) = self.reasoner.classify()? else { return Ok(Vec::new()) };
        let mut known =
            Disjoint { taxonomy, from: vec![BTreeSet::new(); self.ontology.vocabulary.classes.len()] };
        for (_, axiom) in self.usable_axioms() {
            if let Axiom::DisjointClasses(members) | Axiom::DisjointUnion(_, members) = axiom {
                known.add_told(members);
            }
        }
        let leaves = known.in_compatible_runs();
        self.settings.control.enter(Phase::Querying, leaves.len());
        let mut ontology = self.usable_copy(&self.ontology.vocabulary);
        if let Some(tree) = Node::over(0..leaves.len(), &leaves, &mut ontology) {
            let reasoner = Reasoner::new(&ontology, &step_settings(&self.settings, Task::Consistency))?;
            let mut places = vec![0; known.from.len()];
            leaves.iter().zip(0..).for_each(|(leaf, place)| places[leaf.index()] = place);
            let (control, memberless) = (&self.settings.control, FxHashSet::default());
            Search { reasoner, control, known: &mut known, leaves, places, memberless }.within(&tree)?;
        }
        Ok(known.pairs())
    }
}

/// What is known to be disjoint, among the leaders of the hierarchy. It is closed downwards.
struct Disjoint<'a> {
    taxonomy: &'a Taxonomy,
    /// By class.
    from: Vec<BTreeSet<ClassId>>,
}

impl Disjoint<'_> {
    fn holds(&self, first: ClassId, second: ClassId) -> bool {
        self.from[first.index()].contains(&second)
    }

    fn add(&mut self, first: ClassId, second: ClassId) {
        let mut open = vec![(first, second)];
        while let Some((first, second)) = open.pop() {
            if self.from[first.index()].insert(second) {
                self.from[second.index()].insert(first);
                open.extend(self.taxonomy.children(first).iter().map(|&child| (child, second)));
                open.extend(self.taxonomy.children(second).iter().map(|&child| (first, child)));
            }
        }
    }

    fn add_told(&mut self, members: &[ClassExpr]) {
        let named = members.iter().filter_map(|member| match *member {
            ClassExpr::Class(class) => Some(self.taxonomy.leader(class)).filter(|&it| it != ClassId::NOTHING),
            _ => None,
        });
        let named: Vec<_> = named.collect();
        for (position, &first) in named.iter().enumerate() {
            named[..position].iter().for_each(|&second| self.add(first, second));
        }
    }

    /// The leaders below the top, so that subclasses are near one another, and long runs have no disjoint pair.
    fn in_compatible_runs(&self) -> Vec<ClassId> {
        let (mut colours, mut order) = (vec![None; self.from.len()], Vec::new());
        let mut open = self.taxonomy.children(ClassId::THING).to_vec();
        while let Some(class) = open.pop() {
            if colours[class.index()].is_none() {
                let taken: FxHashSet<_> =
                    self.from[class.index()].iter().filter_map(|other| colours[other.index()]).collect();
                colours[class.index()] = (0u32..).find(|colour| !taken.contains(colour));
                order.push(class);
                open.extend(self.taxonomy.children(class));
            }
        }
        order.sort_by_key(|class| colours[class.index()]);
        order
    }

    fn pairs(&self) -> Vec<[ClassId; 2]> {
        let mut pairs = Vec::new();
        for (first, others) in (0..).map(ClassId).zip(&self.from) {
            for &second in others.iter().flat_map(|&other| self.taxonomy.equivalents(other)) {
                let lower = self.taxonomy.equivalents(first).iter().filter(|&&first| first < second);
                pairs.extend(lower.map(|&first| [first, second]));
            }
        }
        pairs.sort_unstable();
        pairs
    }
}

/// A class below a range of the leaves.
struct Node {
    class: ClassId,
    leaves: Range<usize>,
    halves: Option<Box<[Node; 2]>>,
}

impl Node {
    fn over(range: Range<usize>, leaves: &[ClassId], ontology: &mut Ontology) -> Option<Self> {
        if range.len() <= 1 {
            return Some(Self { class: *leaves[range.clone()].first()?, leaves: range, halves: None });
        }
        let middle = range.start + range.len() / 2;
        let halves = [
            Self::over(range.start..middle, leaves, ontology)?,
            Self::over(middle..range.end, leaves, ontology)?,
        ];
        let class = ontology.fresh_class();
        let both = and(halves.iter().map(|half| ClassExpr::Class(half.class)));
        ontology.add(Axiom::SubClassOf(ClassExpr::Class(class), both));
        Some(Self { class, leaves: range, halves: Some(Box::new(halves)) })
    }
}

struct Search<'a, 'b> {
    reasoner: Reasoner,
    control: &'a Control,
    known: &'a mut Disjoint<'b>,
    leaves: Vec<ClassId>,
    /// By class, its position among the leaves.
    places: Vec<usize>,
    /// The inner nodes for which no member was found.
    memberless: FxHashSet<ClassId>,
}

impl Search<'_, '_> {
    /// Decides all pairs under `node`.
    fn within(&mut self, node: &Node) -> Result<(), Interrupt> {
        match node.halves.as_deref() {
            Some([left, right]) if !self.can_meet(left, right)? => {
                self.memberless.insert(node.class);
                self.within(left)?;
                self.within(right)?;
                self.split(left, right)
            }
            _ => {
                self.control.advance(node.leaves.len());
                Ok(())
            }
        }
    }

    /// Decides the pairs with a leaf under each of two nodes for which no common member was found.
    fn split(&mut self, first: &Node, second: &Node) -> Result<(), Interrupt> {
        self.control.check()?;
        let urgency = |node: &Node| (self.memberless.contains(&node.class), node.leaves.len());
        let (whole, other) =
            if urgency(first) >= urgency(second) { (first, second) } else { (second, first) };
        let Some(halves) = whole.halves.as_deref() else { return self.generalise(whole.class, other.class) };
        for half in halves {
            if !self.can_meet(half, other)? {
                self.split(half, other)?;
            }
        }
        Ok(())
    }

    /// Whether a common member is found. For two leaves that is exact.
    fn can_meet(&self, first: &Node, second: &Node) -> Result<bool, Interrupt> {
        if [first, second].iter().any(|node| self.memberless.contains(&node.class))
            || self.has_known_pair(first, second)
        {
            return Ok(false);
        }
        match first.leaves.len() + second.leaves.len() {
            2 => self.reasoner.are_compatible(first.class, second.class),
            leaves => {
                let (classes, steps) = ([first.class, second.class], STEPS_PER_CLASS * leaves as u64);
                Ok(self.reasoner.are_compatible_within(classes, steps)? == Some(true))
            }
        }
    }

    fn has_known_pair(&self, first: &Node, second: &Node) -> bool {
        self.leaves[first.leaves.clone()].iter().any(|&leaf| {
            let (known, others) = (&self.known.from[leaf.index()], &self.leaves[second.leaves.clone()]);
            match known.len() < others.len() {
                true => known.iter().any(|other| second.leaves.contains(&self.places[other.index()])),
                false => others.iter().any(|other| known.contains(other)),
            }
        })
    }

    /// Records the disjointness of two classes that are as far above `first` and `second` as can be.
    fn generalise(&mut self, first: ClassId, second: ClassId) -> Result<(), Interrupt> {
        if !self.known.holds(first, second) {
            let first = self.climb(first, second)?;
            let second = self.climb(second, first)?;
            self.known.add(first, second);
        }
        Ok(())
    }

    fn climb(&self, mut class: ClassId, other: ClassId) -> Result<ClassId, Interrupt> {
        let mut parents = self.known.taxonomy.parents(class).iter();
        while let Some(&parent) = parents.next() {
            if parent != ClassId::THING && !self.reasoner.are_compatible(parent, other)? {
                (class, parents) = (parent, self.known.taxonomy.parents(parent).iter());
            }
        }
        Ok(class)
    }
}

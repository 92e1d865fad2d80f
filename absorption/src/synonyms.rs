//! One name for classes that are told to be equivalent, directly or by a cycle of subclass axioms.
//!
//! Synonyms trigger rules on each other, which would tie their readings together and keep either from
//! being defined. So the clauses use one of them, and the others follow it.

use absorb_kb::{ClassId, Concept, Concepts, KnowledgeBase, Optimisation, Options, Shape};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use petgraph::unionfind::UnionFind;

use crate::told::ToldHierarchy;

/// Pairs of a class and the class with the lowest number among its synonyms.
pub(crate) fn find(kb: &KnowledgeBase, options: Options) -> Vec<(Concept, Concept)> {
    let mut pairs = Vec::new();
    if options.uses(Optimisation::Synonyms) {
        let class = |concept| kb.concepts.as_class(concept).map(|class| class.0);
        pairs.extend(kb.equivalences.iter().filter_map(|axiom| class(axiom.left).zip(class(axiom.right))));
    }
    if options.uses(Optimisation::ToldCycles) {
        pairs.extend(told_cycles(kb));
    }
    if pairs.is_empty() {
        return Vec::new();
    }
    let class_count = kb.concepts.class_count();
    let mut groups = UnionFind::new(class_count);
    for (first, second) in pairs {
        groups.union(first, second);
    }
    let mut leaders = vec![None; class_count];
    let with_leader = |class: u32| {
        let leader = *leaders[groups.find_mut(class) as usize].get_or_insert(class);
        (leader != class).then(|| (Concept::class(ClassId(class)), Concept::class(ClassId(leader))))
    };
    (0..class_count as u32).filter_map(with_leader).collect()
}

fn told_cycles(kb: &KnowledgeBase) -> Vec<(u32, u32)> {
    let inclusions = kb.inclusions.iter().map(|axiom| (axiom.sub, axiom.sup));
    let equivalences = kb.equivalences.iter().map(|axiom| (axiom.left, axiom.right));
    let ToldHierarchy { parents, tangled, .. } =
        ToldHierarchy::new(&kb.concepts, inclusions.chain(equivalences));
    let mut edges = Vec::new();
    for (child, &class) in (0u32..).zip(&tangled) {
        let positions =
            parents.get(class as usize).iter().filter_map(|parent| tangled.binary_search(parent).ok());
        edges.extend(positions.map(|parent| (child, parent as u32)));
    }
    let cycles = kosaraju_scc(&DiGraph::<(), ()>::from_edges(edges));
    let links = cycles.iter().flat_map(|cycle| cycle.windows(2));
    links.map(|link| (tangled[link[0].index()], tangled[link[1].index()])).collect()
}

/// What each concept becomes when classes give way to their leaders.
pub(crate) struct Renaming(Vec<Concept>);

impl Renaming {
    pub(crate) fn new(concepts: &mut Concepts, synonyms: &[(Concept, Concept)]) -> Self {
        let count = if synonyms.is_empty() { 0 } else { concepts.index_bound() / 2 };
        let mut renaming = Self((0..count as u32).map(|index| Concept(index << 1)).collect());
        for &(class, leader) in synonyms {
            renaming.0[class.pair_index()] = leader;
        }
        for index in concepts.class_count()..count {
            let changes = |part: Concept| renaming.of(part) != part;
            renaming.0[index] = match concepts.shape(Concept((index as u32) << 1)) {
                Shape::And(parts) if parts.iter().any(|&part| changes(part)) => {
                    let parts: Vec<_> = parts.iter().map(|&part| renaming.of(part)).collect();
                    concepts.and(parts)
                }
                Shape::Some(role, filler) if changes(filler) => concepts.some(role, renaming.of(filler)),
                Shape::AtLeast(n, role, filler) if changes(filler) => {
                    concepts.at_least(n, role, renaming.of(filler))
                }
                _ => continue,
            };
        }
        renaming
    }

    #[inline]
    pub(crate) fn of(&self, concept: Concept) -> Concept {
        match self.0.get(concept.pair_index()) {
            Some(&image) if concept.is_negated() => !image,
            Some(&image) => image,
            None => concept,
        }
    }
}

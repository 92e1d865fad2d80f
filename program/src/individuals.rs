//! The assertions, grouped by individual.

use absorb_kb::{Concept, IndividualId, KnowledgeBase, MultiMap, Role};

/// What is asserted of each individual.
pub struct Individuals {
    nominals: Vec<Concept>,
    is_named: Vec<bool>,
    concepts: MultiMap<Concept>,
    edges: MultiMap<(Role, IndividualId)>,
    /// Groups of pairwise different individuals.
    pub different: Vec<Vec<IndividualId>>,
}

impl Individuals {
    /// Takes the assertions out of `kb`. An edge from an individual to itself becomes `∃r.Self`.
    pub(crate) fn new(kb: &mut KnowledgeBase) -> Self {
        let count = kb.is_named.len();
        let mut concepts: Vec<_> =
            std::mem::take(&mut kb.assertions).into_iter().map(|(a, c)| (a.0, c)).collect();
        let mut edges = Vec::with_capacity(2 * kb.edges.len());
        for (from, role, to) in std::mem::take(&mut kb.edges) {
            if from == to {
                concepts.push((from.0, kb.concepts.has_self(role)));
            } else {
                edges.extend([(from.0, (role, to)), (to.0, (role.inverse(), from))]);
            }
        }
        for group in &mut kb.different {
            group.sort_unstable();
            let repeated = group.windows(2).filter(|pair| pair[0] == pair[1]);
            concepts.extend(repeated.map(|pair| (pair[0].0, Concept::BOTTOM)));
        }
        let mut edges = MultiMap::new(count, &edges);
        edges.sort_lists_by_key(|&edge| edge);
        Self {
            nominals: (0..count as u32)
                .map(|individual| kb.concepts.nominal(IndividualId(individual)))
                .collect(),
            is_named: std::mem::take(&mut kb.is_named),
            concepts: MultiMap::new(count, &concepts),
            edges,
            different: std::mem::take(&mut kb.different),
        }
    }

    /// The number of individuals.
    pub fn count(&self) -> usize {
        self.nominals.len()
    }

    /// Every individual.
    pub fn ids(&self) -> impl Iterator<Item = IndividualId> + use<> {
        (0..self.count() as u32).map(IndividualId)
    }

    /// `{individual}`.
    pub fn nominal(&self, individual: IndividualId) -> Concept {
        self.nominals[individual.index()]
    }

    /// Whether the individual has an IRI.
    pub fn is_named(&self, individual: IndividualId) -> bool {
        self.is_named[individual.index()]
    }

    /// The concepts asserted of the individual.
    pub fn concepts(&self, individual: IndividualId) -> &[Concept] {
        self.concepts.get(individual.index())
    }

    /// The edges to other individuals, in both directions, sorted.
    pub fn edges(&self, individual: IndividualId) -> &[(Role, IndividualId)] {
        self.edges.get(individual.index())
    }
}

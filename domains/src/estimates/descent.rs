//! Which universal restrictions run down into successors.
//!
//! What is sent up to a predecessor costs one label entry. What is sent down becomes part of the successor's
//! core, and every new core is a new node of the saturation.

use absorb_kb::{Concept, KnowledgeBase, MultiMap, Role, Shape};

/// For each role `r`, a weighted count of the successors that `∀r` can reach by one edge.
#[derive(Default)]
pub(crate) struct Descent(Vec<f32>);

impl Descent {
    /// From the number of successors by each role. An edge counts for the roles above it, and for those that
    /// a chain with it implies.
    pub fn new(kb: &KnowledgeBase, successors: &[f32]) -> Self {
        let links =
            kb.roles.chains.iter().flat_map(|chain| chain.roles.iter().map(|&role| (role, chain.sup)));
        let links: Vec<_> =
            links.flat_map(|(role, sup)| [(role.0, sup), (role.inverse().0, sup.inverse())]).collect();
        let implied = MultiMap::new(successors.len(), &links);
        let (mut totals, mut last_source) = (vec![0.0; successors.len()], vec![usize::MAX; successors.len()]);
        for (source, &count) in successors.iter().enumerate().filter(|(_, count)| **count > 0.0) {
            let mut open = vec![Role(source as u32)];
            while let Some(role) = open.pop() {
                if last_source[role.index()] == source {
                    continue;
                }
                for sup in kb.roles.supers(role).iter().map(|sup| sup.index()) {
                    if std::mem::replace(&mut last_source[sup], source) != source {
                        totals[sup] += count;
                        open.extend_from_slice(implied.get(sup));
                    }
                }
            }
        }
        Self(totals)
    }

    /// Counts one successor for each role that has a restriction, on whichever side of an axiom.
    pub fn possible(kb: &KnowledgeBase) -> Self {
        let mut successors = vec![0.0; kb.roles.role_count()];
        for concept in (2 * kb.concepts.class_count() as u32..kb.concepts.index_bound() as u32).step_by(2) {
            match kb.concepts.shape(Concept(concept)) {
                // A domain or range is about edges that are there already.
                Shape::Some(_, Concept::TOP) => {}
                Shape::Some(role, _) | Shape::AtLeast(_, role, _) => successors[role.index()] = 1.0,
                _ => {}
            }
        }
        Self::new(kb, &successors)
    }

    /// The count for `role`.
    #[inline]
    pub fn along(&self, role: Role) -> f32 {
        self.0.get(role.index()).copied().unwrap_or(0.0)
    }
}

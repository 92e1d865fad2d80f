//! How many nodes will carry each trigger, estimated from the told hierarchy and from occurrences.

use absorb_absorption::{Terminology, ToldHierarchy, conjuncts};
use absorb_kb::{ClassId, Concept, Concepts, KnowledgeBase, Role, Shape};
use rustc_hash::{FxHashMap, FxHashSet};

use super::descent::Descent;

/// The work that the plan should make cheap. A plan for one task is correct for all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Task {
    /// Finding the subsumers of every class.
    #[default]
    Classify,
    /// Finding those, and the types of every individual.
    Realize,
    /// One test of the whole ontology.
    Consistency,
    /// One test of a class.
    Satisfiability(ClassId),
}

/// Even what nothing mentions may come up in a test.
const LEAST: f32 = 0.5;

/// Expected numbers of nodes.
pub(crate) struct Frequencies {
    /// By the index of a class or its complement.
    literals: Vec<f32>,
    roles: Vec<f32>,
    data_properties: Vec<f32>,
    descent: Descent,
    /// For each restriction, the clauses that have it as a condition.
    users: FxHashMap<Concept, u32>,
    counted_unions: FxHashSet<Concept>,
    /// All nodes: one for each class to test, each existential restriction and each individual.
    pub nodes: f32,
    /// The classes and individuals whose subsumers are wanted.
    pub classified: f32,
}

impl Frequencies {
    pub fn new(kb: &KnowledgeBase, terminology: &Terminology, task: Task) -> Self {
        let concepts = &kb.concepts;
        let mut this = Self {
            literals: vec![0.0; 2 * concepts.class_count().max(2)],
            roles: vec![0.0; kb.roles.role_count()],
            data_properties: vec![0.0; kb.data.property_count],
            descent: Descent::default(),
            users: FxHashMap::default(),
            counted_unions: FxHashSet::default(),
            nodes: 1.0 + kb.is_named.len() as f32,
            classified: 0.0,
        };
        match task {
            Task::Classify | Task::Realize => {
                this.literals.iter_mut().step_by(2).for_each(|count| *count = 1.0);
                this.nodes += concepts.class_count() as f32;
                this.classified = this.nodes;
            }
            Task::Satisfiability(class) => this.count_literal(Concept::class(class)),
            Task::Consistency => {}
        }
        let mut restrictions = Vec::new();
        for clause in &terminology.clauses {
            let is_told = concepts.as_class(clause.sub).is_some();
            let heads = conjuncts(concepts, &clause.sup).iter().copied();
            for head in heads.filter(|&head| !is_told || concepts.as_class(head).is_none()) {
                this.count(concepts, head, Some(clause.sub), &mut restrictions);
            }
            for &condition in conjuncts(concepts, &clause.sub) {
                if !terminology.features[condition].is_exact {
                    this.count(concepts, !condition, None, &mut restrictions);
                }
                if matches!(
                    concepts.shape(condition),
                    Shape::Some(..) | Shape::AtLeast(..) | Shape::AtMost(..)
                ) {
                    *this.users.entry(condition).or_default() += 1;
                }
            }
        }
        kb.assertions.iter().for_each(|&(_, concept)| this.count(concepts, concept, None, &mut restrictions));
        this.inherit(concepts, terminology);
        this.count_edges(kb, &restrictions);
        this
    }

    fn count_literal(&mut self, literal: Concept) {
        if let Some(count) = self.literals.get_mut(literal.index()) {
            *count += 1.0;
        }
    }

    /// Counts the occurrences in `head`, and lists its restrictions with the left side that brings them.
    fn count(
        &mut self,
        concepts: &Concepts,
        head: Concept,
        source: Option<Concept>,
        restrictions: &mut Vec<(Concept, Option<Concept>)>,
    ) {
        match concepts.shape(head) {
            Shape::Name | Shape::NotName => self.count_literal(head),
            // Nested exact cardinalities reach one union along exponentially many paths.
            Shape::Or(_) if source.is_none() && !self.counted_unions.insert(head) => {}
            Shape::And(parts) | Shape::Or(parts) => {
                parts.iter().for_each(|&part| self.count(concepts, part, source, restrictions));
            }
            Shape::Some(_, filler) | Shape::AtLeast(_, _, filler) => {
                self.nodes += 1.0;
                restrictions.push((head, source));
                self.count(concepts, filler, None, restrictions);
            }
            Shape::All(_, filler) => self.count(concepts, filler, None, restrictions),
            Shape::DataAtLeast(..) => restrictions.push((head, source)),
            _ => {}
        }
    }

    /// A class is wherever its told children are.
    fn inherit(&mut self, concepts: &Concepts, terminology: &Terminology) {
        let told =
            ToldHierarchy::new(concepts, terminology.clauses.iter().map(|clause| (clause.sub, clause.sup)));
        for &class in told.bottom_up.iter().chain(&told.tangled) {
            let parents = told.parents.get(class as usize);
            // Paths that part mostly meet again, so a full share for each would count a node many times.
            let share = self.literals[2 * class as usize].min(self.nodes) / (parents.len() as f32).sqrt();
            parents.iter().for_each(|&parent| self.literals[2 * parent as usize] += share);
        }
    }

    fn count_edges(&mut self, kb: &KnowledgeBase, restrictions: &[(Concept, Option<Concept>)]) {
        let [mut direct, mut successors] = [(); 2].map(|()| vec![0.0; self.roles.len()]);
        let mut link = |role: Role, sources: f32| {
            direct[role.index()] += sources;
            direct[role.inverse().index()] += 1.0;
        };
        kb.edges.iter().for_each(|&(_, role, _)| link(role, 1.0));
        for &(restriction, source) in restrictions {
            let class = source.filter(|&source| kb.concepts.as_class(source).is_some());
            let sources = class.map_or(1.0, |class| self.literal(class));
            match kb.concepts.shape(restriction) {
                Shape::Some(role, _) | Shape::AtLeast(_, role, _) => {
                    link(role, sources);
                    successors[role.index()] += sources;
                }
                Shape::DataAtLeast(_, property, _) => self.data_properties[property.index()] += sources,
                _ => {}
            }
        }
        self.descent = Descent::new(kb, &successors);
        for (role, edges) in (0..).map(Role).zip(direct).filter(|&(_, edges)| edges > 0.0) {
            kb.roles.supers(role).iter().for_each(|sup| self.roles[sup.index()] += edges);
        }
    }

    fn bounded(&self, count: f32) -> f32 {
        count.clamp(LEAST, self.nodes)
    }

    /// The nodes with a name or its complement in their label.
    pub fn literal(&self, literal: Concept) -> f32 {
        self.bounded(self.literals.get(literal.index()).copied().unwrap_or(1.0))
    }

    /// The successors of an average node that `∀role` runs down into.
    pub fn fan_out(&self, role: Role) -> f32 {
        self.descent.along(role) / self.nodes
    }

    /// The clauses that have this restriction as a condition; at least 1.
    pub fn users(&self, restriction: Concept) -> f32 {
        self.users.get(&restriction).map_or(1.0, |&count| count as f32)
    }

    /// The nodes with a value for the property that `restriction` is about; 1 for any other concept.
    pub fn property(&self, restriction: Shape<'_>) -> f32 {
        self.bounded(match restriction {
            Shape::Some(role, _) | Shape::AtLeast(_, role, _) | Shape::HasSelf(role) => {
                self.roles[role.index()]
            }
            Shape::DataAtLeast(_, property, _) => self.data_properties[property.index()],
            _ => 1.0,
        })
    }
}

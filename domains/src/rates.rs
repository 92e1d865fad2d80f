//! How many nodes will carry each trigger, estimated from the told hierarchy and from occurrences.

use absorb_absorption::{Terminology, ToldHierarchy, conjuncts};
use absorb_kb::{Concept, Concepts, KnowledgeBase, Role, Shape};
use rustc_hash::FxHashSet;

use crate::Task;

/// Even what nothing mentions may come up in a test.
const LEAST: f32 = 0.5;

/// Expected numbers of nodes.
pub(crate) struct Rates {
    /// By the index of a class or its complement.
    literals: Vec<f32>,
    roles: Vec<f32>,
    data_properties: Vec<f32>,
    counted_unions: FxHashSet<Concept>,
    /// All nodes: one for each class to test, each existential restriction and each individual.
    pub nodes: f32,
    /// The classes and individuals whose subsumers are wanted.
    pub classified: f32,
}

impl Rates {
    pub fn new(kb: &KnowledgeBase, terminology: &Terminology, task: Task) -> Self {
        let concepts = &kb.concepts;
        let mut rates = Self {
            literals: vec![0.0; 2 * concepts.class_count().max(2)],
            roles: vec![0.0; kb.roles.role_count()],
            data_properties: vec![0.0; kb.data.property_count],
            counted_unions: FxHashSet::default(),
            nodes: 1.0 + kb.is_named.len() as f32,
            classified: 0.0,
        };
        match task {
            Task::Classify => {
                rates.literals.iter_mut().step_by(2).for_each(|rate| *rate = 1.0);
                rates.nodes += concepts.class_count() as f32;
                rates.classified = rates.nodes;
            }
            Task::Satisfiability(class) => rates.count_literal(Concept::class(class)),
            Task::Consistency => {}
        }
        let mut restrictions = Vec::new();
        for clause in &terminology.clauses {
            let is_told = concepts.as_class(clause.sub).is_some();
            let heads = conjuncts(concepts, &clause.sup).iter().copied();
            let kept =
                conjuncts(concepts, &clause.sub).iter().filter(|&&part| !terminology.profiles[part].is_exact);
            for head in heads.filter(|&head| !is_told || concepts.as_class(head).is_none()) {
                rates.count(concepts, head, Some(clause.sub), &mut restrictions);
            }
            kept.for_each(|&condition| rates.count(concepts, !condition, None, &mut restrictions));
        }
        kb.assertions
            .iter()
            .for_each(|&(_, concept)| rates.count(concepts, concept, None, &mut restrictions));
        rates.inherit(concepts, terminology);
        rates.count_edges(kb, &restrictions);
        rates
    }

    fn count_literal(&mut self, literal: Concept) {
        if let Some(rate) = self.literals.get_mut(literal.index()) {
            *rate += 1.0;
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
            let parents = told.parents.of(class);
            // Paths that part mostly meet again, so a full share for each would count a node many times.
            let share = self.literals[2 * class as usize].min(self.nodes) / (parents.len() as f32).sqrt();
            parents.iter().for_each(|&parent| self.literals[2 * parent as usize] += share);
        }
    }

    fn count_edges(&mut self, kb: &KnowledgeBase, restrictions: &[(Concept, Option<Concept>)]) {
        let mut direct = vec![0.0; self.roles.len()];
        let mut link = |role: Role, sources: f32| {
            direct[role.index()] += sources;
            direct[role.inverse().index()] += 1.0;
        };
        kb.edges.iter().for_each(|&(_, role, _)| link(role, 1.0));
        for &(restriction, source) in restrictions {
            let class = source.filter(|&source| kb.concepts.as_class(source).is_some());
            let sources = class.map_or(1.0, |class| self.literal(class));
            match kb.concepts.shape(restriction) {
                Shape::Some(role, _) | Shape::AtLeast(_, role, _) => link(role, sources),
                Shape::DataAtLeast(_, property, _) => self.data_properties[property.index()] += sources,
                _ => {}
            }
        }
        for (role, edges) in (0..).map(Role).zip(direct).filter(|&(_, edges)| edges > 0.0) {
            kb.roles.supers(role).iter().for_each(|sup| self.roles[sup.index()] += edges);
        }
    }

    fn bounded(&self, rate: f32) -> f32 {
        rate.clamp(LEAST, self.nodes)
    }

    /// The nodes with a name or its complement in their label.
    pub fn literal(&self, literal: Concept) -> f32 {
        self.bounded(self.literals.get(literal.index()).copied().unwrap_or(1.0))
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

//! The hierarchy that the axioms state outright.

use absorb_kb::{Concept, Concepts, MultiMap};

use crate::clause::conjuncts;

/// The told parents of each class, by class number.
#[derive(Debug)]
pub struct ToldHierarchy {
    /// The classes that are conjuncts of what a class is told to be.
    pub parents: MultiMap<u32>,
    /// The classes that are neither on nor above a cycle, children first.
    pub bottom_up: Vec<u32>,
    /// All other classes.
    pub tangled: Vec<u32>,
}

impl ToldHierarchy {
    /// The hierarchy that pairs of a left and a right side state.
    pub fn new(concepts: &Concepts, inclusions: impl Iterator<Item = (Concept, Concept)>) -> Self {
        let class_count = concepts.class_count();
        let mut children_left = vec![0u32; class_count];
        let mut edges = Vec::with_capacity(inclusions.size_hint().0);
        for (sub, sup) in inclusions {
            let Some(child) = concepts.as_class(sub) else { continue };
            for parent in conjuncts(concepts, &sup).iter().filter_map(|&part| concepts.as_class(part)) {
                edges.push((child.0, parent.0));
                children_left[parent.index()] += 1;
            }
        }
        let parents = MultiMap::new(class_count, &edges);
        let classes = 0..class_count as u32;
        let mut bottom_up = Vec::with_capacity(class_count);
        bottom_up.extend(classes.clone().filter(|&class| children_left[class as usize] == 0));
        let mut next = 0;
        while let Some(&class) = bottom_up.get(next) {
            next += 1;
            for &parent in parents.get(class as usize) {
                children_left[parent as usize] -= 1;
                if children_left[parent as usize] == 0 {
                    bottom_up.push(parent);
                }
            }
        }
        let tangled = classes.filter(|&class| children_left[class as usize] > 0).collect();
        Self { parents, bottom_up, tangled }
    }
}

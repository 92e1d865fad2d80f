//! Locality modules: the axioms that can matter to a signature.
//!
//! A module holds every justification of every entailment over its signature.

use std::collections::VecDeque;

use absorb_kb::AxiomId;
use absorb_kb::syntax::{Axiom, Entity};
use rustc_hash::{FxHashMap, FxHashSet};

use super::locality::{Extent, Locality};

/// An index over a list of axioms from which a module comes in time about linear in its size.
pub(super) struct Modules {
    /// The names of each axiom.
    names: Vec<Box<[Entity]>>,
    /// The axioms of each name.
    uses: FxHashMap<Entity, Vec<AxiomId>>,
    /// Whether each axiom is in the ⊥-module of every signature.
    global: Vec<bool>,
}

impl Modules {
    pub fn new(axioms: &[Axiom]) -> Self {
        let nothing = Locality { signature: FxHashSet::default(), outside: Extent::Empty };
        let mut uses = FxHashMap::<_, Vec<_>>::default();
        let mut names = Vec::with_capacity(axioms.len());
        for (id, axiom) in (0..).map(AxiomId).zip(axioms) {
            let mut entities = axiom.entities();
            // Whether these are in the signature makes no axiom local.
            entities.retain(|entity| !matches!(entity, Entity::Individual(_) | Entity::Datatype(_)));
            entities.sort_unstable();
            entities.dedup();
            entities.iter().for_each(|&entity| uses.entry(entity).or_default().push(id));
            names.push(entities.into());
        }
        Self { names, uses, global: axioms.iter().map(|axiom| !nothing.is_local(axiom)).collect() }
    }

    /// The ⊥⊤*-module of the axioms `within`, those nearest to the signature first.
    pub fn extract(&self, axioms: &[Axiom], within: &[AxiomId], signature: &[Entity]) -> Vec<AxiomId> {
        let mut module = self.non_local(axioms, within, signature, Extent::Empty);
        loop {
            let upper = self.non_local(axioms, &module, signature, Extent::Full);
            if upper.len() == module.len() {
                return module;
            }
            module = self.non_local(axioms, &upper, signature, Extent::Empty);
            if module.len() == upper.len() {
                return module;
            }
        }
    }

    /// The least set of axioms outside which all are local for its names and `signature`, breadth first.
    pub fn non_local(
        &self,
        axioms: &[Axiom],
        within: &[AxiomId],
        signature: &[Entity],
        outside: Extent,
    ) -> Vec<AxiomId> {
        let mut available = vec![false; axioms.len()];
        within.iter().for_each(|id| available[id.index()] = true);
        let mut locality = Locality { signature: FxHashSet::default(), outside };
        let mut new_names: VecDeque<_> =
            signature.iter().copied().filter(|&name| locality.signature.insert(name)).collect();
        // An axiom may be non-local without any name of the signature.
        let mut unprompted = within.iter().filter(|id| outside == Extent::Full || self.global[id.index()]);
        let mut module = Vec::new();
        loop {
            let suspects = match new_names.pop_front() {
                Some(name) => self.uses.get(&name).map_or(&[][..], Vec::as_slice),
                None => match unprompted.next() {
                    Some(id) => std::slice::from_ref(id),
                    None => return module,
                },
            };
            for &id in suspects {
                if available[id.index()] && !locality.is_local(&axioms[id.index()]) {
                    available[id.index()] = false;
                    module.push(id);
                    let names = self.names[id.index()].iter();
                    new_names.extend(names.filter(|&&name| locality.signature.insert(name)));
                }
            }
        }
    }
}

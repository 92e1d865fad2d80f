//! Which subclass axioms an ontology can do without.

use absorb_kb::syntax::{Axiom, ClassExpr, Ontology, Vocabulary};
use absorb_kb::{AxiomId, ClassId, MultiMap};
use rustc_hash::FxHashSet;

use super::excerpt::Extend;
use super::properties::those_that;
use super::{Inquiry, InquiryError};

impl Inquiry {
    /// Those of the subclass axioms `candidates` that can all go at once: each follows from the axioms that are
    /// no candidates, together with `added`. The ontology must be consistent, and entail `added`, which are
    /// written in `names`.
    pub fn redundant(
        &self,
        candidates: &[AxiomId],
        added: &[Axiom],
        names: &Vocabulary,
    ) -> Result<Vec<AxiomId>, InquiryError> {
        let is_candidate: FxHashSet<_> = candidates.iter().copied().collect();
        let rest = || {
            let own = self.usable_axioms().filter(|(id, _)| !is_candidate.contains(id));
            own.map(|(_, axiom)| axiom).chain(added)
        };
        let mut told = ToldSubsumers::new(self.ontology.vocabulary.classes.len(), rest());
        let axiom = |id: &AxiomId| &self.ontology.axioms[id.index()];
        let (mut redundant, open): (Vec<AxiomId>, Vec<_>) =
            candidates.iter().partition(|id| told.implies(axiom(id)));
        if !open.is_empty() {
            let mut ontology = Ontology { vocabulary: names.clone(), ..Ontology::default() };
            rest().for_each(|axiom| ontology.add(axiom.clone()));
            let claims: Vec<_> = open.iter().map(axiom).cloned().collect();
            let follows = self.about(ontology)?.entails_each(&claims)?;
            redundant.extend(those_that(open, follows));
        }
        Ok(redundant)
    }
}

/// The inclusions between classes that can be read off the axioms.
struct ToldSubsumers {
    parents: MultiMap<ClassId>,
    /// By class, the number of the last search that reached it.
    reached: Vec<u32>,
    searches: u32,
}

impl ToldSubsumers {
    fn new<'a>(class_count: usize, axioms: impl Iterator<Item = &'a Axiom>) -> Self {
        let mut edges = Vec::new();
        let mut include = |sub: &ClassExpr, sup: &ClassExpr| {
            let conjuncts = match sup {
                ClassExpr::IntersectionOf(conjuncts) => conjuncts,
                _ => std::slice::from_ref(sup),
            };
            for conjunct in conjuncts {
                if let (ClassExpr::Class(sub), ClassExpr::Class(sup)) = (sub, conjunct) {
                    edges.push((sub.0, *sup));
                }
            }
        };
        for axiom in axioms {
            match axiom {
                Axiom::SubClassOf(sub, sup) => include(sub, sup),
                Axiom::EquivalentClasses(members) => {
                    members
                        .iter()
                        .zip(members.iter().cycle().skip(1))
                        .for_each(|(sub, sup)| include(sub, sup));
                }
                _ => {}
            }
        }
        Self { parents: MultiMap::new(class_count, &edges), reached: vec![0; class_count], searches: 0 }
    }

    fn implies(&mut self, axiom: &Axiom) -> bool {
        let &Axiom::SubClassOf(ClassExpr::Class(sub), ClassExpr::Class(sup)) = axiom else { return false };
        self.searches += 1;
        let mut open = vec![sub, ClassId::THING];
        while let Some(class) = open.pop() {
            if class == sup {
                return true;
            }
            if std::mem::replace(&mut self.reached[class.index()], self.searches) != self.searches {
                open.extend(self.parents.get(class.index()));
            }
        }
        false
    }
}

//! Minimal sets of axioms that entail a claim, found by asking a reasoner about subsets.
//!
//! Each subset is cut down to its module and given a vocabulary of its own first. Dropping a few axioms
//! often disconnects many more, so the subsets shrink much faster than by halving.

use std::collections::VecDeque;

use absorb_kb::syntax::{Axiom, Entity, Ontology, Vocabulary};
use absorb_kb::{AxiomId, Optimisation};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Settings;
use crate::inquiry::InquiryError;
use crate::inquiry::entailment::Prover;
use crate::inquiry::excerpt::Excerpt;
use crate::inquiry::modules::Modules;

/// The nearest axioms are tried first: this many, and then [`GROWTH`] times as many, and so on.
const FIRST_TRY: usize = 16;
const GROWTH: usize = 3;

/// Ids of the search's own ontology, in order.
type Subset = Vec<AxiomId>;

/// The search for the justifications of one claim.
pub(super) struct Search<'a> {
    /// The axioms that may take part, nearest to the claim first.
    candidates: &'a [AxiomId],
    /// The candidates, numbered by their position.
    ontology: Ontology,
    modules: Modules,
    claim: Axiom,
    signature: Vec<Entity>,
    settings: Settings,
    tested: FxHashMap<Subset, bool>,
}

impl<'a> Search<'a> {
    pub fn new(
        names: &Vocabulary,
        axioms: &[Axiom],
        candidates: &'a [AxiomId],
        claim: &Axiom,
        settings: &Settings,
    ) -> Self {
        let mut excerpt = Excerpt::new(names, axioms, candidates);
        let claim = excerpt.translate(claim);
        Self {
            candidates,
            modules: Modules::new(&excerpt.ontology.axioms),
            ontology: excerpt.ontology,
            signature: claim.entities(),
            claim,
            settings: Settings { threads: 1, ..settings.clone() },
            tested: FxHashMap::default(),
        }
    }

    /// Up to `most` justifications, by Reiter's hitting set tree: each further one avoids an axiom of each
    /// earlier one on its path.
    pub fn justifications(mut self, most: usize) -> Result<Vec<Vec<AxiomId>>, InquiryError> {
        let mut found: Vec<Subset> = Vec::new();
        let mut dead_ends: Vec<Subset> = Vec::new();
        let mut seen = FxHashSet::default();
        let mut paths = VecDeque::from([Subset::new()]);
        while let Some(avoided) = paths.pop_front().filter(|_| found.len() < most) {
            self.settings.control.check()?;
            if dead_ends.iter().any(|dead_end| dead_end.iter().all(|id| avoided.contains(id))) {
                continue;
            }
            let known = found.iter().position(|known| !known.iter().any(|id| avoided.contains(id)));
            if known.is_none() {
                let Some(justification) = self.justification_without(&avoided)? else {
                    dead_ends.push(avoided);
                    continue;
                };
                found.push(justification);
            }
            for &id in &found[known.unwrap_or(found.len() - 1)] {
                let mut path = [&avoided[..], &[id]].concat();
                path.sort_unstable();
                if seen.insert(path.clone()) {
                    paths.push_back(path);
                }
            }
        }
        let original = |subset: &Subset| subset.iter().map(|id| self.candidates[id.index()]).collect();
        Ok(found.iter().map(original).collect())
    }

    fn justification_without(&mut self, avoided: &[AxiomId]) -> Result<Option<Subset>, InquiryError> {
        let allowed =
            without(&self.ontology.numbered_axioms().map(|(id, _)| id).collect::<Vec<_>>(), avoided);
        let mut size = FIRST_TRY;
        loop {
            if let Some(part) = self.entailing_part(&allowed[..size.min(allowed.len())])? {
                return self.minimise(part).map(Some);
            }
            if size >= allowed.len() {
                return Ok(None);
            }
            size *= GROWTH;
        }
    }

    /// Drops whole ranges, the farthest first, and splits each range that cannot go.
    fn minimise(&mut self, mut kept: Subset) -> Result<Subset, InquiryError> {
        let mut ranges = vec![kept.clone()];
        while let Some(mut range) = ranges.pop() {
            range.retain(|id| kept.binary_search(id).is_ok());
            if range.is_empty() {
                continue;
            }
            match self.entailing_part(&without(&kept, &range))? {
                Some(part) => kept = part,
                None if range.len() > 1 => {
                    let far = range.split_off(range.len() / 2);
                    ranges.extend([range, far]);
                }
                None => {}
            }
        }
        Ok(kept)
    }

    /// The module of `subset`, if it entails the claim.
    fn entailing_part(&mut self, subset: &[AxiomId]) -> Result<Option<Subset>, InquiryError> {
        let Ontology { vocabulary, axioms, .. } = &self.ontology;
        let mut module = match self.settings.plan.options.uses(Optimisation::Modules) {
            true => self.modules.extract(axioms, subset, &self.signature),
            false => subset.to_vec(),
        };
        module.sort_unstable();
        if !self.tested.contains_key(&module) {
            let premise = Excerpt::new(vocabulary, axioms, &module);
            let prover = Prover::new(premise, std::slice::from_ref(&self.claim), &self.settings)?;
            self.tested.insert(module.clone(), prover.proves(0)?);
        }
        Ok(self.tested[&module].then_some(module))
    }
}

fn without(subset: &[AxiomId], removed: &[AxiomId]) -> Subset {
    subset.iter().copied().filter(|id| removed.binary_search(id).is_err()).collect()
}

//! Realisation: the classes of each individual.

use std::sync::OnceLock;

use absorb_kb::{ClassId, Concept, IndividualId, Interrupt, MultiMap, Phase};
use absorb_tableau::{Subject, Tableau};

use crate::Taxonomy;
use crate::classify::as_class;
use crate::engines::Run;
use crate::evidence::Holder;
use crate::parallel::share;

/// The classes of every individual.
#[derive(Clone, Debug)]
pub struct Realization(MultiMap<ClassId>);

impl Realization {
    /// The classes of `individual`, in order, other than `owl:Thing`.
    pub fn types(&self, individual: IndividualId) -> &[ClassId] {
        self.0.get(individual.index())
    }

    /// The most specific classes of `individual`, in order; `owl:Thing` and its equivalents if it has no other.
    pub fn direct_types(&self, individual: IndividualId, taxonomy: &Taxonomy) -> Vec<ClassId> {
        let types = self.types(individual);
        let mut implied: Vec<_> = types.iter().flat_map(|&class| taxonomy.parents(class)).copied().collect();
        implied.sort_unstable();
        let all = [ClassId::THING].into_iter().chain(types.iter().copied());
        all.filter(|&class| implied.binary_search(&taxonomy.leader(class)).is_err()).collect()
    }
}

impl Run<'_> {
    /// One model of the assertions gives known and possible classes for all individuals at once. A possible
    /// class is then tested around its individual alone.
    pub(crate) fn build_realization(&self) -> Result<Realization, Interrupt> {
        let individuals = &self.program.individuals;
        let saturated = |individual| {
            self.saturation.as_ref().and_then(|graph| Some((graph, graph.individual(individual)?)))
        };
        let is_finished = |individual| {
            saturated(individual).is_some_and(|(graph, node)| {
                !graph.node(node).status.is_critical && self.unlisted_candidates(graph, node).is_empty()
            })
        };
        let model = if individuals.ids().all(is_finished) { None } else { self.abox_model()? };
        let memberships = |individual| model.and_then(|model| model.memberships(individual));
        let tested = self.known().types.get_or_init(|| individuals.ids().map(|_| OnceLock::new()).collect());
        let open: Vec<_> = individuals
            .ids()
            .filter(|id| tested[id.index()].get().is_none())
            .filter_map(|id| Some((id, memberships(id).filter(|it| !it.possible.is_empty())?)))
            .collect();
        self.control.enter(Phase::Realizing, open.len());
        if let Some(model) = model {
            share(self.test_threads(open.len(), Some(model)), open.len(), 8, |batches| {
                let mut tableau = Tableau::with_individuals(self.context(), model)?;
                for position in batches.flatten() {
                    let (individual, memberships) = open[position];
                    if tested[individual.index()].get().is_none() {
                        let found = tableau
                            .entailed(Subject::Individual(individual), memberships.possible.clone())?;
                        self.submit_models(&mut tableau)?;
                        tested[individual.index()].get_or_init(|| [&memberships.known[..], &found].concat());
                    }
                    self.control.advance(1);
                }
                Ok(())
            })?;
        }
        let mut types = Vec::new();
        let mut record =
            |individual: IndividualId, class: Concept| types.push((individual.0, as_class(class)));
        for individual in individuals.ids() {
            let found = tested[individual.index()].get().or(memberships(individual).map(|it| &it.known));
            match (found, saturated(individual)) {
                (Some(found), _) => found.iter().for_each(|&class| record(individual, class)),
                (None, Some((graph, node))) => {
                    graph.classes(node).for_each(|class| record(individual, class))
                }
                (None, None) => unreachable!("the model has every individual that is not saturated"),
            }
        }
        let mut types = MultiMap::new(individuals.count(), &types);
        types.sort_lists_by_key(|&class| class);
        if let Some(verifier) = self.verifier() {
            for individual in individuals.ids().take(verifier.individual_count()) {
                verifier.confirm(Holder::Individual(individual), types.get(individual.index()))?;
            }
        }
        Ok(Realization(types))
    }
}

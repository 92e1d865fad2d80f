//! Realisation: the classes of each individual.

use std::collections::VecDeque;
use std::sync::OnceLock;

use absorb_kb::{ClassId, Concept, IndividualId, Interrupt, MultiMap, Optimisation, Phase};
use absorb_tableau::{Memberships, Subject, Tableau};

use crate::Taxonomy;
use crate::classify::as_class;
use crate::engines::Run;
use crate::evidence::Holder;
use crate::parallel::share;

/// So many individuals outweigh starting a thread.
const MIN_SHARE: usize = 8;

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
    /// One model of the assertions gives known and possible classes for all individuals at once. Further
    /// models then refute the possible classes that are not entailed. Those before `first` may go untested, and be missing.
    pub(crate) fn build_realization(&self, first: ClassId) -> Result<Realization, Interrupt> {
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
        // The checker confirms only a whole list of types.
        let is_asked = |class: &Concept| as_class(*class) >= first || self.verifier().is_some();
        let open: Vec<_> = individuals
            .ids()
            .filter(|id| tested[id.index()].get().is_none())
            .filter_map(|id| Some((id, memberships(id).filter(|it| it.possible.iter().any(is_asked))?)))
            .collect();
        self.control.enter(Phase::Realizing, open.len());
        if let Some(model) = model {
            let threads = self.test_threads(open.len(), Some(model));
            let is_batched = self.program.options.uses(Optimisation::BatchedRealisation);
            let share_size = if is_batched { open.len().div_ceil(threads).max(MIN_SHARE) } else { MIN_SHARE };
            share(threads, open.len(), share_size, |shares| {
                let mut tableau = Tableau::with_individuals(self.context(), model)?;
                for positions in shares {
                    let asked = |&(individual, it): &(_, &Memberships)| {
                        let possible = it.possible.iter().copied().filter(is_asked).collect();
                        (individual, Memberships { known: it.known.clone(), possible })
                    };
                    let open = open[positions].iter().map(asked).collect();
                    self.settle_types(&mut tableau, open, if is_batched { share_size } else { 1 }, tested)?;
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

    /// Makes each possible class of the `open` individuals known or refutes it, up to `batch_size` in one model.
    ///
    /// A batch is halved when it takes too long or helps fewer than half of its individuals, since the classes to
    /// avoid then depend on each other.
    fn settle_types(
        &self,
        tableau: &mut Tableau,
        mut open: VecDeque<(IndividualId, Memberships)>,
        mut batch_size: usize,
        tested: &[OnceLock<Vec<Concept>>],
    ) -> Result<(), Interrupt> {
        while !open.is_empty() {
            let mut batch: Vec<_> = open.drain(..batch_size.min(open.len())).collect();
            let goals: Vec<_> =
                batch.iter().map(|(individual, it)| (*individual, &it.possible[..])).collect();
            let found = match goals[..] {
                [(individual, possible)] => {
                    let known = tableau.entailed(Subject::Individual(individual), possible.to_vec())?;
                    vec![Memberships { known, possible: Vec::new() }]
                }
                _ => tableau.avoid_together(&goals)?.unwrap_or_default(),
            };
            self.submit_models(tableau)?;
            let helped = batch
                .iter_mut()
                .zip(found)
                .map(|((_, it), found)| it.narrow(&found))
                .filter(|&it| it)
                .count();
            if 2 * helped < batch.len() {
                batch_size = batch.len() / 2;
            }
            for (individual, memberships) in batch {
                if memberships.possible.is_empty() {
                    tested[individual.index()].get_or_init(|| memberships.known);
                    self.control.advance(1);
                } else {
                    open.push_back((individual, memberships));
                }
            }
        }
        Ok(())
    }
}

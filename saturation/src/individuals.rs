//! The round of the individuals, whose asserted edges carry consequences both ways.

use absorb_kb::{Concept, IndividualId, Interrupt, Optimisation};

use crate::Saturator;
use crate::draft::Target;

impl Saturator<'_> {
    /// Saturates all individuals together, unless that is done. If one is clashed, the graph is of no further use.
    pub fn saturate_individuals(&mut self) -> Result<(), Interrupt> {
        if self.graph.individuals.get().is_some() {
            return Ok(());
        }
        let program = self.program;
        let individuals = &program.individuals;
        // Without nominals the classes do not depend on the individuals, which can then start from them.
        if !program.traits.rules_have_nominals && individuals.count() > 0 {
            let asserted = individuals.ids().flat_map(|id| individuals.concepts(id)).copied();
            let classes = asserted.filter(|&concept| program.concepts.as_class(concept).is_some());
            self.saturate(&[Concept::TOP])?;
            for class in classes {
                self.saturate_class(class)?;
            }
        }
        let mut told = Vec::new();
        for individual in individuals.ids() {
            told.clear();
            told.extend(individuals.concepts(individual));
            let by_role = individuals.edges(individual).chunk_by(|a, b| a.0 == b.0);
            told.extend(by_role.map(|edges| program.domain(edges[0].0)));
            told.push(individuals.nominal(individual));
            let draft = self.new_draft(&told, None);
            self.drafts[draft].individual = Some(individual);
            // Its asserted edges count towards the at-most restrictions of its base.
            self.drafts[draft].counted_links_are_stale =
                individuals.edges(individual).iter().any(|edge| program.is_countable(edge.0));
        }
        // Domains and ranges are the usual cause of an inconsistency, and far fewer than the markers of definitions.
        self.sends_only_domains =
            program.options.uses(Optimisation::DomainsFirst) && !program.roles.chains.is_empty();
        let mut nodes = self.finish_round()?;
        nodes.truncate(individuals.count());
        self.graph.individuals.get_or_init(|| nodes);
        Ok(())
    }

    /// In their own round, the individuals are the first drafts.
    pub(crate) fn individual_target(&self, individual: IndividualId) -> Target {
        self.graph.individual(individual).map_or(Target::Draft(individual.index()), Target::Published)
    }

    /// Sends what was held back while only domains and ranges were.
    pub(crate) fn pass_everything_along_assertions(&mut self) {
        for id in 0..self.program.individuals.count() {
            self.drafts[id].is_started = false;
            self.pass_along_assertions(id, 0);
            self.drafts[id].is_started = true;
        }
    }

    /// Assertions: `r(a, b)` and `∀r.C` at `a` give `C` at `b`.
    pub(crate) fn pass_along_assertions(&mut self, id: usize, old_foralls: usize) {
        let (program, draft) = (self.program, &self.drafts[id]);
        let Some(individual) = draft.individual else { return };
        let mut steps: Vec<_> = match draft.is_started {
            true => draft.foralls[old_foralls..].to_vec(),
            false => self.foralls(Target::Draft(id)).flatten().copied().collect(),
        };
        steps.retain(|&step| !self.sends_only_domains || program.carries_domain(step));
        if steps.is_empty() {
            return;
        }
        let mut fillers = Vec::<Concept>::new();
        for edges in program.individuals.edges(individual).chunk_by(|a, b| a.0 == b.0) {
            fillers.clear();
            fillers.extend(program.fillers_across(&steps, edges[0].0));
            for &(_, neighbour) in edges.iter().filter(|_| !fillers.is_empty()) {
                self.send(neighbour.index(), &fillers);
            }
        }
    }
}

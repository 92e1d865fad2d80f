//! The rules along the edges among the individuals, which carry consequences both ways.

use absorb_kb::{Concept, IndividualId, Optimisation, Role};
use absorb_program::Program;

use crate::graph::IndividualGraph;
use crate::round::{DraftId, Lengths, Queue, Round, Target};

/// The individuals during their own round.
pub(crate) struct Abox<'a> {
    program: &'a Program,
    pub graph: IndividualGraph,
    /// Whether edges carry only domains and ranges for now. These are the usual cause of an inconsistency, and
    /// far fewer than the markers of definitions.
    sends_only_domains: bool,
    /// Whether equalities and edges are derived.
    is_open: bool,
    /// The individuals that have changed since the equality rules last looked at them.
    changed: Queue,
    /// Pairs that are equal and not merged yet.
    equal: Vec<(IndividualId, IndividualId)>,
}

impl<'a> Abox<'a> {
    /// Starts the drafts of the individuals in an empty round.
    pub fn start(round: &mut Round<'a>) -> Self {
        let (program, mut told) = (round.program, Vec::new());
        let individuals = &program.individuals;
        for individual in individuals.ids() {
            told.clear();
            told.extend(individuals.concepts(individual));
            let by_role = individuals.edges(individual).chunk_by(|a, b| a.0 == b.0);
            told.extend(by_role.map(|edges| program.domain(edges[0].0)));
            told.push(individuals.nominal(individual));
            round.start_individual(individual, &told);
        }
        let can_derive =
            program.traits.has_nominals || program.counts_edges() || !program.keys.keys.is_empty();
        Self {
            program,
            graph: IndividualGraph::new(individuals),
            sends_only_domains: program.options.uses(Optimisation::DomainsFirst)
                && !program.roles.chains.is_empty(),
            is_open: can_derive && program.options.uses(Optimisation::IndividualMerging),
            changed: Queue::default(),
            equal: Vec::new(),
        }
    }

    /// Passes on what the label of an individual has gained.
    pub(super) fn pass_on(&mut self, round: &mut Round, individual: IndividualId, since: Lengths) {
        let (program, id) = (self.program, DraftId::of(individual));
        let gained = &round[id].layer.concepts[since.concepts..];
        if self.is_open && !gained.is_empty() {
            self.changed.push(id);
            if gained.iter().any(|&concept| program.is_qualifier(concept)) {
                let counting =
                    self.graph.neighbours(&program.individuals, individual, |it| program.is_countable(it));
                counting.into_iter().for_each(|neighbour| self.changed.push(DraftId::of(neighbour)));
            }
        }
        // An individual's first layer has its nominal, so it is never empty.
        self.send_along_edges(round, individual, (since.concepts > 0).then_some(since.foralls));
    }

    /// Sends what was held back while only domains and ranges were; says whether that was the case.
    pub fn stop_holding_back(&mut self, round: &mut Round) -> bool {
        let was_holding_back = std::mem::take(&mut self.sends_only_domains);
        if was_holding_back {
            self.program
                .individuals
                .ids()
                .for_each(|individual| self.send_along_edges(round, individual, None));
        }
        was_holding_back
    }

    /// Assertions: `r(a, b)` and `∀r.C` at `a` give `C` at `b`. Takes the layer's steps from `first` on, or else
    /// those of the whole label.
    fn send_along_edges(&self, round: &mut Round, individual: IndividualId, first: Option<usize>) {
        let (program, id) = (self.program, DraftId::of(individual));
        let mut steps: Vec<_> = match first {
            Some(first) => round[id].layer.foralls[first..].to_vec(),
            None => round.foralls(Target::Draft(id)).flatten().copied().collect(),
        };
        steps.retain(|&step| !self.sends_only_domains || program.carries_domain(step));
        if steps.is_empty() {
            return;
        }
        let mut fillers = Vec::<Concept>::new();
        for edges in self.graph.edges_by_role(&program.individuals, individual) {
            fillers.clear();
            fillers.extend(program.fillers_across(&steps, edges[0].0));
            for &(_, neighbour) in edges.iter().take_while(|_| !fillers.is_empty()) {
                round.send(DraftId::of(self.graph.representative(neighbour)), &fillers);
            }
        }
    }

    /// Notes that two individuals are equal. Says whether they will be merged; if not, the caller makes do.
    pub(super) fn equate(&mut self, first: IndividualId, second: IndividualId) -> bool {
        if self.is_open && self.graph.representative(first) != self.graph.representative(second) {
            self.equal.push((first, second));
        }
        self.is_open
    }

    /// The next representative that has changed.
    pub(super) fn next_changed(&mut self) -> Option<IndividualId> {
        let popped = std::iter::from_fn(|| self.changed.pop());
        popped.map(|id| IndividualId(id.0)).find(|&it| self.graph.representative(it) == it)
    }

    /// Adds an edge between two representatives.
    pub(super) fn add_edge(&mut self, round: &mut Round, from: IndividualId, role: Role, to: IndividualId) {
        self.graph.add_edge(&self.program.individuals, from, role, to);
        self.meet_edges(round, from, role, [to]);
        self.meet_edges(round, to, role.inverse(), [from]);
    }

    /// New edges: `r(a, b)` gives the domain of `r` at `a`, and `C` at `b` for each `∀r.C` at `a`; `r(a, a)`
    /// gives `∃r.Self`.
    fn meet_edges(
        &mut self,
        round: &mut Round,
        from: IndividualId,
        role: Role,
        ends: impl IntoIterator<Item = IndividualId>,
    ) {
        debug_assert!(!self.sends_only_domains);
        let (program, id) = (self.program, DraftId::of(from));
        round.send(id, &[program.domain(role)]);
        self.changed.push(id);
        let fillers: Vec<_> = round.sent_across(Target::Draft(id), role).collect();
        for to in ends.into_iter().map(|end| self.graph.representative(end)) {
            round.send(DraftId::of(to), &fillers);
            if to == from {
                round.send(id, program.loop_concepts(role));
            }
            if program.is_countable(role) {
                self.changed.push(DraftId::of(to));
            }
        }
    }

    /// Merges the pairs that are equal; says whether there were any.
    ///
    /// Merging: `a = b` gives the one the label and the edges of the other.
    pub(super) fn merge_equals(&mut self, round: &mut Round) -> bool {
        let has_equals = !self.equal.is_empty();
        for (first, second) in std::mem::take(&mut self.equal) {
            let (first, second) = (self.graph.representative(first), self.graph.representative(second));
            if first == second {
                continue;
            }
            let (merged, survivor) = self.graph.lighter_first(first, second);
            move_draft(round, DraftId::of(merged), DraftId::of(survivor));
            let moved = self.graph.merge(&self.program.individuals, merged, survivor);
            for edges in moved.chunk_by(|a, b| a.0 == b.0) {
                self.meet_edges(round, survivor, edges[0].0, edges.iter().map(|edge| edge.1));
            }
        }
        has_equals
    }

    pub(super) fn has_changes(&self) -> bool {
        !self.changed.is_empty()
    }
}

/// Hands the label and the copies of one individual's draft to another.
fn move_draft(round: &mut Round, merged: DraftId, survivor: DraftId) {
    debug_assert!(round[merged].is_live() && round[survivor].is_live());
    let mut known = std::mem::take(&mut round[merged].inbox);
    known.extend(round.label(Target::Draft(merged)));
    round[merged].is_merged = true;
    round.send(survivor, &known);
    let copies = std::mem::take(&mut round[merged].copies);
    if !copies.is_empty() {
        let known: Vec<_> = round.label(Target::Draft(survivor)).collect();
        copies.iter().for_each(|&copy| round.send(copy, &known));
        round[survivor].copies.extend(copies);
    }
}

#[cfg(test)]
mod tests {
    use absorb_kb::syntax::Axiom;

    use crate::fixture::*;

    #[test]
    fn universals_cross_an_edge_in_both_directions() {
        let world = World::new([edge(I, R, J), member(I, all(R, A)), sub(A, all(R.inverse(), B))]);
        assert!(world.is_member(J, A) && world.is_member(I, B));
    }

    #[test]
    fn equal_individuals_share_their_labels_and_edges() {
        let world = World::new([same(I, J), member(I, all(R, A)), edge(J, R, K)]);
        assert_eq!(world.graph.individual(I), world.graph.individual(J));
        assert_eq!(world.graph.edges(&world.program, I), [(R, K)]);
        assert!(world.is_member(K, A) && world.has_finished_individuals());
    }

    #[test]
    fn an_edge_between_equal_individuals_is_a_loop() {
        let world = World::new([same(I, J), edge(I, R, J), Axiom::IrreflexiveObjectProperty(R)]);
        assert!(world.is_inconsistent());
    }
}

//! The rules that find equalities and edges among the individuals.
//!
//! They run in waves, each when no label grows any more, and look only at the individuals that have changed.

use absorb_kb::{Concept, IndividualId, Optimisation, Role};
use absorb_program::{KeyValue, Op};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Abox;
use crate::round::{DraftId, Round, Target};

/// An individual with more combinations of values than this for one key leaves the keys to the tableau.
const MAX_KEY_TUPLES: usize = 1024;

/// One value for each property of a key.
type Tuple = SmallVec<[KeyValue; 2]>;

/// What the rules remember from one wave to the next.
#[derive(Default)]
pub(crate) struct Equalities {
    derived_edges: FxHashSet<(IndividualId, Role, IndividualId)>,
    /// For a key and a tuple of its values, a named member that has them.
    holders: FxHashMap<(usize, Tuple), IndividualId>,
    has_skipped_tuples: bool,
    has_unchecked_merges: bool,
}

impl Equalities {
    /// Runs one wave; says whether it left anything to do.
    pub fn derive(&mut self, round: &mut Round, abox: &mut Abox) -> bool {
        debug_assert!(round.is_idle());
        let changed: Vec<_> = std::iter::from_fn(|| abox.next_changed()).collect();
        for individual in changed {
            self.link_nominals(round, abox, individual);
            self.apply_at_most_one(round, abox, individual);
            self.apply_keys(round, abox, individual);
        }
        self.has_unchecked_merges |= abox.merge_equals(round);
        if round.is_idle() && !abox.has_changes() && std::mem::take(&mut self.has_unchecked_merges) {
            check_differences(round, abox);
        }
        !round.is_idle() || abox.has_changes()
    }

    /// Whether no two individuals share the values of a key, if their labels are all there is to them.
    pub fn has_settled_keys(&self, round: &Round) -> bool {
        round.program.options.uses(Optimisation::IndividualMerging)
            && round.program.keys.open_properties.is_empty()
            && !self.has_skipped_tuples
    }

    /// Adds an edge, unless it was derived before.
    fn add_edge(&mut self, round: &mut Round, abox: &mut Abox, edge: (IndividualId, Role, IndividualId)) {
        if self.derived_edges.insert(edge) {
            abox.add_edge(round, edge.0, edge.1, edge.2);
        }
    }

    /// Values: `∃r.{b}` at `a` gives `r(a, b)`.
    fn link_nominals(&mut self, round: &mut Round, abox: &mut Abox, individual: IndividualId) {
        if !round.program.traits.has_nominals {
            return;
        }
        let demands = round.demands(Target::Draft(DraftId::of(individual)));
        let edges = demands.filter_map(|demand| match round.program.op(demand.filler) {
            Op::Nominal(value) => Some((individual, demand.role, abox.graph.representative(value))),
            _ => None,
        });
        edges.collect::<Vec<_>>().into_iter().for_each(|edge| self.add_edge(round, abox, edge));
    }

    /// At most one: `≤1 s.Q` at `a`, `s(a, b)`, `s(a, c)` and `Q` at both `b` and `c` give `b = c`.
    ///
    /// The one neighbour: `≤1 s.Q` and `∃r.C` at `a`, `s(a, b)` and `Q` at `b`, where `r ⊑ s` and `Q` is `⊤` or
    /// `C`, give `r(a, b)` and `C` at `b`.
    fn apply_at_most_one(&mut self, round: &mut Round, abox: &mut Abox, individual: IndividualId) {
        let (program, this) = (round.program, Target::Draft(DraftId::of(individual)));
        let limits = round.restrictions(this).filter_map(|concept| match program.op(concept) {
            Op::AtMost(1, sup, qualifier) => Some((sup, qualifier)),
            _ => None,
        });
        for (sup, qualifier) in limits.collect::<SmallVec<[_; 8]>>() {
            let under = |role| program.roles.is_sub_role(role, sup);
            let mut neighbours = abox.graph.neighbours(&program.individuals, individual, under);
            neighbours.retain(|&neighbour| round.has(Target::Draft(DraftId::of(neighbour)), qualifier));
            let Some((&only, others)) = neighbours.split_first() else { continue };
            if !others.is_empty() {
                abox.graph.drop_repeated_edges(&program.individuals, individual, under);
                others.iter().for_each(|&other| _ = abox.equate(only, other));
            }
            let demands = round.demands(this).filter(|it| under(it.role));
            let counted = demands.filter(|demand| [Concept::TOP, demand.filler].contains(&qualifier));
            for demand in counted.collect::<SmallVec<[_; 4]>>() {
                self.add_edge(round, abox, (individual, demand.role, only));
                round.send(DraftId::of(only), &[demand.filler]);
            }
        }
    }

    /// Keys: two named members of a key's class that share a value for each of its properties are equal.
    fn apply_keys(&mut self, round: &Round, abox: &mut Abox, individual: IndividualId) {
        let (keys, id) = (&round.program.keys, DraftId::of(individual));
        let is_named = || round[id].layer.nominals.iter().any(|&it| round.program.individuals.is_named(it));
        if keys.keys.is_empty() || !is_named() {
            return;
        }
        let label = || round.label(Target::Draft(id));
        let mut values: SmallVec<[_; 8]> = label().filter_map(|it| keys.values.get(&it)).flatten().collect();
        values.sort_unstable();
        values.dedup();
        for (key, (marker, slots)) in keys.keys.iter().enumerate() {
            let values_of = |slot: usize| values.iter().filter(move |it| it.0 == slot).map(|it| it.1);
            let count = slots.iter().fold(1, |count, &slot| values_of(slot).count().saturating_mul(count));
            if count == 0 || !round.has(Target::Draft(id), *marker) {
                continue;
            }
            if count > MAX_KEY_TUPLES.max(values.len()) {
                self.has_skipped_tuples = true;
                continue;
            }
            let tuples = slots.iter().fold(vec![Tuple::new()], |tuples, &slot| {
                let extended = |tuple: &Tuple, value| tuple.iter().copied().chain([value]).collect();
                tuples.iter().flat_map(|tuple| values_of(slot).map(|value| extended(tuple, value))).collect()
            });
            for tuple in tuples {
                abox.equate(*self.holders.entry((key, tuple)).or_insert(individual), individual);
            }
        }
    }
}

/// Differences: `a ≠ b` and `a = b` give `⊥`.
fn check_differences(round: &mut Round, abox: &Abox) {
    for group in &round.program.individuals.different {
        let mut members: Vec<_> = group.iter().map(|&member| abox.graph.representative(member)).collect();
        members.sort_unstable();
        if let Some(pair) = members.windows(2).find(|pair| pair[0] == pair[1]) {
            return round.send(DraftId::of(pair[0]), &[Concept::BOTTOM]);
        }
    }
}

#[cfg(test)]
mod tests {
    use absorb_kb::syntax::Axiom;

    use crate::fixture::*;

    const FUNCTIONAL: Axiom = Axiom::FunctionalObjectProperty(R);

    #[test]
    fn one_merge_leads_to_the_next() {
        let world = World::new([FUNCTIONAL, edge(I, R, J), edge(I, R, K), edge(J, R, L), edge(K, R, M)]);
        assert!(world.are_equal(L, M) && !world.are_equal(J, L) && world.has_finished_individuals());
    }

    #[test]
    fn only_qualified_neighbours_are_merged() {
        let edges = [J, K, L].map(|to| edge(I, R, to));
        let axioms = [member(I, at_most(1, R, A)), member(J, A), member(M, all(S, A)), edge(M, S, K)];
        let world = World::new(edges.into_iter().chain(axioms));
        assert!(world.are_equal(J, K) && !world.are_equal(J, L));
    }

    #[test]
    fn individuals_that_are_different_cannot_be_merged() {
        let different = Axiom::DifferentIndividuals([J, K].into());
        assert!(World::new([FUNCTIONAL, edge(I, R, J), edge(I, R, K), different]).is_inconsistent());
    }

    #[test]
    fn the_one_neighbour_meets_the_existential_restrictions() {
        let world = World::new([FUNCTIONAL, sub_role(S, R), edge(I, R, J), member(I, some(S, A))]);
        assert!(world.is_member(J, A) && world.has_finished_individuals());
        assert!(world.graph.edges(&world.program, I).contains(&(S, J)));
    }

    #[test]
    fn a_value_restriction_is_an_edge() {
        let world = World::new([member(I, some(R, one(J))), member(I, all(R, A))]);
        assert!(world.is_member(J, A) && world.has_finished_individuals());
    }

    #[test]
    fn a_key_needs_the_class_and_every_property() {
        let key = Axiom::HasKey(Box::new(A), [R].into(), [P].into());
        let record = |it, class, number| [member(it, class), edge(it, R, M), member(it, value(P, number))];
        let records = [record(I, A, 1), record(J, A, 1), record(K, A, 2), record(L, B, 1)];
        let world = World::new(records.into_iter().flatten().chain([key]));
        assert_eq!([J, K, L].map(|other| world.are_equal(I, other)), [true, false, false]);
        assert!(world.has_finished_individuals());
    }
}

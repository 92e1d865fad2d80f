//! Large cardinalities, decided by integer arithmetic.
//!
//! The restrictions of a node tell only a few *kinds* of neighbour apart. An integer program says how many of
//! each kind would meet them all, and one child is built to stand for each kind that it uses. If that child
//! clashes, the kind is ruled out and the program is solved again. This is complete as long as each such child
//! can be copied, and keeps the roles that it was given; otherwise the node falls back on separate successors.

use absorb_counting::{Outcome, Row, solve};
use absorb_kb::{Concept, Counter, Optimisation, Role};
use rustc_hash::FxHashMap;

use crate::Tableau;
use crate::fact::{Claim, FactId, NodeId, Reason};
use crate::label::Truth;
use crate::node::{Counting, Life, Restriction};
use crate::tableau::Step;

/// Smaller cardinalities are quicker to build and merge.
const MIN_CARDINALITY: u32 = 3;
/// The most roles and fillers together whose combinations are listed.
const MAX_FEATURES: usize = 13;

/// A neighbour across at least these roles, with at least these concepts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Kind {
    roles: Vec<Role>,
    concepts: Vec<Concept>,
}

impl Kind {
    fn includes(&self, other: &Self) -> bool {
        other.roles.iter().all(|role| self.roles.contains(role))
            && other.concepts.iter().all(|it| self.concepts.contains(it))
    }
}

#[derive(Default)]
pub(crate) struct Kinds {
    list: Vec<Kind>,
    numbers: FxHashMap<Kind, u32>,
}

impl Kinds {
    fn number(&mut self, kind: Kind) -> u32 {
        *self.numbers.entry(kind).or_insert_with_key(|kind| {
            self.list.push(kind.clone());
            self.list.len() as u32 - 1
        })
    }
}

/// Restrictions of one node that count each other's neighbours.
struct Cluster {
    at_leasts: Vec<Restriction>,
    at_mosts: Vec<Restriction>,
    roles: Vec<Role>,
    fillers: Vec<Concept>,
}

impl Cluster {
    fn restrictions(&self) -> impl Iterator<Item = &Restriction> {
        self.at_leasts.iter().chain(&self.at_mosts)
    }
}

impl Tableau<'_> {
    /// Takes one step towards meeting a counted restriction; says whether arithmetic applies to it.
    pub(crate) fn count_arithmetically(&mut self, node: NodeId, restriction: Restriction) -> Step<bool> {
        let counting = self.nodes[node].state.counting;
        if counting == Counting::OneByOne || !self.uses(Optimisation::Arithmetic) {
            return Ok(false);
        }
        let cluster = self.cluster(node, restriction);
        if cluster.at_leasts.iter().all(|at_least| at_least.count < MIN_CARDINALITY) {
            return Ok(false);
        }
        let (standing_for_many, others) = self.counted_neighbours(node, &cluster);
        if counting == Counting::Undecided {
            self.state_mut(node).counting = Counting::Arithmetic;
            self.prune_children(node, &others);
            return Ok(true);
        }
        let Some(mut facts) =
            self.exact_neighbours(node, &cluster, &others).filter(|_| self.are_kinds_intact(node))
        else {
            return self.count_one_by_one(node);
        };
        let mut rows: Vec<_> =
            cluster.at_leasts.iter().map(|it| Row { at_least: it.count.into(), at_most: None }).collect();
        rows.extend(cluster.at_mosts.iter().map(|it| Row { at_least: 0, at_most: Some(it.count.into()) }));
        for &other in &others {
            for (row, restriction) in rows.iter_mut().zip(cluster.restrictions()) {
                match self.nodes[other].label.truth(restriction.filler) {
                    Truth::True(fact) if row.at_most == Some(0) => {
                        return self.clash(facts.into_iter().chain([fact, restriction.fact]));
                    }
                    Truth::True(fact) => {
                        *row = Row {
                            at_least: row.at_least.saturating_sub(1),
                            at_most: row.at_most.map(|room| room - 1),
                        };
                        facts.push(fact);
                    }
                    Truth::False(fact) => facts.push(fact),
                    Truth::Open => {
                        self.choose(other, !restriction.filler);
                        return Ok(true);
                    }
                }
            }
        }
        let (kinds, columns) = self.possible_kinds(node, &cluster);
        self.counts.add(Counter::ArithmeticProblems, 1);
        match solve(&rows, &columns) {
            Outcome::GaveUp => self.count_one_by_one(node),
            Outcome::Infeasible => {
                facts.extend(cluster.restrictions().map(|restriction| restriction.fact));
                facts.extend(self.nodes[node].lacked_kinds.iter().map(|lacked| lacked.1));
                self.clash(facts)
            }
            Outcome::Feasible(counts) => {
                let used: Vec<_> =
                    counts.iter().map(|count| self.kinds.number(kinds[count.0].clone())).collect();
                self.build_kinds(node, restriction.fact, &used, &standing_for_many).map(|()| true)
            }
        }
    }

    fn cluster(&self, node: NodeId, seed: Restriction) -> Cluster {
        let (this, roles) = (&self.nodes[node], &self.program.roles);
        let (mut at_leasts, mut at_mosts, mut size) = (vec![seed], Vec::new(), 0);
        while size < at_leasts.len() {
            size = at_leasts.len();
            at_mosts = this.at_mosts.clone();
            at_mosts.retain(|at_most| {
                at_leasts.iter().any(|at_least| roles.is_sub_role(at_least.role, at_most.role))
            });
            at_leasts.clone_from(&this.at_leasts);
            at_leasts.retain(|at_least| {
                at_mosts.iter().any(|at_most| roles.is_sub_role(at_least.role, at_most.role))
            });
        }
        fn distinct<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
            items.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
        }
        let fillers =
            at_leasts.iter().chain(&at_mosts).map(|it| it.filler).filter(|&filler| filler != Concept::TOP);
        Cluster {
            roles: distinct(at_leasts.iter().map(|it| it.role)),
            fillers: distinct(fillers),
            at_leasts,
            at_mosts,
        }
    }

    /// The neighbours that a cluster counts: the children that stand for a kind, and all others.
    fn counted_neighbours(&self, node: NodeId, cluster: &Cluster) -> (Vec<NodeId>, Vec<NodeId>) {
        let is_counted = |role: Role| {
            cluster.at_mosts.iter().any(|at_most| self.program.roles.is_sub_role(role, at_most.role))
        };
        let edges = self.nodes[node].edges.iter().filter(|edge| is_counted(edge.role));
        let mut neighbours: Vec<_> =
            edges.map(|edge| edge.to as NodeId).filter(|&to| self.nodes[to].is_alive()).collect();
        neighbours.sort_unstable();
        neighbours.dedup();
        neighbours
            .into_iter()
            .partition(|&other| self.nodes[other].kind.is_some() && self.nodes[other].is_child_of(node))
    }

    /// The facts by which `others` are distinct neighbours across all the cluster's roles, if they are, and
    /// if the cluster is small enough.
    fn exact_neighbours(&self, node: NodeId, cluster: &Cluster, others: &[NodeId]) -> Option<Vec<FactId>> {
        if cluster.roles.len() + cluster.fillers.len() > MAX_FEATURES || cluster.restrictions().count() > 64 {
            return None;
        }
        let this = &self.nodes[node];
        let mut facts = self.pairwise_distinctness(others)?;
        for &other in others {
            if other == node || !self.nodes[other].state.is_root && !this.is_child_of(other) {
                return None;
            }
            for &role in &cluster.roles {
                let mut edges = this.edges.iter().filter(|edge| edge.to as NodeId == other);
                facts.push(edges.find(|edge| self.program.roles.is_sub_role(edge.role, role))?.fact);
            }
            let known = cluster.restrictions().filter_map(|it| self.nodes[other].label.get(it.filler));
            facts.extend(known);
        }
        Some(facts)
    }

    /// Whether no child that stands for a kind has been merged, made a root, or given another role.
    fn are_kinds_intact(&self, node: NodeId) -> bool {
        self.nodes[node].edges.iter().all(|edge| {
            let child = &self.nodes[edge.to as usize];
            let Some(kind) =
                child.kind.filter(|_| child.parent == Some(node) && child.state.life != Life::Pruned)
            else {
                return true;
            };
            child.is_alive()
                && !child.state.is_root
                && self.kinds.list[kind as usize].roles.contains(&edge.role)
        })
    }

    /// The kinds that are not ruled out and meet some at-least restriction, simplest first, each with the set
    /// of restrictions that count it.
    fn possible_kinds(&self, node: NodeId, cluster: &Cluster) -> (Vec<Kind>, Vec<u64>) {
        let mut masks: Vec<u32> = (0..1 << (cluster.roles.len() + cluster.fillers.len())).collect();
        masks.sort_by_key(|mask| mask.count_ones());
        let kinds = masks.into_iter().filter_map(|mask| {
            let roles = cluster.roles.iter().enumerate().filter(|(bit, _)| mask >> bit & 1 == 1);
            let concepts = cluster.fillers.iter().enumerate().filter_map(|(bit, &filler)| {
                match mask >> (cluster.roles.len() + bit) & 1 {
                    1 => Some(filler),
                    _ => cluster.at_mosts.iter().any(|at_most| at_most.filler == filler).then_some(!filler),
                }
            });
            let kind = Kind { roles: roles.map(|(_, &role)| role).collect(), concepts: concepts.collect() };
            let counts = |restriction: &Restriction| {
                kind.roles.iter().any(|&role| self.program.roles.is_sub_role(role, restriction.role))
                    && (restriction.filler == Concept::TOP || kind.concepts.contains(&restriction.filler))
            };
            let column = cluster
                .restrictions()
                .enumerate()
                .fold(0u64, |column, (row, it)| column | u64::from(counts(it)) << row);
            let is_lacked = self.nodes[node]
                .lacked_kinds
                .iter()
                .any(|lacked| kind.includes(&self.kinds.list[lacked.0 as usize]));
            (cluster.at_leasts.iter().any(counts) && !is_lacked).then_some((kind, column))
        });
        kinds.unzip()
    }

    /// Builds the child for the next of `used` that has none. With all in place, drops the other children.
    fn build_kinds(&mut self, node: NodeId, job: FactId, used: &[u32], children: &[NodeId]) -> Step {
        let has_child = |kind: u32| children.iter().any(|&child| self.nodes[child].kind == Some(kind));
        let Some(&number) = used.iter().find(|&&kind| !has_child(kind)) else {
            self.close_job(job);
            for &child in children {
                if self.nodes[child].kind.is_some_and(|kind| !used.contains(&kind)) {
                    self.remove(child, Life::Pruned);
                }
            }
            return Ok(());
        };
        self.open_level(Some(node));
        let guess = self.push_fact(node, Claim::HasKind(number), Reason::GIVEN);
        let child = self.create_node(Some(node), Some(guess));
        self.nodes[child].kind = Some(number);
        let kind = self.kinds.list[number as usize].clone();
        kind.roles.into_iter().for_each(|role| self.push_edge(node, role, child, Reason::one(guess)));
        kind.concepts.into_iter().try_for_each(|concept| self.add(child, concept, Reason::one(guess)))
    }

    /// The part of a guessed kind that a clash rests on, given the facts `blamed` for it.
    pub(crate) fn refuted_part(&mut self, kind: u32, guess: FactId, blamed: &[FactId]) -> u32 {
        let from_guess = blamed
            .iter()
            .map(|fact| &self.facts[fact.index()])
            .filter(|fact| fact.reason == Reason::one(guess));
        let mut part = self.kinds.list[kind as usize].clone();
        let used: Vec<_> = from_guess.map(|fact| fact.claim).collect();
        // A concept that clashed as it was added never became a fact, but its complement did.
        part.concepts
            .retain(|&concept| used.contains(&Claim::Has(concept)) || used.contains(&Claim::Has(!concept)));
        self.kinds.number(part)
    }

    fn prune_children(&mut self, node: NodeId, candidates: &[NodeId]) {
        for &child in candidates {
            if self.nodes[child].is_child_of(node) {
                self.remove(child, Life::Pruned);
            }
        }
        self.reconsider_at_leasts(node, |_| true);
    }

    fn count_one_by_one(&mut self, node: NodeId) -> Step<bool> {
        self.state_mut(node).counting = Counting::OneByOne;
        let neighbours = self.nodes[node].edges.iter().map(|edge| edge.to as NodeId);
        let children: Vec<_> = neighbours.filter(|&other| self.nodes[other].kind.is_some()).collect();
        self.prune_children(node, &children);
        Ok(true)
    }
}

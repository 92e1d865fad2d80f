//! Large cardinalities, decided by integer arithmetic.
//!
//! The restrictions of a node tell only a few *kinds* of neighbour apart. An integer program says how many of
//! each kind would meet them all, and one child is built to stand for each kind that it uses. If that child
//! clashes, the kind is ruled out and the program is solved again. This is complete as long as each such child
//! can be copied, and keeps the roles that it was given; otherwise the node falls back on separate successors.

use absorb_counting::{MAX_ROWS, Outcome, Row, solve};
use absorb_kb::{Concept, Counter, Optimisation, Role};
use rustc_hash::FxHashMap;

use crate::graph::{Claim, CompletionGraph, Counting, FactId, Job, Life, NodeId, Reason, Restriction, Truth};
use crate::stop::Applied;

/// Smaller cardinalities are quicker to build and merge.
const MIN_CARDINALITY: u32 = 3;
/// The most roles and fillers together whose combinations are listed.
const MAX_FEATURES: usize = 13;
/// A role with a filler, and room for one more of either.
const SIMPLE_FEATURES: u32 = 3;

/// A neighbour across at least these roles, with at least these concepts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Kind {
    roles: Vec<Role>,
    concepts: Vec<Concept>,
}

/// The kinds that have been met, by number.
#[derive(Default)]
pub(crate) struct Kinds {
    list: Vec<Kind>,
    numbers: FxHashMap<Kind, u32>,
}

/// Restrictions of one node that count each other's neighbours.
struct Cluster {
    at_leasts: Vec<Restriction>,
    at_mosts: Vec<Restriction>,
    roles: Vec<Role>,
    fillers: Vec<Concept>,
}

impl Cluster {
    fn new(graph: &CompletionGraph, node: NodeId, seed: Restriction) -> Self {
        let (this, roles) = (&graph[node], &graph.program().roles);
        let (mut at_leasts, mut at_mosts, mut size) = (vec![seed], Vec::new(), 0);
        while size < at_leasts.len() {
            size = at_leasts.len();
            at_mosts = this.at_mosts.clone();
            at_mosts.retain(|at_most| at_leasts.iter().any(|it| roles.is_sub_role(it.role, at_most.role)));
            at_leasts.clone_from(&this.at_leasts);
            at_leasts.retain(|at_least| at_mosts.iter().any(|it| roles.is_sub_role(at_least.role, it.role)));
        }
        fn distinct<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
            items.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
        }
        let fillers =
            at_leasts.iter().chain(&at_mosts).map(|it| it.filler).filter(|&filler| filler != Concept::TOP);
        Self {
            roles: distinct(at_leasts.iter().map(|it| it.role)),
            fillers: distinct(fillers),
            at_leasts,
            at_mosts,
        }
    }

    fn restrictions(&self) -> impl Iterator<Item = &Restriction> {
        self.at_leasts.iter().chain(&self.at_mosts)
    }

    /// The kind with these features. A set of features has a bit for each role, and then one for each filler. A
    /// filler that it lacks is refuted if an at-most restriction would count it.
    fn kind(&self, features: u32) -> Kind {
        let has = |bit: usize| features >> bit & 1 == 1;
        let roles = self.roles.iter().enumerate().filter(|(bit, _)| has(*bit));
        let concepts = (self.roles.len()..).zip(&self.fillers).filter_map(|(bit, &filler)| match has(bit) {
            true => Some(filler),
            false => self.is_capped(filler).then_some(!filler),
        });
        Kind { roles: roles.map(|(_, &role)| role).collect(), concepts: concepts.collect() }
    }

    fn is_capped(&self, filler: Concept) -> bool {
        self.at_mosts.iter().any(|at_most| at_most.filler == filler)
    }

    /// For each role and concept of `part`, the feature that gives a kind that, and the one whose absence does.
    fn pattern(&self, part: &Kind) -> Vec<(u32, u32)> {
        let role_bit = |role| self.roles.binary_search(role).map_or(0, |position| 1 << position);
        let bit = |filler| {
            self.fillers.binary_search(&filler).map_or(0, |position| 1 << (self.roles.len() + position))
        };
        let concepts =
            part.concepts.iter().map(|&it| (bit(it), if self.is_capped(!it) { bit(!it) } else { 0 }));
        part.roles.iter().map(|role| (role_bit(role), 0)).chain(concepts).collect()
    }

    /// The neighbours that the cluster counts: the children that stand for a kind, and all others.
    fn neighbours(&self, graph: &CompletionGraph, node: NodeId) -> (Vec<NodeId>, Vec<NodeId>) {
        let roles = &graph.program().roles;
        let is_counted =
            |role: Role| self.at_mosts.iter().any(|at_most| roles.is_sub_role(role, at_most.role));
        let edges = graph[node].edges.iter().filter(|edge| is_counted(edge.role));
        let mut neighbours: Vec<_> =
            edges.map(|edge| edge.target()).filter(|&to| graph[to].is_alive()).collect();
        neighbours.sort_unstable();
        neighbours.dedup();
        neighbours
            .into_iter()
            .partition(|&other| graph[other].kind.is_some() && graph[other].is_child_of(node))
    }

    /// The facts by which `others` are distinct neighbours across all the cluster's roles, if they are, and
    /// if the cluster is small enough.
    fn exact_neighbours(
        &self,
        graph: &CompletionGraph,
        node: NodeId,
        others: &[NodeId],
    ) -> Option<Vec<FactId>> {
        if self.roles.len() + self.fillers.len() > MAX_FEATURES || self.restrictions().count() > MAX_ROWS {
            return None;
        }
        let (this, roles) = (&graph[node], &graph.program().roles);
        let mut facts = graph.pairwise_distinctness(others)?;
        for &other in others {
            if other == node || !graph[other].state.is_root && !this.is_child_of(other) {
                return None;
            }
            for &role in &self.roles {
                let mut edges = this.edges.iter().filter(|edge| edge.target() == other);
                facts.push(edges.find(|edge| roles.is_sub_role(edge.role, role))?.fact);
            }
            facts.extend(self.restrictions().filter_map(|it| graph[other].label.get(it.filler)));
        }
        Some(facts)
    }
}

impl Kinds {
    fn number(&mut self, kind: Kind) -> u32 {
        *self.numbers.entry(kind).or_insert_with_key(|kind| {
            self.list.push(kind.clone());
            self.list.len() as u32 - 1
        })
    }

    /// Takes one step towards meeting a counted restriction; says whether arithmetic applies to it.
    pub(super) fn count(
        &mut self,
        graph: &mut CompletionGraph,
        node: NodeId,
        restriction: Restriction,
    ) -> Applied<bool> {
        let counting = graph[node].state.counting;
        if counting == Counting::OneByOne || !graph.uses(Optimisation::Arithmetic) {
            return Ok(false);
        }
        let cluster = Cluster::new(graph, node, restriction);
        if cluster.at_leasts.iter().all(|at_least| at_least.count < MIN_CARDINALITY) {
            return Ok(false);
        }
        let (standing_for_many, others) = cluster.neighbours(graph, node);
        if counting == Counting::Undecided {
            change_method(graph, node, Counting::Arithmetic, &others);
            return Ok(true);
        }
        let Some(mut facts) =
            cluster.exact_neighbours(graph, node, &others).filter(|_| self.are_intact(graph, node))
        else {
            return count_one_by_one(graph, node);
        };
        let mut rows: Vec<_> =
            cluster.at_leasts.iter().map(|it| Row { at_least: it.count.into(), at_most: None }).collect();
        rows.extend(cluster.at_mosts.iter().map(|it| Row { at_least: 0, at_most: Some(it.count.into()) }));
        for &other in &others {
            for (row, restriction) in rows.iter_mut().zip(cluster.restrictions()) {
                match graph[other].label.truth(restriction.filler) {
                    Truth::True(fact) if row.at_most == Some(0) => {
                        return graph.clash(facts.into_iter().chain([fact, restriction.fact]));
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
                        graph.choose(other, !restriction.filler);
                        return Ok(true);
                    }
                }
            }
        }
        let (kinds, columns) = self.possible(graph, node, &cluster);
        graph.count(Counter::ArithmeticProblems, 1);
        graph.count(Counter::ArithmeticKinds, kinds.len());
        match solve_simple_first(&rows, &kinds, &columns) {
            Outcome::GaveUp => count_one_by_one(graph, node),
            Outcome::Infeasible => {
                facts.extend(cluster.restrictions().map(|restriction| restriction.fact));
                facts.extend(graph[node].lacked_kinds.iter().map(|lacked| lacked.1));
                graph.clash(facts)
            }
            Outcome::Feasible(counts) => {
                // No restriction asks for more than a `u32` holds, so fewer neighbours than that do as well.
                let used = |&(column, count): &(usize, u64)| {
                    (self.number(cluster.kind(kinds[column])), u32::try_from(count).unwrap_or(u32::MAX))
                };
                let used: Vec<_> = counts.iter().map(used).collect();
                self.build(graph, restriction.fact, &used, &standing_for_many).map(|()| true)
            }
        }
    }

    /// Whether no child that stands for a kind has been merged, made a root, or given another role.
    fn are_intact(&self, graph: &CompletionGraph, node: NodeId) -> bool {
        graph[node].edges.iter().all(|edge| {
            let child = &graph[edge.target()];
            let Some(kind) =
                child.kind.filter(|_| child.parent == Some(node) && child.state.life != Life::Pruned)
            else {
                return true;
            };
            child.is_alive() && !child.state.is_root && self.list[kind as usize].roles.contains(&edge.role)
        })
    }

    /// The kinds that are not ruled out and meet some at-least restriction, simplest first, each as a set of the
    /// cluster's features and with the set of restrictions that count it.
    fn possible(&self, graph: &CompletionGraph, node: NodeId, cluster: &Cluster) -> (Vec<u32>, Vec<u64>) {
        let roles = &graph.program().roles;
        let rows_where = |holds: &dyn Fn(&Restriction) -> bool| {
            cluster
                .restrictions()
                .enumerate()
                .fold(0u64, |rows, (row, it)| rows | u64::from(holds(it)) << row)
        };
        // For each set of features, the restrictions whose role it has, or whose filler.
        let unions = |start: u64, each: &mut dyn Iterator<Item = u64>| {
            each.fold(vec![start], |sets, rows| {
                [sets.clone(), sets.iter().map(|set| set | rows).collect()].concat()
            })
        };
        let by_roles = unions(
            0,
            &mut cluster.roles.iter().map(|&role| rows_where(&|it| roles.is_sub_role(role, it.role))),
        );
        let by_fillers = unions(
            rows_where(&|it| it.filler == Concept::TOP),
            &mut cluster.fillers.iter().map(|&filler| rows_where(&|it| it.filler == filler)),
        );
        let lacked = graph[node].lacked_kinds.iter();
        let lacked: Vec<_> = lacked.map(|lacked| cluster.pattern(&self.list[lacked.0 as usize])).collect();
        let demands = u64::MAX >> (64 - cluster.at_leasts.len());
        let mut by_size = vec![Vec::new(); MAX_FEATURES + 1];
        for features in 0..(by_roles.len() * by_fillers.len()) as u32 {
            let column =
                by_roles[features as usize % by_roles.len()] & by_fillers[features as usize / by_roles.len()];
            let includes = |part: &Vec<(u32, u32)>| {
                part.iter().all(|&(with, without)| features & with | !features & without != 0)
            };
            if column & demands != 0 && !lacked.iter().any(includes) {
                by_size[features.count_ones() as usize].push((features, column));
            }
        }
        by_size.into_iter().flatten().unzip()
    }

    /// Builds the child for the next of the kinds `used` that has none. With all in place, gives each its count
    /// and drops the other children.
    fn build(
        &self,
        graph: &mut CompletionGraph,
        job: FactId,
        used: &[(u32, u32)],
        children: &[NodeId],
    ) -> Applied {
        let node = graph.node_of(job);
        let has_child = |kind: u32| children.iter().any(|&child| graph[child].kind == Some(kind));
        let Some(&(number, _)) = used.iter().find(|used| !has_child(used.0)) else {
            graph.close_job(Job::Generate(job));
            for &child in children {
                match used.iter().find(|used| graph[child].kind == Some(used.0)) {
                    Some(&(_, copies)) => graph.set_copies(child, copies),
                    None => graph.prune(child),
                }
            }
            return Ok(());
        };
        let guess = graph.guess(node, Claim::HasKind(number));
        let (child, kind) = (graph.create_child(node, guess, Some(number)), &self.list[number as usize]);
        kind.roles.iter().for_each(|&role| graph.push_edge(node, role, child, Reason::one(guess)));
        kind.concepts.iter().try_for_each(|&concept| graph.add(child, concept, Reason::one(guess)))
    }

    /// The part of a guessed kind that a clash rests on, given the facts `blamed` for it.
    pub fn refuted_part(
        &mut self,
        graph: &CompletionGraph,
        kind: u32,
        guess: FactId,
        blamed: &[FactId],
    ) -> u32 {
        let from_guess = blamed.iter().filter(|&&fact| graph.fact(fact).reason == Reason::one(guess));
        let used: Vec<_> = from_guess.filter_map(|&fact| graph.concept_of(fact)).collect();
        let mut part = self.list[kind as usize].clone();
        // A concept that clashed as it was added never became a fact, but its complement did.
        part.concepts.retain(|&concept| used.contains(&concept) || used.contains(&!concept));
        self.number(part)
    }
}

/// Solves for the `kinds`, which are sets of features with the simplest first. If they are many, the simple ones are
/// tried alone, since they mostly do; and then those that one feature more or less does not improve.
fn solve_simple_first(rows: &[Row], kinds: &[u32], columns: &[u64]) -> Outcome {
    let simple = kinds.partition_point(|features| features.count_ones() <= SIMPLE_FEATURES);
    if simple >= kinds.len() / 4 {
        return solve(rows, columns);
    }
    if let found @ Outcome::Feasible(_) = solve(rows, &columns[..simple]) {
        return found;
    }
    let caps = rows.iter().rev().fold(0, |caps, row| caps << 1 | u64::from(row.at_most.is_some()));
    let mut by_features = vec![None; 1 << MAX_FEATURES];
    kinds.iter().zip(columns).for_each(|(&features, &column)| by_features[features as usize] = Some(column));
    let is_best = |&position: &usize| {
        let (features, own) = (kinds[position] as usize, columns[position]);
        let is_better = |other: u64| other != own && own & !other & !caps == 0 && other & !own & caps == 0;
        !(0..MAX_FEATURES).filter_map(|bit| by_features[features ^ 1 << bit]).any(is_better)
    };
    let best: Vec<_> = (0..kinds.len()).filter(is_best).collect();
    match solve(rows, &best.iter().map(|&position| columns[position]).collect::<Vec<_>>()) {
        Outcome::Feasible(counts) => {
            Outcome::Feasible(counts.into_iter().map(|it| (best[it.0], it.1)).collect())
        }
        other => other,
    }
}

/// Prunes the children among `neighbours`, so that `method` can build its own.
fn change_method(graph: &mut CompletionGraph, node: NodeId, method: Counting, neighbours: &[NodeId]) {
    for &child in neighbours {
        if graph[child].is_child_of(node) {
            graph.prune(child);
        }
    }
    graph.set_counting(node, method);
}

fn count_one_by_one(graph: &mut CompletionGraph, node: NodeId) -> Applied<bool> {
    let neighbours = graph[node].edges.iter().map(|edge| edge.target());
    let kinds: Vec<_> = neighbours.filter(|&other| graph[other].kind.is_some()).collect();
    change_method(graph, node, Counting::OneByOne, &kinds);
    Ok(true)
}

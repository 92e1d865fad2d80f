//! Following the paths that imply a role.

use absorb_kb::Role;
use rustc_hash::FxHashSet;

use super::Evaluator;
use crate::automaton::{ANYWHERE, State};
use crate::formula::Formula;

/// Which edges a walk follows.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Edges {
    /// Those that some element of a node may have. Every path of the unravelling runs over these.
    Possible,
    /// Those that every element of a node has.
    Sure,
}

/// A search through pairs of a node and a state of a role's automaton.
struct Walk {
    edges: Edges,
    open: Vec<(u32, State)>,
    seen: FxHashSet<(u32, State)>,
    /// The states in which the walk has gone to every node.
    everywhere: FxHashSet<State>,
}

impl Walk {
    fn new(edges: Edges) -> Self {
        Self { edges, open: Vec::new(), seen: FxHashSet::default(), everywhere: FxHashSet::default() }
    }

    fn visit(&mut self, nodes: impl IntoIterator<Item = u32>, state: State) {
        self.open
            .extend(nodes.into_iter().map(|node| (node, state)).filter(|&point| self.seen.insert(point)));
    }
}

impl Evaluator<'_, '_> {
    fn advance(&mut self, walk: &mut Walk, node: u32, state: State) {
        let (frame, roles) = (self.frame, &mut self.language.roles);
        if let Some(next) = roles.step(state, ANYWHERE).filter(|&next| walk.everywhere.insert(next)) {
            walk.visit(frame.ids(), next);
        }
        if walk.edges == Edges::Sure {
            for (role, target) in frame.sure_arcs(node) {
                roles.step(state, role).into_iter().for_each(|next| walk.visit([target], next));
            }
            return;
        }
        for (role, arcs) in frame.arcs(node) {
            roles
                .step(state, role)
                .into_iter()
                .for_each(|next| walk.visit(arcs.iter().map(|arc| arc.1), next));
        }
    }

    /// The nodes that a `role`-path from one of `starts` may lead to, sorted.
    pub fn image(&mut self, starts: impl IntoIterator<Item = u32>, role: Role) -> Vec<u32> {
        let mut reached = Vec::new();
        if self.language.roles.is_simple(role) {
            let arcs = starts.into_iter().flat_map(|node| self.frame.arcs(node));
            reached.extend(
                arcs.filter(|arcs| self.is_below(arcs.0, role)).flat_map(|arcs| arcs.1).map(|arc| arc.1),
            );
        } else {
            let (mut walk, start) = (Walk::new(Edges::Possible), self.language.roles.start(role));
            starts.into_iter().for_each(|node| self.advance(&mut walk, node, start));
            while let Some((node, state)) = walk.open.pop() {
                reached.extend(self.language.roles.accepts(state).then_some(node));
                self.advance(&mut walk, node, state);
            }
        }
        reached.sort_unstable();
        reached.dedup();
        reached
    }

    /// Whether each element of `node` has a `role`-path to `filler`.
    pub(super) fn must_reach(&mut self, role: Role, filler: Formula, node: u32) -> bool {
        let mut walk = Walk::new(Edges::Sure);
        walk.visit([node], self.language.roles.start(role));
        while let Some((node, state)) = walk.open.pop() {
            if self.language.roles.accepts(state) && self.is_certain(filler, node) {
                return true;
            }
            self.advance(&mut walk, node, state);
        }
        false
    }

    /// Whether an element of `node` may satisfy `restriction`, which is `∃role.filler`.
    pub(super) fn may_reach(&mut self, restriction: Formula, role: Role, filler: Formula, node: u32) -> bool {
        if filler == Formula::TRUE || self.support(filler).is_some() {
            return self.support(restriction).is_none_or(|nodes| nodes.binary_search(&node).is_ok());
        }
        let mut walk = Walk::new(Edges::Possible);
        walk.visit([node], self.language.roles.start(role));
        while let Some((node, state)) = walk.open.pop() {
            if self.memory.barren.contains(&(restriction, node, state)) {
                continue;
            }
            if self.language.roles.accepts(state) && self.is_possible(filler, node) {
                return true;
            }
            self.advance(&mut walk, node, state);
        }
        self.memory.barren.extend(walk.seen.into_iter().map(|(node, state)| (restriction, node, state)));
        false
    }
}

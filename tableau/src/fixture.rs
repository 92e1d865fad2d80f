//! A tableau's parts over a small ontology, for the unit tests. There is no saturation.

pub use absorb_fixtures::*;
use absorb_kb::Control;
use absorb_kb::syntax::{Axiom, ClassExpr};
use absorb_program::Program;

use crate::graph::{CompletionGraph, NodeId, Reason};
use crate::reuse::Reuse;
use crate::search::Search;
use crate::{Context, ModelCache};

/// Far more than any of these tests takes, so that one which does not end fails.
const STEPS: u64 = 200_000;

pub struct World {
    pub program: Program,
    cache: ModelCache,
    pub control: Control,
}

impl World {
    pub fn new(axioms: impl IntoIterator<Item = Axiom>) -> Self {
        Self {
            program: compile(axioms),
            cache: ModelCache::default(),
            control: Control::default().with_budget(STEPS),
        }
    }

    pub fn context(&self) -> Context<'_> {
        let Self { program, cache, control } = self;
        Context { program, saturation: None, cache, control, keeps_evidence: true }
    }

    /// The parts of a tableau with the assertions loaded and level 1 open.
    pub fn parts(&self) -> Parts<'_> {
        let graph = CompletionGraph::new(&self.program, true);
        let mut parts =
            Parts { graph, reuse: Reuse::new(self.context()), search: Search::new(&self.control) };
        crate::rules::assertions::load(&mut parts.graph, self.context()).unwrap();
        assert!(parts.settles(), "the assertions clash");
        parts.graph.open_level(None);
        parts
    }
}

pub struct Parts<'a> {
    pub graph: CompletionGraph<'a>,
    pub reuse: Reuse<'a>,
    pub search: Search<'a>,
}

impl Parts<'_> {
    pub fn root(&mut self, class: ClassExpr) -> NodeId {
        let node = self.graph.create_root();
        self.graph.add(node, name(class), Reason::GIVEN).unwrap();
        node
    }

    pub fn has(&self, node: NodeId, class: ClassExpr) -> bool {
        self.graph[self.graph.survivor(node)].label.contains(name(class))
    }

    pub fn settles(&mut self) -> bool {
        self.search.settle(&mut self.graph, &mut self.reuse).is_ok()
    }

    pub fn completes(&mut self) -> bool {
        self.search.run(&mut self.graph, &mut self.reuse, Ok(())).unwrap()
    }

    pub fn live_nodes(&self) -> Vec<NodeId> {
        (0..self.graph.node_count()).filter(|&node| self.graph[node].is_alive()).collect()
    }
}

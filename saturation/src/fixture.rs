//! A saturated ontology for the unit tests.

pub use absorb_fixtures::*;
use absorb_kb::syntax::{Axiom, ClassExpr};
use absorb_kb::{Concept, Control, IndividualId};
use absorb_program::Program;

use crate::{Graph, SaturatedNodeId, Saturator};

/// A program whose individuals are saturated. Classes are saturated when they are asked for.
pub struct World {
    pub program: Program,
    pub graph: Graph,
}

impl World {
    pub fn new(axioms: impl IntoIterator<Item = Axiom>) -> Self {
        Self::of(compile(axioms))
    }

    pub fn of(program: Program) -> Self {
        let graph = Graph::new(&program);
        Saturator::new(&program, &graph, &Control::default()).saturate_individuals().unwrap();
        Self { program, graph }
    }

    pub fn node(&self, class: ClassExpr) -> SaturatedNodeId {
        Saturator::new(&self.program, &self.graph, &Control::default()).saturate_class(name(class)).unwrap()
    }

    /// Guesses after saturating every class, as classification does.
    pub fn guess<const N: usize>(&self, core: [Concept; N]) -> Option<SaturatedNodeId> {
        let _ = [A, B, C, D, E, F].map(|class| self.node(class));
        Saturator::new(&self.program, &self.graph, &Control::default()).guess(&core).unwrap()
    }

    pub fn has(&self, node: SaturatedNodeId, class: ClassExpr) -> bool {
        self.graph.label(node).collect::<Vec<_>>().contains(&name(class))
    }

    pub fn derives(&self, sub: ClassExpr, sup: ClassExpr) -> bool {
        self.has(self.node(sub), sup)
    }

    pub fn is_clashed(&self, class: ClassExpr) -> bool {
        self.graph.node(self.node(class)).is_clashed
    }

    pub fn is_finished(&self, class: ClassExpr) -> bool {
        let node = self.graph.node(self.node(class));
        !node.is_clashed && !node.status.is_critical
    }

    pub fn is_member(&self, individual: IndividualId, class: ClassExpr) -> bool {
        self.has(self.graph.individual(individual).unwrap(), class)
    }

    pub fn are_equal(&self, first: IndividualId, second: IndividualId) -> bool {
        self.graph.representative(first) == self.graph.representative(second)
    }

    pub fn is_inconsistent(&self) -> bool {
        self.graph.node(self.graph.individual(I).unwrap()).is_clashed
    }

    pub fn has_finished_individuals(&self) -> bool {
        let nodes =
            self.program.individuals.ids().map(|it| self.graph.node(self.graph.individual(it).unwrap()));
        nodes.into_iter().all(|node| !node.is_clashed && !node.status.is_critical)
    }
}

//! Data restrictions, which the datatype solver decides together for each node.

use absorb_datatypes::Constraint;

use crate::Tableau;
use crate::fact::NodeId;
use crate::tableau::Step;

/// A clash among more restrictions than this is reported whole.
const MAX_MINIMISED: usize = 40;

impl Tableau<'_> {
    pub(crate) fn data_constraints(&self, node: NodeId) -> Vec<Constraint> {
        self.nodes[node].data.iter().filter_map(|entry| self.program.data_constraint(entry.0)).collect()
    }

    /// Fails, naming as few restrictions as will do, if no data values meet those of a node.
    pub(crate) fn check_data(&mut self, node: NodeId) -> Step {
        let mut constraints = self.data_constraints(node);
        if constraints.is_empty() || self.program.data.is_satisfiable(&constraints)? {
            return Ok(());
        }
        let mut facts: Vec<_> = self.nodes[node].data.iter().map(|entry| entry.1).collect();
        for position in (0..constraints.len()).rev().filter(|_| self.nodes[node].data.len() <= MAX_MINIMISED)
        {
            let constraint = constraints.remove(position);
            if self.program.data.is_satisfiable(&constraints).unwrap_or(true) {
                constraints.insert(position, constraint);
            } else {
                facts.remove(position);
            }
        }
        self.clash(facts)
    }
}

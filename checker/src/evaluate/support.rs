//! Where a formula can hold at all, so that an axiom costs what its left side touches.

use super::Evaluator;
use crate::formula::{Form, Formula};
use crate::frame::NodeSet;

impl Evaluator<'_, '_> {
    /// Nodes outside which `formula` is not possible; `None` if no such set is known but that of all nodes.
    ///
    /// For `∃r.C`, where `C` is `⊤` or has a support, these are just the nodes at which it is possible.
    pub fn support(&mut self, formula: Formula) -> Option<NodeSet> {
        match (self.language.formulas.form(formula), formula.is_negated()) {
            (Form::True, true) => return Some(NodeSet::default()),
            (Form::Listed(class), false) => {
                return Some(self.frame.members.get(class).cloned().unwrap_or_default());
            }
            (Form::Nominal(individual), false) => return Some([self.frame.roots[individual.index()]].into()),
            (Form::And(_), _) | (Form::AtLeast(..) | Form::Loop(_) | Form::DataAtLeast(..), false) => {}
            _ => return None,
        }
        if let Some(known) = self.memory.supports.get(&formula) {
            return known.clone();
        }
        let support = crate::with_stack(|| self.find_support(formula));
        self.memory.supports.insert(formula, support.clone());
        support
    }

    /// The nodes at which `formula` is possible.
    pub fn possible_nodes(&mut self, formula: Formula) -> Vec<u32> {
        let mut nodes =
            self.support(formula).map_or_else(|| self.frame.ids().collect(), |nodes| nodes.to_vec());
        nodes.retain(|&node| self.is_possible(formula, node));
        nodes
    }

    fn find_support(&mut self, formula: Formula) -> Option<NodeSet> {
        let mut nodes = Vec::new();
        match self.language.formulas.form(formula).clone() {
            Form::And(parts) if !formula.is_negated() => {
                // The names come first, because one that no node lists saves the searches for the rest.
                let (names, others): (Vec<_>, Vec<_>) =
                    parts.iter().partition(|&&it| self.language.formulas.is_atomic(it));
                let mut smallest: Option<NodeSet> = None;
                for part in names.into_iter().chain(others) {
                    if smallest.as_ref().is_none_or(|smallest| smallest.len() > 1) {
                        smallest =
                            smallest.into_iter().chain(self.support(part)).min_by_key(|nodes| nodes.len());
                    }
                }
                return smallest;
            }
            Form::And(parts) => {
                for &part in parts.iter() {
                    nodes.extend_from_slice(&self.support(!part)?);
                }
            }
            Form::AtLeast(1, role, filler) if filler == Formula::TRUE || self.support(filler).is_some() => {
                let ends = self.possible_nodes(filler);
                return Some(self.image(ends, role.inverse()).into());
            }
            Form::AtLeast(count, role, filler) => {
                let weaker =
                    self.language.formulas.at_least(1, role, if count > 1 { filler } else { Formula::TRUE });
                return self.support(weaker);
            }
            Form::Loop(role) if self.language.roles.is_simple(role) => {
                nodes.extend(
                    self.frame.ids().filter(|&node| self.frame.possible_loops(node).next().is_some()),
                );
            }
            Form::DataAtLeast(_, property, _) if !self.is_universal(property) => {
                let holders = self.frame.holders.iter();
                let below =
                    holders.filter(|entry| self.language.data_properties.is_below(*entry.0, property));
                nodes.extend(below.flat_map(|entry| entry.1));
            }
            _ => return None,
        }
        nodes.sort_unstable();
        nodes.dedup();
        Some(nodes.into())
    }
}

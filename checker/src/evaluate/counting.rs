//! Bounds on the neighbours and the data values of an element.

use absorb_datatypes::DataValue;
use absorb_kb::{DataPropertyId, DataRangeId, Role};
use rustc_hash::FxHashSet;

use super::Evaluator;
use crate::formula::Formula;
use crate::frame::to;
use crate::{Child, Place, Reference};

impl<'m> Evaluator<'_, 'm> {
    fn leads_down(&self, child: &Child, role: Role) -> bool {
        child.roles.iter().any(|&it| self.is_below(it, role))
    }

    fn any_is_below(&self, references: &[Reference], role: Role) -> bool {
        references.iter().any(|it| self.is_below(it.role, role))
    }

    /// Whether a parent is a `role`-neighbour that the references of `node` do not lead to anyway.
    fn is_further_neighbour(&self, node: u32, (parent, edge): (u32, &Child), role: Role) -> bool {
        self.leads_down(edge, role.inverse())
            && !(self.frame.is_root(parent)
                && self.any_is_below(to(self.frame.references(node), parent), role))
    }

    /// Whether each element of `node` has `count` neighbours with `filler`, by single edges.
    pub(super) fn has_at_least(&mut self, count: u32, role: Role, filler: Formula, node: u32) -> bool {
        let (frame, count, mut found) = (self.frame, u64::from(count), 0);
        for child in &frame.node(node).children {
            if self.leads_down(child, role) && self.is_certain(filler, child.target) {
                found += u64::from(child.copies);
                if found >= count {
                    return true;
                }
            }
        }
        found +=
            u64::from(frame.loops(node).any(|it| self.is_below(it, role)) && self.is_certain(filler, node));
        for references in frame.references(node).chunk_by(|a, b| a.target == b.target) {
            // Any one element of a node may be one that is counted already.
            let target = references[0].target;
            let is_new = if frame.is_root(target) { target != node } else { count == 1 };
            if found < count
                && is_new
                && self.any_is_below(references, role)
                && self.is_certain(filler, target)
            {
                found += 1;
            }
        }
        found >= count
            || found + 1 == count
                && frame.node(node).place == Place::Inner
                && frame.parents(node).all(|parent| {
                    self.is_further_neighbour(node, parent, role) && self.is_certain(filler, parent.0)
                })
    }

    /// Whether no element of `node` has more than `limit` neighbours with `filler`. The role is simple.
    pub(super) fn has_at_most(&mut self, limit: u32, role: Role, filler: Formula, node: u32) -> bool {
        let (frame, limit, mut found) = (self.frame, u64::from(limit), 0);
        if !frame.arcs(node).any(|arcs| self.is_below(arcs.0, role)) {
            return true;
        }
        for child in &frame.node(node).children {
            if found <= limit && self.leads_down(child, role) && self.is_possible(filler, child.target) {
                found += u64::from(child.copies);
            }
        }
        found +=
            u64::from(frame.loops(node).any(|it| self.is_below(it, role)) && self.is_possible(filler, node));
        for reference in frame.references(node).iter().filter(|it| !frame.is_root(it.target)) {
            found +=
                u64::from(self.is_below(reference.role, role) && self.is_possible(filler, reference.target));
        }
        for references in frame.references(node).chunk_by(|a, b| a.target == b.target) {
            let target = references[0].target;
            if found <= limit
                && frame.is_root(target)
                && target != node
                && self.any_is_below(references, role)
            {
                found += u64::from(self.is_possible(filler, target));
            }
        }
        for referrer in frame.referrers(node) {
            if found <= limit
                && self.is_below(referrer.role, role)
                && self.is_possible(filler, referrer.target)
            {
                // Every element of a node that is no root may refer to the same one.
                found += if frame.is_root(referrer.target) { 1 } else { limit + 1 };
            }
        }
        found < limit
            || found == limit
                && !frame.parents(node).any(|parent| {
                    self.is_further_neighbour(node, parent, role) && self.is_possible(filler, parent.0)
                })
    }

    /// Whether every element has every value for `property`.
    pub fn is_universal(&self, property: DataPropertyId) -> bool {
        self.language.data_properties.is_below(DataPropertyId::TOP, property)
    }

    /// The values that a node lists for `property` and those below it.
    pub fn values(&self, property: DataPropertyId, node: u32) -> FxHashSet<&'m DataValue> {
        let is_universal = self.is_universal(property);
        let values = self.frame.node(node).values.iter();
        let own =
            values.filter(|value| is_universal || self.language.data_properties.is_below(value.0, property));
        own.map(|value| &value.1).collect()
    }

    /// How many values for `property` are known to be in `range`, and how many may be.
    pub(super) fn count_values(&self, property: DataPropertyId, range: DataRangeId, node: u32) -> (u64, u64) {
        if range == DataRangeId::LITERAL && self.is_universal(property) {
            return (u64::MAX, u64::MAX);
        }
        let answers = self
            .values(property, node)
            .into_iter()
            .map(|value| self.language.datatypes.contains(range, value));
        answers.fold((0, 0), |(known, possible), answer| {
            (known + u64::from(answer == Some(true)), possible + u64::from(answer != Some(false)))
        })
    }
}

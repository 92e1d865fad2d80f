//! Keys, applied to a graph that is otherwise finished.

use std::collections::BTreeMap;

use absorb_datatypes::{Bound, Constraint};
use absorb_kb::Concept;
use absorb_program::KeyValue;

use crate::Tableau;
use crate::fact::{FactId, NodeId};
use crate::label::Truth;
use crate::tableau::Step;

/// A named member of a keyed class.
struct Member {
    node: NodeId,
    /// That it is named, and in the class.
    facts: [FactId; 2],
    values: BTreeMap<(usize, KeyValue), FactId>,
}

impl Tableau<'_> {
    /// Named members of a class that share a value for each property of its key are equal. Says whether
    /// anything changed.
    pub(crate) fn apply_keys(&mut self) -> Step<bool> {
        for (marker, slots) in &self.program.keys.keys {
            let members = self.members(*marker);
            if members.iter().all(|member| self.nodes[member.node].state.is_dormant) {
                continue;
            }
            if self.wake_all_with(*marker)
                || self.decide_scarce_values(&members, slots)?
                || self.merge_twins(&members, slots)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn members(&self, marker: Concept) -> Vec<Member> {
        let individuals = &self.program.individuals;
        let named = individuals.ids().filter(|&id| individuals.is_named(id) && self.is_loaded(id));
        let by_node: BTreeMap<_, _> = named.map(|individual| self.representative(individual)).collect();
        let members = by_node.into_iter().filter_map(|(node, identity)| {
            let label = &self.nodes[node].label;
            let facts = [identity, label.get(marker)?];
            let values = label.entries().iter().flat_map(|&(concept, fact)| {
                self.program.keys.values.get(&concept).into_iter().flatten().map(move |&value| (value, fact))
            });
            Some(Member { node, facts, values: values.collect() })
        });
        members.collect()
    }

    /// Unless a member can do with the scarce values that its label names, each of the others is decided.
    fn decide_scarce_values(&mut self, members: &[Member], slots: &[usize]) -> Step<bool> {
        let open = &self.program.keys.open_properties;
        for member in members.iter().filter(|_| open.iter().any(|open| slots.contains(&open.slot))) {
            let mut constraints = self.data_constraints(member.node);
            constraints.extend(open.iter().map(|open| {
                let named = member.values.keys().filter(|value| value.0 == open.slot).count() as u32;
                Constraint { bound: Bound::AtMost(named), property: open.property, range: open.scarce }
            }));
            if self.program.data.is_satisfiable(&constraints)? {
                continue;
            }
            let label = &self.nodes[member.node].label;
            if let Some(&choice) =
                open.iter().flat_map(|open| &open.choices).find(|&&it| label.truth(it) == Truth::Open)
            {
                self.choose(member.node, !choice);
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn merge_twins(&mut self, members: &[Member], slots: &[usize]) -> Step<bool> {
        let mut holders = BTreeMap::<Option<KeyValue>, Vec<&Member>>::new();
        for member in members {
            let first_slot = member.values.keys().filter(|value| Some(&value.0) == slots.first());
            for value in first_slot.map(|value| Some(value.1)).chain(slots.is_empty().then_some(None)) {
                holders.entry(value).or_default().push(member);
            }
        }
        let mut merged = false;
        for holders in holders.values() {
            for (position, first) in holders.iter().enumerate() {
                for second in &holders[..position] {
                    let shared = |&slot: &usize| {
                        let mut values = first.values.iter().filter(|(value, _)| value.0 == slot);
                        values.find_map(|(value, &fact)| Some([fact, *second.values.get(value)?]))
                    };
                    let are_alive = self.nodes[first.node].is_alive() && self.nodes[second.node].is_alive();
                    if let Some(facts) =
                        slots.iter().map(shared).collect::<Option<Vec<_>>>().filter(|_| are_alive)
                    {
                        let reason = self
                            .reasons
                            .store(facts.into_iter().chain([first.facts, second.facts]).flatten());
                        self.merge(first.node, second.node, reason)?;
                        merged = true;
                    }
                }
            }
        }
        Ok(merged)
    }
}

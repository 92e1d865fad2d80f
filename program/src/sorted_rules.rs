//! Filing each rule under its triggers.

use std::collections::BTreeMap;

use absorb_kb::{Concept, DataPropertyId, DataRangeId, MultiMap, Role, Rule, Shape};
use rustc_hash::FxHashMap;

use crate::Watch;
use crate::tables::Tables;

/// The rules by kind of trigger.
#[derive(Default)]
pub(crate) struct SortedRules {
    pub domains: BTreeMap<Role, Vec<Concept>>,
    pub data_domains: FxHashMap<DataPropertyId, Vec<Concept>>,
    /// The names that stand in conjunctive rules for having an edge or a value.
    markers: FxHashMap<Concept, Concept>,
    conjunctive: Vec<Rule>,
}

impl SortedRules {
    pub fn add(&mut self, tables: &mut Tables, mut rule: Rule) {
        match rule.triggers[..] {
            [] => tables.imply(Concept::TOP, rule.head),
            [trigger] => self.add_unary(tables, trigger, rule.head),
            _ => {
                for trigger in &mut rule.triggers {
                    if matches!(
                        tables.concepts.shape(*trigger),
                        Shape::Some(..) | Shape::DataAtLeast(_, _, DataRangeId::LITERAL)
                    ) {
                        *trigger = self.marker(tables, *trigger);
                    }
                }
                self.conjunctive.push(rule);
            }
        }
    }

    fn add_unary(&mut self, tables: &mut Tables, trigger: Concept, head: Concept) {
        match tables.concepts.shape(trigger) {
            Shape::Some(role, _) => self.domains.entry(role).or_default().push(head),
            Shape::DataAtLeast(_, property, DataRangeId::LITERAL) => {
                self.data_domains.entry(property).or_default().push(head)
            }
            _ => tables.imply(trigger, head),
        }
    }

    fn marker(&mut self, tables: &mut Tables, trigger: Concept) -> Concept {
        self.markers.get(&trigger).copied().unwrap_or_else(|| {
            let marker = tables.concepts.fresh_name();
            self.add_unary(tables, trigger, marker);
            self.markers.insert(trigger, marker);
            marker
        })
    }

    /// Each trigger of a conjunctive rule watches the rarest of the others.
    pub fn watches(&self, bound: usize) -> (MultiMap<Watch>, MultiMap<Concept>) {
        let mut uses = vec![0u32; bound];
        self.conjunctive
            .iter()
            .flat_map(|rule| &rule.triggers)
            .for_each(|trigger| uses[trigger.index()] += 1);
        let (mut watches, mut further_triggers, mut long_rules) = (Vec::new(), Vec::new(), 0);
        for Rule { triggers, head } in &self.conjunctive {
            let mut by_rarity = triggers.clone();
            by_rarity.sort_by_key(|trigger| uses[trigger.index()]);
            let mut further = 0;
            if triggers.len() > 2 {
                long_rules += 1;
                further = long_rules;
                further_triggers.extend(by_rarity.iter().map(|&trigger| (further, trigger)));
            }
            for (position, trigger) in by_rarity.iter().enumerate() {
                let partner = by_rarity[usize::from(position == 0)];
                watches.push((trigger.0, Watch { partner, head: *head, further }));
            }
        }
        let mut watches = MultiMap::new(bound, &watches);
        watches.sort_lists_by_key(|watch| watch.partner);
        (watches, MultiMap::new(long_rules as usize + 1, &further_triggers))
    }
}

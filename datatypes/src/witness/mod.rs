//! Concrete values that meet the data restrictions of one individual, as evidence for a checker.

mod samples;

use absorb_kb::{DataPropertyId, Interrupt};
use rustc_hash::FxHashSet;

use crate::decide::Context;
use crate::map::Value;
use crate::membership::membership;
use crate::ranges::Node;
use crate::{Constraint, DataValue, FxIndexMap, FxIndexSet};

/// The most values that are made up for one group of restrictions.
const MAX_VALUES: u64 = 10_000;
/// The most attempts to give a property a value, for one group.
const MAX_ATTEMPTS: usize = 20_000_000;

/// The values that other individuals have been given, and that are avoided so that no key holds by accident.
#[derive(Default)]
pub struct TakenValues(FxHashSet<Value>);

/// For each constraint of a group, whether a value is in its range.
type Signature = Vec<Option<bool>>;

/// A value that the individual has.
struct Slot {
    value: Value,
    signature: Signature,
    properties: Vec<DataPropertyId>,
}

/// A depth-first search that gives the first unmet demand one more value at a time.
struct Chooser<'a> {
    context: Context<'a>,
    group: &'a [Constraint],
    /// For each constraint, the values that count towards it.
    counts: Vec<u64>,
    slots: Vec<Slot>,
    /// The unused values, the plainest last, by signature.
    pools: Vec<(Signature, Vec<Value>)>,
    attempts: usize,
}

pub(crate) fn witness(
    context: Context,
    constraints: &[Constraint],
    mut taken: Option<&mut TakenValues>,
) -> Result<Option<Vec<(DataPropertyId, DataValue)>>, Interrupt> {
    let (mut pairs, mut met) = (Vec::new(), FxHashSet::default());
    let told: Vec<_> =
        constraints.iter().filter_map(|&it| Some((it.property, context.told_value(it)?))).collect();
    let is_met_anyway = |demand: &Constraint| {
        let serves = |&(property, value): &(DataPropertyId, _)| {
            context.properties.is_below(property, demand.property)
                && membership(context.ranges, demand.range, &context.ranges.values.get(value)) == Some(true)
        };
        demand.demand() == 1 && context.told_value(*demand).is_none() && told.iter().any(serves)
    };
    let open: Vec<_> = constraints.iter().copied().filter(|it| !is_met_anyway(it)).collect();
    for group in context.groups(&open) {
        // A coarser group serves only what is not interpreted, which is not held against a value.
        if group.iter().filter(|&&constraint| constraint.demand() > 0 && met.insert(constraint)).count() == 0
        {
            continue;
        }
        let counts = vec![0; group.len()];
        let mut chooser =
            Chooser { context, group: &group, counts, slots: Vec::new(), pools: Vec::new(), attempts: 0 };
        if !chooser.take_told_values() {
            return Ok(None);
        }
        let told = chooser.slots.len();
        if chooser.unmet().is_some() {
            chooser.fill_pools(taken.as_deref())?;
            if !chooser.choose((0, 0))? {
                return Ok(None);
            }
        }
        taken
            .iter_mut()
            .for_each(|taken| taken.0.extend(chooser.slots[told..].iter().map(|slot| slot.value.clone())));
        for Slot { value, properties, .. } in chooser.slots {
            pairs.extend(properties.into_iter().map(|property| (property, DataValue(value.clone()))));
        }
    }
    Ok(Some(pairs))
}

impl Chooser<'_> {
    fn signature(&self, value: &Value) -> Signature {
        self.group.iter().map(|constraint| membership(self.context.ranges, constraint.range, value)).collect()
    }

    fn unmet(&self) -> Option<usize> {
        (0..self.group.len()).find(|&position| self.counts[position] < self.group[position].demand())
    }

    fn take_told_values(&mut self) -> bool {
        let (context, mut slots) = (self.context, FxIndexSet::default());
        self.group.iter().all(|&constraint| {
            let told =
                context.told_value(constraint).filter(|&value| !context.ranges.values.is_opaque(value));
            let Some((id, (slot, is_new))) = told.map(|id| (id, slots.insert_full(id))) else { return true };
            if is_new {
                let value = context.ranges.values.get(id).into_owned();
                self.slots.push(Slot { signature: self.signature(&value), value, properties: Vec::new() });
            }
            self.give(slot, constraint.property).is_some()
        })
    }

    fn fill_pools(&mut self, taken: Option<&TakenValues>) -> Result<(), Interrupt> {
        let ranges = self.context.ranges;
        let missing =
            self.group.iter().zip(&self.counts).map(|(it, &count)| it.demand().saturating_sub(count));
        let missing: u64 = missing.sum();
        if missing > MAX_VALUES {
            return Err(Interrupt::Limit(format!(
                "a model would list more than {MAX_VALUES} values for one individual"
            )));
        }
        let roots = self.group.iter().map(|constraint| (ranges.root(constraint.range), true));
        let (mut atoms, mut named) = (Vec::new(), FxIndexSet::default());
        for (id, _) in ranges.below(roots) {
            match ranges.node(id) {
                Node::Atom(atom) => atoms.push(&**atom),
                Node::UnknownValue(value) => _ = named.insert(*value),
                other => named.extend(other.listed()),
            }
        }
        let count = missing as usize + named.len() + taken.map_or(0, |taken| taken.0.len());
        let named = named.into_iter().map(|id| ranges.values.get(id).into_owned());
        let mut values: FxIndexSet<_> = samples::samples(&atoms, count).into_iter().chain(named).collect();
        let used: FxHashSet<_> = self.slots.iter().map(|slot| &slot.value).collect();
        values.retain(|value| !used.contains(value));
        let is_taken = |value: &Value| taken.is_some_and(|taken| taken.0.contains(value));
        let (reused, fresh): (Vec<_>, Vec<_>) = values.into_iter().partition(is_taken);
        let mut pools = FxIndexMap::<Signature, Vec<Value>>::default();
        for value in fresh.into_iter().chain(reused) {
            pools.entry(self.signature(&value)).or_default().push(value);
        }
        pools.values_mut().for_each(|values| values.reverse());
        self.pools = pools.into_iter().collect();
        Ok(())
    }

    /// Makes the value of a slot one of `property`, unless that breaks a bound or a disjointness. Returns the
    /// constraints that now count it.
    fn give(&mut self, slot: usize, property: DataPropertyId) -> Option<Vec<usize>> {
        let (properties, this) = (self.context.properties, &mut self.slots[slot]);
        let now_counts = |&position: &usize| {
            let (constraint, is_in) = (self.group[position], this.signature[position]);
            is_in.unwrap_or(constraint.cap().is_none())
                && properties.is_below(property, constraint.property)
                && !this.properties.iter().any(|&earlier| properties.is_below(earlier, constraint.property))
        };
        let counting: Vec<_> = (0..self.group.len()).filter(now_counts).collect();
        if counting.iter().any(|&position| self.group[position].cap() == Some(self.counts[position]))
            || this
                .properties
                .iter()
                .chain([&property])
                .any(|&other| properties.are_disjoint(property, other))
        {
            return None;
        }
        this.properties.push(property);
        counting.iter().for_each(|&position| self.counts[position] += 1);
        Some(counting)
    }

    /// Meets all demands. The options of one demand are taken in order, so `last` is that demand and its option.
    fn choose(&mut self, last: (usize, usize)) -> Result<bool, Interrupt> {
        let Some(demand) = self.unmet() else { return Ok(true) };
        let (property, pools) = (self.group[demand].property, self.pools.len());
        // New values that are known to fit come first, then those that may, then those that are in use.
        for option in if last.0 == demand { last.1 } else { 0 }..2 * pools + self.slots.len() {
            self.attempts += 1;
            if self.attempts > MAX_ATTEMPTS {
                return Err(Interrupt::Limit(
                    "the data values of one individual are too hard to list".into(),
                ));
            }
            let found = match option.checked_sub(2 * pools) {
                Some(slot) => self.try_slot(slot, property, (demand, option))?,
                None => {
                    let (signature, values) = &mut self.pools[option % pools];
                    let fits = signature[demand] == (option < pools).then_some(true);
                    let Some(value) = values.pop_if(|_| fits) else { continue };
                    self.slots.push(Slot { value, signature: signature.clone(), properties: Vec::new() });
                    self.try_slot(self.slots.len() - 1, property, (demand, option))? || {
                        self.pools[option % pools].1.extend(self.slots.pop().map(|slot| slot.value));
                        false
                    }
                }
            };
            if found {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn try_slot(
        &mut self,
        slot: usize,
        property: DataPropertyId,
        step: (usize, usize),
    ) -> Result<bool, Interrupt> {
        let Some(counting) = self.give(slot, property) else { return Ok(false) };
        if counting.contains(&step.0) && self.choose(step)? {
            return Ok(true);
        }
        self.slots[slot].properties.pop();
        counting.into_iter().for_each(|position| self.counts[position] -= 1);
        Ok(false)
    }
}

//! Rules that are triggered by `∃d.R`.
//!
//! Such a trigger is an ordinary concept of the label. A restriction whose values all lie in `R` implies it. Where
//! a restriction leaves its values open, they are chosen outside every trigger that the label lacks; if that is
//! impossible, the label is not finished until one of those triggers is decided.

use absorb_datatypes::{Bound, Constraint, RangeIndex, Solver};
use absorb_kb::{Concept, Concepts, DataPropertyId, DataRangeId, Interrupt, Rule, Shape};
use rustc_hash::FxHashMap;

use crate::activation::Activation;

/// The triggers on one data property.
struct Family {
    /// Each trigger with its range.
    triggers: Vec<(Concept, DataRangeId)>,
    index: RangeIndex,
}

/// The triggers `∃d.R` where `R` is not `rdfs:Literal`.
#[derive(Default)]
pub struct DataTriggers {
    /// Sorted by property.
    families: Vec<(DataPropertyId, Family)>,
}

/// Finds and activates the triggers of `rules`. One that no index can hold is replaced by a marker, and every
/// element with a value for its property decides it.
pub(crate) fn collect(
    concepts: &mut Concepts,
    solver: &Solver,
    rules: &mut Vec<Rule>,
    activation: &mut Activation,
) -> Vec<Concept> {
    let (mut indexed, mut markers, mut decisions) = (Vec::new(), FxHashMap::default(), Vec::new());
    for trigger in rules.iter_mut().flat_map(|rule| &mut rule.triggers) {
        let Shape::DataAtLeast(count, property, range) = concepts.shape(*trigger) else { continue };
        debug_assert_eq!(count, 1, "no trigger counts");
        let is_universal = solver.is_sub_property(DataPropertyId::TOP, property);
        if range == DataRangeId::LITERAL {
            continue;
        } else if solver.is_interpreted(range) && !is_universal {
            indexed.push(*trigger);
            continue;
        }
        *trigger = *markers.entry(*trigger).or_insert_with_key(|&trigger| {
            let marker = concepts.fresh_name();
            let guard = (!is_universal).then(|| concepts.data_at_least(1, property, DataRangeId::LITERAL));
            decisions
                .push(Rule { triggers: guard.into_iter().collect(), head: concepts.or([!trigger, marker]) });
            marker
        });
    }
    indexed.sort_unstable();
    indexed.dedup();
    let either_way = indexed.iter().flat_map(|&trigger| [trigger, !trigger]);
    activation.activate(concepts, either_way.chain(decisions.iter().map(|rule| rule.head)));
    rules.append(&mut decisions);
    indexed
}

impl DataTriggers {
    /// Indexes the triggers that [`collect`] found.
    pub(crate) fn new(concepts: &Concepts, solver: &Solver, triggers: &[Concept]) -> Self {
        let mut by_property = std::collections::BTreeMap::<_, Vec<_>>::new();
        for &trigger in triggers {
            if let Shape::DataAtLeast(_, property, range) = concepts.shape(trigger) {
                by_property.entry(property).or_default().push((trigger, range));
            }
        }
        let families = by_property.into_iter().map(|(property, triggers)| {
            let index = RangeIndex::new(solver, triggers.iter().map(|trigger| trigger.1).collect());
            (property, Family { triggers, index })
        });
        Self { families: families.collect() }
    }

    /// Whether there is none.
    pub fn is_empty(&self) -> bool {
        self.families.is_empty()
    }

    /// What the values of a finished label must meet besides its own restrictions: to lie outside each trigger
    /// that it has not decided.
    pub fn bans(&self, is_decided: impl Fn(Concept) -> bool) -> impl Iterator<Item = Constraint> {
        let all = self
            .families
            .iter()
            .flat_map(|(property, family)| family.triggers.iter().map(move |it| (*property, it)));
        all.filter(move |(_, trigger)| !is_decided(trigger.0)).map(|(property, &(_, range))| Constraint {
            bound: Bound::AtMost(0),
            property,
            range,
        })
    }

    fn family(&self, property: DataPropertyId) -> Option<&Family> {
        let place = self.families.binary_search_by_key(&property, |entry| entry.0).ok()?;
        Some(&self.families[place].1)
    }

    /// Data triggers: `≥n d.S` gives `∃e.R` where `d ⊑ e` and `S ⊆ R`. `supers` are the properties `e`. Leaves out
    /// the triggers that those found give in turn.
    pub(crate) fn implied_by(
        &self,
        solver: &Solver,
        supers: &[DataPropertyId],
        range: DataRangeId,
    ) -> Vec<Concept> {
        let families = supers.iter().filter_map(|&sup| self.family(sup));
        let triggers = families.flat_map(|family| {
            let positions = family.index.nearest_containers(solver, range).into_iter();
            positions.map(|position| family.triggers[position as usize].0)
        });
        triggers.collect()
    }

    /// A trigger that must be decided before a label is finished, if there is one. `constraints` are the label's
    /// data restrictions, which must be satisfiable, and `is_decided` says whether it has a trigger or its
    /// complement. The label stays satisfiable with the trigger, so that is the case to try first.
    ///
    /// # Errors
    /// [`Interrupt::Limit`] if the solver reaches one.
    pub fn undecided(
        &self,
        solver: &Solver,
        constraints: &[Constraint],
        is_decided: impl Fn(Concept) -> bool,
    ) -> Result<Option<Concept>, Interrupt> {
        if self.is_empty() {
            return Ok(None);
        }
        let open = solver.open_demands(constraints);
        let mut properties: Vec<_> = open.iter().map(|demand| demand.property).collect();
        properties.sort_unstable();
        properties.dedup();
        let mut supers: Vec<_> = properties.into_iter().flat_map(|it| solver.super_properties(it)).collect();
        supers.sort_unstable();
        supers.dedup();
        let (mut avoided, mut with_bans) = (Vec::new(), constraints.to_vec());
        for (property, family) in supers.into_iter().filter_map(|sup| Some((sup, self.family(sup)?))) {
            let below = open.iter().filter(|demand| solver.is_sub_property(demand.property, property));
            let positions = family.index.overlapping(solver, below.map(|demand| demand.range)).into_iter();
            for (trigger, range) in
                positions.map(|it| family.triggers[it as usize]).filter(|it| !is_decided(it.0))
            {
                avoided.push(trigger);
                with_bans.push(Constraint { bound: Bound::AtMost(0), property, range });
            }
        }
        if avoided.is_empty() || solver.is_satisfiable(&with_bans)? {
            return Ok(None);
        }
        // So many of the first triggers can be avoided together, and so many cannot.
        let (mut can, mut cannot) = (0, avoided.len());
        while can + 1 < cannot {
            let middle = can.midpoint(cannot);
            let is_avoidable = solver.is_satisfiable(&with_bans[..constraints.len() + middle])?;
            if is_avoidable { can = middle } else { cannot = middle }
        }
        Ok(Some(avoided[can]))
    }
}

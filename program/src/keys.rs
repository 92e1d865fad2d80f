//! Keys, restated so that the values of an individual can be read from its label.
//!
//! For a key role `r`, each named `z` sends a marker of its own along `r⁻`. For a key data property, a value
//! is a restriction to one literal. Where values are not all asserted, only the *scarce* ones can be forced on
//! two individuals; the tableau decides those case by case, and all others can be chosen apart.

use absorb_datatypes::{Bound, Constraint, Solver, ValueId};
use absorb_kb::syntax::{DataRange, Vocabulary};
use absorb_kb::{Concept, DataPropertyId, DataRangeId, IndividualId, Interrupt, KnowledgeBase, Rule, Shape};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Individuals;
use crate::activation::Activation;

/// A value of a key property.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum KeyValue {
    /// A named individual.
    Individual(IndividualId),
    /// A data value.
    Data(ValueId),
}

/// The keys. A *slot* is one property of one key.
#[derive(Default)]
pub struct Keys {
    /// For each key, the name that marks its class, and its slots.
    pub keys: Vec<(Concept, Vec<usize>)>,
    /// The slots and values that a concept in a label stands for.
    pub values: FxHashMap<Concept, Vec<(usize, KeyValue)>>,
    /// The data properties whose values are not all asserted.
    pub open_properties: Vec<OpenProperty>,
}

/// A key data property that may have values which no label names.
pub struct OpenProperty {
    /// The slot.
    pub slot: usize,
    /// The property.
    pub property: DataPropertyId,
    /// The range of all scarce values.
    pub scarce: DataRangeId,
    /// For each scarce value, the restriction to it.
    pub choices: Vec<Concept>,
}

impl Keys {
    /// The bounds that keep an individual to those scarce values that its label names.
    pub fn scarce_bounds(&self, label: &[Concept]) -> impl Iterator<Item = Constraint> {
        self.open_properties.iter().map(move |open| {
            let values = label.iter().filter_map(|concept| self.values.get(concept)).flatten();
            let named: FxHashSet<_> = values.filter(|value| value.0 == open.slot).collect();
            Constraint {
                bound: Bound::AtMost(named.len() as u32),
                property: open.property,
                range: open.scarce,
            }
        })
    }

    /// Adds the marker rules to `rules`, and returns the solver, made anew if it must know the scarce values.
    pub(crate) fn new(
        kb: &mut KnowledgeBase,
        vocabulary: &Vocabulary,
        mut solver: Solver,
        individuals: &Individuals,
        rules: &mut Vec<Rule>,
        activation: &mut Activation,
    ) -> Result<(Self, Solver), Interrupt> {
        let mut keys = Self::default();
        let mut data_slots = Vec::new();
        let mut slots = 0..;
        for key in std::mem::take(&mut kb.keys) {
            let first = slots.start;
            for (&role, slot) in key.roles.iter().zip(&mut slots) {
                for individual in individuals.ids().filter(|&individual| individuals.is_named(individual)) {
                    let marker = kb.concepts.fresh_name();
                    let head = kb.concepts.all(role.inverse(), marker);
                    rules.push(Rule {
                        triggers: [individuals.nominal(individual)].into_iter().collect(),
                        head,
                    });
                    activation.activate(&kb.concepts, [head]);
                    keys.values.insert(marker, vec![(slot, KeyValue::Individual(individual))]);
                }
            }
            // All individuals share every value of a property above the top one.
            let telling =
                key.data_properties.iter().filter(|&&it| !solver.is_sub_property(DataPropertyId::TOP, it));
            data_slots.extend(telling.copied().zip(&mut slots));
            keys.keys.push((key.marker, (first..slots.start).collect()));
        }
        if !data_slots.is_empty() {
            if let Some(extended) =
                keys.open(kb, vocabulary, &solver, &data_slots, individuals, activation)?
            {
                solver = Solver::new(&extended, &kb.data);
            }
            keys.index_data_values(kb, &solver, &data_slots, activation);
        }
        Ok((keys, solver))
    }

    /// Finds the open properties. Returns the vocabulary with the scarce values, if there are any such.
    fn open(
        &mut self,
        kb: &mut KnowledgeBase,
        vocabulary: &Vocabulary,
        solver: &Solver,
        data_slots: &[(DataPropertyId, usize)],
        individuals: &Individuals,
        activation: &mut Activation,
    ) -> Result<Option<Vocabulary>, Interrupt> {
        let (mut ranges, mut unnamed, mut demand) = (Vec::new(), FxHashSet::default(), 0u64);
        for &concept in &activation.complex {
            match kb.concepts.shape(concept) {
                Shape::DataAtLeast(n, property, range) => {
                    ranges.push(range);
                    if solver.single_value(range).is_none() {
                        unnamed.insert(property);
                        demand += u64::from(n);
                    }
                }
                Shape::DataAtMost(_, _, range) => ranges.push(range),
                _ => {}
            }
        }
        let is_open = |key_property| unnamed.iter().any(|&it| solver.is_sub_property(it, key_property));
        let open: Vec<_> = data_slots.iter().filter(|slot| is_open(slot.0)).collect();
        if open.is_empty() {
            return Ok(None);
        }
        let mut extended = vocabulary.clone();
        let values = solver.scarce_values(&ranges, demand.saturating_mul(individuals.count() as u64))?;
        let literals: Box<[_]> = (values.iter())
            .map(|(lexical, datatype)| {
                let datatype = extended.datatypes.intern(datatype);
                extended.intern_literal(lexical, datatype)
            })
            .collect();
        for &(property, slot) in open {
            let scarce = kb.data.intern_on(property, DataRange::OneOf(literals.clone()));
            let singletons = literals
                .iter()
                .map(|&literal| kb.data.intern_on(property, DataRange::OneOf([literal].into())));
            let choices: Vec<_> =
                singletons.map(|range| kb.concepts.data_at_least(1, property, range)).collect();
            activation.activate(&kb.concepts, choices.iter().flat_map(|&choice| [choice, !choice]));
            self.open_properties.push(OpenProperty { slot, property, scarce, choices });
        }
        Ok(Some(extended))
    }

    fn index_data_values(
        &mut self,
        kb: &KnowledgeBase,
        solver: &Solver,
        data_slots: &[(DataPropertyId, usize)],
        activation: &Activation,
    ) {
        for &concept in &activation.complex {
            let Shape::DataAtLeast(_, property, range) = kb.concepts.shape(concept) else { continue };
            for (_, slot) in data_slots.iter().filter(|slot| solver.is_sub_property(property, slot.0)) {
                if let Some(value) = solver.single_value(range) {
                    self.values.entry(concept).or_default().push((*slot, KeyValue::Data(value)));
                }
            }
        }
    }
}

//! The data values that rules meet: which are known, and how many a recursion may make.

use absorb_datatypes::DataValue;
use absorb_kb::Interrupt;
use absorb_kb::syntax::{Atom, Axiom, ClassExpr, DataRange, Rule, Symbol, Vocabulary};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// Recursion may make so many values, and [`PER_INDIVIDUAL`] more for each individual.
const MAX_RECURSIVE: usize = 10_000;
const PER_INDIVIDUAL: usize = 100;

#[derive(Clone, Copy, Default)]
struct Standing {
    /// Whether it is known without any rule.
    is_known: bool,
    /// The computations that lie between it and the ontology's literals; none while no fact has it.
    generation: Option<u32>,
}

impl Standing {
    const KNOWN: Self = Self { is_known: true, generation: Some(0) };
}

/// Numbers the values.
pub(super) struct ValueTable {
    values: IndexMap<DataValue, Standing, FxBuildHasher>,
    /// How many values have come of applying a rule to its own results.
    recursive: usize,
    limit: usize,
}

/// The values that an author's class expressions and rules name, and that are therefore known.
#[derive(Clone, Debug, Default)]
pub struct OfferedValues(Vec<DataValue>);

impl OfferedValues {
    pub(crate) fn new<'a>(axioms: impl Iterator<Item = &'a Axiom>, names: &Vocabulary) -> Self {
        let mut offered = Self::default();
        for axiom in axioms.take_while(|_| names.literal_count() > 0) {
            match axiom {
                Axiom::DataPropertyAssertion(..) | Axiom::NegativeDataPropertyAssertion(..) => {}
                Axiom::ClassAssertion(class, _) | Axiom::SubClassOf(ClassExpr::Class(_), class) => {
                    offered.add_class(class, names);
                }
                Axiom::Rule(rule) => {
                    let body =
                        rule.atoms().filter(|atom| !matches!(atom, Atom::BuiltIn(..))).cloned().collect();
                    offered.add(&Axiom::Rule(Box::new(Rule { body, head: Vec::new() })), names);
                }
                _ => offered.add(axiom, names),
            }
        }
        offered
    }

    /// Denying a value does not offer it.
    fn add_class(&mut self, class: &ClassExpr, names: &Vocabulary) {
        let is_one_value = |class: &ClassExpr| match class {
            ClassExpr::DataSomeValuesFrom(_, range) => matches!(**range, DataRange::OneOf(_)),
            _ => matches!(class, ClassExpr::DataHasValue(..)),
        };
        match class {
            ClassExpr::Class(_) => {}
            ClassExpr::ComplementOf(denied) if is_one_value(denied) => {}
            ClassExpr::IntersectionOf(parts) | ClassExpr::UnionOf(parts) => {
                parts.iter().for_each(|part| self.add_class(part, names));
            }
            _ => self.add(&Axiom::SubClassOf(ClassExpr::THING, class.clone()), names),
        }
    }

    fn add(&mut self, axiom: &Axiom, names: &Vocabulary) {
        for symbol in axiom.symbols() {
            if let Symbol::Literal(literal) = symbol {
                self.0.push(DataValue::of(names, literal));
            }
        }
    }
}

impl ValueTable {
    pub fn new(offered: &OfferedValues, axioms: &[&Axiom], names: &Vocabulary) -> Self {
        let mut table = Self {
            values: offered.0.iter().map(|value| (value.clone(), Standing::KNOWN)).collect(),
            recursive: 0,
            limit: MAX_RECURSIVE + PER_INDIVIDUAL * names.individuals.len(),
        };
        for axiom in axioms {
            if let Axiom::DataPropertyAssertion(_, _, literal) = **axiom {
                table.values.insert(DataValue::of(names, literal), Standing::KNOWN);
            }
        }
        table
    }

    pub fn intern(&mut self, value: DataValue) -> u32 {
        let entry = self.values.entry(value);
        let number = entry.index() as u32;
        entry.or_default();
        number
    }

    pub fn get(&self, number: u32) -> &DataValue {
        self.values.get_index(number as usize).expect("the number is from this table").0
    }

    /// The number of `value`, and whether it is known without any rule; none if no rule has met it either.
    pub fn find(&mut self, value: &DataValue) -> Option<(u32, bool)> {
        if value.is_boolean() {
            return Some((self.intern(value.clone()), true));
        }
        self.values.get_full(value).map(|(number, _, standing)| (number as u32, standing.is_known))
    }

    /// Notes that a rule has made a fact with `value` from the values `sources`. A derivation that is longer than
    /// the number of `computing_rules` has used one of them twice.
    pub fn note_result(
        &mut self,
        value: u32,
        sources: impl Iterator<Item = u32>,
        computing_rules: u32,
    ) -> Result<(), Interrupt> {
        if self.values[value as usize].generation.is_none() {
            let generation =
                1 + sources.filter_map(|it| self.values[it as usize].generation).max().unwrap_or(0);
            self.values[value as usize].generation = Some(generation);
            self.recursive += usize::from(generation > computing_rules);
        }
        match self.recursive > self.limit {
            true => Err(Interrupt::Limit(format!(
                "the rules have computed over {} values from their own results",
                self.limit
            ))),
            false => Ok(()),
        }
    }

    /// The computations that lie between a value and the ontology's literals.
    pub fn generation(&self, value: u32) -> u32 {
        self.values[value as usize].generation.unwrap_or(0)
    }

    pub fn recursive_count(&self) -> usize {
        self.recursive
    }
}

//! The weights of the cost model, by name.

use absorb_absorption::Clause;
use absorb_kb::{Concept, Reading};
use rustc_hash::FxHashMap;
use toml::de::{DeTable, DeValue};

use crate::estimates::{Factor, Factors};
use crate::operators::Operator;

/// Keeps the sum of all costs within 64 bits.
const MAX_WEIGHT: f64 = 10_000.0;

/// A weight that cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct WeightError {
    /// The line in a file of weights, counted from 1.
    pub line: Option<usize>,
    cause: String,
}

impl WeightError {
    fn new(cause: String) -> Self {
        Self { line: None, cause }
    }
}

/// The price of each [`Factor`], and a multiplier for the cost of each [`Operator`]'s actions.
#[derive(Clone, Debug, PartialEq)]
pub struct Weights {
    pub(crate) factors: Factors,
    pub(crate) operators: [f32; Operator::ALL.len()],
    /// For the two sides of a clause, how much dearer its choices were measured to be than others.
    pub(crate) clauses: FxHashMap<(Concept, Concept), f32>,
    /// The work that a reading of a name was measured to bring.
    pub(crate) readings: FxHashMap<(Concept, Reading), f32>,
}

impl Default for Weights {
    fn default() -> Self {
        Self {
            factors: Factors::default(),
            clauses: FxHashMap::default(),
            readings: FxHashMap::default(),
            operators: std::array::from_fn(|it| Operator::ALL[it].specification().weight),
        }
    }
}

impl Weights {
    /// The price of one unit of `factor`.
    #[inline]
    pub fn factor(&self, factor: Factor) -> f32 {
        self.factors[factor]
    }

    /// The multiplier of `operator`.
    #[inline]
    pub fn operator(&self, operator: Operator) -> f32 {
        self.operators[operator as usize]
    }

    /// The multiplier of the actions that leave `clause` a choice.
    pub(crate) fn of_choices_in(&self, clause: &Clause) -> f32 {
        self.clauses.get(&(clause.sub, clause.sup)).copied().unwrap_or(1.0)
    }

    /// The least that `reading` costs for `name`.
    pub(crate) fn of_reading(&self, name: Concept, reading: Reading) -> f32 {
        self.readings.get(&(name, reading)).copied().unwrap_or(0.0)
    }

    /// The name and value of each weight that differs from its value in `other`.
    pub fn changes_from(&self, other: &Self) -> Vec<(&'static str, f32)> {
        let values = |weights: &Self| weights.factors.0.into_iter().chain(weights.operators);
        let pairs = Self::names().zip(values(self).zip(values(other)));
        pairs.filter(|(_, (new, old))| new != old).map(|(name, (new, _))| (name, new)).collect()
    }

    fn names() -> impl Iterator<Item = &'static str> {
        Factor::ALL
            .iter()
            .map(|factor| factor.name())
            .chain(Operator::ALL.iter().map(|operator| operator.name()))
    }

    /// Sets the weight of the factor or operator called `name`.
    pub fn set(&mut self, name: &str, value: f64) -> Result<(), WeightError> {
        let mut slots = Self::names().zip(self.factors.0.iter_mut().chain(&mut self.operators));
        let Some((_, slot)) = slots.find(|(known, _)| *known == name) else {
            let known = Self::names().collect::<Vec<_>>().join(", ");
            return Err(WeightError::new(format!("unknown weight `{name}`; expected one of {known}")));
        };
        if !(0.0..=MAX_WEIGHT).contains(&value) {
            return Err(WeightError::new(format!(
                "the weight `{name}` must be a number from 0 to {MAX_WEIGHT}"
            )));
        }
        *slot = value as f32;
        Ok(())
    }

    /// Sets weights from TOML lines `name = value`, which may stand under `[factors]` and `[operators]`.
    pub fn read_toml(&mut self, text: &str) -> Result<(), WeightError> {
        let table = DeTable::parse(text).map_err(|error| WeightError {
            line: error.span().map(|span| line_at(text, span.start)),
            cause: error.message().to_owned(),
        })?;
        self.read_table(text, table.get_ref())
    }

    fn read_table(&mut self, text: &str, table: &DeTable<'_>) -> Result<(), WeightError> {
        for (key, value) in table {
            let number = match value.get_ref() {
                DeValue::Table(inner) if matches!(&**key.get_ref(), "factors" | "operators") => {
                    self.read_table(text, inner)?;
                    continue;
                }
                DeValue::Integer(n) => i32::from_str_radix(n.as_str(), n.radix()).ok().map(f64::from),
                DeValue::Float(x) => x.as_str().parse().ok(),
                _ => None,
            };
            self.set(key.get_ref(), number.unwrap_or(f64::NAN))
                .map_err(|error| WeightError { line: Some(line_at(text, key.span().start)), ..error })?;
        }
        Ok(())
    }
}

fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_both_kinds_of_weight() {
        let mut weights = Weights::default();
        weights.read_toml("branch = 7\n[operators]\nbinary = 0.5\n").unwrap();
        weights.set("label", 2.5).unwrap();
        assert_eq!(weights.factor(Factor::Branch), 7.0);
        assert_eq!(weights.factor(Factor::Label), 2.5);
        assert_eq!(weights.operator(Operator::Binary), 0.5);
    }

    #[test]
    fn refuses_bad_weights_with_their_line() {
        for bad in ["brunch = 1", "branch = -1", "branch = nan", "branch = \"3\"", "branch = ", "[other]"] {
            let error = Weights::default().read_toml(&format!("label = 1\n{bad}")).unwrap_err();
            assert_eq!(error.line, Some(2), "{bad}: {error}");
        }
        assert!(Weights::default().set("branch", f64::INFINITY).is_err());
    }
}

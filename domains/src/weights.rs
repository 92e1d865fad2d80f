//! The weights of the cost model, by name.

use absorb_absorption::Operator;
use toml::de::{DeTable, DeValue};

/// Keeps the sum of all costs within 64 bits.
const MAX_WEIGHT: f64 = 10_000.0;

macro_rules! factors {
    ($($variant:ident $name:literal $default:literal $description:literal)*) => {
        /// A kind of work that the cost model counts.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Factor {
            $(#[doc = $description] $variant,)*
        }

        impl Factor {
            /// Every factor.
            pub const ALL: &[Self] = &[$(Self::$variant),*];
            const DEFAULTS: [f32; Self::ALL.len()] = [$($default),*];

            /// The name in a file of weights.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }
        }
    };
}

factors! {
    Label "label" 1.0 "A concept added to a label."
    Match "match" 0.25 "A look for the other triggers of a rule."
    Marker "marker" 1.0 "A marker sent along a role."
    Branch "branch" 5.0 "A choice between two disjuncts; a wider one counts by its logarithm."
    Critical "critical" 20.0 "A node that a choice keeps the saturation from finishing."
    Candidate "candidate" 10.0 "A class that gets the candidate marker of a defined name."
    Unmarked "unmarked" 80.0 "A class for which a negative name, or a defined one without a marker, must be tested."
}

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
    factors: [f32; Factor::ALL.len()],
    operators: [f32; Operator::ALL.len()],
}

impl Default for Weights {
    fn default() -> Self {
        let mut operators = [1.0; Operator::ALL.len()];
        operators[Operator::General as usize] = 8.0;
        Self { factors: Factor::DEFAULTS, operators }
    }
}

impl Weights {
    /// The price of one unit of `factor`.
    #[inline]
    pub fn factor(&self, factor: Factor) -> f32 {
        self.factors[factor as usize]
    }

    /// The multiplier of `operator`.
    #[inline]
    pub fn operator(&self, operator: Operator) -> f32 {
        self.operators[operator as usize]
    }

    fn names() -> impl Iterator<Item = &'static str> {
        Factor::ALL
            .iter()
            .map(|factor| factor.name())
            .chain(Operator::ALL.iter().map(|operator| operator.name()))
    }

    /// Sets the weight of the factor or operator called `name`.
    pub fn set(&mut self, name: &str, value: f64) -> Result<(), WeightError> {
        let mut slots = Self::names().zip(self.factors.iter_mut().chain(&mut self.operators));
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

    /// Sets one weight from `name=value`.
    pub fn assign(&mut self, assignment: &str) -> Result<(), WeightError> {
        let Some((name, value)) = assignment.split_once('=') else {
            return Err(WeightError::new(format!("expected name=value, found `{assignment}`")));
        };
        self.set(name.trim(), value.trim().parse().unwrap_or(f64::NAN))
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
        weights.assign("label = 2.5").unwrap();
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
        assert!(Weights::default().assign("branch").is_err());
        assert!(Weights::default().assign("branch=inf").is_err());
    }
}

//! The rational relaxation: a revised simplex over bounded variables, in integers only.
//!
//! Each row has a variable for its sum, tied to the columns by `sum - Σ columns = 0`. The inverse of the
//! basis is kept multiplied by its determinant, which makes every division exact.

use std::cmp::Reverse;

use crate::{Row, bits};

/// Arithmetic steps that one problem may take.
const WORK_BUDGET: usize = 200_000_000;

/// Pivots per row after which the choice falls back on Bland's rule, which cannot cycle.
const GREEDY_PIVOTS_PER_ROW: usize = 8;

/// The work budget ran out or a number overflowed.
pub(crate) struct GaveUp;

/// The interval of a variable.
#[derive(Clone, Copy)]
pub(crate) struct Bounds {
    pub lower: i128,
    pub upper: Option<i128>,
}

impl Bounds {
    pub fn is_fixed(self) -> bool {
        self.upper == Some(self.lower)
    }
}

/// Variables are numbered with the columns first and the row sums after them.
pub(crate) struct Simplex<'a> {
    columns: &'a [u64],
    bounds: Vec<Bounds>,
    /// The value of each variable outside the basis; always an integer within its bounds.
    resting: Vec<Option<i128>>,
    basis: Vec<usize>,
    inverse: Vec<Vec<i128>>,
    /// Positive.
    determinant: i128,
    /// The values of the basis times the determinant.
    numerators: Vec<i128>,
    work: usize,
}

fn times(a: i128, b: i128) -> Result<i128, GaveUp> {
    // The headroom lets sums of products go unchecked.
    a.checked_mul(b).filter(|product| product.unsigned_abs() < 1 << 119).ok_or(GaveUp)
}

fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

impl<'a> Simplex<'a> {
    pub fn new(rows: &[Row], columns: &'a [u64]) -> Self {
        let mut bounds = vec![Bounds { lower: 0, upper: None }; columns.len()];
        bounds.extend(
            rows.iter().map(|row| Bounds { lower: row.at_least.into(), upper: row.at_most.map(i128::from) }),
        );
        let unit = |row| (0..rows.len()).map(|other| i128::from(other == row)).collect();
        Self {
            columns,
            resting: (0..bounds.len()).map(|variable| (variable < columns.len()).then_some(0)).collect(),
            basis: (columns.len()..bounds.len()).collect(),
            bounds,
            inverse: (0..rows.len()).map(unit).collect(),
            determinant: 1,
            numerators: vec![0; rows.len()],
            work: 0,
        }
    }

    pub fn bounds(&self, variable: usize) -> Bounds {
        self.bounds[variable]
    }

    /// Sets bounds, which must not be empty.
    pub fn set_bounds(&mut self, variable: usize, bounds: Bounds) {
        self.bounds[variable] = bounds;
        if let Some(value) = &mut self.resting[variable] {
            *value = (*value).clamp(bounds.lower, bounds.upper.unwrap_or(i128::MAX));
        }
    }

    /// Moves to a rational solution, and says whether there is one.
    pub fn solve(&mut self) -> Result<bool, GaveUp> {
        let mut greedy_pivots = GREEDY_PIVOTS_PER_ROW * self.basis.len();
        loop {
            self.work += self.basis.len() * (self.bounds.len() / 4 + 4 * self.basis.len()) + 200;
            if self.work > WORK_BUDGET {
                return Err(GaveUp);
            }
            greedy_pivots = greedy_pivots.saturating_sub(1);
            let weight = |size: i128| Reverse(if greedy_pivots > 0 { size.abs() } else { 0 });
            self.evaluate()?;
            let mut violated = Vec::new();
            for (position, &variable) in self.basis.iter().enumerate() {
                let Bounds { lower, upper } = self.bounds[variable];
                for (bound, sign) in [(Some(lower), 1), (upper, -1)] {
                    let Some(bound) = bound else { continue };
                    let gap = times(bound, self.determinant)? - self.numerators[position];
                    if gap.signum() == sign {
                        violated.push((weight(gap), variable, position, bound, sign));
                    }
                }
            }
            let Some((_, _, position, bound, sign)) = violated.into_iter().min() else { return Ok(true) };
            let helpful = self.resting_variables().filter_map(|(variable, value)| {
                let (slope, bounds) = (self.slope(position, variable) * sign, self.bounds[variable]);
                let can_move = slope > 0 && bounds.upper != Some(value) || slope < 0 && bounds.lower != value;
                can_move.then_some((weight(slope), variable))
            });
            let Some((_, entering)) = helpful.min() else { return Ok(false) };
            self.pivot(position, entering, bound)?;
        }
    }

    /// Each variable with its value rounded down, and whether the value is an integer.
    pub fn values(&self) -> impl Iterator<Item = (usize, i128, bool)> {
        let basic = self.basis.iter().zip(&self.numerators).map(|(&variable, numerator)| {
            (variable, numerator / self.determinant, numerator % self.determinant == 0)
        });
        basic.chain(self.resting_variables().map(|(variable, value)| (variable, value, true)))
    }

    /// Whether some fractional value stays fractional under all integer moves of the other variables.
    pub fn fails_divisibility(&self) -> bool {
        self.numerators.iter().enumerate().any(|(position, numerator)| {
            let mut step = self.determinant;
            let mut movable = self.resting_variables().filter(|&(other, _)| !self.bounds[other].is_fixed());
            numerator % step != 0
                && movable.all(|(variable, _)| {
                    step = gcd(step, self.slope(position, variable));
                    numerator % step != 0
                })
        })
    }

    fn resting_variables(&self) -> impl Iterator<Item = (usize, i128)> {
        self.resting.iter().enumerate().filter_map(|(variable, value)| Some((variable, (*value)?)))
    }

    /// How the numerator at `position` changes as `variable` grows by one.
    fn slope(&self, position: usize, variable: usize) -> i128 {
        let inverse = &self.inverse[position];
        match self.columns.get(variable) {
            Some(&column) => bits(column).map(|row| inverse[row]).sum(),
            None => -inverse[variable - self.columns.len()],
        }
    }

    fn evaluate(&mut self) -> Result<(), GaveUp> {
        let mut residual = vec![0; self.basis.len()];
        for (variable, value) in self.resting_variables().filter(|&(_, value)| value != 0) {
            match self.columns.get(variable) {
                Some(&column) => bits(column).for_each(|row| residual[row] += value),
                None => residual[variable - self.columns.len()] -= value,
            }
        }
        for (numerator, inverse) in self.numerators.iter_mut().zip(&self.inverse) {
            *numerator = inverse.iter().zip(&residual).map(|(&a, &b)| times(a, b)).sum::<Result<_, _>>()?;
        }
        Ok(())
    }

    /// Swaps `entering` for the variable at `position`, which comes to rest at `bound`.
    fn pivot(&mut self, position: usize, entering: usize, bound: i128) -> Result<(), GaveUp> {
        let factors: Vec<i128> = (0..self.basis.len()).map(|other| -self.slope(other, entering)).collect();
        let (size, sign) = (factors[position].abs(), factors[position].signum());
        self.inverse[position].iter_mut().for_each(|entry| *entry *= sign);
        let pivot_row = self.inverse[position].clone();
        for (other, (inverse, &factor)) in self.inverse.iter_mut().zip(&factors).enumerate() {
            if other != position && (factor != 0 || size != self.determinant) {
                for (entry, &pivot_entry) in inverse.iter_mut().zip(&pivot_row) {
                    *entry = (times(*entry, size)? - times(factor, pivot_entry)?) / self.determinant;
                }
            }
        }
        self.determinant = size;
        self.resting[self.basis[position]] = Some(bound);
        self.resting[entering] = None;
        self.basis[position] = entering;
        Ok(())
    }
}

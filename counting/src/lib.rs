//! Decides whether numbers of things can be chosen so that given sums stay within given bounds.
//!
//! A column is a kind of thing, and names the rows that it counts towards. All arithmetic is exact, and
//! the work does not grow with the size of the bounds.
//!
//! ```
//! use absorb_counting::{Outcome, Row, solve};
//!
//! // A million in row 0 and a million in row 1, but no more than 1.5 million altogether.
//! let million = Row { at_least: 1_000_000, at_most: None };
//! let rows = [million, million, Row { at_least: 0, at_most: Some(1_500_000) }];
//! assert_eq!(solve(&rows, &[0b101, 0b110]), Outcome::Infeasible);
//! assert_eq!(solve(&rows, &[0b101, 0b110, 0b111]), Outcome::Feasible(vec![(2, 1_000_000)]));
//! ```

mod greedy;
mod search;
mod simplex;

use std::collections::BTreeSet;

/// The most rows that a problem may have.
pub const MAX_ROWS: usize = 64;

/// Bounds on the sum of the columns that count towards a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Row {
    /// The lower bound.
    pub at_least: u64,
    /// The upper bound, if there is one.
    pub at_most: Option<u64>,
}

/// The answer of [`solve`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// A solution: columns in ascending order, each with its positive count.
    Feasible(Vec<(usize, u64)>),
    /// There is no solution in integers.
    Infeasible,
    /// No answer: the work budget ran out, a number overflowed, or there are over [`MAX_ROWS`] rows.
    GaveUp,
}

/// Finds a count for each column such that every row is within its bounds.
///
/// Bit `i` of a column says that it counts towards row `i`. Solutions with few columns, and with early
/// columns, are preferred; a solution with one column is always found if there is one.
pub fn solve(rows: &[Row], columns: &[u64]) -> Outcome {
    if rows.len() > MAX_ROWS {
        return Outcome::GaveUp;
    }
    if rows.iter().any(|row| row.at_most.is_some_and(|at_most| at_most < row.at_least)) {
        return Outcome::Infeasible;
    }
    if let Some(counts) = greedy::complete(rows, columns, Vec::new()) {
        return Outcome::Feasible(counts);
    }
    let wanted = rows_where(rows, |row| row.at_least > 0);
    let closed = rows_where(rows, |row| row.at_most == Some(0));
    let bounded = wanted | rows_where(rows, |row| row.at_most.is_some());
    let mut seen = BTreeSet::new();
    let (positions, useful): (Vec<usize>, Vec<u64>) = (columns.iter().map(|column| column & bounded))
        .enumerate()
        .filter(|&(_, column)| column & wanted != 0 && column & closed == 0 && seen.insert(column))
        .unzip();
    if wanted & !useful.iter().fold(0, |all, column| all | column) != 0 {
        return Outcome::Infeasible;
    }
    match search::solve(rows, &useful) {
        Ok(Some(counts)) => {
            Outcome::Feasible(counts.into_iter().map(|(column, count)| (positions[column], count)).collect())
        }
        Ok(None) => Outcome::Infeasible,
        Err(simplex::GaveUp) => Outcome::GaveUp,
    }
}

fn rows_where(rows: &[Row], holds: impl Fn(&Row) -> bool) -> u64 {
    rows.iter().enumerate().fold(0, |mask, (index, row)| mask | u64::from(holds(row)) << index)
}

/// The positions of the set bits.
fn bits(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        lowest
    })
}

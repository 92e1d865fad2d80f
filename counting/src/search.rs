//! Branch and bound over the relaxation.
//!
//! Plain branching can walk along a thin polytope one unit at a time, for as long as the bounds are large.
//! Two things prevent that. A path may split a variable only so often, so that the points near the rational
//! solution are tried first. And a divisibility test refutes polytopes that lie between the integer points.

use crate::simplex::{Bounds, GaveUp, Simplex};
use crate::{Row, greedy};

/// Keeps the recursion within an ordinary stack.
const MAX_DEPTH: usize = 1_000;

/// How many nodes the first round may visit; each round has four times as many as the one before.
const FIRST_ROUND_NODES: usize = 200;

type Counts = Vec<(usize, u64)>;

struct Search<'a> {
    rows: &'a [Row],
    columns: &'a [u64],
    simplex: Simplex<'a>,
    /// How often the current path has split each variable.
    splits: Vec<u32>,
    max_splits: u32,
    nodes_left: usize,
    /// Whether this round has passed over a branch.
    incomplete: bool,
}

pub(crate) fn solve(rows: &[Row], columns: &[u64]) -> Result<Option<Counts>, GaveUp> {
    let mut search = Search {
        rows,
        columns,
        simplex: Simplex::new(rows, columns),
        splits: vec![0; columns.len() + rows.len()],
        max_splits: 0,
        nodes_left: 0,
        incomplete: false,
    };
    // The simplex gives up long before the last round.
    for round in 0..12 {
        search.max_splits = 1 << round;
        search.nodes_left = FIRST_ROUND_NODES << (2 * round);
        search.incomplete = false;
        let solution = search.branch(0)?;
        if solution.is_some() || !search.incomplete {
            return Ok(solution);
        }
        if round == 0 && !search.fix_immovable()? {
            return Ok(None);
        }
    }
    Err(GaveUp)
}

impl Search<'_> {
    fn branch(&mut self, depth: usize) -> Result<Option<Counts>, GaveUp> {
        if !self.simplex.solve()? || self.simplex.fails_divisibility() {
            return Ok(None);
        }
        let rounded = (self.simplex.values())
            .filter(|&(variable, floor, _)| variable < self.columns.len() && floor > 0)
            .map(|(column, floor, _)| Ok((column, u64::try_from(floor).map_err(|_| GaveUp)?)));
        if let Some(counts) = greedy::complete(self.rows, self.columns, rounded.collect::<Result<_, _>>()?) {
            return Ok(Some(counts));
        }
        // Small values have few cases, so splitting them settles most.
        let (splits, floor, variable) = (self.simplex.values())
            .filter(|&(_, _, is_integer)| !is_integer)
            .map(|(variable, floor, _)| (self.splits[variable], floor, variable))
            .min()
            .expect("an integer point is a solution");
        if splits == self.max_splits || depth == MAX_DEPTH || self.nodes_left == 0 {
            self.incomplete = true;
            return Ok(None);
        }
        self.nodes_left -= 1;
        let whole = self.simplex.bounds(variable);
        self.splits[variable] += 1;
        for half in [Bounds { lower: floor + 1, ..whole }, Bounds { upper: Some(floor), ..whole }] {
            self.simplex.set_bounds(variable, half);
            if let Some(counts) = self.branch(depth + 1)? {
                return Ok(Some(counts));
            }
        }
        self.splits[variable] -= 1;
        self.simplex.set_bounds(variable, whole);
        Ok(None)
    }

    /// Fixes each variable that cannot get a whole unit away from one of its bounds, which sharpens the
    /// divisibility test. Says whether the relaxation is still feasible.
    fn fix_immovable(&mut self) -> Result<bool, GaveUp> {
        for variable in 0..self.splits.len() {
            let mut whole = self.simplex.bounds(variable);
            let above = (whole.lower, Bounds { lower: whole.lower + 1, ..whole });
            let below = whole.upper.map(|upper| (upper, Bounds { upper: Some(upper - 1), ..whole }));
            for (end, rest) in [Some(above), below].into_iter().flatten() {
                if !whole.is_fixed() {
                    self.simplex.set_bounds(variable, rest);
                    if !self.simplex.solve()? {
                        whole = Bounds { lower: end, upper: Some(end) };
                    }
                    self.simplex.set_bounds(variable, whole);
                }
            }
        }
        self.simplex.solve()
    }
}

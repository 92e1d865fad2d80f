//! The quick path. Most problems are loose, and taking the most useful column again and again solves them.

use std::cmp::Reverse;

use crate::{MAX_ROWS, Row, bits, rows_where};

/// Extends `counts`, which must break no upper bound, to a solution. Failure proves nothing.
pub(crate) fn complete(
    rows: &[Row],
    columns: &[u64],
    mut counts: Vec<(usize, u64)>,
) -> Option<Vec<(usize, u64)>> {
    let mut left = [Row { at_least: 0, at_most: None }; MAX_ROWS];
    left[..rows.len()].copy_from_slice(rows);
    for &(column, count) in &counts {
        take(&mut left, columns[column], count);
    }
    // Each round meets a lower bound or reaches an upper one, so there are at most two rounds a row.
    loop {
        let wanted = rows_where(&left[..rows.len()], |row| row.at_least > 0);
        if wanted == 0 {
            return Some(merged(counts));
        }
        let closed = rows_where(&left[..rows.len()], |row| row.at_most == Some(0));
        let need = |column: u64| bits(column & wanted).map(|row| left[row].at_least).max().unwrap_or(0);
        let room = |column: u64| bits(column).filter_map(|row| left[row].at_most).min().unwrap_or(u64::MAX);
        let usable = columns.iter().enumerate().filter(|(_, c)| *c & wanted != 0 && *c & closed == 0);
        let (position, &column) = usable.min_by_key(|&(_, &column)| {
            (Reverse((column & wanted).count_ones()), room(column) < need(column))
        })?;
        let count = need(column).min(room(column));
        take(&mut left, column, count);
        counts.push((position, count));
    }
}

fn take(left: &mut [Row; MAX_ROWS], column: u64, count: u64) {
    for row in bits(column) {
        left[row].at_least = left[row].at_least.saturating_sub(count);
        left[row].at_most = left[row].at_most.map(|room| room - count);
    }
}

fn merged(mut counts: Vec<(usize, u64)>) -> Vec<(usize, u64)> {
    counts.sort_unstable();
    counts.dedup_by(|later, earlier| {
        let same = later.0 == earlier.0;
        if same {
            earlier.1 += later.1;
        }
        same
    });
    counts
}

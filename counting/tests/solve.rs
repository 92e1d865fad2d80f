//! The solver against exhaustive search, and on problems whose answer is known by construction.

use absorb_counting::{Outcome, Row, solve};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn exactly(n: u64) -> Row {
    Row { at_least: n, at_most: Some(n) }
}

fn sum(row: usize, columns: &[u64], counts: &[(usize, u64)]) -> u64 {
    counts.iter().filter(|(column, _)| columns[*column] >> row & 1 == 1).map(|(_, count)| count).sum()
}

/// Solves, and checks any solution.
fn is_feasible(rows: &[Row], columns: &[u64]) -> bool {
    let counts = match solve(rows, columns) {
        Outcome::Feasible(counts) => counts,
        Outcome::Infeasible => return false,
        Outcome::GaveUp => panic!("gave up on {rows:?} {columns:?}"),
    };
    assert!(counts.is_sorted_by(|a, b| a.0 < b.0) && counts.iter().all(|&(_, count)| count > 0));
    for (index, row) in rows.iter().enumerate() {
        assert!((row.at_least..=row.at_most.unwrap_or(u64::MAX)).contains(&sum(index, columns, &counts)));
    }
    true
}

fn exhaustive(rows: &[Row], columns: &[u64]) -> bool {
    let Some((column, rest)) = columns.split_first() else { return rows.iter().all(|row| row.at_least == 0) };
    (0..=rows.iter().map(|row| row.at_least).max().unwrap_or(0)).any(|count| {
        let left = rows.iter().enumerate().map(|(index, row)| {
            let taken = count * (column >> index & 1);
            let at_most = row.at_most.map_or(Some(None), |room| room.checked_sub(taken).map(Some))?;
            Some(Row { at_least: row.at_least.saturating_sub(taken), at_most })
        });
        left.collect::<Option<Vec<_>>>().is_some_and(|left| exhaustive(&left, rest))
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn agrees_with_exhaustive_search(bounds in vec((1..5u64, 0..4u64), 1..6), columns in vec(0..32u64, 0..8)) {
        let row = |&(at_least, slack): &(u64, u64)| Row { at_least, at_most: (slack < 3).then_some(at_least + slack / 2) };
        let rows: Vec<_> = bounds.iter().map(row).collect();
        prop_assert_eq!(is_feasible(&rows, &columns), exhaustive(&rows, &columns));
    }

    #[test]
    fn finds_a_planted_solution(planted in vec((0..1024u64, prop_oneof![0..2u64, 0..1u64 << 28]), 1..24)) {
        let columns: Vec<_> = planted.iter().map(|&(column, _)| column).collect();
        let counts: Vec<_> = planted.iter().map(|&(_, count)| count).enumerate().collect();
        let rows: Vec<_> = (0..10).map(|row| exactly(sum(row, &columns, &counts))).collect();
        prop_assert!(is_feasible(&rows, &columns));
    }
}

#[test]
fn parity_is_decided_at_any_size() {
    // Every column joins two of seven rows, so the rows must have an even total.
    let pairs: Vec<u64> = (0..128u64).filter(|column| column.count_ones() == 2).collect();
    for n in [3, 4, 1_000_001, 1 << 32] {
        assert_eq!(is_feasible(&[exactly(n); 7], &pairs), n % 2 == 0);
    }
}

#[test]
fn parity_is_seen_through_bounds_that_are_only_implied() {
    // Each column takes two from rows 0 to 4, or one from them and one from row 5. Row 6 is within row 5
    // and has the same bound, so the columns that miss it must stay empty.
    let mut columns: Vec<u64> = (0..32u64).filter(|column| column.count_ones() == 2).collect();
    columns.extend((0..5).map(|row| 1 << row | 0b010_0000));
    columns.push(0b110_0000);
    for n in [2_000_000, 2_000_001] {
        let mut rows = vec![exactly(n); 5];
        rows.extend([Row { at_least: 0, at_most: Some(n) }, Row { at_least: n, at_most: None }]);
        assert_eq!(is_feasible(&rows, &columns), n % 2 == 0);
    }
}

#[test]
fn many_rows_and_columns() {
    let columns: Vec<u64> = (0..63).flat_map(|a| (0..a).map(move |b| 1 << a | 1 << b | 1 << 63)).collect();
    for (total, expected) in [(31_500_000, true), (31_499_999, false)] {
        let mut rows = vec![Row { at_least: 1_000_000, at_most: None }; 63];
        rows.push(Row { at_least: 0, at_most: Some(total) });
        assert_eq!(is_feasible(&rows, &columns), expected);
    }
}

#[test]
fn prefers_one_early_column() {
    let rows = [exactly(5), Row { at_least: 3, at_most: None }, Row { at_least: 0, at_most: Some(4) }];
    assert_eq!(solve(&rows, &[0b001, 0b010, 0b111, 0b011, 0b011]), Outcome::Feasible(vec![(3, 5)]));
}

#[test]
fn too_many_rows_are_no_answer() {
    assert_eq!(solve(&[exactly(1); 65], &[u64::MAX]), Outcome::GaveUp);
}

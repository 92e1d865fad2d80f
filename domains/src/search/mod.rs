//! The search for readings.

mod component;
mod greedy;
mod incumbents;
mod pruning;
mod solution;
mod spaces;

pub(crate) use solution::Solution;

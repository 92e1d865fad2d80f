//! The expansion rules. Each function names the parts that it works on, and its comment states its rule.

pub(crate) mod arithmetic;
pub(crate) mod assertions;
pub(crate) mod at_least;
pub(crate) mod at_most;
pub(crate) mod data;
pub(crate) mod disjunction;
mod enumeration;
pub(crate) mod keys;
pub(crate) mod propagate;
#[cfg(test)]
mod tests;

//! Entailments with their justifications: what `absorb explain` and `absorb check` find.

mod check;
mod explain;
mod finder;
mod finding;
mod render;

pub use check::Equivalences;
pub use finding::{Finding, FindingKind, Findings};

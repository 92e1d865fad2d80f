//! Plans, profiles, and comparisons of the strategies that make them.

mod account;
mod charges;
mod compare;
mod comparison;
mod dot;
mod html;
mod json;
mod plan;
mod profile;
mod table;
mod text;
mod words;

pub use comparison::Comparison;
pub use plan::{Plan, PlanStep};
pub use profile::{BlamedAxiom, Profile};

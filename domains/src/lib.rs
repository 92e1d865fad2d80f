//! Plans the absorption of a knowledge base: a reading for every name and a rewrite for every clause.
//!
//! The `operators` offer each clause actions, each with a cost from the `estimates` and with preconditions on
//! readings. Most clauses are Horn as they stand and take their natural action at once. The rest compete for
//! names; they fall into components, and the `search` finds the cheapest readings for each.

mod actions;
mod blame;
mod combinations;
mod correction;
mod estimates;
#[cfg(test)]
mod exhaustive_tests;
mod natural;
mod operators;
mod pipeline;
mod plan;
mod readings;
mod report;
mod search;
mod settings;
mod weights;

pub use absorb_absorption::{Clause, Exporter};
pub use blame::{Blame, Work};
pub use correction::Measurement;
pub use estimates::Factor;
pub use estimates::Task;
pub use operators::Operator;
pub use pipeline::{absorb, absorb_revisably};
pub use plan::{Alternative, Burden, ClausePlan, NameChoice, Obstacle, Plan};
pub use report::{plan, plan_with_alternatives};
pub use settings::{PlanSettings, SearchMode, Strategy, UnknownName};
pub use weights::{WeightError, Weights};

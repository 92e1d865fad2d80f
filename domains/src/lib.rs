//! Plans the absorption of a knowledge base: a reading for every name and a rewrite for every clause.
//!
//! Each clause has a menu of actions, each with a cost and the readings it needs. Most clauses are Horn
//! as they stand and take their natural action at once. The rest contest names; they fall into components,
//! and A* finds the cheapest readings for each.

mod actions;
mod choices;
mod component;
mod contest;
mod cost;
#[cfg(test)]
mod exhaustive_tests;
mod greedy;
mod incumbents;
mod natural;
mod pipeline;
mod rates;
mod readings;
mod report;
mod resolution;
mod search;
mod settings;
mod torn;
mod ways;
mod weights;

pub use absorb_absorption::{Clause, Exporter, Operator};
pub use pipeline::{absorb, plan, plan_with_alternatives};
pub use report::{Alternative, NameChoice, Obstacle, Plan, Step};
pub use settings::{PlanSettings, SearchMode, Strategy, Task, UnknownName};
pub use weights::{Factor, WeightError, Weights};

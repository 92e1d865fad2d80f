//! Absorbed rules, compiled into the tables that the saturation and the tableau both run on.
//!
//! Only concepts that a rule, a definition or an assertion can put into a label are *active*. Any other
//! concept is inert: it may stand in a label as a known truth, but asks for nothing.

mod activation;
mod automaton;
mod compile;
mod crossings;
mod data_triggers;
mod edge_roles;
mod individuals;
mod keys;
mod passive;
mod program;
mod sorted_rules;
mod tables;
mod universals;

pub use crossings::Letters;
pub use data_triggers::DataTriggers;
pub use individuals::Individuals;
pub use keys::{KeyValue, Keys, OpenProperty};
pub use passive::PassiveConcepts;
pub use program::{Forall, Op, Program, Traits, Watch};

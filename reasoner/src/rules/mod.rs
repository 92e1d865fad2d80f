//! DL-safe SWRL rules, by lazy grounding above the engines.
//!
//! A rule means all its instances over the named individuals and the known values, and each instance is an ordinary
//! assertion. Whatever follows from some of them follows from all. Every "no" of the engines rests on a model, and
//! stands if that model satisfies all instances. So a question is put in *rounds*: the rules are matched against
//! each model, the instances that it violates are added, and the question is put again until no model violates one.
//!
//! A value is *known* for an individual if it is asserted of it, if a class expression or a rule offers it, if it is
//! a Boolean, or if a rule derives it from known values in the model at hand. A value that a model merely picked
//! binds no variable.

mod certain;
mod chase;
mod facts;
mod grounder;
mod implied;
mod instances;
mod modelled;
mod prepare;
mod program;
mod rounds;
mod values;

pub(crate) use grounder::Grounder;
pub use grounder::{RuleReport, RuleWork};
pub(crate) use instances::{as_membership, ground_assertion};
pub use prepare::{RuleFlaw, applicable_rules, rule_flaw};
pub(crate) use prepare::{binds_values, prepare};
pub(crate) use rounds::Rounds;
pub use values::OfferedValues;

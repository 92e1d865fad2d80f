//! What absorption is made of: clauses, the means to write rules for them, and the check that those are complete.
//!
//! A [`Terminology`] is cut into [`Clause`]s. Once every name has a reading, a [`Rewriter`] collects the rules
//! for each clause, with the markers and guards that they share. Which rules to write is the planner's job.

mod certificate;
mod check;
mod clause;
mod definitions;
mod export;
mod features;
mod guards;
mod markers;
mod nested_unions;
mod repertoire;
mod resolvents;
mod rewriter;
mod synonyms;
mod terminology;
mod told;

pub use certificate::{Certificate, Lemma};
pub use check::{Flaw, check, check_readings};
pub use clause::{Clause, Conditions, conjuncts};
pub use definitions::{Definable, Definables, names_in};
pub use export::Exporter;
pub use features::{FeatureTable, Features};
pub use guards::property_guard;
pub use repertoire::Repertoire;
pub use resolvents::is_contradictory;
pub use rewriter::{Rewriter, Triggers};
pub use terminology::Terminology;
pub use told::ToldHierarchy;

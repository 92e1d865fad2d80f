//! The rewrites that turn axioms into rules, and the check that a rule set is complete.
//!
//! A [`Terminology`] is cut into [`Clause`]s. Once every name has a reading, a [`Rewriter`] applies one
//! [`Rewrite`] to each clause. A rewrite takes only the triggers that the readings allow; choosing well
//! is the planner's job.

mod binary;
mod certificate;
mod check;
mod clause;
mod definitions;
mod export;
mod fresh_names;
mod inverse_role;
mod operator;
mod partial;
mod profile;
mod resolvents;
mod rewriter;
mod synonyms;
mod terminology;
mod told;

pub use certificate::{Certificate, Lemma};
pub use check::{Flaw, check, check_readings};
pub use clause::{Clause, Conditions, conjuncts};
pub use definitions::{Candidate, Candidates, names_in};
pub use export::Exporter;
pub use operator::{Operator, Operators};
pub use partial::property_guard;
pub use profile::{Profile, Profiles};
pub use resolvents::is_contradictory;
pub use rewriter::{Rewrite, Rewriter, is_trigger};
pub use terminology::Terminology;
pub use told::{Adjacency, ToldHierarchy};

//! The data that every stage of absorb shares.
//!
//! An [`Ontology`](syntax::Ontology) holds the axioms as their author wrote them. A [`KnowledgeBase`] is
//! its normal form over hash-consed [`Concept`]s. Absorption turns that into a [`RuleSet`].

mod concept;
mod control;
mod disjointness;
mod expressivity;
mod hierarchy;
mod ids;
mod knowledge_base;
mod ledger;
mod mixed_dates;
mod multimap;
mod normalise;
mod options;
mod role_axioms;
mod role_box;
mod role_set;
mod rule_set;
mod statistics;
pub mod syntax;
mod watch;

pub use concept::{Concept, Concepts, Shape};
pub use control::{Control, Interrupt, Phase, Progress, STACK_BYTES};
pub use disjointness::Disjointness;
pub use expressivity::Expressivity;
pub use hierarchy::Hierarchy;
pub use ids::*;
pub use knowledge_base::{DataBox, Equivalence, Inclusion, Key, KnowledgeBase};
pub use ledger::{Cause, Ledger};
pub use mixed_dates::properties_that_mix_dates;
pub use multimap::MultiMap;
pub use options::{Optimisation, Options};
pub use role_axioms::for_each_role_inclusion;
pub use role_box::{Chain, RoleBox, Violation, ViolationKind};
pub use role_set::RoleSet;
pub use rule_set::{Definition, Reading, Rule, RuleSet};
pub use statistics::{Counter, Statistics};
pub use watch::Watch;

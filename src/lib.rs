//! An OWL 2 DL reasoner that plans its absorption.
//!
//! Load an [`Ontology`], make a [`Reasoner`] for it, and ask. A class in a question is a full IRI, a
//! prefixed name, a unique local name, a label, or any class expression in Manchester syntax.
//!
//! ```
//! use absorb::{Depth, Ontology, Reasoner};
//!
//! let ontology = Ontology::parse(
//!     "Prefix(:=<http://example.org/>)
//!      Ontology(
//!        SubClassOf(:Tandem ObjectSomeValuesFrom(:hasPart :Pedal))
//!        EquivalentClasses(:Pedalled ObjectSomeValuesFrom(:hasPart :Pedal))
//!      )",
//! )?;
//! let reasoner = Reasoner::new(&ontology)?;
//! assert!(reasoner.is_subclass("Tandem", "Pedalled")?);
//!
//! let found = reasoner.subclasses("hasPart some Pedal", Depth::All)?;
//! assert_eq!(found[0].iri(), "http://example.org/Tandem");
//!
//! let why = reasoner.explain("Tandem", "Pedalled", 1)?;
//! assert_eq!(why[0].axioms().len(), 2);
//! # Ok::<(), absorb::Error>(())
//! ```
//!
//! A reasoner may be shared between threads. A [`Monitor`] follows and cancels its work, and a [`Plan`]
//! tells how the axioms are absorbed. Whatever the `absorb` program prints is a [`Report`]. Every call
//! runs on a stack that is large enough for the most deeply nested input, whatever the caller's stack.

mod answers;
mod counter_example;
mod document;
mod error;
mod escape;
mod expression;
mod findings;
mod hierarchy;
mod listing;
mod loader;
mod monitor;
mod ontology;
mod planning;
mod realization;
mod reason;
mod reasoner;
mod report;
mod rewrite;
mod settings;
mod stack;
mod warning;

pub use answers::{Justification, Name, RootCause, Statement};
pub use counter_example::CounterExample;
pub use document::Document;
pub use error::{Error, ErrorKind, Location, Result};
pub use findings::{Equivalences, Finding, FindingKind, Findings};
pub use hierarchy::Hierarchy;
/// The version of horned-owl that [`Ontology`] converts from and to.
pub use horned_owl;
pub use listing::{Listing, Relation};
pub use loader::Loader;
pub use monitor::{Event, Monitor, Progress};
pub use ontology::Ontology;
pub use planning::{BlamedAxiom, Comparison, Plan, PlanStep, Profile};
pub use realization::{Facts, Realization, Value};
pub use reason::{Generator, Keep, ReasonOptions, Reasoned, Rejection, Tautologies};
pub use reasoner::{Depth, Reasoner};
pub use report::{Format, Report};
pub use settings::{Settings, Task};
pub use stack::spawn;
pub use warning::{Tolerance, Warning, WarningKind};

// `main.rs` compiles these sources as an outside client, which keeps them from the private items.
#[cfg(feature = "embedded-cli")]
extern crate self as absorb;
#[cfg(feature = "embedded-cli")]
#[doc(hidden)]
#[allow(clippy::field_reassign_with_default, reason = "an outside client has no other way")]
pub mod cli;

/// Runs the examples of the manual as tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Manual;

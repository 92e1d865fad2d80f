//! Reasoning tasks of the absorb reasoner.

mod classify;
mod parallel;
mod realize;
mod reasoner;
mod taxonomy;

pub use realize::Realization;
pub use reasoner::{Reasoner, Settings};
pub use taxonomy::Taxonomy;

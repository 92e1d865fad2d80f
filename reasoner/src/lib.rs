//! Reasoning tasks of the absorb reasoner.

mod classify;
mod engines;
mod inquiry;
mod lazy;
mod parallel;
mod realize;
mod reasoner;
mod taxonomy;

pub use inquiry::{Depth, Inquiry, InquiryError, PropertyKind, Query, RootCause, Verdict};
pub use realize::Realization;
pub use reasoner::{Reasoner, Settings};
pub use taxonomy::Taxonomy;

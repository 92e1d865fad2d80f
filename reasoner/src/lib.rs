//! Reasoning tasks of the absorb reasoner.

mod classify;
mod engines;
mod evidence;
mod guessing;
mod inquiry;
mod lazy;
mod parallel;
mod realize;
mod reasoner;
mod replanning;
mod rules;
mod taxonomy;

pub use evidence::Phrasing;
pub use inquiry::{
    Depth, Inquiry, InquiryError, PropertyKind, Query, RoleHierarchy, RootCause, Sketch, SketchedEdge,
    SketchedElement, Values, Verdict,
};
pub use realize::Realization;
pub use reasoner::{Reasoner, Settings};
pub use replanning::{History, MeasuredPlan, Trial, TrialEnd};
pub use rules::{OfferedValues, RuleFlaw, RuleReport, RuleWork, applicable_rules, rule_flaw};
pub use taxonomy::Taxonomy;

//! A tableau for SROIQ(D) that learns from its clashes.
//!
//! There is one graph and one trail of facts. Every fact keeps the facts that it follows from, so tracing a
//! clash back gives both the choice to revise and an entry for the unsatisfiability cache. A successor is built
//! only if neither the saturation, nor an earlier model, nor another node of the graph can stand in for it.

mod agenda;
mod analysis;
mod arithmetic;
mod assertions;
mod at_least;
mod at_most;
mod blocking;
mod data;
mod disjunction;
mod dormancy;
mod fact;
mod keys;
mod label;
mod merge;
mod node;
mod nogoods;
mod propagate;
mod reliance;
mod search;
mod stand_in;
mod summary;
mod tableau;
mod trail;
mod verdict;

pub use dormancy::AboxModel;
pub use stand_in::ModelCache;
pub use summary::Summary;
pub use tableau::{Context, Tableau};
pub use verdict::{Subject, Verdict};

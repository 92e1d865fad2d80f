//! The saturation graph: everything that follows without case analysis.
//!
//! A node stands for the elements that satisfy its *core*, a set of concepts. A successor's core holds all
//! that its predecessor forces on it, so consequences flow only upwards and a node never changes once the
//! nodes below it are done. Work therefore proceeds in *rounds*: a thread saturates the new nodes that one
//! core needs, then publishes them to all threads.
//!
//! Labels are always sound. A node that is not [critical](Status) is also complete: it unravels into a model.
//! For a critical one, [`Saturator::guess`] may find a model among nodes that are kept apart from the sound ones.
//!
//! | part | owns |
//! | --- | --- |
//! | `graph/` | the published nodes, which all threads read |
//! | `round/` | the drafts of one round and their agenda; every change to a draft schedules its work there |
//! | `rules/` | the inference rules, as functions of the parts that they borrow |
//! | `finish/` | which drafts are models, and publishing them |
//! | `left_out` | the markers that a model has beyond the labels, for its checker |
//! | `order` | the order in which classes are saturated |
//! | `saturator` | the loop that runs a round |

mod finish;
#[cfg(test)]
mod fixture;
mod graph;
mod left_out;
mod order;
mod round;
mod rules;
mod saturator;

pub use graph::{Graph, NominalMask, SaturatedNode, SaturatedNodeId, Status, Successor, normalise_core};
pub use saturator::Saturator;

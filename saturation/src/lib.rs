//! The saturation graph: everything that follows without case analysis.
//!
//! A node stands for the elements that satisfy its *core*, a set of concepts. A successor's core holds all
//! that its predecessor forces on it, so consequences flow only upwards and a node never changes once the
//! nodes below it are done. Work therefore proceeds in *rounds*: a thread saturates the new nodes that one
//! core needs, then publishes them to all threads.
//!
//! Labels are always sound. A node that is not [critical](Status) is also complete: it unravels into a model.

mod close;
mod draft;
mod graph;
mod individuals;
mod link;
mod marks;
mod order;
mod saturator;
mod status;

pub use graph::{Graph, Node, NodeId};

pub use saturator::Saturator;
pub use status::{NominalMask, Status};

//! Earlier work that saves new work: learnt clashes, stand-ins for successors, blocking, the model of the
//! assertions, and pseudo-models. A snapshot makes all that a graph relies on explicit.

mod abox_model;
mod blocking;
mod ground_nogoods;
mod nogoods;
mod pseudo_model;
mod reliance;
pub mod snapshot;
mod stand_in;
mod terms;
#[cfg(test)]
mod tests;

pub use abox_model::AboxModel;
use absorb_kb::Control;
use absorb_program::Program;
use absorb_saturation::Graph;
pub(crate) use blocking::Blocking;
pub(crate) use ground_nogoods::GroundNogoods;
pub(crate) use nogoods::Nogoods;
pub use pseudo_model::PseudoModel;
pub(crate) use reliance::reliance_on_individuals;
pub use stand_in::ModelCache;
pub(crate) use stand_in::StandIns;

/// What the tableaux of all threads share.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    /// The rules.
    pub program: &'a Program,
    /// The saturation, unless it is switched off.
    pub saturation: Option<&'a Graph>,
    /// Successors from earlier models.
    pub cache: &'a ModelCache,
    /// Cancellation and counters.
    pub control: &'a Control,
    /// Whether to keep what a [`Snapshot`](snapshot::Snapshot) needs.
    pub keeps_evidence: bool,
}

/// What one tableau keeps for reuse.
pub(crate) struct Reuse<'a> {
    pub nogoods: Nogoods,
    pub ground_nogoods: GroundNogoods,
    pub stand_ins: StandIns<'a>,
    pub blocking: Blocking,
}

impl<'a> Reuse<'a> {
    pub fn new(context: Context<'a>) -> Self {
        Self {
            nogoods: Nogoods::new(context.program.concepts.index_bound()),
            ground_nogoods: GroundNogoods::new(),
            stand_ins: StandIns::new(context),
            blocking: Blocking::default(),
        }
    }
}

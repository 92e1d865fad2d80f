//! How a rule ends.

use absorb_kb::Interrupt;

/// Why a rule did not run to its end.
#[derive(Debug)]
pub(crate) enum Stop {
    /// The facts of the graph's conflict contradict each other.
    Clash,
    Interrupted(Box<Interrupt>),
}

impl From<Interrupt> for Stop {
    fn from(interrupt: Interrupt) -> Self {
        Self::Interrupted(Box::new(interrupt))
    }
}

/// The result of anything that can clash.
pub(crate) type Applied<T = ()> = Result<T, Stop>;

/// Whether a waiting fact has been dealt with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Served {
    Done,
    /// Something changed; look at the fact again after propagating.
    Again,
}

//! Following and cancelling work from another thread.

use absorb_kb::Control;

/// A handle on the work of the [`Loader`](crate::Loader)s and [`Settings`](crate::Settings) that it is
/// given to. Clones share their state.
///
/// ```
/// use absorb::{ErrorKind, Monitor, Ontology, Reasoner, Settings};
///
/// let ontology = Ontology::parse("Ontology(SubClassOf(<urn:a> <urn:b>))")?;
/// let monitor = Monitor::new();
/// let reasoner = Reasoner::with_settings(&ontology, &Settings::new().monitor(&monitor))?;
/// monitor.cancel();
/// assert_eq!(reasoner.classify().unwrap_err().kind(), ErrorKind::Cancelled);
/// # Ok::<(), absorb::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Monitor(pub(crate) Control);

/// How far the work has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The current phase, such as `reading` or `classifying`. It is meant for display, and may change.
    pub phase: &'static str,
    /// The classes, individuals or questions that are finished in this phase.
    pub done: usize,
    /// How many there are; 0 where the phase does not count.
    pub total: usize,
}

impl Monitor {
    /// A handle that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes running and later calls fail soon with [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled).
    /// This cannot be undone.
    pub fn cancel(&self) {
        self.0.cancel();
    }

    /// The latest state of the work. It is cheap to poll.
    pub fn progress(&self) -> Progress {
        let absorb_kb::Progress { phase, done, total, .. } = self.0.progress();
        Progress { phase: phase.name(), done, total }
    }
}

//! Following and cancelling work from another thread.

use std::collections::HashSet;
use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use absorb_kb::{Control, Counter};

use crate::{Result, Tolerance, Warning};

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
#[derive(Clone, Default)]
pub struct Monitor {
    pub(crate) control: Control,
    observer: Option<Arc<Observer>>,
}

struct Observer {
    notify: Box<dyn Fn(Event<'_>) + Send + Sync>,
    known: Mutex<HashSet<Warning>>,
}

/// What the observer of a [`Monitor`] is told.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// The phase of this name starts; see [`Progress::phase`].
    Phase(&'static str),
    /// Something is ignored or assumed. The observer hears of each warning once.
    Warning(&'a Warning),
}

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

    /// A handle that tells `observer` of each event as it happens, on the thread that does the work.
    pub fn observed(observer: impl Fn(Event<'_>) + Send + Sync + 'static) -> Self {
        let observer = Arc::new(Observer { notify: Box::new(observer), known: Mutex::default() });
        let shared = Arc::clone(&observer);
        let control = Control::observed(move |phase| (shared.notify)(Event::Phase(phase.name())));
        Self { control, observer: Some(observer) }
    }

    /// Makes running and later calls fail soon with [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled).
    /// This cannot be undone.
    pub fn cancel(&self) {
        self.control.cancel();
    }

    /// The latest state of the work. It is cheap to poll.
    pub fn progress(&self) -> Progress {
        let absorb_kb::Progress { phase, done, total, .. } = self.control.progress();
        Progress { phase: phase.name(), done, total }
    }

    /// The engines' counters so far, by name. They are meant for display, and may change.
    pub fn counters(&self) -> Vec<(&'static str, u64)> {
        let totals = self.control.statistics();
        Counter::ALL.iter().map(|&counter| (counter.name(), totals.get(counter))).collect()
    }

    /// Tells the observer of `warnings`, or fails if they are more than `tolerance` allows.
    pub(crate) fn warn(&self, warnings: &[Warning], tolerance: Tolerance) -> Result<()> {
        tolerance.accept(warnings)?;
        let Some(Observer { notify, known }) = self.observer.as_deref() else { return Ok(()) };
        for warning in warnings {
            let is_new = known.lock().unwrap_or_else(PoisonError::into_inner).insert(warning.clone());
            if is_new {
                notify(Event::Warning(warning));
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Monitor {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Monitor").field(&self.progress()).finish()
    }
}

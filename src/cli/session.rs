//! The library, set up by the flags that all commands share.

use std::fmt::Display;
use std::path::PathBuf;

use absorb::{Loader, Monitor, Ontology, Reasoner, Settings, Task};

use super::flags::Flags;
use super::outcome::Failure;
use super::process::console;

/// One run of the program.
pub struct Session {
    flags: Flags,
    monitor: Monitor,
}

/// Never drops `value`, because the process ends sooner that way.
pub fn keep<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

impl Session {
    pub fn new(flags: Flags, monitor: Monitor) -> Self {
        Self { flags, monitor }
    }

    pub fn loader(&self) -> Loader {
        self.flags.loader().monitor(&self.monitor)
    }

    /// Reads and merges `files`.
    pub fn load(&self, files: &[PathBuf]) -> Result<Ontology, Failure> {
        Ok(self.loader().load(files)?)
    }

    pub fn settings(&self, task: Task) -> Result<Settings, Failure> {
        Ok(self.flags.settings()?.task(task).monitor(&self.monitor))
    }

    /// A reasoner for any question.
    pub fn reasoner(&self, ontology: &Ontology, task: Task) -> Result<&'static Reasoner, Failure> {
        Ok(keep(Reasoner::with_settings(ontology, &self.settings(task)?)?))
    }

    /// A reasoner for the named classes and individuals alone.
    pub fn lean_reasoner(&self, ontology: Ontology, task: Task) -> Result<&'static Reasoner, Failure> {
        Ok(keep(Reasoner::lean(ontology, &self.settings(task)?)?))
    }

    /// Prints a warning, unless the run is quiet.
    pub fn warn(&self, message: &dyn Display) {
        if !self.flags.quiet {
            console::warning(message);
        }
    }

    /// Prints a remark on a result, unless the run is quiet.
    pub fn note(&self, message: &dyn Display) {
        if !self.flags.quiet {
            console::note(message);
        }
    }
}

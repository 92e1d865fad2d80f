//! The choices that govern planning and reasoning.

use absorb_kb::Optimisation;

use crate::{Error, ErrorKind, Monitor, Result, Tolerance};

/// How to plan and reason. Only the [`Tolerance`] can change an answer.
///
/// ```
/// use absorb::{Settings, Tolerance};
///
/// let settings = Settings::new().threads(1).tolerance(Tolerance::Strict).strategy("greedy")?;
/// # Ok::<(), absorb::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Settings {
    pub(crate) engine: absorb_reasoner::Settings,
    pub(crate) tolerance: Tolerance,
}

/// The number of threads that can run at once.
pub(crate) fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

impl Default for Settings {
    fn default() -> Self {
        let engine = absorb_reasoner::Settings { threads: cores(), ..Default::default() };
        Self { engine, tolerance: Tolerance::default() }
    }
}

impl Settings {
    /// The `planned` strategy, every optimisation, a thread for each core, and normal tolerance.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reasons on at most `count` threads, and on one at least.
    pub fn threads(mut self, count: usize) -> Self {
        self.engine.threads = count.max(1);
        self
    }

    /// Sets what to do about logic that absorb cannot reason with.
    pub fn tolerance(self, tolerance: Tolerance) -> Self {
        Self { tolerance, ..self }
    }

    /// Lets `monitor` follow and cancel the work.
    pub fn monitor(mut self, monitor: &Monitor) -> Self {
        self.engine.control = monitor.0.clone();
        self
    }

    /// Chooses absorptions by the strategy of this name, as `--strategy` does.
    pub fn strategy(mut self, name: &str) -> Result<Self> {
        self.engine.plan.strategy = name.parse().map_err(|error| Error::new(ErrorKind::Setting, error))?;
        Ok(self)
    }

    /// Sets a weight of the cost model, as `--weight` does.
    pub fn weight(mut self, name: &str, value: f64) -> Result<Self> {
        self.engine.plan.weights.set(name, value).map_err(|error| Error::new(ErrorKind::Setting, error))?;
        Ok(self)
    }

    /// Switches off the optimisation of this name, as `--disable` does.
    pub fn disable(mut self, name: &str) -> Result<Self> {
        let unknown = || Error::new(ErrorKind::Setting, format!("unknown optimisation `{name}`"));
        let options = &mut self.engine.plan.options;
        *options = options.without(Optimisation::from_name(name).ok_or_else(unknown)?);
        Ok(self)
    }
}

impl std::fmt::Debug for Settings {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        (formatter.debug_struct("Settings"))
            .field("strategy", &self.engine.plan.strategy.name())
            .field("threads", &self.engine.threads)
            .field("tolerance", &self.tolerance)
            .finish_non_exhaustive()
    }
}

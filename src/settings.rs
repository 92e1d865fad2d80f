//! The choices that govern planning and reasoning.

use std::fmt;
use std::path::Path;
use std::sync::LazyLock;

use absorb_domains::{PlanSettings, Strategy};
use absorb_kb::{Control, KnowledgeBase, Optimisation, Phase, Violation, syntax};
use absorb_owl::manchester::Renderer;

use crate::{Error, ErrorKind, Location, Monitor, Ontology, Result, Tolerance, Warning};

/// The work that a plan should make cheap. A plan for one task is correct for all.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Task {
    /// Finding the subsumers of every class.
    #[default]
    Classify,
    /// Finding those, and the types of every individual.
    Realize,
    /// One test of the whole ontology.
    Consistency,
    /// One test of the class with this IRI, prefixed name, unique local name or label.
    Satisfiability(String),
}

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
    engine: absorb_reasoner::Settings,
    task: Task,
    tolerance: Tolerance,
    monitor: Monitor,
}

impl Default for Settings {
    fn default() -> Self {
        // Finding this out reads several files.
        static CORES: LazyLock<usize> =
            LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));
        let engine = absorb_reasoner::Settings { threads: *CORES, ..Default::default() };
        Self { engine, task: Task::default(), tolerance: Tolerance::default(), monitor: Monitor::new() }
    }
}

/// The error for a setting that is unknown or out of range.
pub(crate) fn bad_setting(cause: impl ToString) -> Error {
    Error::new(ErrorKind::Setting, cause)
}

/// How a rejected model names an axiom.
pub(crate) fn phrase(ontology: &syntax::Ontology, axiom: &syntax::Axiom) -> String {
    Renderer::new(ontology).axiom(axiom)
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
        self.engine.control = monitor.control.clone();
        Self { monitor: monitor.clone(), ..self }
    }

    /// Has an independent checker confirm the models behind every answer, as `--verify` does.
    ///
    /// Each "consistent", "satisfiable", "not a subclass" and "not a type" then rests on a model that satisfies the
    /// ontology's own axioms. If one does not, the question fails with [`ErrorKind::Bug`].
    pub fn verify(mut self, is_on: bool) -> Self {
        self.engine.verify = is_on.then_some(phrase);
        self
    }

    /// Plans for `task`, as `--task` does.
    pub fn task(self, task: Task) -> Self {
        Self { task, ..self }
    }

    /// Chooses absorptions by the strategy of this name, as `--strategy` does.
    pub fn strategy(mut self, name: &str) -> Result<Self> {
        self.engine.plan.strategy = name.parse().map_err(bad_setting)?;
        Ok(self)
    }

    /// Sets what a step of the search decides, `scalable` or `ordinary`, as `--search` does.
    pub fn search(mut self, mode: &str) -> Result<Self> {
        self.engine.plan.search = mode.parse().map_err(bad_setting)?;
        Ok(self)
    }

    /// Lets the search expand at most this many states for one component, as `--budget` does.
    pub fn budget(mut self, states: usize) -> Self {
        self.engine.plan.budget = states;
        self
    }

    /// Sets a weight of the cost model, as `--weight` does.
    pub fn weight(mut self, name: &str, value: f64) -> Result<Self> {
        self.engine.plan.weights.set(name, value).map_err(bad_setting)?;
        Ok(self)
    }

    /// Reads weights of the cost model from a TOML file, as `--weights` does.
    pub fn weights_file(mut self, path: impl AsRef<Path>) -> Result<Self> {
        let file = path.as_ref().display();
        let text = std::fs::read_to_string(&path)
            .map_err(|error| bad_setting(format!("cannot read {file}: {error}")))?;
        self.engine.plan.weights.read_toml(&text).map_err(|error| {
            let location = Location::new(&file.to_string(), error.line.map_or(0, |line| line as u32));
            bad_setting(format!("{location}: {error}")).at(Some(location))
        })?;
        Ok(self)
    }

    /// Switches off the optimisation of this name, as `--disable` does.
    pub fn disable(mut self, name: &str) -> Result<Self> {
        if Optimisation::RETIRED.contains(&name) {
            return Ok(self);
        }
        let unknown = || bad_setting(format!("unknown optimisation `{name}`"));
        let options = &mut self.engine.plan.options;
        *options = options.without(Optimisation::from_name(name).ok_or_else(unknown)?);
        Ok(self)
    }

    /// The names that [`strategy`](Self::strategy) takes, from no absorption to full planning.
    pub fn strategies() -> impl Iterator<Item = &'static str> {
        Strategy::ALL.iter().map(|strategy| strategy.name())
    }

    /// The names that [`disable`](Self::disable) takes, each with what the optimisation does.
    pub fn optimisations() -> impl Iterator<Item = (&'static str, &'static str)> {
        Optimisation::ALL.iter().map(|optimisation| (optimisation.name(), optimisation.description()))
    }

    /// The [`budget`](Self::budget) unless it is set.
    pub fn default_budget() -> usize {
        PlanSettings::default().budget
    }

    pub(crate) fn control(&self) -> &Control {
        &self.engine.control
    }

    /// The first step of any work on `ontology`: accepts what its readers left out, and gives the
    /// settings of the engines.
    pub(crate) fn engine_for(&self, ontology: &Ontology) -> Result<absorb_reasoner::Settings> {
        self.warn(ontology.warnings())?;
        let mut engine = self.engine.clone();
        engine.plan.task = match &self.task {
            Task::Classify => absorb_domains::Task::Classify,
            Task::Realize => absorb_domains::Task::Realize,
            Task::Consistency => absorb_domains::Task::Consistency,
            Task::Satisfiability(class) => absorb_domains::Task::Satisfiability(ontology.class_id(class)?),
        };
        Ok(engine)
    }

    /// The normal form of `ontology`, and all that was left out up to it.
    pub(crate) fn normalise(&self, ontology: &Ontology) -> Result<(KnowledgeBase, Vec<Warning>)> {
        self.control().enter(Phase::Normalising, 0);
        let kb = KnowledgeBase::new(ontology.syntax());
        let warnings = self.leave_out(ontology, &kb.violations)?;
        Ok((kb, warnings))
    }

    /// Accepts that the axioms behind `violations` are left out, and gives all warnings up to there.
    pub(crate) fn leave_out(&self, ontology: &Ontology, violations: &[Violation]) -> Result<Vec<Warning>> {
        let left_out = self.tolerance.leave_out(ontology.syntax(), violations)?;
        self.warn(&left_out)?;
        Ok([ontology.warnings(), &left_out].concat())
    }

    /// Passes `warnings` on to the monitor, or fails if they are more than is tolerated.
    pub(crate) fn warn(&self, warnings: &[Warning]) -> Result<()> {
        self.monitor.warn(warnings, self.tolerance)
    }
}

impl fmt::Debug for Settings {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (formatter.debug_struct("Settings"))
            .field("strategy", &self.engine.plan.strategy.name())
            .field("threads", &self.engine.threads)
            .field("tolerance", &self.tolerance)
            .finish_non_exhaustive()
    }
}

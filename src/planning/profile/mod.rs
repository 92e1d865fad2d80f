//! Where the work of a task went.

mod findings;
mod html;
mod json;
mod text;

use std::fmt;
use std::io::{self, Write};

use absorb_domains::Task;
use absorb_kb::{Control, Interrupt, Phase};
use absorb_reasoner::Reasoner;
pub use findings::BlamedAxiom;
use findings::Findings;

use crate::report::write_checked;
use crate::stack::deep;
use crate::{Format, Ontology, Report, Result, Settings, Warning};

/// The measured work of a task, blamed on the axioms and classes of the ontology.
///
/// Work is counted in steps, each about one derived fact, and on one thread. So a profile is the same on every
/// run and machine.
///
/// ```
/// use absorb::{Ontology, Profile, Settings};
///
/// let ontology = Ontology::parse(
///     "Prefix(:=<urn:pets#>) Ontology(SubClassOf(:Kitten :Pet) SubClassOf(:Pet ObjectUnionOf(:Tame :Wild)))",
/// )?;
/// let profile = Profile::new(&ontology, &Settings::new())?;
/// assert_eq!(profile.axioms()[0].axiom.to_string(), "Pet SubClassOf Tame or Wild");
/// # Ok::<(), absorb::Error>(())
/// ```
pub struct Profile {
    findings: Findings,
    control: Control,
}

impl Profile {
    /// Does the task of `settings`. If their [`Monitor`](crate::Monitor) is cancelled or a limit is reached once
    /// the reasoning has begun, this is the profile of the work until then.
    pub fn new(ontology: &Ontology, settings: &Settings) -> Result<Self> {
        deep(|| {
            let engine = absorb_reasoner::Settings { threads: 1, ..settings.engine_for(ontology)? };
            let reasoner = Reasoner::profiled(settings.normalise(ontology)?.0, ontology.syntax(), &engine)?;
            settings.warn(&Warning::of_datatypes(reasoner.data_warnings()))?;
            let interrupt = match work(&reasoner, engine.plan.task) {
                Ok(()) => None,
                Err(bug @ Interrupt::Bug(_)) => return Err(bug.into()),
                Err(other) => Some(format!("{other} while {}", activity(engine.control.progress().phase))),
            };
            let history = reasoner.history()?.expect("a profiled reasoner keeps its history");
            Ok(Self {
                findings: Findings::new(ontology, &engine.plan, &history, reasoner.rule_report(), interrupt),
                control: engine.control,
            })
        })
    }

    /// Why the task did not come to its end, if it did not.
    pub fn interruption(&self) -> Option<&str> {
        self.findings.interruption.as_deref()
    }

    /// All steps of the task.
    pub fn steps(&self) -> u64 {
        self.findings.steps
    }

    /// The axioms that caused the most steps, the dearest first; at most 100.
    pub fn axioms(&self) -> &[BlamedAxiom] {
        &self.findings.axioms
    }
}

fn work(reasoner: &Reasoner, task: Task) -> Result<(), Interrupt> {
    match task {
        Task::Consistency => reasoner.is_consistent().map(drop),
        Task::Satisfiability(class) => reasoner.is_satisfiable(class).map(drop),
        Task::Classify => reasoner.classify().map(drop),
        Task::Realize => reasoner.classify().and_then(|_| reasoner.realize()).map(drop),
    }
}

fn activity(phase: Phase) -> &'static str {
    if phase == Phase::Consistency { "checking consistency" } else { phase.name() }
}

impl Report for Profile {
    fn formats(&self) -> &'static [Format] {
        &[Format::Text, Format::Json, Format::Html]
    }

    fn write(&self, format: Format, out: &mut (dyn Write + Send)) -> io::Result<()> {
        self.control.enter(Phase::Writing, 0);
        let writer = match format {
            Format::Json => json::write,
            Format::Html => html::write,
            _ => text::write,
        };
        write_checked(self, format, || writer(out, &self.findings))
    }
}

impl fmt::Debug for Profile {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Profile").field("steps", &self.steps()).finish_non_exhaustive()
    }
}

//! `absorb check`.

use absorb::{Equivalences, Task};
use clap::{Args, ValueEnum};

use crate::cli::flags::{FindingsOutput, Input};
use crate::cli::outcome::Outcome;
use crate::cli::session::Session;

#[derive(Clone, Copy, ValueEnum)]
enum Allowed {
    /// Any
    All,
    /// None
    None,
    /// Only those that EquivalentClasses axioms state
    AssertedOnly,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  absorb check ontology.owl
  absorb check edit.obo --equivalent-classes-allowed asserted-only --format markdown -o report.md")]
pub struct Check {
    #[command(flatten)]
    input: Input,
    /// Which equivalences between named classes pass
    #[arg(long, short, value_name = "WHICH", default_value = "all")]
    equivalent_classes_allowed: Allowed,
    #[command(flatten)]
    report: FindingsOutput,
}

impl Check {
    pub fn run(self, session: &Session) -> Outcome {
        let output = self.report.prepare(&self.input.files)?;
        let allowed = match self.equivalent_classes_allowed {
            Allowed::All => Equivalences::All,
            Allowed::None => Equivalences::None,
            Allowed::AssertedOnly => Equivalences::AssertedOnly,
        };
        let reasoner = session.reasoner(&session.load(&self.input.files)?, Task::Classify)?;
        let findings = reasoner.check(allowed, self.report.max.get())?;
        output.write(&findings)?;
        Ok(findings.is_empty().into())
    }
}

//! `absorb check`.

use absorb::Task;
use clap::Args;

use crate::cli::flags::{Allowed, FindingsOutput, Input};
use crate::cli::outcome::Outcome;
use crate::cli::session::Session;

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
        let reasoner = session.reasoner(&session.load(&self.input.files)?, Task::Classify)?;
        let findings = reasoner.check(self.equivalent_classes_allowed.into(), self.report.max.get())?;
        output.write(&findings)?;
        Ok(findings.is_empty().into())
    }
}

//! `absorb explain`.

use std::path::PathBuf;

use absorb::Task;
use clap::Args;

use crate::cli::flags::FindingsOutput;
use crate::cli::outcome::Outcome;
use crate::cli::session::Session;

const NOTHING: &str = "http://www.w3.org/2002/07/owl#Nothing";

#[derive(Args)]
#[command(after_help = "\
Examples:
  absorb explain pizza.owl                      the inconsistency, or else the root unsatisfiable classes
  absorb explain pizza.owl IceCream             why this class is unsatisfiable
  absorb explain pizza.owl Margherita VegetarianPizza --max 3
  absorb explain family.owl carl Man            why this individual is in this class
  absorb explain pizza.owl --format markdown -o report.md")]
pub struct Explain {
    /// An ontology document in any supported syntax; - is standard input
    file: PathBuf,
    /// A class, a class expression in Manchester syntax, or an individual
    sub: Option<String>,
    /// A class or expression that SUB is a subclass or a member of [default: owl:Nothing]
    #[arg(value_name = "SUPER")]
    sup: Option<String>,
    /// A further document to merge with FILE; may be repeated
    #[arg(long, value_name = "FILE")]
    merge: Vec<PathBuf>,
    #[command(flatten)]
    report: FindingsOutput,
}

impl Explain {
    pub fn run(self, session: &Session) -> Outcome {
        let files = [std::slice::from_ref(&self.file), &self.merge].concat();
        let (output, most) = (self.report.prepare(&files)?, self.report.max.get());
        let task = if self.sub.is_some() { Task::Consistency } else { Task::Classify };
        let reasoner = session.reasoner(&session.load(&files)?, task)?;
        let findings = match &self.sub {
            Some(sub) => reasoner.justify(sub, self.sup.as_deref().unwrap_or(NOTHING), most)?,
            None => reasoner.diagnose(most)?,
        };
        output.write(&findings)?;
        Ok((self.sub.is_none() || !findings.is_empty()).into())
    }
}

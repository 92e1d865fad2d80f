//! `absorb plan`.

use clap::Args;

use crate::cli::flags::{ReportOutput, Subject, formats};
use crate::cli::outcome::{Answer, Outcome};
use crate::cli::session::{Session, keep};

formats! {
    enum Format {
        /// One screen
        #[value(alias = "txt")]
        Text,
        /// Every step, for programs
        Json,
        /// Graphviz: the triggers of the costliest clauses
        #[value(alias = "gv")]
        Dot,
        /// One page with charts and a searchable table
        #[value(alias = "htm")]
        Html,
    }
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  absorb plan galen.owl
  absorb plan galen.owl --verbose --strategy greedy
  absorb plan pizza.owl --task sat IceCream --weight branch=20
  absorb plan pizza.owl -o plan.html")]
pub struct Plan {
    #[command(flatten)]
    subject: Subject,
    /// Show each axiom before and after, and the alternatives that lost
    #[arg(long, short)]
    verbose: bool,
    #[command(flatten)]
    output: ReportOutput<Format>,
}

impl Plan {
    pub fn run(self, session: &Session) -> Outcome {
        let files = self.subject.files()?;
        let output = self.output.prepare(&files)?;
        let plan = if self.verbose { absorb::Plan::verbose } else { absorb::Plan::new };
        output.write(keep(plan(&session.load(&files)?, &session.settings(self.subject.task())?)?))?;
        Ok(Answer::Yes)
    }
}

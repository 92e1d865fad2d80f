//! `absorb profile`.

use clap::Args;

use crate::cli::flags::{ReportOutput, Subject, formats};
use crate::cli::outcome::{Answer, Failure, Outcome};
use crate::cli::process;
use crate::cli::session::Session;

formats! {
    enum Format {
        /// One screen
        #[value(alias = "txt")]
        Text,
        /// One object
        Json,
        /// One page, with the forecast beside the measurement
        #[value(alias = "htm")]
        Html,
    }
}

#[derive(Args)]
#[command(after_help = "\
If --timeout ends the task, the profile of the work until then is written, and the status is 3.

Examples:
  absorb profile slow.owl --timeout 30
  absorb profile people.owl --task realize -o profile.html")]
pub struct Profile {
    #[command(flatten)]
    subject: Subject,
    #[command(flatten)]
    output: ReportOutput<Format>,
}

impl Profile {
    pub fn run(self, session: &Session) -> Outcome {
        let files = self.subject.files()?;
        let output = self.output.prepare(&files)?;
        let (ontology, settings) = (session.load(&files)?, session.settings(self.subject.task())?);
        process::wind_down_at_limit();
        let profile = absorb::Profile::new(&ontology, &settings)?;
        output.write(&profile)?;
        profile.interruption().map_or(Ok(Answer::Yes), |cause| Err(Failure::Limit(cause.to_owned())))
    }
}

//! `absorb compare`.

use std::time::Duration;

use absorb::{Comparison, ErrorKind, Settings};
use clap::Args;

use crate::cli::flags::{ReportOutput, Subject, formats, seconds};
use crate::cli::outcome::{Answer, Failure, Outcome};
use crate::cli::session::{Session, keep};

formats! {
    enum Format {
        /// A table
        #[value(alias = "txt")]
        Text,
        /// One object
        Json,
        /// A line for each strategy
        Csv,
        /// One page with charts
        #[value(alias = "htm")]
        Html,
    }
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  absorb compare galen.owl
  absorb compare pizza.owl --task sat IceCream --format csv
  absorb compare go.obo --strategies greedy,planned --limit 60 -o strategies.html")]
pub struct Compare {
    #[command(flatten)]
    subject: Subject,
    /// The strategies to run [default: all]
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    #[arg(value_parser = |name: &str| Settings::new().strategy(name).map(|_| name.to_owned()))]
    strategies: Vec<String>,
    /// The time that each strategy gets
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = seconds)]
    limit: Duration,
    #[command(flatten)]
    output: ReportOutput<Format>,
}

impl Compare {
    pub fn run(mut self, session: &Session) -> Outcome {
        let files = self.subject.files()?;
        let output = self.output.prepare(&files)?;
        if self.strategies.is_empty() {
            self.strategies.extend(Settings::strategies().map(str::to_owned));
        }
        let ontology = keep(session.load(&files)?);
        let settings = session.settings(self.subject.task())?;
        let comparison = Comparison::new(ontology, &settings, &self.strategies, self.limit)?;
        output.write(&comparison)?;
        comparison.agreement().map(|()| Answer::Yes).map_err(|error| match error.kind() {
            ErrorKind::Limit => Failure::Limit(format!("{error}; --limit gives each more time")),
            _ => error.into(),
        })
    }
}

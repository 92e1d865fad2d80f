//! `absorb query`.

use absorb::{Depth, Relation, Task};
use clap::Args;

use crate::cli::flags::{Input, formats};
use crate::cli::outcome::{Answer, Outcome};
use crate::cli::process::output::Destination;
use crate::cli::session::Session;

formats! {
    enum Format {
        /// A label or short name on each line
        Text,
        /// A full IRI on each line
        Iris,
        /// A list of IRIs and labels for each relation
        Json,
    }
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  absorb query pizza.owl 'hasTopping some FishTopping'
  absorb query pizza.owl Margherita --superclasses --direct
  absorb query family.ttl \"Person and 'has age' some xsd:integer[>= 18]\" --instances")]
pub struct Query {
    #[command(flatten)]
    input: Input,
    /// A class expression in Manchester syntax; a label with spaces goes in single quotes
    expression: String,
    /// List the satisfiable classes strictly below it [default, with --equivalents]
    #[arg(long)]
    subclasses: bool,
    /// List the classes strictly above it
    #[arg(long)]
    superclasses: bool,
    /// List the classes that are equivalent to it
    #[arg(long)]
    equivalents: bool,
    /// List its named individuals
    #[arg(long)]
    instances: bool,
    /// List only what has no named class in between
    #[arg(long)]
    direct: bool,
    /// How to print the lists
    #[arg(long, default_value = "text")]
    format: Format,
}

impl Query {
    pub fn run(self, session: &Session) -> Outcome {
        let depth = if self.direct { Depth::Direct } else { Depth::All };
        let reasoner = session.reasoner(&session.load(&self.input.files)?, Task::Classify)?;
        let listing = reasoner.query(&self.expression, &self.relations(), depth)?;
        if !listing.is_satisfiable() {
            session.warn(&"the expression is unsatisfiable");
        }
        Destination::STDOUT.with_format(self.format.into()).write(&listing)?;
        Ok(Answer::Yes)
    }

    fn relations(&self) -> Vec<Relation> {
        let flags = [
            (self.superclasses, Relation::Superclasses),
            (self.equivalents, Relation::Equivalents),
            (self.subclasses, Relation::Subclasses),
            (self.instances, Relation::Instances),
        ];
        let asked: Vec<_> =
            flags.into_iter().filter_map(|(is_set, relation)| is_set.then_some(relation)).collect();
        if asked.is_empty() { vec![Relation::Equivalents, Relation::Subclasses] } else { asked }
    }
}

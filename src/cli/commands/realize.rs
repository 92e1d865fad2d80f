//! `absorb realize`.

use absorb::{Depth, Facts, Task};
use clap::Args;

use crate::cli::flags::{Input, OwlOutput};
use crate::cli::outcome::{Answer, Outcome};
use crate::cli::session::{Session, keep};

#[derive(Args)]
#[command(after_help = "\
Examples:
  absorb realize family.ttl
  absorb realize schema.owl data.ttl --all-types -o types.ofn
  absorb realize family.ttl --values --same -o facts.ttl")]
pub struct Realize {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: OwlOutput,
    /// Give every type of an individual, not only the most specific ones
    #[arg(long)]
    all_types: bool,
    /// Add every object and data property value that follows
    #[arg(long)]
    values: bool,
    /// Add the groups of individuals that are the same
    #[arg(long)]
    same: bool,
}

impl Realize {
    pub fn run(self, session: &Session) -> Outcome {
        let output = self.output.prepare(&self.input.files)?;
        let types = Facts::Types(if self.all_types { Depth::All } else { Depth::Direct });
        let facts = [Some(types), self.same.then_some(Facts::Same), self.values.then_some(Facts::Values)];
        let ontology = session.load(&self.input.files)?;
        let reasoner = match self.values || self.same {
            true => session.reasoner(&ontology, Task::Classify)?,
            false => session.lean_reasoner(ontology, Task::Classify)?,
        };
        output.write(keep(reasoner.realize(&Vec::from_iter(facts.into_iter().flatten()))?))?;
        Ok(Answer::Yes)
    }
}

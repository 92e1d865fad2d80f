//! `absorb realize`.

use absorb::{Depth, Task};
use clap::Args;

use crate::cli::flags::{Input, OwlOutput};
use crate::cli::outcome::{Answer, Outcome};
use crate::cli::session::{Session, keep};

#[derive(Args)]
#[command(after_help = "\
Examples:
  absorb realize family.ttl
  absorb realize schema.owl data.ttl --all-types -o types.ofn")]
pub struct Realize {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: OwlOutput,
    /// Give every type of an individual, not only the most specific ones
    #[arg(long)]
    all_types: bool,
}

impl Realize {
    pub fn run(self, session: &Session) -> Outcome {
        let output = self.output.prepare(&self.input.files)?;
        let reasoner = session.lean_reasoner(session.load(&self.input.files)?, Task::Classify)?;
        output.write(keep(reasoner.realize(if self.all_types { Depth::All } else { Depth::Direct })?))?;
        Ok(Answer::Yes)
    }
}

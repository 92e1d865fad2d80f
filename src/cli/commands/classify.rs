//! `absorb classify`.

use absorb::Task;
use clap::Args;

use crate::cli::flags::{Input, OwlOutput};
use crate::cli::outcome::{Answer, Outcome};
use crate::cli::session::Session;

#[derive(Args)]
#[command(after_help = "\
Examples:
  absorb classify pizza.owl
  absorb classify go.obo -o inferred.ofn
  absorb classify core.ttl extension.ttl --properties --format turtle")]
pub struct Classify {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: OwlOutput,
    /// Add the object and data property hierarchies
    #[arg(long)]
    properties: bool,
}

impl Classify {
    pub fn run(self, session: &Session) -> Outcome {
        let output = self.output.prepare(&self.input.files)?;
        let ontology = session.load(&self.input.files)?;
        let hierarchy = match self.properties {
            true => session.reasoner(&ontology, Task::Classify)?.hierarchy_with_properties()?,
            false => session.lean_reasoner(ontology, Task::Classify)?.hierarchy()?,
        };
        match hierarchy.unsatisfiable_count() {
            0 => {}
            1 => session.warn(&"1 class is unsatisfiable; `absorb explain` says why"),
            count => session.warn(&format!("{count} classes are unsatisfiable; `absorb explain` says why")),
        }
        output.write(&hierarchy)?;
        Ok(Answer::Yes)
    }
}

//! `absorb rewrite`.

use clap::Args;

use crate::cli::flags::{OwlOutput, Subject};
use crate::cli::outcome::{Answer, Outcome};
use crate::cli::session::{Session, keep};

#[derive(Args)]
#[command(after_help = "\
The result has the same entailments over the original names. Its fresh classes are in urn:absorb:fresh#.

Examples:
  absorb rewrite galen.owl -o absorbed.ofn
  absorb rewrite pizza.owl --task consistent --format turtle")]
pub struct Rewrite {
    #[command(flatten)]
    subject: Subject,
    #[command(flatten)]
    output: OwlOutput,
}

impl Rewrite {
    pub fn run(self, session: &Session) -> Outcome {
        let files = self.subject.files()?;
        let output = self.output.prepare(&files)?;
        let ontology = keep(session.load(&files)?);
        output.write(keep(ontology.rewrite(&session.settings(self.subject.task())?)?))?;
        Ok(Answer::Yes)
    }
}

//! The commands that answer yes or no: `absorb consistent`, `absorb sat` and `absorb entails`.

use std::path::{Path, PathBuf};

use absorb::Task;
use clap::Args;

use crate::cli::flags::Input;
use crate::cli::outcome::{Failure, Outcome};
use crate::cli::process::output::Destination;
use crate::cli::session::{Session, keep};

fn answer(is_yes: bool, yes: &str, no: &str) -> Outcome {
    Destination::STDOUT.write(|out| writeln!(out, "{}", if is_yes { yes } else { no }))?;
    Ok(is_yes.into())
}

#[derive(Args)]
#[command(after_help = "Example:\n  absorb consistent schema.owl data.ttl")]
pub struct Consistent {
    #[command(flatten)]
    input: Input,
}

impl Consistent {
    pub fn run(self, session: &Session) -> Outcome {
        let reasoner = session.lean_reasoner(session.load(&self.input.files)?, Task::Consistency)?;
        answer(reasoner.is_consistent()?, "consistent", "inconsistent")
    }
}

#[derive(Args)]
#[command(after_help = "Examples:\n  absorb sat pizza.owl IceCream\n  absorb sat go.obo 'cell cycle'")]
pub struct Sat {
    #[command(flatten)]
    input: Input,
    /// A full IRI, a prefixed name, a unique local name or a label
    class: String,
}

impl Sat {
    pub fn run(self, session: &Session) -> Outcome {
        let ontology = session.load(&self.input.files)?;
        let class = ontology.class_iri(&self.class)?.to_owned();
        let reasoner = session.lean_reasoner(ontology, Task::Satisfiability(class.clone()))?;
        let is_satisfiable = reasoner.is_satisfiable(&class)?;
        if !is_satisfiable && !reasoner.is_consistent()? {
            session.warn(&"the ontology is inconsistent, so no class is satisfiable");
        }
        answer(is_satisfiable, "satisfiable", "unsatisfiable")
    }
}

#[derive(Args)]
#[command(after_help = "Example:\n  absorb entails ontology.owl expected-inferences.ofn")]
pub struct Entails {
    #[command(flatten)]
    input: Input,
    /// A document whose logical axioms should all follow
    #[arg(value_name = "CONCLUSION-FILE")]
    conclusion: PathBuf,
}

impl Entails {
    pub fn run(self, session: &Session) -> Outcome {
        if self.conclusion == Path::new("-") && self.input.files.contains(&self.conclusion) {
            return Err(Failure::Refused("standard input cannot be both premise and conclusion".to_owned()));
        }
        let premise = session.load(&self.input.files)?;
        let conclusion = keep(session.loader().load_conclusion(&self.conclusion, &premise)?);
        let reasoner = session.reasoner(&premise, Task::Consistency)?;
        if !reasoner.is_consistent()? {
            session.warn(&"the premise is inconsistent, so it entails everything");
        }
        let unentailed = reasoner.first_unentailed(conclusion)?;
        if let Some(axiom) = &unentailed {
            session.note(&format!("this does not follow: {axiom}"));
        }
        answer(unentailed.is_none(), "entailed", "not entailed")
    }
}
